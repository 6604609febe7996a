// The short way from C into a script, for a call that needs nothing adjusted, allocated or polled. Most calls by a host
// and of a comparer are such. It does in line what zr_open_stack, zr_call_function and zr_run_stack do.
#ifndef ZR_VM_INTERPRETER_PLAIN_CALL_H
#define ZR_VM_INTERPRETER_PLAIN_CALL_H

#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/unwind.h"
#include "vm/objects/closure.h"

// The C stack is measured from where the host comes in.
static ALWAYS_INLINE void mark_c_stack(ZrVm *vm) {
    uintptr_t here = stack_address();
    vm->c_stack_limit = here - MIN(here, vm->options.max_c_stack);
}

// The function of a callee that fits the count and the first idle fiber, or NULL.
static ALWAYS_INLINE Function *plain_callee(const ZrVm *vm, Value callee, uint32_t count) {
    const Fiber *idle = vm->idle_fibers;
    if (UNLIKELY(!is_kind(callee, KIND_CLOSURE) || !idle)) return NULL;
    Function *function = as_closure(callee)->function;
    bool fits = (uintptr_t)idle->registers + sizeof(Value) + function->frame_bytes <= (uintptr_t)idle->register_limit;
    return LIKELY(count == function->plain_count && fits) ? function : NULL;
}

// A function of a few instructions is interpreted in less time than it takes to enter native code.
static ALWAYS_INLINE Instruction *first_instruction(const Function *function) {
    enum { TINY_FUNCTION_COST = 12 };
    return function->cost <= TINY_FUNCTION_COST && function->code ? function->code : function->entry;
}

// The caller has put the callee and the arguments in the first idle fiber's registers, and has paid for the call.
// `depth` is that of the running fiber, and is below the limit. The signal tells whether there is a result.
static ALWAYS_INLINE void run_plain_call(ZrVm *vm, Fiber *stack, Function *function, uint32_t depth) {
    ASSERT(stack == vm->idle_fibers && stack->frame == stack->frames && depth < vm->options.max_depth);
    Frame *frames = stack->frames;
    vm->idle_fibers = stack->parent;
    STORE_POINTER(vm, &stack->parent, vm->fiber);
    vm->fiber = stack;
    stack->origin = STARTED_BY_C;
    stack->depth_below = depth;
    stack->first_frame_size = function->plain_count + 1;
    stack->frame = frames + 1;
    stack->frame_limit = frames + MIN(stack->frame_capacity, vm->options.max_depth - depth + 1);
    frames[0].instruction = vm->boundary;
    frames[1] = (Frame){first_instruction(function), stack->registers + 1, function};
    activate_fiber(vm, stack);
    if (frames[1].instruction == &vm->enter_native) {
        if (!zr_jit_enter(vm) && !zr_handle_signal(vm)) return;
        // Unless it has handed frames back, native code needs no interpreter at all.
        if (vm->fiber == stack && stack->frame == stack->frames && vm->fuel.slice >= 0) {
            vm->signal = SIGNAL_NONE;
            return;
        }
    }
    zr_interpret(vm);
}

#endif
