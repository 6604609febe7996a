#include "quartz/passes/constant_folding.h"

#include "base/number/number.h"

#include <math.h>

// Without a limit, a few lines of `s = s + s` would ask for all memory.
enum { LONGEST_FOLDED_STRING = 256 };

uint32_t qz_foldable_operands(const IrInstruction *operation) {
    if (ir_role(operation->opcode) != ROLE_OPERATOR) return 0;
    return operation->opcode == OP_INTERPOLATE ? operation->operands[0] : (uint32_t)zr_opcodes[operation->opcode].pops;
}

static bool give(Literal *result, Literal value) {
    *result = value;
    return true;
}

static bool join(IrFunction *function, const IrInstruction *parts, uint32_t count, Literal *result) {
    size_t size = 0;
    for (uint32_t i = 0; i < count; i++)
        size += parts[i].literal.kind == LITERAL_STRING ? parts[i].literal.string->text.size : NUMBER_TEXT_SIZE;
    if (size > LONGEST_FOLDED_STRING) return false;
    TextBuilder out = {.arena = function->arena};
    for (uint32_t i = 0; i < count; i++) qz_append_literal(&out, parts[i].literal);
    return give(result, string_literal(qz_intern(&function->program->atoms, zr_built_text(&out))));
}

static bool are_equal(Literal a, Literal b) {
    if (a.kind != b.kind) return false;
    switch (a.kind) {
    case LITERAL_BOOLEAN: return a.boolean == b.boolean;
    case LITERAL_NUMBER: return a.number == b.number;
    case LITERAL_STRING: return a.string == b.string; // they are interned
    case LITERAL_NIL: break;
    }
    return true;
}

// This and the next two return false for an opcode that is not theirs, which leaves the work to the machine.
static bool fold_order(Opcode opcode, double a, double b, Literal *result) {
    switch (opcode) {
    case OP_LESS: return give(result, boolean_literal(a < b));
    case OP_LESS_EQUAL: return give(result, boolean_literal(a <= b));
    case OP_GREATER: return give(result, boolean_literal(a > b));
    case OP_GREATER_EQUAL: return give(result, boolean_literal(a >= b));
    default: return false;
    }
}

static Literal signed_bits(uint32_t bits) { return number_literal(zr_number_to_int32(bits)); }

static bool fold_bits(Opcode opcode, uint32_t a, uint32_t b, Literal *result) {
    uint32_t shift = b & 31, sign = a >> 31 ? UINT32_MAX : 0;
    switch (opcode) {
    case OP_BIT_NOT: return give(result, signed_bits(~a));
    case OP_BIT_AND: return give(result, signed_bits(a & b));
    case OP_BIT_OR: return give(result, signed_bits(a | b));
    case OP_BIT_XOR: return give(result, signed_bits(a ^ b));
    case OP_SHIFT_LEFT: return give(result, signed_bits(a << shift));
    case OP_SHIFT_RIGHT: return give(result, signed_bits(((a ^ sign) >> shift) ^ sign));
    case OP_SHIFT_UNSIGNED: return give(result, number_literal(a >> shift));
    default: return false;
    }
}

static bool fold_numbers(Opcode opcode, double a, double b, Literal *result) {
    switch (opcode) {
    case OP_NEGATE: return give(result, number_literal(-a));
    case OP_ADD: return give(result, number_literal(a + b));
    case OP_SUBTRACT: return give(result, number_literal(a - b));
    case OP_MULTIPLY: return give(result, number_literal(a * b));
    case OP_DIVIDE: return give(result, number_literal(a / b));
    case OP_MODULO: return give(result, number_literal(fmod(a, b)));
    default:
        return fold_order(opcode, a, b, result) ||
               fold_bits(opcode, (uint32_t)zr_number_to_int32(a), (uint32_t)zr_number_to_int32(b), result);
    }
}

// UTF-8 sorts by bytes as it does by code points.
static bool fold_string_order(Opcode opcode, Text a, Text b, Literal *result) {
    size_t shared = MIN(a.size, b.size);
    if (shared > LONGEST_FOLDED_STRING) return false;
    int order = memcmp(a.bytes, b.bytes, shared);
    return order ? fold_order(opcode, order, 0, result) : fold_order(opcode, (double)a.size, (double)b.size, result);
}

bool qz_fold(IrFunction *function, const IrInstruction *operation, const IrInstruction *operands, Literal *result) {
    Opcode opcode = operation->opcode;
    uint32_t count = qz_foldable_operands(operation);
    ASSERT(count > 0 && operands[0].opcode == OP_PUSH_CONST && operands[count - 1].opcode == OP_PUSH_CONST);
    Literal a = operands[0].literal, b = operands[count - 1].literal;
    if (opcode == OP_INTERPOLATE) return join(function, operands, count, result);
    if (opcode == OP_EQUAL || opcode == OP_NOT_EQUAL)
        return give(result, boolean_literal(are_equal(a, b) == (opcode == OP_EQUAL)));
    if (a.kind != b.kind) return false;
    switch (a.kind) {
    case LITERAL_NUMBER: return fold_numbers(opcode, a.number, b.number, result);
    case LITERAL_STRING:
        if (opcode == OP_ADD) return join(function, operands, count, result);
        return fold_string_order(opcode, a.string->text, b.string->text, result);
    case LITERAL_BOOLEAN:
        if (opcode == OP_NOT) return give(result, boolean_literal(!a.boolean));
        return opcode == OP_OR && give(result, boolean_literal(a.boolean || b.boolean));
    case LITERAL_NIL: break;
    }
    return false;
}
