// Stack code to steps.
//
// Loading a slot or a number makes no step. It leaves a note on the translator's stack, and whatever pops the note
// reads the slot or the number in place. A reference that is used this way is borrowed from its slot, and needs no
// counting: a loop over an array never touches the array's count. A noted value is put in its own register only when
// its slot is about to change, when something wants to keep it, or when control leaves the straight line.
//
// A reference that is read from a borrowed object is a loan: it has its own register, but is not counted either. The
// slot keeps it alive until some reference is overwritten, so it is counted before any step that can do that.
#include "guests/atlas/step.h"

// Only so many of the top values can be notes or loans, so that finding them takes constant time.
enum { MOST_NOTES = 8 };

typedef struct {
    const AtlasType *type;
    uint32_t place; // its own register, or for a note a slot or the zero register
    uint64_t constant;
    bool is_loan;
} StackEntry;

typedef struct {
    Arena *arena;
    const AtlasAnalysis *analysis;
    uint32_t *first_steps; // by instruction

    AtlasBody *body;
    StackEntry *stack;
    uint32_t depth;
    uint32_t index;       // of the instruction
    uint32_t block_start; // the latest step that a jump may lead to
    bool has_epilogue;    // some slot holds a reference, so all returns share the steps that release them
    bool is_watched;      // its returns count toward a look at the clock
    uint32_t epilogue;    // the first of those steps, or 0 before the first return
    IndexVector jumps;    // the steps whose operand is still an instruction
} StepTranslator;

static uint32_t emit(StepTranslator *translator, AtlasStep step) {
    step.origin = translator->index;
    if (step.b == 0) step.b = translator->body->zero;
    PUSH(translator->arena, &translator->body->steps, step);
    return translator->body->steps.count - 1;
}

static void emit_move(StepTranslator *translator, uint32_t to, StackEntry from) {
    if (to == from.place) return;
    emit(translator, (AtlasStep){STEP_MOVE, .is_float = from.type->kind == ATLAS_FLOAT, .result = to, .b = from.place,
                                 .constant = from.constant});
}

static void emit_count(StepTranslator *translator, uint8_t operation, const AtlasType *type, uint32_t place) {
    if (is_reference(type)) emit(translator, (AtlasStep){operation, .a = place});
}

// ---- The stack

static uint32_t home(const StepTranslator *translator, uint32_t depth) {
    return translator->body->first_operand + depth;
}

static bool is_note(const StepTranslator *translator, StackEntry operand) {
    return operand.place < translator->body->first_operand;
}

static bool is_counted(const StepTranslator *translator, StackEntry operand) {
    return is_reference(operand.type) && !is_note(translator, operand) && !operand.is_loan;
}

// Puts the value at a depth in its own register, with its own reference. Returns the register.
static uint32_t own(StepTranslator *translator, uint32_t depth) {
    StackEntry *operand = &translator->stack[depth];
    if (is_note(translator, *operand) || operand->is_loan) {
        emit_move(translator, home(translator, depth), *operand);
        *operand = (StackEntry){operand->type, .place = home(translator, depth)};
        emit_count(translator, STEP_RETAIN, operand->type, operand->place);
    }
    return operand->place;
}

// A register to read the value from.
static uint32_t borrow(StepTranslator *translator, uint32_t depth) {
    uint32_t place = translator->stack[depth].place;
    return place == translator->body->zero ? own(translator, depth) : place;
}

static void own_loans(StepTranslator *translator) {
    for (uint32_t depth = translator->depth - MIN(translator->depth, MOST_NOTES); depth < translator->depth; depth++)
        if (translator->stack[depth].is_loan) own(translator, depth);
}

// Of all notes and loans if `slot` is NO_INDEX.
static void own_notes(StepTranslator *translator, uint32_t slot) {
    for (uint32_t depth = translator->depth - MIN(translator->depth, MOST_NOTES); depth < translator->depth; depth++)
        if (slot == NO_INDEX || translator->stack[depth].place == slot) own(translator, depth);
}

