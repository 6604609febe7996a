// Builds SSA from register instructions and their feedback.
//
// The builder runs through a function as the interpreter would, but its registers hold items in place of values: an
// SSA value and what is known of its type. Where feedback says that an instruction has only met integers, or one
// shape, the builder emits a check and then code for that case alone. A call of a small function is followed into the
// callee. A new object stays virtual, as a list of items, until something needs its address; many never do.
#ifndef ZR_JIT_STATE_BUILDER_H
#define ZR_JIT_STATE_BUILDER_H

#include "jit/analysis/analysis.h"
#include "jit/runtime/helpers.h"
#include "vm/core/limits.h"
#include "vm/objects/class.h"
#include "vm/objects/function.h"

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

typedef struct {
    uint8_t type;
    uint8_t virtual;    // which one
    uint8_t whole_bits; // of the magnitude of `whole`
    SsaValue *value;
    SsaValue *boxed; // what it was unboxed from, or NULL
    SsaValue *whole; // for a double that is known to be a whole number: the same as an I64; or NULL
} Item;

// It never changes: a store makes a new one with the same serial number.
typedef struct {
    uint32_t serial;
    Kind kind;
    void *model;             // the Shape of a record, the Function of a closure, the method of a bound one
    const Instruction *site; // where it was made
    uint32_t count;
    Item fields[]; // of a range: start, end and step
} Virtual;

enum { MOST_VIRTUALS = 32, MOST_VIRTUAL_FIELDS = 16 };

// The registers of all scopes, outermost first, with each scope's closure after its registers.
typedef struct {
    Item *items;
    uint32_t count;
    const Virtual *virtuals[MOST_VIRTUALS];
    uint32_t owed;    // fuel that is spent but not yet subtracted
    uint32_t covered; // how much more is certain to be there
    SsaState *before; // the state at the start of the current instruction, once an exit has needed it
} State;

// Paths that are to meet. Each has a block that is still open, so that conversions can be added at its end.
typedef struct {
    SsaBlock *block;
    State state;
} Edge;
typedef VECTOR(Edge) Join;

// A call that is being built: the compiled function, or one inlined into it.
typedef struct Scope {
    Function *function;
    const Analysis *analysis;
    struct Scope *caller;
    uint32_t first; // of its items
    uint32_t depth;
    Instruction *instruction;
    const Place *place; // of that instruction, or of an earlier one
    Join *joins;        // for each block
    Join returns;
} Scope;

// What memory a load or store means. Fields have one class for each name, as far as the classes go.
typedef enum {
    ALIAS_FIXED, // never changes
    ALIAS_NURSERY,
    ALIAS_REMEMBERED,
    ALIAS_SCRATCH,
    ALIAS_ENTRY,
    ALIAS_GLOBAL,
    ALIAS_CELL,
    ALIAS_COUNT,
    ALIAS_SLOTS,
    ALIAS_ELEMENT,
    ALIAS_SHAPE,
    ALIAS_OVERFLOW,
    ALIAS_FIRST_FIELD,
} Alias;

// What any call that may allocate writes.
#define MACHINE_ALIASES (ALIAS_BIT(ALIAS_NURSERY) | ALIAS_BIT(ALIAS_REMEMBERED) | ALIAS_BIT(ALIAS_SCRATCH))

// What outlasts an attempt. A loop whose types turn out wider than they were on entering leaves a hint, and the
// graph is built again.
typedef struct {
    Arena *arena;
    Table hints, analysis_numbers;
    VECTOR(Analysis *) analyses;
    bool assumes_nothing; // of what loops carry
    bool is_too_large;
} Knowledge;

typedef struct {
    ZrVm *vm;
    NativeCode *code;
    Knowledge *knowledge;
    Arena *arena;
    SsaGraph *graph;
    Scope *scope;
    State state;
    bool compiles_unseen; // rather than leaving where an instruction has never run
    bool must_rebuild;
    bool is_in_first_turn;
    bool runs_once; // for each entry from the interpreter, so that its size matters more than its speed
    bool is_in_arm; // of a call site that has several callees
    bool calls_c;   // so its cost says little about the time that it takes
    uint32_t loop_depth, inlined_size, virtual_serial;
    uint32_t charging_calls; // how many calls that may use fuel have been built
    uint64_t effort;
    SsaValue *materialised[MOST_VIRTUALS]; // what each one last became
    SsaState *nothing;                     // for an exit after which no frame is needed
    VECTOR(const String *) field_names;
} Builder;

