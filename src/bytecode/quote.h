// Strings as the disassemblers and the compiler's dumps show them.
#ifndef ZR_BYTECODE_QUOTE_H
#define ZR_BYTECODE_QUOTE_H

#include "base/text.h"

// Writes any bytes between quotes, as zr_scan_quoted reads them back.
void zr_print_quoted(TextBuilder *out, Text text, char quote);

#endif
