#include "quartz/passes.h"

// One pass makes work for another. Real code settles in two or three rounds; the limit keeps any code linear.
enum { MOST_ROUNDS = 6 };

static bool (*const passes[])(IrFunction *) = {
    qz_propagate_constants,
    qz_thread_jumps,
    qz_remove_dead_code,
    qz_merge_blocks,
};

void qz_optimise(IrFunction *function) {
    size_t idle = 0;
    for (size_t i = 0; i < MOST_ROUNDS * COUNT_OF(passes) && idle < COUNT_OF(passes); i++)
        idle = passes[i % COUNT_OF(passes)](function) ? 0 : idle + 1;
}
