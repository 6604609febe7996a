// An allocator that refuses beyond an amount of memory, or after a deadline.
//
// A tool that works through an input keeps asking its arena for more as it goes. So this bounds the time of a compiler
// or an assembler as well as its memory, and no pass has to look at the clock.
#ifndef ZR_BASE_PROCESS_BUDGET_H
#define ZR_BASE_PROCESS_BUDGET_H

#include "base/core/allocator.h"

typedef enum { BUDGET_HOLDS, BUDGET_OUT_OF_MEMORY, BUDGET_OUT_OF_TIME } BudgetState;

// The limits may change at any time.
typedef struct {
    size_t most;     // bytes; 0 for no limit
    double deadline; // by zr_monotonic_seconds; 0 for none
    size_t used;
    BudgetState state; // why it last refused
} Budget;

// Takes its memory from the system. The budget must stay in place while any is held.
Allocator zr_budget_allocator(Budget *budget);

#endif
