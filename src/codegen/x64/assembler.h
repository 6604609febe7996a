// Encodes x86-64 instructions.
//
// Jumps and padding are not written at once: they are noted as gaps between the bytes, and get their sizes when all
// the code is known (branch relaxation). Constants that fit in no instruction go to a pool behind the code.
#ifndef ZR_CODEGEN_X64_ASSEMBLER_H
#define ZR_CODEGEN_X64_ASSEMBLER_H

#include "codegen/target/image.h"

enum { FEATURE_AVX = 1, FEATURE_BMI2 = 2 };

// An opcode is its last byte and these flags.
enum {
    MAP_0F = 1 << 8,
    MAP_0F38 = 2 << 8,
    MAP_0F3A = 3 << 8,
    PREFIX_66 = 1 << 10,
    PREFIX_F3 = 2 << 10,
    PREFIX_F2 = 3 << 10,
    BYTE_REGISTERS = 1 << 12,
    WIDE = 1 << 13, // 64-bit operands
};

enum {
    X_MOVSXD = 0x63 | WIDE,
    X_IMUL_IMMEDIATE = 0x69,
    X_IMUL_IMMEDIATE_8 = 0x6B,
    X_TEST = 0x85,
    X_STORE_8 = 0x88 | BYTE_REGISTERS,
    X_STORE = 0x89,
    X_LOAD = 0x8B,
    X_LEA = 0x8D,
    X_POP = 0x8F,
    X_SHIFT_IMMEDIATE = 0xC1,
    X_STORE_IMMEDIATE_8 = 0xC6,
    X_STORE_IMMEDIATE = 0xC7,
    X_SHIFT_CL = 0xD3,
    X_UNARY = 0xF7,
    X_INDIRECT = 0xFF,
    X_CMOV = 0x40 | MAP_0F,
    X_SET = 0x90 | MAP_0F | BYTE_REGISTERS,
    X_IMUL = 0xAF | MAP_0F,
    X_MOVZX_8 = 0xB6 | MAP_0F | BYTE_REGISTERS,
    X_MOVZX_16 = 0xB7 | MAP_0F,
    X_MOVSX_8 = 0xBE | MAP_0F | BYTE_REGISTERS,
    X_MOVSX_16 = 0xBF | MAP_0F,

    X_MOVSD_LOAD = 0x10 | MAP_0F | PREFIX_F2,
    X_MOVSD_STORE = 0x11 | MAP_0F | PREFIX_F2,
    X_MOVAPS = 0x28 | MAP_0F,
    X_CVTSI2SD = 0x2A | MAP_0F | PREFIX_F2,
    X_CVTTSD2SI = 0x2C | MAP_0F | PREFIX_F2,
    X_UCOMISD = 0x2E | MAP_0F | PREFIX_66,
    X_SQRTSD = 0x51 | MAP_0F | PREFIX_F2,
    X_ANDPS = 0x54 | MAP_0F,
    X_XORPS = 0x57 | MAP_0F,
    X_ADDSD = 0x58 | MAP_0F | PREFIX_F2,
    X_MULSD = 0x59 | MAP_0F | PREFIX_F2,
    X_CVTSD2SS = 0x5A | MAP_0F | PREFIX_F2,
    X_CVTSS2SD = 0x5A | MAP_0F | PREFIX_F3,
    X_SUBSD = 0x5C | MAP_0F | PREFIX_F2,
    X_MINSD = 0x5D | MAP_0F | PREFIX_F2,
    X_DIVSD = 0x5E | MAP_0F | PREFIX_F2,
    X_MAXSD = 0x5F | MAP_0F | PREFIX_F2,
    X_MOVD_TO_FLOAT = 0x6E | MAP_0F | PREFIX_66,
    X_MOVD_FROM_FLOAT = 0x7E | MAP_0F | PREFIX_66,
    X_CMPSD = 0xC2 | MAP_0F | PREFIX_F2,
    X_ROUNDSD = 0x0B | MAP_0F3A | PREFIX_66,

    X_SHLX = 0xF7 | MAP_0F38 | PREFIX_66,
    X_SARX = 0xF7 | MAP_0F38 | PREFIX_F3,
    X_SHRX = 0xF7 | MAP_0F38 | PREFIX_F2,
};

// What goes in place of the register, for the opcodes that stand for a group of instructions.
typedef enum { ALU_ADD = 0, ALU_OR = 1, ALU_AND = 4, ALU_SUB = 5, ALU_XOR = 6, ALU_CMP = 7 } Alu;
enum { SHIFT_ROL = 0, SHIFT_SHL = 4, SHIFT_SHR = 5, SHIFT_SAR = 7 };
enum { UNARY_TEST = 0, UNARY_NOT = 2, UNARY_NEG, UNARY_MUL, UNARY_IMUL, UNARY_DIV, UNARY_IDIV };
enum { INDIRECT_CALL = 2, INDIRECT_JUMP = 4, INDIRECT_PUSH = 6 };

