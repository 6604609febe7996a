// Expands the grammar, keeping track of the names in scope and of how much work the program will do.
#include "generate.h"

#include "grammar.h"
#include "scan.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_OPERAND_DEPTH = 3,
    MOST_STATEMENT_DEPTH = 3,
    MOST_RUNS = 300,        // of one piece of code, each time its function runs
    MOST_CALL_WORK = 15000, // in rules run, at one call site
    MOST_NAMES = 12,        // in one rule
};

typedef struct {
    Text kind, name;
    uint64_t work; // of calling it, if it is a routine
} Variable;

// Where in the program we are. A rule changes its own copy.
typedef struct {
    unsigned allows, runs, operand_depth, statement_depth;
} Context;

typedef struct {
    Arena *arena;
    uint64_t random, taste;
    TextBuilder out;
    VECTOR(Variable) scope;
    unsigned name_count;
    uint64_t work;
} Generator;

// One rule being expanded.
typedef struct {
    Text rest;
    Context context;
    Text names[MOST_NAMES];
    Variable waiting[MOST_NAMES], exported;
    unsigned name_count, waiting_count;
} Expansion;

// SplitMix64.
uint64_t zr_next_random(uint64_t *state) {
    uint64_t bits = *state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

static unsigned below(Generator *generator, unsigned limit) {
    return limit ? (unsigned)(zr_next_random(&generator->random) % limit) : 0;
}

static _Noreturn void grammar_fault(Text word) {
    fprintf(stderr, "the grammar has no '%.*s'\n", SHOW(word));
    exit(2);
}

static const Symbol *find_symbol(Text name) {
    const Symbol *tables[] = {zr_value_symbols, zr_statement_symbols};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const Symbol *symbol = tables[i]; symbol->name; symbol++) {
            if (text_equals(name, text_of(symbol->name))) return symbol;
        }
    }
    grammar_fault(name);
}

// Each program has its own taste, which drops some rules and favours others. Faults that need the same few features
// many times over would hardly ever show in an even mixture.
static unsigned weight_of(const Generator *generator, const Symbol *symbol, const Rule *rule, unsigned allows) {
    static const unsigned factors[] = {0, 0, 0, 1, 1, 1, 1, 4};
    if (rule->needs & ~allows) return 0;
    if (rule == symbol->rules) return rule->weight;
    uint64_t state = generator->taste + (uint64_t)(rule - symbol->rules) * 256 + (uint8_t)symbol->name[0];
    return rule->weight * factors[zr_next_random(&state) % COUNT_OF(factors)];
}

static const Rule *choose_rule(Generator *generator, const Symbol *symbol, Context context) {
    if (symbol->role == SYMBOL_OPERAND && below(generator, MOST_OPERAND_DEPTH) < context.operand_depth)
        return symbol->rules;
    unsigned allows = context.allows, total = 0;
    if (context.statement_depth >= MOST_STATEMENT_DEPTH) allows &= ~(unsigned)BLOCKS;
    if (context.runs > MOST_RUNS / 3) allows &= ~(unsigned)LOOPS;
    for (const Rule *rule = symbol->rules; rule->text; rule++) total += weight_of(generator, symbol, rule, allows);
    unsigned left = below(generator, total);
    for (const Rule *rule = symbol->rules;; rule++) {
        unsigned weight = weight_of(generator, symbol, rule, allows);
        if (left < weight) return rule;
        left -= weight;
    }
}

// Takes the rest of a `[[a b c]]`.
static Text take_choice(Generator *generator, Text *rest) {
    Text words = take_until(rest, "]]"), chosen = {0};
    for (unsigned seen = 1; words.size; seen++) {
        Text word = take_until(&words, " ");
        if (below(generator, seen) == 0) chosen = word;
    }
    return chosen;
}

static Text take_word(Generator *generator, Text *rest) {
    if (take(rest, "[[")) return take_choice(generator, rest);
    Text word = {rest->bytes, strspn(rest->bytes, "abcdefghijklmnopqrstuvwxyz_")};
    *rest = text_from(*rest, word.size);
    return word;
}

// Inner variables are preferred, since they are the ones that an optimiser can keep in registers.
static Text choose_variable(Generator *generator, Text kind, unsigned runs) {
    const Variable *chosen = NULL;
    FOR_EACH(Variable, variable, &generator->scope) {
        if (!text_equals(variable->kind, kind) || variable->work * runs > MOST_CALL_WORK) continue;
        if (!chosen || below(generator, 3) > 0) chosen = variable;
    }
    if (!chosen) grammar_fault(kind);
    generator->work += chosen->work * runs;
    return chosen->name;
}

