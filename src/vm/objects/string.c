#include "vm/objects/string.h"

#include "base/text/utf8.h"
#include "vm/core/limits.h"
#include "vm/core/upcalls.h"
#include "vm/gc/weak_set.h"
#include "vm/objects/slots.h"

enum { MILESTONE_SPACING = 16 };

typedef void *Allocate(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count);

static Value finish_string(String *string, uint32_t size, uint32_t length) {
    string->size = size;
    string->length = length;
    string->hash = 0;
    return reference_value(string);
}

static ALWAYS_INLINE Value finish_long_string(ZrVm *vm, LongString *string, Value buffer, uint32_t size,
                                              uint32_t length) {
    string->header.flags = FLAG_LONG;
    initialise_slot(vm, &string->buffer, buffer);
    return finish_string((String *)string, size, length);
}

static ALWAYS_INLINE Value new_prefix(ZrVm *vm, Value buffer, uint32_t size, uint32_t length, Allocate *allocator) {
    LongString *string = allocator(vm, KIND_STRING, sizeof(LongString), &buffer, 1);
    return string ? finish_long_string(vm, string, buffer, size, length) : VALUE_FAILED;
}

static Value new_long_string(ZrVm *vm, uint32_t size, uint32_t length, uint32_t capacity, Allocate *allocator) {
    StringBuffer *buffer = allocator(vm, KIND_STRING_BUFFER, sizeof(StringBuffer) + capacity, NULL, 0);
    if (!buffer) return VALUE_FAILED;
    buffer->used = size;
    buffer->capacity = capacity;
    buffer->milestone_count = 0;
    initialise_slot(vm, &buffer->milestones, VALUE_NIL);
    return new_prefix(vm, reference_value(buffer), size, length, allocator);
}

// A string with its bytes still to be written, and room for `capacity` of them if it is long.
static ALWAYS_INLINE Value new_blank(ZrVm *vm, uint64_t size, uint32_t length, uint64_t capacity, Value *kept,
                                     size_t kept_count, Allocate *allocator) {
    if (size <= LONGEST_SHORT_STRING) {
        String *string = allocator(vm, KIND_STRING, offsetof(String, bytes) + (size_t)size, kept, kept_count);
        return string ? finish_string(string, (uint32_t)size, length) : VALUE_FAILED;
    }
    if (size > MOST_STRING_BYTES) {
        if (size > vm->options.max_memory) return zr_out_of_memory(vm);
        return zr_raise(vm, "a string cannot be longer than %d bytes", MOST_STRING_BYTES);
    }
    if (!charge(vm, size / BYTES_PER_FUEL)) return VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, kept, kept_count);
    Value string = new_long_string(vm, (uint32_t)size, length, (uint32_t)MIN(capacity, MOST_STRING_BYTES), allocator);
    remove_roots(vm, &roots);
    return string;
}

static char *writable_bytes(Value string) { return (char *)string_bytes(as_string(string)); }

Value zr_new_blank_string(ZrVm *vm, uint64_t size, uint32_t length, char **bytes, Value *kept, size_t kept_count) {
    ASSERT(size >= 2 && length <= size);
    Value string = new_blank(vm, size, length, size, kept, kept_count, allocate);
    if (string != VALUE_FAILED) *bytes = writable_bytes(string);
    return string;
}

static Value tiny_string(ZrVm *vm, Text text) {
    Value *slot = text.size ? &vm->characters[(uint8_t)text.bytes[0] & 0x7F] : &vm->empty_string;
    if (*slot) return *slot;
    char byte = text.size ? text.bytes[0] : '\0'; // `text` may be about to move
    Value string = new_blank(vm, text.size, (uint32_t)text.size, 0, NULL, 0, zr_allocate_old);
    if (string == VALUE_FAILED) return string;
    as_string(string)->bytes[0] = byte;
    as_object(string)->flags |= FLAG_INTERNED;
    string_hash(vm, as_string(string));
    return *slot = string;
}

Value zr_new_string(ZrVm *vm, Text text) {
    ASSERT(zr_utf8_valid_size(text) == text.size);
    if (text.size < 2) return tiny_string(vm, text);
    ASSERT_SAYING(!is_young(vm, reference_value(text.bytes)), "the text does not lie in the nursery");
    Value string = new_blank(vm, text.size, (uint32_t)zr_utf8_length(text), text.size, NULL, 0, allocate);
    if (string != VALUE_FAILED) memcpy(writable_bytes(string), text.bytes, text.size);
    return string;
}

Value zr_substring(ZrVm *vm, Value string, uint32_t offset, uint32_t size) {
    const String *whole = as_string(string);
    ASSERT(offset <= whole->size && size <= whole->size - offset);
    Text part = {string_bytes(whole) + offset, size};
    if (size < 2) return tiny_string(vm, part);
    if (size == whole->size) return string;
    uint32_t length = string_is_ascii(whole) ? size : (uint32_t)zr_utf8_length(part);
    Value result = new_blank(vm, size, length, size, &string, 1, allocate);
    if (result != VALUE_FAILED) memcpy(writable_bytes(result), string_bytes(as_string(string)) + offset, size);
    return result;
}

