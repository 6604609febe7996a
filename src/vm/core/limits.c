#include "vm/core/limits.h"

#include "base/os/platform.h"
#include "vm/runtime/error.h"
#include "vm/runtime/trace.h"

// The clock is read about every tenth of a millisecond. Library work may run up this much debt before it is given up.
enum { FUEL_BETWEEN_LOOKS = 1 << 16, LARGEST_DEBT = 1 << 24 };

void zr_vm_set_fuel(ZrVm *vm, int64_t fuel) {
    vm->overdraft.count = 0;
    vm->counted_calls = 0;
    vm->slice = 0;
    vm->reserve = MAX(MIN(fuel, UNLIMITED_FUEL), -UNLIMITED_FUEL);
    set_slice(vm, 0);
    vm->saved_slice = vm->slice;
    vm->saved_reserve = vm->reserve;
}

int64_t zr_vm_fuel(const ZrVm *vm) {
    return vm->suspensions ? vm->saved_reserve + vm->saved_slice : vm->reserve + vm->slice;
}

void zr_vm_set_timeout(ZrVm *vm, double seconds) { vm->deadline = seconds > 0 ? zr_monotonic_seconds() + seconds : 0; }

void zr_vm_interrupt(ZrVm *vm) { atomic_store_explicit(&vm->interrupted, true, memory_order_relaxed); }

static Status deadline_status(ZrVm *vm) {
    if (atomic_load_explicit(&vm->interrupted, memory_order_relaxed)) {
        atomic_store_explicit(&vm->interrupted, false, memory_order_relaxed);
        return STATUS_INTERRUPTED;
    }
    if (vm->deadline == 0 || vm->unwatched < FUEL_BETWEEN_LOOKS) return STATUS_OK;
    if (zr_monotonic_seconds() >= vm->deadline) return STATUS_TIMED_OUT;
    vm->unwatched = 0;
    return STATUS_OK;
}

static Status clock_status(ZrVm *vm) {
    if (vm->options.on_poll) vm->options.on_poll(vm, vm->options.poll_context);
    return deadline_status(vm);
}

static Status take_slice(ZrVm *vm, int64_t size, int64_t allowed_debt) {
    int64_t fuel = zr_vm_fuel(vm), before = vm->slice;
    set_slice(vm, size); // in debt it stays negative, so that the next poll notices
    vm->unwatched += MIN(vm->slice - before, (int64_t)FUEL_BETWEEN_LOOKS) + (fuel < 0 ? FUEL_BETWEEN_LOOKS / 64 : 0);
    return fuel < -allowed_debt ? STATUS_OUT_OF_FUEL : clock_status(vm);
}

static bool pause_unless_ok(ZrVm *vm, Status status) {
    if (status == STATUS_OK) return true;
    zr_stop(vm, status);
    vm->signal = SIGNAL_PAUSE;
    return false;
}

bool zr_refill_slice(ZrVm *vm, int64_t size) { return pause_unless_ok(vm, take_slice(vm, size, 0)); }

bool zr_pause_if_late(ZrVm *vm) {
    vm->transfers_to_poll = TRANSFERS_BETWEEN_POLLS;
    vm->unwatched = FUEL_BETWEEN_LOOKS;
    return pause_unless_ok(vm, deadline_status(vm));
}

bool zr_try_refill(ZrVm *vm, int64_t size) {
    Status status = take_slice(vm, size, 0);
    if (status == STATUS_INTERRUPTED) zr_vm_interrupt(vm);
    return status == STATUS_OK;
}

static bool stop_unless_ok(ZrVm *vm, Status status) {
    if (status != STATUS_OK) zr_stop(vm, status);
    return status == STATUS_OK;
}

void zr_note_overdraft(ZrVm *vm) {
    if (!vm->suspensions && zr_vm_fuel(vm) < 0 && vm->overdraft.count == 0) zr_capture_trace(vm, &vm->overdraft);
}

bool zr_charge_slowly(ZrVm *vm) {
    zr_note_overdraft(vm);
    return vm->suspensions || stop_unless_ok(vm, take_slice(vm, vm->slice_size, LARGEST_DEBT));
}

bool zr_check_clock(ZrVm *vm) {
    vm->unwatched = FUEL_BETWEEN_LOOKS;
    return stop_unless_ok(vm, clock_status(vm));
}

bool zr_check_deadline(ZrVm *vm) {
    vm->unwatched = FUEL_BETWEEN_LOOKS;
    return stop_unless_ok(vm, deadline_status(vm));
}

bool zr_is_late(ZrVm *vm) {
    return atomic_load_explicit(&vm->interrupted, memory_order_relaxed) ||
           (vm->deadline != 0 && zr_monotonic_seconds() >= vm->deadline);
}

void zr_note_delay(ZrVm *vm) {
    vm->unwatched = FUEL_BETWEEN_LOOKS;
    vm->transfers_to_poll = 0;
    trim_slice(vm, 0);
    if (vm->saved_slice > 0) {
        vm->saved_reserve += vm->saved_slice;
        vm->saved_slice = 0;
    }
}
