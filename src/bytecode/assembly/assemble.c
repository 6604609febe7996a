// The text is read twice. The first pass takes the format, the listed constants, and where each symbol and label
// stands; the second, which can then resolve every name at once, builds the rest of the module.
#include "bytecode/assembly/assemble.h"

#include "base/text/ascii.h"
#include "base/text/path.h"
#include "base/text/spelling.h"
#include "bytecode/assembly/notation.h"
#include "bytecode/assembly/scanner.h"
#include "bytecode/binary/container.h"
#include "bytecode/verify/verify.h"

enum { LONGEST_NAME_SHOWN = 60 };

typedef VECTOR(Span) SpanVector;

typedef struct {
    Table indexes;
    VECTOR(Text) names;
} SymbolTable;

typedef struct {
    SymbolTable labels;
    uint32_t instruction_count;
    SpanVector instructions;
    bool has_file, has_locals;
} FunctionNotes;

typedef struct {
    Arena *arena, *scratch;
    LineScanner *line;
    Module *module;
    bool has_format;
    ConstantIndex constants;
    SymbolTable mnemonics, symbols[LIST_NONE];
    SpanVector spans[LIST_NONE]; // where each item is declared
    VECTOR(FunctionNotes) notes; // for each function
} ModuleAssembler;

// ---- Names

static Text shortened(Text name) { return (Text){name.bytes, MIN(name.size, (size_t)LONGEST_NAME_SHOWN)}; }

static void define(ModuleAssembler *assembler, SymbolTable *symbols, const char *noun, Text name, uint32_t index) {
    if (name.size == 0) return;
    if (is_digit(name.bytes[0])) zr_scan_fail(assembler->line, "the name of a %s cannot start with a digit", noun);
    uint32_t *entry = zr_table_entry(assembler->scratch, &symbols->indexes, name);
    if (*entry != NO_INDEX) {
        zr_scan_fail(assembler->line, "the %s `%.*s` is already defined", noun, SHOW(shortened(name)));
        return;
    }
    *entry = index;
    PUSH(assembler->scratch, &symbols->names, name);
}

static void suggest(ModuleAssembler *assembler, const Spelling *spelling) {
    if (spelling->nearest.size)
        zr_report_help(assembler->line->diagnostics, "did you mean `%.*s`?", SHOW(spelling->nearest));
}

static uint32_t look_up(ModuleAssembler *assembler, const SymbolTable *symbols, const char *noun) {
    Spelling spelling = {.written = zr_scan_word(assembler->line, "a name")};
    uint32_t index = zr_table_get(&symbols->indexes, spelling.written);
    if (index != NO_INDEX) return index;
    bool is_new = zr_scan_fail(assembler->line, "unknown %s `%.*s`", noun, SHOW(shortened(spelling.written)));
    if (is_new && !assembler->line->diagnostics->last_was_dropped) {
        FOR_EACH(const Text, name, &symbols->names) zr_spelling_consider(&spelling, *name);
        suggest(assembler, &spelling);
    }
    return 0;
}

// Whatever has a symbol can also be given by its number.
static uint32_t read_reference(ModuleAssembler *assembler, const SymbolTable *symbols, const char *noun) {
    return is_digit(zr_scan_peek(assembler->line)) ? zr_scan_index(assembler->line) : look_up(assembler, symbols, noun);
}

static uint32_t read_item(ModuleAssembler *assembler, ModuleList list) {
    return read_reference(assembler, &assembler->symbols[list], zr_list_noun(list));
}

static FunctionNotes *current_notes(ModuleAssembler *assembler) {
    return &assembler->notes.items[assembler->module->functions.count - 1];
}

static uint32_t read_target(ModuleAssembler *assembler) {
    return read_reference(assembler, &current_notes(assembler)->labels, "label");
}

// ---- Constants

static uint32_t add_constant(ModuleAssembler *assembler, Constant constant, bool even_if_present) {
    uint32_t *first = first_equal_constant(assembler->scratch, &assembler->constants, constant);
    if (*first == NO_INDEX)
        *first = assembler->module->constants.count;
    else if (!even_if_present)
        return *first;
    PUSH(assembler->arena, &assembler->module->constants, constant);
    PUSH(assembler->scratch, &assembler->spans[LIST_CONSTANTS], assembler->line->last);
    return *first;
}

