// The slow path looks at an instruction's operands before it acts on them. It notes their types in `seen`, which
// only ever gains bits, and picks the narrowest fast path for all that the instruction has seen so far.
#include "vm/interpreter/inline_cache.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/variant.h"
#include "vm/objects/string.h"
#include "vm/runtime/call.h"
#include "vm/runtime/operators.h"

enum { ARITHMETIC_FORM_COUNT = 3, BRANCH_FORM_COUNT = 4, LONGEST_QUICK_ROW = 128 };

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
    if (instruction->form & (FORM_CONSTANT_LEFT | FORM_CONSTANT_RIGHT))
        instruction->constant = double_value(as_number(instruction->constant));
}

static Variant observe_arithmetic(Instruction *instruction, Value *base) {
    Operation operation = instruction->operation;
    Value left = left_operand(instruction, base, instruction->form),
          right = right_operand(instruction, base, instruction->form);
    note_operands(instruction, left, right);
    if (instruction->seen & (SEEN_STRING | SEEN_OTHER)) return VARIANT_BINARY;
    int32_t unused;
    bool are_integers = is_integer(left) && is_integer(right);
    bool fits = are_integers && apply_to_integers(operation, as_integer(left), as_integer(right), &unused);
    if (operation >= DO_MODULO) {
        if (!fits && are_integers && operation == DO_MODULO)
            instruction->seen |= SEEN_DOUBLE; // a negative divisor, say
        if (!is_integer(apply_to_numbers(operation, left, right))) instruction->seen |= SEEN_OVERFLOW;
    } else if (are_integers && !fits && operation != DO_DIVIDE) {
        instruction->seen |= SEEN_OVERFLOW;
    }
    int row = (int)(operation - DO_ADD) * ARITHMETIC_FORM_COUNT + instruction->form;
    if (!(instruction->seen & (SEEN_DOUBLE | SEEN_OVERFLOW))) return (Variant)(VARIANT_ADD_INTEGERS + row);
    if (operation >= DO_MODULO) return operation == DO_MODULO ? VARIANT_MODULO_NUMBERS : VARIANT_BITWISE_NUMBERS;
    if (!(instruction->seen & SEEN_DOUBLE)) return VARIANT_OVERFLOWING;
    widen_constant(instruction);
    return (Variant)(VARIANT_ADD_DOUBLES + row);
}

static Variant observe_comparison(Instruction *instruction, Value *base) {
    note_operands(instruction, *register_at(base, instruction->b), *register_at(base, instruction->c));
    return instruction->seen & (SEEN_STRING | SEEN_OTHER) ? VARIANT_BINARY : VARIANT_COMPARE_NUMBERS;
}

static Variant observe_branch(Instruction *instruction, Value *base) {
    bool is_negated = instruction->form & FORM_NEGATED, has_constant = instruction->form & FORM_CONSTANT_RIGHT;
    bool is_equality = instruction->operation == DO_BRANCH_EQUAL;
    Value right = compared_operand(instruction, base, instruction->form);
    int form = is_negated * 2 + has_constant;
    note_operands(instruction, *register_at(base, instruction->a), right);
    if (is_equality && has_constant && is_equal_only_to_itself(right))
        return is_negated ? VARIANT_UNLESS_IDENTICAL : VARIANT_IF_IDENTICAL;
    if (instruction->seen & (SEEN_STRING | SEEN_OTHER))
        return is_equality ? (Variant)(VARIANT_IF_EQUAL + form) : VARIANT_BRANCH;
    bool uses_doubles = instruction->seen & SEEN_DOUBLE;
    if (uses_doubles) widen_constant(instruction);
    int family = (instruction->operation - DO_BRANCH_LESS) * 2 + uses_doubles;
    return (Variant)(VARIANT_IF_LESS_INTEGERS + family * BRANCH_FORM_COUNT + form);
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
    Value container = *register_at(base, instruction->b), key = key_operand(instruction, base, instruction->form);
    bool is_load = instruction->operation == DO_GET_ELEMENT;
    if (is_double(key)) instruction->seen |= SEEN_DOUBLE;
    if (is_string(container) && (!string_is_ascii(as_string(container)) || is_double(key)))
        instruction->seen |= SEEN_OTHER;
    unsigned kind = note_container(instruction, container);
    if (kind == SEEN_ARRAY) return (Variant)((is_load ? VARIANT_GET_INDEX : VARIANT_SET_INDEX) + instruction->form);
    if (kind == SEEN_STRING && is_load) return VARIANT_GET_CHARACTER;
    // Only the slow path cuts off the fraction of an index, as version 1 needs.
    if (function->program->module->layout != LAYOUT_V2) return VARIANT_SLOW;
    return is_load ? VARIANT_GET_ELEMENT : VARIANT_SET_ELEMENT;
}

