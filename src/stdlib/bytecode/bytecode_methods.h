// The methods that are written in bytecode: those of arrays that call a function for each element.
//
// In C they would wait for their callback on the C stack, where a fiber cannot yield and a run cannot pause. As
// bytecode they are ordinary calls, which the JIT can inline together with the callback.
//
// Each is a module of its own in this folder, in a file named for its row, such as array.map.zasm. `make generate`
// assembles them into assembled.h, which is checked in, so that building needs no assembler for the build machine. A
// machine loads one when it is first called, and verifies it like any other module. In such a module:
//
//  - function 0, the entry, never runs, and function 1 is the method, whose first parameter is the receiver;
//  - global 0 is the native `prepare(array, callback)`. It throws unless the callback can be called, and gives an empty
//    array with room for as many elements as `array` has.
//
// A call costs fuel by the instructions of its callee, and programs can observe that. So adding or removing an
// instruction, even one that never runs, changes released behaviour.
#ifndef ZR_STDLIB_BYTECODE_BYTECODE_METHODS_H
#define ZR_STDLIB_BYTECODE_BYTECODE_METHODS_H

#include "stdlib/support/member.h"

// A closure for a row that says IN_BYTECODE, or VALUE_FAILED.
Value zr_load_bytecode_method(ZrVm *vm, const LibraryMember *method);

#endif
