// The passes over the SSA form. Each file opens with its idea; compile.c has their order.
#ifndef ZR_CODEGEN_PASSES_PASSES_H
#define ZR_CODEGEN_PASSES_PASSES_H

#include "codegen/ssa/graph.h"

// ---- On single values

// What a BOXED can hold, as a set.
enum { KIND_INTEGER = 1, KIND_DOUBLE = 2, KIND_REFERENCE = 4, KIND_MARKER = 8, ALL_KINDS = 15 };

// The kinds that a BOXED may have, going by its definition alone.
unsigned zr_possible_kinds(const SsaValue *boxed);

// The kinds that an SSA_IS_ or SSA_UNBOX_ operation accepts; 0 for other operations.
unsigned zr_accepted_kinds(int operation);

// Computes a value whose inputs are constants. Returns false if it cannot be, or would exit or trap.
bool zr_evaluate_value(const SsaValue *value, uint64_t *bits);

// Returns the value, perhaps changed, or a simpler one to stand for it. It may append to the current block.
SsaValue *zr_fold_value(SsaGraph *graph, SsaValue *value);
SsaValue *zr_fold_condition(SsaGraph *graph, SsaValue *value);

// The one value other than itself that a phi can have, or NULL.
SsaValue *zr_sole_input(SsaValue *phi);

// ---- On graphs

// Gives the phis of variables their inputs. It must come first.
void zr_resolve_variables(SsaGraph *graph);

// Applies replacements and drops unreachable blocks and redundant phis. Afterwards no edge leads from a block with
// several successors to one with several predecessors, and orders, dominators and loops are known. The other passes
// need a tidy graph.
void zr_tidy_graph(SsaGraph *graph);

// The part of tidying that analyses. It needs graph->blocks in reverse postorder.
void zr_analyse_flow(SsaGraph *graph);

void zr_thread_jumps(SsaGraph *graph);
void zr_unbox_phis(SsaGraph *graph);
void zr_number_values(SsaGraph *graph);
void zr_analyse_ranges(SsaGraph *graph);
void zr_predict_bounds(SsaGraph *graph);
void zr_lower_operations(SsaGraph *graph);
void zr_hoist_invariants(SsaGraph *graph);
void zr_remove_dead_values(SsaGraph *graph);
void zr_sink_values(SsaGraph *graph);

// How often each value is used, by id. Being in a state counts as more than one use.
uint32_t *zr_count_uses(SsaGraph *graph);

void zr_print_graph(TextBuilder *out, const SsaGraph *graph);

// Each returns false after describing the first fault to `log`, which may be NULL. The first is for a graph as it was
// built, the second for a tidy one.
bool zr_validate_terminators(SsaGraph *graph, TextBuilder *log);
bool zr_validate_graph(SsaGraph *graph, TextBuilder *log);

#endif