static void push(StepTranslator *translator, StackEntry operand) {
    if (translator->depth >= MOST_NOTES) own(translator, translator->depth - MOST_NOTES);
    ASSERT(translator->depth < translator->body->routine->deepest);
    translator->stack[translator->depth++] = operand;
}

static void release(StepTranslator *translator, StackEntry operand) {
    if (is_counted(translator, operand)) emit_count(translator, STEP_RELEASE, operand.type, operand.place);
}

static void drop(StepTranslator *translator, uint32_t count) {
    while (count--) release(translator, translator->stack[--translator->depth]);
}

// Emits a step that borrows the top values and gives one in their place. If any of them has to be released, the result
// waits in the scratch register meanwhile.
static void replace_operands(StepTranslator *translator, AtlasStep step, uint32_t count, const AtlasType *type) {
    uint32_t first = translator->depth - count;
    step.is_float = type->kind == ATLAS_FLOAT;
    step.result = home(translator, first);
    for (const StackEntry *operand = &translator->stack[first]; operand < &translator->stack[first + count]; operand++)
        if (is_counted(translator, *operand)) step.result = translator->body->scratch;
    emit(translator, step);
    bool loads_reference =
        is_reference(type) && (step.operation == ATLAS_INDEX_LOAD || step.operation == ATLAS_GET_FIELD);
    bool is_loan = loads_reference && step.result != translator->body->scratch;
    if (loads_reference && !is_loan) emit_count(translator, STEP_RETAIN, type, step.result);
    drop(translator, count);
    emit_move(translator, home(translator, first), (StackEntry){type, .place = step.result});
    push(translator, (StackEntry){type, home(translator, first), .is_loan = is_loan});
}

// ---- Instructions

static void translate_constant(StepTranslator *translator, const AtlasSite *site) {
    const AtlasConstant *constant = &translator->analysis->program->constants.list.items[site->operand].constant;
    uint64_t bits = constant->tag == TAG_FUNCTION ? function_value(constant->bits) : constant->bits;
    if (is_reference(site->result))
        replace_operands(translator, (AtlasStep){.operation = ATLAS_LOAD_CONST}, 0, site->result);
    else
        push(translator, (StackEntry){site->result, .place = translator->body->zero, .constant = bits});
}

static void translate_duplicate(StepTranslator *translator) {
    StackEntry copy = translator->stack[translator->depth - 1];
    if (!is_note(translator, copy)) {
        if (!copy.is_loan) emit_count(translator, STEP_RETAIN, copy.type, copy.place);
        emit_move(translator, copy.place + 1, copy);
        copy.place++;
    }
    push(translator, copy);
}

static void translate_swap(StepTranslator *translator) {
    StackEntry *pair = &translator->stack[translator->depth - 2], lower = pair[0], upper = pair[1];
    uint32_t first = home(translator, translator->depth - 2);
    bool moves_lower = !is_note(translator, lower), moves_upper = !is_note(translator, upper);
    if (moves_lower && moves_upper) {
        emit_move(translator, translator->body->scratch, lower);
        lower.place = translator->body->scratch;
    }
    if (moves_upper) emit_move(translator, first, upper);
    if (moves_lower) emit_move(translator, first + 1, lower);
    pair[0] = upper;
    pair[1] = lower;
    if (moves_upper) pair[0].place = first;
    if (moves_lower) pair[1].place = first + 1;
}

static void translate_slot_store(StepTranslator *translator, uint32_t slot) {
    AtlasBody *body = translator->body;
    if (is_reference(translator->stack[translator->depth - 1].type)) own(translator, translator->depth - 1);
    StackEntry value = translator->stack[--translator->depth];
    own_notes(translator, slot);
    if (is_reference(value.type)) own_loans(translator);
    emit_count(translator, STEP_RELEASE, value.type, slot);
    // The step that has just computed the value can as well write it to the slot.
    if (!is_note(translator, value) && body->steps.count > translator->block_start &&
        LAST(&body->steps).result == value.place)
        LAST(&body->steps).result = slot;
    else
        emit_move(translator, slot, value);
}

