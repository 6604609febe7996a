// Bounds on the work that PCRE2 does for one item of a regular expression, such as a class with its quantifier. That
// work lies between two callouts, where nothing can stop it, so the matcher must charge for it beforehand.
#ifndef ZR_STDLIB_OPTIONAL_RE_MATCH_ITEM_COST_H
#define ZR_STDLIB_OPTIONAL_RE_MATCH_ITEM_COST_H

#include "base/text/text.h"

typedef struct {
    enum { ITEM_SIMPLE, ITEM_CLASS, ITEM_BACK_REFERENCE, ITEM_CLUSTER, ITEM_CALL } kind;
    bool repeats;
    size_t least_repeats; // how often it may match and still fail, as `a{500}` may, with no trace of how far it got
    size_t members;       // of a class: roughly the bytes of those that are tried in turn on each character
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
