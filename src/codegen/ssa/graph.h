// The SSA form as the passes see it.
//
// Values keep no list of their users. To replace one, a pass points its `replacement` at the substitute; the next
// zr_normalise_graph rewrites every input. Constants and the context belong to no block.
//
// Of the comparisons, only SSA_EQUAL, SSA_LESS, SSA_BELOW and, for doubles, SSA_LESS_EQUAL survive folding, and
// whatever tests a condition has a flag in place of SSA_NOT. So a comparison and its opposite are one value, and what
// is learnt of one holds for the other.
#ifndef ZR_CODEGEN_SSA_GRAPH_H
#define ZR_CODEGEN_SSA_GRAPH_H

#include "base/text/table.h"
#include "codegen/ssa/operations.h"

// These share a byte with the flags of SsaAccess. On a division, SSA_NON_NEGATIVE speaks of the dividend.
enum {
    FLAG_NEGATED = 8,        // it tests the opposite of its condition
    FLAG_NEGATIVE_ZERO = 16, // an exact conversion exits for negative zero
    FLAG_REMOVABLE = 32,     // see SsaExit
    FLAG_FITS = 64,          // range analysis has just found that it cannot wrap
};

_Static_assert((SSA_ALWAYS_SAFE | SSA_NON_NEGATIVE | SSA_INITIALISING) < FLAG_NEGATED, "the two sets of flags overlap");

typedef struct {
    uint32_t count;
    uint32_t successors[]; // for each index, and last for all others, which of the block's successors it goes to
} SwitchTable;

struct SsaValue {
    uint8_t operation, type, flags;
    uint32_t id;
    uint32_t input_count;
    uint32_t tag; // of its exit
    SsaValue **inputs;
    SsaBlock *block;
    SsaState *state; // not NULL if it can exit
    SsaValue *replacement;
    union {
        uint64_t bits; // of a constant; the index of a parameter
        struct {
            int32_t offset;
            uint8_t scale, alias, width;
        };
        const SsaCall *call; // NULL in a countdown without a helper
        const SwitchTable *table;
    };
};

typedef struct {
    SsaValue *value;
    bool needs_box; // the client gave SSA_BOX of `value`
} StateEntry;

struct SsaState {
    void *data;
    uint32_t count;
    uint32_t visit;
    StateEntry entries[];
};

typedef VECTOR(SsaValue *) ValueVector;
typedef VECTOR(SsaBlock *) BlockVector;

// A natural loop. Its blocks are consecutive in the graph's order, the header first. The whole graph counts as the
// loop of depth 0.
typedef struct SsaLoop {
    struct SsaLoop *parent;
    SsaBlock *header;
    uint32_t id, depth, block_count;
} SsaLoop;

struct SsaBlock {
    ValueVector phis;   // the entry block has the parameters here
    ValueVector values; // the terminator is last
    BlockVector predecessors, successors;
    uint32_t id;
    uint32_t visit;
    bool is_cold;

    // Set by zr_normalise_graph.
    uint32_t order;      // its index in graph->blocks
    uint32_t edge_index; // if it has one successor: which of that block's predecessors it is
    uint32_t tree_order, tree_size;
    SsaBlock *dominator;
    SsaLoop *loop; // the innermost
};

struct SsaGraph {
    Arena *arena;
    SsaBlock *entry, *current;
    SsaValue *context;
    AliasSet immutable;
    uint32_t value_count, block_count;
    uint32_t last_visit; // see new_visit
    uint32_t effort;     // see spend_effort
    uint32_t least_frame_bytes;
    bool is_too_large;
    bool flow_changed; // edges have changed since zr_normalise_graph
    struct {
        SsaValue **slots;
        uint32_t count, capacity;
    } constants;
    struct Variables *variables;

    // While it is set, this sees each folded value before it is appended, and may return another to stand for it.
    SsaValue *(*filter)(void *context, SsaValue *value);
    void *filter_context;

    // Set by zr_normalise_graph. In both orders, only an edge that closes a cycle leads backward.
    BlockVector blocks;
    SsaBlock **tree; // the same blocks in a preorder of the dominator tree
    VECTOR(SsaLoop *) loops;
};

// ---- Making and changing

// The value is in no block, and its inputs are NULL.
SsaValue *zr_new_value(SsaGraph *graph, int operation, SsaType type, uint32_t input_count);

// Appends a value as it is.
void zr_place_value(SsaGraph *graph, SsaBlock *block, SsaValue *value);

void zr_place_before_terminator(SsaGraph *graph, SsaBlock *block, SsaValue *value);

// Puts each value in turn at the start of the block, so that they end up in the opposite order.
void zr_prepend_values(SsaGraph *graph, SsaBlock *block, SsaValue *const *values, uint32_t count);

void zr_add_edge(SsaGraph *graph, SsaBlock *from, SsaBlock *to);

// The last predecessor takes its place, in the phis too.
void zr_remove_predecessor(SsaBlock *block, uint32_t index);

// Removes the edges to all successors but `kept`, which may be NULL.
void zr_cut_edges(SsaGraph *graph, SsaBlock *block, SsaBlock *kept);

// Makes room for an input from each predecessor. New inputs are NULL.
void zr_widen_phi(SsaGraph *graph, SsaValue *phi);

