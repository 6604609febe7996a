#include "vm/runtime/report.h"

#include "vm/core/limits.h"
#include "vm/objects/function.h"
#include "vm/objects/record.h"
#include "vm/runtime/error_class.h"
#include "vm/runtime/format.h"
#include "vm/runtime/trace.h"

// What stands in when there is no memory for more.
static Text plain_message(Status status) {
    switch (status) {
    case STATUS_HALTED: return TEXT("the program ended itself");
    case STATUS_SUSPENDED: return TEXT("the program is waiting for its host");
    case STATUS_OUT_OF_MEMORY: return TEXT("out of memory");
    case STATUS_OUT_OF_FUEL: return TEXT("out of fuel");
    case STATUS_TIMED_OUT: return TEXT("timeout: the program ran out of time");
    case STATUS_INTERRUPTED: return TEXT("interrupted");
    default: return TEXT("the program failed, and there is no memory to say why");
    }
}

// A field of a thrown Error, if that is still a string.
static Value error_text(ZrVm *vm, Value thrown, Text name) {
    if (!zr_is_error(vm, thrown)) return VALUE_ABSENT;
    Value key, value;
    for (uint64_t cursor = 0; zr_next_entry(vm, thrown, &cursor, &key, &value);) {
        if (text_equals(string_text(key), name) && is_string(value)) return value;
    }
    return VALUE_ABSENT;
}

static void build_thrown(StringBuilder *builder, Value thrown) {
    Value message = error_text(builder->vm, thrown, TEXT("message"));
    if (message == VALUE_ABSENT) {
        build_text(builder, TEXT("uncaught "));
        zr_build_summary(builder, thrown);
        return;
    }
    const Class *class = class_of(builder->vm, thrown);
    if (class->parent || as_string(message)->size == 0) {
        build_text(builder, string_text(reference_value(class->name)));
        if (as_string(message)->size) build_text(builder, TEXT(": "));
    }
    build_text(builder, zr_shortened(string_text(message), LONGEST_REPORTED_TEXT));
}

typedef struct {
    ZrVm *vm;
    StringBuilder builder;
    Text message;
    bool is_thrown, has_place;
} Report;

static Text take_text(Report *report) {
    Text text = zr_text_copy(&report->vm->failure_arena, builder_text(&report->builder));
    report->builder.size = 0;
    return text;
}

static void write_report(void *context) {
    Report *report = context;
    ZrVm *vm = report->vm;
    Failure *failure = &vm->failure;
    if (report->is_thrown) build_thrown(&report->builder, vm->signal_value);
    if (report->message.size) build_text(&report->builder, report->message);
    if (report->builder.size) failure->message = take_text(report);
    if (!report->has_place || vm->trace.count == 0) return;

    CallSite call = vm->trace.calls[0];
    Position position = zr_call_position(call);
    if (position.line) {
        zr_build_path(&report->builder, call.function);
    } else {
        build_text(&report->builder, call.function->program->path);
    }
    failure->path = take_text(report);
    failure->file = position.line ? call.function->source->file : NO_INDEX;
    failure->position = (LineColumn){position.line, position.column};

    Value trace = report->is_thrown ? error_text(vm, vm->signal_value, TEXT("trace")) : VALUE_ABSENT;
    if (trace == VALUE_ABSENT) {
        zr_build_trace(&report->builder, &vm->trace);
    } else {
        build_text(&report->builder, zr_shortened(string_text(trace), LONGEST_REPORTED_TEXT));
    }
    if (report->builder.size) build_text(&report->builder, TEXT("\n"));
    failure->trace = take_text(report);
}

// A report is short, and most needed when the limits have run out, so they are lifted while it is written.
static Status make_report(Report *report, Status status) {
    ZrVm *vm = report->vm;
    size_t limit = vm->options.max_memory;
    Signal signal = vm->signal;
    vm->options.max_memory = SIZE_MAX;
    suspend_fuel(&vm->fuel);
    zr_arena_free(&vm->failure_arena);
    vm->failure = (Failure){.message = plain_message(status), .file = NO_INDEX, .exit_status = vm->failure.exit_status};
    start_builder(vm, &report->builder);
    zr_arena_protect(&vm->failure_arena, write_report, report);
    zr_discard_builder(&report->builder);
    vm->options.max_memory = limit;
    resume_fuel(&vm->fuel);
    vm->signal = signal;
    return vm->status = status;
}

Status zr_report_failure(ZrVm *vm) {
    Report report = {.vm = vm, .is_thrown = vm->signal == SIGNAL_THROW, .has_place = true};
    return make_report(&report, report.is_thrown ? STATUS_ERROR : vm->status);
}

Status zr_conclude_failure(ZrVm *vm) {
    // Whether a poll came between the last of the fuel and the error must make no difference.
    if (vm->signal == SIGNAL_THROW && zr_vm_fuel(vm) < 0) zr_stop(vm, STATUS_OUT_OF_FUEL);
    return zr_report_failure(vm);
}

Status zr_report_message(ZrVm *vm, Status status, Text message) {
    Report report = {.vm = vm, .message = message};
    return make_report(&report, status);
}
