// Fuel in native code. The interpreter polls at every call and backward jump; native code needs to do so only once a
// turn, because of FUEL_MARGIN. What inlined calls cost in between is added up while building, and paid with the next
// poll, or by the exit that comes first.
#include "jit/state/builder.h"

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
    b->scope->instruction = instruction;
    count_down(b, cost, EXIT_POLL);
}

void zr_pay_at(Builder *b, Instruction *instruction, uint32_t cost) {
    if (cost > b->state.covered) {
        zr_poll_at(b, instruction, cost);
        return;
    }
    b->scope->instruction = instruction;
    b->state.before = NULL;
    b->state.owed += cost;
    b->state.covered -= cost;
}

void zr_require_fuel(Builder *b, uint32_t amount) {
    if (b->state.covered < amount) count_down(b, 0, EXIT_PLAIN);
}

void zr_settle_fuel(Builder *b, uint32_t left) {
    if (b->state.owed == left) return;
    zr_ssa_countdown(b->graph, (int32_t)(b->state.owed - left), NULL, NO_EXIT);
    b->state.owed = left;
    b->state.before = NULL;
}

// The C stack bounds how many native frames there are, and so the time in which light ones all return.
void zr_poll_return(Builder *b) {
    enum { LIGHT_COST = 128 };
    if (!b->calls_c && b->scope->function->cost + b->inlined_size <= LIGHT_COST) return;
    SsaAccess counter = at(machine(b), offsetof(ZrVm, watchdog.transfers_to_poll), ALIAS_SCRATCH);
    SsaExit exit = zr_exit_before(b, EXIT_PLAIN);
    SsaValue *left = binary(b, SSA_SUBTRACT, load(b, SSA_I32, counter), i32(b, 1));
    zr_ssa_store(b->graph, counter, left);
    SsaCall poll = {.function = (CFunction)zr_jit_is_in_time, .writes = ALIAS_BIT(ALIAS_SCRATCH)};
    zr_ssa_call_if(b->graph, binary(b, SSA_LESS, left, i32(b, 0)), NULL, &poll, NULL, 0, exit);
}

void zr_hand_over_fuel(Builder *b) {
    zr_settle_fuel(b, 0);
    b->state.covered = 0;
    b->charging_calls++;
}
