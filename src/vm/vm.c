#include "vm/vm.h"

#include "base/core/random_seed.h"
#include "bytecode/binary/file.h"
#include "vm/core/jit_hooks.h"
#include "vm/core/limits.h"
#include "vm/feedback/variant.h"
#include "vm/gc/weak_set.h"
#include "vm/interpreter/call_from_c.h"
#include "vm/interpreter/execute.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/plain_call.h"
#include "vm/runtime/call.h"
#include "vm/runtime/error.h"
#include "vm/runtime/link.h"
#include "vm/runtime/output.h"
#include "vm/runtime/report.h"

enum { DEFAULT_DEPTH = 500000, MOST_DEPTH = 1 << 26, DEFAULT_C_STACK = 128 * 1024 };

static VmOptions with_defaults(VmOptions options) {
    if (!options.max_memory) options.max_memory = SIZE_MAX;
    options.max_depth = options.max_depth ? MIN(options.max_depth, (uint32_t)MOST_DEPTH) : DEFAULT_DEPTH;
    if (!options.max_c_stack) options.max_c_stack = DEFAULT_C_STACK;
    return options;
}

static void make_fixed_instructions(ZrVm *vm) {
    zr_find_handlers(vm);
    vm->boundary[0].operation = DO_CALL_VALUE;
    vm->boundary[1].operation = DO_FINISH;
    vm->translate.operation = DO_TRANSLATE;
    vm->enter_native.operation = DO_ENTER_NATIVE;
    vm->boundary[1].handler = vm->handlers[VARIANT_FINISH];
    vm->enter_native.handler = vm->handlers[VARIANT_ENTER_NATIVE];
    vm->translate.handler = vm->slow_handler = vm->handlers[VARIANT_SLOW];
}

ZrVm *zr_vm_new(const VmOptions *options) {
    if (options->max_memory && options->max_memory < sizeof(ZrVm)) return NULL;
    ZrVm *vm = allocator_allocate(options->allocator, sizeof *vm);
    if (!vm) return NULL;
    memset(vm, 0, sizeof *vm);
    atomic_init(&vm->watchdog.interrupted, false);
    vm->options = with_defaults(*options);
    vm->statistics.memory = sizeof *vm;
    vm->failure_arena = zr_arena(options->allocator);
    vm->hash_seed = zr_random_seed();
    vm->fuel.reserve = UNLIMITED_FUEL;
    vm->fuel.slice_size = PLAIN_SLICE;
    vm->watchdog.transfers_to_poll = TRANSFERS_BETWEEN_POLLS;
    vm->kept[KEPT_TRACED_VALUE] = VALUE_ABSENT;
    make_fixed_instructions(vm);
    zr_jit_open(vm);
    if (zr_open_heap(vm)) return vm;
    zr_vm_free(vm);
    return NULL;
}

void zr_vm_free(ZrVm *vm) {
    if (!vm) return;
    zr_close_heap(vm);
    zr_jit_close(vm);
    zr_weak_set_free(vm, &vm->interned);
    zr_weak_set_free(vm, &vm->shapes.transitions);
    free_memory(vm, (void *)vm->shapes.by_number, vm->shapes.capacity * sizeof(Shape *));
    zr_arena_free(&vm->failure_arena);
    allocator_free(vm->options.allocator, vm, sizeof *vm);
}

typedef struct {
    Program *program;
    Text path, folder, bytes;
    const Layout *layout;
    Diagnostics diagnostics;
} Reading;

static void read_program(void *context) {
    Reading *reading = context;
    Program *program = reading->program;
    Arena *arena = &program->arena;
    reading->diagnostics = (Diagnostics){.arena = arena};
    program->path = zr_text_copy(arena, reading->path);
    program->folder = zr_text_copy(arena, reading->folder);
    program->module = zr_read_module(arena, program->path, reading->bytes, reading->layout, &reading->diagnostics);
}

static Status load(ZrVm *vm, Reading *reading) {
    Program *program = reading->program;
    if (!zr_work_within_limits(vm, &program->arena, read_program, reading))
        return zr_report_message(vm, vm->status, TEXT(""));
    if (!program->module) return zr_report_message(vm, STATUS_REJECTED, reading->diagnostics.list.items[0].message);
    if (zr_link_program(vm, program)) return STATUS_OK;
    return vm->signal == SIGNAL_STOP && vm->status == STATUS_REJECTED ? STATUS_REJECTED : zr_report_failure(vm);
}

static void come_in(ZrVm *vm) {
    if (!vm->fiber) mark_c_stack(vm);
}

