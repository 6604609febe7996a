#include "jit/flow/conversions.h"

#include "jit/heap/escape_analysis.h"
#include "jit/heap/shapes.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"

SsaValue *zr_to_boxed(Builder *b, Item item) { return zr_box(b, escaped(b, item)); }

// The boxed word, for a guard on an item whose type is not the wanted one. If the type is known, the guard will fail.
static SsaValue *word_to_guard(Builder *b, Item item) {
    return item.type == TYPE_VIRTUAL ? boxed_constant(b, VALUE_NIL) : zr_to_boxed(b, item);
}

static SsaValue *refine(const Builder *b, Item item, Type type, SsaValue *value) {
    if (item.type != TYPE_ANY && !item.boxed) return value;
    SsaValue *boxed = item.type == TYPE_ANY ? item.value : item.boxed;
    for (uint32_t i = 0; i < b->state.count; i++) {
        Item *other = &b->state.items[i];
        if (other->type == item.type && other->value == item.value)
            *other = (Item){.type = (uint8_t)type, .value = value, .boxed = boxed};
    }
    return value;
}

// A double is taken if it is whole. Negative zero is not, since it may be used as a number and not as an index.
SsaValue *zr_to_integer(Builder *b, Item item) {
    if (item.type == TYPE_INTEGER) return item.value;
    if (item.type == TYPE_DOUBLE && !item.boxed)
        return zr_ssa_exact_integer(b->graph, SSA_I32, item.value, true, guard_exit(b));
    return refine(b, item, TYPE_INTEGER,
                  zr_ssa_unbox(b->graph, SSA_UNBOX_INTEGER, word_to_guard(b, item), guard_exit(b)));
}

SsaValue *zr_to_double(Builder *b, Item item) {
    if (item.type == TYPE_DOUBLE) return item.value;
    if (item.type == TYPE_INTEGER) return unary(b, SSA_TO_F64, item.value);
    return refine(b, item, TYPE_DOUBLE,
                  zr_ssa_unbox(b->graph, SSA_UNBOX_NUMBER, word_to_guard(b, item), guard_exit(b)));
}

SsaValue *zr_to_boolean(Builder *b, Item item) {
    if (item.type == TYPE_BOOLEAN) return item.value;
    SsaValue *bit = binary(b, SSA_XOR, unary(b, SSA_BITS, word_to_guard(b, item)), i64(b, (int64_t)VALUE_FALSE));
    guard(b, binary(b, SSA_BELOW, bit, i64(b, 2)));
    return refine(b, item, TYPE_BOOLEAN, unary(b, SSA_LOW_HALF, bit));
}

SsaValue *zr_to_reference(Builder *b, Item item) {
    if (item.type == TYPE_REFERENCE) return item.value;
    if (item.type == TYPE_VIRTUAL) return zr_materialise(b, item.virtual);
    SsaExit exit = item.type == TYPE_CHARACTER ? NO_EXIT : guard_exit(b);
    return refine(b, item, TYPE_REFERENCE, zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, zr_to_boxed(b, item), exit));
}

SsaValue *zr_to_kind(Builder *b, Item item, Kind kind) {
    bool is_known = zr_known_kind(b, item) == kind;
    SsaValue *object = zr_to_reference(b, item);
    if (!is_known) guard(b, has_kind(b, object, kind));
    return object;
}
