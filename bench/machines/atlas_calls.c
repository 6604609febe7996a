#include <stdint.h>
#include <stdio.h>

static int64_t fib(int64_t n) { return n <= 1 ? n : fib(n - 1) + fib(n - 2); }

int main(void) { printf("%lld\n", (long long)fib(40)); }
