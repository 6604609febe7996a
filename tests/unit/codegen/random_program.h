// Random programs for a typed register machine that has an instruction for everything the SSA builder offers.
#ifndef TESTS_CODEGEN_RANDOM_PROGRAM_H
#define TESTS_CODEGEN_RANDOM_PROGRAM_H

#include "base/core/boxing.h"
#include "codegen/ssa/graph.h"

#include <math.h>

// Unlike the code under test, these programs pick operations by their place in the enum.
_Static_assert(SSA_DIVIDE + 3 == SSA_REMAINDER_UNSIGNED && SSA_SHIFT_RIGHT_UNSIGNED < SSA_EQUAL, "arithmetic");
_Static_assert(SSA_EQUAL + 10 == SSA_NOT && SSA_IS_INTEGER + 3 == SSA_IS_REFERENCE, "conditions");
_Static_assert(SSA_UNBOX_INTEGER + 4 == SSA_CHECKED_ADD && SSA_CHECKED_ADD + 3 == SSA_CHECKED_PRODUCT, "exits");

enum { TYPE_COUNT = SSA_BOXED + 1, MOST_VARIABLES = 24, MOST_LIST = 40, MOST_INSTRUCTIONS = 400, CELL_COUNT = 8 };

typedef struct {
    SsaType type;
    int variable; // or -1 for a constant
    uint64_t bits;
} Term;

typedef enum {
    DO_NOTHING,
    DO_COPY,
    DO_OPERATION, // of a and b
    DO_SELECT,    // list[0] or list[1], by the test
    DO_GUARD,
    DO_LOAD,  // from a, at the index b
    DO_STORE, // list[0]
    DO_CALL_C,
    DO_CALL_PURE,
    DO_CALL_NATIVE,
    DO_CALL_IF,
    DO_COUNTDOWN,
    DO_JUMP,
    DO_BRANCH, // to target if the test holds
    DO_SWITCH, // on a, to the targets that the list gives as constants
    DO_RETURN,
    DO_EXIT,
} Action;

typedef struct {
    Action action;
    int operation; // also the comparison of a and b, where there is a test
    bool negated, flag;
    int variant, target;
    Term result, a, b;
    int count, state_count;
    Term list[MOST_NATIVE_ARGUMENTS], state[MOST_LIST];
} Order;

typedef struct Program {
    uint64_t seed;
    int variable_counts[TYPE_COUNT];
    int count, call_weight;
    bool has_gotos;
    const struct Program *callee;
    const void *entry;
    Order orders[MOST_INSTRUCTIONS];
} Program;

static const SsaType parameter_types[MOST_NATIVE_ARGUMENTS] = {SSA_I32, SSA_REF,   SSA_I64, SSA_BOXED, SSA_I32,
                                                               SSA_REF, SSA_BOXED, SSA_I64, SSA_I32,   SSA_I32};

static uint64_t next_random(uint64_t *seed) {
    uint64_t bits = *seed += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 31) * UINT64_C(0xD6E8FEB86659FD93);
    bits = (bits ^ bits >> 29) * UINT64_C(0xD6E8FEB86659FD93);
    return bits ^ bits >> 32;
}

static int below(uint64_t *seed, int limit) { return (int)(next_random(seed) % (uint64_t)limit); }

static uint64_t random_integer(uint64_t *seed) {
    uint64_t small = (uint64_t)below(seed, 3) - 1;
    switch (below(seed, 10)) {
    case 0: return next_random(seed);
    case 1: return (UINT64_C(1) << below(seed, 64)) + small;
    case 2: return (UINT64_C(1) << (below(seed, 2) ? 31 : 63)) + small;
    case 3: return next_random(seed) >> below(seed, 64);
    case 4: return 0 - (uint64_t)below(seed, 20);
    case 5: return small;
    default: return (uint64_t)below(seed, 12);
    }
}

