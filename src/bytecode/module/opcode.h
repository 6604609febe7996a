// The instruction set of Zircon, as one table from which reader, writer, verifier and the text form all follow.
//
// An Opcode names a meaning. The byte that stands for it depends on the layout, since the published layouts reuse
// some bytes for different things. Nothing depends on the order of the rows, beyond which of two equally near
// spellings the assembler suggests.
#ifndef ZR_BYTECODE_MODULE_OPCODE_H
#define ZR_BYTECODE_MODULE_OPCODE_H

#include "base/text/text.h"

typedef enum { LAYOUT_V2, LAYOUT_V1, LAYOUT_V1_CLASSES, LAYOUT_V1_EARLY, LAYOUT_COUNT } Layout;

typedef enum {
    OPERAND_NONE,
    OPERAND_CONSTANT,
    OPERAND_NAME, // a constant that is a string
    OPERAND_TARGET,
    OPERAND_LOCAL,
    OPERAND_LOCAL_PAIR, // a local and the one after it
    OPERAND_GLOBAL,
    OPERAND_CAPTURE,
    OPERAND_FUNCTION,
    OPERAND_CLASS,
    OPERAND_IMPORT,
    OPERAND_KEY_LIST,
    OPERAND_COUNT,
    OPERAND_ARGUMENTS, // a count that takes one byte in version 1
} OperandKind;

enum { MOST_OPERANDS = 3, ABSENT = -1, VARIES = -1 };

