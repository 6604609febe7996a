// The interpreter of steps. Calls do not recurse in C: frames lie one after another on the machine's stack.
#include "atlas/machine.h"

#include <stdlib.h>

enum { MOST_VALUES_SHOWN = 6 };

static const AtlasBody *body_of(const AtlasMachine *machine, const AtlasStep *step) {
    return &machine->bodies[machine->analysis->sites[step->origin].routine];
}

typedef struct {
    const AtlasMachine *machine;
    const AtlasStep *step;
    const uint64_t *frame;
} TracePoint;

static void describe(const void *context, TextBuilder *instruction, TextBuilder *values) {
    const TracePoint *point = context;
    const AtlasAnalysis *analysis = point->machine->analysis;
    const AtlasSite *site = &analysis->sites[point->step->origin];
    const uint64_t *stack = point->frame + body_of(point->machine, point->step)->first_operand;
    zr_atlas_print_instruction(instruction, analysis->program, point->step->origin, false);
    if (site->depth > MOST_VALUES_SHOWN) zr_append(values, TEXT("..."));
    for (uint32_t i = site->depth - MIN(site->depth, MOST_VALUES_SHOWN); i < site->depth; i++) {
        if (i > 0) zr_append(values, TEXT(", "));
        zr_atlas_summarise(values, point->machine, atlas_type_below(site, site->depth - 1 - i), stack[i]);
    }
}

static NEVER_INLINE bool trace(AtlasMachine *machine, const AtlasStep *step, const uint64_t *frame) {
    char place[80];
    Text name = body_of(machine, step)->routine->name;
    snprintf(place, sizeof place, "%-15.*s %4u", (int)MIN(name.size, 60), name.bytes, step->origin);
    return zr_guest_trace(machine->run, text_of(place), describe, &(TracePoint){machine, step, frame});
}

static NEVER_INLINE bool grow_stack(AtlasMachine *machine, size_t words) {
    if (words > ATLAS_STACK_WORDS)
        return zr_guest_stop(machine->run, GUEST_FAILED, "stack overflow: calls are nested too deeply");
    uint64_t *grown = zr_atlas_grow(machine, machine->stack, &machine->stack_size, words * sizeof(uint64_t));
    if (grown) machine->stack = grown;
    return grown != NULL;
}

static inline uint64_t *new_frame(AtlasMachine *machine, const AtlasBody *body, size_t base) {
    size_t end = base + body->frame_size;
    if (UNLIKELY(end > MIN(machine->stack_size / sizeof(uint64_t), ATLAS_STACK_WORDS)) && !grow_stack(machine, end))
        return NULL;
    uint64_t *frame = machine->stack + base;
    for (uint32_t i = FIRST_SLOT + body->routine->arity; i <= body->zero; i++) frame[i] = 0;
    return frame;
}

uint64_t *zr_atlas_new_frame(AtlasMachine *machine, const AtlasBody *body, size_t base) {
    return new_frame(machine, body, base);
}

static const AtlasStep *previous_pc(const uint64_t *frame) { return (const AtlasStep *)(uintptr_t)frame[PREVIOUS_PC]; }

// Ends the run at a step, in the frame at `base`.
static NEVER_INLINE uint64_t stop(AtlasMachine *machine, const AtlasStep *step, size_t base, uint64_t a, uint64_t b) {
    zr_atlas_fail(machine, step, a, b);
    for (const uint64_t *frame = machine->stack + base; step && machine->run->status != GUEST_HALTED;) {
        guest_add_place(machine->run, zr_atlas_place(machine->analysis, step->origin));
        step = previous_pc(frame);
        frame = machine->stack + frame[PREVIOUS_BP];
    }
    return 0;
}

// A comparison or operator that cannot fail. `as` reads its operands.
#define OPERATOR(opcode, as, operator)              \
    case ATLAS_##opcode:                            \
        frame[step->result] = as(a) operator as(b); \
        continue
#define FLOAT_OPERATOR(opcode, operator)                                                  \
    case ATLAS_##opcode:                                                                  \
        frame[step->result] = float_bits(float_from_bits(a) operator float_from_bits(b)); \
        continue
