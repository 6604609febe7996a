// When to compile, and when to give code up.
//
// The interpreter counts nothing for this. It polls whenever a short slice of fuel is used up, so polls fall on
// functions in proportion to the work done in them. A function is hot once it has used the fuel of `jit_threshold`
// calls: the larger it is, and so the dearer to compile, the more it must have run.
#include "jit/core/jit.h"

#include "vm/core/limits.h"
#include "vm/feedback/inline_cache.h"
#include "vm/feedback/variant.h"
#include "vm/interpreter/interpreter.h"
#include "vm/objects/string.h"

enum {
    DEFAULT_THRESHOLD = 3000,
    SAMPLED_THRESHOLD = 100, // below this, every call and every turn of a loop is a poll
    SAMPLING_SLICE = 600,    // on average it is half as much again
    LARGEST_WEIGHT = 600,
    CODE_BYTES_PER_EXIT = 64, // compiling so much takes about as long as an exit, and what is interpreted after it
    MOST_COMPILATIONS = 30,
    LOOP_ENTRIES_BEFORE_CALL_ENTRY = 4,
    COMPILER_STACK = 48 * 1024,
    WORTHWHILE_FUEL = 400,
    MOST_EARLY_DEPARTURES = 200,
};

static bool is_sampled(const ZrVm *vm) { return vm->options.jit_threshold >= SAMPLED_THRESHOLD; }

void zr_jit_open(ZrVm *vm) {
    if (vm->options.watcher) vm->options.no_jit = true;
    if (!vm->options.jit_threshold) vm->options.jit_threshold = DEFAULT_THRESHOLD;
    if (!vm->options.no_jit) vm->fuel.slice_size = is_sampled(vm) ? SAMPLING_SLICE : 0;
}

void zr_jit_close(ZrVm *vm) {
    if (!vm->jit) return;
    zr_code_space_free(vm->jit->space);
    free_memory(vm, vm->jit->pending.values, vm->jit->pending.capacity * sizeof(Value));
    free_memory(vm, vm->jit, sizeof(Jit));
    vm->jit = NULL;
}

static void free_code(ZrVm *vm, NativeCode *code) {
    if (code->unit) zr_code_free(vm->jit->space, code->unit);
    zr_arena_free(&code->arena);
    free_memory(vm, code, sizeof *code);
}

void zr_jit_free_program(ZrVm *vm, Program *program) {
    for (NativeCode *code = program->native_code, *next; code; code = next) {
        next = code->next_of_program;
        free_code(vm, code);
    }
}

static bool account_for_code(void *context, ptrdiff_t bytes) { return zr_count_memory(context, bytes); }

// Native code turns bytes into strings by a table, so that must be full. Failing to fill it ends no run.
static bool make_characters(ZrVm *vm) {
    for (uint32_t code = 0; code < COUNT_OF(vm->characters); code++) {
        if (zr_character_string(vm, code) == VALUE_FAILED) return false;
    }
    return true;
}

static bool start_compiler(ZrVm *vm) {
    enum { STACK_FOR_HELPERS = MOST_FRAME_BYTES + 40 * 1024 };
    Jit *jit = make_characters(vm) ? zr_resize_memory(vm, NULL, 0, sizeof(Jit)) : NULL;
    if (!jit) return false;
    vm->jit = memset(jit, 0, offsetof(Jit, scratch));
    jit->spared_stack = MAX(vm->options.max_c_stack / 2, (size_t)STACK_FOR_HELPERS);
    jit->forced_failure = 1;
    jit->space = zr_code_space_new(&(CodeOptions){.allocator = zr_counting_allocator(vm),
                                                  .account = account_for_code,
                                                  .handle_exit = zr_handle_exit,
                                                  .link_offset = offsetof(ZrVm, native_link),
                                                  .fuel_offset = offsetof(ZrVm, fuel.slice)});
    CodeUnit *adapter;
    if (!jit->space || zr_code_adapter(jit->space, zr_adapt_call, NULL, &adapter) != CODE_OK) return false;
    jit->adapter = zr_code_entry(adapter);
    return true;
}