static uint32_t read_constant(ModuleAssembler *assembler) {
    if (zr_scan_mark(assembler->line, '#')) return zr_scan_index(assembler->line);
    return add_constant(assembler, zr_scan_literal(assembler->line), false);
}

// Reads a declaration's symbol and returns the constant that names the item.
static uint32_t read_declared_name(ModuleAssembler *assembler, ModuleList list) {
    Text symbol = zr_scan_word(assembler->line, "a name");
    if (zr_scan_attribute(assembler->line, "name")) return read_constant(assembler);
    const char *suffix = memchr(symbol.bytes, SYMBOL_SUFFIX, symbol.size);
    if (suffix) symbol.size = (size_t)(suffix - symbol.bytes);
    bool is_optional = list == LIST_FUNCTIONS || list == LIST_GLOBALS;
    if (!layout_stores_names(assembler->module->layout, list) || (symbol.size == 0 && is_optional)) return NO_INDEX;
    return add_constant(assembler, (Constant){CONSTANT_STRING, .string = zr_text_copy(assembler->arena, symbol)},
                        false);
}

// ---- Directives

static void read_format(ModuleAssembler *assembler) {
    if (assembler->has_format) zr_scan_fail(assembler->line, "the format is already given");
    Layout layout = zr_layout_named(zr_scan_word(assembler->line, "a format"));
    if (layout == LAYOUT_COUNT)
        zr_scan_fail(assembler->line, "unknown format; there are v2, v1, v1-classes and v1-early");
    else
        assembler->module->layout = layout;
    assembler->has_format = true;
}

static void read_listed_constant(ModuleAssembler *assembler) {
    add_constant(assembler, zr_scan_literal(assembler->line), true);
}

static void read_file(ModuleAssembler *assembler) {
    PUSH(assembler->arena, &assembler->module->files, zr_scan_string(assembler->line));
}

static void read_import(ModuleAssembler *assembler) {
    ModuleImport import = {.member = read_declared_name(assembler, LIST_IMPORTS)};
    if (!zr_scan_attribute(assembler->line, "from"))
        zr_scan_fail(assembler->line, "an import needs its module, as in from=\"core\"");
    import.module = read_constant(assembler);
    PUSH(assembler->arena, &assembler->module->imports, import);
}

static void read_global(ModuleAssembler *assembler) {
    ModuleGlobal global = {.name = read_declared_name(assembler, LIST_GLOBALS)};
    global.is_constant = zr_scan_keyword(assembler->line, "constant");
    if (global.is_constant && assembler->module->layout != LAYOUT_V2)
        zr_scan_fail(assembler->line, "version 1 has no constant globals");
    PUSH(assembler->arena, &assembler->module->globals, global);
}

static void read_keys(ModuleAssembler *assembler) {
    IndexVector keys = {0};
    zr_scan_word(assembler->line, "a name");
    while (zr_scan_peek(assembler->line) != '\n') PUSH(assembler->arena, &keys, read_constant(assembler));
    PUSH(assembler->arena, &assembler->module->key_lists, keys);
}

static bool read_count_attribute(ModuleAssembler *assembler, const char *name, uint32_t *count) {
    if (!zr_scan_attribute(assembler->line, name)) return false;
    *count = zr_scan_index(assembler->line);
    return true;
}

static void read_function(ModuleAssembler *assembler) {
    PUSH(assembler->arena, &assembler->module->functions,
         (ModuleFunction){.name = read_declared_name(assembler, LIST_FUNCTIONS)});
    ModuleFunction *function = &LAST(&assembler->module->functions);
    FunctionNotes *notes = current_notes(assembler);
    RESERVE(assembler->arena, &function->code, notes->instruction_count);
    for (;;) {
        if (read_count_attribute(assembler, "locals", &function->local_count))
            notes->has_locals = true;
        else if (read_count_attribute(assembler, "file", &function->file))
            notes->has_file = true;
        else if (!read_count_attribute(assembler, "parameters", &function->parameter_count) &&
                 !read_count_attribute(assembler, "optional", &function->optional_count) &&
                 !read_count_attribute(assembler, "captures", &function->capture_count))
            return;
    }
}

static bool is_inside(ModuleAssembler *assembler, ModuleList list) {
    if (zr_list_count(assembler->module, list)) return true;
    zr_scan_fail(assembler->line, "this must follow a `.%s`", zr_list_noun(list));
    return false;
}

