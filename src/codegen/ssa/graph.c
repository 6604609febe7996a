#include "codegen/passes/passes.h"

enum {
    PINNED = TRAIT_NUMBERED,
    PURE = TRAIT_NUMBERED | TRAIT_MOVABLE,
    CONDITION = PURE | TRAIT_CONDITION,
    TERMINATOR = TRAIT_EFFECT | TRAIT_TERMINATOR,
};

const OperationInfo zr_ssa_operations[SSA_OPERATION_COUNT] = {
    [SSA_ADD] = {"add", PURE | TRAIT_COMMUTES},
    [SSA_SUBTRACT] = {"subtract", PURE},
    [SSA_MULTIPLY] = {"multiply", PURE | TRAIT_COMMUTES},
    [SSA_DIVIDE] = {"divide", PINNED},
    [SSA_REMAINDER] = {"remainder", PINNED},
    [SSA_DIVIDE_UNSIGNED] = {"divide_unsigned", PINNED},
    [SSA_REMAINDER_UNSIGNED] = {"remainder_unsigned", PINNED},
    [SSA_AND] = {"and", PURE | TRAIT_COMMUTES},
    [SSA_OR] = {"or", PURE | TRAIT_COMMUTES},
    [SSA_XOR] = {"xor", PURE | TRAIT_COMMUTES},
    [SSA_SHIFT_LEFT] = {"shift_left", PURE},
    [SSA_SHIFT_RIGHT] = {"shift_right", PURE},
    [SSA_SHIFT_RIGHT_UNSIGNED] = {"shift_right_unsigned", PURE},
    [SSA_EQUAL] = {"equal", CONDITION | TRAIT_COMMUTES},
    [SSA_NOT_EQUAL] = {"not_equal", CONDITION},
    [SSA_LESS] = {"less", CONDITION},
    [SSA_LESS_EQUAL] = {"less_equal", CONDITION},
    [SSA_GREATER] = {"greater", CONDITION},
    [SSA_GREATER_EQUAL] = {"greater_equal", CONDITION},
    [SSA_BELOW] = {"below", CONDITION},
    [SSA_BELOW_EQUAL] = {"below_equal", CONDITION},
    [SSA_ABOVE] = {"above", CONDITION},
    [SSA_ABOVE_EQUAL] = {"above_equal", CONDITION},
    [SSA_NOT] = {"not", CONDITION},
    [SSA_IS_INTEGER] = {"is_integer", CONDITION},
    [SSA_IS_DOUBLE] = {"is_double", CONDITION},
    [SSA_IS_NUMBER] = {"is_number", CONDITION},
    [SSA_IS_REFERENCE] = {"is_reference", CONDITION},
    [SSA_NEGATE] = {"negate", PURE},
    [SSA_SIGN_EXTEND_8] = {"sign_extend_8", PURE},
    [SSA_SIGN_EXTEND_16] = {"sign_extend_16", PURE},
    [SSA_ABSOLUTE] = {"absolute", PURE},
    [SSA_SQUARE_ROOT] = {"square_root", PURE},
    [SSA_FLOOR] = {"floor", PURE},
    [SSA_CEILING] = {"ceiling", PURE},
    [SSA_TRUNCATE] = {"truncate", PURE},
    [SSA_ROUND_TO_F32] = {"round_to_f32", PURE},
    [SSA_SIGN_EXTEND] = {"sign_extend", PURE},
    [SSA_ZERO_EXTEND] = {"zero_extend", PURE},
    [SSA_LOW_HALF] = {"low_half", PURE},
    [SSA_TO_F64] = {"to_f64", PURE},
    [SSA_TRUNCATE_TO_I64] = {"truncate_to_i64", PURE},
    [SSA_F64_FROM_BITS] = {"f64_from_bits", PURE},
    [SSA_F64_FROM_F32_BITS] = {"f64_from_f32_bits", PURE},
    [SSA_F32_BITS] = {"f32_bits", PURE},
    [SSA_BITS] = {"bits", 0},
    [SSA_REF_FROM_BITS] = {"ref_from_bits", 0},
    [SSA_BOXED_FROM_BITS] = {"boxed_from_bits", 0},
    [SSA_BOX] = {"box", PINNED},
    [SSA_UNBOX_INTEGER] = {"unbox_integer", PINNED},
    [SSA_UNBOX_DOUBLE] = {"unbox_double", PINNED},
    [SSA_UNBOX_NUMBER] = {"unbox_number", PINNED},
    [SSA_UNBOX_REFERENCE] = {"unbox_reference", PINNED},
    [SSA_CHECKED_ADD] = {"checked_add", PINNED | TRAIT_COMMUTES},
    [SSA_CHECKED_SUBTRACT] = {"checked_subtract", PINNED},
    [SSA_CHECKED_MULTIPLY] = {"checked_multiply", PINNED | TRAIT_COMMUTES},
    [SSA_CHECKED_PRODUCT] = {"checked_product", PINNED | TRAIT_COMMUTES},
    [SSA_CONSTANT] = {"constant", 0},
    [SSA_CONTEXT] = {"context", 0},
    [SSA_PARAMETER] = {"parameter", 0},
    [SSA_PHI] = {"phi", 0},
    [SSA_ADDRESS] = {"address", PURE},
    [SSA_F64_BITS] = {"f64_bits", PURE},
    [SSA_MULTIPLY_HIGH] = {"multiply_high", PURE | TRAIT_COMMUTES},
    [SSA_MULTIPLY_HIGH_UNSIGNED] = {"multiply_high_unsigned", PURE | TRAIT_COMMUTES},
    [SSA_EXACT_INTEGER] = {"exact_integer", PINNED},
    [SSA_SELECT] = {"select", PURE | TRAIT_TESTS},
    [SSA_GUARD] = {"guard", TRAIT_EFFECT | TRAIT_TESTS},
    [SSA_CHECK_STACK] = {"check_stack", TRAIT_EFFECT},
    [SSA_ALLOW_PREDICTION] = {"allow_prediction", TRAIT_EFFECT},
    [SSA_LOAD] = {"load", 0},
    [SSA_STORE] = {"store", TRAIT_EFFECT},
    [SSA_CALL_C] = {"call_c", TRAIT_EFFECT},
    [SSA_CALL_NATIVE] = {"call_native", TRAIT_EFFECT},
    [SSA_CALL_IF] = {"call_if", TRAIT_EFFECT | TRAIT_TESTS},
    [SSA_COUNTDOWN] = {"countdown", TRAIT_EFFECT},
    [SSA_JUMP] = {"jump", TERMINATOR},
    [SSA_BRANCH] = {"branch", TERMINATOR | TRAIT_TESTS},
    [SSA_SWITCH] = {"switch", TERMINATOR},
    [SSA_RETURN] = {"return", TERMINATOR},
    [SSA_EXIT] = {"exit", TERMINATOR},
};

