// Finding all uses of a name, and renaming it.
//
// A file does not know who imports it. So for an exported name, each file of the workspace that holds its letters is
// analysed as a program of its own, in which the name is known again by the place of its declaration.
#include "base/os/platform.h"
#include "quartz/parse/lexer.h"
#include "tools/lsp/request.h"

// What is searched for, in terms that hold in any program.
typedef struct {
    Text name;
    bool is_member;
    Text home;       // the identity of the declaring file; empty for a member or what is built in
    uint32_t offset; // of the declaration there
} Target;

typedef struct {
    Text uri, range;
    bool is_declaration;
} Use;

typedef struct {
    VECTOR(Use) list; // those of a file stand together
    Text damaged;     // the path of a file in which the name is part of code that does not parse
} Uses;

static Target target_of(Arena *arena, Mention mention) {
    Target target = {.name = mention.node->atom->text, .is_member = !mention.symbol};
    if (mention.symbol && mention.symbol->unit) {
        target.home = zr_full_path(arena, mention.symbol->unit->source->path.bytes);
        target.offset = mention.symbol->declaration.start;
    }
    return target;
}

static MentionVector mentions_of(Arena *arena, const ResolvedProgram *program, Target target) {
    const Unit *home = NULL;
    FOR_EACH(Unit *, unit, &program->units) {
        if (text_equals(zr_full_path(arena, (*unit)->source->path.bytes), target.home)) home = *unit;
    }
    MentionVector named = qz_find_mentions(arena, entry_unit(program), &target.name), found = {0};
    FOR_EACH(Mention, mention, &named) {
        const Symbol *symbol = mention->symbol;
        bool matches = symbol ? !target.is_member && symbol->unit == home && symbol->declaration.start == target.offset
                              : target.is_member;
        if (matches && (home || !target.home.size)) PUSH(arena, &found, *mention);
    }
    return found;
}

static void add_uses(Request *request, ResolvedProgram *program, Target target, Uses *uses) {
    Arena *arena = request->arena;
    const Source *source = entry_unit(program)->source;
    Text uri = qz_uri_in_workspace(request->workspace, arena, source->path);
    MentionVector mentions = mentions_of(arena, program, target);
    FOR_EACH(Mention, mention, &mentions)
        PUSH(arena, &uses->list, (Use){uri, qz_range_of(arena, source, mention->span), mention->is_declaration});
    if (mentions.count && mentions.items[0].node->atom->was_skipped) uses->damaged = zr_text_copy(arena, source->path);
}

static bool may_hold(Arena *arena, Text bytes, Text name) {
    Text text;
    if (zr_decode_text(arena, bytes, &text)) return false;
    for (size_t at = 0; at < text.size; at++)
        if (text.bytes[at] == name.bytes[0] && text_has_prefix(text_from(text, at), name)) return true;
    return false;
}

static Uses find_uses(Request *request, Mention mention) {
    Arena *arena = request->arena, *scratch = zr_arena_child(arena);
    Target target = target_of(arena, mention);
    Uses uses = {0};
    add_uses(request, request->program, target, &uses);
    if (mention.symbol && !(mention.symbol->unit && mention.symbol->is_exported)) return uses;

    TextVector paths = {0};
    qz_list_workspace(request->workspace, arena, &paths);
    FOR_EACH(Unit *, unit, &request->program->units) PUSH(arena, &paths, (*unit)->source->path);
    Table seen = {0};
    *zr_table_entry(arena, &seen, request->document->file.identity) = 0;
    FOR_EACH(Text, path, &paths) {
        uint32_t *entry = zr_table_entry(arena, &seen, zr_full_path(arena, path->bytes));
        if (*entry != NO_INDEX) continue;
        *entry = 0;
        SourceFile file = {.path = *path};
        if (!qz_read_in_workspace(request->workspace, scratch, &file) && may_hold(scratch, file.bytes, target.name))
            add_uses(request, qz_analyse(request->workspace, scratch, file), target, &uses);
        zr_arena_free(scratch);
    }
    return uses;
}

// Imported files may have changed on the disk, and what is found in them has to agree with the place of the target.
static Mention fresh_mention(Request *request) {
    if (request->program->units.count > 1) {
        request->program = qz_analyse(request->workspace, request->arena, request->document->file);
        request->unit = entry_unit(request->program);
    }
    return qz_mention_at(request->unit, request->offset);
}

