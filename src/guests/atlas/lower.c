// Steps to SSA. Each register is two variables, one for floats and one for all else; the types say which is meant.
// Small functions are inlined, into themselves too.
#include "guests/atlas/lower.h"

#include "guests/atlas/heap.h"
#include "guests/atlas/slow_paths.h"

#if HAS_CODEGEN

enum {
    DEEPEST_INLINING = 3,
    LARGEST_INLINED_BODY = 40, // in steps, and in the words of its frame
    MOST_INLINED_STEPS = 160,  // for a function, and as many again as it has
    LARGEST_PEELED_LOOP = 48,
};

// A body being lowered: the function's own, or one that is inlined.
typedef struct Activation {
    const AtlasBody *body;
    SsaVariable first_variable;
    SsaBlock **blocks; // by step, where one starts
    uint32_t offset;   // of its frame from the function's, in words

    // If it is inlined.
    int depth;
    const AtlasInlinedPlace *caller;
    SsaBlock *continuation;
} Activation;

typedef struct {
    Arena *arena;
    SsaGraph *graph;
    AtlasNative *native;
    const AtlasBody *body;
    SsaValue *base;
    uint32_t inlining_budget;
    SsaValue *widened, *condition; // the latest condition that was made a value

    Activation *activation;
    const AtlasStep *step;
} Lowering;

static void lower_body(Lowering *lowering, Activation *activation, SsaValue *const *arguments);

// ---- Values

static bool is_float(const AtlasType *type) { return type->kind == ATLAS_FLOAT; }
static SsaType ssa_type(bool of_float) { return of_float ? SSA_F64 : SSA_I64; }

static SsaValue *integer(Lowering *lowering, int64_t number) { return ssa_i64(lowering->graph, number); }

static SsaValue *unary(Lowering *lowering, SsaOperation operation, SsaValue *operand) {
    return zr_ssa_unary(lowering->graph, operation, operand);
}

static SsaValue *binary(Lowering *lowering, SsaOperation operation, SsaValue *a, SsaValue *b) {
    return zr_ssa_binary(lowering->graph, operation, a, b);
}

static SsaValue *to_word(Lowering *lowering, SsaValue *value) {
    return zr_ssa_type(value) == SSA_F64 ? unary(lowering, SSA_BITS, value) : value;
}

static SsaValue *from_word(Lowering *lowering, SsaValue *word, bool to_float) {
    return to_float ? unary(lowering, SSA_F64_FROM_BITS, word) : word;
}

static SsaValue *get(Lowering *lowering, uint32_t place, bool of_float) {
    if (place == lowering->activation->body->zero) return zr_ssa_constant(lowering->graph, ssa_type(of_float), 0);
    return zr_ssa_get(lowering->graph, lowering->activation->first_variable + 2 * place + of_float);
}

static SsaValue *get_b(Lowering *lowering, bool of_float) {
    const AtlasStep *step = lowering->step;
    if (step->b != lowering->activation->body->zero) return get(lowering, step->b, of_float);
    return zr_ssa_constant(lowering->graph, ssa_type(of_float), step->constant);
}

static void set(Lowering *lowering, uint32_t place, SsaValue *value) {
    if (zr_ssa_type(value) == SSA_I32) {
        lowering->condition = value;
        lowering->widened = value = unary(lowering, SSA_ZERO_EXTEND, value);
    }
    bool of_float = zr_ssa_type(value) == SSA_F64;
    zr_ssa_set(lowering->graph, lowering->activation->first_variable + 2 * place + of_float, value);
}

static const AtlasSite *site_of(const Lowering *lowering) {
    return &lowering->native->machine->analysis->sites[lowering->step->origin];
}

static AtlasInlinedPlace *place_here(Lowering *lowering) {
    AtlasInlinedPlace *place = ARENA_NEW(&lowering->native->arena, AtlasInlinedPlace);
    *place = (AtlasInlinedPlace){lowering->step, lowering->activation->caller};
    return place;
}

