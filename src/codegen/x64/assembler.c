#include "codegen/x64/assembler.h"

#include "codegen/x64/back_end.h"

enum { SHORT_JUMP = 2, MOST_RELAXATIONS = 8, POOL_SEARCH = 64 };

#define UNBOUND UINT32_MAX // in place of the bytes before a label

Label zr_x64_label(Assembler *assembler) {
    PUSH(assembler->arena, &assembler->labels, (Mark){UNBOUND, 0});
    return assembler->labels.count - 1;
}

void zr_x64_bind(Assembler *assembler, Label label) {
    ASSERT(assembler->labels.items[label].bytes == UNBOUND);
    assembler->labels.items[label] = x64_here(assembler);
}

Label zr_x64_pool_label(Assembler *assembler, uint64_t bits) {
    for (uint32_t back = 1; back <= MIN(assembler->pool.count, POOL_SEARCH); back++) {
        const PoolEntry *entry = &assembler->pool.items[assembler->pool.count - back];
        if (entry->bits == bits) return entry->label;
    }
    Label label = zr_x64_label(assembler);
    PUSH(assembler->arena, &assembler->pool, (PoolEntry){bits, label});
    return label;
}

static void add_jump(Assembler *assembler, ConditionCode condition, Label label) {
    PUSH(assembler->arena, &assembler->gaps,
         (Gap){assembler->bytes.count, label, 0, (uint8_t)condition, SHORT_JUMP, false});
}

void zr_x64_jump(Assembler *assembler, ConditionCode condition, Label label) {
    if (condition == CC_UNORDERED_OR_NOT_EQUAL) {
        add_jump(assembler, CC_NOT_EQUAL, label);
        add_jump(assembler, CC_PARITY, label);
    } else if (condition == CC_ORDERED_EQUAL) {
        Label unordered = zr_x64_label(assembler);
        add_jump(assembler, CC_PARITY, unordered);
        add_jump(assembler, CC_EQUAL, label);
        zr_x64_bind(assembler, unordered);
    } else {
        add_jump(assembler, condition, label);
    }
}

void zr_x64_align(Assembler *assembler, uint32_t alignment) {
    ASSERT(is_power_of_two(alignment) && alignment <= TARGET_CODE_ALIGNMENT);
    PUSH(assembler->arena, &assembler->gaps, (Gap){assembler->bytes.count, alignment, 0, 0, 0, true});
}

void zr_x64_begin_data(Assembler *assembler) {
    assembler->instructions_end = x64_here(assembler);
    zr_x64_align(assembler, sizeof(uint64_t));
    FOR_EACH(PoolEntry, entry, &assembler->pool) {
        zr_x64_bind(assembler, entry->label);
        zr_x64_bytes(assembler, entry->bits, 8);
    }
}

void zr_x64_address_of(Assembler *assembler, Label label) {
    zr_x64_bytes(assembler, 0, 8);
    PUSH(assembler->arena, &assembler->patches, (Patch){x64_here(assembler), label, 0, true, 0});
}

// ---- Sizing the gaps

static uint32_t offset_of(const Assembler *assembler, Mark mark) {
    return mark.bytes + (mark.gaps ? assembler->gaps.items[mark.gaps - 1].shift : 0);
}

uint32_t zr_x64_offset(const Assembler *assembler, Label label) {
    ASSERT(assembler->labels.items[label].bytes != UNBOUND);
    return offset_of(assembler, assembler->labels.items[label]);
}

static int64_t distance_of(const Assembler *assembler, const Gap *jump) {
    return (int64_t)zr_x64_offset(assembler, jump->target) - (jump->position + jump->shift);
}

static void add_up_gaps(Assembler *assembler) {
    uint32_t shift = 0;
    FOR_EACH(Gap, gap, &assembler->gaps) {
        if (gap->is_padding) gap->size = (uint8_t)((0 - (gap->position + shift)) & (gap->target - 1));
        gap->shift = shift += gap->size;
    }
}

