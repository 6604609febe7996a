// The module `re`: what scripts can do with the matches of a regular expression.
#include "stdlib/optional/re/match/matcher.h"

#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "vm/objects/closure.h"
#include "vm/objects/record.h"

REGISTER_MEMBERS(re);

// Scripts count code points. Matches come in order, so each count goes on from the one before.
typedef struct {
    size_t offset, index;
} Ruler;

static Value measure(Ruler *ruler, Text text, size_t offset) {
    size_t start = MIN(offset, ruler->offset);
    size_t between = zr_utf8_length((Text){text.bytes + start, MAX(offset, ruler->offset) - start});
    *ruler = (Ruler){offset, offset < ruler->offset ? ruler->index - between : ruler->index + between};
    return integer_value((int32_t)ruler->index);
}

static Value group_value(const Matcher *matcher, uint32_t group) {
    if (!charge(matcher->vm, 1)) return VALUE_FAILED;
    return group_is_set(matcher, group) ? zr_new_string(matcher->vm, group_text(matcher, group)) : VALUE_NIL;
}

// As push_element, for a field of a rooted object.
static bool put_field(ZrVm *vm, Value *rooted, Text name, Value value) {
    Roots roots;
    add_roots(vm, &roots, &value, 1);
    Value key = value == VALUE_FAILED ? VALUE_FAILED : zr_intern(vm, name);
    remove_roots(vm, &roots);
    *rooted = key == VALUE_FAILED ? VALUE_FAILED : zr_set_field(vm, *rooted, as_string(key), value);
    return *rooted != VALUE_FAILED;
}

static bool push_groups(const Matcher *matcher, Value *rooted) {
    for (uint32_t group = 1; group <= matcher->group_count; group++)
        if (!push_element(matcher->vm, rooted, group_value(matcher, group))) return false;
    return true;
}

// The group that has this name, or NO_INDEX. Of several, it is one that took part in the match.
static uint32_t find_named_group(const Matcher *matcher, Text name) {
    uint32_t found = NO_INDEX;
    for (uint32_t i = 0, group; i < matcher->name_count; i++)
        if (text_equals(zr_group_name(matcher, i, &group), name) &&
            (found == NO_INDEX || !group_is_set(matcher, found)))
            found = group;
    owe(matcher->vm, matcher->name_count);
    return found;
}

// These two build their result in a rooted place.
static Value numbered_groups(const Matcher *matcher, Value *groups) {
    *groups = zr_new_array(matcher->vm, matcher->group_count);
    return *groups != VALUE_FAILED && push_groups(matcher, groups) ? *groups : VALUE_FAILED;
}

// PCRE2 lists names by the alphabet; people expect the order of the regex.
static Value named_groups(const Matcher *matcher, Value *named) {
    *named = zr_new_object(matcher->vm, matcher->name_count);
    for (uint32_t wanted = 1; wanted <= matcher->group_count && matcher->name_count; wanted++) {
        for (uint32_t i = 0, group; i < matcher->name_count && *named != VALUE_FAILED; i++) {
            Text name = zr_group_name(matcher, i, &group);
            if (group == wanted)
                put_field(matcher->vm, named, name, group_value(matcher, find_named_group(matcher, name)));
        }
        owe(matcher->vm, matcher->name_count);
    }
    return *named;
}

static Value match_value(const Matcher *matcher, Ruler *ruler) {
    ZrVm *vm = matcher->vm;
    Value kept[] = {zr_new_object(vm, 5), VALUE_NIL}, *match = &kept[0], *part = &kept[1];
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    bool is_done = *match != VALUE_FAILED && put_field(vm, match, TEXT("text"), group_value(matcher, 0)) &&
                   put_field(vm, match, TEXT("start"), measure(ruler, matcher->text, matcher->ends[0])) &&
                   put_field(vm, match, TEXT("end"), measure(ruler, matcher->text, matcher->ends[1])) &&
                   put_field(vm, match, TEXT("groups"), numbered_groups(matcher, part)) &&
                   put_field(vm, match, TEXT("named"), named_groups(matcher, part));
    remove_roots(vm, &roots);
    return is_done ? *match : VALUE_FAILED;
}

static Value test(Matcher *matcher, MAYBE_UNUSED Value *arguments) { return boolean_value(zr_next_match(matcher)); }

static Value find(Matcher *matcher, MAYBE_UNUSED Value *arguments) {
    return zr_next_match(matcher) ? match_value(matcher, &(Ruler){0}) : VALUE_NIL;
}

static Value find_all(Matcher *matcher, MAYBE_UNUSED Value *arguments) {
    Value matches = zr_new_array(matcher->vm, 0);
    Roots roots;
    add_roots(matcher->vm, &roots, &matches, 1);
    for (Ruler ruler = {0}; matches != VALUE_FAILED && zr_next_match(matcher);)
        push_element(matcher->vm, &matches, match_value(matcher, &ruler));
    remove_roots(matcher->vm, &roots);
    return matches;
}

// The text from `start` up to the match.
static Text text_before(const Matcher *matcher, size_t start) {
    return (Text){matcher->text.bytes + start, MAX(matcher->ends[0], start) - start};
}

