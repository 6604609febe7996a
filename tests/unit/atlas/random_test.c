// Random Atlas77 programs, whole and damaged. Each that is accepted must do the same interpreted and in native code,
// to the last unit of fuel, and leave no object behind; its disassembly must assemble to its bytes. Damage that the
// loader should have refused shows under a sanitizer.
#include "load.h"

enum { SEEDS = 120, DAMAGED_COPIES = 40, FUNCTIONS = 4 };

// The types, as letters: the scalars and string, arrays of int, float, bool and Node, Node itself, and a function. Each
// function has a slot of each. Function n takes `arities[n]` of them as arguments, and gives `results[n]`.
static const char types[] = "ifNsubcIFBLp", results[FUNCTIONS] = {'i', 'f', 'N', 's'};
static const int arities[FUNCTIONS] = {2, 2, 4, 11};

// In a rule, `<t` is a value of type t, `>t` a store to its slot, `=t` a load from it, and `<.` any statement.
// `&a,b` loads one of the constants from a to b, `?a|b` is either word, `!n` calls function n if that cannot recurse,
// and `:n` and `^n` are a label of the rule's own and a use of it. The first rule of a type has no parts.
static const struct {
    char type;
    const char *text;
} rules[] = {
    {'i', "&10,17"},
    {'i', "<i <i ?INT_ADD|INT_SUB|INT_MUL"},
    {'i', "<i &11,17 ?INT_DIV|INT_MOD"},
    {'i', "<i <i SWAP INT_SUB DUP >i"},
    {'i', "=i <. =i INT_SUB"},
    {'i', "<f CAST_TO_int64"},
    {'i', "<f ?CAST_TO_int8|CAST_TO_int32"},
    {'i', "<u ?CAST_TO_int16|CAST_TO_int32|CAST_TO_int8"},
    {'i', "&10,12 <I INDEX_LOAD"},
    {'i', "<N GET_FIELD_0"},
    {'i', "<s <s EXTERN_CALL_2"},
    {'i', "<b JMP_Z ^0 <i JMP ^1 :0 <i :1"},
    {'i', "!0"},
    {'u', "&20,23"},
    {'u', "<u <u ?UINT_ADD|UINT_SUB|UINT_MUL"},
    {'u', "<u &21,23 ?UINT_DIV|UINT_MOD"},
    {'u', "<i ?CAST_TO_uint64|CAST_TO_uint8|CAST_TO_uint32"},
    {'u', "<f ?CAST_TO_uint64|CAST_TO_uint16"},
    {'u', "<L EXTERN_CALL_1"},
    {'f', "&30,36"},
    {'f', "<f <f ?FLOAT_ADD|FLOAT_SUB|FLOAT_MUL|FLOAT_DIV|FLOAT_MOD"},
    {'f', "<i ?CAST_TO_float64|CAST_TO_float32"},
    {'f', "<u CAST_TO_float64"},
    {'f', "<f ?CAST_TO_float32|EXTERN_CALL_3"},
    {'f', "&10,12 <F INDEX_LOAD"},
    {'f', "<N GET_FIELD_2"},
    {'f', "!1"},
    {'b', "&40,41"},
    {'b', "<i <i ?INT_EQUAL|INT_NOT_EQUAL|INT_LESS_THAN|INT_LESS_THAN_EQUAL|INT_GREATER_THAN|INT_GREATER_THAN_EQUAL"},
    {'b', "<u <u ?UINT_EQUAL|UINT_LESS_THAN|UINT_LESS_THAN_EQUAL|UINT_GREATER_THAN|UINT_GREATER_THAN_EQUAL"},
    {'b', "<f <f ?FLOAT_EQUAL|FLOAT_NOT_EQUAL|FLOAT_LESS_THAN|FLOAT_LESS_THAN_EQUAL|FLOAT_GREATER_THAN_EQUAL"},
    {'b', "<b <b ?BOOL_AND|BOOL_OR|BOOL_EQUAL|BOOL_NOT_EQUAL"},
    {'b', "<c <c ?CHAR_EQUAL|CHAR_NOT_EQUAL|INT_LESS_THAN"},
    {'b', "<f CAST_TO_bool"},
    {'b', "&10,12 <B INDEX_LOAD"},
    {'c', "&42,43"},
    {'c', "&10,10 <s STRING_LOAD"},
    {'s', "&44,45"},
    {'s', "<f CAST_TO_string"},
    {'s', "<N CAST_TO_string"},
    {'s', "<s EXTERN_CALL_4"},
    {'s', "<s DUP &10,10 SWAP <c STRING_STORE"},
    {'s', "!3"},
    {'I', "&46,46"},
    {'F', "&13,13 NEW_ARRAY"},
    {'B', "&47,47"},
    {'L', "&13,13 NEW_ARRAY"},
    {'L', "<L &10,10 &13,13 EXTERN_CALL_5"},
    {'N', "NEW_OBJ_0 DUP DUP SET_FIELD_1"},
    {'N', "<N GET_FIELD_1"},
    {'N', "NEW_OBJ_0 DUP <N SET_FIELD_1"},
    {'N', "=N <N >N"},
    {'N', "<N <N SWAP DELETE_OBJ"},
    {'N', "=N GET_FIELD_1 <. DUP <N SET_FIELD_1"},
    {'N', "!2"},
    {'p', "&48,49"},
    {'.', "NOOP"},
    {'.', "<i >i <f >f"},
    {'.', "<u >u <b >b <c >c"},
    {'.', "<N >N"},
    {'.', "<s >s <p >p"},
    {'.', "<L >L <I >I"},
    {'.', "<i EXTERN_CALL_0 POP <f EXTERN_CALL_0 POP"},
    {'.', "<u EXTERN_CALL_0 POP <b EXTERN_CALL_0 POP"},
    {'.', "<s EXTERN_CALL_0 POP <L EXTERN_CALL_0 POP"},
    {'.', "<N <i SET_FIELD_0 <N <f SET_FIELD_2"},
    {'.', "<N <N SET_FIELD_1 <N <s SET_FIELD_3"},
    {'.', "&10,12 <I <i INDEX_STORE &10,12 <F <f INDEX_STORE"},
    {'.', "&10,12 <L <N INDEX_STORE &10,12 <B <b INDEX_STORE"},
    {'.', "<i <p CALL_INDIRECT >i"},
    {'.', "<b JMP_Z ^0 <. <. :0"},
    {'.', "<b JMP_Z ^0 <. JMP ^1 :0 <. :1"},
    {'.', "&13,13 :0 <. <. &11,11 INT_SUB DUP JMP_Z ^1 JMP ^0 :1 POP"},
    {'.', "&10,10 :0 <. &11,11 INT_ADD DUP &13,13 INT_EQUAL JMP_Z ^0 POP"},
    // The rest may fail, and are rare.
    {'!', "<i <I INDEX_LOAD >i"},
    {'!', "<i <i INT_DIV >i"},
    {'!', "&10,12 <L INDEX_LOAD GET_FIELD_3 >s"},
    {'!', "<i CAST_TO_char >c"},
    {'!', "<b JMP_Z ^0 HALT :0"},
};

