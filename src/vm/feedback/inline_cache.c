#include "vm/feedback/inline_cache.h"

#include "vm/objects/string.h"
#include "vm/runtime/call.h"
#include "vm/runtime/library_methods.h"
#include "vm/translate/register_use.h"

static int32_t field_offset(const Shape *shape, uint32_t index) {
    if (index < shape->inline_count) return (int32_t)record_size(index);
    return -(int32_t)(sizeof(Slots) + (index - shape->inline_count) * sizeof(Value));
}

static bool describe_field(const ZrVm *vm, const Function *function, const Instruction *site, Shape *shape,
                           CacheEntry *entry) {
    const String *name = name_at(function, site);
    uint32_t index = zr_find_field(shape, name);
    if (index == NO_INDEX && site->operation == DO_SET_PROPERTY) {
        index = shape->field_count;
        if (field_needs_more_slots(shape)) entry->kind = CACHED_GROWTH;
        shape = zr_find_transition(vm, shape, name);
    }
    // A plain object reads nil for a key that it lacks.
    if (!shape || (index == NO_INDEX && (site->operation != DO_GET_PROPERTY || shape->class))) return false;
    entry->as.field.offset = index == NO_INDEX ? 0 : field_offset(shape, index);
    entry->as.field.next_shape = shape->number;
    return true;
}

static bool describe_method(const Instruction *site, Value method, CacheEntry *entry) {
    if (method == VALUE_ABSENT) return false;
    if (site->operation == DO_GET_PROPERTY) {
        entry->kind = CACHED_BINDING;
        entry->as.method = as_object(method);
        return true;
    }
    if (is_kind(method, KIND_NATIVE)) {
        entry->kind = CACHED_NATIVE;
        entry->as.method = as_object(method);
        return native_accepts(cached_native(entry), instruction_argument_count(site));
    }
    entry->kind = CACHED_FUNCTION;
    entry->as.method = &as_closure(method)->function->header;
    return function_accepts(cached_function(entry), instruction_argument_count(site));
}

typedef enum { FOUND_CACHEABLE, FOUND_NOT_YET, FOUND_UNCACHEABLE, FOUND_FAILURE } Found;

static Found describe_library_method(ZrVm *vm, const Frame *frame, Kind kind, CacheEntry *entry) {
    const Function *function = frame->function;
    String *name = name_at(function, frame->instruction);
    Value method = zr_find_library_method(vm, kind, name);
    if (method == VALUE_FAILED) return FOUND_FAILURE;
    if (!describe_method(frame->instruction, method, entry)) return FOUND_UNCACHEABLE;
    if (entry->kind != CACHED_FUNCTION || function->program->is_library) return FOUND_CACHEABLE;
    Function *copy = zr_copy_function(vm, cached_function(entry), function->owner);
    if (!copy) return FOUND_FAILURE;
    entry->as.method = &copy->header;
    return zr_keep_alive(vm, function->owner, copy) ? FOUND_CACHEABLE : FOUND_UNCACHEABLE;
}

static Found describe(ZrVm *vm, const Frame *frame, Value receiver, CacheEntry *entry) {
    const Function *function = frame->function;
    const Instruction *site = frame->instruction;
    *entry = (CacheEntry){.shape = as_object(receiver)->shape, .kind = CACHED_FIELD};
    if (!is_record(receiver)) {
        bool has_methods = site->operation != DO_SET_PROPERTY && !is_kind(receiver, KIND_CLASS);
        return has_methods ? describe_library_method(vm, frame, as_object(receiver)->kind, entry) : FOUND_UNCACHEABLE;
    }
    Shape *shape = shape_of(vm, as_record(receiver));
    if (shape->is_dictionary) return FOUND_UNCACHEABLE;
    if (describe_field(vm, function, site, shape, entry)) {
        shape = vm->shapes.by_number[cached_next_shape(entry)]; // which keeps its parent alive
    } else if (site->operation == DO_SET_PROPERTY) {
        return shape->field_count == MOST_FIELDS ? FOUND_UNCACHEABLE : FOUND_NOT_YET;
    } else if (!describe_method(site, zr_find_method(vm, shape->class, reference_value(name_at(function, site)), false),
                                entry)) {
        return FOUND_UNCACHEABLE;
    }
    return zr_keep_alive(vm, function->owner, shape) ? FOUND_CACHEABLE : FOUND_UNCACHEABLE;
}

uint32_t zr_list_site(const Instruction *site, CacheEntry entries[MOST_CACHED_SHAPES]) {
    if (site->variant == VARIANT_SLOW) return 0;
    if (site->seen & SEEN_MANY) {
        uint32_t count = 0;
        for (uint32_t i = 0; i <= instruction_cache(site)->mask; i++) {
            if (instruction_cache(site)->entries[i].shape != NO_SHAPE)
                entries[count++] = instruction_cache(site)->entries[i];
        }
        return count;
    }
    if (site->operation != DO_CALL_METHOD) {
        const FieldCache *field = instruction_field(site);
        *entries = (CacheEntry){field->shape, CACHED_FIELD, .as.field = {site->c, field->next_shape}};
    } else if (site->variant == VARIANT_CALL_METHOD) {
        *entries =
            (CacheEntry){(uint32_t)site->c, CACHED_FUNCTION, .as.method = instruction_object(site, KIND_FUNCTION)};
    } else {
        *entries = (CacheEntry){(uint32_t)site->c, CACHED_NATIVE, .as.method = instruction_object(site, KIND_NATIVE)};
    }
    return 1;
}

