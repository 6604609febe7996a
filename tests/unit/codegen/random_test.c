// Compiles random programs and compares what they do with what an interpreter does.
//
//     codegen_random_test [COUNT [FIRST_SEED]]     with a COUNT of 1 it prints the SSA too
#include "check.h"
#include "codegen/runtime/code.h"

#if HAS_CODEGEN
#include "random_reference.h"

#include <stdlib.h>

typedef struct {
    const Program *program;
    SsaGraph *graph;
    SsaVariable first_variable[TYPE_COUNT];
    SsaBlock *blocks[MOST_INSTRUCTIONS]; // for the orders that are jumped to
    const Order *order;
} Translation;

static CodeUnit *reentering_adapter;

static SsaValue *get(const Translation *translation, Term term) {
    if (term.variable < 0) return zr_ssa_constant(translation->graph, term.type, term.bits);
    return zr_ssa_get(translation->graph, translation->first_variable[term.type] + (uint32_t)term.variable);
}

static SsaExit exit_here(const Translation *translation) {
    const Order *order = translation->order;
    SsaValue *values[MOST_LIST];
    for (int i = 0; i < order->state_count; i++) values[i] = get(translation, order->state[i]);
    SsaState *state = zr_ssa_state(translation->graph, values, (uint32_t)order->state_count, NULL);
    return (SsaExit){.state = state, .tag = (uint32_t)(order - translation->program->orders)};
}

static SsaValue *with_bits(SsaGraph *graph, SsaOperation operation, SsaValue *value, uint64_t bits) {
    return zr_ssa_binary(graph, operation, value, zr_ssa_constant(graph, zr_ssa_type(value), bits));
}

static SsaValue *translate_test(const Translation *translation) {
    SsaGraph *graph = translation->graph;
    const Order *order = translation->order;
    SsaValue *a = get(translation, order->a), *b = get(translation, order->b), *condition;
    if (order->operation >= SSA_NOT) {
        condition = zr_ssa_unary(graph, order->operation, a);
    } else if (order->a.type == SSA_BOXED && (order->b.variable >= 0 || canonical(SSA_BOXED, order->b.bits) == 1)) {
        // The sign of a NaN is not predictable, so two of them count as different.
        SsaValue *is_double = zr_ssa_unary(graph, SSA_IS_DOUBLE, a);
        SsaValue *number = zr_ssa_unary(graph, SSA_F64_FROM_BITS, zr_ssa_unary(graph, SSA_BITS, a));
        SsaValue *is_nan =
            zr_ssa_binary(graph, SSA_AND, is_double, zr_ssa_binary(graph, SSA_NOT_EQUAL, number, number));
        condition = zr_ssa_select(graph, is_nan, ssa_i32(graph, order->operation == SSA_NOT_EQUAL),
                                  zr_ssa_binary(graph, order->operation, a, b));
    } else {
        condition = zr_ssa_binary(graph, order->operation, a, b);
    }
    return order->negated ? zr_ssa_unary(graph, SSA_NOT, condition) : condition;
}

static SsaValue *translate_operation(const Translation *translation) {
    SsaGraph *graph = translation->graph;
    const Order *order = translation->order;
    int operation = order->operation;
    SsaValue *a = get(translation, order->a), *b = get(translation, order->b);
    if (operation == SSA_EXACT_INTEGER)
        return zr_ssa_exact_integer(graph, order->result.type, a, order->flag, exit_here(translation));
    if (operation >= SSA_CHECKED_ADD) return zr_ssa_checked(graph, operation, a, b, exit_here(translation));
    if (operation >= SSA_UNBOX_INTEGER) {
        if (order->variant % 4) return zr_ssa_unbox(graph, operation, a, exit_here(translation));
        zr_ssa_guard(graph, zr_ssa_unary(graph, operation - SSA_UNBOX_INTEGER + SSA_IS_INTEGER, a),
                     exit_here(translation));
        return zr_ssa_unbox(graph, operation, a, NO_EXIT);
    }
    if (is_division(order)) {
        SsaExit exit = exit_here(translation);
        zr_ssa_guard(graph, b, exit);
        zr_ssa_guard(graph, with_bits(graph, SSA_NOT_EQUAL, b, UINT64_MAX), exit);
    }
    if (operation < SSA_EQUAL) return zr_ssa_binary(graph, operation, a, b);
    // These keep NaNs with payloads from being made, and the signs of NaNs from being seen.
    if (operation == SSA_F64_FROM_BITS) a = with_bits(graph, SSA_AND, a, ~(UINT64_C(1) << 62));
    if (operation == SSA_F64_FROM_F32_BITS) a = with_bits(graph, SSA_AND, a, ~(UINT64_C(1) << 30));
    if (operation == SSA_BITS || operation == SSA_F32_BITS)
        a = zr_ssa_select(graph, zr_ssa_binary(graph, SSA_EQUAL, a, a), a, zr_ssa_f64(graph, 0));
    if (operation == SSA_REF_FROM_BITS) a = zr_ssa_unary(graph, SSA_BITS, a);
    return zr_ssa_unary(graph, operation, a);
}

