// An Atlas77 program as it is written, in text or in a file.
//
// Operands hold the numbers that the text gives. Those of constants, structs and functions may come in any order and
// with gaps, and code that cannot be reached may hold ones that stand for nothing.
#ifndef ZR_GUESTS_ATLAS_PROGRAM_H
#define ZR_GUESTS_ATLAS_PROGRAM_H

#include "base/text/table.h"
#include "guests/atlas/atlas.h"
#include "guests/atlas/instruction.h"

enum {
    ATLAS_MOST_INSTRUCTIONS = ATLAS_LARGEST_OFFSET,
    ATLAS_MOST_SLOTS = 65535, // of a frame, and fields of a struct
    ATLAS_DEEPEST_LIST = 200,
};

typedef struct AtlasConstant {
    AtlasTag tag;
    uint64_t bits; // for a function, its place in the program's list
    Text string;
    VECTOR(struct AtlasConstant) items;
} AtlasConstant;

// A line of .data, .structs or .functions.
typedef struct {
    uint32_t id;
    AtlasConstant constant;
    Text name;
    uint32_t count; // of fields or arguments; NO_INDEX if it is to be inferred
    uint32_t entry; // of a function
} AtlasItem;

typedef struct {
    VECTOR(AtlasItem) list;
    Table indexes; // by id
} AtlasItems;

struct AtlasProgram {
    bool uses_standard_library;
    AtlasItems constants, structs, functions;
    VECTOR(AtlasInstruction) code;
    uint32_t entry;

    Text path;
    const Source *source; // NULL for a file
    VECTOR(Span) spans;   // of the instructions in the source
};

// The item's place in its list, or NO_INDEX.
static inline uint32_t atlas_find_item(const AtlasItems *items, uint32_t id) {
    return zr_table_get(&items->indexes, (Text){(const char *)&id, sizeof id});
}

// Returns false, and adds nothing, if the id is taken.
static inline bool atlas_add_item(Arena *arena, AtlasItems *items, AtlasItem item) {
    uint32_t *index =
        zr_table_entry(arena, &items->indexes, zr_text_copy(arena, (Text){(const char *)&item.id, sizeof item.id}));
    if (*index != NO_INDEX) return false;
    *index = items->list.count;
    PUSH(arena, &items->list, item);
    return true;
}

// Whether a function or struct can have this name.
bool zr_atlas_is_name(Text name);

// Writes the instruction at `index` without a line end. With `labels`, a jump is written as the disassembler has it.
void zr_atlas_print_instruction(TextBuilder *out, const AtlasProgram *program, uint32_t index, bool labels);

#endif
