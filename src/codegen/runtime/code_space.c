// Executable memory. Units are packed into chunks one after another, and a chunk is unmapped with its last unit.
#include "codegen/runtime/code_space.h"

#include "base/os/executable_pages.h"

enum { FIRST_CHUNK_SIZE = 16 * 1024, LARGEST_CHUNK_SIZE = 256 * 1024 };

typedef struct CodeChunk {
    struct CodeChunk *next;
    char *pages;
    size_t size, used;
    uint32_t unit_count;
} CodeChunk;

static size_t round_up(size_t size, size_t multiple) { return (size + multiple - 1) / multiple * multiple; }

static bool account(const CodeSpace *space, ptrdiff_t bytes) {
    return !space->options.account || space->options.account(space->options.allocator.context, bytes);
}

static CodeStatus status_of(CodeSpace *space, PageStatus status) {
    space->is_refused |= status == PAGES_REFUSED;
    return status == PAGES_OK ? CODE_OK : status == PAGES_REFUSED ? CODE_REFUSED : CODE_OUT_OF_MEMORY;
}

// ---- Chunks

static CodeStatus add_chunk(CodeSpace *space, size_t needed) {
    size_t size = space->chunks ? MIN(space->chunks->size * 2, (size_t)LARGEST_CHUNK_SIZE) : FIRST_CHUNK_SIZE;
    size = round_up(MAX(size, needed), zr_page_size());
    CodeChunk *chunk = allocator_allocate(space->options.allocator, sizeof *chunk);
    CodeStatus status = CODE_OUT_OF_MEMORY;
    if (chunk && account(space, (ptrdiff_t)size)) {
        *chunk = (CodeChunk){.next = space->chunks, .size = size};
        status = status_of(space, zr_map_code_pages(size, &chunk->pages));
        if (status != CODE_OK) account(space, -(ptrdiff_t)size);
    }
    if (status == CODE_OK)
        space->chunks = chunk;
    else
        allocator_free(space->options.allocator, chunk, sizeof *chunk);
    return status;
}

static void remove_chunk(CodeSpace *space, CodeChunk *chunk) {
    ASSERT(!chunk->unit_count);
    CodeChunk **link = &space->chunks;
    while (*link != chunk) link = &(*link)->next;
    *link = chunk->next;
    zr_unmap_code_pages(chunk->pages, chunk->size);
    account(space, -(ptrdiff_t)chunk->size);
    allocator_free(space->options.allocator, chunk, sizeof *chunk);
}

static CodeStatus place_code(CodeSpace *space, Image *image, CodeUnit *unit) {
    size_t size = round_up(image->bytes.count, TARGET_CODE_ALIGNMENT);
    if (!space->chunks || space->chunks->size - space->chunks->used < size) {
        CodeStatus status = add_chunk(space, size);
        if (status != CODE_OK) return status;
    }
    CodeChunk *chunk = unit->chunk = space->chunks;
    ASSERT(size <= chunk->size - chunk->used);
    unit->code = chunk->pages + chunk->used;
    zr_x64_link(image, (uintptr_t)unit->code);
    CodeStatus status = status_of(space, zr_write_code(unit->code, image->bytes.items, image->bytes.count));
    if (status == CODE_OK) {
        chunk->used += size;
        chunk->unit_count++;
    } else if (!chunk->unit_count) {
        remove_chunk(space, chunk);
    }
    return status;
}

// ---- Units

