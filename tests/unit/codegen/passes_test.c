// Shows on small graphs that each pass removes what it should, and leaves what it must.
#include "check.h"
#include "codegen/runtime/code.h"

#if HAS_CODEGEN
#include "workbench.h"

static int count_from_depth(int operation, uint32_t depth) {
    int count = 0;
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (block->loop->depth < depth) continue;
        FOR_EACH_VALUE(phi, &block->phis) count += phi->operation == operation;
        FOR_EACH_VALUE(value, &block->values) count += value->operation == operation;
    }
    return count;
}

static int left(int operation) { return count_from_depth(operation, 0); }
static int left_in_loops(int operation) { return count_from_depth(operation, 1); }

static SsaAccess field(SsaValue *object, int32_t offset) {
    return (SsaAccess){.base = object, .offset = offset, .alias = FIELDS};
}

static SsaValue *length_of(SsaValue *array) {
    return zr_ssa_load(graph, SSA_I32, (SsaAccess){.base = array, .alias = IMMUTABLE, .flags = SSA_NON_NEGATIVE});
}

static void do_nothing(void) {}
static void call_writing(AliasSet writes) {
    zr_ssa_call_c(graph, &(SsaCall){.function = do_nothing, .writes = writes}, NULL, 0);
}

static void test_folding(void) {
    start();
    SsaValue *x = parameter(0, SSA_I32), *real = unary(SSA_TO_F64, x);
    CHECK(binary(SSA_MULTIPLY, number(6), number(7)) == number(42));
    CHECK(binary(SSA_ADD, number(0), x) == x);
    CHECK(zr_ssa_unbox(graph, SSA_UNBOX_INTEGER, unary(SSA_BOX, x), exit_with(0)) == x);
    CHECK(unary(SSA_IS_DOUBLE, unary(SSA_BOX, x)) == number(0));
    CHECK(zr_ssa_exact_integer(graph, SSA_I32, unary(SSA_FLOOR, real), true, exit_with(0)) == x);
    CHECK(binary(SSA_ADD, real, zr_ssa_f64(graph, 0)) != real);
    CHECK(!zr_ssa_is_constant(binary(SSA_DIVIDE, number(1), number(0)), NULL));
    CHECK(!zr_ssa_is_constant(zr_ssa_checked(graph, SSA_CHECKED_PRODUCT, number(0), number(-1), exit_with(0)), NULL));
    CHECK(zr_ssa_predecessor_count(open_if(number(1))) == 0);
}

static void test_shifts_that_the_processor_does_anyway(void) {
    static const uint32_t words[] = {1, 2, 3, 4};
    start();
    SsaValue *index = parameter(0, SSA_I64), *bytes = binary(SSA_SHIFT_LEFT, index, number(2));
    SsaValue *word = zr_ssa_load(graph, SSA_I32, (SsaAccess){.base = ssa_pointer(graph, words), .index = bytes});
    finish(binary(SSA_SHIFT_LEFT, word, binary(SSA_AND, parameter(1, SSA_I32), number(31))));
    CHECK(left(SSA_SHIFT_LEFT) == 1 && left(SSA_AND) == 0 && run(2, 36) == 48);
}

static void test_numbering(void) {
    start();
    SsaValue *boxed = parameter(0, SSA_BOXED), *y = parameter(1, SSA_I32);
    SsaValue *x = zr_ssa_unbox(graph, SSA_UNBOX_INTEGER, boxed, exit_with(1));
    zr_ssa_guard(graph, unary(SSA_IS_NUMBER, boxed), exit_with(2));
    zr_ssa_guard(graph, binary(SSA_NOT_EQUAL, x, y), exit_with(3));
    SsaBlock *after = open_if(binary(SSA_EQUAL, y, zr_ssa_unbox(graph, SSA_UNBOX_INTEGER, boxed, exit_with(4))));
    zr_ssa_return(graph, number(0));
    continue_at(after);
    finish(binary(SSA_ADD, binary(SSA_MULTIPLY, x, y), binary(SSA_MULTIPLY, y, x)));
    CHECK(left(SSA_UNBOX_INTEGER) == 1 && left(SSA_GUARD) == 1 && left(SSA_BRANCH) == 0 && left(SSA_MULTIPLY) == 1);
    CHECK(run(BOXED_INTEGER | 3, 5) == 30 && run(BOXED_INTEGER | 5, 5) == EXITED + 3 && run(0, 0) == EXITED + 1);
}

