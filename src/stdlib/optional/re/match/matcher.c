#include "stdlib/optional/re/match/matcher.h"

#include "base/text/utf8.h"
#include "stdlib/optional/re/compile/hazards.h"
#include "stdlib/optional/re/compile/regex.h"
#include "stdlib/optional/re/match/item_cost.h"

enum {
    SHOWN_ITEM = 40,
    // One step can go through the whole text, so the longer that is, the more often the clock is read.
    MOST_STEPS_BETWEEN_LOOKS = 256,
    BYTES_BETWEEN_LOOKS = 1 << 26,
    MEMBERS_PER_WEIGHT = 32, // a class takes longer over a character the more members it has
    MEMBERS_OF_A_QUICK_CLASS = 16,
    GROUPS_PER_FUEL = 32,         // a step copies what each group has captured
    BYTES_SCANNED_PER_FUEL = 512, // by memchr
    OPEN_CALLS_PER_FUEL = 64,
    // An item that could do more than so much in one step is refused under a limit. Either is about half a second.
    MOST_MEMBERS_TRIED = 1 << 30,
    MOST_FLAG_RUN_SQUARES = 1 << 28,
    MOST_BACKTRACKS = 10000000, // where the host has set no limit that would end a hopeless search
};

typedef struct Search {
    const Regex *regex;
    pcre2_match_context *context;
    pcre2_match_data *data;
    size_t position; // at the last step
    uint64_t weight; // of its item: the cost of a byte that it passes
    size_t steps_between_looks, steps_to_look;
    ClusterBounds clusters;                     // zero until they are needed
    size_t first_letters[2], needed_letters[2]; // where each case of those comes next, once that has been sought
    bool is_limited;                            // in fuel or time
    struct {
        bool is_in_vain;
        size_t calls, first_caller; // of groups; the position in the regex of the first
        bool has_two_callers;
    } attempt; // to match from one place
} Search;

// ---- What a step costs

static size_t longest_capture(const pcre2_callout_block *step) {
    size_t longest = 1;
    for (size_t group = 1; group < step->capture_top; group++) {
        const size_t *ends = step->offset_vector + 2 * group;
        if (ends[0] < ends[1]) longest = MAX(longest, ends[1] - ends[0]);
    }
    return longest;
}

static size_t bytes_ahead(const pcre2_callout_block *step) { return step->subject_length - step->current_position; }

static bool refuse_item(ZrVm *vm, const char *what, Text item, const char *fault) {
    size_t shown = zr_utf8_valid_size((Text){item.bytes, MIN(item.size, (size_t)SHOWN_ITEM)});
    zr_raise(vm, "under a limit on fuel or time, the %s `%.*s%s` %s", what, (int)shown, item.bytes,
             shown < item.size ? "…" : "", fault);
    return false;
}

// Beside what its item is known to cost, each step may try all of the regex on all of the text.
static bool charge_for_the_worst(Matcher *matcher) {
    Text regex = {matcher->search->regex->text, matcher->search->regex->size};
    if (matcher->text.size > MOST_MEMBERS_TRIED / regex.size)
        return refuse_item(matcher->vm, "pattern", regex,
                           "has syntax whose cost is unknown, and the text is too long for that");
    return charge(matcher->vm, 1 + (1 + regex.size / MEMBERS_PER_WEIGHT) * matcher->text.size / BYTES_PER_FUEL);
}

// Sets the search's weight, and gives the most bytes that one repeat of the item takes, or 0 after raising.
static size_t weigh_item(Matcher *matcher, const pcre2_callout_block *step, Text item, ItemCost cost) {
    Search *search = matcher->search;
    search->weight = 1 + cost.members / MEMBERS_PER_WEIGHT;
    if (cost.kind == ITEM_BACK_REFERENCE) return longest_capture(step);
    if (cost.repeats && cost.members > MEMBERS_OF_A_QUICK_CLASS &&
        bytes_ahead(step) > MOST_MEMBERS_TRIED / cost.members)
        return refuse_item(matcher->vm, "class", item, "is too long to repeat over so long a text");
    if (cost.kind != ITEM_CLUSTER) return 1;
    if (!search->clusters.longest_cluster) {
        if (!charge_bytes(matcher->vm, matcher->text.size)) return 0;
        search->clusters = zr_cluster_bounds(matcher->text);
    }
    if (cost.repeats && search->clusters.flag_run_squares > MOST_FLAG_RUN_SQUARES)
        return refuse_item(matcher->vm, "item", item, "cannot repeat over a text with so many flags in a row");
    search->weight += search->clusters.longest_flag_run / BYTES_PER_FUEL;
    return cost.least_repeats > 1 ? search->clusters.longest_cluster + 1 : 1;
}