Value zr_character_string(ZrVm *vm, uint32_t code_point) {
    char bytes[UTF8_MAX_SIZE];
    return zr_new_string(vm, (Text){bytes, zr_utf8_encode(code_point, bytes)});
}

// A longer string that starts with kept[0], with its last `size` bytes still to be written.
static ALWAYS_INLINE Value extend(ZrVm *vm, Value kept[2], size_t size, uint32_t length) {
    const String *left = as_string(kept[0]);
    uint32_t left_size = left->size;
    uint64_t total = (uint64_t)left_size + size, capacity = total;
    length += left->length;
    if (left_size > LONGEST_SHORT_STRING && buffer_of(left)->used == left_size) {
        if (total <= buffer_of(left)->capacity) {
            owe(vm, size / BYTES_PER_FUEL);
            LongString *string = allocate(vm, KIND_STRING, sizeof(LongString), kept, 2);
            if (!string) return VALUE_FAILED;
            StringBuffer *buffer = buffer_of(as_string(kept[0]));
            buffer->used = (uint32_t)total;
            return finish_long_string(vm, string, reference_value(buffer), (uint32_t)total, length);
        }
        if (size < left_size) capacity = total + total / 2;
    }
    Value result = new_blank(vm, total, length, capacity, kept, 2, allocate);
    if (result != VALUE_FAILED) memcpy(writable_bytes(result), string_bytes(as_string(kept[0])), left_size);
    return result;
}

Value zr_append_text(ZrVm *vm, Value string, Text text, uint32_t length) {
    uint32_t left_size = as_string(string)->size;
    if (text.size == 0) return string;
    if (left_size == 0) return zr_new_string(vm, text);
    Value result = extend(vm, (Value[]){string, VALUE_NIL}, text.size, length);
    if (result != VALUE_FAILED) memcpy(writable_bytes(result) + left_size, text.bytes, text.size);
    return result;
}

Value zr_concatenate(ZrVm *vm, Value left, Value right) {
    uint32_t left_size = as_string(left)->size, right_size = as_string(right)->size;
    if (left_size == 0 || right_size == 0) return left_size ? left : right;
    Value kept[] = {left, right};
    Value result = extend(vm, kept, right_size, as_string(right)->length);
    if (result != VALUE_FAILED)
        memcpy(writable_bytes(result) + left_size, string_bytes(as_string(kept[1])), right_size);
    return result;
}

static uint32_t skip_code_points(const char *bytes, uint32_t offset, uint32_t count) {
    for (; count; count--) offset += utf8_size(bytes[offset]);
    return offset;
}

// Extends the buffer's milestones up to number `wanted`, which must lie within its text.
static bool place_milestones(ZrVm *vm, Value *string, uint32_t wanted) {
    if (buffer_of(as_string(*string))->milestones == VALUE_NIL) {
        // A buffer never holds more code points than bytes, so this is enough however it grows.
        size_t most = buffer_of(as_string(*string))->capacity / MILESTONE_SPACING + 1;
        Bytes *milestones = allocate(vm, KIND_BYTES, sizeof(Bytes) + most * sizeof(uint32_t), string, 1);
        if (!milestones) return false;
        milestones->words[0] = 0;
        buffer_of(as_string(*string))->milestone_count = 1;
        store_cached(vm, &buffer_of(as_string(*string))->milestones, reference_value(milestones));
    }
    StringBuffer *buffer = buffer_of(as_string(*string));
    uint32_t *offsets = words_of(buffer->milestones);
    for (uint32_t i = buffer->milestone_count; i <= wanted; i++) {
        offsets[i] = skip_code_points(buffer->bytes, offsets[i - 1], MILESTONE_SPACING);
    }
    buffer->milestone_count = wanted + 1;
    return true;
}

bool zr_string_offset(ZrVm *vm, Value *string, uint32_t index, uint32_t *offset) {
    const String *text = as_string(*string);
    ASSERT(index <= text->length);
    if (string_is_ascii(text) || index == text->length) {
        *offset = string_is_ascii(text) ? index : text->size;
    } else if (text->size <= LONGEST_SHORT_STRING || index < MILESTONE_SPACING) {
        *offset = skip_code_points(string_bytes(text), 0, index);
    } else {
        uint32_t milestone = index / MILESTONE_SPACING;
        if (milestone >= buffer_of(text)->milestone_count && !place_milestones(vm, string, milestone)) return false;
        const StringBuffer *buffer = buffer_of(as_string(*string));
        *offset = skip_code_points(buffer->bytes, words_of(buffer->milestones)[milestone], index % MILESTONE_SPACING);
    }
    return true;
}

