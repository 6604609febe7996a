// Range analysis: removes the checks for overflow, negative zero and bounds that cannot fail.
//
// Each integer gets an interval, which guards and branches narrow for the blocks that they dominate. They also record
// that one value lies below another, which is what proves `i < length` where neither is constant.
//
// The analysis is optimistic: a loop's phi is first assumed to keep the values that it enters with. If a back edge
// brings others, that end of its interval is widened and the graph is walked again; a counter thus keeps the end that
// it starts from. Only the verdicts of a walk that disproved no assumption are acted on. The last walk that is allowed
// assumes nothing, so the analysis always ends.
#include "codegen/passes/interval.h"
#include "codegen/passes/passes.h"

enum { MOST_WALKS = 6, MOST_PROOF_STEPS = 24 };

// Holds in the blocks that `block` dominates.
typedef struct Bound {
    const struct Bound *older;
    const SsaBlock *block;
    Interval interval;
    const SsaValue *limit; // if not NULL, the value plus `gap` is at most this
    int64_t gap;
} Bound;

enum { FITS = 1, NEVER_NEGATIVE_ZERO = 2, OPERANDS_NON_NEGATIVE = 4, ALWAYS_TRUE = 8, ALWAYS_FALSE = 16 };

typedef struct {
    Interval interval; // where it is defined
    const Bound *bounds;
    uint8_t verdicts;
    bool was_reached; // a phi, by some edge
} Range;

typedef struct {
    SsaGraph *graph;
    Range *ranges; // by value id
    const SsaBlock *block;
    bool must_repeat;
    int proof_steps;
} Analysis;

static const Bound *bounds_of(Analysis *analysis, const SsaValue *value) {
    const Bound **newest = &analysis->ranges[value->id].bounds;
    while (*newest && !dominates((*newest)->block, analysis->block)) *newest = (*newest)->older;
    return *newest;
}

static Interval interval_of(Analysis *analysis, const SsaValue *value) {
    if (is_constant(value)) return (Interval){signed_bits(value), signed_bits(value)};
    if (!is_integer_type(value->type) || !value->block) return whole_interval(value->type);
    const Bound *bound = bounds_of(analysis, value);
    return bound ? bound->interval : analysis->ranges[value->id].interval;
}

// ---- Learning

static void add_bound(Analysis *analysis, const SsaValue *value, Interval interval, const SsaValue *limit, int gap) {
    if (!value->block) return;
    Bound *bound = ARENA_NEW(analysis->graph->arena, Bound);
    interval = interval_intersection(interval_of(analysis, value), interval);
    *bound = (Bound){bounds_of(analysis, value), analysis->block, interval, limit, gap};
    analysis->ranges[value->id].bounds = bound;
}

// Notes that `a + gap <= b`, where `gap` is 0 or 1.
static void learn_order(Analysis *analysis, const SsaValue *a, int gap, const SsaValue *b) {
    int64_t low = interval_of(analysis, a).low, high = interval_of(analysis, b).high;
    if (low == INT64_MAX || high == INT64_MIN) return;
    add_bound(analysis, a, (Interval){INT64_MIN, high - gap}, b->block ? b : NULL, gap);
    add_bound(analysis, b, (Interval){low + gap, INT64_MAX}, NULL, 0);
}

static void learn_unequal(Analysis *analysis, const SsaValue *value, int64_t constant) {
    Interval interval = interval_of(analysis, value);
    if (interval.low == interval.high) return;
    if (interval.low == constant) add_bound(analysis, value, (Interval){constant + 1, INT64_MAX}, NULL, 0);
    if (interval.high == constant) add_bound(analysis, value, (Interval){INT64_MIN, constant - 1}, NULL, 0);
}

static bool compares_integers(const SsaValue *condition) {
    return has_trait(condition, TRAIT_CONDITION) && condition->input_count == 2 &&
           is_integer_type(condition->inputs[0]->type);
}

static void learn(Analysis *analysis, const SsaValue *condition, bool holds) {
    if (!compares_integers(condition)) return;
    const SsaValue *a = condition->inputs[0], *b = condition->inputs[1];
    if (condition->operation == SSA_EQUAL) {
        if (holds)
            add_bound(analysis, a, interval_of(analysis, b), NULL, 0);
        else if (is_constant(b))
            learn_unequal(analysis, a, signed_bits(b));
        return;
    }
    const SsaValue *lesser = holds ? a : b, *greater = holds ? b : a;
    if (condition->operation == SSA_BELOW) {
        if (interval_of(analysis, greater).low < 0) return;
        add_bound(analysis, lesser, (Interval){0, INT64_MAX}, NULL, 0);
    }
    learn_order(analysis, lesser, holds, greater);
}

