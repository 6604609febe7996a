#include "vm/translate/register_use.h"

enum { NEXT_REGISTER = sizeof(Value) };

static void add_row(RegisterRows *rows, int32_t offset, uint32_t count) {
    rows->items[rows->count++] = (RegisterRow){offset, count};
}

static ALWAYS_INLINE void add_read(RegisterRows *rows, const Function *function, const Instruction *instruction,
                                   OperandRole role, int32_t field) {
    switch (role) {
    case ROLE_IN: add_row(rows, field, 1); break;
    case ROLE_LEFT: add_row(rows, field, !(instruction_form(instruction) & FORM_CONSTANT_LEFT)); break;
    case ROLE_RIGHT:
    case ROLE_KEY: add_row(rows, field, !(instruction_form(instruction) & FORM_CONSTANT_RIGHT)); break;
    case ROLE_ROW: add_row(rows, field, (uint32_t)instruction->c); break;
    case ROLE_INSTANCE: add_row(rows, field + NEXT_REGISTER, (uint32_t)instruction->c); break;
    case ROLE_CALLEE:
    case ROLE_RECEIVER: add_row(rows, field, call_row_size(function, instruction)); break;
    case ROLE__:
    case ROLE_OUT:
    case ROLE_ITEM:
    case ROLE_OUT_ROW:
    case ROLE_LENGTH:
    case ROLE_NUMBER:
    case ROLE_COST:
    case ROLE_TARGET:
    case ROLE_CACHE: break;
    }
}

RegisterRows zr_registers_read(const Function *function, const Instruction *instruction) {
    const OperationInfo *info = &zr_operations[instruction->operation];
    RegisterRows rows;
    rows.count = 0;
    add_read(&rows, function, instruction, info->a, instruction->a);
    add_read(&rows, function, instruction, info->b, instruction->b);
    add_read(&rows, function, instruction, info->c, instruction->c);
    if (info->extra == EXTRA_ITERATOR) add_row(&rows, instruction_other(instruction), 2);
    if (info->extra == EXTRA_COMPARED && !(instruction_form(instruction) & FORM_CONSTANT_RIGHT))
        add_row(&rows, instruction_other(instruction), 1);
    return rows;
}

RegisterRows zr_registers_written(const Instruction *instruction) {
    const OperationInfo *info = &zr_operations[instruction->operation];
    RegisterRows rows;
    rows.count = 0;
    if (info->a == ROLE_OUT || info->a == ROLE_ITEM) add_row(&rows, instruction->a, 1);
    if (info->a == ROLE_OUT_ROW) add_row(&rows, instruction->a, (uint32_t)instruction->c);
    if (info->extra == EXTRA_ITERATOR) add_row(&rows, instruction_other(instruction) + NEXT_REGISTER, 1);
    return rows;
}
