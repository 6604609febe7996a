// Natives: functions written in C, those of the library and those of a host. They have nothing to do with the JIT's
// "native code".
#ifndef ZR_VM_OBJECTS_NATIVE_H
#define ZR_VM_OBJECTS_NATIVE_H

#include "vm/core/upcalls.h"

// Returns its result, or VALUE_FAILED after raising. The number of arguments has been checked. They are rooted and
// stay in place until it returns, even if it calls back into scripts, and it may overwrite them. The receiver of a
// method is the first, is included in `count`, and is of the kind that has the method.
typedef Value NativeFunction(ZrVm *vm, Value *arguments, uint32_t count);

// Library functions whose usual case the interpreter or native code carries out itself, without a call. The C function
// handles every case, and must charge no fuel for the usual one, or the tiers would run out of it at different points.
// A row of the library names its intrinsic. Nothing depends on their order.
typedef enum {
    INTRINSIC_NONE,
    INTRINSIC_LEN,
    INTRINSIC_CHR,
    INTRINSIC_RANGE,
    INTRINSIC_FLOOR,
    INTRINSIC_CEIL,
    INTRINSIC_TRUNC,
    INTRINSIC_ROUND,
    INTRINSIC_ABS,
    INTRINSIC_MIN,
    INTRINSIC_MAX,
    INTRINSIC_SQRT,
    INTRINSIC_IMUL,
    INTRINSIC_IS_NAN,
    INTRINSIC_REAL, // a function of one number that `real` computes
    INTRINSIC_POW,
    INTRINSIC_ATAN2,
    INTRINSIC_ASSERT,
    INTRINSIC_PUSH,
    INTRINSIC_POP,
    INTRINSIC_CODE_AT,
    INTRINSIC_YIELD,
    INTRINSIC_RESUME,
} Intrinsic;

static inline bool intrinsic_rounds(Intrinsic intrinsic) {
    return intrinsic == INTRINSIC_FLOOR || intrinsic == INTRINSIC_CEIL || intrinsic == INTRINSIC_TRUNC ||
           intrinsic == INTRINSIC_ROUND;
}

// Whether a tier calls NativeDefinition.real for it.
static inline bool intrinsic_needs_real(Intrinsic intrinsic) {
    return intrinsic == INTRINSIC_REAL || intrinsic_rounds(intrinsic);
}

typedef struct {
    const char *name; // as messages give it: "len", "math.floor", "string.slice"
    NativeFunction *call;
    uint32_t least, most; // arguments, without the receiver
    Intrinsic intrinsic;
    double (*real)(double);
    // What a row of the library calls PURE: it runs no script, suspends nothing, writes to no object that it did not
    // make, and does not look for itself in ZrVm.running_native.
    bool changes_nothing;
} NativeDefinition;

// It never moves. Its function finds it in ZrVm.running_native, until that calls anything else.
typedef struct Native {
    Object header;
    NativeDefinition definition;
    bool is_method;
    _Alignas(8) Slot data; // for whoever made it
} Native;

static inline Native *as_native(Value value) { return as_kind(value, KIND_NATIVE); }

// The name must outlive the native.
Value zr_new_native(ZrVm *vm, const NativeDefinition *definition, bool is_method);

// `count` includes the receiver of a method.
static inline bool native_accepts(const Native *native, uint32_t count) {
    count -= native->is_method;
    return count >= native->definition.least && count <= native->definition.most;
}

// Calls the function, and asserts that it does no more than a native may, and than its definition admits.
Value zr_run_native_and_check(ZrVm *vm, const Native *native, Value *arguments, uint32_t count);

static ALWAYS_INLINE Value run_native(ZrVm *vm, const Native *native, Value *arguments, uint32_t count) {
    vm->running_native = native;
    if (IS_CHECKED_BUILD) return zr_run_native_and_check(vm, native, arguments, count);
    return native->definition.call(vm, arguments, count);
}

#endif
