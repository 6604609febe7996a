// Loop predication: checks bounds once before a counting loop, in place of in each iteration.
//
// If an induction variable only rises, and each iteration tests it against an invariant end and then uses it as an
// index, then all those indexes are within bounds when the first and the last are. The loop might have been left before
// it got to the last, so this is a speculation, and is only made where the client has called zr_ssa_allow_prediction.
#include "codegen/passes/passes.h"

enum { DEEPEST_SUM = 3 };

typedef struct {
    SsaGraph *graph;
    const SsaLoop *loop;
    SsaExit exit;
    const SsaBlock *body;  // in all that it dominates, first <= counter < end
    const SsaBlock *latch; // the source of the back edge
    SsaValue *counter, *first, *end;
} Predication;

static bool is_invariant(const Predication *predication, const SsaValue *value) {
    return !value->block || !loop_contains(predication->loop, value->block);
}

// Of a sum that cannot wrap and has one invariant term, the other term; else NULL.
static SsaValue *varying_term(const Predication *predication, const SsaValue *sum) {
    bool is_exact = sum->operation == SSA_CHECKED_ADD || (sum->operation == SSA_ADD && sum->flags & FLAG_FITS);
    if (!is_exact || is_invariant(predication, sum->inputs[0]) == is_invariant(predication, sum->inputs[1]))
        return NULL;
    return sum->inputs[is_invariant(predication, sum->inputs[0])];
}

static SsaValue *invariant_term(const Predication *predication, const SsaValue *sum) {
    return sum->inputs[!is_invariant(predication, sum->inputs[0])];
}

// Whether `value` is `base` plus terms that are invariant.
static bool follows(const Predication *predication, const SsaValue *value, const SsaValue *base) {
    for (int depth = 0; value && value != base && depth < DEEPEST_SUM; depth++)
        value = varying_term(predication, value);
    return value == base;
}

static SsaValue *add(const Predication *predication, SsaValue *left, SsaValue *right) {
    return zr_ssa_checked(predication->graph, SSA_CHECKED_ADD, left, right, predication->exit);
}

// Computes before the loop what a value that follows `base` is when that is `at`.
static SsaValue *value_at(const Predication *predication, const SsaValue *value, const SsaValue *base, SsaValue *at) {
    if (value == base) return at;
    SsaValue *rest = value_at(predication, varying_term(predication, value), base, at);
    return add(predication, rest, invariant_term(predication, value));
}

static void require_order(const Predication *predication, SsaValue *lesser, SsaValue *greater) {
    SsaGraph *graph = predication->graph;
    zr_ssa_guard(graph, zr_ssa_binary(graph, SSA_LESS_EQUAL, lesser, greater), predication->exit);
}

static void drop_overflow_check(const Predication *predication, SsaValue *sum) {
    if (!dominates(predication->body, sum->block)) return;
    sum->operation = SSA_ADD;
    sum->flags = FLAG_FITS;
    sum->state = NULL;
}

static bool can_be_predicated(const Predication *predication, const SsaValue *value) {
    if (value->operation != SSA_GUARD || is_negated(value)) return false;
    const SsaValue *check = value->inputs[0];
    return check->operation == SSA_BELOW && is_invariant(predication, check->inputs[1]) &&
           follows(predication, check->inputs[0], predication->counter);
}

// The checks that every complete iteration makes after the test of the counter.
static ValueVector find_checks(const Predication *predication) {
    ValueVector checks = {0};
    for (const SsaBlock *block = predication->latch; dominates(predication->body, block); block = block->dominator) {
        spend_effort(predication->graph, block->values.count);
        FOR_EACH_VALUE(value, &block->values)
            if (can_be_predicated(predication, value)) PUSH(predication->graph->arena, &checks, value);
    }
    return checks;
}

static void move_check(const Predication *predication, SsaValue *guard) {
    SsaGraph *graph = predication->graph;
    SsaValue *index = guard->inputs[0]->inputs[0], *length = guard->inputs[0]->inputs[1];
    require_order(predication, ssa_i32(graph, 0),
                  value_at(predication, index, predication->counter, predication->first));
    require_order(predication, value_at(predication, index, predication->counter, predication->end), length);
    for (; index != predication->counter; index = varying_term(predication, index))
        drop_overflow_check(predication, index);
    guard->inputs[0] = ssa_i32(graph, true);
}

// The phi of the header that the counter follows, if each iteration adds the same to it; else NULL.
static SsaValue *find_induction_variable(const Predication *predication) {
    FOR_EACH_VALUE(phi, &predication->loop->header->phis) {
        const SsaValue *step = phi->inputs[predication->latch->edge_index];
        if (!follows(predication, predication->counter, phi) || varying_term(predication, step) != phi) continue;
        const SsaValue *stride = invariant_term(predication, step);
        return is_constant(stride) && signed_bits(stride) < 0 ? NULL : phi;
    }
    return NULL;
}

// Tries the test that leads into `body` as that of the counter.
static bool predicate_from(Predication *predication, const SsaBlock *body) {
    bool is_strict;
    const SsaValue *test = zr_entry_condition(body, &is_strict);
    if (!test || test->operation != SSA_LESS || test->inputs[0]->type != SSA_I32) return false;
    SsaGraph *graph = predication->graph;
    SsaValue *limit = test->inputs[is_strict];
    predication->counter = test->inputs[!is_strict];
    predication->body = body;
    SsaValue *phi = is_invariant(predication, limit) ? find_induction_variable(predication) : NULL;
    ValueVector checks = phi ? find_checks(predication) : (ValueVector){0};
    if (checks.count == 0) return false;

    SsaValue *step = phi->inputs[predication->latch->edge_index], *stride = invariant_term(predication, step);
    predication->first = value_at(predication, predication->counter, phi, phi->inputs[!predication->latch->edge_index]);
    predication->end = is_strict ? limit : add(predication, limit, ssa_i32(graph, 1));
    require_order(predication, ssa_i32(graph, 0), stride);
    FOR_EACH_VALUE(guard, &checks) move_check(predication, guard);
    if (predication->counter == phi && step->state) {
        add(predication, predication->end, stride);
        drop_overflow_check(predication, step);
    }
    return true;
}

// `preheader` is current, and has lost its jump to the header for the time being.
static void predicate_loop(SsaGraph *graph, const SsaBlock *preheader, SsaExit exit) {
    const SsaBlock *header = preheader->successors.items[0];
    if (!is_loop_header(header) || header->predecessors.count != 2 || header->dominator != preheader) return;
    Predication predication = {graph, header->loop, exit, .latch = header->predecessors.items[!preheader->edge_index]};
    const SsaBlock *block = predication.latch;
    while (block != header && !predicate_from(&predication, block)) block = block->dominator;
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

void zr_predicate_loops(SsaGraph *graph) {
    FOR_EACH_BLOCK(block, &graph->blocks) {
        SsaExit exit = take_permission(block);
        if (!exit.state) continue;
        SsaValue *jump = POP(&block->values);
        ASSERT(jump->operation == SSA_JUMP);
        zr_ssa_enter(graph, block);
        predicate_loop(graph, block, exit);
        zr_place_value(graph, block, jump);
    }
}
