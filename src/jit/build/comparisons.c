#include "jit/build/comparisons.h"

#include "jit/build/effects.h"
#include "jit/build/generic.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/heap/shapes.h"
#include "jit/heap/strings.h"
#include "jit/runtime/helpers.h"
#include "jit/state/choice.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/objects/class.h"
#include "vm/runtime/operators.h"

static SsaOperation ssa_comparison(Operation operation) {
#define SAME_IN_SSA(NAME) [DO_##NAME] = SSA_##NAME,
    static const uint8_t comparisons[] = {FUSED_COMPARISONS(SAME_IN_SSA)};
    ASSERT(fused_branch(operation) != OPERATION_COUNT);
    return comparisons[operation];
}

static SsaValue *compare_numbers(Builder *b, Operation operation, Item left, Item right) {
    SsaValue *(*convert)(Builder *, Item) =
        zr_expects_integer(b, left) && zr_expects_integer(b, right) ? zr_to_integer : zr_to_double;
    SsaValue *one = convert(b, left);
    return binary(b, ssa_comparison(operation), one, convert(b, right));
}

static SsaValue *generic_condition(Builder *b, Operation operation, Item left, Item right) {
    return binary(b, SSA_EQUAL, zr_build_generic_binary(b, operation, left, right).value,
                  boxed_constant(b, VALUE_TRUE));
}

static SsaValue *string_size(const Builder *b, Item item, SsaValue *string) {
    Value constant;
    if (item.type == TYPE_CHARACTER) return i32(b, 1);
    if (zr_item_is_constant(b, item, &constant) && is_string(constant)) return i32(b, as_string(constant)->size);
    return zr_build_string_size(b, string);
}

// Of a string that is short, and not empty.
static SsaValue *first_byte(const Builder *b, Item item, SsaValue *string) {
    return item.type == TYPE_CHARACTER ? item.value : zr_build_first_byte(b, string);
}

static bool may_be_long(const Builder *b, Item item) {
    Value constant;
    if (zr_item_is_constant(b, item, &constant))
        return is_string(constant) && as_string(constant)->size > LONGEST_SHORT_STRING;
    return item.type == TYPE_ANY || item.type == TYPE_REFERENCE;
}

static bool may_both_be_long(const Builder *b, Item left, Item right) {
    return may_be_long(b, left) && may_be_long(b, right);
}

// The call is on one path of a choice, so it cannot settle the fuel. It need not: these helpers only add to the debt,
// and refuse, before they have charged anything, if that could reach a limit.
static SsaValue *call_on_strings(Builder *b, CFunction function, SsaValue *left, SsaValue *right, bool may_charge) {
    if (may_charge) b->state.covered = 0;
    b->charging_calls += may_charge;
    SsaCall call = {.function = function, .result = SSA_I32, .uses_fuel = may_charge};
    SsaValue *outcome = zr_ssa_call_c(b->graph, &call, (SsaValue *[]){machine(b), left, right}, 3);
    if (may_charge)
        zr_ssa_guard(b->graph, binary(b, SSA_NOT_EQUAL, outcome, i32(b, NOT_COMPARED)), zr_exit_before(b, EXIT_PLAIN));
    return outcome;
}

// Scanners compare single characters far more often than anything else.
static SsaValue *order_strings(Builder *b, Operation operation, Item left, Item right) {
    SsaValue *one = zr_to_kind(b, left, KIND_STRING), *other = zr_to_kind(b, right, KIND_STRING);
    SsaValue *excess = binary(b, SSA_OR, binary(b, SSA_XOR, string_size(b, left, one), i32(b, 1)),
                              binary(b, SSA_XOR, string_size(b, right, other), i32(b, 1)));
    Choice choice = zr_choice(b, SSA_I32);
    SsaBlock *longer = zr_split(b, unary(b, SSA_NOT, excess));
    zr_choose(b, &choice, binary(b, ssa_comparison(operation), first_byte(b, left, one), first_byte(b, right, other)));
    zr_ssa_enter(b->graph, longer);
    if (left.type == TYPE_CHARACTER || right.type == TYPE_CHARACTER) zr_ssa_mark_cold(longer);
    zr_choose(b, &choice,
              binary(b, ssa_comparison(operation),
                     call_on_strings(b, (CFunction)zr_jit_order_strings, one, other, may_both_be_long(b, left, right)),
                     i32(b, 0)));
    return zr_chosen(b, &choice);
}

