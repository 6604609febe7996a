// The methods of strings, arrays, numbers and the like. The library makes each when it is first asked for.
#ifndef ZR_VM_RUNTIME_LIBRARY_METHODS_H
#define ZR_VM_RUNTIME_LIBRARY_METHODS_H

#include "vm/objects/string.h"

// By interned name; VALUE_ABSENT if there is none.
Value zr_find_library_method(ZrVm *vm, Kind kind, String *name);

#endif
