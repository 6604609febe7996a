// Errors and warnings about an input: collected as data, so that a terminal, an editor or a host can each show them.
#ifndef ZR_BASE_DIAGNOSTICS_DIAGNOSTIC_H
#define ZR_BASE_DIAGNOSTICS_DIAGNOSTIC_H

#include "base/diagnostics/source.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

// Byte offsets into a source's text; `end` is excluded.
typedef struct {
    uint32_t start, end;
} Span;

typedef struct {
    Severity severity;
    Text path;
    const Source *source; // NULL when the input has no lines to show
    Span span;
    Text message;
    Text help; // what to write instead; may be empty
} Diagnostic;

enum { MOST_DIAGNOSTICS = 100 };

// Start one as `Diagnostics diagnostics = {.arena = arena};`.
typedef struct {
    Arena *arena;
    VECTOR(Diagnostic) list; // the first MOST_DIAGNOSTICS of each severity
    uint32_t error_count, warning_count;
    bool last_was_dropped;
} Diagnostics;

void zr_report_error(Diagnostics *diagnostics, const Source *source, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
void zr_report_warning(Diagnostics *diagnostics, const Source *source, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);

// An error about a file as a whole, or about a binary one.
void zr_report_file_error(Diagnostics *diagnostics, Text path, const char *format, ...) PRINTF_LIKE(3, 4);

// Adds a suggestion to what was reported last.
void zr_report_help(Diagnostics *diagnostics, const char *format, ...) PRINTF_LIKE(2, 3);

// Writes untrusted text with stray bytes and control characters replaced. Tabs and line ends stay.
void zr_append_printable(TextBuilder *out, Text text);

// Writes `file:line:column: error: message`, the line with a caret under the span, and the help.
void zr_render_diagnostic(TextBuilder *out, const Diagnostic *diagnostic, bool colour);

// Writes them all, each file's in the order of their places, and says how many were left out.
void zr_render_diagnostics(TextBuilder *out, const Diagnostics *diagnostics, bool colour);

#endif
