// The SSA form as the passes see it.
//
// Values keep no list of their users. To replace one, a pass points its `replacement` at the substitute; the next
// zr_tidy_graph rewrites every input. Constants and the context belong to no block.
//
// Only SSA_EQUAL, SSA_LESS, SSA_BELOW and, for doubles, SSA_LESS_EQUAL survive folding, and whatever tests a condition
// has a flag in place of SSA_NOT. So a comparison and its opposite are one value, and what is learnt of one holds for
// the other.
#ifndef ZR_CODEGEN_SSA_GRAPH_H
#define ZR_CODEGEN_SSA_GRAPH_H

#include "base/text/table.h"
#include "codegen/ssa/ssa.h"

// The operations that clients make through functions of their own, or not at all. Brackets list the inputs.
enum {
    SSA_CONSTANT = SSA_FIRST_INTERNAL_OPERATION,
    SSA_CONTEXT,
    SSA_PARAMETER,
    SSA_PHI,
    SSA_ADDRESS, // a constant that needs a register
    SSA_F64_BITS,
    SSA_MULTIPLY_HIGH,
    SSA_MULTIPLY_HIGH_UNSIGNED,
    SSA_EXACT_INTEGER,
    SSA_SELECT, // [condition, if true, if false]
    SSA_GUARD,  // [condition]
    SSA_CHECK_STACK,
    SSA_ALLOW_PREDICTION,
    SSA_LOAD,        // [base, index?]
    SSA_STORE,       // [value, base, index?]
    SSA_CALL_C,      // [arguments...]
    SSA_CALL_NATIVE, // [target, arguments...]; the target zero is the function itself
    SSA_CALL_IF,     // [condition, usual, arguments...]
    SSA_COUNTDOWN,   // [amount]
    SSA_JUMP,
    SSA_BRANCH, // [condition]
    SSA_SWITCH, // [index]
    SSA_RETURN, // [word]
    SSA_EXIT,
    SSA_OPERATION_COUNT
};

enum {
    TRAIT_NUMBERED = 1, // equal inputs give an equal result
    TRAIT_MOVABLE = 2,  // harmless wherever its inputs are available
    TRAIT_COMMUTES = 4,
    TRAIT_CONDITION = 8,
    TRAIT_TESTS = 16, // its first input is a condition
    TRAIT_EFFECT = 32,
    TRAIT_TERMINATOR = 64,
};

typedef struct {
    char name[23];
    uint8_t traits;
} OperationInfo;

extern const OperationInfo zr_ssa_operations[SSA_OPERATION_COUNT];

// These go on from the flags of SsaAccess. On a division, SSA_NON_NEGATIVE speaks of the dividend.
enum {
    FLAG_NEGATED = 8, // it tests the opposite of its condition
    FLAG_NEGATIVE_ZERO = 16,
    FLAG_REMOVABLE = 32,
    FLAG_FITS = 64, // range analysis has just found that it cannot wrap
};

typedef struct {
    uint32_t count;
    uint32_t successors[]; // for each index, and last for all others, which of the block's successors it goes to
} SwitchTable;

struct SsaValue {
    uint8_t operation, type, flags;
    uint32_t id;
    uint32_t input_count;
    uint32_t tag;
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

    // Set by zr_tidy_graph.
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
    uint32_t last_visit;
    uint32_t effort;
    uint32_t least_frame_bytes;
    bool is_too_large;
    bool flow_changed; // edges have changed since zr_tidy_graph
    struct {
        SsaValue **slots;
        uint32_t count, capacity;
    } constants;
    struct Variables *variables;

    // While it is set, this sees each folded value before it is appended, and may return another to stand for it.
    SsaValue *(*filter)(void *context, SsaValue *value);
    void *filter_context;

    // Set by zr_tidy_graph. In both orders, only an edge that closes a cycle leads backward.
    BlockVector blocks;
    SsaBlock **tree; // the same blocks in a preorder of the dominator tree
    VECTOR(SsaLoop *) loops;
};

// ---- Making and changing

SsaValue *zr_new_value(SsaGraph *graph, int operation, SsaType type, uint32_t input_count);

// Folds a value and appends it to the current block. If the result is another value, that one stands for it.
SsaValue *zr_append_value(SsaGraph *graph, SsaValue *value);

// Appends a value as it is.
void zr_place_value(SsaGraph *graph, SsaBlock *block, SsaValue *value);

void zr_place_before_terminator(SsaGraph *graph, SsaBlock *block, SsaValue *value);

// Puts each value in turn at the start of the block, so that they end up in the opposite order.
void zr_prepend_values(SsaGraph *graph, SsaBlock *block, SsaValue *const *values, uint32_t count);

// Empties a block and appends its values again, so that they are folded and filtered afresh.
void zr_rebuild_block(SsaGraph *graph, SsaBlock *block);

void zr_add_edge(SsaGraph *graph, SsaBlock *from, SsaBlock *to);
void zr_remove_predecessor(SsaBlock *block, uint32_t index);

// Removes the edges to all successors but `kept`, which may be NULL.
void zr_cut_edges(SsaGraph *graph, SsaBlock *block, SsaBlock *kept);

// Makes room for an input from each predecessor. New inputs are NULL.
void zr_widen_phi(SsaGraph *graph, SsaValue *phi);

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
static inline bool is_call(const SsaValue *value) {
    return value->operation >= SSA_CALL_C && value->operation <= SSA_COUNTDOWN && value->call;
}
static inline bool is_pure_call(const SsaValue *value) {
    return value->operation == SSA_CALL_C && value->call->is_pure;
}
static inline bool is_safepoint(const SsaValue *value) { return is_call(value) && value->call->is_safepoint; }
static inline bool is_unbox(const SsaValue *value) {
    return value->operation >= SSA_UNBOX_INTEGER && value->operation <= SSA_UNBOX_REFERENCE;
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
static inline uint32_t base_position(const SsaValue *access) { return access->operation == SSA_STORE; }
static inline SsaValue *base_of(const SsaValue *access) { return access->inputs[base_position(access)]; }
static inline SsaValue *index_of(const SsaValue *access) {
    return access->input_count > base_position(access) + 1 ? access->inputs[access->input_count - 1] : NULL;
}
static inline SsaValue *content_of(SsaValue *access) {
    return access->operation == SSA_STORE ? access->inputs[0] : access;
}

static inline SsaValue *terminator_of(const SsaBlock *block) { return LAST(&block->values); }
static inline bool dominates(const SsaBlock *above, const SsaBlock *below) {
    return below->tree_order - above->tree_order < above->tree_size;
}
static inline bool loop_contains(const SsaLoop *loop, const SsaBlock *block) {
    return block->order - loop->header->order < loop->block_count;
}
static inline bool is_loop_header(const SsaBlock *block) { return block->loop->header == block && block->loop->depth; }

// The condition that decides whether `block` is entered, or NULL. `holds` is set to what it must be.
SsaValue *zr_entry_condition(const SsaBlock *block, bool *holds);

// Runs a statement for each pointer in a vector, which must not grow meanwhile.
#define FOR_EACH_POINTER(Type, name, vector)        \
    for (Type **name##_at = (vector)->items, *name; \
         name##_at && name##_at != (vector)->items + (vector)->count && (name = *name##_at, true); name##_at++)
#define FOR_EACH_VALUE(name, vector) FOR_EACH_POINTER(SsaValue, name, vector)
#define FOR_EACH_BLOCK(name, vector) FOR_EACH_POINTER(SsaBlock, name, vector)

#endif
