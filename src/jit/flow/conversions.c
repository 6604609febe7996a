// Items: constants, boxing and unboxing, and the checks that unboxing implies.
#include "jit/state/builder.h"

#include "vm/objects/string.h"

Choice zr_choice(const Builder *b, SsaType type) {
    SsaBlock *block = zr_ssa_block(b->graph);
    return (Choice){block, zr_ssa_phi(b->graph, block, type)};
}

void zr_choose(const Builder *b, const Choice *choice, SsaValue *value) {
    SsaBlock *from = zr_ssa_current(b->graph);
    zr_ssa_jump(b->graph, choice->block);
    zr_ssa_phi_input(b->graph, choice->value, from, value);
}

SsaValue *zr_chosen(const Builder *b, const Choice *choice) {
    zr_ssa_enter(b->graph, choice->block);
    return choice->value;
}

SsaBlock *zr_split(const Builder *b, SsaValue *condition) {
    SsaBlock *holds = zr_ssa_block(b->graph), *fails = zr_ssa_block(b->graph);
    zr_ssa_branch(b->graph, condition, holds, fails);
    zr_ssa_enter(b->graph, holds);
    return fails;
}

void zr_choose_unless(const Builder *b, const Choice *choice, SsaValue *condition, SsaValue *value) {
    SsaBlock *fails = zr_split(b, condition), *holds = zr_ssa_current(b->graph);
    zr_ssa_enter(b->graph, fails);
    zr_choose(b, choice, value);
    zr_ssa_enter(b->graph, holds);
}

Item zr_constant_item(const Builder *b, Value value) {
    if (is_integer(value)) return typed(TYPE_INTEGER, i32(b, as_integer(value)));
    if (is_boolean(value)) return typed(TYPE_BOOLEAN, i32(b, value == VALUE_TRUE));
    if (is_string(value) && as_string(value)->size == 1)
        return typed(TYPE_CHARACTER, i32(b, as_string(value)->bytes[0]));
    if (is_reference(value)) return typed(TYPE_REFERENCE, reference(b, as_reference(value)));
    if (!is_double(value)) return typed(TYPE_ANY, boxed_constant(b, value));
    double number = as_double(value);
    Item item = typed(TYPE_DOUBLE, zr_ssa_f64(b->graph, number));
    if (fabs(number) < 0x1p53 && number == trunc(number) && (number != 0 || !signbit(number))) {
        int exponent;
        frexp(number, &exponent);
        item.whole = i64(b, (int64_t)number);
        item.whole_bits = (uint8_t)exponent;
    }
    return item;
}

bool zr_item_is_constant(const Builder *b, Item item, Value *value) {
    uint64_t bits;
    if (!item.value || !zr_ssa_is_constant(item.value, &bits)) return false;
    *value = item.type == TYPE_INTEGER     ? integer_value((int32_t)bits)
             : item.type == TYPE_BOOLEAN   ? boolean_value(bits != 0)
             : item.type == TYPE_CHARACTER ? b->vm->characters[bits & 0x7F]
             : item.type == TYPE_REFERENCE ? ~bits
                                           : bits;
    return true;
}

// Only bytecode that leaves values lying about can read a register that no path has written.
Item zr_read(const Builder *b, int32_t offset) {
    Item item = *item_at(b, offset);
    return item.type == TYPE_DEAD ? zr_constant_item(b, VALUE_NIL) : item;
}

Kind zr_known_kind(const Builder *b, Item item) {
    Value value;
    if (item.type == TYPE_VIRTUAL) return virtual_of(b, item) ? virtual_of(b, item)->kind : KIND_COUNT;
    if (item.type == TYPE_CHARACTER) return KIND_STRING;
    if (!zr_item_is_constant(b, item, &value)) return KIND_COUNT;
    return is_reference(value) ? (Kind)as_object(value)->kind : KIND_NUMBER;
}

SsaValue *zr_to_boxed(Builder *b, Item item) {
    Value constant;
    if (zr_item_is_constant(b, item, &constant)) return boxed_constant(b, constant);
    switch (item.type) {
    case TYPE_ANY: return item.value;
    case TYPE_DOUBLE: return item.boxed ? item.boxed : unary(b, SSA_BOX, item.value);
    case TYPE_VIRTUAL: return unary(b, SSA_BOX, zr_materialise(b, item.virtual));
    case TYPE_BOOLEAN:
        return item.boxed
                   ? item.boxed
                   : unary(b, SSA_BOXED_FROM_BITS,
                           binary(b, SSA_OR, unary(b, SSA_ZERO_EXTEND, item.value), i64(b, (int64_t)VALUE_FALSE)));
    case TYPE_CHARACTER:
        return load(b, SSA_BOXED,
                    indexed(at(machine(b), offsetof(ZrVm, characters), ALIAS_FIXED), item.value, sizeof(Value)));
    default: return unary(b, SSA_BOX, item.value);
    }
}

// The boxed word, for a check of an item whose type is not the wanted one. If the type is known, the check will fail.
static SsaValue *word_to_check(Builder *b, Item item) {
    return item.type == TYPE_VIRTUAL ? boxed_constant(b, VALUE_NIL) : zr_to_boxed(b, item);
}

