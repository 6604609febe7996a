// Values: one boxed word each (see base/core/boxing.h).
//
// A number is held as an integer or as a double. Integers are only a shortcut: 3 and 3.0 may both occur, and
// nothing that a program can observe may depend on which one it has.
#ifndef ZR_VM_CORE_VALUE_H
#define ZR_VM_CORE_VALUE_H

#include "base/core/boxing.h"
#include "base/core/invariant.h"
#include "base/number/libm.h"

#include <string.h>

typedef uint64_t Value;

#define VALUE_FALSE (BOXED_MARKER | 0)
#define VALUE_TRUE (BOXED_MARKER | 1)
#define VALUE_NIL (BOXED_MARKER | 2)

// No program ever holds these two. The first fills a global, cell or entry that has no value. The second is returned
// by whatever could not finish; ZrVm.signal then says why.
#define VALUE_ABSENT (BOXED_MARKER | 3)
#define VALUE_FAILED (BOXED_MARKER | 4)

static inline bool is_double(Value value) { return value < BOXED_INTEGER; }
static inline bool is_integer(Value value) { return (uint32_t)(value >> 32) == (uint32_t)(BOXED_INTEGER >> 32); }
static inline bool is_number(Value value) { return value < BOXED_MARKER; }
static inline bool is_boolean(Value value) { return (value | 1) == VALUE_TRUE; }
static inline bool is_reference(Value value) { return value >= BOXED_REFERENCE; }

static inline int32_t as_integer(Value value) { return (int32_t)(uint32_t)value; }
static inline void *as_reference(Value value) { return ASSERT(is_reference(value)), (void *)(uintptr_t)~value; }

static inline double as_double(Value value) {
    double number;
    memcpy(&number, &value, sizeof number);
    return number;
}

static inline double as_number(Value value) { return is_integer(value) ? as_integer(value) : as_double(value); }

static inline Value boolean_value(bool truth) { return BOXED_MARKER | truth; }
static inline Value integer_value(int32_t number) { return BOXED_INTEGER | (uint32_t)number; }
static inline Value reference_value(const void *object) { return ~(Value)(uintptr_t)object; }

// For the result of arithmetic on values. Any other double goes through number_value.
static inline Value double_value(double number) {
    Value value;
    memcpy(&value, &number, sizeof value);
    return value;
}

// Whether a double equals an integer. Negative zero counts as 0.
static inline bool double_is_integer(double number, int32_t *integer) {
    if (!(number >= INT32_MIN && number <= INT32_MAX)) return false;
    *integer = (int32_t)number;
    return *integer == number;
}

// Any double, as an integer where that loses nothing.
static inline Value number_value(double number) {
    int32_t integer;
    if (double_is_integer(number, &integer) && (integer || !signbit(number))) return integer_value(integer);
    return double_value(isnan(number) ? (double)NAN : number);
}

// Rows of arguments and elements are short. `volatile` keeps this loop from becoming memcpy, which is slower.
static ALWAYS_INLINE void copy_row(Value *to, const volatile Value *row, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) to[i] = row[i];
}

#endif
