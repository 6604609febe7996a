#include "stdlib/matcher.h"

#ifdef ZR_HAS_PCRE2
#include "base/utf8.h"
#include "stdlib/pattern_cost.h"
#include "vm/map.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    MOST_CACHED_PATTERNS = 128,
    LONGEST_PATTERN = 65535,
    SHOWN_PATTERN = 80,
    SHOWN_CLASS = 40,
    MOST_CASELESS_WIDTH = 100000000,
    // One step can go through the whole text, so the longer that is, the more often the clock is read.
    MOST_STEPS_BETWEEN_LOOKS = 256,
    BYTES_BETWEEN_LOOKS = 1 << 26,
    ITEM_BYTES_PER_WEIGHT = 32, // a class takes longer over a character the more members it has
    MOST_BACKTRACKS = 10000000, // where the host has set no limit that would end a hopeless search
};

typedef struct Search {
    const Value *source; // rooted
    const pcre2_code *code;
    pcre2_match_context *context;
    pcre2_match_data *data;
    size_t position; // at the last step
    uint64_t weight; // of its item
    size_t steps_between_looks, steps_to_look;
    uint32_t lookbehind; // the longest
    bool is_limited;     // in fuel or time
} Search;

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

static pcre2_code **code_in(Value payload) { return (pcre2_code **)((Payload *)as_reference(payload))->bytes; }
static void free_code(void *code) { pcre2_code_free(*(pcre2_code **)code); }

static int stack_is_full(uint32_t depth, void *vm) {
    (void)depth;
    return !c_stack_has_room(vm);
}

static Value raise_fault(ZrVm *vm, const char *verb, Text pattern, const char *place, int fault) {
    char reason[128];
    pcre2_get_error_message(fault, (PCRE2_UCHAR *)reason, sizeof reason);
    return zr_raise(vm, "cannot %s the pattern `%.*s%s`%s: %s", verb, (int)MIN(pattern.size, (size_t)SHOWN_PATTERN),
                    pattern.bytes, pattern.size > SHOWN_PATTERN ? "…" : "", place, reason);
}

static bool charge_for_compiling(ZrVm *vm, Text pattern) {
    uint64_t width = zr_caseless_range_width(pattern);
    if (width <= MOST_CASELESS_WIDTH) return charge(vm, (uint64_t)pattern.size * 16 + width / BYTES_PER_FUEL);
    zr_raise(vm, "the ranges of a pattern that ignores case cannot hold more than %d characters", MOST_CASELESS_WIDTH);
    return false;
}

// False after raising.
static bool compile(ZrVm *vm, pcre2_general_context *memory, const Value *source, pcre2_code **code) {
    pcre2_compile_context *context = pcre2_compile_context_create(memory);
    if (!context) return false;
    pcre2_set_max_pattern_length(context, LONGEST_PATTERN);
    pcre2_set_compile_recursion_guard(context, stack_is_full, vm);
    char room[LARGEST_SMALL_OBJECT];
    Text pattern = zr_pin_text(*source, room);
    int fault;
    size_t offset;
    uint32_t options = PCRE2_UTF | PCRE2_NO_UTF_CHECK | PCRE2_NEVER_BACKSLASH_C | PCRE2_AUTO_CALLOUT;
    *code = pcre2_compile((PCRE2_SPTR)pattern.bytes, pattern.size, options, &fault, &offset, context);
    pcre2_compile_context_free(context);
    if (*code || fault == PCRE2_ERROR_HEAP_FAILED) return *code != NULL;
    char place[32];
    snprintf(place, sizeof place, " at position %u",
             (unsigned)zr_utf8_length((Text){pattern.bytes, MIN(offset, pattern.size)}));
    raise_fault(vm, "compile", pattern, place, fault);
    return false;
}

