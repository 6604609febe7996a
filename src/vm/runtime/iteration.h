// What `for … in` means, for collections of any type.
#ifndef ZR_VM_RUNTIME_ITERATION_H
#define ZR_VM_RUNTIME_ITERATION_H

#include "vm/core/machine.h"

// The next element of the rooted collection state[0], by the cursor state[1]; VALUE_ABSENT at the end. For a fiber
// it requests a resume.
Value zr_next_element(ZrVm *vm, Value state[2]);

#endif
