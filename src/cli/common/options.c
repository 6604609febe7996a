#include "cli/common/options.h"

#include "base/core/invariant.h"
#include "base/number/number.h"
#include "base/text/spelling.h"

#include <math.h>

enum { HELP_COLUMN = 28 };

// Each goes with one type of field: bool, string, int, uint64_t for the next four, and double.
typedef enum {
    TAKES_NOTHING,
    TAKES_TEXT,
    TAKES_CHOICE,
    TAKES_COUNT,
    TAKES_POSITIVE,
    TAKES_SIZE,
    TAKES_SIZE_OR_ZERO,
    TAKES_SECONDS
} ValueKind;

typedef struct {
    const char *name;
    const char *value; // as help shows it; for a choice, the words with `|` between them
    OptionGroup group;
    ValueKind kind;
    size_t field;
    const char *help;
} Option;

#define FIELD(name) offsetof(Options, name)

static const Option option_table[] = {
    {"-e", "CODE", OPTIONS_CODE, TAKES_TEXT, FIELD(code), "take CODE in place of a file"},
    {"-o", "OUT", OPTIONS_OUTPUT, TAKES_TEXT, FIELD(output), "write to OUT; - is standard output"},
    {"-O0", "", OPTIONS_OPTIMISE, TAKES_NOTHING, FIELD(skip_passes), "compile without optimising"},
    {"--strip", "", OPTIONS_STRIP, TAKES_NOTHING, FIELD(strip), "leave out lines and variable names"},
    {"--check", "", OPTIONS_CHECK, TAKES_NOTHING, FIELD(check), "only list the files that would change"},
    {"--max-memory", "SIZE", OPTIONS_BUDGET, TAKES_SIZE, FIELD(max_memory), "stop above SIZE bytes, such as 64M"},
    {"--fuel", "N", OPTIONS_EXECUTION, TAKES_COUNT, FIELD(fuel), "stop after N units of work"},
    {"--timeout", "SECONDS", OPTIONS_BUDGET, TAKES_SECONDS, FIELD(timeout), "stop after this time"},
    {"--sandbox", "", OPTIONS_EXECUTION, TAKES_NOTHING, FIELD(sandbox), "allow no files, environment or input"},
    {"--stats", "", OPTIONS_MEASURE, TAKES_NOTHING, FIELD(stats), "report time and memory at the end"},
    {"--trace", "", OPTIONS_MEASURE, TAKES_NOTHING, FIELD(trace), "show each instruction as it runs"},
    {"--profile", "", OPTIONS_MEASURE, TAKES_NOTHING, FIELD(profile), "report where the time went"},
    {"--profile-stacks", "OUT", OPTIONS_MEASURE, TAKES_TEXT, FIELD(profile_stacks), "write stacks for a flame graph"},
    {"--no-jit", "", OPTIONS_EXECUTION, TAKES_NOTHING, FIELD(no_jit), "only interpret"},
    {"--jit-threshold", "N", OPTIONS_EXECUTION, TAKES_POSITIVE, FIELD(jit_threshold),
     "how hot code must be; 1 compiles all"},
    {"--jit-log", "", OPTIONS_EXECUTION, TAKES_NOTHING, FIELD(jit_log), "show what is compiled and abandoned"},
    {"--jit-log=ssa", "", OPTIONS_EXECUTION, TAKES_NOTHING, FIELD(jit_log_ssa), "the same, with the SSA"},
    {"--perf-map", "", OPTIONS_MEASURE, TAKES_NOTHING, FIELD(perf_map), "name native code for perf"},
    {"--dap", "", OPTIONS_DAP, TAKES_NOTHING, FIELD(dap), "speak the Debug Adapter Protocol"},
    {"--mov-order", "source-first|dest-first", OPTIONS_MOV_ORDER, TAKES_CHOICE, FIELD(mov_order),
     "how Z text writes `mov`"},
    {"--stack-below", "BYTES", OPTIONS_STACK_BELOW, TAKES_SIZE_OR_ZERO, FIELD(stack_below),
     "room for Z's stack under BP"},
    // The next two lists are in the order of Layout.
    {"--format", "v2|v1|v1-classes", OPTIONS_WRITTEN_FORMAT, TAKES_CHOICE, FIELD(format), "the layout to write"},
    {"--format", "v2|v1|v1-classes|v1-early", OPTIONS_READ_FORMAT, TAKES_CHOICE, FIELD(format), "the file's layout"},
    {"--stage", "tokens|ast|ir|bytecode", OPTIONS_STAGE, TAKES_CHOICE, FIELD(stage), "the stage to show"},
};

static int read_choice(const char *choices, const char *word) {
    for (int place = 1;; place++) {
        size_t size = strcspn(choices, "|");
        if (text_equals((Text){choices, size}, text_of(word))) return place;
        if (!choices[size]) return 0;
        choices += size + 1;
    }
}