// Elements and fields: an index if there is one, the object, and the value if it is a store.
static void translate_access(StepTranslator *translator, const AtlasSite *site, bool has_index, bool is_store) {
    uint32_t object = translator->depth - 1 - is_store;
    AtlasStep step = {has_index ? ATLAS_INDEX_LOAD : ATLAS_GET_FIELD, translator->stack[object].type->element_size,
                      .a = borrow(translator, object), .operand = site->operand};
    if (has_index) {
        step.holds_references = translator->stack[object].type->holds_references;
        step.b = translator->stack[object - 1].place;
        step.constant = translator->stack[object - 1].constant;
    }
    if (!is_store) {
        replace_operands(translator, step, 1 + has_index, site->result);
        return;
    }
    const AtlasType *type = translator->stack[object + 1].type;
    step.c = is_reference(type) ? own(translator, object + 1) : borrow(translator, object + 1);
    step.is_float = type->kind == ATLAS_FLOAT;
    if (is_reference(type)) own_loans(translator);
    AtlasStep load_old = step;
    load_old.result = translator->body->scratch;
    if (is_reference(type)) emit(translator, load_old);
    step.operation = has_index ? ATLAS_INDEX_STORE : ATLAS_SET_FIELD;
    emit(translator, step);
    emit_count(translator, STEP_RELEASE, type, load_old.result);
    translator->depth--;
    drop(translator, 1 + has_index);
}

static void translate_call(StepTranslator *translator, const AtlasSite *site) {
    uint32_t count = zr_atlas_pop_count(translator->analysis, site), first = translator->depth - count;
    for (uint32_t depth = first; depth < translator->depth; depth++) own(translator, depth);
    translator->depth = first;
    own_loans(translator);
    replace_operands(translator,
                     (AtlasStep){site->opcode, .a = home(translator, first), .c = home(translator, first + count - 1),
                                 .operand = site->operand, .constant = translator->body->frame_size},
                     0, site->result);
}

static void translate_operation(StepTranslator *translator, const AtlasSite *site) {
    uint32_t count = zr_atlas_pop_count(translator->analysis, site), first = translator->depth - count;
    AtlasStep step = {site->opcode, .operand = site->operand};
    if (count > 0) step.a = borrow(translator, first);
    if (count > 1) step.b = translator->stack[first + 1].place;
    if (count > 1) step.constant = translator->stack[first + 1].constant;
    if (count > 2) step.c = borrow(translator, first + 2);
    replace_operands(translator, step, count, site->result);
}

// ---- Control flow

static void translate_return(StepTranslator *translator) {
    const AtlasRoutine *routine = translator->body->routine;
    StackEntry result = {routine->result, .place = translator->body->zero};
    if (translator->depth) {
        if (is_reference(result.type)) own(translator, translator->depth - 1);
        result = translator->stack[--translator->depth];
    }
    drop(translator, translator->depth);
    if (translator->is_watched) emit(translator, (AtlasStep){STEP_WATCH, .operand = routine->order.count});
    AtlasStep step = {ATLAS_RETURN, .is_float = result.type->kind == ATLAS_FLOAT, .b = result.place,
                      .constant = result.constant};
    if (translator->has_epilogue) {
        emit_move(translator, translator->body->scratch, result);
        if (translator->epilogue) {
            emit(translator, (AtlasStep){ATLAS_JMP, .operand = translator->epilogue});
            return;
        }
        translator->epilogue = translator->body->steps.count;
        for (uint32_t i = 0; i < routine->slot_count; i++)
            if (routine->slots[i]) emit_count(translator, STEP_RELEASE, routine->slots[i], ATLAS_FIRST_SLOT + i);
        step.b = translator->body->scratch;
        step.constant = 0;
    }
    emit(translator, step);
}

