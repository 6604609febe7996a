// Snapshots: what an exit must hand over so that the interpreter can go on. leave.c is the other side.
#include "jit/state/builder.h"

#include "vm/interpreter/interpreter.h"

typedef struct {
    Builder *b;
    VECTOR(SsaValue *) words;
    VECTOR(ObjectPlan) objects;
    VECTOR(Recipe) registers;
    uint8_t planned[MOST_VIRTUALS]; // each one's place among the objects, plus one
} Draft;

static const Place *place_of(Builder *b, Scope *scope) {
    if (!scope->place || scope->place->instruction != scope->instruction) {
        Place *place = ARENA_NEW(&b->code->arena, Place);
        *place = (Place){scope->function, scope->instruction, scope->caller ? place_of(b, scope->caller) : NULL};
        scope->place = place;
    }
    return scope->place;
}

const Place *zr_place(Builder *b) { return place_of(b, b->scope); }

static Recipe describe(Draft *draft, Item item);

static uint32_t plan_object(Draft *draft, uint32_t number) {
    if (!draft->planned[number]) {
        const Virtual *object = draft->b->state.virtuals[number];
        Recipe *fields = ARENA_ARRAY(&draft->b->code->arena, Recipe, object->count);
        for (uint32_t i = 0; i < object->count; i++) fields[i] = describe(draft, object->fields[i]);
        PUSH(draft->b->arena, &draft->objects, (ObjectPlan){object->kind, object->model, object->count, fields});
        draft->planned[number] = (uint8_t)draft->objects.count;
    }
    return draft->planned[number] - 1U;
}

// A number that was unboxed as a double may have been an integer, which the interpreter would rather have back.
static Recipe describe(Draft *draft, Item item) {
    if (item.type == TYPE_VIRTUAL) return (Recipe){.kind = RECIPE_OBJECT, .index = plan_object(draft, item.virtual)};
    SsaValue *word = item.whole ? item.whole : item.type == TYPE_DOUBLE && item.boxed ? item.boxed : item.value;
    PUSH(draft->b->arena, &draft->words, word);
    uint8_t kind = item.type == TYPE_BOOLEAN     ? RECIPE_BOOLEAN
                   : item.type == TYPE_CHARACTER ? RECIPE_CHARACTER
                                                 : RECIPE_WORD;
    return (Recipe){.kind = kind, .index = draft->words.count - 1};
}

static void *keep(const Builder *b, const void *items, size_t size) {
    return size ? memcpy(zr_arena_allocate(&b->code->arena, 1, size), items, size) : NULL;
}

// The innermost scope whose current instruction has a handler, or NULL.
static Scope *catching_scope(const Builder *b) {
    Scope *scope = b->scope;
    while (scope && !scope->analysis->block_of[instruction_index(scope)]->handler) scope = scope->caller;
    return scope;
}

// The callers' registers were pruned when their calls were inlined.
static SsaState *take_snapshot(Builder *b, const uint64_t *live) {
    Draft draft = {.b = b};
    uint32_t target = 0;
    for (const Scope *scope = b->scope; scope; scope = scope->caller) {
        uint32_t count = register_count(scope->function);
        for (uint32_t i = 0; i <= count; i++) {
            Item item = b->state.items[scope->first + i];
            if (item.type == TYPE_DEAD || (scope == b->scope && i < count && !set_has(live, i))) continue;
            Recipe recipe = describe(&draft, item);
            recipe.target = target + i;
            PUSH(b->arena, &draft.registers, recipe);
        }
        target += count + TRAILER_VALUES;
    }
    Snapshot *snapshot = ARENA_NEW(&b->code->arena, Snapshot);
    *snapshot = (Snapshot){.place = zr_place(b),
                           .feedback = zr_feedback_of(b->scope->instruction),
                           .owed = b->state.owed,
                           .has_handler = catching_scope(b) != NULL,
                           .object_count = draft.objects.count,
                           .register_count = draft.registers.count,
                           .objects = keep(b, draft.objects.items, draft.objects.count * sizeof(ObjectPlan)),
                           .registers = keep(b, draft.registers.items, draft.registers.count * sizeof(Recipe))};
    return zr_ssa_state(b->graph, draft.words.items, draft.words.count, snapshot);
}

