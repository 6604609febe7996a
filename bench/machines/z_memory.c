#include <stdint.h>
#include <stdio.h>

enum { COUNT = 40000 };

int main(void) {
    static int32_t words[COUNT];
    uint32_t state = 0, sum = 0;
    for (int count = 0; count < COUNT; count++) {
        state = state * 1664525 + 1013904223;
        int at = count;
        for (; at > 0 && words[at - 1] > (int32_t)state; at--) words[at] = words[at - 1];
        words[at] = (int32_t)state;
    }
    for (int i = 0; i < COUNT; i++) sum = sum * 1664525 + (uint32_t)words[i];
    printf("0x%08X\n", (unsigned)sum);
}
