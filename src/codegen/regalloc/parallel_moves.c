#include "codegen/regalloc/parallel_moves.h"

static bool is_read(const TransferVector *transfers, Location location) {
    FOR_EACH(Transfer, transfer, transfers)
        if (transfer->from.index == location.index) return true;
    return false;
}

TransferVector zr_sequence_transfers(Plan *plan, TransferVector pending) {
    TransferVector ordered = {0};
    while (pending.count) {
        uint32_t before = pending.count;
        spend_effort(plan->graph, before * before / 16);
        for (uint32_t i = pending.count; i-- > 0;) {
            Transfer transfer = pending.items[i];
            bool is_idle = transfer.to.index == transfer.from.index;
            if (!is_idle && is_read(&pending, transfer.to)) continue;
            if (!is_idle) PUSH(plan->arena, &ordered, transfer);
            pending.items[i] = POP(&pending);
        }
        if (pending.count < before) continue;
        // Only cycles are left. Saving one source lets its whole cycle unwind before the next is broken.
        Location source = pending.items[0].from;
        ASSERT(source.index != IN_CONSTANT);
        bool holds_float = source.index < FIRST_SLOT && TARGET_FLOAT_REGISTERS & REGISTER_BIT(source.index);
        pending.items[0].from = (Location){.index = holds_float ? TARGET_FLOAT_SCRATCH : TARGET_SCRATCH};
        PUSH(plan->arena, &ordered, (Transfer){pending.items[0].from, source});
    }
    return ordered;
}
