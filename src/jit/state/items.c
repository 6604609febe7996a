#include "jit/state/items.h"

#include "jit/state/shorthand.h"

#include <float.h>

Item zr_constant_item(const Builder *b, Value value) {
    ASSERT(!is_young(b->vm, value));
    if (is_integer(value)) return typed(TYPE_INTEGER, i32(b, as_integer(value)));
    if (is_boolean(value)) return typed(TYPE_BOOLEAN, i32(b, value == VALUE_TRUE));
    if (is_string(value) && as_string(value)->size == 1)
        return typed(TYPE_CHARACTER, i32(b, as_string(value)->bytes[0]));
    if (is_reference(value)) return typed(TYPE_REFERENCE, reference(b, as_reference(value)));
    if (!is_double(value)) return typed(TYPE_ANY, boxed_constant(b, value));
    double number = as_double(value);
    Item item = typed(TYPE_DOUBLE, zr_ssa_f64(b->graph, number));
    if (fabs(number) < 0x1p53 && number == trunc(number) && (number != 0 || !signbit(number))) {
        int exponent;
        frexp(number, &exponent);
        item.whole = i64(b, (int64_t)number);
        item.whole_bits = (uint8_t)exponent;
    }
    return item;
}

Item zr_whole_item(const Builder *b, SsaValue *whole, uint32_t bits) {
    ASSERT(zr_ssa_type(whole) == SSA_I64 && bits <= DBL_MANT_DIG);
    return (Item){
        .type = TYPE_DOUBLE, .value = unary(b, SSA_TO_F64, whole), .whole = whole, .whole_bits = (uint8_t)bits};
}

// Only bytecode that leaves values lying about can read a register that no path has written.
Item zr_read_register(const Builder *b, int32_t offset) {
    Item item = *item_at(b, offset);
    return item.type == TYPE_DEAD ? zr_constant_item(b, VALUE_NIL) : item;
}

bool zr_item_is_constant(const Builder *b, Item item, Value *value) {
    uint64_t bits;
    if (!item.value || !zr_ssa_is_constant(item.value, &bits)) return false;
    *value = item.type == TYPE_INTEGER     ? integer_value((int32_t)bits)
             : item.type == TYPE_BOOLEAN   ? boolean_value(bits != 0)
             : item.type == TYPE_CHARACTER ? b->vm->characters[bits & 0x7F]
             : item.type == TYPE_REFERENCE ? ~bits
                                           : bits;
    return true;
}

Kind zr_known_kind(const Builder *b, Item item) {
    Value value;
    if (item.type == TYPE_VIRTUAL) return virtual_of(b, item) ? (Kind)virtual_of(b, item)->kind : KIND_COUNT;
    if (item.type == TYPE_CHARACTER) return KIND_STRING;
    if (!zr_item_is_constant(b, item, &value)) return KIND_COUNT;
    return is_reference(value) ? (Kind)as_object(value)->kind : KIND_NUMBER;
}

SsaValue *zr_box(const Builder *b, Item item) {
    Value constant;
    if (zr_item_is_constant(b, item, &constant)) return boxed_constant(b, constant);
    switch ((Type)item.type) {
    case TYPE_INTEGER:
    case TYPE_REFERENCE: return unary(b, SSA_BOX, item.value);
    case TYPE_DOUBLE: return item.boxed ? item.boxed : unary(b, SSA_BOX, item.value);
    case TYPE_BOOLEAN:
        if (item.boxed) return item.boxed;
        return unary(b, SSA_BOXED_FROM_BITS,
                     binary(b, SSA_OR, unary(b, SSA_ZERO_EXTEND, item.value), i64(b, (int64_t)VALUE_FALSE)));
    case TYPE_CHARACTER:
        return load(b, SSA_BOXED, indexed(VM_FIELD(b, characters, ALIAS_FIXED), item.value, sizeof(Value)));
    case TYPE_ANY: break;
    case TYPE_DEAD:
    case TYPE_VIRTUAL:
    case TYPE_WHOLE: ASSERT_SAYING(false, "the item has a value to box"); break;
    }
    return item.value;
}