// Gives the graph up as too large, by the escape of its arena.
_Noreturn void zr_abandon_graph(SsaGraph *graph);

// Work that could grow faster than the graph is counted, so that the time to compile is bounded.
static inline void spend_effort(SsaGraph *graph, uint32_t steps) {
    enum { MOST_EFFORT = 1 << 24 };
    graph->effort += steps;
    if (graph->effort > MOST_EFFORT) zr_abandon_graph(graph);
}

// A number that no `visit` field holds yet.
static inline uint32_t new_visit(SsaGraph *graph) { return ++graph->last_visit; }

// ---- Asking

static inline SsaValue *resolved(SsaValue *value) {
    SsaValue *last = value;
    while (last->replacement) last = last->replacement;
    if (last != value) value->replacement = last;
    return last;
}

static inline bool has_trait(const SsaValue *value, int trait) {
    return zr_ssa_operations[value->operation].traits & trait;
}

static inline bool is_constant(const SsaValue *value) { return value->operation == SSA_CONSTANT; }
static inline bool is_bits(const SsaValue *value, uint64_t bits) { return is_constant(value) && value->bits == bits; }
static inline bool is_negated(const SsaValue *value) { return value->flags & FLAG_NEGATED; }
static inline bool is_call(const SsaValue *value) { return has_trait(value, TRAIT_CALLS) && value->call; }
static inline bool is_pure_call(const SsaValue *value) {
    return value->operation == SSA_CALL_C && value->call->is_pure;
}
static inline bool is_safepoint(const SsaValue *value) { return is_call(value) && value->call->is_safepoint; }
static inline bool is_unbox(const SsaValue *value) { return has_trait(value, TRAIT_UNBOXES); }
static inline bool is_access(const SsaValue *value) {
    return value->operation == SSA_LOAD || value->operation == SSA_STORE;
}

// Whether it must stay even if nothing uses it.
static inline bool has_effect(const SsaValue *value) {
    if (has_trait(value, TRAIT_EFFECT)) return !is_pure_call(value);
    return value->state && !(value->flags & FLAG_REMOVABLE);
}

static inline bool is_integer_type(int type) { return type == SSA_I32 || type == SSA_I64; }
static inline uint32_t bit_width(int type) { return type == SSA_I32 ? 32 : 64; }
static inline uint64_t all_ones(int type) { return type == SSA_I32 ? UINT32_MAX : UINT64_MAX; }
static inline bool fits_int32(int64_t number) { return number == (int32_t)number; }
static inline bool is_power_of_two(uint64_t bits) { return bits && !(bits & (bits - 1)); }
static inline int64_t signed_bits(const SsaValue *constant) {
    ASSERT(is_constant(constant));
    return constant->type == SSA_I32 ? (int32_t)constant->bits : (int64_t)constant->bits;
}

static inline double double_from_bits(uint64_t bits) {
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static inline uint64_t bits_of_double(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

// The parts of a load or store.
static inline uint32_t base_position(const SsaValue *access) {
    ASSERT(is_access(access));
    return access->operation == SSA_STORE;
}
static inline SsaValue *base_of(const SsaValue *access) { return access->inputs[base_position(access)]; }
static inline SsaValue *index_of(const SsaValue *access) {
    return access->input_count > base_position(access) + 1 ? access->inputs[access->input_count - 1] : NULL;
}
static inline SsaValue *content_of(SsaValue *access) {
    return access->operation == SSA_STORE ? access->inputs[0] : access;
}

// How many bytes it reads or writes.
static inline int access_size(const SsaValue *access) {
    if (access->width != SSA_WHOLE) return access->width == SSA_U8 || access->width == SSA_S8 ? 1 : 2;
    return (int)bit_width(access->operation == SSA_STORE ? access->inputs[0]->type : access->type) / 8;
}

// These need a normalised graph.
static inline SsaValue *terminator_of(const SsaBlock *block) { return LAST(&block->values); }
static inline bool dominates(const SsaBlock *above, const SsaBlock *below) {
    return below->tree_order - above->tree_order < above->tree_size;
}
static inline bool loop_contains(const SsaLoop *loop, const SsaBlock *block) {
    return block->order - loop->header->order < loop->block_count;
}
static inline bool is_loop_header(const SsaBlock *block) { return block->loop->header == block && block->loop->depth; }

// The one value other than itself that a phi can have, or NULL.
SsaValue *zr_sole_input(SsaValue *phi);

// The condition that decides whether `block` is entered, or NULL. `holds` is set to what it must be.
SsaValue *zr_entry_condition(const SsaBlock *block, bool *holds);

// Runs a statement for each pointer in a vector, which must not grow meanwhile.
#define FOR_EACH_POINTER(Type, name, vector)        \
    for (Type **name##_at = (vector)->items, *name; \
         name##_at && name##_at != (vector)->items + (vector)->count && (name = *name##_at, true); name##_at++)
#define FOR_EACH_VALUE(name, vector) FOR_EACH_POINTER(SsaValue, name, vector)
#define FOR_EACH_BLOCK(name, vector) FOR_EACH_POINTER(SsaBlock, name, vector)

#endif
