// Expands the grammar, keeping track of the names in scope and of how much work the program will do.
#include "generate.h"

#include "base/text/ascii.h"
#include "grammar.h"
#include "scan.h"

enum {
    MOST_OPERAND_DEPTH = 3,
    MOST_STATEMENT_DEPTH = 3,
    MOST_RUNS = 300,        // of one piece of code, each time its function runs
    MOST_CALL_WORK = 15000, // in rules run, at one call site
};

typedef struct {
    Text name;
    Set kind;
    bool is_assignable;
    unsigned size; // of the rule that declared it, or 0
    uint64_t work; // of calling it, if `@def` declared it
} Variable;

// Where in the program we are. A rule changes its own copy.
typedef struct {
    Set abilities;
    unsigned runs, operand_depth, statement_depth;
    unsigned copy; // what `@#` writes
} Context;

typedef struct {
    Arena *arena;
    const Grammar *grammar;
    uint64_t random, taste;
    TextBuilder out;
    VECTOR(Variable) scope;
    unsigned name_count;
    uint64_t work;
} Generator;

// What holds again when a block of a rule ends.
typedef struct {
    uint32_t scope_size;
    Set abilities;
} OpenBlock;

// One rule being expanded.
typedef struct {
    Context context;
    unsigned size;
    VECTOR(Text) names;
    VECTOR(OpenBlock) blocks;
    VECTOR(Variable) waiting; // declared by `@new`, and not yet in scope
    Variable outlasting;      // declared by `@let` or `@def`
    bool counts_work;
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

// Choosing a rule

// What a place can offer to a rule.
typedef struct {
    Set abilities, readable, assignable;
} Offer;

static bool is_affordable(const Variable *variable, unsigned runs) { return variable->work * runs <= MOST_CALL_WORK; }

static Offer offer_at(const Generator *generator, Context context) {
    Offer offer = {.abilities = context.abilities};
    if (context.statement_depth >= MOST_STATEMENT_DEPTH) offer.abilities &= ~(Set)ABILITY_BLOCKS;
    if (context.runs > MOST_RUNS / 3) offer.abilities &= ~(Set)ABILITY_LOOPS;
    FOR_EACH(const Variable, variable, &generator->scope) {
        if (is_affordable(variable, context.runs)) offer.readable |= variable->kind;
        if (variable->is_assignable) offer.assignable |= variable->kind;
    }
    return offer;
}

static bool fits(const Rule *rule, Offer offer) {
    return !(rule->abilities & ~offer.abilities) && !(rule->readable & ~offer.readable) &&
           !(rule->assignable & ~offer.assignable);
}

// Each program has its own taste, which drops some rules and favours others (swarm testing). Faults that need the same
// few features many times over would hardly ever show in an even mixture.
static unsigned weight_of(const Generator *generator, const Symbol *symbol, const Rule *rule) {
    static const unsigned factors[] = {0, 0, 0, 1, 1, 1, 1, 4};
    if (rule == symbol->rules.items) return rule->weight;
    uint64_t state = generator->taste + ((uint64_t)(symbol - generator->grammar->symbols.items) << 32) +
                     (uint64_t)(rule - symbol->rules.items);
    return rule->weight * factors[zr_next_random(&state) % COUNT_OF(factors)];
}

// If the taste has dropped every rule that fits, the first of them serves.
static const Rule *choose_rule(Generator *generator, const Symbol *symbol, Context context) {
    if (symbol->role == SYMBOL_OPERAND && below(generator, MOST_OPERAND_DEPTH) < context.operand_depth)
        return symbol->rules.items;
    Offer offer = offer_at(generator, context);
    const Rule *chosen = NULL;
    unsigned total = 0;
    FOR_EACH(const Rule, rule, &symbol->rules) {
        if (!fits(rule, offer)) continue;
        unsigned weight = weight_of(generator, symbol, rule);
        total += weight;
        if (!chosen || (weight && below(generator, total) < weight)) chosen = rule;
    }
    if (!chosen) zr_grammar_fault("no rule fits here", symbol->name);
    return chosen;
}

// Takes the rest of a `[[a b 1..9]]`.
static Text take_choice(Generator *generator, Text *rest) {
    Text words = take_until(rest, "]]"), chosen = {0};
    for (unsigned seen = 1; words.size; seen++) {
        Text word = take_until(&words, " ");
        if (below(generator, seen) == 0) chosen = word;
    }
    Text range = chosen;
    unsigned first = take_number(&range);
    if (!take(&range, "..")) return chosen;
    return zr_text_format(generator->arena, "%u", first + below(generator, take_number(&range) - first + 1));
}

// Variables

static Set kind_named(const Generator *generator, Text name) {
    return (Set)1 << zr_grammar_index(&generator->grammar->kinds, name);
}

static void write_name(Generator *generator, Expansion *expansion, Text name) {
    PUSH(generator->arena, &expansion->names, name);
    zr_append(&generator->out, name);
}

// Inner variables are preferred, since they are the ones that an optimiser can keep in registers.
static void use_variable(Generator *generator, Expansion *expansion, Text *rest, bool assigns) {
    Text kind_name = zr_take_grammar_name(rest);
    Set kind = kind_named(generator, kind_name);
    unsigned runs = expansion->context.runs;
    const Variable *chosen = NULL;
    FOR_EACH(const Variable, variable, &generator->scope) {
        if (variable->kind != kind || !is_affordable(variable, runs) || (assigns && !variable->is_assignable)) continue;
        if (!chosen || below(generator, 3) > 0) chosen = variable;
    }
    if (!chosen) zr_grammar_fault("no variable of this kind is in scope", kind_name);
    generator->work += chosen->work * runs;
    if (chosen->size) expansion->size = chosen->size;
    write_name(generator, expansion, chosen->name);
}

static Variable declare_variable(Generator *generator, Expansion *expansion, Text *rest) {
    Text kind = zr_take_grammar_name(rest);
    Text name = zr_text_format(generator->arena, "%.*s%u", SHOW(kind), ++generator->name_count);
    write_name(generator, expansion, name);
    return (Variable){.name = name, .kind = kind_named(generator, kind), .is_assignable = !take(rest, "!")};
}

static void admit_waiting(Generator *generator, Expansion *expansion) {
    FOR_EACH(const Variable, variable, &expansion->waiting) PUSH(generator->arena, &generator->scope, *variable);
    expansion->waiting.count = 0;
}

// Filling holes

static void enter_place(const Grammar *grammar, Context *context, Text name) {
    Place place = grammar->places.items[zr_grammar_index(&grammar->place_names, name)];
    context->abilities = (context->abilities & ~place.revokes) | place.grants;
    context->runs *= place.runs;
}

// An outermost loop runs long enough to get hot and then to reach what comes late.
static void write_turns(Generator *generator, Context *context) {
    bool outermost = context->statement_depth == 0 && context->runs == 1;
    unsigned turns = outermost ? 25 + below(generator, 75) : 2 + below(generator, MIN(MOST_RUNS / context->runs, 14));
    context->runs *= turns;
    zr_append_format(&generator->out, "%u", turns);
}

static void expand_symbol(Generator *generator, Text name, Context context);
static void expand_text(Generator *generator, Expansion *expansion, Text text);

static void repeat(Generator *generator, Expansion *expansion, Text text) {
    for (unsigned copy = 0; copy < expansion->size; copy++) {
        expansion->context.copy = copy;
        expand_text(generator, expansion, text);
    }
}

// Returns whether the hole is one of those that write a variable's name.
static bool fill_name(Generator *generator, Expansion *expansion, Text *rest) {
    if (is_digit(*rest->bytes)) {
        unsigned index = take_number(rest) - 1;
        if (index >= expansion->names.count) zr_grammar_fault("there is no such name yet, before", *rest);
        zr_append(&generator->out, expansion->names.items[index]);
    } else if (take(rest, "var:")) {
        use_variable(generator, expansion, rest, false);
    } else if (take(rest, "set:")) {
        use_variable(generator, expansion, rest, true);
    } else if (take(rest, "new:")) {
        Variable variable = declare_variable(generator, expansion, rest);
        PUSH(generator->arena, &expansion->waiting, variable);
    } else {
        bool is_definition = take(rest, "def:");
        if (!is_definition && !take(rest, "let:")) return false;
        expansion->outlasting = declare_variable(generator, expansion, rest);
        expansion->counts_work = is_definition;
    }
    return true;
}

static void fill_hole(Generator *generator, Expansion *expansion, Text *rest) {
    if (fill_name(generator, expansion, rest)) return;
    if (take(rest, "in:")) {
        admit_waiting(generator, expansion);
        enter_place(generator->grammar, &expansion->context, zr_take_grammar_name(rest));
        take(rest, " ");
    } else if (take(rest, "turns")) {
        write_turns(generator, &expansion->context);
    } else if (take(rest, "size:[[")) {
        Text size = take_choice(generator, rest);
        expansion->size = take_number(&size);
    } else if (take(rest, "size")) {
        zr_append_format(&generator->out, "%u", expansion->size);
    } else if (take(rest, "(")) {
        repeat(generator, expansion, take_until(rest, "@)"));
    } else if (take(rest, "#")) {
        zr_append_format(&generator->out, "%u", expansion->context.copy);
    } else {
        expand_symbol(generator, zr_take_grammar_name(rest), expansion->context);
    }
}

// What a line declares before its last `{`, such as a parameter, belongs to the block.
static void end_line(Generator *generator, Expansion *expansion, Text next_lines) {
    if (LAST(&generator->out.bytes) == '{')
        PUSH(generator->arena, &expansion->blocks, (OpenBlock){generator->scope.count, expansion->context.abilities});
    admit_waiting(generator, expansion);
    zr_append_byte(&generator->out, '\n');
    if (!text_has_prefix(next_lines, TEXT("}"))) return;
    if (expansion->blocks.count == 0) zr_grammar_fault("this closes no block", next_lines);
    OpenBlock closed = POP(&expansion->blocks);
    generator->scope.count = closed.scope_size;
    expansion->context.abilities = closed.abilities;
}

static void expand_text(Generator *generator, Expansion *expansion, Text text) {
    while (text.size) {
        if (take(&text, "@")) {
            fill_hole(generator, expansion, &text);
        } else if (take(&text, "[[")) {
            zr_append(&generator->out, take_choice(generator, &text));
        } else if (take(&text, "\n")) {
            end_line(generator, expansion, text);
        } else {
            zr_append_byte(&generator->out, (uint8_t)*text.bytes);
            text = text_from(text, 1);
        }
    }
}

static void expand_symbol(Generator *generator, Text name, Context context) {
    const Grammar *grammar = generator->grammar;
    const Symbol *symbol = &grammar->symbols.items[zr_grammar_index(&grammar->symbol_names, name)];
    const Rule *rule = choose_rule(generator, symbol, context);
    Expansion expansion = {.context = context};
    expansion.context.operand_depth += symbol->role == SYMBOL_OPERAND;
    expansion.context.statement_depth += symbol->role == SYMBOL_STATEMENT;
    uint32_t outer_scope = generator->scope.count;
    uint64_t work_before = generator->work;
    generator->work += context.runs;

    expand_text(generator, &expansion, rule->text);

    generator->scope.count = outer_scope;
    Variable outlasting = expansion.outlasting;
    outlasting.size = expansion.size;
    if (expansion.counts_work) outlasting.work = (generator->work - work_before) / context.runs;
    if (outlasting.kind) PUSH(generator->arena, &generator->scope, outlasting);
}

static Text indent(Arena *arena, Text program) {
    TextBuilder out = {.arena = arena};
    for (int depth = 0; program.size;) {
        Text line = take_line(&program);
        while (take(&line, " ")) continue;
        depth -= text_has_prefix(line, TEXT("}"));
        int margin = text_has_prefix(line, TEXT("//")) ? 0 : depth * 2; // a setting must start its line
        if (line.size) zr_append_format(&out, "%*s%.*s\n", margin, "", SHOW(line));
        depth += text_has_suffix(line, TEXT("{"));
    }
    return zr_built_text(&out);
}

Text zr_generate_program(Arena *arena, const Grammar *grammar, uint64_t seed) {
    Generator generator = {.arena = arena, .grammar = grammar, .out.arena = arena};
    generator.random = zr_next_random(&seed);
    generator.taste = zr_next_random(&seed);
    expand_symbol(&generator, TEXT("program"), (Context){.runs = 1});
    return indent(arena, zr_built_text(&generator.out));
}

ProgramFiles zr_split_program(Arena *arena, Text program) {
    ProgramFiles files = {0};
    while (program.size) {
        const char *start = program.bytes;
        Text line = take_line(&program);
        if (take(&line, "// file: ")) PUSH(arena, &files, (ProgramFile){zr_text_copy(arena, line), {start, 0}});
        if (files.count) LAST(&files).source.size += (size_t)(program.bytes - start);
    }
    return files;
}