static const char heading[] =
    "section .config\nUSE_STANDARD_LIB: true\nsection .data\n"
    "0 = string : \"println\"\n1 = string : \"len\"\n2 = string : \"str_cmp\"\n3 = string : \"sqrt\"\n"
    "4 = string : \"to_upper\"\n5 = string : \"slice\"\n"
    "10 = int64 : 0\n11 = int64 : 1\n12 = int8 : 2\n13 = int32 : 3\n14 = int64 : -1\n15 = int16 : -1000\n"
    "16 = int64 : -9223372036854775808\n17 = int64 : 9223372036854775807\n"
    "20 = uint8 : 0\n21 = uint32 : 7\n22 = uint64 : 18446744073709551615\n23 = uint64 : 9223372036854775808\n"
    "30 = float64 : -0\n31 = float32 : 0.1\n32 = float64 : -2.5\n33 = float64 : 1e19\n34 = float64 : nan\n"
    "35 = float64 : -inf\n36 = float64 : 300.75\n40 = bool : true\n41 = bool : false\n42 = char : '\\''\n"
    "43 = char : 'é'\n44 = string : \"straße\"\n45 = string : \"a;\\n//\"\n46 = [int64 : 4, int8 : 5, int64 : 6]\n"
    "47 = [bool : true, bool : false, bool : true]\n48 = function : twice\n49 = function : sum_to\n"
    "section .structs\nNode @0\nsection .functions\ntwice @10\nsum_to @11\n"
    "f0 @0 args=2\nf1 @1 args=2\nf2 @2 args=4\nf3 @3 args=11\nsection .text\n"
    "twice:\nLOAD_VAR @0\nDUP\nINT_ADD\nRETURN\n"
    "sum_to:\nLOAD_VAR @0\nCAST_TO uint8\nCAST_TO int64\nDUP\nJMP_Z 6\nLOAD_CONST &11\nINT_SUB\nCALL @11\n"
    "LOAD_VAR @0\nINT_ADD\nRETURN\nRETURN\n";

