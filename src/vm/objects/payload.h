// Memory that belongs to C code, which is told when it is collected. It never moves.
#ifndef ZR_VM_OBJECTS_PAYLOAD_H
#define ZR_VM_OBJECTS_PAYLOAD_H

#include "vm/gc/heap.h"

typedef struct {
    Object header;
    void (*finalise)(void *bytes); // may be NULL; must not touch the machine
    _Alignas(8) char bytes[];
} Payload;

static inline Payload *as_payload(Value value) { return as_kind(value, KIND_PAYLOAD); }

extern const KindHooks zr_payload_hooks;

#endif