_Noreturn void zr_abandon_graph(SsaGraph *graph) {
    graph->is_too_large = true;
    zr_arena_exhausted(graph->arena);
}

SsaValue *zr_new_value(SsaGraph *graph, int operation, SsaType type, uint32_t input_count) {
    if (graph->value_count == MOST_SSA_VALUES) zr_abandon_graph(graph);
    SsaValue *value = zr_arena_allocate(graph->arena, 1, sizeof(SsaValue) + input_count * sizeof(SsaValue *));
    value->operation = (uint8_t)operation;
    value->type = (uint8_t)type;
    value->id = graph->value_count++;
    value->input_count = input_count;
    value->inputs = (SsaValue **)(value + 1);
    return value;
}

void zr_place_value(SsaGraph *graph, SsaBlock *block, SsaValue *value) {
    value->block = block;
    PUSH(graph->arena, &block->values, value);
}

void zr_place_before_terminator(SsaGraph *graph, SsaBlock *block, SsaValue *value) {
    SsaValue *terminator = POP(&block->values);
    zr_place_value(graph, block, value);
    zr_place_value(graph, block, terminator);
}

void zr_prepend_values(SsaGraph *graph, SsaBlock *block, SsaValue *const *values, uint32_t count) {
    if (!count) return;
    spend_effort(graph, block->values.count / 16);
    RESERVE(graph->arena, &block->values, count);
    memmove(block->values.items + count, block->values.items, block->values.count * sizeof(SsaValue *));
    block->values.count += count;
    for (uint32_t i = 0; i < count; i++) {
        block->values.items[count - 1 - i] = values[i];
        values[i]->block = block;
    }
}