typedef struct {
    TextBuilder *out;
    int function; // FUNCTIONS for `main`
    uint32_t labels;
} Generator;

static uint32_t completions, accepted_damage;

static void expand(Generator *generator, char type, int depth);

static int slot_of(char type) { return (int)(strchr(types, type) - types); }

static void add_word(Generator *generator, const char *word, size_t size) {
    for (size_t i = 0; i < size; i++) {
        bool starts_operand = word[i] == '_' && (word[i + 1] < 'A' || word[i + 1] > 'Z');
        zr_append_byte(generator->out, starts_operand ? ' ' : (uint8_t)word[i]);
    }
    zr_append_byte(generator->out, word[0] == 'J' ? ' ' : '\n');
}

static void add_choice(Generator *generator, const char *choices) {
    uint32_t count = 1;
    for (const char *at = choices; *at && *at != ' '; at++) count += *at == '|';
    for (uint32_t skipped = choose(count); skipped; skipped--) choices = strchr(choices, '|') + 1;
    add_word(generator, choices, strcspn(choices, "| "));
}

static void add_call(Generator *generator, int callee, int depth) {
    if (callee >= generator->function) {
        expand(generator, results[callee], depth);
        return;
    }
    for (int i = 0; i < arities[callee]; i++) expand(generator, types[i], depth - 1);
    zr_append_format(generator->out, "CALL @%d\n", callee);
}

static void apply(Generator *generator, const char *text, int depth) {
    TextBuilder *out = generator->out;
    uint32_t labels = generator->labels += 2;
    for (const char *word = text; *word; word += strcspn(word, " "), word += *word == ' ') {
        char *comma = NULL;
        uint32_t number = (uint32_t)strtoul(word + 1, &comma, 10);
        switch (*word) {
        case '<': expand(generator, word[1], depth - 1); break;
        case '>': zr_append_format(out, "STORE_VAR @%d\n", slot_of(word[1])); break;
        case '=': zr_append_format(out, "LOAD_VAR @%d\n", slot_of(word[1])); break;
        case '?': add_choice(generator, word + 1); break;
        case '!': add_call(generator, (int)number, depth - 1); break;
        case ':': zr_append_format(out, "L%u:\n", labels + number); break;
        case '^': zr_append_format(out, "L%u\n", labels + number); break;
        case '&':
            number += choose((uint32_t)strtoul(comma + 1, NULL, 10) - number + 1);
            zr_append_format(out, "LOAD_CONST &%u\n", number);
            break;
        default: add_word(generator, word, strcspn(word, " "));
        }
    }
}

static size_t first_rule(char type) {
    size_t rule = 0;
    while (rules[rule].type != type) rule++;
    return rule;
}

static void expand(Generator *generator, char type, int depth) {
    if (type != '.' && choose(3) < 1U + (depth <= 0)) {
        zr_append_format(generator->out, "LOAD_VAR @%d\n", slot_of(type));
        return;
    }
    if (type == '.' && depth > 0 && choose(50) == 0) type = '!';
    size_t first = first_rule(type), end = first;
    while (end < COUNT_OF(rules) && rules[end].type == type) end++;
    apply(generator, rules[depth > 0 ? first + choose((uint32_t)(end - first)) : first].text, depth);
}

