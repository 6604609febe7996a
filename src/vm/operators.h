// What the operators of the language mean, for operands of any type. Each may raise.
#ifndef ZR_VM_OPERATORS_H
#define ZR_VM_OPERATORS_H

#include "vm/instruction.h"

// From DO_ADD to DO_OR, and from DO_NEGATE to DO_ARRAY_LENGTH.
Value zr_apply_binary(ZrVm *vm, Operation operation, Value left, Value right);
Value zr_apply_unary(ZrVm *vm, Operation operation, Value operand);

bool zr_values_equal(ZrVm *vm, Value left, Value right);

// As C's fmod, and quick for whole numbers.
double zr_modulo(double left, double right);

Value zr_raise_condition(ZrVm *vm, Value condition);

#endif
