#include "vm/feedback/observe.h"

#include "vm/feedback/inline_cache.h"
#include "vm/feedback/variant.h"
#include "vm/objects/array.h"
#include "vm/objects/range.h"
#include "vm/objects/string.h"
#include "vm/runtime/call.h"
#include "vm/runtime/operators.h"

enum { LONGEST_QUICK_ROW = 128 };

static Variant joined(Variant first, Variant second) {
#define JOIN(FIRST, SECOND) \
    case VARIANT_##FIRST << 8 | VARIANT_##SECOND: return PAIR_##FIRST##_THEN_##SECOND;
    switch (first << 8 | second) {
        PAIRS(JOIN)
    default: return first;
    }
#undef JOIN
}

static void choose_handler(const ZrVm *vm, const Function *function, Instruction *instruction) {
    bool is_last = instruction + 1 == function->code + function->code_count;
    instruction->handler = vm->handlers[joined(instruction->variant, is_last ? VARIANT_SLOW : instruction[1].variant)];
}

static void set_variant(const ZrVm *vm, const Function *function, Instruction *instruction, Variant variant) {
    if (instruction->variant == variant) return;
    instruction->variant = (uint8_t)variant;
    choose_handler(vm, function, instruction);
    if (instruction != function->code) choose_handler(vm, function, instruction - 1);
}

// A site that mixes strings and numbers counts as having seen anything.
static void note_operands(Instruction *instruction, Value left, Value right) {
    bool has_run = instruction->seen & SEEN_ANYTHING, has_seen_strings = instruction->seen & SEEN_STRING;
    if (is_number(left) && is_number(right)) {
        if (is_double(left) || is_double(right)) instruction->seen |= SEEN_DOUBLE;
        if (has_seen_strings) instruction->seen |= SEEN_OTHER;
    } else if (is_string(left) && is_string(right)) {
        instruction->seen |= has_run && !has_seen_strings ? SEEN_STRING | SEEN_OTHER : SEEN_STRING;
    } else {
        instruction->seen |= SEEN_OTHER;
    }
}

// The constant means the same as a double, and the variants for doubles then need not convert it.
static void widen_constant(Instruction *instruction) {
    if (instruction_form(instruction) & (FORM_CONSTANT_LEFT | FORM_CONSTANT_RIGHT))
        set_instruction_constant(instruction, double_value(as_number(instruction_constant(instruction))));
}

