// The order of building: block by block, and loops as wholes.
//
// The first turn of an innermost loop is built apart, before the loop proper. Whatever that turn has checked or
// loaded, and the loop does not change, is then known inside it; and the loop's phis start from the types that a turn
// really leaves. Entering in the middle of a loop is the same thing: the rest of that turn is built apart.
#include "jit/state/builder.h"

enum { LARGEST_PEELED_LOOP = 140, LARGEST_LOOP_PEELED_AFTER_ENTRY = 40, LARGEST_GRAPH_TO_PEEL = 8000 };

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
    Text bytes = zr_text_copy(knowledge->arena, (Text){(const char *)&key, sizeof key});
    uint32_t *known = zr_table_entry(knowledge->arena, &knowledge->hints, bytes);
    *known = *known == NO_INDEX ? hint : zr_common_type((Type)*known, (Type)hint);
    b->must_rebuild = true;
}

const Analysis *zr_analysis_of(Builder *b, Function *function) {
    Knowledge *knowledge = b->knowledge;
    uintptr_t address = (uintptr_t)function;
    Text key = {(const char *)&address, sizeof address};
    uint32_t number = zr_table_get(&knowledge->analysis_numbers, key);
    if (number != NO_INDEX) return knowledge->analyses.items[number];
    Analysis *analysis = function->code && zr_jit_function(function) ? zr_analyse(knowledge->arena, function) : NULL;
    *zr_table_entry(knowledge->arena, &knowledge->analysis_numbers, zr_text_copy(knowledge->arena, key)) =
        knowledge->analyses.count;
    PUSH(knowledge->arena, &knowledge->analyses, analysis);
    return analysis;
}

void zr_open_scope(Builder *b, Scope *scope, Function *function) {
    *scope = (Scope){
        .function = function, .analysis = zr_analysis_of(b, function), .caller = b->scope, .first = b->state.count};
    scope->depth = b->scope ? b->scope->depth + 1 : 0;
    scope->instruction = function->code;
    scope->joins = ARENA_ARRAY(b->arena, Join, scope->analysis->blocks.count);
    b->state.count += register_count(function) + 1;
    Item *items = ARENA_ARRAY(b->arena, Item, b->state.count);
    if (scope->first) memcpy(items, b->state.items, scope->first * sizeof(Item));
    b->state.items = items;
    b->state.before = NULL;
    b->scope = scope;
}

static void build_block(Builder *b, const Block *block) {
    Scope *scope = b->scope;
    for (uint32_t index = block->start; index < block->end && is_reachable(b); index++) {
        scope->instruction = &scope->function->code[index];
        b->state.before = NULL;
        if (scope->instruction->seen || b->compiles_unseen) {
            zr_build_instruction(b);
        } else {
            zr_ssa_exit(b->graph, zr_exit_before(b, EXIT_UNSEEN));
        }
    }
    if (block->next) zr_go_to(b, block->next);
}

static void build_loop(Builder *b, const Loop *loop);

// Builds the members that some path has reached, but for the header.
static void build_members(Builder *b, const Loop *loop) {
    FOR_EACH(Block *const, member, &loop->members) {
        const Block *block = *member;
        if (block == loop->header) continue;
        if (block->loop != loop) {
            build_loop(b, block->loop);
            continue;
        }
        b->scope->instruction = &b->scope->function->code[block->start];
        if (zr_merge(b, &b->scope->joins[block->number])) build_block(b, block);
    }
}

static bool merge_at_header(Builder *b, const Loop *loop) {
    b->scope->instruction = &b->scope->function->code[loop->header->start];
    return zr_merge(b, &b->scope->joins[loop->header->number]);
}

