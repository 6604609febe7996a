// How time and memory grow with tenfold work, and how long the collector stops a program with a large heap.
#include "engine.h"
#include "report.h"

#include <errno.h>
#include <stdio.h>

enum { MOST_RUNS = 2 }; // to keep the section short

// A line of source has its number in place of `@`. The cases without one are in scale/growth.qz.
typedef struct {
    const char *name;
    int size;
    const char *line;
} Case;

static const Case cases[] = {
    {"source lines", 30000, "if (math.pi < 3) print(\"line @\");\n"},
    {"functions", 20000, "twice@(x) { return 2 * x + @; } twice@(1);\n"},
    {"string length", 5000000, NULL},
    {"array length", 1000000, NULL},
    {"object keys", 300000, NULL},
    {"map keys", 300000, NULL},
    {"map as a queue", 200000, NULL},
    {"young objects into an old array", 500000, NULL},
    {"young objects into an old map", 300000, NULL},
    {"depth of calls", 20000, NULL},
    {"fibers", 50000, NULL},
    {"live heap in MiB", 100, NULL},
};

static bool generate(const char *path, const char *line, int count) {
    FILE *file = fopen(path, "w");
    if (!file) return false;
    for (int number = 0; number < count; number++) {
        for (const char *at = line; *at; at++) {
            if (*at == '@') {
                fprintf(file, "%d", number);
            } else {
                fputc(*at, file);
            }
        }
    }
    return fclose(file) == 0;
}

static Entrant growth_entrant(Bench *bench, const Case *work, int size) {
    const char *digits = zr_text_format(bench->arena, "%d", size).bytes;
    Entrant entrant = zr_engine_entrant(bench, QUARTZ, "scale/growth");
    if (work->line) {
        const char *path = zr_bench_output(bench, size == work->size ? "small.qz" : "large.qz");
        if (!generate(path, work->line, size)) zr_bench_fail(bench, "cannot write %s: %s", path, strerror(errno));
        entrant.command.words[1] = path;
    } else {
        entrant.command.words[2] = work->name;
        entrant.command.words[3] = digits;
    }
    return entrant;
}

static void report_growth(Bench *bench) {
    Grid grid = zr_grid(bench->arena, "what grows|size|seconds|at tenfold size|ratio|MiB|at tenfold size|ratio");
    for (const Case *work = cases; work < cases + COUNT_OF(cases); work++) {
        Entrant both[] = {growth_entrant(bench, work, work->size), growth_entrant(bench, work, work->size * 10)};
        zr_race(bench, work->name, both, 2, MIN(bench->runs, MOST_RUNS));
        zr_grid_text(&grid, work->name);
        zr_grid_number(&grid, work->size, 0);
        for (int i = 0; i < 2; i++) zr_grid_number(&grid, both[i].seconds, 3);
        zr_grid_number(&grid, both[1].seconds / both[0].seconds, 1);
        for (int i = 0; i < 2; i++) zr_grid_number(&grid, both[i].peak_bytes / (1 << 20), 0);
        zr_grid_number(&grid, both[1].peak_bytes / both[0].peak_bytes, 1);
    }
    zr_report_text(bench,
                   "## Scale\n\nThe time and the peak memory of `quartz` at one size and at ten times that, in the "
                   "best of %d runs.",
                   MIN(bench->runs, MOST_RUNS));
    zr_report_grid(bench, &grid);
}

static Entrant pause_entrant(Bench *bench, Engine engine, const char *shape, const char *megabytes, const char *mode) {
    Entrant entrant = zr_engine_entrant(bench, engine, "scale/pause");
    entrant.self_timed = true;
    entrant.command.words[2] = shape;
    entrant.command.words[3] = megabytes;
    entrant.command.words[4] = mode;
    return entrant;
}

static void race_pauses(Bench *bench, Grid *grid, const char *shape, const char *megabytes) {
    const char *name = zr_text_format(bench->arena, "%s MB of %s", megabytes, shape).bytes;
    Entrant all[] = {pause_entrant(bench, QUARTZ, shape, megabytes, NULL),
                     pause_entrant(bench, LUA, shape, megabytes, "incremental"),
                     pause_entrant(bench, LUA, shape, megabytes, "generational")};
    zr_race(bench, name, all, COUNT_OF(all), 1);
    zr_grid_text(grid, name);
    for (size_t i = 0; i < COUNT_OF(all); i++) zr_grid_number(grid, all[i].seconds * 1e3, 1);
    zr_report_target(bench, all[0].seconds / all[1].seconds, AT_MOST, 1,
                     "longest pause, %s, `quartz` / incremental `lua5.4`", name);
}

static void report_pauses(Bench *bench) {
    Grid grid = zr_grid(bench->arena, "live data|quartz in ms|lua, incremental|lua, generational");
    race_pauses(bench, &grid, "trees", "100");
    race_pauses(bench, &grid, "trees", "1000");
    race_pauses(bench, &grid, "records", "100");
    race_pauses(bench, &grid, "records", "1000");
    zr_report_text(bench, "The longest gap between two readings of the clock in one run, while parts of the live data "
                          "are replaced at random. Trees lie together in memory, and records end up scattered. Lua's "
                          "objects are larger, so the same megabytes hold about a third as many.");
    zr_report_grid(bench, &grid);
}

void zr_bench_scale(Bench *bench) {
    if (!zr_selection_holds(&bench->only, "scale")) return;
    report_growth(bench);
    report_pauses(bench);
}
