#include "size.h"

#include <stdbool.h>
#include <stdio.h>

static int count_flips(const int *order, int *stack, int n) {
    for (int i = 0; i < n; i++) stack[i] = order[i];
    int flips = 0;
    for (; stack[0] != 0; flips++) {
        for (int *low = stack, *high = stack + stack[0]; low < high; low++, high--) {
            int held = *low;
            *low = *high;
            *high = held;
        }
    }
    return flips;
}

static bool permute(int *order, int *turns, int n) {
    for (int last = 1; last < n; last++) {
        int first = order[0];
        for (int i = 0; i < last; i++) order[i] = order[i + 1];
        order[last] = first;
        if (turns[last]++ < last) return true;
        turns[last] = 0;
    }
    return false;
}

int main(int argc, char **argv) {
    int n = size_argument(argc, argv, 10);
    int *order = zeroed((size_t)n * 3, sizeof *order), *stack = order + n, *turns = stack + n;
    for (int i = 0; i < n; i++) order[i] = i;
    int checksum = 0, sign = 1, most = 0;
    do {
        int flips = count_flips(order, stack, n);
        if (flips > most) most = flips;
        checksum += sign * flips;
        sign = -sign;
    } while (permute(order, turns, n));
    printf("checksum %d, at most %d flips\n", checksum, most);
    free(order);
    return 0;
}