// ---- Proving

static bool adds_constant(const SsaValue *value) {
    return (value->operation == SSA_ADD || value->operation == SSA_CHECKED_ADD) && is_constant(value->inputs[1]);
}

// The first value of a phi that only counts down from it, or NULL.
static const SsaValue *start_of_countdown(const SsaValue *phi) {
    if (phi->operation != SSA_PHI || phi->input_count != 2 || !is_loop_header(phi->block)) return NULL;
    bool first_is_back = dominates(phi->block, phi->block->predecessors.items[0]);
    const SsaValue *step = phi->inputs[!first_is_back];
    bool counts_down = step->operation == SSA_CHECKED_ADD && adds_constant(step) && step->inputs[0] == phi &&
                       signed_bits(step->inputs[1]) < 0;
    return counts_down ? phi->inputs[first_is_back] : NULL;
}

// Tries to show that `a + gap <= b` for two I32, by replacing `a` with what is known to lie above it.
static bool search_order(Analysis *analysis, const SsaValue *a, int64_t gap, const SsaValue *b) {
    if (a == b) return gap <= 0;
    if (interval_of(analysis, a).high + gap <= interval_of(analysis, b).low) return true;
    if (!a->block || analysis->proof_steps-- <= 0) return false;
    for (const Bound *bound = bounds_of(analysis, a); bound && analysis->proof_steps-- > 0; bound = bound->older)
        if (bound->limit && search_order(analysis, bound->limit, gap - bound->gap, b)) return true;
    if (adds_constant(a) && (a->state || analysis->ranges[a->id].verdicts & FITS))
        return search_order(analysis, a->inputs[0], gap + signed_bits(a->inputs[1]), b);
    if (a->operation == SSA_REMAINDER && interval_of(analysis, a->inputs[1]).low >= 0)
        return search_order(analysis, a->inputs[1], gap - 1, b);
    const SsaValue *start = start_of_countdown(a);
    return start && search_order(analysis, start, gap, b);
}

static bool proves_order(Analysis *analysis, const SsaValue *a, int gap, const SsaValue *b) {
    analysis->proof_steps = MOST_PROOF_STEPS;
    if (a->type == SSA_I32) return search_order(analysis, a, gap, b);
    int64_t high = interval_of(analysis, a).high, low = interval_of(analysis, b).low;
    return gap ? high < low : high <= low;
}

static uint8_t judge_condition(Analysis *analysis, const SsaValue *condition) {
    if (!compares_integers(condition)) return 0;
    const SsaValue *a = condition->inputs[0], *b = condition->inputs[1];
    Interval x = interval_of(analysis, a), y = interval_of(analysis, b);
    if (condition->operation == SSA_EQUAL) return x.high < y.low || y.high < x.low ? ALWAYS_FALSE : 0;
    bool is_signed = condition->operation == SSA_LESS;
    if ((is_signed || x.low >= 0) && proves_order(analysis, a, 1, b)) return ALWAYS_TRUE;
    return (is_signed || y.low >= 0) && proves_order(analysis, b, 0, a) ? ALWAYS_FALSE : 0;
}

// ---- Walking

static void visit_value(Analysis *analysis, const SsaValue *value) {
    Range *range = &analysis->ranges[value->id];
    range->bounds = NULL;
    range->verdicts = 0;
    if (has_trait(value, TRAIT_TESTS)) {
        range->verdicts = judge_condition(analysis, value->inputs[0]);
        if (value->operation == SSA_GUARD) learn(analysis, value->inputs[0], !is_negated(value));
    }
    if (!is_integer_type(value->type)) return;
    if (value->operation == SSA_SELECT) {
        range->interval =
            interval_union(interval_of(analysis, value->inputs[1]), interval_of(analysis, value->inputs[2]));
        return;
    }
    Interval a = value->input_count > 0 ? interval_of(analysis, value->inputs[0]) : whole_interval(SSA_I64);
    Interval b = value->input_count > 1 ? interval_of(analysis, value->inputs[1]) : a;
    bool fits;
    range->interval = zr_result_interval(value, a, b, &fits);
    ASSERT(interval_within(range->interval, whole_interval(value->type)));
    if (fits) range->verdicts |= FITS;
    if (a.low >= 0 && b.low >= 0) range->verdicts |= OPERANDS_NON_NEGATIVE;
    if (!(interval_has(a, 0) && b.low < 0) && !(interval_has(b, 0) && a.low < 0))
        range->verdicts |= NEVER_NEGATIVE_ZERO;
}

