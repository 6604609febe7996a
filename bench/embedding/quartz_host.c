#include "host.h"

#include <quartz.h>

static double finish(ZrVm *vm, int slot) {
    double result;
    zr_get_number(vm, slot, &result);
    zr_close(vm);
    return result;
}

static double create_machines(int count) {
    int made = 0;
    for (int i = 0; i < count; i++) {
        ZrVm *vm = zr_open(NULL);
        made += vm != NULL;
        zr_close(vm);
    }
    return made;
}

static double create_and_run(int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        ZrVm *vm = zr_open(NULL);
        qz_run(vm, 0, "line.qz", "main() { return math.floor(len(str(12.5)) / 3); }");
        sum += finish(vm, 0);
    }
    return sum;
}

static double call_script(int count) {
    ZrVm *vm = zr_open(NULL);
    qz_run(vm, 0, "add.qz", "main() { return (a, b) => a + b; }");
    double sum = 0;
    for (int i = 0; i < count; i++) {
        zr_set_number(vm, 1, sum);
        zr_set_number(vm, 2, 0.5);
        if (zr_call(vm, 1, 0, 2) || zr_get_number(vm, 1, &sum)) break;
    }
    return finish(vm, 1);
}

static ZrStatus add(ZrVm *vm, void *data) {
    double a, b;
    (void)data;
    if (zr_get_number(vm, 0, &a) || zr_get_number(vm, 1, &b)) return ZR_ERROR;
    return zr_set_number(vm, ZR_RESULT, a + b);
}

static double call_host(int count) {
    ZrVm *vm = zr_open(NULL);
    zr_define_functions(vm, "host:bench", (const ZrFunction[]){{"add", add, 2, 2}, {0}}, NULL);
    qz_run(vm, 0, "loop.qz",
           "import \"host:bench\" as host;\n"
           "main() { return n => { var sum = 0; for (i in range(n)) sum = host.add(sum, 0.5); return sum; }; }");
    zr_set_number(vm, 1, count);
    zr_call(vm, 0, 0, 1);
    return finish(vm, 0);
}
