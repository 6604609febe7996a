#include "vm/runtime/trace.h"

#include "base/number/number.h"
#include "base/text/path.h"
#include "base/text/utf8.h"
#include "vm/core/jit_hooks.h"
#include "vm/objects/class.h"
#include "vm/objects/string.h"
#include "vm/runtime/error.h"

enum { LONGEST_REPORTED_TEXT = 16 * 1024, LONGEST_TRACED_NAME = 400, MOST_PASSED = 100 };

static bool has_positions(const Function *function) { return function->source->positions.count > 0; }

static Position position_of(CallSite call) {
    const ModuleFunction *source = call.function->source;
    if (!has_positions(call.function)) return (Position){0, 0};
    return source->positions.items[MIN(call.bytecode, source->positions.count - 1)];
}

// The compiler's own entry function is no part of what its user wrote.
static bool is_hidden(CallSite call) {
    const Program *program = call.function->program;
    bool is_entry = call.function->source == program->module->functions.items;
    return program->is_library || (is_entry && program->module->files.count && position_of(call).line == 0);
}

// Every throw takes a trace, so its cost must not grow with a stack that has nothing to show, such as a long chain of
// fibers that only resume each other.
static bool pass_over(Trace *trace) {
    trace->is_cut = ++trace->passed > MOST_PASSED;
    return !trace->is_cut;
}

bool zr_trace_call(Trace *trace, Function *function, uint32_t bytecode) {
    CallSite call = {function, bytecode};
    if (is_hidden(call)) return pass_over(trace);
    trace->passed = 0;
    if (trace->take) return trace->take(trace, call);
    trace->is_cut = trace->count == MOST_TRACED_CALLS;
    if (!trace->is_cut) trace->calls[trace->count++] = call;
    return !trace->is_cut;
}

void zr_capture_trace(ZrVm *vm, Trace *trace) {
    trace->count = trace->passed = 0;
    trace->is_cut = false;
    for (const Fiber *fiber = vm->fiber; fiber; fiber = fiber->parent) {
        if (fiber->origin != STARTED_BY_NATIVE_CODE && !pass_over(trace)) return;
        if (fiber->is_in_native_code && !zr_jit_trace(vm, fiber, trace)) return;
        for (const Frame *frame = fiber->frame - fiber->is_in_native_code; frame > fiber->frames; frame--) {
            if (!zr_trace_call(trace, frame->function, frame_position(frame))) return;
        }
    }
}

static Text shortened(Text text, size_t most) {
    if (text.size <= most) return text;
    while (most && utf8_is_continuation(text.bytes[most])) most--;
    return (Text){text.bytes, most};
}

static void build_count(StringBuilder *builder, Text before, size_t count) {
    char digits[NUMBER_TEXT_SIZE];
    build_text(builder, before);
    build_text(builder, zr_integer_text((int64_t)count, digits));
}

static void build_path(StringBuilder *builder, const Function *function) {
    const Program *program = function->program;
    Text file = program->module->files.items[function->source->file];
    if (!path_is_absolute(file)) build_text(builder, program->folder);
    build_text(builder, shortened(file, LONGEST_REPORTED_TEXT));
}

static void build_call(StringBuilder *builder, CallSite call) {
    Text name = shortened(zr_function_name(call.function), LONGEST_TRACED_NAME);
    Position position = position_of(call);
    build_text(builder, TEXT("  at "));
    if (name.size || has_positions(call.function)) {
        build_text(builder, name.size ? name : TEXT("<anonymous>"));
    } else {
        const ModuleFunction *first = call.function->program->module->functions.items;
        build_count(builder, TEXT("function "), (size_t)(call.function->source - first));
    }
    build_text(builder, TEXT(" ("));
    if (position.line) {
        build_path(builder, call.function);
        build_count(builder, TEXT(":"), position.line);
        build_count(builder, TEXT(":"), position.column);
    } else {
        build_count(builder, TEXT("instruction "), call.bytecode);
    }
    build_text(builder, TEXT(")"));
}

void zr_build_trace(StringBuilder *builder, const Trace *trace) {
    for (uint32_t i = 0; i < trace->count; i++) {
        if (i) build_text(builder, TEXT("\n"));
        build_call(builder, trace->calls[i]);
    }
    if (trace->is_cut) build_text(builder, TEXT("\n  ..."));
}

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
    build_text(builder, shortened(string_text(message), LONGEST_REPORTED_TEXT));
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
    Position position = position_of(call);
    if (position.line) {
        build_path(&report->builder, call.function);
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
        build_text(&report->builder, shortened(string_text(trace), LONGEST_REPORTED_TEXT));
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
    suspend_fuel(vm);
    zr_arena_free(&vm->failure_arena);
    vm->failure = (Failure){.message = plain_message(status), .file = NO_INDEX, .exit_status = vm->failure.exit_status};
    start_builder(vm, &report->builder);
    zr_arena_protect(&vm->failure_arena, write_report, report);
    zr_discard_builder(&report->builder);
    vm->options.max_memory = limit;
    resume_fuel(vm);
    vm->signal = signal;
    return vm->status = status;
}

Status zr_report_failure(ZrVm *vm) {
    Report report = {.vm = vm, .is_thrown = vm->signal == SIGNAL_THROW, .has_place = true};
    return make_report(&report, report.is_thrown ? STATUS_ERROR : vm->status);
}

Status zr_report_message(ZrVm *vm, Status status, Text message) {
    Report report = {.vm = vm, .message = message};
    return make_report(&report, status);
}
