// What the `zircon` command needs from a machine. To add one, write these functions and list it in main.c.
#ifndef ZR_CLI_ZIRCON_MACHINE_H
#define ZR_CLI_ZIRCON_MACHINE_H

#include "cli/common/command.h"

// A program in either of a machine's two forms.
typedef struct {
    Input input;
    const Source *source; // the decoded text, or NULL for a binary
} MachineProgram;

// Each function reports its errors to the invocation's diagnostics, and takes text and binary alike.
typedef struct {
    const char *text_ending, *binary_ending;
    bool (*has_magic)(Text bytes); // NULL if its binaries are known by their ending alone
    ExitStatus (*run)(Invocation *invocation, const MachineProgram *program);
    // Checks the program and writes it as a binary, or as text. With `out` NULL, it only checks.
    bool (*convert)(Invocation *invocation, const MachineProgram *program, bool to_text, TextBuilder *out);
} Machine;

extern const Machine zr_zircon_machine, zr_atlas_machine, zr_z_machine;

#endif
