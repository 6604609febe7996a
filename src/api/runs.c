// Loading, calling, and runs that are paused and resumed.
//
// A run is an ordinary object that holds a paused chain of fibers, so one that the host forgets is collected. Each
// pause makes a new one, so that a run which is resumed twice by mistake is an error, and wakes nothing else.
#include "api/binding.h"

#include "vm/interpreter/call_from_c.h"
#include "vm/interpreter/plain_call.h"
#include "vm/objects/fiber.h"
#include "vm/runtime/report.h"
#include "vm/vm.h"

// It is Slots to the collector.
typedef struct {
    Object header;
    Slot fiber;        // the innermost; nil before the run has paused and after it is used up
    Slot is_suspended; // so a host function waits for its result
} Run;

static Run *as_run(Value value) { return as_kind(value, KIND_SLOTS); }

static Value new_run(ZrVm *vm, Value *kept, bool is_suspended) {
    Run *run = allocate(vm, KIND_SLOTS, sizeof(Run), kept, kept != NULL);
    if (!run) return VALUE_FAILED;
    initialise_slot(vm, &run->fiber, VALUE_NIL);
    initialise_slot(vm, &run->is_suspended, boolean_value(is_suspended));
    return reference_value(run);
}

// What the host does between runs, such as building arguments, costs the scripts nothing: fuel is suspended then.
static void start_running(ZrVm *vm) {
    enter_standard_floats(&host_of(vm)->floats);
    ASSERT_SAYING(vm->fuel.suspensions == !host_of(vm)->call, "fuel is suspended between runs, and only then");
    if (host_of(vm)->call) return;
    resume_fuel(&vm->fuel);
    if (is_interrupted(vm)) trim_slice(&vm->fuel, -1);
}

static ALWAYS_INLINE void stop_running(ZrVm *vm) {
    if (host_of(vm)->call) return;
    suspend_fuel(&vm->fuel);
    // The last trace has been reported, and would keep its module alive with all that filled the memory.
    vm->trace.count = vm->overdraft.count = 0;
    vm->kept[KEPT_TRACED_VALUE] = VALUE_ABSENT;
}

static NEVER_INLINE ZrStatus conclude_failure(ZrVm *vm, int into, Status status) {
    put(host_of(vm), into, VALUE_ABSENT);
    Fiber *paused = zr_vm_set_aside(vm);
    if (!paused) return zr_note_failure(vm, status);
    Value fiber = reference_value(paused);
    Value run = status == STATUS_SUSPENDED ? vm->kept[KEPT_NEXT_RUN] : new_run(vm, &fiber, false);
    vm->kept[KEPT_NEXT_RUN] = VALUE_NIL;
    if (run == VALUE_FAILED) {
        zr_vm_abandon(vm, paused);
        return zr_note_raised(vm);
    }
    store(vm, &as_run(run)->fiber, fiber);
    put(host_of(vm), into, run);
    return zr_note_failure(vm, status);
}

// A run whose last text cannot be written ends as if `print` had failed.
static NEVER_INLINE Status settle_output(ZrVm *vm, Status status) {
    if (host_of(vm)->call || zr_settle_output(host_of(vm)) || status != STATUS_OK) return status;
    zr_halt(vm, 1);
    return zr_report_failure(vm);
}

static ALWAYS_INLINE ZrStatus conclude(ZrVm *vm, int into, Status status, Value result) {
    if (UNLIKELY(host_of(vm)->has_printed)) status = settle_output(vm, status);
    stop_running(vm);
    leave_standard_floats(&host_of(vm)->floats);
    if (UNLIKELY(status != STATUS_OK)) return conclude_failure(vm, into, status);
    host_of(vm)->is_catchable = false; // the script may have thrown something else since
    put(host_of(vm), into, result);
    return ZR_OK;
}

