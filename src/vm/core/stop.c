#include "vm/core/stop.h"

#include "vm/core/upcalls.h"

Value zr_stop(ZrVm *vm, Status status) {
    ASSERT(status != STATUS_OK && status != STATUS_ERROR);
    zr_capture_trace(vm, &vm->trace);
    if (status == STATUS_OUT_OF_FUEL && vm->trace.count == 0) vm->trace = vm->overdraft; // all calls have ended since
    vm->kept[KEPT_TRACED_VALUE] = VALUE_ABSENT;
    vm->signal = SIGNAL_STOP;
    vm->status = status;
    return VALUE_FAILED;
}

Value zr_out_of_memory(ZrVm *vm) { return zr_stop(vm, STATUS_OUT_OF_MEMORY); }

Value zr_halt(ZrVm *vm, int exit_status) {
    vm->failure.exit_status = exit_status;
    return zr_stop(vm, STATUS_HALTED);
}
