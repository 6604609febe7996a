#include "guests/atlas/native.h"

#include "guests/atlas/interpret.h"
#include "guests/atlas/lower.h"
#include "guests/atlas/slow_paths.h"

#if HAS_CODEGEN

// The margin is for a native frame, the exit handler, the interpreter and the library.
enum { MOST_STEPS = 50000, C_STACK_MARGIN = MOST_FRAME_BYTES + 96 * 1024 };

static void add_places(AtlasMachine *machine, const AtlasInlinedPlace *place) {
    for (; place; place = place->caller)
        guest_add_place(machine->run, zr_atlas_place(machine->analysis, place->step->origin));
}

static uint64_t interpret_call(AtlasMachine *machine, const CodeExit *exit) {
    const AtlasBody *body = exit->data;
    size_t base = zr_code_exit_value(exit, 0).bits;
    uint64_t *frame = zr_atlas_new_frame(machine, body, base);
    if (!frame) return 0;
    for (uint32_t i = 1; i < exit->count; i++) frame[ATLAS_FIRST_SLOT + i - 1] = zr_code_exit_value(exit, i).bits;
    return zr_atlas_interpret(machine, body, base);
}

// Native frames own nothing but references, and the whole heap is freed at the end. So they can be left by a jump.
static uint64_t handle_exit(void *context, const CodeExit *exit) {
    GuestRun *run = context;
    AtlasMachine *machine = run->machine;
    if (exit->tag == EXIT_TO_INTERPRETER) {
        uint64_t result = interpret_call(machine, exit);
        if (run->status == GUEST_RUNNING) return result;
    } else if (exit->tag == EXIT_WITH_FAULT) {
        const AtlasInlinedPlace *place = exit->data;
        zr_atlas_fail(machine, place->step, zr_code_exit_value(exit, 0).bits, zr_code_exit_value(exit, 1).bits);
        add_places(machine, place);
    } else {
        run->status = GUEST_HALTED;
    }
    for (CodeFrame frame = zr_code_walk(machine->native->space, run);
         run->status != GUEST_HALTED && zr_code_next_frame(&frame);)
        add_places(machine, frame.data);
    longjmp(machine->native->escape, 1);
}

typedef struct {
    AtlasNative *native;
    const AtlasBody *body;
} Job;

static void build(Arena *arena, SsaGraph *graph, void *context) {
    const Job *job = context;
    job->native->arena.parent = arena; // so that running out of memory abandons this compilation only
    zr_atlas_lower(arena, graph, job->native, job->body);
}

static bool is_small_enough(const AtlasMachine *machine) {
    uint64_t size = 0;
    FOR_EACH(const uint32_t, number, &machine->analysis->reached) {
        const AtlasBody *body = &machine->bodies[*number];
        if (body->arity > MOST_ARGUMENTS) return false;
        size += body->steps.count + body->frame_size;
    }
    return size <= MOST_STEPS;
}

// Callees mostly come first, so that they can be called by their address.
static bool compile_all(AtlasNative *native) {
    const AtlasMachine *machine = native->machine;
    const IndexVector *reached = &machine->analysis->reached;
    for (uint32_t i = reached->count; i-- > 0;) {
        Job job = {native, &machine->bodies[reached->items[i]]};
        CodeUnit *unit =
            zr_guest_compile(machine->run, native->space, job.body->routine->name, ALIAS_BIT(ALIAS_FIXED), build, &job);
        if (!unit) return false;
        native->entries[reached->items[i]] = zr_code_entry(unit);
    }
    return true;
}

static void call_main(AtlasNative *native, uint64_t *result) {
    static const uint64_t zeros[MOST_NATIVE_ARGUMENTS] = {0};
    GuestRun *run = native->machine->run;
    const void *entry = native->entries[native->machine->analysis->reached.items[0]];
    run->link.stack_limit = stack_address() - run->options.max_c_stack + C_STACK_MARGIN;
    if (setjmp(native->escape) == 0) *result = zr_code_call(native->space, run, entry, zeros, COUNT_OF(zeros), NULL);
    run->link = (CodeLink){0};
}

bool zr_atlas_run_native(Arena *arena, AtlasMachine *machine, uint64_t *result) {
    if (!is_small_enough(machine)) return false;
    AtlasNative *native = machine->native = ARENA_NEW(arena, AtlasNative);
    native->arena = zr_arena(zr_system_allocator());
    native->machine = machine;
    native->entries = ARENA_ARRAY(arena, const void *, machine->analysis->routines.count);
    native->stack_words = MIN(ATLAS_STACK_WORDS, machine->run->options.max_memory / sizeof(uint64_t));
    native->space = zr_guest_code_space(machine->run, handle_exit);
    bool is_compiled = native->space && compile_all(native);
    if (is_compiled) call_main(native, result);
    zr_code_space_free(native->space);
    zr_arena_free(&native->arena);
    return is_compiled;
}

#else

bool zr_atlas_run_native(Arena *arena, AtlasMachine *machine, uint64_t *result) {
    (void)arena, (void)machine, (void)result;
    return false;
}

#endif
