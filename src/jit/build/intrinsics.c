// Library functions whose usual case is a few instructions.
#include "jit/state/builder.h"

#include "vm/objects/array.h"
#include "vm/runtime/operators.h"

// The library gives an integer wherever it can, and what uses the result has come to expect that.
static Item integer_if_usual(Builder *b, Item number) {
    return has_seen(b, SEEN_OVERFLOW) || blame(b) ? number : typed(TYPE_INTEGER, zr_to_integer(b, number));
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
    if (!zr_expects_integer(b, number) || blame(b))
        return typed(TYPE_DOUBLE, unary(b, SSA_ABSOLUTE, zr_to_double(b, number)));
    SsaValue *integer = zr_to_integer(b, number);
    SsaValue *negated = zr_ssa_checked(b->graph, SSA_CHECKED_SUBTRACT, i32(b, 0), integer, guess(b));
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

// TYPE_DEAD if it is not the usual case.
static Item new_range(Builder *b, const Item *arguments, uint32_t count) {
    Item step = count == 3 ? arguments[2] : typed(TYPE_INTEGER, i32(b, 1));
    uint64_t stride;
    if (step.type != TYPE_INTEGER || !zr_ssa_is_constant(step.value, &stride) || !stride || blame(b)) return (Item){0};
    Virtual *range = zr_draft_virtual(b, KIND_RANGE, NULL, 3);
    range->fields[0] = typed(TYPE_INTEGER, count == 1 ? i32(b, 0) : zr_to_integer(b, arguments[0]));
    range->fields[1] = typed(TYPE_INTEGER, zr_to_integer(b, arguments[count > 1]));
    range->fields[2] = step;
    return zr_new_virtual(b, range);
}

static Item character(Builder *b, Item code) {
    if (blame(b) || !zr_expects_integer(b, code)) return (Item){0};
    SsaValue *byte = zr_to_integer(b, code);
    guard(b, binary(b, SSA_BELOW, byte, i32(b, 0x80)));
    return typed(TYPE_CHARACTER, byte);
}

static Item call_on_numbers(Builder *b, const NativeDefinition *definition, const Item *arguments, uint32_t count) {
    Item first = arguments[0];
    switch (definition->intrinsic) {
    case INTRINSIC_FLOOR:
    case INTRINSIC_CEIL:
    case INTRINSIC_TRUNC:
    case INTRINSIC_ROUND: return rounded(b, definition->intrinsic, first);
    case INTRINSIC_POW: return power(b, arguments);
    case INTRINSIC_ATAN2: return real_function(b, (CFunction)atan2, arguments, 2);
    case INTRINSIC_ABS: return absolute(b, first);
    case INTRINSIC_SQRT: return typed(TYPE_DOUBLE, unary(b, SSA_SQUARE_ROOT, zr_to_double(b, first)));
    case INTRINSIC_REAL: return real_function(b, (CFunction)definition->real, arguments, 1);
    case INTRINSIC_RANGE: return new_range(b, arguments, count);
    case INTRINSIC_CHR: return character(b, first);
    case INTRINSIC_IS_NAN: {
        SsaValue *number = zr_to_double(b, first);
        return typed(TYPE_BOOLEAN, binary(b, SSA_NOT_EQUAL, number, number));
    }
    case INTRINSIC_IMUL: {
        SsaValue *factor = zr_to_int32(b, first);
        return typed(TYPE_INTEGER, binary(b, SSA_MULTIPLY, factor, zr_to_int32(b, arguments[1])));
    }
    case INTRINSIC_MIN:
    case INTRINSIC_MAX:
        if (count == 1) return (Item){0};
        for (uint32_t i = 1; i < count; i++)
            first = extreme(b, definition->intrinsic == INTRINSIC_MIN ? SSA_LESS : SSA_GREATER, first, arguments[i]);
        return first;
    default: return (Item){0};
    }
}

static SsaAccess count_of(SsaValue *array) { return at(array, offsetof(Array, count), ALIAS_COUNT); }

// Growing stops the run if it fails: no array gets to its greatest size in native code, for the guess before it.
static Item push(Builder *b, SsaValue *array, int32_t element) {
    SsaValue *count = zr_array_count(b, array);
    guard(b, binary(b, SSA_LESS, count, i32(b, MOST_ELEMENTS)));
    SsaValue *is_full = binary(b, SSA_EQUAL, count, load_size(b, at(array, offsetof(Array, capacity), ALIAS_SLOTS)));
    SsaCall grow = {.function = (CFunction)zr_jit_grow_array,
                    .writes = MACHINE_ALIASES | ALIAS_BIT(ALIAS_SLOTS),
                    .is_safepoint = true,
                    .data = (void *)zr_place(b)};
    zr_ssa_call_if(b->graph, is_full, NULL, &grow, &array, 1, zr_exit_for_good(b));
    Item item = zr_read(b, element);
    if (item.type == TYPE_VIRTUAL) item = typed(TYPE_REFERENCE, zr_materialise(b, item.virtual));
    zr_store_item(b, zr_array_element(b, array, count), item);
    zr_ssa_store(b->graph, count_of(array), binary(b, SSA_ADD, count, i32(b, 1)));
    return zr_constant_item(b, VALUE_NIL);
}

static Item pop(Builder *b, SsaValue *array) {
    SsaValue *count = zr_array_count(b, array);
    guard(b, binary(b, SSA_GREATER, count, i32(b, 0)));
    SsaValue *last = binary(b, SSA_SUBTRACT, count, i32(b, 1));
    SsaAccess slot = zr_array_element(b, array, last);
    SsaValue *element = load(b, SSA_BOXED, slot);
    zr_ssa_store(b->graph, slot, boxed_constant(b, 0));
    zr_ssa_store(b->graph, count_of(array), last);
    return typed(TYPE_ANY, element);
}

static Item code_at(Builder *b, Item string, Item index) {
    if (blame(b) || !may_be_number(index)) return (Item){0};
    SsaValue *at_index = zr_to_integer(b, index);
    SsaValue *text = string.type == TYPE_CHARACTER ? NULL : zr_to_kind(b, string, KIND_STRING);
    guard(b, binary(b, SSA_BELOW, at_index, text ? zr_ascii_size(b, text) : i32(b, 1)));
    return typed(TYPE_INTEGER, text ? zr_string_byte(b, text, at_index) : string.value);
}

static Item resume(Builder *b, Item fiber, Item value) {
    SsaValue *boxed_fiber = unary(b, SSA_BOX, zr_to_kind(b, fiber, KIND_FIBER)), *boxed_value = zr_to_boxed(b, value);
    return zr_check_result(b, CALL_HELPER(b, zr_jit_resume, ALL_ALIASES, boxed_fiber, boxed_value), true);
}

static Item call_method(Builder *b, Intrinsic intrinsic, int32_t first, uint32_t count) {
    Item receiver = zr_read(b, first);
    int32_t second = first + (int32_t)sizeof(Value);
    if (intrinsic == INTRINSIC_PUSH && count == 2) return push(b, zr_to_kind(b, receiver, KIND_ARRAY), second);
    if (intrinsic == INTRINSIC_POP) return pop(b, zr_to_kind(b, receiver, KIND_ARRAY));
    if (intrinsic == INTRINSIC_RESUME)
        return resume(b, receiver, count == 2 ? zr_read(b, second) : zr_constant_item(b, VALUE_NIL));
    if (intrinsic != INTRINSIC_CODE_AT) return (Item){0};
    return code_at(b, receiver, count == 2 ? zr_read(b, second) : typed(TYPE_INTEGER, i32(b, 0)));
}

bool zr_build_intrinsic(Builder *b, const Native *native, int32_t first, uint32_t count) {
    Item arguments[3], result = {0};
    if (!native->definition.intrinsic || count == 0 || count > COUNT_OF(arguments)) return false;
    bool are_numbers = true;
    for (uint32_t i = 0; i < count; i++) {
        arguments[i] = zr_read(b, first + (int32_t)(i * sizeof(Value)));
        are_numbers &= zr_expects_numbers(b, arguments[i], arguments[i]);
    }
    if (native->is_method) {
        result = call_method(b, native->definition.intrinsic, first, count);
    } else if (native->definition.intrinsic == INTRINSIC_ASSERT && !blame(b)) {
        guard(b, zr_to_boolean(b, arguments[0]));
        result = zr_constant_item(b, VALUE_NIL);
    } else if (are_numbers) {
        result = call_on_numbers(b, &native->definition, arguments, count);
    }
    if (result.type != TYPE_DEAD) set_result(b, result);
    return result.type != TYPE_DEAD;
}
