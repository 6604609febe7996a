// Regular expressions under the machine's limits. Only this and compile/regex.h know of PCRE2; re.c builds the module
// on it.
//
// PCRE2 gets its memory from the machine, and calls back before each item of a regex, where fuel is charged and the
// clock is read. Its own compiler to machine code stays off, since that takes memory from the system.
#ifndef ZR_STDLIB_OPTIONAL_RE_MATCH_MATCHER_H
#define ZR_STDLIB_OPTIONAL_RE_MATCH_MATCHER_H

#include "stdlib/support/member.h"

// A walk over the matches of one regex in one text.
typedef struct {
    ZrVm *vm;
    Text text;            // it stays in place
    uint32_t group_count; // without group 0, which is the whole match
    uint32_t name_count;
    bool failed;        // an error has been raised
    const size_t *ends; // of the last match: the offsets at which each group starts and ends
    size_t next;        // where the next search starts
    struct Search *search;
} Matcher;

// Calls `work` with a matcher for arguments[0], the regex, in arguments[1], and returns its result.
typedef Value MatcherWork(Matcher *matcher, Value *arguments);
Value zr_with_matcher(ZrVm *vm, const char *what, Value *arguments, MatcherWork *work);

// False if there is none, or the matcher has failed.
bool zr_next_match(Matcher *matcher);

// The name and number of a named group.
Text zr_group_name(const Matcher *matcher, uint32_t index, uint32_t *group);

static inline bool group_is_set(const Matcher *matcher, size_t group) {
    ASSERT(group <= matcher->group_count);
    return matcher->ends[2 * group] != SIZE_MAX;
}

// Empty for a group that took no part in the match.
static inline Text group_text(const Matcher *matcher, size_t group) {
    if (!group_is_set(matcher, group)) return TEXT("");
    size_t start = matcher->ends[2 * group], end = matcher->ends[2 * group + 1];
    return (Text){matcher->text.bytes + start, MAX(start, end) - start};
}

#endif
