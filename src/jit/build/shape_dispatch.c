#include "jit/build/shape_dispatch.h"

#include "jit/flow/conversions.h"
#include "jit/flow/merge.h"
#include "jit/heap/shapes.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"

// With more shapes than this a site jumps by a table, if their numbers lie close enough together for one.
enum { MOST_TESTED_SHAPES = 3, LARGEST_SHAPE_TABLE = 512 };

static bool have_same_effect(const CacheEntry *one, const CacheEntry *other) {
    if (one->kind != other->kind) return false;
    if (!caches_field(one)) return one->as.method == other->as.method;
    return cached_offset(one) == cached_offset(other) && cached_next_shape(one) == one->shape &&
           cached_next_shape(other) == other->shape;
}

// Sends each shape to its block; shapes that are treated alike share one.
static void branch_on_shape(Builder *b, SsaValue *shape, const CacheEntry *entries, SsaBlock *const *blocks,
                            uint32_t count, SsaBlock *otherwise) {
    uint32_t least = UINT32_MAX, greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        least = MIN(least, entries[i].shape);
        greatest = MAX(greatest, entries[i].shape);
    }
    if (count > MOST_TESTED_SHAPES && greatest - least < LARGEST_SHAPE_TABLE) {
        SsaBlock **targets = ARENA_ARRAY(b->arena, SsaBlock *, greatest - least + 1);
        for (uint32_t i = 0; i <= greatest - least; i++) targets[i] = otherwise;
        for (uint32_t i = 0; i < count; i++) targets[entries[i].shape - least] = blocks[i];
        zr_ssa_switch(b->graph, binary(b, SSA_SUBTRACT, shape, i32(b, least)), targets, greatest - least + 1,
                      otherwise);
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        SsaBlock *next = i + 1 == count ? otherwise : zr_ssa_block(b->graph);
        zr_ssa_branch(b->graph, binary(b, SSA_EQUAL, shape, i32(b, entries[i].shape)), blocks[i], next);
        zr_ssa_enter(b->graph, next);
    }
}

// A site that has met what cannot be cached has no guard, and goes to `otherwise` with what is no reference.
static SsaValue *receiver_object(Builder *b, SsaBlock *otherwise) {
    Item receiver = zr_read_register(b, b->scope->instruction->b);
    if (!has_seen(b, SEEN_OTHER) || receiver.type != TYPE_ANY) return zr_to_reference(b, receiver);
    SsaBlock *next = zr_ssa_block(b->graph);
    zr_ssa_branch(b->graph, unary(b, SSA_IS_REFERENCE, receiver.value), next, otherwise);
    zr_ssa_enter(b->graph, next);
    return zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, receiver.value, NO_EXIT);
}

// Builds an arm for each cached shape, behind a test for that shape, and merges the paths.
static void dispatch_on_shape(Builder *b, const CacheEntry *entries, uint32_t count, Arms arms) {
    SsaBlock *blocks[MOST_CACHED_SHAPES], *otherwise = zr_ssa_block(b->graph);
    uint32_t leaders[MOST_CACHED_SHAPES], arm_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t same = 0;
        while (same < i && !have_same_effect(&entries[same], &entries[i])) same++;
        blocks[i] = same < i ? blocks[same] : zr_ssa_block(b->graph);
        if (same == i) leaders[arm_count++] = i;
    }
    SsaValue *object = receiver_object(b, otherwise);
    SsaExit exit = has_seen(b, SEEN_OTHER) ? NO_EXIT : guard_exit(b);
    branch_on_shape(b, load(b, SSA_I32, shape_access(object)), entries, blocks, count, otherwise);
    State before = b->state;
    Join after = {0};
    for (uint32_t i = 0; i < arm_count; i++) {
        b->state = zr_copy_state(b, &before);
        zr_ssa_enter(b->graph, blocks[leaders[i]]);
        arms.cached(b, object, &entries[leaders[i]], arm_count);
        zr_end_instruction_at(b, &after);
    }
    b->state = before;
    zr_ssa_mark_cold(otherwise);
    zr_ssa_enter(b->graph, otherwise);
    if (exit.state) {
        zr_ssa_exit(b->graph, exit);
    } else {
        arms.generic(b);
    }
    zr_end_instruction_at(b, &after);
    zr_merge(b, &after);
}

static SsaValue *require_shape(Builder *b, Item receiver, uint32_t shape) {
    if (!shape_is_of_record(shape)) return zr_to_kind(b, receiver, (Kind)shape);
    SsaValue *object = zr_to_reference(b, receiver);
    guard(b, binary(b, SSA_EQUAL, load(b, SSA_I32, shape_access(object)), i32(b, shape)));
    return object;
}

// The entries live in the arena, since inlining goes deep.
void zr_dispatch_by_site(Builder *b, Arms arms) {
    const Instruction *site = b->scope->instruction;
    Item receiver = zr_read_register(b, site->b);
    CacheEntry *entries = ARENA_ARRAY(b->arena, CacheEntry, MOST_CACHED_SHAPES);
    bool may_be_cached = may_speculate(b) && !is_numeric(receiver) && receiver.type != TYPE_BOOLEAN;
    uint32_t count = may_be_cached ? zr_list_site(site, entries) : 0;
    if (count == 0 || (count == MOST_CACHED_SHAPES && has_seen(b, SEEN_OTHER))) {
        arms.generic(b);
    } else if (count == 1 && !has_seen(b, SEEN_OTHER)) {
        arms.cached(b, require_shape(b, receiver, entries->shape), entries, 1);
    } else {
        dispatch_on_shape(b, entries, count, arms);
    }
}

Shape *zr_virtual_receiver_shape(const Builder *b) {
    const Virtual *object = virtual_of(b, zr_read_register(b, b->scope->instruction->b));
    return object && object->kind == VIRTUAL_RECORD ? object->model : NULL;
}