// What it inlines does not count against the loop proper, which matters more.
static void build_first_turn(Builder *b, const Loop *loop, bool is_whole) {
    bool was_in_first_turn = b->is_in_first_turn;
    uint32_t inlined_size = b->inlined_size;
    b->is_in_first_turn = is_whole || was_in_first_turn;
    if (is_whole && merge_at_header(b, loop)) build_block(b, loop->header);
    build_members(b, loop);
    b->is_in_first_turn = was_in_first_turn;
    b->inlined_size = inlined_size;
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
        if (object && (object->kind == KIND_RECORD || object->kind == KIND_ARRAY || b->knowledge->assumes_nothing ||
                       read_hint(b, (HintKey){object->site, NO_INDEX}) != NO_INDEX)) {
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

// Ends the current path at a loop's header, whose state has the phis.
static void jump_to_header(Builder *b, const Loop *loop, SsaBlock *block, const State *header) {
    uint32_t count = register_count(b->scope->function), first = b->scope->first;
    SsaValue **inputs = ARENA_ARRAY(b->arena, SsaValue *, count);
    b->state.before = NULL;
    zr_require_fuel(b, header->covered);
    zr_settle_fuel(b, 0);
    for (uint32_t i = 0; i < count; i++) {
        Type type = zr_phi_type(header->items[first + i]);
        if (type == TYPE_DEAD || !set_has(loop->assigned, i)) continue;
        Item item = zr_read(b, (int32_t)(i * sizeof(Value)));
        Type needed = zr_common_type(type, zr_phi_type(item));
        if (needed == type) {
            inputs[i] = zr_widen(b, item, type);
        } else {
            leave_hint(b, register_hint(b, loop, i), needed);
        }
    }
    uint32_t kept = zr_reachable_virtuals(header, header->items, header->count);
    for (uint32_t number = 0; number < MOST_VIRTUALS; number++) {
        if (kept >> number & 1 && b->state.virtuals[number] != header->virtuals[number]) {
            leave_hint(b, (HintKey){header->virtuals[number]->site, NO_INDEX}, TYPE_ANY);
        }
    }
    bool is_entering = zr_ssa_predecessor_count(block) == 0;
    if (is_entering && !loop->has_inner_loop && !b->scope->function->jit->has_mispredicted)
        zr_ssa_allow_prediction(b->graph, zr_exit_before(b, EXIT_BOUNDS));
    SsaBlock *from = zr_ssa_current(b->graph);
    zr_ssa_jump(b->graph, block);
    for (uint32_t i = 0; i < count; i++) {
        Item phi = header->items[first + i];
        if (inputs[i]) zr_ssa_phi_input(b->graph, phi.whole ? phi.whole : phi.value, from, inputs[i]);
    }
}

// Whether each turn comes back to the header by a backward jump. Otherwise that jump comes later in the turn.
static bool starts_with_poll(const Builder *b, const Loop *loop) {
    FOR_EACH(Block *const, from, &loop->header->predecessors) {
        const Instruction *last = &b->scope->function->code[(*from)->end - 1];
        if ((*from)->order >= loop->header->order && ((*from)->target != loop->header || last->b == 0)) return false;
    }
    return true;
}

static void build_loop_proper(Builder *b, const Loop *loop) {
    settle_virtuals(b, loop);
    SsaBlock *block = zr_ssa_block(b->graph);
    State *header = ARENA_NEW(b->arena, State);
    *header = zr_copy_state(b, &b->state);
    header->owed = 0;
    header->covered = starts_with_poll(b, loop) ? FUEL_MARGIN / 2 : 0;
    SsaBlock *before = zr_ssa_current(b->graph);
    zr_ssa_enter(b->graph, block);
    for (uint32_t i = 0; i < register_count(b->scope->function); i++) {
        if (!is_carried(b, loop, i)) continue;
        Type type = carried_type(b, loop, i);
        header->items[b->scope->first + i] = zr_phi_item(b, zr_new_phi(b, block, type), type);
    }
    zr_ssa_enter(b->graph, before);
    jump_to_header(b, loop, block, header);

    b->state = zr_copy_state(b, header);
    zr_ssa_enter(b->graph, block);
    build_block(b, loop->header);
    build_members(b, loop);

    Join *returning = &b->scope->joins[loop->header->number];
    b->scope->instruction = &b->scope->function->code[loop->header->start];
    while (returning->count) {
        Edge edge = POP(returning);
        b->state = edge.state;
        zr_ssa_enter(b->graph, edge.block);
        jump_to_header(b, loop, block, header);
    }
}

// Peeling doubles a loop's code, which its calls may add much to; and a call that remains undoes most of the gain.
static bool is_worth_peeling(const Builder *b, const Loop *loop) {
    if (loop->has_inner_loop || b->is_in_first_turn || zr_ssa_size(b->graph) > LARGEST_GRAPH_TO_PEEL) return false;
    uint32_t size = loop->size;
    FOR_EACH(Block *const, member, &loop->members) {
        for (uint32_t index = (*member)->start; index < (*member)->end; index++) {
            size += zr_callee_size(&b->scope->function->code[index]);
        }
    }
    return size <= LARGEST_PEELED_LOOP;
}

// If the code is entered within the loop, the rest of that turn serves as the first. That misses the header's checks,
// so a small loop gets a whole turn after it.
static void build_loop(Builder *b, const Loop *loop) {
    bool ran_once = b->runs_once, is_entered_within = b->scope->joins[loop->header->number].count == 0;
    bool is_peeled = is_worth_peeling(b, loop);
    b->loop_depth++;
    b->runs_once &= !is_peeled;
    if (is_entered_within) build_first_turn(b, loop, false);
    if (is_peeled && (!is_entered_within || loop->size <= LARGEST_LOOP_PEELED_AFTER_ENTRY))
        build_first_turn(b, loop, true);
    b->runs_once = false;
    if (merge_at_header(b, loop)) build_loop_proper(b, loop);
    b->runs_once = ran_once;
    b->loop_depth--;
}

void zr_build_scope(Builder *b) { build_members(b, &b->scope->analysis->whole); }
