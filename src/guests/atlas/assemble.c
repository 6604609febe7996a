// .atlas_asm text to a program. The sections may come in any order, so the text is read twice: once for the functions,
// which constants refer to by name, and once for the rest. Labels are filled in at the end.
#include "base/text/utf8.h"
#include "guests/atlas/program.h"
#include "guests/common/notation.h"

typedef enum { CONFIG, DATA, STRUCTS, FUNCTIONS, CODE, NO_SECTION, UNKNOWN_SECTION } Section;

static const char *const section_names[NO_SECTION] = {".config", ".data", ".structs", ".functions", ".text"};

typedef struct {
    Span label;
    uint32_t instruction;
} Fixup;

typedef struct {
    LineScanner scanner;
    AtlasProgram *program;
    GuestSymbols labels, functions, structs;
    VECTOR(Fixup) fixups;
} AtlasAssembler;

bool zr_atlas_is_name(Text name) {
    for (size_t i = 0; i < name.size; i++)
        if ((uint8_t)name.bytes[i] <= ' ' || strchr("\x7F;\":=#,@&[]()'/", name.bytes[i])) return false;
    return name.size && !strchr(".+-0123456789", name.bytes[0]) && zr_utf8_valid_size(name) == name.size;
}

static void expect_mark(LineScanner *scanner, char mark) {
    if (!zr_scan_mark(scanner, mark)) zr_scan_fail(scanner, "expected `%c` after this", mark);
}

static int32_t check_number(LineScanner *scanner, Text word, int32_t least, int32_t most) {
    WrittenInteger integer;
    if (zr_guest_read_integer(word, &integer) && !integer.has_prefix &&
        integer_is_within(integer, least, (uint64_t)most))
        return (int32_t)integer_bits(integer);
    zr_scan_fail(scanner, "expected a decimal number from %d to %d", least, most);
    return 0;
}

static uint32_t scan_number(LineScanner *scanner, int32_t most) {
    return (uint32_t)check_number(scanner, zr_scan_word(scanner, "a number"), 0, most);
}

// The marks before a number differ by custom only, so any will do.
static bool scan_number_mark(LineScanner *scanner) {
    return zr_scan_mark(scanner, '#') || zr_scan_mark(scanner, '@') || zr_scan_mark(scanner, '&');
}

static AtlasTag scan_type(LineScanner *scanner) {
    Spelling word = {.written = zr_scan_word(scanner, "a type")};
    for (AtlasTag tag = TAG_INT64; tag < TAG_LIMIT; tag++)
        if (equals_in_any_case(word.written, zr_atlas_named_types[tag].name)) return tag;
    for (AtlasTag tag = TAG_INT64; tag < TAG_LIMIT; tag++)
        zr_spelling_consider(&word, text_of(zr_atlas_named_types[tag].name));
    if (zr_scan_fail(scanner, "unknown type `%.*s`", SHOW(word.written))) zr_guest_suggest(scanner->diagnostics, &word);
    return TAG_INT64;
}

// ---- Declarations

static void scan_value(AtlasAssembler *assembler, AtlasConstant *constant) {
    LineScanner *scanner = &assembler->scanner;
    if (constant->tag == TAG_STRING) {
        constant->string = zr_scan_string(scanner);
        if (zr_utf8_valid_size(constant->string) < constant->string.size)
            zr_scan_fail(scanner, "the bytes of this string are not UTF-8");
    } else if (constant->tag == TAG_CHAR) {
        Text text = zr_scan_quoted(scanner, '\'', "a character between single quotes");
        uint32_t code = 0;
        if (text.size == 0 || zr_utf8_decode(text, &code) != text.size) zr_scan_fail(scanner, "expected one character");
        constant->bits = code;
    } else if (constant->tag == TAG_FUNCTION) {
        zr_scan_word(scanner, "the name of a function");
        const GuestSymbol *symbol =
            scanner->failed ? NULL : zr_guest_resolve(scanner, &assembler->functions, scanner->last);
        constant->bits = symbol ? symbol->value : 0;
    } else {
        Text word = zr_scan_word(scanner, "a value");
        if (!zr_atlas_parse(constant->tag, word, &constant->bits))
            zr_scan_fail(scanner, "`%.*s` is not a value in the range of %s", SHOW(word),
                         zr_atlas_named_types[constant->tag].name);
    }
}

static void scan_constant(AtlasAssembler *assembler, AtlasConstant *constant, int depth) {
    LineScanner *scanner = &assembler->scanner;
    if (zr_scan_mark(scanner, '(')) {
        constant->tag = TAG_UNIT;
        expect_mark(scanner, ')');
    } else if (zr_scan_mark(scanner, '[')) {
        constant->tag = TAG_LIST;
        if (depth == ATLAS_DEEPEST_LIST) zr_scan_fail(scanner, "lists are nested more than %d deep", depth);
        while (zr_scan_peek(scanner) != ']' && zr_scan_peek(scanner) != '\n') {
            PUSH(scanner->arena, &constant->items, (AtlasConstant){0});
            scan_constant(assembler, &LAST(&constant->items), depth + 1);
        }
        expect_mark(scanner, ']');
    } else {
        constant->tag = scan_type(scanner);
        expect_mark(scanner, ':');
        scan_value(assembler, constant);
    }
}

