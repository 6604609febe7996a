// The smallest host: runs a script that may print and do nothing else.
#include <quartz.h>
#include <stdio.h>

int main(void) {
    ZrVm *vm = zr_open(&(ZrOptions){.grants = ZR_GRANT_OUTPUT, .max_memory = 16 << 20});
    zr_set_fuel(vm, 1000000);
    ZrStatus status = qz_run(vm, ZR_NONE, "hello.qz", "print(\"Hello from Quartz: ${6 * 7}\");");
    if (status != ZR_OK) fputs(zr_failure(vm)->report, stderr);
    zr_close(vm);
    return status != ZR_OK;
}
// expect: Hello from Quartz: 42
