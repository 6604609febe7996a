// What every fast path works with. These headers are only ever part of interpreter.c, where each function is inlined
// into the dispatch loop and the state lives in the processor's registers.
//
// A fast path either does all of its instruction or, having changed nothing, leaves it to the slow path.
#ifndef ZR_VM_INTERPRETER_HANDLERS_STATE_H
#define ZR_VM_INTERPRETER_HANDLERS_STATE_H

#include "vm/objects/fiber.h"

typedef struct {
    ZrVm *vm;
    Instruction *instruction;
    Value *base;
    Frame *frame;
    Fiber *fiber;
} State;

typedef enum {
    STEP_NEXT,   // go on with the next instruction
    STEP_JUMPED, // go on with the state's instruction
    STEP_POLL,   // likewise, but the slice is used up
    STEP_SLOW,
    STEP_SIGNAL, // something was raised; the state has been saved
    STEP_FINISHED,
} Step;

#define A (*register_at(s->base, s->instruction->a))
#define B (*register_at(s->base, s->instruction->b))
#define ROW (register_at(s->base, s->instruction->b))

// Comes before whatever may collect, raise or look at the frames. None of that moves the running fiber's stacks.
static ALWAYS_INLINE ZrVm *save(const State *s) {
    s->frame->instruction = s->instruction;
    s->fiber->frame = s->frame;
    return s->vm;
}

static ALWAYS_INLINE void restore(State *s) {
    s->fiber = s->vm->fiber;
    s->frame = s->fiber->frame;
    s->base = s->frame->base;
    s->instruction = s->frame->instruction;
}

static ALWAYS_INLINE Step result(State *s, Value value) {
    A = value;
    return STEP_NEXT;
}

// Ends a step that called out, and so may have run any script. That could have changed the next instruction's
// variant, which a superinstruction must then not take for granted: hence the jump.
static ALWAYS_INLINE Step after_call(State *s, Value outcome, bool has_result) {
    if (UNLIKELY(outcome == VALUE_FAILED)) return STEP_SIGNAL;
    if (has_result) A = outcome;
    s->instruction++;
    return STEP_JUMPED;
}

static ALWAYS_INLINE bool has_shape(Value value, uint32_t shape) {
    return LIKELY(is_reference(value)) && LIKELY(as_object(value)->shape == shape);
}

#endif
