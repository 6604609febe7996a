// What follows from the table of operations: the registers that an instruction uses, and its agreement with the
// opcodes.
#include "check.h"

#include "vm/translate/register_use.h"

#define R(number) ((int32_t)((number) * sizeof(Value)))

static uint32_t as_bits(RegisterRows rows) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < rows.count; i++)
        bits |= ((1U << rows.items[i].count) - 1) << (uint32_t)rows.items[i].offset / sizeof(Value);
    return bits;
}

static bool uses(Instruction instruction, uint32_t read, uint32_t written) {
    return as_bits(zr_registers_read(NULL, &instruction)) == read &&
           as_bits(zr_registers_written(&instruction)) == written;
}

static Instruction make(Operation operation, unsigned form, int32_t a, int32_t b, int32_t c, int32_t other) {
    return (Instruction){
        .operation = (uint8_t)operation, .mode.form = (uint8_t)form, .a = a, .b = b, .c = c, .extra.other = other};
}

static void check_register_use(void) {
    CHECK(uses(make(DO_ADD, 0, R(0), R(1), R(2), 0), 0x06, 0x01));
    CHECK(uses(make(DO_ADD, FORM_CONSTANT_LEFT, R(0), R(1), R(2), 0), 0x04, 0x01));
    CHECK(uses(make(DO_ADD, FORM_CONSTANT_RIGHT, R(0), R(1), R(2), 0), 0x02, 0x01));
    CHECK(uses(make(DO_SET_ELEMENT, 0, R(0), R(1), R(2), 0), 0x07, 0));
    CHECK(uses(make(DO_SET_ELEMENT, FORM_CONSTANT_RIGHT, R(0), R(1), 16, 0), 0x03, 0));
    CHECK(uses(make(DO_BRANCH_LESS, FORM_NEGATED, R(1), 8, 64, R(3)), 0x0A, 0));
    CHECK(uses(make(DO_BRANCH_LESS, FORM_CONSTANT_RIGHT, R(1), 8, 64, R(3)), 0x02, 0));
    CHECK(uses(make(DO_FOR_NEXT, 0, R(0), 8, -64, R(2)), 0x0C, 0x09));
    CHECK(uses(make(DO_SLIDE, 0, R(0), R(4), 2, 0), 0x30, 0x03));
    CHECK(uses(make(DO_CALL, 0, R(0), R(4), 2, 0), 0x30, 0x01));
    CHECK(uses(make(DO_CALL_VALUE, 0, R(0), R(4), 2, 0), 0x70, 0x01));
    CHECK(uses(make(DO_CONSTRUCT, 0, R(0), R(4), 2, 0), 0x60, 0x01));
    CHECK(uses(make(DO_GET_CAPTURE, 0, R(1), 8, 0, 0), 0, 0x02));
}

static int pops_of(OperandRole role) {
    return role == ROLE_IN || role == ROLE_LEFT || role == ROLE_RIGHT || role == ROLE_KEY;
}

// The verifier trusts the opcode's row for the depth of the stack, and the translator the operation's.
static void check_agreement_with_opcodes(void) {
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++) {
        Operation operation = zr_operation_for(opcode);
        if (operation == OPERATION_COUNT) continue;
        const OperationInfo *info = &zr_operations[operation];
        int pops = info->b == ROLE_ROW ? VARIES : pops_of(info->a) + pops_of(info->b) + pops_of(info->c);
        bool agrees = zr_opcodes[opcode].pops == pops && zr_opcodes[opcode].pushes == operation_has_result(operation) &&
                      opcode_falls_through(opcode) == operation_falls_through(operation);
        if (!CHECK(agrees)) printf("  in the row of %s\n", zr_operation_name(operation));
    }
    CHECK(zr_operation_for(OP_ARRAY_LENGTH) == DO_LENGTH && zr_operation_for(OP_SWAP) == OPERATION_COUNT);
}

static void check_fused_branches(void) {
    for (Operation operation = 0; operation < OPERATION_COUNT; operation++) {
        if (operation_family(operation) != FAMILY_COMPARE) continue;
        CHECK(fused_branch(branch_comparison(operation)) == operation);
        CHECK(zr_operations[operation].effects == zr_operations[branch_comparison(operation)].effects);
    }
}

int main(void) {
    check_fused_branches();
    check_register_use();
    check_agreement_with_opcodes();
    return finish_checks();
}
