// The walk over a function's bytecode, and every instruction but the calls. See translator.h for the idea.
#include "vm/interpreter/interpreter.h"
#include "vm/runtime/error.h"
#include "vm/translate/translator.h"
#include "vm/translate/unset_locals.h"

// The operation that a bytecode becomes, for those that have just one.
static const uint8_t operations[OPCODE_COUNT] = {
    [OP_ADD] = DO_ADD,
    [OP_SUBTRACT] = DO_SUBTRACT,
    [OP_MULTIPLY] = DO_MULTIPLY,
    [OP_DIVIDE] = DO_DIVIDE,
    [OP_MODULO] = DO_MODULO,
    [OP_BIT_AND] = DO_BIT_AND,
    [OP_BIT_OR] = DO_BIT_OR,
    [OP_BIT_XOR] = DO_BIT_XOR,
    [OP_SHIFT_LEFT] = DO_SHIFT_LEFT,
    [OP_SHIFT_RIGHT] = DO_SHIFT_RIGHT,
    [OP_SHIFT_UNSIGNED] = DO_SHIFT_UNSIGNED,
    [OP_LESS] = DO_LESS,
    [OP_LESS_EQUAL] = DO_LESS_EQUAL,
    [OP_GREATER] = DO_GREATER,
    [OP_GREATER_EQUAL] = DO_GREATER_EQUAL,
    [OP_EQUAL] = DO_EQUAL,
    [OP_NOT_EQUAL] = DO_NOT_EQUAL,
    [OP_IS] = DO_IS,
    [OP_AND] = DO_AND,
    [OP_OR] = DO_OR,
    [OP_NEGATE] = DO_NEGATE,
    [OP_BIT_NOT] = DO_BIT_NOT,
    [OP_NOT] = DO_NOT,
    [OP_ARRAY_LENGTH] = DO_LENGTH,
    [OP_NEW_ARRAY] = DO_NEW_ARRAY,
    [OP_NEW_CELL] = DO_NEW_CELL,
    [OP_GET_CELL] = DO_GET_CELL,
    [OP_GET_PROPERTY] = DO_GET_PROPERTY,
    [OP_SET_CELL] = DO_SET_CELL,
    [OP_ASSIGN_CELL] = DO_ASSIGN_CELL,
    [OP_SET_PROPERTY] = DO_SET_PROPERTY,
    [OP_SET_GLOBAL] = DO_SET_GLOBAL,
    [OP_ASSIGN_GLOBAL] = DO_ASSIGN_GLOBAL,
    [OP_MAKE_ARRAY] = DO_MAKE_ARRAY,
    [OP_MAKE_OBJECT] = DO_MAKE_OBJECT,
    [OP_NEW_OBJECT] = DO_MAKE_OBJECT,
    [OP_INTERPOLATE] = DO_INTERPOLATE,
    [OP_NEW_CLOSURE] = DO_NEW_CLOSURE,
    [OP_THROW] = DO_THROW,
    [OP_PRINT] = DO_PRINT,
};

static bool is_number_constant(const Operand *operand) { return operand->is_constant && is_number(operand->constant); }

static void translate_arithmetic(Translator *translator, Operation operation) {
    Value constant = 0;
    int32_t left = 0, right = 0;
    uint8_t form = is_number_constant(operand_below(translator, 0))   ? FORM_CONSTANT_RIGHT
                   : is_number_constant(operand_below(translator, 1)) ? FORM_CONSTANT_LEFT
                                                                      : 0;
    if (form == FORM_CONSTANT_RIGHT)
        constant = zr_pop_operand(translator).constant;
    else
        right = zr_pop_register(translator);
    if (form == FORM_CONSTANT_LEFT)
        constant = zr_pop_operand(translator).constant;
    else
        left = zr_pop_register(translator);
    Instruction *instruction = zr_emit_result(translator, operation, left, right);
    instruction->form = form;
    instruction->constant = constant;
}

// Where paths meet at different depths, in version 1 or at the end of the code, the deeper keeps only its top values.
static bool must_slide(const Translator *translator, uint32_t target) {
    uint32_t kept = translator->source->depths[target];
    return kept > 0 && kept < translator->depth;
}

