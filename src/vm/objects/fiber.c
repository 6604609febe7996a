#include "vm/objects/fiber.h"

#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"
#include "vm/core/upcalls.h"

enum { FIRST_FRAMES = 4, FIRST_REGISTERS = 24, MOST_REGISTERS = 1 << 27, LARGEST_IDLE_STACK = 4096 };

Value zr_new_fiber(ZrVm *vm, Value body) {
    Fiber *fiber = zr_allocate_old(vm, KIND_FIBER, sizeof(Fiber), &body, 1);
    if (!fiber) return VALUE_FAILED;
    store(vm, &fiber->body, body);
    return reference_value(fiber);
}

void zr_free_stacks(ZrVm *vm, Fiber *fiber) {
    free_memory(vm, fiber->frames, fiber->frame_capacity * sizeof(Frame));
    free_memory(vm, fiber->registers, fiber->register_capacity * sizeof(Value));
    fiber->frames = fiber->frame = fiber->frame_limit = NULL;
    fiber->registers = fiber->register_limit = NULL;
    fiber->register_capacity = fiber->frame_capacity = 0;
}

// Only native code makes counting necessary, and fuel must not depend on the tier. So it is free, unless a program does
// little else.
static uint32_t count_calls_below(ZrVm *vm) {
    enum { FREELY_COUNTED = 1 << 22 };
    uint32_t count = zr_jit_count_calls(vm);
    for (const Fiber *fiber = vm->fiber->parent; fiber; fiber = fiber->parent)
        count += (uint32_t)(fiber->frame - fiber->frames) + !fiber->is_in_native_code;
    vm->counted_calls += count;
    if (vm->counted_calls > FREELY_COUNTED) owe(vm, count);
    zr_note_delay(vm);
    return count;
}

// Before it says so, it replaces a bound by the exact count.
bool zr_is_too_deep(ZrVm *vm, size_t depth) {
    Fiber *running = vm->fiber;
    if (running->depth_below + depth < vm->options.max_depth) return false;
    if (!vm->jit) return true;
    running->depth_below = count_calls_below(vm);
    return running->depth_below + depth >= vm->options.max_depth;
}

static bool grow_frames(ZrVm *vm, Fiber *fiber) {
    ASSERT(fiber == vm->fiber);
    size_t depth = (size_t)(fiber->frame - fiber->frames);
    if (zr_is_too_deep(vm, depth)) {
        zr_raise_stack_overflow(vm);
        return false;
    }
    if (depth + 1 == fiber->frame_capacity) {
        size_t capacity = MIN((size_t)fiber->frame_capacity * 2, (size_t)vm->options.max_depth + 1);
        Frame *frames =
            zr_demand_memory(vm, fiber->frames, fiber->frame_capacity * sizeof(Frame), capacity * sizeof(Frame));
        if (!frames) return false;
        fiber->frames = frames;
        fiber->frame = frames + depth;
        fiber->frame_capacity = (uint32_t)capacity;
    }
    set_frame_limit(vm, fiber);
    return true;
}

static bool grow_registers(ZrVm *vm, Fiber *fiber, size_t size) {
    if (size > MOST_REGISTERS) {
        zr_raise_stack_overflow(vm);
        return false;
    }
    size_t capacity = MIN(MAX(size, fiber->register_capacity * 2), (size_t)MOST_REGISTERS);
    uintptr_t before = (uintptr_t)fiber->registers;
    Value *registers =
        zr_demand_memory(vm, fiber->registers, fiber->register_capacity * sizeof(Value), capacity * sizeof(Value));
    if (!registers) return false;
    for (Frame *frame = fiber->frames; frame <= fiber->frame; frame++) {
        frame->base = registers + ((uintptr_t)frame->base - before) / sizeof(Value);
    }
    fiber->register_limit = registers + ((uintptr_t)fiber->register_limit - before) / sizeof(Value);
    fiber->registers = registers;
    fiber->register_capacity = capacity;
    return true;
}

bool zr_grow_stack(ZrVm *vm, Fiber *fiber, size_t size) {
    if (fiber->frame + 1 >= fiber->frame_limit && !grow_frames(vm, fiber)) return false;
    if (size > fiber->register_capacity && !grow_registers(vm, fiber, size)) return false;
    Value *limit = fiber->registers + MIN(size + SPARE_REGISTERS, fiber->register_capacity);
    if (limit > fiber->register_limit) {
        memset(fiber->register_limit, 0, (size_t)(limit - fiber->register_limit) * sizeof(Value));
        fiber->register_limit = limit;
    }
    return true;
}

