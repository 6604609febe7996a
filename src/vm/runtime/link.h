// Linking: makes the constants, functions and classes of a module that has been read, and finds its imports.
#ifndef ZR_VM_RUNTIME_LINK_H
#define ZR_VM_RUNTIME_LINK_H

#include "vm/objects/program.h"

// The module is verified and lies in the program's arena. False after raising, or with STATUS_REJECTED.
bool zr_link_program(ZrVm *vm, Program *program);

#endif
