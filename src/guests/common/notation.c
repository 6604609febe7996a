#include "guests/common/notation.h"

bool zr_guest_read_integer(Text word, WrittenInteger *integer) {
    *integer = (WrittenInteger){.is_negative = text_has_prefix(word, TEXT("-"))};
    if (integer->is_negative || text_has_prefix(word, TEXT("+"))) word = text_from(word, 1);
    char letter = (char)(word.size > 1 && word.bytes[0] == '0' ? word.bytes[1] | 0x20 : 0);
    unsigned base = letter == 'x' ? 16 : letter == 'b' ? 2 : 10;
    integer->has_prefix = base != 10;
    if (integer->has_prefix) word = text_from(word, 2);
    for (size_t i = 0; i < word.size; i++) {
        unsigned digit = digit_value(word.bytes[i]);
        if (digit >= base) return false;
        if (integer->magnitude > (UINT64_MAX - digit) / base) integer->is_huge = true;
        integer->magnitude = integer->magnitude * base + digit;
    }
    return word.size > 0;
}

void zr_guest_suggest(Diagnostics *diagnostics, const Spelling *spelling) {
    if (spelling->nearest.size) zr_report_help(diagnostics, "did you mean `%.*s`?", SHOW(spelling->nearest));
}

void zr_guest_define(LineScanner *scanner, GuestSymbols *symbols, Text name, uint32_t value) {
    if (scanner->failed) return;
    uint32_t *index = zr_table_entry(scanner->arena, &symbols->indexes, name);
    if (*index == NO_INDEX) {
        *index = symbols->list.count;
        PUSH(scanner->arena, &symbols->list, (GuestSymbol){name, scanner->last, value});
        return;
    }
    zr_scan_fail(scanner, "the %s `%.*s` is already defined, on line %u", symbols->noun, SHOW(name),
                 zr_source_locate(scanner->source, symbols->list.items[*index].span.start).line);
}

const GuestSymbol *zr_guest_find(const GuestSymbols *symbols, Text name) {
    uint32_t index = zr_table_get(&symbols->indexes, name);
    return index == NO_INDEX ? NULL : &symbols->list.items[index];
}

const GuestSymbol *zr_guest_resolve(LineScanner *scanner, const GuestSymbols *symbols, Span span) {
    Spelling spelling = {.written = {scanner->source->text.bytes + span.start, span.end - span.start}};
    const GuestSymbol *found = zr_guest_find(symbols, spelling.written);
    if (found) return found;
    zr_report_error(scanner->diagnostics, scanner->source, span, "unknown %s `%.*s`", symbols->noun,
                    SHOW(spelling.written));
    if (scanner->diagnostics->last_was_dropped) return NULL;
    FOR_EACH(const GuestSymbol, symbol, &symbols->list) zr_spelling_consider(&spelling, symbol->name);
    zr_guest_suggest(scanner->diagnostics, &spelling);
    return NULL;
}
