// Every option of both commands is a row of one table, from which parsing and --help both follow. To add one, give it
// a field here and a row in options.c.
#ifndef ZR_CLI_COMMON_OPTIONS_H
#define ZR_CLI_COMMON_OPTIONS_H

#include "base/text/text.h"

// A subcommand takes the options of some groups.
typedef enum {
    OPTIONS_EXECUTION = 1 << 0,
    OPTIONS_CODE = 1 << 1,
    OPTIONS_OPTIMISE = 1 << 2,
    OPTIONS_OUTPUT = 1 << 3,
    OPTIONS_STRIP = 1 << 4,
    OPTIONS_WRITTEN_FORMAT = 1 << 5,
    OPTIONS_READ_FORMAT = 1 << 6,
    OPTIONS_STAGE = 1 << 7,
    OPTIONS_MOV_ORDER = 1 << 8,
    OPTIONS_CHECK = 1 << 9,
    OPTIONS_MEASURE = 1 << 10,
    OPTIONS_DAP = 1 << 11,
    OPTIONS_BUDGET = 1 << 12,
    OPTIONS_STACK_BELOW = 1 << 13,
    OPTIONS_MACHINE = OPTIONS_BUDGET | OPTIONS_EXECUTION,
    OPTIONS_RUN = OPTIONS_MACHINE | OPTIONS_MEASURE,
} OptionGroup;

// An option that was not given leaves 0, apart from the fuel. A choice is its place in the row's list, counted from 1.
typedef struct {
    const char *code, *output, *profile_stacks;
    bool skip_passes, strip, check;
    int format, stage, mov_order;

    uint64_t fuel, max_memory, jit_threshold, stack_below;
    double timeout;
    bool sandbox, no_jit, stats, trace, jit_log, jit_log_ssa, perf_map, profile, dap;
} Options;

#define DEFAULT_OPTIONS ((Options){.fuel = UINT64_MAX})

// Reads the option at `*words`, and its value, and steps past them. Returns NULL, or what is wrong.
const char *zr_read_option(Arena *arena, Options *options, unsigned groups, char ***words);

// A line of help for each option in the groups.
void zr_describe_options(TextBuilder *out, unsigned groups);

// One line of help, in two columns.
void zr_describe_entry(TextBuilder *out, const char *name, const char *detail, const char *help);

#endif
