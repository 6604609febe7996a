// Stack traces, and the report of a run that failed.
#ifndef ZR_VM_RUNTIME_TRACE_H
#define ZR_VM_RUNTIME_TRACE_H

#include "vm/core/machine.h"
#include "vm/runtime/format.h"

// Notes the innermost calls, across fibers. It allocates nothing.
void zr_capture_trace(ZrVm *vm, Trace *trace);

// Adds a call unless traces leave it out. False once the trace is full.
bool zr_trace_call(Trace *trace, Function *function, uint32_t bytecode);

// A line for each call, with no line end after the last.
void zr_build_trace(StringBuilder *builder, const Trace *trace);

// Fills in the machine's Failure from its signal, and returns the status.
Status zr_report_failure(ZrVm *vm);

// Likewise for a failure that has no place in a running program.
Status zr_report_message(ZrVm *vm, Status status, Text message);

#endif
