// Types, and solving for them by unification.
//
// A type starts as a set of kinds that it may be. To say that two are the same is to merge them, in a union-find
// forest: their sets are intersected, and their parts (an element, fields, parameters) are merged in turn. Two types
// are merged before their parts are, so recursive types need no special case, and since the type with fewer parts
// gives them to the other, all the merging of a program takes nearly linear time.
#ifndef ZR_GUESTS_ATLAS_TYPE_H
#define ZR_GUESTS_ATLAS_TYPE_H

#include "guests/atlas/program.h"

typedef struct AtlasType AtlasType;

// The key of a field is its number, and that of parameter n is FIRST_PARAMETER_KEY + n.
enum { ELEMENT_KEY = 0, RESULT_KEY = 0, FIRST_PARAMETER_KEY = 1 };

struct AtlasType {
    AtlasKind kind;    // a set of them until the types are settled
    uint32_t identity; // a struct's place in the program's list, or a function's arity; NO_INDEX if unknown
    uint32_t origin;   // the instruction that last narrowed it

    // Known once the types are settled.
    uint8_t element_size;     // in an object of this type, in bytes
    bool holds_references;    // whether any element or field is one
    uint32_t field_count;     // of a struct
    const AtlasType **fields; // of a struct; for an array, its element

    // The solver's own.
    AtlasType *parent;
    struct AtlasPart *parts;
    uint32_t number, part_count;
};

static inline bool is_reference(const AtlasType *type) { return type->kind & ATLAS_REFERENCES; }

// The type of an element or field of an object.
static inline const AtlasType *member_type(const AtlasType *type, uint64_t index) {
    ASSERT(type->kind == ATLAS_ARRAY || (type->kind == ATLAS_STRUCT && index < type->field_count));
    return type->fields[type->kind == ATLAS_STRUCT ? index : 0];
}

typedef struct {
    AtlasType *wanted, *found;
} AtlasTypePair;

// Start one with its arena and program.
typedef struct {
    Arena *arena;
    const AtlasProgram *program;
    uint32_t origin; // the instruction at hand
    VECTOR(AtlasType *) types;
    VECTOR(struct AtlasPart *) parts;
    Table part_indexes;
    VECTOR(AtlasTypePair) pending;
} AtlasSolver;

AtlasType *zr_atlas_new_type(AtlasSolver *solver, AtlasKind kinds);

// What stands for all the types that this one has been merged with.
AtlasType *zr_atlas_root(AtlasType *type);

// A part of a type, which may be anything when it is first asked for.
AtlasType *zr_atlas_part(AtlasSolver *solver, AtlasType *type, uint32_t key);

// Returns false if the two, or two of their parts, cannot be the same. `conflict` is then set to those.
bool zr_atlas_unify(AtlasSolver *solver, AtlasTypePair pair, AtlasTypePair *conflict);

// The name of a type that is not settled yet, for a message.
Text zr_atlas_type_name(AtlasSolver *solver, AtlasType *type);

// Gives every type one kind and its layout, so that it can be read without the solver. Where nothing decided the kind,
// any will do: such a value can only be zero. Returns false if the structs have more than `most_fields` in all.
bool zr_atlas_settle_types(AtlasSolver *solver, uint64_t most_fields);

#endif
