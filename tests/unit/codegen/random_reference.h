// What random programs mean: the world that they run in, and a plain interpreter for them.
#ifndef TESTS_CODEGEN_RANDOM_REFERENCE_H
#define TESTS_CODEGEN_RANDOM_REFERENCE_H

#include "codegen/runtime/code.h"
#include "random_program.h"

enum { ROW_LENGTH = 4, HALF_COUNT = 3 };

// Each type has a row of words, which is its alias class. Narrow accesses use the row of SSA_VOID, at any byte.
typedef struct {
    uint64_t rows[TYPE_COUNT][ROW_LENGTH];
} Cell;

// The context. A collection moves the cells to the next half and wrecks the old one.
typedef struct {
    Cell own; // also the start of the context
    CodeLink link;
    int64_t fuel;
    int refills, half;
    uint64_t trace;  // a hash of everything observed
    bool has_failed; // a root or a frame was not as it should be
    CodeSpace *space;
    const void *callee_entry;
    Cell halves[HALF_COUNT][CELL_COUNT];
} World;

static World world;

static uint64_t cell_address(uint64_t index) { return (uintptr_t)&world.halves[world.half][index % CELL_COUNT]; }

static uint64_t cell_index(uint64_t address) {
    uint64_t offset = address - cell_address(0);
    world.has_failed |= offset % sizeof(Cell) || offset >= sizeof world.halves[0];
    return offset / sizeof(Cell);
}

// The same in every run, wherever the cells are and whichever sign a NaN has.
static uint64_t canonical(SsaType type, uint64_t bits) {
    if (type == SSA_REF) return cell_index(bits);
    if (type == SSA_BOXED && bits >= BOXED_REFERENCE) return ~cell_index(~bits);
    bool is_double = type == SSA_F64 || (type == SSA_BOXED && bits < BOXED_INTEGER);
    return is_double && isnan(double_from_bits(bits)) ? 1 : bits;
}

static void observe(SsaType type, uint64_t bits) {
    world.trace ^= canonical(type, bits) + type;
    world.trace = next_random(&world.trace);
}

static void move_word(SsaType type, uint64_t *word) {
    uint64_t flip = type == SSA_REF ? 0 : UINT64_MAX;
    if (type == SSA_REF || *word >= BOXED_REFERENCE)
        *word = (uintptr_t)&world.halves[(world.half + 1) % HALF_COUNT][cell_index(*word ^ flip) % CELL_COUNT] ^ flip;
}

static Cell *cell_at(int index) { return index < CELL_COUNT ? &world.halves[world.half][index] : &world.own; }

// The interpreter's variables are not roots, so nothing moves unless native code is running.
static void collect(void) {
    if (!world.link.segment) return;
    for (CodeFrame frame = zr_code_walk(world.space, &world); zr_code_next_frame(&frame);) {
        world.has_failed |= frame.has_exited ? frame.root_count != 0 : frame.data != &world;
        for (uint32_t i = 0; i < frame.root_count; i++)
            move_word(zr_code_root(&frame, i).type, zr_code_root(&frame, i).word);
    }
    for (int index = 0; index <= CELL_COUNT; index++)
        for (int type = SSA_REF; type <= SSA_BOXED; type++)
            for (int i = 0; i < ROW_LENGTH; i++) move_word((SsaType)type, &cell_at(index)->rows[type][i]);
    Cell *old = world.halves[world.half];
    world.half = (world.half + 1) % HALF_COUNT;
    memcpy(world.halves[world.half], old, sizeof world.halves[0]);
    memset(old, 0x5A, sizeof world.halves[0]);
}

// ---- The C functions that programs call

static uint64_t plain_function(uint32_t a, double b, uint64_t c, uint64_t d, double e, uint64_t f) {
    observe(SSA_I32, a), observe(SSA_F64, bits_of_double(b)), observe(SSA_REF, c);
    observe(SSA_I64, d), observe(SSA_F64, bits_of_double(e)), observe(SSA_BOXED, f);
    ((Cell *)(uintptr_t)c)->rows[SSA_I64][0] ^= world.trace;
    return cell_address(world.trace);
}

static uint64_t collecting_function(uint32_t a, double b, uint64_t c, uint64_t d, double e, uint64_t f) {
    plain_function(a, b, c, d, e, f);
    world.fuel--;
    collect();
    return cell_address(world.trace);
}

