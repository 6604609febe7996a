// The bytes of one instruction: prefixes, REX or VEX, the opcode, ModRM and SIB, an offset and an immediate.
#include "codegen/x64/assembler.h"

enum { LONGEST_INSTRUCTION = 16 };

static bool fits_int8(int64_t number) { return number == (int8_t)number; }

static void put(Assembler *assembler, unsigned byte) {
    ASSERT(assembler->bytes.count < assembler->bytes.capacity && byte <= UINT8_MAX);
    assembler->bytes.items[assembler->bytes.count++] = (uint8_t)byte;
}

void zr_x64_bytes(Assembler *assembler, uint64_t bytes, int count) {
    RESERVE(assembler->arena, &assembler->bytes, LONGEST_INSTRUCTION);
    for (; count > 0; count--, bytes >>= 8) put(assembler, bytes & 0xFF);
}

static void put_distance(Assembler *assembler, Label label, int trailing) {
    zr_x64_bytes(assembler, 0, 4);
    PUSH(assembler->arena, &assembler->patches, (Patch){x64_here(assembler), label, (uint8_t)trailing, false, 0});
}

static void put_memory(Assembler *assembler, unsigned reg_field, Rm rm) {
    ASSERT(rm.base >= RAX && rm.base <= R15 && rm.index <= R15 && rm.index != RSP);
    ASSERT(fits_int32(rm.number) && is_power_of_two(rm.scale) && rm.scale <= 8);
    // A base of RBP or R13 cannot do without an offset, nor one of RSP or R12 without a SIB byte.
    unsigned mode = rm.number == 0 && (rm.base & 7) != RBP ? 0 : fits_int8(rm.number) ? 1 : 2;
    bool has_sib = rm.index != NO_REGISTER || (rm.base & 7) == RSP;
    put(assembler, mode << 6 | reg_field | (has_sib ? RSP : rm.base & 7));
    if (has_sib) {
        unsigned index = rm.index == NO_REGISTER ? RSP : rm.index & 7;
        put(assembler, (unsigned)lowest_register(rm.scale) << 6 | index << 3 | (rm.base & 7));
    }
    if (mode) zr_x64_bytes(assembler, (uint64_t)rm.number, mode == 1 ? 1 : 4);
}

static void put_operands(Assembler *assembler, int reg, Rm rm, int trailing) {
    ASSERT(reg >= 0 && reg < TARGET_REGISTER_COUNT);
    unsigned reg_field = (reg & 7U) << 3;
    if (rm.kind == RM_REGISTER) {
        ASSERT(rm.base >= 0 && rm.base < TARGET_REGISTER_COUNT);
        put(assembler, 0xC0 | reg_field | (rm.base & 7));
    } else if (rm.kind == RM_MEMORY) {
        put_memory(assembler, reg_field, rm);
    } else {
        put(assembler, reg_field | RBP);
        Label label = rm.kind == RM_LABEL ? (Label)rm.number : zr_x64_pool_label(assembler, (uint64_t)rm.number);
        put_distance(assembler, label, trailing);
    }
}

// The fourth bits of the three register numbers, as REX has them.
static unsigned extension_bits(int reg, Rm rm) {
    return (reg & 8 ? 4U : 0) | (rm.index != NO_REGISTER && rm.index & 8 ? 2U : 0) |
           (rm.base != NO_REGISTER && rm.base & 8 ? 1U : 0);
}

void zr_x64_emit_immediate(Assembler *assembler, int opcode, int reg, Rm rm, int64_t immediate, int immediate_size) {
    static const uint8_t prefixes[] = {0, 0x66, 0xF3, 0xF2}, maps[] = {0, 0, 0x38, 0x3A};
    RESERVE(assembler->arena, &assembler->bytes, LONGEST_INSTRUCTION);
    unsigned prefix = opcode >> 10 & 3, map = opcode >> 8 & 3;
    unsigned rex = extension_bits(reg, rm) | (opcode & WIDE ? 8 : 0);
    // Without REX, the byte registers 4 to 7 would be AH to BH.
    bool names_new_byte =
        opcode & BYTE_REGISTERS && ((rm.kind == RM_REGISTER && rm.base >= RSP) || (!map && reg >= RSP));
    if (prefix) put(assembler, prefixes[prefix]);
    if (rex || names_new_byte) put(assembler, 0x40 | rex);
    if (map) put(assembler, 0x0F);
    if (maps[map]) put(assembler, maps[map]);
    put(assembler, opcode & 0xFF);
    put_operands(assembler, reg, rm, immediate_size);
    if (immediate_size) zr_x64_bytes(assembler, (uint64_t)immediate, immediate_size);
}

void zr_x64_emit(Assembler *assembler, int opcode, int reg, Rm rm) {
    zr_x64_emit_immediate(assembler, opcode, reg, rm, 0, 0);
}

