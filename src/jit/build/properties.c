// Fields and methods, by the shapes that a site has cached.
#include "jit/state/builder.h"

#include "vm/feedback/inline_cache.h"
#include "vm/runtime/access.h"
#include "vm/runtime/call.h"
#include "vm/translate/register_use.h"

#include <stdlib.h>

// With more shapes than this a site jumps by a table, if their numbers lie close enough together for one.
enum { MOST_TESTED_SHAPES = 3, MOST_INLINED_METHODS = 4, LARGEST_SHAPE_TABLE = 512 };

static SsaAccess field_access(Builder *b, SsaValue *record, int32_t offset, const String *name) {
    if (offset < 0) record = load_reference(b, at(record, offsetof(Record, overflow), ALIAS_OVERFLOW));
    return at(record, (size_t)abs(offset), zr_field_alias(b, name));
}

static const String *site_name(const Builder *b) { return name_at(b->scope->function, b->scope->instruction); }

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

// How a site is built for a cached shape, and for a receiver about which nothing is guessed.
typedef struct {
    void (*cached)(Builder *b, SsaValue *object, const CacheEntry *entry, uint32_t arm_count);
    void (*any)(Builder *b);
} Arms;

static SsaValue *load_shape(const Builder *b, SsaValue *object) {
    return load(b, SSA_I32, at(object, offsetof(Object, shape), ALIAS_SHAPE));
}

// A site that has met what cannot be cached guesses nothing, and goes to `otherwise` with what is no reference.
static SsaValue *receiver_object(Builder *b, SsaBlock *otherwise) {
    Item receiver = zr_read(b, b->scope->instruction->b);
    if (!has_seen(b, SEEN_OTHER) || receiver.type != TYPE_ANY) return zr_to_reference(b, receiver);
    SsaBlock *next = zr_ssa_block(b->graph);
    zr_ssa_branch(b->graph, unary(b, SSA_IS_REFERENCE, receiver.value), next, otherwise);
    zr_ssa_enter(b->graph, next);
    return zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, receiver.value, NO_EXIT);
}

static void end_arm(Builder *b, Join *after) {
    if (is_reachable(b)) zr_prune(b, live_before(b->scope->analysis, instruction_index(b->scope) + 1));
    zr_add_edge_to(b, after);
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
    SsaExit exit = has_seen(b, SEEN_OTHER) ? NO_EXIT : guess(b);
    branch_on_shape(b, load_shape(b, object), entries, blocks, count, otherwise);
    State before = b->state;
    Join after = {0};
    for (uint32_t i = 0; i < arm_count; i++) {
        b->state = zr_copy_state(b, &before);
        zr_ssa_enter(b->graph, blocks[leaders[i]]);
        arms.cached(b, object, &entries[leaders[i]], arm_count);
        end_arm(b, &after);
    }
    b->state = before;
    zr_ssa_mark_cold(otherwise);
    zr_ssa_enter(b->graph, otherwise);
    if (exit.state) {
        zr_ssa_exit(b->graph, exit);
    } else {
        arms.any(b);
    }
    end_arm(b, &after);
    zr_merge(b, &after);
}

static SsaValue *require_shape(Builder *b, Item receiver, uint32_t shape) {
    if (shape < KIND_COUNT) return zr_to_kind(b, receiver, (Kind)shape);
    SsaValue *object = zr_to_reference(b, receiver);
    guard(b, binary(b, SSA_EQUAL, load_shape(b, object), i32(b, shape)));
    return object;
}

// The entries live in the arena, since inlining goes deep.
static void dispatch_by_site(Builder *b, Arms arms) {
    const Instruction *site = b->scope->instruction;
    Item receiver = zr_read(b, site->b);
    CacheEntry *entries = ARENA_ARRAY(b->arena, CacheEntry, MOST_CACHED_SHAPES);
    bool may_be_cached = may_guess(b) && !is_numeric(receiver) && receiver.type != TYPE_BOOLEAN;
    uint32_t count = may_be_cached ? zr_list_site(site, entries) : 0;
    if (count == 0 || (count == MOST_CACHED_SHAPES && has_seen(b, SEEN_OTHER))) {
        arms.any(b);
    } else if (count == 1 && !has_seen(b, SEEN_OTHER)) {
        arms.cached(b, require_shape(b, receiver, entries->shape), entries, 1);
    } else {
        dispatch_on_shape(b, entries, count, arms);
    }
}

static Item bind_method(Builder *b, Object *method) {
    Virtual *bound = zr_draft_virtual(b, KIND_BOUND_METHOD, method, 1);
    bound->fields[0] = zr_read(b, b->scope->instruction->b);
    return zr_new_virtual(b, bound);
}

static void get_cached(Builder *b, SsaValue *record, const CacheEntry *entry, uint32_t arm_count) {
    (void)arm_count;
    set_result(b, entry->kind == CACHED_BINDING ? bind_method(b, cached_binding(entry))
                  : cached_offset(entry)
                      ? zr_load_result(b, field_access(b, record, cached_offset(entry), site_name(b)))
                      : zr_constant_item(b, VALUE_NIL));
}

