#include "base/process/budget.h"

#include "base/core/invariant.h"
#include "base/os/platform.h"
#include "base/process/heap.h"

static BudgetState state_after(const Budget *budget, size_t growth) {
    if (budget->most && growth > budget->most - MIN(budget->used, budget->most)) return BUDGET_OUT_OF_MEMORY;
    return budget->deadline > 0 && zr_monotonic_seconds() >= budget->deadline ? BUDGET_OUT_OF_TIME : BUDGET_HOLDS;
}

static void *resize_within_budget(void *context, void *block, size_t old_size, size_t new_size) {
    Budget *budget = context;
    ASSERT(old_size <= budget->used);
    if (new_size > old_size) {
        budget->state = state_after(budget, new_size - old_size);
        if (budget->state != BUDGET_HOLDS) return NULL;
    }
    Allocator system = zr_process_allocator();
    void *resized = system.resize(system.context, block, old_size, new_size);
    if (resized || !new_size) budget->used += new_size - old_size;
    return resized;
}

Allocator zr_budget_allocator(Budget *budget) { return (Allocator){resize_within_budget, budget}; }
