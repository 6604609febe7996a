#include "codegen/ssa/builder.h"

#include "codegen/ssa/folding.h"

SsaGraph *zr_ssa_graph(Arena *arena, AliasSet immutable) {
    SsaGraph *graph = ARENA_NEW(arena, SsaGraph);
    graph->arena = arena;
    graph->immutable = immutable;
    graph->flow_changed = true;
    graph->entry = graph->current = zr_ssa_block(graph);
    graph->context = zr_new_value(graph, SSA_CONTEXT, SSA_I64, 0);
    return graph;
}

uint32_t zr_ssa_size(const SsaGraph *graph) { return graph->value_count; }

SsaBlock *zr_ssa_block(SsaGraph *graph) {
    if (graph->block_count == MOST_SSA_VALUES) zr_abandon_graph(graph);
    SsaBlock *block = ARENA_NEW(graph->arena, SsaBlock);
    block->id = graph->block_count++;
    return block;
}

void zr_ssa_mark_cold(SsaBlock *block) { block->is_cold = true; }
void zr_ssa_enter(SsaGraph *graph, SsaBlock *block) { graph->current = block; }
SsaBlock *zr_ssa_current(const SsaGraph *graph) { return graph->current; }
uint32_t zr_ssa_predecessor_count(const SsaBlock *block) { return block->predecessors.count; }

static SsaValue *add_block_input(SsaGraph *graph, SsaBlock *block, int operation, SsaType type) {
    SsaValue *value = zr_new_value(graph, operation, type, 0);
    value->block = block;
    PUSH(graph->arena, &block->phis, value);
    return value;
}

SsaValue *zr_ssa_phi(SsaGraph *graph, SsaBlock *block, SsaType type) {
    ASSERT(block != graph->entry);
    return add_block_input(graph, block, SSA_PHI, type);
}

void zr_ssa_phi_input(SsaGraph *graph, SsaValue *phi, SsaBlock *from, SsaValue *value) {
    ASSERT(value->type == phi->type);
    // Inputs mostly come in the order of the edges, so the search starts where the last one ended, which the phi
    // keeps in its `tag`.
    const BlockVector *predecessors = &phi->block->predecessors;
    for (uint32_t tried = 0; tried < predecessors->count; tried++) {
        uint32_t index = (phi->tag + tried) % predecessors->count;
        if (predecessors->items[index] != from) continue;
        zr_widen_phi(graph, phi);
        phi->inputs[index] = value;
        phi->tag = index;
        return;
    }
}

SsaValue *zr_ssa_f64(SsaGraph *graph, double number) { return zr_ssa_constant(graph, SSA_F64, bits_of_double(number)); }
SsaValue *zr_ssa_context(SsaGraph *graph) { return graph->context; }
SsaType zr_ssa_type(const SsaValue *value) { return value->type; }

SsaValue *zr_ssa_parameter(SsaGraph *graph, uint32_t index, SsaType type) {
    FOR_EACH_VALUE(parameter, &graph->entry->phis)
        if (parameter->bits == index) return parameter;
    SsaValue *parameter = add_block_input(graph, graph->entry, SSA_PARAMETER, type);
    parameter->bits = index;
    return parameter;
}

bool zr_ssa_is_constant(const SsaValue *value, uint64_t *bits) {
    if (is_constant(value) && bits) *bits = value->bits;
    return is_constant(value);
}

SsaState *zr_ssa_state(SsaGraph *graph, SsaValue *const *values, uint32_t count, void *data) {
    spend_effort(graph, count);
    SsaState *state = zr_arena_allocate(graph->arena, 1, sizeof(SsaState) + count * sizeof(StateEntry));
    state->data = data;
    state->count = count;
    for (uint32_t i = 0; i < count; i++) {
        ASSERT(values[i]);
        state->entries[i].value = values[i];
    }
    return state;
}

// ---- Appending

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

// ---- Operations

// A value whose inputs are those of `first` and `second` that are not NULL, and then `count` more.
static SsaValue *make_with_list(SsaGraph *graph, int operation, SsaType type, SsaValue *first, SsaValue *second,
                                SsaValue *const *more, uint32_t count) {
    SsaValue *value = zr_new_value(graph, operation, type, (first != NULL) + (second != NULL) + count);
    SsaValue **input = value->inputs;
    if (first) *input++ = first;
    if (second) *input++ = second;
    for (uint32_t i = 0; i < count; i++) input[i] = more[i];
    return value;
}

