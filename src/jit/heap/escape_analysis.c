#include "jit/heap/escape_analysis.h"

#include "jit/heap/objects.h"
#include "jit/state/items.h"

Virtual *zr_draft_virtual(Builder *b, VirtualKind kind, void *model, uint32_t count) {
    Virtual *object = zr_arena_allocate(b->arena, 1, sizeof(Virtual) + count * sizeof(Item));
    *object = (Virtual){++b->virtual_serial, kind, model, b->scope->instruction, count};
    return object;
}

Virtual *zr_redraft_virtual(Builder *b, const Virtual *object, uint32_t count) {
    ASSERT(count >= object->count);
    Virtual *copy = zr_arena_allocate(b->arena, 1, sizeof(Virtual) + count * sizeof(Item));
    memcpy(copy, object, sizeof(Virtual) + object->count * sizeof(Item));
    copy->count = count;
    return copy;
}

static uint32_t add_reachable(const State *state, const Item *items, uint32_t count, uint32_t found) {
    for (uint32_t i = 0; i < count; i++) {
        if (items[i].type != TYPE_VIRTUAL || found >> items[i].virtual & 1) continue;
        const Virtual *object = state->virtuals[items[i].virtual];
        ASSERT_SAYING(object, "no register names an object that has been materialised");
        found = add_reachable(state, object->fields, object->count, found | 1U << items[i].virtual);
    }
    return found;
}

uint32_t zr_reachable_virtuals(const State *state, const Item *items, uint32_t count) {
    return add_reachable(state, items, count, 0);
}

// The parts come first, so that the object is the newest when they are stored, and needs no barrier.
static SsaValue *allocate_virtual(Builder *b, const Virtual *object) {
    SsaValue **fields = ARENA_ARRAY(b->arena, SsaValue *, object->count);
    for (uint32_t i = 0; i < object->count; i++) fields[i] = zr_box(b, escaped(b, object->fields[i]));
    return zr_build_object(b, object, fields);
}

static void replace_in(Item *items, uint32_t count, uint32_t number, SsaValue *object) {
    for (uint32_t i = 0; i < count; i++) {
        if (items[i].type == TYPE_VIRTUAL && items[i].virtual == number) items[i] = typed(TYPE_REFERENCE, object);
    }
}

static bool holds(const Virtual *holder, uint32_t number) {
    for (uint32_t i = 0; i < holder->count; i++) {
        if (holder->fields[i].type == TYPE_VIRTUAL && holder->fields[i].virtual == number) return true;
    }
    return false;
}

SsaValue *zr_materialise(Builder *b, uint32_t virtual) {
    State *state = &b->state;
    // An item that was read before the object was allocated still names it.
    if (!state->virtuals[virtual]) return b->materialised[virtual];
    SsaValue *object = b->materialised[virtual] = allocate_virtual(b, state->virtuals[virtual]);
    state->virtuals[virtual] = NULL;
    replace_in(state->items, state->count, virtual, object);
    for (uint32_t number = 0; number < MOST_VIRTUALS; number++) {
        const Virtual *holder = state->virtuals[number];
        if (!holder || !holds(holder, virtual)) continue;
        Virtual *changed = zr_redraft_virtual(b, holder, holder->count);
        replace_in(changed->fields, changed->count, virtual, object);
        state->virtuals[number] = changed;
    }
    return object;
}

// Forgets the objects that no register leads to any more.
static uint32_t free_number(Builder *b) {
    State *state = &b->state;
    uint32_t reachable = zr_reachable_virtuals(state, state->items, state->count), free = NO_INDEX;
    for (uint32_t number = MOST_VIRTUALS; number-- > 0;) {
        if (reachable >> number & 1) continue;
        state->virtuals[number] = NULL;
        free = number;
    }
    return free;
}

Item zr_new_virtual(Builder *b, const Virtual *draft) {
    uint32_t number = free_number(b);
    if (number == NO_INDEX || draft->count > MOST_VIRTUAL_FIELDS)
        return typed(TYPE_REFERENCE, allocate_virtual(b, draft));
    b->state.virtuals[number] = draft;
    return (Item){.type = TYPE_VIRTUAL, .virtual = (uint8_t)number};
}

bool zr_set_virtual_field(Builder *b, Item object, uint32_t index, Item value, void *model) {
    if (zr_reachable_virtuals(&b->state, &value, 1) >> object.virtual & 1) return false;
    const Virtual *before = virtual_of(b, object);
    ASSERT(index <= before->count);
    Virtual *after = zr_redraft_virtual(b, before, MAX(before->count, index + 1));
    after->fields[index] = value;
    after->model = model;
    b->state.virtuals[object.virtual] = after;
    return true;
}
