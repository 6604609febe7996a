// Bounds, from a pattern's text, on the work that PCRE2 does between two of its callouts, where nothing can stop it.
//
// PCRE2 gains syntax faster than this file does. So nothing counts as cheap because it matches no known hazard: an item
// must be recognised, and a pattern with one that is not is charged at its worst.
#ifndef ZR_STDLIB_OPTIONAL_RE_MATCH_ITEM_COST_H
#define ZR_STDLIB_OPTIONAL_RE_MATCH_ITEM_COST_H

#include "base/text/text.h"

// To compile a range that ignores case, PCRE2 visits each of its characters. This is how many there may be in all.
uint64_t zr_caseless_range_width(Text pattern);

static inline char other_case(char ascii_letter) { return (char)(ascii_letter ^ 0x20); }

// Whether the pattern may take either case for a letter that it names.
bool zr_may_ignore_case_of(Text pattern, char letter);

// These two take one item of a pattern as PCRE2 delimits it: with its quantifier, and any blanks and comments after.

bool zr_item_is_understood(Text item);

typedef struct {
    enum { ITEM_SIMPLE, ITEM_CLASS, ITEM_BACK_REFERENCE, ITEM_CLUSTER, ITEM_CALL } kind;
    bool repeats;
    size_t
        least_repeats; // how often it may match and then still fail, as `a{500}` may, with no trace of how far it got
    size_t members;    // of a class: roughly the bytes of those that are tried in turn on each character
} ItemCost;

// With `knows_unicode`, from (*UCP), `\w` and its kin are members like `\p{L}`; without, they are bits in a table.
ItemCost zr_item_cost(Text item, bool knows_unicode);

// What `\X` may meet in a text. Whether two regional indicators make a flag depends on how many come before them, which
// PCRE2 counts anew for each.
typedef struct {
    size_t longest_cluster;    // in bytes, at most
    size_t longest_flag_run;   // in regional indicators
    uint64_t flag_run_squares; // summed over all runs
} ClusterBounds;

ClusterBounds zr_cluster_bounds(Text text);

#endif
