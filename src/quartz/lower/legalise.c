// Legalisation for the layouts `v1` and `v1-classes`. Their files must run on a machine that was built from the
// layout's specification alone, so an instruction that is missing there is either spelt in others, or refused by the
// name of its construct.
//
// This happens while lowering, so what is refused does not depend on what the passes could have removed.
#include "quartz/lower/builder.h"
#include "quartz/resolve/storage.h"

// One construct often needs several instructions that are missing, so a line is reported once.
void qz_report_unsupported(Lowering *lowering, const Node *where, const char *construct) {
    const Source *source = lowering->function.origin->unit->source;
    Span span = where ? where->span : (Span){lowering->offset, lowering->offset + 1};
    uint32_t line = zr_source_locate(source, span.start).line;
    if (line == lowering->refused_line) return;
    lowering->refused_line = line;
    qz_report_beyond_layout(lowering->pool, source, span, construct);
}

static const char *construct_of(const Lowering *lowering, Opcode opcode, uint32_t operand) {
    const Module *module = lowering->pool->module;
    switch (opcode) {
    case OP_PUSH_IMPORT: {
        ModuleImport import = module->imports.items[operand];
        Text owner = module->constants.items[import.module].string,
             name = module->constants.items[import.member].string;
        if (text_equals(owner, TEXT("core")))
            return zr_text_format(lowering->arena, "this use of `%s`", name.bytes).bytes;
        return zr_text_format(lowering->arena, "`%s.%s`", owner.bytes, name.bytes).bytes;
    }
    case OP_PUSH_FUNCTION: return "a function as a value";
    case OP_PUSH_CLASS: return lowering->layout == LAYOUT_V1 ? "a class" : "a class as a value";
    case OP_NEW_CLOSURE: return "an arrow function or a closure";
    case OP_GET_CAPTURE: return "a closure, which uses a variable of the enclosing function";
    case OP_CALL_VALUE: return "a call of a function value";
    case OP_CALL_METHOD: return "a method call";
    case OP_NEW_INSTANCE: return "an instance of a class";
    case OP_CALL_SUPER:
    case OP_GET_SUPER: return "this use of `super`";
    case OP_NEW_OBJECT:
    case OP_MAKE_OBJECT: return "an object literal";
    case OP_INTERPOLATE: return "string interpolation";
    case OP_IS: return "`is`";
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
    case OP_BIT_NOT:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_SHIFT_UNSIGNED: return "a bitwise operator";
    default:
        ASSERT_SAYING(false, "each instruction that is refused has the name of its construct here");
        return zr_opcodes[opcode].mnemonic;
    }
}

// The two operands are needed twice. `a <= b` is `a < b` or `a == b`, because `!(a > b)` would hold for NaN.
static void use_pair_twice(Lowering *lowering, Opcode opcode) {
    uint32_t live_count = lowering->live.count, right = qz_store_temporary(lowering),
             left = qz_store_temporary(lowering);
    add_get(lowering, left);
    add_get(lowering, right);
    if (opcode != OP_DUP_PAIR) add_op(lowering, opcode == OP_LESS_EQUAL ? OP_LESS : OP_GREATER);
    add_get(lowering, left);
    add_get(lowering, right);
    if (opcode != OP_DUP_PAIR) {
        add_op(lowering, OP_EQUAL);
        add_op(lowering, OP_OR);
    }
    qz_end_variables(lowering, live_count);
}

// Reading the global first gives the error for an assignment that comes before the declaration.
static void assign_global(Lowering *lowering, uint32_t index) {
    if (!qz_is_initialised(lowering->pool->program->globals.items[index], lowering->function.origin)) {
        qz_add_instruction(lowering, NULL, OP_GET_GLOBAL, index);
        add_op(lowering, OP_POP);
    }
    qz_add_instruction(lowering, NULL, OP_SET_GLOBAL, index);
}

bool qz_legalise(Lowering *lowering, Opcode opcode, uint32_t operand) {
    ASSERT(is_version_1(lowering));
    switch (opcode) {
    case OP_LESS_EQUAL: // `v1` has bytes for these two, but its specification does not
    case OP_GREATER_EQUAL:
    case OP_DUP_PAIR: use_pair_twice(lowering, opcode); return true;
    case OP_NOT_EQUAL:
        add_op(lowering, OP_EQUAL);
        add_op(lowering, OP_NOT);
        return true;
    case OP_ASSIGN_GLOBAL: assign_global(lowering, operand); return true;
    case OP_NEW_CELL:
    case OP_NEW_EMPTY_CELL:
    case OP_GET_CELL:
    case OP_SET_CELL:
    case OP_ASSIGN_CELL: return true; // the closure that needs the cell is refused
    default:
        if (layout_has_opcode(lowering->layout, opcode)) return false;
        qz_report_unsupported(lowering, NULL, construct_of(lowering, opcode, operand));
        return true;
    }
}
