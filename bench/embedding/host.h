// What the twin hosts share: `host CASE` does that case's work, then prints a checksum and the CPU seconds it took.
#ifndef ZR_BENCH_HOST_H
#define ZR_BENCH_HOST_H

#include "cases.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static double create_machines(int count);
static double create_and_run(int count);
static double call_script(int count);
static double call_host(int count);

int main(int word_count, char **words) {
    double (*const work[CASE_COUNT])(int) = {create_machines, create_and_run, call_script, call_host};
    for (int i = 0; i < CASE_COUNT && word_count == 2; i++) {
        if (strcmp(words[1], host_cases[i].name) != 0) continue;
        clock_t start = clock();
        double checksum = work[i](host_cases[i].count);
        return printf("%.0f\n%.6f\n", checksum, (double)(clock() - start) / CLOCKS_PER_SEC) < 0;
    }
    return 2;
}

#endif
