#include "stdlib/optional/re/match/item_cost.h"

#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "stdlib/optional/re/compile/hazards.h"

enum { MOST_REPEATS = 65535 };

// Whatever else stands in a count, such as the blanks that newer versions allow, its digits are taken for all of it.
static size_t least_repeats(Text item) {
    size_t most = 1;
    for (size_t at = 1; at < item.size; at++) {
        if (item.bytes[at] != '{' || (at > 1 && item.bytes[at - 2] == '\\' && is_one_of(item.bytes[at - 1], "xog")))
            continue;
        size_t count = 0;
        for (; at + 1 < item.size && !is_one_of(item.bytes[at + 1], "{,}"); at++) {
            if (is_digit(item.bytes[at + 1]))
                count = MIN(count * 10 + (size_t)(item.bytes[at + 1] - '0'), (size_t)MOST_REPEATS);
        }
        most = MAX(most, count);
    }
    return most;
}

// A class of plain ASCII is a table, however long it is. `\h` and `\v` each stand for a list of their own.
static size_t listed_members(Text class, bool knows_unicode) {
    enum { SPACE_LIST = 16 };
    bool has_list = false;
    size_t size = class.size;
    for (size_t at = 1; at < class.size; at++) {
        has_list |= (uint8_t) class.bytes[at] >= 0x80;
        if (class.bytes[at - 1] != '\\' && class.bytes[at - 1] != '[') continue;
        char escaped = class.bytes[at];
        has_list |= is_one_of(escaped, "pPxoNhHvV4567") || (knows_unicode && is_one_of(escaped, "dDwWsS:"));
        if (is_one_of(escaped, "hHvV")) size += SPACE_LIST;
    }
    return has_list ? size : 0;
}

// Where a class ends is hard to tell, so a quantifier counts if it comes after any place where it might.
static bool has_quantifier(Text item, char after) {
    const char *start = memchr(item.bytes, after, item.size);
    for (const char *at = start; at && at < item.bytes + item.size; at++) {
        if (is_one_of(*at, "*+{")) return true;
    }
    return false;
}

static bool calls_a_group(Text item) {
    if (text_has_prefix(item, TEXT("\\g"))) return is_one_of(byte_at(item, 2), "<'");
    char kind = byte_at(item, 2), next = byte_at(item, 3);
    return text_has_prefix(item, TEXT("(?")) &&
           (is_one_of(kind, "R&+0123456789") || (kind == '-' && is_digit(next)) || (kind == 'P' && next == '>'));
}

ItemCost zr_item_cost(Text item, bool knows_unicode) {
    ItemCost cost = {ITEM_SIMPLE, .least_repeats = least_repeats(item)};
    if (item.size < 2) return cost;
    char first = item.bytes[0], second = item.bytes[1];
    if (first == '[') {
        cost.kind = ITEM_CLASS;
        cost.repeats = has_quantifier(item, ']');
        cost.members = listed_members(item, knows_unicode);
    } else if (first == '\\' && second == 'X') {
        cost.kind = ITEM_CLUSTER;
        cost.repeats = has_quantifier(item, 'X');
    } else if (calls_a_group(item)) {
        cost.kind = ITEM_CALL;
    } else if (first == '\\' ? is_digit(second) || second == 'g' || second == 'k'
                             : text_has_prefix(item, TEXT("(?P="))) {
        cost.kind = ITEM_BACK_REFERENCE;
    }
    return cost;
}

// Two characters of ASCII in a row are never one cluster, but for CR and LF.
ClusterBounds zr_cluster_bounds(Text text) {
    enum { FIRST_INDICATOR = 0x1F1E6, LAST_INDICATOR = 0x1F1FF };
    ClusterBounds bounds = {0};
    for (size_t at = 0, start = 0, flags = 0, size; at < text.size; at += size) {
        uint32_t code = 0;
        size = zr_utf8_decode(text_from(text, at), &code);
        if (code < 0x80 && (at == 0 || (uint8_t)text.bytes[at - 1] < 0x80)) start = at;
        flags = code >= FIRST_INDICATOR && code <= LAST_INDICATOR ? flags + 1 : 0;
        bounds.longest_cluster = MAX(bounds.longest_cluster, at + size + 1 - start);
        bounds.longest_flag_run = MAX(bounds.longest_flag_run, flags);
        bounds.flag_run_squares += flags ? 2 * flags - 1 : 0;
    }
    return bounds;
}