// Either value may be NULL.
static SsaExit fault(Lowering *lowering, SsaValue *a, SsaValue *b) {
    SsaValue *values[] = {a ? a : integer(lowering, 0), b ? b : integer(lowering, 0)};
    return (SsaExit){.state = zr_ssa_state(lowering->graph, values, 2, place_here(lowering)), .tag = EXIT_WITH_FAULT};
}

static SsaValue *not_zero(Lowering *lowering, SsaValue *value) {
    zr_ssa_guard(lowering->graph, value, fault(lowering, NULL, NULL));
    return value;
}

// ---- Objects

// A zero reference has the length 0 here. That makes it safe to read a length early, and so to hoist it out of a loop,
// which leaves one comparison for each access.
static SsaValue *length_of(Lowering *lowering, SsaValue *object) {
    SsaGraph *graph = lowering->graph;
    SsaValue *base = zr_ssa_select(graph, object, object, ssa_pointer(graph, &lowering->native->nothing));
    SsaAccess length = {base, .offset = offsetof(AtlasObject, length), .alias = ALIAS_FIXED, .flags = SSA_ALWAYS_SAFE};
    return unary(lowering, SSA_ZERO_EXTEND, zr_ssa_load(graph, SSA_I32, length));
}

static void lower_access(Lowering *lowering) {
    SsaGraph *graph = lowering->graph;
    const AtlasStep *step = lowering->step;
    SsaAccess access = {get(lowering, step->a, false), .offset = sizeof(AtlasObject), .alias = ALIAS_FIELDS};
    if (step->operation == ATLAS_GET_FIELD || step->operation == ATLAS_SET_FIELD) {
        not_zero(lowering, access.base);
        access.offset += (int32_t)(step->operand * sizeof(uint64_t));
    } else {
        access.index = get_b(lowering, false);
        access.scale = step->element_size;
        access.width = step->element_size == 1 ? SSA_U8 : SSA_WHOLE;
        access.alias = step->holds_references ? ALIAS_REFERENCE_ELEMENTS : ALIAS_ELEMENTS;
        zr_ssa_guard(graph, binary(lowering, SSA_BELOW, access.index, length_of(lowering, access.base)),
                     fault(lowering, access.base, access.index));
    }
    bool is_narrow = step->element_size < sizeof(uint64_t);
    if (step->operation == ATLAS_GET_FIELD || step->operation == ATLAS_INDEX_LOAD) {
        set(lowering, step->result, zr_ssa_load(graph, is_narrow ? SSA_I32 : ssa_type(step->is_float), access));
        return;
    }
    SsaValue *value = get(lowering, step->c, step->is_float);
    zr_ssa_store(graph, access, is_narrow ? unary(lowering, SSA_LOW_HALF, value) : value);
}

static void lower_count(Lowering *lowering, bool releases) {
    SsaGraph *graph = lowering->graph;
    SsaValue *object = get(lowering, lowering->step->a, false);
    SsaBlock *counted = zr_ssa_block(graph), *done = zr_ssa_block(graph);
    zr_ssa_branch(graph, object, counted, done);
    zr_ssa_enter(graph, counted);
    SsaAccess access = {object, .offset = offsetof(AtlasObject, references), .alias = ALIAS_COUNTS};
    SsaValue *count = binary(lowering, SSA_ADD, zr_ssa_load(graph, SSA_I32, access), ssa_i32(graph, releases ? -1 : 1));
    zr_ssa_store(graph, access, count);
    SsaCall destroy = {.function = (CFunction)zr_atlas_destroy, .writes = ALIAS_BIT(ALIAS_COUNTS)};
    if (releases) zr_ssa_call_if(graph, unary(lowering, SSA_NOT, count), NULL, &destroy, &object, 1, NO_EXIT);
    zr_ssa_jump(graph, done);
    zr_ssa_enter(graph, done);
}

// ---- Operations

