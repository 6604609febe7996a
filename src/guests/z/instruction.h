// The instructions of Z, and where in an image they lie.
#ifndef ZR_GUESTS_Z_INSTRUCTION_H
#define ZR_GUESTS_Z_INSTRUCTION_H

#include "guests/z/z.h"

// In the order of their opcodes. The operands follow the opcode in the order of their letters:
//
//   d  a register that is written    w  a word, 4 bytes        o  a signed offset, 2 bytes
//   r  a register that is read       l  a label, 4 bytes       b  a byte
// clang-format off
#define Z_INSTRUCTIONS(X)      \
    X(NOP,     nop,     "")    \
    X(HALT,    halt,    "")    \
    X(STRPRNT, strprnt, "ro")  \
    X(RPRNT,   rprnt,   "r")   \
    X(LNPRNT,  lnprnt,  "")    \
    X(MOV,     mov,     "dr")  \
    X(MOVW,    movw,    "dw")  \
    X(MOVB,    movb,    "db")  \
    X(LOADW,   loadw,   "dro") \
    X(STOREW,  storew,  "ror") \
    X(LOADB,   loadb,   "dro") \
    X(STOREB,  storeb,  "ror") \
    X(JMP,     jmp,     "l")   \
    X(JMPZ,    jmpz,    "l")   \
    X(JMPNZ,   jmpnz,   "l")   \
    X(ICMP,    icmp,    "r")   \
    X(IADD,    iadd,    "drr") \
    X(JMPR,    jmpr,    "r")   \
    X(ICMPEQ,  icmpeq,  "drr") \
    X(ICMPNE,  icmpne,  "drr") \
    X(ICMPGT,  icmpgt,  "drr") \
    X(ICMPLT,  icmplt,  "drr") \
    X(ICMPGE,  icmpge,  "drr") \
    X(ICMPLE,  icmple,  "drr") \
    X(IINC,    iinc,    "d")   \
    X(IDEC,    idec,    "d")   \
    X(ISUB,    isub,    "drr") \
    X(IMUL,    imul,    "drr") \
    X(IDIV,    idiv,    "drr") \
    X(IMOD,    imod,    "drr")
// clang-format on

#define Z_OPCODE(NAME, name, operands) Z_##NAME,
typedef enum { Z_INSTRUCTIONS(Z_OPCODE) Z_OPCODE_COUNT } ZOpcode;

typedef struct {
    const char *name, *operands;
} ZForm;

extern const ZForm zr_z_forms[Z_OPCODE_COUNT];

// R2 to R31 lie between GP and R0.
enum { Z_BP, Z_GP, Z_R0 = 32, Z_R1, Z_NR, Z_REGISTER_COUNT };

const char *zr_z_register_name(uint8_t number);

static inline int z_operand_size(char letter) { return letter == 'w' || letter == 'l' ? 4 : letter == 'o' ? 2 : 1; }

typedef struct {
    ZOpcode opcode;
    uint32_t size;        // 0 if the bytes are no instruction
    uint8_t registers[3]; // in the order of the bytes
    uint32_t value;       // the other operand; an offset is sign-extended
} ZInstruction;

ZInstruction zr_z_decode(Text image, uint32_t address);

static inline bool z_jumps_to_label(ZOpcode opcode) { return zr_z_forms[opcode].operands[0] == 'l'; }
static inline bool z_falls_through(ZOpcode opcode) { return opcode != Z_JMP && opcode != Z_JMPR && opcode != Z_HALT; }

// The code is an unbroken chain of instructions from `start` to the end of the image.
typedef struct {
    Text image;
    uint32_t start;
    // For each address up to the end: 0 if no instruction starts there, or else 1 and the number from there on. So the
    // end is a place to jump to, and the difference of two ranks is a distance in instructions.
    uint32_t *ranks;
    uint8_t *marks; // the search's own
} ZCode;

ZCode zr_z_find_code(Arena *arena, const ZProgram *program);

// Takes the bytes from `address` on for code, if they form instructions that lead to the known ones, and so on for
// wherever these jump. It takes time in proportion to `code->start`.
void zr_z_extend_code(ZCode *code, uint32_t address);

static inline uint32_t z_rank(const ZCode *code, uint32_t address) {
    return address <= code->image.size ? code->ranks[address] : 0;
}

// The fuel for a jump between two instructions. It is negative or zero for one that goes forward.
static inline int32_t z_distance(const ZCode *code, uint32_t from, uint32_t to) {
    ASSERT(z_rank(code, from) && z_rank(code, to));
    return (int32_t)code->ranks[to] - (int32_t)code->ranks[from] + 1;
}

// With `code`, an address of an instruction is written as the label that the disassembler gives it.
void zr_z_print_instruction(TextBuilder *out, ZInstruction instruction, const ZCode *code, bool mov_destination_first);

#endif
