#include "jit/build/iteration.h"

#include "jit/build/branches.h"
#include "jit/build/effects.h"
#include "jit/build/generic.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/flow/exceptions.h"
#include "jit/heap/arrays.h"
#include "jit/heap/strings.h"
#include "jit/runtime/helpers.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/objects/range.h"

// What an iteration needs once it is known that there is one.
typedef struct {
    Kind kind; // of the collection; KIND_COUNT in the generic case
    SsaValue *collection, *cursor;
    Item element, next_cursor; // if they are known beforehand
} Iteration;

static int32_t collection_register(const Builder *b) { return instruction_other(b->scope->instruction); }
static int32_t cursor_register(const Builder *b) { return register_after(collection_register(b), 1); }

static void start_iteration(Builder *b, const void *context) {
    const Iteration *iteration = context;
    SsaValue *cursor = iteration->cursor;
    Item element = iteration->element;
    if (iteration->kind == KIND_ARRAY) element = zr_build_array_get(b, iteration->collection, cursor, TYPE_ANY);
    if (iteration->kind == KIND_STRING)
        element = typed(TYPE_CHARACTER, zr_build_string_byte(b, iteration->collection, cursor));
    *item_at(b, cursor_register(b)) =
        cursor ? typed(TYPE_INTEGER, binary(b, SSA_ADD, cursor, i32(b, 1))) : iteration->next_cursor;
    set_result(b, element);
}

// Each of these gives the condition that there is another element.

static SsaValue *step_virtual_range(Builder *b, Iteration *iteration, const Virtual *range) {
    uint64_t step = 1;
    zr_ssa_is_constant(range->fields[2].value, &step);
    SsaValue *distance =
        zr_ssa_checked(b->graph, SSA_CHECKED_MULTIPLY, iteration->cursor, range->fields[2].value, guard_exit(b));
    iteration->element =
        typed(TYPE_INTEGER, zr_ssa_checked(b->graph, SSA_CHECKED_ADD, range->fields[0].value, distance, guard_exit(b)));
    // The cursor that follows the greatest would wrap round, and fail the guard that it is not negative.
    return binary(b, (int32_t)step > 0 ? SSA_LESS : SSA_GREATER, iteration->element.value, range->fields[1].value);
}

static SsaValue *step_range(Builder *b, Iteration *iteration) {
    SsaValue *count = load(b, SSA_I32, at(iteration->collection, offsetof(Range, count), ALIAS_FIXED));
    SsaValue *first = load(b, SSA_I32, at(iteration->collection, offsetof(Range, first), ALIAS_FIXED));
    SsaValue *stride = load(b, SSA_I32, at(iteration->collection, offsetof(Range, stride), ALIAS_FIXED));
    guard(b, binary(b, SSA_GREATER_EQUAL, count, i32(b, 0)));
    iteration->element =
        typed(TYPE_INTEGER, binary(b, SSA_ADD, first, binary(b, SSA_MULTIPLY, iteration->cursor, stride)));
    return binary(b, SSA_LESS, iteration->cursor, count);
}

static SsaValue *step_anything(Builder *b, Iteration *iteration) {
    SsaValue *collection = zr_to_boxed(b, zr_read_register(b, collection_register(b)));
    SsaValue *cursor = zr_to_boxed(b, zr_read_register(b, cursor_register(b)));
    SsaValue *element = CALL_HELPER(b, zr_jit_next, zr_instruction_writes(b), collection, cursor);
    iteration->element = zr_check_result(b, element, zr_instruction_may(b, EFFECT_SUSPENDS));
    iteration->next_cursor = typed(TYPE_ANY, load(b, SSA_BOXED, scratch_register(b, 0)));
    return binary(b, SSA_NOT_EQUAL, element, boxed_constant(b, VALUE_ABSENT));
}

static SsaValue *step_by_kind(Builder *b, Iteration *iteration, Item collection) {
    Kind kind = iteration->kind;
    iteration->cursor = zr_to_integer(b, zr_read_register(b, cursor_register(b)));
    guard(b, binary(b, SSA_GREATER_EQUAL, iteration->cursor, i32(b, 0)));
    if (kind == KIND_RANGE && collection.type == TYPE_VIRTUAL)
        return step_virtual_range(b, iteration, virtual_of(b, collection));
    SsaValue *object = iteration->collection = zr_to_kind(b, collection, kind);
    if (kind == KIND_RANGE) return step_range(b, iteration);
    SsaValue *count = kind == KIND_ARRAY ? zr_build_array_count(b, object) : zr_build_ascii_size(b, object);
    return binary(b, SSA_LESS, iteration->cursor, count);
}

// Feedback does not tell whether a string was ASCII, so only a failed guard does.
void zr_build_for_next(Builder *b) {
    Item collection = zr_read_register(b, collection_register(b));
    Kind kind = zr_expected_container(b, collection);
    bool is_in_line = kind == KIND_ARRAY || kind == KIND_RANGE || (kind == KIND_STRING && !guard_failures(b));
    Iteration iteration = {.kind = is_in_line ? kind : KIND_COUNT};
    SsaValue *has_next = is_in_line ? step_by_kind(b, &iteration, collection) : step_anything(b, &iteration);
    zr_build_branch(b, has_next, is_in_line, &(TakenSide){start_iteration, &iteration});
}
