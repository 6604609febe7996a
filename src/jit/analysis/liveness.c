#include "jit/analysis/liveness.h"

#include "jit/core/registers.h"
#include "vm/translate/register_use.h"

static void add_row(uint64_t *set, int32_t offset, uint32_t count) {
    for (uint32_t number = register_number(offset); count; number++, count--)
        set[number / 64] |= (uint64_t)1 << (number % 64);
}

static void add(uint64_t *set, int32_t offset) { add_row(set, offset, 1); }

static void add_rows(uint64_t *set, const RegisterRows *rows) {
    for (uint32_t i = 0; i < rows->count; i++) add_row(set, rows->items[i].offset, rows->items[i].count);
}

void zr_add_uses(const Function *function, const Instruction *instruction, uint64_t *set) {
    RegisterRows read = zr_registers_read(function, instruction);
    add_rows(set, &read);
}

static void add_definitions(const Instruction *instruction, uint64_t *set) {
    RegisterRows written = zr_registers_written(instruction);
    add_rows(set, &written);
}

// Adds what is live before an instruction, but for what is written on the way there.
static void add_live(const Analysis *analysis, uint32_t index, const uint64_t *written, uint64_t *set) {
    const uint64_t *live = live_before(analysis, index);
    for (uint32_t i = 0; i < analysis->words; i++) set[i] |= live[i] & ~(written ? written[i] : 0);
}

void zr_live_across(const Analysis *analysis, uint32_t index, uint64_t *set) {
    const Block *block = analysis->block_of[index];
    const Instruction *instruction = &analysis->function->code[index];
    uint64_t written[MOST_SET_WORDS];
    memset(set, 0, analysis->words * sizeof *set);
    memset(written, 0, analysis->words * sizeof *set);
    add_definitions(instruction, written);
    bool is_last = index + 1 == block->end;
    // A loop's element is only written if there is one.
    if (!is_last || block->next)
        add_live(analysis, index + 1, zr_operations[instruction->operation].a == ROLE_ITEM ? NULL : written, set);
    if (is_last && block->target) add_live(analysis, block->target->start, written, set);
    if (!block->handler) return;
    memset(written, 0, analysis->words * sizeof *set);
    add(written, (int32_t)(analysis->function->first_temporary * sizeof(Value)));
    add_live(analysis, block->handler->start, written, set);
}

// Returns whether anything changed.
static bool update_block(const Analysis *analysis, const Block *block) {
    uint64_t set[MOST_SET_WORDS];
    bool has_changed = false;
    for (uint32_t index = block->end; index-- > block->start;) {
        zr_live_across(analysis, index, set);
        zr_add_uses(analysis->function, &analysis->function->code[index], set);
        has_changed = memcmp(set, live_before(analysis, index), analysis->words * sizeof *set) != 0;
        memcpy(live_before(analysis, index), set, analysis->words * sizeof *set);
    }
    return has_changed;
}

static void note_assignments(Arena *arena, const Analysis *analysis, const Block *block) {
    const Function *function = analysis->function;
    for (Loop *loop = block->loop; loop->header; loop = loop->parent) {
        if (!loop->assigned) loop->assigned = ARENA_ARRAY(arena, uint64_t, analysis->words);
        if (block->handler) add(loop->assigned, (int32_t)(function->first_temporary * sizeof(Value)));
        for (uint32_t index = block->start; index < block->end; index++)
            add_definitions(&function->code[index], loop->assigned);
    }
}

// With no irreducible loop, this takes about as many rounds as loops are nested.
void zr_find_live_registers(Arena *arena, Analysis *analysis) {
    const Blocks *order = &analysis->order;
    analysis->live = ARENA_ARRAY(arena, uint64_t, (size_t)analysis->function->code_count * analysis->words);
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t i = order->count; i-- > 0;) has_changed |= update_block(analysis, order->items[i]);
        has_changed &= analysis->whole.has_inner_loop;
    }
    for (uint32_t i = 0; i < order->count; i++) note_assignments(arena, analysis, order->items[i]);
}
