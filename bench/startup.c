// The cost of starting at all: a program that prints 1.
#include "engine.h"
#include "report.h"

#include <math.h>

// A run takes about a millisecond, so the best of a few would be mostly luck.
enum { EXTRA_RUNS = 40 };

void zr_bench_startup(Bench *bench) {
    if (!zr_selection_holds(&bench->only, "startup")) return;
    Entrant on[ENGINE_COUNT];
    unsigned engines = 1U << QUARTZ | 1U << QUARTZ_NO_JIT | 1U << LUAJIT | 1U << LUA;
    zr_race_engines(bench, "startup/one", engines, bench->runs * EXTRA_RUNS, on);

    Grid grid = zr_grid(bench->arena, "engine|time in ms|peak memory in KiB");
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        if (isnan(on[engine].seconds)) continue;
        zr_grid_text(&grid, on[engine].label);
        zr_grid_number(&grid, on[engine].seconds * 1e3, 2);
        zr_grid_number(&grid, on[engine].peak_bytes / 1024, 0);
    }
    zr_report_text(bench, "## Start-up\n\nThe whole process for `print(1);`, best of %d.", bench->runs * EXTRA_RUNS);
    zr_report_grid(bench, &grid);
    const Entrant *ours = &on[QUARTZ], *peer = &on[LUAJIT];
    zr_report_target(bench, ours->seconds / peer->seconds, AT_MOST, 1.2, "start-up time, `quartz` / `luajit`");
    zr_report_target(bench, ours->peak_bytes / peer->peak_bytes, AT_MOST, 1.2, "start-up memory, `quartz` / `luajit`");
}
