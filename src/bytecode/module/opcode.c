#include "bytecode/module/opcode.h"

#define DESCRIBE_OPCODE(NAME, mnemonic, v2, v1, classes, early, first, second, third, pops, pushes) \
    {mnemonic, {v2, v1, classes, early}, {OPERAND_##first, OPERAND_##second, OPERAND_##third}, pops, pushes},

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