static Variant observe_unary(Instruction *instruction, Value operand) {
    if (instruction->operation == DO_LENGTH) {
        unsigned kind = note_container(instruction, operand);
        return kind == SEEN_ARRAY    ? VARIANT_LENGTH_OF_ARRAY
               : kind == SEEN_STRING ? VARIANT_LENGTH_OF_STRING
                                     : VARIANT_UNARY;
    }
    if (instruction->operation == DO_NOT) return VARIANT_NOT;
    note_operands(instruction, operand, operand);
    if (instruction->operation == DO_BIT_NOT) return VARIANT_UNARY;
    if (is_integer(operand) && !(as_integer(operand) & INT32_MAX)) instruction->seen |= SEEN_OVERFLOW;
    return VARIANT_NEGATE;
}

// Whether a function that mostly gives an integer does not do so for these numbers.
static bool misses_integers(const NativeDefinition *definition, const Value *numbers) {
    if (definition->intrinsic == INTRINSIC_POW)
        return !is_integer(number_value(zr_power(as_number(numbers[0]), as_number(numbers[1]))));
    bool rounds = definition->intrinsic >= INTRINSIC_FLOOR && definition->intrinsic <= INTRINSIC_ROUND;
    return rounds && !is_integer(number_value(definition->real(as_number(numbers[0]))));
}

