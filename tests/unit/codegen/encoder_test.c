// Has Capstone read back what the assembler writes, for every opcode, register and form of address.
#include "check.h"
#include "codegen/target/link.h"
#include "codegen/x64/assembler.h"

#if HAS_CODEGEN && defined(HAS_CAPSTONE)
#include <capstone/capstone.h>
#include <inttypes.h>

static csh capstone;
static Arena arena;
static Assembler assembler;

// Widths are in bits. XMM_64 and XMM_32 are a vector register, or so many bits of memory.
enum { XMM_64 = -64, XMM_32 = -32, NO_OPERAND = 0, ADDRESS = 1 };

static const char *register_name(int reg, int width) {
    static const char *const names[] = {"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};
    if (width < 0) return zr_text_format(&arena, "xmm%d", reg).bytes;
    if (reg >= R8)
        return zr_text_format(&arena, "r%d%s", reg,
                              width == 64   ? ""
                              : width == 32 ? "d"
                              : width == 16 ? "w"
                                            : "b")
            .bytes;
    if (width == 8) return zr_text_format(&arena, "%.*sl", reg < RSP ? 1 : 2, names[reg]).bytes;
    return zr_text_format(&arena, "%s%s", width == 64 ? "r" : width == 32 ? "e" : "", names[reg]).bytes;
}

static const char *operand_name(Rm rm, int width) {
    if (rm.kind == RM_REGISTER) return register_name(rm.base, width);
    int bits = width < 0 ? -width : width;
    TextBuilder out = {.arena = &arena};
    if (width != ADDRESS)
        zr_append_format(&out, "%s ptr ", bits == 64 ? "qword" : bits == 32 ? "dword" : bits == 16 ? "word" : "byte");
    zr_append_format(&out, "[%s", register_name(rm.base, 64));
    if (rm.index != NO_REGISTER) zr_append_format(&out, " + %s", register_name(rm.index, 64));
    if (rm.scale > 1) zr_append_format(&out, "*%d", rm.scale);
    if (rm.number)
        zr_append_format(&out, " %c 0x%" PRIx64, rm.number < 0 ? '-' : '+',
                         (uint64_t)(rm.number < 0 ? -rm.number : rm.number));
    zr_append_byte(&out, ']');
    return zr_built_text(&out).bytes;
}

// Checks the instructions assembled since the last call, apart from no-ops, and starts afresh.
static void expect(const char *expected) {
    Image image = {0};
    zr_x64_begin_data(&assembler);
    zr_x64_finish(&assembler, &image);
    cs_insn *instructions;
    size_t count = cs_disasm(capstone, image.bytes.items, image.instruction_size, 0, 0, &instructions), size = 0;
    TextBuilder out = {.arena = &arena};
    for (const cs_insn *it = instructions; count && it != instructions + count; size += it++->size)
        if (it->id != X86_INS_NOP)
            zr_append_format(&out, "%s%s %s", out.bytes.count ? "; " : "", it->mnemonic, it->op_str);
    if (size != image.instruction_size) zr_append(&out, TEXT(" and more"));
    if (count) cs_free(instructions, count);
    if (checks_failed < 20) CHECK_TEXT(zr_built_text(&out), expected);
    zr_arena_free(&arena);
    assembler = (Assembler){.arena = &arena};
}

#define EXPECT(...) expect(zr_text_format(&arena, __VA_ARGS__).bytes)

typedef struct {
    const char *name;
    int opcode, register_width, operand_width;
    bool stores;
    int group;
} Form;

#define PLAIN(name, opcode, register_width, operand_width) \
    { name, opcode, register_width, operand_width, false, 0 }
#define STORE(name, opcode, register_width, operand_width) \
    { name, opcode, register_width, operand_width, true, 0 }
#define GROUP(name, opcode, group, operand_width) \
    { name, opcode, NO_OPERAND, operand_width, false, group }

static const Form forms[] = {
    PLAIN("mov", X_LOAD, 32, 32),
    PLAIN("mov", X_LOAD | WIDE, 64, 64),
    STORE("mov", X_STORE | WIDE, 64, 64),
    STORE("mov", X_STORE | PREFIX_66, 16, 16),
    STORE("mov", X_STORE_8, 8, 8),
    STORE("test", X_TEST, 32, 32),
    PLAIN("movsxd", X_MOVSXD, 64, 32),
    PLAIN("movzx", X_MOVZX_8, 32, 8),
    PLAIN("movzx", X_MOVZX_16, 32, 16),
    PLAIN("movsx", X_MOVSX_8 | WIDE, 64, 8),
    PLAIN("movsx", X_MOVSX_16, 32, 16),
    PLAIN("imul", X_IMUL | WIDE, 64, 64),
    PLAIN("cmovl", X_CMOV | CC_LESS, 32, 32),
    PLAIN("lea", X_LEA | WIDE, 64, ADDRESS),
    GROUP("setae", X_SET | CC_ABOVE_EQUAL, 0, 8),
    GROUP("not", X_UNARY | WIDE, UNARY_NOT, 64),
    GROUP("neg", X_UNARY, UNARY_NEG, 32),
    GROUP("mul", X_UNARY | WIDE, UNARY_MUL, 64),
    GROUP("imul", X_UNARY | WIDE, UNARY_IMUL, 64),
    GROUP("div", X_UNARY, UNARY_DIV, 32),
    GROUP("idiv", X_UNARY, UNARY_IDIV, 32),
    GROUP("call", X_INDIRECT, INDIRECT_CALL, 64),
    GROUP("jmp", X_INDIRECT, INDIRECT_JUMP, 64),
    GROUP("push", X_INDIRECT, INDIRECT_PUSH, 64),
    GROUP("pop", X_POP, 0, 64),
    PLAIN("movsd", X_MOVSD_LOAD, XMM_64, XMM_64),
    STORE("movsd", X_MOVSD_STORE, XMM_64, XMM_64),
    PLAIN("addsd", X_ADDSD, XMM_64, XMM_64),
    PLAIN("subsd", X_SUBSD, XMM_64, XMM_64),
    PLAIN("mulsd", X_MULSD, XMM_64, XMM_64),
    PLAIN("divsd", X_DIVSD, XMM_64, XMM_64),
    PLAIN("minsd", X_MINSD, XMM_64, XMM_64),
    PLAIN("maxsd", X_MAXSD, XMM_64, XMM_64),
    PLAIN("sqrtsd", X_SQRTSD, XMM_64, XMM_64),
    PLAIN("ucomisd", X_UCOMISD, XMM_64, XMM_64),
    PLAIN("cvtsd2ss", X_CVTSD2SS, XMM_64, XMM_64),
    PLAIN("cvtss2sd", X_CVTSS2SD, XMM_64, XMM_32),
    PLAIN("cvtsi2sd", X_CVTSI2SD | WIDE, XMM_64, 64),
    PLAIN("cvttsd2si", X_CVTTSD2SI, 32, XMM_64),
    PLAIN("movd", X_MOVD_TO_FLOAT, XMM_64, 32),
    STORE("movd", X_MOVD_FROM_FLOAT, XMM_64, 32),
};

static void check_form(const Form *form, int reg, Rm rm) {
    if (form->operand_width == ADDRESS && rm.kind == RM_REGISTER) return;
    zr_x64_emit(&assembler, form->opcode, form->register_width ? reg : form->group, rm);
    const char *name = register_name(reg, form->register_width), *operand = operand_name(rm, form->operand_width);
    if (!form->register_width)
        EXPECT("%s %s", form->name, operand);
    else
        EXPECT("%s %s, %s", form->name, form->stores ? operand : name, form->stores ? name : operand);
}

static void check_operands(int reg, Rm rm) {
    static const char *const alu_names[] = {"add", "or", "adc", "sbb", "and", "sub", "xor", "cmp"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) check_form(&forms[i], reg, rm);
    int other = 15 - reg;
    Alu operation = (Alu)(reg % 8);
    zr_x64_alu(&assembler, operation, WIDE, rm, rm_register(reg));
    EXPECT("%s %s, %s", alu_names[operation], operand_name(rm, 64), register_name(reg, 64));
    zr_x64_alu(&assembler, operation, 0, rm, rm_constant(120 + (uint64_t)reg));
    EXPECT("%s %s, 0x%x", alu_names[operation], operand_name(rm, 32), 120 + reg);
    zr_x64_emit_vex(&assembler, X_SUBSD, XMM0 + reg, XMM0 + other, rm);
    EXPECT("vsubsd xmm%d, xmm%d, %s", reg, other, operand_name(rm, XMM_64));
    zr_x64_emit_vex(&assembler, X_SARX | WIDE, reg, other, rm);
    EXPECT("sarx %s, %s, %s", register_name(reg, 64), operand_name(rm, 64), register_name(other, 64));
    zr_x64_emit_immediate(&assembler, X_ROUNDSD, XMM0 + reg, rm, 10, 1);
    EXPECT("roundsd xmm%d, %s, 0xa", reg, operand_name(rm, XMM_64));
}

static void test_operands(void) {
    static const int64_t offsets[] = {0, 127, -128, 128, -129, INT32_MAX};
    for (int reg = RAX; reg <= R15; reg++) {
        for (int base = RAX; base <= R15; base++) {
            int index = (reg + base * 3) % 16;
            check_operands(reg, rm_register(base));
            check_operands(reg, rm_memory(base, offsets[reg % 6]));
            if (index != RSP) check_operands(reg, rm_indexed(base, index, 1 << reg % 4, offsets[reg % 5]));
        }
    }
}

static void test_moves(void) {
    zr_x64_load(&assembler, WIDE, R9, rm_constant(0));
    zr_x64_load(&assembler, WIDE, R9, rm_constant(UINT32_MAX));
    zr_x64_load(&assembler, WIDE, RSI, rm_constant(UINT64_C(1) << 40));
    expect("xor r9d, r9d; mov r9d, 0xffffffff; movabs rsi, 0x10000000000");
    zr_x64_load(&assembler, WIDE, XMM0 + 9, rm_register(RDX));
    zr_x64_load(&assembler, WIDE, R10, rm_register(XMM0 + 1));
    zr_x64_load(&assembler, WIDE, XMM0, rm_register(XMM15));
    expect("movq xmm9, rdx; movq r10, xmm1; movaps xmm0, xmm15");
    // The distance to the pool counts from the end of the instruction, immediate and all.
    zr_x64_emit_immediate(&assembler, X_IMUL_IMMEDIATE, RAX, rm_constant(5), 1000, 4);
    expect("imul eax, dword ptr [rip + 6], 0x3e8");
}

static void pad(int count) {
    while (count--) zr_x64_bytes(&assembler, 0x90, 1);
}

static void test_jumps(void) {
    for (int distance = 120; distance < 135; distance++) {
        Label label = zr_x64_label(&assembler);
        zr_x64_jump(&assembler, CC_LESS, label);
        pad(distance);
        zr_x64_bind(&assembler, label);
        EXPECT("jl 0x%x", distance + (distance < 128 ? 2 : 6));
    }
    for (int lead = 17; lead <= 32; lead++) {
        Label label = zr_x64_label(&assembler);
        pad(lead);
        zr_x64_align(&assembler, 32);
        zr_x64_bind(&assembler, label);
        pad(100 + lead);
        zr_x64_jump(&assembler, CC_ALWAYS, label);
        expect("jmp 0x20");
    }
}

int main(void) {
    arena = zr_arena(zr_system_allocator());
    assembler = (Assembler){.arena = &arena};
    if (!CHECK(cs_open(CS_ARCH_X86, CS_MODE_64, &capstone) == CS_ERR_OK)) return finish_checks();
    test_operands();
    test_moves();
    test_jumps();
    cs_close(&capstone);
    return finish_checks();
}
#else
int main(void) { return skip_checks("this needs the code generator and Capstone"); }
#endif
