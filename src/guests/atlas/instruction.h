// The instructions of Atlas77, its external functions and its scalar types, as tables.
//
// What an instruction or function pops and pushes is written with a letter for each value, the top one last:
//
//   i  signed integer      b  bool      n  signed or unsigned       T U  any type, the same wherever it stands
//   u  unsigned integer    c  char      k  signed or char           A    an array of T
//   f  float               s  string    t  bool, signed, unsigned   S C  an array of strings, of chars
//   -  unit                             r  string, array, struct
#ifndef ZR_GUESTS_ATLAS_INSTRUCTION_H
#define ZR_GUESTS_ATLAS_INSTRUCTION_H

#include "base/text/text.h"

// Each is the character that text writes before the number, except the last three.
typedef enum {
    ATLAS_POOL_INDEX = '&',
    ATLAS_PLACE = '@',
    ATLAS_COUNT = '#',
    ATLAS_NO_OPERAND = 0,
    ATLAS_OFFSET,
    ATLAS_TYPE_NAME
} AtlasOperand;

// In the order of their opcodes, which files hold: add at the end only.
//
// X(NAME, operand, pops, pushes, whether it is a binary operator: arithmetic, a comparison or logic)
// clang-format off
#define ATLAS_INSTRUCTIONS(X)                                   \
    X(NOOP,                     NO_OPERAND, "",    "",   false) \
    X(HALT,                     NO_OPERAND, "",    "",   false) \
    X(LOAD_CONST,               POOL_INDEX, "",    "T",  false) \
    X(POP,                      NO_OPERAND, "T",   "",   false) \
    X(DUP,                      NO_OPERAND, "T",   "TT", false) \
    X(SWAP,                     NO_OPERAND, "TU",  "UT", false) \
    X(STORE_VAR,                PLACE,      "T",   "",   false) \
    X(LOAD_VAR,                 PLACE,      "",    "T",  false) \
    X(INDEX_LOAD,               NO_OPERAND, "nA",  "T",  false) \
    X(INDEX_STORE,              NO_OPERAND, "nAT", "",   false) \
    X(STRING_LOAD,              NO_OPERAND, "ns",  "c",  false) \
    X(STRING_STORE,             NO_OPERAND, "nsc", "",   false) \
    X(NEW_ARRAY,                NO_OPERAND, "n",   "A",  false) \
    X(JMP,                      OFFSET,     "",    "",   false) \
    X(JMP_Z,                    OFFSET,     "t",   "",   false) \
    X(LOCAL_SPACE,              COUNT,      "",    "",   false) \
    X(CALL,                     PLACE,      "",    "T",  false) \
    X(CALL_INDIRECT,            NO_OPERAND, "U",   "T",  false) \
    X(EXTERN_CALL,              POOL_INDEX, "",    "T",  false) \
    X(RETURN,                   NO_OPERAND, "",    "",   false) \
    X(NEW_OBJ,                  COUNT,      "",    "U",  false) \
    X(GET_FIELD,                COUNT,      "U",   "T",  false) \
    X(SET_FIELD,                COUNT,      "UT",  "",   false) \
    X(DELETE_OBJ,               NO_OPERAND, "r",   "",   false) \
    X(CAST_TO,                  TYPE_NAME,  "U",   "T",  false) \
    X(INT_ADD,                  NO_OPERAND, "ii",  "i",  true)  \
    X(INT_SUB,                  NO_OPERAND, "ii",  "i",  true)  \
    X(INT_MUL,                  NO_OPERAND, "ii",  "i",  true)  \
    X(INT_DIV,                  NO_OPERAND, "ii",  "i",  true)  \
    X(INT_MOD,                  NO_OPERAND, "ii",  "i",  true)  \
    X(INT_EQUAL,                NO_OPERAND, "kk",  "b",  true)  \
    X(INT_NOT_EQUAL,            NO_OPERAND, "kk",  "b",  true)  \
    X(INT_GREATER_THAN,         NO_OPERAND, "kk",  "b",  true)  \
    X(INT_GREATER_THAN_EQUAL,   NO_OPERAND, "kk",  "b",  true)  \
    X(INT_LESS_THAN,            NO_OPERAND, "kk",  "b",  true)  \
    X(INT_LESS_THAN_EQUAL,      NO_OPERAND, "kk",  "b",  true)  \
    X(UINT_ADD,                 NO_OPERAND, "uu",  "u",  true)  \
    X(UINT_SUB,                 NO_OPERAND, "uu",  "u",  true)  \
    X(UINT_MUL,                 NO_OPERAND, "uu",  "u",  true)  \
    X(UINT_DIV,                 NO_OPERAND, "uu",  "u",  true)  \
    X(UINT_MOD,                 NO_OPERAND, "uu",  "u",  true)  \
    X(UINT_EQUAL,               NO_OPERAND, "uu",  "b",  true)  \
    X(UINT_NOT_EQUAL,           NO_OPERAND, "uu",  "b",  true)  \
    X(UINT_GREATER_THAN,        NO_OPERAND, "uu",  "b",  true)  \
    X(UINT_GREATER_THAN_EQUAL,  NO_OPERAND, "uu",  "b",  true)  \
    X(UINT_LESS_THAN,           NO_OPERAND, "uu",  "b",  true)  \
    X(UINT_LESS_THAN_EQUAL,     NO_OPERAND, "uu",  "b",  true)  \
    X(FLOAT_ADD,                NO_OPERAND, "ff",  "f",  true)  \
    X(FLOAT_SUB,                NO_OPERAND, "ff",  "f",  true)  \
    X(FLOAT_MUL,                NO_OPERAND, "ff",  "f",  true)  \
    X(FLOAT_DIV,                NO_OPERAND, "ff",  "f",  true)  \
    X(FLOAT_MOD,                NO_OPERAND, "ff",  "f",  true)  \
    X(FLOAT_EQUAL,              NO_OPERAND, "ff",  "b",  true)  \
    X(FLOAT_NOT_EQUAL,          NO_OPERAND, "ff",  "b",  true)  \
    X(FLOAT_GREATER_THAN,       NO_OPERAND, "ff",  "b",  true)  \
    X(FLOAT_GREATER_THAN_EQUAL, NO_OPERAND, "ff",  "b",  true)  \
    X(FLOAT_LESS_THAN,          NO_OPERAND, "ff",  "b",  true)  \
    X(FLOAT_LESS_THAN_EQUAL,    NO_OPERAND, "ff",  "b",  true)  \
    X(BOOL_EQUAL,               NO_OPERAND, "bb",  "b",  true)  \
    X(BOOL_NOT_EQUAL,           NO_OPERAND, "bb",  "b",  true)  \
    X(BOOL_AND,                 NO_OPERAND, "bb",  "b",  true)  \
    X(BOOL_OR,                  NO_OPERAND, "bb",  "b",  true)  \
    X(CHAR_EQUAL,               NO_OPERAND, "kk",  "b",  true)  \
    X(CHAR_NOT_EQUAL,           NO_OPERAND, "kk",  "b",  true)

