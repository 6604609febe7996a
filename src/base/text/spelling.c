#include "base/text/spelling.h"

#include "base/text/ascii.h"

// A slip is a letter added, dropped, changed, or swapped with its neighbour. A letter in the wrong case is less.
enum { LONGEST_NAME = 64, CASE_COST = 1, SLIP_COST = 4 };

static uint32_t change_cost(char from, char to) {
    return from == to ? 0 : ascii_lower(from) == ascii_lower(to) ? CASE_COST : SLIP_COST;
}

// Each row holds the costs of turning a prefix of `a` into every prefix of `b`. Gives up once all are above `limit`.
static uint32_t edit_distance(Text a, Text b, uint32_t limit) {
    uint32_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (uint32_t j = 0; j <= b.size; j++) rows[0][j] = j * SLIP_COST;
    for (uint32_t i = 1; i <= a.size; i++) {
        uint32_t *row = rows[i % 3];
        const uint32_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        uint32_t least = row[0] = i * SLIP_COST;
        for (uint32_t j = 1; j <= b.size; j++) {
            uint32_t cost = above[j - 1] + change_cost(a.bytes[i - 1], b.bytes[j - 1]);
            cost = MIN(cost, MIN(above[j], row[j - 1]) + SLIP_COST);
            if (i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] && a.bytes[i - 2] == b.bytes[j - 1])
                cost = MIN(cost, two_above[j - 2] + SLIP_COST);
            row[j] = cost;
            least = MIN(least, cost);
        }
        if (least > limit) return least;
    }
    return rows[a.size % 3][b.size];
}

void zr_spelling_consider(Spelling *spelling, Text candidate) {
    size_t longer = MAX(spelling->written.size, candidate.size), shorter = MIN(spelling->written.size, candidate.size);
    if (longer > LONGEST_NAME || shorter == 0) return;
    // One slip in three letters, and three at most; a name of one or two letters is near too many others.
    uint32_t limit = (uint32_t)MIN(longer / 3, 3) * SLIP_COST + (SLIP_COST - 1);
    if (spelling->nearest.size) limit = MIN(limit, spelling->distance - 1);
    if ((longer - shorter) * SLIP_COST > limit) return;
    uint32_t distance = edit_distance(spelling->written, candidate, limit);
    if (distance == 0 || distance > limit) return;
    spelling->nearest = candidate;
    spelling->distance = distance;
}

static Text take_word(const char **words) {
    Text word = {*words, strcspn(*words, " ")};
    *words += word.size + (word.bytes[word.size] == ' ');
    return word;
}

void zr_spelling_consider_words(Spelling *spelling, const char *words) {
    while (*words) zr_spelling_consider(spelling, take_word(&words));
}

bool zr_is_among(Text word, const char *words) {
    while (*words)
        if (text_equals(word, take_word(&words))) return true;
    return false;
}
