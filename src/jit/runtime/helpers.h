// The C functions that native code calls, besides those of the machine itself.
#ifndef ZR_JIT_RUNTIME_HELPERS_H
#define ZR_JIT_RUNTIME_HELPERS_H

#include "vm/objects/array.h"
#include "vm/objects/native.h"
#include "vm/objects/string.h"

// False if a limit is reached or near, which it leaves for the interpreter to find again and report.
bool zr_jit_refill(ZrVm *vm);

// For when a transfer is due a poll. It too leaves the limit that it finds to the interpreter.
bool zr_jit_is_in_time(ZrVm *vm);

// For when a bump of `size` bytes has overrun the nursery. The object's header is the caller's to write.
void *zr_jit_allocate(ZrVm *vm, uint64_t size);

// Makes room for another element. False after raising.
bool zr_jit_grow_array(ZrVm *vm, Array *array);

// The thrown value, if the signal is a throw that native code may catch; else VALUE_FAILED.
Value zr_jit_take_thrown(ZrVm *vm);

// The arguments are in the first scratch registers.
enum { MOST_DIRECT_ARGUMENTS = 16 };
Value zr_jit_call_native(ZrVm *vm, const Native *native, uint32_t count);

// As `fiber.resume(value)`: runs the fiber to its next yield or its end.
Value zr_jit_resume(ZrVm *vm, Value fiber, Value value);

// As zr_next_element, with the next cursor left in the first scratch register. It runs a fiber to its next yield.
Value zr_jit_next(ZrVm *vm, Value collection, Value cursor);

// These are no safepoints and cannot fail, so two long strings that need a look at the limits are not compared.
enum { NOT_COMPARED = 2 };
int32_t zr_jit_order_strings(ZrVm *vm, const String *left, const String *right);
int32_t zr_jit_strings_equal(ZrVm *vm, const String *left, const String *right);

#endif