// What K, M or G multiply by, each perhaps followed by B or iB. Anything else gives 0.
static double read_unit(const char *unit) {
    static const char letters[] = "KMGkmg";
    const char *letter = *unit ? strchr(letters, *unit) : NULL;
    const char *rest = letter ? unit + 1 : unit;
    if (*rest && strcmp(rest, "B") != 0 && !(letter && strcmp(rest, "iB") == 0)) return 0;
    return letter ? ldexp(1024, (int)(letter - letters) % 3 * 10) : 1;
}

static bool read_quantity(ValueKind kind, const char *value, void *field) {
    double number = 0;
    size_t size = zr_read_number(text_of(value), &number);
    bool is_size = kind == TAKES_SIZE || kind == TAKES_SIZE_OR_ZERO;
    if (is_size ? read_unit(value + size) == 0 : value[size] != 0) return false;
    if (is_size) number = floor(number * read_unit(value + size));
    if (size == 0 || !isfinite(number) || (number == 0 && kind != TAKES_COUNT && kind != TAKES_SIZE_OR_ZERO))
        return false;
    if (kind == TAKES_SECONDS)
        *(double *)field = number;
    else
        *(uint64_t *)field = (uint64_t)fmin(number, 0x1p62);
    return kind == TAKES_SECONDS || number == floor(number);
}

static bool read_value(const Option *option, const char *value, void *field) {
    switch (option->kind) {
    case TAKES_TEXT: *(const char **)field = value; return true;
    case TAKES_CHOICE: *(int *)field = read_choice(option->value, value); return *(int *)field != 0;
    case TAKES_COUNT:
    case TAKES_POSITIVE:
    case TAKES_SIZE:
    case TAKES_SIZE_OR_ZERO:
    case TAKES_SECONDS: return read_quantity(option->kind, value, field);
    case TAKES_NOTHING: ASSERT_SAYING(false, "a flag is given no value"); break;
    }
    return false;
}

static const char *expected_value(const Option *option) {
    switch (option->kind) {
    case TAKES_COUNT: return "a whole number";
    case TAKES_POSITIVE: return "a whole number above 0";
    case TAKES_SIZE: return "a size such as 500K, 64M or 2G";
    case TAKES_SIZE_OR_ZERO: return "a size such as 2048 or 64K";
    case TAKES_SECONDS: return "a number of seconds above 0";
    case TAKES_NOTHING:
    case TAKES_TEXT:
    case TAKES_CHOICE: break;
    }
    return option->value;
}

static const Option *find_option(unsigned groups, Text name) {
    for (size_t i = 0; i < COUNT_OF(option_table); i++)
        if ((option_table[i].group & groups) && text_equals(name, text_of(option_table[i].name)))
            return &option_table[i];
    return NULL;
}

static const char *explain_unknown(Arena *arena, unsigned groups, Text name) {
    if (find_option(~groups, name))
        return zr_text_format(arena, "the option %.*s does not apply here", SHOW(name)).bytes;
    Spelling spelling = {.written = name};
    for (size_t i = 0; i < COUNT_OF(option_table); i++)
        if (option_table[i].group & groups) zr_spelling_consider(&spelling, text_of(option_table[i].name));
    if (spelling.nearest.size == 0) return zr_text_format(arena, "unknown option %.*s", SHOW(name)).bytes;
    return zr_text_format(arena, "unknown option %.*s; did you mean %.*s?", SHOW(name), SHOW(spelling.nearest)).bytes;
}

const char *zr_read_option(Arena *arena, Options *options, unsigned groups, char ***words) {
    const char *word = *(*words)++;
    Text name = text_of(word);
    if (!find_option(groups, name)) name.size = strcspn(word, "=");
    const Option *option = find_option(groups, name);
    if (!option) return explain_unknown(arena, groups, name);

    void *field = (char *)options + option->field;
    const char *value = word[name.size] ? word + name.size + 1 : NULL;
    if (option->kind == TAKES_NOTHING) {
        *(bool *)field = true;
        return value ? zr_text_format(arena, "%s cannot take `%s`", option->name, value).bytes : NULL;
    }
    if (!value && **words) value = *(*words)++;
    if (!value) return zr_text_format(arena, "%s needs %s", option->name, expected_value(option)).bytes;
    if (read_value(option, value, field)) return NULL;
    return zr_text_format(arena, "%s needs %s, not `%s`", option->name, expected_value(option), value).bytes;
}

void zr_describe_entry(TextBuilder *out, const char *name, const char *detail, const char *help) {
    Text entry = zr_text_format(out->arena, "  %s%s%s", name, *detail ? " " : "", detail);
    bool fits = entry.size + 2 <= HELP_COLUMN;
    zr_append_format(out, "%s%s%*s%s\n", entry.bytes, fits ? "" : "\n", HELP_COLUMN - (fits ? (int)entry.size : 0), "",
                     help);
}

void zr_describe_options(TextBuilder *out, unsigned groups) {
    for (size_t i = 0; i < COUNT_OF(option_table); i++) {
        const Option *option = &option_table[i];
        if (option->group & groups) zr_describe_entry(out, option->name, option->value, option->help);
    }
}
