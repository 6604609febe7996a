#include "jit/state/builder.h"

#include "jit/analysis/control_flow.h"
#include "jit/analysis/liveness.h"

enum { MOST_EFFORT = 2000000 };

_Noreturn void zr_give_up(Builder *b) {
    b->knowledge->is_too_large = true;
    zr_arena_exhausted(b->arena);
}

void zr_rely_on(Builder *b, void *object) {
    Program *owner = b->code->function->owner;
    ASSERT(!is_young(b->vm, reference_value(object)));
    enum { RECENT = 32 };
    for (uint32_t i = owner->cached.count; i > 0 && owner->cached.count - i < RECENT; i--) {
        if (owner->cached.items[i - 1] == object) return;
    }
    if (!zr_keep_alive(b->vm, owner, object)) zr_arena_exhausted(b->arena);
}

static Analysis *analyse(Arena *arena, Function *function) {
    Analysis *analysis = function->code && jit_function_of(function) ? zr_find_blocks_and_loops(arena, function) : NULL;
    if (analysis) zr_find_live_registers(arena, analysis);
    return analysis;
}

const Analysis *zr_analysis_of(Builder *b, Function *function) {
    Knowledge *knowledge = b->knowledge;
    uintptr_t address = (uintptr_t)function;
    Text key = {(const char *)&address, sizeof address};
    uint32_t number = zr_table_get(&knowledge->analysis_numbers, key);
    if (number != NO_INDEX) return knowledge->analyses.items[number];
    Analysis *analysis = analyse(knowledge->arena, function);
    *zr_table_entry(knowledge->arena, &knowledge->analysis_numbers, zr_text_copy(knowledge->arena, key)) =
        knowledge->analyses.count;
    PUSH(knowledge->arena, &knowledge->analyses, analysis);
    return analysis;
}

void zr_open_scope(Builder *b, Scope *scope, Function *function) {
    *scope = (Scope){
        .function = function, .analysis = zr_analysis_of(b, function), .caller = b->scope, .first = b->state.count};
    scope->depth = b->scope ? b->scope->depth + 1 : 0;
    ASSERT(scope->analysis);
    scope->joins = ARENA_ARRAY(b->arena, Join, scope->analysis->blocks.count);
    b->state.count += register_count(function) + 1;
    Item *items = ARENA_ARRAY(b->arena, Item, b->state.count);
    if (scope->first) memcpy(items, b->state.items, scope->first * sizeof(Item));
    b->state.items = items;
    b->scope = scope;
    start_instruction(b, function->code);
}

State zr_copy_state(Builder *b, const State *state) {
    b->effort += state->count + MOST_VIRTUALS;
    if (b->effort > MOST_EFFORT) zr_give_up(b);
    State copy = *state;
    size_t size = state->count * sizeof(Item);
    copy.items = memcpy(zr_arena_grow(b->arena, NULL, 0, size), state->items, size);
    return copy;
}

void zr_prune(const Builder *b, const uint64_t *live) {
    Item *items = b->state.items + b->scope->first;
    for (uint32_t i = 0, count = register_count(b->scope->function); i < count; i++) {
        if (items[i].type != TYPE_DEAD && !set_has(live, i)) items[i] = (Item){0};
    }
}

static const Place *place_of(Builder *b, Scope *scope) {
    if (!scope->place || scope->place->instruction != scope->instruction) {
        Place *place = ARENA_NEW(&b->code->arena, Place);
        *place = (Place){scope->function, scope->instruction, scope->caller ? place_of(b, scope->caller) : NULL};
        scope->place = place;
    }
    return scope->place;
}

const Place *zr_place(Builder *b) { return place_of(b, b->scope); }

Scope *zr_catching_scope(const Builder *b) {
    Scope *scope = b->scope;
    while (scope && !current_block(scope)->handler) scope = scope->caller;
    return scope;
}
