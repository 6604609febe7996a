#include "stdlib/types/array_methods.h"

#include "vm/runtime/access.h"

REGISTER_MEMBERS(array);

NATIVE(zr_array_push) {
    for (uint32_t i = 1; i < count; i++) {
        Value array = zr_append_element(vm, arguments[0], arguments[i]);
        if (array == VALUE_FAILED) return VALUE_FAILED;
    }
    return VALUE_NIL;
}

NATIVE(zr_array_pop) {
    Array *array = as_array(arguments[0]);
    return array->count ? array_pop(vm, array) : zr_raise(vm, "cannot pop from an empty array");
}

NATIVE(zr_array_insert) {
    uint32_t index, length = as_array(arguments[0])->count;
    if (!zr_expect_count(vm, "array.insert", arguments[1], length, &index) || !charge(vm, length - index) ||
        zr_append_element(vm, arguments[0], VALUE_NIL) == VALUE_FAILED)
        return VALUE_FAILED;
    zr_array_move(vm, as_array(arguments[0]), index + 1, index, length - index);
    array_set(vm, as_array(arguments[0]), index, arguments[2]);
    return VALUE_NIL;
}

NATIVE(zr_array_remove_at) {
    Array *array = as_array(arguments[0]);
    uint32_t index = zr_check_index(vm, arguments[0], arguments[1]);
    if (index == NO_INDEX || !charge(vm, array->count - index)) return VALUE_FAILED;
    Value element = array_get(array, index);
    zr_array_move(vm, array, index, index + 1, array->count - index - 1);
    array_pop(vm, array);
    return element;
}

// The room is kept, since an array that is cleared is usually filled again.
NATIVE(zr_array_clear) {
    Array *array = as_array(arguments[0]);
    if (!charge(vm, array->count)) return VALUE_FAILED;
    array_truncate(vm, array, 0);
    return VALUE_NIL;
}

NATIVE(zr_array_fill) {
    Array *array = as_array(arguments[0]);
    if (!charge(vm, array->count)) return VALUE_FAILED;
    zr_array_set_all(vm, array, arguments[1]);
    return arguments[0];
}

NATIVE(zr_array_reverse) {
    Array *array = as_array(arguments[0]);
    if (!charge(vm, array->count)) return VALUE_FAILED;
    zr_reverse_elements(vm, array);
    return arguments[0];
}

NATIVE(zr_array_slice) {
    Span span;
    if (!zr_expect_span(vm, "array.slice", arguments, count, as_array(arguments[0])->count, &span)) return VALUE_FAILED;
    return zr_copy_elements(vm, &arguments[0], span);
}

NATIVE(zr_array_concat) {
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!expect(vm, is_array(arguments[i]), "array.concat", "an array", arguments[i])) return VALUE_FAILED;
        total += as_array(arguments[i])->count;
    }
    Value result = charge(vm, total) ? zr_new_array(vm, total) : VALUE_FAILED;
    for (uint32_t i = 0; i < count && result != VALUE_FAILED; i++) {
        const Array *part = as_array(arguments[i]);
        zr_array_push_span(vm, as_array(result), part, (Span){0, part->count});
    }
    return result;
}

// ---- Searching

static uint32_t find_string(ZrVm *vm, const Array *array, Span span, const String *wanted) {
    for (uint32_t at = span.start; at < span.end; at++) {
        Value element = array_get(array, at);
        if (!is_string(element) || as_string(element)->size != wanted->size) continue;
        if (zr_strings_equal(vm, as_string(element), wanted)) return at;
        if (!charge(vm, 0)) return NO_INDEX; // comparing has run up a debt
    }
    return span.end;
}

// The first index in the span whose element equals `wanted`, or the span's end; NO_INDEX after raising.
static uint32_t find_equal(ZrVm *vm, const Array *array, Span span, Value wanted) {
    // A string of under two bytes exists once, so its identity is enough.
    if (is_string(wanted) && as_string(wanted)->size > 1) return find_string(vm, array, span, as_string(wanted));
    return zr_find_element(array, span, wanted);
}

NATIVE(zr_array_index_of) {
    const Array *array = as_array(arguments[0]);
    Span span;
    if (!zr_expect_span(vm, "array.indexOf", arguments + 1, count - 1, array->count, &span)) return VALUE_FAILED;
    if (span.start == span.end) return integer_value(-1);
    uint32_t at = find_equal(vm, array, span, arguments[1]);
    if (at == NO_INDEX || !charge(vm, at - span.start)) return VALUE_FAILED;
    return integer_value(at == span.end ? -1 : (int32_t)at);
}

NATIVE(zr_array_contains) {
    Value index = zr_array_index_of(vm, arguments, count);
    return index == VALUE_FAILED ? VALUE_FAILED : boolean_value(as_integer(index) >= 0);
}

// ---- Joining

// An element's toString may change the array, so it is read afresh at each step.
static Value join_any(ZrVm *vm, const Value *array, const Value *separator) {
    StringBuilder out;
    start_builder(vm, &out);
    for (uint32_t i = 0; i < as_array(*array)->count && !out.failed; i++) {
        if (i) build_text(&out, string_text(*separator));
        zr_build_value(&out, array_get(as_array(*array), i));
        charge_builder(&out, 1);
    }
    return zr_finish_builder(&out);
}

// Most pieces are a few bytes, for which a call of memcpy costs more than the copying.
static ALWAYS_INLINE char *copy_piece(char *to, Text piece) {
    if (piece.size > 8) {
        memcpy(to, piece.bytes, piece.size);
    } else if (piece.size >= 4) {
        memcpy(to, piece.bytes, 4);
        memcpy(to + piece.size - 4, piece.bytes + piece.size - 4, 4);
    } else if (piece.size) {
        to[0] = piece.bytes[0];
        to[piece.size / 2] = piece.bytes[piece.size / 2];
        to[piece.size - 1] = piece.bytes[piece.size - 1];
    }
    return to + piece.size;
}

// If all elements are strings, the result is measured first and then written in place.
static Value join_with(ZrVm *vm, const Value *array, const Value *separator) {
    uint32_t count = as_array(*array)->count;
    if (count < 2) return join_any(vm, array, separator);
    uint64_t size = (uint64_t)as_string(*separator)->size * (count - 1);
    uint32_t length = as_string(*separator)->length * (count - 1);
    const Array *pieces = as_array(*array);
    for (uint32_t i = 0; i < count; i++) {
        Value piece = array_get(pieces, i);
        if (!is_string(piece)) return join_any(vm, array, separator);
        size += as_string(piece)->size;
        length += as_string(piece)->length;
    }
    if (size < 2) return join_any(vm, array, separator);
    char *to;
    Value result = charge(vm, count) ? zr_new_blank_string(vm, size, length, &to, NULL, 0) : VALUE_FAILED;
    if (result == VALUE_FAILED) return VALUE_FAILED;
    pieces = as_array(*array);
    Text between = string_text(*separator);
    for (uint32_t i = 0; i < count; i++)
        to = copy_piece(i ? copy_piece(to, between) : to, string_text(array_get(pieces, i)));
    ASSERT_SAYING(to == string_text(result).bytes + size, "the pieces fill the result exactly");
    return result;
}

NATIVE(zr_array_join) {
    Value separator = count > 1 ? arguments[1] : zr_character_string(vm, ',');
    if (separator == VALUE_FAILED || !expect_string(vm, "array.join", separator)) return VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, &separator, 1);
    Value result = join_with(vm, &arguments[0], &separator);
    remove_roots(vm, &roots);
    return result;
}