#define ORDER(family, as)                          \
    OPERATOR(family##_GREATER_THAN, as, >);        \
    OPERATOR(family##_GREATER_THAN_EQUAL, as, >=); \
    OPERATOR(family##_LESS_THAN, as, <);           \
    OPERATOR(family##_LESS_THAN_EQUAL, as, <=)
#define SIGNED(value) ((int64_t)(value))
#define BITS(value) (value)
#define REQUIRE(condition) \
    if (UNLIKELY(!(condition))) return stop(machine, step, base, a, b)

// NOLINTNEXTLINE(readability-function-size): one switch, so that the frame and the step stay in registers
uint64_t zr_atlas_interpret(AtlasMachine *machine, const AtlasBody *body, size_t base) {
    GuestRun *run = machine->run;
    uint64_t *frame = machine->stack + base;
    frame[PREVIOUS_PC] = frame[PREVIOUS_BP] = 0;
    for (const AtlasStep *next = body->steps.items;;) {
        const AtlasStep *step = next++;
        uint64_t a = frame[step->a], b = frame[step->b] + step->constant;
        // clang-format off
        switch (step->operation) {
        case STEP_MOVE: frame[step->result] = b; continue;
        case STEP_RETAIN: if (a) as_object(a)->references++; continue;
        case STEP_RELEASE: if (a && --as_object(a)->references == 0) zr_atlas_destroy(run, as_object(a)); continue;
        case STEP_SPEND: REQUIRE(guest_spend(run, step->operand)); continue;
        case STEP_TRACE: REQUIRE(trace(machine, step, frame)); continue;
        case ATLAS_JMP: next = step + (int32_t)step->operand; continue;
        case ATLAS_JMP_Z: if (!a) next = step + (int32_t)step->operand; continue;
        case STEP_JUMP_IF_NOT_ZERO: if (a) next = step + (int32_t)step->operand; continue;
        case ATLAS_HALT: run->status = GUEST_HALTED; return 0;

        case ATLAS_UINT_ADD: OPERATOR(INT_ADD, BITS, +);
        case ATLAS_UINT_SUB: OPERATOR(INT_SUB, BITS, -);
        case ATLAS_UINT_MUL: OPERATOR(INT_MUL, BITS, *);
        case ATLAS_UINT_EQUAL: case ATLAS_BOOL_EQUAL: case ATLAS_CHAR_EQUAL: OPERATOR(INT_EQUAL, BITS, ==);
        case ATLAS_UINT_NOT_EQUAL: case ATLAS_BOOL_NOT_EQUAL: case ATLAS_CHAR_NOT_EQUAL:
        OPERATOR(INT_NOT_EQUAL, BITS, !=);
        OPERATOR(BOOL_AND, BITS, &);
        OPERATOR(BOOL_OR, BITS, |);
        OPERATOR(FLOAT_EQUAL, float_from_bits, ==);
        OPERATOR(FLOAT_NOT_EQUAL, float_from_bits, !=);
        ORDER(INT, SIGNED);
        ORDER(UINT, BITS);
        ORDER(FLOAT, float_from_bits);
        FLOAT_OPERATOR(FLOAT_ADD, +);
        FLOAT_OPERATOR(FLOAT_SUB, -);
        FLOAT_OPERATOR(FLOAT_MUL, *);
        FLOAT_OPERATOR(FLOAT_DIV, /);
        // clang-format on
        case ATLAS_UINT_DIV:
            REQUIRE(b);
            frame[step->result] = a / b;
            continue;
        case ATLAS_UINT_MOD:
            REQUIRE(b);
            frame[step->result] = a % b;
            continue;
        case ATLAS_INT_DIV:
            REQUIRE(b);
            frame[step->result] = SIGNED(b) == -1 ? 0 - a : (uint64_t)(SIGNED(a) / SIGNED(b));
            continue;
        case ATLAS_INT_MOD:
            REQUIRE(b);
            frame[step->result] = SIGNED(b) == -1 ? 0 : (uint64_t)(SIGNED(a) % SIGNED(b));
            continue;

        case ATLAS_INDEX_LOAD:
            REQUIRE(a && b < as_object(a)->length);
            frame[step->result] = load_element(as_object(a), step->element_size, b);
            continue;
        case ATLAS_INDEX_STORE:
            REQUIRE(a && b < as_object(a)->length);
            store_element(as_object(a), step->element_size, b, frame[step->c]);
            continue;
        case ATLAS_GET_FIELD:
            REQUIRE(a);
            frame[step->result] = object_words(as_object(a))[step->operand];
            continue;
        case ATLAS_SET_FIELD:
            REQUIRE(a);
            object_words(as_object(a))[step->operand] = frame[step->c];
            continue;
        case ATLAS_DELETE_OBJ: REQUIRE(a); continue;

        case ATLAS_CALL:
        case ATLAS_CALL_INDIRECT: {
            a = step->operation == ATLAS_CALL ? function_value(step->operand) : frame[step->c];
            REQUIRE(a);
            body = &machine->bodies[a - 1];
            REQUIRE((frame = new_frame(machine, body, base + step->constant)) != NULL);
            frame[PREVIOUS_PC] = (uintptr_t)step;
            frame[PREVIOUS_BP] = base;
            const uint64_t *arguments = machine->stack + base + step->a;
            for (uint32_t i = 0; i < body->routine->arity; i++) frame[FIRST_SLOT + i] = arguments[i];
            base += step->constant;
            next = body->steps.items;
            continue;
        }
        case ATLAS_RETURN:
            if ((step = previous_pc(frame)) == NULL) return b;
            base = (size_t)frame[PREVIOUS_BP];
            frame = machine->stack + base;
            frame[step->result] = b;
            next = step + 1;
            continue;

        default:
            frame[step->result] = zr_atlas_perform(run, step, a, b, frame[step->c]);
            REQUIRE(run->status == GUEST_RUNNING);
        }
    }
}

void zr_atlas_run(Arena *arena, const AtlasAnalysis *analysis, GuestRun *run) {
    AtlasMachine machine = {run, analysis, .bodies = zr_atlas_translate(arena, analysis, run->options.trace)};
    run->machine = &machine;
    zr_atlas_start_heap(&machine);
    const AtlasBody *entry = &machine.bodies[analysis->reached.items[0]];
    uint64_t result = 0, *frame;
    if (!zr_atlas_run_native(arena, &machine, &result) && (frame = new_frame(&machine, entry, 0)) != NULL) {
        memset(frame + FIRST_SLOT, 0, entry->routine->arity * sizeof *frame);
        result = zr_atlas_interpret(&machine, entry, 0);
    }
    if (run->status == GUEST_RUNNING) {
        run->status = GUEST_HALTED;
        if (is_reference(entry->routine->result) && result) as_object(result)->references--;
    }
    if (run->options.counts_survivors) zr_atlas_collect_cycles(&machine);
    zr_atlas_free_heap(&machine);
    free(machine.stack);
    free(machine.text);
    run->machine = NULL;
}
