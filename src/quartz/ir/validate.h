// Checks the rules of ir.h, so that a pass which breaks one is caught by name and not through a wrong result.
#ifndef QZ_QUARTZ_IR_VALIDATE_H
#define QZ_QUARTZ_IR_VALIDATE_H

#include "quartz/ir/ir.h"

// What is wrong with the function, or NULL. `module` is the one that it is being compiled into.
const char *qz_validate_ir(IrFunction *function, const Module *module);

#endif