static void store_beside(SsaValue *other) { zr_ssa_store(graph, field(other, 8), number(1)); }
static void store_over(SsaValue *other) { zr_ssa_store(graph, field(other, 0), number(1)); }
static void call_writing_elements(SsaValue *other) { (void)other, call_writing(ALIAS_BIT(ELEMENTS)); }
static void call_writing_all(SsaValue *other) { (void)other, call_writing(ALL_ALIASES); }

static void initialise(SsaValue *other) {
    zr_ssa_store(graph, (SsaAccess){.base = other, .alias = FIELDS, .flags = SSA_INITIALISING}, number(1));
}

// How many of two loads of one field are left when a loop that does something stands between them.
static int loads_around(void (*between)(SsaValue *other)) {
    start();
    SsaValue *object = parameter(0, SSA_REF), *before = zr_ssa_load(graph, SSA_I32, field(object, 0));
    CountedLoop loop = open_loop(number(0), SSA_LESS, before);
    between(parameter(1, SSA_REF));
    close_loop(loop, 1);
    finish(zr_ssa_load(graph, SSA_I32, field(object, 0)));
    return left(SSA_LOAD);
}

static void test_load_elimination(void) {
    CHECK(loads_around(store_beside) == 1);
    CHECK(loads_around(call_writing_elements) == 1);
    CHECK(loads_around(initialise) == 1);
    CHECK(loads_around(store_over) == 2);
    CHECK(loads_around(call_writing_all) == 2);

    start();
    SsaValue *array = parameter(0, SSA_REF), *length = length_of(array);
    call_writing(ALL_ALIASES);
    finish(binary(SSA_ADD, length, length_of(array)));
    CHECK(left(SSA_LOAD) == 1);
}

static void test_a_boxed_field_stays_in_a_register(void) {
    start();
    SsaAccess total = field(parameter(0, SSA_I64), 0);
    zr_ssa_store(graph, total, unary(SSA_BOX, number(0)));
    CountedLoop loop = open_loop(number(0), SSA_LESS, parameter(1, SSA_I32));
    SsaBlock *after = open_if(binary(SSA_AND, loop.counter, number(1)));
    SsaValue *old = zr_ssa_unbox(graph, SSA_UNBOX_INTEGER, zr_ssa_load(graph, SSA_BOXED, total), exit_with(0));
    zr_ssa_store(graph, total, unary(SSA_BOX, binary(SSA_ADD, old, loop.counter)));
    continue_at(after);
    close_loop(loop, 1);
    finish(number(0));
    uint64_t word = 0;
    CHECK(left(SSA_LOAD) == 0 && left(SSA_UNBOX_INTEGER) == 0);
    CHECK(run((uintptr_t)&word, 10) == 0 && word == (BOXED_INTEGER | 25));
}

// How many bounds checks of `array[i + shift]` are left in a loop up to `length + slack`, or down from there.
static int bounds_checks(int32_t slack, int32_t shift, bool counts_down) {
    start();
    SsaValue *length = length_of(parameter(0, SSA_REF));
    SsaValue *end = zr_ssa_checked(graph, SSA_CHECKED_ADD, length, number(slack), exit_with(0));
    CountedLoop loop = counts_down ? open_loop(end, SSA_GREATER_EQUAL, number(0)) : open_loop(number(0), SSA_LESS, end);
    SsaValue *index = zr_ssa_checked(graph, SSA_CHECKED_ADD, loop.counter, number(shift), exit_with(0));
    zr_ssa_guard(graph, binary(SSA_BELOW, index, length), exit_with(1));
    close_loop(loop, counts_down ? -1 : 1);
    finish(number(0));
    return left(SSA_GUARD);
}

