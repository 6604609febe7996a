#include "jit/analysis/control_flow.h"

#include "jit/core/jit.h"
#include "jit/core/registers.h"

enum { MOST_NESTED_LOOPS = 12, MOST_LIVE_BITS = 1 << 22 };

// All instructions of a block have the same handler.
static void find_blocks(Arena *arena, Analysis *analysis) {
    const Function *function = analysis->function;
    const Instruction *code = function->code;
    bool *starts = ARENA_ARRAY(arena, bool, function->code_count + 1);
    for (uint32_t i = 0; i < function->source->handlers.count; i++) starts[function->catch_starts[i]] = true;
    for (uint32_t i = 0; i < function->code_count; i++) {
        if (i == 0 ||
            zr_find_handler(function, function->origins[i]) != zr_find_handler(function, function->origins[i - 1]))
            starts[i] = true;
        if (operation_jumps(code[i].operation)) starts[jump_target(&code[i]) - code] = true;
        if (operation_jumps(code[i].operation) || !operation_falls_through(code[i].operation)) starts[i + 1] = true;
    }
    analysis->block_of = ARENA_ARRAY(arena, Block *, function->code_count);
    for (uint32_t i = 0; i < function->code_count; i++) {
        if (starts[i]) {
            Block *block = ARENA_NEW(arena, Block);
            *block = (Block){.number = analysis->blocks.count, .start = i, .loop = &analysis->whole};
            PUSH(arena, &analysis->blocks, block);
        }
        analysis->block_of[i] = LAST(&analysis->blocks);
        analysis->block_of[i]->end = i + 1;
    }
}

static void link_block(const Analysis *analysis, Block *block) {
    const Function *function = analysis->function;
    const Instruction *last = &function->code[block->end - 1];
    uint32_t handler = zr_find_handler(function, function->origins[block->start]);
    if (operation_falls_through(last->operation) && block->end < function->code_count)
        block->next = analysis->block_of[block->end];
    if (operation_jumps(last->operation)) block->target = analysis->block_of[jump_target(last) - function->code];
    if (handler != NO_INDEX) block->handler = analysis->block_of[function->catch_starts[handler]];
}

// What is searched last comes first in reverse postorder, so that order keeps close to that of the code.
static Blocks order_blocks(Arena *arena, const Analysis *analysis) {
    Blocks path = {0}, order = {0};
    uint8_t *tried = ARENA_ARRAY(arena, uint8_t, analysis->blocks.count);
    PUSH(arena, &path, analysis->blocks.items[0]);
    while (path.count) {
        Block *block = LAST(&path);
        if (tried[block->number] == 0) link_block(analysis, block);
        Block *successors[] = {block->handler, block->target, block->next};
        if (tried[block->number] == COUNT_OF(successors)) {
            PUSH(arena, &order, block);
            path.count--;
            continue;
        }
        Block *successor = successors[tried[block->number]++];
        if (!successor) continue;
        PUSH(arena, &successor->predecessors, block);
        if (tried[successor->number] == 0) PUSH(arena, &path, successor);
    }
    for (uint32_t i = 0; i < order.count / 2; i++) {
        Block *other = order.items[order.count - 1 - i];
        order.items[order.count - 1 - i] = order.items[i];
        order.items[i] = other;
    }
    for (uint32_t i = 0; i < order.count; i++) order.items[i]->order = i + 1;
    return order;
}

// Walks back from the edges that return to `header`, over the inner loops that were found before. False if that
// gets past the header: the loop then has a second way in.
static bool find_loop(Arena *arena, Analysis *analysis, Block *header) {
    Blocks pending = {0};
    FOR_EACH(Block *, from, &header->predecessors) {
        if ((*from)->order >= header->order) PUSH(arena, &pending, *from);
    }
    if (pending.count == 0) return true;
    Loop *loop = header->loop = ARENA_NEW(arena, Loop);
    *loop = (Loop){.header = header, .parent = &analysis->whole};
    while (pending.count) {
        Block *block = POP(&pending);
        if (block->order < header->order) return false;
        Loop *inner = block->loop;
        while (inner->parent && inner->parent != &analysis->whole) inner = inner->parent;
        if (inner == loop) continue;
        if (inner == &analysis->whole) {
            block->loop = loop;
        } else {
            inner->parent = loop;
            block = inner->header;
        }
        FOR_EACH(Block *, from, &block->predecessors) PUSH(arena, &pending, *from);
    }
    return true;
}

static bool list_member(Arena *arena, Block *block) {
    Loop *loop = block->loop;
    PUSH(arena, &loop->members, block);
    if (loop->header == block) {
        PUSH(arena, &loop->parent->members, block);
        loop->parent->has_inner_loop = true;
    }
    uint32_t depth = 0;
    for (; loop; loop = loop->parent, depth++) loop->size += block->end - block->start;
    return depth <= MOST_NESTED_LOOPS;
}

Analysis *zr_find_blocks_and_loops(Arena *arena, const Function *function) {
    uint32_t registers = register_count(function);
    if (registers > MOST_COMPILED_REGISTERS || function->code_count > MOST_COMPILED_INSTRUCTIONS ||
        registers * function->code_count > MOST_LIVE_BITS) {
        return NULL;
    }
    Analysis *analysis = ARENA_NEW(arena, Analysis);
    analysis->function = function;
    analysis->words = registers / 64 + 1;
    find_blocks(arena, analysis);
    Blocks order = analysis->order = order_blocks(arena, analysis);
    for (uint32_t i = order.count; i-- > 0;) {
        if (!find_loop(arena, analysis, order.items[i])) return NULL;
    }
    for (uint32_t i = 0; i < order.count; i++) {
        if (!list_member(arena, order.items[i])) return NULL;
    }
    return analysis;
}