static double pure_function(double a, double b) { return a * 0.5 - b; }

static uint64_t plain_helper(World *context, uint32_t a, uint64_t b, uint64_t c, uint64_t d) {
    world.has_failed |= context != &world;
    return plain_function(a, 1, b, c, 2, d);
}

static uint64_t collecting_helper(World *context, uint32_t a, uint64_t b, uint64_t c, uint64_t d) {
    plain_helper(context, a, b, c, d);
    collect();
    return world.trace % 32 ? cell_address(world.trace) : 0;
}

static bool refuel(World *context) {
    observe(SSA_I64, (uint64_t)context->fuel);
    collect();
    if (context->refills == 0) return false;
    context->refills--;
    context->fuel = 40;
    return true;
}

// ---- The interpreter

typedef struct {
    uint64_t variables[TYPE_COUNT][MOST_VARIABLES];
} Machine;

static uint64_t value_of(const Machine *machine, Term term) {
    return term.variable < 0 ? term.bits : machine->variables[term.type][term.variable];
}

static int64_t as_signed(SsaType type, uint64_t bits) { return type == SSA_I32 ? (int32_t)bits : (int64_t)bits; }

static bool test_holds(int operation, SsaType type, uint64_t a, uint64_t b) {
    double x = double_from_bits(a), y = double_from_bits(b);
    bool is_double = type == SSA_F64;
    bool equal = is_double ? x == y : a == b && !(type == SSA_BOXED && a < BOXED_INTEGER && isnan(x));
    bool less = is_double ? x < y : as_signed(type, a) < as_signed(type, b);
    bool greater = is_double ? x > y : !less && !equal;
    switch (operation) {
    case SSA_EQUAL: return equal;
    case SSA_NOT_EQUAL: return !equal;
    case SSA_LESS: return less;
    case SSA_LESS_EQUAL: return less || equal;
    case SSA_GREATER: return greater;
    case SSA_GREATER_EQUAL: return greater || equal;
    case SSA_BELOW: return a < b;
    case SSA_BELOW_EQUAL: return a <= b;
    case SSA_ABOVE: return a > b;
    case SSA_ABOVE_EQUAL: return a >= b;
    case SSA_NOT: return a == 0;
    case SSA_IS_INTEGER: return a >> 32 == BOXED_INTEGER >> 32;
    case SSA_IS_DOUBLE: return a < BOXED_INTEGER;
    case SSA_IS_NUMBER: return a < BOXED_MARKER;
    default: return a >= BOXED_REFERENCE;
    }
}

static uint64_t compute_integer(int operation, SsaType type, uint64_t a, uint64_t b) {
    int64_t x = as_signed(type, a), y = as_signed(type, b);
    uint32_t finite = (uint32_t)a & ~(1U << 30);
    float single;
    memcpy(&single, &finite, sizeof single);
    switch (operation) {
    case SSA_ADD: return a + b;
    case SSA_SUBTRACT: return a - b;
    case SSA_MULTIPLY: return a * b;
    case SSA_DIVIDE: return (uint64_t)(x / y);
    case SSA_REMAINDER: return (uint64_t)(x % y);
    case SSA_DIVIDE_UNSIGNED: return a / b;
    case SSA_REMAINDER_UNSIGNED: return a % b;
    case SSA_AND: return a & b;
    case SSA_OR: return a | b;
    case SSA_XOR: return a ^ b;
    case SSA_SHIFT_LEFT: return a << b % bit_width(type);
    case SSA_SHIFT_RIGHT: return (uint64_t)(x >> b % bit_width(type));
    case SSA_SHIFT_RIGHT_UNSIGNED: return a >> b % bit_width(type);
    case SSA_NEGATE: return 0 - a;
    case SSA_SIGN_EXTEND_8: return (uint64_t)(int8_t)a;
    case SSA_SIGN_EXTEND_16: return (uint64_t)(int16_t)a;
    case SSA_SIGN_EXTEND: return (uint64_t)x;
    case SSA_TO_F64: return bits_of_double((double)x);
    case SSA_F64_FROM_BITS: return a & ~(UINT64_C(1) << 62);
    case SSA_F64_FROM_F32_BITS: return bits_of_double(single);
    case SSA_BOX: return type == SSA_REF ? ~a : BOXED_INTEGER | a;
    default: return a;
    }
}

