#include "jit/build/makers.h"

#include "jit/build/generic.h"
#include "jit/heap/escape_analysis.h"
#include "jit/state/items.h"

enum { LONGEST_BUILT_ROW = 64 };

static Virtual *draft_cell(Builder *b, Item value) {
    Virtual *cell = zr_draft_virtual(b, VIRTUAL_CELL, NULL, 1);
    cell->fields[0] = value;
    return cell;
}

// NULL, here and below, if the object is better made by the evaluator.
static Virtual *draft_from_row(Builder *b, VirtualKind kind, void *model) {
    const Instruction *maker = b->scope->instruction;
    if (maker->c > LONGEST_BUILT_ROW) return NULL;
    Virtual *object = zr_draft_virtual(b, kind, model, (uint32_t)maker->c);
    for (uint32_t i = 0; i < object->count; i++) object->fields[i] = zr_read_register(b, register_after(maker->b, i));
    return object;
}

static Virtual *draft(Builder *b) {
    const Instruction *maker = b->scope->instruction;
    switch (maker->operation) {
    case DO_NEW_CELL: return draft_cell(b, zr_read_register(b, maker->b));
    case DO_NEW_EMPTY_CELL: return draft_cell(b, zr_constant_item(b, VALUE_ABSENT));
    case DO_MAKE_ARRAY: return draft_from_row(b, VIRTUAL_ARRAY, NULL);
    case DO_NEW_CLOSURE: return draft_from_row(b, VIRTUAL_CLOSURE, instruction_function(maker));
    case DO_MAKE_OBJECT:
        return instruction_shape(maker) ? draft_from_row(b, VIRTUAL_RECORD, instruction_shape(maker)) : NULL;
    default: return NULL;
    }
}

void zr_build_maker(Builder *b) {
    const Virtual *object = draft(b);
    if (object) {
        set_result(b, zr_new_virtual(b, object));
    } else {
        zr_build_generic(b);
    }
}
