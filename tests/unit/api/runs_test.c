// Runs that are suspended or paused, and taken up again.
#include "module.h"

static void test_several_waiting(World *world, ZrVm *vm) {
    enum { MODULE, NAME, FIRST_RUN, RUN_COUNT = 3 };
    CHECK_OK(load_and_run(vm, MODULE,
                          IMPORT_HOST "export task(name) {\n"
                                      "  const kept = [name];\n"
                                      "  const inner = Fiber(() => [1].map(x => yield(host.Holder(0).wait())));\n"
                                      "  for (answer in inner) print(kept, answer);\n"
                                      "  return name;\n"
                                      "}"));
    for (int i = 0; i < RUN_COUNT; i++) {
        zr_set_number(vm, NAME, i);
        CHECK_STATUS(zr_call_method(vm, FIRST_RUN + i, MODULE, "task", 1), ZR_SUSPENDED, "waiting");
        CHECK(zr_failure(vm)->line == 4 && zr_type(vm, FIRST_RUN + i) == ZR_RUN && !zr_collect(vm));
    }
    for (int i = RUN_COUNT; i-- > 0;) {
        CHECK(!zr_set_array(vm, NAME) && !zr_resume(vm, NAME, FIRST_RUN + i, NAME) && number_in(vm, NAME) == i);
        CHECK_ERROR(zr_resume(vm, NAME, FIRST_RUN + i, ZR_NONE), "already");
    }
    CHECK_TEXT(take_output(world), "[2] []\n[1] []\n[0] []\n");
}

HOST_FUNCTION(wait_by_handle) { return zr_suspend(vm, data), ZR_OK; }

static void test_answers(World *world, ZrVm *vm) {
    ZrHandle handle;
    CHECK_OK(zr_set_function(vm, 0, &(ZrFunction){"wait", wait_by_handle, 0, 0}, &handle));
    CHECK_STATUS(zr_call(vm, ZR_NONE, 0, 0), ZR_SUSPENDED, "");
    CHECK(!zr_collect(vm) && !zr_set_handle(vm, 0, handle) && !zr_release(vm, handle) && !zr_set_number(vm, 1, 5));
    CHECK_ERROR(zr_resume(vm, 2, 0, 0), "holds a run");
    CHECK_ERROR(zr_resume(vm, 2, 1, 1), "must hold a run");
    CHECK(!zr_resume(vm, 0, 0, 1) && number_in(vm, 0) == 5);

    CHECK(run(vm, 0, IMPORT_HOST "try { host.wait(); } catch (e) { print(e); }\nhost.wait();") == ZR_SUSPENDED);
    CHECK_STATUS(zr_resume_throwing(vm, 0, 0, 1), ZR_SUSPENDED, "");
    CHECK_ERROR(zr_resume_throwing(vm, 0, 0, 1), "uncaught 5");
    CHECK(zr_failure(vm)->line == 3);
    CHECK_TEXT(take_output(world), "5\n");
}

static void test_refusals(World *world, ZrVm *vm) {
    static const ZrFunction methods[] = {{"init", host_wait, 0, 0}, {0}};
    static const ZrClass waiter = {"Waiter", 0, methods, NULL};
    CHECK_ERROR(zr_suspend(vm, NULL), "only a host function");
    CHECK_OK(zr_define_class(vm, "host:test", &waiter));
    CHECK_THROWS("host.Waiter();", "makes an instance");
    CHECK_THROWS("[1, 2].sort(host.wait);", "C code is waiting");
    CHECK_THROWS("class A { toString() { return host.wait(); } } print(A());", "C code is waiting");
    CHECK_PRINTS("print(host.attempt(() => Fiber(host.wait).resume()) is Error);", "true\n");
}

static void test_cancelling(World *world, ZrVm *vm) {
    CHECK_OK(load_and_run(vm, 0,
                          IMPORT_HOST
                          "export const fiber = Fiber(() => { try { host.wait(); } finally { print(1); } });\n"
                          "export start() { fiber.resume(); }\n"
                          "export walk() { for (x in fiber) {} }\n"
                          "export isDone() { return fiber.isDone(); }"));
    CHECK_STATUS(zr_call_method(vm, 1, 0, "start", 0), ZR_SUSPENDED, "");
    CHECK_ERROR(zr_call_method(vm, 2, 0, "start", 0), "waiting for the host");
    CHECK_ERROR(zr_call_method(vm, 2, 0, "walk", 0), "waiting for the host");
    CHECK_OK(zr_cancel(vm, 1));
    CHECK_ERROR(zr_cancel(vm, 1), "already");
    CHECK_OK(zr_call_method(vm, 2, 0, "isDone", 0));
    CHECK_TEXT(text_in(vm, 2), "true");
    CHECK_TEXT(take_output(world), "");
}