static SsaValue *order(Builder *b, Operation operation, Item left, Item right) {
    if (left.type == TYPE_CHARACTER && right.type == TYPE_CHARACTER)
        return binary(b, ssa_comparison(operation), left.value, right.value);
    if (zr_expects_numbers(b, left, right)) return compare_numbers(b, operation, left, right);
    if (may_speculate(b) && !has_seen(b, SEEN_OTHER) && may_be_kind(b, left, KIND_STRING) &&
        may_be_kind(b, right, KIND_STRING)) {
        return order_strings(b, operation, left, right);
    }
    return generic_condition(b, operation, left, right);
}

static bool has_only_identity(const Builder *b, Item item) {
    Value constant;
    if (item.type == TYPE_BOOLEAN || item.type == TYPE_CHARACTER) return true;
    return zr_item_is_constant(b, item, &constant) && is_equal_only_to_itself(constant);
}

// Goes on only if the reference is a string.
static void require_string(const Builder *b, const Choice *choice, Item item, SsaValue *object) {
    if (zr_known_kind(b, item) == KIND_STRING) return;
    zr_choose_unless(b, choice, has_kind(b, object, KIND_STRING), i32(b, false));
}

// Two references that differ are only equal if they are strings, and not both interned. Sizes and first bytes tell most
// others apart. Comparing long strings costs fuel, so they are left to the machine.
static void compare_references(Builder *b, const Choice *choice, Item left, Item right) {
    SsaValue *one = zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, zr_to_boxed(b, left), NO_EXIT);
    SsaValue *other = zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, zr_to_boxed(b, right), NO_EXIT);
    zr_choose_unless(b, choice, binary(b, SSA_NOT_EQUAL, one, other), i32(b, true));
    Value constant;
    bool is_literal = zr_item_is_constant(b, right, &constant) && is_string(constant) &&
                      as_object(constant)->flags & FLAG_INTERNED && as_string(constant)->size <= LONGEST_SHORT_STRING;
    if (is_literal) zr_choose_unless(b, choice, unary(b, SSA_NOT, zr_build_interned_flag(b, one)), i32(b, false));
    require_string(b, choice, left, one);
    require_string(b, choice, right, other);
    SsaValue *size = string_size(b, left, one);
    zr_choose_unless(b, choice, binary(b, SSA_EQUAL, size, string_size(b, right, other)), i32(b, false));
    if (is_literal) {
        SsaValue *byte = i32(b, (uint8_t)as_string(constant)->bytes[0]);
        zr_choose_unless(b, choice, binary(b, SSA_EQUAL, first_byte(b, left, one), byte), i32(b, false));
    } else {
        SsaValue *may_be_copy =
            unary(b, SSA_NOT, binary(b, SSA_AND, zr_build_interned_flag(b, one), zr_build_interned_flag(b, other)));
        SsaValue *is_long = binary(b, SSA_GREATER, size, i32(b, LONGEST_SHORT_STRING));
        zr_choose_unless(b, choice, binary(b, SSA_OR, may_be_copy, is_long), i32(b, false));
    }
    zr_ssa_mark_cold(zr_ssa_current(b->graph));
    zr_choose(b, choice,
              binary(b, SSA_NOT_EQUAL,
                     call_on_strings(b, (CFunction)zr_jit_strings_equal, one, other, may_both_be_long(b, left, right)),
                     i32(b, 0)));
}

static SsaValue *test(const Builder *b, SsaOperation operation, Item item, SsaValue *boxed) {
    if (item.type == TYPE_ANY) return unary(b, operation, boxed);
    return i32(b, operation == SSA_IS_NUMBER ? is_numeric(item) : item.type == TYPE_REFERENCE);
}

static SsaValue *any_equality(Builder *b, Item left, Item right) {
    SsaValue *one = zr_to_boxed(b, left), *other = zr_to_boxed(b, right);
    Choice choice = zr_choice(b, SSA_I32);
    SsaBlock *no_reference = zr_split(b, test(b, SSA_IS_REFERENCE, left, one));
    zr_choose_unless(b, &choice, test(b, SSA_IS_REFERENCE, right, other), i32(b, false));
    compare_references(b, &choice, left, right);
    zr_ssa_enter(b->graph, no_reference);
    SsaValue *are_numbers = binary(b, SSA_AND, test(b, SSA_IS_NUMBER, left, one), test(b, SSA_IS_NUMBER, right, other));
    zr_choose_unless(b, &choice, are_numbers, binary(b, SSA_EQUAL, one, other));
    SsaValue *number = zr_ssa_unbox(b->graph, SSA_UNBOX_NUMBER, one, NO_EXIT);
    zr_choose(b, &choice, binary(b, SSA_EQUAL, number, zr_ssa_unbox(b->graph, SSA_UNBOX_NUMBER, other, NO_EXIT)));
    return zr_chosen(b, &choice);
}

