// Turns a function's stack bytecode into register instructions, at its first call. translator.h explains how.
#ifndef ZR_VM_TRANSLATE_TRANSLATE_H
#define ZR_VM_TRANSLATE_TRANSLATE_H

#include "vm/objects/program.h"

// Does nothing if it has them already. False after raising.
bool zr_translate(ZrVm *vm, Function *function);

#endif
