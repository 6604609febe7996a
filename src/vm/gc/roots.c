// Where the collector finds values: in objects, in the machine, and in the registers of fibers.
#include "vm/core/jit_hooks.h"
#include "vm/gc/collector.h"
#include "vm/objects/class.h"
#include "vm/objects/fiber.h"

// 0 for a kind that holds none, or, like strings, not always.
const uint16_t zr_first_value_offsets[KIND_COUNT] = {
    [KIND_ARRAY] = offsetof(Array, slots),
    [KIND_RECORD] = offsetof(Record, overflow),
    [KIND_MAP] = offsetof(Map, entries),
    [KIND_CLOSURE] = offsetof(Closure, captures),
    [KIND_BOUND_METHOD] = offsetof(BoundMethod, receiver),
    [KIND_CELL] = offsetof(Cell, value),
    [KIND_NATIVE] = offsetof(Native, data),
    [KIND_CLASS] = offsetof(Class, init),
    [KIND_FIBER] = offsetof(Fiber, body),
    [KIND_SLOTS] = offsetof(Slots, items),
    [KIND_BUFFER] = offsetof(Buffer, milestones),
    [KIND_PROGRAM] = offsetof(Program, constants),
};

void zr_visit_roots(ZrVm *vm, ValueVisitor *visit) {
    visit(vm, vm->kept, KEPT_COUNT);
    visit(vm, &vm->signal_value, 1);
    for (Roots *roots = vm->roots; roots; roots = roots->previous) visit(vm, roots->values, roots->count);
    zr_jit_visit_frames(vm, visit);
}

static Value *frame_end(const Fiber *fiber, const Frame *frame) {
    return frame->function ? register_at(frame->base, (int32_t)frame->function->frame_bytes)
                           : frame->base + fiber->first_frame_size;
}

// What a caller still needs lies below its callee's base, so nothing above the innermost frame matters. Wiping that
// part, and lowering the limit, keeps the promise in fiber.h at a cost that follows the stack's use, not its size.
void zr_visit_registers(ZrVm *vm, Fiber *fiber, ValueVisitor *visit) {
    if (!fiber->frames) return;
    Value *in_use = frame_end(fiber, fiber->frame), *reached = in_use;
    for (const Frame *frame = fiber->frames; frame < fiber->frame; frame++) {
        reached = MAX(reached, frame_end(fiber, frame));
    }
    visit(vm, fiber->registers, (size_t)(in_use - fiber->registers));
    memset(in_use, 0, (size_t)(fiber->register_limit - in_use) * sizeof(Value));
    if (fiber->register_limit - reached > SPARE_REGISTERS) fiber->register_limit = reached + SPARE_REGISTERS;
    vm->heap.work += (size_t)(in_use - fiber->registers) * sizeof(Value) + sizeof *fiber;
}