static void test_ranges(void) {
    CHECK(bounds_checks(0, 0, false) == 0 && left(SSA_CHECKED_ADD) == 0);
    CHECK(bounds_checks(-1, 1, false) == 0);
    CHECK(bounds_checks(-1, 0, true) == 0 && left(SSA_CHECKED_ADD) == 0);
    CHECK(bounds_checks(0, 1, false) == 1);
    CHECK(bounds_checks(0, -1, false) == 1);
    CHECK(bounds_checks(1, 0, false) == 1);
    CHECK(bounds_checks(0, 0, true) == 1);

    start();
    SsaValue *byte = binary(SSA_AND, parameter(0, SSA_I32), number(255));
    SsaValue *small = zr_ssa_checked(graph, SSA_CHECKED_PRODUCT, byte, binary(SSA_OR, byte, number(1)), exit_with(0));
    finish(zr_ssa_checked(graph, SSA_CHECKED_PRODUCT, small, parameter(1, SSA_I32), exit_with(1)));
    CHECK(left(SSA_CHECKED_PRODUCT) == 1 && left(SSA_CHECKED_MULTIPLY) == 0);
    CHECK(run(2, 7) == 42 && run(0, (uint32_t)-7) == EXITED + 1 && run(255, 1 << 20) == EXITED + 1);
}

// Checks `counter + shift` against the first parameter, while the counter goes from 0 to the second.
static void build_walk(int32_t shift, bool may_predict) {
    start();
    SsaValue *length = parameter(0, SSA_I32);
    if (may_predict) zr_ssa_allow_prediction(graph, exit_with(1));
    CountedLoop loop = open_loop(number(0), SSA_LESS, parameter(1, SSA_I32));
    SsaValue *index = zr_ssa_checked(graph, SSA_CHECKED_ADD, loop.counter, number(shift), exit_with(2));
    zr_ssa_guard(graph, binary(SSA_BELOW, index, length), exit_with(3));
    close_loop(loop, 1);
    finish(loop.counter);
}

static void test_predicted_bounds(void) {
    build_walk(2, false);
    CHECK(left_in_loops(SSA_GUARD) == 1 && run(10, 8) == 8 && run(10, 9) == EXITED + 3);
    build_walk(2, true);
    CHECK(left_in_loops(SSA_GUARD) == 0 && left_in_loops(SSA_CHECKED_ADD) == 0);
    CHECK(run(10, 8) == 8 && run(10, 9) == EXITED + 1 && run(10, INT32_MAX) == EXITED + 1);
    build_walk(-1, true);
    CHECK(run(10, 5) == EXITED + 1);
}

static void test_hoisting(void) {
    start();
    SsaValue *object = parameter(0, SSA_REF), *n = parameter(1, SSA_I32);
    CountedLoop loop = open_loop(number(0), SSA_LESS, n);
    SsaValue *safe =
        zr_ssa_load(graph, SSA_I32, (SsaAccess){.base = object, .alias = ELEMENTS, .flags = SSA_ALWAYS_SAFE});
    SsaValue *quotient = binary(SSA_DIVIDE, binary(SSA_MULTIPLY, n, safe), n);
    zr_ssa_store(graph, field(object, 8), binary(SSA_XOR, quotient, zr_ssa_load(graph, SSA_I32, field(object, 16))));
    zr_ssa_store(graph, field(object, 24), unary(SSA_BITS, object));
    close_loop(loop, 1);
    finish(unary(SSA_BITS, object));
    CHECK(left(SSA_MULTIPLY) == 1 && left_in_loops(SSA_MULTIPLY) == 0 && left_in_loops(SSA_LOAD) == 1);
    CHECK(left_in_loops(SSA_DIVIDE) == 1 && left_in_loops(SSA_BITS) == 1 && left(SSA_BITS) == 2);
}

