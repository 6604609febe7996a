#include "vm/core/limits.h"

#include "base/os/platform.h"
#include "vm/core/upcalls.h"

// The clock is read about every tenth of a millisecond. Library work may run up this much debt before it is given up.
enum { FUEL_BETWEEN_LOOKS = 1 << 16, LARGEST_DEBT = 1 << 24 };

// Changes the real account, even while it is suspended.
static void change_account(Fuel *fuel, void (*change)(Fuel *fuel, int64_t amount), int64_t amount) {
    if (!fuel->suspensions) {
        change(fuel, amount);
        return;
    }
    Fuel saved = {.slice = fuel->saved_slice, .reserve = fuel->saved_reserve};
    change(&saved, amount);
    fuel->saved_slice = saved.slice;
    fuel->saved_reserve = saved.reserve;
}

static void set_total(Fuel *fuel, int64_t total) {
    fuel->slice = 0;
    fuel->reserve = total;
    set_slice(fuel, 0);
}

void zr_vm_set_fuel(ZrVm *vm, int64_t fuel) {
    vm->overdraft.count = 0;
    vm->counted_calls = 0;
    change_account(&vm->fuel, set_total, MAX(MIN(fuel, UNLIMITED_FUEL), -UNLIMITED_FUEL));
}

int64_t zr_vm_fuel(const ZrVm *vm) {
    return vm->fuel.suspensions ? vm->fuel.saved_reserve + vm->fuel.saved_slice : fuel_left(&vm->fuel);
}

void zr_vm_set_timeout(ZrVm *vm, double seconds) {
    vm->watchdog.deadline = seconds > 0 ? zr_monotonic_seconds() + seconds : 0;
}

void zr_vm_interrupt(ZrVm *vm) { atomic_store_explicit(&vm->watchdog.interrupted, true, memory_order_relaxed); }

static Status deadline_status(ZrVm *vm) {
    if (atomic_load_explicit(&vm->watchdog.interrupted, memory_order_relaxed)) {
        atomic_store_explicit(&vm->watchdog.interrupted, false, memory_order_relaxed);
        return STATUS_INTERRUPTED;
    }
    if (vm->watchdog.deadline == 0 || vm->watchdog.unwatched_fuel < FUEL_BETWEEN_LOOKS) return STATUS_OK;
    if (zr_monotonic_seconds() >= vm->watchdog.deadline) return STATUS_TIMED_OUT;
    vm->watchdog.unwatched_fuel = 0;
    return STATUS_OK;
}

static Status clock_status(ZrVm *vm) {
    if (vm->options.on_poll) vm->options.on_poll(vm, vm->options.poll_context);
    return deadline_status(vm);
}

static Status take_slice(ZrVm *vm, int64_t size, int64_t allowed_debt) {
    ASSERT(size >= 0);
    int64_t fuel = fuel_left(&vm->fuel), before = vm->fuel.slice;
    set_slice(&vm->fuel, size); // in debt it stays negative, so that the next poll notices
    vm->watchdog.unwatched_fuel +=
        MIN(vm->fuel.slice - before, (int64_t)FUEL_BETWEEN_LOOKS) + (fuel < 0 ? FUEL_BETWEEN_LOOKS / 64 : 0);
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
    vm->watchdog.transfers_to_poll = TRANSFERS_BETWEEN_POLLS;
    vm->watchdog.unwatched_fuel = FUEL_BETWEEN_LOOKS;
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
    if (!vm->fuel.suspensions && zr_vm_fuel(vm) < 0 && vm->overdraft.count == 0) zr_capture_trace(vm, &vm->overdraft);
}

bool zr_charge_slowly(ZrVm *vm) {
    zr_note_overdraft(vm);
    return vm->fuel.suspensions || stop_unless_ok(vm, take_slice(vm, vm->fuel.slice_size, LARGEST_DEBT));
}

bool zr_check_clock(ZrVm *vm) {
    vm->watchdog.unwatched_fuel = FUEL_BETWEEN_LOOKS;
    return stop_unless_ok(vm, clock_status(vm));
}

bool zr_check_deadline(ZrVm *vm) {
    vm->watchdog.unwatched_fuel = FUEL_BETWEEN_LOOKS;
    return stop_unless_ok(vm, deadline_status(vm));
}

bool zr_is_late(ZrVm *vm) {
    return atomic_load_explicit(&vm->watchdog.interrupted, memory_order_relaxed) ||
           (vm->watchdog.deadline != 0 && zr_monotonic_seconds() >= vm->watchdog.deadline);
}

void zr_note_delay(ZrVm *vm) {
    vm->watchdog.unwatched_fuel = FUEL_BETWEEN_LOOKS;
    vm->watchdog.transfers_to_poll = 0;
    change_account(&vm->fuel, trim_slice, 0);
}
