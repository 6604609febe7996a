// Fast paths for calling, returning and switching fibers, and for the commonest methods of the library.
#ifndef ZR_VM_INTERPRETER_HANDLERS_CALLS_H
#define ZR_VM_INTERPRETER_HANDLERS_CALLS_H

#include "vm/core/jit_hooks.h"
#include "vm/interpreter/handlers/branches.h"
#include "vm/interpreter/handlers/data.h"
#include "vm/runtime/call.h"
#include "vm/runtime/resume.h"

static ALWAYS_INLINE bool frame_fits(const State *s, const Function *function, const Value *base) {
    return LIKELY((uintptr_t)base + function->frame_bytes <= (uintptr_t)s->fiber->register_limit) &&
           LIKELY(s->frame + 1 < s->fiber->frame_limit);
}

static ALWAYS_INLINE Step push_frame(State *s, Function *function, Value *base) {
    ASSERT(frame_fits(s, function, base));
    s->frame->instruction = s->instruction;
    s->frame++;
    s->frame->base = s->base = base;
    s->frame->function = function;
    s->instruction = function->entry;
    s->vm->fuel.slice -= function->cost;
    return UNLIKELY(s->vm->fuel.slice < 0) ? STEP_POLL : STEP_JUMPED;
}

// For a function that has as many parameters as there are arguments, none of them optional.
static ALWAYS_INLINE Step enter(State *s, Function *function, Value *base) {
    return frame_fits(s, function, base) ? push_frame(s, function, base) : STEP_SLOW;
}

// For a function that accepts `count` arguments, and whose frame fits.
static ALWAYS_INLINE Step push_completed_frame(State *s, Function *function, Value *base, uint32_t count) {
    if (UNLIKELY(function->plain_count == NO_INDEX)) complete_arguments(function, base, count);
    return push_frame(s, function, base);
}

static ALWAYS_INLINE Step enter_completing(State *s, Function *function, Value *base, uint32_t count) {
    return frame_fits(s, function, base) ? push_completed_frame(s, function, base, count) : STEP_SLOW;
}

static ALWAYS_INLINE Step call_function(State *s) { return enter(s, instruction_function(s->instruction), ROW); }

static ALWAYS_INLINE Step call_with_defaults(State *s) {
    return enter_completing(s, instruction_function(s->instruction), ROW, (uint32_t)s->instruction->c);
}

static ALWAYS_INLINE Step call_closure(State *s, bool is_always_the_same) {
    if (!has_shape(B, KIND_CLOSURE)) return STEP_SLOW;
    Function *function = as_closure(B)->function;
    uint32_t count = (uint32_t)s->instruction->c;
    if (is_always_the_same) {
        return LIKELY(function == instruction_function(s->instruction))
                   ? enter_completing(s, instruction_function(s->instruction), ROW + 1, count)
                   : STEP_SLOW;
    }
    if (UNLIKELY(count != function->plain_count) && !function_accepts(function, count)) return STEP_SLOW;
    return enter_completing(s, function, ROW + 1, count);
}

static ALWAYS_INLINE Step call_bound(State *s) {
    if (!has_shape(B, KIND_BOUND_METHOD) || !has_shape(as_bound_method(B)->method, KIND_CLOSURE)) return STEP_SLOW;
    Function *function = as_closure(as_bound_method(B)->method)->function;
    bool is_expected = function == instruction_function(s->instruction) || s->instruction->seen & SEEN_MANY;
    if (!is_expected || function->plain_count != (uint32_t)s->instruction->c + 1 || !frame_fits(s, function, ROW))
        return STEP_SLOW;
    B = as_bound_method(B)->receiver;
    return push_frame(s, function, ROW);
}

static ALWAYS_INLINE Step construct(State *s) {
    const Class *class = instruction_class(s->instruction);
    Function *constructor = class->constructor;
    Value *base = ROW;
    if (constructor && !frame_fits(s, constructor, base)) return STEP_SLOW;
    Record *instance = try_record(s->vm, class->shape, 0);
    if (UNLIKELY(!instance)) return STEP_SLOW;
    if (!constructor) return result(s, reference_value(instance));
    *base = reference_value(instance);
    return push_completed_frame(s, constructor, base, (uint32_t)s->instruction->c + 1);
}

static ALWAYS_INLINE bool has_expected_receiver(const State *s) { return has_shape(B, (uint32_t)s->instruction->c); }

static ALWAYS_INLINE Step call_method(State *s) {
    return has_expected_receiver(s) ? enter(s, instruction_function(s->instruction), ROW) : STEP_SLOW;
}

static ALWAYS_INLINE Step call_c_function(State *s, const Native *native, Value *arguments, uint32_t count) {
    if (UNLIKELY(s->vm->fuel.slice < 0)) return STEP_SLOW;
    return after_call(s, run_native(save(s), native, arguments, count), true);
}

