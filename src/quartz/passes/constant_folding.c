#include "quartz/passes/constant_folding.h"

#include "base/number/number.h"

#include <math.h>

// Without a limit, a few lines of `s = s + s` would ask for all memory.
enum { LONGEST_FOLDED_STRING = 256 };

uint32_t qz_foldable_operands(const IrInstruction *operation) {
    switch (operation->opcode) {
    case OP_NEGATE:
    case OP_BIT_NOT:
    case OP_NOT: return 1;
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_MODULO:
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_SHIFT_UNSIGNED:
    case OP_OR:
    case OP_EQUAL:
    case OP_NOT_EQUAL:
    case OP_LESS:
    case OP_LESS_EQUAL:
    case OP_GREATER:
    case OP_GREATER_EQUAL: return 2;
    case OP_INTERPOLATE: return operation->operands[0];
    default: return 0;
    }
}

void qz_append_literal(TextBuilder *out, Literal literal) {
    char buffer[NUMBER_TEXT_SIZE];
    switch (literal.kind) {
    case LITERAL_NIL: zr_append(out, TEXT("nil")); break;
    case LITERAL_BOOLEAN: zr_append(out, literal.boolean ? TEXT("true") : TEXT("false")); break;
    case LITERAL_NUMBER: zr_append(out, zr_number_text(literal.number, buffer)); break;
    case LITERAL_STRING: zr_append(out, literal.string->text); break;
    }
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
    case LITERAL_STRING: return a.string == b.string;
    default: return true;
    }
}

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
    default: return false;
    }
}
