// The part that each opcode plays in the IR. The passes and the validator ask here, and the switch has no default, so a
// new opcode does not compile until it has been given its role.
#ifndef QZ_QUARTZ_IR_OPERATIONS_H
#define QZ_QUARTZ_IR_OPERATIONS_H

#include "bytecode/module/opcode.h"

typedef enum {
    ROLE_ABSENT,   // the IR never holds it; at most the emitter and the entry function use it
    ROLE_EXIT,     // it ends a block, and stands nowhere else
    ROLE_PUSH,     // it adds one value to the stack, cannot fail, and does nothing else
    ROLE_OPERATOR, // on constant operands, its result or its failure depends on nothing else
    ROLE_OTHER,    // the passes leave it where it is
} IrRole;

// Only OP_GET_LOCAL, OP_SET_LOCAL and OP_FOR_NEXT may name variables, since qz_count_uses knows no others.
static inline IrRole ir_role(Opcode opcode) {
    switch (opcode) {
    case OP_JUMP:
    case OP_JUMP_IF_TRUE:
    case OP_FOR_NEXT:
    case OP_RETURN:
    case OP_THROW:
    case OP_RETHROW: return ROLE_EXIT;

    case OP_PUSH_CONST:
    case OP_PUSH_FUNCTION:
    case OP_PUSH_CLASS:
    case OP_PUSH_IMPORT:
    case OP_GET_LOCAL:
    case OP_GET_CAPTURE:
    case OP_DUP: return ROLE_PUSH;

    case OP_NEGATE:
    case OP_BIT_NOT:
    case OP_NOT:
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_MODULO:
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_SHIFT_UNSIGNED:
    case OP_OR:
    case OP_EQUAL:
    case OP_NOT_EQUAL:
    case OP_LESS:
    case OP_LESS_EQUAL:
    case OP_GREATER:
    case OP_GREATER_EQUAL:
    case OP_INTERPOLATE: return ROLE_OPERATOR;

    case OP_POP:
    case OP_SWAP:
    case OP_DUP_PAIR:
    case OP_IS:
    case OP_PRINT:
    case OP_SET_LOCAL:
    case OP_GET_GLOBAL:
    case OP_SET_GLOBAL:
    case OP_ASSIGN_GLOBAL:
    case OP_NEW_CELL:
    case OP_NEW_EMPTY_CELL:
    case OP_GET_CELL:
    case OP_SET_CELL:
    case OP_ASSIGN_CELL:
    case OP_CALL:
    case OP_CALL_VALUE:
    case OP_CALL_METHOD:
    case OP_CALL_SUPER:
    case OP_GET_SUPER:
    case OP_NEW_CLOSURE:
    case OP_NEW_INSTANCE:
    case OP_NEW_ARRAY:
    case OP_GET_ELEMENT:
    case OP_SET_ELEMENT:
    case OP_ARRAY_LENGTH:
    case OP_MAKE_ARRAY:
    case OP_NEW_OBJECT:
    case OP_GET_PROPERTY:
    case OP_SET_PROPERTY:
    case OP_MAKE_OBJECT: return ROLE_OTHER;

    case OP_PUSH_NIL:
    case OP_JUMP_IF_FALSE:
    case OP_AND:
    case OP_HALT:
    case OPCODE_COUNT: break;
    }
    return ROLE_ABSENT;
}

#endif