static Variant native_variant(const Native *native, uint32_t count) {
    switch (native->definition.intrinsic) {
    case INTRINSIC_PUSH: return count == 2 ? VARIANT_PUSH : VARIANT_CALL_NATIVE_METHOD;
    case INTRINSIC_POP: return VARIANT_POP;
    case INTRINSIC_CODE_AT: return count == 2 ? VARIANT_CODE_AT : VARIANT_CALL_NATIVE_METHOD;
    case INTRINSIC_RESUME: return VARIANT_RESUME;
    default: return VARIANT_CALL_NATIVE_METHOD;
    }
}

// VARIANT_SLOW if the entry is not of a sort that an instruction can hold.
static Variant cache_monomorphic(Instruction *site, const CacheEntry *entry) {
    if (caches_field(entry)) {
        if (site->operation == DO_CALL_METHOD || cached_offset(entry) <= 0) return VARIANT_SLOW;
        site->c = cached_offset(entry);
        set_instruction_field(site, (FieldCache){entry->shape, cached_next_shape(entry)});
        return site->operation == DO_GET_PROPERTY ? VARIANT_GET_FIELD : VARIANT_SET_FIELD;
    }
    if (entry->kind == CACHED_BINDING) return VARIANT_SLOW;
    site->c = (int32_t)entry->shape;
    set_instruction_object(site, entry->as.method);
    if (entry->kind == CACHED_NATIVE) return native_variant(cached_native(entry), instruction_argument_count(site));
    return cached_function(entry)->plain_count == instruction_argument_count(site) ? VARIANT_CALL_METHOD : VARIANT_SLOW;
}

static void insert(PolymorphicCache *cache, const CacheEntry *entry) {
    ASSERT(cache->count * 2 <= cache->mask && !find_cached(cache, entry->shape));
    uint32_t at = entry->shape & cache->mask;
    while (cache->entries[at].shape != NO_SHAPE) at = (at + 1) & cache->mask;
    cache->entries[at] = *entry;
    cache->count++;
}

// A table is kept at most half full. False if there is no memory for a larger one.
static bool cache_polymorphic(Program *owner, Instruction *site, const CacheEntry *entries, uint32_t count) {
    if (site->seen & SEEN_MANY && count * 2 <= instruction_cache(site)->mask + 1) {
        insert(instruction_cache(site), &entries[count - 1]);
        return true;
    }
    uint32_t capacity = site->seen & SEEN_MANY ? (instruction_cache(site)->mask + 1) * 4 : 4;
    PolymorphicCache *cache = zr_program_memory(owner, sizeof(PolymorphicCache) + capacity * sizeof(CacheEntry));
    if (!cache) return false;
    cache->mask = capacity - 1;
    for (uint32_t i = 0; i < capacity; i++) cache->entries[i].shape = NO_SHAPE;
    for (uint32_t i = 0; i < count; i++) insert(cache, &entries[i]);
    site->seen |= SEEN_MANY;
    set_instruction_cache(site, cache);
    return true;
}

static bool is_cached(const Instruction *site, uint32_t shape) {
    if (site->variant == VARIANT_SLOW) return false;
    if (site->seen & SEEN_MANY) return find_cached(instruction_cache(site), shape) != NULL;
    return shape == (site->operation == DO_CALL_METHOD ? (uint32_t)site->c : instruction_field(site)->shape);
}

static Found learn(ZrVm *vm, const Frame *frame, Value receiver, Variant *variant) {
    Instruction *site = frame->instruction;
    if (site->seen & SEEN_MANY && instruction_cache(site)->count == MOST_CACHED_SHAPES) return FOUND_UNCACHEABLE;
    CacheEntry entries[MOST_CACHED_SHAPES];
    uint32_t count = zr_list_site(site, entries);
    Found found = describe(vm, frame, receiver, &entries[count++]);
    if (found != FOUND_CACHEABLE) return found;
    if (count == 1) *variant = cache_monomorphic(site, entries);
    if (count == 1 && *variant != VARIANT_SLOW) return found;
    if (!cache_polymorphic(frame->function->owner, site, entries, count)) return FOUND_UNCACHEABLE;
    *variant = site->operation == DO_GET_PROPERTY   ? VARIANT_GET_CACHED
               : site->operation == DO_SET_PROPERTY ? VARIANT_SET_CACHED
                                                    : VARIANT_CALL_CACHED;
    return found;
}

bool zr_observe_site(ZrVm *vm, const Frame *frame, Variant *variant) {
    Instruction *site = frame->instruction;
    const Value *row = register_at(frame->base, site->b);
    uint32_t count = site->operation == DO_CALL_METHOD ? call_row_size(frame->function, site) : 0;
    *variant = site->variant;
    Found found = FOUND_UNCACHEABLE;
    if (is_reference(*row) && count <= UINT8_MAX) {
        if (count) set_instruction_argument_count(site, count);
        found = is_cached(site, as_object(*row)->shape) ? FOUND_CACHEABLE : learn(vm, frame, *row, variant);
    }
    if (found == FOUND_UNCACHEABLE) site->seen |= SEEN_OTHER;
    if (*variant == VARIANT_CODE_AT && is_string(*row) && !(string_is_ascii(as_string(*row)) && is_integer(row[1]))) {
        *variant = VARIANT_CALL_NATIVE_METHOD;
    }
    return found != FOUND_FAILURE;
}
