#include "engine.h"

#include "report.h"

#include <math.h>
#include <unistd.h>

static const struct {
    const char *name; // for --engines
    const char *label, *command, *option, *version_option, *ending;
} engines_known[ENGINE_COUNT] = {
    [QUARTZ] = {"quartz", "quartz", "quartz", NULL, "--version", "qz"},
    [QUARTZ_NO_JIT] = {"no-jit", "quartz --no-jit", "quartz", "--no-jit", "--version", "qz"},
    [LUAJIT] = {"luajit", "luajit", "luajit", NULL, "-v", "lua"},
    [LUAJIT_JOFF] = {"joff", "luajit -joff", "luajit", "-joff", "-v", "lua"},
    [LUA] = {"lua", "lua5.4", "lua5.4", NULL, "-v", "lua"},
    [NODE] = {"node", "node", "node", NULL, "--version", "js"},
    [NATIVE_C] = {"c", "cc -O2", "cc", NULL, "--version", "c"},
};

const char *zr_engine_label(Engine engine) { return engines_known[engine].label; }

const char *zr_built_command(Bench *bench, const char *name) {
    return zr_text_format(bench->arena, "%s/%s", bench->binaries, name).bytes;
}

static bool is_ours(Engine engine) { return engine == QUARTZ || engine == QUARTZ_NO_JIT; }

static const char *command_of(Bench *bench, Engine engine) {
    const char *command = engines_known[engine].command;
    return is_ours(engine) ? zr_built_command(bench, command) : command;
}

static const char *existing_file(Bench *bench, const char *program, const char *ending) {
    const char *path = zr_bench_source(bench, zr_text_format(bench->arena, "%s.%s", program, ending).bytes);
    return access(path, R_OK) == 0 ? path : NULL;
}

static const char *find_twin(Bench *bench, Engine engine, const char *program) {
    const char *special =
        engine == LUAJIT || engine == LUAJIT_JOFF ? existing_file(bench, program, "luajit.lua") : NULL;
    return special ? special : existing_file(bench, program, engines_known[engine].ending);
}

static Command compile_twin(Bench *bench, const char *source) {
    const char *binary = zr_bench_output(bench, zr_text_format(bench->arena, "%s.out", strrchr(source, '/') + 1).bytes);
    // A fused multiply-add would change the output.
    Command compile = {{command_of(bench, NATIVE_C), "-O2", "-ffp-contract=off", source, "-o", binary, "-lm"}};
    const char *failure = zr_run_command(bench->arena, &compile).failure;
    if (failure) zr_bench_fail(bench, "cannot compile %s: %s", source, failure);
    return (Command){{failure ? NULL : binary}};
}

Entrant zr_engine_entrant(Bench *bench, Engine engine, const char *program) {
    Entrant entrant = {.label = zr_engine_label(engine), .handicap = engine == NODE ? bench->node_startup : 0};
    const char *twin = bench->engines & 1U << engine ? find_twin(bench, engine, program) : NULL;
    if (!twin) return entrant;
    const char *command = command_of(bench, engine), *option = engines_known[engine].option;
    if (engine == NATIVE_C) {
        entrant.command = compile_twin(bench, twin);
    } else {
        entrant.command = option ? (Command){{command, option, twin}} : (Command){{command, twin}};
    }
    return entrant;
}

void zr_race_engines(Bench *bench, const char *program, unsigned engines, int runs, Entrant entrants[ENGINE_COUNT]) {
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        entrants[engine] = engines & 1U << engine ? zr_engine_entrant(bench, engine, program) : (Entrant){0};
    }
    zr_race(bench, program, entrants, ENGINE_COUNT, runs);
}

// The first line of a banner, without its copyright notice.
static const char *version_in(Arena *arena, Text banner) {
    size_t size = strcspn(banner.bytes, "\n");
    const char *notice = strstr(banner.bytes, "Copyright");
    if (notice && notice < banner.bytes + size) size = (size_t)(notice - banner.bytes);
    while (size > 0 && strchr(" -", banner.bytes[size - 1])) size--;
    return zr_text_copy(arena, (Text){banner.bytes, size}).bytes;
}

static void find_engine(Bench *bench, Engine engine, Grid *grid) {
    Command ask = {{command_of(bench, engine), engines_known[engine].version_option}};
    Outcome answer = zr_run_command(bench->arena, &ask);
    if (!answer.failure) {
        bench->engines |= 1U << engine;
    } else if (is_ours(engine)) {
        zr_bench_fail(bench, "%s: %s", ask.words[0], answer.failure);
    }
    zr_grid_text(grid, zr_engine_label(engine));
    zr_grid_text(grid, answer.failure ? "missing, so left out" : version_in(bench->arena, answer.output));
    zr_grid_end_row(grid);
}

static void measure_node_startup(Bench *bench) {
    Entrant node = zr_engine_entrant(bench, NODE, "startup/one");
    zr_race(bench, "the start-up of node", &node, 1, 10);
    if (isnan(node.seconds)) return;
    bench->node_startup = node.seconds;
    zr_report_text(bench, "The start-up of `node`, %.1f ms, is taken off its times.", node.seconds * 1e3);
}

void zr_find_engines(Bench *bench) {
    Grid grid = zr_grid(bench->arena, "engine|version");
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        if (zr_selection_holds(&bench->engine_names, engines_known[engine].name)) find_engine(bench, engine, &grid);
    }
    zr_report_grid(bench, &grid);
    if (bench->engines & 1U << NODE) measure_node_startup(bench);
}
