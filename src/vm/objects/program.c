#include "vm/objects/program.h"

#include "vm/core/limits.h"
#include "vm/objects/class.h"
#include "vm/objects/string.h"
#include "vm/runtime/error.h"
#include "vm/runtime/trace.h"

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
    PUSH(&request->program->arena, &request->program->cached, request->pointer);
}

bool zr_keep_alive(Program *program, void *old_object) {
    Request request = {.program = program, .pointer = old_object};
    return zr_arena_protect(&program->arena, keep_request, &request);
}

Text zr_function_name(const Function *function) {
    uint32_t name = function->source->name;
    return name == NO_INDEX ? TEXT("") : function->program->module->constants.items[name].string;
}

static uint32_t most_rethrown_locals(const ModuleFunction *source) {
    uint32_t count = 0;
    for (uint32_t i = 0; source->handlers.count && i < source->code.count; i++)
        count += source->code.items[i].opcode == OP_RETHROW;
    return MIN(count, source->local_count);
}

// A frame has registers beyond the bytecode's needs: one for a constructor's instance, one for shuffling the stack, and
// one for the origin of each local that is rethrown.
static Function *new_function(ZrVm *vm, Program *program, const ModuleFunction *source) {
    Function *function = zr_allocate_old(vm, KIND_FUNCTION, sizeof(Function), NULL, 0);
    if (!function) return NULL;
    function->entry = &vm->translate;
    uint32_t register_count = source->local_count + source->max_depth + 2 + most_rethrown_locals(source);
    function->frame_bytes = register_count * (uint32_t)sizeof(Value);
    function->cost = source->code.count + 1 + source->local_count / 16;
    function->plain_count = source->optional_count ? NO_INDEX : source->parameter_count;
    function->source = source;
    function->program = function->owner = program;
    return function;
}

Function *zr_copy_function(ZrVm *vm, Function *original, Program *owner) {
    Function *copy = new_function(vm, original->program, original->source);
    if (!copy) return NULL;
    copy->owner = owner;
    copy->is_method = original->is_method;
    return copy;
}

Value zr_new_closure(ZrVm *vm, Function *function, const Value *captures, uint32_t count) {
    size_t size = sizeof(Closure) + count * sizeof(Value);
    Closure *closure = allocate(vm, KIND_CLOSURE, size, NULL, 0);
    if (!closure) return VALUE_FAILED;
    closure->function = function;
    zr_store_values(vm, closure->captures, captures, count);
    return reference_value(closure);
}

// A closure that captures nothing and never moves. It fails if `function` is NULL.
static Value lasting_closure(ZrVm *vm, Function *function) {
    if (!function) return VALUE_FAILED;
    Value kept = reference_value(function);
    Closure *closure = zr_allocate_old(vm, KIND_CLOSURE, sizeof(Closure), &kept, 1);
    if (!closure) return VALUE_FAILED;
    closure->function = function;
    return reference_value(closure);
}

typedef Value MakeItem(ZrVm *vm, Program *program, uint32_t index);

static bool fill_table(ZrVm *vm, Program *program, Value *table, uint32_t count, MakeItem *make) {
    Slots *slots = zr_allocate_old(vm, KIND_SLOTS, sizeof(Slots) + (size_t)count * sizeof(Value), NULL, 0);
    if (!slots) return false;
    *table = reference_value(slots);
    for (uint32_t i = 0; i < count; i++) {
        Value item = make(vm, program, i);
        if (item == VALUE_FAILED) return false;
        store(vm, &slots->items[i], item);
    }
    return true;
}

static Value make_constant(ZrVm *vm, Program *program, uint32_t index) {
    const Constant *constant = &program->module->constants.items[index];
    if (constant->kind == CONSTANT_STRING) return zr_intern(vm, constant->string);
    return constant->kind == CONSTANT_NUMBER ? number_value(constant->number) : boolean_value(constant->boolean != 0);
}

static Value make_global(ZrVm *vm, Program *program, uint32_t index) {
    (void)vm, (void)program, (void)index;
    return VALUE_ABSENT;
}

static Value make_function(ZrVm *vm, Program *program, uint32_t index) {
    return lasting_closure(vm, new_function(vm, program, &program->module->functions.items[index]));
}

static Text constant_text(const Program *program, uint32_t index) {
    Text text = program->module->constants.items[index].string;
    return (Text){text.bytes, MIN(text.size, (size_t)200)};
}

static Value reject_import(ZrVm *vm, const Program *program, uint32_t index, const char *fault) {
    const ModuleImport *import = &program->module->imports.items[index];
    char message[512];
    snprintf(message, sizeof message, "the program imports `%.*s` from \"%.*s\", which %s",
             SHOW(constant_text(program, import->member)), SHOW(constant_text(program, import->module)), fault);
    zr_stop(vm, STATUS_REJECTED);
    zr_report_message(vm, STATUS_REJECTED, text_of(message));
    return VALUE_FAILED;
}

