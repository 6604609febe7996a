#include "vm/runtime/throw.h"

#include "vm/core/upcalls.h"
#include "vm/objects/record.h"
#include "vm/runtime/error_class.h"

// It is Slots to the collector.
typedef struct {
    Object header;
    Slot count, is_cut;
    struct {
        Slot function, bytecode;
    } calls[];
} Origin;

// An Error keeps that of its first throw.
static Value own_origin(ZrVm *vm, Value thrown) {
    return zr_is_error(vm, thrown) ? *hidden_slot(vm, as_record(thrown)) : VALUE_NIL;
}

Value zr_new_origin(ZrVm *vm) {
    const Trace *trace = &vm->trace;
    Value thrown = vm->kept[KEPT_TRACED_VALUE];
    if (thrown == VALUE_ABSENT) return VALUE_NIL;
    if (is_reference(own_origin(vm, thrown))) return own_origin(vm, thrown);
    Origin *origin = allocate(vm, KIND_SLOTS, sizeof(Origin) + trace->count * sizeof *origin->calls, NULL, 0);
    if (!origin) return VALUE_FAILED;
    initialise_slot(vm, &origin->count, integer_value((int32_t)trace->count));
    initialise_slot(vm, &origin->is_cut, boolean_value(trace->is_cut));
    for (uint32_t i = 0; i < trace->count; i++) {
        initialise_slot(vm, &origin->calls[i].function, reference_value(trace->calls[i].function));
        initialise_slot(vm, &origin->calls[i].bytecode, integer_value((int32_t)trace->calls[i].bytecode));
    }
    return reference_value(origin);
}

static void restore_trace(Trace *trace, const Origin *origin) {
    trace->count = (uint32_t)as_integer(origin->count);
    trace->is_cut = origin->is_cut == VALUE_TRUE;
    for (uint32_t i = 0; i < trace->count; i++) {
        trace->calls[i] =
            (CallSite){as_reference(origin->calls[i].function), (uint32_t)as_integer(origin->calls[i].bytecode)};
    }
}

static Value signal_throw(ZrVm *vm, Value thrown) {
    ASSERT(is_visible(thrown) && thrown != VALUE_FAILED);
    vm->kept[KEPT_TRACED_VALUE] = vm->signal_value = thrown;
    vm->signal = SIGNAL_THROW;
    return VALUE_FAILED;
}

static Value throw_error(ZrVm *vm, Value error) {
    Value origin = own_origin(vm, error);
    if (is_reference(origin)) return zr_rethrow(vm, error, origin);
    zr_capture_trace(vm, &vm->trace);
    vm->kept[KEPT_TRACED_VALUE] = error;
    origin = zr_new_origin(vm);
    if (origin == VALUE_FAILED) return origin;
    error = vm->kept[KEPT_TRACED_VALUE]; // it may have moved
    store(vm, hidden_slot(vm, as_record(error)), origin);
    return signal_throw(vm, error);
}

Value zr_throw(ZrVm *vm, Value thrown) {
    if (zr_is_error(vm, thrown)) return throw_error(vm, thrown);
    // Any other object keeps its place only from a `catch` that throws it straight on.
    if (!is_record(thrown) || thrown != vm->kept[KEPT_TRACED_VALUE]) zr_capture_trace(vm, &vm->trace);
    return signal_throw(vm, thrown);
}

Value zr_rethrow(ZrVm *vm, Value thrown, Value origin) {
    if (is_kind(origin, KIND_SLOTS))
        restore_trace(&vm->trace, as_reference(origin));
    else if (thrown != vm->kept[KEPT_TRACED_VALUE])
        return zr_throw(vm, thrown);
    return signal_throw(vm, thrown);
}
