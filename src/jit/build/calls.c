#include "jit/build/calls.h"

#include "jit/build/generic.h"
#include "jit/build/inlining.h"
#include "jit/build/intrinsics.h"
#include "jit/core/convention.h"
#include "jit/flow/conversions.h"
#include "jit/flow/exceptions.h"
#include "jit/heap/escape_analysis.h"
#include "jit/runtime/helpers.h"
#include "jit/state/fuel.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/runtime/call.h"
#include "vm/translate/register_use.h"

// `target` is NULL for the code being built.
static void call_natively(Builder *b, SsaValue *target, SsaValue **arguments, uint32_t count) {
    zr_hand_over_fuel(b);
    zr_ssa_reserve_frame(b->graph, (b->scope->depth + 1) * BYTES_PER_CALL);
    SsaCall call = {.result = SSA_BOXED, .writes = ALL_ALIASES, .data = (void *)zr_place(b)};
    set_result(b, zr_check_result(b, zr_ssa_call_native(b->graph, &call, target, arguments, count), true));
}

static SsaValue *load_entry(const Builder *b, SsaValue *function) {
    return load(b, SSA_I64, at(function, offsetof(Function, native_entry), ALIAS_ENTRY));
}

void zr_build_script_call(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_inlining) {
    if (function_accepts(function, count) && zr_should_inline(b, function, first, count, is_worth_inlining)) {
        zr_inline_call(b, function, first, count);
        return;
    }
    if (!can_call_natively(function, count)) {
        zr_build_generic(b);
        return;
    }
    bool is_self = function == b->code->function && !b->code->osr_entry;
    SsaValue *arguments[MOST_NATIVE_ARGUMENTS];
    arguments[0] = function->source->capture_count ? zr_to_reference(b, zr_read_register(b, register_before(first)))
                                                   : reference(b, is_self ? NULL : function);
    for (uint32_t i = 0; i < passed_values(function); i++)
        arguments[i + 1] = zr_to_boxed(b, zr_passed_item(b, function, first, count, i));
    if (!function->native_entry) function->native_entry = b->vm->jit->adapter;
    call_natively(b, is_self ? NULL : load_entry(b, ssa_pointer(b->graph, function)), arguments,
                  passed_values(function) + 1);
}

static Function *known_function(const Builder *b, Item callee) {
    Value constant;
    const Virtual *object = virtual_of(b, callee);
    if (object) return object->kind == VIRTUAL_CLOSURE ? object->model : NULL;
    return zr_item_is_constant(b, callee, &constant) && is_kind(constant, KIND_CLOSURE) ? as_closure(constant)->function
                                                                                        : NULL;
}

static SsaValue *load_function(const Builder *b, SsaValue *closure) {
    return load(b, SSA_I64, at(closure, offsetof(Closure, function), ALIAS_FIXED));
}

static SsaValue *takes_exactly(const Builder *b, SsaValue *function, uint32_t count) {
    return binary(b, SSA_EQUAL, load(b, SSA_I32, at(function, offsetof(Function, plain_count), ALIAS_FIXED)),
                  i32(b, count));
}

// The closure is known to take exactly these arguments.
static void call_any_closure(Builder *b, SsaValue *closure, int32_t first, uint32_t count) {
    SsaValue *arguments[MOST_NATIVE_ARGUMENTS] = {closure};
    for (uint32_t i = 0; i < count; i++)
        arguments[i + 1] = zr_to_boxed(b, zr_read_register(b, register_after(first, i)));
    SsaValue *entry = load_entry(b, load_function(b, closure));
    call_natively(b, zr_ssa_select(b->graph, entry, entry, ssa_pointer(b->graph, b->vm->jit->adapter)), arguments,
                  count + 1);
}

void zr_build_closure_call(Builder *b, Item callee, int32_t slot, uint32_t count) {
    const Instruction *instruction = b->scope->instruction;
    int32_t first = register_after(slot, 1);
    Function *function = known_function(b, callee);
    if (!function && may_speculate(b) && !has_seen(b, SEEN_OTHER) && may_be_kind(b, callee, KIND_CLOSURE) &&
        count < MOST_NATIVE_ARGUMENTS) {
        SsaValue *closure = zr_to_kind(b, callee, KIND_CLOSURE);
        SsaValue *actual = load_function(b, closure);
        // Only a plain call remembers its callee. Unless that is monomorphic, any closure that fits will do.
        if (instruction->operation != DO_CALL_VALUE || !instruction_function(instruction) || has_seen(b, SEEN_MANY)) {
            guard(b, takes_exactly(b, actual, count));
            call_any_closure(b, closure, first, count);
            return;
        }
        function = instruction_function(instruction);
        guard(b, binary(b, SSA_EQUAL, actual, ssa_pointer(b->graph, function)));
        callee = typed(TYPE_REFERENCE, closure);
    }
    if (!function || !can_call_natively(function, count)) {
        zr_build_generic(b);
        return;
    }
    *item_at(b, slot) = callee;
    zr_build_script_call(b, function, first, count, true);
}