// Makes the stack what `target` expects. It leaves the translator's own as it is, for the path that does not jump.
static void adjust_stack(StepTranslator *translator, uint32_t target) {
    ASSERT(translator->depth >= translator->analysis->sites[target].depth);
    uint32_t excess = translator->depth - translator->analysis->sites[target].depth;
    own_notes(translator, NO_INDEX);
    for (uint32_t depth = 0; excess && depth < translator->depth; depth++) {
        if (depth < excess) release(translator, translator->stack[depth]);
        if (depth >= excess) emit_move(translator, home(translator, depth - excess), translator->stack[depth]);
    }
}

static void emit_jump(StepTranslator *translator, AtlasStep step) {
    uint32_t jump = emit(translator, step);
    PUSH(translator->arena, &translator->jumps, jump);
}

static void jump_to(StepTranslator *translator, uint32_t target) {
    adjust_stack(translator, target);
    if (target <= translator->index)
        emit(translator, (AtlasStep){STEP_SPEND, .operand = translator->index - target + 1});
    emit_jump(translator, (AtlasStep){ATLAS_JMP, .operand = target});
}

static void translate_branch(StepTranslator *translator, uint32_t target) {
    uint32_t condition = borrow(translator, --translator->depth);
    own_notes(translator, NO_INDEX);
    if (target > translator->index && translator->depth == translator->analysis->sites[target].depth) {
        emit_jump(translator, (AtlasStep){ATLAS_JMP_Z, .a = condition, .operand = target});
        return;
    }
    uint32_t skip = emit(translator, (AtlasStep){STEP_JUMP_IF_NOT_ZERO, .a = condition});
    jump_to(translator, target);
    translator->block_start = translator->body->steps.items[skip].operand = translator->body->steps.count;
}

static void translate_instruction(StepTranslator *translator, const AtlasSite *site) {
    switch (site->opcode) {
    case ATLAS_NOOP:
    case ATLAS_LOCAL_SPACE: break;
    case ATLAS_HALT: emit(translator, (AtlasStep){.operation = ATLAS_HALT}); break;
    case ATLAS_LOAD_CONST: translate_constant(translator, site); break;
    case ATLAS_POP: drop(translator, 1); break;
    case ATLAS_DUP: translate_duplicate(translator); break;
    case ATLAS_SWAP: translate_swap(translator); break;
    case ATLAS_LOAD_VAR: push(translator, (StackEntry){site->result, .place = ATLAS_FIRST_SLOT + site->operand}); break;
    case ATLAS_STORE_VAR: translate_slot_store(translator, ATLAS_FIRST_SLOT + site->operand); break;
    case ATLAS_INDEX_LOAD:
    case ATLAS_STRING_LOAD: translate_access(translator, site, true, false); break;
    case ATLAS_INDEX_STORE:
    case ATLAS_STRING_STORE: translate_access(translator, site, true, true); break;
    case ATLAS_GET_FIELD: translate_access(translator, site, false, false); break;
    case ATLAS_SET_FIELD: translate_access(translator, site, false, true); break;
    case ATLAS_JMP: jump_to(translator, site->operand); break;
    case ATLAS_JMP_Z: translate_branch(translator, site->operand); break;
    case ATLAS_RETURN: translate_return(translator); break;
    case ATLAS_DELETE_OBJ:
        emit(translator, (AtlasStep){ATLAS_DELETE_OBJ, .a = borrow(translator, translator->depth - 1)});
        drop(translator, 1);
        break;
    case ATLAS_CALL:
    case ATLAS_CALL_INDIRECT:
        if (site->operand != NO_INDEX) {
            translate_call(translator, site);
            break;
        }
        // No function gets here, so the call fails as any use of a zero reference does.
        emit(translator, (AtlasStep){ATLAS_DELETE_OBJ, .a = translator->body->zero});
        emit(translator, (AtlasStep){.operation = ATLAS_HALT});
        break;
    default: translate_operation(translator, site);
    }
}

