#include "vm/objects/range.h"

Value zr_new_range(ZrVm *vm, double start, double end, double step) {
    Range *range = allocate(vm, KIND_RANGE, sizeof(Range), NULL, 0);
    if (!range) return VALUE_FAILED;
    range->start = start;
    range->end = end;
    range->step = step;
    range->first = range->stride = 0;
    range->count = -1;
    double span = end - start;
    if (double_is_integer(start, &range->first) && double_is_integer(step, &range->stride) && range->stride &&
        fabs(end) <= INT32_MAX && end == (int32_t)end && fabs(span) <= INT32_MAX) {
        double count = step == 1 ? span : ceil(span / step);
        range->count = count > 0 ? (int32_t)count : 0;
    }
    return reference_value(range);
}
