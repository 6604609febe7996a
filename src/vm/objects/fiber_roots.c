// Fibers as the collector sees them: stacks outside the heap, which are written without a barrier.
#include "vm/core/jit_hooks.h"
#include "vm/objects/fiber.h"

static Value *frame_end(const Fiber *fiber, const Frame *frame) {
    return frame->function ? register_at(frame->base, (int32_t)frame->function->frame_bytes)
                           : frame->base + fiber->first_frame_size;
}

// What a caller still needs lies below its callee's base, so nothing above the innermost frame matters. Wiping that
// part, and lowering the limit, keeps the promise in fiber.h at a cost that follows the stack's use, not its size.
static void collect_registers(ZrVm *vm, Fiber *fiber, ValueVisitor *visit) {
    Value *in_use = frame_end(fiber, fiber->frame), *reached = in_use;
    ASSERT(in_use <= fiber->register_limit);
    for (const Frame *frame = fiber->frames; frame < fiber->frame; frame++) {
        reached = MAX(reached, frame_end(fiber, frame));
    }
    visit(vm, fiber->registers, (size_t)(in_use - fiber->registers));
    memset(in_use, 0, (size_t)(fiber->register_limit - in_use) * sizeof(Value));
    if (fiber->register_limit - reached > SPARE_REGISTERS) fiber->register_limit = reached + SPARE_REGISTERS;
    vm->heap.work += (size_t)(in_use - fiber->registers) * sizeof(Value) + sizeof *fiber;
}

static void visit_fiber(ZrVm *vm, Object *object, const HeapVisitor *visitor) {
    Fiber *fiber = (Fiber *)object;
    if (!fiber->frames) return;
    if (visitor->purpose == FOR_VERIFYING) {
        visitor->values(vm, fiber->registers, (size_t)(fiber->register_limit - fiber->registers));
    } else {
        collect_registers(vm, fiber, visitor->values);
    }
    for (const Frame *frame = fiber->frames; frame <= fiber->frame; frame++) visitor->pointer(vm, frame->function);
}

// An active fiber goes on writing to its registers, so it stays on the list.
static void visit_dirty_fibers(ZrVm *vm, ValueVisitor *visit) {
    for (Fiber **link = &vm->heap.dirty_fibers; *link;) {
        Fiber *fiber = *link;
        if (fiber->frames) collect_registers(vm, fiber, visit);
        fiber->is_dirty = fiber->state == FIBER_ACTIVE;
        if (fiber->is_dirty) {
            link = &fiber->next_dirty;
        } else {
            *link = fiber->next_dirty;
        }
    }
}

// Native frames stand in for the innermost frames of running fibers, so they are found here too.
static void visit_fiber_roots(ZrVm *vm, const HeapVisitor *visitor) {
    zr_jit_visit_frames(vm, visitor->values);
    if (visitor->purpose == FOR_MINOR_COLLECTION) {
        visit_dirty_fibers(vm, visitor->values);
        return;
    }
    const Fiber *const fibers[] = {vm->fiber, vm->paused, vm->idle_fibers, vm->signal_fiber};
    for (size_t i = 0; i < COUNT_OF(fibers); i++) visitor->pointer(vm, fibers[i]);
}

static void finalise_fiber(ZrVm *vm, Object *object) { zr_free_stacks(vm, (Fiber *)object); }

static const char *find_fiber_fault(const ZrVm *vm, const Object *object) {
    const Fiber *fiber = (const Fiber *)object;
    if (fiber->state == FIBER_ACTIVE && !fiber->is_dirty) return "it is active, but not dirty";
    if (!fiber->frames) return NULL;
    if (fiber->frame >= fiber->frames + fiber->frame_capacity ||
        frame_end(fiber, fiber->frame) > fiber->register_limit ||
        fiber->register_limit > fiber->registers + fiber->register_capacity)
        return "a frame lies beyond its stacks";
    for (const Value *value = fiber->registers; !fiber->is_dirty && value < fiber->register_limit; value++) {
        if (is_young(vm, *value)) return "a register leads into the nursery, but it is not dirty";
    }
    return NULL;
}

const KindHooks zr_fiber_hooks = {
    .visit = visit_fiber, .finalise = finalise_fiber, .find_fault = find_fiber_fault, .visit_roots = visit_fiber_roots};
