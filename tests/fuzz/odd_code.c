// Expands the rules of odd_grammar.h into the code of one function.
#include "odd_module.h"

#include "base/number/number.h"
#include "stdlib/standard.h"
#include "stdlib/table/library.h"

#include <ctype.h>

enum { MOST_NESTING = 7, LABELS_IN_RULE = 4, MOST_NOTED_DEPTH = 64 };
enum { LONGEST_ENTRY = 500, LONGEST_OTHER = 90, NEARBY = 12, MANY_LOCALS = 70 };

#define UNKNOWN UINT32_MAX

// Until the function is finished, a target is the number of a label. One without a position is a `*`.
typedef struct {
    uint32_t position, depth;
} Label;

typedef struct {
    uint32_t depth, handler; // the label that it throws to, or UNKNOWN
} Note;

// The sign of each value on the stack, as far as that is known.
typedef struct {
    char signs[MOST_NOTED_DEPTH];
} Stack;

typedef struct {
    Generator *generator;
    uint32_t index;
    ModuleFunction *function;
    VECTOR(Note) notes; // for each instruction
    VECTOR(Label) labels;
    TextBuilder locals; // the sign of each
    IndexVector handlers;
    uint32_t depth, nesting, most_instructions;
    bool is_reachable;
    Stack stack;
} Writer;

// A rule while it is being expanded.
typedef struct {
    char wanted; // what T stands for
    uint32_t depth, labels, locals;
    Stack stack;
} Use;

static void expand(Writer *writer, char sign);

static bool is_version_1(const Writer *writer) { return writer->generator->module->layout != LAYOUT_V2; }
static bool lies(Writer *writer) { return choose(writer->generator, 256) > 255 - writer->generator->lie_rate; }

// ---- Words

// Takes what comes before the first `separator` off the text, and that too.
static Text take_until(Text *text, char separator) {
    const char *end = memchr(text->bytes, separator, text->size);
    Text taken = {text->bytes, end ? (size_t)(end - text->bytes) : text->size};
    *text = text_from(*text, taken.size + (end != NULL));
    return taken;
}

// OPCODE_COUNT if the word is no instruction.
static Opcode opcode_of(Text word) {
    if (word.size < 2 || !isupper((uint8_t)word.bytes[0])) return OPCODE_COUNT;
    Text mnemonic = take_until(&word, ':');
    Opcode opcode = 0;
    while (opcode < OPCODE_COUNT && (zr_opcodes[opcode].mnemonic[0] != mnemonic.bytes[0] ||
                                     !text_equals(text_of(zr_opcodes[opcode].mnemonic), mnemonic)))
        opcode++;
    return opcode;
}

static bool is_symbol(Text word) { return word.size == 1 && zr_odd_symbol(word.bytes[0]); }
static bool is_import(Text word) { return islower((uint8_t)word.bytes[0]) && memchr(word.bytes, '.', word.size); }

static double number_in(Text word) {
    bool is_negative = word.bytes[0] == '-';
    double number = 0;
    zr_read_decimal(text_from(word, is_negative), &number);
    return is_negative ? -number : number;
}

// ---- The module's lists

static uint32_t add_constant(Generator *generator, Constant constant) {
    Module *module = generator->module;
    FOR_EACH(const Constant, known, &module->constants) {
        if (known->kind != constant.kind) continue;
        if (known->kind == CONSTANT_STRING    ? text_equals(known->string, constant.string)
            : known->kind == CONSTANT_BOOLEAN ? known->boolean == constant.boolean
                                              : known->bits == constant.bits)
            return (uint32_t)(known - module->constants.items);
    }
    PUSH(generator->arena, &module->constants, constant);
    return module->constants.count - 1;
}

uint32_t zr_odd_string(Generator *generator, Text text) {
    return add_constant(generator, (Constant){CONSTANT_STRING, .string = text});
}

static Constant constant_of(const Generator *generator, Text word) {
    if (word.bytes[0] == '#') return (Constant){CONSTANT_NUMBER, .number = generator->turns};
    if (word.bytes[0] == '\'') return (Constant){CONSTANT_STRING, .string = text_from(word, 1)};
    if (word.bytes[0] == 'N') return (Constant){CONSTANT_NUMBER, .bits = UINT64_C(0xFFFFFFFFFFFFF007)};
    if (islower((uint8_t)word.bytes[0])) return (Constant){CONSTANT_BOOLEAN, .boolean = word.bytes[0] == 't' ? 2 : 0};
    return (Constant){CONSTANT_NUMBER, .number = number_in(word)};
}

