#include "jit/runtime/pending_frames.h"

#include "jit/core/jit.h"
#include "jit/core/registers.h"
#include "jit/core/snapshot.h"

enum { LARGEST_KEPT_PENDING = 4096 };

Value *zr_add_pending(ZrVm *vm, size_t count) {
    PendingFrames *pending = &vm->jit->pending;
    if (pending->capacity - pending->count < count) {
        size_t capacity = MAX(pending->capacity * 2, pending->count + count);
        Value *values =
            zr_resize_memory(vm, pending->values, pending->capacity * sizeof(Value), capacity * sizeof(Value));
        if (!values) {
            zr_out_of_memory(vm);
            return NULL;
        }
        pending->values = values;
        pending->capacity = capacity;
    }
    pending->count += count;
    return memset(pending->values + pending->count - count, 0, count * sizeof(Value));
}

void zr_drop_pending_frames(ZrVm *vm) {
    PendingFrames *pending = &vm->jit->pending;
    if (pending->running) {
        // Nothing will go on with these fibers.
        Fiber *current = vm->fiber;
        STORE_POINTER(vm, &as_fiber(pending->child)->parent, current);
        for (vm->fiber = as_fiber(pending->running); vm->fiber != current;) zr_finish_fiber(vm);
    }
    if (pending->capacity > LARGEST_KEPT_PENDING) {
        free_memory(vm, pending->values, pending->capacity * sizeof(Value));
        *pending = (PendingFrames){0};
    }
    *pending = (PendingFrames){.values = pending->values, .capacity = pending->capacity};
}

Value *zr_write_trailer(Value *registers, Function *function, const Instruction *instruction) {
    FrameTrailer *trailer = (FrameTrailer *)(registers + register_count(function));
    trailer->function = reference_value(function);
    trailer->instruction = (uintptr_t)instruction;
    return (Value *)(trailer + 1);
}

bool zr_set_frames_aside(ZrVm *vm, const Fiber *fiber) {
    for (const Frame *frame = fiber->frame; frame > fiber->frames; frame--) {
        uint32_t count = register_count(frame->function);
        Value *registers = zr_add_pending(vm, count + TRAILER_VALUES);
        if (!registers) return false;
        memcpy(registers, frame->base, count * sizeof(Value));
        if (frame->function->source->capture_count) registers[count] = frame->base[-1];
        zr_write_trailer(registers, frame->function, frame->instruction);
    }
    return true;
}

// Pops the outermost pending frame onto the fiber. A callee goes just above its caller's row, where its closure is.
static bool rebuild_frame(ZrVm *vm, Fiber *fiber, bool is_first) {
    PendingFrames *pending = &vm->jit->pending;
    const FrameTrailer *trailer = (FrameTrailer *)(pending->values + pending->count) - 1;
    Function *function = as_reference(trailer->function);
    uint32_t count = register_count(function);
    ASSERT(pending->count >= count + TRAILER_VALUES);
    ASSERT(is_first ? function == fiber->frame->function : operation_calls(fiber->frame->instruction->operation));
    if (!is_first) {
        size_t start = (size_t)(register_at(fiber->frame->base, fiber->frame->instruction->b) - fiber->registers) + 1;
        if (!zr_grow_stack(vm, fiber, start + count)) return false;
        (++fiber->frame)->base = fiber->registers + start;
    }
    Frame *frame = fiber->frame;
    frame->function = function;
    frame->instruction = (Instruction *)(uintptr_t)trailer->instruction;
    memcpy(frame->base, (const Value *)trailer - count, count * sizeof(Value));
    if (!is_first) frame->base[-1] = trailer->closure;
    pending->count -= count + TRAILER_VALUES;
    return true;
}

bool zr_rebuild_frames(ZrVm *vm) {
    PendingFrames *pending = &vm->jit->pending;
    Fiber *fiber = vm->fiber;
    ASSERT(pending->count > 0 && !pending->child == !pending->running);
    // These calls have happened, so they cannot be refused now. If they are too deep, the next one will be.
    uint32_t max_depth = vm->options.max_depth;
    vm->options.max_depth = UINT32_MAX / 2;
    bool is_whole = rebuild_frame(vm, fiber, true);
    while (is_whole && pending->count) is_whole = rebuild_frame(vm, fiber, false);
    vm->options.max_depth = max_depth;
    set_frame_limit(vm, fiber);
    if (is_whole && pending->running) {
        STORE_POINTER(vm, &as_fiber(pending->child)->parent, fiber);
        vm->fiber = as_fiber(pending->running);
        pending->running = 0;
    }
    zr_drop_pending_frames(vm);
    return is_whole;
}
