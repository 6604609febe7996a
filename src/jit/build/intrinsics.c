#include "jit/build/intrinsics.h"

#include "jit/build/arithmetic.h"
#include "jit/build/generic.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/flow/exceptions.h"
#include "jit/heap/arrays.h"
#include "jit/heap/escape_analysis.h"
#include "jit/heap/strings.h"
#include "jit/runtime/helpers.h"
#include "jit/state/choice.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/runtime/operators.h"

enum { MOST_INTRINSIC_ARGUMENTS = 3 };

// What the builder of an intrinsic gives if the call is not of its usual case.
#define NOT_BUILT ((Item){.type = TYPE_DEAD})

// The library gives an integer wherever it can, and what uses the result has come to expect that.
static Item integer_if_usual(Builder *b, Item number) {
    return has_seen(b, SEEN_OVERFLOW) || guard_failures(b) ? number : typed(TYPE_INTEGER, zr_to_integer(b, number));
}

// Halves go away from zero. Adding just under a half does that, and does not carry up what lies just below a half.
static SsaValue *nudged_outward(const Builder *b, SsaValue *number) {
    SsaValue *sign = binary(b, SSA_AND, unary(b, SSA_BITS, number), i64(b, INT64_MIN));
    SsaValue *nudge = binary(b, SSA_OR, sign, i64(b, (int64_t)double_value(0x1.fffffffffffffp-2)));
    return binary(b, SSA_ADD, number, unary(b, SSA_F64_FROM_BITS, nudge));
}

static Item rounded(Builder *b, Intrinsic intrinsic, Item number) {
    if (zr_expects_integer(b, number)) return typed(TYPE_INTEGER, zr_to_integer(b, number));
    if (number.whole) return integer_if_usual(b, number);
    SsaOperation operation = intrinsic == INTRINSIC_FLOOR  ? SSA_FLOOR
                             : intrinsic == INTRINSIC_CEIL ? SSA_CEILING
                                                           : SSA_TRUNCATE;
    SsaValue *real = zr_to_double(b, number);
    if (intrinsic == INTRINSIC_ROUND) real = nudged_outward(b, real);
    return integer_if_usual(b, typed(TYPE_DOUBLE, unary(b, operation, real)));
}

static Item absolute(Builder *b, Item number) {
    if (!zr_expects_integer(b, number) || guard_failures(b))
        return typed(TYPE_DOUBLE, unary(b, SSA_ABSOLUTE, zr_to_double(b, number)));
    SsaValue *integer = zr_to_integer(b, number);
    SsaValue *negated = zr_ssa_checked(b->graph, SSA_CHECKED_SUBTRACT, i32(b, 0), integer, guard_exit(b));
    return typed(TYPE_INTEGER, zr_ssa_select(b->graph, binary(b, SSA_LESS, integer, i32(b, 0)), negated, integer));
}

// Of two equal doubles, joining the bits orders the zeros: -0 has the sign bit. With a NaN, the sum is one.
static Item extreme(Builder *b, SsaOperation order, Item left, Item right) {
    bool are_integers = zr_expects_integer(b, left) && zr_expects_integer(b, right);
    SsaValue *one = are_integers ? zr_to_integer(b, left) : zr_to_double(b, left);
    SsaValue *other = are_integers ? zr_to_integer(b, right) : zr_to_double(b, right);
    if (are_integers) return typed(TYPE_INTEGER, zr_ssa_select(b->graph, binary(b, order, one, other), one, other));
    Choice choice = zr_choice(b, SSA_F64);
    zr_choose_unless(b, &choice, unary(b, SSA_NOT, binary(b, order, one, other)), one);
    zr_choose_unless(b, &choice, unary(b, SSA_NOT, binary(b, order, other, one)), other);
    zr_ssa_mark_cold(zr_ssa_current(b->graph));
    zr_choose_unless(b, &choice, binary(b, SSA_EQUAL, one, other), binary(b, SSA_ADD, one, other));
    SsaValue *bits =
        binary(b, order == SSA_LESS ? SSA_OR : SSA_AND, unary(b, SSA_BITS, one), unary(b, SSA_BITS, other));
    zr_choose(b, &choice, unary(b, SSA_F64_FROM_BITS, bits));
    return typed(TYPE_DOUBLE, zr_chosen(b, &choice));
}

