// Modules to and from the bytes of a .zirc file.
#ifndef ZR_BYTECODE_BINARY_FILE_H
#define ZR_BYTECODE_BINARY_FILE_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/module/module.h"

// Whether the bytes start as those of a .zirc file do.
bool zr_has_module_magic(Text bytes);

// The same, with a version after that. Source may start with a name such as ZRCN, but no such byte follows it there.
bool zr_has_module_header(Text bytes);

// Reads and verifies a module, which keeps no pointer into `bytes`. With `layout` NULL, the layout is the one under
// which the file parses to its last byte and verifies. Returns NULL after reporting an error.
Module *zr_read_module(Arena *arena, Text path, Text bytes, const Layout *layout, Diagnostics *diagnostics);

// Writes a verified module in its own layout.
Text zr_write_module(Arena *arena, const Module *module);

// Drops the optional sections: debug data, and any that this release does not know.
void zr_strip_module(Module *module);

#endif
