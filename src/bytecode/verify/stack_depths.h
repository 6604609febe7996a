// Finds the depth of the operand stack before each instruction.
//
// Instructions are visited in reverse postorder, in which each comes after all that lead to it, loops aside. One sweep
// therefore settles version 2, whose paths must agree. Version 1 takes the least depth of any path, and the first
// sweep finds that too, unless a backward edge lowers a depth. Then either a loop drains the stack, or it has several
// entries. Sweeps go on until one lowers nothing, within a budget that keeps the time linear.
#ifndef ZR_BYTECODE_VERIFY_STACK_DEPTHS_H
#define ZR_BYTECODE_VERIFY_STACK_DEPTHS_H

#include "bytecode/verify/verifier.h"

// Sets the function's depths. It relies on every index and count in the module having been checked.
bool zr_verify_stack(Verifier *verifier, ModuleFunction *function);

#endif