SsaValue *zr_append_value(SsaGraph *graph, SsaValue *value) {
    SsaValue *result = zr_fold_value(graph, value);
    if (result == value && graph->filter) result = graph->filter(graph->filter_context, value);
    if (result == value) zr_place_value(graph, graph->current, value);
    return result;
}

void zr_rebuild_block(SsaGraph *graph, SsaBlock *block) {
    ValueVector old = block->values;
    block->values = (ValueVector){0};
    RESERVE(graph->arena, &block->values, old.count);
    graph->current = block;
    FOR_EACH_VALUE(value, &old) {
        for (uint32_t i = 0; i < value->input_count; i++) value->inputs[i] = resolved(value->inputs[i]);
        SsaValue *result = zr_append_value(graph, value);
        if (result != value) value->replacement = result;
        // A guard may have become an exit.
        if (result == value && has_trait(value, TRAIT_TERMINATOR)) break;
    }
}

// ---- Constants

static SsaValue **constant_slot(const SsaGraph *graph, SsaType type, uint64_t bits) {
    uint32_t hash = (uint32_t)((bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 40) + type;
    for (;; hash++) {
        SsaValue **slot = &graph->constants.slots[hash & (graph->constants.capacity - 1)];
        if (!*slot || ((*slot)->bits == bits && (*slot)->type == type)) return slot;
    }
}

static void grow_constants(SsaGraph *graph) {
    SsaValue **old = graph->constants.slots;
    uint32_t old_capacity = graph->constants.capacity;
    graph->constants.capacity = MAX(64, old_capacity * 4);
    graph->constants.slots = ARENA_ARRAY(graph->arena, SsaValue *, graph->constants.capacity);
    for (uint32_t i = 0; i < old_capacity; i++)
        if (old[i]) *constant_slot(graph, old[i]->type, old[i]->bits) = old[i];
}

SsaValue *zr_ssa_constant(SsaGraph *graph, SsaType type, uint64_t bits) {
    bits &= all_ones(type);
    if (graph->constants.count * 2 >= graph->constants.capacity) grow_constants(graph);
    SsaValue **slot = constant_slot(graph, type, bits);
    if (!*slot) {
        *slot = zr_new_value(graph, SSA_CONSTANT, type, 0);
        (*slot)->bits = bits;
        graph->constants.count++;
    }
    return *slot;
}

// ---- Edges

void zr_add_edge(SsaGraph *graph, SsaBlock *from, SsaBlock *to) {
    PUSH(graph->arena, &from->successors, to);
    PUSH(graph->arena, &to->predecessors, from);
    graph->flow_changed = true;
}

void zr_remove_predecessor(SsaBlock *block, uint32_t index) {
    SsaBlock *moved = POP(&block->predecessors);
    block->predecessors.items[index] = moved;
    moved->edge_index = index;
    FOR_EACH_VALUE(phi, &block->phis) phi->inputs[index] = phi->inputs[--phi->input_count];
}

void zr_cut_edges(SsaGraph *graph, SsaBlock *block, SsaBlock *kept) {
    FOR_EACH_BLOCK(successor, &block->successors) {
        if (successor == kept) continue;
        uint32_t index = 0;
        while (successor->predecessors.items[index] != block) index++;
        spend_effort(graph, index / 8);
        zr_remove_predecessor(successor, index);
    }
    block->successors.count = 0;
    if (kept) PUSH(graph->arena, &block->successors, kept);
    graph->flow_changed = true;
}

void zr_widen_phi(SsaGraph *graph, SsaValue *phi) {
    // While a graph is built, `input_count` is a phi's capacity.
    uint32_t needed = phi->block->predecessors.count;
    if (phi->input_count >= needed) return;
    uint32_t capacity = MAX(needed, phi->input_count * 2);
    spend_effort(graph, capacity);
    SsaValue **inputs = ARENA_ARRAY(graph->arena, SsaValue *, capacity);
    memcpy(inputs, phi->inputs, phi->input_count * sizeof(SsaValue *));
    phi->inputs = inputs;
    phi->input_count = capacity;
}

SsaValue *zr_entry_condition(const SsaBlock *block, bool *holds) {
    if (block->predecessors.count != 1) return NULL;
    const SsaBlock *from = block->predecessors.items[0];
    const SsaValue *branch = terminator_of(from);
    if (branch->operation != SSA_BRANCH) return NULL;
    *holds = (from->successors.items[0] == block) != is_negated(branch);
    return branch->inputs[0];
}
