#include "codegen/ssa/control_flow.h"

static SsaBlock *common_dominator(SsaGraph *graph, SsaBlock *a, SsaBlock *b) {
    uint32_t steps = 0;
    for (; a != b; steps++) {
        if (a->order > b->order)
            a = a->dominator;
        else
            b = b->dominator;
    }
    spend_effort(graph, 1 + steps / 4);
    return a;
}

// The iterative method of Cooper, Harvey and Kennedy.
static void find_dominators(SsaGraph *graph) {
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH_BLOCK(block, &graph->blocks) {
            SsaBlock *dominator = NULL;
            // From the last, which keeps the walks short at the end of a chain of `else if`.
            for (uint32_t i = block->predecessors.count; i-- > 0;) {
                SsaBlock *from = block->predecessors.items[i];
                if (!from->dominator && from != graph->entry) continue;
                dominator = dominator ? common_dominator(graph, dominator, from) : from;
            }
            changed |= dominator != block->dominator;
            block->dominator = dominator;
        }
    }
}

// Gives each subtree a run of numbers, so that one comparison tells whether a block dominates another.
static void number_tree(SsaGraph *graph) {
    SsaBlock **blocks = graph->blocks.items;
    uint32_t count = graph->blocks.count;
    for (uint32_t i = count; --i > 0;) blocks[i]->dominator->tree_size += blocks[i]->tree_size;
    uint32_t *next_child = ARENA_ARRAY(graph->arena, uint32_t, count);
    graph->tree = ARENA_ARRAY(graph->arena, SsaBlock *, count);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (block->dominator) {
            block->tree_order = next_child[block->dominator->order];
            next_child[block->dominator->order] += block->tree_size;
        }
        next_child[block->order] = block->tree_order + 1;
        graph->tree[block->tree_order] = block;
    }
}

static SsaLoop *new_loop(SsaGraph *graph, SsaBlock *header) {
    SsaLoop *loop = ARENA_NEW(graph->arena, SsaLoop);
    *loop = (SsaLoop){.header = header, .id = graph->loops.count, .block_count = 1};
    PUSH(graph->arena, &graph->loops, loop);
    return header->loop = loop;
}

// Walks backward from the blocks in `work` to the header. Inner loops are known already, and are taken in whole.
static void gather_loop(SsaGraph *graph, SsaLoop *loop, BlockVector *work) {
    while (work->count) {
        SsaBlock *block = POP(work);
        SsaLoop *inner = block->loop;
        for (; inner && inner->parent; inner = inner->parent) spend_effort(graph, 1);
        if (inner == loop) continue;
        if (inner) {
            inner->parent = loop;
            loop->block_count += inner->block_count;
            block = inner->header;
        } else {
            block->loop = loop;
            loop->block_count++;
        }
        FOR_EACH_BLOCK(from, &block->predecessors) PUSH(graph->arena, work, from);
    }
}

// Leaves graph->loops with inner loops before outer ones.
static void find_loops(SsaGraph *graph) {
    BlockVector work = {0};
    graph->loops.count = 0;
    for (uint32_t i = graph->blocks.count; --i > 0;) {
        SsaBlock *header = graph->blocks.items[i];
        FOR_EACH_BLOCK(from, &header->predecessors)
            if (dominates(header, from)) PUSH(graph->arena, &work, from);
        if (work.count) gather_loop(graph, new_loop(graph, header), &work);
    }
    SsaLoop *whole = new_loop(graph, graph->entry);
    whole->block_count = graph->blocks.count;
    FOR_EACH_BLOCK(block, &graph->blocks)
        if (!block->loop) block->loop = whole;
    for (uint32_t i = whole->id; i-- > 0;) {
        SsaLoop *loop = graph->loops.items[i];
        if (!loop->parent) loop->parent = whole;
        loop->depth = loop->parent->depth + 1;
    }
}

// A header reserves room for its whole loop; apart from that, the order stays.
static void make_loops_consecutive(SsaGraph *graph) {
    uint32_t *next = ARENA_ARRAY(graph->arena, uint32_t, graph->loops.count);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        const SsaLoop *loop = block->loop;
        if (is_loop_header(block)) {
            next[loop->id] = next[loop->parent->id];
            next[loop->parent->id] += loop->block_count;
        }
        block->order = next[loop->id]++;
    }
    for (uint32_t i = 0; i < graph->blocks.count; i++) {
        SsaBlock *block = graph->tree[i];
        ASSERT(loop_contains(block->loop, block) && dominates(block->loop->header, block));
        ASSERT(block == graph->entry || block->dominator->order < block->order);
        graph->blocks.items[block->order] = block;
    }
}

// A block is cold if only cold ones lead to it, if it ends in an exit, or if it can only go on to a cold one.
static void spread_cold(SsaGraph *graph) {
    graph->entry->is_cold = false;
    for (uint32_t i = 1; i < graph->blocks.count; i++) {
        SsaBlock *block = graph->blocks.items[i];
        bool has_hot_entry = false;
        FOR_EACH_BLOCK(from, &block->predecessors) has_hot_entry |= from->order < i && !from->is_cold;
        block->is_cold |= !has_hot_entry || terminator_of(block)->operation == SSA_EXIT;
    }
    for (uint32_t i = graph->blocks.count; --i > 0;) {
        SsaBlock *block = graph->blocks.items[i];
        if (block->successors.count == 1 && block->successors.items[0]->is_cold) block->is_cold = true;
    }
}

void zr_analyse_control_flow(SsaGraph *graph) {
    for (uint32_t i = 0; i < graph->blocks.count; i++) {
        SsaBlock *block = graph->blocks.items[i];
        block->order = i;
        block->tree_order = 0;
        block->tree_size = 1;
        block->dominator = NULL;
        block->loop = NULL;
    }
    find_dominators(graph);
    number_tree(graph);
    find_loops(graph);
    make_loops_consecutive(graph);
    spread_cold(graph);
}
