#include "stdlib/support/arguments.h"

#include "base/number/number.h"
#include "base/text/utf8.h"
#include "vm/objects/closure.h"

bool zr_expect_callable(ZrVm *vm, const char *what, Value argument) {
    return expect(vm, is_callable(argument), what, "a function", argument);
}

Value zr_raise_number(ZrVm *vm, const char *what, const char *expected, Value argument) {
    if (!is_number(argument)) return zr_raise_type(vm, what, expected, argument);
    char buffer[NUMBER_TEXT_SIZE];
    Text number = zr_number_text(as_number(argument), buffer);
    return zr_raise(vm, "%s needs %s, but got %.*s", what, expected, SHOW(number));
}

static bool is_whole(Value value) {
    return is_integer(value) || (is_double(value) && floor(as_double(value)) == as_double(value));
}

bool zr_expect_count(ZrVm *vm, const char *what, Value argument, uint32_t most, uint32_t *count) {
    if (is_whole(argument) && as_number(argument) >= 0 && as_number(argument) <= most) {
        *count = (uint32_t)as_number(argument);
        return true;
    }
    char expected[48];
    snprintf(expected, sizeof expected, "a whole number from 0 to %lu", (unsigned long)most);
    zr_raise_number(vm, what, expected, argument);
    return false;
}

NEVER_INLINE bool zr_expect_whole_slowly(ZrVm *vm, const char *what, Value argument, int32_t *whole) {
    if (!is_whole(argument)) {
        zr_raise_number(vm, what, "a whole number", argument);
        return false;
    }
    *whole = (int32_t)MAX(MIN(as_number(argument), INT32_MAX), INT32_MIN);
    return true;
}

static uint32_t clamp_position(int32_t position, uint32_t length) {
    ASSERT(length <= INT32_MAX);
    return position < 0 ? (uint32_t)MAX((int32_t)length + position, 0) : MIN((uint32_t)position, length);
}

bool zr_expect_span(ZrVm *vm, const char *what, const Value *arguments, uint32_t count, uint32_t length, Span *span) {
    int32_t start = 0, end = INT32_MAX;
    if (count > 1 && !expect_whole(vm, what, arguments[1], &start)) return false;
    if (count > 2 && !expect_whole(vm, what, arguments[2], &end)) return false;
    span->start = clamp_position(start, length);
    span->end = MAX(span->start, clamp_position(end, length));
    return true;
}

Text zr_pin_text(Value string, char room[LARGEST_SMALL_OBJECT]) {
    Text text = string_text(string);
    if (text.size <= LARGEST_SMALL_OBJECT) text.bytes = memcpy(room, text.bytes, text.size);
    return text;
}
