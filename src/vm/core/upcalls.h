// The few functions that a folder of the machine may call although a later one defines them. A language runtime is
// circular in places: making an object can raise an error, which is an object, and the text of a value can come from a
// script. With jit_hooks.h and the table of kinds, these are all such places, and CI holds the object files to that.
#ifndef ZR_VM_CORE_UPCALLS_H
#define ZR_VM_CORE_UPCALLS_H

#include "vm/core/machine.h"

// ---- runtime/error.c. Both return VALUE_FAILED.

// Throws an Error. The message is formatted before anything is allocated, so it may quote any string; bytes that
// are not UTF-8 are replaced.
Value zr_raise(ZrVm *vm, const char *format, ...) PRINTF_LIKE(2, 3);

Value zr_raise_stack_overflow(ZrVm *vm);

// ---- runtime/trace.c

// Notes the innermost calls, across fibers. It allocates nothing.
void zr_capture_trace(ZrVm *vm, Trace *trace);

// ---- interpreter/call_from_c.c

// Calls any value from C, on a stack of its own. The arguments do not lie in the heap.
// The script cannot yield or be paused across it.
Value zr_call_from_c(ZrVm *vm, Value callee, const Value *arguments, uint32_t count);

// Likewise for what a class has as a method. The first argument is an instance of that class.
Value zr_call_method_from_c(ZrVm *vm, Value method, const Value *arguments, uint32_t count);

#endif
