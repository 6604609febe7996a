#include "vm/runtime/trace.h"

#include "base/number/number.h"
#include "base/text/path.h"
#include "base/text/utf8.h"
#include "vm/core/jit_hooks.h"
#include "vm/core/upcalls.h"
#include "vm/objects/fiber.h"

enum { LONGEST_TRACED_NAME = 400, MOST_PASSED = 100 };

static bool has_positions(const Function *function) { return function->source->positions.count > 0; }

Position zr_call_position(CallSite call) {
    const ModuleFunction *source = call.function->source;
    if (!has_positions(call.function)) return (Position){0, 0};
    return source->positions.items[MIN(call.bytecode, source->positions.count - 1)];
}

// The compiler's own entry function is no part of what its user wrote.
static bool is_hidden(CallSite call) {
    const Program *program = call.function->program;
    bool is_entry = call.function->source == program->module->functions.items;
    return program->is_library || (is_entry && program->module->files.count && zr_call_position(call).line == 0);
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

Text zr_shortened(Text text, size_t most) {
    if (text.size <= most) return text;
    while (most && utf8_is_continuation(text.bytes[most])) most--;
    return (Text){text.bytes, most};
}

static void build_count(StringBuilder *builder, Text before, size_t count) {
    char digits[NUMBER_TEXT_SIZE];
    build_text(builder, before);
    build_text(builder, zr_integer_text((int64_t)count, digits));
}

void zr_build_path(StringBuilder *builder, const Function *function) {
    const Program *program = function->program;
    Text file = program->module->files.items[function->source->file];
    if (!path_is_absolute(file)) build_text(builder, program->folder);
    build_text(builder, zr_shortened(file, LONGEST_REPORTED_TEXT));
}

static void build_call(StringBuilder *builder, CallSite call) {
    Text name = zr_shortened(zr_function_name(call.function), LONGEST_TRACED_NAME);
    Position position = zr_call_position(call);
    build_text(builder, TEXT("  at "));
    if (name.size || has_positions(call.function)) {
        build_text(builder, name.size ? name : TEXT("<anonymous>"));
    } else {
        const ModuleFunction *first = call.function->program->module->functions.items;
        build_count(builder, TEXT("function "), (size_t)(call.function->source - first));
    }
    build_text(builder, TEXT(" ("));
    if (position.line) {
        zr_build_path(builder, call.function);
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
