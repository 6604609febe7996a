// How native functions are called. One takes its closure (or, if it captures nothing, its Function), then all its
// parameters, then, if some of them are optional, the number that were given.
#ifndef ZR_JIT_CORE_CONVENTION_H
#define ZR_JIT_CORE_CONVENTION_H

#include "codegen/ssa/ssa.h"
#include "vm/runtime/call.h"

// Those after the closure.
static inline uint32_t passed_values(const Function *function) {
    return function->source->parameter_count + (function->plain_count == NO_INDEX);
}

static inline bool is_natively_callable(const Function *function) {
    return passed_values(function) < MOST_NATIVE_ARGUMENTS;
}

static inline bool can_call_natively(const Function *function, uint32_t count) {
    return function_accepts(function, count) && is_natively_callable(function);
}

// Whether making an instance comes down to allocating it, and at most a native call of its constructor.
static inline bool can_construct_natively(const Class *class, uint32_t count) {
    return class_is_plain(class, count) && (!class->constructor || is_natively_callable(class->constructor));
}

#endif
