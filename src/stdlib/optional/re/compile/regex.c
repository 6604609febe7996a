#include "stdlib/optional/re/compile/regex.h"

#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "stdlib/optional/re/compile/hazards.h"
#include "stdlib/support/kept.h"
#include "vm/objects/map.h"
#include "vm/objects/payload.h"

enum {
    MOST_CACHED_REGEXES = 128,
    LONGEST_REGEX = 65535,
    LONGEST_ADDITION = 8,
    SHOWN_REGEX = 80,
    MOST_CASELESS_WIDTH = 100000000,
};

// PCRE2 does not say how large a block is when it frees it.
typedef union {
    size_t size;
    max_align_t alignment;
} BlockHeader;

static void *allocate_block(size_t size, void *vm) {
    size = MIN(size, SIZE_MAX / 2) + sizeof(BlockHeader);
    BlockHeader *header = zr_demand_memory(vm, NULL, 0, size);
    if (!header) return NULL;
    header->size = size;
    return header + 1;
}

static void free_block(void *block, void *vm) {
    if (block) free_memory(vm, (BlockHeader *)block - 1, ((BlockHeader *)block)[-1].size);
}

pcre2_general_context *zr_regex_memory(ZrVm *vm) {
    return pcre2_general_context_create(allocate_block, free_block, vm);
}

Value zr_raise_regex_fault(ZrVm *vm, const char *verb, Text regex, const char *place, int fault) {
    char reason[128];
    pcre2_get_error_message(fault, (PCRE2_UCHAR *)reason, sizeof reason);
    return zr_raise(vm, "cannot %s the pattern `%.*s%s`%s: %s", verb, (int)MIN(regex.size, (size_t)SHOWN_REGEX),
                    regex.bytes, regex.size > SHOWN_REGEX ? "…" : "", place, reason);
}

static bool charge_for_compiling(ZrVm *vm, Text regex) {
    uint64_t width = zr_caseless_range_width(regex);
    if (width <= MOST_CASELESS_WIDTH) return charge(vm, (uint64_t)regex.size * 16 + width / BYTES_PER_FUEL);
    zr_raise(vm, "the ranges of a pattern that ignores case cannot hold more than %d characters", MOST_CASELESS_WIDTH);
    return false;
}

static int stack_is_full(uint32_t depth, void *vm) {
    (void)depth;
    return !c_stack_has_room(vm);
}

static uint32_t fact_of(const Regex *regex, uint32_t what) {
    uint32_t fact = 0;
    pcre2_pattern_info(regex->code, what, &fact);
    return fact;
}

// Compiles the regex with something added to its end, in place of any code that it has. False after raising.
static bool compile(ZrVm *vm, pcre2_general_context *memory, Regex *regex, Text addition) {
    ASSERT(addition.size <= LONGEST_ADDITION);
    Text text = {regex->text, regex->size};
    pcre2_compile_context *context = charge_for_compiling(vm, text) ? pcre2_compile_context_create(memory) : NULL;
    if (!context) return false;
    pcre2_set_newline(context, PCRE2_NEWLINE_ANYCRLF);
    pcre2_set_max_pattern_length(context, LONGEST_REGEX + addition.size);
    pcre2_set_compile_recursion_guard(context, stack_is_full, vm);
    memcpy(regex->text + text.size, addition.bytes, addition.size);
    int fault;
    size_t offset, code_size = 0;
    uint32_t options = PCRE2_UTF | PCRE2_NO_UTF_CHECK | PCRE2_NEVER_BACKSLASH_C | PCRE2_AUTO_CALLOUT |
                       (regex->starts_at_lines ? PCRE2_NO_DOTSTAR_ANCHOR : 0);
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)text.bytes, text.size + addition.size, options, &fault, &offset, context);
    pcre2_compile_context_free(context);
    if (code) {
        pcre2_code_free(regex->code);
        regex->code = code;
        pcre2_pattern_info(code, PCRE2_INFO_SIZE, &code_size); // a repeated group is copied, so this can be large
        return charge_bytes(vm, code_size);
    }
    if (fault == PCRE2_ERROR_HEAP_FAILED) return false;
    if (regex->code) return true; // it is as large as can be, and does without the addition
    char place[32];
    snprintf(place, sizeof place, " at position %u",
             (unsigned)zr_utf8_length((Text){text.bytes, MIN(offset, text.size)}));
    zr_raise_regex_fault(vm, "compile", text, place, fault);
    return false;
}

