// The main section: every program of programs/ on every engine.
#include "report.h"
#include "results.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

// A kernel stresses one thing. An application is written as real programs are, and shows whether speed is general.
static const struct {
    const char *name, *programs;
} groups[] = {
    {"kernels", "recursion,nbody,spectral,mandelbrot,fannkuch,sieve,matrix,trees,evaluator,vectors,paths,pipelines,"
                "words,parser,fibers"},
    {"applications", "solver,scheduler,collisions,compressor,templates,reversi"},
};

static const Comparison ratio_columns[] = {
    {.ours = QUARTZ, .peer = LUAJIT},     {.ours = QUARTZ, .peer = NODE},
    {.ours = QUARTZ, .peer = NATIVE_C},   {.ours = QUARTZ_NO_JIT, .peer = LUAJIT_JOFF},
    {.ours = QUARTZ_NO_JIT, .peer = LUA},
};

static const struct {
    Comparison comparison;
    enum { MEAN, WORST } figure;
    double goal;
} targets[] = {
    {{.ours = QUARTZ, .peer = NODE}, MEAN, 0.7},
    {{.ours = QUARTZ, .peer = NODE}, WORST, 1.1},
    {{.ours = QUARTZ, .peer = LUAJIT}, WORST, 1},
    {{.ours = QUARTZ, .peer = NATIVE_C}, MEAN, 1.2},
    {{.ours = QUARTZ, .peer = NATIVE_C}, WORST, 1.5},
    {{.ours = QUARTZ, .peer = LUAJIT, .of_memory = true}, MEAN, 1.2},
    {{.ours = QUARTZ_NO_JIT, .peer = LUAJIT_JOFF}, MEAN, 0.9},
    {{.ours = QUARTZ_NO_JIT, .peer = LUA}, WORST, 1},
};

static Results run_programs(Bench *bench) {
    Results results = {0};
    bool whole_suite = zr_selection_holds(&bench->only, "suite");
    for (size_t i = 0; i < COUNT(groups); i++) {
        bool whole_group = zr_selection_holds(&bench->only, groups[i].name) || whole_suite;
        Selection programs = zr_selection_parse(bench->arena, groups[i].programs);
        FOR_EACH(Choice, program, &programs) {
            Result result = {.name = zr_text_copy(bench->arena, program->name).bytes, .group = groups[i].name};
            if (!zr_selection_holds(&bench->only, result.name) && !whole_group) continue;
            Text path = zr_text_format(bench->arena, "programs/%s", result.name);
            zr_race_engines(bench, path.bytes, ALL_ENGINES, bench->runs, result.on);
            PUSH(bench->arena, &results, result);
        }
    }
    return results;
}

static void report_figures(Bench *bench, const Results *results, bool of_memory) {
    TextBuilder headings = {.arena = bench->arena};
    zr_append(&headings, TEXT("program"));
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++)
        zr_append_format(&headings, "|%s", zr_engine_label(engine));
    Grid grid = zr_grid(bench->arena, zr_built_text(&headings).bytes);
    FOR_EACH(const Result, result, results) {
        zr_grid_text(&grid, result->name);
        for (const Entrant *on = result->on; on < result->on + ENGINE_COUNT; on++) {
            zr_grid_number(&grid, of_memory ? on->peak_bytes / (1 << 20) : on->seconds, of_memory ? 1 : 3);
        }
    }
    zr_report_text(bench, "### %s", of_memory ? "Peak resident memory in MiB" : "Time in seconds");
    zr_report_grid(bench, &grid);
}

// A row of means over one group, or over all programs if `group` is NULL.
static void add_means(Grid *grid, const Results *results, const char *group) {
    zr_grid_text(grid, zr_text_format(grid->arena, "**mean of %s**", group ? group : "all").bytes);
    for (size_t i = 0; i < COUNT(ratio_columns); i++) {
        Comparison comparison = ratio_columns[i];
        comparison.only = group;
        zr_grid_number(grid, zr_summarise(results, comparison).mean, 2);
    }
}

static bool has_ratios(const Results *results) {
    for (size_t i = 0; i < COUNT(ratio_columns); i++) {
        if (zr_summarise(results, ratio_columns[i]).count > 0) return true;
    }
    return false;
}

static void report_ratios(Bench *bench, const Results *results) {
    Grid grid = zr_grid(bench->arena, "program|quartz / luajit|quartz / node|quartz / C|no-jit / joff|no-jit / lua5.4");
    FOR_EACH(const Result, result, results) {
        zr_grid_text(&grid, result->name);
        for (size_t i = 0; i < COUNT(ratio_columns); i++) zr_grid_number(&grid, zr_ratio(result, ratio_columns[i]), 2);
        if (result == &LAST(results) || result[1].group != result->group) add_means(&grid, results, result->group);
    }
    if (results->items[0].group != LAST(results).group) add_means(&grid, results, NULL);
    zr_report_text(bench, "### Ratios of time\n\nBelow 1, Quartz is faster. Means are geometric.");
    zr_report_grid(bench, &grid);
}

static void report_targets(Bench *bench, const Results *results) {
    for (size_t i = 0; i < COUNT(targets); i++) {
        Comparison comparison = targets[i].comparison;
        Summary summary = zr_summarise(results, comparison);
        bool worst = targets[i].figure == WORST;
        TextBuilder scope = {.arena = bench->arena};
        zr_append_format(&scope, "%s of %d", worst ? "worst" : "mean", summary.count);
        if (worst) zr_append_format(&scope, " (%s)", summary.worst_name);
        zr_report_target(bench, worst ? summary.worst : summary.mean, AT_MOST, targets[i].goal, "%s, `%s` / `%s`, %s",
                         comparison.of_memory ? "memory" : "time", zr_engine_label(comparison.ours),
                         zr_engine_label(comparison.peer), zr_built_text(&scope).bytes);
    }
}

void zr_bench_suite(Bench *bench) {
    Results results = run_programs(bench);
    if (results.count == 0) return;
    zr_bench_write(bench, "benchmarks.svg", zr_draw_chart(bench->arena, &results));
    zr_report_text(bench, "## Programs\n\n![The time of each program](benchmarks.svg)");
    report_figures(bench, &results, false);
    if (has_ratios(&results)) report_ratios(bench, &results);
    report_figures(bench, &results, true);
    report_targets(bench, &results);
}
