// Each row of the library's table is true: the member exists, is documented, is as pure as it says, and is refused
// without its grant or its module.
#include "fixture.h"

#include "base/files/read_file.h"
#include "stdlib/table/library.h"
#include "vm/objects/closure.h"

#include <ctype.h>

#define CLAIMS_OF_ROW(owner, name, least, most, implementation, purity, intrinsic, grant, ...) {#purity, #grant},
#define CLAIMS_OF_ROWS(name, ...) MEMBERS_OF_##name(CLAIMS_OF_ROW, name)
static const struct {
    const char *purity, *grant;
} claims[LIBRARY_MEMBER_COUNT] = {LIBRARY_MODULES(CLAIMS_OF_ROWS) LIBRARY_TYPES(CLAIMS_OF_ROWS)};

static Arena arena;

static const char *owner_name(const LibraryMember *member) { return zr_library_owners[member->owner].name; }
static bool is_absent(const LibraryMember *member) {
    return !member_is_method(member) && !zr_has_library_module(owner_name(member));
}

static ZrVm *new_machine(uint32_t grants) {
    return zr_vm_new(
        &(VmOptions){.allocator = zr_system_allocator(), .library = zr_standard_library(), .grants = grants});
}

// The message of the error that ends a program, which is empty if none does.
static const char *error_of(const char *source, uint32_t grants) {
    ZrVm *vm = new_machine(grants);
    Text message = run(vm, compile(&arena, source)) == STATUS_OK ? TEXT("") : zr_vm_failure(vm)->message;
    const char *copy = zr_text_copy(&arena, message).bytes;
    zr_vm_free(vm);
    return copy;
}

// With the first so many of `a`, `b` and `c` as the arguments, and `self` as the receiver of a method.
static const char *call_of(const LibraryMember *member, uint32_t count) {
    static const char *const lists[] = {"", "a", "a, b", "a, b, c"};
    Text arguments = text_of(lists[MIN(count, COUNT_OF(lists) - 1)]);
    if (member_is_method(member))
        return zr_text_format(&arena, "self.%s(%s)", member_name(member), arguments.bytes).bytes;
    return zr_text_format(&arena, "%s(%s)", member_title(member), arguments.bytes).bytes;
}

// ---- Lookups

static void check_import(ZrVm *vm, const LibraryMember *member) {
    Text module = text_of(owner_name(member)), name = text_of(member_name(member));
    Value value = zr_standard_library().import(vm, module, name);
    if (member_is_method(member)) {
        CHECK(value == VALUE_ABSENT);
    } else if (member->form == MEMBER_NUMBER) {
        CHECK(is_number(value));
    } else {
        CHECK(is_kind(value, member->form == MEMBER_CLASS && !is_absent(member) ? KIND_CLASS : KIND_NATIVE));
        CHECK(value == zr_standard_library().import(vm, module, name));
    }
}

static void check_lookups(void) {
    ZrVm *vm = new_machine(0);
    Library library = zr_standard_library();
    for (size_t i = 0; i < LIBRARY_MEMBER_COUNT; i++) check_import(vm, &zr_library_members[i]);
    CHECK(library.import(vm, TEXT("math"), TEXT("print")) == VALUE_ABSENT);
    CHECK(library.import(vm, TEXT(""), TEXT("")) == VALUE_ABSENT);
    const LibraryMember *first_method = zr_library_owners[MODULE_COUNT].items;
    ptrdiff_t method_count = 0;
    for (Kind kind = 0; kind < KIND_COUNT; kind++) {
        for (uint32_t i = 0; library.method_name(kind, i); i++, method_count++)
            CHECK(is_function(library.method(vm, kind, text_of(library.method_name(kind, i)))));
        CHECK(library.method(vm, kind, TEXT("absent")) == VALUE_ABSENT);
    }
    CHECK(first_method + method_count == zr_library_members + LIBRARY_MEMBER_COUNT);
    zr_vm_free(vm);
}

// ---- The docs

// A module's heading is its name, and that of a type has its name among its words, as "Numbers and fibers" does.
static bool is_heading_of(Text heading, const LibraryMember *member) {
    if (member->owner == OWNER_core) return text_equals(heading, TEXT("Functions"));
    if (!member_is_method(member)) return text_equals(heading, text_of(owner_name(member)));
    const char *words = zr_text_format(&arena, "%c%.*s", tolower(*heading.bytes), SHOW(text_from(heading, 1))).bytes;
    return strstr(words, owner_name(member)) != NULL;
}

static const char *section_of(const char *page, const LibraryMember *member) {
    for (const char *start = page; (start = strstr(start, "\n## ")) != NULL;) {
        start += strlen("\n## ");
        if (!is_heading_of((Text){start, strcspn(start, "\r\n")}, member)) continue;
        const char *end = strstr(start, "\n## ");
        return zr_text_copy(&arena, (Text){start, end ? (size_t)(end - start) : strlen(start)}).bytes;
    }
    return "";
}

