// Checks bounds once before a counting loop, in place of at each turn.
//
// If a counter only rises, and each turn tests it against a fixed end and then uses it as an index, then all those
// indexes are within bounds when the first and the last are. The loop might have been left before it got to the last,
// so this is a guess, and is only made where the client has allowed it by zr_ssa_allow_prediction.
#include "codegen/passes/passes.h"

enum { DEEPEST_SUM = 3 };

typedef struct {
    SsaGraph *graph;
    const SsaLoop *loop;
    SsaExit exit;
    const SsaBlock *body;  // in all that it dominates, first <= counter < end
    const SsaBlock *latch; // where a turn ends
    SsaValue *counter, *first, *end;
} Prediction;

static bool is_fixed(const Prediction *prediction, const SsaValue *value) {
    return !value->block || !loop_contains(prediction->loop, value->block);
}

// Of a sum that cannot wrap and has one fixed term, the other term; else NULL.
static SsaValue *varying_term(const Prediction *prediction, const SsaValue *sum) {
    bool is_exact = sum->operation == SSA_CHECKED_ADD || (sum->operation == SSA_ADD && sum->flags & FLAG_FITS);
    if (!is_exact || is_fixed(prediction, sum->inputs[0]) == is_fixed(prediction, sum->inputs[1])) return NULL;
    return sum->inputs[is_fixed(prediction, sum->inputs[0])];
}

static SsaValue *fixed_term(const Prediction *prediction, const SsaValue *sum) {
    return sum->inputs[!is_fixed(prediction, sum->inputs[0])];
}

// Whether `value` is `base` plus terms that are fixed.
static bool follows(const Prediction *prediction, const SsaValue *value, const SsaValue *base) {
    for (int depth = 0; value && value != base && depth < DEEPEST_SUM; depth++) value = varying_term(prediction, value);
    return value == base;
}

static SsaValue *add(const Prediction *prediction, SsaValue *left, SsaValue *right) {
    return zr_ssa_checked(prediction->graph, SSA_CHECKED_ADD, left, right, prediction->exit);
}

// Computes before the loop what a value that follows `base` is when that is `at`.
static SsaValue *value_at(const Prediction *prediction, const SsaValue *value, const SsaValue *base, SsaValue *at) {
    if (value == base) return at;
    SsaValue *rest = value_at(prediction, varying_term(prediction, value), base, at);
    return add(prediction, rest, fixed_term(prediction, value));
}

static void require_order(const Prediction *prediction, SsaValue *lesser, SsaValue *greater) {
    SsaGraph *graph = prediction->graph;
    zr_ssa_guard(graph, zr_ssa_binary(graph, SSA_LESS_EQUAL, lesser, greater), prediction->exit);
}

static void drop_overflow_check(const Prediction *prediction, SsaValue *sum) {
    if (!dominates(prediction->body, sum->block)) return;
    sum->operation = SSA_ADD;
    sum->flags = FLAG_FITS;
    sum->state = NULL;
}

static bool is_predictable(const Prediction *prediction, const SsaValue *value) {
    if (value->operation != SSA_GUARD || is_negated(value)) return false;
    const SsaValue *check = value->inputs[0];
    return check->operation == SSA_BELOW && is_fixed(prediction, check->inputs[1]) &&
           follows(prediction, check->inputs[0], prediction->counter);
}

// The checks that every whole turn makes after the test of the counter.
static ValueVector find_checks(const Prediction *prediction) {
    ValueVector checks = {0};
    for (const SsaBlock *block = prediction->latch; dominates(prediction->body, block); block = block->dominator) {
        spend_effort(prediction->graph, block->values.count);
        FOR_EACH_VALUE(value, &block->values)
            if (is_predictable(prediction, value)) PUSH(prediction->graph->arena, &checks, value);
    }
    return checks;
}