static bool may_start_with_return(const Regex *regex) {
    const uint8_t *starts = NULL;
    pcre2_pattern_info(regex->code, PCRE2_INFO_FIRSTBITMAP, (void *)&starts);
    if (fact_of(regex, PCRE2_INFO_FIRSTCODETYPE) || fact_of(regex, PCRE2_INFO_ALLOPTIONS) & PCRE2_ANCHORED)
        return false;
    return !starts || starts['\r' / 8] >> '\r' % 8 & 1;
}

// Having failed at the CR of a CRLF, PCRE2 does not try the LF, so that `\sb` would miss "\r\nb". It does if the
// regex names a CR, so one is added that is never matched. The second way first ends a comment of (?x).
static bool try_every_place(ZrVm *vm, pcre2_general_context *memory, Regex *regex) {
    static const char additions[][LONGEST_ADDITION + 1] = {"\\E\\r{0}", "\r\n\\r{0}"};
    if (!regex->knows_crlf || !may_start_with_return(regex)) return true;
    for (size_t i = 0; i < COUNT_OF(additions) && !fact_of(regex, PCRE2_INFO_HASCRORLF); i++) {
        const pcre2_code *before = regex->code;
        if (!compile(vm, memory, regex, text_of(additions[i]))) return false;
        if (regex->code == before) break;
    }
    return true;
}

static int is_unknown_item(pcre2_callout_enumerate_block *item, void *regex) {
    return !zr_item_is_understood((Text){((Regex *)regex)->text + item->pattern_position, item->next_item_length});
}

static int stop_at_once(pcre2_callout_block *step, void *context) {
    (void)step, (void)context;
    return PCRE2_ERROR_CALLOUT;
}

// The outcome of a brief try at the last byte of a sample, which may go on.
static int probe(pcre2_general_context *memory, const Regex *regex, Text sample, bool stops_at_once) {
    enum { MOST_STEPS = 200 };
    pcre2_match_context *context = pcre2_match_context_create(memory);
    pcre2_match_data *data = context ? pcre2_match_data_create(1, memory) : NULL;
    int outcome = PCRE2_ERROR_NOMEMORY;
    if (data) {
        pcre2_set_match_limit(context, MOST_STEPS);
        if (stops_at_once) pcre2_set_callout(context, stop_at_once, NULL);
        outcome = pcre2_match(regex->code, (PCRE2_SPTR)sample.bytes, sample.size, sample.size - 1,
                              PCRE2_PARTIAL_HARD | PCRE2_ANCHORED, data, context);
    }
    pcre2_match_data_free(data);
    pcre2_match_context_free(context);
    return outcome;
}

// PCRE2 tries a regex that starts with `.*` only where a line starts, and so never at the LF of a CRLF. If that could
// miss a match, as of `.*\n`, the matcher picks the places instead. False after raising.
static bool take_over_line_starts(ZrVm *vm, pcre2_general_context *memory, Regex *regex) {
    enum { AT_LINE_STARTS = 2 };
    if (fact_of(regex, PCRE2_INFO_NEWLINE) != PCRE2_NEWLINE_ANYCRLF ||
        fact_of(regex, PCRE2_INFO_FIRSTCODETYPE) != AT_LINE_STARTS)
        return true;
    int outcome = probe(memory, regex, TEXT("\r\n"), false);
    if (outcome == PCRE2_ERROR_NOMATCH && !regex->lookbehind) return true;
    regex->starts_at_lines = true;
    return outcome != PCRE2_ERROR_NOMEMORY && compile(vm, memory, regex, TEXT(""));
}

