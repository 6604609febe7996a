// The functions that need no module name.
#include "stdlib/support/member.h"

#include "base/number/number.h"
#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "stdlib/support/kept.h"
#include "stdlib/unicode/unicode.h"
#include "vm/objects/class.h"
#include "vm/objects/fiber.h"
#include "vm/objects/map.h"
#include "vm/objects/range.h"
#include "vm/objects/record.h"
#include "vm/runtime/access.h"
#include "vm/runtime/operators.h"
#include "vm/runtime/output.h"
#include "vm/runtime/resume.h"

REGISTER_MEMBERS(core);

NATIVE(zr_core_print) { return zr_print(vm, false, arguments, count); }
NATIVE(zr_core_map) { return zr_new_map(vm); }
NATIVE(zr_core_yield) { return zr_request_yield(vm, count ? arguments[0] : VALUE_NIL); }

// The digits of an integer are written straight into their string.
NATIVE(zr_core_str) {
    if (!is_integer(arguments[0]) || as_integer(arguments[0]) < 0) return zr_to_string(vm, arguments[0]);
    uint32_t number = (uint32_t)as_integer(arguments[0]), size = 2;
    if (number < 10) return zr_character_string(vm, '0' + number);
    for (uint64_t bound = 100; number >= bound; bound *= 10) size++;
    char *digits;
    Value string = zr_new_blank_string(vm, size, size, &digits, NULL, 0);
    for (; number && string != VALUE_FAILED; number /= 10) digits[--size] = (char)('0' + number % 10);
    ASSERT(string == VALUE_FAILED || size == 0);
    return string;
}

// The types that have no Kind of their own.
enum { TYPE_NIL = KIND_COUNT, TYPE_BOOLEAN, TYPE_INSTANCE, TYPE_COUNT };

static unsigned type_number(const ZrVm *vm, Value value) {
    if (is_reference(value)) return class_of(vm, value) ? TYPE_INSTANCE : as_object(value)->kind;
    if (is_number(value)) return KIND_NUMBER;
    return value == VALUE_NIL ? TYPE_NIL : TYPE_BOOLEAN;
}

NATIVE(zr_core_type) {
    Slot *names = zr_kept_slots(vm, KEPT_TYPE_NAMES, TYPE_COUNT);
    if (!names) return VALUE_FAILED;
    Slot *name = &names[type_number(vm, arguments[0])];
    if (!is_reference(*name)) store_cached(vm, name, zr_intern(vm, text_of(zr_type_name(arguments[0], vm))));
    return *name;
}

static uint32_t entry_count(const ZrVm *vm, Value container) {
    return is_map(container) ? as_map(container)->count : zr_field_count(vm, as_record(container));
}

NATIVE(zr_core_len) { return zr_apply_unary(vm, DO_LENGTH, arguments[0]); }

// People write ".5" and "5." too, though programs may not. Both get their missing zero.
static Value read_with_zero(ZrVm *vm, Text text, double sign) {
    StringBuilder whole;
    start_builder(vm, &whole);
    if (text.bytes[0] == '.') build_text(&whole, TEXT("0"));
    build_text(&whole, text);
    if (text.bytes[0] != '.') build_text(&whole, TEXT("0"));
    double number = 0;
    bool is_valid = zr_read_decimal(builder_text(&whole), &number) == whole.size;
    Value result = whole.failed ? VALUE_FAILED : is_valid ? number_value(sign * number) : VALUE_NIL;
    zr_discard_builder(&whole);
    return result;
}

// The usual case: one to nine digits and nothing else.
static bool read_small_integer(Text text, int32_t *integer) {
    if (text.size == 0 || text.size > 9) return false;
    int32_t sum = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!is_digit(text.bytes[i])) return false;
        sum = sum * 10 + (text.bytes[i] - '0');
    }
    *integer = sum;
    return true;
}

NATIVE(zr_core_num) {
    if (is_number(arguments[0])) return arguments[0];
    if (!expect_string(vm, "num", arguments[0])) return VALUE_FAILED;
    Text text = string_text(arguments[0]);
    if (!charge_bytes(vm, text.size)) return VALUE_FAILED;
    int32_t integer;
    if (read_small_integer(text, &integer)) return integer_value(integer);
    text = zr_trim_end(zr_trim_start(text));
    double sign = text_has_prefix(text, TEXT("-")) ? -1 : 1, number = INFINITY;
    if (sign < 0 || text_has_prefix(text, TEXT("+"))) text = text_from(text, 1);
    if (text.size == 0) return VALUE_NIL;
    if (text_equals(text, TEXT("Infinity")) || zr_read_number(text, &number) == text.size)
        return number_value(sign * number);
    return text.bytes[0] == '.' || text.bytes[text.size - 1] == '.' ? read_with_zero(vm, text, sign) : VALUE_NIL;
}

