// What an editor shows of the library must keep up with the library.
#include "check.h"
#include "stdlib/standard.h"
#include "stdlib/table/library.h"
#include "tools/lsp/manual.h"

static size_t names;

static void check_entry(const char *owner, const char *name) {
    if (!CHECK(qz_find_in_manual(owner, text_of(name)) != NULL)) printf("  %s.%s\n", owner, name);
    names++;
}

static void check_methods(const char *owner, Kind kind) {
    Library library = zr_standard_library();
    for (uint32_t i = 0; library.method_name(kind, i); i++) check_entry(owner, library.method_name(kind, i));
}

#define FUNCTION_ROW(module, function, name, least, most) {#module, name},
#define NUMBER_ROW(module, name, value) {#module, name},

int main(void) {
    static const char *const rows[][2] = {LIBRARY(FUNCTION_ROW, FUNCTION_ROW, NUMBER_ROW)};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (i && strcmp(rows[i][0], rows[i - 1][0]) != 0) check_entry("core", rows[i][0]);
        check_entry(rows[i][0], rows[i][1]);
    }
    check_methods("String", KIND_STRING);
    check_methods("Array", KIND_ARRAY);
    check_methods("Number", KIND_NUMBER);
    check_methods("Fiber", KIND_FIBER);

    size_t entries = 0;
    while (qz_manual[entries].owner) entries++;
    CHECK(entries == names);
    return finish_checks();
}