Status zr_vm_load(ZrVm *vm, Text path, Text folder, Text bytes, const Layout *layout, Program **program) {
    come_in(vm);
    vm->kept[KEPT_LAST_PROGRAM] = VALUE_NIL;
    Reading reading = {.program = zr_new_program(vm), .path = path, .folder = folder, .bytes = bytes, .layout = layout};
    if (!reading.program) return zr_report_failure(vm);
    Value rooted = reference_value(reading.program);
    Roots roots;
    add_roots(vm, &roots, &rooted, 1);
    Status status = load(vm, &reading);
    remove_roots(vm, &roots);
    if (status == STATUS_REJECTED) vm->failure.path = path;
    if (status != STATUS_OK) return status;
    vm->kept[KEPT_LAST_PROGRAM] = rooted;
    *program = reading.program;
    return status;
}

void zr_vm_abandon(ZrVm *vm, Fiber *run) {
    Fiber *running = vm->fiber;
    for (vm->fiber = run; vm->fiber;) zr_finish_fiber(vm);
    vm->fiber = running;
}

Fiber *zr_vm_set_aside(ZrVm *vm) {
    Fiber *run = vm->paused;
    vm->paused = NULL;
    for (Fiber *fiber = run; fiber; fiber = fiber->parent) fiber->state = FIBER_PAUSED;
    return run;
}

static void abandon_paused_run(ZrVm *vm) {
    if (UNLIKELY(zr_vm_can_continue(vm))) zr_vm_abandon(vm, zr_vm_set_aside(vm));
}

static Status conclude(ZrVm *vm, Value outcome, Value *result) {
    if (result) *result = outcome == VALUE_FAILED ? VALUE_NIL : outcome;
    return outcome == VALUE_FAILED ? zr_conclude_failure(vm) : STATUS_OK;
}

Status zr_vm_call(ZrVm *vm, Value callee, const Value *arguments, uint32_t count, Value *result) {
    abandon_paused_run(vm);
    come_in(vm);
    return conclude(vm, zr_call_from_c(vm, callee, arguments, count), result);
}

// Only version 1 allows the entry to have parameters, and nothing passes any.
Status zr_vm_run(ZrVm *vm, Program *program, Value *result) {
    Function *entry = as_closure(program_function(program, 0))->function;
    uint32_t count = entry->source->parameter_count;
    abandon_paused_run(vm);
    come_in(vm);
    Value rooted = reference_value(program);
    Roots roots;
    add_roots(vm, &roots, &rooted, 1);
    if (vm->idle_fibers) zr_free_stacks(vm, vm->idle_fibers); // whose registers may hold the last program's data
    Fiber *stack = zr_open_stack(vm, STARTED_BY_C, count + 1);
    Value outcome = VALUE_FAILED;
    if (stack) {
        for (uint32_t i = 0; i <= count; i++) stack->registers[i] = VALUE_NIL;
        bool is_started = zr_call_function(vm, entry, stack->registers + 1, count);
        outcome = zr_run_stack(vm, stack, is_started && (vm->fuel.slice >= 0 || zr_poll(vm)));
    }
    remove_roots(vm, &roots);
    return conclude(vm, outcome, result);
}

bool zr_vm_can_continue(const ZrVm *vm) { return vm->paused && !vm->fiber; }

Status zr_vm_take_up(ZrVm *vm, Fiber *run, Value answer, bool is_thrown, Value *result) {
    ASSERT(!vm->fiber && run->state == FIBER_PAUSED);
    come_in(vm);
    Fiber *outermost = vm->fiber = run;
    for (Fiber *fiber = run; fiber; fiber = fiber->parent) {
        activate_fiber(vm, fiber);
        outermost = fiber;
    }
    if (is_thrown) {
        zr_throw(vm, answer);
    } else if (answer != VALUE_ABSENT) {
        deliver_result(run->frame, answer);
    }
    return conclude(vm, zr_run_stack(vm, outermost, !is_thrown && zr_refill_slice(vm, vm->fuel.slice_size)), result);
}

Status zr_vm_continue(ZrVm *vm, Value *result) {
    if (!zr_vm_can_continue(vm)) return zr_report_message(vm, STATUS_ERROR, TEXT("there is no paused run to continue"));
    return zr_vm_take_up(vm, zr_vm_set_aside(vm), VALUE_ABSENT, false, result);
}

Status zr_vm_print(ZrVm *vm, Value value) {
    abandon_paused_run(vm);
    come_in(vm);
    Roots roots;
    add_roots(vm, &roots, &value, 1);
    Value outcome = zr_print(vm, false, &value, 1);
    remove_roots(vm, &roots);
    return conclude(vm, outcome, NULL);
}

const Failure *zr_vm_failure(const ZrVm *vm) { return &vm->failure; }

VmStatistics zr_vm_statistics(const ZrVm *vm) {
    VmStatistics statistics = vm->statistics;
    statistics.allocated = bytes_allocated(vm);
    statistics.peak_memory = MAX(statistics.peak_memory, statistics.memory);
    return statistics;
}
