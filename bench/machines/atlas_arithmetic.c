#include <stdint.h>
#include <stdio.h>

int main(void) {
    int64_t steps = 0;
    for (int64_t start = 2000000; start; start--)
        for (int64_t n = start; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
    printf("%lld\n", (long long)steps);
}
