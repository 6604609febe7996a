// What the text and binary forms of the guest machines have in common: numbers, words and names.
#ifndef ZR_GUESTS_COMMON_NOTATION_H
#define ZR_GUESTS_COMMON_NOTATION_H

#include "base/text/ascii.h"
#include "base/text/spelling.h"
#include "base/text/table.h"
#include "bytecode/assembly/scanner.h"

static inline uint64_t load_little_endian(const void *bytes, int size) {
    ASSERT(size <= 8);
    uint64_t value = 0;
    for (int i = 0; i < size; i++) value |= (uint64_t)((const uint8_t *)bytes)[i] << 8 * i;
    return value;
}

static inline void store_little_endian(void *bytes, int size, uint64_t value) {
    for (int i = 0; i < size; i++) ((uint8_t *)bytes)[i] = (uint8_t)(value >> 8 * i);
}

static inline void append_little_endian(TextBuilder *out, int size, uint64_t value) {
    for (int i = 0; i < size; i++) zr_append_byte(out, (uint8_t)(value >> 8 * i));
}

typedef struct {
    uint64_t magnitude;
    bool is_negative, has_prefix;
    bool is_huge; // the magnitude does not fit
} WrittenInteger;

// Whether all of the word is a sign, if any, and then decimal digits, or `0x` or `0b` and digits of that base.
bool zr_guest_read_integer(Text word, WrittenInteger *integer);

static inline bool integer_is_within(WrittenInteger integer, int64_t least, uint64_t most) {
    if (least > 0 && (integer.is_negative || integer.magnitude < (uint64_t)least)) return false;
    return !integer.is_huge && integer.magnitude <= (integer.is_negative ? 0 - (uint64_t)least : most);
}

static inline uint64_t integer_bits(WrittenInteger integer) {
    return integer.is_negative ? 0 - integer.magnitude : integer.magnitude;
}

// Adds the nearest spelling, if any, to the error that was reported last.
void zr_guest_suggest(Diagnostics *diagnostics, const Spelling *spelling);

// The names of one kind that a text defines, each standing for a number.
typedef struct {
    Text name;
    Span span;
    uint32_t value;
} GuestSymbol;

typedef struct {
    const char *noun;
    Table indexes;
    VECTOR(GuestSymbol) list;
} GuestSymbols;

// Defines the name that was read last, or reports that it is repeated.
void zr_guest_define(LineScanner *scanner, GuestSymbols *symbols, Text name, uint32_t value);

// NULL if there is none.
const GuestSymbol *zr_guest_find(const GuestSymbols *symbols, Text name);

// Finds the name that is written at `span`, or reports that it is unknown.
const GuestSymbol *zr_guest_resolve(LineScanner *scanner, const GuestSymbols *symbols, Span span);

#endif
