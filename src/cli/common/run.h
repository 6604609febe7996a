// Runs Zircon bytecode as the run options say, and reports how that ended. Both commands come here.
#ifndef ZR_CLI_COMMON_RUN_H
#define ZR_CLI_COMMON_RUN_H

#include "cli/common/command.h"
#include "tools/run/outcome.h"

// A file of the debug section whose text is at hand, so that an error can show its line.
typedef struct {
    Text path, text;
} KnownSource;

typedef struct {
    Text path;   // of the input
    Text folder; // what the debug section's paths are relative to
    Text bytes;
    const Layout *layout;        // NULL to detect it
    VECTOR(KnownSource) sources; // in the order of Module.files, or none
} Executable;

// The program's arguments are the operands after the first.
ExitStatus zr_run_executable(Invocation *invocation, const Executable *executable);

// The machine that the run options ask for. Its files, if any, are the caller's to open.
VmOptions zr_vm_options(Invocation *invocation);

int64_t zr_allowed_fuel(const Options *options);

// Gives the machine the fuel and the time that the options allow, counted from now.
void zr_start_limits(ZrVm *vm, const Options *options);

// The watcher behind --trace; its context is the invocation.
bool zr_trace_instruction(ZrVm *vm, const WatchPoint *point, void *context);

#endif
