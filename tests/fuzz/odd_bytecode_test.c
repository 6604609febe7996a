// `odd_bytecode_test COUNT [FIRST_SEED]` compares the tiers on odd bytecode. A single module is also listed.
#include "finding.h"
#include "odd_bytecode.h"

#include <signal.h>

static volatile unsigned long seed;

// Not safe in a signal handler, but the process is lost anyway.
static void name_seed(int number) {
    fprintf(stderr, "The seed was %lu.\n", seed); // NOLINT(bugprone-signal-handler)
    signal(number, SIG_DFL);
}

int main(int count, char **arguments) {
    unsigned long modules = count > 1 ? strtoul(arguments[1], NULL, 10) : 0, finished = 0, compiled = 0, left = 0;
    unsigned long first = count > 2 ? strtoul(arguments[2], NULL, 10) : 1;
    require(modules > 0, "the first argument is a number of modules");
    signal(SIGABRT, name_seed);
    signal(SIGSEGV, name_seed);
    for (seed = first; seed < first + modules; seed++) {
        Arena arena = zr_arena(zr_system_allocator());
        Verdict verdict = zr_try_odd_bytecode(&arena, TEXT(""), seed, modules == 1 ? stdout : NULL);
        require(verdict.status != STATUS_REJECTED, "a module that verifies is loaded");
        finished += verdict.status != STATUS_ERROR;
        compiled += verdict.compilations > 0;
        left += verdict.abandoned_compilations > 0;
        zr_arena_free(&arena);
    }
    printf("; %lu modules: %lu had no uncaught error, %lu were compiled, %lu abandoned some native code\n", modules,
           finished, compiled, left);
    // Programs that die early, or never enter their native code, would test little.
    return modules >= 100 && (finished < modules / 4 || left < compiled / 10);
}
