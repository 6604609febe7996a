// The slow path: observes an instruction's operands, evaluates it, and moves on as its flow says.
#include "vm/interpreter/execute.h"

#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"
#include "vm/feedback/observe.h"
#include "vm/interpreter/evaluate.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/class.h"
#include "vm/runtime/access.h"

// What a call is about to call, as far as that can be told without raising; nil for a script's function.
static Value peek_callee(ZrVm *vm, const Frame *frame) {
    const Instruction *call = frame->instruction;
    Value first = *register_at(frame->base, call->b);
    switch (call->operation) {
    case DO_CALL: return VALUE_NIL;
    case DO_CALL_NATIVE: return reference_value(instruction_native(call));
    case DO_CALL_VALUE: return first;
    case DO_CONSTRUCT: return reference_value(instruction_class(call));
    case DO_CALL_SUPER: return instruction_constant(call);
    default: ASSERT(call->operation == DO_CALL_METHOD);
    }
    suspend_fuel(&vm->fuel); // the call itself pays for the lookup
    Value member = zr_peek_member(vm, first, name_at(frame->function, call));
    resume_fuel(&vm->fuel);
    return member;
}

// Nothing may be printed, and no native started, on fuel that is already spent. Intrinsics are left out, since their
// fast paths do not poll, and where a run stops must not depend on which path it took.
static bool is_polled_before(ZrVm *vm, const Frame *frame) {
    Operation operation = frame->instruction->operation;
    if (!operation_calls(operation)) return operation_may(operation, EFFECT_OUTPUT);
    Value callee = peek_callee(vm, frame);
    if (is_kind(callee, KIND_BOUND_METHOD)) callee = as_bound_method(callee)->method;
    if (is_kind(callee, KIND_CLASS)) callee = as_class(callee)->init;
    return is_kind(callee, KIND_NATIVE) && !as_native(callee)->definition.intrinsic;
}

static bool go_on(Frame *frame, Value result) {
    if (operation_has_result(frame->instruction->operation)) *register_at(frame->base, frame->instruction->a) = result;
    frame->instruction++;
    return true;
}

// A backward jump pays and polls.
static bool jump_if(ZrVm *vm, Frame *frame, bool test_holds) {
    Instruction *jump = frame->instruction;
    bool is_taken = test_holds != ((instruction_form(jump) & FORM_NEGATED) != 0);
    frame->instruction = is_taken ? jump_target(jump) : jump + 1;
    if (!is_taken || jump->b == 0) return true;
    vm->fuel.slice -= jump->b;
    return vm->fuel.slice >= 0 || zr_poll(vm);
}

static bool return_to_caller(ZrVm *vm, Value result) {
    if (!poll_transfer(vm)) return false;
    deliver_result(--vm->fiber->frame, result);
    return true;
}

bool zr_execute(ZrVm *vm) {
    Frame *frame = vm->fiber->frame;
    Flow flow = operation_flow(frame->instruction->operation);
    if (flow == FLOW_MACHINE) return zr_evaluate(vm, frame) != VALUE_FAILED;
    if (!zr_observe(vm, frame)) return false;
    if (vm->fuel.slice < 0 && is_polled_before(vm, frame) && !zr_refill_slice(vm, vm->fuel.slice_size)) return false;
    uint32_t depth = flow == FLOW_CALL ? call_depth(vm->fiber) : 0;
    Value outcome = zr_evaluate(vm, frame);
    if (outcome == VALUE_FAILED) return false;
    switch (flow) {
    case FLOW_NEXT: return go_on(frame, outcome);
    case FLOW_JUMP:
    case FLOW_BRANCH: return jump_if(vm, frame, outcome == VALUE_TRUE);
    case FLOW_CALL: return vm->fuel.slice >= 0 || call_depth(vm->fiber) == depth || zr_poll(vm); // if it pushed a frame
    case FLOW_RETURN: return return_to_caller(vm, outcome);
    case FLOW_EXIT:
    case FLOW_MACHINE: break;
    }
    return ASSERT_SAYING(false, "no other flow gets here"), false;
}

// A call that stops here is reported at its first instruction, so it must have one.
bool zr_poll(ZrVm *vm) {
    const Frame *frame = vm->fiber->frame;
    if (frame->instruction == &vm->translate && zr_evaluate(vm, frame) == VALUE_FAILED) return false;
    return zr_refill_slice(vm, vm->fuel.slice_size) && (vm->options.no_jit || zr_jit_sample(vm));
}