Value zr_string_at(ZrVm *vm, Value string, uint32_t index) {
    uint32_t offset;
    if (!zr_string_offset(vm, &string, index, &offset)) return VALUE_FAILED;
    return zr_substring(vm, string, offset, utf8_size(string_bytes(as_string(string))[offset]));
}

// Short strings cost no fuel, so that the paths which compare them by identity need not charge either.
static void owe_for_comparing(ZrVm *vm, uint32_t size) {
    if (size > LONGEST_SHORT_STRING) owe(vm, size / BYTES_PER_FUEL);
}

bool zr_strings_equal(ZrVm *vm, const String *a, const String *b) {
    if (a == b) return true;
    if (a->size != b->size) return false;
    owe_for_comparing(vm, a->size);
    if ((a->header.flags & b->header.flags & FLAG_INTERNED) || (a->hash && b->hash && a->hash != b->hash)) return false;
    return memcmp(string_bytes(a), string_bytes(b), a->size) == 0;
}

// UTF-8 sorts by code point when it is sorted by byte.
int zr_compare_strings(ZrVm *vm, const String *a, const String *b) {
    uint32_t shared = MIN(a->size, b->size);
    owe_for_comparing(vm, shared);
    int order = memcmp(string_bytes(a), string_bytes(b), shared);
    return order ? order : (a->size > b->size) - (a->size < b->size);
}

uint32_t zr_hash_text(const ZrVm *vm, Text text) {
    uint32_t hash = (uint32_t)zr_text_hash(text, vm->hash_seed);
    return hash ? hash : 1;
}

static uint32_t interned_hash(const ZrVm *vm, const Object *string) {
    (void)vm;
    return ((const String *)string)->hash;
}

static String *find_text(const ZrVm *vm, Text text, uint32_t hash) {
    const WeakSet *set = &vm->interned;
    if (set->count == 0) return NULL;
    for (uint32_t at = weak_set_start(set, hash); set->entries[at]; at = weak_set_step(set, at)) {
        String *string = (String *)set->entries[at];
        if (string->hash == hash && text_equals(text, (Text){string_bytes(string), string->size})) return string;
    }
    return NULL;
}

Value zr_intern(ZrVm *vm, Text text) {
    if (text.size < 2) return tiny_string(vm, text);
    uint32_t hash = zr_hash_text(vm, text);
    String *known = find_text(vm, text, hash);
    if (known) return reference_value(known);
    // Whether a text is interned already depends on when the collector ran, so making it must cost no fuel.
    suspend_fuel(&vm->fuel);
    Value string = new_blank(vm, text.size, (uint32_t)zr_utf8_length(text), text.size, NULL, 0, zr_allocate_old);
    resume_fuel(&vm->fuel);
    if (string == VALUE_FAILED) return string;
    memcpy(writable_bytes(string), text.bytes, text.size);
    as_string(string)->hash = hash;
    if (!zr_weak_set_add(vm, &vm->interned, as_object(string), interned_hash)) return VALUE_FAILED;
    as_object(string)->flags |= FLAG_INTERNED;
    return string;
}

String *zr_find_interned(ZrVm *vm, String *string) {
    if (string->header.flags & FLAG_INTERNED) return string;
    return find_text(vm, (Text){string_bytes(string), string->size}, string_hash(vm, string));
}

static const char *find_string_fault(const ZrVm *vm, const Object *object) {
    const String *string = (const String *)object;
    bool is_long = object->flags & FLAG_LONG;
    if (is_long != (string->size > LONGEST_SHORT_STRING)) return "its size and its form disagree";
    if (string->length > string->size) return "it has more code points than bytes";
    if (is_long && (string->size > buffer_of(string)->used || buffer_of(string)->used > buffer_of(string)->capacity))
        return "it is longer than its buffer";
    if (!(object->flags & FLAG_INTERNED))
        return string->size < 2 ? "it is a second string of fewer than two bytes" : NULL;
    return is_young(vm, reference_value(object)) || !string->hash ? "it is interned, but young or without a hash"
                                                                  : NULL;
}

// The tiny strings are old, so a minor collection can pass them by.
static void visit_string_roots(ZrVm *vm, const HeapVisitor *visitor) {
    if (visitor->purpose == FOR_MINOR_COLLECTION) return;
    visitor->values(vm, vm->characters, COUNT_OF(vm->characters));
    visitor->values(vm, &vm->empty_string, 1);
    zr_weak_set_visit(vm, &vm->interned, visitor);
}

static void forget_unmarked_strings(ZrVm *vm) { zr_weak_set_forget_unmarked(vm, &vm->interned, interned_hash); }

const KindHooks zr_string_hooks = {
    .find_fault = find_string_fault, .visit_roots = visit_string_roots, .forget_unmarked = forget_unmarked_strings};
