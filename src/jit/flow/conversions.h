// An item in the representation that an instruction needs.
//
// Where its type does not show that it fits, these speculate that it does, with a guard. What that proves is kept:
// every register that holds the same value gets the narrower type. A virtual object escapes if its address is asked
// for.
#ifndef ZR_JIT_FLOW_CONVERSIONS_H
#define ZR_JIT_FLOW_CONVERSIONS_H

#include "jit/state/builder.h"

SsaValue *zr_to_boxed(Builder *b, Item item);
SsaValue *zr_to_integer(Builder *b, Item item);
SsaValue *zr_to_double(Builder *b, Item item);
SsaValue *zr_to_boolean(Builder *b, Item item);
SsaValue *zr_to_reference(Builder *b, Item item);

// For any kind but records, which are told by their shapes.
SsaValue *zr_to_kind(Builder *b, Item item, Kind kind);

#endif
