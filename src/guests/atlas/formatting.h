// The text of a value. Values have no tags, so it follows their types. Nested objects are kept on a stack of its own,
// and marked while they are on it, so that neither depth nor cycles can do harm.
#ifndef ZR_GUESTS_ATLAS_FORMATTING_H
#define ZR_GUESTS_ATLAS_FORMATTING_H

#include "guests/atlas/machine.h"

// Adds to `machine->text`: so many bytes for the caller to fill in, or a text.
char *zr_atlas_extend_text(AtlasMachine *machine, size_t size);
bool zr_atlas_add_text(AtlasMachine *machine, Text text);

// Makes `machine->text` the text of a value. With `prints`, it is written out as it grows, and only the rest is left.
bool zr_atlas_format(AtlasMachine *machine, const AtlasType *type, uint64_t value, bool prints);

static inline Text formatted_text(const AtlasMachine *machine) {
    return (Text){machine->text ? machine->text : "", machine->text_size};
}

// A string of the text's code points, with U+FFFD for each stray byte.
AtlasObject *zr_atlas_string(AtlasMachine *machine, const AtlasType *type, Text text);

// A short account of a value, for --trace.
void zr_atlas_summarise(TextBuilder *out, const AtlasMachine *machine, const AtlasType *type, uint64_t value);

#endif
