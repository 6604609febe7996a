// When to compile, and from where.
//
// The interpreter counts nothing for this. It polls whenever a short slice of fuel is used up, so polls fall on
// functions in proportion to the work done in them. A function is hot once it has used the fuel of `jit_threshold`
// calls: the larger it is, and so the dearer to compile, the more it must have run. A poll at a call compiles it from
// its start. One at a backward jump compiles it from there, for on-stack replacement (OSR) of the running call.
#include "jit/core/convention.h"
#include "jit/core/jit.h"
#include "jit/core/native_code.h"
#include "jit/runtime/abandon.h"
#include "jit/runtime/transitions.h"
#include "jit/tiering/compile.h"
#include "jit/tiering/lifetime.h"
#include "vm/core/jit_hooks.h"
#include "vm/objects/fiber.h"

enum {
    DEFAULT_THRESHOLD = 3000,
    SAMPLING_SLICE = 600, // on average it is half as much again
    LARGEST_WEIGHT = 600,
    MOST_COMPILATIONS = 30,
    OSRS_BEFORE_CALL_ENTRY = 4,
    COMPILER_STACK = 48 * 1024,
};

void zr_jit_open(ZrVm *vm) {
    if (vm->options.watcher) vm->options.no_jit = true;
    if (!vm->options.jit_threshold) vm->options.jit_threshold = DEFAULT_THRESHOLD;
    if (!vm->options.no_jit) vm->fuel.slice_size = jit_is_sampling(vm) ? SAMPLING_SLICE : 0;
}

static void install(ZrVm *vm, NativeCode *code) {
    Function *function = code->function;
    ASSERT(code->unit && (code->osr_entry || is_natively_callable(function)));
    code->next_of_program = function->owner->native_code;
    function->owner->native_code = code;
    if (code->osr_entry) {
        code->next_osr = function->jit->osr_code;
        function->jit->osr_code = code;
    } else {
        function->entry = &vm->enter_native;
        function->native_entry = zr_code_entry(code->unit);
    }
    vm->statistics.compilations++;
    vm->statistics.native_code_size += zr_code_size(code->unit);
}

// NULL if that did not work, in which case the program goes on in the interpreter.
static NativeCode *compile(ZrVm *vm, Function *function, Instruction *osr_entry) {
    function->heat = 0;
    if (++function->jit->compilations > MOST_COMPILATIONS) {
        zr_bar_function(vm, function, "it was compiled too often");
        return NULL;
    }
    zr_empty_nursery(vm); // so that constant globals have settled where native code can point to them
    NativeCode *code = zr_resize_memory(vm, NULL, 0, sizeof *code);
    if (!code) return NULL;
    *code = (NativeCode){.arena = zr_arena(zr_counting_allocator(vm)), .function = function, .osr_entry = osr_entry};
    CodeStatus status = zr_compile_native(vm, code);
    zr_note_delay(vm);
    if (status == CODE_OK) {
        install(vm, code);
        return code;
    }
    zr_free_native_code(vm, code);
    if (status == CODE_REFUSED) zr_stop_compiling(vm);
    zr_bar_function(vm, function,
                    status == CODE_REFUSED         ? "the system grants no executable memory"
                    : status == CODE_OUT_OF_MEMORY ? "there is no memory or time to compile it"
                    : status == CODE_TOO_LARGE     ? "it is too large or too tangled"
                                                   : "its SSA is invalid");
    return NULL;
}

static bool is_hot(ZrVm *vm, Function *function) {
    if (vm->jit && vm->jit->rest > 0 && jit_is_sampling(vm)) {
        vm->jit->rest -= vm->fuel.slice_size;
        return false;
    }
    uint64_t weight = MIN(function->cost, (uint32_t)LARGEST_WEIGHT);
    // Each failure doubles the wait at first, which gives the feedback time to settle.
    uint64_t patience = function->jit && jit_is_sampling(vm) ? 1 + function->jit->compilations / 2 : 1;
    function->heat += jit_is_sampling(vm) ? (uint64_t)vm->fuel.slice_size : weight;
    return function->heat >= weight * patience * vm->options.jit_threshold;
}

// Gives the function what compiling needs. False if it cannot be compiled now.
static bool prepare(ZrVm *vm, Function *function) {
    if (stack_address() < vm->c_stack_limit + COMPILER_STACK) return false;
    return (vm->jit || zr_start_compiler(vm)) && jit_function_of(function) != NULL;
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
    NativeCode *code = function->jit ? function->jit->osr_code : NULL;
    while (code && code->osr_entry != frame->instruction) code = code->next_osr;
    if (!code && is_hot(vm, function) && prepare(vm, function)) code = compile(vm, function, frame->instruction);
    if (!code || !zr_has_room_for_native(vm)) return true;
    // A function whose loops are entered again and again is being called again and again.
    if (++function->jit->osr_count > OSRS_BEFORE_CALL_ENTRY && function->entry != &vm->enter_native &&
        is_natively_callable(function) && prepare(vm, function)) {
        function->jit->osr_count = 0;
        compile(vm, function, NULL);
    }
    return zr_run_native(vm, zr_code_entry(code->unit), true);
}

bool zr_jit_sample(ZrVm *vm) {
    Frame *frame = vm->fiber->frame;
    // Slices of one size could keep in step with a loop, and always end in the same function.
    if (jit_is_sampling(vm))
        vm->fuel.slice_size = SAMPLING_SLICE + (vm->fuel.slice_size * 7 + 101) % (SAMPLING_SLICE + 1);
    if (!frame->function || frame->instruction == &vm->enter_native) return true;
    if (frame->function->jit && frame->function->jit->is_barred) return true;
    bool is_call = frame->instruction == frame->function->entry && is_natively_callable(frame->function);
    return is_call ? sample_call(vm, frame) : sample_loop(vm, frame);
}