static void add_function(Generator *generator) {
    int number = generator->function, arity = number < FUNCTIONS ? arities[number] : 0;
    zr_append_format(generator->out, number < FUNCTIONS ? "f%d:\n" : "main:\n", number);
    zr_append_format(generator->out, "LOCAL_SPACE #%d\n", (int)strlen(types) - arity);
    for (const char *type = types + arity; *type; type++) {
        apply(generator, rules[first_rule(*type)].text, 0);
        zr_append_format(generator->out, "STORE_VAR @%d\n", slot_of(*type));
    }
    for (uint32_t count = number < FUNCTIONS ? choose(4) : 12; count; count--) expand(generator, '.', 4);
    // Values that are left behind, where paths meet and at the end.
    if (choose(2)) apply(generator, "<b JMP_Z ^0 <s <f <N JMP ^1 :0 <f <N :1 >N >f", 2);
    if (choose(2)) apply(generator, "&13,13 :0 <N SWAP &11,11 INT_SUB DUP JMP_Z ^1 JMP ^0 :1 <N", 2);
    expand(generator, results[number % FUNCTIONS], 2);
    zr_append(generator->out, TEXT("RETURN\n"));
}

static Text binary_of(Arena *arena, const AtlasProgram *program) {
    TextBuilder out = {.arena = arena};
    zr_atlas_write(&out, program);
    return zr_built_text(&out);
}

static void check_round_trip(Arena *arena, const AtlasProgram *program, Text bytes) {
    TextBuilder text = {.arena = arena};
    zr_atlas_disassemble(&text, program);
    const AtlasProgram *again =
        zr_atlas_assemble(arena, source_of(arena, zr_built_text(&text)), &(Diagnostics){.arena = arena});
    CHECK(again && text_equals(binary_of(arena, again), bytes));
}

// With little C stack, native code hands its deeper calls to the interpreter.
static const GuestRun *check_run(Arena *arena, const AtlasAnalysis *analysis, uint64_t fuel) {
    GuestOptions options = {fuel, 64 << 20, .max_c_stack = choose(2) ? AMPLE_C_STACK : 112 * 1024 + choose(2000),
                            .collects_always = choose(4) == 0};
    const GuestRun *run = &run_both_ways(arena, run_atlas, analysis, options)->run;
    bool has_halt = false;
    FOR_EACH(const AtlasInstruction, instruction, &analysis->program->code) has_halt |= *instruction == ATLAS_HALT;
    CHECK(run->status != GUEST_HALTED || has_halt || run->statistics.objects_alive == 0);
    CHECK(run->statistics.abandoned_compilations == 0);
    return run;
}

static void try_seed(Arena *arena, TextBuilder *text) {
    zr_append(text, text_of(heading));
    for (Generator generator = {text, 0, 0}; generator.function <= FUNCTIONS; generator.function++)
        add_function(&generator);
    Diagnostics diagnostics = {.arena = arena};
    const AtlasAnalysis *analysis = load(arena, zr_built_text(text), &diagnostics);
    if (!CHECK(analysis != NULL)) {
        zr_render_diagnostics(text, &diagnostics, false);
        return;
    }
    const GuestRun *run = check_run(arena, analysis, 1000000);
    CHECK(!HAS_CODEGEN || run->statistics.compilations > 0);
    completions += run->status == GUEST_HALTED;
    check_run(arena, analysis, choose(3000));
    Text bytes = binary_of(arena, analysis->program);
    for (int copy = 0, runs = 0; copy < DAMAGED_COPIES; copy++) {
        Arena *scratch = zr_arena_child(arena);
        Text damaged = copy ? damage(scratch, bytes) : bytes;
        diagnostics = (Diagnostics){.arena = scratch};
        const AtlasProgram *program = zr_atlas_read(scratch, TEXT("test"), damaged, &diagnostics);
        analysis = program ? zr_atlas_analyse(scratch, program, &diagnostics) : NULL;
        CHECK(analysis || (copy > 0 && diagnostics.error_count == 1));
        if (analysis && runs++ < 5) {
            check_round_trip(scratch, program, damaged);
            if (copy > 0) check_run(scratch, analysis, 20000);
            accepted_damage += copy > 0;
        }
        zr_arena_free(scratch);
    }
}

int main(int count, char **arguments) {
    for_each_seed(arguments, SEEDS, try_seed);
    if (count == 1) CHECK(completions > SEEDS / 2 && accepted_damage > SEEDS);
    return finish_checks();
}
