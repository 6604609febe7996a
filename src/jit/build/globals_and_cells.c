// Globals, captures and cells, and the instructions that make objects.
#include "jit/state/builder.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"

enum { LONGEST_BUILT_ROW = 64 };

static SsaAccess global_access(const Builder *b) {
    const Value *globals = slots_of(b->scope->function->program->globals),
                *global = instruction_global(b->scope->instruction);
    // Two programs' globals differ in their bases alone, and so are taken to overlap; that is only ever too careful.
    return at(ssa_pointer(b->graph, globals), (uintptr_t)global - (uintptr_t)globals, ALIAS_GLOBAL);
}

static bool is_constant_global(const Builder *b) {
    const Function *function = b->scope->function;
    const Bytecode *bytecode = bytecode_of(function, b->scope->instruction);
    return bytecode->opcode == OP_PUSH_IMPORT ||
           function->program->module->globals.items[bytecode->operands[0]].is_constant;
}

// A global that is set stays so, and the nursery was emptied before compiling.
static bool use_global(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    if (*instruction_global(instruction) == VALUE_ABSENT || instruction->operation == DO_SET_GLOBAL) return false;
    if (instruction->operation == DO_ASSIGN_GLOBAL) {
        zr_store_item(b, global_access(b), zr_read(b, instruction->a));
    } else {
        set_result(b, is_constant_global(b) ? zr_constant_item(b, *instruction_global(instruction))
                                            : zr_load_result(b, global_access(b)));
    }
    return true;
}

static Item capture(Builder *b, uint32_t index) {
    Item closure = *closure_item(b);
    Value constant;
    if (closure.type == TYPE_VIRTUAL) return virtual_of(b, closure)->fields[index];
    if (zr_item_is_constant(b, closure, &constant)) return zr_constant_item(b, as_closure(constant)->captures[index]);
    SsaValue *object = closure.type == TYPE_REFERENCE
                           ? closure.value
                           : zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, closure.value, NO_EXIT);
    return typed(TYPE_ANY, load(b, SSA_BOXED, at(object, sizeof(Closure) + index * sizeof(Value), ALIAS_FIXED)));
}

static bool use_cell(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item cell = zr_read(b, instruction->b);
    if (!may_guess(b) || !may_be_kind(b, cell, KIND_CELL)) return false;
    bool is_virtual = cell.type == TYPE_VIRTUAL;
    SsaValue *object = is_virtual ? NULL : zr_to_kind(b, cell, KIND_CELL);
    Item held = is_virtual ? virtual_of(b, cell)->fields[0]
                           : typed(TYPE_ANY, load(b, SSA_BOXED, at(object, offsetof(Cell, value), ALIAS_CELL)));
    if (instruction->operation != DO_SET_CELL && held.type == TYPE_ANY)
        guard(b, binary(b, SSA_NOT_EQUAL, held.value, boxed_constant(b, VALUE_ABSENT)));
    if (instruction->operation == DO_GET_CELL) {
        set_result(b, held);
    } else if (!is_virtual || !zr_set_virtual_field(b, cell, 0, zr_read(b, instruction->a), NULL)) {
        if (is_virtual) object = zr_materialise(b, cell.virtual);
        zr_store_item(b, at(object, offsetof(Cell, value), ALIAS_CELL), zr_read(b, instruction->a));
    }
    return true;
}

void zr_build_variable(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    if (instruction->operation == DO_GET_CAPTURE) {
        set_result(b, capture(b, (uint32_t)instruction->b));
    } else if (!(operation_family(instruction->operation) == FAMILY_GLOBAL ? use_global(b) : use_cell(b))) {
        zr_build_generic(b);
    }
}

void zr_build_maker(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Operation operation = instruction->operation;
    bool is_cell = operation == DO_NEW_CELL || operation == DO_NEW_EMPTY_CELL;
    uint32_t count = is_cell ? 1 : (uint32_t)instruction->c;
    if (count > LONGEST_BUILT_ROW || (operation == DO_MAKE_OBJECT && !instruction_shape(instruction))) {
        zr_build_generic(b);
        return;
    }
    Virtual *object = is_cell                      ? zr_draft_virtual(b, KIND_CELL, NULL, count)
                      : operation == DO_MAKE_ARRAY ? zr_draft_virtual(b, KIND_ARRAY, NULL, count)
                      : operation == DO_MAKE_OBJECT
                          ? zr_draft_virtual(b, KIND_RECORD, instruction_shape(instruction), count)
                          : zr_draft_virtual(b, KIND_CLOSURE, instruction_function(instruction), count);
    for (uint32_t i = 0; i < count; i++) {
        object->fields[i] = operation == DO_NEW_EMPTY_CELL ? zr_constant_item(b, VALUE_ABSENT)
                                                           : zr_read(b, instruction->b + (int32_t)(i * sizeof(Value)));
    }
    set_result(b, zr_new_virtual(b, object));
}
