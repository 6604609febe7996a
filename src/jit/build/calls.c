// Calls: inlined where the callee is known and small, else from native code to native code.
#include "jit/state/builder.h"

#include "vm/feedback/inline_cache.h"
#include "vm/runtime/call.h"
#include "vm/translate/register_use.h"

// In instructions of the callee. A tiny one is no larger than the call would be.
enum {
    TINY_CALLEE = 10,
    SMALL_CALLEE = 40,
    LARGEST_CALLEE_IN_LOOP = 120,
    LARGEST_LOOPING_CALLEE = 20,
    LARGEST_RECURSIVE_CALLEE = 24,
    INLINING_BUDGET = 300,
    MOST_INLINED_DEPTH = 8,
    MOST_INLINED_LOOP_DEPTH = 10,
    LARGEST_GRAPH_TO_INLINE_IN = 20000,
    MOST_STATE_ITEMS = 2048,
};

static bool passes_virtual(const Builder *b, int32_t first, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (item_at(b, first)[i].type == TYPE_VIRTUAL) return true;
    }
    return false;
}

static uint32_t size_allowed(const Builder *b, const Function *function, int32_t first, uint32_t count) {
    uint32_t recursions = 0;
    for (const Scope *scope = b->scope; scope; scope = scope->caller) recursions += scope->function == function;
    if (recursions)
        return recursions == 1 || (recursions == 2 && function->code_count <= TINY_CALLEE) ? LARGEST_RECURSIVE_CALLEE
                                                                                           : 0;
    return b->loop_depth || passes_virtual(b, first, count) ? LARGEST_CALLEE_IN_LOOP : SMALL_CALLEE;
}

// Inlining one of these makes no code larger, and leads to no further inlining.
static bool is_tiny_leaf(const Function *function) {
    for (uint32_t i = 0; i < function->code_count; i++) {
        Operation operation = function->code[i].operation;
        if (i == TINY_CALLEE || (operation_calls(operation) && operation != DO_CALL_NATIVE)) return false;
    }
    return true;
}

static bool should_inline(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_it) {
    if (!function->code || (!function->code->seen && !b->compiles_unseen)) return false;
    if (b->scope->depth == MOST_INLINED_DEPTH || b->loop_depth > MOST_INLINED_LOOP_DEPTH ||
        zr_ssa_size(b->graph) > LARGEST_GRAPH_TO_INLINE_IN ||
        b->state.count + register_count(function) > MOST_STATE_ITEMS) {
        return false;
    }
    uint32_t size = function->code_count, allowed = size_allowed(b, function, first, count);
    if (!is_worth_it || b->runs_once || b->inlined_size + size > INLINING_BUDGET)
        allowed = is_tiny_leaf(function) ? allowed : 0;
    if (size > allowed || (function->jit && function->jit->is_barred) || !zr_analysis_of(b, function)) return false;
    // Next to a loop the call costs little, unless inlining saves an allocation or shows the loop its callback.
    bool has_loop = zr_analysis_of(b, function)->whole.has_inner_loop;
    return !has_loop || size <= LARGEST_LOOPING_CALLEE || passes_virtual(b, first, count);
}

static uint32_t size_with_calls(const Function *function) {
    return !function ? 0 : function->code_count * (is_tiny_leaf(function) ? 1 : 2);
}

uint32_t zr_callee_size(const Instruction *instruction) {
    switch (instruction->seen ? instruction->operation : DO_MOVE) {
    case DO_CALL:
    case DO_CALL_VALUE: return size_with_calls(instruction_function(instruction));
    case DO_CONSTRUCT: return size_with_calls(instruction_class(instruction)->constructor);
    case DO_CALL_METHOD: break;
    default: return 0;
    }
    CacheEntry entries[MOST_CACHED_SHAPES];
    uint32_t size = 0;
    for (uint32_t i = zr_list_site(instruction, entries); i-- > 0;) {
        if (entries[i].kind == CACHED_FUNCTION) size += size_with_calls(cached_function(&entries[i]));
    }
    return size;
}

