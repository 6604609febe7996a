#include "jit/build/effects.h"

#include "jit/state/aliases.h"
#include "jit/state/items.h"
#include "vm/translate/register_use.h"

bool zr_instruction_may(const Builder *b, unsigned effects) {
    Operation operation = b->scope->instruction->operation;
    if (operation_may(operation, effects)) return true;
    return operation_family(operation) == FAMILY_COMPARE && operation_may(branch_comparison(operation), effects);
}

// Any object but a string may be an instance or lead to one, including those of kinds that the JIT does not know.
static bool may_hold_instance(const Builder *b, Item item) {
    if (item.type != TYPE_ANY && item.type != TYPE_REFERENCE && item.type != TYPE_VIRTUAL) return false;
    Kind kind = zr_known_kind(b, item);
    return kind != KIND_STRING && kind != KIND_NUMBER;
}

static bool extra_may_hold_instance(const Builder *b, const Instruction *instruction) {
    switch (zr_extra_tag(instruction)) {
    case HOLDS_CONSTANT: return may_hold_instance(b, zr_constant_item(b, instruction_constant(instruction)));
    case HOLDS_GLOBAL:
    case HOLDS_OBJECT: return true;
    case HOLDS_NOTHING:
    case HOLDS_OTHER: // a register, which is among those that are read
    case HOLDS_FIELD:
    case HOLDS_CACHE: break;
    }
    return false;
}

// An operation that cannot suspend runs script code only through the instances in its operands.
bool zr_may_run_script(const Builder *b) {
    if (!zr_instruction_may(b, EFFECT_SCRIPT | EFFECT_SUSPENDS)) return false;
    const Instruction *instruction = b->scope->instruction;
    if (zr_instruction_may(b, EFFECT_SUSPENDS) || extra_may_hold_instance(b, instruction)) return true;
    RegisterRows operands = zr_registers_read(b->scope->function, instruction);
    FOR_EACH(const RegisterRow, row, &operands) {
        for (uint32_t i = 0; i < row->count; i++) {
            if (may_hold_instance(b, item_at(b, row->offset)[i])) return true;
        }
    }
    return false;
}

// The table does not say what is written. Apart from any script, the two stores write only what they are asked to,
// which is never a variable or the size of an array.
AliasSet zr_instruction_writes(const Builder *b) {
    if (zr_may_run_script(b)) return ALL_ALIASES;
    if (!zr_instruction_may(b, EFFECT_WRITES)) return 0;
    Operation operation = b->scope->instruction->operation;
    if (operation == DO_SET_PROPERTY) return RECORD_ALIASES;
    return operation == DO_SET_ELEMENT ? RECORD_ALIASES | ALIAS_BIT(ALIAS_ELEMENT) : ALL_ALIASES;
}
