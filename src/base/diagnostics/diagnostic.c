#include "base/diagnostics/diagnostic.h"

static PRINTF_LIKE(3, 0) void report(Diagnostics *diagnostics, Diagnostic diagnostic, const char *format,
                                     va_list arguments) {
    uint32_t *count = diagnostic.severity == SEVERITY_ERROR ? &diagnostics->error_count : &diagnostics->warning_count;
    diagnostics->last_was_dropped = ++*count > MOST_DIAGNOSTICS;
    if (diagnostics->last_was_dropped) return;
    diagnostic.path = diagnostic.source ? diagnostic.source->path : zr_text_copy(diagnostics->arena, diagnostic.path);
    diagnostic.message = zr_text_format_list(diagnostics->arena, format, arguments);
    PUSH(diagnostics->arena, &diagnostics->list, diagnostic);
}

void zr_report_error(Diagnostics *diagnostics, const Source *source, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, (Diagnostic){.severity = SEVERITY_ERROR, .source = source, .span = span}, format, arguments);
    va_end(arguments);
}

void zr_report_warning(Diagnostics *diagnostics, const Source *source, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, (Diagnostic){.severity = SEVERITY_WARNING, .source = source, .span = span}, format, arguments);
    va_end(arguments);
}

void zr_report_file_error(Diagnostics *diagnostics, Text path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, (Diagnostic){.severity = SEVERITY_ERROR, .path = path}, format, arguments);
    va_end(arguments);
}

void zr_report_help(Diagnostics *diagnostics, const char *format, ...) {
    if (diagnostics->last_was_dropped || diagnostics->list.count == 0) return;
    va_list arguments;
    va_start(arguments, format);
    LAST(&diagnostics->list).help = zr_text_format_list(diagnostics->arena, format, arguments);
    va_end(arguments);
}