// ---- The current instruction

static inline Item *item_at(const Builder *b, int32_t offset) {
    return &b->state.items[b->scope->first + register_number(offset)];
}
static inline Item *closure_item(const Builder *b) {
    return &b->state.items[b->scope->first + register_count(b->scope->function)];
}
static inline uint32_t instruction_index(const Scope *scope) {
    return (uint32_t)(scope->instruction - scope->function->code);
}
static inline void set_result(const Builder *b, Item item) { *item_at(b, b->scope->instruction->a) = item; }
static inline bool is_reachable(const Builder *b) { return zr_ssa_current(b->graph) != NULL; }

// After one blame an instruction is built with its more careful guesses, and after two with none.
static inline uint32_t blame(const Builder *b) { return b->scope->function->jit->blames[instruction_index(b->scope)]; }
static inline bool may_guess(const Builder *b) { return blame(b) < 2; }
static inline bool has_seen(const Builder *b, unsigned bits) { return b->scope->instruction->seen & bits; }

// ---- Shorthand for SSA

static inline SsaValue *i32(const Builder *b, int64_t number) { return ssa_i32(b->graph, (int32_t)number); }
static inline SsaValue *i64(const Builder *b, int64_t number) { return ssa_i64(b->graph, number); }
static inline SsaValue *boxed_constant(const Builder *b, Value value) {
    return zr_ssa_constant(b->graph, SSA_BOXED, value);
}
static inline SsaValue *reference(const Builder *b, const void *object) {
    return zr_ssa_constant(b->graph, SSA_REF, (uintptr_t)object);
}
static inline SsaValue *machine(const Builder *b) { return zr_ssa_context(b->graph); }
static inline SsaValue *unary(const Builder *b, SsaOperation operation, SsaValue *operand) {
    return zr_ssa_unary(b->graph, operation, operand);
}

static inline SsaValue *binary(const Builder *b, SsaOperation operation, SsaValue *left, SsaValue *right) {
    return zr_ssa_binary(b->graph, operation, left, right);
}

static inline SsaAccess at(SsaValue *base, size_t offset, Alias alias) {
    return (SsaAccess){.base = base, .offset = (int32_t)offset, .alias = (uint8_t)alias};
}

static inline SsaAccess indexed(SsaAccess access, SsaValue *index, size_t scale) {
    access.index = index;
    access.scale = (uint8_t)scale;
    return access;
}

static inline SsaValue *load(const Builder *b, SsaType type, SsaAccess access) {
    return zr_ssa_load(b->graph, type, access);
}

static inline SsaValue *load_size(const Builder *b, SsaAccess access) {
    access.flags |= SSA_NON_NEGATIVE;
    return load(b, SSA_I32, access);
}

// A value that is known to be a reference.
static inline SsaValue *load_reference(const Builder *b, SsaAccess access) {
    return zr_ssa_unbox(b->graph, SSA_UNBOX_REFERENCE, load(b, SSA_BOXED, access), NO_EXIT);
}

static inline Item typed(Type type, SsaValue *value) { return (Item){.type = (uint8_t)type, .value = value}; }
static inline bool is_numeric(Item item) { return item.type == TYPE_INTEGER || item.type == TYPE_DOUBLE; }

// Paths within one instruction that differ only in the value that they give.
typedef struct {
    SsaBlock *block;
    SsaValue *value;
} Choice;

Choice zr_choice(const Builder *b, SsaType type);
void zr_choose(const Builder *b, const Choice *choice, SsaValue *value);
SsaValue *zr_chosen(const Builder *b, const Choice *choice);

// Branches, goes on where the condition holds, and returns the block for where it does not.
SsaBlock *zr_split(const Builder *b, SsaValue *condition);

// Gives `value` unless the condition holds, and goes on where it does.
void zr_choose_unless(const Builder *b, const Choice *choice, SsaValue *condition, SsaValue *value);

// ---- Items (item.c). A conversion that may exit also sharpens every register that holds the same value.

