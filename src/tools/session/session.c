#include "tools/session/session.h"

#include "base/core/invariant.h"
#include "base/text/path.h"
#include "bytecode/binary/file.h"
#include "tools/run/outcome.h"
#include "tools/session/entry.h"
#include "vm/objects/array.h"
#include "vm/objects/cell.h"
#include "vm/objects/function.h"
#include "vm/objects/program.h"
#include "vm/runtime/access.h"
#include "vm/runtime/error.h"
#include "vm/runtime/report.h"
#include "vm/runtime/trace.h"

enum { KEPT_SESSION_VALUES = KEPT_HOST }; // an Array, indexed by handles

// ---- Handles and names

uint32_t qz_hold(Session *session, Value value) {
    ZrVm *vm = session->vm;
    if (value == VALUE_FAILED) return NO_INDEX;
    Roots roots;
    add_roots(vm, &roots, &value, 1);
    Value values = is_array(vm->kept[KEPT_SESSION_VALUES]) ? vm->kept[KEPT_SESSION_VALUES] : zr_new_array(vm, 0);
    if (values != VALUE_FAILED) values = zr_append_element(vm, values, value);
    remove_roots(vm, &roots);
    if (values == VALUE_FAILED) return NO_INDEX;
    vm->kept[KEPT_SESSION_VALUES] = values;
    return as_array(values)->count - 1;
}

Value qz_held(const Session *session, uint32_t handle) {
    Value values = session->vm->kept[KEPT_SESSION_VALUES];
    return is_array(values) && handle < as_array(values)->count ? array_get(as_array(values), handle) : VALUE_NIL;
}

void qz_clear_session(Session *session) {
    session->names.count = session->holders.count = 0;
    session->vm->kept[KEPT_SESSION_VALUES] = VALUE_NIL;
}

static uint32_t find_name(const Session *session, Text module, Text name) {
    for (uint32_t i = 0; i < session->names.count; i++)
        if (text_equals(session->names.items[i].name, name) && text_equals(session->names.items[i].module, module))
            return i;
    return NO_INDEX;
}

// Forgets a variable or a whole module of that name, unless it is a module of the given program.
static void forget(Session *session, Text word, Value kept_program) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < session->names.count; i++) {
        TopLevelName name = session->names.items[i];
        bool is_kept_member = name.module.size && qz_held(session, session->holders.items[i]) == kept_program;
        if (text_equals(name.module.size ? name.module : name.name, word) && !is_kept_member) continue;
        session->names.items[kept] = name;
        session->holders.items[kept++] = session->holders.items[i];
    }
    session->names.count = session->holders.count = kept;
}

bool qz_bind(Session *session, TopLevelName name, Value holder) {
    ASSERT(session->names.count == session->holders.count);
    uint32_t handle = qz_hold(session, holder);
    if (handle == NO_INDEX) return false;
    forget(session, name.module.size ? name.module : name.name, name.module.size ? holder : VALUE_ABSENT);
    PUSH(session->arena, &session->names, name);
    PUSH(session->arena, &session->holders, handle);
    return true;
}

Slot *qz_place_of(const Program *program, const TopLevelName *name) {
    ASSERT_SAYING(name->index != NO_INDEX, "the variables of an entry live in cells, not in its program");
    Value table = name->kind == EXPORT_FUNCTION ? program->functions
                  : name->kind == EXPORT_CLASS  ? program->classes
                                                : program->globals;
    return &slots_of(table)[name->index];
}

static Value holder_of(const Session *session, uint32_t index) {
    return index == NO_INDEX ? VALUE_ABSENT : qz_held(session, session->holders.items[index]);
}

Value qz_bound_value(const Session *session, Text module, Text name) {
    uint32_t index = find_name(session, module, name);
    if (index == NO_INDEX) return VALUE_ABSENT;
    Value holder = holder_of(session, index);
    return module.size ? *qz_place_of(as_reference(holder), &session->names.items[index]) : as_cell(holder)->value;
}

// ---- Loading

static Value import(ZrVm *vm, Text module, Text member) {
    const Session *session = vm->host;
    if (text_equals(module, OUTER_CELLS)) return holder_of(session, find_name(session, TEXT(""), member));
    if (!text_has_prefix(module, OUTER_VALUES)) return session->library.import(vm, module, member);
    module = text_from(module, OUTER_VALUES.size);
    Value value = qz_bound_value(session, module, member);
    if (!module.size && !is_kind(value, KIND_CLASS))
        return zr_raise(vm, "`%.*s` is not a class, so it cannot be extended", SHOW(member));
    return value != VALUE_ABSENT ? value : zr_raise(vm, "`%.*s.%.*s` has no value yet", SHOW(module), SHOW(member));
}