// Puts the Payload with the pattern's code in `*compiled`, which is rooted. A full cache starts again, and leaves
// what it held to the collector, so a pattern that is in use stays alive. False after raising.
static bool find_pattern(ZrVm *vm, pcre2_general_context *memory, const Value *source, Value *compiled) {
    Value *cache = &vm->kept[KEPT_PATTERNS];
    *compiled = is_map(*cache) ? zr_map_get(vm, as_map(*cache), *source) : VALUE_ABSENT;
    if (*compiled != VALUE_ABSENT) return true;
    if (!charge_for_compiling(vm, string_text(*source))) return false;
    Payload *payload = zr_allocate_old(vm, KIND_PAYLOAD, sizeof(Payload) + sizeof(pcre2_code *), NULL, 0);
    if (!payload) return false;
    payload->finalise = free_code;
    *compiled = reference_value(payload);
    if (!compile(vm, memory, source, code_in(*compiled))) return false;
    size_t code_size = 0; // a repeated group is copied, so this can be far more than the pattern's size
    pcre2_pattern_info(*code_in(*compiled), PCRE2_INFO_SIZE, &code_size);
    if (!charge_bytes(vm, code_size)) return false;
    if (!is_map(*cache) || as_map(*cache)->count == MOST_CACHED_PATTERNS) *cache = zr_new_map(vm);
    return *cache != VALUE_FAILED && zr_map_set(vm, *cache, *source, *compiled) != VALUE_FAILED;
}

static size_t longest_capture(const pcre2_callout_block *step) {
    size_t longest = 1;
    for (size_t group = 1; group < step->capture_top; group++) {
        const size_t *ends = step->offset_vector + 2 * group;
        if (ends[0] < ends[1]) longest = MAX(longest, ends[1] - ends[0]);
    }
    return longest;
}

// How many bytes the step may look at and then fail, which the position at the next step would not show.
static uint64_t hidden_reach(const Search *search, const pcre2_callout_block *step, Text item) {
    uint64_t ahead = (uint64_t)zr_least_repeats(item) * (zr_is_back_reference(item) ? longest_capture(step) : 1);
    return MIN(ahead, step->subject_length - step->current_position) + MIN(search->lookbehind, step->current_position);
}

// Charges for the way that the last step went, and for what the next may hide. False after raising.
static bool charge_for_step(ZrVm *vm, Search *search, const pcre2_callout_block *step) {
    size_t distance = MAX(step->current_position, search->position) - MIN(step->current_position, search->position);
    uint64_t bytes = distance * search->weight;
    search->position = step->current_position;
    if (!search->is_limited) return charge(vm, 1 + bytes / BYTES_PER_FUEL);
    Text item = {string_text(*search->source).bytes + step->pattern_position, step->next_item_length};
    if (zr_is_too_slow_for(item, step->subject_length - step->current_position)) {
        zr_raise(vm, "under a limit on fuel or time, the class `%.*s…` is too long to repeat over so long a text",
                 SHOWN_CLASS, item.bytes);
        return false;
    }
    search->weight = 1 + item.size / ITEM_BYTES_PER_WEIGHT;
    return charge(vm, search->weight + (bytes + hidden_reach(search, step, item) * search->weight) / BYTES_PER_FUEL);
}

static int take_step(pcre2_callout_block *step, void *context) {
    Matcher *matcher = context;
    Search *search = matcher->search;
    if (!charge_for_step(matcher->vm, search, step)) return PCRE2_ERROR_CALLOUT;
    if (search->steps_to_look-- > 0) return 0;
    search->steps_to_look = search->steps_between_looks;
    return zr_check_clock(matcher->vm) ? 0 : PCRE2_ERROR_CALLOUT;
}

static bool start_search(Matcher *matcher, pcre2_general_context *memory, const pcre2_code *code) {
    Search *search = matcher->search;
    search->code = code;
    search->context = pcre2_match_context_create(memory);
    search->data = search->context ? pcre2_match_data_create_from_pattern(code, memory) : NULL;
    if (!search->data) return false;
    search->is_limited = matcher->vm->deadline || zr_vm_fuel(matcher->vm) < UNLIMITED_FUEL / 2;
    pcre2_set_match_limit(search->context, search->is_limited ? UINT32_MAX : MOST_BACKTRACKS);
    pcre2_set_depth_limit(search->context, UINT32_MAX);
    pcre2_set_callout(search->context, take_step, matcher);
    pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &matcher->group_count);
    pcre2_pattern_info(code, PCRE2_INFO_NAMECOUNT, &matcher->name_count);
    pcre2_pattern_info(code, PCRE2_INFO_MAXLOOKBEHIND, &search->lookbehind);
    search->steps_between_looks = MIN(BYTES_BETWEEN_LOOKS / (matcher->text.size + 1), MOST_STEPS_BETWEEN_LOOKS);
    search->steps_to_look = search->steps_between_looks;
    matcher->ends = pcre2_get_ovector_pointer(search->data);
    return charge(matcher->vm, 8 + matcher->group_count);
}