// X(NAME, mnemonic, byte in v2, v1, v1-classes and v1-early, three operand kinds, values popped, values pushed,
//   whether the next instruction can follow it)
// clang-format off
#define OPCODES(X) \
    X(PUSH_CONST,     "PushConst",          0x01,   0x01,   0x01,   0x01,   CONSTANT,   NONE,      NONE,      0,      1, GOES_ON) \
    X(POP,            "Pop",                0x02,   0x02,   0x02,   ABSENT, NONE,       NONE,      NONE,      1,      0, GOES_ON) \
    X(DUP,            "Dup",                0x03,   0x03,   0x03,   ABSENT, NONE,       NONE,      NONE,      1,      2, GOES_ON) \
    X(SWAP,           "Swap",               0x04,   0x04,   0x04,   ABSENT, NONE,       NONE,      NONE,      2,      2, GOES_ON) \
    X(PUSH_NIL,       "PushNil",            0x05,   0x05,   ABSENT, ABSENT, NONE,       NONE,      NONE,      0,      1, GOES_ON) \
    X(DUP_PAIR,       "DupPair",            0x06,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      4, GOES_ON) \
    X(PUSH_FUNCTION,  "PushFunction",       0x07,   ABSENT, ABSENT, ABSENT, FUNCTION,   NONE,      NONE,      0,      1, GOES_ON) \
    X(PUSH_CLASS,     "PushClass",          0x08,   ABSENT, ABSENT, ABSENT, CLASS,      NONE,      NONE,      0,      1, GOES_ON) \
    X(PUSH_IMPORT,    "PushImport",         0x09,   ABSENT, ABSENT, ABSENT, IMPORT,     NONE,      NONE,      0,      1, GOES_ON) \
    X(ADD,            "Add",                0x10,   0x10,   0x10,   0x10,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(SUBTRACT,       "Subtract",           0x11,   0x11,   0x11,   0x11,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(MULTIPLY,       "Multiply",           0x12,   0x12,   0x12,   0x12,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(DIVIDE,         "Divide",             0x13,   0x13,   0x13,   0x13,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(MODULO,         "Modulo",             0x14,   0x14,   0x14,   0x14,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(NEGATE,         "Negate",             0x15,   0x15,   0x15,   0x15,   NONE,       NONE,      NONE,      1,      1, GOES_ON) \
    X(BIT_AND,        "BitAnd",             0x16,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(BIT_OR,         "BitOr",              0x17,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(BIT_XOR,        "BitXor",             0x18,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(BIT_NOT,        "BitNot",             0x19,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      1,      1, GOES_ON) \
    X(SHIFT_LEFT,     "ShiftLeft",          0x1A,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(SHIFT_RIGHT,    "ShiftRight",         0x1B,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(SHIFT_UNSIGNED, "ShiftUnsigned",      0x1C,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(INTERPOLATE,    "Interpolate",        0x1D,   ABSENT, ABSENT, ABSENT, COUNT,      NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(AND,            "And",                0x20,   0x20,   0x20,   0x20,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(OR,             "Or",                 0x21,   0x21,   0x21,   0x21,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(NOT,            "Not",                0x22,   0x22,   0x22,   0x22,   NONE,       NONE,      NONE,      1,      1, GOES_ON) \
    X(EQUAL,          "Equal",              0x30,   0x30,   0x30,   0x30,   NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(GREATER,        "GreaterThan",        0x31,   0x31,   0x31,   ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(LESS,           "LessThan",           0x32,   0x32,   0x32,   ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(GREATER_EQUAL,  "GreaterThanOrEqual", 0x33,   0x33,   ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(LESS_EQUAL,     "LessThanOrEqual",    0x34,   0x34,   ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(NOT_EQUAL,      "NotEqual",           0x35,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(IS,             "Is",                 0x36,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(JUMP,           "Jump",               0x40,   0x40,   0x40,   0x40,   TARGET,     NONE,      NONE,      0,      0, STOPS)   \
    X(JUMP_IF_TRUE,   "JumpIfTrue",         0x41,   0x41,   0x41,   0x41,   TARGET,     NONE,      NONE,      1,      0, GOES_ON) \
    X(JUMP_IF_FALSE,  "JumpIfFalse",        0x42,   0x42,   0x42,   0x42,   TARGET,     NONE,      NONE,      1,      0, GOES_ON) \
    X(FOR_NEXT,       "ForNext",            0x43,   ABSENT, ABSENT, ABSENT, TARGET,     LOCAL_PAIR, LOCAL,    0,      0, GOES_ON) \
    X(THROW,          "Throw",              0x44,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      1,      0, STOPS)   \
    X(RETHROW,        "Rethrow",            0x45,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      1,      0, STOPS)   \
    X(PRINT,          "Print",              0x60,   0x60,   0x60,   0x60,   NONE,       NONE,      NONE,      1,      0, GOES_ON) \
    X(GET_LOCAL,      "GetLocal",           0x70,   0x70,   0x70,   0x70,   LOCAL,      NONE,      NONE,      0,      1, GOES_ON) \
    X(SET_LOCAL,      "SetLocal",           0x71,   0x71,   0x71,   0x71,   LOCAL,      NONE,      NONE,      1,      0, GOES_ON) \
    X(GET_GLOBAL,     "GetGlobal",          0x72,   0x72,   0x72,   ABSENT, GLOBAL,     NONE,      NONE,      0,      1, GOES_ON) \
    X(SET_GLOBAL,     "SetGlobal",          0x73,   0x73,   0x73,   ABSENT, GLOBAL,     NONE,      NONE,      1,      0, GOES_ON) \
    X(ASSIGN_GLOBAL,  "AssignGlobal",       0x74,   ABSENT, ABSENT, ABSENT, GLOBAL,     NONE,      NONE,      1,      0, GOES_ON) \
    X(GET_CAPTURE,    "GetCapture",         0x75,   ABSENT, ABSENT, ABSENT, CAPTURE,    NONE,      NONE,      0,      1, GOES_ON) \
    X(NEW_CELL,       "NewCell",            0x76,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      1,      1, GOES_ON) \
    X(NEW_EMPTY_CELL, "NewEmptyCell",       0x77,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      0,      1, GOES_ON) \
    X(GET_CELL,       "GetCell",            0x78,   ABSENT, ABSENT, ABSENT, NAME,       NONE,      NONE,      1,      1, GOES_ON) \
    X(SET_CELL,       "SetCell",            0x79,   ABSENT, ABSENT, ABSENT, NONE,       NONE,      NONE,      2,      0, GOES_ON) \
    X(ASSIGN_CELL,    "AssignCell",         0x7A,   ABSENT, ABSENT, ABSENT, NAME,       NONE,      NONE,      2,      0, GOES_ON) \
    X(CALL,           "Call",               0x80,   0x80,   0x80,   0x80,   FUNCTION,   NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(RETURN,         "Return",             0x81,   0x81,   0x81,   0x81,   NONE,       NONE,      NONE,      0,      0, STOPS)   \
    X(CALL_VALUE,     "CallValue",          0x82,   ABSENT, ABSENT, ABSENT, ARGUMENTS,  NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(CALL_METHOD,    "CallMethod",         0x83,   ABSENT, 0x93,   ABSENT, NAME,       ARGUMENTS, NONE,      VARIES, 1, GOES_ON) \
    X(CALL_SUPER,     "CallSuper",          0x84,   ABSENT, ABSENT, ABSENT, NAME,       ARGUMENTS, CLASS,     VARIES, 1, GOES_ON) \
    X(GET_SUPER,      "GetSuper",           0x85,   ABSENT, ABSENT, ABSENT, NAME,       CLASS,     NONE,      1,      1, GOES_ON) \
    X(NEW_CLOSURE,    "NewClosure",         0x86,   ABSENT, ABSENT, ABSENT, FUNCTION,   NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(NEW_INSTANCE,   "NewInstance",        ABSENT, ABSENT, 0x90,   ABSENT, CLASS,      NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(NEW_ARRAY,      "NewArray",           0x90,   0x90,   ABSENT, ABSENT, NONE,       NONE,      NONE,      1,      1, GOES_ON) \
    X(GET_ELEMENT,    "GetElement",         0x91,   0x91,   0x51,   ABSENT, NONE,       NONE,      NONE,      2,      1, GOES_ON) \
    X(SET_ELEMENT,    "SetElement",         0x92,   0x92,   0x52,   ABSENT, NONE,       NONE,      NONE,      3,      0, GOES_ON) \
    X(ARRAY_LENGTH,   "ArrayLength",        0x93,   0x93,   0x53,   ABSENT, NONE,       NONE,      NONE,      1,      1, GOES_ON) \
    X(MAKE_ARRAY,     "MakeArray",          0x94,   ABSENT, 0x50,   ABSENT, COUNT,      NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(NEW_OBJECT,     "NewObject",          0xA0,   0xA0,   ABSENT, ABSENT, NONE,       NONE,      NONE,      0,      1, GOES_ON) \
    X(GET_PROPERTY,   "GetProperty",        0xA1,   0xA1,   0x91,   ABSENT, NAME,       NONE,      NONE,      1,      1, GOES_ON) \
    X(SET_PROPERTY,   "SetProperty",        0xA2,   0xA2,   0x92,   ABSENT, NAME,       NONE,      NONE,      2,      0, GOES_ON) \
    X(MAKE_OBJECT,    "MakeObject",         0xA3,   ABSENT, ABSENT, ABSENT, KEY_LIST,   NONE,      NONE,      VARIES, 1, GOES_ON) \
    X(HALT,           "Halt",               0xFF,   0xFF,   0xFF,   0xFF,   NONE,       NONE,      NONE,      0,      0, STOPS)
// clang-format on

#define DECLARE_OPCODE(NAME, ...) OP_##NAME,
typedef enum { OPCODES(DECLARE_OPCODE) OPCODE_COUNT } Opcode;
#undef DECLARE_OPCODE

typedef struct {
    char mnemonic[20];
    int16_t bytes[LAYOUT_COUNT];
    uint8_t operands[MOST_OPERANDS]; // OperandKind; a target is always the first
    int8_t pops, pushes;             // zr_bytecode_pops has a case for each opcode whose `pops` VARIES
    bool falls_through;
} OpcodeInfo;

extern const OpcodeInfo zr_opcodes[OPCODE_COUNT];

// "v2", "v1", "v1-classes" and "v1-early". A name that is none of these gives LAYOUT_COUNT.
const char *zr_layout_name(Layout layout);
Layout zr_layout_named(Text name);

// What the specification of `layout` calls the opcode.
const char *zr_mnemonic(Opcode opcode, Layout layout);

static inline bool layout_has_opcode(Layout layout, Opcode opcode) {
    return zr_opcodes[opcode].bytes[layout] != ABSENT;
}

static inline int opcode_operand_count(Opcode opcode) {
    const uint8_t *kinds = zr_opcodes[opcode].operands;
    return (kinds[0] != OPERAND_NONE) + (kinds[1] != OPERAND_NONE) + (kinds[2] != OPERAND_NONE);
}

static inline bool opcode_jumps(Opcode opcode) { return zr_opcodes[opcode].operands[0] == OPERAND_TARGET; }

static inline bool opcode_falls_through(Opcode opcode) { return zr_opcodes[opcode].falls_through; }

#endif