static Variable new_variable(Generator *generator, Text kind) {
    return (Variable){kind, zr_text_format(generator->arena, "%.*s%u", SHOW(kind), ++generator->name_count), 0};
}

static void write_name(Generator *generator, Expansion *expansion, Text name) {
    expansion->names[expansion->name_count++] = name;
    zr_append(&generator->out, name);
}

static void admit_waiting(Generator *generator, Expansion *expansion) {
    for (unsigned i = 0; i < expansion->waiting_count; i++)
        PUSH(generator->arena, &generator->scope, expansion->waiting[i]);
    expansion->waiting_count = 0;
}

static void enter_place(Context *context, Text name) {
    const Place *place = zr_places;
    while (place->name && !text_equals(name, text_of(place->name))) place++;
    if (!place->name) grammar_fault(name);
    context->allows = (context->allows & ~place->revokes) | place->grants;
    context->runs *= place->runs;
}

// An outermost loop runs long enough to get hot and then to reach what comes late.
static void write_turns(Generator *generator, Context *context) {
    bool outermost = context->statement_depth == 0;
    unsigned turns = outermost ? 25 + below(generator, 75) : 2 + below(generator, MIN(MOST_RUNS / context->runs, 14));
    context->runs *= turns;
    zr_append_format(&generator->out, "%u", turns);
}

static void expand(Generator *generator, const Symbol *symbol, Context context);

static void fill_hole(Generator *generator, Expansion *expansion) {
    Text *rest = &expansion->rest;
    unsigned number = take_number(rest);
    if (number) {
        zr_append(&generator->out, expansion->names[number - 1]);
    } else if (take(rest, "var:")) {
        Text kind = take_word(generator, rest);
        write_name(generator, expansion, choose_variable(generator, kind, expansion->context.runs));
    } else if (take(rest, "new:")) {
        Variable variable = new_variable(generator, take_word(generator, rest));
        expansion->waiting[expansion->waiting_count++] = variable;
        write_name(generator, expansion, variable.name);
    } else if (take(rest, "let:")) {
        expansion->exported = new_variable(generator, take_word(generator, rest));
        write_name(generator, expansion, expansion->exported.name);
    } else if (take(rest, "in:")) {
        admit_waiting(generator, expansion);
        enter_place(&expansion->context, take_word(generator, rest));
    } else if (take(rest, "turns")) {
        write_turns(generator, &expansion->context);
    } else {
        expand(generator, find_symbol(take_word(generator, rest)), expansion->context);
    }
}

static void expand(Generator *generator, const Symbol *symbol, Context context) {
    Expansion expansion = {.rest = text_of(choose_rule(generator, symbol, context)->text), .context = context};
    expansion.context.operand_depth += symbol->role == SYMBOL_OPERAND;
    expansion.context.statement_depth += symbol->role == SYMBOL_STATEMENT;
    uint32_t outer_scope = generator->scope.count;
    uint64_t work_before = generator->work;
    generator->work += context.runs;

    while (expansion.rest.size) {
        if (take(&expansion.rest, "@")) {
            fill_hole(generator, &expansion);
        } else if (take(&expansion.rest, "[[")) {
            zr_append(&generator->out, take_choice(generator, &expansion.rest));
        } else {
            if (*expansion.rest.bytes == '\n') admit_waiting(generator, &expansion);
            zr_append_byte(&generator->out, (uint8_t)*expansion.rest.bytes);
            expansion.rest = text_from(expansion.rest, 1);
        }
    }

    generator->scope.count = outer_scope;
    if (text_equals(expansion.exported.kind, TEXT("routine"))) expansion.exported.work = generator->work - work_before;
    if (expansion.exported.name.size) PUSH(generator->arena, &generator->scope, expansion.exported);
}

static Text indent(Arena *arena, Text program) {
    TextBuilder out = {.arena = arena};
    for (int depth = 0; program.size;) {
        Text line = take_line(&program);
        while (take(&line, " ")) continue;
        depth -= text_has_prefix(line, TEXT("}"));
        zr_append_format(&out, "%*s%.*s\n", depth * 2, "", SHOW(line));
        depth += text_has_suffix(line, TEXT("{"));
    }
    return zr_built_text(&out);
}

Text zr_generate_program(Arena *arena, uint64_t seed) {
    Generator generator = {.arena = arena, .out.arena = arena};
    generator.random = zr_next_random(&seed);
    generator.taste = zr_next_random(&seed);
    expand(&generator, find_symbol(TEXT("program")), (Context){.allows = BLOCKS | LOOPS | CALLS | METHODS, .runs = 1});
    return indent(arena, zr_built_text(&generator.out));
}
