// Slots, and the plain values that go in and out of them.
#include "api/binding.h"

#include "base/number/number.h"
#include "base/text/utf8.h"
#include "vm/core/limits.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"

bool zr_reserve_slots(ZrVm *vm, size_t count) {
    Host *host = host_of(vm);
    if (count <= host->capacity) return true;
    size_t capacity = MAX(count, host->capacity * 2);
    Value *values = zr_demand_memory(vm, host->slots.values, host->capacity * sizeof(Value), capacity * sizeof(Value));
    if (!values) return false;
    host->slots.values = values;
    host->capacity = capacity;
    return true;
}

ZrStatus zr_add_slot(ZrVm *vm, int slot) {
    if (slot < 0 || slot >= ZR_SLOT_COUNT) return zr_fail(vm, "there is no slot %d", slot);
    Host *host = host_of(vm);
    size_t count = host->base + (size_t)slot + 2;
    if (!zr_reserve_slots(vm, count)) return zr_note_raised(vm);
    while (host->slots.count < count) host->slots.values[host->slots.count++] = VALUE_ABSENT;
    return ZR_OK;
}

static const char *describe(const ZrVm *vm, Value value) {
    return value == VALUE_ABSENT ? "nothing" : zr_describe_type(value, vm);
}

// A wrong argument is the script's fault, so that message speaks of no slots.
static Value raise_slot(ZrVm *vm, int slot, const char *expected, const char *found) {
    const HostCall *call = host_of(vm)->call;
    int position = slot < 0 || !call || (uint32_t)slot >= call->count ? 0 : slot + !call->binding->class;
    if (!position) return zr_raise(vm, "slot %d must hold %s, but holds %s", slot, expected, found);
    return zr_raise(vm, "argument %d of %s must be %s, but is %s", position, call->binding->name, expected, found);
}

Value zr_raise_slot(ZrVm *vm, int slot, const char *expected) {
    return raise_slot(vm, slot, expected, describe(vm, peek(host_of(vm), slot)));
}

ZrType zr_type(const ZrVm *vm, int slot) {
#define HOST_TYPE_OF(NAME, Type, description, HOST_TYPE, ...) ZR_##HOST_TYPE,
    static const uint8_t types[KIND_COUNT] = {OBJECT_KINDS(HOST_TYPE_OF)};
    Value value = vm && !host_of(vm)->is_in_hook ? peek(host_of(vm), slot) : VALUE_ABSENT;
    if (is_reference(value)) return class_of(vm, value) ? ZR_INSTANCE : (ZrType)types[as_object(value)->kind];
    if (is_number(value)) return ZR_NUMBER;
    return is_boolean(value) ? ZR_BOOLEAN : value == VALUE_NIL ? ZR_NIL : ZR_EMPTY;
}

static NEVER_INLINE ZrStatus set_slowly(ZrVm *vm, int into, Value plain) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : give(vm, into, plain);
}

static ALWAYS_INLINE ZrStatus set_plain(ZrVm *vm, int into, Value plain) {
    if (UNLIKELY(gate_of(vm) || !slot_exists(host_of(vm), into))) return set_slowly(vm, into, plain);
    *slot_address(host_of(vm), into) = plain;
    return ZR_OK;
}

ZrStatus zr_set_nil(ZrVm *vm, int into) { return set_plain(vm, into, VALUE_NIL); }
ZrStatus zr_set_boolean(ZrVm *vm, int into, bool truth) { return set_plain(vm, into, boolean_value(truth)); }

// This runs in the host's mode for floating point, so it goes by the bits, and converts only what is exactly an
// integer.
static ALWAYS_INLINE Value host_number(double number) {
    enum { SIGN_AND_EXPONENT_BITS = 12, BIAS = 1023, INTEGER_BITS = 31 };
    uint64_t bits = double_value(number), exponent = (bits << 1 >> (65 - SIGN_AND_EXPONENT_BITS)) - BIAS;
    if (exponent < INTEGER_BITS)
        return bits << (SIGN_AND_EXPONENT_BITS + exponent) ? bits : integer_value((int32_t)number);
    return bits == 0 ? integer_value(0) : bits << 1 > double_value(INFINITY) << 1 ? double_value(NAN) : bits;
}

ZrStatus zr_set_number(ZrVm *vm, int into, double number) { return set_plain(vm, into, host_number(number)); }

ZrStatus zr_copy(ZrVm *vm, int into, int slot) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    Value value = peek(host_of(vm), slot);
    return give(vm, into, value == VALUE_ABSENT ? zr_raise_slot(vm, slot, "something") : value);
}

static bool is_utf8(ZrVm *vm, Text text) {
    size_t valid = zr_utf8_valid_size(text);
    if (valid < text.size) zr_raise(vm, "the host's text is not UTF-8 at byte %llu", (unsigned long long)valid);
    return valid == text.size;
}

Value zr_host_name(ZrVm *vm, const char *name) {
    return is_given(vm, name) && is_utf8(vm, text_of(name)) ? zr_intern(vm, text_of(name)) : VALUE_FAILED;
}

ZrStatus zr_set_string_sized(ZrVm *vm, int into, const char *text, size_t size) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    Text given = {text, size};
    return give(vm, into, is_given(vm, text) && is_utf8(vm, given) ? zr_new_string(vm, given) : VALUE_FAILED);
}