static const uint64_t *live_now(const Builder *b) {
    return live_before(b->scope->analysis, instruction_index(b->scope));
}

// The self-test: every few dozen guesses, one fails for no reason.
static void force_failure(const Builder *b, SsaState *state) {
    SsaAccess counter = at(ssa_pointer(b->graph, b->vm->jit), offsetof(Jit, forced_failure), ALIAS_SCRATCH);
    SsaValue *left = binary(b, SSA_SUBTRACT, load(b, SSA_I32, counter), i32(b, 1));
    zr_ssa_store(b->graph, counter, left);
    zr_ssa_guard(b->graph, left, (SsaExit){.state = state, .tag = EXIT_PLAIN});
}

SsaExit zr_exit_before(Builder *b, ExitKind kind) {
    if (!b->state.before) b->state.before = take_snapshot(b, live_now(b));
    if ((kind == EXIT_GUESS || kind == EXIT_BOUNDS) && b->vm->options.stress & STRESS_GUESSES)
        force_failure(b, b->state.before);
    return (SsaExit){.state = b->state.before, .tag = kind};
}

SsaExit zr_exit_for_good(Builder *b) {
    if (!b->nothing) b->nothing = zr_ssa_state(b->graph, NULL, 0, ARENA_NEW(&b->code->arena, Snapshot));
    return (SsaExit){.state = b->nothing, .tag = EXIT_SIGNAL};
}

static SsaExit exit_for_signal(Builder *b) {
    uint64_t live[MOST_COMPILED_REGISTERS / 64 + 1];
    zr_live_across(b->scope->analysis, instruction_index(b->scope), live);
    // A loop that waits for a fiber goes on with the state that it had.
    bool is_loop = b->scope->instruction->operation == DO_FOR_NEXT;
    return (SsaExit){.state = take_snapshot(b, is_loop ? live_now(b) : live), .tag = EXIT_SIGNAL};
}

// A handler that lies behind the throw costs fuel, which is left to the interpreter.
static bool is_handler_built(const Builder *b, const Scope *scope) {
    uint32_t index = instruction_index(scope), start = scope->analysis->block_of[index]->handler->start;
    return start > index && (b->compiles_unseen || scope->function->code[start].seen);
}

static void catch_natively(Builder *b, Scope *catcher) {
    SsaCall take = {.function = (CFunction)zr_jit_take_thrown, .result = SSA_BOXED, .writes = ALIAS_BIT(ALIAS_SCRATCH)};
    SsaValue *thrown = zr_ssa_call_c(b->graph, &take, (SsaValue *[]){machine(b)}, 1);
    zr_ssa_guard(b->graph, binary(b, SSA_NOT_EQUAL, thrown, boxed_constant(b, VALUE_FAILED)), exit_for_signal(b));
    Scope *current = b->scope;
    b->scope = catcher;
    b->state.count = catcher->first + register_count(catcher->function) + 1;
    b->state.items[catcher->first + catcher->function->first_temporary] = typed(TYPE_ANY, thrown);
    zr_go_to(b, catcher->analysis->block_of[instruction_index(catcher)]->handler);
    b->scope = current;
}

Item zr_check_result(Builder *b, SsaValue *result, bool may_suspend) {
    SsaValue *is_fine = binary(b, SSA_NOT_EQUAL, result, boxed_constant(b, VALUE_FAILED));
    Scope *catcher = catching_scope(b);
    if (!catcher || !is_handler_built(b, catcher)) {
        zr_ssa_guard(b->graph, is_fine, catcher || may_suspend ? exit_for_signal(b) : zr_exit_for_good(b));
        return typed(TYPE_ANY, result);
    }
    SsaBlock *failed = zr_split(b, is_fine), *fine = zr_ssa_current(b->graph);
    State state = zr_copy_state(b, &b->state);
    zr_ssa_mark_cold(failed);
    zr_ssa_enter(b->graph, failed);
    catch_natively(b, catcher);
    b->state = state;
    zr_ssa_enter(b->graph, fine);
    return typed(TYPE_ANY, result);
}