Item zr_constant_item(const Builder *b, Value value);
bool zr_item_is_constant(const Builder *b, Item item, Value *value);
Item zr_read(const Builder *b, int32_t offset);
SsaValue *zr_to_boxed(Builder *b, Item item);
SsaValue *zr_to_integer(Builder *b, Item item);
SsaValue *zr_to_double(Builder *b, Item item);
SsaValue *zr_to_boolean(Builder *b, Item item);
SsaValue *zr_to_reference(Builder *b, Item item);
SsaValue *zr_to_kind(Builder *b, Item item, Kind kind);

// Loads the result of the current instruction, unboxed at once if the instruction that uses it wants a number.
Item zr_load_result(Builder *b, SsaAccess access);

// The kind of object that an item is, as far as is known without a check; else KIND_COUNT.
Kind zr_known_kind(const Builder *b, Item item);

// Whether it is worth guessing that an item is a number, or an object of a kind.
static inline bool may_be_number(Item item) { return is_numeric(item) || item.type == TYPE_ANY; }

static inline bool may_be_kind(const Builder *b, Item item, Kind kind) {
    Kind known = zr_known_kind(b, item);
    return known == kind || (known == KIND_COUNT && (item.type == TYPE_ANY || item.type == TYPE_REFERENCE));
}

// ---- Exits (exits.c)

const Place *zr_place(Builder *b);

// Goes back to the interpreter before the current instruction, which must have had no effect yet.
SsaExit zr_exit_before(Builder *b, ExitKind kind);
static inline SsaExit guess(Builder *b) { return zr_exit_before(b, EXIT_GUESS); }
static inline void guard(Builder *b, SsaValue *condition) { zr_ssa_guard(b->graph, condition, guess(b)); }

// For a failure that ends the run.
SsaExit zr_exit_for_good(Builder *b);

// Deals with VALUE_FAILED from what the current instruction called, and returns the result as an item.
Item zr_check_result(Builder *b, SsaValue *result, bool may_suspend);

// ---- Fuel (fuel.c)

// Both pay on the way to an instruction of the current scope, which becomes the current one. The second only polls
// if the fuel might be spent.
void zr_poll_at(Builder *b, Instruction *instruction, uint32_t cost);
void zr_pay_at(Builder *b, Instruction *instruction, uint32_t cost);

// Makes sure of so much fuel, or leaves the current instruction to the interpreter.
void zr_require_fuel(Builder *b, uint32_t amount);

// Subtracts what is owed, but for `left`.
void zr_settle_fuel(Builder *b, uint32_t left);

// Comes before the compiled function returns, and counts that as a transfer.
void zr_poll_return(Builder *b);

// Comes before a call that may use any amount of fuel.
void zr_hand_over_fuel(Builder *b);

// ---- Paths (join.c, walk.c)

State zr_copy_state(Builder *b, const State *state);

// Forgets the current scope's registers that are not in the set.
void zr_prune(const Builder *b, const uint64_t *live);
void zr_prune_across(const Builder *b);

// Ends the current path at a join, unless it has ended already.
void zr_add_edge_to(Builder *b, Join *join);
void zr_go_to(Builder *b, const Block *block);

// Goes on where the paths meet, and empties the join. False if there are none.
bool zr_merge(Builder *b, Join *join);

// The narrowest type of a phi that can hold an item, or both of two types.
Type zr_phi_type(Item item);
Type zr_common_type(Type one, Type other);

SsaValue *zr_new_phi(const Builder *b, SsaBlock *block, Type type);

// The item for a phi, once the phi's block is current.
Item zr_phi_item(const Builder *b, SsaValue *phi, Type type);

Item zr_whole_item(const Builder *b, SsaValue *whole, uint32_t bits);

// The item in the form of a type that is at least as wide as its own.
SsaValue *zr_widen(Builder *b, Item item, Type type);

// Makes a new scope current, with dead registers. The function must have an analysis.
void zr_open_scope(Builder *b, Scope *scope, Function *function);
void zr_build_scope(Builder *b);

// NULL if the function cannot be compiled.
const Analysis *zr_analysis_of(Builder *b, Function *function);

// Keeps an old object alive for as long as the code.
void zr_rely_on(Builder *b, void *object);

_Noreturn void zr_give_up(Builder *b);

// ---- Objects (virtual.c, memory.c)

static inline const Virtual *virtual_of(const Builder *b, Item item) {
    return item.type == TYPE_VIRTUAL ? b->state.virtuals[item.virtual] : NULL;
}