static SsaAccess translate_access(const Translation *translation) {
    SsaGraph *graph = translation->graph;
    const Order *order = translation->order;
    SsaAccess access = shape_of_access(order);
    access.base = !uses_own_cell(order) ? get(translation, order->a)
                  : order->flag         ? zr_ssa_context(graph)
                                        : ssa_pointer(graph, &world);
    access.index = with_bits(graph, SSA_AND, get(translation, order->b), 1);
    if (order->action == DO_LOAD && order->negated) access.flags = SSA_ALWAYS_SAFE;
    return access;
}

static SsaValue *translate_native_call(const Translation *translation, SsaValue **arguments) {
    SsaGraph *graph = translation->graph;
    SsaCall call = {.result = SSA_I64, .writes = ALL_ALIASES, .data = &world};
    SsaAccess in_context = {
        .base = zr_ssa_context(graph), .offset = offsetof(World, callee_entry), .alias = TYPE_COUNT};
    int variant = translation->order->variant % 3;
    SsaValue *target = variant == 0 ? zr_ssa_load(graph, SSA_I64, in_context)
                                    : ssa_pointer(graph, variant == 1 ? translation->program->callee->entry
                                                                      : zr_code_entry(reentering_adapter));
    return zr_ssa_call_native(graph, &call, target, arguments, MOST_NATIVE_ARGUMENTS);
}

static SsaValue *translate_call(const Translation *translation) {
    SsaGraph *graph = translation->graph;
    const Order *order = translation->order;
    SsaValue *list[MOST_NATIVE_ARGUMENTS] = {0};
    for (int i = 0; i < order->count; i++) list[i] = get(translation, order->list[i]);
    SsaCall call = {.result = SSA_REF,
                    .writes = ALIAS_BIT(SSA_I64),
                    .is_safepoint = order->flag,
                    .uses_fuel = order->flag,
                    .data = &world};
    if (order->action == DO_CALL_NATIVE) return translate_native_call(translation, list);
    if (order->action == DO_CALL_PURE) {
        call = (SsaCall){.function = (CFunction)pure_function, .result = SSA_F64, .is_pure = true};
        return zr_ssa_call_c(graph, &call, (SsaValue *[]){list[1], list[4]}, 2);
    }
    if (order->action == DO_CALL_C) {
        call.function = (CFunction)(order->flag ? collecting_function : plain_function);
        return zr_ssa_call_c(graph, &call, list, (uint32_t)order->count);
    }
    call.function = (CFunction)(order->flag ? collecting_helper : plain_helper);
    return zr_ssa_call_if(graph, translate_test(translation), list[2], &call,
                          (SsaValue *[]){list[0], list[2], list[3], list[5]}, 4,
                          order->flag ? exit_here(translation) : NO_EXIT);
}

static void translate_countdown(const Translation *translation, int amount) {
    SsaCall helper = {.function = (CFunction)refuel, .is_safepoint = true, .data = &world};
    zr_ssa_countdown(translation->graph, amount, &helper, exit_here(translation));
}

static void translate_control(const Translation *translation, int at) {
    SsaGraph *graph = translation->graph;
    const Order *order = translation->order;
    SsaBlock *targets[MOST_NATIVE_ARGUMENTS], *target = translation->blocks[order->target];
    if (pays_toll(order, at)) translate_countdown(translation, 1);
    switch (order->action) {
    case DO_JUMP: zr_ssa_jump(graph, target); break;
    case DO_BRANCH: zr_ssa_branch(graph, translate_test(translation), target, translation->blocks[at + 1]); break;
    case DO_SWITCH:
        for (int i = 0; i < order->count; i++) targets[i] = translation->blocks[order->list[i].bits];
        zr_ssa_switch(graph, with_bits(graph, SSA_AND, get(translation, order->a), 15), targets, (uint32_t)order->count,
                      target);
        break;
    case DO_RETURN: zr_ssa_return(graph, get(translation, order->a)); break;
    default: zr_ssa_exit(graph, exit_here(translation)); break;
    }
}

