#include "jit/build/globals_and_cells.h"

#include "jit/build/generic.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/heap/barrier.h"
#include "jit/heap/escape_analysis.h"
#include "jit/heap/loads.h"
#include "jit/heap/objects.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/objects/closure.h"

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

// A global that is set stays so. The value of a constant is old, since the nursery was emptied before compiling.
void zr_build_global(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Value value = *instruction_global(instruction);
    if (value != VALUE_ABSENT && instruction->operation == DO_ASSIGN_GLOBAL) {
        zr_build_store(b, global_access(b), escaped(b, zr_read_register(b, instruction->a)));
    } else if (value != VALUE_ABSENT && instruction->operation == DO_GET_GLOBAL) {
        set_result(b, is_constant_global(b) ? zr_constant_item(b, value)
                                            : build_load(b, global_access(b), zr_expected_result(b)));
    } else {
        zr_build_generic(b);
    }
}

static Item capture(Builder *b, uint32_t index) {
    Item closure = *closure_item(b);
    Value constant;
    if (closure.type == TYPE_VIRTUAL) return virtual_of(b, closure)->fields[index];
    if (zr_item_is_constant(b, closure, &constant)) return zr_constant_item(b, as_closure(constant)->captures[index]);
    SsaValue *object = closure.type == TYPE_REFERENCE
                           ? closure.value
                           : zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, closure.value, NO_EXIT);
    return build_load(b, capture_access(object, index), TYPE_ANY);
}

void zr_build_capture(Builder *b) {
    ASSERT(b->scope->instruction->operation == DO_GET_CAPTURE);
    set_result(b, capture(b, (uint32_t)b->scope->instruction->b));
}

void zr_build_cell(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Operation operation = instruction->operation;
    ASSERT(operation == DO_GET_CELL || operation == DO_SET_CELL || operation == DO_ASSIGN_CELL);
    Item cell = zr_read_register(b, instruction->b);
    if (!may_speculate(b) || !may_be_kind(b, cell, KIND_CELL)) {
        zr_build_generic(b);
        return;
    }
    bool is_virtual = cell.type == TYPE_VIRTUAL;
    SsaValue *object = is_virtual ? NULL : zr_to_kind(b, cell, KIND_CELL);
    Item held = is_virtual ? virtual_of(b, cell)->fields[0] : build_load(b, cell_access(object), TYPE_ANY);
    if (operation != DO_SET_CELL && held.type == TYPE_ANY)
        guard(b, binary(b, SSA_NOT_EQUAL, held.value, boxed_constant(b, VALUE_ABSENT)));
    if (operation == DO_GET_CELL) {
        set_result(b, held);
    } else if (!is_virtual || !zr_set_virtual_field(b, cell, 0, zr_read_register(b, instruction->a), NULL)) {
        if (is_virtual) object = zr_materialise(b, cell.virtual);
        zr_build_store(b, cell_access(object), escaped(b, zr_read_register(b, instruction->a)));
    }
}