NATIVE(zr_core_chr) {
    uint32_t code;
    if (!zr_expect_count(vm, "chr", arguments[0], 0x10FFFF, &code)) return VALUE_FAILED;
    if (!is_code_point(code)) return zr_raise_number(vm, "chr", "a code point that is no surrogate", arguments[0]);
    return zr_character_string(vm, code);
}

NATIVE(zr_core_array) {
    int32_t length;
    if (!expect_whole(vm, "array", arguments[0], &length)) return VALUE_FAILED;
    if (length < 0) return zr_raise_number(vm, "array", "a length of 0 or more", arguments[0]);
    return zr_filled_array(vm, (uint64_t)length, count > 1 ? arguments[1] : VALUE_NIL);
}

NATIVE(zr_core_range) {
    for (uint32_t i = 0; i < count; i++)
        if (!is_number(arguments[i]) || isnan(as_number(arguments[i])))
            return zr_raise_number(vm, "range", "a number", arguments[i]);
    if (count == 1) return zr_new_range(vm, 0, as_number(arguments[0]), 1);
    double step = count > 2 ? as_number(arguments[2]) : 1;
    if (step == 0) return zr_raise(vm, "range needs a step other than 0");
    return zr_new_range(vm, as_number(arguments[0]), as_number(arguments[1]), step);
}

NATIVE(zr_core_assert) {
    if (arguments[0] == VALUE_TRUE) return VALUE_NIL;
    if (arguments[0] != VALUE_FALSE) return zr_raise_type(vm, "assert", "a boolean", arguments[0]);
    if (count == 1) return zr_raise(vm, "assertion failed");
    return zr_raise_message(vm, zr_to_string(vm, arguments[1]));
}

static bool expect_container(ZrVm *vm, const char *what, Value value) {
    return expect(vm, is_record(value) || is_map(value), what, "an object, map or instance", value);
}

static Value list_entries(ZrVm *vm, const char *what, const Value *container, bool wants_keys) {
    if (!expect_container(vm, what, *container)) return VALUE_FAILED;
    uint32_t count = entry_count(vm, *container);
    Value list = charge(vm, count) ? zr_new_array(vm, count) : VALUE_FAILED;
    if (list == VALUE_FAILED) return VALUE_FAILED;
    Array *array = as_array(list);
    Value key, value;
    for (uint64_t cursor = 0; zr_next_entry(vm, *container, &cursor, &key, &value);)
        array_push(vm, array, wants_keys ? key : value);
    ASSERT_SAYING(array->count == count, "a container has as many entries as it counts");
    return list;
}

NATIVE(zr_core_keys) { return list_entries(vm, "keys", arguments, true); }
NATIVE(zr_core_values) { return list_entries(vm, "values", arguments, false); }

static bool expect_field(ZrVm *vm, const char *what, Value record, Value key) {
    return expect_container(vm, what, record) && expect(vm, is_string(key), what, "a string as the key", key);
}

NATIVE(zr_core_has) {
    Value container = arguments[0], key = arguments[1];
    if (is_map(container)) return boolean_value(zr_map_get(vm, as_map(container), key) != VALUE_ABSENT);
    if (!expect_field(vm, "has", container, key)) return VALUE_FAILED;
    return boolean_value(zr_get_field(vm, as_record(container), key) != VALUE_ABSENT);
}

NATIVE(zr_core_remove) {
    Value container = arguments[0], key = arguments[1];
    if (!is_map(container) && !expect_field(vm, "remove", container, key)) return VALUE_FAILED;
    Value removed = is_map(container) ? zr_map_remove(vm, as_map(container), key) : zr_remove_field(vm, container, key);
    return removed == VALUE_ABSENT ? VALUE_NIL : removed;
}

NATIVE(zr_core_fiber) {
    return zr_expect_callable(vm, "Fiber", arguments[0]) ? zr_new_fiber(vm, arguments[0]) : VALUE_FAILED;
}
