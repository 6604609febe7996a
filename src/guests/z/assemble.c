// Text to an image, in one pass. A name is written as zeros, and filled in when all the lines have been read.
#include "guests/common/notation.h"
#include "guests/z/instruction.h"

#define START_LABEL TEXT("@__START__")

typedef struct {
    Span name;
    uint32_t address;
    char letter; // of the operand
} Fixup;

typedef struct {
    LineScanner scanner;
    TextBuilder image;
    ZProgram *program;
    GuestSymbols labels, globals;
    VECTOR(Fixup) fixups;
    bool mov_destination_first;
} ZAssembler;

// A pseudo-instruction is an instruction whose base is GP and whose offset is a global, `g`.
static const struct {
    ZForm form;
    ZOpcode opcode;
} pseudo_instructions[] = {
    {{"loadgw", "dg"}, Z_LOADW},   {{"storegw", "gr"}, Z_STOREW},  {{"loadgb", "dg"}, Z_LOADB},
    {{"storegb", "gr"}, Z_STOREB}, {{"strprntg", "g"}, Z_STRPRNT},
};

static const ZForm directives[] = {{"globalw", "w"}, {"globalb", "b"}, {"globalstr", "s"}};

// ---- Operands

static bool starts_number(Text word) { return word.size && strchr("+-0123456789", word.bytes[0]); }

static void assemble_register(ZAssembler *assembler) {
    Text word = zr_scan_word(&assembler->scanner, "a register");
    uint8_t number = 0;
    while (number < Z_REGISTER_COUNT && !equals_in_any_case(word, zr_z_register_name(number))) number++;
    if (number == Z_REGISTER_COUNT && zr_scan_fail(&assembler->scanner, "unknown register `%.*s`", SHOW(word)))
        zr_report_help(assembler->scanner.diagnostics, "the registers are R0 to R31, BP, GP and NR");
    zr_append_byte(&assembler->image, number);
}

static const char *operand_noun(char letter) {
    switch (letter) {
    case 'b': return "a byte";
    case 'o': return "an offset";
    case 'l': return "a label";
    case 'g': return "the name of a global";
    default: return "a word";
    }
}

// A number may be signed or not, except that only hexadecimal and binary can give the bits of a negative offset.
static uint64_t read_number(LineScanner *scanner, Text word, char letter) {
    WrittenInteger integer;
    if (!zr_guest_read_integer(word, &integer)) zr_scan_fail(scanner, "`%.*s` is not a number", SHOW(word));
    int64_t half = (int64_t)1 << (8 * z_operand_size(letter) - 1);
    int64_t most = letter == 'o' && !integer.has_prefix ? half - 1 : 2 * half - 1;
    if (!integer_is_within(integer, -half, (uint64_t)most))
        zr_scan_fail(scanner, "%.*s is out of range for %s, which goes from %lld to %lld", SHOW(word),
                     operand_noun(letter), (long long)-half, (long long)most);
    return integer_bits(integer);
}

static void assemble_value(ZAssembler *assembler, char letter) {
    LineScanner *scanner = &assembler->scanner;
    Text word = zr_scan_word(scanner, operand_noun(letter));
    bool is_label = text_has_prefix(word, TEXT("@"));
    uint64_t value = 0;
    if (starts_number(word) && letter != 'g')
        value = read_number(scanner, word, letter);
    else if (letter == 'l' && !is_label)
        zr_scan_fail(scanner, "expected a label, which starts with `@`");
    else if (letter == 'b' || (is_label && z_operand_size(letter) < 4))
        zr_scan_fail(scanner, "expected %s", operand_noun(letter));
    else if (!scanner->failed)
        PUSH(scanner->arena, &assembler->fixups, (Fixup){scanner->last, assembler->image.bytes.count, letter});
    append_little_endian(&assembler->image, letter == 'g' ? 2 : z_operand_size(letter), value);
}

static void assemble_operands(ZAssembler *assembler, const char *letters) {
    for (; *letters; letters++) {
        if (*letters == 'g') zr_append_byte(&assembler->image, Z_GP);
        if (*letters == 'd' || *letters == 'r') {
            assemble_register(assembler);
        } else if (*letters == 's') {
            zr_append(&assembler->image, zr_scan_string(&assembler->scanner));
            zr_append_byte(&assembler->image, 0);
        } else {
            assemble_value(assembler, *letters);
        }
    }
}

// ---- Statements

static void assemble_instruction(ZAssembler *assembler, ZOpcode opcode, const char *letters) {
    LineScanner *scanner = &assembler->scanner;
    ZOrigin origin = {assembler->image.bytes.count, scanner->last};
    zr_append_byte(&assembler->image, (uint8_t)opcode);
    if (opcode == Z_STRPRNT && *letters == 'r') {
        assemble_register(assembler);
        if (zr_scan_peek(scanner) == '\n')
            append_little_endian(&assembler->image, 2, 0);
        else
            assemble_value(assembler, 'o');
    } else {
        assemble_operands(assembler, letters);
    }
    if (opcode == Z_MOV && !assembler->mov_destination_first) {
        char *registers = assembler->image.bytes.items + origin.address + 1, source = registers[0];
        registers[0] = registers[1];
        registers[1] = source;
    }
    origin.span.end = scanner->last.end;
    PUSH(scanner->arena, &assembler->program->origins, origin);
}