static void slide_for(Translator *translator, uint32_t target) {
    uint32_t kept = translator->source->depths[target];
    if (!must_slide(translator, target)) return;
    zr_emit(translator, DO_SLIDE, own_register(translator, 0), own_register(translator, translator->depth - kept),
            (int32_t)kept);
}

// `from` is the position of the jumping bytecode.
static Instruction *emit_jump(Translator *translator, Operation operation, int32_t a, uint32_t from, uint32_t target) {
    PUSH(translator->arena, &translator->jumps, translator->code.count);
    return zr_emit(translator, operation, a, target <= from ? (int32_t)(from - target + 1) : 0, (int32_t)target);
}

// `test` has all but the target. The jumping bytecode is the one before translator->next.
static void emit_branch(Translator *translator, Instruction test) {
    uint32_t from = translator->next - 1;
    const Bytecode *jump = &translator->source->code.items[from];
    uint32_t target = jump->operands[0];
    if (jump->opcode == OP_JUMP_IF_FALSE) test.form ^= FORM_NEGATED;
    zr_settle_stack(translator);
    bool slides = must_slide(translator, target);
    Instruction *branch = slides ? zr_emit(translator, test.operation, test.a, 0, 3 * (int32_t)sizeof(Instruction))
                                 : emit_jump(translator, test.operation, test.a, from, target);
    branch->form = slides ? test.form ^ FORM_NEGATED : test.form;
    branch->constant = test.constant;
    if (!slides) return;
    slide_for(translator, target);
    emit_jump(translator, DO_JUMP, 0, from, target);
}

// Only a jump to the end of the code can need a slide. It is then taken by way of one, which the other path skips.
static void translate_for_next(Translator *translator, const uint32_t *operands) {
    const int32_t step = (int32_t)sizeof(Instruction);
    int32_t state = local_register(operands[1]), element = local_register(operands[2]);
    zr_settle_stack(translator);
    if (!must_slide(translator, operands[0])) {
        emit_jump(translator, DO_FOR_NEXT, element, translator->position, operands[0])->other = state;
        return;
    }
    zr_emit(translator, DO_FOR_NEXT, element, 0, 2 * step)->other = state;
    zr_emit(translator, DO_JUMP, 0, 0, 3 * step);
    slide_for(translator, operands[0]);
    emit_jump(translator, DO_JUMP, 0, translator->position, operands[0]);
}

static void translate_binary(Translator *translator, Operation operation) {
    int32_t right = zr_pop_register(translator);
    zr_emit_result(translator, operation, zr_pop_register(translator), right);
}

static void translate_comparison(Translator *translator, Operation operation) {
    const Bytecode *following = zr_following_bytecode(translator);
    if (!following || (following->opcode != OP_JUMP_IF_TRUE && following->opcode != OP_JUMP_IF_FALSE)) {
        translate_binary(translator, operation);
        return;
    }
    translator->next++;
    Instruction test = {.operation = (uint8_t)(MIN(operation, DO_EQUAL) - DO_LESS + DO_BRANCH_LESS)};
    test.form = operation == DO_NOT_EQUAL ? FORM_NEGATED : 0;
    if (operand_below(translator, 0)->is_constant) {
        test.form |= FORM_CONSTANT_RIGHT;
        test.constant = zr_pop_operand(translator).constant;
    } else {
        test.other = zr_pop_register(translator);
    }
    test.a = zr_pop_register(translator);
    emit_branch(translator, test);
}

static void translate_element(Translator *translator, bool is_store) {
    int32_t value = is_store ? zr_pop_register(translator) : 0;
    const Operand *key = operand_below(translator, 0);
    bool is_fixed = key->is_constant && is_integer(key->constant) && as_integer(key->constant) >= 0;
    int32_t index = is_fixed ? as_integer(zr_pop_operand(translator).constant) : zr_pop_register(translator);
    int32_t container = zr_pop_register(translator);
    Instruction *instruction = is_store ? zr_emit(translator, DO_SET_ELEMENT, value, container, index)
                                        : zr_emit_result(translator, DO_GET_ELEMENT, container, index);
    instruction->form = is_fixed ? FORM_CONSTANT_RIGHT : 0;
}