// Jumps start short and grow until all reach. If that takes too many rounds, all are made long.
static void size_gaps(Assembler *assembler) {
    bool has_grown = true;
    for (int round = 0; has_grown; round++) {
        add_up_gaps(assembler);
        has_grown = false;
        FOR_EACH(Gap, gap, &assembler->gaps) {
            if (gap->is_padding || gap->size != SHORT_JUMP) continue;
            int64_t distance = distance_of(assembler, gap);
            if (distance == (int8_t)distance && round < MOST_RELAXATIONS) continue;
            gap->size = gap->condition == CC_ALWAYS ? 5 : 6;
            has_grown = true;
        }
    }
}

// ---- Writing

static void write_bytes(uint8_t *at, uint64_t bytes, int count) {
    for (; count > 0; count--, bytes >>= 8) *at++ = (uint8_t)bytes;
}

static void write_padding(uint8_t *at, int size) {
    // The no-ops of one to eight bytes, last byte first.
    static const uint64_t no_ops[] = {0x90, 0x9066, 0x1F0F, 0x401F0F, 0x441F0F, 0x441F0F66, 0x801F0F, 0x841F0F};
    for (; size > 0; size -= 8, at += 8) write_bytes(at, no_ops[MIN(size, 8) - 1], MIN(size, 8));
}

static void write_jump(uint8_t *at, const Gap *jump, int64_t distance) {
    ASSERT(jump->size != SHORT_JUMP || distance == (int8_t)distance);
    uint64_t field = (uint64_t)distance, condition = jump->condition;
    if (jump->size == SHORT_JUMP)
        write_bytes(at, field << 8 | (condition == CC_ALWAYS ? 0xEB : 0x70 | condition), 2);
    else if (condition == CC_ALWAYS)
        write_bytes(at, field << 8 | 0xE9, 5);
    else
        write_bytes(at, field << 16 | (0x80 | condition) << 8 | 0x0F, 6);
}

static void apply_patch(const Assembler *assembler, const Patch *patch, Image *image) {
    uint32_t end = offset_of(assembler, patch->end), target = zr_x64_offset(assembler, patch->label);
    if (patch->is_absolute)
        write_bytes(image->bytes.items + end - 8, target, 8);
    else
        write_bytes(image->bytes.items + end - 4, target - end - patch->trailing, 4);
    if (patch->is_absolute || patch->callee)
        PUSH(assembler->arena, &image->relocations, (Relocation){end, patch->callee});
}

void zr_x64_finish(Assembler *assembler, Image *image) {
    size_gaps(assembler);
    uint32_t size = offset_of(assembler, x64_here(assembler)), copied = 0;
    RESERVE(assembler->arena, &image->bytes, size);
    RESERVE(assembler->arena, &assembler->bytes, 1);
    image->bytes.count = size;
    image->instruction_size = offset_of(assembler, assembler->instructions_end);
    uint8_t *at = image->bytes.items;
    FOR_EACH(Gap, gap, &assembler->gaps) {
        memcpy(at, assembler->bytes.items + copied, gap->position - copied);
        at += gap->position - copied;
        copied = gap->position;
        if (gap->is_padding)
            write_padding(at, gap->size);
        else
            write_jump(at, gap, distance_of(assembler, gap));
        at += gap->size;
    }
    ASSERT(at + (assembler->bytes.count - copied) == image->bytes.items + size);
    memcpy(at, assembler->bytes.items + copied, assembler->bytes.count - copied);
    FOR_EACH(Patch, patch, &assembler->patches) apply_patch(assembler, patch, image);
}

// A relocation marks the end of a call through the pool, or if it has no callee, of an offset that must be an address.
void zr_x64_link(Image *image, uintptr_t address) {
    ASSERT(address % TARGET_CODE_ALIGNMENT == 0);
    FOR_EACH(Relocation, relocation, &image->relocations) {
        uint8_t *end = image->bytes.items + relocation->offset;
        int64_t distance = (int64_t)(relocation->callee - (address + relocation->offset));
        if (!relocation->callee) {
            uint64_t offset;
            memcpy(&offset, end - 8, 8);
            write_bytes(end - 8, address + offset, 8);
        } else if (fits_int32(distance)) {
            // A direct call is a byte shorter, so it gets a prefix that does nothing.
            write_bytes(end - 6, (uint64_t)distance << 16 | 0xE867, 6);
        }
    }
}
