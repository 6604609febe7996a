#include "bytecode/assembly/scanner.h"

#include "base/number/number.h"
#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "bytecode/assembly/notation.h"

#include <math.h>

void zr_scan_line(LineScanner *scanner, uint32_t line) {
    scanner->at = scanner->source->line_starts.items[line - 1];
    scanner->end = scanner->at + (uint32_t)zr_source_line(scanner->source, line).size;
    scanner->failed = false;
}

bool zr_scan_fail(LineScanner *scanner, const char *format, ...) {
    if (scanner->failed) return false;
    va_list arguments;
    va_start(arguments, format);
    Text message = zr_text_format_list(scanner->diagnostics->arena, format, arguments);
    va_end(arguments);
    zr_report_error(scanner->diagnostics, scanner->source, scanner->last, "%s", message.bytes);
    scanner->at = scanner->end;
    scanner->failed = true;
    return true;
}

static Text rest_of_line(const LineScanner *scanner) {
    return (Text){scanner->source->text.bytes + scanner->at, scanner->end - scanner->at};
}

static bool is_blank(char character) { return character == ' ' || character == '\t' || character == ','; }

static bool ends_line(const LineScanner *scanner, const char *text) {
    return text[0] == ';' || (scanner->dialect.has_slash_comments && text[0] == '/' && text[1] == '/');
}

char zr_scan_peek(LineScanner *scanner) {
    for (; scanner->at < scanner->end; scanner->at++) {
        const char *text = scanner->source->text.bytes + scanner->at;
        if (scanner->open_comment.end) {
            if (*text == ')') scanner->open_comment = (Span){0};
        } else if (*text == '(' && scanner->dialect.has_parenthesis_comments) {
            scanner->open_comment = (Span){scanner->at, scanner->at + 1};
        } else if (!is_blank(*text)) {
            return ends_line(scanner, text) ? '\n' : *text;
        }
    }
    return '\n';
}

static bool ends_word(const LineScanner *scanner, const char *text) {
    return is_blank(*text) || strchr("\":=#", *text) || ends_line(scanner, text) ||
           (scanner->dialect.marks && strchr(scanner->dialect.marks, *text));
}

static void advance(LineScanner *scanner, size_t size) {
    scanner->last = (Span){scanner->at, scanner->at + (uint32_t)size};
    scanner->at = scanner->last.end;
}

// Empty if no word comes next.
static Text peek_word(LineScanner *scanner) {
    zr_scan_peek(scanner);
    Text rest = rest_of_line(scanner);
    size_t size = 0;
    while (size < rest.size && !ends_word(scanner, rest.bytes + size)) size++;
    return (Text){rest.bytes, size};
}

bool zr_scan_mark(LineScanner *scanner, char mark) {
    if (zr_scan_peek(scanner) != mark) return false;
    advance(scanner, 1);
    return true;
}

bool zr_scan_keyword(LineScanner *scanner, const char *keyword) {
    Text word = peek_word(scanner);
    if (!text_equals(word, text_of(keyword))) return false;
    advance(scanner, word.size);
    return true;
}

bool zr_scan_attribute(LineScanner *scanner, const char *name) {
    if (!zr_scan_keyword(scanner, name)) return false;
    if (!zr_scan_mark(scanner, '=')) zr_scan_fail(scanner, "expected `=` and a value after `%s`", name);
    return true;
}

bool zr_scan_label(LineScanner *scanner, Text *name) {
    *name = peek_word(scanner);
    if (name->size == 0 || name->bytes[name->size] != ':') return false;
    advance(scanner, name->size);
    scanner->at++;
    return true;
}

static void fail_to_find(LineScanner *scanner, const char *expected) {
    advance(scanner, peek_word(scanner).size);
    zr_scan_fail(scanner, "expected %s", expected);
}

Text zr_scan_word(LineScanner *scanner, const char *expected) {
    Text word = peek_word(scanner);
    advance(scanner, word.size);
    if (word.size == 0) zr_scan_fail(scanner, "expected %s", expected);
    if (zr_utf8_valid_size(word) < word.size) zr_scan_fail(scanner, "this is not UTF-8; save the file as UTF-8");
    return word;
}

uint32_t zr_scan_index(LineScanner *scanner) {
    Text word = zr_scan_word(scanner, "a whole number");
    double number = 0;
    if (zr_read_number(word, &number) == word.size && number <= UINT32_MAX && number == floor(number))
        return (uint32_t)number;
    zr_scan_fail(scanner, "expected a whole number from 0 to %u", UINT32_MAX);
    return 0;
}