static void translate_swap(Translator *translator) {
    int32_t lower = zr_pop_row(translator, 2), upper = lower + (int32_t)sizeof(Value);
    int32_t spare = upper + (int32_t)sizeof(Value);
    zr_emit(translator, DO_MOVE, spare, lower, 0);
    zr_emit(translator, DO_MOVE, lower, upper, 0);
    zr_emit(translator, DO_MOVE, upper, spare, 0);
    translator->depth += 2;
}

// Functions are translated when they are first called, by when most constant globals have their values.
static void translate_get_global(Translator *translator, uint32_t index) {
    Value *global = &slots_of(translator->program->globals)[index];
    bool is_fixed = translator->program->module->globals.items[index].is_constant && *global != VALUE_ABSENT;
    if (is_fixed && !is_reference(*global)) {
        push_constant(translator, *global);
    } else {
        zr_emit_result(translator, DO_GET_GLOBAL, 0, 0)->global = global;
    }
}

static void translate_return(Translator *translator) {
    if (translator->function->is_constructor) {
        zr_emit(translator, DO_RETURN, translator->instance, 0, 0);
        return;
    }
    if (translator->depth == 0) push_constant(translator, VALUE_NIL);
    zr_emit(translator, DO_RETURN, zr_pop_register(translator), 0, 0);
}

static void translate_set_local(Translator *translator, int32_t local) {
    Operand value = zr_pop_operand(translator);
    zr_release_local(translator, local);
    zr_copy_operand(translator, value, local);
}

static void translate_maker(Translator *translator, const Bytecode *bytecode) {
    uint32_t count = zr_bytecode_pops(translator->program->module, bytecode);
    Instruction *maker =
        zr_emit_result(translator, operations[bytecode->opcode], zr_pop_row(translator, count), (int32_t)count);
    if (bytecode->opcode != OP_NEW_CLOSURE) return;
    maker->function = as_closure(program_function(translator->program, bytecode->operands[0]))->function;
}

// The bytecodes that emit nothing, or little, since they only move values about.
static bool translate_movement(Translator *translator, const Bytecode *bytecode) {
    const Program *program = translator->program;
    uint32_t operand = bytecode->operands[0];
    switch (bytecode->opcode) {
    case OP_PUSH_CONST: push_constant(translator, program_constant(program, operand)); break;
    case OP_PUSH_NIL: push_constant(translator, VALUE_NIL); break;
    case OP_PUSH_FUNCTION: push_constant(translator, program_function(program, operand)); break;
    case OP_PUSH_CLASS: push_constant(translator, slots_of(program->classes)[operand]); break;
    case OP_PUSH_IMPORT:
        // A host's constant may be an object that can still move.
        if (is_young(translator->vm, slots_of(program->imports)[operand])) {
            zr_emit_result(translator, DO_GET_GLOBAL, 0, 0)->global = &slots_of(program->imports)[operand];
        } else {
            push_constant(translator, slots_of(program->imports)[operand]);
        }
        break;
    case OP_POP: zr_pop_operand(translator); break;
    case OP_DUP: zr_push_operand(translator, *operand_below(translator, 0)); break;
    case OP_DUP_PAIR:
        for (int i = 0; i < 2; i++) zr_push_operand(translator, *operand_below(translator, 1));
        break;
    case OP_SWAP: translate_swap(translator); break;
    case OP_GET_LOCAL: push_register(translator, local_register(operand)); break;
    case OP_SET_LOCAL: translate_set_local(translator, local_register(operand)); break;
    case OP_GET_GLOBAL: translate_get_global(translator, operand); break;
    case OP_SET_GLOBAL:
    case OP_ASSIGN_GLOBAL:
        zr_emit(translator, operations[bytecode->opcode], zr_pop_register(translator), 0, 0)->global =
            &slots_of(program->globals)[operand];
        break;
    case OP_GET_CAPTURE: zr_emit_result(translator, DO_GET_CAPTURE, (int32_t)operand, 0); break;
    default: return false;
    }
    return true;
}

