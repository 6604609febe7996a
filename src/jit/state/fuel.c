#include "jit/state/fuel.h"

#include "jit/runtime/helpers.h"
#include "jit/state/guards.h"
#include "jit/state/shorthand.h"

// Refilling is a safepoint only so that a profiler can look at the frames.
static void count_down(Builder *b, uint32_t cost, ExitKind kind) {
    uint32_t amount = b->state.owed + cost;
    if (amount) b->state.before = NULL;
    b->state.owed = 0;
    b->state.covered = FUEL_MARGIN;
    SsaCall refill = {.function = (CFunction)zr_jit_refill, .is_safepoint = true, .data = (void *)zr_place(b)};
    zr_ssa_countdown(b->graph, (int32_t)amount, &refill, zr_exit_before(b, kind));
}

void zr_poll_at(Builder *b, Instruction *instruction, uint32_t cost) {
    start_instruction(b, instruction);
    count_down(b, cost, EXIT_POLL);
}

void zr_pay_at(Builder *b, Instruction *instruction, uint32_t cost) {
    if (cost > b->state.covered) {
        zr_poll_at(b, instruction, cost);
        return;
    }
    start_instruction(b, instruction);
    b->state.owed += cost;
    b->state.covered -= cost;
}

void zr_require_fuel(Builder *b, uint32_t amount) {
    ASSERT_SAYING(amount <= FUEL_MARGIN, "one poll covers it");
    if (b->state.covered < amount) count_down(b, 0, EXIT_PLAIN);
}

void zr_owe_fuel(Builder *b, uint32_t amount) {
    b->state.owed += amount;
    b->state.covered = 0;
}

void zr_settle_fuel(Builder *b, uint32_t left) {
    ASSERT(left <= b->state.owed);
    if (b->state.owed == left) return;
    zr_ssa_countdown(b->graph, (int32_t)(b->state.owed - left), NULL, NO_EXIT);
    b->state.owed = left;
    b->state.before = NULL;
}

// The C stack bounds how many native frames there are, and so the time in which light ones all return.
void zr_poll_return(Builder *b) {
    enum { LIGHT_COST = 128 };
    ASSERT(b->state.owed == 0 && !b->scope->caller);
    if (!b->calls_c && b->scope->function->cost + b->inlined_size <= LIGHT_COST) return;
    SsaAccess counter = VM_FIELD(b, watchdog.transfers_to_poll, ALIAS_SCRATCH);
    SsaExit exit = zr_exit_before(b, EXIT_PLAIN);
    SsaValue *left = binary(b, SSA_SUBTRACT, load(b, SSA_I32, counter), i32(b, 1));
    store_outside_heap(b, counter, left);
    SsaCall poll = {.function = (CFunction)zr_jit_is_in_time, .writes = ALIAS_BIT(ALIAS_SCRATCH)};
    zr_ssa_call_if(b->graph, binary(b, SSA_LESS, left, i32(b, 0)), NULL, &poll, NULL, 0, exit);
}

void zr_hand_over_fuel(Builder *b) {
    zr_settle_fuel(b, 0);
    b->state.covered = 0;
    b->state.has_acted = true;
    b->charging_calls++;
}
