// What an editor shows of a member of the library must agree with the rest of its row.
#include "check.h"
#include "stdlib/table/library.h"
#include "tools/lsp/manual.h"

#include <ctype.h>

typedef struct {
    uint32_t least, most;
} Counts;

// From a list such as "(part, from = 0)", "(ok, message?)" or "(x, …)".
static Counts count_parameters(const char *list) {
    Counts counts = {0, 0};
    while (*list && *list != ')' && list[1] != ')') {
        Text parameter = {++list, 0};
        for (bool is_quoted = false; is_quoted || (*list != ',' && *list != ')'); list++, parameter.size++)
            is_quoted ^= *list == '"';
        if (text_has_suffix(parameter, TEXT("…"))) return (Counts){counts.least, ANY_COUNT};
        counts.least += !text_has_suffix(parameter, TEXT("?")) && !memchr(parameter.bytes, '=', parameter.size);
        counts.most++;
    }
    return counts;
}

static void check_member(const LibraryMember *member) {
    char owner[sizeof member->full_name];
    snprintf(owner, sizeof owner, "%s", zr_library_owners[member->owner].name);
    if (member_is_method(member)) owner[0] = (char)toupper(owner[0]);
    const ManualEntry *entry = qz_find_in_manual(owner, text_of(member_name(member)));
    if (!CHECK(entry != NULL)) return;
    const char *parameters = entry->signature + entry_name(entry).size;
    Counts counts = count_parameters(parameters);
    if (!CHECK(counts.least == member->least && counts.most == member->most) ||
        !CHECK((*parameters == 0) == (member->form == MEMBER_NUMBER)) ||
        !CHECK(text_has_suffix(text_of(entry->summary), TEXT("."))))
        printf("  %s\n", member->full_name);
}

int main(void) {
    for (size_t i = 0; i < LIBRARY_MEMBER_COUNT; i++) check_member(&zr_library_members[i]);
    for (size_t i = 0; i < MODULE_COUNT; i++) CHECK(qz_find_in_manual("core", text_of(zr_library_owners[i].name)));
    CHECK(!qz_find_in_manual("math", TEXT("print")));
    return finish_checks();
}