// Of any type but REF.
static uint64_t random_bits(uint64_t *seed, SsaType type) {
    static const double specials[] = {0.0,       -0.0,   0.5,     -1.5,   NAN,     INFINITY,
                                      -INFINITY, 0x1p31, -0x1p31, 0x1p63, -0x1p63, 0.1};
    if (type == SSA_BOXED && below(seed, 8) == 0) return BOXED_MARKER | (uint64_t)below(seed, 3);
    if (type == SSA_BOXED && below(seed, 2)) return BOXED_INTEGER | (uint32_t)random_integer(seed);
    if (is_integer_type(type)) return random_integer(seed) & all_ones(type);
    return bits_of_double(below(seed, 3) ? (double)(int64_t)random_integer(seed)
                                         : specials[below(seed, COUNT_OF(specials))]);
}

// ---- Terms

static int roll(Program *program, int limit) { return below(&program->seed, limit); }
static Term constant_term(SsaType type, uint64_t bits) { return (Term){type, -1, bits & all_ones(type)}; }
static Term any_variable(Program *program, SsaType type) {
    return (Term){type, roll(program, program->variable_counts[type]), 0};
}

// One more variable of each type is in no state, so that its values can have a single use and be absorbed.
static Term temporary(const Program *program, SsaType type) { return (Term){type, program->variable_counts[type], 0}; }

static Term any_result(Program *program, SsaType type) {
    return roll(program, 5) < 2 ? temporary(program, type) : any_variable(program, type);
}

// The result of the last order but `skipped`. Chains of operations are what gets folded.
static Term recent_result(const Program *program, int skipped) {
    return program->count > skipped ? program->orders[program->count - 1 - skipped].result : (Term){0};
}

static Term any_term(Program *program, SsaType type, int constant_percent) {
    if (type == SSA_REF || roll(program, 100) >= constant_percent) return any_variable(program, type);
    return constant_term(type, random_bits(&program->seed, type));
}

static SsaType any_type(Program *program) { return (SsaType)(SSA_I32 + roll(program, SSA_BOXED)); }
static SsaType any_integer_type(Program *program) { return roll(program, 3) ? SSA_I32 : SSA_I64; }

// ---- Orders

static Order *add_order(Program *program, Action action) {
    Order *order = &program->orders[program->count++];
    *order =
        (Order){.action = action, .negated = roll(program, 2), .flag = roll(program, 2), .variant = roll(program, 60)};
    order->state_count = roll(program, roll(program, 6) ? 6 : MOST_LIST);
    for (int i = 0; i < order->state_count; i++) order->state[i] = any_term(program, any_type(program), 10);
    return order;
}

static Order *add_operation(Program *program, int operation, Term result, Term a, Term b) {
    Order *order = add_order(program, DO_OPERATION);
    order->operation = operation;
    order->result = result;
    order->a = a;
    order->b = b;
    if (order->state_count && roll(program, 2)) order->state[0] = a;
    return order;
}

static void choose_test(Program *program, Order *order) {
    Term recent = recent_result(program, 1);
    bool is_chained = recent.type && roll(program, 2);
    SsaType type = is_chained ? recent.type : roll(program, 2) ? SSA_I32 : any_type(program);
    int choices = type == SSA_F64 ? 6 : is_integer_type(type) ? 11 : 2;
    order->operation = SSA_EQUAL + roll(program, choices);
    order->a = is_chained ? recent : any_term(program, type, 5);
    order->b = is_integer_type(type) && roll(program, 6) == 0 ? constant_term(type, 0) : any_term(program, type, 50);
    if (type == SSA_BOXED && roll(program, 4)) order->operation = SSA_IS_INTEGER + roll(program, 4);
    // Testing the same again is what gives the passes something to prove.
    const Order *earlier = &program->orders[roll(program, program->count)];
    if (earlier->action == DO_GUARD || earlier->action == DO_BRANCH) {
        if (earlier == order || !earlier->a.type || roll(program, 4) == 0) return;
        order->operation = earlier->operation;
        order->a = earlier->a;
        order->b = earlier->b;
        if (is_integer_type(order->a.type)) order->operation = SSA_EQUAL + roll(program, 10);
    }
}