// Flipping the lowest bit gives the opposite.
typedef enum {
    CC_OVERFLOW,
    CC_NO_OVERFLOW,
    CC_BELOW,
    CC_ABOVE_EQUAL,
    CC_EQUAL,
    CC_NOT_EQUAL,
    CC_BELOW_EQUAL,
    CC_ABOVE,
    CC_SIGN,
    CC_NO_SIGN,
    CC_PARITY,
    CC_NO_PARITY,
    CC_LESS,
    CC_GREATER_EQUAL,
    CC_LESS_EQUAL,
    CC_GREATER,
    // These are for jumps only. The first two follow a comparison of doubles, which a NaN makes equal with parity.
    CC_ORDERED_EQUAL,
    CC_UNORDERED_OR_NOT_EQUAL,
    CC_ALWAYS,
} ConditionCode;

typedef uint32_t Label;

// What an instruction's ModRM byte can name. A constant is read from the pool where an immediate will not do.
typedef struct {
    enum { RM_REGISTER, RM_MEMORY, RM_CONSTANT, RM_LABEL } kind;
    int16_t base, index; // `base` is also the register of RM_REGISTER
    uint8_t scale;
    int64_t number; // the offset, the constant or the label
} Rm;

static inline Rm rm_register(int reg) { return (Rm){RM_REGISTER, (int16_t)reg, NO_REGISTER, 1, 0}; }
static inline Rm rm_indexed(int base, int index, int scale, int64_t offset) {
    return (Rm){RM_MEMORY, (int16_t)base, (int16_t)index, (uint8_t)scale, offset};
}
static inline Rm rm_memory(int base, int64_t offset) { return rm_indexed(base, NO_REGISTER, 1, offset); }
static inline Rm rm_constant(uint64_t bits) { return (Rm){RM_CONSTANT, NO_REGISTER, NO_REGISTER, 1, (int64_t)bits}; }
static inline Rm rm_label(Label label) { return (Rm){RM_LABEL, NO_REGISTER, NO_REGISTER, 1, label}; }

static inline bool rm_is(Rm rm, int reg) { return rm.kind == RM_REGISTER && rm.base == reg; }
static inline bool rm_reads(Rm rm, int reg) { return rm.base == reg || rm.index == reg; }

// `size` is WIDE or 0, here and below.
static inline bool rm_is_immediate(Rm rm, int size) {
    return rm.kind == RM_CONSTANT && (!size || fits_int32(rm.number));
}

// A point in the code: after so many bytes and so many gaps.
typedef struct {
    uint32_t bytes, gaps;
} Mark;

typedef struct {
    uint32_t position;
    uint32_t target; // a label, or for padding the alignment
    uint32_t shift;  // the size of the gaps up to and with this one
    uint8_t condition, size;
    bool is_padding;
} Gap;

// A field that holds the distance to a label, or its address.
typedef struct {
    Mark end; // of the field
    Label label;
    uint8_t trailing; // bytes between the field and the end of its instruction
    bool is_absolute;
    uintptr_t callee; // if it belongs to a call that linking may make direct
} Patch;

typedef struct {
    uint64_t bits;
    Label label;
} PoolEntry;

// Start one as `Assembler assembler = {.arena = arena};`.
typedef struct {
    Arena *arena;
    ByteVector bytes;
    VECTOR(Mark) labels;
    VECTOR(Gap) gaps;
    VECTOR(Patch) patches;
    VECTOR(PoolEntry) pool;
    Mark instructions_end;
} Assembler;

// ---- Instructions (encode.c)

void zr_x64_bytes(Assembler *assembler, uint64_t bytes, int count);
void zr_x64_emit(Assembler *assembler, int opcode, int reg, Rm rm);
void zr_x64_emit_immediate(Assembler *assembler, int opcode, int reg, Rm rm, int64_t immediate, int immediate_size);

// The VEX form, which has a further source register.
void zr_x64_emit_vex(Assembler *assembler, int opcode, int reg, int source, Rm rm);

// One of the two may be in memory, and `right` may be a constant; a wide one needs `left` in a register.
void zr_x64_alu(Assembler *assembler, Alu operation, int size, Rm left, Rm right);

// Leaves the flags alone.
void zr_x64_load_immediate(Assembler *assembler, int reg, uint64_t bits);

// Copies to a register of either kind; nothing if it is the source. Loading zero changes the flags.
void zr_x64_load(Assembler *assembler, int size, int reg, Rm source);

// Copies 64 bits between any two places. Only a wide constant on its way to memory needs the scratch register.
void zr_x64_move(Assembler *assembler, Rm to, Rm from);

void zr_x64_call_label(Assembler *assembler, Label label);
void zr_x64_call_address(Assembler *assembler, uintptr_t callee);
static inline void x64_return(Assembler *assembler) { zr_x64_bytes(assembler, 0xC3, 1); }

// ---- Labels and gaps (assembler.c)

static inline Mark x64_here(const Assembler *assembler) {
    return (Mark){assembler->bytes.count, assembler->gaps.count};
}

Label zr_x64_label(Assembler *assembler);
void zr_x64_bind(Assembler *assembler, Label label);
Label zr_x64_pool_label(Assembler *assembler, uint64_t bits);
void zr_x64_jump(Assembler *assembler, ConditionCode condition, Label label);
void zr_x64_align(Assembler *assembler, uint32_t alignment);

// Ends the instructions and writes the pool. Tables of addresses may follow.
void zr_x64_begin_data(Assembler *assembler);
void zr_x64_address_of(Assembler *assembler, Label label);

// Fills in the image's bytes and relocations. From then on labels have offsets.
void zr_x64_finish(Assembler *assembler, Image *image);
uint32_t zr_x64_offset(const Assembler *assembler, Label label);

#endif
