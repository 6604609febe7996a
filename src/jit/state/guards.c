#include "jit/state/guards.h"

#include "jit/analysis/liveness.h"
#include "jit/state/shorthand.h"

// A snapshot that is being taken.
typedef struct {
    Builder *b;
    VECTOR(SsaValue *) words;
    VECTOR(ObjectPlan) objects;
    VECTOR(Recipe) registers;
    uint8_t planned[MOST_VIRTUALS]; // each one's place among the objects, plus one
} Draft;

static Recipe describe(Draft *draft, Item item);

static uint32_t plan_object(Draft *draft, uint32_t number) {
    if (!draft->planned[number]) {
        const Virtual *object = draft->b->state.virtuals[number];
        ASSERT(object && object->count <= MOST_PLANNED_FIELDS);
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
    ASSERT(word && item.type != TYPE_WHOLE);
    PUSH(draft->b->arena, &draft->words, word);
    RecipeKind kind = item.type == TYPE_BOOLEAN     ? RECIPE_BOOLEAN
                      : item.type == TYPE_CHARACTER ? RECIPE_CHARACTER
                                                    : RECIPE_WORD;
    return (Recipe){.kind = kind, .index = draft->words.count - 1};
}

static void *keep(const Builder *b, const void *items, size_t size) {
    return size ? memcpy(zr_arena_allocate(&b->code->arena, 1, size), items, size) : NULL;
}

// The callers' registers were pruned when their calls were inlined.
static SsaState *take_snapshot(Builder *b, const uint64_t *live) {
    Draft draft = {.b = b};
    ASSERT(b->state.count == b->scope->first + register_count(b->scope->function) + 1);
    uint32_t target = 0;
    for (const Scope *scope = b->scope; scope; scope = scope->caller) {
        ASSERT(scope == b->scope || operation_calls(scope->instruction->operation));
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
                           .feedback = feedback_summary(b->scope->instruction),
                           .owed = b->state.owed,
                           .has_handler = zr_catching_scope(b) != NULL,
                           .object_count = draft.objects.count,
                           .register_count = draft.registers.count,
                           .objects = keep(b, draft.objects.items, draft.objects.count * sizeof(ObjectPlan)),
                           .registers = keep(b, draft.registers.items, draft.registers.count * sizeof(Recipe))};
    return zr_ssa_state(b->graph, draft.words.items, draft.words.count, snapshot);
}

static const uint64_t *live_now(const Builder *b) {
    return live_before(b->scope->analysis, instruction_index(b->scope));
}

// The self-test: of every few dozen guards, one fails for no reason.
static void force_failure(const Builder *b, SsaState *state) {
    SsaAccess counter = JIT_FIELD(b, forced_failure);
    SsaValue *left = binary(b, SSA_SUBTRACT, load(b, SSA_I32, counter), i32(b, 1));
    store_outside_heap(b, counter, left);
    zr_ssa_guard(b->graph, left, (SsaExit){.state = state, .tag = EXIT_PLAIN});
}

SsaExit zr_exit_before(Builder *b, ExitKind kind) {
    ASSERT_SAYING(!b->state.has_acted, "an instruction's guards come before its effects");
    ASSERT(kind != EXIT_SIGNAL);
    if (!b->state.before) b->state.before = take_snapshot(b, live_now(b));
    if ((kind == EXIT_GUARD || kind == EXIT_BOUNDS) && b->vm->options.stress & STRESS_GUESSES)
        force_failure(b, b->state.before);
    return (SsaExit){.state = b->state.before, .tag = kind};
}

SsaExit zr_exit_without_frames(Builder *b) {
    if (!b->no_frames) b->no_frames = zr_ssa_state(b->graph, NULL, 0, ARENA_NEW(&b->code->arena, Snapshot));
    return (SsaExit){.state = b->no_frames, .tag = EXIT_SIGNAL};
}

SsaExit zr_exit_for_signal(Builder *b) {
    uint64_t live[MOST_SET_WORDS];
    zr_live_across(b->scope->analysis, instruction_index(b->scope), live);
    // A loop that waits for a fiber goes on with the state that it had.
    bool is_loop = zr_operations[b->scope->instruction->operation].extra == EXTRA_ITERATOR;
    return (SsaExit){.state = take_snapshot(b, is_loop ? live_now(b) : live), .tag = EXIT_SIGNAL};
}
