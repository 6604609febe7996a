// A stack trace before it is text. runtime/trace.h has the functions.
#ifndef ZR_VM_CORE_CALL_TRACE_H
#define ZR_VM_CORE_CALL_TRACE_H

#include "vm/core/object.h"

enum { MOST_TRACED_CALLS = 24 };

typedef struct {
    Function *function;
    uint32_t bytecode;
} CallSite;

typedef struct Trace {
    bool (*take)(struct Trace *trace, CallSite call); // if set, it gets the calls instead, until it returns false
    CallSite calls[MOST_TRACED_CALLS];
    uint32_t count;
    uint32_t passed; // calls and fibers that it does not show, since the last call that it does
    bool is_cut;
} Trace;

#endif
