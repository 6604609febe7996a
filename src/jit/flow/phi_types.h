// The types of phis. They form a small lattice: integers widen to whole numbers, those to doubles, and all to TYPE_ANY.
#ifndef ZR_JIT_FLOW_PHI_TYPES_H
#define ZR_JIT_FLOW_PHI_TYPES_H

#include "jit/state/builder.h"

// The narrowest that can hold an item, or both of two types.
Type zr_phi_type(Item item);
Type zr_common_type(Type one, Type other);

SsaValue *zr_new_phi(const Builder *b, SsaBlock *block, Type type);

// The item for a phi, once the phi's block is current.
Item zr_phi_item(const Builder *b, SsaValue *phi, Type type);

// The item in the form of a type that is at least as wide as its own.
SsaValue *zr_widen(Builder *b, Item item, Type type);

#endif