Value zr_with_matcher(ZrVm *vm, const char *what, Value *arguments, MatcherWork *work) {
    if (!expect_string(vm, what, arguments[0]) || !expect_string(vm, what, arguments[1])) return VALUE_FAILED;
    pcre2_general_context *memory = pcre2_general_context_create(allocate_block, free_block, vm);
    if (!memory) return VALUE_FAILED;
    char room[LARGEST_SMALL_OBJECT];
    Search search = {.source = &arguments[0], .weight = 1};
    Matcher matcher = {.vm = vm, .text = zr_pin_text(arguments[1], room), .search = &search};
    Value compiled = VALUE_NIL, result = VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, &compiled, 1);
    if (find_pattern(vm, memory, &arguments[0], &compiled) && start_search(&matcher, memory, *code_in(compiled)))
        result = work(&matcher, arguments);
    remove_roots(vm, &roots);
    pcre2_match_data_free(search.data);
    pcre2_match_context_free(search.context);
    pcre2_general_context_free(memory);
    return matcher.failed ? VALUE_FAILED : result;
}

bool zr_next_match(Matcher *matcher) {
    Search *search = matcher->search;
    Text text = matcher->text;
    if (matcher->failed || matcher->next > text.size) return false;
    search->position = matcher->next;
    int outcome = pcre2_match(search->code, (PCRE2_SPTR)text.bytes, text.size, matcher->next, PCRE2_NO_UTF_CHECK,
                              search->data, search->context);
    if (outcome == PCRE2_ERROR_NOMATCH) {
        matcher->failed = !charge_bytes(matcher->vm, text.size - matcher->next);
    } else if (outcome < 0) {
        // For these two, the machine has raised already.
        if (outcome != PCRE2_ERROR_CALLOUT && outcome != PCRE2_ERROR_NOMEMORY)
            raise_fault(matcher->vm, "match", string_text(*search->source), "", outcome);
        matcher->failed = true;
    } else {
        // After an empty match the search moves on by a character, or it would find the same again.
        size_t end = MAX(matcher->ends[1], matcher->next);
        bool is_empty = pcre2_get_startchar(search->data) >= end;
        matcher->next = end + (!is_empty ? 0 : end < text.size ? utf8_size(text.bytes[end]) : 1);
    }
    return outcome >= 0;
}

Text zr_group_name(const Matcher *matcher, uint32_t index, uint32_t *group) {
    const uint8_t *table;
    uint32_t entry_size;
    pcre2_pattern_info(matcher->search->code, PCRE2_INFO_NAMETABLE, (void *)&table);
    pcre2_pattern_info(matcher->search->code, PCRE2_INFO_NAMEENTRYSIZE, &entry_size);
    const uint8_t *entry = table + (size_t)index * entry_size;
    *group = (uint32_t)entry[0] << 8 | entry[1];
    return text_of((const char *)entry + 2);
}
#else
Value zr_with_matcher(ZrVm *vm, const char *what, MAYBE_UNUSED Value *arguments, MAYBE_UNUSED MatcherWork *work) {
    return zr_raise(vm, "%s needs PCRE2, which this build lacks; install it (on Debian, libpcre2-dev) and build again",
                    what);
}

bool zr_next_match(MAYBE_UNUSED Matcher *matcher) { return false; }

Text zr_group_name(MAYBE_UNUSED const Matcher *matcher, MAYBE_UNUSED uint32_t index, uint32_t *group) {
    *group = 0;
    return TEXT("");
}
#endif