typedef struct {
    int first, last;
    SsaType operand, result;
} Family;

static void add_any_operation(Program *program) {
    static const Family families[] = {
        {SSA_ADD, SSA_SHIFT_RIGHT_UNSIGNED, SSA_I32, SSA_I32},
        {SSA_ADD, SSA_SHIFT_RIGHT_UNSIGNED, SSA_I64, SSA_I64},
        {SSA_CHECKED_ADD, SSA_CHECKED_PRODUCT, SSA_I32, SSA_I32},
        {SSA_ADD, SSA_DIVIDE, SSA_F64, SSA_F64},
        {SSA_NEGATE, SSA_SIGN_EXTEND_16, SSA_I32, SSA_I32},
        {SSA_NEGATE, SSA_SIGN_EXTEND_16, SSA_I64, SSA_I64},
        {SSA_NEGATE, SSA_NEGATE, SSA_F64, SSA_F64},
        {SSA_ABSOLUTE, SSA_ROUND_TO_F32, SSA_F64, SSA_F64},
        {SSA_SIGN_EXTEND, SSA_ZERO_EXTEND, SSA_I32, SSA_I64},
        {SSA_LOW_HALF, SSA_LOW_HALF, SSA_I64, SSA_I32},
        {SSA_TO_F64, SSA_TO_F64, SSA_I32, SSA_F64},
        {SSA_TO_F64, SSA_TO_F64, SSA_I64, SSA_F64},
        {SSA_TRUNCATE_TO_I64, SSA_TRUNCATE_TO_I64, SSA_F64, SSA_I64},
        {SSA_F64_FROM_BITS, SSA_F64_FROM_BITS, SSA_I64, SSA_F64},
        {SSA_F64_FROM_F32_BITS, SSA_F64_FROM_F32_BITS, SSA_I32, SSA_F64},
        {SSA_F32_BITS, SSA_F32_BITS, SSA_F64, SSA_I32},
        {SSA_BITS, SSA_BITS, SSA_F64, SSA_I64},
        {SSA_REF_FROM_BITS, SSA_REF_FROM_BITS, SSA_REF, SSA_REF},
        {SSA_BOX, SSA_BOX, SSA_I32, SSA_BOXED},
        {SSA_BOX, SSA_BOX, SSA_F64, SSA_BOXED},
        {SSA_BOX, SSA_BOX, SSA_REF, SSA_BOXED},
        {SSA_UNBOX_INTEGER, SSA_UNBOX_INTEGER, SSA_BOXED, SSA_I32},
        {SSA_UNBOX_DOUBLE, SSA_UNBOX_NUMBER, SSA_BOXED, SSA_F64},
        {SSA_UNBOX_REFERENCE, SSA_UNBOX_REFERENCE, SSA_BOXED, SSA_REF},
        {SSA_EXACT_INTEGER, SSA_EXACT_INTEGER, SSA_F64, SSA_I32},
        {SSA_EXACT_INTEGER, SSA_EXACT_INTEGER, SSA_F64, SSA_I64},
    };
    Term recent = recent_result(program, 0);
    const Family *family;
    int tries = roll(program, 8);
    do family = &families[roll(program, roll(program, 2) ? 4 : (int)COUNT_OF(families))];
    while (family->operand != recent.type && tries--);
    Term a = any_term(program, family->operand, 5), b = any_term(program, family->operand, 45);
    Term result = any_result(program, family->result);
    if (recent.type == family->operand && roll(program, 4)) *(roll(program, 3) ? &a : &b) = recent;
    if (a.type == result.type && a.variable >= 0 && roll(program, 4) == 0) result = a;
    add_operation(program, family->first + roll(program, family->last - family->first + 1), result, a, b);
}

