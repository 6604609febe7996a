// How the guest machines use the code generator. Their types are known before they run, so they compile everything at
// once and never speculate. Whenever compiling fails, the interpreter runs the program instead.
#ifndef ZR_GUESTS_COMMON_NATIVE_H
#define ZR_GUESTS_COMMON_NATIVE_H

#include "guests/common/run.h"

#if HAS_CODEGEN

// A space whose code takes the run as its context. NULL if the program is to be interpreted.
CodeSpace *zr_guest_code_space(GuestRun *run, ExitHandler handle_exit);

// Builds a graph with `build`, which may run out of memory, and compiles it. NULL if either fails.
CodeUnit *zr_guest_compile(GuestRun *run, CodeSpace *space, Text name, AliasSet immutable,
                           void (*build)(Arena *arena, SsaGraph *graph, void *context), void *context);

// As guest_spend; it takes the exit if that ends the run. With NO_EXIT it only counts. Code is compiled for one run, so
// if that has no limit on fuel or time, there is nothing to count for.
void zr_guest_lower_spend(const GuestRun *run, SsaGraph *graph, int32_t units, SsaExit exit);

// As guest_watch. Nothing else is of the alias class.
void zr_guest_lower_watch(SsaGraph *graph, int32_t units, uint8_t alias, SsaExit exit);

// A division or remainder whose divisor is not zero. The least integer over -1 wraps.
SsaValue *zr_guest_lower_division(SsaGraph *graph, SsaOperation operation, SsaValue *dividend, SsaValue *divisor);

#endif
#endif