static Text any_function(Generator *generator) {
    const LibraryMember *member;
    do member = &zr_library_members[choose(generator, LIBRARY_MEMBER_COUNT)];
    while (member_is_method(member) || member->form == MEMBER_NUMBER);
    Text name = text_of(member->full_name);
    bool varies = text_equals(name, TEXT("math.random")) || text_has_prefix(name, TEXT("time."));
    return varies ? TEXT("time.format") : name;
}

static Text any_method(Generator *generator) {
    static const Kind kinds[] = {KIND_ARRAY, KIND_ARRAY, KIND_ARRAY, KIND_STRING, KIND_STRING, KIND_NUMBER};
    Kind kind = kinds[choose(generator, COUNT_OF(kinds))];
    uint32_t count = 1;
    while (zr_standard_library().method_name(kind, count)) count++;
    return text_of(zr_standard_library().method_name(kind, choose(generator, count)));
}

static uint32_t add_import(Generator *generator, Text word) {
    if (text_equals(word, TEXT("any.*"))) word = any_function(generator);
    ModuleImport import = {.module = zr_odd_string(generator, take_until(&word, '.'))};
    import.member = zr_odd_string(generator, word);
    PUSH(generator->arena, &generator->module->imports, import);
    return generator->module->imports.count - 1;
}

static uint32_t add_key_list(Generator *generator, Text keys) {
    IndexVector list = {0};
    while (keys.size) {
        uint32_t key = zr_odd_string(generator, take_until(&keys, ','));
        PUSH(generator->arena, &list, key);
    }
    PUSH(generator->arena, &generator->module->key_lists, list);
    return generator->module->key_lists.count - 1;
}

// ---- Variables

static Text signs_of(Writer *writer, OperandKind kind) {
    if (kind == OPERAND_GLOBAL) return TEXT(GLOBAL_SIGNS);
    return kind == OPERAND_CAPTURE ? text_of(zr_odd_roles[writer->index].captures) : zr_built_text(&writer->locals);
}

static bool is_variable(OperandKind kind) {
    return kind == OPERAND_LOCAL || kind == OPERAND_LOCAL_PAIR || kind == OPERAND_GLOBAL || kind == OPERAND_CAPTURE;
}

// The first variable with the sign from `start` on, going round; or UNKNOWN.
static uint32_t find_variable(Text signs, char sign, size_t start) {
    for (size_t i = 0; i < signs.size; i++)
        if (signs.bytes[(start + i) % signs.size] == sign) return (uint32_t)((start + i) % signs.size);
    return UNKNOWN;
}

static uint32_t pick_variable(Writer *writer, Use *use, OperandKind kind, Text word) {
    if (isdigit((uint8_t)word.bytes[0])) return (uint32_t)number_in(word);
    if (word.bytes[0] == '$') {
        if (use->locals == UNKNOWN) {
            use->locals = writer->locals.bytes.count;
            zr_append(&writer->locals, TEXT("wy-"));
        }
        if (word.bytes[1] == 'x') writer->locals.bytes.items[use->locals + 2] = 'x';
        return use->locals + find_variable(TEXT("wyx"), word.bytes[1], 0);
    }
    Text signs = signs_of(writer, kind);
    if (kind == OPERAND_GLOBAL) return find_variable(signs, word.bytes[0] == 'T' ? use->wanted : word.bytes[0], 0);
    size_t start = choose(writer->generator, MIN(signs.size, 256));
    return lies(writer) ? (uint32_t)start
                        : find_variable(signs, word.bytes[0] == 'T' ? use->wanted : word.bytes[0], start);
}

// ---- Instructions

static uint32_t add_label(Writer *writer) {
    PUSH(writer->generator->arena, &writer->labels, (Label){UNKNOWN, UNKNOWN});
    return writer->labels.count - 1;
}

