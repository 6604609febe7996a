#include <stdint.h>
#include <stdio.h>

int main(void) {
    uint32_t state = 0, sum = 0;
    for (int left = 40000000; left; left--) {
        state = state * 1664525 + 1013904223;
        for (int32_t rest = (int32_t)state; rest; rest /= 10) sum += (uint32_t)(rest % 10);
    }
    printf("0x%08X\n", (unsigned)sum);
}
