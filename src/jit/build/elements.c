// Indexing and `len`.
#include "jit/state/builder.h"

#include "vm/objects/string.h"
#include "vm/runtime/access.h"
#include "vm/runtime/operators.h"

SsaValue *zr_array_count(const Builder *b, SsaValue *array) {
    return load_size(b, at(array, offsetof(Array, count), ALIAS_COUNT));
}

SsaAccess zr_array_element(const Builder *b, SsaValue *array, SsaValue *index) {
    SsaValue *slots = load_reference(b, at(array, offsetof(Array, storage), ALIAS_SLOTS));
    return indexed(at(slots, offsetof(Slots, items), ALIAS_ELEMENT), index, sizeof(Value));
}

static SsaValue *string_length(const Builder *b, SsaValue *string) {
    return load_size(b, at(string, offsetof(String, length), ALIAS_FIXED));
}

SsaValue *zr_ascii_size(Builder *b, SsaValue *string) {
    SsaValue *length = string_length(b, string);
    guard(b, binary(b, SSA_EQUAL, length, load_size(b, at(string, offsetof(String, size), ALIAS_FIXED))));
    return length;
}

static SsaValue *load_byte(const Builder *b, SsaValue *object, size_t offset, SsaValue *index) {
    SsaAccess access = indexed(at(object, offset, ALIAS_FIXED), index, 1);
    access.width = SSA_U8;
    return load(b, SSA_I32, access);
}

SsaValue *zr_string_byte(const Builder *b, SsaValue *string, SsaValue *index) {
    Choice choice = zr_choice(b, SSA_I32);
    SsaValue *size = load_size(b, at(string, offsetof(String, size), ALIAS_FIXED));
    SsaBlock *is_short = zr_split(b, binary(b, SSA_GREATER, size, i32(b, LONGEST_SHORT_STRING)));
    SsaValue *buffer = load_reference(b, at(string, offsetof(LongString, buffer), ALIAS_FIXED));
    zr_choose(b, &choice, load_byte(b, buffer, offsetof(StringBuffer, bytes), index));
    zr_ssa_enter(b->graph, is_short);
    zr_choose(b, &choice, load_byte(b, string, offsetof(String, bytes), index));
    return zr_chosen(b, &choice);
}

static SsaValue *checked_index(Builder *b, Item key, SsaValue *count) {
    SsaValue *index = zr_expects_integer(b, key)
                          ? zr_to_integer(b, key)
                          : zr_ssa_exact_integer(b->graph, SSA_I32, zr_to_double(b, key), false, guess(b));
    guard(b, binary(b, SSA_BELOW, index, count));
    return index;
}

static bool use_virtual_array(Builder *b, Item array, Item key) {
    const Virtual *object = virtual_of(b, array);
    uint64_t index;
    if (!object || key.type != TYPE_INTEGER || !zr_ssa_is_constant(key.value, &index) || index >= object->count)
        return false;
    const Instruction *instruction = b->scope->instruction;
    if (instruction->operation == DO_SET_ELEMENT)
        return zr_set_virtual_field(b, array, (uint32_t)index, zr_read(b, instruction->a), NULL);
    set_result(b, object->fields[index]);
    return true;
}

static void use_array(Builder *b, Item container, Item key) {
    const Instruction *instruction = b->scope->instruction;
    if (use_virtual_array(b, container, key)) return;
    SsaValue *array = zr_to_kind(b, container, KIND_ARRAY);
    SsaAccess element = zr_array_element(b, array, checked_index(b, key, zr_array_count(b, array)));
    if (instruction->operation == DO_SET_ELEMENT) {
        zr_store_item(b, element, zr_read(b, instruction->a));
    } else {
        set_result(b, zr_load_result(b, element));
    }
}

// Neither reading nor writing an element runs a script, so the first changes nothing, and the second no array's size.
static void use_anything(Builder *b, Item container, Item key) {
    const Instruction *instruction = b->scope->instruction;
    SsaValue *object = zr_to_boxed(b, container), *boxed_key = zr_to_boxed(b, key);
    if (instruction->operation == DO_GET_ELEMENT) {
        set_result(b, zr_check_result(b, CALL_HELPER(b, zr_get_element, 0, object, boxed_key), false));
        return;
    }
    SsaValue *value = zr_to_boxed(b, zr_read(b, instruction->a));
    zr_check_result(b, CALL_HELPER(b, zr_set_element, ALL_ALIASES << ALIAS_ELEMENT, object, boxed_key, value), false);
}

void zr_build_element(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item container = zr_read(b, instruction->b);
    Item key = instruction_form(instruction) & FORM_CONSTANT_RIGHT ? typed(TYPE_INTEGER, i32(b, instruction->c))
                                                                   : zr_read(b, instruction->c);
    Kind kind = may_be_number(key) ? zr_expected_container(b, container) : KIND_COUNT;
    if (kind == KIND_ARRAY) {
        use_array(b, container, key);
    } else if (kind == KIND_STRING && instruction->operation == DO_GET_ELEMENT) {
        SsaValue *string = zr_to_kind(b, container, KIND_STRING);
        set_result(b,
                   typed(TYPE_CHARACTER, zr_string_byte(b, string, checked_index(b, key, zr_ascii_size(b, string)))));
    } else if (b->scope->function->program->module->layout == LAYOUT_V2) {
        use_anything(b, container, key);
    } else {
        zr_build_generic(b); // which cuts off the fraction of an index
    }
}

static SsaValue *length_of(Builder *b, Item item) {
    Kind kind = zr_expected_container(b, item);
    if (kind == KIND_ARRAY && item.type == TYPE_VIRTUAL) return i32(b, virtual_of(b, item)->count);
    if (kind == KIND_ARRAY) return zr_array_count(b, zr_to_kind(b, item, kind));
    if (kind == KIND_STRING) return string_length(b, zr_to_kind(b, item, kind));
    Item length = zr_check_result(b, CALL_HELPER(b, zr_apply_unary, 0, i32(b, DO_LENGTH), zr_to_boxed(b, item)), false);
    return zr_ssa_unbox(b->graph, SSA_UNBOX_INTEGER, length.value, NO_EXIT);
}

void zr_build_length(Builder *b) {
    set_result(b, typed(TYPE_INTEGER, length_of(b, zr_read(b, b->scope->instruction->b))));
}