void zr_x64_emit_vex(Assembler *assembler, int opcode, int reg, int source, Rm rm) {
    RESERVE(assembler->arena, &assembler->bytes, LONGEST_INSTRUCTION);
    unsigned map = opcode >> 8 & 3, inverted = ~extension_bits(reg, rm) & 7;
    unsigned last = (~source & 15U) << 3 | (opcode >> 10 & 3);
    if (map == 1 && (inverted & 3) == 3 && !(opcode & WIDE)) {
        put(assembler, 0xC5);
        put(assembler, (inverted & 4) << 5 | last);
    } else {
        put(assembler, 0xC4);
        put(assembler, inverted << 5 | map);
        put(assembler, (opcode & WIDE ? 0x80 : 0) | last);
    }
    put(assembler, opcode & 0xFF);
    put_operands(assembler, reg, rm, 0);
}

void zr_x64_alu(Assembler *assembler, Alu operation, int size, Rm left, Rm right) {
    ASSERT(left.kind == RM_REGISTER ||
           (left.kind == RM_MEMORY && (right.kind == RM_REGISTER || rm_is_immediate(right, size))));
    if (rm_is_immediate(right, size)) {
        int32_t immediate = (int32_t)right.number;
        bool is_short = fits_int8(immediate);
        zr_x64_emit_immediate(assembler, (is_short ? 0x83 : 0x81) | size, operation, left, immediate, is_short ? 1 : 4);
    } else if (left.kind == RM_REGISTER) {
        zr_x64_emit(assembler, (int)operation << 3 | 3 | size, left.base, right);
    } else {
        zr_x64_emit(assembler, (int)operation << 3 | 1 | size, right.base, left);
    }
}

void zr_x64_load_immediate(Assembler *assembler, int reg, uint64_t bits) {
    ASSERT(reg >= RAX && reg <= R15);
    bool is_wide = bits > UINT32_MAX;
    if (is_wide && fits_int32((int64_t)bits)) {
        zr_x64_emit_immediate(assembler, X_STORE_IMMEDIATE | WIDE, 0, rm_register(reg), (int64_t)bits, 4);
        return;
    }
    if (is_wide || reg >= R8) zr_x64_bytes(assembler, 0x40U | (is_wide ? 8 : 0) | (reg >= R8), 1);
    zr_x64_bytes(assembler, 0xB8U | (reg & 7), 1);
    zr_x64_bytes(assembler, bits, is_wide ? 8 : 4);
}

static void load_float(Assembler *assembler, int size, int reg, Rm source) {
    if (source.kind == RM_CONSTANT && source.number == 0)
        zr_x64_emit(assembler, X_XORPS, reg, rm_register(reg));
    else if (source.kind != RM_REGISTER && size)
        zr_x64_emit(assembler, X_MOVSD_LOAD, reg, source);
    else
        zr_x64_emit(assembler, source.base >= XMM0 ? X_MOVAPS : X_MOVD_TO_FLOAT | size, reg, source);
}

void zr_x64_load(Assembler *assembler, int size, int reg, Rm source) {
    if (rm_is(source, reg)) return;
    if (reg >= XMM0)
        load_float(assembler, size, reg, source);
    else if (source.base >= XMM0)
        zr_x64_emit(assembler, X_MOVD_FROM_FLOAT | size, source.base, rm_register(reg));
    else if (source.kind != RM_CONSTANT)
        zr_x64_emit(assembler, X_LOAD | size, reg, source);
    else if (source.number)
        zr_x64_load_immediate(assembler, reg, size ? (uint64_t)source.number : (uint32_t)source.number);
    else
        zr_x64_alu(assembler, ALU_XOR, 0, rm_register(reg), rm_register(reg));
}

void zr_x64_move(Assembler *assembler, Rm to, Rm from) {
    ASSERT(to.kind == RM_REGISTER || to.kind == RM_MEMORY);
    if (to.kind == RM_REGISTER) {
        zr_x64_load(assembler, WIDE, to.base, from);
    } else if (from.kind == RM_REGISTER) {
        zr_x64_emit(assembler, from.base >= XMM0 ? X_MOVSD_STORE : X_STORE | WIDE, from.base, to);
    } else if (from.kind == RM_MEMORY) {
        zr_x64_emit(assembler, X_INDIRECT, INDIRECT_PUSH, from);
        zr_x64_emit(assembler, X_POP, 0, to);
    } else if (rm_is_immediate(from, WIDE)) {
        zr_x64_emit_immediate(assembler, X_STORE_IMMEDIATE | WIDE, 0, to, from.number, 4);
    } else {
        zr_x64_load(assembler, WIDE, TARGET_SCRATCH, from);
        zr_x64_emit(assembler, X_STORE | WIDE, TARGET_SCRATCH, to);
    }
}

void zr_x64_call_label(Assembler *assembler, Label label) {
    zr_x64_bytes(assembler, 0xE8, 1);
    put_distance(assembler, label, 0);
}

void zr_x64_call_address(Assembler *assembler, uintptr_t callee) {
    zr_x64_emit(assembler, X_INDIRECT, INDIRECT_CALL, rm_constant(callee));
    LAST(&assembler->patches).callee = callee;
}
