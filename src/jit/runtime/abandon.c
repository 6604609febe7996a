#include "jit/runtime/abandon.h"

#include "jit/core/log.h"

enum {
    CODE_BYTES_PER_EXIT = 64, // compiling so much takes about as long as an exit, and what is interpreted after it
    WORTHWHILE_FUEL = 400,
    MOST_EARLY_YIELDS = 200,
};

static void forget_call_entry(ZrVm *vm, Function *function) {
    function->entry = function->code;
    function->native_entry = vm->jit->adapter;
}

void zr_bar_function(ZrVm *vm, Function *function, const char *reason) {
    zr_jit_log(vm, function, NULL, "left to the interpreter: %s", reason);
    function->jit->is_barred = true;
    function->jit->osr_code = NULL;
    forget_call_entry(vm, function);
}

// Frames of the code may still be on the stack, so it is only put out of reach.
static void abandon(ZrVm *vm, NativeCode *code) {
    Function *function = code->function;
    ASSERT(!code->is_abandoned);
    NativeCode **link = &function->jit->osr_code;
    while (*link && *link != code) link = &(*link)->next_osr;
    if (*link) *link = code->next_osr;
    if (!code->osr_entry) forget_call_entry(vm, function);
    code->is_abandoned = true;
    function->heat = 0;
    function->jit->osr_count = 0;
    vm->statistics.abandoned_compilations++;
}

// Why code that often takes such an exit is abandoned; NULL if new code would be no better.
static const char *reason_to_abandon(ExitKind kind) {
    switch (kind) {
    case EXIT_GUARD: return "it met a new type, shape or callee";
    case EXIT_UNSEEN: return "it reached a path that had not run before";
    case EXIT_BOUNDS: return "a loop counts beyond the end of an array";
    case EXIT_PLAIN:
    case EXIT_POLL:
    case EXIT_SIGNAL: break;
    }
    return NULL;
}

void zr_note_exit(ZrVm *vm, NativeCode *code, Snapshot *snapshot, ExitKind kind) {
    const char *reason = reason_to_abandon(kind);
    if (!reason) return;
    // Rare exits are cheaper than compiling again, and each one adds to the feedback that the next code will have.
    bool is_repeated = snapshot->has_exited;
    snapshot->has_exited = true;
    if (code->is_abandoned || !is_repeated) return;
    if (jit_is_sampling(vm) && ++code->exits < zr_code_size(code->unit) / CODE_BYTES_PER_EXIT) return;
    const Place *place = snapshot->place;
    // The interpreter has run the instruction after each earlier exit. If its feedback is still the same, the next code
    // would speculate in the same way, so the failure is put on record.
    if (kind == EXIT_GUARD && feedback_summary(place->instruction) == snapshot->feedback) {
        uint8_t *failures = &place->function->jit->guard_failures[place->instruction - place->function->code];
        if (*failures < UINT8_MAX) ++*failures;
        reason = "a guard keeps failing";
    }
    if (kind == EXIT_BOUNDS) place->function->jit->has_mispredicted = true;
    zr_jit_log(vm, place->function, place->instruction, "abandoned the code of %.*s: %s",
               SHOW(zr_function_name(code->function)), reason);
    abandon(vm, code);
}

void zr_note_yield(ZrVm *vm, Function *function, int64_t fuel_used) {
    JitFunction *jit = function->jit;
    jit->early_yields = MAX(0, jit->early_yields + (fuel_used < WORTHWHILE_FUEL ? 1 : -1));
    if (jit->early_yields > MOST_EARLY_YIELDS && !jit->is_barred) zr_bar_function(vm, function, "it yields too often");
}
