#include "guests/atlas/interpret.h"

#include "guests/atlas/formatting.h"
#include "guests/atlas/heap.h"
#include "guests/atlas/slow_paths.h"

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
    for (uint32_t i = ATLAS_FIRST_SLOT + body->arity; i < body->zero; i++) frame[i] = 0;
    frame[body->zero] = 0;
    return frame;
}

uint64_t *zr_atlas_new_frame(AtlasMachine *machine, const AtlasBody *body, size_t base) {
    return new_frame(machine, body, base);
}

static const AtlasStep *previous_pc(const uint64_t *frame) {
    return (const AtlasStep *)(uintptr_t)frame[ATLAS_PREVIOUS_PC];
}

// Ends the run at a step, in the frame at `base`.
static NEVER_INLINE uint64_t stop(AtlasMachine *machine, const AtlasStep *step, size_t base, uint64_t a, uint64_t b) {
    zr_atlas_fail(machine, step, a, b);
    for (const uint64_t *frame = machine->stack + base; step && machine->run->status != GUEST_HALTED;) {
        guest_add_place(machine->run, zr_atlas_place(machine->analysis, step->origin));
        step = previous_pc(frame);
        frame = machine->stack + frame[ATLAS_PREVIOUS_BP];
    }
    return 0;
}

static inline const AtlasStep *jump_target(const AtlasStep *jump) { return jump + (int32_t)jump->operand; }

// A comparison is mostly followed by a jump on its result, which it takes in passing.
static inline const AtlasStep *after_comparison(const AtlasStep *step, bool holds) {
    if (step[1].operation != ATLAS_JMP_Z || step[1].a != step->result) return step + 1;
    return holds ? step + 2 : jump_target(step + 1);
}

// Every body starts with a STEP_SPEND, which a call does in passing too, unless the slice runs out.
static inline const AtlasStep *enter(GuestRun *run, const AtlasBody *body) {
    ASSERT(body->steps.items->operation == STEP_SPEND);
    if (UNLIKELY(run->slice < body->steps.items->operand)) return body->steps.items;
    run->slice -= body->steps.items->operand;
    return body->steps.items + 1;
}

// clang-format off
#define ARITHMETIC(opcode, operator) case ATLAS_##opcode: *result = a operator b; continue
#define FLOAT_ARITHMETIC(opcode, operator) \
    case ATLAS_##opcode: *result = float_bits(float_from_bits(a) operator float_from_bits(b)); continue
#define COMPARISON(opcode, as, operator) \
    case ATLAS_##opcode: *result = as(a) operator as(b); next = after_comparison(step, *result); continue