static Interval widened(Interval assumed, Interval seen, int type) {
    if (seen.low < assumed.low) assumed.low = seen.low >= 0 ? 0 : seen.low == -1 ? -1 : whole_interval(type).low;
    if (seen.high > assumed.high) assumed.high = whole_interval(type).high;
    return assumed;
}

static void feed_phis(Analysis *analysis, const SsaBlock *from, const SsaBlock *to) {
    FOR_EACH_VALUE(phi, &to->phis) {
        if (!is_integer_type(phi->type)) continue;
        Range *range = &analysis->ranges[phi->id];
        Interval seen = interval_of(analysis, phi->inputs[from->edge_index]);
        if (from->tree_order < to->tree_order) {
            range->interval = range->was_reached ? interval_union(range->interval, seen) : seen;
            range->was_reached = true;
        } else if (!interval_within(seen, range->interval)) {
            range->interval = widened(range->interval, seen, phi->type);
            analysis->must_repeat = true;
        }
    }
}

static void visit_block(Analysis *analysis, const SsaBlock *block, bool assume_nothing) {
    analysis->block = block;
    FOR_EACH_VALUE(phi, &block->phis) {
        Range *range = &analysis->ranges[phi->id];
        range->bounds = NULL;
        if (assume_nothing || !range->was_reached) range->interval = whole_interval(phi->type);
    }
    bool holds;
    const SsaValue *condition = zr_entry_condition(block, &holds);
    if (condition) learn(analysis, condition, holds);
    FOR_EACH_VALUE(value, &block->values) visit_value(analysis, value);
    if (block->successors.count == 1) feed_phis(analysis, block, block->successors.items[0]);
}

static void drop_check(SsaValue *value, SsaOperation operation) {
    value->operation = (uint8_t)operation;
    value->state = NULL;
}

static void act_on(SsaGraph *graph, SsaValue *value, uint8_t verdicts) {
    if (verdicts & (ALWAYS_TRUE | ALWAYS_FALSE)) value->inputs[0] = ssa_i32(graph, (verdicts & ALWAYS_TRUE) != 0);
    if (verdicts & NEVER_NEGATIVE_ZERO && value->operation == SSA_CHECKED_PRODUCT)
        value->operation = SSA_CHECKED_MULTIPLY;
    if (verdicts & FITS) {
        value->flags |= FLAG_FITS;
        if (value->operation == SSA_CHECKED_ADD) drop_check(value, SSA_ADD);
        if (value->operation == SSA_CHECKED_SUBTRACT) drop_check(value, SSA_SUBTRACT);
        if (value->operation == SSA_CHECKED_MULTIPLY) drop_check(value, SSA_MULTIPLY);
    }
    if (!(verdicts & OPERANDS_NON_NEGATIVE)) return;
    if (value->operation == SSA_SIGN_EXTEND) value->operation = SSA_ZERO_EXTEND;
    if (value->operation == SSA_DIVIDE) value->operation = SSA_DIVIDE_UNSIGNED;
    if (value->operation == SSA_REMAINDER) value->operation = SSA_REMAINDER_UNSIGNED;
    if (value->operation == SSA_DIVIDE_UNSIGNED || value->operation == SSA_REMAINDER_UNSIGNED)
        value->flags |= SSA_NON_NEGATIVE;
}

void zr_analyse_ranges(SsaGraph *graph) {
    Analysis analysis = {.graph = graph, .ranges = ARENA_ARRAY(graph->arena, Range, graph->value_count)};
    int walk = 0;
    do {
        analysis.must_repeat = false;
        walk++;
        ASSERT(walk <= MOST_WALKS);
        for (uint32_t i = 0; i < graph->blocks.count; i++) visit_block(&analysis, graph->tree[i], walk == MOST_WALKS);
    } while (analysis.must_repeat);
    FOR_EACH_BLOCK(block, &graph->blocks)
        FOR_EACH_VALUE(value, &block->values) act_on(graph, value, analysis.ranges[value->id].verdicts);
}