static SsaValue *sharpen(const Builder *b, Item item, Type type, SsaValue *value) {
    if (item.type != TYPE_ANY && !item.boxed) return value;
    SsaValue *boxed = item.type == TYPE_ANY ? item.value : item.boxed;
    for (uint32_t i = 0; i < b->state.count; i++) {
        Item *other = &b->state.items[i];
        if (other->type == item.type && other->value == item.value)
            *other = (Item){.type = (uint8_t)type, .value = value, .boxed = boxed};
    }
    return value;
}

// A double is taken if it is whole. Negative zero is not, since it may be used as a number and not as an index.
SsaValue *zr_to_integer(Builder *b, Item item) {
    if (item.type == TYPE_INTEGER) return item.value;
    if (item.type == TYPE_DOUBLE && !item.boxed)
        return zr_ssa_exact_integer(b->graph, SSA_I32, item.value, true, guess(b));
    return sharpen(b, item, TYPE_INTEGER, zr_ssa_unbox(b->graph, SSA_UNBOX_INTEGER, word_to_check(b, item), guess(b)));
}

SsaValue *zr_to_double(Builder *b, Item item) {
    if (item.type == TYPE_DOUBLE) return item.value;
    if (item.type == TYPE_INTEGER) return unary(b, SSA_TO_F64, item.value);
    return sharpen(b, item, TYPE_DOUBLE, zr_ssa_unbox(b->graph, SSA_UNBOX_NUMBER, word_to_check(b, item), guess(b)));
}

SsaValue *zr_to_boolean(Builder *b, Item item) {
    if (item.type == TYPE_BOOLEAN) return item.value;
    SsaValue *bit = binary(b, SSA_XOR, unary(b, SSA_BITS, word_to_check(b, item)), i64(b, (int64_t)VALUE_FALSE));
    guard(b, binary(b, SSA_BELOW, bit, i64(b, 2)));
    return sharpen(b, item, TYPE_BOOLEAN, unary(b, SSA_LOW_HALF, bit));
}

SsaValue *zr_to_reference(Builder *b, Item item) {
    if (item.type == TYPE_REFERENCE) return item.value;
    if (item.type == TYPE_VIRTUAL) return zr_materialise(b, item.virtual);
    SsaExit exit = item.type == TYPE_CHARACTER ? NO_EXIT : guess(b);
    return sharpen(b, item, TYPE_REFERENCE, zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, zr_to_boxed(b, item), exit));
}

// For all but records, the shape in the header is the kind, and never changes.
SsaValue *zr_to_kind(Builder *b, Item item, Kind kind) {
    bool is_known = zr_known_kind(b, item) == kind;
    SsaValue *object = zr_to_reference(b, item);
    if (!is_known)
        guard(b,
              binary(b, SSA_EQUAL, load(b, SSA_I32, at(object, offsetof(Object, shape), ALIAS_FIXED)), i32(b, kind)));
    return object;
}

// The first instruction of the block that reads the current one's result, if it comes soon.
static const Instruction *find_user(const Builder *b) {
    enum { FURTHEST_USER = 12 };
    const Scope *scope = b->scope;
    uint32_t index = instruction_index(scope), result = register_number(scope->instruction->a);
    uint32_t end = MIN(scope->analysis->block_of[index]->end, index + FURTHEST_USER);
    while (++index < end && set_has(live_before(scope->analysis, index), result)) {
        uint64_t uses[MOST_COMPILED_REGISTERS / 64 + 1] = {0};
        zr_add_uses(scope->function, &scope->function->code[index], uses);
        if (set_has(uses, result)) return &scope->function->code[index];
    }
    return NULL;
}

static Type wanted_type(const Builder *b, const Instruction *user) {
    if (!user || !user->seen || user->seen & (SEEN_STRING | SEEN_OTHER)) return TYPE_ANY;
    Operation operation = user->operation;
    if (operation == DO_GET_ELEMENT || operation == DO_SET_ELEMENT) {
        bool is_index = !instruction_form(user) && user->c == b->scope->instruction->a;
        return is_index && !(user->seen & SEEN_DOUBLE) ? TYPE_INTEGER : TYPE_ANY;
    }
    Family family = operation_family(operation);
    bool is_arithmetic =
        family == FAMILY_ARITHMETIC || family == FAMILY_MODULO || family == FAMILY_BITWISE || family == FAMILY_ORDER;
    if (!is_arithmetic && (family != FAMILY_COMPARE || operation == DO_BRANCH_EQUAL)) return TYPE_ANY;
    if (!(user->seen & SEEN_DOUBLE)) return TYPE_INTEGER;
    // A whole number that is used for more than this had better stay an integer.
    uint32_t after = (uint32_t)(user - b->scope->function->code) + 1,
             result = register_number(b->scope->instruction->a);
    bool is_last_use = is_arithmetic && (user->a == b->scope->instruction->a ||
                                         !set_has(live_before(b->scope->analysis, after), result));
    return family == FAMILY_ARITHMETIC && is_last_use ? TYPE_DOUBLE : TYPE_ANY;
}

// The word then is in no snapshot, so the check and the load can both work straight on memory.
Item zr_load_result(Builder *b, SsaAccess access) {
    Type type = blame(b) ? TYPE_ANY : wanted_type(b, find_user(b));
    if (type == TYPE_ANY) return typed(type, load(b, SSA_BOXED, access));
    SsaExit exit = guess(b);
    SsaOperation unbox = type == TYPE_INTEGER ? SSA_UNBOX_INTEGER : SSA_UNBOX_NUMBER;
    return typed(type, zr_ssa_unbox(b->graph, unbox, load(b, SSA_BOXED, access), exit));
}