static void assemble_global(ZAssembler *assembler, const ZForm *directive) {
    LineScanner *scanner = &assembler->scanner;
    Span keyword = scanner->last;
    Text name = zr_scan_word(scanner, "a name for the global");
    if (starts_number(name) || text_has_prefix(name, TEXT("@")))
        zr_scan_fail(scanner, "the name of a global cannot start with `%c`", name.bytes[0]);
    zr_guest_define(scanner, &assembler->globals, name, assembler->image.bytes.count);
    if (assembler->program->origins.count || zr_guest_find(&assembler->labels, START_LABEL)) {
        scanner->last = keyword;
        if (zr_scan_fail(scanner, "the global `%.*s` comes after code", SHOW(name)))
            zr_report_help(scanner->diagnostics, "move it above the first instruction");
    }
    assemble_operands(assembler, directive->operands);
    assembler->program->code_start = assembler->image.bytes.count;
}

static void suggest_statement(Diagnostics *diagnostics, Text word) {
    Spelling spelling = {.written = word};
    for (ZOpcode opcode = 0; opcode < Z_OPCODE_COUNT; opcode++)
        zr_spelling_consider(&spelling, text_of(zr_z_forms[opcode].name));
    for (size_t i = 0; i < COUNT_OF(pseudo_instructions); i++)
        zr_spelling_consider(&spelling, text_of(pseudo_instructions[i].form.name));
    for (size_t i = 0; i < COUNT_OF(directives); i++) zr_spelling_consider(&spelling, text_of(directives[i].name));
    zr_guest_suggest(diagnostics, &spelling);
}

// Returns whether the word names a statement.
static bool assemble_statement(ZAssembler *assembler, Text word) {
    for (ZOpcode opcode = 0; opcode < Z_OPCODE_COUNT; opcode++) {
        if (!equals_in_any_case(word, zr_z_forms[opcode].name)) continue;
        assemble_instruction(assembler, opcode, zr_z_forms[opcode].operands);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(pseudo_instructions); i++) {
        if (!equals_in_any_case(word, pseudo_instructions[i].form.name)) continue;
        assemble_instruction(assembler, pseudo_instructions[i].opcode, pseudo_instructions[i].form.operands);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (!equals_in_any_case(word, directives[i].name)) continue;
        assemble_global(assembler, &directives[i]);
        return true;
    }
    return false;
}

static void assemble_line(ZAssembler *assembler) {
    LineScanner *scanner = &assembler->scanner;
    while (zr_scan_peek(scanner) == '@') {
        Text label = zr_scan_word(scanner, "a label");
        if (label.size == 1) zr_scan_fail(scanner, "expected a name after `@`");
        zr_guest_define(scanner, &assembler->labels, label, assembler->image.bytes.count);
    }
    if (zr_scan_peek(scanner) == '\n') return;
    Text word = zr_scan_word(scanner, "an instruction");
    if (assemble_statement(assembler, word))
        zr_scan_end(scanner);
    else if (zr_scan_fail(scanner, "unknown instruction `%.*s`", SHOW(word)))
        suggest_statement(scanner->diagnostics, word);
}

static void fill_in(ZAssembler *assembler, const Fixup *fixup) {
    LineScanner *scanner = &assembler->scanner;
    bool is_label = scanner->source->text.bytes[fixup->name.start] == '@';
    const GuestSymbol *symbol =
        zr_guest_resolve(scanner, is_label ? &assembler->labels : &assembler->globals, fixup->name);
    if (!symbol) return;
    bool is_offset = fixup->letter == 'o' || fixup->letter == 'g';
    store_little_endian(assembler->image.bytes.items + fixup->address, is_offset ? 2 : 4, symbol->value);
    if (!is_offset || symbol->value <= INT16_MAX) return;
    zr_report_error(scanner->diagnostics, scanner->source, fixup->name,
                    "`%.*s` is at address %u, which is out of range for an offset", SHOW(symbol->name), symbol->value);
    zr_report_help(scanner->diagnostics, "define it earlier, or put its address in a register with `movw`");
}

ZProgram *zr_z_assemble(Arena *arena, const Source *source, bool mov_destination_first, Diagnostics *diagnostics) {
    uint32_t earlier_errors = diagnostics->error_count;
    ZProgram *program = ARENA_NEW(arena, ZProgram);
    *program = (ZProgram){.code_start = Z_HEADER_SIZE, .source = source};
    ZAssembler assembler = {
        .scanner = {arena, source, diagnostics, .dialect = {.marks = "()", .has_parenthesis_comments = true}},
        .image = {.arena = arena},
        .program = program,
        .labels = {.noun = "label"},
        .globals = {.noun = "global"},
        .mov_destination_first = mov_destination_first,
    };
    append_little_endian(&assembler.image, Z_HEADER_SIZE, 0);
    for (uint32_t line = 1; line <= source->line_starts.count; line++) {
        zr_scan_line(&assembler.scanner, line);
        assemble_line(&assembler);
    }
    if (assembler.scanner.open_comment.end)
        zr_report_error(diagnostics, source, assembler.scanner.open_comment, "this comment has no closing `)`");
    FOR_EACH(const Fixup, fixup, &assembler.fixups) fill_in(&assembler, fixup);
    if (assembler.image.bytes.count > Z_LARGEST_IMAGE)
        zr_report_file_error(diagnostics, source->path, "the program is larger than 64 MiB");

    const GuestSymbol *start = zr_guest_find(&assembler.labels, START_LABEL);
    program->entry = start ? start->value : program->code_start;
    store_little_endian(assembler.image.bytes.items, Z_HEADER_SIZE, program->entry);
    program->image = zr_built_text(&assembler.image);
    return diagnostics->error_count == earlier_errors ? program : NULL;
}
