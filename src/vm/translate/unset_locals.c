// For each instruction, one word tells which of the first 64 locals may still be unset there; later ones are taken
// to be. A word only gains bits, so no instruction is visited more than 65 times.
#include "vm/translate/unset_locals.h"

enum { TRACKED = 64 };

typedef struct {
    Arena *arena;
    const ModuleFunction *function;
    uint32_t first; // the first local that a call does not set
    uint64_t *unset;
    uint32_t *catchers; // the target of each instruction's handler, plus one
    IndexVector pending;
    uint64_t read_unset;
} Reachability;

static uint64_t bit_of(const Reachability *flow, uint32_t local) {
    return local >= flow->first && local - flow->first < TRACKED ? (uint64_t)1 << (local - flow->first) : 0;
}

static void reach(Reachability *flow, uint32_t index, uint64_t unset) {
    if (index == flow->function->code.count || !(unset & ~flow->unset[index])) return;
    flow->unset[index] |= unset;
    PUSH(flow->arena, &flow->pending, index);
}

static void visit(Reachability *flow, uint32_t index) {
    const Bytecode *bytecode = &flow->function->code.items[index];
    const uint32_t *operands = bytecode->operands;
    uint64_t unset = flow->unset[index], unset_if_jumped = unset;
    if (flow->catchers[index]) reach(flow, flow->catchers[index] - 1, unset);
    if (bytecode->opcode == OP_GET_LOCAL) flow->read_unset |= unset & bit_of(flow, operands[0]);
    if (bytecode->opcode == OP_SET_LOCAL) unset &= ~bit_of(flow, operands[0]);
    if (bytecode->opcode == OP_FOR_NEXT) {
        flow->read_unset |= unset & (bit_of(flow, operands[1]) | bit_of(flow, operands[1] + 1));
        unset_if_jumped &= ~bit_of(flow, operands[2]);
    }
    if (opcode_jumps(bytecode->opcode)) reach(flow, operands[0], unset_if_jumped);
    if (opcode_falls_through(bytecode->opcode)) reach(flow, index + 1, unset);
}

LocalRange zr_find_unset_locals(Arena *arena, const ModuleFunction *function) {
    Reachability flow = {.arena = arena, .function = function};
    flow.first = function->parameter_count + (function->optional_count > 0);
    if (function->local_count <= flow.first) return (LocalRange){0, 0};
    flow.unset = ARENA_ARRAY(arena, uint64_t, function->code.count);
    flow.catchers = ARENA_ARRAY(arena, uint32_t, function->code.count);
    FOR_EACH(const Handler, handler, &function->handlers) {
        for (uint32_t i = handler->start; i < handler->end; i++) flow.catchers[i] = handler->target + 1;
    }
    reach(&flow, 0, UINT64_MAX);
    while (flow.pending.count) visit(&flow, POP(&flow.pending));

    uint32_t first = flow.first, end = function->local_count;
    while (first < end && bit_of(&flow, first) & ~flow.read_unset) first++;
    while (end > first && bit_of(&flow, end - 1) & ~flow.read_unset) end--;
    return (LocalRange){first, end - first};
}
