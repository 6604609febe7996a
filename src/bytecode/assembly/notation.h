// What assembler and disassembler agree on.
#ifndef ZR_BYTECODE_ASSEMBLY_NOTATION_H
#define ZR_BYTECODE_ASSEMBLY_NOTATION_H

#include "bytecode/module/module.h"

// What `nan` stands for. Any other NaN is written with its bits.
#define PLAIN_NAN_BITS ((uint64_t)0x7FF8 << 48)

// A symbol is its item's name up to this character, after which anything may follow to tell equal names apart.
enum { SYMBOL_SUFFIX = '@' };

static inline const char *place_noun(VariablePlace place) {
    return place == PLACE_LOCAL ? "local" : place == PLACE_CAPTURE ? "capture" : "global";
}

// Version 1 stores the names of classes only.
static inline bool layout_stores_names(Layout layout, ModuleList list) {
    return list == LIST_CLASSES || (layout == LAYOUT_V2 && list != LIST_KEY_LISTS);
}

// A literal stands for the first constant that is equal to it, bit for bit. A zeroed index is empty.
typedef struct {
    Table by_kind[CONSTANT_STRING + 1];
} ConstantIndex;

// Where the index of that first constant is stored: NO_INDEX if there is none yet.
static inline uint32_t *first_equal_constant(Arena *arena, ConstantIndex *index, Constant constant) {
    Text key = constant.kind == CONSTANT_STRING   ? constant.string
               : constant.kind == CONSTANT_NUMBER ? zr_text_copy(arena, (Text){(const char *)&constant.bits, 8})
                                                  : zr_text_copy(arena, (Text){(const char *)&constant.boolean, 1});
    return zr_table_entry(arena, &index->by_kind[constant.kind], key);
}

#endif
