// The processor's mode for floating-point arithmetic, which belongs to the thread and so to whoever calls us.
//
// Scripts need the standard one: round to nearest, keep subnormal numbers, and give Infinity or NaN where a trap might
// be taken. A host may have chosen another, as linking with -ffast-math does for a whole process. Most have not, so
// where the mode can be read cheaply, it is only set if it differs.
#ifndef ZR_BASE_NUMBER_FLOAT_MODE_H
#define ZR_BASE_NUMBER_FLOAT_MODE_H

#include "base/core/portable.h"

#if HAS_GNU_EXTENSIONS && (defined(__x86_64__) || (defined(__i386__) && defined(__SSE2__)))
// The C library may use the x87, which has a mode of its own. Whoever changes that changes both.
typedef struct {
    uint32_t sse;
    uint16_t x87;
} FloatMode;

enum { STANDARD_SSE_MODE = 0x1F80, SSE_FLAGS = 0x3F, X87_MASKS = 0x3F, X87_ROUNDING = 0xC00 };

static ALWAYS_INLINE bool float_mode_is_standard(void) {
    return (__builtin_ia32_stmxcsr() & ~(uint32_t)SSE_FLAGS) == STANDARD_SSE_MODE;
}

// An exception that the x87 has noted would trap as soon as it is unmasked.
static inline void set_float_mode(const FloatMode *mode) {
    __asm__ volatile("ldmxcsr %0; fnclex; fldcw %1" : : "m"(mode->sse), "m"(mode->x87) : "memory");
}

static inline void set_standard_float_mode(FloatMode *before) {
    __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(before->sse), "=m"(before->x87));
    set_float_mode(&(FloatMode){STANDARD_SSE_MODE, (uint16_t)((before->x87 | X87_MASKS) & ~X87_ROUNDING)});
}
#elif HAS_GNU_EXTENSIONS && defined(__aarch64__)
typedef uint64_t FloatMode;

static ALWAYS_INLINE FloatMode float_mode(void) {
    FloatMode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

static ALWAYS_INLINE bool float_mode_is_standard(void) { return float_mode() == 0; }
static inline void set_float_mode(const FloatMode *mode) { __asm__ volatile("msr fpcr, %0" : : "r"(*mode) : "memory"); }

static inline void set_standard_float_mode(FloatMode *before) {
    *before = float_mode();
    set_float_mode(&(FloatMode){0});
}
#elif defined(__wasm__)
typedef char FloatMode; // there is only one

static inline bool float_mode_is_standard(void) { return true; }
static inline void set_float_mode(const FloatMode *mode) { (void)mode; }
static inline void set_standard_float_mode(FloatMode *before) { (void)before; }
#else
#include <fenv.h>

typedef fenv_t FloatMode;

static inline bool float_mode_is_standard(void) { return false; } // C cannot tell
static inline void set_float_mode(const FloatMode *mode) { fesetenv(mode); }

static inline void set_standard_float_mode(FloatMode *before) {
    fegetenv(before);
    fesetenv(FE_DFL_ENV);
}
#endif

// The caller's mode, while ours is in force.
typedef struct {
    bool is_set_aside;
    FloatMode mode;
} CallerFloatMode;

static ALWAYS_INLINE void enter_standard_floats(CallerFloatMode *caller) {
    caller->is_set_aside = !float_mode_is_standard();
    if (UNLIKELY(caller->is_set_aside)) set_standard_float_mode(&caller->mode);
}

static ALWAYS_INLINE void leave_standard_floats(CallerFloatMode *caller) {
    if (LIKELY(!caller->is_set_aside)) return;
    set_float_mode(&caller->mode);
    caller->is_set_aside = false;
}

#endif
