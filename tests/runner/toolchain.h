// The built commands, and the options by which a test program is told where they are and how to start them.
#ifndef TESTS_RUNNER_TOOLCHAIN_H
#define TESTS_RUNNER_TOOLCHAIN_H

#include "system.h"

#define TOOLCHAIN_HELP                                                                  \
    "  --commands FOLDER  where quartz and zircon are (default: beside this program)\n" \
    "  --prefix WORDS     a command to run them under, such as qemu-aarch64\n"          \
    "  --timeout SECONDS  the time that one run may take (default: 60)\n"

typedef struct {
    const char *folder;
    Words prefix;
    double seconds;
} Toolchain;

// `program` is the path by which the test program itself was started.
Toolchain zr_default_toolchain(Arena *arena, const char *program);

// Returns whether `option` is one of those above, with a sensible value.
bool zr_set_toolchain_option(Arena *arena, Toolchain *toolchain, const char *option, const char *value);

// The start of a command line for `name`, which is quartz or zircon, to run in `folder`.
Command zr_toolchain_command(Arena *arena, const Toolchain *toolchain, const char *name, const char *folder);

// The folder that holds `path`.
const char *zr_parent_folder(Arena *arena, const char *path);

// Ends the test program if the file cannot be written.
void zr_save(const char *path, Text contents);

#endif