#define ORDER(family, as)                            \
    COMPARISON(family##_GREATER_THAN, as, >);        \
    COMPARISON(family##_GREATER_THAN_EQUAL, as, >=); \
    COMPARISON(family##_LESS_THAN, as, <);           \
    COMPARISON(family##_LESS_THAN_EQUAL, as, <=)
#define SIGNED(value) ((int64_t)(value))
#define BITS(value) (value)
#define REQUIRE(condition) if (UNLIKELY(!(condition))) return stop(machine, step, base, a, b)
// clang-format on

// NOLINTNEXTLINE(readability-function-size): one switch, so that the frame and the step stay in registers
uint64_t zr_atlas_interpret(AtlasMachine *machine, const AtlasBody *body, size_t base) {
    GuestRun *run = machine->run;
    uint64_t *frame = machine->stack + base;
    frame[ATLAS_PREVIOUS_PC] = frame[ATLAS_PREVIOUS_BP] = 0;
    for (const AtlasStep *next = body->steps.items;;) {
        const AtlasStep *step = next++;
        uint64_t a = frame[step->a], b = frame[step->b] + step->constant, *result = frame + step->result;
        // clang-format off
        switch (step->operation) {
        case STEP_MOVE: *result = b; continue;
        case STEP_RETAIN: if (a) as_object(a)->references++; continue;
        case STEP_RELEASE: if (a && --as_object(a)->references == 0) zr_atlas_destroy(run, as_object(a)); continue;
        case STEP_TRACE: REQUIRE(trace(machine, step, frame)); continue;
        case STEP_SPEND:
            REQUIRE(guest_spend(run, step->operand));
            if (next->operation == ATLAS_JMP) next = jump_target(next);
            continue;
        case STEP_WATCH: REQUIRE(guest_watch(run, step->operand)); continue;
        case ATLAS_JMP: next = jump_target(step); continue;
        case ATLAS_JMP_Z: if (!a) next = jump_target(step); continue;
        case STEP_JUMP_IF_NOT_ZERO: if (a) next = jump_target(step); continue;
        case ATLAS_HALT: run->status = GUEST_HALTED; return 0;

        case ATLAS_UINT_ADD: ARITHMETIC(INT_ADD, +);
        case ATLAS_UINT_SUB: ARITHMETIC(INT_SUB, -);
        case ATLAS_UINT_MUL: ARITHMETIC(INT_MUL, *);
        ARITHMETIC(BOOL_AND, &);
        ARITHMETIC(BOOL_OR, |);
        FLOAT_ARITHMETIC(FLOAT_ADD, +);
        FLOAT_ARITHMETIC(FLOAT_SUB, -);
        FLOAT_ARITHMETIC(FLOAT_MUL, *);
        FLOAT_ARITHMETIC(FLOAT_DIV, /);
        case ATLAS_UINT_DIV: REQUIRE(b); *result = a / b; continue;
        case ATLAS_UINT_MOD: REQUIRE(b); *result = a % b; continue;
        case ATLAS_INT_DIV: REQUIRE(b); *result = SIGNED(b) == -1 ? 0 - a : (uint64_t)(SIGNED(a) / SIGNED(b)); continue;
        case ATLAS_INT_MOD: REQUIRE(b); *result = SIGNED(b) == -1 ? 0 : (uint64_t)(SIGNED(a) % SIGNED(b)); continue;

        case ATLAS_UINT_EQUAL: case ATLAS_BOOL_EQUAL: case ATLAS_CHAR_EQUAL: COMPARISON(INT_EQUAL, BITS, ==);
        case ATLAS_UINT_NOT_EQUAL: case ATLAS_BOOL_NOT_EQUAL: case ATLAS_CHAR_NOT_EQUAL:
        COMPARISON(INT_NOT_EQUAL, BITS, !=);
        COMPARISON(FLOAT_EQUAL, float_from_bits, ==);
        COMPARISON(FLOAT_NOT_EQUAL, float_from_bits, !=);
        ORDER(INT, SIGNED);
        ORDER(UINT, BITS);
        ORDER(FLOAT, float_from_bits);
            // clang-format on

        case ATLAS_INDEX_LOAD:
            REQUIRE(a && b < as_object(a)->length);
            *result = load_element(as_object(a), step->element_size, b);
            continue;
        case ATLAS_INDEX_STORE:
            REQUIRE(a && b < as_object(a)->length);
            store_element(as_object(a), step->element_size, b, frame[step->c]);
            continue;
        case ATLAS_GET_FIELD:
            REQUIRE(a);
            ASSERT(step->operand < as_object(a)->length);
            *result = object_words(as_object(a))[step->operand];
            continue;
        case ATLAS_SET_FIELD:
            REQUIRE(a);
            ASSERT(step->operand < as_object(a)->length);
            object_words(as_object(a))[step->operand] = frame[step->c];
            continue;
        case ATLAS_DELETE_OBJ: REQUIRE(a); continue;

        case ATLAS_CALL:
        case ATLAS_CALL_INDIRECT: {
            a = step->operation == ATLAS_CALL ? function_value(step->operand) : frame[step->c];
            REQUIRE(a);
            body = &machine->bodies[a - 1];
            ASSERT(step->operation == ATLAS_CALL || body->arity == step->operand);
            size_t callee_base = base + (size_t)step->constant, arguments = base + step->a, arity = body->arity;
            REQUIRE((frame = new_frame(machine, body, callee_base)) != NULL);
            const uint64_t *stack = frame - callee_base;
            for (size_t i = 0; i < arity; i++) frame[ATLAS_FIRST_SLOT + i] = stack[arguments + i];
            frame[ATLAS_PREVIOUS_PC] = (uintptr_t)step;
            frame[ATLAS_PREVIOUS_BP] = base;
            base = callee_base;
            next = enter(run, body);
            continue;
        }
        case ATLAS_RETURN:
            step = previous_pc(frame);
            if (!step) return b;
            frame -= base - frame[ATLAS_PREVIOUS_BP];
            base -= (size_t)step->constant;
            frame[step->result] = b;
            next = step + 1;
            continue;

        default: *result = zr_atlas_perform(run, step, a, b, frame[step->c]); REQUIRE(run->status == GUEST_RUNNING);
        }
    }
}
