// Checks what the passes rely on: that blocks are complete, definitions dominate their uses, and types agree.
#include "codegen/passes/passes.h"

#include <inttypes.h>

enum {
    I32 = 1 << SSA_I32,
    I64 = 1 << SSA_I64,
    F64 = 1 << SSA_F64,
    REF = 1 << SSA_REF,
    BOXED = 1 << SSA_BOXED,
    INTEGERS = I32 | I64,
    WORDS = INTEGERS | REF | BOXED,
};

static bool is_among(const SsaValue *value, int types) { return 1 << value->type & types; }

// The types that the operands of a unary or binary operation can have.
static int operand_types(int operation) {
    switch (operation) {
    case SSA_EQUAL: return WORDS | F64;
    case SSA_ADD:
    case SSA_SUBTRACT:
    case SSA_MULTIPLY:
    case SSA_DIVIDE:
    case SSA_NEGATE:
    case SSA_LESS: return INTEGERS | F64;
    case SSA_LESS_EQUAL:
    case SSA_TRUNCATE_TO_I64:
    case SSA_F32_BITS:
    case SSA_F64_BITS:
    case SSA_EXACT_INTEGER: return F64;
    case SSA_NOT:
    case SSA_SIGN_EXTEND:
    case SSA_ZERO_EXTEND:
    case SSA_F64_FROM_F32_BITS:
    case SSA_SWITCH: return I32;
    case SSA_LOW_HALF:
    case SSA_F64_FROM_BITS:
    case SSA_REF_FROM_BITS:
    case SSA_BOXED_FROM_BITS: return I64;
    case SSA_BITS: return REF | BOXED;
    case SSA_BOX: return I32 | F64 | REF;
    case SSA_RETURN: return WORDS;
    default: break;
    }
    if (zr_accepted_kinds(operation)) return BOXED;
    if (operation >= SSA_CHECKED_ADD && operation <= SSA_CHECKED_PRODUCT) return I32;
    return operation >= SSA_ABSOLUTE && operation <= SSA_ROUND_TO_F32 ? F64 : INTEGERS;
}

static bool inputs_are_among(const SsaValue *value, uint32_t first, int types) {
    for (uint32_t i = first; i < value->input_count; i++)
        if (!is_among(value->inputs[i], types)) return false;
    return true;
}

static bool is_valid_access(SsaValue *access) {
    return is_among(base_of(access), I64 | REF) && (!index_of(access) || is_among(index_of(access), INTEGERS)) &&
           is_power_of_two(access->scale) && access->scale <= 8 && access->alias < ALIAS_CLASS_COUNT &&
           is_among(content_of(access), access->width == SSA_WHOLE ? WORDS | F64 : INTEGERS);
}

static bool is_well_typed(SsaValue *value) {
    uint32_t count = value->input_count;
    switch (value->operation) {
    case SSA_PARAMETER: return is_among(value, WORDS) && value->bits < MOST_NATIVE_ARGUMENTS;
    case SSA_PHI: return inputs_are_among(value, 0, 1 << value->type);
    case SSA_SELECT: return inputs_are_among(value, 1, 1 << value->type);
    case SSA_LOAD:
    case SSA_STORE: return is_valid_access(value);
    case SSA_CALL_C: return count <= MOST_C_ARGUMENTS && inputs_are_among(value, 0, WORDS | F64);
    case SSA_CALL_NATIVE:
        return count <= 1 + MOST_NATIVE_ARGUMENTS && inputs_are_among(value, 0, WORDS) && value->type != SSA_F64;
    case SSA_CALL_IF:
        return count <= 2 + MOST_HELPER_ARGUMENTS && inputs_are_among(value, 0, WORDS) &&
               (value->type == SSA_VOID || value->type == value->inputs[1]->type);
    default: break;
    }
    bool shifts = value->operation >= SSA_SHIFT_LEFT && value->operation <= SSA_SHIFT_RIGHT_UNSIGNED;
    if (count == 2 && !shifts && value->inputs[0]->type != value->inputs[1]->type) return false;
    return inputs_are_among(value, 0, operand_types(value->operation));
}

static bool needs_state(const SsaValue *value) {
    int operation = value->operation;
    return (operation >= SSA_CHECKED_ADD && operation <= SSA_CHECKED_PRODUCT) || operation == SSA_EXACT_INTEGER ||
           (operation >= SSA_GUARD && operation <= SSA_ALLOW_PREDICTION) || operation == SSA_EXIT;
}

static bool is_available(const SsaValue *value, const SsaBlock *block, const bool *is_defined) {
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
    if (!value->state && needs_state(value)) return "it has no exit";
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

bool zr_validate_graph(SsaGraph *graph, TextBuilder *log) {
    bool *is_defined = ARENA_ARRAY(graph->arena, bool, graph->value_count);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        FOR_EACH_VALUE(phi, &block->phis) is_defined[phi->id] = true;
        FOR_EACH_VALUE(value, &block->values) {
            if (!validate_value(value, is_defined, log)) return false;
            is_defined[value->id] = true;
        }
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