static void test_dead_values_and_states(void) {
    start();
    SsaValue *x = parameter(0, SSA_I32);
    SsaValue *values[] = {unary(SSA_BOX, x), zr_ssa_f64(graph, 0.5), unary(SSA_BOX, unary(SSA_TO_F64, x))};
    SsaExit exit = {.state = zr_ssa_state(graph, values, 3, NULL)};
    zr_ssa_checked(graph, SSA_CHECKED_ADD, x, parameter(1, SSA_I32), exit);
    exit.tag = 1;
    zr_ssa_guard(graph, x, exit);
    exit.removable = true;
    zr_ssa_checked(graph, SSA_CHECKED_MULTIPLY, x, x, exit);
    finish(number(0));
    CHECK(left(SSA_CHECKED_ADD) == 1 && left(SSA_CHECKED_MULTIPLY) == 0 && left(SSA_BOX) == 0);
    CHECK(run(0, 0) == EXITED + 1 && context.exit_values[0].bits == BOXED_INTEGER);
    CHECK(run(7, INT32_MAX) == EXITED);
    CHECK(context.exit_values[0].type == SSA_BOXED && context.exit_values[0].bits == (BOXED_INTEGER | 7));
    CHECK(context.exit_values[1].type == SSA_F64 && context.exit_values[1].bits == bits_of_double(0.5));
    CHECK(context.exit_values[2].type == SSA_BOXED && context.exit_values[2].bits == bits_of_double(7));
}

static void test_threading_and_sinking(void) {
    start();
    SsaValue *x = parameter(0, SSA_I32), *boxed = unary(SSA_BOX, x);
    SsaVariable both = zr_ssa_variable(graph, SSA_I32);
    SsaBlock *merge = open_if(x);
    zr_ssa_set(graph, both, binary(SSA_LESS, x, parameter(1, SSA_I32)));
    continue_at(merge);
    SsaBlock *otherwise = open_if(zr_ssa_get(graph, both));
    zr_ssa_return(graph, boxed);
    continue_at(otherwise);
    finish(number(0));
    CHECK(left(SSA_PHI) == 0 && boxed->block != graph->entry);
    CHECK(run(1, 2) == (BOXED_INTEGER | 1) && run(0, 2) == 0 && run(3, 2) == 0);
}

static uint64_t expected_division(SsaOperation operation, SsaType type, uint64_t x, uint64_t y) {
    int64_t a = type == SSA_I32 ? (int32_t)x : (int64_t)x, b = type == SSA_I32 ? (int32_t)y : (int64_t)y;
    if (operation == SSA_DIVIDE || operation == SSA_REMAINDER)
        return (uint64_t)(operation == SSA_DIVIDE ? a / b : a % b) & all_ones(type);
    return operation == SSA_DIVIDE_UNSIGNED ? x / y : x % y;
}

// The rounding error is greatest beside the multiples of the divisor that are furthest from zero.
static bool divides_exactly(SsaOperation operation, SsaType type, uint64_t divisor, uint64_t mask) {
    start();
    SsaValue *dividend = binary(SSA_AND, parameter(0, type), zr_ssa_constant(graph, type, mask));
    finish(binary(operation, dividend, zr_ssa_constant(graph, type, divisor)));
    uint64_t ones = all_ones(type), top = ones / 2, magnitude = divisor > top ? (0 - divisor) & ones : divisor;
    uint64_t points[] = {0, divisor, top, top - top % magnitude, ones - ones % divisor, 0 - (top - top % magnitude)};
    bool is_exact = magnitude > top || divisor > top || left(operation) == 0;
    for (size_t i = 0; i < COUNT_OF(points) * 3; i++) {
        uint64_t x = (points[i / 3] + i % 3 - 1) & mask;
        is_exact &= run(x, 0) == expected_division(operation, type, x, divisor);
    }
    zr_code_free(space, unit);
    return is_exact;
}