// Whether the types alone show two items to differ.
static bool must_differ(const Builder *b, Item one, Item other) {
    if (one.type == TYPE_ANY) return one.value == boxed_constant(b, VALUE_NIL) && other.type != TYPE_ANY;
    return one.type != other.type && other.type != TYPE_ANY &&
           (one.type == TYPE_BOOLEAN || (is_numeric(one) && !is_numeric(other)));
}

static SsaValue *equality(Builder *b, Item left, Item right) {
    if (left.type == TYPE_VIRTUAL || right.type == TYPE_VIRTUAL)
        return i32(b, left.type == right.type && left.virtual == right.virtual);
    if (must_differ(b, left, right) || must_differ(b, right, left)) return i32(b, false);
    if (has_only_identity(b, left) || has_only_identity(b, right)) {
        if (left.type == right.type) return binary(b, SSA_EQUAL, left.value, right.value);
        SsaValue *one = zr_to_boxed(b, left);
        return binary(b, SSA_EQUAL, one, zr_to_boxed(b, right));
    }
    return zr_expects_numbers(b, left, right) ? compare_numbers(b, DO_EQUAL, left, right)
                                              : any_equality(b, left, right);
}

// Follows the parents of the item's class. The table of shapes may move when anything is allocated.
static SsaValue *instance_test(Builder *b, Item item, const Class *class) {
    const Virtual *object = virtual_of(b, item);
    if (object) return i32(b, object->kind == VIRTUAL_RECORD && class_inherits(((Shape *)object->model)->class, class));
    if (!may_be_kind(b, item, KIND_RECORD)) return i32(b, false);
    SsaValue *boxed = zr_to_boxed(b, item);
    Choice choice = zr_choice(b, SSA_I32);
    zr_choose_unless(b, &choice, test(b, SSA_IS_REFERENCE, item, boxed), i32(b, false));
    SsaValue *record = zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, boxed, NO_EXIT);
    SsaValue *number = load_size(b, shape_access(record));
    zr_choose_unless(b, &choice, is_record_shape(b, number), i32(b, false));
    SsaValue *shapes = load(b, SSA_I64, VM_FIELD(b, shapes.by_number, ALIAS_NURSERY));
    SsaValue *shape = load(b, SSA_I64, indexed(at(shapes, 0, ALIAS_NURSERY), number, sizeof(Shape *)));
    SsaValue *own = load(b, SSA_I64, at(shape, offsetof(Shape, class), ALIAS_NURSERY));

    SsaBlock *before = zr_ssa_current(b->graph), *loop = zr_ssa_block(b->graph);
    SsaValue *ancestor = zr_ssa_phi(b->graph, loop, SSA_I64);
    zr_ssa_jump(b->graph, loop);
    zr_ssa_phi_input(b->graph, ancestor, before, own);
    zr_ssa_enter(b->graph, loop);
    zr_choose_unless(b, &choice, binary(b, SSA_NOT_EQUAL, ancestor, ssa_pointer(b->graph, class)), i32(b, true));
    zr_choose_unless(b, &choice, ancestor, i32(b, false));
    zr_choose(b, &(Choice){loop, ancestor}, load(b, SSA_I64, at(ancestor, offsetof(Class, parent), ALIAS_NURSERY)));
    return zr_chosen(b, &choice);
}

SsaValue *zr_build_condition(Builder *b, Operation operation, Item left, Item right) {
    if (operation_family(operation) == FAMILY_ORDER) return order(b, operation, left, right);
    // The rest decide for objects of any kind without a guard, which is only right if no script has a say.
    if (zr_may_run_script(b)) return generic_condition(b, operation, left, right);
    if (operation == DO_EQUAL) return equality(b, left, right);
    if (operation == DO_NOT_EQUAL) return unary(b, SSA_NOT, equality(b, left, right));
    Value class;
    if (operation == DO_IS && zr_item_is_constant(b, right, &class) && is_kind(class, KIND_CLASS))
        return instance_test(b, left, as_class(class));
    return generic_condition(b, operation, left, right);
}

void zr_build_comparison(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item left = zr_read_register(b, instruction->b), right = zr_read_register(b, instruction->c);
    set_result(b, typed(TYPE_BOOLEAN, zr_build_condition(b, instruction->operation, left, right)));
}
