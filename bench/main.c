// Reads the options, describes the machine, and runs the sections in turn.
#include "engine.h"
#include "report.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

static void (*const sections[])(Bench *) = {
    zr_bench_suite,    zr_bench_startup, zr_bench_embedding, zr_bench_compiler,
    zr_bench_machines, zr_bench_json,    zr_bench_scale,
};

static const char usage[] = "usage: benchmark [options]\n"
                            "  --only NAME,...     sections, groups or programs, as bench/README.md lists them\n"
                            "  --engines NAME,...  any of quartz, no-jit, luajit, joff, lua, node, c\n"
                            "  --runs N            how many runs to take the best of (3)\n"
                            "  --clock wall|cpu    cpu is steadier on a busy machine (wall)\n"
                            "  --binaries FOLDER   where the commands under test are (this build)\n";

typedef struct {
    Bench bench;
    char **arguments;
    int status;
} Invocation;

static bool set_option(Bench *bench, const char *option, const char *value) {
    if (strcmp(option, "--only") == 0) {
        bench->only = zr_selection_parse(bench->arena, value);
    } else if (strcmp(option, "--engines") == 0) {
        bench->engine_names = zr_selection_parse(bench->arena, value);
    } else if (strcmp(option, "--binaries") == 0) {
        bench->binaries = value;
    } else if (strcmp(option, "--clock") == 0) {
        bench->cpu_clock = strcmp(value, "cpu") == 0;
        return bench->cpu_clock || strcmp(value, "wall") == 0;
    } else if (strcmp(option, "--runs") == 0) {
        char *end = NULL;
        long runs = strtol(value, &end, 10);
        bench->runs = (int)runs;
        return *end == '\0' && runs >= 1 && runs <= 1000;
    } else {
        return false;
    }
    return true;
}

static bool read_options(Bench *bench, char **arguments) {
    for (; arguments[0]; arguments += 2) {
        if (arguments[1] && set_option(bench, arguments[0], arguments[1])) continue;
        zr_bench_fail(bench, "cannot use the option %s %s", arguments[0], arguments[1] ? arguments[1] : "alone");
        fputs(usage, stderr);
        return false;
    }
    return true;
}

static const char *processor_name(Arena *arena) {
    const char *name = "unknown processor";
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (!file) return name;
    for (char line[256], model[128]; fgets(line, sizeof line, file);) {
        if (sscanf(line, "model name : %127[^\n]", model) != 1) continue;
        name = zr_text_copy(arena, text_of(model)).bytes;
        break;
    }
    fclose(file);
    return name;
}

static void describe_run(Bench *bench) {
    struct utsname system = {0};
    uname(&system);
    zr_report_text(bench,
                   "Written by `make bench` on %s, %ld cores, %s %s.\nEach figure is the best of %d, with the engines "
                   "taking turns.\nTimes are %s time for the whole process, unless a section says otherwise.",
                   processor_name(bench->arena), sysconf(_SC_NPROCESSORS_ONLN), system.sysname, system.machine,
                   bench->runs, bench->cpu_clock ? "CPU" : "wall-clock");
}

static bool all_known(Bench *bench, const Selection *selection, const char *kind) {
    const Choice *unknown = zr_selection_unknown(selection);
    if (unknown) zr_bench_fail(bench, "there is no %s named '%.*s'; see bench/README.md", kind, SHOW(unknown->name));
    return !unknown;
}

static int run(Bench *bench, char **arguments) {
    if (!read_options(bench, arguments)) return 2;
    zr_report_begin(bench);
    describe_run(bench);
    zr_find_engines(bench);
    if (!all_known(bench, &bench->engine_names, "engine")) return 2;
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) sections[i](bench);
    zr_report_end(bench);
    if (!all_known(bench, &bench->only, "section, group or program")) return 2;
    return bench->failed ? 1 : 0;
}

static void run_protected(void *context) {
    Invocation *invocation = context;
    invocation->status = run(&invocation->bench, invocation->arguments);
}

int main(int argc, char **argv) {
    Arena arena = zr_arena(zr_system_allocator());
    Invocation invocation = {{.arena = &arena, .runs = 3, .binaries = BENCH_BINARY_FOLDER}, argv + (argc > 0), 1};
    if (!zr_arena_protect(&arena, run_protected, &invocation)) fputs("benchmark: error: out of memory\n", stderr);
    zr_arena_free(&arena);
    return invocation.status;
}
