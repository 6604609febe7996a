#include "odd_bytecode.h"

#include "bytecode/assembly/disassemble.h"
#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "finding.h"
#include "odd_module.h"

// From SAMPLED_THRESHOLD on, the machine finds hot code as it does for users, which takes many more turns.
enum { FUEL = 30000, FUEL_UNDER_COLLECTION = 8000, TURNS = 20, SAMPLED_THRESHOLD = 100, SAMPLED_FACTOR = 12 };

static void add_signature(Generator *generator, const Role *role) {
    bool is_version_2 = generator->module->layout == LAYOUT_V2;
    ModuleFunction function = {.name = NO_INDEX, .parameter_count = (uint32_t)strlen(role->parameters)};
    if (is_version_2) function.capture_count = (uint32_t)strlen(role->captures);
    if (is_version_2 && function.parameter_count == 2) function.optional_count = choose(generator, 3) > 0;
    PUSH(generator->arena, &generator->module->functions, function);
}

static void add_method(Generator *generator, ModuleClass *class, Text name, uint32_t function) {
    ModuleMethod method = {zr_odd_string(generator, name), function, function == FUNCTION_STATIC};
    PUSH(generator->arena, &class->methods, method);
}

// The first class has every method. The others have some, and in version 2 inherit the rest.
static void add_class(Generator *generator, uint32_t index) {
    Module *module = generator->module;
    ModuleClass class = {.name = zr_odd_string(generator, TEXT("Class")), .constructor = NO_INDEX};
    bool is_version_2 = module->layout == LAYOUT_V2;
    if (is_version_2 && (index > 0 || choose(generator, 8) == 1)) {
        class.parent_kind = index ? PARENT_CLASS : PARENT_IMPORT;
        class.parent = index ? choose(generator, index) : 0;
    }
    if (!is_version_2 && index > 0) class.constructor = FUNCTION_INIT;
    if (is_version_2 && (index == 0 || choose(generator, 3) == 1))
        add_method(generator, &class, TEXT("init"), choose(generator, 16) == 1 ? FUNCTION_METHOD : FUNCTION_INIT);
    if (is_version_2) add_method(generator, &class, TEXT("s"), FUNCTION_STATIC);
    if (!is_version_2 || index == 0 || choose(generator, 2))
        add_method(generator, &class, TEXT("m"), FUNCTION_METHOD + choose(generator, 3));
    if (choose(generator, 4) == 1) add_method(generator, &class, TEXT("toString"), FUNCTION_TO_STRING);
    PUSH(generator->arena, &module->classes, class);
}

static void make_module(Generator *generator) {
    static const Layout layouts[] = {
        LAYOUT_V2, LAYOUT_V2, LAYOUT_V2, LAYOUT_V2, LAYOUT_V2, LAYOUT_V2,         LAYOUT_V2,         LAYOUT_V2,
        LAYOUT_V2, LAYOUT_V2, LAYOUT_V2, LAYOUT_V1, LAYOUT_V1, LAYOUT_V1_CLASSES, LAYOUT_V1_CLASSES, LAYOUT_V1_EARLY};
    Module *module = generator->module;
    module->layout = layouts[choose(generator, COUNT_OF(layouts))];
    if (module->layout == LAYOUT_V2) {
        generator->lie_rate = choose(generator, 4) * choose(generator, 4);
        ModuleImport error = {zr_odd_string(generator, TEXT("core")), 0};
        error.member = zr_odd_string(generator, TEXT("Error"));
        PUSH(generator->arena, &module->imports, error);
        for (size_t i = 0; GLOBAL_SIGNS[i]; i++)
            PUSH(generator->arena, &module->globals, (ModuleGlobal){NO_INDEX, i > 0 && choose(generator, 3) == 1});
    }
    for (uint32_t i = 0; i < ROLE_COUNT; i++) add_signature(generator, &zr_odd_roles[i]);
    for (uint32_t i = 0; i < CLASS_COUNT && layout_has_opcode(module->layout, OP_CALL_METHOD); i++)
        add_class(generator, i);
    for (uint32_t i = 0; i < ROLE_COUNT; i++) zr_write_odd_function(generator, i);
}

static Trial choose_trial(Generator *generator) {
    static const uint32_t thresholds[] = {1, 3, 7, 12},
                          stresses[] = {0, STRESS_VERIFY, STRESS_COLLECT | STRESS_VERIFY, STRESS_GUESSES};
    Trial trial = {.jit_threshold = thresholds[choose(generator, COUNT_OF(thresholds))]};
    trial.stress = stresses[choose(generator, COUNT_OF(stresses))];
    trial.fuel = trial.stress & STRESS_COLLECT ? FUEL_UNDER_COLLECTION : FUEL;
    trial.checks_translation = choose(generator, 4) == 0;
    generator->turns = TURNS;
    if (!trial.stress && choose(generator, 32) == 1) {
        trial = (Trial){.fuel = FUEL * SAMPLED_FACTOR, .jit_threshold = SAMPLED_THRESHOLD};
        generator->turns *= SAMPLED_FACTOR * 2;
    }
    trial.helping = choose(generator, 2) ? trial.fuel : 1500 + 11 * choose(generator, 256);
    return trial;
}

Verdict zr_try_odd_bytecode(Arena *arena, Text choices, uint64_t seed, FILE *listing) {
    Generator generator = {arena, choices, random_start(seed), .module = ARENA_NEW(arena, Module)};
    Trial trial = choose_trial(&generator);
    make_module(&generator);
    Refusal refusal;
    require(zr_verify_quietly(arena, generator.module, &refusal), refusal.message.bytes);
    if (listing) {
        TextBuilder text = {.arena = arena};
        zr_disassemble(&text, generator.module);
        fprintf(listing, "; --jit-threshold %u --fuel %d, stress %u\n%s", trial.jit_threshold, (int)trial.fuel,
                trial.stress, zr_built_text(&text).bytes);
        fflush(listing);
    }
    trial.bytes = zr_write_module(arena, generator.module);
    trial.layout = generator.module->layout;
    return zr_compare_tiers(arena, &trial);
}