static SsaValue *lower_operator(Lowering *lowering) {
#define FAMILY(name, divide, remainder, greater, greater_equal, less, less_equal)                             \
    [ATLAS_##name##_ADD] = SSA_ADD, [ATLAS_##name##_SUB] = SSA_SUBTRACT, [ATLAS_##name##_MUL] = SSA_MULTIPLY, \
    [ATLAS_##name##_DIV] = (divide), [ATLAS_##name##_MOD] = (remainder), [ATLAS_##name##_EQUAL] = SSA_EQUAL,  \
    [ATLAS_##name##_NOT_EQUAL] = SSA_NOT_EQUAL, [ATLAS_##name##_GREATER_THAN] = (greater),                    \
    [ATLAS_##name##_GREATER_THAN_EQUAL] = (greater_equal), [ATLAS_##name##_LESS_THAN] = (less),               \
    [ATLAS_##name##_LESS_THAN_EQUAL] = (less_equal)
    static const SsaOperation operations[ATLAS_OPCODE_COUNT] = {
        FAMILY(INT, SSA_DIVIDE, SSA_REMAINDER, SSA_GREATER, SSA_GREATER_EQUAL, SSA_LESS, SSA_LESS_EQUAL),
        FAMILY(UINT, SSA_DIVIDE_UNSIGNED, SSA_REMAINDER_UNSIGNED, SSA_ABOVE, SSA_ABOVE_EQUAL, SSA_BELOW,
               SSA_BELOW_EQUAL),
        FAMILY(FLOAT, SSA_DIVIDE, SSA_REMAINDER, SSA_GREATER, SSA_GREATER_EQUAL, SSA_LESS, SSA_LESS_EQUAL),
        [ATLAS_BOOL_EQUAL] = SSA_EQUAL,
        [ATLAS_BOOL_NOT_EQUAL] = SSA_NOT_EQUAL,
        [ATLAS_BOOL_AND] = SSA_AND,
        [ATLAS_BOOL_OR] = SSA_OR,
        [ATLAS_CHAR_EQUAL] = SSA_EQUAL,
        [ATLAS_CHAR_NOT_EQUAL] = SSA_NOT_EQUAL,
    };
    const AtlasStep *step = lowering->step;
    SsaOperation operation = operations[step->operation];
    bool of_floats = zr_atlas_forms[step->operation].pops[0] == 'f';
    SsaValue *a = get(lowering, step->a, of_floats), *b = get_b(lowering, of_floats);
    bool divides = operation == SSA_DIVIDE || operation == SSA_REMAINDER || operation == SSA_DIVIDE_UNSIGNED ||
                   operation == SSA_REMAINDER_UNSIGNED;
    if (of_floats || !divides) return binary(lowering, operation, a, b);
    return zr_guest_lower_division(lowering->graph, operation, a, not_zero(lowering, b));
}

static SsaValue *narrow(Lowering *lowering, const AtlasNamedType *type, SsaValue *value) {
    if (type->width == 64) return value;
    if (type->kind == ATLAS_UNSIGNED)
        return binary(lowering, SSA_AND, value, integer(lowering, ((int64_t)1 << type->width) - 1));
    if (type->width == 32) return unary(lowering, SSA_SIGN_EXTEND, unary(lowering, SSA_LOW_HALF, value));
    return unary(lowering, type->width == 16 ? SSA_SIGN_EXTEND_16 : SSA_SIGN_EXTEND_8, value);
}

// Gives `usual`, unless the condition says that the cast needs the long way, which here cannot fail.
static SsaValue *cast_unless(Lowering *lowering, SsaValue *condition, SsaValue *usual, SsaValue *value) {
    SsaValue *arguments[] = {ssa_pointer(lowering->graph, lowering->step), to_word(lowering, value)};
    SsaCall call = {.function = (CFunction)zr_atlas_perform, .result = SSA_I64};
    SsaValue *word = zr_ssa_call_if(lowering->graph, condition, to_word(lowering, usual), &call, arguments, 2, NO_EXIT);
    return from_word(lowering, word, lowering->step->is_float);
}

// NULL for the casts that are left to zr_atlas_perform.
static SsaValue *lower_cast(Lowering *lowering) {
    AtlasKind from = atlas_type_below(site_of(lowering), 0)->kind;
    AtlasTag tag = lowering->step->operand;
    const AtlasNamedType *to = &zr_atlas_named_types[tag];
    if (from == ATLAS_STRING || tag == TAG_STRING || tag == TAG_CHAR) return NULL;
    SsaValue *value = get(lowering, lowering->step->a, from == ATLAS_FLOAT);
    if (tag == TAG_BOOL)
        return binary(lowering, SSA_NOT_EQUAL, value, zr_ssa_constant(lowering->graph, zr_ssa_type(value), 0));
    if (from != ATLAS_FLOAT) {
        if (to->kind != ATLAS_FLOAT) return narrow(lowering, to, value);
        if (tag == TAG_FLOAT32) return NULL;
        SsaValue *number = unary(lowering, SSA_TO_F64, value);
        if (from != ATLAS_UNSIGNED) return number;
        return cast_unless(lowering, binary(lowering, SSA_LESS, value, integer(lowering, 0)), number, value);
    }
    if (to->kind == ATLAS_FLOAT) return tag == TAG_FLOAT32 ? unary(lowering, SSA_ROUND_TO_F32, value) : value;
    SsaValue *whole = unary(lowering, SSA_TRUNCATE_TO_I64, value);
    SsaValue *saturates = tag == TAG_INT64    ? binary(lowering, SSA_EQUAL, whole, integer(lowering, INT64_MIN))
                          : tag == TAG_UINT64 ? binary(lowering, SSA_LESS, whole, integer(lowering, 0))
                                              : binary(lowering, SSA_NOT_EQUAL, whole, narrow(lowering, to, whole));
    return cast_unless(lowering, saturates, whole, value);
}

// NULL for the functions that are left to zr_atlas_perform.
static SsaValue *lower_external(Lowering *lowering) {
    const AtlasStep *step = lowering->step;
    if (step->operand == EXTERNAL_SQRT) return unary(lowering, SSA_SQUARE_ROOT, get(lowering, step->a, true));
    if (step->operand != EXTERNAL_LEN && step->operand != EXTERNAL_STR_LEN) return NULL;
    return length_of(lowering, not_zero(lowering, get(lowering, step->a, false)));
}

static SsaValue *lower_perform(Lowering *lowering) {
    SsaGraph *graph = lowering->graph;
    const AtlasStep *step = lowering->step;
    const AtlasSite *site = site_of(lowering);
    uint32_t count = zr_atlas_pop_count(lowering->native->machine->analysis, site);
    SsaValue *arguments[5] = {zr_ssa_context(graph), ssa_pointer(graph, step)};
    for (uint32_t i = 0; i < 3; i++) {
        bool of_float = i < count && is_float(atlas_type_below(site, count - 1 - i));
        SsaValue *value = i >= count ? integer(lowering, 0)
                          : i == 1   ? get_b(lowering, of_float)
                                     : get(lowering, i ? step->c : step->a, of_float);
        arguments[2 + i] = to_word(lowering, value);
    }
    SsaCall call = {(CFunction)zr_atlas_perform, SSA_I64, ALIAS_BIT(ALIAS_STATUS) | ALIAS_BIT(ALIAS_COUNTS),
                    .uses_fuel = true};
    SsaValue *word = zr_ssa_call_c(graph, &call, arguments, 5);
    SsaAccess status = {zr_ssa_context(graph), .offset = offsetof(GuestRun, status), .alias = ALIAS_STATUS};
    not_zero(lowering, unary(lowering, SSA_NOT, zr_ssa_load(graph, SSA_I32, status)));
    return from_word(lowering, word, step->is_float);
}

static SsaValue *lower_operation(Lowering *lowering) {
    uint8_t operation = lowering->step->operation;
    SsaValue *result = NULL;
    if (is_binary_operator(operation) && operation != ATLAS_FLOAT_MOD) result = lower_operator(lowering);
    if (operation == ATLAS_CAST_TO) result = lower_cast(lowering);
    if (operation == ATLAS_EXTERN_CALL) result = lower_external(lowering);
    return result ? result : lower_perform(lowering);
}

// ---- Calls

static SsaAccess spilled_argument(Lowering *lowering, uint32_t index) {
    return (SsaAccess){ssa_pointer(lowering->graph, lowering->native->arguments),
                       .offset = (int32_t)(index * sizeof(uint64_t)), .alias = ALIAS_ARGUMENTS};
}

static bool should_inline(const Lowering *lowering, const AtlasBody *callee) {
    return lowering->activation->depth < DEEPEST_INLINING && callee->frame_size <= LARGEST_INLINED_BODY &&
           callee->steps.count <= MIN(LARGEST_INLINED_BODY, lowering->inlining_budget);
}

// The callee leaves its result in its scratch register.
static SsaValue *lower_inlined_call(Lowering *lowering, const AtlasBody *callee, SsaValue *const *arguments) {
    Activation *caller = lowering->activation;
    const AtlasStep *step = lowering->step;
    Activation inlined = {callee, .offset = caller->offset + caller->body->frame_size, .depth = caller->depth + 1,
                          .caller = place_here(lowering), .continuation = zr_ssa_block(lowering->graph)};
    lowering->inlining_budget -= callee->steps.count;
    lower_body(lowering, &inlined, arguments);
    zr_ssa_enter(lowering->graph, inlined.continuation);
    SsaValue *result = get(lowering, callee->scratch, step->is_float);
    lowering->activation = caller;
    lowering->step = step;
    return result;
}

// NULL stands for the function that is being built.
static SsaValue *entry_of_callee(Lowering *lowering) {
    const AtlasStep *step = lowering->step;
    const AtlasNative *native = lowering->native;
    SsaAccess entry = {ssa_pointer(lowering->graph, native->entries), .scale = sizeof(void *), .alias = ALIAS_FIXED};
    if (step->operation == ATLAS_CALL_INDIRECT) {
        entry.index = not_zero(lowering, get(lowering, step->c, false));
        entry.offset = -(int32_t)sizeof(void *);
    } else if (&native->machine->bodies[step->operand] == lowering->body) {
        return NULL;
    } else if (native->entries[step->operand]) {
        return ssa_pointer(lowering->graph, native->entries[step->operand]);
    } else {
        entry.index = integer(lowering, step->operand);
    }
    return zr_ssa_load(lowering->graph, SSA_I64, entry);
}

static SsaValue *lower_call(Lowering *lowering) {
    const AtlasStep *step = lowering->step;
    const AtlasBody *callee = step->operation == ATLAS_CALL ? &lowering->native->machine->bodies[step->operand] : NULL;
    uint32_t arity = callee ? callee->routine->arity : step->operand;
    SsaValue **words = ARENA_ARRAY(lowering->arena, SsaValue *, 1 + arity), **arguments = words + 1;
    const AtlasTypeStack *cell = callee ? site_of(lowering)->stack : site_of(lowering)->stack->below;
    for (uint32_t i = arity; i-- > 0; cell = cell->below)
        arguments[i] = get(lowering, step->a + i, is_float(cell->type));
    if (callee && should_inline(lowering, callee)) return lower_inlined_call(lowering, callee, arguments);

    SsaValue *entry = entry_of_callee(lowering);
    const Activation *caller = lowering->activation;
    words[0] = binary(lowering, SSA_ADD, lowering->base, integer(lowering, caller->offset + caller->body->frame_size));
    for (uint32_t i = 0; i < arity; i++) {
        arguments[i] = to_word(lowering, arguments[i]);
        if (i >= ARGUMENTS_IN_REGISTERS) zr_ssa_store(lowering->graph, spilled_argument(lowering, i), arguments[i]);
    }
    SsaCall call = {.result = SSA_I64, .writes = ~ALIAS_BIT(ALIAS_FIXED), .data = place_here(lowering)};
    SsaValue *word = zr_ssa_call_native(lowering->graph, &call, entry, words, 1 + MIN(arity, ARGUMENTS_IN_REGISTERS));
    return from_word(lowering, word, step->is_float);
}

static void lower_return(Lowering *lowering) {
    const Activation *activation = lowering->activation;
    SsaValue *result = get_b(lowering, lowering->step->is_float);
    if (!activation->continuation) {
        zr_ssa_return(lowering->graph, to_word(lowering, result));
        return;
    }
    set(lowering, activation->body->scratch, result);
    zr_ssa_jump(lowering->graph, activation->continuation);
}

// ---- Bodies

static SsaBlock *target_block(const Lowering *lowering) {
    const Activation *activation = lowering->activation;
    return activation->blocks[lowering->step + (int32_t)lowering->step->operand - activation->body->steps.items];
}

static void lower_branch(Lowering *lowering, bool jumps_if_zero) {
    SsaValue *condition = get(lowering, lowering->step->a, false);
    if (condition == lowering->widened) condition = lowering->condition;
    SsaBlock *next = zr_ssa_block(lowering->graph), *target = target_block(lowering);
    zr_ssa_branch(lowering->graph, condition, jumps_if_zero ? next : target, jumps_if_zero ? target : next);
    zr_ssa_enter(lowering->graph, next);
}

static void lower_step(Lowering *lowering) {
    SsaGraph *graph = lowering->graph;
    const AtlasStep *step = lowering->step;
    switch (step->operation) {
    case STEP_MOVE: set(lowering, step->result, get_b(lowering, step->is_float)); break;
    case STEP_RETAIN: lower_count(lowering, false); break;
    case STEP_RELEASE: lower_count(lowering, true); break;
    case STEP_SPEND:
        zr_guest_lower_spend(lowering->native->machine->run, graph, (int32_t)step->operand,
                             fault(lowering, NULL, NULL));
        break;
    case STEP_WATCH:
        zr_guest_lower_watch(graph, (int32_t)step->operand, ALIAS_UNWATCHED, fault(lowering, NULL, NULL));
        break;
    case STEP_JUMP_IF_NOT_ZERO: lower_branch(lowering, false); break;
    case ATLAS_JMP_Z: lower_branch(lowering, true); break;
    case ATLAS_JMP: zr_ssa_jump(graph, target_block(lowering)); break;
    case ATLAS_RETURN: lower_return(lowering); break;
    case ATLAS_HALT: zr_ssa_exit(graph, (SsaExit){zr_ssa_state(graph, NULL, 0, NULL), .tag = EXIT_BY_HALT}); break;
    case ATLAS_DELETE_OBJ: not_zero(lowering, get(lowering, step->a, false)); break;
    case ATLAS_INDEX_LOAD:
    case ATLAS_INDEX_STORE:
    case ATLAS_GET_FIELD:
    case ATLAS_SET_FIELD: lower_access(lowering); break;
    case ATLAS_CALL:
    case ATLAS_CALL_INDIRECT: set(lowering, step->result, lower_call(lowering)); break;
    default: ASSERT(step->operation < ATLAS_OPCODE_COUNT); set(lowering, step->result, lower_operation(lowering));
    }
}

// Where a loop that is worth peeling ends, if one starts at this step, or else 0. That is a short, innermost loop that
// reads references from objects: once its first iteration has done so, the later ones need not.
static uint32_t peeled_loop_end(const AtlasBody *body, uint32_t start) {
    const AtlasStep *steps = body->steps.items;
    uint32_t end = 0;
    bool reads_object = false;
    for (uint32_t i = start; steps[start].is_target && i < MIN(body->steps.count, start + LARGEST_PEELED_LOOP); i++) {
        if (steps[i].operation == ATLAS_CALL || steps[i].operation == ATLAS_CALL_INDIRECT) break;
        reads_object |= steps[i].operation == ATLAS_GET_FIELD || steps[i].holds_references;
        if (steps[i].operation != ATLAS_JMP || (int32_t)steps[i].operand > 0) continue;
        if (i + steps[i].operand != start) break;
        if (reads_object) end = i + 1;
    }
    return end;
}

static void make_blocks(Lowering *lowering, uint32_t start, uint32_t end) {
    Activation *activation = lowering->activation;
    for (uint32_t i = start; i < end; i++)
        if (activation->body->steps.items[i].is_target) activation->blocks[i] = zr_ssa_block(lowering->graph);
}

static void enter_step(Lowering *lowering, uint32_t index) {
    SsaBlock *block = lowering->activation->blocks[index];
    if (block && zr_ssa_current(lowering->graph)) zr_ssa_jump(lowering->graph, block);
    if (block) zr_ssa_enter(lowering->graph, block);
    lowering->step = &lowering->activation->body->steps.items[index];
}

// Lowers the loop that has just been entered, with its jumps back going to new blocks for a second copy.
static void peel_loop(Lowering *lowering, uint32_t start, uint32_t end) {
    make_blocks(lowering, start, start + 1);
    for (uint32_t i = start; i < end; i++) {
        if (i > start) enter_step(lowering, i);
        if (zr_ssa_current(lowering->graph)) lower_step(lowering);
    }
    make_blocks(lowering, start + 1, end);
    enter_step(lowering, start);
}

static void lower_body(Lowering *lowering, Activation *activation, SsaValue *const *arguments) {
    SsaGraph *graph = lowering->graph;
    const AtlasBody *body = activation->body;
    lowering->activation = activation;
    activation->first_variable = zr_ssa_variable(graph, SSA_I64);
    for (uint32_t i = 1; i < 2 * body->frame_size; i++) zr_ssa_variable(graph, ssa_type(i % 2));
    for (uint32_t i = 0; i < body->routine->slot_count; i++) {
        const AtlasType *type = body->routine->slots[i];
        if (type)
            set(lowering, ATLAS_FIRST_SLOT + i,
                i < body->arity ? arguments[i] : get(lowering, body->zero, is_float(type)));
    }
    activation->blocks = ARENA_ARRAY(lowering->arena, SsaBlock *, body->steps.count);
    make_blocks(lowering, 0, body->steps.count);
    for (uint32_t i = 0; i < body->steps.count; i++) {
        enter_step(lowering, i);
        uint32_t loop_end = peeled_loop_end(body, i);
        if (loop_end) peel_loop(lowering, i, loop_end);
        if (zr_ssa_current(graph)) lower_step(lowering);
    }
}

void zr_atlas_lower(Arena *arena, SsaGraph *graph, AtlasNative *native, const AtlasBody *body) {
    Lowering lowering = {arena,
                         graph,
                         native,
                         body,
                         zr_ssa_parameter(graph, 0, SSA_I64),
                         .inlining_budget = MOST_INLINED_STEPS + body->steps.count};
    uint32_t arity = body->arity;
    SsaValue **words = ARENA_ARRAY(arena, SsaValue *, 1 + arity), **arguments = words + 1;
    words[0] = lowering.base;
    for (uint32_t i = 0; i < arity; i++)
        arguments[i] = i < ARGUMENTS_IN_REGISTERS ? zr_ssa_parameter(graph, 1 + i, SSA_I64)
                                                  : zr_ssa_load(graph, SSA_I64, spilled_argument(&lowering, i));
    SsaExit to_interpreter = {zr_ssa_state(graph, words, 1 + arity, (void *)body), .tag = EXIT_TO_INTERPRETER};
    int64_t last_base = (int64_t)native->stack_words - body->frame_size - DEEPEST_INLINING * LARGEST_INLINED_BODY;
    zr_ssa_guard(graph, binary(&lowering, SSA_LESS_EQUAL, lowering.base, integer(&lowering, last_base)),
                 to_interpreter);
    zr_ssa_check_stack(graph, to_interpreter);
    for (uint32_t i = 0; i < arity; i++)
        arguments[i] = from_word(&lowering, arguments[i], is_float(body->routine->slots[i]));
    lower_body(&lowering, &(Activation){.body = body}, arguments);
}

#endif
