// When to stop: breakpoints, steps and uncaught errors.
#include "tools/debug/debugger.h"

#include "base/core/invariant.h"
#include "base/os/platform.h"
#include "base/text/path.h"
#include "vm/runtime/error.h"
#include "vm/runtime/report.h"
#include "vm/runtime/trace.h"

enum { SPARE_DEPTH = 1000 }; // so that code can be evaluated even after a stack overflow

static void list_frames(Debugger *debugger) {
    memset(&debugger->frames, 0, sizeof debugger->frames);
    for (const Fiber *fiber = debugger->session.vm->fiber; fiber; fiber = fiber->parent) {
        for (const Frame *frame = fiber->frame; frame > fiber->frames; frame--) {
            const ModuleFunction *source = frame->function->source;
            if (frame->function->program != debugger->loaded.program) continue;
            Position position = source->positions.items[MIN(frame_position(frame), source->positions.count - 1)];
            if (!position.line) continue;
            if (debugger->frames.count == MOST_DEBUG_FRAMES) return;
            Text name = zr_function_name(frame->function);
            PUSH(debugger->scratch, &debugger->frames,
                 (DebugFrame){name.size ? name : TEXT("<anonymous>"), source->file, position, frame});
        }
    }
}

typedef struct {
    Debugger *debugger;
    StopReason reason;
} Stop;

static void consult_front_end(void *context) {
    Stop *stop = context;
    list_frames(stop->debugger);
    if (!stop->debugger->frames.count) return;
    stop->debugger->resume_mode = stop->debugger->on_stop(stop->debugger, stop->reason);
    ASSERT(stop->debugger->resume_mode != RESUME_NOT_YET);
}

// Running out of memory must not jump across the program, so it is caught here. Nothing that happens during a stop
// counts toward the fuel or the time of the program.
static void stop(Debugger *debugger, StopReason reason) {
    ZrVm *vm = debugger->session.vm;
    Roots *roots = vm->roots;
    int64_t fuel = zr_vm_fuel(vm);
    double deadline = vm->watchdog.deadline, start = zr_monotonic_seconds();
    zr_vm_set_fuel(vm, UNLIMITED_FUEL);
    zr_vm_set_timeout(vm, 0);
    vm->options.max_depth += SPARE_DEPTH;
    ASSERT_SAYING(!debugger->is_stopped, "stops do not nest");
    debugger->is_stopped = true;
    if (!zr_arena_protect(debugger->session.arena, consult_front_end, &(Stop){debugger, reason}))
        debugger->resume_mode = RESUME_QUIT;
    debugger->is_stopped = false;
    vm->options.max_depth -= SPARE_DEPTH;
    debugger->step_depth = call_depth(vm->fiber);
    atomic_store(&debugger->wants_pause, false);
    atomic_store(&vm->watchdog.interrupted, false);
    qz_clear_session(&debugger->session);
    zr_arena_free(debugger->scratch);
    vm->roots = roots;
    zr_vm_set_fuel(vm, fuel);
    vm->watchdog.deadline = deadline == 0 ? 0 : deadline + zr_monotonic_seconds() - start;
}

// Whether the program comes to a line here: from another, or again by a loop. Coming back from a call is not that.
// Code that the compiler adds, such as the jump at the end of a block, repeats the position before it, which after a
// jump may be that of a statement that was skipped.
static bool starts_line(const Position *positions, uint32_t at, uint32_t jump) {
    if (at == 0) return true;
    if (jump == NO_INDEX || jump + 1 == at) return positions[at].line != positions[at - 1].line;
    if (at <= jump) return true;
    bool is_added = positions[at].line == positions[at - 1].line && positions[at].column == positions[at - 1].column;
    return !is_added && positions[at].line != positions[jump].line;
}

static bool ends_step(const Debugger *debugger, bool is_new_line) {
    uint32_t depth = call_depth(debugger->session.vm->fiber);
    switch (debugger->resume_mode) {
    case RESUME_STEP_IN: return is_new_line || depth < debugger->step_depth;
    case RESUME_STEP_OVER: return depth < debugger->step_depth || (depth == debugger->step_depth && is_new_line);
    case RESUME_STEP_OUT: return depth < debugger->step_depth;
    case RESUME_NOT_YET:
    case RESUME_CONTINUE:
    case RESUME_QUIT: break;
    }
    return false;
}