static bool translate_control(Translator *translator, const Bytecode *bytecode) {
    const uint32_t *operands = bytecode->operands;
    switch (bytecode->opcode) {
    case OP_JUMP:
        zr_settle_stack(translator);
        slide_for(translator, operands[0]);
        emit_jump(translator, DO_JUMP, 0, translator->position, operands[0]);
        break;
    case OP_JUMP_IF_TRUE:
    case OP_JUMP_IF_FALSE:
        emit_branch(translator, (Instruction){.operation = DO_BRANCH_TRUE, .a = zr_pop_register(translator)});
        break;
    case OP_FOR_NEXT: translate_for_next(translator, operands); break;
    case OP_RETURN: translate_return(translator); break;
    case OP_RETHROW: zr_translate_rethrow(translator); break;
    case OP_HALT: zr_emit(translator, DO_HALT, 0, 0, 0); break;
    case OP_CALL:
    case OP_CALL_VALUE:
    case OP_CALL_METHOD:
    case OP_CALL_SUPER:
    case OP_GET_SUPER:
    case OP_NEW_INSTANCE: zr_translate_call(translator, bytecode); break;
    default: return false;
    }
    return true;
}

static void translate_bytecode(Translator *translator, const Bytecode *bytecode) {
    if (translate_movement(translator, bytecode) || translate_control(translator, bytecode)) return;
    Operation operation = operations[bytecode->opcode];
    const OpcodeInfo *info = &zr_opcodes[bytecode->opcode];
    if (bytecode->opcode == OP_GET_ELEMENT || bytecode->opcode == OP_SET_ELEMENT) {
        translate_element(translator, bytecode->opcode == OP_SET_ELEMENT);
    } else if (bytecode->opcode == OP_NEW_EMPTY_CELL) {
        zr_emit_result(translator, DO_NEW_EMPTY_CELL, 0, 0);
    } else if (operation <= DO_SHIFT_UNSIGNED) {
        translate_arithmetic(translator, operation);
    } else if (operation <= DO_NOT_EQUAL) {
        translate_comparison(translator, operation);
    } else if (operation <= DO_OR) {
        translate_binary(translator, operation);
    } else if (operation_makes_from_row(operation)) {
        translate_maker(translator, bytecode);
    } else if (info->pushes) {
        zr_emit_result(translator, operation, zr_pop_register(translator), 0);
    } else {
        int32_t value = zr_pop_register(translator);
        zr_emit(translator, operation, value, info->pops == 2 ? zr_pop_register(translator) : 0, 0);
    }
}

// A watcher sees every bytecode with the stack as the bytecode has it, which is so at the start of a block.
static bool is_watched(const Translator *translator) {
    return translator->vm->options.watcher && !translator->program->is_library;
}

static void find_targets(Translator *translator) {
    const ModuleFunction *source = translator->source;
    translator->is_target = ARENA_ARRAY(translator->arena, bool, source->code.count + 1);
    for (uint32_t i = 0; i < source->code.count; i++) {
        const Bytecode *bytecode = &source->code.items[i];
        if (is_watched(translator)) translator->is_target[i] = true;
        if (opcode_jumps(bytecode->opcode)) translator->is_target[bytecode->operands[0]] = true;
    }
    translator->is_handler = ARENA_ARRAY(translator->arena, bool, source->code.count + 1);
    FOR_EACH(const Handler, handler, &source->handlers)
        translator->is_target[handler->target] = translator->is_handler[handler->target] = true;
}

static bool overwrites_instance(const ModuleFunction *source) {
    FOR_EACH(const Bytecode, bytecode, &source->code) {
        const uint32_t *operands = bytecode->operands;
        if (bytecode->opcode == OP_SET_LOCAL && operands[0] == 0) return true;
        if (bytecode->opcode == OP_FOR_NEXT && operands[2] == 0) return true;
    }
    return false;
}

