// Calls. Functions, classes and imports never change, so a callee that was pushed as one of them is known for good.
#include "vm/objects/class.h"
#include "vm/objects/closure.h"
#include "vm/translate/translator.h"

static void call_function(Translator *translator, Function *function, uint32_t count, bool has_callee) {
    int32_t arguments = zr_pop_row(translator, count);
    if (has_callee) zr_pop_operand(translator);
    set_instruction_object(zr_emit_result(translator, DO_CALL, arguments, (int32_t)count), function);
}

static void call_native(Translator *translator, const Native *native, uint32_t count) {
    Intrinsic intrinsic = count == 1 ? native->definition.intrinsic : INTRINSIC_NONE;
    int32_t arguments = intrinsic ? zr_pop_register(translator) : zr_pop_row(translator, count);
    zr_pop_operand(translator);
    if (intrinsic == INTRINSIC_LEN) {
        zr_emit_result(translator, DO_LENGTH, arguments, 0);
    } else {
        set_instruction_object(zr_emit_result(translator, DO_CALL_NATIVE, arguments, (int32_t)count), native);
    }
}

// The instance goes where the stack's top is now, and the arguments are in the registers after that.
static void construct(Translator *translator, Class *class, uint32_t count) {
    set_instruction_object(
        zr_emit_result(translator, DO_CONSTRUCT, own_register(translator, translator->depth), (int32_t)count), class);
}

// The operand under the arguments stands for `callee`. False if nothing is gained by knowing that.
static bool call_known(Translator *translator, Value callee, uint32_t count) {
    if (is_kind(callee, KIND_CLOSURE) && as_closure(callee)->function->source->capture_count == 0) {
        call_function(translator, as_closure(callee)->function, count, true);
    } else if (is_kind(callee, KIND_NATIVE)) {
        call_native(translator, as_native(callee), count);
    } else if (is_kind(callee, KIND_CLASS)) {
        zr_pop_row(translator, count);
        zr_pop_operand(translator);
        construct(translator, as_class(callee), count);
    } else {
        return false;
    }
    return true;
}

static Value constant_below(const Translator *translator, uint32_t count) {
    const Operand *operand = operand_below(translator, count);
    return operand->is_constant ? operand->constant : VALUE_ABSENT;
}

static void call_value(Translator *translator, uint32_t count) {
    if (call_known(translator, constant_below(translator, count), count)) return;
    zr_emit_result(translator, DO_CALL_VALUE, zr_pop_row(translator, count + 1), (int32_t)count);
}

static void call_method(Translator *translator, Value name, uint32_t count) {
    Value receiver = constant_below(translator, count);
    if (is_kind(receiver, KIND_CLASS) &&
        call_known(translator, zr_find_method(translator->vm, as_class(receiver), name, true), count)) {
        return;
    }
    zr_emit_result(translator, DO_CALL_METHOD, zr_pop_row(translator, count + 1), 0);
}

static Class *class_at(const Translator *translator, uint32_t index) {
    return as_class(slots_of(translator->program->classes)[index]);
}

static Value super_method(const Translator *translator, uint32_t class, uint32_t name) {
    Value key = program_constant(translator->program, name);
    return zr_find_method(translator->vm, class_at(translator, class)->parent, key, false);
}

static void call_super(Translator *translator, Value method, uint32_t count) {
    if (is_kind(method, KIND_CLOSURE)) {
        call_function(translator, as_closure(method)->function, count, false);
    } else {
        set_instruction_constant(
            zr_emit_result(translator, DO_CALL_SUPER, zr_pop_row(translator, count), (int32_t)count), method);
    }
}

// Version 1 pushes nothing under the arguments, so they move up to make room for the instance.
static void new_instance(Translator *translator, const Bytecode *bytecode) {
    uint32_t count = zr_bytecode_pops(translator->program->module, bytecode);
    int32_t first = zr_pop_row(translator, count);
    if (count) zr_emit(translator, DO_SLIDE, first + (int32_t)sizeof(Value), first, (int32_t)count);
    construct(translator, class_at(translator, bytecode->operands[0]), count);
}

void zr_translate_call(Translator *translator, const Bytecode *bytecode) {
    const uint32_t *operands = bytecode->operands;
    switch (bytecode->opcode) {
    case OP_CALL: {
        Function *function = as_closure(program_function(translator->program, operands[0]))->function;
        call_function(translator, function, function->source->parameter_count, false);
        break;
    }
    case OP_CALL_VALUE: call_value(translator, operands[0]); break;
    case OP_CALL_METHOD:
        call_method(translator, program_constant(translator->program, operands[0]), operands[1]);
        break;
    case OP_CALL_SUPER:
        call_super(translator, super_method(translator, operands[2], operands[0]), operands[1] + 1);
        break;
    case OP_GET_SUPER: {
        Value method = super_method(translator, operands[1], operands[0]);
        set_instruction_constant(zr_emit_result(translator, DO_GET_SUPER, zr_pop_register(translator), 0), method);
        break;
    }
    default:
        ASSERT(bytecode->opcode == OP_NEW_INSTANCE);
        new_instance(translator, bytecode);
        break;
    }
}
