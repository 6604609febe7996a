// What the loader finds out about a program, and the passes that do so. In order:
//
//   1. Following calls and jumps from the entry gives each function its instructions, its arity and its frame.
//   2. CALL_INDIRECT does not say how many arguments it takes; only the callee's type can. But typing needs the depths
//      of the stack, and those need the arities. So if there is such a call, the types are inferred once without the
//      depths, ignoring conflicts. That is only tentative: the next two passes check it.
//   3. The depth of the operand stack at each instruction.
//   4. The types.
//
// Each pass sweeps a function in reverse postorder until nothing changes, which takes a few sweeps for any code that a
// compiler or a person would write. All draw on one budget, linear in the program's size; beyond it they refuse.
#ifndef ZR_GUESTS_ATLAS_ANALYSIS_H
#define ZR_GUESTS_ATLAS_ANALYSIS_H

#include "guests/atlas/type.h"

// The types on an operand stack, from the top. It may go on below the stack's depth.
typedef struct AtlasTypeStack {
    AtlasType *type;
    const struct AtlasTypeStack *below;
} AtlasTypeStack;

// An instruction. There is one more than the code has: a RETURN, for whatever runs off the end.
typedef struct {
    AtlasOpcode opcode;
    // A place in one of the program's lists, a jump's target, or an AtlasExternal, where the instruction has such a
    // thing. For CALL_INDIRECT the arity, or NO_INDEX if no function can get there, so that the call must fail.
    uint32_t operand;
    uint32_t routine; // NO_INDEX if no path leads here
    uint32_t depth;   // before it runs; NO_INDEX if it never does
    bool is_target;   // of a jump or a call
    const AtlasTypeStack *stack;
    AtlasType *result; // what it leaves on top
} AtlasSite;

typedef struct {
    Text name;
    uint32_t entry, arity;
    uint32_t slot_count; // with the arguments
    uint32_t deepest;    // the most values on its operand stack
    IndexVector order;   // its instructions in reverse postorder; none if it cannot be called
    AtlasType *type, *result, **slots;
} AtlasRoutine;

struct AtlasAnalysis {
    Arena *arena;
    const AtlasProgram *program;
    Diagnostics *diagnostics;
    AtlasSite *sites;
    VECTOR(AtlasRoutine) routines; // the program's functions, and then `main` if it is none of them
    IndexVector reached;           // the routines that can be called, starting with `main`
    int64_t budget;
    bool failed;
};

// What a value on the stack costs of the budget where it may make for a step of the translated code.
enum { ATLAS_STEP_COST = 32 };

GuestPlace zr_atlas_place(const AtlasAnalysis *analysis, uint32_t index);

// Reports an error at an instruction, unless there has been one. Returns false.
bool zr_atlas_refuse(AtlasAnalysis *analysis, uint32_t index, const char *format, ...) PRINTF_LIKE(3, 4);

// Draws on the budget. Returns false if the analysis has failed, now or earlier.
bool zr_atlas_charge(AtlasAnalysis *analysis, uint32_t index, uint64_t units);

// Where control can go next, with the following instruction last. Returns how many places there are.
int zr_atlas_successors(const AtlasAnalysis *analysis, uint32_t index, uint32_t successors[2]);

// The form of the instruction, or of the external function that it calls.
static inline const AtlasForm *atlas_site_form(const AtlasSite *site) {
    return site->opcode == ATLAS_EXTERN_CALL ? &zr_atlas_externals[site->operand] : &zr_atlas_forms[site->opcode];
}

// How many values the instruction takes. RETURN takes one only if there is one, which this leaves out.
uint32_t zr_atlas_pop_count(const AtlasAnalysis *analysis, const AtlasSite *site);

// The type of the nth value from the top.
static inline const AtlasType *atlas_type_below(const AtlasSite *site, uint32_t count) {
    const AtlasTypeStack *cell = site->stack;
    while (count--) cell = cell->below;
    return cell->type;
}

bool zr_atlas_find_routines(AtlasAnalysis *analysis); // routines.c
bool zr_atlas_infer_arities(AtlasAnalysis *analysis); // type_inference.c
bool zr_atlas_find_depths(AtlasAnalysis *analysis);   // stack_depths.c
bool zr_atlas_infer_types(AtlasAnalysis *analysis);   // type_inference.c

#endif