// PCRE2 tells the first letter, but not whether its other case will do. That shows in whether it starts a match there.
// False after raising.
static bool find_letters(pcre2_general_context *memory, Regex *regex) {
    uint32_t needed = fact_of(regex, PCRE2_INFO_LASTCODEUNIT);
    if (is_ascii_letter((int)needed) && zr_may_ignore_case_of((Text){regex->text, regex->size}, (char)needed))
        regex->needed_letter = (char)needed;
    uint32_t first = fact_of(regex, PCRE2_INFO_FIRSTCODETYPE) == 1 ? fact_of(regex, PCRE2_INFO_FIRSTCODEUNIT) : 0;
    if (!is_ascii_letter((int)first)) return true;
    int outcome = probe(memory, regex, (Text){&(char){other_case((char)first)}, 1}, true);
    regex->first_letter = (char)(outcome == PCRE2_ERROR_CALLOUT ? first : 0);
    return outcome != PCRE2_ERROR_NOMEMORY;
}

// PCRE2 tells only whether it names a CR or an LF. A character that is given by its number is taken for the CR.
static bool names_return(const Regex *regex) {
    if (!fact_of(regex, PCRE2_INFO_HASCRORLF)) return false;
    bool is_escaped = false;
    for (size_t at = 0; at < regex->size; at++) {
        char byte = regex->text[at];
        if (byte == '\r' || (is_escaped && is_one_of(byte, "rx0coN"))) return true;
        is_escaped = byte == '\\' && !is_escaped;
    }
    return false;
}

static bool prepare(ZrVm *vm, pcre2_general_context *memory, Regex *regex) {
    if (!compile(vm, memory, regex, TEXT(""))) return false;
    uint32_t newline = fact_of(regex, PCRE2_INFO_NEWLINE);
    regex->knows_crlf =
        newline == PCRE2_NEWLINE_CRLF || newline == PCRE2_NEWLINE_ANYCRLF || newline == PCRE2_NEWLINE_ANY;
    regex->names_return = names_return(regex);
    regex->knows_unicode = fact_of(regex, PCRE2_INFO_ALLOPTIONS) & PCRE2_UCP;
    regex->lookbehind = fact_of(regex, PCRE2_INFO_MAXLOOKBEHIND);
    regex->is_understood = pcre2_callout_enumerate(regex->code, is_unknown_item, regex) == 0;
    return take_over_line_starts(vm, memory, regex) && try_every_place(vm, memory, regex) &&
           find_letters(memory, regex);
}

static Regex *regex_in(Value payload) { return (Regex *)((Payload *)as_reference(payload))->bytes; }
static void free_regex(void *regex) { pcre2_code_free(((Regex *)regex)->code); }

// A full cache starts again, and leaves what it held to the collector, so a regex that is in use stays alive.
const Regex *zr_find_regex(ZrVm *vm, pcre2_general_context *memory, const Value *source, Value *payload) {
    Value *cache = &vm->kept[KEPT_REGEXES];
    *payload = is_map(*cache) ? zr_map_get(vm, as_map(*cache), *source) : VALUE_ABSENT;
    if (*payload != VALUE_ABSENT) return regex_in(*payload);
    size_t size =
        MIN(as_string(*source)->size, (uint32_t)LONGEST_REGEX + UTF8_MAX_SIZE); // enough for PCRE2 to refuse it
    Payload *made =
        zr_allocate_old(vm, KIND_PAYLOAD, sizeof(Payload) + sizeof(Regex) + size + LONGEST_ADDITION, NULL, 0);
    if (!made) return NULL;
    made->finalise = free_regex;
    *payload = reference_value(made);
    Regex *regex = regex_in(*payload);
    regex->size = zr_utf8_valid_size((Text){string_text(*source).bytes, size});
    memcpy(regex->text, string_text(*source).bytes, regex->size);
    if (!prepare(vm, memory, regex)) return NULL;
    if (!is_map(*cache) || as_map(*cache)->count == MOST_CACHED_REGEXES) *cache = zr_new_map(vm);
    return *cache != VALUE_FAILED && zr_map_set(vm, *cache, *source, *payload) != VALUE_FAILED ? regex : NULL;
}