static Item extreme_of_all(Builder *b, SsaOperation order, const Item *arguments, uint32_t count) {
    if (count == 1) return NOT_BUILT;
    Item result = arguments[0];
    for (uint32_t i = 1; i < count; i++) result = extreme(b, order, result, arguments[i]);
    return result;
}

// A C library may give a NaN of any bits, which must not be boxed as it is.
static Item real_function(Builder *b, CFunction function, const Item *arguments, uint32_t count) {
    SsaCall call = {.function = function, .result = SSA_F64, .is_pure = true};
    SsaValue *reals[2];
    for (uint32_t i = 0; i < count; i++) reals[i] = zr_to_double(b, arguments[i]);
    b->calls_c = true;
    SsaValue *result = zr_ssa_call_c(b->graph, &call, reals, count);
    return typed(TYPE_DOUBLE,
                 zr_ssa_select(b->graph, binary(b, SSA_EQUAL, result, result), result, zr_ssa_f64(b->graph, NAN)));
}

static Item power(Builder *b, const Item *arguments) {
    Value exponent;
    if (!zr_item_is_constant(b, arguments[1], &exponent) || as_number(exponent) != 2)
        return integer_if_usual(b, real_function(b, (CFunction)zr_power, arguments, 2));
    SsaValue *base = zr_to_double(b, arguments[0]);
    Item square = typed(TYPE_DOUBLE, binary(b, SSA_MULTIPLY, base, base));
    return zr_expects_integer(b, arguments[0]) ? integer_if_usual(b, square) : square;
}

static Item new_range(Builder *b, const Item *arguments, uint32_t count) {
    Item step = count == 3 ? arguments[2] : typed(TYPE_INTEGER, i32(b, 1));
    uint64_t stride;
    if (step.type != TYPE_INTEGER || !zr_ssa_is_constant(step.value, &stride) || !stride || guard_failures(b))
        return NOT_BUILT;
    Virtual *range = zr_draft_virtual(b, VIRTUAL_RANGE, NULL, 3);
    range->fields[0] = typed(TYPE_INTEGER, count == 1 ? i32(b, 0) : zr_to_integer(b, arguments[0]));
    range->fields[1] = typed(TYPE_INTEGER, zr_to_integer(b, arguments[count > 1]));
    range->fields[2] = step;
    return zr_new_virtual(b, range);
}

static Item character(Builder *b, Item code) {
    if (guard_failures(b) || !zr_expects_integer(b, code)) return NOT_BUILT;
    SsaValue *byte = zr_to_integer(b, code);
    guard(b, binary(b, SSA_BELOW, byte, i32(b, 0x80)));
    return typed(TYPE_CHARACTER, byte);
}

static Item test_for_nan(Builder *b, Item number) {
    SsaValue *real = zr_to_double(b, number);
    return typed(TYPE_BOOLEAN, binary(b, SSA_NOT_EQUAL, real, real));
}

static Item wrapping_product(Builder *b, Item left, Item right) {
    SsaValue *factor = zr_to_int32(b, left);
    return typed(TYPE_INTEGER, binary(b, SSA_MULTIPLY, factor, zr_to_int32(b, right)));
}

static Item assertion(Builder *b, Item condition) {
    if (guard_failures(b)) return NOT_BUILT;
    guard(b, zr_to_boolean(b, condition));
    return zr_constant_item(b, VALUE_NIL);
}

static Item push(Builder *b, Item receiver, Item element) {
    SsaValue *array = zr_to_kind(b, receiver, KIND_ARRAY), *count = zr_build_array_make_room(b, array);
    zr_build_array_push(b, array, count, escaped(b, element));
    return zr_constant_item(b, VALUE_NIL);
}

static Item code_at(Builder *b, Item string, Item index) {
    if (guard_failures(b) || !may_be_number(index)) return NOT_BUILT;
    SsaValue *at_index = zr_to_integer(b, index);
    SsaValue *text = string.type == TYPE_CHARACTER ? NULL : zr_to_kind(b, string, KIND_STRING);
    guard(b, binary(b, SSA_BELOW, at_index, text ? zr_build_ascii_size(b, text) : i32(b, 1)));
    return typed(TYPE_INTEGER, text ? zr_build_string_byte(b, text, at_index) : string.value);
}

