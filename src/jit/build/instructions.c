#include "jit/build/instructions.h"

#include "jit/build/arithmetic.h"
#include "jit/build/branches.h"
#include "jit/build/calls.h"
#include "jit/build/comparisons.h"
#include "jit/build/elements.h"
#include "jit/build/generic.h"
#include "jit/build/globals_and_cells.h"
#include "jit/build/inlining.h"
#include "jit/build/iteration.h"
#include "jit/build/makers.h"
#include "jit/build/method_calls.h"
#include "jit/build/properties.h"
#include "jit/flow/conversions.h"
#include "jit/state/fuel.h"
#include "jit/state/items.h"

static void build_return(Builder *b) {
    Item result = zr_read_register(b, b->scope->instruction->a);
    if (b->scope->caller) {
        zr_return_from_inlined(b, result);
        return;
    }
    zr_settle_fuel(b, 0);
    zr_poll_return(b);
    zr_ssa_return(b->graph, zr_to_boxed(b, result));
}

static void build_movement(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item *to = item_at(b, instruction->a);
    switch (instruction->operation) {
    case DO_MOVE: *to = zr_read_register(b, instruction->b); break;
    case DO_LOAD: *to = zr_constant_item(b, instruction_constant(instruction)); break;
    case DO_CLEAR:
        for (int32_t i = 0; i < instruction->c; i++) to[i] = zr_constant_item(b, VALUE_NIL);
        break;
    case DO_SLIDE:
        memmove(to, item_at(b, instruction->b), (size_t)instruction->c * sizeof(Item));
        zr_owe_fuel(b, (uint32_t)instruction->c / SLIDES_PER_FUEL);
        break;
    default: zr_build_generic(b); break;
    }
}

typedef void BuildInstruction(Builder *b);

static BuildInstruction *builder_for(Operation operation) {
    switch (operation_family(operation)) {
    case FAMILY_MOVEMENT: return build_movement;
    case FAMILY_ARITHMETIC:
    case FAMILY_MODULO:
    case FAMILY_BITWISE: return zr_build_arithmetic;
    case FAMILY_ORDER:
    case FAMILY_EQUALITY:
    case FAMILY_LOGIC: return zr_build_comparison;
    case FAMILY_UNARY: return zr_build_unary;
    case FAMILY_LENGTH: return zr_build_length;
    case FAMILY_JUMP:
    case FAMILY_COMPARE: return zr_build_jump;
    case FAMILY_ITERATION: return zr_build_for_next;
    case FAMILY_GLOBAL: return zr_build_global;
    case FAMILY_CAPTURE: return zr_build_capture;
    case FAMILY_CELL: return zr_build_cell;
    case FAMILY_ELEMENT: return zr_build_element;
    case FAMILY_PROPERTY: return zr_build_property;
    case FAMILY_MAKER: return zr_build_maker;
    case FAMILY_CALL: return zr_operations[operation].c == ROLE_CACHE ? zr_build_method_call : zr_build_call;
    case FAMILY_RETURN: return build_return;
    case FAMILY_GENERIC: break;
    }
    return zr_build_generic;
}

void zr_build_instruction(Builder *b) { builder_for(b->scope->instruction->operation)(b); }
