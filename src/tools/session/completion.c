#include "tools/session/completion.h"

#include "base/text/ascii.h"
#include "quartz/syntax/token.h"
#include "stdlib/standard.h"
#include "stdlib/table/library.h"
#include "vm/objects/class.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    const Session *session;
    Completions found;
} Search;

static bool is_word_byte(char byte) {
    return is_ascii_letter(byte) || is_digit(byte) || byte == '_' || (uint8_t)byte >= 0x80;
}

static Text last_word(Text text, bool with_dots) {
    size_t start = text.size;
    while (start && (is_word_byte(text.bytes[start - 1]) || (with_dots && text.bytes[start - 1] == '.'))) start--;
    return text_from(text, start);
}

static void offer(Search *search, Text word) {
    if (!text_has_prefix(word, search->found.typed) || last_word(word, false).size != word.size) return;
    PUSH(search->arena, &search->found.words, zr_text_copy(search->arena, word));
}

// With no module: all that can stand alone.
static void offer_names(Search *search, Text module) {
    FOR_EACH(const TopLevelName, name, &search->session->names) {
        if (text_equals(name->module, module)) offer(search, name->name);
        if (!module.size && name->module.size) offer(search, name->module);
    }
    for (const LibraryMember *member = zr_library_members; !member_is_method(member); member++) {
        Text owner = text_of(zr_library_owners[member->owner].name);
        if (text_equals(owner, module.size ? module : TEXT("core")))
            offer(search, text_of(member_name(member)));
        else if (!module.size)
            offer(search, owner);
    }
    for (size_t i = 0; !module.size && i < KEYWORD_COUNT; i++) offer(search, keyword_text(i));
}

static void offer_keys(Search *search, Value container) {
    Value key, value;
    for (uint64_t cursor = 0;
         is_reference(container) && zr_next_entry(search->session->vm, container, &cursor, &key, &value);)
        offer(search, string_text(key));
}

static void offer_members(Search *search, Value value) {
    if (is_record(value)) offer_keys(search, value);
    bool is_class = is_kind(value, KIND_CLASS);
    for (const Class *class = is_class ? as_class(value) : class_of(search->session->vm, value); class;
         class = class->parent)
        offer_keys(search, is_class ? class->static_methods : class->methods);
    Kind kind = is_number(value) ? KIND_NUMBER : is_reference(value) ? as_object(value)->kind : KIND_FREE;
    Library library = zr_standard_library();
    for (uint32_t i = 0; library.method_name(kind, i); i++) offer(search, text_of(library.method_name(kind, i)));
}

static Value field_of(ZrVm *vm, Value record, Text name) {
    Value key, value;
    for (uint64_t cursor = 0; is_record(record) && zr_next_entry(vm, record, &cursor, &key, &value);)
        if (text_equals(string_text(key), name)) return value;
    return VALUE_ABSENT;
}

// Takes a word and its dot from the start of a path.
static Text take_word(Text *path) {
    Text word = {path->bytes, 0};
    while (path->bytes[word.size] != '.') word.size++;
    *path = text_from(*path, word.size + 1);
    return word;
}

// The path is words that each end in a dot.
static void follow_path(Search *search, Text path) {
    Text first = take_word(&path);
    Value value = qz_bound_value(search->session, TEXT(""), first);
    if (value == VALUE_ABSENT && first.size && !path.size) offer_names(search, first);
    if (value == VALUE_ABSENT && path.size) value = qz_bound_value(search->session, first, take_word(&path));
    while (path.size) value = field_of(search->session->vm, value, take_word(&path));
    offer_members(search, value);
}

static int compare_words(const void *a, const void *b) {
    return strcmp(((const Text *)a)->bytes, ((const Text *)b)->bytes);
}

Completions qz_complete(Arena *arena, const Session *session, Text line) {
    Search search = {arena, session, {.typed = last_word(line, false)}};
    Completions *found = &search.found;
    Text path = last_word(line, true);
    path.size -= found->typed.size;
    if (path.size)
        follow_path(&search, path);
    else
        offer_names(&search, TEXT(""));
    if (!found->words.count) return *found;
    qsort(found->words.items, found->words.count, sizeof(Text), compare_words);
    uint32_t kept = 1;
    FOR_EACH(Text, word, &found->words) {
        if (!text_equals(*word, found->words.items[kept - 1])) found->words.items[kept++] = *word;
    }
    found->words.count = kept;
    return *found;
}
