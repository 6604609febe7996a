#include "jit/runtime/evaluation.h"

#include "jit/core/jit.h"
#include "vm/feedback/observe.h"
#include "vm/interpreter/evaluate.h"

enum { LONGEST_SPAN_ON_STACK = 32 };

// Feedback from here serves the next compilation. The generic family has none but that it has run.
static bool has_more_to_learn(const Instruction *instruction) {
    if (operation_family(instruction->operation) == FAMILY_GENERIC) return !instruction->seen;
    return !(instruction->seen & SEEN_OTHER);
}

static ALWAYS_INLINE Value evaluate_rooted(ZrVm *vm, const Evaluation *evaluation, Value *base, uint32_t row_count) {
    const RegisterRow *rows = evaluation->operands.items;
    Roots roots[COUNT_OF(evaluation->operands.items)];
    for (uint32_t i = 0; i < row_count; i++) add_roots(vm, &roots[i], register_at(base, rows[i].offset), rows[i].count);
    Frame frame = {evaluation->place->instruction, base, evaluation->place->function};
    bool is_observed = !has_more_to_learn(frame.instruction) || zr_observe(vm, &frame);
    Value outcome = is_observed ? zr_evaluate(vm, &frame) : VALUE_FAILED;
    for (uint32_t i = row_count; i-- > 0;) remove_roots(vm, &roots[i]);
    return outcome;
}

// Most have one row, as an interpolation does, and are spared the loops.
static ALWAYS_INLINE Value evaluate_on(ZrVm *vm, const Evaluation *evaluation, Value *base) {
    uint32_t row_count = evaluation->operands.count;
    return LIKELY(row_count == 1) ? evaluate_rooted(vm, evaluation, base, 1)
                                  : evaluate_rooted(vm, evaluation, base, row_count);
}

// The script may be native code, which uses the scratch registers too.
static Value evaluate_on_copy(ZrVm *vm, const Evaluation *evaluation) {
    RegisterRow span = evaluation->span;
    Value few[LONGEST_SPAN_ON_STACK];
    Value *copy = span.count <= COUNT_OF(few) ? few : zr_resize_memory(vm, NULL, 0, span.count * sizeof(Value));
    if (!copy) return zr_out_of_memory(vm);
    copy_row(copy, register_at(vm->jit->scratch, span.offset), span.count);
    Value outcome = evaluate_on(vm, evaluation, (Value *)((uintptr_t)copy - (uintptr_t)span.offset));
    if (copy != few) free_memory(vm, copy, span.count * sizeof(Value));
    return outcome;
}

Value zr_jit_evaluate(ZrVm *vm, const Evaluation *evaluation) {
    if (evaluation->may_run_script) return evaluate_on_copy(vm, evaluation);
    return evaluate_on(vm, evaluation, vm->jit->scratch);
}