ZrStatus zr_load_module(ZrVm *vm, int into, Text path, Text folder, Text bytes) {
    Program *program;
    put(host_of(vm), into, VALUE_ABSENT);
    CallerFloatMode floats;
    enter_standard_floats(&floats);
    Status status = zr_vm_load(vm, path, folder, bytes, NULL, &program);
    leave_standard_floats(&floats);
    if (status == STATUS_REJECTED) return zr_note_rejection(vm, path, TEXT(""));
    if (status != STATUS_OK) return zr_note_failure(vm, status);
    vm->kept[KEPT_LAST_PROGRAM] = VALUE_NIL;
    return give(vm, into, reference_value(program));
}

ZrStatus zr_load(ZrVm *vm, int into, const char *name, const void *bytes, size_t size) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    if (!is_given(vm, name) || !is_given(vm, bytes) || !charge_for_loading(vm, size))
        return give(vm, into, VALUE_FAILED);
    return zr_load_module(vm, into, text_of(name), TEXT(""), (Text){bytes, size});
}

ZrStatus zr_run(ZrVm *vm, int into, int module) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    Value loaded = peek(host_of(vm), module), result;
    if (!is_kind(loaded, KIND_PROGRAM)) return give(vm, into, zr_raise_slot(vm, module, "a module"));
    Program *program = as_reference(loaded);
    if (program->has_started) return give(vm, into, zr_raise(vm, "the module has been run already; load it again"));
    program->has_started = true;
    host_of(vm)->output_risk = OUTPUT_UNEXAMINED; // the host may have redirected it
    start_running(vm);
    Status outcome = zr_vm_run(vm, program, &result);
    return conclude(vm, into, outcome, result);
}

// The arguments are in the slots after `first`.
static ZrStatus call(ZrVm *vm, int into, Value callee, int first, int count) {
    if (callee == VALUE_FAILED) return give(vm, into, callee);
    if (count < 0 || first == ZR_NONE) {
        return give(vm, into, zr_raise(vm, "cannot call slot %d with %d arguments", first, count));
    }
    for (int i = 1; i <= count; i++) {
        if (take(vm, first + i) == VALUE_FAILED) return give(vm, into, VALUE_FAILED);
    }
    Value result;
    start_running(vm);
    Status outcome = zr_vm_call(vm, callee, slot_address(host_of(vm), first) + 1, (uint32_t)count, &result);
    return conclude(vm, into, outcome, result);
}

static NEVER_INLINE ZrStatus call_slot(ZrVm *vm, int into, int callee, int count) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : call(vm, into, take(vm, callee), callee, count);
}

static NEVER_INLINE ZrStatus conclude_failed_call(ZrVm *vm, int into, Fiber *stack) {
    zr_end_failed_call(vm, stack);
    return conclude(vm, into, zr_conclude_failure(vm), VALUE_NIL);
}

// A host may do this millions of times from its own loop, so that case goes the short way.
ZrStatus zr_call(ZrVm *vm, int into, int callee, int count) {
    if (UNLIKELY(gate_of(vm) || vm->fiber)) return call_slot(vm, into, callee, count);
    Host *host = host_of(vm);
    uint64_t first = (unsigned)callee + 1U, last = first + (unsigned)count; // the outermost window starts at 0
    if (UNLIKELY(last >= host->slots.count || ((unsigned)into + 1U >= host->slots.count && into != ZR_NONE)))
        return call_slot(vm, into, callee, count);
    const Value *row = host->slots.values + first;
    Function *function = plain_callee(vm, row[0], (uint32_t)count);
    if (UNLIKELY(!function || vm->fuel.saved_slice < function->cost || is_interrupted(vm)))
        return call_slot(vm, into, callee, count);
    Fiber *stack = vm->idle_fibers;
    Value *registers = stack->registers;
    for (int i = count; i > 0; i--) {
        if (UNLIKELY(!is_visible(row[i]))) return call_slot(vm, into, callee, count);
        registers[i] = row[i];
    }
    registers[0] = row[0];
    resume_fuel(&vm->fuel);
    vm->fuel.slice -= function->cost;
    mark_c_stack(vm);
    enter_standard_floats(&host->floats);
    run_plain_call(vm, stack, function, 0);
    if (UNLIKELY(vm->signal != SIGNAL_NONE)) return conclude_failed_call(vm, into, stack);
    Value result = stack->registers[0];
    zr_close_stack(vm, stack);
    return conclude(vm, into, STATUS_OK, result);
}

