// Reads the grammar's files, and works out from the holes of each rule which variables it needs.
#include "grammar.h"

#include "base/files/read_file.h"
#include "scan.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    Arena *arena;
    Grammar *grammar;
    Table abilities;
    uint32_t symbol; // the one that rules are added to
} Reader;

_Noreturn void zr_grammar_fault(const char *what, Text where) {
    fprintf(stderr, "a fault in the grammar: %s: %.*s\n", what, SHOW(where));
    exit(2);
}

uint32_t zr_grammar_index(const Table *names, Text name) {
    uint32_t index = zr_table_get(names, name);
    if (index == NO_INDEX) zr_grammar_fault("an unknown name", name);
    return index;
}

Text zr_take_grammar_name(Text *text) {
    Text name = {text->bytes, MIN(text->size, strspn(text->bytes, "abcdefghijklmnopqrstuvwxyz_"))};
    *text = text_from(*text, name.size);
    return name;
}

static void skip_spaces(Text *text) {
    while (take(text, " ")) continue;
}

static Text take_spaced_name(Text *line) {
    Text name = zr_take_grammar_name(line);
    if (name.size == 0) zr_grammar_fault("a name is missing", *line);
    skip_spaces(line);
    return name;
}

// A new name gets the next index.
static uint32_t intern(Arena *arena, Table *names, Text name) {
    uint32_t next = names->count, *index = zr_table_entry(arena, names, name);
    if (*index == NO_INDEX) *index = next;
    return *index;
}

static Set take_member(Reader *reader, Table *names, Text *line) {
    Text name = take_spaced_name(line);
    uint32_t bit = intern(reader->arena, names, name);
    if (bit >= 8 * sizeof(Set)) zr_grammar_fault("too many kinds or abilities", name);
    return (Set)1 << bit;
}

static void read_place(Reader *reader, Text line) {
    Grammar *grammar = reader->grammar;
    Text name = take_spaced_name(&line);
    if (intern(reader->arena, &grammar->place_names, name) != grammar->places.count)
        zr_grammar_fault("a second place of this name", name);
    Place place = {.runs = 1};
    while (line.size) {
        if (take(&line, "+")) {
            place.grants |= take_member(reader, &reader->abilities, &line);
        } else if (take(&line, "-")) {
            place.revokes |= take_member(reader, &reader->abilities, &line);
        } else if (!take(&line, "*") || !(place.runs = take_number(&line))) {
            zr_grammar_fault("a place has only +, - and *", line);
        }
    }
    PUSH(reader->arena, &grammar->places, place);
}

static void read_symbol(Reader *reader, Text line) {
    Grammar *grammar = reader->grammar;
    Symbol symbol = {.name = take_spaced_name(&line)};
    reader->symbol = intern(reader->arena, &grammar->symbol_names, symbol.name);
    if (reader->symbol == grammar->symbols.count) {
        if (take(&line, "operand")) symbol.role = SYMBOL_OPERAND;
        if (take(&line, "statement")) symbol.role = SYMBOL_STATEMENT;
        PUSH(reader->arena, &grammar->symbols, symbol);
    }
    if (line.size) zr_grammar_fault("no role, or the role of a symbol that is known already", line);
}

// A rule does not need a kind that it declares itself before it asks for one.
static void find_needed_kinds(Reader *reader, Rule *rule) {
    Table *kinds = &reader->grammar->kinds;
    Set declared = 0;
    for (Text rest = rule->text; take_through(&rest, "@");) {
        if (take(&rest, "var:")) {
            rule->readable |= take_member(reader, kinds, &rest) & ~declared;
        } else if (take(&rest, "set:")) {
            rule->assignable |= take_member(reader, kinds, &rest) & ~declared;
        } else if (take(&rest, "new:")) {
            declared |= take_member(reader, kinds, &rest);
        } else if (take(&rest, "let:") || take(&rest, "def:")) {
            take_member(reader, kinds, &rest);
        }
    }
}

// `file` is what follows the rule's first line, and may start with more of its lines.
static void read_rule(Reader *reader, Text line, Text *file) {
    Rule rule = {.weight = take_number(&line)};
    if (rule.weight == 0 || reader->symbol == NO_INDEX) zr_grammar_fault("this is no rule of a symbol", line);
    skip_spaces(&line);
    while (!take(&line, "|")) rule.abilities |= take_member(reader, &reader->abilities, &line);

    TextBuilder text = {.arena = reader->arena};
    for (;;) {
        skip_spaces(&line);
        zr_append(&text, line);
        skip_spaces(file);
        if (!take(file, "|")) break;
        line = take_line(file);
        zr_append_byte(&text, '\n');
    }
    rule.text = zr_built_text(&text);
    find_needed_kinds(reader, &rule);
    PUSH(reader->arena, &reader->grammar->symbols.items[reader->symbol].rules, rule);
}

static void read_file(Reader *reader, Text name) {
    Text path = zr_text_format(reader->arena, "%s/grammar/%.*s", GENERATOR_FOLDER, SHOW(name)), file;
    if (zr_read_file(reader->arena, path.bytes, &file)) zr_grammar_fault("cannot read", path);
    while (file.size) {
        Text line = take_line(&file);
        skip_spaces(&line);
        if (take(&line, "include ")) {
            read_file(reader, line);
        } else if (take(&line, "place ")) {
            read_place(reader, line);
        } else if (take(&line, "symbol ")) {
            read_symbol(reader, line);
        } else if (line.size && !take(&line, "#")) {
            read_rule(reader, line, &file);
        }
    }
    reader->symbol = NO_INDEX;
}

const Grammar *zr_read_grammar(Arena *arena) {
    Reader reader = {.arena = arena, .grammar = ARENA_NEW(arena, Grammar), .symbol = NO_INDEX};
    intern(arena, &reader.abilities, TEXT("blocks")); // in the order of their bits
    intern(arena, &reader.abilities, TEXT("loops"));
    read_file(&reader, TEXT("program.grammar"));
    return reader.grammar;
}
