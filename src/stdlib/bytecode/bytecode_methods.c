#include "stdlib/bytecode/bytecode_methods.h"

#include "bytecode/binary/file.h"
#include "stdlib/bytecode/assembled.h"
#include "vm/objects/closure.h"
#include "vm/objects/program.h"
#include "vm/runtime/link.h"

enum { PREPARE_GLOBAL = 0, METHOD_FUNCTION = 1 };

// Its native has the method's name, for the message.
static NATIVE(prepare) {
    if (!zr_expect_callable(vm, vm->running_native->definition.name, arguments[1])) return VALUE_FAILED;
    return zr_new_array(vm, as_array(arguments[0])->count);
}

// Empty if assembled.h is older than the row.
static Text assembled_file(const LibraryMember *method) {
    for (size_t i = 0; i < COUNT_OF(assembled_files); i++) {
        if (strcmp(assembled_files[i].name, method->full_name) != 0) continue;
        return (Text){(const char *)assembled_bytes + assembled_files[i].start, assembled_files[i].size};
    }
    return TEXT("");
}

typedef struct {
    Program *program;
    Text file;
} Reading;

static void read_module(void *context) {
    const Reading *reading = context;
    Arena *arena = &reading->program->arena;
    reading->program->module = zr_read_module(arena, TEXT(""), reading->file, NULL, &(Diagnostics){.arena = arena});
}

static bool provide_prepare(ZrVm *vm, Program *program, const LibraryMember *method) {
    ASSERT_SAYING(program->module->globals.count == 1, "a method in bytecode declares `prepare` and no other global");
    NativeDefinition definition = {.name = method->full_name, .call = prepare, .least = 2, .most = 2};
    Value native = zr_new_native(vm, &definition, false);
    if (native != VALUE_FAILED) store(vm, &slots_of(program->globals)[PREPARE_GLOBAL], native);
    return native != VALUE_FAILED;
}

// The program is empty and rooted.
static Value load(ZrVm *vm, Program *program, const LibraryMember *method) {
    program->is_library = true;
    Reading reading = {program, assembled_file(method)};
    if (!zr_arena_protect(&program->arena, read_module, &reading)) return zr_out_of_memory(vm);
    if (!program->module) return zr_raise(vm, "the bytecode of %s does not verify", method->full_name);
    if (!zr_link_program(vm, program) || !provide_prepare(vm, program, method)) return VALUE_FAILED;
    Value closure = program_function(program, METHOD_FUNCTION);
    as_closure(closure)->function->is_method = true;
    return closure;
}

Value zr_load_bytecode_method(ZrVm *vm, const LibraryMember *method) {
    ASSERT(method->form == MEMBER_IN_BYTECODE && member_is_method(method));
    Program *program = zr_new_program(vm);
    if (!program) return VALUE_FAILED;
    Value rooted = reference_value(program);
    Roots roots;
    add_roots(vm, &roots, &rooted, 1);
    Value closure = load(vm, program, method);
    remove_roots(vm, &roots);
    return closure;
}
