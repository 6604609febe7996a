// Failures: raising them, recording them, and showing them to the host.
#include "api/host.h"

#include "vm/objects/string_builder.h"
#include "vm/runtime/report.h"

_Static_assert((int)ZR_ERROR == STATUS_ERROR && (int)ZR_REJECTED == STATUS_REJECTED &&
                   (int)ZR_EXITED == STATUS_HALTED && (int)ZR_SUSPENDED == STATUS_SUSPENDED &&
                   (int)ZR_OUT_OF_MEMORY == STATUS_OUT_OF_MEMORY && (int)ZR_OUT_OF_FUEL == STATUS_OUT_OF_FUEL &&
                   (int)ZR_TIMED_OUT == STATUS_TIMED_OUT && (int)ZR_INTERRUPTED == STATUS_INTERRUPTED,
               "a status has the same number inside and outside");

enum { LONGEST_HOST_MESSAGE = 1024 };

ZrStatus zr_note_failure(ZrVm *vm, Status status) {
    ASSERT(status != STATUS_OK);
    Host *host = host_of(vm);
    host->failure = (ZrFailure){.status = (ZrStatus)status};
    host->diagnostics = TEXT("");
    host->is_catchable = status == STATUS_ERROR || status == STATUS_REJECTED;
    if (host->call) host->gate = (ZrStatus)status;
    return (ZrStatus)status;
}

ZrStatus zr_note_raised(ZrVm *vm) {
    ASSERT(vm->signal == SIGNAL_THROW || vm->signal == SIGNAL_STOP);
    CallerFloatMode floats;
    enter_standard_floats(&floats); // what was thrown may be any number, and is written out
    Status status = zr_report_failure(vm);
    leave_standard_floats(&floats);
    return zr_note_failure(vm, status);
}

typedef struct {
    ZrVm *vm;
    Text path, diagnostics;
} Rejection;

static void copy_rejection(void *context) {
    const Rejection *rejection = context;
    ZrVm *vm = rejection->vm;
    vm->failure.path = zr_text_copy(&vm->failure_arena, rejection->path);
    host_of(vm)->diagnostics = zr_text_copy(&vm->failure_arena, rejection->diagnostics);
}

ZrStatus zr_note_rejection(ZrVm *vm, Text path, Text diagnostics) {
    vm->failure.path = TEXT("");
    // It is thrown too, for zr_catch and for the script that called a host function.
    zr_raise_message(vm, zr_new_string_mended(vm, vm->failure.message));
    if (vm->signal != SIGNAL_THROW) return zr_note_raised(vm);
    zr_note_failure(vm, STATUS_REJECTED);
    zr_arena_protect(&vm->failure_arena, copy_rejection, &(Rejection){vm, path, diagnostics});
    return ZR_REJECTED;
}

static const char *terminated(Text text) { return text.size ? text.bytes : ""; }

static void write_report(void *context) {
    ZrVm *vm = context;
    const Failure *failure = &vm->failure;
    TextBuilder out = {.arena = &vm->failure_arena};
    zr_append_printable(&out, failure->path);
    if (failure->position.line) zr_append_format(&out, ":%u:%u", failure->position.line, failure->position.column);
    zr_append(&out, failure->path.size ? TEXT(": error: ") : TEXT("error: "));
    zr_append_printable(&out, failure->message);
    zr_append_byte(&out, '\n');
    zr_append_printable(&out, failure->trace);
    host_of(vm)->failure.report = zr_built_text(&out).bytes;
}

const ZrFailure *zr_failure(ZrVm *vm) {
    static const ZrFailure no_machine = {ZR_OUT_OF_MEMORY, "out of memory", "", 0, 0, "", "error: out of memory\n", 0};
    if (!vm) return &no_machine;
    Host *host = host_of(vm);
    const Failure *inner = &vm->failure;
    ZrFailure *failure = &host->failure;
    if (failure->message) return failure;
    failure->report = failure->message = terminated(inner->message);
    failure->path = terminated(inner->path);
    failure->line = inner->position.line;
    failure->column = inner->position.column;
    failure->trace = terminated(inner->trace);
    failure->exit_status = failure->status == ZR_EXITED ? inner->exit_status : 0;
    if (host->diagnostics.size) {
        failure->report = host->diagnostics.bytes;
    } else if (failure->status != ZR_OK) {
        zr_arena_protect(&vm->failure_arena, write_report, vm);
    }
    return failure;
}

// Opens the gate if it was closed by something that a script could catch too.
static ZrStatus forgive(ZrVm *vm) {
    if (vm && host_of(vm)->is_catchable && !host_of(vm)->is_in_hook) host_of(vm)->gate = ZR_OK;
    return gate_of(vm);
}

ZrStatus zr_catch(ZrVm *vm, int into) {
    ZrStatus status = forgive(vm);
    if (status || (status = begin_writing(vm, into))) return status;
    if (!host_of(vm)->is_catchable) return give(vm, into, zr_raise(vm, "there is no error to catch"));
    host_of(vm)->is_catchable = false;
    put(host_of(vm), into, vm->signal_value);
    vm->signal_value = VALUE_NIL;
    return ZR_OK;
}

ZrStatus zr_fail(ZrVm *vm, const char *format, ...) {
    if (forgive(vm)) return gate_of(vm);
    if (!is_given(vm, format)) return zr_note_raised(vm);
    char message[LONGEST_HOST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(message, sizeof message, format, arguments) < 0) message[0] = 0;
    va_end(arguments);
    return give(vm, ZR_NONE, zr_raise(vm, "%s", message));
}

ZrStatus zr_fail_with(ZrVm *vm, int value) {
    if (forgive(vm)) return gate_of(vm);
    Value thrown = take(vm, value);
    return give(vm, ZR_NONE, thrown == VALUE_FAILED ? thrown : zr_throw(vm, thrown));
}