static uint32_t label_named(Writer *writer, Use *use, char name) {
    if (name == '*') return add_label(writer);
    if (use->labels == UNKNOWN) {
        use->labels = writer->labels.count;
        for (int i = 0; i < LABELS_IN_RULE; i++) add_label(writer);
        LAST(&writer->labels).depth = 1;
    }
    return use->labels + (uint32_t)(name - 'A');
}

static void reach_label(Writer *writer, uint32_t label, uint32_t depth) {
    writer->labels.items[label].depth = MIN(writer->labels.items[label].depth, depth);
}

static void place_label(Writer *writer, uint32_t label) {
    if (writer->is_reachable || writer->labels.items[label].depth == UNKNOWN) reach_label(writer, label, writer->depth);
    writer->labels.items[label].position = writer->function->code.count;
    writer->depth = writer->labels.items[label].depth;
    writer->is_reachable = true;
}

static void emit(Writer *writer, Bytecode instruction) {
    Generator *generator = writer->generator;
    PUSH(generator->arena, &writer->function->code, instruction);
    PUSH(generator->arena, &writer->notes,
         (Note){writer->depth, writer->handlers.count ? LAST(&writer->handlers) : UNKNOWN});
    writer->depth -= zr_bytecode_pops(generator->module, &instruction);
    for (int i = 0; i < zr_opcodes[instruction.opcode].pushes; i++)
        writer->stack.signs[writer->depth++ % MOST_NOTED_DEPTH] = 'n';
    if (opcode_jumps(instruction.opcode)) reach_label(writer, instruction.operands[0], writer->depth);
    writer->is_reachable = opcode_falls_through(instruction.opcode);
}

static uint32_t pick_operand(Writer *writer, Use *use, OperandKind kind, Text word) {
    if (is_variable(kind)) return pick_variable(writer, use, kind, word);
    switch (kind) {
    case OPERAND_NAME:
        return zr_odd_string(writer->generator, word.bytes[0] == '*' ? any_method(writer->generator) : word);
    case OPERAND_TARGET: return label_named(writer, use, word.bytes[0]);
    case OPERAND_KEY_LIST: return add_key_list(writer->generator, word);
    default: return word.bytes[0] == '*' ? choose(writer->generator, CLASS_COUNT) : (uint32_t)number_in(word);
    }
}

static void write_instruction(Writer *writer, Use *use, Opcode opcode, Text word) {
    Bytecode instruction = {opcode, {0}};
    take_until(&word, ':');
    for (int i = 0; word.size; i++)
        instruction.operands[i] = pick_operand(writer, use, zr_opcodes[opcode].operands[i], take_until(&word, ':'));
    emit(writer, instruction);
}

// ---- Rules

static bool instruction_fits(Writer *writer, char wanted, Opcode opcode, Text word) {
    const Module *module = writer->generator->module;
    if (!layout_has_opcode(module->layout, opcode)) return false;
    take_until(&word, ':');
    for (int i = 0; word.size; i++) {
        char sign = take_until(&word, ':').bytes[0];
        OperandKind kind = zr_opcodes[opcode].operands[i];
        if (!is_variable(kind) || sign == '$' || isdigit((uint8_t)sign)) continue;
        uint32_t index = find_variable(signs_of(writer, kind), sign == 'T' ? wanted : sign, 0);
        if (index == UNKNOWN) return false;
        if (kind == OPERAND_GLOBAL && opcode != OP_GET_GLOBAL && !is_version_1(writer) &&
            module->globals.items[index].is_constant)
            return false;
    }
    return true;
}

static bool layout_has_values(Layout layout, char sign) {
    static const char *const lacking[] = {"", "tmcfgr", "mcfgr", "aotmcfgr"};
    return !strchr(lacking[layout], sign);
}

static bool word_fits(Writer *writer, char wanted, Text word, bool must_be_flat) {
    Opcode opcode = opcode_of(word);
    if (opcode != OPCODE_COUNT) return instruction_fits(writer, wanted, opcode, word);
    if (is_symbol(word)) return !must_be_flat && layout_has_values(writer->generator->module->layout, word.bytes[0]);
    if (word.bytes[0] == '@')
        return writer->index < number_in(text_from(word, 1)) || (lies(writer) && choose(writer->generator, 8) == 0);
    if (text_equals(word, TEXT("v1"))) return is_version_1(writer);
    return !is_version_1(writer) || (word.bytes[0] != '{' && !is_import(word));
}

