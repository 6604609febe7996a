// The translator's stack of operands.
#include "vm/translate/translator.h"

Instruction *zr_emit(Translator *translator, Operation operation, int32_t a, int32_t b, int32_t c) {
    Instruction instruction = {
        .handler = translator->vm->slow_handler, .operation = (uint8_t)operation, .a = a, .b = b, .c = c};
    PUSH(translator->arena, &translator->code, instruction);
    PUSH(translator->arena, &translator->origins, translator->position);
    return &LAST(&translator->code);
}

void zr_copy_operand(Translator *translator, Operand operand, int32_t to) {
    if (operand.is_constant) {
        set_instruction_constant(zr_emit(translator, DO_LOAD, to, 0, 0), operand.constant);
    } else if (operand.offset != to) {
        zr_emit(translator, DO_MOVE, to, operand.offset, 0);
    }
}

static void settle(Translator *translator, uint32_t depth) {
    int32_t own = own_register(translator, depth);
    zr_copy_operand(translator, translator->stack[depth], own);
    translator->stack[depth] = (Operand){.offset = own};
}

static uint32_t window_start(const Translator *translator) {
    return translator->depth > OPERAND_WINDOW ? translator->depth - OPERAND_WINDOW : 0;
}

void zr_push_operand(Translator *translator, Operand operand) {
    ASSERT(translator->depth <= translator->source->max_depth);
    ASSERT_SAYING(!operand.is_constant || !is_young(translator->vm, operand.constant), "a constant never moves");
    if (translator->depth >= OPERAND_WINDOW) settle(translator, translator->depth - OPERAND_WINDOW);
    translator->stack[translator->depth++] = operand;
}

// Leaves the place as it would be at the start of a block, which may then raise the depth without writing to it.
Operand zr_pop_operand(Translator *translator) {
    ASSERT(translator->depth > 0);
    Operand operand = translator->stack[--translator->depth];
    translator->stack[translator->depth] = (Operand){.offset = own_register(translator, translator->depth)};
    return operand;
}

int32_t zr_pop_register(Translator *translator) {
    if (operand_below(translator, 0)->is_constant) settle(translator, translator->depth - 1);
    return zr_pop_operand(translator).offset;
}

int32_t zr_pop_row(Translator *translator, uint32_t count) {
    ASSERT(count <= translator->depth);
    uint32_t first = translator->depth - count;
    for (uint32_t depth = MAX(first, window_start(translator)); depth < translator->depth; depth++)
        settle(translator, depth);
    translator->depth = first;
    return own_register(translator, first);
}

void zr_settle_stack(Translator *translator) {
    for (uint32_t depth = window_start(translator); depth < translator->depth; depth++) settle(translator, depth);
}

void zr_release_local(Translator *translator, int32_t local) {
    for (uint32_t depth = window_start(translator); depth < translator->depth; depth++) {
        const Operand *operand = &translator->stack[depth];
        if (!operand->is_constant && operand->offset == local) settle(translator, depth);
    }
}

const Bytecode *zr_following_bytecode(const Translator *translator) {
    bool follows = translator->next < translator->source->code.count && !translator->is_target[translator->next];
    return follows ? &translator->source->code.items[translator->next] : NULL;
}

Instruction *zr_emit_result(Translator *translator, Operation operation, int32_t b, int32_t c) {
    const Bytecode *following = zr_following_bytecode(translator);
    int32_t result = own_register(translator, translator->depth);
    if (following && following->opcode == OP_SET_LOCAL) {
        result = local_register(following->operands[0]);
        zr_release_local(translator, result);
        translator->next++;
    } else {
        push_register(translator, result);
    }
    return zr_emit(translator, operation, result, b, c);
}
