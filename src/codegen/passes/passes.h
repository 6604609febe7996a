// The optimisation passes. Each file opens with its idea, and pipeline.c has their order.
//
// A pass gets a normalised graph (codegen/ssa/normalise.h), and need not leave one: the pipeline restores the form.
#ifndef ZR_CODEGEN_PASSES_PASSES_H
#define ZR_CODEGEN_PASSES_PASSES_H

#include "codegen/ssa/graph.h"

void zr_number_values(SsaGraph *graph);         // value_numbering.c
void zr_eliminate_dead_code(SsaGraph *graph);   // dead_code_elimination.c
void zr_thread_jumps(SsaGraph *graph);          // jump_threading.c
void zr_unbox_phis(SsaGraph *graph);            // phi_unboxing.c
void zr_analyse_ranges(SsaGraph *graph);        // range_analysis.c
void zr_predicate_loops(SsaGraph *graph);       // loop_predication.c
void zr_reduce_strength(SsaGraph *graph);       // strength_reduction.c
void zr_hoist_loop_invariants(SsaGraph *graph); // loop_invariant_code_motion.c
void zr_sink_code(SsaGraph *graph);             // code_sinking.c

#endif
