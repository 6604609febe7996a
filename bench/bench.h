// The benchmark harness. A run is a list of sections. Each races commands against each other (race.h), most often
// one program on several engines (engine.h), and writes tables and targets into the report (report.h).
#ifndef ZR_BENCH_BENCH_H
#define ZR_BENCH_BENCH_H

#include "base/text/text.h"

// The names that an option lists. An empty selection holds everything.
typedef struct {
    Text name;
    bool matched;
} Choice;
typedef VECTOR(Choice) Selection;

typedef struct {
    Arena *arena;
    Selection only, engine_names;
    int runs;
    bool cpu_clock;
    const char *binaries; // the folder that holds the commands under test

    unsigned engines;     // a bit for each engine that is both selected and installed
    double node_startup;  // in seconds
    TextBuilder report;   // in Markdown
    struct Grid *targets; // the last table of the report
    bool failed;          // a command failed, or outputs differed
} Bench;

Selection zr_selection_parse(Arena *arena, const char *list);
bool zr_selection_holds(Selection *selection, const char *name);

// The first name that zr_selection_holds was never asked about, or NULL.
const Choice *zr_selection_unknown(const Selection *selection);

// A path under bench/ in the source tree, and one in the folder for results and scratch files.
const char *zr_bench_source(Bench *bench, const char *name);
const char *zr_bench_output(Bench *bench, const char *name);

// Reports a fault. The run goes on, and ends with status 1.
void zr_bench_fail(Bench *bench, const char *format, ...) PRINTF_LIKE(2, 3);

void zr_bench_write(Bench *bench, const char *name, Text contents);

// The sections. Each does nothing unless `only` holds its name or that of one of its cases.
void zr_bench_suite(Bench *bench);
void zr_bench_startup(Bench *bench);
void zr_bench_compiler(Bench *bench);
void zr_bench_embedding(Bench *bench);
void zr_bench_machines(Bench *bench);
void zr_bench_json(Bench *bench);
void zr_bench_scale(Bench *bench);

#endif
