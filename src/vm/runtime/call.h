// Starting calls. Each of these is made for the running fiber's innermost frame, whose registers hold the arguments.
//
// On success, that frame either has a callee above it that is ready to run, or has its result and has moved on.
// On failure there is a signal. The stacks may move in any case.
#ifndef ZR_VM_RUNTIME_CALL_H
#define ZR_VM_RUNTIME_CALL_H

#include "vm/objects/bound_method.h"
#include "vm/objects/closure.h"
#include "vm/objects/fiber.h"
#include "vm/objects/record.h"

// The callee is in `slot`, and its `count` arguments follow.
bool zr_call_value(ZrVm *vm, Value *slot, uint32_t count);

// `slot` is where the instance goes; the arguments follow.
bool zr_call_class(ZrVm *vm, Class *class, Value *slot, uint32_t count);

// Calls a native, or a closure that captures nothing. The receiver of a method is the first of the arguments.
bool zr_call_direct(ZrVm *vm, Value callee, Value *arguments, uint32_t count);

// `slot` holds the receiver; the `count` arguments follow.
bool zr_call_member(ZrVm *vm, String *name, Value *slot, uint32_t count);

// A closure lies in the register before `base`.
bool zr_call_function(ZrVm *vm, Function *function, Value *base, uint32_t count);

static inline bool function_accepts(const Function *function, uint32_t count) {
    return count <= function->source->parameter_count &&
           count >= function->source->parameter_count - function->source->optional_count;
}

// Whether calling the class comes down to a bare instance and, if it has one, a call of its constructor.
static inline bool class_is_plain(const Class *class, uint32_t count) {
    if (class->prepare) return false;
    return class->constructor ? function_accepts(class->constructor, count + 1) : class->init == VALUE_ABSENT && !count;
}

// Sets the parameters that a call left out, and the count that tells the callee so.
static ALWAYS_INLINE void complete_arguments(const Function *function, Value *base, uint32_t count) {
    uint32_t parameter_count = function->source->parameter_count;
    for (uint32_t i = count; i < parameter_count; i++) base[i] = VALUE_NIL;
    base[parameter_count] = integer_value((int32_t)count);
}

#endif