static Variant observe_intrinsic(Instruction *instruction, const Value *arguments) {
    Intrinsic intrinsic = instruction->native->definition.intrinsic;
    int32_t count = instruction->c;
    for (int32_t i = 0; i < MIN(count, 3); i++) note_operands(instruction, arguments[i], arguments[i]);
    if (!(instruction->seen & (SEEN_STRING | SEEN_OTHER)) &&
        misses_integers(&instruction->native->definition, arguments))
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

static Variant observe_callee(const Function *function, Instruction *instruction, Value callee) {
    bool is_bound = is_kind(callee, KIND_BOUND_METHOD);
    if (is_bound && !instruction->seen) instruction->seen |= SEEN_BOUND_METHOD;
    bool expects_bound = instruction->seen & SEEN_BOUND_METHOD;
    if (is_bound) callee = as_bound_method(callee)->method;
    Function *target = is_kind(callee, KIND_CLOSURE) ? as_closure(callee)->function : NULL;
    if (!target || is_bound != expects_bound || !function_accepts(target, (uint32_t)instruction->c + is_bound)) {
        instruction->seen |= SEEN_OTHER;
    } else if (!instruction->function && zr_keep_alive(function->owner, target)) {
        instruction->function = target;
    } else if (instruction->function != target) {
        instruction->seen |= SEEN_MANY;
    }
    if (expects_bound) return instruction->seen & SEEN_OTHER ? VARIANT_CALL_CLOSURE : VARIANT_CALL_BOUND;
    return instruction->seen & SEEN_MANY || !instruction->function ? VARIANT_CALL_CLOSURE : VARIANT_CALL_SAME_CLOSURE;
}

static Variant observe_call(const Function *function, Instruction *instruction, const Value *row) {
    uint32_t count = (uint32_t)instruction->c;
    switch (instruction->operation) {
    case DO_CALL:
        if (count == instruction->function->plain_count) return VARIANT_CALL;
        return function_accepts(instruction->function, count) ? VARIANT_CALL_WITH_DEFAULTS : VARIANT_SLOW;
    case DO_CALL_NATIVE:
        if (!native_accepts(instruction->native, count)) return VARIANT_SLOW;
        return instruction->native->definition.intrinsic ? observe_intrinsic(instruction, row) : VARIANT_CALL_NATIVE;
    case DO_CALL_VALUE: return observe_callee(function, instruction, *row);
    case DO_CONSTRUCT: return class_is_plain(instruction->class, count) ? VARIANT_CONSTRUCT : VARIANT_SLOW;
    default: return VARIANT_SLOW;
    }
}

static Variant observe_other(Instruction *instruction, Value *base) {
    bool is_short = instruction->c <= LONGEST_QUICK_ROW;
    switch (instruction->operation) {
    case DO_MOVE: return VARIANT_MOVE;
    case DO_LOAD: return VARIANT_LOAD;
    case DO_JUMP: return VARIANT_JUMP;
    case DO_BRANCH_TRUE: return instruction->form & FORM_NEGATED ? VARIANT_IF_FALSE : VARIANT_IF_TRUE;
    case DO_FOR_NEXT: return observe_loop(instruction, *register_at(base, instruction->other));
    case DO_GET_GLOBAL: return *instruction->global == VALUE_ABSENT ? VARIANT_SLOW : VARIANT_GET_GLOBAL;
    case DO_ASSIGN_GLOBAL: return *instruction->global == VALUE_ABSENT ? VARIANT_SLOW : VARIANT_ASSIGN_GLOBAL;
    case DO_GET_CAPTURE: return VARIANT_GET_CAPTURE;
    case DO_NEW_CELL:
    case DO_NEW_EMPTY_CELL: return VARIANT_NEW_CELL;
    case DO_GET_CELL: return VARIANT_GET_CELL;
    case DO_SET_CELL:
    case DO_ASSIGN_CELL: return VARIANT_SET_CELL;
    case DO_MAKE_ARRAY: return is_short ? VARIANT_MAKE_ARRAY : VARIANT_SLOW;
    case DO_MAKE_OBJECT: return instruction->shape ? VARIANT_MAKE_OBJECT : VARIANT_SLOW;
    case DO_NEW_CLOSURE: return is_short ? VARIANT_NEW_CLOSURE : VARIANT_SLOW;
    case DO_INTERPOLATE: return VARIANT_INTERPOLATE;
    case DO_RETURN: return VARIANT_RETURN;
    default: return VARIANT_SLOW;
    }
}

static Variant observe(const Function *function, Instruction *instruction, Value *base) {
    Operation operation = instruction->operation;
    if (operation >= DO_ADD && operation <= DO_SHIFT_UNSIGNED) return observe_arithmetic(instruction, base);
    if (operation >= DO_LESS && operation <= DO_NOT_EQUAL) return observe_comparison(instruction, base);
    if (operation >= DO_IS && operation <= DO_OR) {
        instruction->seen |= SEEN_OTHER;
        return VARIANT_BINARY;
    }
    if (operation >= DO_NEGATE && operation <= DO_LENGTH)
        return observe_unary(instruction, *register_at(base, instruction->b));
    if (operation >= DO_BRANCH_LESS && operation <= DO_BRANCH_EQUAL) return observe_branch(instruction, base);
    if (operation == DO_GET_ELEMENT || operation == DO_SET_ELEMENT) return observe_element(function, instruction, base);
    if (operation_calls(operation)) return observe_call(function, instruction, register_at(base, instruction->b));
    return observe_other(instruction, base);
}

bool zr_observe(ZrVm *vm, Frame *frame) {
    const Function *function = frame->function;
    Instruction *instruction = frame->instruction;
    Operation operation = instruction->operation;
    Variant variant;
    if (operation == DO_GET_PROPERTY || operation == DO_SET_PROPERTY || operation == DO_CALL_METHOD) {
        if (!zr_observe_site(vm, frame, &variant)) return false;
    } else {
        variant = observe(function, instruction, frame->base);
    }
    instruction->seen |= SEEN_ANYTHING;
    set_variant(vm, function, instruction, variant);
    return true;
}
