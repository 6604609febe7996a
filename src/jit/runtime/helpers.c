#include "jit/runtime/helpers.h"

#include "jit/core/jit.h"
#include "jit/runtime/transitions.h"
#include "vm/runtime/iteration.h"
#include "vm/runtime/resume.h"

bool zr_jit_refill(ZrVm *vm) { return zr_try_refill(vm, PLAIN_SLICE) && vm->fuel.slice >= 0; }

bool zr_jit_is_in_time(ZrVm *vm) {
    if (zr_is_late(vm)) return false;
    vm->watchdog.transfers_to_poll = TRANSFERS_BETWEEN_POLLS;
    return true;
}

static bool may_transfer(ZrVm *vm) { return !transfer_is_due_a_poll(vm) || zr_jit_is_in_time(vm); }

void *zr_jit_allocate(ZrVm *vm, uint64_t size) {
    vm->heap.next -= size;
    return zr_allocate_slowly(vm, KIND_FREE, (size_t)size, NULL, 0);
}

bool zr_jit_grow_array(ZrVm *vm, Array *array) { return zr_grow_array(vm, reference_value(array)) != VALUE_FAILED; }

Value zr_jit_take_thrown(ZrVm *vm) {
    if (vm->signal != SIGNAL_THROW || vm->jit->pending.count) return VALUE_FAILED;
    if (vm->fuel.slice < -LARGEST_UNWATCHED_DEBT || !may_transfer(vm)) return VALUE_FAILED;
    Value thrown = vm->signal_value;
    vm->signal_value = VALUE_NIL;
    return thrown;
}

Value zr_jit_call_native(ZrVm *vm, const Native *native, uint32_t count) {
    Value arguments[MOST_DIRECT_ARGUMENTS];
    copy_row(arguments, vm->jit->scratch, count);
    Roots roots;
    add_roots(vm, &roots, arguments, count);
    Value result = run_native(vm, native, arguments, count);
    remove_roots(vm, &roots);
    return result;
}

static bool can_switch_to(ZrVm *vm, const Fiber *fiber) {
    return fiber->state == FIBER_SUSPENDED && vm->fiber->depth_below < vm->options.max_depth && may_transfer(vm);
}

// Runs a rooted fiber to its next yield or its end. The request is made first if the short way will not do.
static Value resume(ZrVm *vm, Fiber *fiber, const Value *value) {
    bool is_quick = can_switch_to(vm, fiber);
    if (!is_quick) zr_request_resume(vm, fiber, *value);
    Fiber *stack = is_quick || vm->signal == SIGNAL_RESUME ? zr_open_stack(vm, STARTED_BY_NATIVE_CODE, 1) : NULL;
    if (!stack) return VALUE_FAILED;
    if (is_quick) {
        enter_fiber(vm, fiber);
        deliver_result(fiber->frame, *value);
    }
    return zr_run_nested(vm, stack, is_quick);
}

Value zr_jit_resume(ZrVm *vm, Value fiber, Value value) {
    Value kept[] = {fiber, value};
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    Value result = resume(vm, as_fiber(fiber), &kept[1]);
    remove_roots(vm, &roots);
    return result;
}

Value zr_jit_next(ZrVm *vm, Value collection, Value cursor) {
    Value state[] = {collection, cursor}, nil = VALUE_NIL, element;
    Roots roots;
    add_roots(vm, &roots, state, COUNT_OF(state));
    if (is_kind(state[0], KIND_FIBER) && as_fiber(state[0])->state != FIBER_DONE) {
        element = resume(vm, as_fiber(state[0]), &nil);
        if (element != VALUE_FAILED && as_fiber(state[0])->state == FIBER_DONE) element = VALUE_ABSENT;
    } else {
        element = zr_next_element(vm, state);
    }
    remove_roots(vm, &roots);
    vm->jit->scratch[0] = state[1];
    return element;
}

// Whether comparing them could leave a debt that needs noting or reviewing.
static bool is_too_dear(const ZrVm *vm, const String *left, const String *right) {
    int64_t size = MIN(left->size, right->size),
            bearable = MIN(vm->fuel.slice + LARGEST_UNWATCHED_DEBT, zr_vm_fuel(vm));
    return size > LONGEST_SHORT_STRING && size / BYTES_PER_FUEL > bearable - FUEL_MARGIN;
}

int32_t zr_jit_order_strings(ZrVm *vm, const String *left, const String *right) {
    if (is_too_dear(vm, left, right)) return NOT_COMPARED;
    int order = zr_compare_strings(vm, left, right);
    return (order > 0) - (order < 0);
}

int32_t zr_jit_strings_equal(ZrVm *vm, const String *left, const String *right) {
    return is_too_dear(vm, left, right) ? NOT_COMPARED : zr_strings_equal(vm, left, right);
}