void qz_open_session(Session *session, Arena *arena, VmOptions machine, CompileOptions compiler) {
    *session = (Session){.arena = arena, .options = compiler, .library = machine.library};
    session->options.lists_names = session->options.runs_here = true;
    machine.library.import = import;
    session->vm = zr_vm_new(&machine);
    if (!session->vm) zr_arena_exhausted(arena);
    session->vm->host = session;
}

void qz_close_session(Session *session) {
    zr_vm_free(session->vm);
    session->vm = NULL;
}

void qz_work_in_session(Session *session, void (*work)(void *context), void *context) {
    bool is_done = zr_arena_protect(session->arena, work, context);
    qz_close_session(session);
    if (!is_done) zr_arena_exhausted(session->arena);
}

static Status load(Session *session, Text path, LoadedProgram *loaded) {
    Text bytes = zr_write_module(session->arena, loaded->compilation.module);
    Status status = zr_vm_load(session->vm, path, path_folder(path), bytes, NULL, &loaded->program);
    if (status == STATUS_OK) PUSH(session->arena, &session->loaded, *loaded);
    return status;
}

Status qz_session_load(Session *session, SourceFile file, Diagnostics *diagnostics, LoadedProgram *loaded) {
    loaded->compilation = qz_compile(session->arena, file, &session->options, diagnostics);
    return loaded->compilation.module ? load(session, file.path, loaded) : STATUS_REJECTED;
}

// The source in which the machine's last failure lies, or NULL.
static const Source *failed_source(const Session *session) {
    const ZrVm *vm = session->vm;
    if (vm->failure.file == NO_INDEX) return NULL;
    // The newest first, as a program that was collected may have left its address to another.
    for (uint32_t i = session->loaded.count; i-- > 0;) {
        const LoadedProgram *loaded = &session->loaded.items[i];
        if (loaded->program == vm->trace.calls[0].function->program)
            return loaded->compilation.sources.items[vm->failure.file];
    }
    return NULL;
}

void qz_explain_failure(TextBuilder *out, const Session *session, Diagnostics *diagnostics, bool colour) {
    if (diagnostics->error_count) {
        zr_render_diagnostics(out, diagnostics, colour);
        *diagnostics = (Diagnostics){.arena = diagnostics->arena};
    } else {
        zr_render_failure(out, zr_vm_failure(session->vm), TEXT("quartz"), failed_source(session), colour);
    }
}

// ---- Entries

// Each name that the entry declares needs its cell before the entry can be linked.
static bool provide_cells(Session *session, const TopLevelNames *names) {
    FOR_EACH(const TopLevelName, name, names) {
        if (name->file != 0 || name->module.size) continue;
        uint32_t index = find_name(session, name->module, name->name);
        if (index != NO_INDEX)
            session->names.items[index] = *name;
        else if (!qz_bind(session, *name, zr_new_cell(session->vm, VALUE_ABSENT)))
            return false;
    }
    return true;
}

// Functions, classes and modules exist as soon as the entry is loaded.
static bool publish(Session *session, const LoadedProgram *loaded) {
    FOR_EACH(const TopLevelName, name, &loaded->compilation.names) {
        if (name->file != 0 || name->index == NO_INDEX) continue;
        if (name->module.size) {
            if (!qz_bind(session, *name, reference_value(loaded->program))) return false;
            continue;
        }
        Value cell = holder_of(session, find_name(session, name->module, name->name));
        if (cell != VALUE_ABSENT) store(session->vm, &as_cell(cell)->value, *qz_place_of(loaded->program, name));
    }
    return true;
}

Status qz_session_enter(Session *session, Text code, Diagnostics *diagnostics, Value *result) {
    ASSERT_SAYING(session->vm->host == session, "an open session stays in place");
    CompileOptions options = session->options;
    options.surroundings = &session->names;
    options.omits_main = true;
    Arena *scratch = zr_arena_child(session->arena);
    SourceFile file = {.path = zr_text_format(session->arena, "<entry %u>", (unsigned)++session->entry_count),
                       .bytes = qz_complete_entry(scratch, code)};
    LoadedProgram loaded = {.compilation = qz_compile(session->arena, file, &options, diagnostics)};
    zr_arena_free(scratch);
    if (!loaded.compilation.module) return STATUS_REJECTED;
    if (!provide_cells(session, &loaded.compilation.names)) return zr_report_failure(session->vm);
    Status status = load(session, file.path, &loaded);
    if (status != STATUS_OK) return status;
    return publish(session, &loaded) ? zr_vm_run(session->vm, loaded.program, result) : zr_report_failure(session->vm);
}