static void assemble_constant(AtlasAssembler *assembler) {
    LineScanner *scanner = &assembler->scanner;
    AtlasItems *constants = &assembler->program->constants;
    AtlasItem item = {.id = scan_number(scanner, ATLAS_LARGEST_OPERAND)};
    if (atlas_find_item(constants, item.id) != NO_INDEX)
        zr_scan_fail(scanner, "constant %u is already defined", item.id);
    if (scanner->failed) return;
    expect_mark(scanner, '=');
    scan_constant(assembler, &item.constant, 0);
    atlas_add_item(scanner->arena, constants, item);
}

// Reads `name @id`, and perhaps `attribute=N`.
static void assemble_declaration(AtlasAssembler *assembler, AtlasItems *items, GuestSymbols *names,
                                 const char *attribute) {
    LineScanner *scanner = &assembler->scanner;
    AtlasItem item = {.name = zr_scan_word(scanner, "a name"), .count = NO_INDEX};
    if (!zr_atlas_is_name(item.name)) zr_scan_fail(scanner, "a %s cannot have this name", names->noun);
    zr_guest_define(scanner, names, item.name, items->list.count);
    if (!scan_number_mark(scanner)) expect_mark(scanner, '@');
    item.id = scan_number(scanner, ATLAS_LARGEST_OPERAND);
    if (atlas_find_item(items, item.id) != NO_INDEX)
        zr_scan_fail(scanner, "another %s has the number %u", names->noun, item.id);
    if (zr_scan_attribute(scanner, attribute)) item.count = scan_number(scanner, ATLAS_MOST_SLOTS);
    if (!scanner->failed) atlas_add_item(scanner->arena, items, item);
}

static void assemble_setting(AtlasAssembler *assembler) {
    LineScanner *scanner = &assembler->scanner;
    Text name = zr_scan_word(scanner, "a setting");
    if (!equals_in_any_case(name, "USE_STANDARD_LIB"))
        zr_scan_fail(scanner, "unknown setting `%.*s`; the only one is USE_STANDARD_LIB", SHOW(name));
    expect_mark(scanner, ':');
    Text value = zr_scan_word(scanner, "`true` or `false`");
    assembler->program->uses_standard_library = equals_in_any_case(value, "true");
    if (!equals_in_any_case(value, "true") && !equals_in_any_case(value, "false"))
        zr_scan_fail(scanner, "expected `true` or `false`");
}

// ---- Code

static AtlasOpcode scan_opcode(LineScanner *scanner) {
    Spelling word = {.written = zr_scan_word(scanner, "an instruction")};
    for (AtlasOpcode opcode = 0; opcode < ATLAS_OPCODE_COUNT; opcode++)
        if (equals_in_any_case(word.written, zr_atlas_forms[opcode].name)) return opcode;
    if (!zr_scan_fail(scanner, "unknown instruction `%.*s`", SHOW(word.written))) return ATLAS_NOOP;
    for (AtlasOpcode opcode = 0; opcode < ATLAS_OPCODE_COUNT; opcode++)
        zr_spelling_consider(&word, text_of(zr_atlas_forms[opcode].name));
    zr_guest_suggest(scanner->diagnostics, &word);
    return ATLAS_NOOP;
}

static uint32_t scan_jump(AtlasAssembler *assembler) {
    LineScanner *scanner = &assembler->scanner;
    Text word = zr_scan_word(scanner, "a label or an offset");
    if (scanner->failed) return 0;
    if (strchr("+-0123456789", word.bytes[0]))
        return (uint32_t)check_number(scanner, word, -ATLAS_LARGEST_OFFSET - 1, ATLAS_LARGEST_OFFSET);
    PUSH(scanner->arena, &assembler->fixups, (Fixup){scanner->last, assembler->program->code.count});
    return 0;
}

static uint32_t scan_operand(AtlasAssembler *assembler, AtlasOperand operand) {
    LineScanner *scanner = &assembler->scanner;
    if (operand == ATLAS_NO_OPERAND) return 0;
    bool is_marked = scan_number_mark(scanner);
    if (operand == ATLAS_OFFSET) return scan_jump(assembler);
    if (operand != ATLAS_TYPE_NAME) return scan_number(scanner, ATLAS_LARGEST_OPERAND);
    if (is_marked) return (uint32_t)check_number(scanner, zr_scan_word(scanner, "a number"), TAG_INT64, TAG_CHAR);
    AtlasTag tag = scan_type(scanner);
    if (!can_cast_to(tag)) zr_scan_fail(scanner, "nothing can be cast to a function");
    return tag;
}

