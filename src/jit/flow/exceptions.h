// What follows a call that may fail. A throw goes straight to a handler of the compiled function or of an inlined one,
// if that has run before. Every other signal deoptimises, or just returns if no frame here has anything left to do.
#ifndef ZR_JIT_FLOW_EXCEPTIONS_H
#define ZR_JIT_FLOW_EXCEPTIONS_H

#include "jit/state/builder.h"

// Deals with VALUE_FAILED from what the current instruction called, and returns any other result as an item.
Item zr_check_result(Builder *b, SsaValue *result, bool may_suspend);

#endif
