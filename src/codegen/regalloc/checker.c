#include "codegen/regalloc/checker.h"

#include "codegen/regalloc/allocator.h"

// What a location holds: a value, or the bits of a literal. Zeroed, it holds nothing.
typedef struct {
    const SsaValue *value;
    uint64_t bits;
    bool is_literal, is_root;
} Content;

typedef struct {
    const Plan *plan;
    Content *contents; // by the index of a location
    uint32_t count;
} Checker;

static Content content_for(const SsaValue *value) {
    return is_literal(value) ? (Content){.bits = value->bits, .is_literal = true} : (Content){.value = value};
}

static Content read_location(const Checker *checker, Location location) {
    if (location.index == IN_CONSTANT) return (Content){.bits = location.bits, .is_literal = true};
    return checker->contents[location.index];
}

static void copy(Checker *checker, Location to, Location from) {
    ASSERT(to.index != IN_CONSTANT && to.index != TARGET_CONTEXT);
    checker->contents[to.index] = read_location(checker, from);
}

static bool holds(const Checker *checker, Location location, const SsaValue *value) {
    Content found = read_location(checker, location), wanted = content_for(value);
    return found.value == wanted.value && found.is_literal == wanted.is_literal && found.bits == wanted.bits;
}

static bool is_at(const Checker *checker, const SsaValue *value, int reg) {
    return holds(checker, zr_locate(checker->plan, value, reg), value);
}

// ---- Steps

static void check_roots(Checker *checker, const PlanStep *step) {
    FOR_EACH(const PlacedValue, root, &step->roots) {
        ASSERT_SAYING(is_at(checker, root->value, root->reg), "a root is not where the stack map says");
        ASSERT_SAYING(root->reg == NO_REGISTER || !needs_roots_in_frame(step), "a root is left to the callee");
        Content *content = &checker->contents[zr_locate(checker->plan, root->value, root->reg).index];
        ASSERT_SAYING(!content->is_root, "a stack map names a word twice");
        content->is_root = true;
    }
    for (Content *content = checker->contents; content != checker->contents + checker->count; content++) {
        if (content->value && is_traced(content->value) && !content->is_root) *content = (Content){0};
        content->is_root = false;
    }
}

static void check_step(Checker *checker, const PlanStep *step) {
    const Plan *plan = checker->plan;
    FOR_EACH(const Move, move, &step->moves)
        copy(checker, zr_locate(plan, move->value, move->to), zr_locate(plan, move->value, move->from));
    FOR_EACH(const StepOperand, operand, &step->operands) {
        ASSERT(operand->reg != NO_REGISTER || !operand->needs_register);
        ASSERT_SAYING(is_at(checker, operand->value, operand->reg), "an operand is not where its step reads it");
    }
    if (is_safepoint(step->value)) check_roots(checker, step);
    const SsaState *state = step->value->state;
    for (uint32_t i = 0; state && i < state->count; i++)
        ASSERT_SAYING(is_at(checker, state->entries[i].value, step->state_registers[i]),
                      "a value of a state is not where its exit reads it");
    FOR_EACH_REGISTER(reg, step->clobbers) checker->contents[reg] = (Content){0};
    if (step->value->type != SSA_VOID) checker->contents[step->result] = content_for(step->value);
}

// ---- Edges

typedef void (*ClaimVisitor)(Checker *checker, Location location, const SsaValue *value);

static void assume_claim(Checker *checker, Location location, const SsaValue *value) {
    ASSERT_SAYING(!checker->contents[location.index].value, "two live values share a location");
    checker->contents[location.index] = content_for(value);
}

static void check_claim(Checker *checker, Location location, const SsaValue *value) {
    ASSERT_SAYING(holds(checker, location, value), "an edge does not deliver what its target expects");
}

// Visits the locations in which a block expects `value`, for which `source` stands on the way in.
static void visit_claims_on(Checker *checker, const SsaBlock *block, const SsaValue *value, const SsaValue *source,
                            ClaimVisitor visit) {
    const RegisterFile *entry = &plan_of(checker->plan, block)->at_entry;
    int reg = register_holding(entry, value);
    if (reg != NO_REGISTER) visit(checker, zr_locate(checker->plan, value, reg), source);
    if (!(entry->dirty & set_of(reg)) && !is_literal(value))
        visit(checker, zr_locate(checker->plan, value, NO_REGISTER), source);
}

// With `from`, each phi stands for its input from that block.
static void visit_claims(Checker *checker, const SsaBlock *block, const SsaBlock *from, ClaimVisitor visit) {
    FOR_EACH_VALUE(value, &plan_of(checker->plan, block)->live_in) visit_claims_on(checker, block, value, value, visit);
    FOR_EACH_VALUE(phi, &block->phis)
        visit_claims_on(checker, block, phi, from ? phi->inputs[from->edge_index] : phi, visit);
}

static void check_block(Checker *checker, const SsaBlock *block) {
    const BlockPlan *planned = plan_of(checker->plan, block);
    memset(checker->contents, 0, checker->count * sizeof(Content));
    checker->contents[TARGET_CONTEXT] = content_for(checker->plan->graph->context);
    visit_claims(checker, block, NULL, assume_claim);
    FOR_EACH(const PlanStep, step, &planned->steps) check_step(checker, step);
    FOR_EACH(const Transfer, transfer, &planned->transfers) copy(checker, transfer->to, transfer->from);
    FOR_EACH_BLOCK(successor, &block->successors) visit_claims(checker, successor, block, check_claim);
}

void zr_check_allocation(const Plan *plan) {
    if (!IS_CHECKED_BUILD) return; // which leaves none of this file in other builds
    uint32_t count = FIRST_SLOT + plan->slot_count;
    Checker checker = {plan, ARENA_ARRAY(plan->arena, Content, count), count};
    FOR_EACH_BLOCK(block, &plan->graph->blocks) check_block(&checker, block);
}