// Appends what the escape at the start of `text` stands for. Returns its size, or 0 if it is none.
static size_t read_escape(TextBuilder *out, Text text) {
    static const char letters[] = "ntr0\\\"'", meanings[] = "\n\t\r\0\\\"'";
    const char *letter = text.size > 1 ? memchr(letters, text.bytes[1], sizeof letters - 1) : NULL;
    uint64_t code;
    if (letter) {
        zr_append_byte(out, (uint8_t)meanings[letter - letters]);
        return 2;
    }
    if (text_has_prefix(text, TEXT("\\x")) && read_hexadecimal(text_from(text, 2), 2, &code) == 2) {
        zr_append_byte(out, (uint8_t)code);
        return 4;
    }
    if (!text_has_prefix(text, TEXT("\\u{"))) return 0;
    size_t count = read_hexadecimal(text_from(text, 3), 6, &code);
    if (count == 0 || !text_has_prefix(text_from(text, 3 + count), TEXT("}")) || !is_code_point((uint32_t)code))
        return 0;
    char bytes[UTF8_MAX_SIZE];
    zr_append(out, (Text){bytes, zr_utf8_encode((uint32_t)code, bytes)});
    return count + 4;
}

Text zr_scan_string(LineScanner *scanner) { return zr_scan_quoted(scanner, '"', "a string"); }

Text zr_scan_quoted(LineScanner *scanner, char quote, const char *expected) {
    if (!zr_scan_mark(scanner, quote)) fail_to_find(scanner, expected);
    uint32_t start = scanner->last.start;
    TextBuilder out = {.arena = scanner->arena};
    while (scanner->at < scanner->end && rest_of_line(scanner).bytes[0] != quote) {
        Text rest = rest_of_line(scanner);
        uint32_t code = 0;
        size_t size = zr_utf8_decode(rest, &code);
        if (code == '\\')
            size = read_escape(&out, rest);
        else
            zr_append(&out, (Text){rest.bytes, size});
        advance(scanner, MAX(size, 1));
        if (size) continue;
        if (code == '\\')
            zr_scan_fail(scanner, "unknown escape; there are \\n \\t \\r \\0 \\\\ \\\" \\xFF and \\u{1F600}");
        else
            zr_scan_fail(scanner, "this byte is not UTF-8; save the file as UTF-8");
    }
    bool is_closed = scanner->at < scanner->end;
    scanner->at += is_closed;
    scanner->last = (Span){start, scanner->at};
    if (!is_closed) zr_scan_fail(scanner, "the string has no closing quote");
    return zr_built_text(&out);
}

// Whether `word` is `opening`, then `count` hexadecimal digits and a closing parenthesis.
static bool read_raw_bits(Text word, Text opening, size_t count, uint64_t *bits) {
    return word.size == opening.size + count + 1 && text_has_prefix(word, opening) &&
           text_has_suffix(word, TEXT(")")) && read_hexadecimal(text_from(word, opening.size), count, bits) == count;
}

Constant zr_scan_literal(LineScanner *scanner) {
    static const char expected[] = "a constant: a number, a string, `true` or `false`";
    if (zr_scan_peek(scanner) == '"') return (Constant){CONSTANT_STRING, .string = zr_scan_string(scanner)};
    if (zr_scan_keyword(scanner, "true")) return (Constant){CONSTANT_BOOLEAN, .boolean = true};
    if (zr_scan_keyword(scanner, "false")) return (Constant){CONSTANT_BOOLEAN, .boolean = false};
    if (zr_scan_keyword(scanner, "nan")) return (Constant){CONSTANT_NUMBER, .bits = PLAIN_NAN_BITS};
    Text word = zr_scan_word(scanner, expected);
    uint64_t bits;
    if (read_raw_bits(word, TEXT("true("), 2, &bits)) return (Constant){CONSTANT_BOOLEAN, .boolean = (uint8_t)bits};
    if (read_raw_bits(word, TEXT("nan("), 16, &bits)) return (Constant){CONSTANT_NUMBER, .bits = bits};

    bool is_negative = text_has_prefix(word, TEXT("-"));
    Text magnitude = text_from(word, is_negative);
    double number = INFINITY;
    if (!text_equals(magnitude, TEXT("inf")) &&
        (magnitude.size == 0 || zr_read_number(magnitude, &number) != magnitude.size))
        zr_scan_fail(scanner, "expected %s", expected);
    return (Constant){CONSTANT_NUMBER, .number = is_negative ? -number : number};
}

void zr_scan_end(LineScanner *scanner) {
    if (zr_scan_peek(scanner) != '\n') fail_to_find(scanner, "the end of the line");
}