static void add_access(Program *program, Action action) {
    Term recent = recent_result(program, 0);
    bool is_chained = recent.type && roll(program, 2);
    Order *order = add_order(program, action);
    SsaType type = is_chained && action == DO_STORE ? recent.type : any_type(program);
    order->a = any_variable(program, SSA_REF);
    order->b =
        roll(program, 2) ? any_variable(program, any_integer_type(program)) : constant_term(SSA_I32, roll(program, 2));
    order->operation = is_integer_type(type) && roll(program, 3) == 0 ? SSA_U8 + roll(program, 4) : SSA_WHOLE;
    if (action == DO_LOAD) order->result = any_result(program, type);
    if (is_chained && is_integer_type(recent.type)) order->b = recent;
    order->list[0] = is_chained && action == DO_STORE ? recent : any_term(program, type, 20);
}

static void add_call(Program *program) {
    static const SsaType c_types[] = {SSA_I32, SSA_F64, SSA_REF, SSA_I64, SSA_F64, SSA_BOXED};
    static const Action actions[] = {DO_CALL_C, DO_CALL_IF, DO_CALL_PURE, DO_COUNTDOWN, DO_CALL_NATIVE};
    Order *order = add_order(program, actions[roll(program, program->callee ? 5 : 4)]);
    bool is_native = order->action == DO_CALL_NATIVE;
    order->count = is_native ? MOST_NATIVE_ARGUMENTS : (int)COUNT_OF(c_types);
    for (int i = 0; i < order->count; i++)
        order->list[i] = any_term(program, is_native ? parameter_types[i] : c_types[i], 15);
    if (order->action == DO_CALL_IF) choose_test(program, order);
    if (order->action != DO_COUNTDOWN)
        order->result = any_variable(program, order->action == DO_CALL_PURE ? SSA_F64 : is_native ? SSA_I64 : SSA_REF);
}

static void add_scaled_sum(Program *program) {
    SsaType type = any_integer_type(program);
    Term scaled = temporary(program, type), other = any_term(program, type, 10);
    add_operation(program, SSA_MULTIPLY, scaled, any_variable(program, type),
                  constant_term(type, (uint64_t)roll(program, 10)));
    bool is_first = roll(program, 2);
    add_operation(program, SSA_ADD, any_result(program, type), is_first ? scaled : other, is_first ? other : scaled);
}

static void add_simple(Program *program) {
    int choice = roll(program, 30 + program->call_weight);
    if (choice == 0)
        add_scaled_sum(program);
    else if (choice < 16)
        add_any_operation(program);
    else if (choice < 23)
        add_access(program, choice < 20 ? DO_LOAD : DO_STORE);
    else if (choice >= 30)
        add_call(program);
    else {
        Order *order = add_order(program, choice < 25 ? DO_COPY : choice < 27 ? DO_GUARD : DO_SELECT);
        choose_test(program, order);
        if (order->action == DO_GUARD) return;
        order->result = any_result(program, any_type(program));
        for (int i = 0; i < 2; i++)
            order->list[i] = any_term(program, order->result.type, order->variant % 2 ? 20 : 90);
        if (order->a.type == order->result.type && roll(program, 2)) {
            order->list[order->flag] = order->a;
            order->list[!order->flag] = order->b;
        }
    }
}

// ---- Control flow

static void add_statements(Program *program, int depth);

// `a && b`, whose value the next order can test.
static void add_conjunction(Program *program) {
    Order *first = add_order(program, DO_COPY), *branch = add_order(program, DO_BRANCH);
    choose_test(program, branch);
    Order *second = add_order(program, DO_COPY);
    choose_test(program, second);
    first->result = second->result = temporary(program, roll(program, 2) ? SSA_I32 : SSA_BOXED);
    first->list[0] = any_term(program, first->result.type, 100);
    second->list[0] = any_term(program, first->result.type, 50);
    branch->target = program->count;
}