static SsaValue *translate_order(const Translation *translation, int at) {
    SsaGraph *graph = translation->graph;
    const Order *order = translation->order;
    switch (order->action) {
    case DO_NOTHING: break;
    case DO_COPY:
        return order->result.type == SSA_I32 && order->a.type && order->flag ? translate_test(translation)
                                                                             : get(translation, order->list[0]);
    case DO_OPERATION: return translate_operation(translation);
    case DO_SELECT:
        return zr_ssa_select(graph, translate_test(translation), get(translation, order->list[0]),
                             get(translation, order->list[1]));
    case DO_GUARD: zr_ssa_guard(graph, translate_test(translation), exit_here(translation)); break;
    case DO_LOAD: return zr_ssa_load(graph, order->result.type, translate_access(translation));
    case DO_STORE: zr_ssa_store(graph, translate_access(translation), get(translation, order->list[0])); break;
    case DO_COUNTDOWN: translate_countdown(translation, order->variant); break;
    default:
        if (order->action < DO_JUMP) return translate_call(translation);
        translate_control(translation, at);
    }
    return NULL;
}

static void need_block(Translation *translation, int at) {
    if (at >= translation->program->count || translation->blocks[at]) return;
    translation->blocks[at] = zr_ssa_block(translation->graph);
    if (translation->program->orders[at].variant % 11 == 10) zr_ssa_mark_cold(translation->blocks[at]);
}

static void declare_variables(Translation *translation) {
    SsaGraph *graph = translation->graph;
    for (SsaType type = SSA_I32; type <= SSA_BOXED; type++) {
        for (int i = 0; i <= translation->program->variable_counts[type]; i++) {
            SsaVariable variable = zr_ssa_variable(graph, type);
            if (i == 0) translation->first_variable[type] = variable;
            int parameter = parameter_for(type, i);
            SsaValue *cell = i % 3 ? zr_ssa_parameter(graph, i % 3 == 1 ? 1 : 5, SSA_REF) : zr_ssa_context(graph);
            SsaAccess access = {
                .base = cell, .offset = ((int)type * ROW_LENGTH + i % ROW_LENGTH) * 8, .alias = (uint8_t)type};
            zr_ssa_set(graph, variable,
                       parameter < 0 ? zr_ssa_load(graph, type, access)
                                     : zr_ssa_parameter(graph, (uint32_t)parameter, type));
        }
    }
}

static SsaGraph *translate(Arena *arena, const Program *program) {
    SsaGraph *graph = zr_ssa_graph(arena, ALIAS_BIT(TYPE_COUNT));
    Translation translation = {.program = program, .graph = graph};
    declare_variables(&translation);
    for (int at = 0; at < program->count; at++) {
        const Order *order = &program->orders[at];
        if (order->action < DO_JUMP) continue;
        need_block(&translation, at + 1);
        need_block(&translation, order->target);
        for (int i = 0; i < order->count; i++) need_block(&translation, (int)order->list[i].bits);
    }
    for (int at = 0; at < program->count; at++) {
        if (translation.blocks[at] && zr_ssa_current(graph)) zr_ssa_jump(graph, translation.blocks[at]);
        if (translation.blocks[at]) zr_ssa_enter(graph, translation.blocks[at]);
        const Order *order = translation.order = &program->orders[at];
        SsaValue *result = translate_order(&translation, at);
        if (result)
            zr_ssa_set(graph, translation.first_variable[order->result.type] + (uint32_t)order->result.variable,
                       result);
    }
    return graph;
}

// ---- Running

static uint64_t handle_exit(void *context, const CodeExit *exit) {
    world.has_failed |= context != &world;
    observe(SSA_I32, exit->tag);
    for (uint32_t i = 0; i < exit->count; i++)
        observe(zr_code_exit_value(exit, i).type, zr_code_exit_value(exit, i).bits);
    collect();
    return world.trace;
}

static uint64_t reenter(void *context, uint64_t *arguments, void *data) {
    return zr_code_call(world.space, context, world.callee_entry, arguments, MOST_NATIVE_ARGUMENTS, data);
}

static uint64_t random_word(uint64_t *seed, SsaType type) {
    if (type == SSA_REF) return cell_address(next_random(seed));
    if (type == SSA_BOXED && below(seed, 4) == 0) return ~cell_address(next_random(seed));
    return random_bits(seed, type == SSA_VOID ? SSA_I64 : type);
}