static void start_block(StepTranslator *translator, const AtlasSite *site) {
    translator->block_start = translator->first_steps[translator->index] = translator->body->steps.count;
    translator->depth = site->depth;
    const AtlasTypeStack *cell = site->stack;
    for (uint32_t depth = site->depth; depth-- > 0; cell = cell->below)
        translator->stack[depth] = (StackEntry){cell->type, .place = home(translator, depth)};
}

static void translate_routine(StepTranslator *translator, bool traces) {
    const AtlasAnalysis *analysis = translator->analysis;
    AtlasBody *body = translator->body;
    const AtlasRoutine *routine = body->routine;
    translator->index = routine->entry;
    enum { SLOTS_PER_FUEL = 32 }; // a call clears them all, whether or not an instruction names them
    emit(translator, (AtlasStep){STEP_SPEND, .operand = routine->order.count + routine->slot_count / SLOTS_PER_FUEL});
    FOR_EACH(const uint32_t, each, &routine->order) {
        uint32_t index = translator->index = *each, successors[2];
        const AtlasSite *site = &analysis->sites[index];
        if (site->depth == NO_INDEX) continue;
        if (site->is_target) start_block(translator, site);
        ASSERT(translator->depth == site->depth);
        if (traces && index < analysis->program->code.count) {
            own_notes(translator, NO_INDEX);
            emit(translator, (AtlasStep){.operation = STEP_TRACE});
        }
        translate_instruction(translator, site);
        if (site->opcode == ATLAS_JMP || !zr_atlas_successors(analysis, index, successors) || !site[1].is_target)
            continue;
        if (each != &LAST(&routine->order) && each[1] == index + 1)
            adjust_stack(translator, index + 1);
        else
            jump_to(translator, index + 1);
    }
    AtlasStep *steps = body->steps.items;
    FOR_EACH(const uint32_t, jump, &translator->jumps)
        steps[*jump].operand = translator->first_steps[steps[*jump].operand];
    for (uint32_t i = 0; i < body->steps.count; i++) {
        uint8_t operation = steps[i].operation;
        if (operation != ATLAS_JMP && operation != ATLAS_JMP_Z && operation != STEP_JUMP_IF_NOT_ZERO) continue;
        steps[steps[i].operand].is_target = true;
        steps[i].operand -= i;
    }
}

static bool has_reference_slot(const AtlasRoutine *routine) {
    for (uint32_t i = 0; i < routine->slot_count; i++)
        if (routine->slots[i] && is_reference(routine->slots[i])) return true;
    return false;
}

static bool makes_calls(const AtlasAnalysis *analysis, const AtlasRoutine *routine) {
    FOR_EACH(const uint32_t, index, &routine->order) {
        uint8_t opcode = analysis->sites[*index].opcode;
        if (opcode == ATLAS_CALL || opcode == ATLAS_CALL_INDIRECT) return true;
    }
    return false;
}

AtlasBody *zr_atlas_translate(Arena *arena, const AtlasAnalysis *analysis, const GuestOptions *options) {
    AtlasBody *bodies = ARENA_ARRAY(arena, AtlasBody, analysis->routines.count);
    uint32_t *first_steps = ARENA_ARRAY(arena, uint32_t, analysis->program->code.count + 1);
    FOR_EACH(const uint32_t, number, &analysis->reached) {
        const AtlasRoutine *routine = &analysis->routines.items[*number];
        uint32_t zero = ATLAS_FIRST_SLOT + routine->slot_count;
        bodies[*number] = (AtlasBody){routine,
                                      .arity = routine->arity,
                                      .zero = zero,
                                      .scratch = zero + 1,
                                      .first_operand = zero + 2,
                                      .frame_size = zero + 2 + routine->deepest};
        StepTranslator translator = {arena,
                                     analysis,
                                     first_steps,
                                     &bodies[*number],
                                     ARENA_ARRAY(arena, StackEntry, routine->deepest),
                                     .has_epilogue = has_reference_slot(routine),
                                     .is_watched = options->timeout > 0 && makes_calls(analysis, routine)};
        translate_routine(&translator, options->trace);
    }
    return bodies;
}
