// Atlas77 and Z: three programs each, in native code and interpreted, beside their twins.
#include "engine.h"
#include "report.h"

typedef struct {
    const char *name, *ending;
    Engine peer;
    double goal; // for the ratio of our time to the peer's, or 0
} Program;

static const Program programs[] = {
    {"atlas_calls", ".atlas_asm", LUAJIT, 0.7},    {"atlas_arithmetic", ".atlas_asm", NATIVE_C, 1.5},
    {"atlas_memory", ".atlas_asm", NATIVE_C, 1.5}, {"z_calls", ".azm", NATIVE_C, 2},
    {"z_arithmetic", ".azm", NATIVE_C, 1.5},       {"z_memory", ".azm", NATIVE_C, 1.5},
};

static void race_program(Bench *bench, const Program *program, Grid *grid) {
    const char *stem = zr_text_format(bench->arena, "machines/%s", program->name).bytes;
    const char *path = zr_bench_source(bench, zr_text_format(bench->arena, "%s%s", stem, program->ending).bytes);
    const char *zircon = zr_built_command(bench, "zircon");
    Entrant on[] = {{.label = "zircon"},
                    {.label = "zircon --no-jit"},
                    zr_engine_entrant(bench, LUAJIT, stem),
                    zr_engine_entrant(bench, NATIVE_C, stem)};
    if (bench->engines & 1U << QUARTZ) on[0].command = (Command){.words = {zircon, path}};
    if (bench->engines & 1U << QUARTZ_NO_JIT) on[1].command = (Command){.words = {zircon, "--no-jit", path}};
    zr_race(bench, program->name, on, COUNT_OF(on), bench->runs);

    zr_grid_text(grid, program->name);
    for (size_t i = 0; i < COUNT_OF(on); i++) zr_grid_number(grid, on[i].seconds, 3);
    const Entrant *peer = &on[program->peer == LUAJIT ? 2 : 3];
    zr_report_target(bench, on[0].seconds / peer->seconds, AT_MOST, program->goal, "`%s`, `zircon` / `%s`",
                     program->name, peer->label);
}

void zr_bench_machines(Bench *bench) {
    bool wants_all = zr_selection_holds(&bench->only, "machines"), has_run = false;
    Grid grid = zr_grid(bench->arena, "program|zircon|zircon --no-jit|luajit|C");
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        if (!zr_selection_holds(&bench->only, programs[i].name) && !wants_all) continue;
        race_program(bench, &programs[i], &grid);
        has_run = true;
    }
    if (!has_run) return;
    zr_report_text(
        bench,
        "## Atlas77 and Z\n\nSeconds, with assembling, checking and compiling, and with no limit on fuel or time.");
    zr_report_grid(bench, &grid);
}
