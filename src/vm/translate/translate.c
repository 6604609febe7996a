// The walk over a function's bytecode, and every instruction but the calls.
#include "vm/translate/translate.h"

#include "vm/objects/closure.h"
#include "vm/translate/register_use.h"
#include "vm/translate/translator.h"
#include "vm/translate/unset_locals.h"

static bool is_number_constant(const Operand *operand) { return operand->is_constant && is_number(operand->constant); }

static bool is_index_constant(const Operand *operand) {
    return operand->is_constant && is_integer(operand->constant) && as_integer(operand->constant) >= 0;
}

static int32_t pop_as_constant(Translator *translator, Instruction *draft, unsigned form) {
    set_instruction_form(draft, form);
    set_instruction_constant(draft, zr_pop_operand(translator).constant);
    return 0;
}

// Finds one of the fields a, b and c by its role, and pops the operands that it stands for.
static int32_t take_field(Translator *translator, const Bytecode *bytecode, OperandRole role, Instruction *draft) {
    switch (role) {
    case ROLE_LEFT:
    case ROLE_RIGHT:
        if (instruction_form(draft) || !is_number_constant(operand_below(translator, 0))) break;
        return pop_as_constant(translator, draft, role == ROLE_LEFT ? FORM_CONSTANT_LEFT : FORM_CONSTANT_RIGHT);
    case ROLE_KEY:
        if (!is_index_constant(operand_below(translator, 0))) break;
        set_instruction_form(draft, FORM_CONSTANT_RIGHT);
        return as_integer(zr_pop_operand(translator).constant);
    case ROLE_IN: break;
    case ROLE_LENGTH: return (int32_t)zr_bytecode_pops(translator->program->module, bytecode);
    case ROLE_ROW: return zr_pop_row(translator, (uint32_t)draft->c);
    case ROLE_NUMBER: return (int32_t)bytecode->operands[0];
    default: return ASSERT(role == ROLE__ || role == ROLE_OUT || role == ROLE_CACHE), 0;
    }
    return zr_pop_register(translator);
}

// Translates a bytecode by the operation's row alone.
static void translate_by_table(Translator *translator, const Bytecode *bytecode, Operation operation) {
    const OperationInfo *info = &zr_operations[operation];
    const Program *program = translator->program;
    uint32_t depth = translator->depth;
    Instruction draft = {.operation = (uint8_t)operation};
    draft.a = take_field(translator, bytecode, info->a, &draft);
    draft.c = take_field(translator, bytecode, info->c, &draft);
    draft.b = take_field(translator, bytecode, info->b, &draft);
    ASSERT_SAYING(depth - translator->depth == zr_bytecode_pops(program->module, bytecode) &&
                      zr_opcodes[bytecode->opcode].pushes == (info->a == ROLE_OUT),
                  "the rows of an opcode and of its operation agree on the operands and the result");
    if (info->extra == EXTRA_GLOBAL) set_instruction_global(&draft, &slots_of(program->globals)[bytecode->operands[0]]);
    if (info->extra == EXTRA_FUNCTION)
        set_instruction_object(&draft, as_closure(program_function(program, bytecode->operands[0]))->function);
    Instruction *instruction = info->a == ROLE_OUT ? zr_emit_result(translator, operation, draft.b, draft.c)
                                                   : zr_emit(translator, operation, draft.a, draft.b, draft.c);
    instruction->mode = draft.mode;
    instruction->extra = draft.extra;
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
    if (jump->opcode == OP_JUMP_IF_FALSE) set_instruction_form(&test, instruction_form(&test) ^ FORM_NEGATED);
    zr_settle_stack(translator);
    bool slides = must_slide(translator, target);
    Instruction *branch = slides ? zr_emit(translator, test.operation, test.a, 0, 3 * (int32_t)sizeof(Instruction))
                                 : emit_jump(translator, test.operation, test.a, from, target);
    set_instruction_form(branch, instruction_form(&test) ^ (slides ? FORM_NEGATED : 0));
    branch->extra = test.extra;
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
        set_instruction_other(emit_jump(translator, DO_FOR_NEXT, element, translator->position, operands[0]), state);
        return;
    }
    set_instruction_other(zr_emit(translator, DO_FOR_NEXT, element, 0, 2 * step), state);
    zr_emit(translator, DO_JUMP, 0, 0, 3 * step);
    slide_for(translator, operands[0]);
    emit_jump(translator, DO_JUMP, 0, translator->position, operands[0]);
}