static void stop_compiling(ZrVm *vm) {
    vm->options.no_jit = true;
    vm->fuel.slice_size = PLAIN_SLICE;
}

static void forget_call_entry(ZrVm *vm, Function *function) {
    function->entry = function->code;
    function->native_entry = vm->jit->adapter;
}

static void bar(ZrVm *vm, Function *function, const char *reason) {
    zr_jit_log(vm, function, NULL, "left to the interpreter: %s", reason);
    function->jit->is_barred = true;
    function->jit->loops = NULL;
    forget_call_entry(vm, function);
}

static void install(ZrVm *vm, NativeCode *code) {
    Function *function = code->function;
    code->next_of_program = function->owner->native_code;
    function->owner->native_code = code;
    if (code->loop) {
        code->next_loop = function->jit->loops;
        function->jit->loops = code;
    } else {
        function->entry = &vm->enter_native;
        function->native_entry = zr_code_entry(code->unit);
    }
    vm->statistics.compilations++;
    vm->statistics.native_code_size += zr_code_size(code->unit);
}

// NULL if that did not work, in which case the program goes on in the interpreter.
static NativeCode *compile(ZrVm *vm, Function *function, Instruction *loop) {
    function->heat = 0;
    if (++function->jit->compilations > MOST_COMPILATIONS) {
        bar(vm, function, "it was compiled too often");
        return NULL;
    }
    zr_empty_nursery(vm); // so that constant globals have settled where native code can point to them
    NativeCode *code = zr_resize_memory(vm, NULL, 0, sizeof *code);
    if (!code) return NULL;
    *code = (NativeCode){.arena = zr_arena(zr_counting_allocator(vm)), .function = function, .loop = loop};
    CodeStatus status = zr_compile_native(vm, code);
    zr_note_delay(vm);
    if (status == CODE_OK) {
        install(vm, code);
        return code;
    }
    free_code(vm, code);
    if (status == CODE_REFUSED) stop_compiling(vm);
    bar(vm, function,
        status == CODE_REFUSED         ? "the system grants no executable memory"
        : status == CODE_OUT_OF_MEMORY ? "there is no memory or time to compile it"
        : status == CODE_TOO_LARGE     ? "it is too large or too tangled"
                                       : "its SSA is invalid");
    return NULL;
}

static bool is_hot(ZrVm *vm, Function *function) {
    if (vm->jit && vm->jit->rest > 0 && is_sampled(vm)) {
        vm->jit->rest -= vm->fuel.slice_size;
        return false;
    }
    uint64_t weight = MIN(function->cost, (uint32_t)LARGEST_WEIGHT);
    // Each failure doubles the wait at first, which gives the feedback time to settle.
    uint64_t patience = function->jit && is_sampled(vm) ? 1 + function->jit->compilations / 2 : 1;
    function->heat += is_sampled(vm) ? (uint64_t)vm->fuel.slice_size : weight;
    return function->heat >= weight * patience * vm->options.jit_threshold;
}

// Gives the function what compiling needs. False if it cannot be compiled now.
static bool prepare(ZrVm *vm, Function *function) {
    if (stack_address() < vm->c_stack_limit + COMPILER_STACK) return false;
    if (!vm->jit && !start_compiler(vm)) {
        zr_jit_close(vm);
        stop_compiling(vm);
        return false;
    }
    return zr_jit_function(function) != NULL;
}

JitFunction *zr_jit_function(Function *function) {
    if (!function->jit) function->jit = zr_program_memory(function->owner, sizeof(JitFunction) + function->code_count);
    return function->jit;
}

static bool sample_call(ZrVm *vm, Frame *frame) {
    Function *function = frame->function;
    if (is_hot(vm, function) && prepare(vm, function) && compile(vm, function, NULL)) {
        frame->instruction = &vm->enter_native;
    }
    return true;
}

