// The abstract state: what the builder knows at one point of one path.
#ifndef ZR_JIT_STATE_STATE_H
#define ZR_JIT_STATE_STATE_H

#include "codegen/ssa/ssa.h"
#include "jit/core/snapshot.h"

// How a value is represented in SSA, and so what is known of it.
typedef enum {
    TYPE_DEAD,      // nothing will read it
    TYPE_INTEGER,   // I32
    TYPE_DOUBLE,    // F64
    TYPE_BOOLEAN,   // I32, 0 or 1
    TYPE_CHARACTER, // I32: the byte of a one-byte string
    TYPE_REFERENCE, // REF
    TYPE_ANY,       // BOXED
    TYPE_VIRTUAL,
    TYPE_WHOLE, // only of a phi: an I64 for doubles whose `whole` has at most 32 bits
} Type;

// What a register holds while building.
typedef struct {
    uint8_t type;
    uint8_t virtual;    // its number in State.virtuals
    uint8_t whole_bits; // of the magnitude of `whole`
    SsaValue *value;
    SsaValue *boxed; // what it was unboxed from, or NULL
    SsaValue *whole; // for a double that is known to be a whole number: the same as an I64; or NULL
} Item;

// An object that is not allocated yet. States share these, so one never changes: a store makes a new one with the same
// serial number.
typedef struct {
    uint32_t serial;
    VirtualKind kind; // which says what the model and the fields are
    void *model;
    const Instruction *site; // where it was made
    uint32_t count;
    Item fields[];
} Virtual;

enum { MOST_VIRTUALS = 32, MOST_VIRTUAL_FIELDS = 16 };

typedef struct {
    Item *items; // the registers of all scopes, outermost first, with each scope's closure after its registers
    uint32_t count;
    const Virtual *virtuals[MOST_VIRTUALS];
    uint32_t owed;    // fuel that is spent but not yet subtracted
    uint32_t covered; // how much more is certain to be there
    SsaState *before; // the snapshot of the start of the current instruction, once an exit has needed it
    bool has_acted;   // the current instruction has had an effect, so the interpreter must not run it again
} State;

// Paths that are to meet. Each has a block that is still open, so that conversions can be added at its end.
typedef struct {
    SsaBlock *block;
    State state;
} Edge;
typedef VECTOR(Edge) Join;

static inline Item typed(Type type, SsaValue *value) { return (Item){.type = (uint8_t)type, .value = value}; }
static inline bool is_numeric(Item item) { return item.type == TYPE_INTEGER || item.type == TYPE_DOUBLE; }
static inline bool may_be_number(Item item) { return is_numeric(item) || item.type == TYPE_ANY; }

#endif