void qz_answer_references(Request *request) {
    Mention mention = fresh_mention(request);
    if (!mention.node) return;
    bool wants_declaration = qz_json_is_true(request->parameters, "context.includeDeclaration");
    Uses uses = find_uses(request, mention);
    zr_append_byte(&request->result, '[');
    FOR_EACH(Use, use, &uses.list) {
        if (wants_declaration || !use->is_declaration)
            qz_json_write(&request->result, "%,{'uri':%t,'range':%r}", use->uri, use->range);
    }
    zr_append_byte(&request->result, ']');
}

// ---- Renaming

static bool can_be_renamed(Request *request, Mention mention) {
    if (!mention.node)
        request->refusal = TEXT("there is no declared name here");
    else if (!mention.symbol)
        request->refusal = TEXT("a method or field cannot be renamed, as only a run shows which uses mean it");
    else if (!mention.symbol->unit)
        request->refusal = zr_text_format(request->arena, "`%s` is built in", mention.symbol->name->text.bytes);
    return !request->refusal.size;
}

void qz_answer_prepare_rename(Request *request) {
    Mention mention = qz_mention_at(request->unit, request->offset);
    if (can_be_renamed(request, mention))
        zr_append(&request->result, qz_range_of(request->arena, request->unit->source, mention.span));
}

static bool is_name(Arena *arena, Text text) {
    Diagnostics ignored = {.arena = arena};
    Atoms atoms = {.arena = arena};
    const Source *source = qz_decode_source(arena, (SourceFile){.path = text, .bytes = text}, &ignored);
    const Token *token = qz_lex(arena, &atoms, source, &ignored).tokens.items;
    return token->kind == TOKEN_NAME && text_equals(token->atom->text, text);
}

// Renames a copy of the declaring file and asks the resolver: the very same places must mean the symbol afterwards.
// Other files write it after a dot, where nothing can clash.
static bool keeps_meaning(Request *request, Mention mention, Text new_name) {
    Arena *arena = request->arena;
    Target target = target_of(arena, mention), renamed = {.name = new_name, .home = target.home};
    const Source *source = mention.symbol->unit->source;
    SourceFile file = {source->path, source->text, target.home};
    const ResolvedProgram *before =
        mention.symbol->unit == request->unit ? request->program : qz_analyse(request->workspace, arena, file);
    MentionVector old = mentions_of(arena, before, target);

    TextBuilder out = {.arena = arena};
    uint32_t done = 0;
    FOR_EACH(Mention, place, &old) {
        ASSERT_SAYING(place->span.start >= done, "mentions come in the order of the source");
        zr_append(&out, (Text){source->text.bytes + done, place->span.start - done});
        done = place->span.end;
        place->span.start = out.bytes.count;
        if (place->is_declaration) renamed.offset = place->span.start;
        zr_append(&out, new_name);
    }
    zr_append(&out, text_from(source->text, done));
    file.bytes = zr_built_text(&out);

    const ResolvedProgram *after = qz_analyse(request->workspace, arena, file);
    MentionVector new = mentions_of(arena, after, renamed);
    if (new.count != old.count || after->diagnostics->error_count > before->diagnostics->error_count) return false;
    for (uint32_t i = 0; i < old.count; i++)
        if (new.items[i].span.start != old.items[i].span.start) return false;
    return true;
}

static void write_edits(TextBuilder *out, const Uses *uses, Text new_name) {
    zr_append(out, TEXT("{\"changes\":{"));
    FOR_EACH(const Use, use, &uses->list) {
        if (use == uses->list.items || !text_equals(use->uri, use[-1].uri)) qz_json_write(out, "%,%t:[", use->uri);
        qz_json_write(out, "%,{'range':%r,'newText':%t}", use->range, new_name);
        if (use == &LAST(&uses->list) || !text_equals(use->uri, use[1].uri)) zr_append_byte(out, ']');
    }
    zr_append(out, TEXT("}}"));
}

void qz_answer_rename(Request *request) {
    Arena *arena = request->arena;
    Mention mention = fresh_mention(request);
    if (!can_be_renamed(request, mention)) return;
    Text new_name = qz_json_text(request->parameters, "newName");
    Uses uses = find_uses(request, mention);
    if (!is_name(arena, new_name))
        request->refusal = zr_text_format(arena, "`%.*s` cannot be a name", SHOW(new_name));
    else if (uses.damaged.size)
        request->refusal = zr_text_format(arena, "a syntax error in %s may hide a use", uses.damaged.bytes);
    else if (!keeps_meaning(request, mention, new_name))
        request->refusal = zr_text_format(arena, "this would clash with another `%.*s`", SHOW(new_name));
    else
        write_edits(&request->result, &uses, new_name);
}
