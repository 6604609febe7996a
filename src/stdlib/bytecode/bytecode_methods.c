// The array methods that call a function for each element, written in bytecode.
//
// In C they would wait on the C stack, where a fiber cannot yield and a run cannot pause. As bytecode they are
// ordinary calls, which the JIT can inline together with their callback. All have the same loop:
//
//     start;  for (element in array) { step }  finish
//
// Each becomes a program of its own when it is first called, and passes the verifier like any other.
#include "stdlib/support/arguments.h"

#include "bytecode/verify/verify.h"
#include "vm/objects/program.h"

enum { ARRAY, CALLBACK, RESULT, WALKED, CURSOR, ELEMENT, LOCAL_COUNT }; // locals; `reduce` is passed its RESULT
enum { OWN_NAME, PUSH_NAME, ZERO, NO, YES, CONSTANT_COUNT };            // constants
enum { TO_LOOP, TO_STEP, TO_NEXT, LABEL_COUNT };                        // targets
enum { PREPARE };                                                       // the one global
enum { END = OPCODE_COUNT, MOST_LINES = 13 };

typedef struct {
    uint8_t opcode, operands[MOST_OPERANDS];
} Line;

typedef struct {
    char name[16];
    uint8_t parameter_count;
    Line start[MOST_LINES], step[MOST_LINES], finish[3];
} Walker;

// clang-format off
#define DO(opcode, ...)  {OP_##opcode, {__VA_ARGS__}}
#define LINES(...)       {__VA_ARGS__, {END, {0}}}
#define GET(local)       DO(GET_LOCAL, local)
#define SET(local)       DO(SET_LOCAL, local)
#define DROP             DO(POP, 0)
#define GIVE_NIL         DO(PUSH_NIL, 0), DO(RETURN, 0)
#define GIVE_CONSTANT(c) DO(PUSH_CONST, c), DO(RETURN, 0)
#define GIVE_LOCAL(l)    GET(l), DO(RETURN, 0)
#define CALL_BACK        GET(CALLBACK), GET(ELEMENT), DO(CALL_VALUE, 1)
#define PUSH_IT          DO(CALL_METHOD, PUSH_NAME, 1), DROP
#define CALL_PREPARE     DO(GET_GLOBAL, PREPARE), GET(ARRAY), GET(CALLBACK), DO(CALL_VALUE, 2)

// A callback that is no function fails when it is called. Only for an empty array does it need a check of its own.
#define CHECK_IF_EMPTY \
    GET(ARRAY), DO(ARRAY_LENGTH, 0), DO(PUSH_CONST, ZERO), DO(EQUAL, 0), DO(JUMP_IF_FALSE, TO_LOOP), CALL_PREPARE, DROP

static const Walker walkers[] = {
    {"array.map", 2,
     LINES(CALL_PREPARE, SET(RESULT)),
     LINES(GET(RESULT), CALL_BACK, PUSH_IT),
     LINES(GIVE_LOCAL(RESULT))},
    {"array.filter", 2,
     LINES(DO(MAKE_ARRAY, 0), SET(RESULT), CHECK_IF_EMPTY),
     LINES(CALL_BACK, DO(JUMP_IF_FALSE, TO_NEXT), GET(RESULT), GET(ELEMENT), PUSH_IT),
     LINES(GIVE_LOCAL(RESULT))},
    {"array.find", 2,
     LINES(CHECK_IF_EMPTY),
     LINES(CALL_BACK, DO(JUMP_IF_FALSE, TO_NEXT), GIVE_LOCAL(ELEMENT)),
     LINES(GIVE_NIL)},
    {"array.some", 2,
     LINES(CHECK_IF_EMPTY),
     LINES(CALL_BACK, DO(JUMP_IF_FALSE, TO_NEXT), GIVE_CONSTANT(YES)),
     LINES(GIVE_CONSTANT(NO))},
    {"array.every", 2,
     LINES(CHECK_IF_EMPTY),
     LINES(CALL_BACK, DO(JUMP_IF_TRUE, TO_NEXT), GIVE_CONSTANT(NO)),
     LINES(GIVE_CONSTANT(YES))},
    {"array.forEach", 2,
     LINES(CHECK_IF_EMPTY),
     LINES(CALL_BACK, DROP),
     LINES(GIVE_NIL)},
    {"array.reduce", 3,
     LINES(CHECK_IF_EMPTY),
     LINES(GET(CALLBACK), GET(RESULT), GET(ELEMENT), DO(CALL_VALUE, 2), SET(RESULT)),
     LINES(GIVE_LOCAL(RESULT))},
};

