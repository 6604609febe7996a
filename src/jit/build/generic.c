#include "jit/build/generic.h"

#include "jit/build/effects.h"
#include "jit/flow/conversions.h"
#include "jit/flow/exceptions.h"
#include "jit/heap/escape_analysis.h"
#include "jit/runtime/dynamic_call.h"
#include "jit/runtime/evaluation.h"
#include "jit/state/fuel.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/runtime/operators.h"

SsaValue *zr_call_helper(Builder *b, CFunction function, AliasSet writes, SsaValue *const *arguments, uint32_t count) {
    ASSERT(count < MOST_C_ARGUMENTS);
    SsaValue *all[MOST_C_ARGUMENTS] = {machine(b)};
    for (uint32_t i = 0; i < count; i++) all[i + 1] = arguments[i];
    SsaCall call = {.function = function,
                    .result = SSA_BOXED,
                    .writes = writes | MACHINE_ALIASES,
                    .is_safepoint = true,
                    .uses_fuel = true,
                    .data = (void *)zr_place(b)};
    zr_hand_over_fuel(b);
    b->calls_c = true;
    return zr_ssa_call_c(b->graph, &call, all, count + 1);
}

// The scratch registers are no roots, so all operands must escape, which may collect, before the first is written.
static void escape_row(Builder *b, RegisterRow row) {
    for (uint32_t i = 0; i < row.count; i++) escaped(b, item_at(b, row.offset)[i]);
}

static void pass_row(Builder *b, RegisterRow row, uint32_t first_scratch) {
    for (uint32_t i = 0; i < row.count; i++) {
        SsaValue *boxed = zr_box(b, zr_read_register(b, register_after(row.offset, i)));
        store_outside_heap(b, scratch_register(b, first_scratch + i), boxed);
    }
}

void zr_pass_arguments(Builder *b, RegisterRow row) {
    escape_row(b, row);
    pass_row(b, row, 0);
}

// The interpreter polls before output, and before a call that may turn out to be of a native.
static void poll_if_observable(Builder *b) {
    if (operation_calls(b->scope->instruction->operation) || zr_instruction_may(b, EFFECT_OUTPUT))
        zr_require_fuel(b, 1);
}

static const Evaluation *describe_evaluation(Builder *b, const RegisterRows *operands) {
    Evaluation *evaluation = ARENA_NEW(&b->code->arena, Evaluation);
    *evaluation = (Evaluation){.place = zr_place(b), .may_run_script = zr_may_run_script(b)};
    int32_t start = INT32_MAX, end = 0;
    FOR_EACH(const RegisterRow, row, operands) {
        if (row->count == 0) continue;
        evaluation->operands.items[evaluation->operands.count++] = *row;
        start = MIN(start, row->offset);
        end = MAX(end, register_after(row->offset, row->count));
    }
    if (end) evaluation->span = (RegisterRow){start, register_number(end - start)};
    return evaluation;
}

Item zr_build_evaluation(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    const OperationInfo *info = &zr_operations[instruction->operation];
    bool is_call = operation_calls(instruction->operation);
    ASSERT_SAYING(is_call == zr_instruction_may(b, EFFECT_SUSPENDS), "of what suspends, only calls are generic");
    ASSERT_SAYING(zr_registers_written(instruction).count == (uint32_t)operation_has_result(instruction->operation),
                  "the evaluator writes no register itself");
    poll_if_observable(b);
    RegisterRows operands = zr_registers_read(b->scope->function, instruction);
    FOR_EACH(const RegisterRow, row, &operands) escape_row(b, *row);
    FOR_EACH(const RegisterRow, row, &operands) pass_row(b, *row, register_number(row->offset));
    if (info->b == ROLE_INSTANCE)
        store_outside_heap(b, scratch_register(b, register_number(instruction->b)), boxed_constant(b, VALUE_NIL));
    AliasSet writes = zr_instruction_writes(b);
    SsaValue *outcome =
        is_call ? CALL_HELPER(b, zr_jit_call, writes, ssa_pointer(b->graph, zr_place(b)))
                : CALL_HELPER(b, zr_jit_evaluate, writes, ssa_pointer(b->graph, describe_evaluation(b, &operands)));
    return zr_check_result(b, outcome, is_call);
}

Item zr_build_shortcut(Builder *b, CFunction function, SsaValue *const *arguments, uint32_t count) {
    if (zr_may_run_script(b)) return zr_build_evaluation(b);
    poll_if_observable(b);
    return zr_check_result(b, zr_call_helper(b, function, zr_instruction_writes(b), arguments, count), false);
}

Item zr_build_generic_binary(Builder *b, Operation operation, Item left, Item right) {
    SsaValue *one = zr_to_boxed(b, left), *other = zr_to_boxed(b, right);
    return CALL_SHORTCUT(b, zr_apply_binary, i32(b, operation), one, other);
}

void zr_build_generic(Builder *b) {
    Operation operation = b->scope->instruction->operation;
    Flow flow = operation_flow(operation);
    ASSERT(flow == FLOW_NEXT || flow == FLOW_CALL || flow == FLOW_EXIT);
    Item outcome = zr_build_evaluation(b);
    if (operation_has_result(operation)) set_result(b, outcome);
    // These always fail, so the rest cannot be reached.
    if (flow == FLOW_EXIT) zr_ssa_exit(b->graph, zr_exit_without_frames(b));
}
