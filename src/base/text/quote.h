// Strings as the disassemblers and the compiler's dumps show them.
#ifndef ZR_BASE_TEXT_QUOTE_H
#define ZR_BASE_TEXT_QUOTE_H

#include "base/text/text.h"

// Not a control character, nor one that is blank or changes the direction of the text.
static inline bool is_visible(uint32_t code) {
    return code >= ' ' && (code < 0x7F || code > 0xA0) && (code < 0x2000 || code > 0x200F) &&
           (code < 0x2028 || code > 0x202F) && (code < 0x205F || code > 0x206F) && code != 0xFEFF;
}

// Writes any bytes between quotes, as the assemblers' zr_scan_quoted reads them back.
void zr_print_quoted(TextBuilder *out, Text text, char quote);

#endif
