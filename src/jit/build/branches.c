// Jumps, branches and the steps of `for … in`.
#include "jit/state/builder.h"

#include "vm/objects/range.h"
#include "vm/runtime/operators.h"

static void take_jump(Builder *b) {
    Instruction *jump = b->scope->instruction;
    const Block *target = b->scope->analysis->block_of[instruction_index(b->scope)]->target;
    if (jump->b) zr_poll_at(b, jump_target(jump), (uint32_t)jump->b);
    zr_go_to(b, target);
    b->scope->instruction = jump;
}

// What a turn of a loop needs once it is known that there is one.
typedef struct {
    Kind kind;
    SsaValue *collection, *cursor;
    Item element, next_cursor; // if they are known beforehand
} Turn;

static void start_turn(Builder *b, const Turn *turn) {
    const Instruction *instruction = b->scope->instruction;
    Item element = turn->element;
    if (turn->kind == KIND_ARRAY)
        element = typed(TYPE_ANY, load(b, SSA_BOXED, zr_array_element(b, turn->collection, turn->cursor)));
    if (turn->kind == KIND_STRING) element = typed(TYPE_CHARACTER, zr_string_byte(b, turn->collection, turn->cursor));
    *item_at(b, instruction_other(instruction) + (int32_t)sizeof(Value)) =
        turn->cursor ? typed(TYPE_INTEGER, binary(b, SSA_ADD, turn->cursor, i32(b, 1))) : turn->next_cursor;
    set_result(b, element);
}

static bool is_built(const Builder *b, const Instruction *instruction) {
    return instruction->seen || b->compiles_unseen;
}

// A side that has never run becomes a guard. The interpreter then runs the branch again, so that is only done
// if its test had no effect, not even on the fuel. Otherwise the side is built, and exits by itself.
static void build_branch(Builder *b, SsaValue *condition, bool is_repeatable, const Turn *turn) {
    const Instruction *branch = b->scope->instruction;
    uint64_t is_taken = 0;
    bool is_decided = zr_ssa_is_constant(condition, &is_taken);
    if (!is_decided && is_repeatable && is_built(b, jump_target(branch)) != is_built(b, branch + 1)) {
        is_decided = true;
        is_taken = is_built(b, jump_target(branch));
        zr_ssa_guard(b->graph, is_taken ? condition : unary(b, SSA_NOT, condition), zr_exit_before(b, EXIT_UNSEEN));
    }
    if (is_decided && !is_taken) return;
    SsaBlock *onward = NULL;
    State state = b->state;
    if (!is_decided) {
        SsaBlock *taken = zr_ssa_block(b->graph);
        onward = zr_ssa_block(b->graph);
        state = zr_copy_state(b, &b->state);
        // The code that follows is laid out first, unless the jump goes back round a loop.
        if (branch->b) zr_ssa_branch(b->graph, condition, taken, onward);
        if (!branch->b) zr_ssa_branch(b->graph, unary(b, SSA_NOT, condition), onward, taken);
        zr_ssa_enter(b->graph, taken);
    }
    if (turn) start_turn(b, turn);
    take_jump(b);
    b->state = state;
    zr_ssa_enter(b->graph, onward);
}

static SsaValue *truth_of(Builder *b, Item item) {
    if (may_guess(b)) return zr_to_boolean(b, item);
    Item falsity = zr_check_result(b, CALL_HELPER(b, zr_apply_unary, 0, i32(b, DO_NOT), zr_to_boxed(b, item)), false);
    return binary(b, SSA_EQUAL, falsity.value, boxed_constant(b, VALUE_FALSE));
}

// The interpreter may have widened the constant to a double.
static Item compared_item(Builder *b, const Instruction *branch) {
    if (!(instruction_form(branch) & FORM_CONSTANT_RIGHT)) return zr_read(b, instruction_other(branch));
    Value constant = instruction_constant(branch);
    return zr_constant_item(b, is_double(constant) ? number_value(as_double(constant)) : constant);
}

void zr_build_jump(Builder *b) {
    const Instruction *jump = b->scope->instruction;
    if (jump->operation == DO_JUMP) {
        take_jump(b);
        return;
    }
    Item left = zr_read(b, jump->a);
    uint32_t calls_before = b->charging_calls;
    SsaValue *condition;
    if (jump->operation == DO_BRANCH_TRUE) {
        condition = truth_of(b, left);
    } else {
        Item right = compared_item(b, jump);
        condition = zr_build_comparison(b, branch_comparison(jump->operation), left, right);
    }
    build_branch(b, instruction_form(jump) & FORM_NEGATED ? unary(b, SSA_NOT, condition) : condition,
                 b->charging_calls == calls_before, NULL);
}