static void set_cached(Builder *b, SsaValue *record, const CacheEntry *entry, uint32_t arm_count) {
    (void)arm_count;
    Item value = zr_read(b, b->scope->instruction->a);
    if (value.type == TYPE_VIRTUAL) value = typed(TYPE_REFERENCE, zr_materialise(b, value.virtual));
    if (entry->kind == CACHED_GROWTH) zr_grow_overflow(b, record, b->vm->shapes.by_number[entry->shape]);
    zr_store_item(b, field_access(b, record, cached_offset(entry), site_name(b)), value);
    if (cached_next_shape(entry) != entry->shape)
        zr_ssa_store(b->graph, at(record, offsetof(Object, shape), ALIAS_SHAPE), i32(b, cached_next_shape(entry)));
}

// The shape of the current instruction's receiver, if that is a virtual record.
static Shape *virtual_shape(const Builder *b) {
    const Virtual *object = virtual_of(b, zr_read(b, b->scope->instruction->b));
    return object && object->kind == KIND_RECORD ? object->model : NULL;
}

static bool use_virtual_record(Builder *b, Shape *shape) {
    const Instruction *site = b->scope->instruction;
    Item record = zr_read(b, site->b);
    uint32_t index = zr_find_field(shape, site_name(b));
    if (site->operation == DO_GET_PROPERTY) {
        if (index == NO_INDEX && shape->class) {
            Value method = zr_find_method(b->vm, shape->class, reference_value(site_name(b)), false);
            if (method != VALUE_ABSENT) set_result(b, bind_method(b, as_object(method)));
            return method != VALUE_ABSENT;
        }
        set_result(b, index == NO_INDEX ? zr_constant_item(b, VALUE_NIL) : virtual_of(b, record)->fields[index]);
        return true;
    }
    if (index == NO_INDEX) {
        index = shape->field_count;
        shape = index < shape->inline_count ? zr_find_transition(b->vm, shape, site_name(b)) : NULL;
        if (!shape) return false;
        zr_rely_on(b, shape);
    }
    return zr_set_virtual_field(b, record, index, zr_read(b, site->a), shape);
}

// Until a site has met what cannot be cached, the slow path is called in full, so that it can still learn.
static void access_any(Builder *b) {
    const Instruction *site = b->scope->instruction;
    if (!has_seen(b, SEEN_OTHER)) {
        zr_build_generic(b);
        return;
    }
    SsaValue *receiver = zr_to_boxed(b, zr_read(b, site->b)), *name = ssa_pointer(b->graph, site_name(b));
    if (site->operation == DO_GET_PROPERTY) {
        set_result(b, zr_check_result(b, CALL_HELPER(b, zr_get_property, 0, receiver, name), false));
        return;
    }
    SsaValue *value = zr_to_boxed(b, zr_read(b, site->a));
    zr_check_result(b, CALL_HELPER(b, zr_set_property, ALL_ALIASES << ALIAS_SHAPE, receiver, name, value), false);
}

void zr_build_property(Builder *b) {
    Shape *shape = virtual_shape(b);
    if (shape && use_virtual_record(b, shape)) return;
    dispatch_by_site(b,
                     (Arms){b->scope->instruction->operation == DO_GET_PROPERTY ? get_cached : set_cached, access_any});
}

static uint32_t row_size(const Builder *b) { return call_row_size(b->scope->function, b->scope->instruction); }

static void call_cached(Builder *b, SsaValue *receiver, const CacheEntry *entry, uint32_t arm_count) {
    int32_t first = b->scope->instruction->b;
    if (entry->kind == CACHED_FUNCTION) {
        // Inlining several methods within each of several would multiply the code.
        bool was_in_arm = b->is_in_arm;
        b->is_in_arm |= arm_count > 1;
        zr_build_script_call(b, cached_function(entry), first, row_size(b),
                             arm_count == 1 || (arm_count <= MOST_INLINED_METHODS && !was_in_arm));
        b->is_in_arm = was_in_arm;
    } else if (entry->kind == CACHED_NATIVE) {
        zr_build_native_call(b, cached_native(entry), first, row_size(b));
    } else {
        Item callee =
            typed(TYPE_ANY, load(b, SSA_BOXED, field_access(b, receiver, cached_offset(entry), site_name(b))));
        zr_build_closure_call(b, callee, first, row_size(b) - 1);
    }
}

static bool call_virtual_record(Builder *b, const Shape *shape) {
    int32_t first = b->scope->instruction->b;
    uint32_t index = zr_find_field(shape, site_name(b));
    if (index != NO_INDEX) {
        zr_build_closure_call(b, virtual_of(b, zr_read(b, first))->fields[index], first, row_size(b) - 1);
        return true;
    }
    Value method = zr_find_method(b->vm, shape->class, reference_value(site_name(b)), false);
    if (!is_kind(method, KIND_CLOSURE)) return false;
    zr_build_script_call(b, as_closure(method)->function, first, row_size(b), true);
    return true;
}

static bool call_static_method(Builder *b) {
    int32_t first = b->scope->instruction->b;
    Value class;
    if (!zr_item_is_constant(b, zr_read(b, first), &class) || !is_kind(class, KIND_CLASS)) return false;
    Value method = zr_find_method(b->vm, as_class(class), reference_value(site_name(b)), true);
    if (!is_kind(method, KIND_CLOSURE)) return false;
    zr_build_script_call(b, as_closure(method)->function, first + (int32_t)sizeof(Value), row_size(b) - 1, true);
    return true;
}

void zr_build_method_call(Builder *b) {
    if (call_static_method(b)) return;
    const Shape *shape = virtual_shape(b);
    if (!shape || !call_virtual_record(b, shape)) dispatch_by_site(b, (Arms){call_cached, zr_build_generic});
}
