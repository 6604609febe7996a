// Makes a failing program small. It tries one cut after another, by the text alone: a cut that breaks the program
// does not fail in the same way, and is undone like any other that does not help.
#include "generate.h"

#include "scan.h"

typedef struct {
    Arena *arena;
    char *bytes; // ended by a zero byte; cuts only ever shorten it
    size_t size;
    bool (*still_fails)(void *context, Text program);
    void *context;
} Shrinker;

// Puts `part` in the place of the bytes from `start` to `end`, if that is shorter and the program still fails.
static bool try_replacing(Shrinker *shrinker, size_t start, size_t end, Text part) {
    if (part.size >= end - start) return false;
    Text candidate =
        zr_text_format(shrinker->arena, "%.*s%.*s%s", (int)start, shrinker->bytes, SHOW(part), shrinker->bytes + end);
    bool better = shrinker->still_fails(shrinker->context, candidate);
    if (better) {
        memcpy(shrinker->bytes, candidate.bytes, candidate.size + 1);
        shrinker->size = candidate.size;
    }
    zr_arena_free(shrinker->arena);
    return better;
}

// Just past the line at `start` or, if it opens a block, past the end of the whole statement.
static size_t statement_end(const Shrinker *shrinker, size_t start, Text *first_block) {
    Text rest = {shrinker->bytes + start, shrinker->size - start};
    *first_block = (Text){0};
    int depth = 0;
    do {
        const char *line_start = rest.bytes;
        Text line = take_line(&rest);
        while (take(&line, " ")) continue;
        depth -= text_has_prefix(line, TEXT("}"));
        if (!first_block->bytes) {
            first_block->bytes = rest.bytes;
        } else if (depth == 0 && first_block->size == 0) {
            first_block->size = (size_t)(line_start - first_block->bytes);
        }
        depth += text_has_suffix(line, TEXT("{"));
    } while (depth > 0 && rest.size);
    return shrinker->size - rest.size;
}

// Drops each statement, or else all of it but its first block. It goes backwards, so that uses go before declarations.
static void cut_statements(Shrinker *shrinker) {
    for (size_t start = shrinker->size; start-- > 0;) {
        if (start > 0 && shrinker->bytes[start - 1] != '\n') continue;
        Text block;
        size_t end = statement_end(shrinker, start, &block);
        if (!try_replacing(shrinker, start, end, TEXT("")) && block.size) try_replacing(shrinker, start, end, block);
    }
}

// Just past the parenthesis that closes the one at `start`, or 0 if that is not on the same line.
static size_t group_end(const Shrinker *shrinker, size_t start) {
    int depth = 0;
    for (size_t i = start; i < shrinker->size && shrinker->bytes[i] != '\n'; i++) {
        depth += (shrinker->bytes[i] == '(') - (shrinker->bytes[i] == ')');
        if (depth == 0) return i + 1;
    }
    return 0;
}

// Replaces what stands in parentheses by a constant, or by a group inside it.
static bool cut_group(Shrinker *shrinker, size_t start, size_t end) {
    static const char *const constants[] = {"(1)", "(true)", "(false)", "(\"a\")", "(origin)"};
    for (size_t i = 0; i < COUNT_OF(constants); i++) {
        if (try_replacing(shrinker, start, end, text_of(constants[i]))) return true;
    }
    for (size_t inner = start + 1; inner < end; inner++) {
        if (shrinker->bytes[inner] != '(') continue;
        size_t inner_end = group_end(shrinker, inner);
        if (try_replacing(shrinker, start, end, (Text){shrinker->bytes + inner, inner_end - inner})) return true;
        inner = inner_end - 1;
    }
    return false;
}

static void cut_groups(Shrinker *shrinker) {
    for (size_t start = 0; start < shrinker->size; start++) {
        size_t end = shrinker->bytes[start] == '(' ? group_end(shrinker, start) : 0;
        if (end) cut_group(shrinker, start, end);
    }
}

Text zr_shrink_program(Arena *arena, Text program, bool (*still_fails)(void *context, Text program), void *context) {
    char *bytes = (char *)zr_text_copy(arena, program).bytes;
    Shrinker shrinker = {zr_arena_child(arena), bytes, program.size, still_fails, context};
    for (size_t before = 0; before != shrinker.size;) {
        before = shrinker.size;
        cut_statements(&shrinker);
        if (before == shrinker.size) cut_groups(&shrinker);
    }
    return (Text){bytes, shrinker.size};
}
