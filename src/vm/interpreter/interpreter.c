// The dispatch loop, which is generated from the table of variants.
#include "vm/interpreter/interpreter.h"

#include "vm/feedback/variant.h"
#include "vm/interpreter/execute.h"
#include "vm/interpreter/handlers/calls.h"
#include "vm/interpreter/unwind.h"

#define DEFINE_VARIANT(NAME, call)                   \
    static ALWAYS_INLINE Step run_##NAME(State *s) { \
        (void)s;                                     \
        return call;                                 \
    }
VARIANTS(DEFINE_VARIANT)

#define DEFINE_PAIR(FIRST, SECOND)                                    \
    static ALWAYS_INLINE Step run_##FIRST##_THEN_##SECOND(State *s) { \
        Step step = run_##FIRST(s);                                   \
        if (step != STEP_NEXT) return step;                           \
        s->instruction++;                                             \
        return run_##SECOND(s);                                       \
    }
PAIRS(DEFINE_PAIR)

#if HAS_GNU_EXTENSIONS && !defined(__wasm__)
#pragma GCC diagnostic ignored "-Wpedantic"
#define ADDRESS_OF(number) &&at_##number
#define START(number) at_##number
#define DISPATCH() goto *state.instruction->handler
#define SELECT DISPATCH();
#else
#define ADDRESS_OF(number) ((const void *)(uintptr_t)(number))
#define START(number) case number
#define DISPATCH() goto dispatch
#define SELECT \
    dispatch:  \
    switch ((uintptr_t)state.instruction->handler)
#endif

// Each `step` is a constant on every path that leads to it, so none of these tests is left in the end.
#define HANDLE(number, run)                      \
    START(number) : step = run(&state);          \
    if (LIKELY(step == STEP_NEXT)) {             \
        state.instruction++;                     \
        DISPATCH();                              \
    }                                            \
    if (LIKELY(step == STEP_JUMPED)) DISPATCH(); \
    if (step == STEP_SLOW) goto slow;            \
    if (step == STEP_POLL) goto poll;            \
    if (step == STEP_SIGNAL) goto signal;        \
    return;

#define HANDLE_VARIANT(NAME, ...) HANDLE(VARIANT_##NAME, run_##NAME)
#define HANDLE_PAIR(FIRST, SECOND) HANDLE(PAIR_##FIRST##_THEN_##SECOND, run_##FIRST##_THEN_##SECOND)
#define LIST_VARIANT(NAME, ...) ADDRESS_OF(VARIANT_##NAME),
#define LIST_PAIR(FIRST, SECOND) ADDRESS_OF(PAIR_##FIRST##_THEN_##SECOND),

// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity): the table expands here
void zr_interpret(ZrVm *vm) {
    static const void *const handlers[HANDLER_COUNT] = {VARIANTS(LIST_VARIANT) PAIRS(LIST_PAIR)};
    if (UNLIKELY(!vm->fiber)) {
        vm->handlers = handlers;
        return;
    }
    ASSERT(vm->fiber->state == FIBER_ACTIVE && !vm->fuel.suspensions);
    State state = {.vm = vm};
    Step step;

resume:
    restore(&state);
    SELECT{VARIANTS(HANDLE_VARIANT) PAIRS(HANDLE_PAIR)}

    poll : if (zr_poll(save(&state))) goto resume;
    goto signal;

slow:
    if (zr_execute(save(&state))) goto resume;

signal:
    if (zr_handle_signal(state.vm)) goto resume;
}

// Only the function that holds the labels can take their addresses. It hands them out while no fiber is running.
void zr_find_handlers(ZrVm *vm) { zr_interpret(vm); }
