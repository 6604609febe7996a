// Work costs nothing while the fuel is suspended, and whatever is done to the account meanwhile outlasts that.
#include "fixture.h"

#include "vm/objects/string.h"

enum { HUGE_WORK = 1 << 30 };

static void check_work_is_free(ZrVm *vm) {
    zr_vm_set_fuel(vm, 5000);
    suspend_fuel(&vm->fuel);
    CHECK(charge(vm, HUGE_WORK));
    suspend_fuel(&vm->fuel);
    owe(vm, HUGE_WORK);
    resume_fuel(&vm->fuel);
    CHECK(after_owing(vm, VALUE_NIL) == VALUE_NIL && zr_vm_fuel(vm) == 5000);
    resume_fuel(&vm->fuel);
    CHECK(charge(vm, 100) && zr_vm_fuel(vm) == 4900);
    CHECK(!charge(vm, HUGE_WORK) && vm->status == STATUS_OUT_OF_FUEL);
}

static void check_fuel_can_be_set(ZrVm *vm) {
    zr_vm_set_fuel(vm, 10);
    suspend_fuel(&vm->fuel);
    zr_vm_set_fuel(vm, 7000);
    owe(vm, 300);
    resume_fuel(&vm->fuel);
    CHECK(zr_vm_fuel(vm) == 7000);
}

// A long collection in free work must still bring the next poll forward.
static void check_delay_is_noticed(ZrVm *vm) {
    zr_vm_set_fuel(vm, 100000);
    set_slice(&vm->fuel, 50000);
    suspend_fuel(&vm->fuel);
    zr_note_delay(vm);
    resume_fuel(&vm->fuel);
    CHECK(vm->fuel.slice == 0 && zr_vm_fuel(vm) == 100000);
}

static void check_interning_is_free(ZrVm *vm) {
    char text[800];
    memset(text, 'x', sizeof text);
    zr_vm_set_fuel(vm, 5000);
    CHECK(is_string(zr_intern(vm, (Text){text, sizeof text})) && zr_vm_fuel(vm) == 5000);
    CHECK(is_string(zr_new_string(vm, (Text){text, sizeof text})) && zr_vm_fuel(vm) == 4900);
}

int main(void) {
    Fixture fixture;
    ZrVm *vm = open_fixture(&fixture);
    check_fuel_can_be_set(vm);
    check_delay_is_noticed(vm);
    check_interning_is_free(vm);
    check_work_is_free(vm);
    close_fixture(&fixture);
    return finish_checks();
}
