#include "codegen/passes/pipeline.h"

#include "codegen/passes/passes.h"
#include "codegen/ssa/normalise.h"
#include "codegen/ssa/phi_placement.h"
#include "codegen/ssa/print.h"
#include "codegen/ssa/validate.h"

typedef struct {
    SsaGraph *graph;
    TextBuilder *log;
    bool validate, is_valid;
} Pipeline;

// Whether a pass may set the `replacement` of values, which normalising then applies.
typedef enum { KEEPS_VALUES, REPLACES_VALUES } PassKind;

static void run_pass(Pipeline *pipeline, const char *name, void (*pass)(SsaGraph *graph), PassKind kind) {
    if (!pipeline->is_valid) return;
    SsaGraph *graph = pipeline->graph;
    TextBuilder *log = pipeline->log;
    pass(graph);
    ASSERT(!graph->filter);
    if (kind == REPLACES_VALUES || graph->flow_changed) zr_normalise_graph(graph);
    if (log) {
        zr_append_format(log, "-- after %s\n", name);
        zr_print_graph(log, graph);
    }
    if (pipeline->validate && !zr_validate_graph(graph, log)) pipeline->is_valid = false;
}

static void simplify(Pipeline *pipeline) {
    run_pass(pipeline, "value numbering", zr_number_values, REPLACES_VALUES);
    run_pass(pipeline, "removing dead values", zr_eliminate_dead_code, KEEPS_VALUES);
}

static void optimise(Pipeline *pipeline) {
    const SsaGraph *graph = pipeline->graph;
    run_pass(pipeline, "building", zr_place_phis, REPLACES_VALUES);
    uint32_t block_count = graph->blocks.count;
    simplify(pipeline);
    uint32_t value_count = graph->value_count;
    run_pass(pipeline, "jump threading", zr_thread_jumps, KEEPS_VALUES);
    run_pass(pipeline, "unboxing phis", zr_unbox_phis, REPLACES_VALUES);
    // Where branches have gone, more instructions dominate each other; and new boxes may meet their unboxings.
    if (graph->blocks.count != block_count || graph->value_count != value_count) simplify(pipeline);
    run_pass(pipeline, "range analysis", zr_analyse_ranges, KEEPS_VALUES);
    run_pass(pipeline, "predicting bounds", zr_predicate_loops, KEEPS_VALUES);
    run_pass(pipeline, "lowering", zr_reduce_strength, REPLACES_VALUES);
    run_pass(pipeline, "hoisting", zr_hoist_loop_invariants, KEEPS_VALUES);
    simplify(pipeline);
    run_pass(pipeline, "sinking", zr_sink_code, KEEPS_VALUES);
}

bool zr_optimise_graph(SsaGraph *graph, TextBuilder *log, bool validate) {
    Pipeline pipeline = {graph, log, validate, .is_valid = !validate || zr_validate_terminators(graph, log)};
    optimise(&pipeline);
    return pipeline.is_valid;
}