static SsaValue *step_virtual_range(Builder *b, Turn *turn, const Virtual *range) {
    uint64_t step = 1;
    zr_ssa_is_constant(range->fields[2].value, &step);
    SsaValue *distance = zr_ssa_checked(b->graph, SSA_CHECKED_MULTIPLY, turn->cursor, range->fields[2].value, guess(b));
    turn->element =
        typed(TYPE_INTEGER, zr_ssa_checked(b->graph, SSA_CHECKED_ADD, range->fields[0].value, distance, guess(b)));
    // The cursor that follows the greatest would wrap round, and fail the check that it is not negative.
    return binary(b, (int32_t)step > 0 ? SSA_LESS : SSA_GREATER, turn->element.value, range->fields[1].value);
}

static SsaValue *step_range(Builder *b, Turn *turn) {
    SsaValue *count = load(b, SSA_I32, at(turn->collection, offsetof(Range, count), ALIAS_FIXED));
    SsaValue *first = load(b, SSA_I32, at(turn->collection, offsetof(Range, first), ALIAS_FIXED));
    SsaValue *stride = load(b, SSA_I32, at(turn->collection, offsetof(Range, stride), ALIAS_FIXED));
    guard(b, binary(b, SSA_GREATER_EQUAL, count, i32(b, 0)));
    turn->element = typed(TYPE_INTEGER, binary(b, SSA_ADD, first, binary(b, SSA_MULTIPLY, turn->cursor, stride)));
    return binary(b, SSA_LESS, turn->cursor, count);
}

static SsaValue *step_anything(Builder *b, Turn *turn) {
    int32_t state = instruction_other(b->scope->instruction);
    SsaValue *collection = zr_to_boxed(b, zr_read(b, state));
    SsaValue *cursor = zr_to_boxed(b, zr_read(b, state + (int32_t)sizeof(Value)));
    turn->element = zr_check_result(b, CALL_HELPER(b, zr_jit_next, ALL_ALIASES, collection, cursor), true);
    turn->next_cursor = typed(TYPE_ANY, load(b, SSA_BOXED, zr_scratch(b, 0)));
    return binary(b, SSA_NOT_EQUAL, turn->element.value, boxed_constant(b, VALUE_ABSENT));
}

Kind zr_expected_container(const Builder *b, Item item) {
    Kind kind = zr_known_kind(b, item);
    if (!may_guess(b)) return KIND_COUNT;
    if (item.type == TYPE_VIRTUAL) return kind;
    if (has_seen(b, SEEN_OTHER)) return kind == KIND_ARRAY ? kind : KIND_COUNT;
    kind = has_seen(b, SEEN_STRING) ? KIND_STRING : has_seen(b, SEEN_RANGE) ? KIND_RANGE : KIND_ARRAY;
    return may_be_kind(b, item, kind) ? kind : KIND_COUNT;
}

void zr_build_for_next(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item collection = zr_read(b, instruction_other(instruction));
    Turn turn = {.kind = zr_expected_container(b, collection)};
    if (turn.kind != KIND_ARRAY && turn.kind != KIND_RANGE && (turn.kind != KIND_STRING || blame(b))) {
        turn.kind = KIND_COUNT;
        build_branch(b, step_anything(b, &turn), false, &turn);
        return;
    }
    turn.cursor = zr_to_integer(b, zr_read(b, instruction_other(instruction) + (int32_t)sizeof(Value)));
    guard(b, binary(b, SSA_GREATER_EQUAL, turn.cursor, i32(b, 0)));
    SsaValue *has_next;
    if (turn.kind == KIND_RANGE && collection.type == TYPE_VIRTUAL) {
        has_next = step_virtual_range(b, &turn, virtual_of(b, collection));
    } else {
        turn.collection = zr_to_kind(b, collection, turn.kind);
        has_next = turn.kind == KIND_RANGE   ? step_range(b, &turn)
                   : turn.kind == KIND_ARRAY ? binary(b, SSA_LESS, turn.cursor, zr_array_count(b, turn.collection))
                                             : binary(b, SSA_LESS, turn.cursor, zr_ascii_size(b, turn.collection));
    }
    build_branch(b, has_next, true, &turn);
}