// A call looks through the open groups for an earlier call of the same, which may be far if others are called too.
static size_t cost_of_call(Search *search, const pcre2_callout_block *step) {
    if (search->attempt.calls++ == 0) search->attempt.first_caller = step->pattern_position;
    search->attempt.has_two_callers |= step->pattern_position != search->attempt.first_caller;
    return search->attempt.has_two_callers ? search->attempt.calls / OPEN_CALLS_PER_FUEL : 0;
}

// Charges for the bytes that the item may look at and then fail, which the position at the next step would not show.
static bool charge_for_item(Matcher *matcher, const pcre2_callout_block *step, Text item) {
    Search *search = matcher->search;
    ItemCost cost = zr_item_cost(item, search->regex->knows_unicode);
    uint64_t stride = weigh_item(matcher, step, item, cost);
    uint64_t hidden =
        MIN(stride * cost.least_repeats, bytes_ahead(step)) + MIN(search->regex->lookbehind, step->current_position);
    uint64_t fixed = search->weight + item.size / MEMBERS_PER_WEIGHT + matcher->group_count / GROUPS_PER_FUEL;
    if (cost.kind == ITEM_CALL) fixed += cost_of_call(search, step);
    return stride && charge(matcher->vm, fixed + hidden * search->weight / BYTES_PER_FUEL);
}

// Charges for the way that the last step went, and for what the next may hide. False after raising.
static bool charge_for_step(Matcher *matcher, const pcre2_callout_block *step, Text item) {
    Search *search = matcher->search;
    size_t distance = MAX(step->current_position, search->position) - MIN(step->current_position, search->position);
    search->position = step->current_position;
    if (!charge(matcher->vm, !search->is_limited + distance * search->weight / BYTES_PER_FUEL)) return false;
    if (!search->is_limited) return true;
    return charge_for_item(matcher, step, item) && (search->regex->is_understood || charge_for_the_worst(matcher));
}

// Moves `places` on to where each case of the letter comes next.
static void seek_letter(Text text, size_t from, char letter, size_t places[2]) {
    for (int i = 0; i < 2; i++) {
        if (places[i] > from) continue;
        const char *found = memchr(text.bytes + from, i ? other_case(letter) : letter, text.size - from);
        places[i] = found ? (size_t)(found - text.bytes) : text.size;
    }
}

// Every search looks for both cases of a first letter, however far away the later one is.
static bool charge_for_first_letter(Matcher *matcher) {
    size_t *places = matcher->search->first_letters;
    seek_letter(matcher->text, matcher->next, matcher->search->regex->first_letter, places);
    return charge(matcher->vm, (MAX(places[0], places[1]) - matcher->next) / BYTES_SCANNED_PER_FUEL);
}

// For a needed letter it looks through the text for one case before the other, and does so again once it is past that.
static bool charge_for_needed_letter(Matcher *matcher, size_t start) {
    size_t *places = matcher->search->needed_letters;
    if (start < MIN(places[0], places[1]) && start != matcher->next) return true;
    seek_letter(matcher->text, start, matcher->search->regex->needed_letter, places);
    return charge(matcher->vm, (places[0] - start) / BYTES_SCANNED_PER_FUEL);
}

// ---- Searching

// To PCRE2, a line also starts and ends between the CR and the LF of a CRLF. Here it never starts there, and ends there
// only for a regex such as `\r$`, which has taken the CR on purpose.
static bool divides_crlf(const Regex *regex, const pcre2_callout_block *step, Text item) {
    size_t at = step->current_position;
    if (at == 0 || at == step->subject_length || step->subject[at] != '\n' || step->subject[at - 1] != '\r')
        return false;
    if (!regex->knows_crlf || text_has_prefix(text_from(item, item.size > 0), TEXT("\\E")))
        return false; // it is quoted
    bool is_end = text_has_prefix(item, TEXT("$")) || text_has_prefix(item, TEXT("\\Z"));
    return is_end ? !regex->names_return || at == step->start_match : text_has_prefix(item, TEXT("^"));
}

// False after raising.
static bool start_attempt(Matcher *matcher, size_t start) {
    Search *search = matcher->search;
    const char *at = matcher->text.bytes + start;
    search->attempt.is_in_vain =
        search->regex->starts_at_lines && start > matcher->next && at[-1] != '\n' && at[-1] != '\r';
    search->attempt.calls = 0;
    search->attempt.has_two_callers = false;
    return !search->is_limited || !search->regex->needed_letter || charge_for_needed_letter(matcher, start);
}

// PCRE2 goes on after 0, backtracks after 1, and gives up after an error.
static int take_step(pcre2_callout_block *step, void *context) {
    Matcher *matcher = context;
    Search *search = matcher->search;
    size_t start = MIN(step->pattern_position, search->regex->size); // what was added is no part of any item
    Text item = {search->regex->text + start, MIN(step->next_item_length, search->regex->size - start)};
    if (step->callout_flags & PCRE2_CALLOUT_STARTMATCH && !start_attempt(matcher, step->start_match))
        return PCRE2_ERROR_CALLOUT;
    if (!charge_for_step(matcher, step, item)) return PCRE2_ERROR_CALLOUT;
    if (search->steps_to_look-- == 0) {
        search->steps_to_look = search->steps_between_looks;
        if (!zr_check_clock(matcher->vm)) return PCRE2_ERROR_CALLOUT;
    }
    return search->attempt.is_in_vain || divides_crlf(search->regex, step, item);
}