static SsaValue *make(SsaGraph *graph, int operation, SsaType type, SsaValue *first, SsaValue *second) {
    return make_with_list(graph, operation, type, first, second, NULL, 0);
}

static SsaValue *append_with_exit(SsaGraph *graph, SsaValue *value, SsaExit exit) {
    value->state = exit.state;
    value->tag = exit.tag;
    if (exit.removable) value->flags |= FLAG_REMOVABLE;
    return zr_append_value(graph, value);
}

SsaValue *zr_ssa_unary(SsaGraph *graph, SsaOperation operation, SsaValue *operand) {
    return zr_ssa_checked(graph, operation, operand, NULL, NO_EXIT);
}

SsaValue *zr_ssa_binary(SsaGraph *graph, SsaOperation operation, SsaValue *left, SsaValue *right) {
    return zr_ssa_checked(graph, operation, left, right, NO_EXIT);
}

SsaValue *zr_ssa_unbox(SsaGraph *graph, SsaOperation operation, SsaValue *boxed, SsaExit exit) {
    ASSERT(zr_ssa_operations[operation].traits & TRAIT_UNBOXES);
    return zr_ssa_checked(graph, operation, boxed, NULL, exit);
}

SsaValue *zr_ssa_checked(SsaGraph *graph, SsaOperation operation, SsaValue *left, SsaValue *right, SsaExit exit) {
    const SsaOperationInfo *info = &zr_ssa_operations[operation];
    ASSERT(left && info->arity == (right ? 2 : 1));
    SsaType type = info->result == TYPE_OF_OPERAND ? left->type : info->result;
    return append_with_exit(graph, make(graph, operation, type, left, right), exit);
}

SsaValue *zr_ssa_exact_integer(SsaGraph *graph, SsaType type, SsaValue *number, bool exit_on_negative_zero,
                               SsaExit exit) {
    SsaValue *value = make(graph, SSA_EXACT_INTEGER, type, number, NULL);
    if (exit_on_negative_zero) value->flags = FLAG_NEGATIVE_ZERO;
    return append_with_exit(graph, value, exit);
}

SsaValue *zr_ssa_select(SsaGraph *graph, SsaValue *condition, SsaValue *if_true, SsaValue *if_false) {
    return zr_append_value(graph, make_with_list(graph, SSA_SELECT, if_true->type, condition, if_true, &if_false, 1));
}

void zr_ssa_guard(SsaGraph *graph, SsaValue *condition, SsaExit exit) {
    append_with_exit(graph, make(graph, SSA_GUARD, SSA_VOID, condition, NULL), exit);
}

void zr_ssa_check_stack(SsaGraph *graph, SsaExit exit) {
    append_with_exit(graph, make(graph, SSA_CHECK_STACK, SSA_VOID, NULL, NULL), exit);
}

void zr_ssa_reserve_frame(SsaGraph *graph, uint32_t bytes) {
    ASSERT(bytes <= MOST_FRAME_BYTES);
    graph->least_frame_bytes = MAX(graph->least_frame_bytes, bytes);
}

void zr_ssa_allow_prediction(SsaGraph *graph, SsaExit exit) {
    append_with_exit(graph, make(graph, SSA_ALLOW_PREDICTION, SSA_VOID, NULL, NULL), exit);
}

// ---- Memory

static SsaValue *append_access(SsaGraph *graph, int operation, SsaType type, SsaAccess access, SsaValue *stored) {
    SsaValue *value = make_with_list(graph, operation, type, stored, access.base, &access.index, access.index != NULL);
    value->offset = access.offset;
    value->scale = access.index && access.scale ? access.scale : 1;
    value->alias = access.alias;
    value->width = access.width;
    value->flags = access.flags;
    return zr_append_value(graph, value);
}

SsaValue *zr_ssa_load(SsaGraph *graph, SsaType type, SsaAccess access) {
    return append_access(graph, SSA_LOAD, type, access, NULL);
}

void zr_ssa_store(SsaGraph *graph, SsaAccess access, SsaValue *value) {
    append_access(graph, SSA_STORE, SSA_VOID, access, value);
}

// ---- Calls

static SsaValue *append_call(SsaGraph *graph, SsaValue *value, const SsaCall *call, SsaExit exit) {
    ASSERT(call ? call->function || value->operation == SSA_CALL_NATIVE : !exit.state);
    ASSERT(!call || !call->is_pure || (!call->writes && !call->is_safepoint));
    if (call) {
        SsaCall *copy = ARENA_NEW(graph->arena, SsaCall);
        *copy = *call;
        copy->is_safepoint |= value->operation == SSA_CALL_NATIVE;
        value->call = copy;
    }
    return append_with_exit(graph, value, exit);
}

