#include "size.h"

#include <stdbool.h>
#include <stdio.h>

enum { LARGEST = 100000 };

static int count_primes(bool *is_prime, int limit) {
    for (int i = 2; i <= limit; i++) is_prime[i] = true;
    int count = 0;
    for (int i = 2; i <= limit; i++) {
        if (!is_prime[i]) continue;
        count++;
        for (int multiple = i + i; multiple <= limit; multiple += i) is_prime[multiple] = false;
    }
    return count;
}

int main(int argc, char **argv) {
    int rounds = size_argument(argc, argv, 900);
    bool *is_prime = zeroed(LARGEST + 1, sizeof *is_prime);
    int total = 0;
    for (int round = 0; round < rounds; round++) total += count_primes(is_prime, LARGEST - round);
    printf("%d\n", total);
    free(is_prime);
    return 0;
}
