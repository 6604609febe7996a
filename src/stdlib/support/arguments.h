// Checking the arguments of a member, with messages that name it, and reading them as C values.
#ifndef ZR_STDLIB_SUPPORT_ARGUMENTS_H
#define ZR_STDLIB_SUPPORT_ARGUMENTS_H

#include "vm/core/limits.h"
#include "vm/objects/string.h"
#include "vm/runtime/error.h"

// Each of these checks an argument of the function named `what`, and returns false after raising.
static inline bool expect(ZrVm *vm, bool holds, const char *what, const char *expected, Value argument) {
    if (UNLIKELY(!holds)) zr_raise_type(vm, what, expected, argument);
    return holds;
}

static inline bool expect_number(ZrVm *vm, const char *what, Value argument) {
    return expect(vm, is_number(argument), what, "a number", argument);
}

static inline bool expect_string(ZrVm *vm, const char *what, Value argument) {
    return expect(vm, is_string(argument), what, "a string", argument);
}

bool zr_expect_callable(ZrVm *vm, const char *what, Value argument);

// A whole number from 0 to `most`.
bool zr_expect_count(ZrVm *vm, const char *what, Value argument, uint32_t most, uint32_t *count);

bool zr_expect_whole_slowly(ZrVm *vm, const char *what, Value argument, int32_t *whole);

// Any whole number or infinity, clamped to the range of an integer.
static inline bool expect_whole(ZrVm *vm, const char *what, Value argument, int32_t *whole) {
    *whole = as_integer(argument);
    return LIKELY(is_integer(argument)) || zr_expect_whole_slowly(vm, what, argument, whole);
}

// The `start` and `end` of a method such as `slice`, which follow the receiver. They may be left out, count from the
// end when they are negative, and are clamped so that start <= end <= length.
bool zr_expect_span(ZrVm *vm, const char *what, const Value *arguments, uint32_t count, uint32_t length, Span *span);

// Throws "`what` needs `expected`, but got 1.5", naming the type instead if the argument is no number.
Value zr_raise_number(ZrVm *vm, const char *what, const char *expected, Value argument);

// The text of a rooted string in a place where it stays: a large one never moves, and any other is copied to `room`.
Text zr_pin_text(Value string, char room[LARGEST_SMALL_OBJECT]);

#endif