SsaValue *zr_ssa_call_c(SsaGraph *graph, const SsaCall *call, SsaValue *const *arguments, uint32_t count) {
    SsaValue *value = make_with_list(graph, SSA_CALL_C, call->result, NULL, NULL, arguments, count);
    return append_call(graph, value, call, NO_EXIT);
}

SsaValue *zr_ssa_call_native(SsaGraph *graph, const SsaCall *call, SsaValue *target, SsaValue *const *arguments,
                             uint32_t count) {
    if (!target) target = ssa_i64(graph, 0);
    SsaValue *value = make_with_list(graph, SSA_CALL_NATIVE, call->result, target, NULL, arguments, count);
    return append_call(graph, value, call, NO_EXIT);
}

SsaValue *zr_ssa_call_if(SsaGraph *graph, SsaValue *condition, SsaValue *usual, const SsaCall *helper,
                         SsaValue *const *arguments, uint32_t count, SsaExit exit) {
    if (!usual) usual = ssa_i32(graph, 0);
    SsaValue *value = make_with_list(graph, SSA_CALL_IF, helper->result, condition, usual, arguments, count);
    return append_call(graph, value, helper, exit);
}

void zr_ssa_countdown(SsaGraph *graph, int32_t amount, const SsaCall *helper, SsaExit exit) {
    append_call(graph, make(graph, SSA_COUNTDOWN, SSA_VOID, ssa_i64(graph, amount), NULL), helper, exit);
}

// ---- Terminators

static void terminate(SsaGraph *graph, SsaValue *terminator) {
    zr_place_value(graph, graph->current, terminator);
    graph->current = NULL;
}

void zr_ssa_jump(SsaGraph *graph, SsaBlock *target) {
    zr_add_edge(graph, graph->current, target);
    terminate(graph, make(graph, SSA_JUMP, SSA_VOID, NULL, NULL));
}

void zr_ssa_branch(SsaGraph *graph, SsaValue *condition, SsaBlock *if_true, SsaBlock *if_false) {
    SsaValue *branch = zr_fold_value(graph, make(graph, SSA_BRANCH, SSA_VOID, condition, NULL));
    if (if_true == if_false || is_constant(branch->inputs[0])) {
        zr_ssa_jump(graph, is_bits(branch->inputs[0], is_negated(branch)) ? if_false : if_true);
        return;
    }
    zr_add_edge(graph, graph->current, if_true);
    zr_add_edge(graph, graph->current, if_false);
    terminate(graph, branch);
}

void zr_ssa_switch(SsaGraph *graph, SsaValue *index, SsaBlock *const *targets, uint32_t count, SsaBlock *otherwise) {
    if (is_constant(index)) {
        zr_ssa_jump(graph, index->bits < count ? targets[index->bits] : otherwise);
        return;
    }
    spend_effort(graph, MIN(count, (uint32_t)INT32_MAX));
    SwitchTable *table = zr_arena_allocate(graph->arena, 1, sizeof(SwitchTable) + (count + 1) * sizeof(uint32_t));
    table->count = count;
    // Each target gets one edge. Until the graph is normalised, `order` is free to say which.
    uint32_t seen = new_visit(graph);
    for (uint32_t i = 0; i <= count; i++) {
        SsaBlock *target = i < count ? targets[i] : otherwise;
        if (target->visit != seen) {
            target->visit = seen;
            target->order = graph->current->successors.count;
            zr_add_edge(graph, graph->current, target);
        }
        table->successors[i] = target->order;
    }
    bool has_choice = graph->current->successors.count > 1;
    SsaValue *value = make(graph, has_choice ? SSA_SWITCH : SSA_JUMP, SSA_VOID, has_choice ? index : NULL, NULL);
    value->table = table;
    terminate(graph, value);
}

void zr_ssa_return(SsaGraph *graph, SsaValue *word) { terminate(graph, make(graph, SSA_RETURN, SSA_VOID, word, NULL)); }

void zr_ssa_exit(SsaGraph *graph, SsaExit exit) {
    append_with_exit(graph, make(graph, SSA_EXIT, SSA_VOID, NULL, NULL), exit);
    graph->current = NULL;
}
