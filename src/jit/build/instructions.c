// Sends each instruction to the part that builds it, and builds those that no guess helps with.
#include "jit/state/builder.h"

#include "vm/runtime/call.h"

SsaValue *zr_call_helper(Builder *b, CFunction function, AliasSet writes, SsaValue *const *arguments, uint32_t count) {
    SsaValue *all[MOST_C_ARGUMENTS] = {machine(b)};
    for (uint32_t i = 0; i < count; i++) all[i + 1] = arguments[i];
    SsaCall call = {.function = function,
                    .result = SSA_BOXED,
                    .writes = writes | MACHINE_ALIASES,
                    .is_safepoint = true,
                    .uses_fuel = true,
                    .data = (void *)zr_place(b)};
    zr_hand_over_fuel(b);
    b->calls_c = true;
    return zr_ssa_call_c(b->graph, &call, all, count + 1);
}

SsaAccess zr_scratch(const Builder *b, uint32_t number) {
    return at(ssa_pointer(b->graph, b->vm->jit), offsetof(Jit, scratch) + number * sizeof(Value), ALIAS_SCRATCH);
}

// The scratch registers are no roots, so whatever must be allocated is allocated before the first is written.
static void settle(Builder *b, uint32_t number) {
    Item item = b->state.items[b->scope->first + number];
    if (item.type == TYPE_VIRTUAL) zr_materialise(b, item.virtual);
}

static void pass(Builder *b, uint32_t number, uint32_t to) {
    zr_ssa_store(b->graph, zr_scratch(b, to), zr_to_boxed(b, zr_read(b, (int32_t)(number * sizeof(Value)))));
}

void zr_pass_row(Builder *b, int32_t offset, uint32_t count, uint32_t to) {
    for (uint32_t i = 0; i < count; i++) settle(b, register_number(offset) + i);
    for (uint32_t i = 0; i < count; i++) pass(b, register_number(offset) + i, to + i);
}

// An operation that cannot suspend runs script code only through the instances in its operands.
static AliasSet generic_writes(const Builder *b, const uint64_t *uses) {
    Operation operation = b->scope->instruction->operation;
    if (operation_may(operation, EFFECT_WRITES | EFFECT_SUSPENDS)) return ALL_ALIASES;
    if (!operation_may(operation, EFFECT_SCRIPT)) return 0;
    for (uint32_t number = 0; number < register_count(b->scope->function); number++) {
        Item item = b->state.items[b->scope->first + number];
        if (set_has(uses, number) && may_be_kind(b, item, KIND_RECORD)) return ALL_ALIASES;
        if (set_has(uses, number) && item.type == TYPE_REFERENCE && zr_known_kind(b, item) != KIND_STRING)
            return ALL_ALIASES;
    }
    return 0;
}

void zr_build_generic(Builder *b) {
    Instruction *instruction = b->scope->instruction;
    Operation operation = instruction->operation;
    bool is_call = operation_calls(operation);
    uint64_t uses[MOST_COMPILED_REGISTERS / 64 + 1] = {0};
    uint32_t count = register_count(b->scope->function);
    zr_add_uses(b->scope->function, instruction, uses);
    if (is_call || operation_may(operation, EFFECT_OUTPUT)) zr_require_fuel(b, 1);
    for (uint32_t number = 0; number < count; number++) {
        if (set_has(uses, number)) settle(b, number);
    }
    for (uint32_t number = 0; number < count; number++) {
        if (set_has(uses, number)) pass(b, number, number);
    }
    if (zr_operations[operation].b == ROLE_INSTANCE)
        zr_ssa_store(b->graph, zr_scratch(b, register_number(instruction->b)), boxed_constant(b, VALUE_NIL));
    SsaValue *place = ssa_pointer(b->graph, zr_place(b));
    Item result = zr_check_result(
        b, CALL_HELPER(b, is_call ? zr_jit_call : zr_jit_execute, generic_writes(b, uses), place), is_call);
    if (operation_has_result(operation)) set_result(b, result);
    // These always fail, so the rest cannot be reached.
    if (operation_flow(operation) == FLOW_EXIT) zr_ssa_exit(b->graph, zr_exit_for_good(b));
}

static void build_return(Builder *b) {
    Scope *scope = b->scope;
    Item result = zr_read(b, scope->instruction->a);
    if (!scope->caller) {
        zr_settle_fuel(b, 0);
        zr_poll_return(b);
        zr_ssa_return(b->graph, zr_to_boxed(b, result));
        return;
    }
    b->state.count = scope->first;
    b->scope = scope->caller;
    set_result(b, result);
    zr_prune(b, live_before(b->scope->analysis, instruction_index(b->scope) + 1));
    b->scope = scope;
    zr_add_edge_to(b, &scope->returns);
}

static void build_movement(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item *to = item_at(b, instruction->a);
    switch (instruction->operation) {
    case DO_MOVE: *to = zr_read(b, instruction->b); break;
    case DO_LOAD: *to = zr_constant_item(b, instruction_constant(instruction)); break;
    case DO_CLEAR:
        for (int32_t i = 0; i < instruction->c; i++) to[i] = zr_constant_item(b, VALUE_NIL);
        break;
    default:
        memmove(to, item_at(b, instruction->b), (size_t)instruction->c * sizeof(Item));
        b->state.owed += (uint32_t)instruction->c / SLIDES_PER_FUEL;
        b->state.covered = 0;
        break;
    }
}

static void build_comparison(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    SsaValue *holds =
        zr_build_comparison(b, instruction->operation, zr_read(b, instruction->b), zr_read(b, instruction->c));
    set_result(b, typed(TYPE_BOOLEAN, holds));
}

typedef void BuildInstruction(Builder *b);

static BuildInstruction *builder_for(Operation operation) {
    switch (operation_family(operation)) {
    case FAMILY_MOVEMENT: return build_movement;
    case FAMILY_ARITHMETIC:
    case FAMILY_MODULO:
    case FAMILY_BITWISE: return zr_build_arithmetic;
    case FAMILY_ORDER:
    case FAMILY_EQUALITY:
    case FAMILY_LOGIC: return build_comparison;
    case FAMILY_UNARY: return zr_build_unary;
    case FAMILY_LENGTH: return zr_build_length;
    case FAMILY_JUMP:
    case FAMILY_COMPARE: return zr_build_jump;
    case FAMILY_ITERATION: return zr_build_for_next;
    case FAMILY_GLOBAL:
    case FAMILY_CAPTURE:
    case FAMILY_CELL: return zr_build_variable;
    case FAMILY_ELEMENT: return zr_build_element;
    case FAMILY_PROPERTY: return zr_build_property;
    case FAMILY_MAKER: return zr_build_maker;
    case FAMILY_CALL: return zr_build_call;
    case FAMILY_RETURN: return build_return;
    case FAMILY_GENERIC: break;
    }
    return zr_build_generic;
}

void zr_build_instruction(Builder *b) { builder_for(b->scope->instruction->operation)(b); }
