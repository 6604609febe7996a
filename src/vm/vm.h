// The machine from outside: make one, load bytecode, run it, and learn how that went. core/limits.h has the
// functions that set its fuel and its deadline.
#ifndef ZR_VM_VM_H
#define ZR_VM_VM_H

#include "vm/core/limits.h"

// NULL if memory ran out.
ZrVm *zr_vm_new(const VmOptions *options);
void zr_vm_free(ZrVm *vm);

// Reads, verifies and links a .zirc; `layout` is as for zr_read_module. Traces name its files relative to
// `folder`, which is empty or ends in a separator. On STATUS_OK, `*program` lives until the next load, and beyond
// that for as long as anything refers to it.
Status zr_vm_load(ZrVm *vm, Text path, Text folder, Text bytes, const Layout *layout, Program **program);

// Runs a program's entry, or calls a value. They may be used inside a native function.
Status zr_vm_run(ZrVm *vm, Program *program, Value *result);
Status zr_vm_call(ZrVm *vm, Value callee, const Value *arguments, uint32_t count, Value *result);

// After fuel or time ran out, or an interrupt, with no C code waiting on the script: goes on from there. Starting
// anything else at the outermost level abandons the paused run.
bool zr_vm_can_continue(const ZrVm *vm);
Status zr_vm_continue(ZrVm *vm, Value *result);

// Takes the paused run, if there is one, out of the machine, so that other calls leave it alone. It is collected
// unless the caller keeps the fiber alive.
Fiber *zr_vm_set_aside(ZrVm *vm);

// Continues a run that was set aside, with no other one running. If a native suspended it, that native now returns
// or throws `answer`; otherwise `answer` is VALUE_ABSENT.
Status zr_vm_take_up(ZrVm *vm, Fiber *run, Value answer, bool is_thrown, Value *result);

// Ends such a run instead, and with it the fibers that were running.
void zr_vm_abandon(ZrVm *vm, Fiber *run);

// Writes a value and a line end, as `print` does. It may run a toString method.
Status zr_vm_print(ZrVm *vm, Value value);

const Failure *zr_vm_failure(const ZrVm *vm);

VmStatistics zr_vm_statistics(const ZrVm *vm);

#endif
