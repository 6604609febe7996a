// The routines that lead between native code and C.
#include "codegen/x64/convention.h"

// Below a native frame lie its return address, the arguments of a helper, and then the saved registers.
_Static_assert(TARGET_SAVE_AREA >= 1 + MOST_HELPER_ARGUMENTS + TARGET_REGISTER_COUNT, "the save area is too small");
_Static_assert(TARGET_SAVE_AREA % 2 == 0, "the stack must stay aligned to 16 bytes");

static Rm stack_word(int64_t index) { return rm_memory(RSP, 8 * index); }

static void reserve_words(Assembler *assembler, int64_t count) {
    zr_x64_alu(assembler, count > 0 ? ALU_SUB : ALU_ADD, WIDE, rm_register(RSP),
               rm_constant((uint64_t)(count > 0 ? count : -count) * 8));
}

static void save_registers(Assembler *assembler, RegisterSet registers) {
    FOR_EACH_REGISTER(reg, registers) zr_x64_move(assembler, stack_word(reg), rm_register((int)reg));
}

static void restore_registers(Assembler *assembler, RegisterSet registers) {
    FOR_EACH_REGISTER(reg, registers) zr_x64_load(assembler, WIDE, (int)reg, stack_word(reg));
}

// Calls C with the context as first argument, on behalf of the native frame that starts `depth` words up.
static void call_out(Assembler *assembler, const Environment *environment, int depth, Rm function) {
    ASSERT_SAYING(depth % 2 == 0, "the stack is not aligned at a call");
    zr_x64_emit(assembler, X_LEA | WIDE, RAX, stack_word(depth));
    zr_x64_move(assembler, link_field(environment, offsetof(CodeLink, top)), rm_register(RAX));
    zr_x64_move(assembler, fuel_in_context(environment), rm_register(TARGET_FUEL));
    zr_x64_load(assembler, WIDE, RDI, rm_register(TARGET_CONTEXT));
    zr_x64_emit(assembler, X_INDIRECT, INDIRECT_CALL, function);
    zr_x64_load(assembler, WIDE, TARGET_FUEL, fuel_in_context(environment));
}

static void release_and_return(Assembler *assembler, int words) {
    reserve_words(assembler, -words);
    x64_return(assembler);
}

// Takes the exit's index in the scratch register, and returns the function's result.
static void emit_exit(Assembler *assembler, const Environment *environment, ExitDispatcher dispatch,
                      const struct CodeSpace *space) {
    reserve_words(assembler, TARGET_SAVE_AREA - 1);
    save_registers(assembler, ALL_REGISTERS | REGISTER_BIT(TARGET_CONTEXT));
    zr_x64_load(assembler, WIDE, RSI, rm_constant((uintptr_t)space));
    zr_x64_emit(assembler, X_LEA | WIDE, RDX, stack_word(TARGET_SAVE_AREA));
    zr_x64_load(assembler, 0, RCX, rm_register(SCRATCH));
    call_out(assembler, environment, TARGET_SAVE_AREA, rm_constant((uintptr_t)dispatch));
    release_and_return(assembler, TARGET_SAVE_AREA - 1);
}

// Takes the helper in the scratch register, and leaves its result there.
static void emit_call_preserving(Assembler *assembler, const Environment *environment) {
    reserve_words(assembler, TARGET_SAVE_AREA - 1);
    save_registers(assembler, ALL_REGISTERS);
    for (uint32_t i = 0; i < MOST_HELPER_ARGUMENTS; i++) {
        Rm argument = rm_memory(RSP, 8 * TARGET_SAVE_AREA + helper_argument_offset(i));
        zr_x64_load(assembler, WIDE, argument_register(i + 1), argument);
    }
    call_out(assembler, environment, TARGET_SAVE_AREA, rm_register(SCRATCH));
    zr_x64_load(assembler, WIDE, SCRATCH, rm_register(RAX));
    restore_registers(assembler, ALL_REGISTERS);
    release_and_return(assembler, TARGET_SAVE_AREA - 1);
}

static void emit_enter(Assembler *assembler, const Environment *environment) {
    enum { WORDS = R15 + 2 };
    RegisterSet preserved = C_PRESERVED_REGISTERS | REGISTER_BIT(TARGET_CONTEXT) | REGISTER_BIT(TARGET_FUEL);
    reserve_words(assembler, WORDS);
    save_registers(assembler, preserved);
    zr_x64_load(assembler, WIDE, TARGET_CONTEXT, rm_register(RDI));
    zr_x64_load(assembler, WIDE, TARGET_FUEL, fuel_in_context(environment));
    zr_x64_load(assembler, WIDE, CALLEE_REGISTER, rm_register(RSI));
    zr_x64_load(assembler, WIDE, SCRATCH, rm_register(RDX));
    for (uint32_t i = 0; i < MOST_NATIVE_ARGUMENTS; i++)
        zr_x64_load(assembler, WIDE, argument_register(i), rm_memory(SCRATCH, 8 * (int64_t)i));
    zr_x64_emit(assembler, X_INDIRECT, INDIRECT_CALL, rm_register(CALLEE_REGISTER));
    zr_x64_move(assembler, fuel_in_context(environment), rm_register(TARGET_FUEL));
    restore_registers(assembler, preserved);
    release_and_return(assembler, WORDS);
}

void zr_x64_emit_routines(Image *image, Arena *arena, Environment *environment, ExitDispatcher dispatch,
                          const struct CodeSpace *space) {
    Assembler assembler = {.arena = arena};
    // ROUTINE_ENTER is not first, as sanitizers read the bytes before a function that C calls.
    Label labels[ROUTINE_COUNT];
    for (int routine = ROUTINE_COUNT; routine-- > 0;) {
        zr_x64_align(&assembler, 16);
        zr_x64_bind(&assembler, labels[routine] = zr_x64_label(&assembler));
        if (routine == ROUTINE_ENTER) emit_enter(&assembler, environment);
        if (routine == ROUTINE_EXIT) emit_exit(&assembler, environment, dispatch, space);
        if (routine == ROUTINE_CALL_PRESERVING) emit_call_preserving(&assembler, environment);
    }
    zr_x64_begin_data(&assembler);
    zr_x64_finish(&assembler, image);
    for (int routine = 0; routine < ROUTINE_COUNT; routine++)
        environment->routines[routine] = zr_x64_offset(&assembler, labels[routine]);
}

void zr_x64_emit_adapter(Image *image, Arena *arena, const Environment *environment, AdaptedFunction function,
                         void *data) {
    enum { WORDS = MOST_NATIVE_ARGUMENTS | 1 };
    Assembler assembler = {.arena = arena};
    reserve_words(&assembler, WORDS);
    for (uint32_t i = 0; i < MOST_NATIVE_ARGUMENTS; i++)
        zr_x64_move(&assembler, stack_word(i), rm_register(argument_register(i)));
    zr_x64_load(&assembler, WIDE, RSI, rm_register(RSP));
    zr_x64_load(&assembler, WIDE, RDX, rm_constant((uintptr_t)data));
    call_out(&assembler, environment, WORDS + 1, rm_constant((uintptr_t)function));
    release_and_return(&assembler, WORDS);
    zr_x64_begin_data(&assembler);
    zr_x64_finish(&assembler, image);
}
