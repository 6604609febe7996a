// The string methods that look for one text in another.
//
// A search tries each place where the first byte fits, which is quickest on ordinary text. On text built to match
// almost everywhere that would take quadratic time, so after too many near misses it rolls a hash along instead.
// In UTF-8 a match of bytes is always a match of whole characters.
#include "stdlib/types/string_methods.h"

#include "base/core/wide.h"
#include "base/text/utf8.h"
#include "stdlib/unicode/unicode.h"

#define HASH_MODULUS ((UINT64_C(1) << 61) - 1) // a prime

enum { NOT_FOUND = -1, FORWARD = 1, BACKWARD = -1, FREE_COMPARISON = 32 };

// (a × b + c) modulo the prime, for factors that are already reduced.
static uint64_t multiply_add(uint64_t a, uint64_t b, uint64_t c) {
    ASSERT(a <= HASH_MODULUS && b < HASH_MODULUS && c < 2 * HASH_MODULUS);
    Wide product = multiply_wide(a, b);
    uint64_t sum = (product.high << 3 | product.low >> 61) + (product.low & HASH_MODULUS) + c;
    sum = (sum >> 61) + (sum & HASH_MODULUS);
    return sum >= HASH_MODULUS ? sum - HASH_MODULUS : sum;
}

// Rabin and Karp's search over the places from `at` to `last`. Scripts cannot know the base, so they cannot make
// hashes collide.
static NEVER_INLINE ptrdiff_t find_by_hash(const ZrVm *vm, Text text, Text needle, ptrdiff_t at, ptrdiff_t last,
                                           ptrdiff_t step) {
    ASSERT(needle.size > 0 && (last - at) * step >= 0 && (size_t)MAX(at, last) + needle.size <= text.size);
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    ptrdiff_t size = (ptrdiff_t)needle.size, oldest = step == FORWARD ? 0 : size - 1;
    uint64_t base = vm->hash_seed >> 4 | 0x100, wanted = 0, hash = 0, weight = 1;
    for (ptrdiff_t i = 0; i < size; i++) {
        wanted = multiply_add(wanted, base, (uint8_t)needle.bytes[oldest + i * step]);
        hash = multiply_add(hash, base, bytes[at + oldest + i * step]);
        weight = multiply_add(weight, base, 0);
    }
    for (;; at += step) {
        if (hash == wanted && memcmp(bytes + at, needle.bytes, needle.size) == 0) return at;
        if (at == last) return NOT_FOUND;
        const uint8_t *leaving = bytes + at + oldest;
        hash = multiply_add(hash, base, multiply_add(HASH_MODULUS - weight, *leaving, leaving[size * step]));
    }
}

// The offset of the first or the last occurrence.
static ALWAYS_INLINE ptrdiff_t find(const ZrVm *vm, Text text, Text needle, ptrdiff_t step) {
    if (needle.size > text.size) return NOT_FOUND;
    ptrdiff_t room = (ptrdiff_t)(text.size - needle.size), first = step == FORWARD ? 0 : room, last = room - first;
    if (needle.size == 0) return first;
    int64_t compared = 0;
    for (ptrdiff_t at = first; at != last + step; at += step) {
        if (text.bytes[at] != needle.bytes[0]) {
            if (step == BACKWARD) continue;
            const char *candidate = memchr(text.bytes + at, needle.bytes[0], (size_t)(last - at) + 1);
            if (!candidate) break;
            at = candidate - text.bytes;
        }
        if (text.bytes[at + (ptrdiff_t)needle.size - 1] != needle.bytes[needle.size - 1]) continue;
        if (needle.size <= 2 || memcmp(text.bytes + at, needle.bytes, needle.size) == 0) return at;
        compared += (int64_t)needle.size;
        if (compared / FREE_COMPARISON > (at - first) * step + (ptrdiff_t)needle.size)
            return find_by_hash(vm, text, needle, at, last, step);
    }
    return NOT_FOUND;
}

// These two charge for the text that they pass, and leave it to the caller's next charge to notice a limit.
static ptrdiff_t find_first(ZrVm *vm, Text text, Text needle) {
    ptrdiff_t at = find(vm, text, needle, FORWARD);
    owe(vm, (at == NOT_FOUND ? text.size : (size_t)at + needle.size) / BYTES_PER_FUEL);
    return at;
}

static ptrdiff_t find_last(ZrVm *vm, Text text, Text needle) {
    ptrdiff_t at = find(vm, text, needle, BACKWARD);
    owe(vm, (at == NOT_FOUND ? text.size : text.size - (size_t)at) / BYTES_PER_FUEL);
    return at;
}

static uint32_t length_of_part(Value string, size_t start, size_t size) {
    if (string_is_ascii(as_string(string))) return (uint32_t)size;
    return (uint32_t)zr_utf8_length((Text){string_text(string).bytes + start, size});
}

// Checks the arguments of indexOf or lastIndexOf. `*from` comes in as the default, and goes out clamped.
static inline bool expect_search(ZrVm *vm, const char *what, const Value *arguments, uint32_t count, int32_t *from) {
    if (!expect_string(vm, what, arguments[1])) return false;
    if (count > 2 && !expect_whole(vm, what, arguments[2], from)) return false;
    *from = MAX(MIN(*from, (int32_t)as_string(arguments[0])->length), 0);
    return true;
}