// However the fuel is sliced, and whatever runs in between, the result and the fuel used are the same.
static void test_slices(World *world, ZrVm *vm) {
    const char *source = IMPORT_HOST "fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }\n"
                                     "main() {\n"
                                     "  var text = '';\n"
                                     "  for (n in Fiber(() => { for (i in range(12)) yield(fib(i)); })) {\n"
                                     "    try { throw host.sum(n, 0); } catch (e) { text += \"${e} \"; }\n"
                                     "  }\n"
                                     "  return text;\n"
                                     "}";
    (void)world;
    int64_t whole = 0;
    for (int64_t slice = 1000000; slice > 0; slice /= 10) {
        int64_t used = 0;
        zr_set_fuel(vm, 0);
        CHECK_STATUS(run(vm, 0, source), ZR_OUT_OF_FUEL, "out of fuel");
        CHECK_ERROR(zr_resume_throwing(vm, 1, 0, ZR_NONE), "not waiting");
        for (; zr_type(vm, 0) == ZR_RUN; used += slice) {
            int64_t left = zr_fuel(vm);
            zr_set_fuel(vm, ZR_UNLIMITED);
            if (used < 20 * slice) CHECK_OK(run(vm, 1, "[3, 1, 2].sort();"));
            zr_set_fuel(vm, left + slice);
            zr_resume(vm, 0, 0, ZR_NONE);
        }
        used -= zr_fuel(vm);
        if (!whole) whole = used;
        CHECK(used == whole);
        zr_set_fuel(vm, ZR_UNLIMITED);
        CHECK_TEXT(text_in(vm, 0), "0 1 1 2 3 5 8 13 21 34 55 89 ");
    }
}

#define LONG_NAME \
    "aNameOfMoreThanOneHundredBytes_aNameOfMoreThanOneHundredBytes_aNameOfMoreThanOneHundredBytes_ForWhichLookupsPay"

static int64_t fuel_left_after(const char *source, int64_t fuel, bool is_native) {
    World world = {0};
    ZrVm *vm = open_world(&world, (ZrOptions){.no_jit = !is_native});
    if (is_native) compile_at_once(vm);
    zr_set_fuel(vm, fuel);
    ZrStatus status = run(vm, 0, source);
    CHECK(status == ZR_OK || status == ZR_OUT_OF_FUEL);
    int64_t left = zr_fuel(vm);
    CHECK_CLOSED(&world);
    return left;
}

static void test_fuel_in_both_tiers(World *world, ZrVm *vm) {
    static const char *const sources[] = {// The fiber runs into debt, and yields before it polls.
                                          "const long = 'x'.repeat(20000), copy = 'x'.repeat(20000);\n"
                                          "for (same in Fiber(() => { yield(long == copy); })) same = long < copy;",
                                          // Caches skip lookups, and the slow path repeats them.
                                          "class A { " LONG_NAME "() {} }\n"
                                          "const fields = {" LONG_NAME ": len}, dictionary = {};\n"
                                          "dictionary[('" LONG_NAME " ').trim()] = len;\n"
                                          "for (i in range(20)) {\n"
                                          "  A()." LONG_NAME "(); fields." LONG_NAME "(''); dictionary." LONG_NAME
                                          "('');\n"
                                          "  try { []." LONG_NAME "(); } catch (e) {}\n"
                                          "}"};
    (void)world, (void)vm;
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        for (int64_t fuel = 1000; fuel < 10000000; fuel += fuel / 8)
            CHECK(fuel_left_after(sources[i], fuel, true) == fuel_left_after(sources[i], fuel, false));
}

// The second call of a function goes a shorter way than the first.
static void test_repeated_calls(World *world, ZrVm *vm) {
    CHECK_OK(run(vm, 0, IMPORT_HOST "main() { return n => n == 0 ? 7 : n == 1 ? host.wait() : n[0]; }"));
    int64_t cost = 0;
    for (int turn = 0; turn < 3; turn++) {
        int64_t before = zr_fuel(vm);
        CHECK(!zr_set_number(vm, 1, 0) && !zr_call(vm, 2, 0, 1) && number_in(vm, 2) == 7);
        if (!cost) cost = before - zr_fuel(vm);
        CHECK(before - zr_fuel(vm) == cost && !zr_call(vm, ZR_NONE, 0, 1));
        zr_interrupt(vm);
        CHECK(zr_call(vm, 2, 0, 1) == ZR_INTERRUPTED && !zr_resume(vm, 2, 2, ZR_NONE) && number_in(vm, 2) == 7);
        CHECK(!zr_set_number(vm, 1, 1) && zr_call(vm, 1, 0, 1) == ZR_SUSPENDED && !zr_keep(vm, 1, &(ZrHandle){0}));
        CHECK_ERROR(zr_call(vm, 2, 0, 1), "holds a run");
        CHECK(!zr_resume(vm, 1, 1, ZR_NONE) && zr_type(vm, 1) == ZR_NIL);
        CHECK_ERROR(zr_call(vm, 2, 0, 1), "cannot be indexed");
        CHECK_ERROR(zr_call(vm, 2, 0, 0), "takes 1 argument");
    }
    CHECK(take_output(world).size == 0);
}

int main(void) {
    void (*const tests[])(World *, ZrVm *) = {test_several_waiting,   test_answers, test_refusals,
                                              test_cancelling,        test_slices,  test_repeated_calls,
                                              test_fuel_in_both_tiers};
    return run_with_module(tests, COUNT_OF(tests));
}
