// The Z machine: registers of 32 bits, one flag, and a flat memory that holds the program's file and then a stack.
// docs/z.md describes it.
//
// A program is its image, the bytes of a .eze file. The assembler makes one and the reader checks one; the interpreter
// runs straight from its bytes, and the lowering turns all of its code into one native function.
#ifndef ZR_GUESTS_Z_Z_H
#define ZR_GUESTS_Z_Z_H

#include "guests/common/run.h"

enum { Z_HEADER_SIZE = 4, Z_STACK_SIZE = 1 << 20, Z_MOST_STACK_BELOW = 1 << 30, Z_LARGEST_IMAGE = 64 << 20 };

typedef struct {
    uint32_t address;
    Span span;
} ZOrigin;

typedef struct {
    Text image;
    uint32_t entry;
    // A file does not say where its globals end. There this is a bound, and the code is found by following jumps.
    uint32_t code_start;
    const Source *source;    // NULL for a file
    VECTOR(ZOrigin) origins; // of the instructions in the source, by address
} ZProgram;

// Both return NULL after reporting errors. With `mov_destination_first`, `mov a, b` copies b to a.
ZProgram *zr_z_assemble(Arena *arena, const Source *source, bool mov_destination_first, Diagnostics *diagnostics);
ZProgram *zr_z_read(Arena *arena, Text path, Text bytes, Diagnostics *diagnostics);

// Writes text that assembles to the same image.
void zr_z_disassemble(TextBuilder *out, const ZProgram *program, bool mov_destination_first);

// Runs a program until `run` has ended.
void zr_z_run(Arena *arena, const ZProgram *program, GuestRun *run);

#endif
