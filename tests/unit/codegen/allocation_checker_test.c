// The checker of register allocations must accept a sound one, and notice each kind of damage to it.
#include "check.h"
#include "codegen/target/link.h"

#if HAS_CODEGEN && defined(ZR_CHECKED)
#include "codegen/passes/pipeline.h"
#include "codegen/regalloc/checker.h"
#include "codegen/regalloc/regalloc.h"
#include "codegen/x64/back_end.h"
#include "workbench.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ACCEPTED, NOTICED, NOTHING_TO_DAMAGE };

static void collect(void) {}

// A loop that keeps an object and a counter alive across a safepoint, and then needs both for an exit and a store.
static Plan allocate_loop(void) {
    start();
    SsaValue *object = parameter(0, SSA_REF);
    CountedLoop loop = open_loop(number(0), SSA_LESS, parameter(1, SSA_I32));
    zr_ssa_call_c(graph, &(SsaCall){.function = collect, .is_safepoint = true}, NULL, 0);
    SsaExit exit = {.state = zr_ssa_state(graph, &loop.counter, 1, NULL)};
    zr_ssa_guard(graph, binary(SSA_NOT_EQUAL, loop.counter, number(7)), exit);
    zr_ssa_store(graph, (SsaAccess){object, .alias = FIELDS}, loop.counter);
    close_loop(loop, 1);
    zr_ssa_return(graph, object);

    CHECK(zr_optimise_graph(graph, NULL, true));
    Plan plan = {.graph = graph, .arena = &arena};
    zr_select_steps(&plan, zr_x64_select);
    zr_allocate_registers(&plan);
    return plan;
}

// Each of these returns whether it found something to damage in the block.
typedef bool (*Damage)(BlockPlan *block);

static bool do_nothing(BlockPlan *block) { return block != NULL; }

static bool drop_moves(BlockPlan *block) {
    FOR_EACH(PlanStep, step, &block->steps) {
        if (!step->moves.count) continue;
        step->moves.count = 0;
        return true;
    }
    return false;
}

static bool drop_transfers(BlockPlan *block) {
    bool had_some = block->transfers.count > 0;
    block->transfers.count = 0;
    return had_some;
}

static bool drop_roots(BlockPlan *block) {
    FOR_EACH(PlanStep, step, &block->steps) {
        if (!step->roots.count) continue;
        step->roots.count = 0;
        return true;
    }
    return false;
}

static bool misplace_state(BlockPlan *block) {
    FOR_EACH(PlanStep, step, &block->steps) {
        if (!step->value->state || !step->value->state->count) continue;
        step->state_registers[0] = XMM0;
        return true;
    }
    return false;
}

static void report_noticed(int signal_number) {
    (void)signal_number;
    _exit(NOTICED);
}

// A broken invariant ends the process, so a child does the damage.
static int outcome_of(Plan *plan, Damage damage) {
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        signal(SIGABRT, report_noticed);
        uint32_t at = 0;
        while (at < graph->blocks.count && !damage(&plan->blocks[at])) at++;
        if (at == graph->blocks.count) _exit(NOTHING_TO_DAMAGE);
        zr_check_allocation(plan);
        _exit(ACCEPTED);
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int main(void) {
    Plan plan = allocate_loop();
    CHECK(outcome_of(&plan, do_nothing) == ACCEPTED);
    CHECK(outcome_of(&plan, drop_moves) == NOTICED);
    CHECK(outcome_of(&plan, drop_transfers) == NOTICED);
    CHECK(outcome_of(&plan, drop_roots) == NOTICED);
    CHECK(outcome_of(&plan, misplace_state) == NOTICED);
    return clear_workbench();
}
#else
int main(void) { return skip_checks("only a checked build with a code generator checks allocations"); }
#endif
