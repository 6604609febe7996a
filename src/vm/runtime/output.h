// What scripts print, on its way to the host.
#ifndef ZR_VM_RUNTIME_OUTPUT_H
#define ZR_VM_RUNTIME_OUTPUT_H

#include "vm/core/machine.h"

// Sends text to the machine's output. False after raising.
bool zr_write_output(ZrVm *vm, bool is_error, Text text);

// Writes rooted values with a space between them and a line end after them. Returns nil.
Value zr_print(ZrVm *vm, bool is_error, Value *values, uint32_t count);

#endif