static void move_check(const Prediction *prediction, SsaValue *guard) {
    SsaGraph *graph = prediction->graph;
    SsaValue *index = guard->inputs[0]->inputs[0], *length = guard->inputs[0]->inputs[1];
    require_order(prediction, ssa_i32(graph, 0), value_at(prediction, index, prediction->counter, prediction->first));
    require_order(prediction, value_at(prediction, index, prediction->counter, prediction->end), length);
    for (; index != prediction->counter; index = varying_term(prediction, index))
        drop_overflow_check(prediction, index);
    guard->inputs[0] = ssa_i32(graph, true);
}

// The phi of the header that the counter follows, if each turn adds the same to it; else NULL.
static SsaValue *find_stepped_phi(const Prediction *prediction) {
    FOR_EACH_VALUE(phi, &prediction->loop->header->phis) {
        const SsaValue *step = phi->inputs[prediction->latch->edge_index];
        if (!follows(prediction, prediction->counter, phi) || varying_term(prediction, step) != phi) continue;
        const SsaValue *stride = fixed_term(prediction, step);
        return is_constant(stride) && signed_bits(stride) < 0 ? NULL : phi;
    }
    return NULL;
}

// Tries the test that leads into `body` as that of the counter.
static bool predict_from(Prediction *prediction, const SsaBlock *body) {
    bool is_strict;
    const SsaValue *test = zr_entry_condition(body, &is_strict);
    if (!test || test->operation != SSA_LESS || test->inputs[0]->type != SSA_I32) return false;
    SsaGraph *graph = prediction->graph;
    SsaValue *limit = test->inputs[is_strict];
    prediction->counter = test->inputs[!is_strict];
    prediction->body = body;
    SsaValue *phi = is_fixed(prediction, limit) ? find_stepped_phi(prediction) : NULL;
    ValueVector checks = phi ? find_checks(prediction) : (ValueVector){0};
    if (checks.count == 0) return false;

    SsaValue *step = phi->inputs[prediction->latch->edge_index], *stride = fixed_term(prediction, step);
    prediction->first = value_at(prediction, prediction->counter, phi, phi->inputs[!prediction->latch->edge_index]);
    prediction->end = is_strict ? limit : add(prediction, limit, ssa_i32(graph, 1));
    require_order(prediction, ssa_i32(graph, 0), stride);
    FOR_EACH_VALUE(guard, &checks) move_check(prediction, guard);
    if (prediction->counter == phi && step->state) {
        add(prediction, prediction->end, stride);
        drop_overflow_check(prediction, step);
    }
    return true;
}

// `before` is current, and has lost its jump to the header for the time being.
static void predict_loop(SsaGraph *graph, const SsaBlock *before, SsaExit exit) {
    const SsaBlock *header = before->successors.items[0];
    if (!is_loop_header(header) || header->predecessors.count != 2 || header->dominator != before) return;
    Prediction prediction = {graph, header->loop, exit, .latch = header->predecessors.items[!before->edge_index]};
    const SsaBlock *block = prediction.latch;
    while (block != header && !predict_from(&prediction, block)) block = block->dominator;
}

// Takes the permission out of a block. It only holds if nothing with an effect has come to lie after it.
static SsaExit take_permission(SsaBlock *block) {
    SsaExit exit = NO_EXIT;
    uint32_t kept = 0;
    FOR_EACH_VALUE(value, &block->values) {
        if (value->operation == SSA_ALLOW_PREDICTION) {
            exit = (SsaExit){.state = value->state, .tag = value->tag};
            continue;
        }
        if (has_effect(value) && value->operation != SSA_JUMP) exit = NO_EXIT;
        block->values.items[kept++] = value;
    }
    block->values.count = kept;
    return exit;
}

void zr_predict_bounds(SsaGraph *graph) {
    FOR_EACH_BLOCK(block, &graph->blocks) {
        SsaExit exit = take_permission(block);
        if (!exit.state) continue;
        SsaValue *jump = POP(&block->values);
        zr_ssa_enter(graph, block);
        predict_loop(graph, block, exit);
        zr_place_value(graph, block, jump);
    }
}
