#include "jit/build/elements.h"

#include "jit/build/effects.h"
#include "jit/build/generic.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/heap/arrays.h"
#include "jit/heap/escape_analysis.h"
#include "jit/heap/strings.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/runtime/access.h"
#include "vm/runtime/operators.h"

static SsaValue *guarded_index(Builder *b, Item key, SsaValue *count) {
    SsaValue *index = zr_expects_integer(b, key)
                          ? zr_to_integer(b, key)
                          : zr_ssa_exact_integer(b->graph, SSA_I32, zr_to_double(b, key), false, guard_exit(b));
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
        return zr_set_virtual_field(b, array, (uint32_t)index, zr_read_register(b, instruction->a), NULL);
    set_result(b, object->fields[index]);
    return true;
}

static void use_array(Builder *b, Item container, Item key) {
    const Instruction *instruction = b->scope->instruction;
    if (use_virtual_array(b, container, key)) return;
    SsaValue *array = zr_to_kind(b, container, KIND_ARRAY);
    SsaValue *index = guarded_index(b, key, zr_build_array_count(b, array));
    if (instruction->operation == DO_SET_ELEMENT) {
        zr_build_array_set(b, array, index, escaped(b, zr_read_register(b, instruction->a)));
    } else {
        set_result(b, zr_build_array_get(b, array, index, zr_expected_result(b)));
    }
}

static void get_character(Builder *b, Item container, Item key) {
    SsaValue *string = zr_to_kind(b, container, KIND_STRING);
    SsaValue *index = guarded_index(b, key, zr_build_ascii_size(b, string));
    set_result(b, typed(TYPE_CHARACTER, zr_build_string_byte(b, string, index)));
}

static void use_anything(Builder *b, Item container, Item key) {
    const Instruction *instruction = b->scope->instruction;
    SsaValue *object = zr_to_boxed(b, container), *boxed_key = zr_to_boxed(b, key);
    if (instruction->operation == DO_GET_ELEMENT) {
        set_result(b, CALL_SHORTCUT(b, zr_get_element, object, boxed_key));
        return;
    }
    SsaValue *value = zr_to_boxed(b, zr_read_register(b, instruction->a));
    CALL_SHORTCUT(b, zr_set_element, object, boxed_key, value);
}

void zr_build_element(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    ASSERT(instruction->operation == DO_GET_ELEMENT || instruction->operation == DO_SET_ELEMENT);
    Item container = zr_read_register(b, instruction->b);
    Item key = instruction_form(instruction) & FORM_CONSTANT_RIGHT ? typed(TYPE_INTEGER, i32(b, instruction->c))
                                                                   : zr_read_register(b, instruction->c);
    Kind kind = may_be_number(key) ? zr_expected_container(b, container) : KIND_COUNT;
    if (kind == KIND_ARRAY) {
        use_array(b, container, key);
    } else if (kind == KIND_STRING && instruction->operation == DO_GET_ELEMENT) {
        get_character(b, container, key);
    } else if (b->scope->function->program->module->layout == LAYOUT_V2) {
        use_anything(b, container, key);
    } else {
        zr_build_generic(b); // which cuts off the fraction of an index
    }
}

static Item length_of(Builder *b, Item item) {
    Kind kind = zr_expected_container(b, item);
    if (kind == KIND_ARRAY && item.type == TYPE_VIRTUAL) return typed(TYPE_INTEGER, i32(b, virtual_of(b, item)->count));
    if (kind == KIND_ARRAY) return typed(TYPE_INTEGER, zr_build_array_count(b, zr_to_kind(b, item, kind)));
    if (kind == KIND_STRING) return typed(TYPE_INTEGER, zr_build_string_length(b, zr_to_kind(b, item, kind)));
    Item length = CALL_SHORTCUT(b, zr_apply_unary, i32(b, DO_LENGTH), zr_to_boxed(b, item));
    if (zr_may_run_script(b)) return length; // which may give anything
    return typed(TYPE_INTEGER, zr_ssa_unbox(b->graph, SSA_UNBOX_INTEGER, length.value, NO_EXIT));
}

void zr_build_length(Builder *b) { set_result(b, length_of(b, zr_read_register(b, b->scope->instruction->b))); }
