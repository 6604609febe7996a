#include "jit/tiering/lifetime.h"

#include "jit/runtime/deoptimise.h"
#include "jit/runtime/transitions.h"
#include "vm/core/limits.h"

void zr_jit_close(ZrVm *vm) {
    if (!vm->jit) return;
    zr_code_space_free(vm->jit->space);
    free_memory(vm, vm->jit->pending.values, vm->jit->pending.capacity * sizeof(Value));
    free_memory(vm, vm->jit, sizeof(Jit));
    vm->jit = NULL;
}

void zr_free_native_code(ZrVm *vm, NativeCode *code) {
    if (code->unit) zr_code_free(vm->jit->space, code->unit);
    zr_arena_free(&code->arena);
    free_memory(vm, code, sizeof *code);
}

void zr_jit_free_program(ZrVm *vm, Program *program) {
    for (NativeCode *code = program->native_code, *next; code; code = next) {
        next = code->next_of_program;
        zr_free_native_code(vm, code);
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

static bool set_up(ZrVm *vm) {
    enum { STACK_FOR_HELPERS = MOST_FRAME_BYTES + 40 * 1024 };
    Jit *jit = make_characters(vm) ? zr_resize_memory(vm, NULL, 0, sizeof(Jit)) : NULL;
    if (!jit) return false;
    vm->jit = memset(jit, 0, offsetof(Jit, scratch));
    jit->spared_stack = MAX(vm->options.max_c_stack / 2, (size_t)STACK_FOR_HELPERS);
    jit->forced_failure = 1;
    jit->space = zr_code_space_new(&(CodeOptions){.allocator = zr_counting_allocator(vm),
                                                  .account = account_for_code,
                                                  .handle_exit = zr_deoptimise,
                                                  .link_offset = offsetof(ZrVm, native_link),
                                                  .fuel_offset = offsetof(ZrVm, fuel.slice)});
    CodeUnit *adapter;
    if (!jit->space || zr_code_adapter(jit->space, zr_adapt_call, NULL, &adapter) != CODE_OK) return false;
    jit->adapter = zr_code_entry(adapter);
    return true;
}

void zr_stop_compiling(ZrVm *vm) {
    vm->options.no_jit = true;
    vm->fuel.slice_size = PLAIN_SLICE;
}

bool zr_start_compiler(ZrVm *vm) {
    ASSERT(!vm->jit);
    if (set_up(vm)) return true;
    zr_jit_close(vm);
    zr_stop_compiling(vm);
    return false;
}
