#include "vm/objects/program.h"

#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"

Program *zr_new_program(ZrVm *vm) {
    Program *program = zr_allocate_old(vm, KIND_PROGRAM, sizeof(Program), NULL, 0);
    if (!program) return NULL;
    program->arena = zr_arena(zr_counting_allocator(vm));
    program->path = program->folder = TEXT("");
    return program;
}

typedef struct {
    Program *program;
    size_t size;
    void *pointer;
} Request;

static void allocate_request(void *context) {
    Request *request = context;
    request->pointer = zr_arena_allocate(&request->program->arena, 1, request->size);
}

void *zr_program_memory(Program *program, size_t size) {
    Request request = {.program = program, .size = size};
    zr_arena_protect(&program->arena, allocate_request, &request);
    return request.pointer;
}

static void keep_request(void *context) {
    Request *request = context;
    PUSH(&request->program->arena, &request->program->cached, NULL);
}

bool zr_keep_alive(ZrVm *vm, Program *program, void *old_object) {
    Request request = {.program = program};
    if (!zr_arena_protect(&program->arena, keep_request, &request)) return false;
    STORE_POINTER(vm, &LAST(&program->cached), old_object);
    return true;
}

Value zr_find_export(const Program *program, Text name) {
    const Module *module = program->module;
    for (uint32_t i = module->exports.count; i-- > 0;) {
        const ModuleExport *export = &module->exports.items[i];
        if (!text_equals(module->constants.items[export->name].string, name)) continue;
        Value table = export->kind == EXPORT_FUNCTION ? program->functions
                      : export->kind == EXPORT_CLASS  ? program->classes
                                                      : program->globals;
        return slots_of(table)[export->index];
    }
    return VALUE_ABSENT;
}

static void visit_program(ZrVm *vm, Object *object, const HeapVisitor *visitor) {
    const Program *program = (Program *)object;
    for (uint32_t i = 0; i < program->cached.count; i++) visitor->pointer(vm, program->cached.items[i]);
}

static void finalise_program(ZrVm *vm, Object *object) {
    zr_jit_free_program(vm, (Program *)object);
    zr_arena_free(&((Program *)object)->arena);
}

const KindHooks zr_program_hooks = {.visit = visit_program, .finalise = finalise_program};
