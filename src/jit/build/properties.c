#include "jit/build/properties.h"

#include "jit/build/effects.h"
#include "jit/build/generic.h"
#include "jit/build/shape_dispatch.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/heap/barrier.h"
#include "jit/heap/escape_analysis.h"
#include "jit/heap/loads.h"
#include "jit/heap/records.h"
#include "jit/state/items.h"
#include "vm/objects/class.h"
#include "vm/runtime/access.h"

static Item bind_method(Builder *b, Object *method) {
    Virtual *bound = zr_draft_virtual(b, VIRTUAL_BOUND_METHOD, method, 1);
    bound->fields[0] = zr_read_register(b, b->scope->instruction->b);
    return zr_new_virtual(b, bound);
}

static Item get_field(Builder *b, SsaValue *record, int32_t offset) {
    if (offset == 0) return zr_constant_item(b, VALUE_NIL);
    SsaAccess field = zr_field_access(b, record, offset, site_name(b));
    return build_load(b, field, zr_expected_result(b));
}

static void get_cached(Builder *b, SsaValue *record, const CacheEntry *entry, MAYBE_UNUSED uint32_t arm_count) {
    switch (entry->kind) {
    case CACHED_FIELD: set_result(b, get_field(b, record, cached_offset(entry))); break;
    case CACHED_BINDING: set_result(b, bind_method(b, cached_binding(entry))); break;
    case CACHED_GROWTH:
    case CACHED_FUNCTION:
    case CACHED_NATIVE: ASSERT_SAYING(false, "the entry is of a read"); break;
    }
}

static void set_cached(Builder *b, SsaValue *record, const CacheEntry *entry, MAYBE_UNUSED uint32_t arm_count) {
    Item value = escaped(b, zr_read_register(b, b->scope->instruction->a));
    switch (entry->kind) {
    case CACHED_FIELD: break;
    case CACHED_GROWTH: zr_build_grow_overflow(b, record, b->vm->shapes.by_number[entry->shape]); break;
    case CACHED_BINDING:
    case CACHED_FUNCTION:
    case CACHED_NATIVE: ASSERT_SAYING(false, "the entry is of a store"); break;
    }
    zr_build_store(b, zr_field_access(b, record, cached_offset(entry), site_name(b)), value);
    if (cached_next_shape(entry) != entry->shape) zr_build_store_shape(b, record, cached_next_shape(entry));
}

// Where a script could have a say, only the inline cache can vouch that it has none for a shape.
static bool is_plain_access(const Builder *b, const Shape *shape) {
    if (!shape->class || !zr_may_run_script(b)) return true;
    CacheEntry entries[MOST_CACHED_SHAPES];
    for (uint32_t i = zr_list_site(b->scope->instruction, entries); i-- > 0;) {
        if (entries[i].shape == shape->number) return caches_field(&entries[i]) || entries[i].kind == CACHED_BINDING;
    }
    return false;
}

// These two give false, having built nothing, if the record has to escape.

static bool get_virtual_field(Builder *b, Item record, const Shape *shape) {
    uint32_t index = zr_find_field(shape, site_name(b));
    if (index == NO_INDEX && shape->class) {
        Value method = zr_find_method(b->vm, shape->class, reference_value(site_name(b)), false);
        if (method != VALUE_ABSENT) set_result(b, bind_method(b, as_object(method)));
        return method != VALUE_ABSENT;
    }
    set_result(b, index == NO_INDEX ? zr_constant_item(b, VALUE_NIL) : virtual_of(b, record)->fields[index]);
    return true;
}

static bool set_virtual_field(Builder *b, Item record, Shape *shape) {
    uint32_t index = zr_find_field(shape, site_name(b));
    if (index == NO_INDEX) {
        index = shape->field_count;
        shape = index < shape->inline_count ? zr_find_transition(b->vm, shape, site_name(b)) : NULL;
        if (!shape) return false;
        zr_rely_on(b, shape);
    }
    return zr_set_virtual_field(b, record, index, zr_read_register(b, b->scope->instruction->a), shape);
}

// Until a site has met what cannot be cached it takes no shortcut, so that its inline cache can still learn.
static void access_any(Builder *b) {
    const Instruction *site = b->scope->instruction;
    if (!has_seen(b, SEEN_OTHER)) {
        zr_build_generic(b);
        return;
    }
    SsaValue *receiver = zr_to_boxed(b, zr_read_register(b, site->b)), *name = ssa_pointer(b->graph, site_name(b));
    if (site->operation == DO_GET_PROPERTY) {
        set_result(b, CALL_SHORTCUT(b, zr_get_property, receiver, name));
        return;
    }
    SsaValue *value = zr_to_boxed(b, zr_read_register(b, site->a));
    CALL_SHORTCUT(b, zr_set_property, receiver, name, value);
}

void zr_build_property(Builder *b) {
    const Instruction *site = b->scope->instruction;
    bool is_read = site->operation == DO_GET_PROPERTY;
    ASSERT(is_read || site->operation == DO_SET_PROPERTY);
    Shape *shape = zr_virtual_receiver_shape(b);
    if (shape && is_plain_access(b, shape)) {
        Item record = zr_read_register(b, site->b);
        if (is_read ? get_virtual_field(b, record, shape) : set_virtual_field(b, record, shape)) return;
    }
    zr_dispatch_by_site(b, (Arms){is_read ? get_cached : set_cached, access_any});
}
