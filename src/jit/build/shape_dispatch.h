// Speculating on the shape of a receiver, by the inline cache of the current instruction.
//
// A monomorphic site gets one guard. A polymorphic one gets an arm for each group of shapes that are treated alike, and
// deoptimises for any other. A site that has met what cannot be cached has the generic case as its last arm instead,
// and a megamorphic one has nothing else.
#ifndef ZR_JIT_BUILD_SHAPE_DISPATCH_H
#define ZR_JIT_BUILD_SHAPE_DISPATCH_H

#include "jit/state/builder.h"

// How a site is built for a cached shape, and for any receiver.
typedef struct {
    void (*cached)(Builder *b, SsaValue *object, const CacheEntry *entry, uint32_t arm_count);
    void (*generic)(Builder *b);
} Arms;

void zr_dispatch_by_site(Builder *b, Arms arms);

// The shape of the receiver if that is a virtual record, which needs no dispatch; else NULL.
Shape *zr_virtual_receiver_shape(const Builder *b);

static inline const String *site_name(const Builder *b) { return name_at(b->scope->function, b->scope->instruction); }

#endif