static void read_handler(ModuleAssembler *assembler) {
    if (!is_inside(assembler, LIST_FUNCTIONS)) return;
    Handler handler = {.start = read_target(assembler)};
    handler.end = read_target(assembler);
    handler.target = read_target(assembler);
    PUSH(assembler->arena, &LAST(&assembler->module->functions).handlers, handler);
}

static void read_variable(ModuleAssembler *assembler) {
    if (!is_inside(assembler, LIST_FUNCTIONS)) return;
    VariableInfo variable = {.name = zr_scan_string(assembler->line)};
    while (variable.place <= PLACE_GLOBAL && !zr_scan_keyword(assembler->line, place_noun(variable.place)))
        variable.place++;
    if (variable.place > PLACE_GLOBAL)
        zr_scan_fail(assembler->line, "expected `local`, `capture` or `global` after this");
    variable.index =
        variable.place == PLACE_GLOBAL ? read_item(assembler, LIST_GLOBALS) : zr_scan_index(assembler->line);
    variable.start = read_target(assembler);
    variable.end = read_target(assembler);
    variable.in_cell = zr_scan_keyword(assembler->line, "cell");
    PUSH(assembler->arena, &LAST(&assembler->module->functions).variables, variable);
}

static void read_class(ModuleAssembler *assembler) {
    ModuleClass class = {.name = read_declared_name(assembler, LIST_CLASSES), .constructor = NO_INDEX};
    if (zr_scan_attribute(assembler->line, "extends"))
        class.parent_kind = PARENT_CLASS;
    else if (zr_scan_attribute(assembler->line, "extends_import"))
        class.parent_kind = PARENT_IMPORT;
    if (class.parent_kind != PARENT_NONE)
        class.parent = read_item(assembler, class.parent_kind == PARENT_CLASS ? LIST_CLASSES : LIST_IMPORTS);
    if (zr_scan_attribute(assembler->line, "constructor")) class.constructor = read_item(assembler, LIST_FUNCTIONS);
    PUSH(assembler->arena, &assembler->module->classes, class);
}

static void read_method(ModuleAssembler *assembler) {
    if (!is_inside(assembler, LIST_CLASSES)) return;
    ModuleMethod method = {.name = read_constant(assembler)};
    method.function = read_item(assembler, LIST_FUNCTIONS);
    method.is_static = zr_scan_keyword(assembler->line, "static");
    PUSH(assembler->arena, &LAST(&assembler->module->classes).methods, method);
}

static void read_export(ModuleAssembler *assembler) {
    PUSH(assembler->scratch, &assembler->spans[LIST_EXPORTS], assembler->line->last);
    ModuleExport export = {.name = read_constant(assembler)};
    for (; export.kind <= EXPORT_GLOBAL; export.kind++) {
        if (!zr_scan_keyword(assembler->line, zr_list_noun(zr_export_list(export.kind)))) continue;
        export.index = read_item(assembler, zr_export_list(export.kind));
        PUSH(assembler->arena, &assembler->module->exports, export);
        return;
    }
    zr_scan_fail(assembler->line, "expected `function`, `class` or `global` after this");
}

static void read_section(ModuleAssembler *assembler) {
    Module *module = assembler->module;
    uint32_t previous = module->unknown_sections.count ? LAST(&module->unknown_sections).tag : DEBUG_TAG;
    uint32_t tag = zr_scan_index(assembler->line);
    if (tag <= previous || tag > UINT8_MAX)
        zr_scan_fail(assembler->line, "expected a tag above %u and below 256", previous);
    PUSH(assembler->arena, &module->unknown_sections, (UnknownSection){(uint8_t)tag, zr_scan_string(assembler->line)});
}

typedef struct {
    char name[12];
    void (*read)(ModuleAssembler *assembler);
    bool is_in_first_pass;
    ModuleList declares;
} Directive;

static const Directive directives[] = {
    {".format", read_format, true, LIST_NONE},
    {".constant", read_listed_constant, true, LIST_NONE},
    {".file", read_file, true, LIST_NONE},
    {".import", read_import, false, LIST_IMPORTS},
    {".global", read_global, false, LIST_GLOBALS},
    {".keys", read_keys, false, LIST_KEY_LISTS},
    {".function", read_function, false, LIST_FUNCTIONS},
    {".handler", read_handler, false, LIST_NONE},
    {".variable", read_variable, false, LIST_NONE},
    {".class", read_class, false, LIST_CLASSES},
    {".method", read_method, false, LIST_NONE},
    {".export", read_export, false, LIST_NONE},
    {".section", read_section, true, LIST_NONE},
};

