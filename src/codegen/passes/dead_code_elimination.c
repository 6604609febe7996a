// Dead code elimination, by mark and sweep: a value stays only if something with an effect depends on it. So cycles
// of phis that only feed each other go too.
#include "codegen/passes/passes.h"
#include "codegen/passes/use_counts.h"

static void sweep(ValueVector *values, const uint32_t *uses) {
    uint32_t kept = 0;
    FOR_EACH_VALUE(value, values) {
        if (!uses[value->id] && !has_effect(value)) continue;
        // Later passes draw conclusions from the checks that are left, so these must stay from now on.
        value->flags &= ~FLAG_REMOVABLE;
        values->items[kept++] = value;
    }
    values->count = kept;
}

void zr_eliminate_dead_code(SsaGraph *graph) {
    const uint32_t *uses = zr_count_uses(graph);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        sweep(&block->phis, uses);
        sweep(&block->values, uses);
    }
}