static uint64_t compute_double(int operation, double x, double y) {
    float single = isnan(x) ? 0 : (float)x;
    uint32_t single_bits;
    memcpy(&single_bits, &single, sizeof single);
    switch (operation) {
    case SSA_ADD: return bits_of_double(x + y);
    case SSA_SUBTRACT: return bits_of_double(x - y);
    case SSA_MULTIPLY: return bits_of_double(x * y);
    case SSA_DIVIDE: return bits_of_double(x / y);
    case SSA_NEGATE: return bits_of_double(-x);
    case SSA_ABSOLUTE: return bits_of_double(fabs(x));
    case SSA_SQUARE_ROOT: return bits_of_double(sqrt(x));
    case SSA_FLOOR: return bits_of_double(floor(x));
    case SSA_CEILING: return bits_of_double(ceil(x));
    case SSA_TRUNCATE: return bits_of_double(trunc(x));
    case SSA_ROUND_TO_F32: return bits_of_double((float)x);
    case SSA_TRUNCATE_TO_I64: return (uint64_t)(fabs(x) < 0x1p63 ? (int64_t)x : INT64_MIN);
    case SSA_F32_BITS: return single_bits;
    case SSA_BITS: return isnan(x) ? 0 : bits_of_double(x);
    default: return bits_of_double(x);
    }
}

static bool is_division(const Order *order) {
    return order->operation >= SSA_DIVIDE && order->operation <= SSA_REMAINDER_UNSIGNED && order->a.type != SSA_F64;
}

// Returns false if the operation exits.
static bool compute(const Order *order, uint64_t a, uint64_t b, uint64_t *result) {
    int operation = order->operation;
    SsaType type = order->a.type;
    double x = double_from_bits(a), i = (int32_t)a, j = (int32_t)b;
    if (operation >= SSA_CHECKED_ADD && operation <= SSA_CHECKED_PRODUCT)
        x = operation == SSA_CHECKED_ADD ? i + j : operation == SSA_CHECKED_SUBTRACT ? i - j : i * j;
    if (operation >= SSA_CHECKED_ADD) {
        double limit = order->result.type == SSA_I32 ? 0x1p31 : 0x1p63;
        bool minds_sign = operation == SSA_CHECKED_PRODUCT || (operation == SSA_EXACT_INTEGER && order->flag);
        if (x != floor(x) || x < -limit || x >= limit || (minds_sign && x == 0 && signbit(x))) return false;
        *result = (uint64_t)(int64_t)x;
    } else if (operation >= SSA_UNBOX_INTEGER) {
        if (!test_holds(operation - SSA_UNBOX_INTEGER + SSA_IS_INTEGER, type, a, 0)) return false;
        *result = operation == SSA_UNBOX_REFERENCE                      ? ~a
                  : operation == SSA_UNBOX_NUMBER && a >= BOXED_INTEGER ? bits_of_double(i)
                                                                        : a;
    } else {
        if (is_division(order) && (b == 0 || b == all_ones(type))) return false;
        *result = type == SSA_F64 ? compute_double(operation, x, double_from_bits(b))
                                  : compute_integer(operation, type, a, b);
    }
    return true;
}

// Where a load or store goes, apart from its base and its index, which is taken modulo two.
static SsaAccess shape_of_access(const Order *order) {
    bool is_narrow = order->operation != SSA_WHOLE;
    SsaType row = is_narrow ? SSA_VOID : order->list[0].type;
    uint8_t scale = is_narrow ? 1 << order->variant % 4 : 8;
    int32_t offset = (int32_t)row * ROW_LENGTH * 8 + order->variant % 3 * (is_narrow ? 1 : 8);
    return (SsaAccess){.offset = offset, .scale = scale, .alias = (uint8_t)row, .width = (uint8_t)order->operation};
}

static bool uses_own_cell(const Order *order) { return order->variant % 5 < 2; }

static uint64_t access_memory(const Order *order, uint64_t base, uint64_t index, uint64_t content) {
    SsaAccess access = shape_of_access(order);
    char *address =
        (char *)(uses_own_cell(order) ? (uintptr_t)&world.own : base) + access.offset + index % 2 * access.scale;
    size_t size = access.width == SSA_WHOLE ? bit_width(order->list[0].type) / 8 : access.width <= SSA_S8 ? 1 : 2;
    uint64_t bits = 0;
    if (order->action == DO_STORE) memcpy(address, &content, size);
    memcpy(&bits, address, size);
    return access.width == SSA_S8 ? (uint64_t)(int8_t)bits : access.width == SSA_S16 ? (uint64_t)(int16_t)bits : bits;
}