static Item resume(Builder *b, Item fiber, Item value) {
    SsaValue *boxed_fiber = unary(b, SSA_BOX, zr_to_kind(b, fiber, KIND_FIBER)), *boxed_value = zr_to_boxed(b, value);
    return zr_check_result(b, CALL_HELPER(b, zr_jit_resume, ALL_ALIASES, boxed_fiber, boxed_value), true);
}

static bool expects_all_numbers(const Builder *b, const Item *arguments, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (!zr_expects_numbers(b, arguments[i], arguments[i])) return false;
    }
    return true;
}

// The receiver of a method is its first argument.
static Item build(Builder *b, const NativeDefinition *definition, const Item *arguments, uint32_t count) {
    Item first = arguments[0];
    bool on_numbers = expects_all_numbers(b, arguments, count);
    switch (definition->intrinsic) {
    case INTRINSIC_FLOOR:
    case INTRINSIC_CEIL:
    case INTRINSIC_TRUNC:
    case INTRINSIC_ROUND: return on_numbers ? rounded(b, definition->intrinsic, first) : NOT_BUILT;
    case INTRINSIC_ABS: return on_numbers ? absolute(b, first) : NOT_BUILT;
    case INTRINSIC_MIN: return on_numbers ? extreme_of_all(b, SSA_LESS, arguments, count) : NOT_BUILT;
    case INTRINSIC_MAX: return on_numbers ? extreme_of_all(b, SSA_GREATER, arguments, count) : NOT_BUILT;
    case INTRINSIC_SQRT:
        return on_numbers ? typed(TYPE_DOUBLE, unary(b, SSA_SQUARE_ROOT, zr_to_double(b, first))) : NOT_BUILT;
    case INTRINSIC_REAL: return on_numbers ? real_function(b, (CFunction)definition->real, arguments, 1) : NOT_BUILT;
    case INTRINSIC_ATAN2: return on_numbers ? real_function(b, (CFunction)atan2, arguments, 2) : NOT_BUILT;
    case INTRINSIC_POW: return on_numbers ? power(b, arguments) : NOT_BUILT;
    case INTRINSIC_IS_NAN: return on_numbers ? test_for_nan(b, first) : NOT_BUILT;
    case INTRINSIC_IMUL: return on_numbers ? wrapping_product(b, first, arguments[1]) : NOT_BUILT;
    case INTRINSIC_RANGE: return on_numbers ? new_range(b, arguments, count) : NOT_BUILT;
    case INTRINSIC_CHR: return on_numbers ? character(b, first) : NOT_BUILT;
    case INTRINSIC_ASSERT: return assertion(b, first);
    case INTRINSIC_PUSH: return count == 2 ? push(b, first, arguments[1]) : NOT_BUILT;
    case INTRINSIC_POP: return zr_build_array_pop(b, zr_to_kind(b, first, KIND_ARRAY));
    case INTRINSIC_CODE_AT: return code_at(b, first, count == 2 ? arguments[1] : typed(TYPE_INTEGER, i32(b, 0)));
    case INTRINSIC_RESUME: return resume(b, first, count == 2 ? arguments[1] : zr_constant_item(b, VALUE_NIL));
    case INTRINSIC_LEN:   // the translator makes DO_LENGTH of a direct call
    case INTRINSIC_YIELD: // its signal deoptimises
    case INTRINSIC_NONE: break;
    }
    return NOT_BUILT;
}

bool zr_build_intrinsic(Builder *b, const Native *native, int32_t first, uint32_t count) {
    ASSERT(may_speculate(b) && native_accepts(native, count));
    Item arguments[MOST_INTRINSIC_ARGUMENTS];
    if (!native->definition.intrinsic || count == 0 || count > COUNT_OF(arguments)) return false;
    for (uint32_t i = 0; i < count; i++) arguments[i] = zr_read_register(b, register_after(first, i));
    Item result = build(b, &native->definition, arguments, count);
    if (result.type != TYPE_DEAD) set_result(b, result);
    return result.type != TYPE_DEAD;
}