static uint32_t count_units_before(const CodeSpace *space, uintptr_t address) {
    uint32_t low = 0, high = space->unit_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if ((uintptr_t)space->units[middle]->code < address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

CodeUnit *zr_find_unit(const CodeSpace *space, uintptr_t address) {
    uint32_t count = count_units_before(space, address);
    CodeUnit *unit = count ? space->units[count - 1] : NULL;
    return unit && address - (uintptr_t)unit->code <= unit->instruction_size ? unit : NULL;
}

static bool make_room_for_unit(CodeSpace *space) {
    if (space->unit_count < space->unit_capacity) return true;
    Allocator allocator = space->options.allocator;
    uint32_t capacity = MAX(16, space->unit_capacity * 2);
    CodeUnit **units = allocator.resize(allocator.context, space->units, space->unit_capacity * sizeof(CodeUnit *),
                                        capacity * sizeof(CodeUnit *));
    if (!units) return false;
    space->units = units;
    space->unit_capacity = capacity;
    return true;
}

static const void *copy_table(char **cursor, const void *table, size_t size) {
    char *copy = *cursor;
    *cursor += size;
    return size ? memcpy(copy, table, size) : copy;
}

static CodeUnit *describe_image(const CodeSpace *space, const Image *image, void *data) {
    size_t safepoints_size = image->safepoints.count * sizeof(SafepointRecord);
    size_t exits_size = image->exits.count * sizeof(ExitRecord), places_size = image->places.count * sizeof(uint32_t);
    size_t size = sizeof(CodeUnit) + safepoints_size + exits_size + places_size;
    CodeUnit *unit = allocator_allocate(space->options.allocator, size);
    if (!unit) return NULL;
    *unit = (CodeUnit){.data = data,
                       .allocation_size = size,
                       .instruction_size = image->instruction_size,
                       .frame_words = image->frame_words,
                       .safepoint_count = image->safepoints.count};
    char *cursor = (char *)(unit + 1);
    unit->safepoints = copy_table(&cursor, image->safepoints.items, safepoints_size);
    unit->exits = copy_table(&cursor, image->exits.items, exits_size);
    unit->places = copy_table(&cursor, image->places.items, places_size);
    return unit;
}

CodeStatus zr_install_image(CodeSpace *space, Image *image, void *data, CodeUnit **installed) {
    for (uint32_t i = 1; IS_CHECKED_BUILD && i < image->safepoints.count; i++)
        ASSERT_SAYING(image->safepoints.items[i - 1].offset < image->safepoints.items[i].offset,
                      "stack walks search the safepoints by halves");
    CodeUnit *unit = make_room_for_unit(space) ? describe_image(space, image, data) : NULL;
    if (!unit) return CODE_OUT_OF_MEMORY;
    CodeStatus status = place_code(space, image, unit);
    if (status != CODE_OK) {
        allocator_free(space->options.allocator, unit, unit->allocation_size);
        return status;
    }
    uint32_t at = count_units_before(space, (uintptr_t)unit->code);
    memmove(space->units + at + 1, space->units + at, (space->unit_count++ - at) * sizeof(CodeUnit *));
    *installed = space->units[at] = unit;
    return CODE_OK;
}

void zr_code_free(CodeSpace *space, CodeUnit *unit) {
    uint32_t at = count_units_before(space, (uintptr_t)unit->code);
    ASSERT_SAYING(at < space->unit_count && space->units[at] == unit, "a unit is freed that this space does not have");
    memmove(space->units + at, space->units + at + 1, (--space->unit_count - at) * sizeof(CodeUnit *));
    if (--unit->chunk->unit_count == 0) remove_chunk(space, unit->chunk);
    allocator_free(space->options.allocator, unit, unit->allocation_size);
}

const void *zr_code_entry(const CodeUnit *unit) { return unit->code; }
size_t zr_code_size(const CodeUnit *unit) { return unit->instruction_size; }
void *zr_code_data(const CodeUnit *unit) { return unit->data; }

// ---- Spaces

CodeSpace *zr_code_space_new(const CodeOptions *options) {
    Environment environment = {.link_offset = options->link_offset, .fuel_offset = options->fuel_offset};
    if (!zr_x64_features(options->baseline_only, &environment.features)) return NULL;
    CodeSpace *space = allocator_allocate(options->allocator, sizeof *space);
    if (space) *space = (CodeSpace){.options = *options, .environment = environment};
    return space;
}

void zr_code_space_free(CodeSpace *space) {
    if (!space) return;
    while (space->unit_count) zr_code_free(space, space->units[space->unit_count - 1]);
    ASSERT(!space->chunks);
    allocator_free(space->options.allocator, space->units, space->unit_capacity * sizeof(CodeUnit *));
    allocator_free(space->options.allocator, space, sizeof *space);
}
