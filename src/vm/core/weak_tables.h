// The machine's tables of objects that they do not keep alive. gc/weak_set.h and objects/shape.h have the functions.
#ifndef ZR_VM_CORE_WEAK_TABLES_H
#define ZR_VM_CORE_WEAK_TABLES_H

#include "vm/core/object.h"

// Of a shape. An object that gets more becomes a dictionary.
enum { MOST_FIELDS = 64 };

// Open addressing, at most half full.
typedef struct {
    Object **entries;
    uint32_t count, capacity;
} WeakSet;

typedef struct {
    Shape **by_number;
    uint32_t capacity, first_free;
    WeakSet transitions;
    Shape *roots[MOST_FIELDS + 1]; // of plain objects, by how many fields they hold inline
    Shape *dictionary;
} ShapeTable;

#endif
