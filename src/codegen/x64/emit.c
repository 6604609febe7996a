// Writes a function: its prologue, its blocks, then the slow paths, the stubs of its exits and its constants.
//
// A frame is nothing but slots, from the stack pointer up to the return address.
#include "codegen/x64/emitter.h"

static const SsaBlock *destination_of(const Emitter *emitter, const SsaBlock *block, uint32_t successor) {
    return plan_of(emitter->plan, block->successors.items[successor])->destination;
}

static Label label_of(const Emitter *emitter, const SsaBlock *block) { return emitter->start + 1 + block->order; }

static void move_stack_pointer(Emitter *emitter, Alu direction) {
    zr_x64_alu(emitter->assembler, direction, WIDE, rm_register(RSP),
               rm_constant(UINT64_C(8) * emitter->image->frame_words));
}

static void emit_prologue(Emitter *emitter) {
    // An odd number of words and the return address keep the stack aligned.
    emitter->image->frame_words = emitter->plan->slot_count | 1;
    ASSERT((emitter->image->frame_words + 1) * sizeof(uint64_t) <= MOST_FRAME_BYTES);
    zr_x64_bind(emitter->assembler, emitter->start);
    move_stack_pointer(emitter, ALU_SUB);
    FOR_EACH_VALUE(parameter, &emitter->plan->graph->entry->phis) {
        int reg = argument_register((uint32_t)parameter->bits);
        if (parameter->type == SSA_I32) zr_x64_emit(emitter->assembler, X_LOAD, reg, rm_register(reg));
    }
}

static void emit_epilogue(Emitter *emitter) {
    move_stack_pointer(emitter, ALU_ADD);
    x64_return(emitter->assembler);
}

// ---- Terminators. `next` is the block that follows in the code, or NULL.

static void go_to(Emitter *emitter, const SsaBlock *target, const SsaBlock *next) {
    if (target != next) zr_x64_jump(emitter->assembler, CC_ALWAYS, label_of(emitter, target));
}

static void emit_branch(Emitter *emitter, const SsaBlock *block, const SsaBlock *next) {
    ConditionCode code = zr_x64_test(emitter);
    const SsaBlock *if_true = destination_of(emitter, block, 0), *if_false = destination_of(emitter, block, 1);
    // Where neither follows, the likelier one gets the first jump.
    bool prefers_false = if_true->is_cold || if_false->loop->depth > if_true->loop->depth;
    bool is_inverted = if_true == next || (if_false != next && prefers_false);
    zr_x64_jump(emitter->assembler, is_inverted ? opposite_of(code) : code,
                label_of(emitter, is_inverted ? if_false : if_true));
    go_to(emitter, is_inverted ? if_true : if_false, next);
}

static Label label_of_case(const Emitter *emitter, const SsaBlock *block, uint32_t index) {
    return label_of(emitter, destination_of(emitter, block, terminator_of(block)->table->successors[index]));
}

static void emit_switch(Emitter *emitter, const SsaBlock *block) {
    Assembler *assembler = emitter->assembler;
    uint32_t count = terminator_of(block)->table->count;
    Rm index = zr_x64_input(emitter, 0);
    ASSERT(index.kind == RM_REGISTER);
    JumpTable table = {zr_x64_label(assembler), block};
    PUSH(emitter->plan->arena, &emitter->tables, table);
    zr_x64_alu(assembler, ALU_CMP, 0, index, rm_constant(count));
    zr_x64_jump(assembler, CC_ABOVE_EQUAL, label_of_case(emitter, block, count));
    zr_x64_emit(assembler, X_LEA | WIDE, SCRATCH, rm_label(table.label));
    zr_x64_emit(assembler, X_INDIRECT, INDIRECT_JUMP, rm_indexed(SCRATCH, index.base, 8, 0));
}

static void emit_terminator(Emitter *emitter, const SsaBlock *block, const SsaBlock *next) {
    switch (emitter->step->value->operation) {
    case SSA_JUMP:
        zr_x64_emit_transfers(emitter, plan_of(emitter->plan, block)->transfers);
        go_to(emitter, destination_of(emitter, block, 0), next);
        break;
    case SSA_BRANCH: emit_branch(emitter, block, next); break;
    case SSA_SWITCH: emit_switch(emitter, block); break;
    case SSA_RETURN:
        zr_x64_load(emitter->assembler, WIDE, RAX, zr_x64_input(emitter, 0));
        emit_epilogue(emitter);
        break;
    default:
        ASSERT(emitter->step->value->operation == SSA_EXIT);
        zr_x64_jump(emitter->assembler, CC_ALWAYS, zr_x64_exit_label(emitter));
    }
}

// ---- Blocks

static void exit_unless(Emitter *emitter, ConditionCode code) {
    zr_x64_jump(emitter->assembler, opposite_of(code), zr_x64_exit_label(emitter));
}

