// What the machine asks of native frames: their calls for a trace, their number, and their roots.
#include "jit/core/jit.h"
#include "jit/core/native_code.h"
#include "jit/core/snapshot.h"
#include "vm/core/jit_hooks.h"
#include "vm/objects/fiber.h"
#include "vm/runtime/trace.h"

bool zr_jit_trace(ZrVm *vm, const Fiber *fiber, Trace *trace) {
    bool is_found = false;
    for (CodeFrame frame = zr_code_walk(vm->jit->space, vm); zr_code_next_frame(&frame);) {
        if (is_found && frame.segment_data != fiber) break;
        is_found = frame.segment_data == fiber;
        for (const Place *place = is_found ? frame.data : NULL; place; place = place->caller) {
            Function *function = place->function;
            if (!zr_trace_call(trace, function, function->origins[place->instruction - function->code])) return false;
        }
    }
    return true;
}

uint32_t zr_jit_count_calls(ZrVm *vm) {
    uint32_t count = 0;
    for (CodeFrame frame = zr_code_walk(vm->jit->space, vm); zr_code_next_frame(&frame);) {
        for (const Place *place = frame.data; place; place = place->caller) count++;
    }
    return count;
}

void zr_jit_visit_frames(ZrVm *vm, ValueVisitor *visit) {
    if (!vm->jit) return;
    PendingFrames *pending = &vm->jit->pending;
    visit(vm, pending->values, pending->count);
    visit(vm, &pending->child, 1);
    visit(vm, &pending->running, 1);
    visit(vm, vm->jit->scratch, vm->jit->argument_count);
    if (!vm->native_link.segment) return;
    for (CodeFrame frame = zr_code_walk(vm->jit->space, vm); zr_code_next_frame(&frame);) {
        Value function = reference_value(((NativeCode *)zr_code_data(frame.unit))->function);
        visit(vm, &function, 1); // which keeps the code itself alive
        for (uint32_t i = 0; i < frame.root_count; i++) {
            CodeRoot root = zr_code_root(&frame, i);
            if (root.type == SSA_REF && !*root.word) continue;
            Value value = root.type == SSA_REF ? ~*root.word : *root.word;
            visit(vm, &value, 1);
            *root.word = root.type == SSA_REF ? ~value : value;
        }
        vm->heap.work += (frame.root_count + 8) * sizeof(Value);
    }
}