// X(NAME, name, pops, pushes)
#define ATLAS_EXTERNALS(X)                \
    X(PRINTLN,    println,    "T",   "-") \
    X(PRINT,      print,      "T",   "-") \
    X(PANIC,      panic,      "T",   "U") \
    X(INPUT,      input,      "",    "s") \
    X(LEN,        len,        "A",   "u") \
    X(SLICE,      slice,      "Ann", "A") \
    X(STR_LEN,    str_len,    "s",   "u") \
    X(STR_CMP,    str_cmp,    "ss",  "i") \
    X(TRIM,       trim,       "s",   "s") \
    X(TO_UPPER,   to_upper,   "s",   "s") \
    X(TO_LOWER,   to_lower,   "s",   "s") \
    X(SPLIT,      split,      "ss",  "S") \
    X(TO_CHARS,   to_chars,   "s",   "C") \
    X(FROM_CHARS, from_chars, "C",   "s") \
    X(SQRT,       sqrt,       "f",   "f") \
    X(SIN_F,      sin_f,      "f",   "f") \
    X(COS_F,      cos_f,      "f",   "f") \
    X(ROUND,      round,      "f",   "i") \
    X(RANDOM,     random,     "nn",  "i")
// clang-format on

#define ATLAS_OPCODE(NAME, ...) ATLAS_##NAME,
typedef enum { ATLAS_INSTRUCTIONS(ATLAS_OPCODE) ATLAS_OPCODE_COUNT } AtlasOpcode;