ZrStatus zr_set_string(ZrVm *vm, int into, const char *text) {
    return zr_set_string_sized(vm, into, text, text ? strlen(text) : 0);
}

// Why a slot could not be read into `out`.
static NEVER_INLINE ZrStatus refuse_reading(ZrVm *vm, int slot, const char *expected, const void *out) {
    if (gate_of(vm)) return gate_of(vm);
    if (is_given(vm, out)) zr_raise_slot(vm, slot, expected);
    return zr_note_raised(vm);
}

static ALWAYS_INLINE Value look(const ZrVm *vm, int slot) {
    return UNLIKELY(gate_of(vm)) ? VALUE_ABSENT : peek(host_of(vm), slot);
}

ZrStatus zr_get_boolean(ZrVm *vm, int slot, bool *truth) {
    Value value = look(vm, slot);
    if (truth) *truth = value == VALUE_TRUE;
    return truth && is_boolean(value) ? ZR_OK : refuse_reading(vm, slot, "a boolean", truth);
}

ZrStatus zr_get_number(ZrVm *vm, int slot, double *number) {
    Value value = look(vm, slot);
    if (LIKELY(number && is_number(value))) {
        *number = as_number(value);
        return ZR_OK;
    }
    if (number) *number = 0;
    return refuse_reading(vm, slot, "a number", number);
}

static NEVER_INLINE ZrStatus refuse_integer(ZrVm *vm, int slot, int64_t least, int64_t most, double number) {
    char expected[80], digits[NUMBER_TEXT_SIZE], found[NUMBER_TEXT_SIZE + 1];
    snprintf(expected, sizeof expected, "a whole number from %lld to %lld", (long long)least, (long long)most);
    Text shown = zr_number_text(number, digits);
    snprintf(found, sizeof found, "%.*s", SHOW(shown));
    return give(vm, ZR_NONE, raise_slot(vm, slot, expected, found));
}

static NEVER_INLINE ZrStatus convert_to_integer(ZrVm *vm, int slot, int64_t least, int64_t most, int64_t *integer) {
    double number = as_number(look(vm, slot));
    int64_t whole = number >= -0x1p63 && number < 0x1p63 ? (int64_t)number : 0;
    if ((double)whole != number || whole < least || whole > most) return refuse_integer(vm, slot, least, most, number);
    *integer = whole;
    return ZR_OK;
}

ZrStatus zr_get_integer(ZrVm *vm, int slot, int64_t least, int64_t most, int64_t *integer) {
    Value value = look(vm, slot);
    if (integer) *integer = 0;
    if (!integer || !is_number(value)) return refuse_reading(vm, slot, "a number", integer);
    if (LIKELY(is_integer(value) && as_integer(value) >= least && as_integer(value) <= most)) {
        *integer = as_integer(value);
        return ZR_OK;
    }
    CallerFloatMode floats;
    enter_standard_floats(&floats);
    ZrStatus status = convert_to_integer(vm, slot, least, most, integer);
    leave_standard_floats(&floats);
    return status;
}

// Strings move, and have no zero byte at their end, so the host gets copies: at most one for each slot.
typedef struct StringCopy {
    struct StringCopy *next;
    size_t place; // of its slot among those of all windows
    size_t size;
    char bytes[];
} StringCopy;

static void drop_string(ZrVm *vm, StringCopy **link) {
    StringCopy *copy = *link;
    *link = copy->next;
    free_memory(vm, copy, sizeof *copy + copy->size + 1);
}

void zr_drop_strings(ZrVm *vm) {
    Host *host = host_of(vm);
    while (host->strings && host->strings->place >= host->base) drop_string(vm, &host->strings);
}

// The list runs from the highest place down. NULL after raising.
static const StringCopy *copy_string(ZrVm *vm, int slot) {
    Host *host = host_of(vm);
    size_t place = (size_t)(slot_address(host, slot) - host->slots.values), size = as_string(peek(host, slot))->size;
    StringCopy **link = &host->strings;
    while (*link && (*link)->place > place) link = &(*link)->next;
    if (*link && (*link)->place == place) drop_string(vm, link);
    StringCopy *copy =
        charge(vm, size / BYTES_PER_FUEL) ? zr_demand_memory(vm, NULL, 0, sizeof *copy + size + 1) : NULL;
    if (!copy) return NULL;
    *copy = (StringCopy){*link, place, size};
    memcpy(copy->bytes, string_text(peek(host, slot)).bytes, size);
    copy->bytes[size] = 0;
    return *link = copy;
}

ZrStatus zr_get_string(ZrVm *vm, int slot, const char **text, size_t *size) {
    Value value = look(vm, slot);
    if (text) *text = "";
    if (size) *size = 0;
    if (!text || !is_string(value)) return refuse_reading(vm, slot, "a string", (const void *)text);
    if (!size && memchr(string_text(value).bytes, 0, as_string(value)->size)) {
        return give(vm, ZR_NONE, raise_slot(vm, slot, "a string without \"\\0\"", "one with it"));
    }
    const StringCopy *copy = copy_string(vm, slot);
    if (!copy) return zr_note_raised(vm);
    *text = copy->bytes;
    if (size) *size = copy->size;
    return ZR_OK;
}