// A match that passes over the text once may take a step for each item at each character, and is not hopeless.
static uint32_t most_steps(const Matcher *matcher) {
    uint64_t steps = MOST_BACKTRACKS + (uint64_t)matcher->text.size * matcher->search->regex->size;
    return matcher->search->is_limited ? UINT32_MAX : (uint32_t)MIN(steps, UINT32_MAX);
}

static bool start_search(Matcher *matcher, pcre2_general_context *memory) {
    enum { LONG_TEXT = 64 * 1024 };
    Search *search = matcher->search;
    const pcre2_code *code = search->regex->code;
    search->context = pcre2_match_context_create(memory);
    search->data = search->context ? pcre2_match_data_create_from_pattern(code, memory) : NULL;
    if (!search->data) return false;
    search->is_limited = matcher->vm->watchdog.deadline || zr_vm_fuel(matcher->vm) < UNLIMITED_FUEL / 2;
    pcre2_set_match_limit(search->context, most_steps(matcher));
    pcre2_set_depth_limit(search->context, UINT32_MAX);
    pcre2_set_callout(search->context, take_step, matcher);
    pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &matcher->group_count);
    pcre2_pattern_info(code, PCRE2_INFO_NAMECOUNT, &matcher->name_count);
    search->steps_between_looks = MIN(BYTES_BETWEEN_LOOKS / (matcher->text.size + 1), MOST_STEPS_BETWEEN_LOOKS);
    // PCRE2 may have scanned a long text before its first step.
    search->steps_to_look = matcher->text.size > LONG_TEXT ? 0 : search->steps_between_looks;
    matcher->ends = pcre2_get_ovector_pointer(search->data);
    return charge(matcher->vm, 8 + matcher->group_count);
}

Value zr_with_matcher(ZrVm *vm, const char *what, Value *arguments, MatcherWork *work) {
    if (!expect_string(vm, what, arguments[0]) || !expect_string(vm, what, arguments[1])) return VALUE_FAILED;
    pcre2_general_context *memory = zr_regex_memory(vm);
    if (!memory) return VALUE_FAILED;
    char room[LARGEST_SMALL_OBJECT];
    Search search = {.weight = 1};
    Matcher matcher = {.vm = vm, .text = zr_pin_text(arguments[1], room), .search = &search};
    Value payload = VALUE_NIL, result = VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, &payload, 1);
    search.regex = zr_find_regex(vm, memory, &arguments[0], &payload);
    if (search.regex && start_search(&matcher, memory)) result = work(&matcher, arguments);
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
    const Regex *regex = search->regex;
    matcher->failed = search->is_limited && regex->first_letter && !charge_for_first_letter(matcher);
    if (matcher->failed) return false;
    search->position = matcher->next;
    int outcome = pcre2_match(regex->code, (PCRE2_SPTR)text.bytes, text.size, matcher->next, PCRE2_NO_UTF_CHECK,
                              search->data, search->context);
    if (outcome == PCRE2_ERROR_NOMATCH) {
        matcher->failed = !charge_bytes(matcher->vm, text.size - matcher->next);
    } else if (outcome < 0) {
        // For these two, the machine has raised already.
        if (outcome != PCRE2_ERROR_CALLOUT && outcome != PCRE2_ERROR_NOMEMORY)
            zr_raise_regex_fault(matcher->vm, "match", (Text){regex->text, regex->size}, "", outcome);
        matcher->failed = true;
    } else {
        // After an empty match the search moves on by a character, or it would find the same again.
        size_t end = MAX(matcher->ends[1], matcher->next);
        ASSERT_SAYING(end == text.size || !utf8_is_continuation(text.bytes[end]), "a match ends between characters");
        bool is_empty = pcre2_get_startchar(search->data) >= end;
        matcher->next = end + (!is_empty ? 0 : end < text.size ? utf8_size(text.bytes[end]) : 1);
    }
    return outcome >= 0;
}

Text zr_group_name(const Matcher *matcher, uint32_t index, uint32_t *group) {
    ASSERT(index < matcher->name_count);
    const uint8_t *table;
    uint32_t entry_size;
    pcre2_pattern_info(matcher->search->regex->code, PCRE2_INFO_NAMETABLE, (void *)&table);
    pcre2_pattern_info(matcher->search->regex->code, PCRE2_INFO_NAMEENTRYSIZE, &entry_size);
    const uint8_t *entry = table + (size_t)index * entry_size;
    *group = (uint32_t)entry[0] << 8 | entry[1];
    return text_of((const char *)entry + 2);
}
