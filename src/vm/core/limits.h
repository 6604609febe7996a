// Fuel, time and interrupts.
//
// A call costs as much fuel as the callee has bytecode instructions, and a backward jump as many as it goes back
// over. So fuel bounds the instructions run, depends on nothing but the bytecode, and needs no counting in between.
// The running code draws on a slice of the fuel; when that is used up, the other limits get their look too.
//
// Two kinds of work could escape that look, as neither need pass a call or a backward jump. An instruction whose work
// grows with its operands, such as comparing long strings, owes fuel and then has its debt reviewed. And the rest of a
// function was paid for when it was called, so a deep stack holds any amount of work: returns, catches and switches of
// fiber are counted, and every few hundred of these transfers look at the clock.
#ifndef ZR_VM_CORE_LIMITS_H
#define ZR_VM_CORE_LIMITS_H

#include "vm/core/stop.h"

// Library work costs one unit for each element, or for this many bytes. A charge must follow from the program's
// values alone, never from the state of the heap or of a cache, so that every run stops at the same point.
enum { BYTES_PER_FUEL = 8 };

// The size of a slice wherever polls do not also serve as samples for the JIT.
enum { PLAIN_SLICE = 1 << 16 };

enum { LARGEST_UNWATCHED_DEBT = 1 << 20, TRANSFERS_BETWEEN_POLLS = 256 };

// The fuel left is negative when library work has run up a debt. Both work while the fuel is suspended.
void zr_vm_set_fuel(ZrVm *vm, int64_t fuel);
int64_t zr_vm_fuel(const ZrVm *vm);

// Counted from now; 0 removes it.
void zr_vm_set_timeout(ZrVm *vm, double seconds);

// Safe from any thread and from a signal handler.
void zr_vm_interrupt(ZrVm *vm);

// Hands out the next slice, of at most `size`. If a limit is reached it returns false with SIGNAL_PAUSE.
bool zr_refill_slice(ZrVm *vm, int64_t size);

// Likewise, but a limit that is reached is not acted on: the next refill finds it again.
bool zr_try_refill(ZrVm *vm, int64_t size);

bool zr_charge_slowly(ZrVm *vm);

// Pays for library work, before it is done or as it goes. Work may overdraw the fuel, and the script then pauses at
// its next poll, where it can be continued. False, after raising, if time is up or the debt is too large to allow.
static inline bool charge(ZrVm *vm, uint64_t units) {
    vm->fuel.slice -= (int64_t)units;
    return LIKELY(vm->fuel.slice >= 0) || zr_charge_slowly(vm);
}

// Notes where the fuel has run out, if it has, in case the run ends before any poll notices.
void zr_note_overdraft(ZrVm *vm);

// Pays for work that cannot fail, and leaves the consequences to the next poll.
static inline void owe(ZrVm *vm, uint64_t units) {
    vm->fuel.slice -= (int64_t)units;
    if (UNLIKELY(vm->fuel.slice < 0)) zr_note_overdraft(vm);
}

// Ends an instruction that may have owed any amount: gives its outcome, or stops the run. A small debt is left to the
// next poll, which can pause the run instead.
static inline Value after_owing(ZrVm *vm, Value outcome) {
    bool goes_on = LIKELY(vm->fuel.slice >= -LARGEST_UNWATCHED_DEBT) || zr_charge_slowly(vm);
    return goes_on ? outcome : VALUE_FAILED;
}

// Counts a transfer of control to a frame that has been waiting. If that gives true, poll_transfer must follow.
static ALWAYS_INLINE bool transfer_is_due_a_poll(ZrVm *vm) { return UNLIKELY(--vm->watchdog.transfers_to_poll < 0); }

bool zr_pause_if_late(ZrVm *vm);

// False with SIGNAL_PAUSE if time is up or the machine was interrupted. It leaves the fuel alone, since the tiers count
// transfers differently and must yet run out of fuel at the same point.
static inline bool poll_transfer(ZrVm *vm) { return !transfer_is_due_a_poll(vm) || zr_pause_if_late(vm); }

// For code that waits rather than works. False, after raising, if time is up or the machine was interrupted.
bool zr_check_clock(ZrVm *vm);

// Likewise where no script is at work, so that a profiler or a debugger has nothing to look at.
bool zr_check_deadline(ZrVm *vm);

// Whether time is up or the machine was interrupted. It acts on neither.
bool zr_is_late(ZrVm *vm);

// After work that no fuel paid for, such as a collection: has the next poll read the clock.
void zr_note_delay(ZrVm *vm);

// Whether C code may go deeper. Stacks grow downward wherever we run.
static inline bool c_stack_has_room(const ZrVm *vm) { return stack_address() > vm->c_stack_limit; }

#endif
