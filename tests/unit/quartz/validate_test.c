// The validator of the IR accepts what lowering and the passes make, and names each rule that is broken on purpose.
#include "fixture.h"

#include "quartz/driver/loader.h"
#include "quartz/ir/analysis.h"
#include "quartz/ir/validate.h"
#include "quartz/lower/lower.h"
#include "quartz/passes/pipeline.h"

static Module module;

// The blocks are the test, the two arms, and the return.
static IrFunction lowered(void) {
    static const CompileOptions options = {0};
    SourceFile file = main_file("f(a) { var x = 1; if (a) x = a + 2; else a(); return x; }");
    ResolvedProgram *program = qz_load_program(&arena, &arena, file, &options, &diagnostics);
    module = (Module){0};
    Pool pool = {.arena = &arena, .module = &module, .program = program};
    IrFunction function = qz_lower(&arena, &pool, LAST(&program->functions));
    qz_count_predecessors(&function);
    qz_count_uses(&function);
    return function;
}

static Text fault_of(IrFunction *function) {
    const char *fault = qz_validate_ir(function, &module);
    return text_of(fault ? fault : "none");
}

static IrInstruction *find(const IrFunction *function, Opcode opcode) {
    IrInstruction *instruction = function->code.items;
    while (instruction->opcode != opcode) instruction++;
    return instruction;
}

static void test_sound_function(void) {
    IrFunction function = lowered();
    CHECK_TEXT(fault_of(&function), "none");
    qz_run_passes(&function, &module);
    CHECK_TEXT(fault_of(&function), "none");
}

static void test_graph(void) {
    IrFunction function = lowered();
    function.first->otherwise = NULL;
    CHECK_TEXT(fault_of(&function), "the edges do not suit the exit");

    function = lowered();
    function.first->next = function.first->next->next;
    CHECK_TEXT(fault_of(&function), "an edge leads to a block that was removed");

    function = lowered();
    function.first->count++;
    CHECK_TEXT(fault_of(&function), "the instructions of two blocks overlap");
}

static void test_paths(void) {
    IrFunction function = lowered();
    find(&function, OP_PUSH_CONST)->opcode = OP_PUSH_NIL;
    CHECK_TEXT(fault_of(&function), "an opcode has no place in the IR");

    function = lowered();
    find(&function, OP_SET_LOCAL)->opcode = OP_POP;
    CHECK_TEXT(fault_of(&function), "a variable is read before it is written");

    function = lowered();
    find(&function, OP_PUSH_CONST)->opcode = OP_NEGATE;
    CHECK_TEXT(fault_of(&function), "an instruction lacks an operand");

    function = lowered();
    find(&function, OP_ADD)->opcode = OP_SWAP;
    CHECK_TEXT(fault_of(&function), "the function is left with values on the stack");

    function = lowered();
    find(&function, OP_POP)->opcode = OP_NEGATE;
    CHECK_TEXT(fault_of(&function), "paths meet with stacks of different depths");
}

static void test_analyses(void) {
    IrFunction function = lowered();
    function.first->otherwise = function.first->target;
    CHECK_TEXT(fault_of(&function), "a block that cannot be reached is still listed");

    function = lowered();
    function.first->target->target = function.first->otherwise;
    CHECK_TEXT(fault_of(&function), "the count of predecessors is stale");

    function = lowered();
    find(&function, OP_GET_LOCAL)->opcode = OP_NEW_OBJECT;
    CHECK_TEXT(fault_of(&function), "the count of uses is stale");
}

static void tests(void *context) {
    (void)context;
    test_sound_function();
    test_graph();
    test_paths();
    test_analyses();
}

int main(void) { return run_tests(tests); }
