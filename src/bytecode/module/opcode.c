#include "bytecode/module/opcode.h"

enum { STOPS, GOES_ON };

#define DESCRIBE_OPCODE(NAME, mnemonic, v2, v1, classes, early, first, second, third, pops, pushes, flow) \
    {mnemonic, {v2, v1, classes, early}, {OPERAND_##first, OPERAND_##second, OPERAND_##third}, pops, pushes, flow},

#define CHECK_OPCODE(NAME, mnemonic, v2, v1, classes, early, first, second, third, ...)       \
    _Static_assert(OPERAND_##second != OPERAND_TARGET && OPERAND_##third != OPERAND_TARGET,   \
                   #NAME ": a target comes first");                                           \
    _Static_assert((OPERAND_##first != OPERAND_NONE || OPERAND_##second == OPERAND_NONE) &&   \
                       (OPERAND_##second != OPERAND_NONE || OPERAND_##third == OPERAND_NONE), \
                   #NAME ": the operands have a gap");

OPCODES(CHECK_OPCODE)
_Static_assert(LAYOUT_V2 == 0 && LAYOUT_V1 == 1 && LAYOUT_V1_CLASSES == 2 && LAYOUT_V1_EARLY == 3,
               "the columns of bytes are in the order of the layouts");

const OpcodeInfo zr_opcodes[OPCODE_COUNT] = {OPCODES(DESCRIBE_OPCODE)};

const char *zr_layout_name(Layout layout) {
    static const char names[LAYOUT_COUNT][12] = {"v2", "v1", "v1-classes", "v1-early"};
    return names[layout];
}

Layout zr_layout_named(Text name) {
    Layout layout = 0;
    while (layout < LAYOUT_COUNT && !text_equals(name, text_of(zr_layout_name(layout)))) layout++;
    return layout;
}

const char *zr_mnemonic(Opcode opcode, Layout layout) {
    if (layout != LAYOUT_V1_CLASSES) return zr_opcodes[opcode].mnemonic;
    switch (opcode) {
    case OP_MAKE_ARRAY: return "NewArray";
    case OP_GET_ELEMENT: return "ArrayGet";
    case OP_SET_ELEMENT: return "ArraySet";
    case OP_GET_PROPERTY: return "GetField";
    case OP_SET_PROPERTY: return "SetField";
    default: return zr_opcodes[opcode].mnemonic;
    }
}
