// The bytes of a .zirc file, taken apart under one given layout. Nothing is verified here.
#ifndef ZR_BYTECODE_BINARY_PARSE_H
#define ZR_BYTECODE_BINARY_PARSE_H

#include "bytecode/module/module.h"

enum { MODULE_HEADER_SIZE = 5 }; // the magic and the version

typedef struct {
    Text message;
    size_t offset; // how far the bytes made sense
} ParseFault;

// `bytes` must start with a header. Returns NULL, and sets `fault`, unless they parse to the very last.
Module *zr_parse_module(Arena *arena, Text bytes, Layout layout, ParseFault *fault);

#endif
