// Loop-invariant code motion: hoists what a loop would compute again and again into its preheader.
//
// The preheader runs even when the value's own block would not, so only what is safe to run speculatively moves: pure
// operations, and loads marked SSA_ALWAYS_SAFE of memory that the loop leaves alone. Guards and other loads get out of
// a loop by the client's loop peeling instead. Blocks are visited in order, so a value's inputs have moved before it.
#include "codegen/passes/alias_analysis.h"
#include "codegen/passes/passes.h"

// The one block from which a loop is entered, or NULL.
static SsaBlock *find_preheader(const SsaLoop *loop) {
    SsaBlock *before = loop->header->dominator;
    return before && before->successors.count == 1 ? before : NULL;
}

static bool is_movable(const SsaValue *value) {
    if (value->operation == SSA_LOAD) return value->flags & SSA_ALWAYS_SAFE;
    return has_trait(value, TRAIT_MOVABLE) || (value->operation == SSA_DIVIDE && value->type == SSA_F64);
}

static bool is_invariant(const SsaGraph *graph, const LoopWrites *writes, const SsaLoop *loop, SsaValue *value) {
    for (uint32_t i = 0; i < value->input_count; i++)
        if (value->inputs[i]->block && loop_contains(loop, value->inputs[i]->block)) return false;
    return value->operation != SSA_LOAD || !zr_loop_may_change(graph, &writes[loop->id], value);
}

// The preheader of the outermost loop that the value can leave, or NULL.
static SsaBlock *find_destination(SsaGraph *graph, const LoopWrites *writes, SsaValue *value) {
    SsaBlock *destination = NULL;
    for (const SsaLoop *loop = value->block->loop; loop->depth; loop = loop->parent) {
        spend_effort(graph, 1);
        if (!is_invariant(graph, writes, loop, value)) break;
        if (find_preheader(loop)) destination = find_preheader(loop);
    }
    return destination;
}

void zr_hoist_loop_invariants(SsaGraph *graph) {
    if (graph->loops.count == 1) return;
    const LoopWrites *writes = zr_summarise_loops(graph);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (block->is_cold || !block->loop->depth) continue;
        uint32_t kept = 0;
        FOR_EACH_VALUE(value, &block->values) {
            SsaBlock *destination = is_movable(value) ? find_destination(graph, writes, value) : NULL;
            if (destination)
                zr_place_before_terminator(graph, destination, value);
            else
                block->values.items[kept++] = value;
        }
        block->values.count = kept;
    }
}
