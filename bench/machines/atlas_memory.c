#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t count_primes(int64_t limit) {
    bool *is_composite = calloc((size_t)limit, sizeof *is_composite);
    if (!is_composite) exit(1);
    int64_t count = 0;
    for (int64_t n = 2; n < limit; n++) {
        if (is_composite[n]) continue;
        count++;
        for (int64_t multiple = 2 * n; multiple < limit; multiple += n) is_composite[multiple] = true;
    }
    free(is_composite);
    return count;
}

int main(void) {
    int64_t total = 0;
    for (int round = 0; round < 100; round++) total += count_primes(1000000);
    printf("%lld\n", (long long)total);
}
