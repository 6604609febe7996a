// Installed code: where each unit lies, and the tables that it keeps for exits and stack walks.
#ifndef ZR_CODEGEN_RUNTIME_CODE_SPACE_H
#define ZR_CODEGEN_RUNTIME_CODE_SPACE_H

#include "codegen/runtime/code.h"
#include "codegen/x64/back_end.h"

// One allocation, with its tables behind it.
struct CodeUnit {
    char *code;
    struct CodeChunk *chunk;
    void *data;
    size_t allocation_size;
    uint32_t instruction_size, frame_words, safepoint_count;
    const SafepointRecord *safepoints;
    const ExitRecord *exits;
    const uint32_t *places;
};

struct CodeSpace {
    CodeOptions options;
    Environment environment;
    struct CodeChunk *chunks; // the first is being filled
    CodeUnit **units;         // by address
    uint32_t unit_count, unit_capacity;
    bool is_refused;
};

// Links an image and copies it to executable memory.
CodeStatus zr_install_image(CodeSpace *space, Image *image, void *data, CodeUnit **installed);

// The unit in which a call returns to `address`, or NULL.
CodeUnit *zr_find_unit(const CodeSpace *space, uintptr_t address);

#endif
