// Fibers: a stack of registers and a stack of frames. Script calls use these and never recurse in C.
//
// A call from C runs on a fiber of its own. So a stack only grows, and moves, while no C code points into it.
#ifndef ZR_VM_OBJECTS_FIBER_H
#define ZR_VM_OBJECTS_FIBER_H

#include "vm/core/limits.h"
#include "vm/objects/function.h"

typedef struct {
    Instruction *instruction; // the one that is running or waiting; the interpreter writes it before it calls out
    Value *base;
    Function *function; // NULL in a fiber's first frame, which stands for whoever started it
} Frame;

typedef enum {
    FIBER_NEW,
    FIBER_SUSPENDED, // in a call that gets the value of the next resume
    FIBER_ACTIVE,    // running, or waiting for a fiber or for C code
    FIBER_DONE,
    FIBER_PAUSED, // part of a run that the host has set aside
} FiberState;

// Who gets the result of a fiber's first call.
typedef enum { STARTED_BY_SCRIPT, STARTED_BY_C, STARTED_BY_NATIVE_CODE } FiberOrigin;

// How far past its need the register limit is set, so that it is not raised at every call.
enum { SPARE_REGISTERS = 256 };

// A native frame takes at least so many bytes of the C stack for each call that it stands for. So native code keeps no
// count of its calls: the bytes give an upper bound.
enum { BYTES_PER_CALL = 16 };

struct Fiber {
    Object header;
    Frame *frame; // the innermost
    // Calls may go this far without asking. Registers below the limit always hold values that the collector has
    // kept up to date, even stale ones, so a new frame needs no clearing.
    Frame *frame_limit;
    Value *register_limit;
    Fiber *const parent; // the one that was running when this one became active
    uint8_t state, origin;
    bool is_dirty;
    bool is_in_native_code; // native frames stand in for its innermost one
    uint32_t depth_below;   // calls in the fibers that wait for this one; of native ones, an upper bound
    uint32_t first_frame_size;
    uint32_t frame_capacity;
    size_t register_capacity;
    Frame *frames;
    Value *registers;
    Fiber *next_dirty;
    _Alignas(8) Slot body; // what a new fiber will call
};

static inline Fiber *as_fiber(Value value) { return as_kind(value, KIND_FIBER); }

Value zr_new_fiber(ZrVm *vm, Value body);

// Gives a new fiber its stacks and makes it the running one, with its body and the argument in its first two registers.
// The argument is rooted. False after raising.
bool zr_start_fiber(ZrVm *vm, Fiber *fiber, const Value *argument);

// Whether so many calls in the running fiber reach the limit on depth.
bool zr_is_too_deep(ZrVm *vm, size_t depth);

// Makes room in the running fiber for one more frame and for `size` registers from the first. The stacks may move.
// False after raising.
bool zr_grow_stack(ZrVm *vm, Fiber *fiber, size_t size);

// An empty stack for a call from C, which becomes the running fiber; NULL after raising.
Fiber *zr_open_stack(ZrVm *vm, FiberOrigin origin, uint32_t first_frame_size);

// Likewise, with its first registers set to values that do not lie in the heap.
Fiber *zr_open_stack_with(ZrVm *vm, FiberOrigin origin, Value *values, uint32_t count);
void zr_close_stack(ZrVm *vm, Fiber *fiber);

// Ends the running fiber and goes back to its parent.
void zr_finish_fiber(ZrVm *vm);

void zr_free_stacks(ZrVm *vm, Fiber *fiber);

static ALWAYS_INLINE uint32_t call_depth(const Fiber *fiber) {
    return fiber->depth_below + (uint32_t)(fiber->frame - fiber->frames) + 1;
}

// The `depth_below` of a stack that C code opens.
static ALWAYS_INLINE uint32_t depth_of_callers(const ZrVm *vm) {
    const Fiber *fiber = vm->fiber;
    if (!fiber) return 0;
    size_t native_bytes = fiber->is_in_native_code ? vm->native_start - stack_address() : 0;
    return call_depth(fiber) + (uint32_t)(native_bytes / BYTES_PER_CALL);
}

// The registers of an active fiber are written without a barrier, so the next collection scans them.
static ALWAYS_INLINE void activate_fiber(ZrVm *vm, Fiber *fiber) {
    fiber->state = FIBER_ACTIVE;
    if (fiber->is_dirty) return;
    fiber->is_dirty = true;
    fiber->next_dirty = vm->heap.dirty_fibers;
    vm->heap.dirty_fibers = fiber;
}

// A fiber's frames end where the depth of all its resumers together would pass the limit.
static inline void set_frame_limit(const ZrVm *vm, Fiber *fiber) {
    uint32_t allowed = vm->options.max_depth - MIN(fiber->depth_below, vm->options.max_depth) + 1;
    fiber->frame_limit = fiber->frames + MIN(fiber->frame_capacity, allowed);
}

// Makes a fiber the running one.
static ALWAYS_INLINE void enter_fiber_at(ZrVm *vm, Fiber *fiber, uint32_t depth_below) {
    ASSERT(fiber->state != FIBER_ACTIVE && fiber->frames);
    STORE_POINTER(vm, &fiber->parent, vm->fiber);
    fiber->depth_below = depth_below;
    vm->fiber = fiber;
    activate_fiber(vm, fiber);
}

// Likewise from a fiber that the interpreter runs.
static ALWAYS_INLINE void enter_fiber(ZrVm *vm, Fiber *fiber) { enter_fiber_at(vm, fiber, call_depth(vm->fiber)); }

static ALWAYS_INLINE void leave_fiber(ZrVm *vm, FiberState state) {
    Fiber *fiber = vm->fiber;
    ASSERT(state == FIBER_SUSPENDED || state == FIBER_DONE);
    vm->fiber = fiber->parent;
    STORE_POINTER(vm, &fiber->parent, NULL);
    fiber->state = (uint8_t)state;
}

// Hands a waiting frame the result of its call, and moves it on.
static ALWAYS_INLINE void deliver_result(Frame *frame, Value result) {
    ASSERT(operation_may(frame->instruction->operation, EFFECT_SUSPENDS));
    *register_at(frame->base, frame->instruction->a) = result;
    frame->instruction++;
}

// The bytecode instruction that a frame is at. One that has not started is at that of its first instruction.
static inline uint32_t frame_position(const Frame *frame) {
    const Function *function = frame->function;
    uintptr_t index = ((uintptr_t)frame->instruction - (uintptr_t)function->code) / sizeof(Instruction);
    return function->code ? function->origins[index < function->code_count ? index : 0] : 0;
}

extern const KindHooks zr_fiber_hooks;

#endif