#define ATLAS_EXTERNAL(NAME, name, pops, pushes) EXTERNAL_##NAME,
typedef enum { ATLAS_EXTERNALS(ATLAS_EXTERNAL) EXTERNAL_COUNT } AtlasExternal;

// A row of either table.
typedef struct {
    const char *name;
    AtlasOperand operand;
    const char *pops, *pushes;
    bool is_binary_operator;
} AtlasForm;

extern const AtlasForm zr_atlas_forms[ATLAS_OPCODE_COUNT], zr_atlas_externals[EXTERNAL_COUNT];

// It takes the operation of a step too, which need not be an opcode.
static inline bool is_binary_operator(uint32_t operation) {
    return operation < ATLAS_OPCODE_COUNT && zr_atlas_forms[operation].is_binary_operator;
}

// An instruction is 32 bits: the opcode in the low byte, and the operand above it.
typedef uint32_t AtlasInstruction;
enum { ATLAS_LARGEST_OPERAND = (1 << 24) - 1, ATLAS_LARGEST_OFFSET = (1 << 23) - 1 };

static inline AtlasOpcode atlas_opcode(AtlasInstruction instruction) { return instruction & 0xFF; }
static inline uint32_t atlas_operand(AtlasInstruction instruction) { return instruction >> 8; }

// Where the jump at `index` goes, which may be outside the code.
static inline int32_t atlas_jump_target(AtlasInstruction instruction, uint32_t index) {
    return (int32_t)(atlas_operand(instruction) ^ 0x800000) - 0x800000 + (int32_t)index + 1;
}

// What inference tells apart. Widths are not among it: every number is held in 64 bits.
typedef enum {
    ATLAS_SIGNED = 1 << 0,
    ATLAS_UNSIGNED = 1 << 1,
    ATLAS_FLOAT = 1 << 2,
    ATLAS_BOOL = 1 << 3,
    ATLAS_CHAR = 1 << 4,
    ATLAS_UNIT = 1 << 5,
    ATLAS_FUNCTION = 1 << 6,
    ATLAS_STRING = 1 << 7,
    ATLAS_ARRAY = 1 << 8,
    ATLAS_STRUCT = 1 << 9,

    ATLAS_ANY_KIND = (1 << 10) - 1,
    ATLAS_INTEGERS = ATLAS_SIGNED | ATLAS_UNSIGNED,
    ATLAS_REFERENCES = ATLAS_STRING | ATLAS_ARRAY | ATLAS_STRUCT,
} AtlasKind;

// The types that text can name, by the numbers that files hold.
typedef enum {
    TAG_INT64 = 1,
    TAG_INT32,
    TAG_UINT64,
    TAG_UINT32,
    TAG_FLOAT64,
    TAG_FLOAT32,
    TAG_BOOL,
    TAG_STRING,
    TAG_CHAR,
    TAG_INT16,
    TAG_INT8,
    TAG_UINT16,
    TAG_UINT8,
    TAG_UNIT,
    TAG_FUNCTION,
    TAG_LIST,
    TAG_LIMIT
} AtlasTag;

_Static_assert(TAG_CHAR == 9 && TAG_LIST == 16, "text and files hold these numbers: add at the end only");

typedef struct {
    const char *name;
    AtlasKind kind;
    int width; // of a number, in bits
    bool is_cast_target;
} AtlasNamedType;

extern const AtlasNamedType zr_atlas_named_types[TAG_LIMIT];

static inline bool can_cast_to(uint32_t tag) { return tag < TAG_LIMIT && zr_atlas_named_types[tag].is_cast_target; }

// The only NaN that a constant can be.
#define ATLAS_NAN_BITS ((uint64_t)0x7FF8 << 48)

static inline double float_from_bits(uint64_t bits) {
    double number;
    return memcpy(&number, &bits, sizeof number), number;
}

static inline uint64_t float_bits(double number) {
    uint64_t bits;
    return memcpy(&bits, &number, sizeof bits), bits;
}

// The value of a type of numbers that is nearest to a float, or has the same low bits as an integer.
uint64_t zr_atlas_narrow(AtlasTag tag, uint64_t bits);

// Whether all of the text is a number of this type, in decimal and within its range, or for `bool` one of its words.
bool zr_atlas_parse(AtlasTag tag, Text text, uint64_t *bits);

#endif