static bool rule_fits(Writer *writer, char wanted, const char *rule, bool must_be_flat) {
    for (Text words = text_of(rule); words.size;)
        if (!word_fits(writer, wanted, take_until(&words, ' '), must_be_flat)) return false;
    return true;
}

// With flat values of the types that were there.
static void refill(Writer *writer, const Use *use) {
    uint32_t most_instructions = writer->most_instructions;
    writer->most_instructions = 0;
    while (writer->depth < use->depth)
        expand(writer, writer->depth < MOST_NOTED_DEPTH ? use->stack.signs[writer->depth] : 'n');
    writer->most_instructions = most_instructions;
}

static void print_locals(Writer *writer) {
    for (uint32_t i = 0; i < writer->locals.bytes.count; i++) {
        if (writer->locals.bytes.items[i] == '-') continue;
        emit(writer, (Bytecode){OP_GET_LOCAL, {i}});
        emit(writer, (Bytecode){OP_PRINT, {0}});
    }
}

static void write_word(Writer *writer, Use *use, Text word) {
    Generator *generator = writer->generator;
    Opcode opcode = opcode_of(word);
    char first = word.bytes[0];
    if (opcode != OPCODE_COUNT) {
        write_instruction(writer, use, opcode, word);
    } else if (is_symbol(word)) {
        expand(writer, first == 'T' ? use->wanted : first);
    } else if (first == '{') {
        uint32_t label = label_named(writer, use, word.bytes[1]);
        reach_label(writer, label, 1);
        PUSH(generator->arena, &writer->handlers, label);
    } else if (first == '}') {
        writer->handlers.count--;
    } else if (first == '~') {
        refill(writer, use);
    } else if (first == '.') {
        print_locals(writer);
    } else if (first == '@') {
        generator->is_called[(int)number_in(text_from(word, 1))] = true;
    } else if (text_has_suffix(word, TEXT(":"))) {
        place_label(writer, label_named(writer, use, first));
    } else if (is_import(word)) {
        emit(writer, (Bytecode){OP_PUSH_IMPORT, {add_import(generator, word)}});
    } else if (first != 'v') {
        emit(writer, (Bytecode){OP_PUSH_CONST, {add_constant(generator, constant_of(generator, word))}});
    }
}

static void write_rule(Writer *writer, char wanted, const char *rule) {
    Use use = {wanted, writer->depth, UNKNOWN, UNKNOWN, writer->stack};
    for (Text words = text_of(rule); words.size;) write_word(writer, &use, take_until(&words, ' '));
    if (use.locals != UNKNOWN) memset(writer->locals.bytes.items + use.locals, '-', 3);
}

// A flat rule has no symbol in it, which is how the expansion comes to an end. NULL if no rule was found.
static const char *pick_rule(Writer *writer, char sign, bool is_general, bool must_be_flat) {
    const char *const *rules = zr_odd_symbol(is_general ? 'T' : sign)->rules;
    size_t count = 0;
    while (rules[count]) count++;
    for (size_t i = 0, start = choose(writer->generator, count); i < count; i++) {
        const char *rule = rules[(start + i * 97) % count];
        if (rule_fits(writer, sign, rule, must_be_flat)) return rule;
    }
    return NULL;
}

static void expand(Writer *writer, char sign) {
    bool is_value = strchr(VALUE_SIGNS, sign);
    bool is_spent = writer->function->code.count > writer->most_instructions;
    bool must_be_flat = is_spent || choose(writer->generator, MOST_NESTING) + 2 < writer->nesting;
    if (strchr("!le", sign) && writer->nesting < 2) must_be_flat = false;
    const char *rule = is_value && !must_be_flat && lies(writer) ? "u" : NULL;
    if (!rule && is_value && choose(writer->generator, 2)) rule = pick_rule(writer, sign, true, must_be_flat);
    if (!rule) rule = pick_rule(writer, sign, false, must_be_flat);
    if (!rule && is_value) rule = pick_rule(writer, sign, true, true);
    writer->nesting++;
    write_rule(writer, sign, rule ? rule : strchr(";!l", sign) ? "" : "1");
    writer->nesting--;
    if (is_value) writer->stack.signs[(writer->depth - 1) % MOST_NOTED_DEPTH] = sign;
}

