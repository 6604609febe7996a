#include "codegen/passes/alias_analysis.h"

static uint64_t words_of_access(const SsaValue *access) {
    if (index_of(access)) return UINT64_MAX;
    uint64_t first = (uint64_t)access->offset, last = first + (uint64_t)access_size(access) - 1;
    return UINT64_C(1) << (first / 8 % 64) | UINT64_C(1) << (last / 8 % 64);
}

LoopWrites *zr_summarise_loops(SsaGraph *graph) {
    LoopWrites *all = ARENA_ARRAY(graph->arena, LoopWrites, graph->loops.count);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (!block->loop->depth) continue;
        LoopWrites *writes = &all[block->loop->id];
        FOR_EACH_VALUE(value, &block->values) {
            if (is_call(value)) writes->anywhere |= value->call->writes;
            if (is_destructive_store(graph, value)) writes->words[value->alias] |= words_of_access(value);
        }
    }
    FOR_EACH_POINTER(SsaLoop, loop, &graph->loops) {
        if (loop->depth < 2) continue;
        LoopWrites *outer = &all[loop->parent->id];
        outer->anywhere |= all[loop->id].anywhere;
        for (int alias = 0; alias < ALIAS_CLASS_COUNT; alias++) outer->words[alias] |= all[loop->id].words[alias];
    }
    return all;
}

bool zr_loop_may_change(const SsaGraph *graph, const LoopWrites *writes, const SsaValue *access) {
    return writes->anywhere & ~graph->immutable & ALIAS_BIT(access->alias) ||
           writes->words[access->alias] & words_of_access(access);
}
