#include "codegen/ssa/validate.h"

#include <inttypes.h>

static bool is_among(const SsaValue *value, int types) { return 1 << value->type & types; }

static bool inputs_are_among(const SsaValue *value, uint32_t first, int types) {
    for (uint32_t i = first; i < value->input_count; i++)
        if (!is_among(value->inputs[i], types)) return false;
    return true;
}

static bool is_valid_access(SsaValue *access) {
    return is_among(base_of(access), TYPES_I64 | TYPES_REF) &&
           (!index_of(access) || is_among(index_of(access), TYPES_INTEGER)) && is_power_of_two(access->scale) &&
           access->scale <= 8 && access->alias < ALIAS_CLASS_COUNT &&
           is_among(content_of(access), access->width == SSA_WHOLE ? TYPES_WORD | TYPES_F64 : TYPES_INTEGER);
}

static bool is_well_typed(SsaValue *value) {
    uint32_t count = value->input_count;
    switch (value->operation) {
    case SSA_PARAMETER: return is_among(value, TYPES_WORD) && value->bits < MOST_NATIVE_ARGUMENTS;
    case SSA_PHI: return inputs_are_among(value, 0, 1 << value->type);
    case SSA_SELECT: return inputs_are_among(value, 1, 1 << value->type);
    case SSA_LOAD:
    case SSA_STORE: return is_valid_access(value);
    case SSA_CALL_C: return count <= MOST_C_ARGUMENTS && inputs_are_among(value, 0, TYPES_WORD | TYPES_F64);
    case SSA_CALL_NATIVE:
        return count <= 1 + MOST_NATIVE_ARGUMENTS && inputs_are_among(value, 0, TYPES_WORD) && value->type != SSA_F64;
    case SSA_CALL_IF:
        return count <= 2 + MOST_HELPER_ARGUMENTS && inputs_are_among(value, 0, TYPES_WORD) &&
               (value->type == SSA_VOID || value->type == value->inputs[1]->type);
    default: break;
    }
    if (count == 2 && !has_trait(value, TRAIT_SHIFTS) && value->inputs[0]->type != value->inputs[1]->type) return false;
    return inputs_are_among(value, 0, zr_ssa_operations[value->operation].operand_types);
}

static bool is_available(const SsaValue *value, const SsaBlock *block, const bool *is_defined) {
    ASSERT_SAYING(!value->replacement, "a replaced value is still used");
    return value->type != SSA_VOID && (!value->block || (is_defined[value->id] && dominates(value->block, block)));
}

static const char *fault_of_value(SsaValue *value, const bool *is_defined) {
    const SsaBlock *block = value->block;
    bool is_phi = value->operation == SSA_PHI;
    if (is_phi && (!value->input_count || value->input_count != block->predecessors.count))
        return "it does not have an input for each predecessor";
    for (uint32_t i = 0; i < value->input_count; i++)
        if (!is_available(value->inputs[i], is_phi ? block->predecessors.items[i] : block, is_defined))
            return "an input does not dominate it";
    for (uint32_t i = 0; value->state && i < value->state->count; i++)
        if (!is_available(value->state->entries[i].value, block, is_defined))
            return "a value of its state does not dominate it";
    if (!value->state && has_trait(value, TRAIT_NEEDS_EXIT)) return "it has no exit";
    if (has_trait(value, TRAIT_TERMINATOR) != (value == terminator_of(block)))
        return "it follows a terminator, or is one too early";
    return is_well_typed(value) ? NULL : "its inputs have the wrong types or number";
}

static bool validate_value(SsaValue *value, const bool *is_defined, TextBuilder *log) {
    const char *fault = fault_of_value(value, is_defined);
    if (fault && log)
        zr_append_format(log, "invalid %s (v%" PRIu32 ") in b%" PRIu32 ": %s\n",
                         zr_ssa_operations[value->operation].name, value->id, value->block->id, fault);
    return !fault;
}

// No client can get the edges wrong, so these are invariants of the passes rather than faults to report.
static void assert_normal_edges(const SsaBlock *block) {
    uint32_t successor_count = block->successors.count;
    switch (terminator_of(block)->operation) {
    case SSA_JUMP:
        ASSERT(successor_count == 1 && block->successors.items[0]->predecessors.items[block->edge_index] == block);
        return;
    case SSA_BRANCH: ASSERT(successor_count == 2); break;
    case SSA_SWITCH: ASSERT(successor_count >= 2); break;
    default: ASSERT(successor_count == 0);
    }
    FOR_EACH_BLOCK(successor, &block->successors)
        ASSERT_SAYING(successor->predecessors.count == 1 && successor->predecessors.items[0] == block,
                      "a critical edge is left");
}

bool zr_validate_graph(SsaGraph *graph, TextBuilder *log) {
    ASSERT(!graph->flow_changed);
    bool *is_defined = ARENA_ARRAY(graph->arena, bool, graph->value_count);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        FOR_EACH_VALUE(phi, &block->phis) is_defined[phi->id] = true;
        FOR_EACH_VALUE(value, &block->values) {
            if (!validate_value(value, is_defined, log)) return false;
            is_defined[value->id] = true;
        }
        assert_normal_edges(block);
    }
    FOR_EACH_BLOCK(block, &graph->blocks)
        FOR_EACH_VALUE(phi, &block->phis)
            if (!validate_value(phi, is_defined, log)) return false;
    return true;
}

bool zr_validate_terminators(SsaGraph *graph, TextBuilder *log) {
    BlockVector work = {0};
    uint32_t reached = graph->entry->visit = new_visit(graph);
    PUSH(graph->arena, &work, graph->entry);
    while (work.count) {
        const SsaBlock *block = POP(&work);
        bool is_open = !block->values.count || !has_trait(terminator_of(block), TRAIT_TERMINATOR);
        if (is_open || (block == graph->entry && block->predecessors.count)) {
            const char *fault = is_open ? "it has no terminator" : "the entry cannot be jumped to";
            if (log) zr_append_format(log, "invalid block b%" PRIu32 ": %s\n", block->id, fault);
            return false;
        }
        FOR_EACH_BLOCK(successor, &block->successors) {
            if (successor->visit != reached) PUSH(graph->arena, &work, successor);
            successor->visit = reached;
        }
    }
    return true;
}
