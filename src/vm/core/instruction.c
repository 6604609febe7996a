#include "vm/core/instruction.h"

ExtraTag zr_extra_tag(const Instruction *instruction) {
    bool is_polymorphic = instruction->seen & SEEN_MANY;
    switch ((Extra)zr_operations[instruction->operation].extra) {
    case EXTRA__: break;
    case EXTRA_CONSTANT: return HOLDS_CONSTANT;
    case EXTRA_BY_FORM: return instruction_form(instruction) ? HOLDS_CONSTANT : HOLDS_NOTHING;
    case EXTRA_COMPARED: return instruction_form(instruction) & FORM_CONSTANT_RIGHT ? HOLDS_CONSTANT : HOLDS_OTHER;
    case EXTRA_ITERATOR: return HOLDS_OTHER;
    case EXTRA_GLOBAL: return HOLDS_GLOBAL;
    case EXTRA_FUNCTION:
    case EXTRA_NATIVE:
    case EXTRA_CLASS:
    case EXTRA_SHAPE: return HOLDS_OBJECT;
    case EXTRA_FIELD: return is_polymorphic ? HOLDS_CACHE : HOLDS_FIELD;
    case EXTRA_METHOD: return is_polymorphic ? HOLDS_CACHE : HOLDS_OBJECT;
    }
    return HOLDS_NOTHING;
}