// The first form of an operation's own variant for integers or for doubles.
static Variant number_variant(Operation operation, bool uses_doubles) {
#define CHOOSE(TYPE, NAME) \
    if (operation == DO_##NAME) return VARIANT_##NAME##_##TYPE;
#define CHOOSE_BRANCH(NAME) \
    if (operation == DO_BRANCH_##NAME) return uses_doubles ? VARIANT_IF_##NAME##_DOUBLES : VARIANT_IF_##NAME##_INTEGERS;
    FUSED_COMPARISONS(CHOOSE_BRANCH)
    if (uses_doubles) {
        ON_DOUBLES(CHOOSE, DOUBLES)
    } else {
        ON_INTEGERS(CHOOSE, INTEGERS)
    }
#undef CHOOSE
#undef CHOOSE_BRANCH
    return ASSERT_SAYING(false, "the operation has variants for numbers"), VARIANT_SLOW;
}

static Variant observe_arithmetic(Instruction *instruction, Value *base) {
    Operation operation = instruction->operation;
    Family family = operation_family(operation);
    unsigned form = instruction_form(instruction);
    Value left = left_operand(instruction, base, form), right = right_operand(instruction, base, form);
    note_operands(instruction, left, right);
    if (instruction->seen & (SEEN_STRING | SEEN_OTHER)) return VARIANT_BINARY;
    int32_t unused;
    bool are_integers = is_integer(left) && is_integer(right);
    bool overflows = are_integers && !apply_to_integers(operation, as_integer(left), as_integer(right), &unused);
    if (family == FAMILY_ARITHMETIC) {
        if (overflows && operation != DO_DIVIDE) instruction->seen |= SEEN_OVERFLOW;
    } else {
        if (overflows && family == FAMILY_MODULO) instruction->seen |= SEEN_DOUBLE; // a negative divisor, say
        if (!is_integer(apply_to_numbers(family, operation, left, right))) instruction->seen |= SEEN_OVERFLOW;
    }
    if (!(instruction->seen & (SEEN_DOUBLE | SEEN_OVERFLOW)))
        return variant_for_form(number_variant(operation, false), form);
    if (family != FAMILY_ARITHMETIC) return family == FAMILY_MODULO ? VARIANT_MODULO_NUMBERS : VARIANT_BITWISE_NUMBERS;
    if (!(instruction->seen & SEEN_DOUBLE)) return VARIANT_OVERFLOWING;
    widen_constant(instruction);
    return variant_for_form(number_variant(operation, true), form);
}

static Variant observe_comparison(Instruction *instruction, Value *base) {
    note_operands(instruction, *register_at(base, instruction->b), *register_at(base, instruction->c));
    return instruction->seen & (SEEN_STRING | SEEN_OTHER) ? VARIANT_BINARY : VARIANT_COMPARE_NUMBERS;
}

static Variant observe_branch(Instruction *instruction, Value *base) {
    unsigned form = instruction_form(instruction);
    bool is_equality = instruction->operation == DO_BRANCH_EQUAL;
    Value right = compared_operand(instruction, base, form);
    note_operands(instruction, *register_at(base, instruction->a), right);
    if (is_equality && form & FORM_CONSTANT_RIGHT && is_equal_only_to_itself(right))
        return form & FORM_NEGATED ? VARIANT_UNLESS_IDENTICAL : VARIANT_IF_IDENTICAL;
    if (instruction->seen & (SEEN_STRING | SEEN_OTHER))
        return is_equality ? variant_for_form(VARIANT_IF_EQUAL, form) : VARIANT_BRANCH;
    bool uses_doubles = instruction->seen & SEEN_DOUBLE;
    if (uses_doubles) widen_constant(instruction);
    return variant_for_form(number_variant(instruction->operation, uses_doubles), form);
}

// Which kinds of container the instruction has met, this one included.
static unsigned note_container(Instruction *instruction, Value container) {
    bool is_counted = is_kind(container, KIND_RANGE) && as_range(container)->count >= 0;
    instruction->seen |= is_array(container)    ? SEEN_ARRAY
                         : is_string(container) ? SEEN_STRING
                         : is_counted           ? SEEN_RANGE
                                                : SEEN_OTHER;
    unsigned kinds = instruction->seen & (SEEN_ARRAY | SEEN_STRING | SEEN_RANGE);
    if (kinds & (kinds - 1)) instruction->seen |= SEEN_OTHER;
    return instruction->seen & SEEN_OTHER ? SEEN_OTHER : kinds;
}

static Variant observe_loop(Instruction *instruction, Value collection) {
    bool was_only_fibers = !instruction->seen || instruction->variant == VARIANT_NEXT_IN_FIBER;
    unsigned kind = note_container(instruction, collection);
    if (was_only_fibers && is_kind(collection, KIND_FIBER)) return VARIANT_NEXT_IN_FIBER;
    return kind == SEEN_ARRAY ? VARIANT_NEXT_IN_ARRAY : kind == SEEN_RANGE ? VARIANT_NEXT_IN_RANGE : VARIANT_NEXT;
}

static Variant observe_element(const Function *function, Instruction *instruction, Value *base) {
    Value container = *register_at(base, instruction->b),
          key = key_operand(instruction, base, instruction_form(instruction));
    bool is_load = instruction->operation == DO_GET_ELEMENT;
    if (is_double(key)) instruction->seen |= SEEN_DOUBLE;
    if (is_string(container) && (!string_is_ascii(as_string(container)) || is_double(key)))
        instruction->seen |= SEEN_OTHER;
    unsigned kind = note_container(instruction, container);
    if (kind == SEEN_ARRAY && instruction_form(instruction))
        return is_load ? VARIANT_GET_FIXED_INDEX : VARIANT_SET_FIXED_INDEX;
    if (kind == SEEN_ARRAY) return is_load ? VARIANT_GET_INDEX : VARIANT_SET_INDEX;
    if (kind == SEEN_STRING && is_load) return VARIANT_GET_CHARACTER;
    // Only the slow path cuts off the fraction of an index, as version 1 needs.
    if (function->program->module->layout != LAYOUT_V2) return VARIANT_SLOW;
    return is_load ? VARIANT_GET_ELEMENT : VARIANT_SET_ELEMENT;
}

static Variant observe_length(Instruction *instruction, Value container) {
    unsigned kind = note_container(instruction, container);
    return kind == SEEN_ARRAY    ? VARIANT_LENGTH_OF_ARRAY
           : kind == SEEN_STRING ? VARIANT_LENGTH_OF_STRING
                                 : VARIANT_UNARY;
}

static Variant observe_unary(Instruction *instruction, Value operand) {
    if (instruction->operation == DO_NOT) return VARIANT_NOT;
    note_operands(instruction, operand, operand);
    if (instruction->operation != DO_NEGATE) return VARIANT_UNARY;
    if (is_integer(operand) && !(as_integer(operand) & INT32_MAX)) instruction->seen |= SEEN_OVERFLOW;
    return VARIANT_NEGATE;
}

// Whether a function that mostly gives an integer does not do so for these numbers.
static bool misses_integers(const NativeDefinition *definition, const Value *numbers) {
    if (definition->intrinsic == INTRINSIC_POW)
        return !is_integer(number_value(zr_power(as_number(numbers[0]), as_number(numbers[1]))));
    return intrinsic_rounds(definition->intrinsic) &&
           !is_integer(number_value(definition->real(as_number(numbers[0]))));
}

static Variant observe_intrinsic(Instruction *instruction, const Value *arguments) {
    Intrinsic intrinsic = instruction_native(instruction)->definition.intrinsic;
    int32_t count = instruction->c;
    for (int32_t i = 0; i < MIN(count, 3); i++) note_operands(instruction, arguments[i], arguments[i]);
    if (!(instruction->seen & (SEEN_STRING | SEEN_OTHER)) &&
        misses_integers(&instruction_native(instruction)->definition, arguments))
        instruction->seen |= SEEN_OVERFLOW;
    if (intrinsic == INTRINSIC_ABS && arguments[0] == integer_value(INT32_MIN)) instruction->seen |= SEEN_DOUBLE;
    switch (intrinsic) {
    case INTRINSIC_SQRT: return VARIANT_SQRT;
    case INTRINSIC_FLOOR: return VARIANT_FLOOR;
    case INTRINSIC_ABS: return VARIANT_ABS;
    case INTRINSIC_YIELD: return VARIANT_YIELD;
    default: break;
    }
    if (count == 2 && (intrinsic == INTRINSIC_MIN || intrinsic == INTRINSIC_MAX))
        return intrinsic == INTRINSIC_MIN ? VARIANT_MIN : VARIANT_MAX;
    return count == 1 ? VARIANT_CALL_NATIVE_ON_COPY : VARIANT_CALL_NATIVE;
}

static Variant observe_callee(ZrVm *vm, const Function *function, Instruction *instruction, Value callee) {
    bool is_bound = is_kind(callee, KIND_BOUND_METHOD);
    if (is_bound && !instruction->seen) instruction->seen |= SEEN_BOUND_METHOD;
    bool expects_bound = instruction->seen & SEEN_BOUND_METHOD;
    if (is_bound) callee = as_bound_method(callee)->method;
    Function *target = is_kind(callee, KIND_CLOSURE) ? as_closure(callee)->function : NULL;
    if (!target || is_bound != expects_bound || !function_accepts(target, (uint32_t)instruction->c + is_bound)) {
        instruction->seen |= SEEN_OTHER;
    } else if (!instruction_function(instruction) && zr_keep_alive(vm, function->owner, target)) {
        set_instruction_object(instruction, target);
    } else if (instruction_function(instruction) != target) {
        instruction->seen |= SEEN_MANY;
    }
    if (expects_bound) return instruction->seen & SEEN_OTHER ? VARIANT_CALL_CLOSURE : VARIANT_CALL_BOUND;
    return instruction->seen & SEEN_MANY || !instruction_function(instruction) ? VARIANT_CALL_CLOSURE
                                                                               : VARIANT_CALL_SAME_CLOSURE;
}

static Variant observe_call(ZrVm *vm, const Function *function, Instruction *instruction, const Value *row) {
    uint32_t count = (uint32_t)instruction->c;
    switch (instruction->operation) {
    case DO_CALL:
        if (count == instruction_function(instruction)->plain_count) return VARIANT_CALL;
        return function_accepts(instruction_function(instruction), count) ? VARIANT_CALL_WITH_DEFAULTS : VARIANT_SLOW;
    case DO_CALL_NATIVE:
        if (!native_accepts(instruction_native(instruction), count)) return VARIANT_SLOW;
        return instruction_native(instruction)->definition.intrinsic ? observe_intrinsic(instruction, row)
                                                                     : VARIANT_CALL_NATIVE;
    case DO_CALL_VALUE: return observe_callee(vm, function, instruction, *row);
    case DO_CONSTRUCT: return class_is_plain(instruction_class(instruction), count) ? VARIANT_CONSTRUCT : VARIANT_SLOW;
    default: return VARIANT_SLOW;
    }
}

// For the operations whose fast path does not depend on the types of their operands.
static Variant plain_variant(const Instruction *instruction) {
    bool is_short = instruction->c <= LONGEST_QUICK_ROW;
    switch (instruction->operation) {
    case DO_MOVE: return VARIANT_MOVE;
    case DO_LOAD: return VARIANT_LOAD;
    case DO_JUMP: return VARIANT_JUMP;
    case DO_BRANCH_TRUE: return instruction_form(instruction) & FORM_NEGATED ? VARIANT_IF_FALSE : VARIANT_IF_TRUE;
    case DO_GET_GLOBAL: return *instruction_global(instruction) == VALUE_ABSENT ? VARIANT_SLOW : VARIANT_GET_GLOBAL;
    case DO_ASSIGN_GLOBAL:
        return *instruction_global(instruction) == VALUE_ABSENT ? VARIANT_SLOW : VARIANT_ASSIGN_GLOBAL;
    case DO_GET_CAPTURE: return VARIANT_GET_CAPTURE;
    case DO_NEW_CELL:
    case DO_NEW_EMPTY_CELL: return VARIANT_NEW_CELL;
    case DO_GET_CELL: return VARIANT_GET_CELL;
    case DO_SET_CELL:
    case DO_ASSIGN_CELL: return VARIANT_SET_CELL;
    case DO_MAKE_ARRAY: return is_short ? VARIANT_MAKE_ARRAY : VARIANT_SLOW;
    case DO_MAKE_OBJECT: return instruction_shape(instruction) ? VARIANT_MAKE_OBJECT : VARIANT_SLOW;
    case DO_NEW_CLOSURE: return is_short ? VARIANT_NEW_CLOSURE : VARIANT_SLOW;
    case DO_INTERPOLATE: return VARIANT_INTERPOLATE;
    case DO_RETURN: return VARIANT_RETURN;
    default: return VARIANT_SLOW;
    }
}

static bool has_inline_cache(Operation operation) { return zr_operations[operation].c == ROLE_CACHE; }

static Variant observe(ZrVm *vm, const Function *function, Instruction *instruction, Value *base) {
    switch (operation_family(instruction->operation)) {
    case FAMILY_ARITHMETIC:
    case FAMILY_MODULO:
    case FAMILY_BITWISE: return observe_arithmetic(instruction, base);
    case FAMILY_ORDER:
    case FAMILY_EQUALITY: return observe_comparison(instruction, base);
    case FAMILY_LOGIC: instruction->seen |= SEEN_OTHER; return VARIANT_BINARY;
    case FAMILY_UNARY: return observe_unary(instruction, *register_at(base, instruction->b));
    case FAMILY_LENGTH: return observe_length(instruction, *register_at(base, instruction->b));
    case FAMILY_COMPARE: return observe_branch(instruction, base);
    case FAMILY_ITERATION: return observe_loop(instruction, *register_at(base, instruction_other(instruction)));
    case FAMILY_ELEMENT: return observe_element(function, instruction, base);
    case FAMILY_CALL: return observe_call(vm, function, instruction, register_at(base, instruction->b));
    case FAMILY_PROPERTY: ASSERT_SAYING(false, "a property has an inline cache"); break;
    case FAMILY_GENERIC:
    case FAMILY_MOVEMENT:
    case FAMILY_JUMP:
    case FAMILY_GLOBAL:
    case FAMILY_CAPTURE:
    case FAMILY_CELL:
    case FAMILY_MAKER:
    case FAMILY_RETURN: break;
    }
    return plain_variant(instruction);
}

bool zr_observe(ZrVm *vm, const Frame *frame) {
    Instruction *instruction = frame->instruction;
    Variant variant;
    if (!has_inline_cache(instruction->operation)) {
        variant = observe(vm, frame->function, instruction, frame->base);
    } else if (!zr_observe_site(vm, frame, &variant)) {
        return false;
    }
    instruction->seen |= SEEN_ANYTHING;
    set_variant(vm, frame->function, instruction, variant);
    return true;
}
