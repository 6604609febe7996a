// Host functions and host classes.
#include "module.h"

static void test_functions(World *world, ZrVm *vm) {
    CHECK(!zr_set_number(vm, 0, 80) && !zr_define(vm, "host:test", "width", 0));
    CHECK_PRINTS("print(host.sum(), host.sum(1, 2, host.width), [1, 2].map(host.sum), host.echo('hi'), host.sum);",
                 "0 83 [1, 2] hi <function test.sum>\n");
    CHECK_PRINTS("print(host.evaluate('main() { return 6 * 7; }'));", "42\n");
    CHECK(number_in(vm, 0) == 80 && zr_type(vm, 1) == ZR_EMPTY && zr_type(vm, 100) == ZR_EMPTY);
    CHECK_THROWS("host.sum(1, 'two');", "argument 2 of test.sum must be a number, but is a string");
    CHECK(zr_failure(vm)->line == 2);
    CHECK_THROWS("host.echo();", "test.echo takes 1 argument");
    CHECK_THROWS("host.evaluate('var = ;');", "name");
    CHECK_ERROR(zr_define(vm, "test", "width", 0), "starts with \"host:\"");
    CHECK_ERROR(zr_set_function(vm, 0, &(ZrFunction){"f", host_sum, 2, 1}, NULL), "impossible");
    CHECK_ERROR(zr_set_function(vm, 0, &(ZrFunction){"f", NULL, 0, 1}, NULL), "no code");
}

static void test_sticking_failures(World *world, ZrVm *vm) {
    CHECK_PRINTS("try { host.careless(() => { print('once'); throw 7; }); } catch (e) { print(e); }", "once\n7\n");
    CHECK_PRINTS("print(host.attempt(() => { throw [1]; }), host.attempt(() => 2));", "[1] 2\n");
    CHECK_THROWS("Fiber(() => host.careless(() => yield(1))).resume();", "C code is waiting");
    CHECK_STATUS(run(vm, 0, IMPORT_HOST "host.attempt(() => os.exit(3)); print('no');"), ZR_EXITED, "");
    CHECK(zr_failure(vm)->exit_status == 3);
    zr_set_fuel(vm, 10000);
    CHECK_STATUS(run(vm, 0, IMPORT_HOST "try { host.attempt(() => { while (true) {} }); } finally { print('no'); }"),
                 ZR_OUT_OF_FUEL, "fuel");
    CHECK(zr_type(vm, 0) == ZR_EMPTY && take_output(world).size == 0);
}

// Does one of the things that a host function may, or may not, by its number.
HOST_FUNCTION(host_act) {
    switch (*(int *)data) {
    case 0: return zr_fail(vm, "level %d", 3);
    case 1: return zr_set_number(vm, 0, 9), zr_fail_with(vm, 0);
    case 2: return ZR_SUSPENDED;
    case 3: return zr_close(vm);
    case 4: return qz_load(vm, ZR_RESULT, "a.qz", "", 0);
    case 5: return zr_resume(vm, 0, 0, ZR_NONE);
    case 6: return zr_copy(vm, 0, 5), zr_fail(vm, "in its place");
    case 7: return ZR_OUT_OF_MEMORY;
    default: return zr_set_fuel(vm, 100), zr_use_fuel(vm, UINT64_MAX), zr_fail(vm, "hidden");
    }
}

static void test_raising(World *world, ZrVm *vm) {
    static const char *const messages[] = {"level 3",        "uncaught 9",    "act failed",   "while it is running",
                                           "holds a module", "host function", "in its place", "out of memory",
                                           "out of fuel"};
    (void)world;
    int act;
    CHECK_ERROR(zr_use_fuel(vm, 1), "only a host function");
    CHECK_OK(zr_set_function(vm, 0, &(ZrFunction){"act", host_act, 0, 0}, &act));
    for (act = 0; act < 9; act++) {
        CHECK_STATUS(zr_call(vm, 1, 0, 0),
                     act < 7    ? ZR_ERROR
                     : act == 7 ? ZR_OUT_OF_MEMORY
                                : ZR_OUT_OF_FUEL,
                     messages[act]);
    }
}

static void test_classes(World *world, ZrVm *vm) {
    CHECK_PRINTS("class Heir extends host.Holder { init() { super.init('held'); this.a = 1; } }\n"
                 "const heir = Heir();\n"
                 "for (i in range(100)) heir[\"k${i}\"] = i;\n"
                 "remove(heir, 'a');\n"
                 "print(heir.get(), heir is host.Holder, host.Holder([2]).get(), host.Holder(0));",
                 "held true [2] Holder {}\n");
    CHECK_THROWS("host.Holder(1).init(2);", "already");
    CHECK_THROWS("class Heir extends host.Holder { init() {} } Heir().get();", "Holder.init has finished");
    CHECK_THROWS("host.Holder(1, early => early.get());", "Holder.init has finished");
    CHECK_THROWS("host.Holder(1, early => early.init(1));", "already");
    CHECK(!run(vm, 0, "try { throw 1; } catch (e) {}") && !zr_collect(vm) && world->finalised == 4);
}

static void test_payloads(World *world, ZrVm *vm) {
    static const ZrClass large = {"Large", 100000, NULL, NULL}, huge = {"Huge", SIZE_MAX, NULL, NULL};
    void *made, *found;
    CHECK(!zr_set_instance(vm, 0, &large, &made) && (uintptr_t)made % 16 == 0 && ((char *)made)[99999] == 0);
    CHECK(!zr_collect(vm) && !zr_get_payload(vm, 0, &large, &found) && found == made);
    CHECK(!zr_define_class(vm, "host:test", &large) && !zr_define(vm, "host:test", "one", 0));
    CHECK_PRINTS("print(host.one is host.Large);", "true\n");
    CHECK_THROWS("host.Large();", "only the host can make an instance of Large");
    CHECK_ERROR(zr_get_payload(vm, 0, &holder_class, &found), "Holder");
    CHECK(!run(vm, 0, "main() { return Error('x'); }") && zr_get_payload(vm, 0, &large, &found) && !found);
    CHECK_ERROR(zr_set_instance(vm, ZR_NONE, &large, &made), "needs a slot");
    CHECK_ERROR(zr_set_instance(vm, 0, &huge, &made), "at most");
    CHECK(!zr_set_instance(vm, 0, &holder_class, NULL) && !zr_close(vm) && world->finalised == 1);
    world->vm = NULL;
}

HOST_FUNCTION(host_toil) {
    zr_interrupt(vm);
    return zr_use_fuel(vm, 1) ? ZR_OK : zr_fail(vm, "the interrupt went unnoticed");
}

static void test_long_work(World *world, ZrVm *vm) {
    (void)world;
    CHECK_OK(zr_set_function(vm, 0, &(ZrFunction){"toil", host_toil, 0, 0}, NULL));
    CHECK_STATUS(zr_call(vm, 1, 0, 0), ZR_INTERRUPTED, "interrupted");
}

int main(void) {
    void (*const tests[])(World *, ZrVm *) = {test_functions, test_sticking_failures, test_raising,
                                              test_classes,   test_payloads,          test_long_work};
    return run_with_module(tests, COUNT_OF(tests));
}