static void translate_prologue(Translator *translator) {
    Function *function = translator->function;
    function->first_temporary = translator->source->local_count;
    if (function->is_constructor && overwrites_instance(translator->source)) {
        translator->instance = local_register(function->first_temporary++);
        zr_emit(translator, DO_MOVE, translator->instance, 0, 0);
    }
    zr_reserve_origins(translator);
    LocalRange unset = zr_find_unset_locals(translator->arena, translator->source);
    if (unset.count) zr_emit(translator, DO_CLEAR, local_register(unset.first), 0, (int32_t)unset.count);
    translator->stack = ARENA_ARRAY(translator->arena, Operand, translator->source->max_depth + 1);
    for (uint32_t i = 0; i <= translator->source->max_depth; i++)
        translator->stack[i].offset = own_register(translator, i);
}

// Between blocks every operand is in its own register.
static void start_block(Translator *translator, uint32_t position, bool is_fallen_into) {
    if (is_fallen_into) {
        zr_settle_stack(translator);
        slide_for(translator, position);
    } else {
        for (uint32_t i = 0; i < OPERAND_WINDOW && translator->depth; i++) zr_pop_operand(translator);
    }
    translator->depth = translator->source->depths[position];
    translator->starts[position] = translator->code.count;
}

static void translate_body(Translator *translator) {
    const ModuleFunction *source = translator->source;
    bool is_fallen_into = true;
    for (uint32_t position = 0; position <= source->code.count; position = translator->next) {
        translator->next = position + 1;
        if (source->depths[position] == UNREACHABLE_DEPTH) continue;
        bool is_end = position == source->code.count;
        if (translator->is_target[position] || is_end) start_block(translator, position, is_fallen_into);
        translator->position = position;
        if (is_end) {
            translate_return(translator);
            break;
        }
        if (translator->is_handler[position]) zr_note_origin(translator);
        if (is_watched(translator)) zr_emit(translator, DO_WATCH, 0, (int32_t)translator->depth, 0);
        translate_bytecode(translator, &source->code.items[position]);
        is_fallen_into = opcode_falls_through(source->code.items[position].opcode);
    }
}

static void *keep(const Translator *translator, const void *items, size_t size) {
    void *kept = zr_program_memory(translator->function->owner, size);
    if (!kept) zr_arena_exhausted(translator->arena);
    return memcpy(kept, items, size);
}

static void translate(void *context) {
    Translator *translator = context;
    Function *function = translator->function;
    const ModuleFunction *source = translator->source;
    find_targets(translator);
    translator->starts = ARENA_ARRAY(translator->arena, uint32_t, source->code.count + 1);
    translate_prologue(translator);
    translate_body(translator);

    uint32_t count = translator->code.count;
    if (count > INT32_MAX / sizeof(Instruction)) zr_arena_exhausted(translator->arena);
    FOR_EACH(const uint32_t, index, &translator->jumps) {
        Instruction *jump = &translator->code.items[*index];
        jump->c = ((int32_t)translator->starts[jump->c] - (int32_t)*index) * (int32_t)sizeof(Instruction);
    }
    uint32_t *catch_starts = ARENA_ARRAY(translator->arena, uint32_t, source->handlers.count);
    for (uint32_t i = 0; i < source->handlers.count; i++)
        catch_starts[i] = translator->starts[source->handlers.items[i].target];
    function->catch_starts = keep(translator, catch_starts, source->handlers.count * sizeof(uint32_t));
    function->origins = keep(translator, translator->origins.items, count * sizeof(uint32_t));
    function->entry = function->code = keep(translator, translator->code.items, count * sizeof(Instruction));
    function->code_count = count;
}

static bool try_translating(ZrVm *vm, Function *function) {
    Arena arena = zr_arena(zr_counting_allocator(vm));
    Translator translator = {
        .vm = vm, .arena = &arena, .function = function, .source = function->source, .program = function->program};
    bool is_done = zr_arena_protect(&arena, translate, &translator);
    zr_arena_free(&arena);
    return is_done;
}

bool zr_translate(ZrVm *vm, Function *function) {
    if (function->code || try_translating(vm, function)) return true;
    zr_collect_everything(vm);
    if (try_translating(vm, function)) return true;
    zr_out_of_memory(vm);
    return false;
}
