#include "jit/build/speculation.h"

#include "jit/analysis/liveness.h"
#include "jit/state/items.h"

bool zr_expects_numbers(const Builder *b, Item left, Item right) {
    if (!may_speculate(b) || !may_be_number(left) || !may_be_number(right)) return false;
    return (is_numeric(left) && is_numeric(right)) || !has_seen(b, SEEN_STRING | SEEN_OTHER);
}

// A failed guard is put down to a double that the feedback missed, except at `%`, where it means a negative operand.
bool zr_expects_integer(const Builder *b, Item item) {
    bool is_doubted = has_seen(b, SEEN_DOUBLE) || (guard_failures(b) && b->scope->instruction->operation != DO_MODULO);
    return item.type == TYPE_INTEGER || ((item.type == TYPE_ANY || item.boxed) && !is_doubted);
}

Kind zr_expected_container(const Builder *b, Item item) {
    Kind kind = zr_known_kind(b, item);
    if (!may_speculate(b)) return KIND_COUNT;
    if (item.type == TYPE_VIRTUAL) return kind;
    if (has_seen(b, SEEN_OTHER)) return kind == KIND_ARRAY ? kind : KIND_COUNT;
    kind = has_seen(b, SEEN_STRING) ? KIND_STRING : has_seen(b, SEEN_RANGE) ? KIND_RANGE : KIND_ARRAY;
    return may_be_kind(b, item, kind) ? kind : KIND_COUNT;
}

// The first instruction of the block that reads the current one's result, if it comes soon.
static const Instruction *find_user(const Builder *b) {
    enum { FURTHEST_USER = 12 };
    const Scope *scope = b->scope;
    uint32_t index = instruction_index(scope), result = register_number(scope->instruction->a);
    uint32_t end = MIN(scope->analysis->block_of[index]->end, index + FURTHEST_USER);
    while (++index < end && set_has(live_before(scope->analysis, index), result)) {
        uint64_t uses[MOST_SET_WORDS] = {0};
        zr_add_uses(scope->function, &scope->function->code[index], uses);
        if (set_has(uses, result)) return &scope->function->code[index];
    }
    return NULL;
}

// A whole number that is used for more than this had better stay an integer.
static bool is_last_use(const Builder *b, const Instruction *user) {
    int32_t result = b->scope->instruction->a;
    uint32_t after = (uint32_t)(user - b->scope->function->code) + 1;
    return user->a == result || !set_has(live_before(b->scope->analysis, after), register_number(result));
}

static Type type_wanted_by(const Builder *b, const Instruction *user) {
    bool wants_integer = !(user->seen & SEEN_DOUBLE);
    switch (operation_family(user->operation)) {
    case FAMILY_ARITHMETIC:
        if (!wants_integer && is_last_use(b, user)) return TYPE_DOUBLE;
        break;
    case FAMILY_MODULO:
    case FAMILY_BITWISE:
    case FAMILY_ORDER: break;
    case FAMILY_COMPARE: wants_integer &= operation_family(branch_comparison(user->operation)) == FAMILY_ORDER; break;
    case FAMILY_ELEMENT: wants_integer &= !instruction_form(user) && user->c == b->scope->instruction->a; break;
    case FAMILY_GENERIC:
    case FAMILY_MOVEMENT:
    case FAMILY_EQUALITY:
    case FAMILY_LOGIC:
    case FAMILY_UNARY:
    case FAMILY_LENGTH:
    case FAMILY_JUMP:
    case FAMILY_ITERATION:
    case FAMILY_GLOBAL:
    case FAMILY_CAPTURE:
    case FAMILY_CELL:
    case FAMILY_PROPERTY:
    case FAMILY_MAKER:
    case FAMILY_CALL:
    case FAMILY_RETURN: return TYPE_ANY;
    }
    return wants_integer ? TYPE_INTEGER : TYPE_ANY;
}

Type zr_expected_result(const Builder *b) {
    const Instruction *user = guard_failures(b) ? NULL : find_user(b);
    if (!user || !user->seen || user->seen & (SEEN_STRING | SEEN_OTHER)) return TYPE_ANY;
    return type_wanted_by(b, user);
}
