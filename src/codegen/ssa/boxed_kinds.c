#include "codegen/ssa/boxed_kinds.h"

static unsigned kinds_of_leaf(const SsaValue *boxed) {
    if (is_constant(boxed)) return kind_of_word(boxed->bits);
    if (boxed->operation != SSA_BOX) return ALL_KINDS;
    SsaType type = boxed->inputs[0]->type;
    return type == SSA_I32 ? KIND_INTEGER : type == SSA_F64 ? KIND_DOUBLE : KIND_REFERENCE;
}

unsigned zr_possible_kinds(const SsaValue *boxed) {
    if (boxed->operation == SSA_SELECT) return kinds_of_leaf(boxed->inputs[1]) | kinds_of_leaf(boxed->inputs[2]);
    return kinds_of_leaf(boxed);
}