static bool sample_loop(ZrVm *vm, const Frame *frame) {
    Function *function = frame->function;
    NativeCode *code = function->jit ? function->jit->loops : NULL;
    while (code && code->loop != frame->instruction) code = code->next_loop;
    if (!code && is_hot(vm, function) && prepare(vm, function)) code = compile(vm, function, frame->instruction);
    if (!code || !zr_has_room_for_native(vm)) return true;
    // A function whose loops are entered again and again is being called again and again.
    if (++function->jit->loop_entries > LOOP_ENTRIES_BEFORE_CALL_ENTRY && function->entry != &vm->enter_native &&
        is_natively_callable(function) && prepare(vm, function)) {
        function->jit->loop_entries = 0;
        compile(vm, function, NULL);
    }
    return zr_run_native(vm, zr_code_entry(code->unit), true);
}

bool zr_jit_sample(ZrVm *vm) {
    Frame *frame = vm->fiber->frame;
    // Slices of one size could keep in step with a loop, and always end in the same function.
    if (is_sampled(vm)) vm->fuel.slice_size = SAMPLING_SLICE + (vm->fuel.slice_size * 7 + 101) % (SAMPLING_SLICE + 1);
    if (!frame->function || frame->instruction == &vm->enter_native) return true;
    if (frame->function->jit && frame->function->jit->is_barred) return true;
    bool is_call = frame->instruction == frame->function->entry && is_natively_callable(frame->function);
    return is_call ? sample_call(vm, frame) : sample_loop(vm, frame);
}

uint32_t zr_feedback_of(const Instruction *instruction) {
    bool has_table = instruction->variant == VARIANT_GET_CACHED || instruction->variant == VARIANT_SET_CACHED ||
                     instruction->variant == VARIANT_CALL_CACHED;
    return instruction->seen | (uint32_t)instruction->variant << 8 |
           (has_table ? instruction_cache(instruction)->count << 16 : 0);
}

// Frames of the code may still be on the stack, so it is only put out of reach.
static void abandon(ZrVm *vm, NativeCode *code) {
    Function *function = code->function;
    NativeCode **link = &function->jit->loops;
    while (*link && *link != code) link = &(*link)->next_loop;
    if (*link) *link = code->next_loop;
    if (!code->loop) forget_call_entry(vm, function);
    code->is_abandoned = true;
    function->heat = 0;
    function->jit->loop_entries = 0;
    vm->statistics.abandoned_compilations++;
}

void zr_note_exit(ZrVm *vm, NativeCode *code, Snapshot *snapshot, ExitKind kind) {
    // Rare exits are cheaper than compiling again, and each one adds to the feedback that the next code will have.
    bool is_repeated = snapshot->has_exited;
    snapshot->has_exited = true;
    if (code->is_abandoned || !is_repeated) return;
    if (is_sampled(vm) && ++code->exits < zr_code_size(code->unit) / CODE_BYTES_PER_EXIT) return;
    const Place *place = snapshot->place;
    // The interpreter has run the instruction after each earlier exit. If it learnt nothing, the next code must be
    // told.
    bool is_blamed = kind == EXIT_GUESS && zr_feedback_of(place->instruction) == snapshot->feedback;
    uint8_t *blame = &place->function->jit->blames[place->instruction - place->function->code];
    if (is_blamed && *blame < UINT8_MAX) ++*blame;
    if (kind == EXIT_BOUNDS) place->function->jit->has_mispredicted = true;
    zr_jit_log(vm, place->function, place->instruction, "abandoned the code of %.*s: %s",
               SHOW(zr_function_name(code->function)),
               kind == EXIT_UNSEEN   ? "it reached a path that had not run before"
               : kind == EXIT_BOUNDS ? "a loop counts beyond the end of an array"
               : is_blamed           ? "a check keeps failing"
                                     : "it met a new type, shape or callee");
    abandon(vm, code);
}

void zr_note_yield(ZrVm *vm, Function *function, int64_t fuel_used) {
    JitFunction *jit = function->jit;
    jit->early_departures = MAX(0, jit->early_departures + (fuel_used < WORTHWHILE_FUEL ? 1 : -1));
    if (jit->early_departures > MOST_EARLY_DEPARTURES && !jit->is_barred) bar(vm, function, "it yields too often");
}