static void assemble_code(AtlasAssembler *assembler) {
    LineScanner *scanner = &assembler->scanner;
    AtlasProgram *program = assembler->program;
    for (Text label; zr_scan_label(scanner, &label);)
        zr_guest_define(scanner, &assembler->labels, label, program->code.count);
    if (zr_scan_peek(scanner) == '\n') return;
    AtlasOpcode opcode = scan_opcode(scanner);
    uint32_t start = scanner->last.start, operand = scan_operand(assembler, zr_atlas_forms[opcode].operand);
    if (program->code.count == ATLAS_MOST_INSTRUCTIONS)
        zr_scan_fail(scanner, "a program can have at most %d instructions", ATLAS_MOST_INSTRUCTIONS);
    PUSH(scanner->arena, &program->code, opcode | operand << 8);
    PUSH(scanner->arena, &program->spans, (Span){start, scanner->last.end});
}

static void fill_in_labels(AtlasAssembler *assembler) {
    LineScanner *scanner = &assembler->scanner;
    AtlasProgram *program = assembler->program;
    FOR_EACH(const Fixup, fixup, &assembler->fixups) {
        const GuestSymbol *label = zr_guest_resolve(scanner, &assembler->labels, fixup->label);
        if (label) program->code.items[fixup->instruction] |= (label->value - fixup->instruction - 1) << 8;
    }
    FOR_EACH(AtlasItem, function, &program->functions.list) {
        Span name = zr_guest_find(&assembler->functions, function->name)->span;
        const GuestSymbol *label = zr_guest_resolve(scanner, &assembler->labels, name);
        if (label) function->entry = label->value;
    }
    const GuestSymbol *entry = zr_guest_find(&assembler->labels, TEXT("main"));
    if (entry) program->entry = entry->value;
    if (!entry)
        zr_report_error(scanner->diagnostics, scanner->source, (Span){0},
                        "the program has no entry: `section .text` needs a label `main:`");
}

// ---- Sections

// Reads a section's heading if the line is one.
static void scan_heading(LineScanner *scanner, Section *section, bool reports) {
    LineScanner ahead = *scanner;
    if (!zr_scan_keyword(&ahead, "section") && !zr_scan_keyword(&ahead, "SECTION")) return;
    if (zr_scan_peek(&ahead) != '.') return;
    *scanner = ahead;
    scanner->failed = !reports;
    Text name = zr_scan_word(scanner, "a section");
    *section = UNKNOWN_SECTION;
    for (Section known = 0; known < NO_SECTION; known++)
        if (equals_in_any_case(name, section_names[known])) *section = known;
    if (*section == UNKNOWN_SECTION)
        zr_scan_fail(scanner, "unknown section; there are .config, .data, .structs, .functions and .text");
    zr_scan_end(scanner);
    scanner->at = scanner->end;
}

static void assemble_lines(AtlasAssembler *assembler, bool only_functions) {
    LineScanner *scanner = &assembler->scanner;
    AtlasProgram *program = assembler->program;
    Section section = NO_SECTION;
    for (uint32_t line = 1; line <= scanner->source->line_starts.count; line++) {
        zr_scan_line(scanner, line);
        scan_heading(scanner, &section, !only_functions);
        if (zr_scan_peek(scanner) == '\n' || (section == FUNCTIONS) != only_functions) continue;
        scanner->last = (Span){scanner->at, scanner->at};
        switch (section) {
        case CONFIG: assemble_setting(assembler); break;
        case DATA: assemble_constant(assembler); break;
        case STRUCTS: assemble_declaration(assembler, &program->structs, &assembler->structs, "fields"); break;
        case FUNCTIONS: assemble_declaration(assembler, &program->functions, &assembler->functions, "args"); break;
        case CODE: assemble_code(assembler); break;
        case NO_SECTION:
            zr_scan_fail(scanner, "expected a section, such as `section .text`");
            section = UNKNOWN_SECTION;
            break;
        case UNKNOWN_SECTION: continue;
        }
        zr_scan_end(scanner);
    }
}

AtlasProgram *zr_atlas_assemble(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    uint32_t earlier_errors = diagnostics->error_count;
    AtlasProgram *program = ARENA_NEW(arena, AtlasProgram);
    *program = (AtlasProgram){.path = source->path, .source = source};
    AtlasAssembler assembler = {
        .scanner = {arena, source, diagnostics, .dialect = {.marks = "@&[]()'", .has_slash_comments = true}},
        .program = program,
        .labels = {.noun = "label"},
        .functions = {.noun = "function"},
        .structs = {.noun = "struct"},
    };
    assemble_lines(&assembler, true);
    assemble_lines(&assembler, false);
    fill_in_labels(&assembler);
    return diagnostics->error_count == earlier_errors ? program : NULL;
}
