#include "jit/build/method_calls.h"

#include "jit/build/calls.h"
#include "jit/build/generic.h"
#include "jit/build/shape_dispatch.h"
#include "jit/heap/loads.h"
#include "jit/heap/records.h"
#include "jit/state/items.h"
#include "vm/objects/class.h"
#include "vm/objects/closure.h"
#include "vm/translate/register_use.h"

enum { MOST_INLINED_METHODS = 4 };

static uint32_t row_size(const Builder *b) { return call_row_size(b->scope->function, b->scope->instruction); }

// Inlining several methods within each of several would multiply the code.
static void call_method(Builder *b, Function *method, uint32_t arm_count) {
    bool was_in_arm = b->is_in_arm;
    bool is_worth_inlining = arm_count == 1 || (arm_count <= MOST_INLINED_METHODS && !was_in_arm);
    b->is_in_arm |= arm_count > 1;
    zr_build_script_call(b, method, b->scope->instruction->b, row_size(b), is_worth_inlining);
    b->is_in_arm = was_in_arm;
}

static void call_field(Builder *b, SsaValue *receiver, int32_t offset) {
    Item callee = build_load(b, zr_field_access(b, receiver, offset, site_name(b)), TYPE_ANY);
    zr_build_closure_call(b, callee, b->scope->instruction->b, row_size(b) - 1);
}

static void call_cached(Builder *b, SsaValue *receiver, const CacheEntry *entry, uint32_t arm_count) {
    switch (entry->kind) {
    case CACHED_FUNCTION: call_method(b, cached_function(entry), arm_count); break;
    case CACHED_NATIVE: zr_build_native_call(b, cached_native(entry), b->scope->instruction->b, row_size(b)); break;
    case CACHED_FIELD: call_field(b, receiver, cached_offset(entry)); break;
    case CACHED_GROWTH:
    case CACHED_BINDING: ASSERT_SAYING(false, "the entry is of a call"); break;
    }
}

static bool call_virtual_record(Builder *b, const Shape *shape) {
    int32_t first = b->scope->instruction->b;
    uint32_t index = zr_find_field(shape, site_name(b));
    if (index != NO_INDEX) {
        zr_build_closure_call(b, virtual_of(b, zr_read_register(b, first))->fields[index], first, row_size(b) - 1);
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
    if (!zr_item_is_constant(b, zr_read_register(b, first), &class) || !is_kind(class, KIND_CLASS)) return false;
    Value method = zr_find_method(b->vm, as_class(class), reference_value(site_name(b)), true);
    if (!is_kind(method, KIND_CLOSURE)) return false;
    zr_build_script_call(b, as_closure(method)->function, register_after(first, 1), row_size(b) - 1, true);
    return true;
}

void zr_build_method_call(Builder *b) {
    if (call_static_method(b)) return;
    const Shape *shape = zr_virtual_receiver_shape(b);
    if (!shape || !call_virtual_record(b, shape)) zr_dispatch_by_site(b, (Arms){call_cached, zr_build_generic});
}