static ALWAYS_INLINE Step call_native(State *s) {
    return call_c_function(s, instruction_native(s->instruction), ROW, (uint32_t)s->instruction->c);
}

// The argument may be a local, so the native gets a copy in the frame's last register, which is spare.
static ALWAYS_INLINE Step call_native_on_copy(State *s) {
    Value *copy = register_at(s->base, (int32_t)s->frame->function->frame_bytes) - 1;
    *copy = B;
    return call_c_function(s, instruction_native(s->instruction), copy, 1);
}

static ALWAYS_INLINE Step call_native_method(State *s) {
    return has_expected_receiver(s)
               ? call_c_function(s, instruction_native(s->instruction), ROW, instruction_argument_count(s->instruction))
               : STEP_SLOW;
}

static ALWAYS_INLINE Step call_cached(State *s) {
    const CacheEntry *entry = find_entry(s);
    uint32_t count = instruction_argument_count(s->instruction);
    if (UNLIKELY(!entry)) return STEP_SLOW;
    if (LIKELY(entry->kind == CACHED_FUNCTION)) return enter_completing(s, cached_function(entry), ROW, count);
    if (entry->kind == CACHED_NATIVE) return call_c_function(s, cached_native(entry), ROW, count);
    Value callee = *cached_field(B, cached_offset(entry));
    if (!has_shape(callee, KIND_CLOSURE)) return STEP_SLOW;
    Function *function = as_closure(callee)->function;
    if (function->plain_count != count - 1 || !frame_fits(s, function, ROW + 1)) return STEP_SLOW;
    B = callee;
    return push_frame(s, function, ROW + 1);
}

static ALWAYS_INLINE Step return_value(State *s) {
    if (transfer_is_due_a_poll(s->vm)) return STEP_SLOW;
    Value value = A;
    s->frame--;
    s->base = s->frame->base;
    s->instruction = s->frame->instruction;
    A = value;
    s->instruction++;
    return STEP_JUMPED;
}

static ALWAYS_INLINE Step enter_native_code(State *s) {
    if (UNLIKELY(!zr_jit_enter(save(s)))) return STEP_SIGNAL;
    restore(s);
    return STEP_JUMPED;
}

// The usual end of a call from C.
static ALWAYS_INLINE Step finish(State *s) {
    if (s->fiber->origin == STARTED_BY_SCRIPT || s->vm->fuel.slice < 0) return STEP_SLOW;
    save(s)->signal = SIGNAL_NONE;
    return STEP_FINISHED;
}

static ALWAYS_INLINE Step push(State *s) {
    if (!has_shape(B, KIND_ARRAY)) return STEP_SLOW;
    Array *array = as_array(B);
    if (UNLIKELY(array_is_full(array))) {
        return after_call(s, zr_append_element(save(s), B, ROW[1]) == VALUE_FAILED ? VALUE_FAILED : VALUE_NIL, true);
    }
    return array_try_push(s->vm, array, ROW[1]) ? result(s, VALUE_NIL) : STEP_SLOW;
}

static ALWAYS_INLINE Step pop(State *s) {
    if (!has_shape(B, KIND_ARRAY) || UNLIKELY(as_array(B)->count == 0)) return STEP_SLOW;
    return result(s, array_pop(s->vm, as_array(B)));
}

static ALWAYS_INLINE Step code_at(State *s) {
    int byte = ascii_at(B, ROW[1]);
    return LIKELY(byte >= 0) ? result(s, integer_value(byte)) : STEP_SLOW;
}

static ALWAYS_INLINE Step yield(State *s) {
    if (UNLIKELY(s->fiber->origin != STARTED_BY_SCRIPT)) return STEP_SLOW;
    if (!yield_to_parent(save(s), s->instruction->c ? B : VALUE_NIL)) return STEP_SIGNAL;
    restore(s);
    return STEP_JUMPED;
}

static ALWAYS_INLINE Step switch_to(State *s, Value fiber, Value value) {
    if (!has_shape(fiber, KIND_FIBER) || UNLIKELY(as_fiber(fiber)->state != FIBER_SUSPENDED)) return STEP_SLOW;
    if (UNLIKELY(s->fiber->depth_below >= s->vm->options.max_depth) || transfer_is_due_a_poll(s->vm)) return STEP_SLOW;
    enter_fiber(save(s), as_fiber(fiber));
    restore(s);
    A = value;
    s->instruction++;
    return STEP_JUMPED;
}

static ALWAYS_INLINE Step resume(State *s) {
    return switch_to(s, B, instruction_argument_count(s->instruction) > 1 ? ROW[1] : VALUE_NIL);
}

static ALWAYS_INLINE Step next_in_fiber(State *s) { return switch_to(s, loop_state(s)[0], VALUE_NIL); }

#endif