// A callee's parameter, or the count that follows them.
static Item passed_item(const Builder *b, const Function *function, int32_t first, uint32_t count, uint32_t index) {
    if (index < count) return zr_read(b, first + (int32_t)(index * sizeof(Value)));
    return zr_constant_item(b, index < function->source->parameter_count ? VALUE_NIL : integer_value((int32_t)count));
}

static void inline_call(Builder *b, Function *function, int32_t first, uint32_t count) {
    uint32_t passed = passed_values(function);
    Item *items = ARENA_ARRAY(b->arena, Item, passed + 1);
    for (uint32_t i = 0; i < passed; i++) items[i] = passed_item(b, function, first, count, i);
    if (function->source->capture_count) items[passed] = zr_read(b, first - (int32_t)sizeof(Value));
    zr_prune_across(b);

    Scope *scope = ARENA_NEW(b->arena, Scope);
    zr_open_scope(b, scope, function);
    memcpy(item_at(b, 0), items, passed * sizeof(Item));
    *closure_item(b) = items[passed];
    b->inlined_size += function->code_count;
    zr_pay_at(b, function->code, function->cost);
    zr_go_to(b, scope->analysis->blocks.items[0]);
    zr_build_scope(b);
    b->scope = scope->caller;
    zr_merge(b, &scope->returns);
}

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

static bool can_call(const Function *function, uint32_t count) {
    return function_accepts(function, count) && is_natively_callable(function);
}

void zr_build_script_call(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_inlining) {
    if (function_accepts(function, count) && should_inline(b, function, first, count, is_worth_inlining)) {
        inline_call(b, function, first, count);
        return;
    }
    if (!can_call(function, count)) {
        zr_build_generic(b);
        return;
    }
    bool is_self = function == b->code->function && !b->code->loop;
    SsaValue *arguments[MOST_NATIVE_ARGUMENTS];
    arguments[0] = function->source->capture_count ? zr_to_reference(b, zr_read(b, first - (int32_t)sizeof(Value)))
                                                   : reference(b, is_self ? NULL : function);
    for (uint32_t i = 0; i < passed_values(function); i++)
        arguments[i + 1] = zr_to_boxed(b, passed_item(b, function, first, count, i));
    if (!function->native_entry) function->native_entry = b->vm->jit->adapter;
    call_natively(b, is_self ? NULL : load_entry(b, ssa_pointer(b->graph, function)), arguments,
                  passed_values(function) + 1);
}

static Function *known_function(const Builder *b, Item callee) {
    Value constant;
    const Virtual *object = virtual_of(b, callee);
    if (object) return object->kind == KIND_CLOSURE ? object->model : NULL;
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
        arguments[i + 1] = zr_to_boxed(b, zr_read(b, first + (int32_t)(i * sizeof(Value))));
    SsaValue *entry = load_entry(b, load_function(b, closure));
    call_natively(b, zr_ssa_select(b->graph, entry, entry, ssa_pointer(b->graph, b->vm->jit->adapter)), arguments,
                  count + 1);
}

void zr_build_closure_call(Builder *b, Item callee, int32_t slot, uint32_t count) {
    const Instruction *instruction = b->scope->instruction;
    int32_t first = slot + (int32_t)sizeof(Value);
    Function *function = known_function(b, callee);
    if (!function && may_guess(b) && !has_seen(b, SEEN_OTHER) && may_be_kind(b, callee, KIND_CLOSURE) &&
        count < MOST_NATIVE_ARGUMENTS) {
        SsaValue *closure = zr_to_kind(b, callee, KIND_CLOSURE);
        SsaValue *actual = load_function(b, closure);
        if (instruction->operation != DO_CALL_VALUE || !instruction_function(instruction) || has_seen(b, SEEN_MANY)) {
            guard(b, takes_exactly(b, actual, count));
            call_any_closure(b, closure, first, count);
            return;
        }
        function = instruction_function(instruction);
        guard(b, binary(b, SSA_EQUAL, actual, ssa_pointer(b->graph, function)));
        callee = typed(TYPE_REFERENCE, closure);
    }
    if (!function || !can_call(function, count)) {
        zr_build_generic(b);
        return;
    }
    *item_at(b, slot) = callee;
    zr_build_script_call(b, function, first, count, true);
}