static void emit_step(Emitter *emitter) {
    const SsaValue *value = emitter->step->value;
    switch (value->operation) {
    case SSA_ADDRESS: zr_x64_load(emitter->assembler, WIDE, emitter->step->result, rm_constant(value->bits)); break;
    case SSA_BOX: zr_x64_emit_box(emitter, emitter->step->result, value->inputs[0]); break;
    case SSA_EXACT_INTEGER: zr_x64_emit_exact_integer(emitter); break;
    case SSA_SELECT: zr_x64_emit_select(emitter); break;
    case SSA_GUARD: exit_unless(emitter, zr_x64_test(emitter)); break;
    case SSA_CHECK_STACK:
        zr_x64_alu(emitter->assembler, ALU_CMP, WIDE, rm_register(RSP),
                   link_field(emitter->environment, offsetof(CodeLink, stack_limit)));
        exit_unless(emitter, CC_ABOVE_EQUAL);
        break;
    case SSA_LOAD: zr_x64_emit_load(emitter); break;
    case SSA_STORE: zr_x64_emit_store(emitter); break;
    case SSA_CALL_C:
    case SSA_CALL_NATIVE: zr_x64_emit_call(emitter); break;
    case SSA_CALL_IF: zr_x64_emit_call_if(emitter); break;
    case SSA_COUNTDOWN: zr_x64_emit_countdown(emitter); break;
    default:
        if (is_unbox(value))
            zr_x64_emit_unbox(emitter);
        else if (has_trait(value, TRAIT_CONDITION))
            zr_x64_emit_condition(emitter);
        else if (is_float(value))
            zr_x64_emit_double(emitter);
        else
            zr_x64_emit_integer(emitter);
    }
}

static void emit_block(Emitter *emitter, const SsaBlock *block, const SsaBlock *next) {
    const Plan *plan = emitter->plan;
    const BlockPlan *planned = plan_of(plan, block);
    if (planned->alignment) zr_x64_align(emitter->assembler, planned->alignment);
    zr_x64_bind(emitter->assembler, label_of(emitter, block));
    FOR_EACH(PlanStep, step, &planned->steps) {
        emitter->step = step;
        FOR_EACH(Move, move, &step->moves)
            zr_x64_move(emitter->assembler, zr_x64_location(zr_locate(plan, move->value, move->to)),
                        zr_x64_location(zr_locate(plan, move->value, move->from)));
        if (has_trait(step->value, TRAIT_TERMINATOR))
            emit_terminator(emitter, block, next);
        else
            emit_step(emitter);
    }
}

// Each stub only says which exit it is. The last one runs into the call that they all share.
static void emit_exit_stubs(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    uint32_t count = emitter->exit_stubs.count;
    if (!count) return;
    Label shared = zr_x64_label(assembler), after_call = zr_x64_label(assembler);
    for (uint32_t i = 0; i < count; i++) {
        zr_x64_bind(assembler, emitter->exit_stubs.items[i]);
        zr_x64_load(assembler, 0, SCRATCH, rm_constant(i));
        if (i + 1 < count) zr_x64_jump(assembler, CC_ALWAYS, shared);
    }
    zr_x64_bind(assembler, shared);
    zr_x64_call_address(assembler, emitter->environment->routines[ROUTINE_EXIT]);
    zr_x64_bind(assembler, after_call);
    PUSH(emitter->plan->arena, &emitter->image->safepoints, (SafepointRecord){.offset = after_call, .is_exit = true});
    emit_epilogue(emitter);
}

void zr_x64_emit_function(Image *image, Plan *plan, const Environment *environment) {
    Assembler assembler = {.arena = plan->arena};
    Emitter emitter = {.assembler = &assembler, .image = image, .plan = plan, .environment = environment};
    emitter.start = zr_x64_label(&assembler);
    for (uint32_t i = 0; i < plan->graph->blocks.count; i++) zr_x64_label(&assembler);

    emit_prologue(&emitter);
    for (uint32_t i = 0; i < plan->layout.count; i++)
        emit_block(&emitter, plan->layout.items[i], i + 1 < plan->layout.count ? plan->layout.items[i + 1] : NULL);
    uint32_t slow_path_count = emitter.slow_paths.count;
    FOR_EACH(SlowPath, path, &emitter.slow_paths) {
        emitter.step = path->step;
        zr_x64_bind(&assembler, path->start);
        path->emit(&emitter, path);
        ASSERT_SAYING(emitter.slow_paths.count == slow_path_count, "a slow path has one of its own");
    }
    emit_exit_stubs(&emitter);
    zr_x64_begin_data(&assembler);
    FOR_EACH(JumpTable, table, &emitter.tables) {
        zr_x64_bind(&assembler, table->label);
        for (uint32_t i = 0; i < terminator_of(table->block)->table->count; i++)
            zr_x64_address_of(&assembler, label_of_case(&emitter, table->block, i));
    }
    zr_x64_finish(&assembler, image);
    FOR_EACH(SafepointRecord, record, &image->safepoints) record->offset = zr_x64_offset(&assembler, record->offset);
}