static const Directive *read_directive_name(ModuleAssembler *assembler) {
    Spelling spelling = {.written = zr_scan_word(assembler->line, "a directive")};
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (text_equals(spelling.written, text_of(directives[i].name))) return &directives[i];
    for (size_t i = 0; i < COUNT_OF(directives); i++) zr_spelling_consider(&spelling, text_of(directives[i].name));
    if (zr_scan_fail(assembler->line, "unknown directive `%.*s`", SHOW(shortened(spelling.written))))
        suggest(assembler, &spelling);
    return NULL;
}

// ---- Instructions

// A name of this layout wins over the same name in another, which the verifier will refuse by that name.
static void define_mnemonics(ModuleAssembler *assembler) {
    Layout layout = assembler->module->layout;
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++)
        define(assembler, &assembler->mnemonics, "instruction", text_of(zr_opcodes[opcode].mnemonic), opcode);
    for (Opcode opcode = 0; opcode < OPCODE_COUNT; opcode++)
        if (layout_has_opcode(layout, opcode))
            *zr_table_entry(assembler->scratch, &assembler->mnemonics.indexes, text_of(zr_mnemonic(opcode, layout))) =
                opcode;
}

static uint32_t read_operand(ModuleAssembler *assembler, OperandKind kind) {
    ModuleList list = zr_operand_list(kind);
    if (list == LIST_CONSTANTS) return read_constant(assembler);
    if (list != LIST_NONE) return read_item(assembler, list);
    return kind == OPERAND_TARGET ? read_target(assembler) : zr_scan_index(assembler->line);
}

static Position read_position(ModuleAssembler *assembler) {
    Position position = {0};
    if (!zr_scan_keyword(assembler->line, "at")) return position;
    if (!current_notes(assembler)->has_file)
        zr_scan_fail(assembler->line, "a position needs `file=` on its `.function`");
    position.line = zr_scan_index(assembler->line);
    if (zr_scan_mark(assembler->line, ':')) position.column = zr_scan_index(assembler->line);
    return position;
}

static void read_instruction(ModuleAssembler *assembler) {
    Bytecode instruction = {.opcode = look_up(assembler, &assembler->mnemonics, "instruction")};
    if (!is_inside(assembler, LIST_FUNCTIONS)) return;
    ModuleFunction *function = &LAST(&assembler->module->functions);
    FunctionNotes *notes = current_notes(assembler);
    PUSH(assembler->scratch, &notes->instructions, assembler->line->last);
    for (int i = 0; i < opcode_operand_count(instruction.opcode); i++)
        instruction.operands[i] = read_operand(assembler, zr_opcodes[instruction.opcode].operands[i]);
    PUSH(assembler->arena, &function->code, instruction);
    Position position = read_position(assembler);
    if (notes->has_file) PUSH(assembler->arena, &function->positions, position);
}

// ---- The two passes

static void declare(ModuleAssembler *assembler, ModuleList list) {
    Text symbol = zr_scan_word(assembler->line, "a name");
    define(assembler, &assembler->symbols[list], zr_list_noun(list), symbol, assembler->spans[list].count);
    PUSH(assembler->scratch, &assembler->spans[list], assembler->line->last);
    if (list == LIST_FUNCTIONS) PUSH(assembler->scratch, &assembler->notes, (FunctionNotes){0});
}

static void survey_line(ModuleAssembler *assembler) {
    FunctionNotes *notes = assembler->notes.count ? &LAST(&assembler->notes) : NULL;
    for (Text label; zr_scan_label(assembler->line, &label);) {
        if (notes)
            define(assembler, &notes->labels, "label", label, notes->instruction_count);
        else
            is_inside(assembler, LIST_FUNCTIONS);
    }
    char first = zr_scan_peek(assembler->line);
    if (first != '.') {
        if (first != '\n' && notes) notes->instruction_count++;
        return;
    }
    const Directive *directive = read_directive_name(assembler);
    if (directive && directive->declares != LIST_NONE) declare(assembler, directive->declares);
    if (!directive || !directive->is_in_first_pass) return;
    directive->read(assembler);
    zr_scan_end(assembler->line);
}

