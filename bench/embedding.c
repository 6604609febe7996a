// What the library costs a host, beside Lua 5.4: twin hosts in embedding/, both linked statically. And its size.
#include "embedding/cases.h"
#include "engine.h"
#include "report.h"

#include <sys/stat.h>

enum { MOST_KILOBYTES = 800 };

static void report_size(Bench *bench) {
    const char *stripped = zr_bench_output(bench, "libzircon-stripped.so");
    Command strip = {{"strip", "-o", stripped, zr_built_command(bench, "libzircon.so")}};
    struct stat facts;
    if (zr_run_command(bench->arena, &strip).failure || stat(stripped, &facts) != 0) {
        zr_report_text(bench, "The size of `libzircon` was not measured: that needs `libzircon.so` and `strip`.");
        return;
    }
    zr_report_target(bench, (double)facts.st_size / 1000, AT_MOST, MOST_KILOBYTES, "stripped `libzircon.so` in KB");
}

void zr_bench_embedding(Bench *bench) {
    if (!zr_selection_holds(&bench->only, "embedding")) return;
    const char *ours = zr_built_command(bench, "quartz_host"), *peer = zr_built_command(bench, "lua_host");
    struct stat facts;
    bool has_peer = stat(peer, &facts) == 0;
    Grid grid = zr_grid(bench->arena, "work|Quartz in ns|Lua 5.4 in ns|ratio");
    for (int i = 0; i < CASE_COUNT; i++) {
        Entrant hosts[] = {
            {.label = "quartz_host", .command = {{ours, host_cases[i].name}}, .self_timed = true},
            {.label = "lua_host", .command = {{has_peer ? peer : NULL, host_cases[i].name}}, .self_timed = true},
        };
        zr_race(bench, host_cases[i].title, hosts, 2, bench->runs);
        double ratio = hosts[0].seconds / hosts[1].seconds;
        zr_grid_text(&grid, host_cases[i].title);
        for (int j = 0; j < 2; j++) zr_grid_number(&grid, hosts[j].seconds * 1e9 / host_cases[i].count, 1);
        zr_grid_number(&grid, ratio, 2);
        zr_report_target(bench, ratio, AT_MOST, 1, "%s, against Lua 5.4", host_cases[i].title);
    }
    zr_report_text(bench,
                   "## Embedding\n\nCPU time inside a host. A call passes two numbers and returns one. Lua opens its "
                   "libraries only to run the line.%s",
                   has_peer ? "" : " Lua's library (`liblua5.4-dev`) is missing.");
    zr_report_grid(bench, &grid);
    report_size(bench);
}
