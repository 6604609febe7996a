// The module "host:test", which the tests' scripts import.
#ifndef TESTS_API_MODULE_H
#define TESTS_API_MODULE_H

#include "fixture.h"

#define HOST_FUNCTION(name) static inline ZrStatus name(ZrVm *vm, MAYBE_UNUSED void *data)

HOST_FUNCTION(host_sum) {
    double sum = 0;
    for (int slot = 0; zr_type(vm, slot) != ZR_EMPTY; slot++) sum += number_in(vm, slot);
    return zr_set_number(vm, ZR_RESULT, sum);
}

HOST_FUNCTION(host_echo) {
    const char *text;
    zr_get_string(vm, 0, &text, NULL);
    zr_set_nil(vm, 100);
    return zr_set_string(vm, ZR_RESULT, text);
}

// It claims success whatever happened.
HOST_FUNCTION(host_careless) {
    zr_call(vm, ZR_RESULT, 0, 0);
    zr_call(vm, ZR_RESULT, 0, 0);
    return ZR_OK;
}

// It gives what the callback threw, and tries to catch limits too.
HOST_FUNCTION(host_attempt) {
    if (zr_call(vm, ZR_RESULT, 0, 0)) zr_catch(vm, ZR_RESULT);
    return ZR_OK;
}

HOST_FUNCTION(host_evaluate) {
    const char *source;
    zr_get_string(vm, 0, &source, NULL);
    return qz_run(vm, ZR_RESULT, "inner.qz", source);
}

HOST_FUNCTION(host_wait) { return zr_suspend(vm, NULL); }

// It holds a value by a handle, which only the finaliser releases.
typedef struct {
    _Alignas(16) ZrHandle held;
} Holder;

HOST_FUNCTION(holder_init) {
    if (zr_type(vm, 2) == ZR_FUNCTION && (zr_copy(vm, 3, 0) || zr_call(vm, ZR_NONE, 2, 1))) return ZR_ERROR;
    return zr_keep(vm, 1, &((Holder *)data)->held);
}

HOST_FUNCTION(holder_get) { return zr_set_handle(vm, ZR_RESULT, ((Holder *)data)->held); }

static inline void holder_finalise(void *context, void *payload) {
    World *world = context;
    bool is_locked = zr_set_nil(world->vm, 0) == ZR_ERROR;
    world->finalised += zr_release(world->vm, ((Holder *)payload)->held) == ZR_OK && is_locked;
}

static const ZrFunction holder_methods[] = {
    {"init", holder_init, 1, 2}, {"get", holder_get, 0, 0}, {"wait", host_wait, 0, 0}, {0}};
static const ZrClass holder_class = {"Holder", sizeof(Holder), holder_methods, holder_finalise};

static inline ZrStatus define_test_module(ZrVm *vm) {
    static const ZrFunction functions[] = {{"sum", host_sum, 0, ZR_ANY_COUNT},
                                           {"echo", host_echo, 1, 1},
                                           {"careless", host_careless, 1, 1},
                                           {"attempt", host_attempt, 1, 1},
                                           {"evaluate", host_evaluate, 1, 1},
                                           {"wait", host_wait, 0, 2},
                                           {0}};
    ZrStatus status = zr_define_functions(vm, "host:test", functions, NULL);
    return status ? status : zr_define_class(vm, "host:test", &holder_class);
}

// Runs each test in a machine with the module, and again with a collection at every allocation.
static inline int run_with_module(void (*const *tests)(World *, ZrVm *), size_t count) {
    for (size_t i = 0; i < count * 2; i++) {
        World world = {0};
        ZrVm *vm = (i % 2 ? open_stressed : open_world)(&world, (ZrOptions){0});
        CHECK_OK(define_test_module(vm));
        tests[i / 2](&world, vm);
        CHECK_CLOSED(&world);
    }
    return finish_checks();
}

#define CHECK_PRINTS(source, expected) \
    (CHECK_OK(run(vm, ZR_NONE, IMPORT_HOST source)), CHECK_TEXT(take_output(world), expected))
#define CHECK_THROWS(source, words) CHECK_ERROR(run(vm, ZR_NONE, IMPORT_HOST source), words)

#endif
