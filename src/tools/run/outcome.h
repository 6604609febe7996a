// Running a program to its end, and telling a person how that went. This needs no compiler.
#ifndef QZ_TOOLS_RUN_OUTCOME_H
#define QZ_TOOLS_RUN_OUTCOME_H

#include "base/diagnostics/diagnostic.h"
#include "tools/run/exit_status.h"
#include "vm/vm.h"

// Runs a loaded program, and prints its result.
Status zr_run_program(ZrVm *vm, Program *program);

// Writes a failure with its trace, and its line if there is a source. `path` serves if the failure names no file.
void zr_render_failure(TextBuilder *out, const Failure *failure, Text path, const Source *source, bool colour);

ExitStatus zr_exit_status(const ZrVm *vm, Status status);

#endif
