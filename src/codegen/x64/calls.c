// Calls of C, of native code and of helpers, and the charging of fuel.
#include "codegen/regalloc/parallel_moves.h"
#include "codegen/x64/emitter.h"

void zr_x64_emit_transfers(Emitter *emitter, TransferVector transfers) {
    FOR_EACH(Transfer, transfer, &transfers)
        zr_x64_move(emitter->assembler, zr_x64_location(transfer->to), zr_x64_location(transfer->from));
}

// The record holds a label until the code is finished.
static void mark_return_address(Emitter *emitter) {
    if (!is_safepoint(emitter->step->value)) return;
    Label label = zr_x64_label(emitter->assembler);
    zr_x64_bind(emitter->assembler, label);
    zr_record_safepoint(emitter->image, emitter->plan, emitter->step, label);
}

static void pass_arguments(Emitter *emitter, const SsaValue *call) {
    Transfer transfers[1 + MOST_NATIVE_ARGUMENTS];
    TransferVector pending = {.items = transfers};
    ASSERT(call->input_count <= COUNT_OF(transfers));
    bool has_fixed_callee = call->operation == SSA_CALL_NATIVE && is_constant(call->inputs[0]);
    for (uint32_t i = has_fixed_callee; i < call->input_count; i++)
        transfers[pending.count++] =
            (Transfer){{.index = zr_x64_input_register(call, i)}, zr_x64_locate(emitter, call->inputs[i])};
    zr_x64_emit_transfers(emitter, zr_sequence_transfers(emitter->plan, pending));
}

static void call_native(Emitter *emitter, const SsaValue *callee) {
    if (!is_constant(callee))
        zr_x64_emit(emitter->assembler, X_INDIRECT, INDIRECT_CALL, rm_register(CALLEE_REGISTER));
    else if (callee->bits)
        zr_x64_call_address(emitter->assembler, (uintptr_t)callee->bits);
    else
        zr_x64_call_label(emitter->assembler, emitter->start);
    mark_return_address(emitter);
}

static void call_c(Emitter *emitter, const SsaCall *call) {
    Assembler *assembler = emitter->assembler;
    Rm fuel = fuel_in_context(emitter->environment);
    if (call->is_safepoint)
        zr_x64_move(assembler, link_field(emitter->environment, offsetof(CodeLink, top)), rm_register(RSP));
    if (call->uses_fuel) zr_x64_move(assembler, fuel, rm_register(TARGET_FUEL));
    zr_x64_call_address(assembler, (uintptr_t)call->function);
    mark_return_address(emitter);
    if (call->uses_fuel) zr_x64_load(assembler, WIDE, TARGET_FUEL, fuel);
}

void zr_x64_emit_call(Emitter *emitter) {
    const SsaValue *call = emitter->step->value;
    pass_arguments(emitter, call);
    if (call->operation == SSA_CALL_C)
        call_c(emitter, call->call);
    else
        call_native(emitter, call->inputs[0]);
    // The callee may have left anything in the upper half.
    if (call->type == SSA_I32) zr_x64_emit(emitter->assembler, X_LOAD, RAX, rm_register(RAX));
}

static void emit_helper_call(Emitter *emitter, const SlowPath *path) {
    enum { FIRST_ARGUMENT = 2, X_TEST_8 = 0x84 };
    Assembler *assembler = emitter->assembler;
    const SsaValue *call = path->step->value;
    ASSERT(call->input_count <= FIRST_ARGUMENT + MOST_HELPER_ARGUMENTS);
    for (uint32_t i = FIRST_ARGUMENT; i < call->input_count; i++) {
        int reg = zr_x64_in_register(emitter, WIDE, zr_x64_input(emitter, i), SCRATCH);
        zr_x64_move(assembler, rm_memory(RSP, helper_argument_offset(i - FIRST_ARGUMENT)), rm_register(reg));
    }
    zr_x64_load(assembler, WIDE, SCRATCH, rm_constant((uintptr_t)call->call->function));
    zr_x64_call_address(assembler, emitter->environment->routines[ROUTINE_CALL_PRESERVING]);
    mark_return_address(emitter);
    if (call->state) {
        zr_x64_emit(assembler, call->type == SSA_VOID ? X_TEST_8 : X_TEST | size_of(call), SCRATCH,
                    rm_register(SCRATCH));
        zr_x64_jump(assembler, CC_EQUAL, path->exit);
    }
    if (call->type != SSA_VOID) zr_x64_load(assembler, size_of(call), path->step->result, rm_register(SCRATCH));
    zr_x64_jump(assembler, CC_ALWAYS, path->resume);
}

void zr_x64_emit_call_if(Emitter *emitter) {
    const PlanStep *step = emitter->step;
    Label resume = zr_x64_slow_path(emitter, zr_x64_test(emitter), emit_helper_call);
    if (step->value->type != SSA_VOID)
        zr_x64_load(emitter->assembler, size_of(step->value), step->result, zr_x64_input(emitter, 1));
    zr_x64_bind(emitter->assembler, resume);
}

void zr_x64_emit_countdown(Emitter *emitter) {
    zr_x64_alu(emitter->assembler, ALU_SUB, WIDE, rm_register(TARGET_FUEL), zr_x64_input(emitter, 0));
    // More processors fuse a subtraction with JL than with JS.
    if (emitter->step->value->call)
        zr_x64_bind(emitter->assembler, zr_x64_slow_path(emitter, CC_LESS, emit_helper_call));
}