// Returns a hash of all that the run did.
static uint64_t run(const Program *program, uint64_t seed, bool natively, int *last_order) {
    world.trace = 0;
    world.fuel = 20;
    world.refills = 4;
    uint64_t arguments[MOST_NATIVE_ARGUMENTS];
    for (int i = 0; i < MOST_NATIVE_ARGUMENTS; i++) arguments[i] = random_word(&seed, parameter_types[i]);
    for (int word = 0; word < (CELL_COUNT + 1) * TYPE_COUNT * ROW_LENGTH; word++) {
        SsaType type = (SsaType)(word / ROW_LENGTH % TYPE_COUNT);
        cell_at(word / ROW_LENGTH / TYPE_COUNT)->rows[type][word % ROW_LENGTH] = random_word(&seed, type);
    }
    observe(SSA_I64, natively
                         ? zr_code_call(world.space, &world, program->entry, arguments, MOST_NATIVE_ARGUMENTS, NULL)
                         : interpret(program, arguments, last_order));
    observe(SSA_I64, (uint64_t)world.fuel);
    for (int word = 0; word < (CELL_COUNT + 1) * TYPE_COUNT * ROW_LENGTH; word++) {
        SsaType type = (SsaType)(word / ROW_LENGTH % TYPE_COUNT);
        observe(type, cell_at(word / ROW_LENGTH / TYPE_COUNT)->rows[type][word % ROW_LENGTH]);
    }
    return world.trace;
}

// Most checks of a random program would fail at once. This defuses those that end the first input's run early.
static void lengthen_run(Program *program, uint64_t input) {
    for (int tries = 0, at = 0; tries < 24; tries++) {
        run(program, input, false, &at);
        Order *order = &program->orders[at];
        if (order->action >= DO_COUNTDOWN) return;
        if (order->action == DO_GUARD && tries % 4)
            order->negated = !order->negated;
        else
            order->action = DO_NOTHING;
    }
}

static bool agrees(Program *program, uint64_t seed, bool is_verbose) {
    enum { INPUT_COUNT = 6 };
    lengthen_run(program, seed);
    if (seed % 2) lengthen_run(program, seed + 1);
    Arena arena = zr_arena(zr_system_allocator());
    TextBuilder log = {.arena = &arena};
    UnitOptions options = {.log = is_verbose ? &log : NULL, .validate = true};
    CodeUnit *unit;
    CodeStatus status = zr_code_compile(world.space, translate(&arena, program), &options, &unit);
    if (is_verbose) printf("%.*s", SHOW(zr_built_text(&log)));
    zr_arena_free(&arena);
    if (!CHECK(status == CODE_OK)) return false;
    program->entry = zr_code_entry(unit);
    int ignored;
    for (uint64_t input = seed; input < seed + INPUT_COUNT; input++)
        if (!CHECK(run(program, input, false, &ignored) == run(program, input, true, &ignored) && !world.has_failed))
            return false;
    return true;
}

// Tries a program that calls no other, and then one that calls the first.
static bool try_seed(uint64_t seed, bool is_verbose) {
    static Program callee, caller;
    CodeOptions options = {.allocator = zr_system_allocator(),
                           .handle_exit = handle_exit,
                           .link_offset = offsetof(World, link),
                           .fuel_offset = offsetof(World, fuel),
                           .baseline_only = seed % 3 == 0};
    world = (World){.space = zr_code_space_new(&options)};
    generate_program(&callee, seed * 2, NULL);
    generate_program(&caller, seed * 2 + 1, &callee);
    bool passed = CHECK(zr_code_adapter(world.space, reenter, NULL, &reentering_adapter) == CODE_OK) &&
                  agrees(&callee, seed, is_verbose);
    world.callee_entry = callee.entry;
    passed = passed && agrees(&caller, seed, is_verbose);
    zr_code_space_free(world.space);
    return passed;
}

int main(int count, char **arguments) {
    uint64_t seeds = count > 1 ? strtoull(arguments[1], NULL, 10) : 600;
    uint64_t first = count > 2 ? strtoull(arguments[2], NULL, 10) : 0;
    for (uint64_t seed = first; seed < first + seeds && checks_failed < 5; seed++)
        if (!try_seed(seed, seeds == 1)) printf("  with the seed %llu\n", (unsigned long long)seed);
    return finish_checks();
}
#else
int main(void) { return skip_checks("there is no code generator in this build"); }
#endif
