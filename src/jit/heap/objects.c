#include "jit/heap/objects.h"

#include "jit/heap/allocation.h"
#include "jit/heap/arrays.h"
#include "jit/heap/barrier.h"
#include "jit/heap/records.h"
#include "jit/state/guards.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/range.h"

static SsaValue *build_cell(Builder *b, SsaValue *value) {
    SsaValue *cell = zr_build_allocate(b, KIND_CELL, sizeof(Cell), NULL);
    zr_build_initialise_slot(b, cell_access(cell), value);
    return cell;
}

static SsaValue *build_closure(Builder *b, const Function *function, SsaValue *const *captures, uint32_t count) {
    SsaValue *closure = zr_build_allocate(b, KIND_CLOSURE, sizeof(Closure) + count * sizeof(Value), NULL);
    zr_build_initialise_pointer(b, at(closure, offsetof(Closure, function), ALIAS_FIXED), function);
    for (uint32_t i = 0; i < count; i++) zr_build_initialise_slot(b, capture_access(closure, i), captures[i]);
    return closure;
}

static SsaValue *build_bound_method(Builder *b, const Object *method, SsaValue *receiver) {
    SsaValue *bound = zr_build_allocate(b, KIND_BOUND_METHOD, sizeof(BoundMethod), NULL);
    zr_build_initialise_slot(b, at(bound, offsetof(BoundMethod, receiver), ALIAS_FIXED), receiver);
    zr_build_initialise_slot(b, at(bound, offsetof(BoundMethod, method), ALIAS_FIXED),
                             boxed_constant(b, reference_value(method)));
    return bound;
}

// A range works out its count when it is made, and seldom escapes, so that is left to C.
static SsaValue *build_range(Builder *b, const Virtual *range) {
    SsaValue *arguments[4] = {machine(b)};
    for (uint32_t i = 0; i < range->count; i++) arguments[i + 1] = unary(b, SSA_TO_F64, range->fields[i].value);
    SsaCall call = {.function = (CFunction)zr_new_range,
                    .result = SSA_BOXED,
                    .writes = MACHINE_ALIASES,
                    .is_safepoint = true,
                    .uses_fuel = true,
                    .data = (void *)zr_place(b)};
    return zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, zr_ssa_call_c(b->graph, &call, arguments, COUNT_OF(arguments)),
                        zr_exit_without_frames(b));
}

SsaValue *zr_build_object(Builder *b, const Virtual *object, SsaValue *const *fields) {
    switch (object->kind) {
    case VIRTUAL_ARRAY: return zr_build_new_array(b, fields, object->count);
    case VIRTUAL_CLOSURE: return build_closure(b, object->model, fields, object->count);
    case VIRTUAL_BOUND_METHOD: return build_bound_method(b, object->model, fields[0]);
    case VIRTUAL_CELL: return build_cell(b, fields[0]);
    case VIRTUAL_RANGE: return build_range(b, object);
    case VIRTUAL_RECORD: break;
    }
    ASSERT(object->count == ((const Shape *)object->model)->field_count);
    return zr_build_new_record(b, object->model, fields);
}