static bool watch(ZrVm *vm, const WatchPoint *point, void *context) {
    Debugger *debugger = context;
    if (debugger->is_stopped || point->module != debugger->loaded.program->module) return true;
    const ModuleFunction *function = &point->module->functions.items[point->function];
    uint32_t line = function->positions.items[point->instruction].line;
    bool is_new_line = starts_line(function->positions.items, point->instruction, debugger->jump);
    debugger->jump = opcode_jumps(function->code.items[point->instruction].opcode) ? point->instruction : NO_INDEX;
    if (line == 0) return true;
    ASSERT(function->file < debugger->file_count && line <= debugger->files[function->file].source->line_starts.count);
    if (debugger->resume_mode == RESUME_NOT_YET)
        stop(debugger, STOP_ENTRY);
    else if (is_new_line && debugger->files[function->file].has_breakpoint[line])
        stop(debugger, STOP_BREAKPOINT);
    else if (ends_step(debugger, is_new_line))
        stop(debugger, STOP_STEP);
    else if (atomic_load_explicit(&debugger->wants_pause, memory_order_relaxed))
        stop(debugger, STOP_PAUSE);
    if (debugger->resume_mode == RESUME_QUIT) zr_halt(vm, 0);
    return debugger->resume_mode != RESUME_QUIT;
}

// What is evaluated meanwhile may throw too, so the throw that is under way is put aside.
static void on_uncaught(ZrVm *vm, void *context) {
    Debugger *debugger = context;
    if (debugger->is_stopped || debugger->has_failed || !debugger->stops_on_errors) return;
    debugger->has_failed = true;
    Trace trace = vm->trace;
    Value thrown = vm->signal_value;
    Roots roots;
    add_roots(vm, &roots, &thrown, 1);
    zr_report_failure(vm);
    stop(debugger, STOP_ERROR);
    remove_roots(vm, &roots);
    vm->trace = trace;
    vm->signal = SIGNAL_THROW;
    vm->signal_value = vm->kept[KEPT_TRACED_VALUE] = thrown;
}

void qz_open_debugger(Debugger *debugger, Arena *arena, VmOptions machine, CompileOptions compiler) {
    machine.watcher = watch;
    machine.on_uncaught = on_uncaught;
    machine.watcher_context = debugger;
    compiler.skip_passes = true;
    debugger->scratch = zr_arena_child(arena);
    debugger->jump = NO_INDEX;
    qz_open_session(&debugger->session, arena, machine, compiler);
}

Status qz_debug_load(Debugger *debugger, SourceFile file, Diagnostics *diagnostics) {
    Status status = qz_session_load(&debugger->session, file, diagnostics, &debugger->loaded);
    if (status != STATUS_OK) return status;
    Arena *arena = debugger->session.arena;
    const Compilation *compilation = &debugger->loaded.compilation;
    debugger->file_count = compilation->sources.count;
    debugger->files = ARENA_ARRAY(arena, DebugFile, debugger->file_count);
    for (uint32_t i = 0; i < debugger->file_count; i++) {
        const Source *source = compilation->sources.items[i];
        size_t size = (size_t)source->line_starts.count + 1;
        debugger->files[i] = (DebugFile){zr_full_path(arena, source->path.bytes), source,
                                         ARENA_ARRAY(arena, bool, size), ARENA_ARRAY(arena, bool, size)};
    }
    FOR_EACH(const ModuleFunction, function, &compilation->module->functions) {
        FOR_EACH(const Position, position, &function->positions)
            debugger->files[function->file].has_code[position->line] = true;
    }
    return status;
}

DebugFile *qz_find_debug_file(Debugger *debugger, Arena *arena, Text path) {
    Text full_path = zr_full_path(arena, zr_text_copy(arena, path).bytes);
    for (uint32_t i = 0; i < debugger->file_count; i++)
        if (text_equals(debugger->files[i].full_path, full_path)) return &debugger->files[i];
    for (uint32_t i = 0; i < debugger->file_count; i++)
        if (text_equals(path_file_name(debugger->files[i].source->path), path)) return &debugger->files[i];
    return NULL;
}

uint32_t qz_line_with_code(const DebugFile *file, uint32_t line) {
    for (; line && line <= file->source->line_starts.count; line++)
        if (file->has_code[line]) return line;
    return 0;
}
