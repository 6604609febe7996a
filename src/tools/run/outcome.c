#include "tools/run/outcome.h"

Status zr_run_program(ZrVm *vm, Program *program) {
    Value result = VALUE_NIL;
    Status status = zr_vm_run(vm, program, &result);
    return status == STATUS_OK && result != VALUE_NIL ? zr_vm_print(vm, result) : status;
}

void zr_render_failure(TextBuilder *out, const Failure *failure, Text path, const Source *source, bool colour) {
    Diagnostic diagnostic = {.path = failure->path.size ? failure->path : path, .message = failure->message};
    LineColumn place = failure->position;
    if (place.line && source) {
        diagnostic.path = source->path;
        diagnostic.source = source;
        diagnostic.span.start = diagnostic.span.end = zr_source_offset(source, place);
    } else if (place.line) {
        diagnostic.path = zr_text_format(out->arena, "%.*s:%u:%u", SHOW(diagnostic.path), place.line, place.column);
    }
    zr_render_diagnostic(out, &diagnostic, colour);
    zr_append_printable(out, failure->trace);
    if (LAST(&out->bytes) != '\n') zr_append_byte(out, '\n');
}

ExitStatus zr_exit_status(const ZrVm *vm, Status status) {
    switch (status) {
    case STATUS_OK: return EXIT_DONE;
    case STATUS_HALTED: return (ExitStatus)zr_vm_failure(vm)->exit_status;
    case STATUS_REJECTED: return EXIT_REJECTED;
    case STATUS_OUT_OF_MEMORY:
    case STATUS_OUT_OF_FUEL:
    case STATUS_TIMED_OUT: return EXIT_LIMIT;
    case STATUS_ERROR:
    case STATUS_SUSPENDED:
    case STATUS_INTERRUPTED: break;
    }
    return EXIT_FAILED;
}