static void test_division_by_constants(void) {
    for (SsaType type = SSA_I32; type <= SSA_I64; type++) {
        uint64_t ones = all_ones(type), divisors[] = {3, 7, 10, 641, 1000000007, ones - 6, ones - 7, ones / 3};
        for (uint32_t i = 0; i < COUNT_OF(divisors) + 3 * (bit_width(type) - 1); i++) {
            uint32_t near = i - (uint32_t)COUNT_OF(divisors);
            uint64_t divisor = i < COUNT_OF(divisors) ? divisors[i] : (UINT64_C(2) << near / 3) + near % 3 - 1;
            for (SsaOperation operation = SSA_DIVIDE; operation <= SSA_REMAINDER_UNSIGNED; operation++)
                CHECK(divides_exactly(operation, type, divisor, ones) &&
                      divides_exactly(operation, type, divisor, ones / 2));
        }
    }
}

static bool is_refused_for(const char *words) {
    TextBuilder log = {.arena = &arena};
    CodeStatus status = zr_code_compile(space, graph, &(UnitOptions){.log = &log, .validate = true}, &unit);
    return status == CODE_INVALID && strstr(zr_built_text(&log).bytes, words);
}

static void test_validation_and_printing(void) {
    start();
    CHECK(is_refused_for("no terminator"));
    start();
    zr_ssa_return(graph, binary(SSA_ADD, parameter(0, SSA_I32), parameter(1, SSA_I64)));
    CHECK(is_refused_for("wrong types"));
    start();
    SsaBlock *after = open_if(parameter(0, SSA_I32));
    SsaValue *inner = length_of(parameter(1, SSA_REF));
    continue_at(after);
    zr_ssa_return(graph, inner);
    CHECK(is_refused_for("does not dominate"));
    start();
    zr_ssa_guard(graph, length_of(parameter(0, SSA_REF)), NO_EXIT);
    zr_ssa_return(graph, number(0));
    CHECK(is_refused_for("    v2: i32 = load [v1 + 0] alias 0\n    v5: i32 = equal v2, 0\n    guard not v5\n"));
}

static void test_the_table_of_operations(void) {
    for (int operation = 0; operation < SSA_OPERATION_COUNT; operation++) {
        const SsaOperationInfo *info = &zr_ssa_operations[operation];
        CHECK(info->name[0] != 0);
        if (operation < SSA_FIRST_INTERNAL_OPERATION) CHECK(info->arity > 0 && info->result != SSA_VOID);
        if (info->traits & TRAIT_MOVABLE) CHECK(!(info->traits & (TRAIT_EFFECT | TRAIT_NEEDS_EXIT)));
        if (info->traits & (TRAIT_CALLS | TRAIT_TERMINATOR)) CHECK(info->traits & TRAIT_EFFECT);
        if (info->traits & (TRAIT_COMMUTES | TRAIT_DIVIDES | TRAIT_SHIFTS)) CHECK(info->arity == 2);
        if (info->traits & TRAIT_CONDITION) CHECK(info->result == SSA_I32);
        CHECK((info->operand_types == TYPES_BOXED) == (info->accepted_kinds != 0));
    }
}

int main(void) {
    test_the_table_of_operations();
    test_folding();
    test_shifts_that_the_processor_does_anyway();
    test_numbering();
    test_load_elimination();
    test_a_boxed_field_stays_in_a_register();
    test_ranges();
    test_predicted_bounds();
    test_hoisting();
    test_dead_values_and_states();
    test_threading_and_sinking();
    test_division_by_constants();
    test_validation_and_printing();
    return clear_workbench();
}
#else
int main(void) { return skip_checks("there is no code generator in this build"); }
#endif