// It runs no script, so nothing else needs the scratch registers meanwhile.
static SsaValue *call_in_place(Builder *b, const Native *native, uint32_t count) {
    SsaAccess rooted = at(ssa_pointer(b->graph, b->vm->jit), offsetof(Jit, argument_count), ALIAS_SCRATCH);
    zr_ssa_store(b->graph, rooted, i32(b, count));
    SsaValue *result =
        CALL_HELPER(b, native->definition.call, 0, ssa_pointer(b->graph, b->vm->jit->scratch), i32(b, count));
    zr_ssa_store(b->graph, rooted, i32(b, 0));
    return result;
}

void zr_build_native_call(Builder *b, const Native *native, int32_t first, uint32_t count) {
    if (!native_accepts(native, count) || count > MOST_DIRECT_ARGUMENTS) {
        zr_build_generic(b);
    } else if (!may_guess(b) || !zr_build_intrinsic(b, native, first, count)) {
        zr_require_fuel(b, 1);
        zr_pass_row(b, first, count, 0);
        SsaValue *result =
            native->definition.changes_nothing
                ? call_in_place(b, native, count)
                : CALL_HELPER(b, zr_jit_call_native, ALL_ALIASES, ssa_pointer(b->graph, native), i32(b, count));
        set_result(b, zr_check_result(b, result, !native->definition.changes_nothing));
    }
}

static void construct(Builder *b, Class *class, int32_t slot, uint32_t count) {
    if (!class_is_plain(class, count) || (class->constructor && !is_natively_callable(class->constructor))) {
        zr_build_generic(b);
        return;
    }
    Item instance = zr_new_virtual(b, zr_draft_virtual(b, KIND_RECORD, class->shape, 0));
    *item_at(b, class->constructor ? slot : b->scope->instruction->a) = instance;
    if (class->constructor) zr_build_script_call(b, class->constructor, slot, count + 1, true);
}

// The receiver takes the place of the callee, as the first argument.
static void call_bound(Builder *b, Item callee, int32_t slot, uint32_t count) {
    Function *function = instruction_function(b->scope->instruction);
    if (!function || !can_call(function, count + 1) || !may_guess(b) || has_seen(b, SEEN_OTHER) ||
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
    if (!is_kind(method, KIND_CLOSURE) || !can_call(as_closure(method)->function, count + 1)) {
        zr_build_generic(b);
        return;
    }
    *item_at(b, slot) = bound->fields[0];
    zr_build_script_call(b, as_closure(method)->function, slot, count + 1, true);
}

static void call_value(Builder *b, int32_t slot, uint32_t count) {
    Item callee = zr_read(b, slot);
    Value constant = VALUE_NIL;
    zr_item_is_constant(b, callee, &constant);
    if (is_kind(constant, KIND_CLASS)) {
        construct(b, as_class(constant), slot, count);
    } else if (is_kind(constant, KIND_NATIVE)) {
        zr_build_native_call(b, as_native(constant), slot + (int32_t)sizeof(Value), count);
    } else if (callee.type == TYPE_VIRTUAL && virtual_of(b, callee)->kind == KIND_BOUND_METHOD) {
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
    case DO_CALL_METHOD: zr_build_method_call(b); break;
    case DO_CALL: zr_build_script_call(b, instruction_function(call), call->b, count, true); break;
    default: zr_build_generic(b); break;
    }
}