static Value make_import(ZrVm *vm, Program *program, uint32_t index) {
    const Module *module = program->module;
    const ModuleImport *import = &module->imports.items[index];
    Value value = vm->options.library.import(vm, module->constants.items[import->module].string,
                                             module->constants.items[import->member].string);
    return value == VALUE_ABSENT ? reject_import(vm, program, index, "this machine does not provide") : value;
}

// The names that a class's methods assign on their first argument. They size its instances, and need not be exact.
typedef struct {
    uint32_t names[MOST_FIELDS];
    uint32_t count;
} FieldNames;

static void note_field_names(const ModuleFunction *method, FieldNames *fields) {
    uint32_t receiver_depth = NO_INDEX; // the lowest place on the stack that holds the instance
    for (uint32_t i = 0; i < method->code.count && fields->count < MOST_FIELDS; i++) {
        const Bytecode *bytecode = &method->code.items[i];
        uint32_t depth = method->depths[i];
        if (receiver_depth >= depth) receiver_depth = NO_INDEX;
        if (bytecode->opcode == OP_GET_LOCAL && bytecode->operands[0] == 0) receiver_depth = MIN(receiver_depth, depth);
        if (bytecode->opcode == OP_GET_PROPERTY && receiver_depth == depth - 1) receiver_depth = NO_INDEX;
        if (bytecode->opcode != OP_SET_PROPERTY || receiver_depth != depth - 2) continue;
        uint32_t at = 0;
        while (at < fields->count && fields->names[at] != bytecode->operands[0]) at++;
        if (at == fields->count) fields->names[fields->count++] = bytecode->operands[0];
    }
}

static uint32_t count_fields(const Program *program, const ModuleClass *class) {
    // Classes may share a function, so there must be an end to how much of it each looks at.
    enum { MOST_SCANNED = 4096 };
    const ModuleFunction *functions = program->module->functions.items;
    FieldNames fields = {.count = 0};
    uint64_t scanned = 0;
    for (uint32_t i = 0; i <= class->methods.count; i++) {
        uint32_t index = i ? class->methods.items[i - 1].function : class->constructor;
        if (index == NO_INDEX || (i && class->methods.items[i - 1].is_static)) continue;
        if (scanned + functions[index].code.count > MOST_SCANNED) continue;
        scanned += functions[index].code.count;
        note_field_names(&functions[index], &fields);
    }
    return fields.count;
}

static bool add_methods(ZrVm *vm, const Program *program, const ModuleClass *source, Class *class) {
    FOR_EACH(const ModuleMethod, method, &source->methods) {
        Value closure = program_function(program, method->function);
        if (!method->is_static) as_closure(closure)->function->is_method = true;
        if (!zr_add_method(vm, class, program_constant(program, method->name), closure, method->is_static))
            return false;
    }
    if (program->module->layout == LAYOUT_V2) return true;
    class->init = source->constructor == NO_INDEX ? VALUE_ABSENT : program_function(program, source->constructor);
    return true;
}

static Value make_class(ZrVm *vm, Program *program, uint32_t index) {
    const ModuleClass *source = &program->module->classes.items[index];
    Class *parent = NULL;
    if (source->parent_kind != PARENT_NONE) {
        Value value =
            slots_of(source->parent_kind == PARENT_CLASS ? program->classes : program->imports)[source->parent];
        if (!is_kind(value, KIND_CLASS))
            return reject_import(vm, program, source->parent, "it extends but is no class");
        parent = as_class(value);
    }
    uint32_t expected_fields = count_fields(program, source) + (parent ? parent->expected_fields : 0);
    Value class = zr_new_class(vm, program_constant(program, source->name), parent, expected_fields);
    if (class == VALUE_FAILED) return class;
    slots_of(program->classes)[index] = class;
    return add_methods(vm, program, source, as_class(class)) ? class : VALUE_FAILED;
}

bool zr_link_program(ZrVm *vm, Program *program) {
    const Module *module = program->module;
    // Linking is bounded by the size of the file, and may happen whenever a library is first used: it costs no fuel.
    suspend_fuel(vm);
    bool is_linked = fill_table(vm, program, &program->constants, module->constants.count, make_constant) &&
                     fill_table(vm, program, &program->globals, module->globals.count, make_global) &&
                     fill_table(vm, program, &program->functions, module->functions.count, make_function) &&
                     fill_table(vm, program, &program->imports, module->imports.count, make_import) &&
                     fill_table(vm, program, &program->classes, module->classes.count, make_class);
    resume_fuel(vm);
    return is_linked;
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
