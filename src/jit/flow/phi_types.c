#include "jit/flow/phi_types.h"

#include "jit/flow/conversions.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"

enum { CARRIED_WHOLE_BITS = 32 };

// A constant such as 1.0 is whole only by chance.
Type zr_phi_type(Item item) {
    bool is_whole = item.whole && item.whole_bits <= CARRIED_WHOLE_BITS && !zr_ssa_is_constant(item.whole, NULL);
    return is_whole ? TYPE_WHOLE : (Type)item.type;
}

static bool is_number_type(Type type) { return type == TYPE_INTEGER || type == TYPE_WHOLE || type == TYPE_DOUBLE; }

Type zr_common_type(Type one, Type other) {
    if (one == other) return one;
    if (!is_number_type(one) || !is_number_type(other)) return TYPE_ANY;
    return one == TYPE_DOUBLE || other == TYPE_DOUBLE ? TYPE_DOUBLE : TYPE_WHOLE;
}

SsaValue *zr_new_phi(const Builder *b, SsaBlock *block, Type type) {
    static const uint8_t types[] = {
        [TYPE_INTEGER] = SSA_I32,   [TYPE_DOUBLE] = SSA_F64, [TYPE_BOOLEAN] = SSA_I32, [TYPE_CHARACTER] = SSA_I32,
        [TYPE_REFERENCE] = SSA_REF, [TYPE_ANY] = SSA_BOXED,  [TYPE_WHOLE] = SSA_I64};
    ASSERT(types[type] != SSA_VOID);
    return zr_ssa_phi(b->graph, block, types[type]);
}

Item zr_phi_item(const Builder *b, SsaValue *phi, Type type) {
    return type == TYPE_WHOLE ? zr_whole_item(b, phi, CARRIED_WHOLE_BITS) : typed(type, phi);
}

SsaValue *zr_widen(Builder *b, Item item, Type type) {
    ASSERT(zr_common_type(zr_phi_type(item), type) == type);
    if (item.type == type) return item.value;
    if (type == TYPE_WHOLE) return item.whole ? item.whole : unary(b, SSA_SIGN_EXTEND, item.value);
    return type == TYPE_DOUBLE ? unary(b, SSA_TO_F64, item.value) : zr_to_boxed(b, item);
}
