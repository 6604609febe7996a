// What reader and writer agree on. docs/bytecode.md describes the bytes.
//
// A module has exactly one encoding, and the reader refuses any other. That is what lets the text form, which records
// only the module, assemble back to the same bytes.
#ifndef ZR_BYTECODE_BINARY_CONTAINER_H
#define ZR_BYTECODE_BINARY_CONTAINER_H

#include "bytecode/module/module.h"

#define MODULE_MAGIC TEXT("ZRCN")

// In version 2, each list that is not empty is a section, tagged with its ModuleList + 1. A reader may skip a section
// from FIRST_OPTIONAL_TAG on, and must refuse an unknown one below it.
enum { FIRST_OPTIONAL_TAG = 0x80, DEBUG_TAG = FIRST_OPTIONAL_TAG };

static inline uint8_t list_tag(ModuleList list) { return (uint8_t)(list + 1); }

// Files hold these numbers, so they can never change.
_Static_assert(LIST_CONSTANTS == 0 && LIST_IMPORTS == 1 && LIST_GLOBALS == 2 && LIST_KEY_LISTS == 3 &&
                   LIST_FUNCTIONS == 4 && LIST_CLASSES == 5 && LIST_EXPORTS == 6,
               "the tags of sections");
_Static_assert(PARENT_NONE == 0 && PARENT_CLASS == 1 && PARENT_IMPORT == 2, "the kinds of parent");
_Static_assert(EXPORT_FUNCTION == 0 && EXPORT_CLASS == 1 && EXPORT_GLOBAL == 2, "the kinds of export");
_Static_assert(PLACE_LOCAL == 0 && PLACE_CAPTURE == 1 && PLACE_GLOBAL == 2, "the places of variables");

// A line is stored as its distance from the last, with the sign in the lowest bit (zigzag encoding).
static inline uint32_t encode_line_step(uint32_t step) { return step >> 31 ? ~step << 1 | 1 : step << 1; }
static inline uint32_t decode_line_step(uint32_t stored) { return stored & 1 ? ~(stored >> 1) : stored >> 1; }

static inline uint32_t version_1_operand_size(OperandKind kind) { return kind == OPERAND_ARGUMENTS ? 1 : 2; }

static inline bool has_debug_data(const Module *module) {
    FOR_EACH(const ModuleFunction, function, &module->functions)
        if (function->variables.count || function->positions.count) return true;
    return module->files.count > 0;
}

#endif
