// Stack traces: taking them, which is cheap and happens at every throw, and turning them into text.
#ifndef ZR_VM_RUNTIME_TRACE_H
#define ZR_VM_RUNTIME_TRACE_H

#include "vm/objects/string_builder.h"

enum { LONGEST_REPORTED_TEXT = 16 * 1024 };

// For zr_capture_trace (core/upcalls.h) and its native half. Adds a call unless traces leave it out. False once the
// trace is full.
bool zr_trace_call(Trace *trace, Function *function, uint32_t bytecode);

// A line for each call, with no line end after the last.
void zr_build_trace(StringBuilder *builder, const Trace *trace);

// The line is 0 if the function has no positions.
Position zr_call_position(CallSite call);

// Of the source file of a function that has positions.
void zr_build_path(StringBuilder *builder, const Function *function);

// At most so many bytes of a text, cut between code points.
Text zr_shortened(Text text, size_t most);

#endif
