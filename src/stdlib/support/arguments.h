// What the files of the library offer to standard.c, and the few helpers that they all use.
//
// To add a function to a module, give it a row in stdlib/table/library.h and define zr_<module>_<function>. To add a
// method, give it a row in the table at the end of its type's file.
#ifndef ZR_STDLIB_SUPPORT_ARGUMENTS_H
#define ZR_STDLIB_SUPPORT_ARGUMENTS_H

#include "stdlib/table/library.h"
#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/native.h"
#include "vm/objects/string.h"
#include "vm/runtime/error.h"
#include "vm/runtime/format.h"

#define DECLARE_FUNCTION(module, function, ...) NativeFunction zr_##module##_##function;
#define SKIP_ROW(...)
LIBRARY(DECLARE_FUNCTION, SKIP_ROW, SKIP_ROW)
#undef DECLARE_FUNCTION

// Starts the definition of a NativeFunction, many of which have no use for `count`.
#define NATIVE(name) Value name(MAYBE_UNUSED ZrVm *vm, MAYBE_UNUSED Value *arguments, MAYBE_UNUSED uint32_t count)

// A function or a method. A table of methods ends in a row without a name.
typedef struct {
    const char *name; // with its module or type: "math.floor", "string.slice"
    NativeFunction *call;
    uint32_t least, most;
} Member;

extern const Member zr_string_methods[], zr_array_methods[], zr_number_methods[], zr_fiber_methods[];

// Methods that have a file to themselves, or that the machine knows.
NativeFunction zr_string_index_of, zr_string_last_index_of, zr_string_contains, zr_string_split, zr_string_replace;
NativeFunction zr_string_upper, zr_string_lower, zr_string_code_at;
NativeFunction zr_array_sort, zr_array_push, zr_array_pop, zr_fiber_resume;

// The array methods that are written in bytecode: a row without a function stands for one.
Value zr_new_walker(ZrVm *vm, const char *name);

// What the library keeps in ZrVm.kept. Each is no reference until it is first needed.
enum { KEPT_IMPORTS = KEPT_LIBRARY, KEPT_PATTERNS, KEPT_HAS_READ, KEPT_TYPE_NAMES };

// The values in one of those, which start as 0 and never move. NULL after raising.
Value *zr_kept_slots(ZrVm *vm, size_t which, size_t count);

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

static inline bool charge_bytes(ZrVm *vm, uint64_t size) { return charge(vm, size / BYTES_PER_FUEL); }

// For long loops that build a string. If a limit is reached, the builder fails.
static inline void charge_builder(StringBuilder *builder, uint64_t units) {
    if (!builder->failed && !charge(builder->vm, units)) zr_fail_builder(builder);
}

// The text of a rooted string in a place where it stays: a large one never moves, and any other is copied to `room`.
Text zr_pin_text(Value string, char room[LARGEST_SMALL_OBJECT]);

// Appends to a rooted array. If the element is VALUE_FAILED, or there is no memory, so is the array afterwards.
static inline bool push_element(ZrVm *vm, Value *rooted, Value element) {
    Array *array = as_array(*rooted);
    if (UNLIKELY(element == VALUE_FAILED))
        *rooted = VALUE_FAILED;
    else if (LIKELY(array->count < array->capacity))
        store(vm, &array_items(array)[array->count++], element);
    else
        *rooted = zr_append_element(vm, *rooted, element);
    return *rooted != VALUE_FAILED;
}

// A new array with the elements of `span` in a rooted one.
Value zr_copy_elements(ZrVm *vm, const Value *array, Span span);

#endif