static const Line loop_start[] = LINES(GET(ARRAY), SET(WALKED), DO(PUSH_CONST, ZERO), SET(CURSOR), DO(JUMP, TO_NEXT));
static const Line loop_end[] = LINES(DO(FOR_NEXT, TO_STEP, WALKED, ELEMENT));
static const Line empty_entry[] = LINES(GIVE_NIL);
// clang-format on

typedef struct {
    const Walker *walker;
    Program *program;
    bool is_valid;
} Assembly;

// Checks the callback, and returns an empty array with room for what `map` will put in it.
static NATIVE(prepare) {
    if (!zr_expect_callable(vm, zr_running_native(vm)->definition.name, arguments[1])) return VALUE_FAILED;
    return zr_new_array(vm, as_array(arguments[0])->count);
}

// Returns the place after the lines.
static uint32_t add_lines(Arena *arena, ModuleFunction *function, const Line *line) {
    for (; line->opcode != END; line++)
        PUSH(arena, &function->code,
             (Bytecode){(Opcode)line->opcode, {line->operands[0], line->operands[1], line->operands[2]}});
    return function->code.count;
}

static ModuleFunction assemble_walker(Arena *arena, const Walker *walker) {
    ModuleFunction function = {
        .name = OWN_NAME, .parameter_count = walker->parameter_count, .local_count = LOCAL_COUNT};
    uint32_t labels[LABEL_COUNT];
    labels[TO_LOOP] = add_lines(arena, &function, walker->start);
    labels[TO_STEP] = add_lines(arena, &function, loop_start);
    labels[TO_NEXT] = add_lines(arena, &function, walker->step);
    add_lines(arena, &function, loop_end);
    add_lines(arena, &function, walker->finish);
    FOR_EACH(Bytecode, instruction, &function.code) {
        if (opcode_jumps(instruction->opcode)) instruction->operands[0] = labels[instruction->operands[0]];
    }
    return function;
}

static void assemble_module(void *context) {
    Assembly *assembly = context;
    Arena *arena = &assembly->program->arena;
    Module *module = assembly->program->module = ARENA_NEW(arena, Module);
    const Constant constants[CONSTANT_COUNT] = {
        [OWN_NAME] = {CONSTANT_STRING, .string = text_of(assembly->walker->name)},
        [PUSH_NAME] = {CONSTANT_STRING, .string = TEXT("push")},
        [ZERO] = {CONSTANT_NUMBER, .number = 0},
        [NO] = {CONSTANT_BOOLEAN, .boolean = false},
        [YES] = {CONSTANT_BOOLEAN, .boolean = true},
    };
    for (size_t i = 0; i < CONSTANT_COUNT; i++) PUSH(arena, &module->constants, constants[i]);
    PUSH(arena, &module->globals, (ModuleGlobal){.name = NO_INDEX, .is_constant = true});
    ModuleFunction entry = {.name = NO_INDEX};
    add_lines(arena, &entry, empty_entry);
    PUSH(arena, &module->functions, entry);
    PUSH(arena, &module->functions, assemble_walker(arena, assembly->walker));
    Diagnostics diagnostics = {.arena = arena};
    assembly->is_valid = zr_verify_module(arena, module, TEXT(""), &diagnostics);
}

static Value link_walker(ZrVm *vm, Assembly *assembly) {
    Program *program = assembly->program;
    program->is_library = true;
    if (!zr_arena_protect(&program->arena, assemble_module, assembly)) return zr_out_of_memory(vm);
    if (!assembly->is_valid) return zr_raise(vm, "the bytecode of %s does not verify", assembly->walker->name);
    if (!zr_link_program(vm, program)) return VALUE_FAILED;
    NativeDefinition definition = {.name = assembly->walker->name, .call = prepare, .least = 2, .most = 2};
    Value native = zr_new_native(vm, &definition, false);
    if (native == VALUE_FAILED) return VALUE_FAILED;
    store(vm, &slots_of(program->globals)[PREPARE], native);
    Value closure = program_function(program, 1);
    as_closure(closure)->function->is_method = true;
    return closure;
}

Value zr_new_walker(ZrVm *vm, const char *name) {
    Assembly assembly = {.walker = walkers, .program = zr_new_program(vm)};
    if (!assembly.program) return VALUE_FAILED;
    while (strcmp(assembly.walker->name, name) != 0) assembly.walker++;
    Value program = reference_value(assembly.program);
    Roots roots;
    add_roots(vm, &roots, &program, 1);
    Value closure = link_walker(vm, &assembly);
    remove_roots(vm, &roots);
    return closure;
}
