#include "vm/objects/function.h"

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
Function *zr_new_function(ZrVm *vm, Program *program, const ModuleFunction *source) {
    Function *function = zr_allocate_old(vm, KIND_FUNCTION, sizeof(Function), NULL, 0);
    if (!function) return NULL;
    function->entry = &vm->translate;
    uint32_t register_count = source->local_count + source->max_depth + 2 + most_rethrown_locals(source);
    function->frame_bytes = register_count * (uint32_t)sizeof(Value);
    function->cost = source->code.count + 1 + source->local_count / 16;
    function->plain_count = source->optional_count ? NO_INDEX : source->parameter_count;
    function->source = source;
    STORE_POINTER(vm, &function->program, program);
    STORE_POINTER(vm, &function->owner, program);
    return function;
}

Function *zr_copy_function(ZrVm *vm, Function *original, Program *owner) {
    Function *copy = zr_new_function(vm, original->program, original->source);
    if (!copy) return NULL;
    STORE_POINTER(vm, &copy->owner, owner);
    copy->is_method = original->is_method;
    return copy;
}

uint32_t zr_find_handler(const Function *function, uint32_t position) {
    const ModuleFunction *source = function->source;
    uint32_t low = 0, high = source->handlers.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        const Handler *handler = &source->handlers.items[middle];
        if (position < handler->start) {
            high = middle;
        } else if (position >= handler->end) {
            low = middle + 1;
        } else {
            return middle;
        }
    }
    return NO_INDEX;
}

// Whatever an instruction points to is kept alive by its program, so only the verifier has any need to look.
static void visit_function(ZrVm *vm, Object *object, const HeapVisitor *visitor) {
    const Function *function = (Function *)object;
    for (uint32_t i = 0; visitor->purpose == FOR_VERIFYING && i < function->code_count; i++) {
        const Instruction *instruction = &function->code[i];
        ExtraTag tag = zr_extra_tag(instruction);
        if (tag == HOLDS_OBJECT) visitor->pointer(vm, instruction->extra.object);
        if (tag == HOLDS_CONSTANT && is_reference(instruction_constant(instruction)))
            visitor->pointer(vm, as_reference(instruction_constant(instruction)));
    }
}

static void visit_traced_functions(ZrVm *vm, const HeapVisitor *visitor) {
    for (uint32_t i = 0; i < vm->trace.count; i++) visitor->pointer(vm, vm->trace.calls[i].function);
    for (uint32_t i = 0; i < vm->overdraft.count; i++) visitor->pointer(vm, vm->overdraft.calls[i].function);
}

const KindHooks zr_function_hooks = {.visit = visit_function, .visit_roots = visit_traced_functions};