// Fuses a comparison with the conditional jump that follows it. False if this is no such pair.
static bool translate_fused_branch(Translator *translator, Operation operation) {
    const Bytecode *following = zr_following_bytecode(translator);
    if (!following || (following->opcode != OP_JUMP_IF_TRUE && following->opcode != OP_JUMP_IF_FALSE)) return false;
    bool is_negated = operation == DO_NOT_EQUAL;
    Instruction test = {.operation = (uint8_t)fused_branch(is_negated ? DO_EQUAL : operation)};
    if (test.operation == OPERATION_COUNT) return false;
    translator->next++;
    set_instruction_form(&test, is_negated ? FORM_NEGATED : 0);
    if (operand_below(translator, 0)->is_constant) {
        pop_as_constant(translator, &test, instruction_form(&test) | FORM_CONSTANT_RIGHT);
    } else {
        set_instruction_other(&test, zr_pop_register(translator));
    }
    test.a = zr_pop_register(translator);
    emit_branch(translator, test);
    return true;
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
    Slot *global = &slots_of(translator->program->globals)[index];
    bool is_fixed = translator->program->module->globals.items[index].is_constant && *global != VALUE_ABSENT;
    if (is_fixed && !is_reference(*global)) {
        push_constant(translator, *global);
    } else {
        set_instruction_global(zr_emit_result(translator, DO_GET_GLOBAL, 0, 0), global);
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
            set_instruction_global(zr_emit_result(translator, DO_GET_GLOBAL, 0, 0),
                                   &slots_of(program->imports)[operand]);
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
    // NewObject is an object literal without keys.
    Operation operation = zr_operation_for(bytecode->opcode == OP_NEW_OBJECT ? OP_MAKE_OBJECT : bytecode->opcode);
    ASSERT_SAYING(operation != OPERATION_COUNT,
                  "an opcode has a case in the translator, or stands in an operation's row");
    if (!translate_fused_branch(translator, operation)) translate_by_table(translator, bytecode, operation);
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
        ASSERT(translator->depth == source->depths[position]);
        if (is_watched(translator)) zr_emit(translator, DO_WATCH, 0, (int32_t)translator->depth, 0);
        translate_bytecode(translator, &source->code.items[position]);
        is_fallen_into = opcode_falls_through(source->code.items[position].opcode);
    }
}

static bool lie_in_frame(const Function *function, RegisterRows rows) {
    for (uint32_t i = 0; i < rows.count; i++) {
        RegisterRow row = rows.items[i];
        if (row.count && (row.offset < 0 || (size_t)row.offset + row.count * sizeof(Value) > function->frame_bytes))
            return false;
    }
    return true;
}

// Neither tier checks any of this as it runs.
static void assert_sound_code(const Function *function) {
    const Instruction *end = function->code + function->code_count;
    for (const Instruction *instruction = function->code; instruction < end; instruction++) {
        ASSERT(lie_in_frame(function, zr_registers_read(function, instruction)));
        ASSERT(lie_in_frame(function, zr_registers_written(instruction)));
        ASSERT(!operation_falls_through(instruction->operation) || instruction + 1 < end);
        if (!operation_jumps(instruction->operation)) continue;
        ASSERT(jump_target(instruction) >= function->code && jump_target(instruction) < end);
        ASSERT_SAYING(jump_target(instruction) > instruction || instruction->b > 0, "every loop costs fuel");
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
    if (IS_CHECKED_BUILD) assert_sound_code(function);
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
