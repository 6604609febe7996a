// The words, strings and literals on a line of assembly text.
//
// A line gets one error at most. After it the line seems to have ended and every read gives a harmless value, so the
// assembler reads on without checking.
#ifndef ZR_BYTECODE_ASSEMBLY_SCANNER_H
#define ZR_BYTECODE_ASSEMBLY_SCANNER_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/module/module.h"

// How a notation differs from that of .zasm.
typedef struct {
    const char *marks; // further characters that end a word, or NULL
    bool has_slash_comments, has_parenthesis_comments;
} Dialect;

typedef struct {
    Arena *arena; // for strings
    const Source *source;
    Diagnostics *diagnostics;
    uint32_t at, end; // of the line
    Span last;        // of what was read last
    bool failed;
    Dialect dialect;
    Span open_comment; // the parenthesis that is not closed yet, perhaps on an earlier line; else empty
} LineScanner;

void zr_scan_line(LineScanner *scanner, uint32_t line);

// Reports an error at what was read last. Returns false if the line already has one.
bool zr_scan_fail(LineScanner *scanner, const char *format, ...) PRINTF_LIKE(2, 3);

// The first character of what comes next, or '\n' at a comment or the end of the line.
char zr_scan_peek(LineScanner *scanner);

// Reads the character or the word if it comes next.
bool zr_scan_mark(LineScanner *scanner, char mark);
bool zr_scan_keyword(LineScanner *scanner, const char *keyword);

// Reads `name =` or `name :` if it comes next.
bool zr_scan_attribute(LineScanner *scanner, const char *name);
bool zr_scan_label(LineScanner *scanner, Text *name);

// These report an error if something else comes next.
Text zr_scan_word(LineScanner *scanner, const char *expected);
uint32_t zr_scan_index(LineScanner *scanner);
Text zr_scan_string(LineScanner *scanner);
Text zr_scan_quoted(LineScanner *scanner, char quote, const char *expected);
Constant zr_scan_literal(LineScanner *scanner);
void zr_scan_end(LineScanner *scanner);

#endif