// Gives a fiber that is alive, and has no stacks, small ones.
static bool create_stacks(ZrVm *vm, Fiber *fiber, uint32_t first_frame_size) {
    size_t capacity = (size_t)first_frame_size + FIRST_REGISTERS;
    Value *registers = zr_demand_memory(vm, NULL, 0, capacity * sizeof(Value));
    Frame *frames = registers ? zr_demand_memory(vm, NULL, 0, FIRST_FRAMES * sizeof(Frame)) : NULL;
    if (!frames) {
        free_memory(vm, registers, capacity * sizeof(Value));
        return false;
    }
    fiber->registers = memset(registers, 0, capacity * sizeof(Value));
    fiber->register_limit = registers + capacity;
    fiber->register_capacity = capacity;
    fiber->frames = fiber->frame = frames;
    fiber->frame_capacity = FIRST_FRAMES;
    *frames = (Frame){vm->boundary, registers, NULL};
    return true;
}

static ALWAYS_INLINE void start_fiber(ZrVm *vm, Fiber *fiber, uint32_t first_frame_size) {
    fiber->first_frame_size = first_frame_size;
    fiber->frames->instruction = vm->boundary;
    enter_fiber_at(vm, fiber, depth_of_callers(vm));
    set_frame_limit(vm, fiber);
}

bool zr_start_fiber(ZrVm *vm, Fiber *fiber, const Value *argument) {
    ASSERT(fiber->state == FIBER_NEW && !fiber->frames);
    if (!create_stacks(vm, fiber, 2)) return false;
    start_fiber(vm, fiber, 2);
    fiber->registers[0] = fiber->body;
    fiber->registers[1] = *argument;
    store_scalar(vm, &fiber->body, VALUE_NIL);
    return true;
}

// Makes sure that the first idle fiber has so many registers.
static NEVER_INLINE bool prepare_idle_fiber(ZrVm *vm, uint32_t size) {
    if (!vm->idle_fibers) {
        Value fiber = zr_new_fiber(vm, VALUE_NIL);
        if (fiber == VALUE_FAILED) return false;
        vm->idle_fibers = as_fiber(fiber);
    }
    zr_free_stacks(vm, vm->idle_fibers);
    return create_stacks(vm, vm->idle_fibers, size);
}

Fiber *zr_open_stack(ZrVm *vm, FiberOrigin origin, uint32_t first_frame_size) {
    Fiber *fiber = vm->idle_fibers;
    if (!fiber || !fiber->frames || (size_t)(fiber->register_limit - fiber->registers) < first_frame_size) {
        if (!prepare_idle_fiber(vm, first_frame_size)) return NULL;
        fiber = vm->idle_fibers;
    }
    vm->idle_fibers = fiber->parent;
    fiber->origin = (uint8_t)origin;
    start_fiber(vm, fiber, first_frame_size);
    return fiber;
}

Fiber *zr_open_stack_with(ZrVm *vm, FiberOrigin origin, Value *values, uint32_t count) {
    Roots roots;
    add_roots(vm, &roots, values, count);
    Fiber *fiber = zr_open_stack(vm, origin, MAX(count, 1U));
    remove_roots(vm, &roots);
    if (fiber) copy_row(fiber->registers, values, count);
    return fiber;
}

void zr_close_stack(ZrVm *vm, Fiber *fiber) {
    ASSERT(fiber == vm->fiber && fiber->origin != STARTED_BY_SCRIPT);
    leave_fiber(vm, FIBER_DONE);
    fiber->frame = fiber->frames;
    fiber->first_frame_size = 0;
    // The next frames would take over stale registers, and keep alive whatever has just filled the memory.
    if (fiber->register_capacity > LARGEST_IDLE_STACK || vm->signal == SIGNAL_STOP) zr_free_stacks(vm, fiber);
    STORE_POINTER(vm, &fiber->parent, vm->idle_fibers);
    vm->idle_fibers = fiber;
}

void zr_finish_fiber(ZrVm *vm) {
    Fiber *fiber = vm->fiber;
    if (fiber->origin != STARTED_BY_SCRIPT) {
        zr_close_stack(vm, fiber);
        return;
    }
    leave_fiber(vm, FIBER_DONE);
    zr_free_stacks(vm, fiber);
}