static void check_docs(const char *page, const LibraryMember *member) {
    const char *section = section_of(page, member), *after = member->form == MEMBER_NUMBER ? "`" : "(";
    if (!CHECK(strstr(section, zr_text_format(&arena, "`%s%s", member_name(member), after).bytes) ||
               strstr(section, zr_text_format(&arena, "`%s%s", member->full_name, after).bytes)))
        printf("  docs/library.md does not describe %s\n", member->full_name);
}

// ---- Purity

// Tries a call on every choice of receiver and arguments, and throws if it ever breaks the promise of purity.
static const char purity_probe[] =
    "var ran = false;\n"
    "class Noisy { toString() { ran = true; return ''; } }\n"
    "const table = Map(), instance = Noisy(), list = [2, 1], record = {t: 1}, fiber = Fiber(() => { ran = true; });\n"
    "table['t'] = instance.t = 1;\n"
    "const pool = [0, 1, 't', 'téxt', list, [instance, instance], record, table, instance, fiber, () => ran = true];\n"
    "state() { return str([list, record, table, values(instance)]); }\n"
    "const before = state(), trials = Fiber(() => {\n"
    "  for (self in %s) for (a in %s) for (b in %s) for (c in %s) try { %s; } catch (error) {}\n"
    "});\n"
    "trials.resume();\n"
    "assert(trials.isDone(), 'it yields');\n"
    "assert(!ran, 'it runs a script');\n"
    "assert(state() == before, 'it changes an object');\n";

static const char *breach_of_purity(const LibraryMember *member, uint32_t count) {
    const char *pools[4] = {member_is_method(member)
                                ? zr_text_format(&arena, "pool.filter(x => type(x) == '%s')", owner_name(member)).bytes
                                : "[0]"};
    for (uint32_t i = 1; i < COUNT_OF(pools); i++) pools[i] = i <= count ? "pool" : "[0]";
    const char *call = call_of(member, count);
    return error_of(zr_text_format(&arena, purity_probe, pools[0], pools[1], pools[2], pools[3], call).bytes, 0);
}

static void check_purity(const LibraryMember *member) {
    for (uint32_t count = member->least; count <= MIN(member->most, MAX(member->least, 3)); count++)
        if (!CHECK_TEXT(text_of(breach_of_purity(member, count)), "")) printf("  %s\n", member->full_name);
}

static void check_the_probe(OwnerNumber owner, const char *name, const char *breach) {
    const LibraryMember *member = zr_find_library_member(&zr_library_owners[owner], text_of(name));
    CHECK_TEXT(text_of(breach_of_purity(member, member->least)), breach);
}

// ---- Refusals

// A member is refused before it looks at its arguments, and no other does anything to speak of with these.
static const char *error_of_call(const LibraryMember *member, uint32_t grants) {
    const char *call = call_of(member, member->least);
    return error_of(zr_text_format(&arena, "const a = nil, b = nil, c = nil; %s;", call).bytes, grants);
}

static void check_grant(const LibraryMember *member, const char *name) {
    uint32_t all = GRANT_FILES | GRANT_ENVIRONMENT | GRANT_INPUT;
    uint32_t grant = strcmp(name, "FILES") == 0   ? GRANT_FILES
                     : strcmp(name, "INPUT") == 0 ? GRANT_INPUT
                                                  : GRANT_ENVIRONMENT;
    const char *denial = zr_text_format(&arena, "the sandbox denies %s access to ", member_title(member)).bytes;
    if (!CHECK(strstr(error_of_call(member, all & ~grant), denial))) printf("  %s\n", member->full_name);
    // One without arguments would go on to read the input.
    if (member->least) CHECK(strstr(error_of_call(member, grant), ", but got nil"));
}

static void check_absence(const LibraryMember *member) {
    const char *error = error_of_call(member, 0);
    CHECK(text_has_prefix(text_of(error), zr_text_format(&arena, "%s needs ", member_title(member))));
    CHECK(strstr(error, "which this build l"));
}

static void check_rows(void) {
    Text page = TEXT("");
    CHECK(zr_read_file(&arena, "docs/library.md", &page) == 0);
    page = zr_text_copy(&arena, page);
    for (size_t i = 0; i < LIBRARY_MEMBER_COUNT; i++) {
        const LibraryMember *member = &zr_library_members[i];
        check_docs(page.bytes, member);
        if (member->form == MEMBER_NUMBER) continue;
        if (is_absent(member))
            check_absence(member);
        else if (strcmp(claims[i].grant, "NONE") != 0)
            check_grant(member, claims[i].grant);
        else if (strcmp(claims[i].purity, "PURE") == 0)
            check_purity(member);
    }
}

int main(void) {
    arena = zr_arena(zr_system_allocator());
    check_lookups();
    check_the_probe(OWNER_core, "yield", "it yields");
    check_the_probe(OWNER_core, "str", "it runs a script");
    check_the_probe(OWNER_fiber, "resume", "it runs a script");
    check_the_probe(OWNER_array, "reverse", "it changes an object");
    check_rows();
    zr_arena_free(&arena);
    return finish_checks();
}