static uint64_t interpret(const Program *program, const uint64_t *arguments, int *last_order);

static bool count_down(int amount) { return (world.fuel -= amount) >= 0 || refuel(&world); }

// Carries out an order that goes on to the next. Returns false if it exits.
static bool carry_out(const Program *program, const Order *order, Machine *machine, bool holds) {
    uint64_t a = value_of(machine, order->a), b = value_of(machine, order->b), result = 0, list[MOST_NATIVE_ARGUMENTS];
    for (int i = 0; i < MOST_NATIVE_ARGUMENTS; i++) list[i] = value_of(machine, order->list[i]);
    double x = double_from_bits(list[1]), y = double_from_bits(list[4]);
    int ignored;
    switch (order->action) {
    case DO_COPY: result = order->result.type == SSA_I32 && order->a.type && order->flag ? holds : list[0]; break;
    case DO_OPERATION:
        if (!compute(order, a, b, &result)) return false;
        break;
    case DO_SELECT: result = list[!holds]; break;
    case DO_GUARD: return holds;
    case DO_LOAD:
    case DO_STORE: result = access_memory(order, a, b, list[0]); break;
    case DO_CALL_C:
        result =
            (order->flag ? collecting_function : plain_function)((uint32_t)list[0], x, list[2], list[3], y, list[5]);
        break;
    case DO_CALL_PURE: result = bits_of_double(pure_function(x, y)); break;
    case DO_CALL_NATIVE: result = interpret(program->callee, list, &ignored); break;
    case DO_CALL_IF:
        result = holds ? (order->flag ? collecting_helper : plain_helper)(&world, (uint32_t)list[0], list[2], list[3],
                                                                          list[5])
                       : list[2];
        if (!result) return false;
        break;
    case DO_COUNTDOWN: return count_down(order->variant);
    default: return order->action != DO_EXIT;
    }
    if (order->result.type)
        machine->variables[order->result.type][order->result.variable] = result & all_ones(order->result.type);
    return true;
}

static int successor_of(const Order *order, const Machine *machine, int at, bool holds) {
    uint64_t index = value_of(machine, order->a) % 16;
    if (order->action == DO_SWITCH)
        return index < (uint64_t)order->count ? (int)order->list[index].bits : order->target;
    return order->action == DO_JUMP || (order->action == DO_BRANCH && holds) ? order->target : at + 1;
}

// Every cycle has an order that pays for it.
static bool pays_toll(const Order *order, int at) {
    return order->action == DO_SWITCH ||
           ((order->action == DO_JUMP || order->action == DO_BRANCH) && order->target <= at);
}

// The first variables get the arguments of their type, and the others come from memory.
static int parameter_for(SsaType type, int variable) {
    for (int i = 0; i < MOST_NATIVE_ARGUMENTS; i++)
        if (parameter_types[i] == type && variable-- == 0) return i;
    return -1;
}

static uint64_t interpret(const Program *program, const uint64_t *arguments, int *last_order) {
    Machine machine = {0};
    for (SsaType type = SSA_I32; type <= SSA_BOXED; type++) {
        for (int i = 0; i <= program->variable_counts[type]; i++) {
            int parameter = parameter_for(type, i);
            const Cell *cell = i % 3 ? (const Cell *)(uintptr_t)arguments[i % 3 == 1 ? 1 : 5] : &world.own;
            machine.variables[type][i] =
                (parameter < 0 ? cell->rows[type][i % ROW_LENGTH] : arguments[parameter]) & all_ones(type);
        }
    }
    for (int at = 0;;) {
        const Order *order = &program->orders[ *last_order = at];
        if (order->action == DO_RETURN) return value_of(&machine, order->a);
        bool holds =
            test_holds(order->operation, order->a.type, value_of(&machine, order->a), value_of(&machine, order->b));
        holds ^= order->negated;
        if ((pays_toll(order, at) && !count_down(1)) || !carry_out(program, order, &machine, holds)) {
            observe(SSA_I32, (uint64_t)at);
            for (int i = 0; i < order->state_count; i++)
                observe(order->state[i].type, value_of(&machine, order->state[i]));
            return world.trace;
        }
        at = successor_of(order, &machine, at, holds);
    }
}

#endif