NATIVE(zr_string_index_of) {
    int32_t from = 0;
    uint32_t start = 0;
    if (!expect_search(vm, "string.indexOf", arguments, count, &from)) return VALUE_FAILED;
    if (from && !zr_string_offset(vm, &arguments[0], (uint32_t)from, &start)) return VALUE_FAILED;
    ptrdiff_t at = find_first(vm, text_from(string_text(arguments[0]), start), string_text(arguments[1]));
    if (!charge(vm, 1)) return VALUE_FAILED;
    return integer_value(at == NOT_FOUND ? -1 : from + (int32_t)length_of_part(arguments[0], start, (size_t)at));
}

NATIVE(zr_string_last_index_of) {
    int32_t from = INT32_MAX;
    if (!expect_search(vm, "string.lastIndexOf", arguments, count, &from)) return VALUE_FAILED;
    uint32_t length = as_string(arguments[0])->length, end = as_string(arguments[0])->size;
    uint32_t limit = MIN((uint32_t)from + as_string(arguments[1])->length, length);
    if (limit < length && !zr_string_offset(vm, &arguments[0], limit, &end)) return VALUE_FAILED;
    ptrdiff_t at = find_last(vm, (Text){string_text(arguments[0]).bytes, end}, string_text(arguments[1]));
    if (!charge(vm, 1)) return VALUE_FAILED;
    if (at == NOT_FOUND) return integer_value(-1);
    return integer_value((int32_t)(limit - length_of_part(arguments[0], (size_t)at, end - (size_t)at)));
}

NATIVE(zr_string_contains) {
    if (!expect_string(vm, "string.contains", arguments[1])) return VALUE_FAILED;
    ptrdiff_t at = find_first(vm, string_text(arguments[0]), string_text(arguments[1]));
    return charge(vm, 1) ? boolean_value(at != NOT_FOUND) : VALUE_FAILED;
}

static inline bool push_piece(ZrVm *vm, Value *pieces, Value string, size_t start, size_t size) {
    Value piece = charge(vm, 1) ? zr_substring(vm, string, (uint32_t)start, (uint32_t)size) : VALUE_FAILED;
    return push_element(vm, pieces, piece);
}

// Each of these three reads the rooted string again after every piece, since making one may move it.
static void split_at_spaces(ZrVm *vm, const Value *string, Value *pieces) {
    for (size_t at = 0, size = as_string(*string)->size;;) {
        const char *bytes = string_text(*string).bytes;
        for (uint32_t space; at < size && (space = space_size(bytes + at)) != 0;) at += space;
        size_t start = at;
        while (at < size && !space_size(bytes + at)) at++;
        if (at == start || !push_piece(vm, pieces, *string, start, at - start)) break;
    }
    owe(vm, as_string(*string)->size / BYTES_PER_FUEL);
}

static void split_into_characters(ZrVm *vm, const Value *string, Value *pieces) {
    for (uint32_t at = 0, size; at < as_string(*string)->size; at += size) {
        char first = string_text(*string).bytes[at];
        size = utf8_size(first);
        Value known = size == 1 ? vm->characters[(uint8_t)first] : 0;
        if (!push_element(vm, pieces, known ? known : zr_substring(vm, *string, at, size))) return;
    }
}

static void split_at_separator(ZrVm *vm, const Value *string, const Value *separator, Value *pieces) {
    for (size_t start = 0;;) {
        Text rest = text_from(string_text(*string), start);
        ptrdiff_t at = find_first(vm, rest, string_text(*separator));
        if (!push_piece(vm, pieces, *string, start, at == NOT_FOUND ? rest.size : (size_t)at) || at == NOT_FOUND)
            return;
        start += (size_t)at + as_string(*separator)->size;
    }
}

NATIVE(zr_string_split) {
    if (count > 1 && !expect_string(vm, "string.split", arguments[1])) return VALUE_FAILED;
    bool wants_characters = count > 1 && as_string(arguments[1])->size == 0;
    uint32_t length = as_string(arguments[0])->length;
    if (wants_characters && !charge(vm, length)) return VALUE_FAILED;
    Value pieces = zr_new_array(vm, wants_characters ? length : MIN(length / 4 + 2, 16));
    if (pieces == VALUE_FAILED) return VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, &pieces, 1);
    if (count == 1)
        split_at_spaces(vm, &arguments[0], &pieces);
    else if (wants_characters)
        split_into_characters(vm, &arguments[0], &pieces);
    else
        split_at_separator(vm, &arguments[0], &arguments[1], &pieces);
    remove_roots(vm, &roots);
    return pieces;
}

NATIVE(zr_string_replace) {
    if (!expect_string(vm, "string.replace", arguments[1]) || !expect_string(vm, "string.replace", arguments[2]))
        return VALUE_FAILED;
    Text rest = string_text(arguments[0]), needle = string_text(arguments[1]), replacement = string_text(arguments[2]);
    ptrdiff_t at = find_first(vm, rest, needle);
    if (at == NOT_FOUND) return charge(vm, 1) ? arguments[0] : VALUE_FAILED;
    StringBuilder out;
    start_builder(vm, &out);
    while (at != NOT_FOUND && !out.failed) {
        build_text(&out, (Text){rest.bytes, (size_t)at});
        build_text(&out, replacement);
        rest = text_from(rest, (size_t)at + needle.size);
        // The empty string is found before each character and at the end.
        at = needle.size ? find_first(vm, rest, needle) : rest.size ? (ptrdiff_t)utf8_size(*rest.bytes) : NOT_FOUND;
        charge_builder(&out, 1 + replacement.size / BYTES_PER_FUEL);
    }
    build_text(&out, rest);
    return zr_finish_builder(&out);
}