static void assemble_line(ModuleAssembler *assembler) {
    for (Text label; zr_scan_label(assembler->line, &label);) continue;
    char first = zr_scan_peek(assembler->line);
    if (first == '.') {
        const Directive *directive = read_directive_name(assembler);
        if (directive->is_in_first_pass) return;
        directive->read(assembler);
    } else if (first != '\n') {
        read_instruction(assembler);
    }
    zr_scan_end(assembler->line);
}

// Keeps the second pass in step when it skips a faulty line that began a function or a class.
static void stand_in_for_line(ModuleAssembler *assembler) {
    Module *module = assembler->module;
    const SpanVector *functions = &assembler->spans[LIST_FUNCTIONS], *classes = &assembler->spans[LIST_CLASSES];
    uint32_t end = assembler->line->end;
    if (module->functions.count < functions->count && functions->items[module->functions.count].start <= end) {
        PUSH(assembler->arena, &module->functions, (ModuleFunction){0});
        current_notes(assembler)->has_file = true;
    }
    if (module->classes.count < classes->count && classes->items[module->classes.count].start <= end)
        PUSH(assembler->arena, &module->classes, (ModuleClass){0});
}

static void read_lines(ModuleAssembler *assembler) {
    uint32_t line_count = assembler->line->source->line_starts.count;
    bool *is_faulty = ARENA_ARRAY(assembler->scratch, bool, (size_t)line_count + 1);
    for (uint32_t line = 1; line <= line_count; line++) {
        zr_scan_line(assembler->line, line);
        survey_line(assembler);
        is_faulty[line] = assembler->line->failed;
    }
    define_mnemonics(assembler);
    for (uint32_t line = 1; line <= line_count; line++) {
        zr_scan_line(assembler->line, line);
        if (is_faulty[line])
            stand_in_for_line(assembler);
        else
            assemble_line(assembler);
    }
}

static bool verify(ModuleAssembler *assembler) {
    for (uint32_t i = 0; i < assembler->notes.count; i++) {
        ModuleFunction *function = &assembler->module->functions.items[i];
        ASSERT_SAYING(function->code.count == assembler->notes.items[i].instruction_count, "the two passes disagree");
        if (!assembler->notes.items[i].has_locals) function->local_count = zr_locals_needed(function);
    }
    Refusal refusal;
    if (zr_verify_quietly(assembler->arena, assembler->module, &refusal)) return true;
    Span span = {0};
    if (refusal.instruction != NO_INDEX)
        span = assembler->notes.items[refusal.index].instructions.items[refusal.instruction];
    else if (refusal.list != LIST_NONE)
        span = assembler->spans[refusal.list].items[refusal.index];
    zr_report_error(assembler->line->diagnostics, assembler->line->source, span, "%.*s", SHOW(refusal.message));
    return false;
}

static void add_own_positions(ModuleAssembler *assembler) {
    const Source *source = assembler->line->source;
    TextBuilder path = {.arena = assembler->arena};
    zr_append_printable(&path, source->path);
    PUSH(assembler->arena, &assembler->module->files, path_file_name(zr_built_text(&path)));
    for (uint32_t i = 0; i < assembler->notes.count; i++) {
        ModuleFunction *function = &assembler->module->functions.items[i];
        FOR_EACH(const Span, span, &assembler->notes.items[i].instructions) {
            LineColumn place = zr_source_locate(source, span->start);
            PUSH(assembler->arena, &function->positions, (Position){place.line, place.column});
        }
    }
}

Module *zr_assemble(Arena *arena, const Source *source, AssemblyPurpose purpose, Diagnostics *diagnostics) {
    LineScanner line = {.arena = arena, .source = source, .diagnostics = diagnostics};
    ModuleAssembler assembler = {
        .arena = arena, .scratch = zr_arena_child(arena), .line = &line, .module = ARENA_NEW(arena, Module)};
    uint32_t earlier_errors = diagnostics->error_count;
    read_lines(&assembler);
    bool is_sound = diagnostics->error_count == earlier_errors && verify(&assembler);
    if (is_sound && purpose == ASSEMBLE_TO_RUN && assembler.module->files.count == 0) add_own_positions(&assembler);
    zr_arena_free(assembler.scratch);
    return is_sound ? assembler.module : NULL;
}
