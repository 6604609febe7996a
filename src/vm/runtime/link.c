#include "vm/runtime/link.h"

#include "vm/objects/class.h"
#include "vm/objects/closure.h"
#include "vm/runtime/report.h"

// A closure that captures nothing and never moves. It fails if `function` is NULL.
static Value lasting_closure(ZrVm *vm, Function *function) {
    if (!function) return VALUE_FAILED;
    Value kept = reference_value(function);
    Closure *closure = zr_allocate_old(vm, KIND_CLOSURE, sizeof(Closure), &kept, 1);
    if (!closure) return VALUE_FAILED;
    STORE_POINTER(vm, &closure->function, function);
    return reference_value(closure);
}

typedef Value MakeItem(ZrVm *vm, Program *program, uint32_t index);

static bool fill_table(ZrVm *vm, Program *program, Slot *table, uint32_t count, MakeItem *make) {
    Slots *slots = zr_allocate_old(vm, KIND_SLOTS, sizeof(Slots) + (size_t)count * sizeof(Value), NULL, 0);
    if (!slots) return false;
    store(vm, table, reference_value(slots));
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
    return lasting_closure(vm, zr_new_function(vm, program, &program->module->functions.items[index]));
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
    store(vm, &class->init,
          source->constructor == NO_INDEX ? VALUE_ABSENT : program_function(program, source->constructor));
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
    store(vm, &slots_of(program->classes)[index], class);
    return add_methods(vm, program, source, as_class(class)) ? class : VALUE_FAILED;
}

bool zr_link_program(ZrVm *vm, Program *program) {
    const Module *module = program->module;
    // Linking is bounded by the size of the file, and may happen whenever a library is first used: it costs no fuel.
    suspend_fuel(&vm->fuel);
    bool is_linked = fill_table(vm, program, &program->constants, module->constants.count, make_constant) &&
                     fill_table(vm, program, &program->globals, module->globals.count, make_global) &&
                     fill_table(vm, program, &program->functions, module->functions.count, make_function) &&
                     fill_table(vm, program, &program->imports, module->imports.count, make_import) &&
                     fill_table(vm, program, &program->classes, module->classes.count, make_class);
    resume_fuel(&vm->fuel);
    return is_linked;
}
