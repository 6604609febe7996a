// What the formatter promises, tried on every Quartz file of the project and on random programs: as they are, and with
// comments and line ends strewn between their tokens.
#include "base/files/read_file.h"
#include "bytecode/binary/file.h"
#include "check.h"
#include "generate.h"
#include "quartz/driver/compile.h"
#include "quartz/parse/lexer.h"
#include "quartz/parse/parser.h"
#include "tools/format/format.h"
#include "tools/project/search.h"

#include <stdlib.h>

static Tokens lex(Arena *arena, SourceFile file, Text *text) {
    Diagnostics ignored = {.arena = arena};
    Atoms atoms = {.arena = arena};
    const Source *source = qz_decode_source(arena, file, &ignored);
    *text = source->text;
    return qz_lex(arena, &atoms, source, &ignored);
}

static bool parses(Arena *arena, SourceFile file) {
    Diagnostics diagnostics = {.arena = arena};
    Atoms atoms = {.arena = arena};
    qz_parse_source(arena, &atoms, qz_decode_source(arena, file, &diagnostics), &diagnostics);
    return !diagnostics.error_count;
}

static Text comments_of(Arena *arena, SourceFile file) {
    Text text;
    Tokens tokens = lex(arena, file, &text);
    TextBuilder out = {.arena = arena};
    FOR_EACH(Span, comment, &tokens.comments) {
        while (text.bytes[comment->end - 1] == ' ' || text.bytes[comment->end - 1] == '\t') comment->end--;
        zr_append(&out, (Text){text.bytes + comment->start, comment->end - comment->start});
        zr_append_byte(&out, '\n');
    }
    return zr_built_text(&out);
}

// The files of the random program at hand, which are not on the disk.
static ProgramFiles generated;

static const char *import(void *context, Arena *arena, SourceFile *file) {
    (void)context;
    FOR_EACH(const ProgramFile, candidate, &generated) {
        if (!text_equals(candidate->path, file->path)) continue;
        file->bytes = candidate->source;
        return NULL;
    }
    return zr_read_file(arena, file->path.bytes, &file->bytes) ? "unreadable" : NULL;
}

// Empty if it does not compile.
static Text stripped_bytecode(Arena *arena, SourceFile file) {
    Diagnostics ignored = {.arena = arena};
    Module *module = qz_compile(arena, file, &(CompileOptions){.importer = {.read = import}}, &ignored).module;
    if (!module) return TEXT("");
    zr_strip_module(module);
    return zr_write_module(arena, module);
}

static void check_promises(Arena *arena, SourceFile file) {
    Diagnostics diagnostics = {.arena = arena};
    SourceFile once = {.path = file.path};
    Text twice;
    bool is_formatted = qz_format(arena, file, &diagnostics, &once.bytes);
    bool holds = CHECK(is_formatted == parses(arena, file));
    if (is_formatted) {
        holds &= CHECK(qz_format(arena, once, &diagnostics, &twice) && text_equals(once.bytes, twice));
        holds &= CHECK(text_equals(comments_of(arena, file), comments_of(arena, once)));
        holds &= CHECK(text_equals(stripped_bytecode(arena, file), stripped_bytecode(arena, once)));
    }
    if (!holds) printf("  in %.*s:\n%.*s\n", SHOW(file.path), SHOW(file.bytes));
}

// Puts something before one token in `rarity`.
static SourceFile strew(Arena *arena, SourceFile file, uint64_t seed, unsigned rarity) {
    static const char *const litter[] = {" /* a */ ",   " // b\n", "\n// c\n", "\n/* d */ ",    " /* e */\n",
                                         " /* f\n */ ", "\n",      "\n\n\n",   "\n\n// g \n\n", " /* h */ // i\n"};
    Text text;
    Tokens tokens = lex(arena, file, &text);
    TextBuilder out = {.arena = arena};
    uint32_t done = 0;
    FOR_EACH(Token, token, &tokens.tokens) {
        zr_append(&out, (Text){text.bytes + done, token->span.start - done});
        done = token->span.start;
        if (zr_next_random(&seed) % rarity == 0)
            zr_append(&out, text_of(litter[zr_next_random(&seed) % COUNT_OF(litter)]));
    }
    return (SourceFile){.path = file.path, .bytes = zr_built_text(&out)};
}

static void check_with_variants(Arena *arena, SourceFile file, uint64_t seed) {
    check_promises(arena, file);
    check_promises(arena, strew(arena, file, seed, 2));
    check_promises(arena, strew(arena, file, seed, 15));
}

static void check_folder(const char *folder) {
    Arena listing = zr_arena(zr_system_allocator());
    Diagnostics diagnostics = {.arena = &listing};
    TextVector paths = {0};
    CHECK(qz_search_folder(&listing, text_of(folder), TEXT(".qz"), &paths, &diagnostics) && paths.count);
    FOR_EACH(const Text, path, &paths) {
        Arena arena = zr_arena(zr_system_allocator());
        SourceFile file = {.path = *path};
        if (CHECK(zr_read_file(&arena, path->bytes, &file.bytes) == 0))
            check_with_variants(&arena, file, file.bytes.size);
        zr_arena_free(&arena);
    }
    zr_arena_free(&listing);
}

static void check_random_program(const Grammar *grammar, uint64_t seed) {
    Arena arena = zr_arena(zr_system_allocator());
    generated = zr_split_program(&arena, zr_generate_program(&arena, grammar, seed));
    FOR_EACH(const ProgramFile, part, &generated) {
        SourceFile file = {.path = part->path, .bytes = part->source};
        CHECK(stripped_bytecode(&arena, file).size > 0);
        check_with_variants(&arena, file, seed);
    }
    generated.count = 0;
    zr_arena_free(&arena);
}

// The arguments are a number of random programs, and folders.
int main(int count, char **arguments) {
    Arena arena = zr_arena(zr_system_allocator());
    const Grammar *grammar = zr_read_grammar(&arena);
    for (uint64_t seed = count > 1 ? strtoull(arguments[1], NULL, 10) : 0; seed; seed--)
        check_random_program(grammar, seed);
    zr_arena_free(&arena);
    for (int i = 2; i < count; i++) check_folder(arguments[i]);
    return finish_checks();
}