static void add_conditional(Program *program, int depth) {
    if (roll(program, 3) == 0) add_conjunction(program);
    Order *branch = add_order(program, DO_BRANCH);
    choose_test(program, branch);
    add_statements(program, depth + 1);
    Order *jump = roll(program, 2) ? add_order(program, DO_JUMP) : NULL;
    branch->target = program->count;
    if (!jump) return;
    add_statements(program, depth + 1);
    jump->target = program->count;
}

static void add_loop(Program *program, int depth) {
    bool counts_down = roll(program, 3) == 0;
    Term counter = any_variable(program, any_integer_type(program)), limit = any_term(program, counter.type, 30);
    Order *start = add_order(program, DO_COPY);
    start->result = counter;
    start->list[0] = counts_down ? limit : constant_term(counter.type, (uint64_t)roll(program, 3) - 1);
    int top = program->count;
    Order *test = add_order(program, DO_BRANCH);
    test->operation = counts_down ? SSA_LESS : SSA_GREATER + roll(program, 2);
    test->negated = false;
    test->a = counter;
    test->b = counts_down ? constant_term(counter.type, 0) : limit;
    if (roll(program, 2)) {
        Order *check = add_order(program, DO_GUARD);
        *check = (Order){.action = DO_GUARD, .operation = SSA_BELOW, .a = counter, .b = limit};
    }
    add_statements(program, depth + 1);
    Term step = constant_term(counter.type, counts_down ? UINT64_MAX : (uint64_t)roll(program, 2) + 1);
    add_operation(program, counter.type == SSA_I32 && roll(program, 3) ? SSA_CHECKED_ADD : SSA_ADD, counter, counter,
                  step);
    // A second way out keeps most loops short.
    Order *back = add_order(program, roll(program, 3) ? DO_BRANCH : DO_JUMP);
    *back = (Order){.action = back->action,
                    .operation = SSA_BELOW,
                    .a = counter,
                    .b = constant_term(counter.type, 9),
                    .target = top};
    test->target = program->count;
}

static void add_statements(Program *program, int depth) {
    for (int left = roll(program, depth ? 8 : 40); left > 0 && program->count < MOST_INSTRUCTIONS - 60; left--) {
        int choice = depth < 5 ? roll(program, 12 + 4 * depth) : 100;
        if (choice < 2)
            add_conditional(program, depth);
        else if (choice == 2)
            add_loop(program, depth);
        else if (choice == 3 && program->has_gotos)
            add_order(program, roll(program, 2) ? DO_SWITCH : DO_BRANCH)->target = -1;
        else
            add_simple(program);
    }
}

// Jumps to anywhere, which make the graph irreducible as often as not.
static void aim_goto(Program *program, Order *order) {
    order->target = roll(program, program->count);
    if (order->action == DO_BRANCH) {
        choose_test(program, order);
        return;
    }
    order->a = any_variable(program, SSA_I32);
    order->count = roll(program, MOST_NATIVE_ARGUMENTS);
    for (int i = 0; i < order->count; i++)
        order->list[i] = constant_term(SSA_I32, (uint64_t)roll(program, program->count));
    order->target = (int)(order - program->orders) + 1;
}

static void generate_program(Program *program, uint64_t seed, const Program *callee) {
    program->seed = seed;
    program->count = 0;
    program->callee = callee;
    program->call_weight = roll(program, 3) * roll(program, 4);
    program->has_gotos = roll(program, 3) == 0;
    int most = roll(program, 2) ? MOST_VARIABLES - 1 : 4;
    for (int type = SSA_I32; type < TYPE_COUNT; type++) program->variable_counts[type] = 1 + roll(program, most);
    add_statements(program, 0);
    Order *last = add_order(program, roll(program, 4) ? DO_EXIT : DO_RETURN);
    last->a = any_variable(program, any_integer_type(program));
    for (last->state_count = 0; last->state_count < MOST_LIST; last->state_count++)
        last->state[last->state_count] = any_variable(program, any_type(program));
    for (int i = 0; i < program->count; i++)
        if (program->orders[i].target < 0) aim_goto(program, &program->orders[i]);
}

#endif
