#include "jit/build/loop_header.h"

#include "jit/flow/phi_types.h"
#include "jit/heap/escape_analysis.h"
#include "jit/state/fuel.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"

// What a hint is about: a register at a loop's header, or, with NO_INDEX, the objects made by an instruction.
typedef struct {
    const Instruction *instruction;
    uintptr_t number;
} HintKey;

static uint32_t read_hint(const Builder *b, HintKey key) {
    return zr_table_get(&b->knowledge->hints, (Text){(const char *)&key, sizeof key});
}

static void leave_hint(Builder *b, HintKey key, uint32_t hint) {
    Knowledge *knowledge = b->knowledge;
    ASSERT_SAYING(!knowledge->assumes_nothing, "an attempt that assumes nothing is the last");
    Text bytes = zr_text_copy(knowledge->arena, (Text){(const char *)&key, sizeof key});
    uint32_t *known = zr_table_entry(knowledge->arena, &knowledge->hints, bytes);
    *known = *known == NO_INDEX ? hint : zr_common_type((Type)*known, (Type)hint);
    b->must_rebuild = true;
}

static bool is_carried(const Builder *b, const Loop *loop, uint32_t number) {
    return set_has(loop->assigned, number) && b->state.items[b->scope->first + number].type != TYPE_DEAD;
}

// An object may stay virtual through a loop only if the loop neither changes it nor needs its address. That is the
// usual case for a closure or a range, and too rare for a record or an array to be worth trying.
static void settle_virtuals(Builder *b, const Loop *loop) {
    for (uint32_t i = 0; i < register_count(b->scope->function); i++) {
        Item item = b->state.items[b->scope->first + i];
        if (item.type == TYPE_VIRTUAL && is_carried(b, loop, i)) zr_materialise(b, item.virtual);
    }
    uint32_t reachable = zr_reachable_virtuals(&b->state, b->state.items, b->state.count);
    for (uint32_t number = 0; number < MOST_VIRTUALS; number++) {
        const Virtual *object = reachable >> number & 1 ? b->state.virtuals[number] : NULL;
        if (object && (object->kind == VIRTUAL_RECORD || object->kind == VIRTUAL_ARRAY ||
                       b->knowledge->assumes_nothing || read_hint(b, (HintKey){object->site, NO_INDEX}) != NO_INDEX)) {
            zr_materialise(b, number);
        }
    }
}

static HintKey register_hint(const Builder *b, const Loop *loop, uint32_t number) {
    return (HintKey){&b->scope->function->code[loop->header->start], number};
}

// A reference is carried boxed, since the next one mostly comes straight from a load.
static Type carried_type(const Builder *b, const Loop *loop, uint32_t number) {
    Type type = zr_phi_type(b->state.items[b->scope->first + number]);
    uint32_t hint = read_hint(b, register_hint(b, loop, number));
    if (type == TYPE_REFERENCE || b->knowledge->assumes_nothing) return TYPE_ANY;
    return hint == NO_INDEX ? type : zr_common_type(type, (Type)hint);
}

// What the current path gives each register's phi; NULL where there is none, or where it does not fit.
static SsaValue **phi_inputs(Builder *b, const LoopHeader *header) {
    uint32_t count = register_count(b->scope->function);
    SsaValue **inputs = ARENA_ARRAY(b->arena, SsaValue *, count);
    for (uint32_t i = 0; i < count; i++) {
        Type type = zr_phi_type(header->state.items[b->scope->first + i]);
        if (type == TYPE_DEAD || !set_has(header->loop->assigned, i)) continue;
        Item item = zr_read_register(b, register_after(0, i));
        Type needed = zr_common_type(type, zr_phi_type(item));
        if (needed == type) {
            inputs[i] = zr_widen(b, item, type);
        } else {
            leave_hint(b, register_hint(b, header->loop, i), needed);
        }
    }
    return inputs;
}

static void check_virtuals_unchanged(Builder *b, const State *header) {
    uint32_t kept = zr_reachable_virtuals(header, header->items, header->count);
    for (uint32_t number = 0; number < MOST_VIRTUALS; number++) {
        if (kept >> number & 1 && b->state.virtuals[number] != header->virtuals[number])
            leave_hint(b, (HintKey){header->virtuals[number]->site, NO_INDEX}, TYPE_ANY);
    }
}

static void jump_to_header(Builder *b, const LoopHeader *header) {
    ASSERT(b->state.count == header->state.count);
    start_instruction(b, &b->scope->function->code[header->loop->header->start]);
    zr_require_fuel(b, header->state.covered);
    zr_settle_fuel(b, 0);
    SsaValue **inputs = phi_inputs(b, header);
    check_virtuals_unchanged(b, &header->state);
    bool is_entering = zr_ssa_predecessor_count(header->block) == 0;
    if (is_entering && !header->loop->has_inner_loop && !b->scope->function->jit->has_mispredicted)
        zr_ssa_allow_prediction(b->graph, zr_exit_before(b, EXIT_BOUNDS));
    SsaBlock *from = zr_ssa_current(b->graph);
    zr_ssa_jump(b->graph, header->block);
    for (uint32_t i = 0; i < register_count(b->scope->function); i++) {
        Item phi = header->state.items[b->scope->first + i];
        if (inputs[i]) zr_ssa_phi_input(b->graph, phi.whole ? phi.whole : phi.value, from, inputs[i]);
    }
}

// Whether each back edge is a backward jump, which polls. Otherwise that jump comes later in the iteration.
static bool starts_with_poll(const Builder *b, const Loop *loop) {
    FOR_EACH(Block *const, from, &loop->header->predecessors) {
        const Instruction *last = &b->scope->function->code[(*from)->end - 1];
        if ((*from)->order >= loop->header->order && ((*from)->target != loop->header || last->b == 0)) return false;
    }
    return true;
}

const LoopHeader *zr_open_loop(Builder *b, const Loop *loop) {
    ASSERT(instruction_index(b->scope) == loop->header->start);
    settle_virtuals(b, loop);
    LoopHeader *header = ARENA_NEW(b->arena, LoopHeader);
    *header = (LoopHeader){loop, zr_ssa_block(b->graph), zr_copy_state(b, &b->state)};
    header->state.owed = 0;
    header->state.covered = starts_with_poll(b, loop) ? FUEL_MARGIN / 2 : 0;
    SsaBlock *before = zr_ssa_current(b->graph);
    zr_ssa_enter(b->graph, header->block);
    for (uint32_t i = 0; i < register_count(b->scope->function); i++) {
        if (!is_carried(b, loop, i)) continue;
        Type type = carried_type(b, loop, i);
        header->state.items[b->scope->first + i] = zr_phi_item(b, zr_new_phi(b, header->block, type), type);
    }
    zr_ssa_enter(b->graph, before);
    jump_to_header(b, header);
    b->state = zr_copy_state(b, &header->state);
    zr_ssa_enter(b->graph, header->block);
    return header;
}

void zr_close_loop(Builder *b, const LoopHeader *header) {
    Join *back_edges = &b->scope->joins[header->loop->header->number];
    while (back_edges->count) {
        Edge edge = POP(back_edges);
        b->state = edge.state;
        zr_ssa_enter(b->graph, edge.block);
        jump_to_header(b, header);
    }
}
