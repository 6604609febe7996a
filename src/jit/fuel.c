// Fuel in native code. The interpreter polls at every call and backward jump; native code needs to do so only once a
// turn, because of FUEL_MARGIN. What inlined calls cost in between is added up while building, and paid with the next
// poll, or by the exit that comes first.
#include "jit/builder.h"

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

void zr_hand_over_fuel(Builder *b) {
    zr_settle_fuel(b, 0);
    b->state.covered = 0;
    b->charging_calls++;
}
