// Compiler extensions, each with a fallback in plain C11. Defining ZR_PORTABLE selects all the fallbacks.
#ifndef ZR_BASE_CORE_PORTABLE_H
#define ZR_BASE_CORE_PORTABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(ZR_PORTABLE)
#define HAS_GNU_EXTENSIONS 1
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define HAS_GNU_EXTENSIONS 0
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define PREFETCH(address) ((void)(address))
#endif

// These two change no code, only warnings, so ZR_PORTABLE keeps them.
#ifdef __GNUC__
#define MAYBE_UNUSED __attribute__((unused))
#else
#define MAYBE_UNUSED
#endif

// To MinGW, plain "printf" means Microsoft's dialect.
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(format_index, first_index) __attribute__((format(gnu_printf, format_index, first_index)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(format_index, first_index) __attribute__((format(printf, format_index, first_index)))
#else
#define PRINTF_LIKE(format_index, first_index)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

// Roughly where the C stack has got to.
#if HAS_GNU_EXTENSIONS
static ALWAYS_INLINE uintptr_t stack_address(void) { return (uintptr_t)__builtin_frame_address(0); }
#else
static inline uintptr_t stack_address(void) {
    volatile char marker = 0;
    volatile uintptr_t address = (uintptr_t)&marker;
    return address;
}
#endif

// Each of these three stores the result and returns whether it failed to fit.
#if HAS_GNU_EXTENSIONS
static inline bool add_overflows(int32_t a, int32_t b, int32_t *out) { return __builtin_add_overflow(a, b, out); }
static inline bool subtract_overflows(int32_t a, int32_t b, int32_t *out) { return __builtin_sub_overflow(a, b, out); }
static inline bool multiply_overflows(int32_t a, int32_t b, int32_t *out) { return __builtin_mul_overflow(a, b, out); }
#else
static inline bool narrowing_overflows(int64_t wide, int32_t *out) {
    *out = (int32_t)wide;
    return wide != *out;
}
static inline bool add_overflows(int32_t a, int32_t b, int32_t *out) {
    return narrowing_overflows((int64_t)a + b, out);
}
static inline bool subtract_overflows(int32_t a, int32_t b, int32_t *out) {
    return narrowing_overflows((int64_t)a - b, out);
}
static inline bool multiply_overflows(int32_t a, int32_t b, int32_t *out) {
    return narrowing_overflows((int64_t)a * b, out);
}
#endif

#endif
