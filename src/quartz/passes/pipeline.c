#include "quartz/passes/pipeline.h"

#include "quartz/ir/validate.h"
#include "quartz/passes/passes.h"

// One pass makes work for another. Real code settles in two or three rounds; the limit keeps any code linear.
enum { MOST_ROUNDS = 6 };

static const struct {
    bool (*run)(IrFunction *);
    char name[24];
} passes[] = {
    {qz_propagate_constants, "constant propagation"},
    {qz_thread_jumps, "jump threading"},
    {qz_eliminate_dead_code, "dead code elimination"},
    {qz_merge_blocks, "block merging"},
};

// After an error, lowering leaves out what it has refused.
static void validate(IrFunction *function, const Module *module, const char *stage) {
    if (!IS_CHECKED_BUILD || function->program->diagnostics->error_count) return;
    const char *fault = qz_validate_ir(function, module);
    ASSERT_SAYING(!fault, zr_text_format(function->arena, "after %s, %s", stage, fault).bytes);
}

void qz_run_passes(IrFunction *function, const Module *module) {
    validate(function, module, "lowering");
    if (function->program->options->skip_passes) return;
    size_t idle = 0;
    for (size_t i = 0; i < MOST_ROUNDS * COUNT_OF(passes) && idle < COUNT_OF(passes); i++) {
        size_t pass = i % COUNT_OF(passes);
        idle = passes[pass].run(function) ? 0 : idle + 1;
        validate(function, module, passes[pass].name);
    }
}