ZrStatus zr_call_method(ZrVm *vm, int into, int receiver, const char *name, int count) {
    ZrStatus status = begin_writing(vm, into);
    return status ? status : call(vm, into, zr_member_of_slot(vm, receiver, name), receiver, count);
}

// NULL after raising.
static Run *paused_run(ZrVm *vm, int slot) {
    Value run = peek(host_of(vm), slot);
    if (!is_kind(run, KIND_SLOTS)) {
        zr_raise_slot(vm, slot, "a run");
    } else if (as_run(run)->fiber == VALUE_NIL) {
        zr_raise(vm, "the run has been resumed or cancelled already");
    } else {
        return as_run(run);
    }
    return NULL;
}

static Fiber *use_up(ZrVm *vm, Run *run) {
    Fiber *fiber = as_fiber(run->fiber);
    store_scalar(vm, &run->fiber, VALUE_NIL);
    return fiber;
}

static ZrStatus resume(ZrVm *vm, int into, int slot, int value, bool is_thrown) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    // It could never be suspended again, with this function waiting for it.
    if (host_of(vm)->call) return give(vm, into, zr_raise(vm, "a run cannot be resumed inside a host function"));
    Value answer = take(vm, value), result;
    Run *run = answer == VALUE_FAILED ? NULL : paused_run(vm, slot);
    if (!run) return give(vm, into, VALUE_FAILED);
    if (run->is_suspended == VALUE_FALSE) {
        if (is_thrown) return give(vm, into, zr_raise(vm, "the run is not waiting in a host function"));
        answer = VALUE_ABSENT;
    }
    start_running(vm);
    Status outcome = zr_vm_take_up(vm, use_up(vm, run), answer, is_thrown, &result);
    return conclude(vm, into, outcome, result);
}

ZrStatus zr_resume(ZrVm *vm, int into, int run, int value) { return resume(vm, into, run, value, false); }
ZrStatus zr_resume_throwing(ZrVm *vm, int into, int run, int value) { return resume(vm, into, run, value, true); }

ZrStatus zr_cancel(ZrVm *vm, int run) {
    if (gate_of(vm)) return gate_of(vm);
    Run *paused = paused_run(vm, run);
    if (!paused) return zr_note_raised(vm);
    zr_vm_abandon(vm, use_up(vm, paused));
    return ZR_OK;
}

static bool c_code_is_waiting(const ZrVm *vm) {
    for (const Fiber *fiber = vm->fiber; fiber->parent; fiber = fiber->parent) {
        if (fiber->origin == STARTED_BY_C) return true;
    }
    return false;
}

ZrStatus zr_suspend(ZrVm *vm, ZrHandle *run) {
    if (run) *run = 0;
    if (gate_of(vm)) return gate_of(vm);
    Host *host = host_of(vm);
    if (!host->call) return zr_fail(vm, "only a host function can suspend a run");
    const Binding *binding = host->call->binding;
    if (binding->is_init) return zr_fail(vm, "%s cannot wait, as it makes an instance", binding->name);
    if (c_code_is_waiting(vm)) {
        return zr_fail(vm, "%s cannot wait while C code is waiting: not in a sort comparer, a toString or a callback",
                       binding->name);
    }
    Value made = new_run(vm, NULL, true);
    if (made == VALUE_FAILED) return zr_note_raised(vm);
    vm->kept[KEPT_NEXT_RUN] = made;
    if (run && !(*run = zr_new_handle(vm, made))) return zr_note_raised(vm);
    zr_stop(vm, STATUS_SUSPENDED);
    vm->signal = SIGNAL_PAUSE;
    host->is_catchable = false;
    return host->gate = ZR_SUSPENDED;
}
