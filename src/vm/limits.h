// Fuel, time and interrupts.
//
// A call costs as much fuel as the callee has bytecode instructions, and a backward jump as many as it goes back
// over. So fuel bounds the instructions run, depends on nothing but the bytecode, and needs no counting in between.
// The running code draws on a slice of the fuel; when that is used up, the other limits get their look too.
#ifndef ZR_VM_LIMITS_H
#define ZR_VM_LIMITS_H

#include "vm/machine.h"

// Library work costs one unit for each element, or for this many bytes. A charge must follow from the program's
// values alone, never from the state of the heap or of a cache, so that every run stops at the same point.
enum { BYTES_PER_FUEL = 8 };

// The size of a slice wherever polls do not also serve as samples for the JIT.
enum { PLAIN_SLICE = 1 << 16 };

// This much fuel is always held back from the slice. Code that has just polled can thus spend as much again without
// polling, which native code makes use of; the last of the fuel is spent in the interpreter, with a refill at each
// poll.
enum { FUEL_MARGIN = 1024 };

// Sets the slice to `size`, or to less if the fuel is short, without changing the fuel that is left.
static ALWAYS_INLINE void set_slice(ZrVm *vm, int64_t size) {
    int64_t fuel = vm->reserve + vm->slice;
    vm->slice = MIN(size, fuel - FUEL_MARGIN);
    vm->reserve = fuel - vm->slice;
}

// Hands out the next slice, of at most `size`. If a limit is reached it returns false with SIGNAL_PAUSE.
bool zr_refill_slice(ZrVm *vm, int64_t size);

// Likewise, but a limit that is reached is not acted on: the next refill finds it again.
bool zr_try_refill(ZrVm *vm, int64_t size);

bool zr_charge_slowly(ZrVm *vm);

// Pays for library work, before it is done or as it goes. Work may overdraw the fuel, and the script then pauses at
// its next poll, where it can be continued. False, after raising, if time is up or the debt is too large to allow.
static inline bool charge(ZrVm *vm, uint64_t units) {
    vm->slice -= (int64_t)units;
    return LIKELY(vm->slice >= 0) || zr_charge_slowly(vm);
}

// Pays for work that cannot fail, and leaves the consequences to the next poll.
static inline void owe(ZrVm *vm, uint64_t units) { vm->slice -= (int64_t)units; }

// For code that waits rather than works. False, after raising, if time is up or the machine was interrupted.
bool zr_check_clock(ZrVm *vm);

// Likewise where no script is at work, so that a profiler or a debugger has nothing to look at.
bool zr_check_deadline(ZrVm *vm);

// Whether time is up or the machine was interrupted. It acts on neither.
bool zr_is_late(ZrVm *vm);

// After work that no fuel paid for, such as a collection: has the next poll read the clock.
void zr_note_delay(ZrVm *vm);

// Shortens the slice to at most `size`, without changing the fuel that is left.
static inline void trim_slice(ZrVm *vm, int64_t size) {
    if (vm->slice <= size) return;
    vm->reserve += vm->slice - size;
    vm->slice = size;
}

// Whether C code may go deeper. Stacks grow downward wherever we run.
static inline bool c_stack_has_room(const ZrVm *vm) { return stack_address() > vm->c_stack_limit; }

#endif
