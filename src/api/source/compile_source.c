// What lies behind quartz.h: the compiler, working in the machine's memory and importing only what the host allows.
#include "api/host.h"

#include "base/os/platform.h"
#include "base/text/path.h"
#include "bytecode/binary/file.h"
#include "quartz.h"
#include "quartz/driver/compile.h"
#include "quartz/driver/file_importer.h"
#include "vm/runtime/report.h"

typedef struct {
    Host *host;
    Arena arena;
    Text path, source;
    // Either the bytecode, or the first error and the text of them all.
    Text bytecode, message, faulty_path, diagnostics;
    LineColumn position;
} Job;

static bool imports_from_files(const Host *host) {
    return !host->options.import && (host->options.grants & ZR_GRANT_IMPORT);
}

static const char *import_for_host(void *context, Arena *arena, SourceFile *file) {
    Host *host = context;
    if (imports_from_files(host)) return qz_import_from_file(NULL, arena, file);
    if (!host->options.import) return "the host allows no imports";
    size_t size = 0;
    Gate before = enter_hook(host);
    const char *source = host->options.import(host->options.context, file->path.bytes, &size);
    leave_hook(host, before);
    if (!source) return "the host has no such module";
    file->bytes = (Text){source, size};
    return NULL;
}

static void note_errors(Job *job, const Diagnostics *diagnostics) {
    const Diagnostic *first = NULL;
    FOR_EACH(const Diagnostic, other, &diagnostics->list) {
        if (other->severity != SEVERITY_ERROR) continue;
        if (!first || (other->source == first->source && other->span.start < first->span.start)) first = other;
    }
    if (!first) return;
    job->message = zr_text_copy(&job->arena, first->message);
    job->faulty_path = zr_text_copy(&job->arena, first->path);
    if (first->source) job->position = zr_source_locate(first->source, first->span.start);
    TextBuilder out = {.arena = &job->arena};
    zr_render_diagnostics(&out, diagnostics, false);
    job->diagnostics = zr_built_text(&out);
}

// All but the outcome is freed before the machine loads that.
static void compile(void *context) {
    Job *job = context;
    Arena *scratch = zr_arena_child(&job->arena);
    Diagnostics diagnostics = {.arena = scratch};
    SourceFile entry = {.path = job->path, .bytes = job->source};
    CompileOptions options = {
        .layout = LAYOUT_V2, .runs_here = true, .importer = {.read = import_for_host, .context = job->host}};
    if (imports_from_files(job->host)) {
        entry.identity = zr_full_path(scratch, job->path.bytes);
        options.importer.identify = qz_identify_file;
    }
    const Module *module = qz_compile(scratch, entry, &options, &diagnostics).module;
    if (module) {
        job->bytecode = zr_write_module(&job->arena, module);
    } else {
        note_errors(job, &diagnostics);
    }
    zr_arena_free(scratch);
}

static ZrStatus reject(ZrVm *vm, const Job *job) {
    zr_report_message(vm, STATUS_REJECTED, job->message);
    vm->failure.position = job->position;
    return zr_note_rejection(vm, job->faulty_path, job->diagnostics);
}

// The compiler recurses as deeply as its source is nested and never looks at the C stack, so it must start early on it.
static bool has_room_to_compile(ZrVm *vm) {
    enum { ROOM = 96 * 1024 };
    size_t room = MIN((size_t)ROOM, vm->options.max_c_stack / 4 * 3);
    if (!host_of(vm)->call || stack_address() > vm->c_stack_limit + room) return true;
    zr_raise_stack_overflow(vm);
    return false;
}

ZrStatus qz_load(ZrVm *vm, int into, const char *path, const char *source, size_t size) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    if (!is_given(vm, path) || !is_given(vm, source) || !has_room_to_compile(vm)) return give(vm, into, VALUE_FAILED);
    put(host_of(vm), into, VALUE_ABSENT);
    Job job = {host_of(vm), zr_arena(zr_counting_allocator(vm)), text_of(path), .source = {source, size}};
    CallerFloatMode floats;
    enter_standard_floats(&floats); // constants are read and folded
    bool is_compiled = charge_for_loading(vm, size) && zr_work_within_limits(vm, &job.arena, compile, &job);
    leave_standard_floats(&floats);
    if (!is_compiled) {
        status = give(vm, into, VALUE_FAILED);
    } else {
        status = job.bytecode.size ? zr_load_module(vm, into, job.path, path_folder(job.path), job.bytecode)
                                   : reject(vm, &job);
    }
    zr_arena_free(&job.arena);
    return status;
}

// The module needs a slot, so without one it borrows the first that is unused.
ZrStatus qz_run(ZrVm *vm, int into, const char *path, const char *source) {
    if (gate_of(vm)) return gate_of(vm);
    Host *host = host_of(vm);
    size_t count = host->slots.count;
    int module = into == ZR_NONE ? (int)(count - host->base) - 1 : into;
    ZrStatus status = qz_load(vm, module, path, source, source ? strlen(source) : 0);
    if (!status) status = zr_run(vm, into, module);
    if (into == ZR_NONE) host->slots.count = count;
    return status;
}