// A native that changes nothing runs no script, so nothing else needs the scratch registers meanwhile.
static SsaValue *call_in_place(Builder *b, const Native *native, uint32_t count) {
    SsaAccess rooted = JIT_FIELD(b, argument_count);
    store_outside_heap(b, rooted, i32(b, count));
    SsaValue *result =
        CALL_HELPER(b, native->definition.call, 0, ssa_pointer(b->graph, b->vm->jit->scratch), i32(b, count));
    store_outside_heap(b, rooted, i32(b, 0));
    return result;
}

void zr_build_native_call(Builder *b, const Native *native, int32_t first, uint32_t count) {
    if (!native_accepts(native, count) || count > MOST_DIRECT_ARGUMENTS) {
        zr_build_generic(b);
    } else if (!may_speculate(b) || !zr_build_intrinsic(b, native, first, count)) {
        zr_require_fuel(b, 1);
        zr_pass_arguments(b, (RegisterRow){first, count});
        SsaValue *result =
            native->definition.changes_nothing
                ? call_in_place(b, native, count)
                : CALL_HELPER(b, zr_jit_call_native, ALL_ALIASES, ssa_pointer(b->graph, native), i32(b, count));
        set_result(b, zr_check_result(b, result, !native->definition.changes_nothing));
    }
}

static void construct(Builder *b, Class *class, int32_t slot, uint32_t count) {
    if (!can_construct_natively(class, count)) {
        zr_build_generic(b);
        return;
    }
    Item instance = zr_new_virtual(b, zr_draft_virtual(b, VIRTUAL_RECORD, class->shape, 0));
    *item_at(b, class->constructor ? slot : b->scope->instruction->a) = instance;
    if (class->constructor) zr_build_script_call(b, class->constructor, slot, count + 1, true);
}

// The receiver takes the place of the callee, as the first argument.
static void call_bound(Builder *b, Item callee, int32_t slot, uint32_t count) {
    Function *function = instruction_function(b->scope->instruction);
    if (!function || !can_call_natively(function, count + 1) || !may_speculate(b) || has_seen(b, SEEN_OTHER) ||
        !may_be_kind(b, callee, KIND_BOUND_METHOD)) {
        zr_build_generic(b);
        return;
    }
    SsaValue *bound = zr_to_kind(b, callee, KIND_BOUND_METHOD);
    Item method = typed(TYPE_REFERENCE, load_reference(b, at(bound, offsetof(BoundMethod, method), ALIAS_FIXED)));
    SsaValue *closure = zr_to_kind(b, method, KIND_CLOSURE), *actual = load_function(b, closure);
    bool is_known = !has_seen(b, SEEN_MANY);
    guard(b, is_known ? binary(b, SSA_EQUAL, actual, ssa_pointer(b->graph, function))
                      : takes_exactly(b, actual, count + 1));
    *item_at(b, slot) = typed(TYPE_ANY, load(b, SSA_BOXED, at(bound, offsetof(BoundMethod, receiver), ALIAS_FIXED)));
    if (is_known) {
        zr_build_script_call(b, function, slot, count + 1, true);
    } else {
        call_any_closure(b, closure, slot, count + 1);
    }
}

static void call_virtual_bound(Builder *b, const Virtual *bound, int32_t slot, uint32_t count) {
    Value method = reference_value(bound->model);
    if (!is_kind(method, KIND_CLOSURE) || !can_call_natively(as_closure(method)->function, count + 1)) {
        zr_build_generic(b);
        return;
    }
    *item_at(b, slot) = bound->fields[0];
    zr_build_script_call(b, as_closure(method)->function, slot, count + 1, true);
}

static void call_value(Builder *b, int32_t slot, uint32_t count) {
    Item callee = zr_read_register(b, slot);
    Value constant = VALUE_NIL;
    zr_item_is_constant(b, callee, &constant);
    if (is_kind(constant, KIND_CLASS)) {
        construct(b, as_class(constant), slot, count);
    } else if (is_kind(constant, KIND_NATIVE)) {
        zr_build_native_call(b, as_native(constant), register_after(slot, 1), count);
    } else if (callee.type == TYPE_VIRTUAL && virtual_of(b, callee)->kind == VIRTUAL_BOUND_METHOD) {
        call_virtual_bound(b, virtual_of(b, callee), slot, count);
    } else if (has_seen(b, SEEN_BOUND_METHOD) && !known_function(b, callee)) {
        call_bound(b, callee, slot, count);
    } else {
        zr_build_closure_call(b, callee, slot, count);
    }
}

void zr_build_call(Builder *b) {
    const Instruction *call = b->scope->instruction;
    uint32_t count = (uint32_t)call->c;
    switch (call->operation) {
    case DO_CALL_NATIVE: zr_build_native_call(b, instruction_native(call), call->b, count); break;
    case DO_CALL_VALUE: call_value(b, call->b, count); break;
    case DO_CONSTRUCT: construct(b, instruction_class(call), call->b, count); break;
    case DO_CALL: zr_build_script_call(b, instruction_function(call), call->b, count, true); break;
    default: zr_build_generic(b); break;
    }
}