static Value split(Matcher *matcher, MAYBE_UNUSED Value *arguments) {
    ZrVm *vm = matcher->vm;
    Value pieces = zr_new_array(vm, 0);
    Roots roots;
    add_roots(vm, &roots, &pieces, 1);
    size_t start = 0;
    while (pieces != VALUE_FAILED && zr_next_match(matcher)) {
        // An empty match divides only where there is text on both sides of it.
        if (matcher->ends[1] <= start || matcher->ends[0] == matcher->text.size) continue;
        if (push_element(vm, &pieces, zr_new_string(vm, text_before(matcher, start)))) push_groups(matcher, &pieces);
        start = matcher->ends[1];
    }
    if (pieces != VALUE_FAILED && !matcher->failed)
        push_element(vm, &pieces, zr_new_string(vm, text_from(matcher->text, start)));
    remove_roots(vm, &roots);
    return pieces;
}

static size_t count_digits(Text text) {
    size_t count = 0;
    while (count < text.size && is_digit(text.bytes[count])) count++;
    return count;
}

// A group by its number or its name, or NO_INDEX.
static uint32_t find_group(const Matcher *matcher, Text label) {
    if (label.size == 0 || count_digits(label) < label.size) return find_named_group(matcher, label);
    uint32_t group = 0;
    for (size_t i = 0; i < label.size && group <= matcher->group_count; i++)
        group = group * 10 + (uint32_t)(label.bytes[i] - '0');
    return group <= matcher->group_count ? group : NO_INDEX;
}

// Builds what stands for the text after a `$`, and returns how much of it that was.
static size_t build_reference(StringBuilder *out, const Matcher *matcher, Text rest) {
    Text label = {rest.bytes, count_digits(rest)};
    // With fewer than ten groups, `$10` is the first one and a zero.
    if (label.size > 1) label.size = find_group(matcher, (Text){rest.bytes, 2}) == NO_INDEX ? 1 : 2;
    size_t size = label.size;
    if (text_has_prefix(rest, TEXT("{"))) {
        const char *close = memchr(rest.bytes, '}', rest.size);
        label = (Text){rest.bytes + 1, close ? (size_t)(close - rest.bytes) - 1 : 0};
        size = close ? label.size + 2 : 1;
    } else if (size == 0) {
        build_text(out, TEXT("$"));
        return text_has_prefix(rest, TEXT("$"));
    }
    uint32_t group = find_group(matcher, label);
    if (group != NO_INDEX) {
        build_text(out, group_text(matcher, group));
    } else if (!out->failed) {
        zr_raise(out->vm, "re.replace: the pattern has no group for `$%.*s`; write $$ for a dollar sign", (int)size,
                 rest.bytes);
        zr_fail_builder(out);
    }
    return size;
}

static void build_from_template(StringBuilder *out, const Matcher *matcher, Text rest) {
    charge_builder(out, rest.size / BYTES_PER_FUEL);
    for (const char *dollar; !out->failed && (dollar = memchr(rest.bytes, '$', rest.size)) != NULL;) {
        size_t plain = (size_t)(dollar - rest.bytes);
        build_text(out, (Text){rest.bytes, plain});
        rest = text_from(rest, plain + 1);
        rest = text_from(rest, build_reference(out, matcher, rest));
    }
    build_text(out, rest);
}

static void build_from_callback(StringBuilder *out, const Matcher *matcher, Ruler *ruler, const Value *callback) {
    Value match = out->failed ? VALUE_FAILED : match_value(matcher, ruler);
    Roots roots;
    add_roots(out->vm, &roots, &match, 1);
    Value replacement = match == VALUE_FAILED ? VALUE_FAILED : zr_call_from_c(out->vm, *callback, &match, 1);
    remove_roots(out->vm, &roots);
    if (replacement == VALUE_FAILED)
        zr_fail_builder(out);
    else
        zr_build_value(out, replacement);
}

static Value replace(Matcher *matcher, Value *arguments) {
    const Value *replacement = &arguments[2];
    if (!is_string(*replacement) && !is_callable(*replacement))
        return zr_raise_type(matcher->vm, "re.replace", "a string or a function as the replacement", *replacement);
    StringBuilder out;
    start_builder(matcher->vm, &out);
    size_t start = 0;
    for (Ruler ruler = {0}; !out.failed && zr_next_match(matcher); start = MAX(start, matcher->ends[1])) {
        build_text(&out, text_before(matcher, start));
        if (is_string(*replacement))
            build_from_template(&out, matcher, string_text(*replacement));
        else
            build_from_callback(&out, matcher, &ruler, replacement);
    }
    if (matcher->failed) zr_fail_builder(&out);
    build_text(&out, text_from(matcher->text, start));
    return zr_finish_builder(&out);
}

NATIVE(zr_re_test) { return zr_with_matcher(vm, "re.test", arguments, test); }
NATIVE(zr_re_find) { return zr_with_matcher(vm, "re.find", arguments, find); }
NATIVE(zr_re_find_all) { return zr_with_matcher(vm, "re.findAll", arguments, find_all); }
NATIVE(zr_re_replace) { return zr_with_matcher(vm, "re.replace", arguments, replace); }
NATIVE(zr_re_split) { return zr_with_matcher(vm, "re.split", arguments, split); }
