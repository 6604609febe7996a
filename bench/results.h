// What the suite of programs measured, and the figures that its tables, targets and chart take from that.
#ifndef ZR_BENCH_RESULTS_H
#define ZR_BENCH_RESULTS_H

#include "engine.h"

typedef struct {
    const char *name, *group;
    Entrant on[ENGINE_COUNT];
} Result;

typedef VECTOR(Result) Results;

typedef struct {
    Engine ours, peer;
    bool of_memory;   // instead of time
    const char *only; // if not NULL, a group to keep to
} Comparison;

// Over the programs that ran on both engines. With none, the figures are NaN.
typedef struct {
    double mean, worst; // the mean is geometric
    const char *worst_name;
    int count;
} Summary;

double zr_ratio(const Result *result, Comparison comparison);
Summary zr_summarise(const Results *results, Comparison comparison);

// Bars for the times of each program, as SVG: native code on the left, interpreters on the right.
Text zr_draw_chart(Arena *arena, const Results *results);

#endif
