#include "stdlib/types/string_methods.h"

#include "base/text/utf8.h"
#include "stdlib/unicode/unicode.h"
#include "vm/runtime/access.h"

REGISTER_MEMBERS(string);

// Turns a position in a rooted string into an offset in its bytes.
static bool find_offset(ZrVm *vm, Value *string, uint32_t *position) {
    return LIKELY(string_is_ascii(as_string(*string))) || zr_string_offset(vm, string, *position, position);
}

NATIVE(zr_string_slice) {
    Span span;
    if (!zr_expect_span(vm, "string.slice", arguments, count, as_string(arguments[0])->length, &span) ||
        !find_offset(vm, &arguments[0], &span.start) || !find_offset(vm, &arguments[0], &span.end))
        return VALUE_FAILED;
    return zr_substring(vm, arguments[0], span.start, span.end - span.start);
}

NATIVE(zr_string_code_at) {
    uint32_t at = zr_check_index(vm, arguments[0], arguments[1]), code = 0;
    if (at == NO_INDEX || !find_offset(vm, &arguments[0], &at)) return VALUE_FAILED;
    zr_utf8_decode(text_from(string_text(arguments[0]), at), &code);
    return integer_value((int32_t)code);
}

static inline Value has_affix(ZrVm *vm, const char *what, const Value *arguments, bool (*test)(Text, Text)) {
    if (!expect_string(vm, what, arguments[1]) || !charge_bytes(vm, as_string(arguments[1])->size)) return VALUE_FAILED;
    return boolean_value(test(string_text(arguments[0]), string_text(arguments[1])));
}

NATIVE(zr_string_starts_with) { return has_affix(vm, "string.startsWith", arguments, text_has_prefix); }
NATIVE(zr_string_ends_with) { return has_affix(vm, "string.endsWith", arguments, text_has_suffix); }

// The part of a string that is left after trimming.
static Value keep_part(ZrVm *vm, Value string, Text part) {
    Text whole = string_text(string);
    if (part.size == whole.size) return string;
    if (!charge_bytes(vm, whole.size - part.size)) return VALUE_FAILED;
    return zr_substring(vm, string, (uint32_t)(part.bytes - whole.bytes), (uint32_t)part.size);
}

NATIVE(zr_string_trim) { return keep_part(vm, arguments[0], zr_trim_end(zr_trim_start(string_text(arguments[0])))); }
NATIVE(zr_string_trim_start) { return keep_part(vm, arguments[0], zr_trim_start(string_text(arguments[0]))); }
NATIVE(zr_string_trim_end) { return keep_part(vm, arguments[0], zr_trim_end(string_text(arguments[0]))); }

// Fills `size` bytes with copies of a text, the last of which may be cut. Each step doubles what there is.
static void fill_with_copies(char *bytes, size_t size, Text text) {
    ASSERT_SAYING(text.size > 0, "doubling nothing would never end");
    size_t filled = MIN(text.size, size);
    memcpy(bytes, text.bytes, filled);
    for (; filled < size; filled *= 2) memcpy(bytes + filled, bytes, MIN(filled, size - filled));
}

// A rooted string `times` over, followed by its first `extra` code points.
static Value repeat_string(ZrVm *vm, Value *string, uint32_t times, uint32_t extra) {
    uint32_t extra_size = extra;
    if (extra && !find_offset(vm, string, &extra_size)) return VALUE_FAILED;
    uint64_t size = (uint64_t)as_string(*string)->size * times + extra_size;
    if (size <= as_string(*string)->size) return zr_substring(vm, *string, 0, (uint32_t)size);
    char *bytes;
    Value result = zr_new_blank_string(vm, size, as_string(*string)->length * times + extra, &bytes, NULL, 0);
    if (result != VALUE_FAILED) fill_with_copies(bytes, (size_t)size, string_text(*string));
    return result;
}

NATIVE(zr_string_repeat) {
    int32_t times;
    if (!expect_whole(vm, "string.repeat", arguments[1], &times)) return VALUE_FAILED;
    if (times < 0) return zr_raise_number(vm, "string.repeat", "a count of 0 or more", arguments[1]);
    return repeat_string(vm, &arguments[0], (uint32_t)times, 0);
}

static Value pad(ZrVm *vm, const char *what, Value *arguments, uint32_t count, bool at_start) {
    int32_t width;
    if (!expect_whole(vm, what, arguments[1], &width)) return VALUE_FAILED;
    Value fill = count > 2 ? arguments[2] : zr_character_string(vm, ' ');
    if (fill == VALUE_FAILED || !expect_string(vm, what, fill)) return VALUE_FAILED;
    uint32_t length = as_string(arguments[0])->length, fill_length = as_string(fill)->length;
    if (width <= (int32_t)length) return arguments[0];
    if (fill_length == 0) return zr_raise(vm, "%s cannot pad with an empty string", what);
    uint32_t missing = (uint32_t)width - length;
    arguments[1] = fill;
    Value padding = repeat_string(vm, &arguments[1], missing / fill_length, missing % fill_length);
    if (padding == VALUE_FAILED) return VALUE_FAILED;
    return at_start ? zr_concatenate(vm, padding, arguments[0]) : zr_concatenate(vm, arguments[0], padding);
}

NATIVE(zr_string_pad_start) { return pad(vm, "string.padStart", arguments, count, true); }
NATIVE(zr_string_pad_end) { return pad(vm, "string.padEnd", arguments, count, false); }