// Its fields are for the caller to fill in.
Virtual *zr_draft_virtual(Builder *b, Kind kind, void *model, uint32_t count);

// A copy of a virtual object, for a change to it, with room for `count` fields.
Virtual *zr_redraft_virtual(Builder *b, const Virtual *object, uint32_t count);

// Makes a new object, which stays virtual if there is room for it.
Item zr_new_virtual(Builder *b, const Virtual *draft);

// Sets or adds a field of a virtual object, which gets `model`. False if that would make it contain itself.
bool zr_set_virtual_field(Builder *b, Item object, uint32_t index, Item value, void *model);

// Allocates it after all, and puts the result in its place everywhere.
SsaValue *zr_materialise(Builder *b, uint32_t virtual);

// The virtual objects that can be reached from some items, as a set of bits.
uint32_t zr_reachable_virtuals(const State *state, const Item *items, uint32_t count);

// Allocates and fills an object, whose fields are boxed.
SsaValue *zr_build_object(Builder *b, const Virtual *object, SsaValue *const *fields);

// Gives a record whose shape has no room for another field its next step of overflow slots.
void zr_grow_overflow(Builder *b, SsaValue *record, const Shape *shape);

// A store into an object that may be old, with the write barrier.
void zr_store_item(Builder *b, SsaAccess access, Item item);

Alias zr_field_alias(Builder *b, const String *name);

// ---- Instructions

// Calls a C function that takes the machine first and may allocate or raise.
SsaValue *zr_call_helper(Builder *b, CFunction function, AliasSet writes, SsaValue *const *arguments, uint32_t count);
#define CALL_HELPER(b, function, writes, ...)                                     \
    zr_call_helper(b, (CFunction)(function), writes, (SsaValue *[]){__VA_ARGS__}, \
                   COUNT_OF(((SsaValue *[]){__VA_ARGS__})))

SsaAccess zr_scratch(const Builder *b, uint32_t number);

// Boxes a row of the current scope's registers into the scratch registers, from `to` on.
void zr_pass_row(Builder *b, int32_t offset, uint32_t count, uint32_t to);

// Leaves the current instruction to the slow path, with no guess about it.
void zr_build_generic(Builder *b);

void zr_build_instruction(Builder *b);
void zr_build_arithmetic(Builder *b);
void zr_build_unary(Builder *b);
SsaValue *zr_build_comparison(Builder *b, Operation operation, Item left, Item right);
SsaValue *zr_to_int32(Builder *b, Item item);

// What the feedback of the current instruction, and the types that are known, say to guess.
bool zr_expects_numbers(const Builder *b, Item left, Item right);
bool zr_expects_integer(const Builder *b, Item item);

Item zr_build_any_binary(Builder *b, Operation operation, Item left, Item right);
void zr_build_jump(Builder *b);
void zr_build_for_next(Builder *b);
void zr_build_element(Builder *b);
void zr_build_length(Builder *b);
void zr_build_property(Builder *b);
void zr_build_variable(Builder *b);
void zr_build_maker(Builder *b);
void zr_build_call(Builder *b);
void zr_build_method_call(Builder *b);

// Roughly how many instructions inlining would add at an instruction.
uint32_t zr_callee_size(const Instruction *instruction);

// The arguments are the `count` registers from `first`. Any closure is in the register before them.
void zr_build_script_call(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_inlining);
void zr_build_native_call(Builder *b, const Native *native, int32_t first, uint32_t count);

// Calls whatever is in the register `callee`, with the `count` arguments after it, guessing that it is a closure.
void zr_build_closure_call(Builder *b, Item callee, int32_t slot, uint32_t count);

// False, having built nothing, if the call is not of the intrinsic's usual case.
bool zr_build_intrinsic(Builder *b, const Native *native, int32_t first, uint32_t count);

// The kind to guess for what the current instruction indexes, measures or walks; KIND_COUNT for none.
Kind zr_expected_container(const Builder *b, Item item);

// The parts of arrays and strings. Indexes are the caller's to check; zr_ascii_size checks that a string is ASCII.
SsaValue *zr_array_count(const Builder *b, SsaValue *array);
SsaAccess zr_array_element(const Builder *b, SsaValue *array, SsaValue *index);
SsaValue *zr_ascii_size(Builder *b, SsaValue *string);
SsaValue *zr_string_byte(const Builder *b, SsaValue *string, SsaValue *index);

#endif
