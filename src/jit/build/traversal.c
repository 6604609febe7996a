// The order of building: blocks in reverse postorder, so that all paths to one are there when it is built, and loops as
// wholes.
//
// Loop peeling: the first iteration of an innermost loop is built apart, before the loop proper. Whatever it has
// guarded or loaded, and the loop does not change, is then known inside the loop; and the loop's phis start from the
// types that an iteration really leaves. On-stack replacement in the middle of a loop is the same thing: the rest of
// that iteration is built apart.
#include "jit/build/inlining.h"
#include "jit/build/instructions.h"
#include "jit/build/loop_header.h"
#include "jit/build/upcalls.h"
#include "jit/flow/merge.h"
#include "jit/state/builder.h"
#include "jit/state/guards.h"

enum { LARGEST_PEELED_LOOP = 140, LARGEST_LOOP_PEELED_AFTER_ENTRY = 40, LARGEST_GRAPH_TO_PEEL = 8000 };

static void build_block(Builder *b, const Block *block) {
    Scope *scope = b->scope;
    for (uint32_t index = block->start; index < block->end && is_reachable(b); index++) {
        start_instruction(b, &scope->function->code[index]);
        if (is_compiled(b, scope->instruction)) {
            zr_build_instruction(b);
        } else {
            zr_ssa_exit(b->graph, zr_exit_before(b, EXIT_UNSEEN));
        }
    }
    if (block->next) zr_go_to(b, block->next);
}

static void build_loop(Builder *b, const Loop *loop);

// False if no path has reached it.
static bool merge_at(Builder *b, const Block *block) {
    b->scope->instruction = &b->scope->function->code[block->start];
    return zr_merge(b, &b->scope->joins[block->number]);
}

// Builds the members that some path has reached, but for the header.
static void build_members(Builder *b, const Loop *loop) {
    FOR_EACH(Block *const, member, &loop->members) {
        const Block *block = *member;
        if (block == loop->header) continue;
        if (block->loop != loop) {
            build_loop(b, block->loop);
        } else if (merge_at(b, block)) {
            build_block(b, block);
        }
    }
}

// What it inlines does not count against the loop proper, which matters more.
static void peel_iteration(Builder *b, const Loop *loop, bool is_whole) {
    bool was_peeling = b->is_in_peeled_iteration;
    uint32_t inlined_size = b->inlined_size;
    b->is_in_peeled_iteration = is_whole || was_peeling;
    if (is_whole && merge_at(b, loop->header)) build_block(b, loop->header);
    build_members(b, loop);
    b->is_in_peeled_iteration = was_peeling;
    b->inlined_size = inlined_size;
}

static void build_loop_proper(Builder *b, const Loop *loop) {
    const LoopHeader *header = zr_open_loop(b, loop);
    build_block(b, loop->header);
    build_members(b, loop);
    zr_close_loop(b, header);
}

// Peeling doubles a loop's code, which its calls may add much to; and a call that remains undoes most of the gain.
static bool is_worth_peeling(const Builder *b, const Loop *loop) {
    if (loop->has_inner_loop || b->is_in_peeled_iteration || zr_ssa_size(b->graph) > LARGEST_GRAPH_TO_PEEL)
        return false;
    uint32_t size = loop->size;
    FOR_EACH(Block *const, member, &loop->members) {
        for (uint32_t index = (*member)->start; index < (*member)->end; index++) {
            size += zr_callee_size(&b->scope->function->code[index]);
        }
    }
    return size <= LARGEST_PEELED_LOOP;
}

// If the code is entered within the loop, the rest of that iteration serves as the peeled one. That misses the guards
// of the header, so a small loop gets a whole iteration after it.
static void build_loop(Builder *b, const Loop *loop) {
    bool ran_once = b->runs_once, is_entered_within = b->scope->joins[loop->header->number].count == 0;
    bool is_peeled = is_worth_peeling(b, loop);
    b->loop_depth++;
    b->runs_once &= !is_peeled;
    if (is_entered_within) peel_iteration(b, loop, false);
    if (is_peeled && (!is_entered_within || loop->size <= LARGEST_LOOP_PEELED_AFTER_ENTRY))
        peel_iteration(b, loop, true);
    b->runs_once = false;
    if (merge_at(b, loop->header)) build_loop_proper(b, loop);
    b->runs_once = ran_once;
    b->loop_depth--;
}

void zr_build_scope(Builder *b) {
    const Scope *scope = b->scope;
    build_members(b, &scope->analysis->whole);
    for (uint32_t i = 0; i < scope->analysis->blocks.count; i++)
        ASSERT_SAYING(scope->joins[i].count == 0, "no path leads to a block that is built already");
}
