#include "jit/heap/allocation.h"

#include "jit/heap/barrier.h"
#include "jit/runtime/helpers.h"
#include "jit/state/guards.h"
#include "jit/state/shorthand.h"

SsaValue *zr_build_bump(Builder *b, size_t size) {
    ASSERT(size % sizeof(Value) == 0 && size <= LARGEST_SMALL_OBJECT);
    SsaValue *start = load(b, SSA_I64, VM_FIELD(b, heap.next, ALIAS_NURSERY));
    SsaValue *end = binary(b, SSA_ADD, start, i64(b, (int64_t)size));
    store_outside_heap(b, VM_FIELD(b, heap.next, ALIAS_NURSERY), end);
    SsaValue *is_full = binary(b, SSA_ABOVE, end, load(b, SSA_I64, VM_FIELD(b, heap.limit, ALIAS_NURSERY)));
    SsaCall collect = {.function = (CFunction)zr_jit_allocate,
                       .result = SSA_REF,
                       .writes = ALIAS_BIT(ALIAS_NURSERY) | ALIAS_BIT(ALIAS_REMEMBERED),
                       .is_safepoint = true,
                       .data = (void *)zr_place(b)};
    return zr_ssa_call_if(b->graph, is_full, unary(b, SSA_REF_FROM_BITS, start), &collect,
                          (SsaValue *[]){i64(b, (int64_t)size)}, 1, zr_exit_without_frames(b));
}

SsaValue *zr_build_allocate(Builder *b, Kind kind, size_t size, const Shape *shape) {
    SsaValue *object = zr_build_bump(b, size);
    zr_build_initialise_header(b, object, kind, size, shape);
    return object;
}
