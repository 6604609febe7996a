// What lies behind zircon.h: the host's slots, and how a public function begins and ends.
//
// Slots are one stack of values, which the collector sees as a root. Each call of a host function takes a window at
// its top. A public function checks the gate and makes room for its result (begin_writing), works as the library
// does, raising and passing VALUE_FAILED up, and turns the outcome into a status (give).
//
// A failure inside a host function closes the gate. Nothing can then run that would disturb the machine's signal, so
// the function's return only has to pass that on.
#ifndef ZR_API_HOST_H
#define ZR_API_HOST_H

#include "base/number/float_mode.h"
#include "vm/core/limits.h"
#include "vm/gc/heap.h"
#include "vm/runtime/error.h"
#include "zircon.h"

enum {
    KEPT_HANDLES = KEPT_HOST, // an Array: see handles.c
    KEPT_MODULES,             // a Map from names to Maps of members
    KEPT_CLASSES,             // an Array of those that were made from a ZrClass
    KEPT_NEXT_RUN,            // the run that zr_suspend has promised
};

_Static_assert((int)KEPT_NEXT_RUN < KEPT_COUNT, "the machine keeps four places for its host");

// A call of a host function that has not returned.
typedef struct HostCall {
    struct HostCall *outer;
    const struct Binding *binding;
    uint32_t count; // arguments, with the receiver
} HostCall;

// What would come of leaving a script's text in the buffer of stdout, for the host to flush.
typedef enum { OUTPUT_UNEXAMINED, OUTPUT_HARMLESS, OUTPUT_MAY_SIGNAL } OutputRisk;

typedef struct {
    Roots slots;
    size_t base;   // where the window starts: ZR_RESULT lies there, and slot 0 after it
    ZrStatus gate; // what every call gives, unless it is ZR_OK
    bool is_in_hook, is_closing;
    bool has_printed; // to stdout, since its buffer was last seen to
    OutputRisk output_risk;
    size_t capacity;
    HostCall *call;
    struct StringCopy *strings; // those of inner windows first

    CallerFloatMode floats; // the host's, put by during a run
    uint32_t free_handle;
    uint64_t next_serial;

    ZrFailure failure; // but for its status, filled in on demand
    bool is_catchable;
    Text diagnostics; // of rejected source
    ZrOptions options;
} Host;

static inline Host *host_of(const ZrVm *vm) { return vm->host; }

// Records a failure that the machine has reported already, or the one that has been raised.
ZrStatus zr_note_failure(ZrVm *vm, Status status);
ZrStatus zr_note_raised(ZrVm *vm);

// Likewise for an input that the machine has rejected. `path` is copied.
ZrStatus zr_note_rejection(ZrVm *vm, Text path, Text diagnostics);

// Raises if a pointer that the host must give is NULL.
static inline bool is_given(ZrVm *vm, const void *pointer) {
    if (UNLIKELY(!pointer)) zr_raise(vm, "the host passed NULL for a pointer that is needed");
    return pointer != NULL;
}

// A name that the host gave, checked and interned.
Value zr_host_name(ZrVm *vm, const char *name);

// The host's hooks and finalisers run in the middle of the machine's work, so the gate is closed to them.
typedef struct {
    ZrStatus gate;
    bool is_in_hook;
} Gate;

static inline Gate enter_hook(Host *host) {
    Gate before = {host->gate, host->is_in_hook};
    host->gate = ZR_ERROR;
    host->is_in_hook = true;
    return before;
}

static inline void leave_hook(Host *host, Gate before) {
    ASSERT_SAYING(host->is_in_hook && host->gate != ZR_OK, "nothing opens the gate in a hook");
    host->gate = before.gate;
    host->is_in_hook = before.is_in_hook;
}

static ALWAYS_INLINE bool is_interrupted(ZrVm *vm) {
    return atomic_load_explicit(&vm->watchdog.interrupted, memory_order_relaxed);
}

static ALWAYS_INLINE ZrStatus gate_of(const ZrVm *vm) { return LIKELY(vm) ? host_of(vm)->gate : ZR_OUT_OF_MEMORY; }

static ALWAYS_INLINE bool slot_exists(const Host *host, int slot) {
    return (unsigned)slot + 1U < host->slots.count - host->base;
}

// Valid until slots are next added.
static ALWAYS_INLINE Value *slot_address(const Host *host, int slot) {
    ASSERT(slot_exists(host, slot));
    return &host->slots.values[host->base + ((unsigned)slot + 1U)];
}

// VALUE_ABSENT for a slot that holds nothing.
static ALWAYS_INLINE Value peek(const Host *host, int slot) {
    if (LIKELY(slot_exists(host, slot))) return *slot_address(host, slot);
    return slot == ZR_NONE ? VALUE_NIL : VALUE_ABSENT;
}

// Makes room for so many values in all windows together. False after raising.
bool zr_reserve_slots(ZrVm *vm, size_t count);

ZrStatus zr_add_slot(ZrVm *vm, int slot);

// The start of a function with a result: after ZR_OK, `into` can be written.
static ALWAYS_INLINE ZrStatus begin_writing(ZrVm *vm, int into) {
    ZrStatus status = gate_of(vm);
    if (UNLIKELY(status)) return status;
    return LIKELY(slot_exists(host_of(vm), into)) || into == ZR_NONE ? ZR_OK : zr_add_slot(vm, into);
}

static ALWAYS_INLINE void put(const Host *host, int into, Value value) {
    ASSERT(value != VALUE_FAILED);
    if (LIKELY(into != ZR_NONE)) *slot_address(host, into) = value;
}

static ALWAYS_INLINE ZrStatus give(ZrVm *vm, int into, Value outcome) {
    put(host_of(vm), into, outcome == VALUE_FAILED ? VALUE_ABSENT : outcome);
    return UNLIKELY(outcome == VALUE_FAILED) ? zr_note_raised(vm) : ZR_OK;
}

// Raises that a slot does not hold `expected`, such as "a number".
Value zr_raise_slot(ZrVm *vm, int slot, const char *expected);

// What a slot holds, if a script may see it.
static ALWAYS_INLINE Value take(ZrVm *vm, int slot) {
    Value value = peek(host_of(vm), slot);
    return LIKELY(is_visible(value)) ? value : zr_raise_slot(vm, slot, "a value");
}

// As `owner.name`, for modules too.
Value zr_member_of_slot(ZrVm *vm, int owner, const char *name);

// Frees the copies that zr_get_string made for the current window.
void zr_drop_strings(ZrVm *vm);

// 0 after raising.
ZrHandle zr_new_handle(ZrVm *vm, Value value);

// The machine's `write`: the host's hook, or the standard streams.
bool zr_write_for_host(void *context, bool is_error, Text text);

// Before a run that has printed returns to the host. False if its text could not be written.
bool zr_settle_output(Host *host);

// The machine's lookup of imports: the host's modules, and the library.
Value zr_import_for_host(ZrVm *vm, Text module, Text member);

// A script that has a host function load something pays for each byte of it. False after raising.
static inline bool charge_for_loading(ZrVm *vm, size_t size) { return !host_of(vm)->call || charge(vm, size); }

// As zr_load, after begin_writing. Traces name files relative to `folder`.
ZrStatus zr_load_module(ZrVm *vm, int into, Text path, Text folder, Text bytes);

#endif
