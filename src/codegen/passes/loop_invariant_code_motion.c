// Moves what a loop computes again and again to just before the loop.
//
// Blocks are visited in order, so a value's inputs have moved by the time it is looked at.
#include "codegen/passes/load_elimination.h"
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

void zr_hoist_invariants(SsaGraph *graph) {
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