// ---- Functions

// Locals are set in turn, each from those before it. A lie leaves one unset.
static void write_locals(Writer *writer) {
    Generator *generator = writer->generator;
    zr_append(&writer->locals, text_of(zr_odd_roles[writer->index].parameters));
    if (writer->function->optional_count) zr_append_byte(&writer->locals, 'i');
    for (int i = choose(generator, 16) == 1 ? MANY_LOCALS : 0; i > 0; i--) zr_append_byte(&writer->locals, '-');
    for (uint32_t i = 0, count = 3 + choose(generator, writer->index ? 3 : 10); i < count; i++) {
        char sign = i < 3 ? "?ni"[i] : VALUE_SIGNS[choose(generator, sizeof VALUE_SIGNS - 1)];
        if (!layout_has_values(generator->module->layout, sign)) sign = 'n';
        if (i > 0 && !lies(writer)) {
            expand(writer, sign);
            emit(writer, (Bytecode){OP_SET_LOCAL, {writer->locals.bytes.count}});
        }
        zr_append_byte(&writer->locals, (uint8_t)sign);
    }
}

static void write_globals(Writer *writer) {
    const Module *module = writer->generator->module;
    for (uint32_t i = 0; GLOBAL_SIGNS[i] && layout_has_opcode(module->layout, OP_SET_GLOBAL); i++) {
        const char *rule = i ? pick_rule(writer, GLOBAL_SIGNS[i], false, true) : "0";
        write_rule(writer, 0, rule && !strstr(rule, "Global") ? rule : "1");
        emit(writer, (Bytecode){OP_SET_GLOBAL, {i}});
    }
}

// Mostly a little further on; or anywhere, or the end, which any depth may reach.
static uint32_t pick_place(Writer *writer, uint32_t from, uint32_t depth, bool is_handler) {
    uint32_t count = writer->function->code.count, way = choose(writer->generator, 8);
    if (way == 0 && !is_handler) return count;
    uint32_t start =
        way == 1 ? from * choose(writer->generator, 256) / 256 : from + 1 + choose(writer->generator, NEARBY);
    for (uint32_t at = start; at < count; at++) {
        uint32_t found = writer->notes.items[at].depth;
        if (found == depth || (found < depth && is_version_1(writer))) return at;
    }
    return is_handler ? UNKNOWN : count;
}

static uint32_t position_of(Writer *writer, uint32_t from, uint32_t index, bool is_handler) {
    Label *label = &writer->labels.items[index];
    if (label->position == UNKNOWN) label->position = pick_place(writer, from, label->depth, is_handler);
    return label->position;
}

static void settle_labels(Writer *writer) {
    ModuleFunction *function = writer->function;
    for (uint32_t at = 0; at < function->code.count; at++) {
        Bytecode *instruction = &function->code.items[at];
        if (opcode_jumps(instruction->opcode))
            instruction->operands[0] = position_of(writer, at, instruction->operands[0], false);
        uint32_t label = writer->notes.items[at].handler;
        uint32_t target = label == UNKNOWN ? UNKNOWN : position_of(writer, at, label, true);
        if (target == UNKNOWN) continue;
        if (function->handlers.count && LAST(&function->handlers).end == at &&
            LAST(&function->handlers).target == target)
            LAST(&function->handlers).end++;
        else
            PUSH(writer->generator->arena, &function->handlers, (Handler){at, at + 1, target});
    }
}

void zr_write_odd_function(Generator *generator, uint32_t index) {
    ModuleFunction *function = &generator->module->functions.items[index];
    Writer writer = {generator, index, function, .locals = {.arena = generator->arena}, .is_reachable = true};
    if (index == 0) write_globals(&writer);
    write_locals(&writer);
    writer.most_instructions = function->code.count + (index ? LONGEST_OTHER : LONGEST_ENTRY);
    bool is_used = index == 0 || index >= FUNCTION_STATIC || generator->is_called[index];
    if (is_used && rule_fits(&writer, 0, zr_odd_roles[index].body, false))
        write_rule(&writer, 0, zr_odd_roles[index].body);
    function->local_count = writer.locals.bytes.count;
    settle_labels(&writer);
}
