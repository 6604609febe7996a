#include "quartz/driver/loader.h"

#include "base/text/utf8.h"
#include "quartz/check/warnings.h"
#include "quartz/driver/import_path.h"
#include "quartz/parse/parser.h"
#include "quartz/program/namespace.h"
#include "quartz/resolve/resolve.h"

// A file whose imports are being followed.
typedef struct {
    Unit *unit;
    Node *statement; // the next to look at
    NamespaceVector imports;
} OpenFile;

typedef struct {
    ResolvedProgram *program;
    Arena *source_arena, *scratch;
    VECTOR(OpenFile) open_files; // an explicit stack, as a chain of imports may be of any length
    Table paths, identities, hosts;
    NamespaceVector host_modules;
} Loader;

static uint32_t *identity_entry(Loader *loader, SourceFile file) {
    Arena *arena = loader->program->arena;
    Text identity = file.identity.size ? zr_text_copy(arena, file.identity) : qz_path_join(arena, TEXT(""), file.path);
    return zr_table_entry(arena, &loader->identities, identity);
}

static Unit *open_unit(Loader *loader, SourceFile file, Text relative_path) {
    ResolvedProgram *program = loader->program;
    Unit *unit = ARENA_NEW(program->arena, Unit);
    unit->index = *identity_entry(loader, file) = program->units.count;
    unit->source = qz_decode_source(loader->source_arena, file, program->diagnostics);
    unit->identity = zr_text_copy(program->arena, file.identity);
    unit->has_byte_columns = zr_utf8_length(unit->source->text) == unit->source->text.size;
    TextBuilder printable = {.arena = program->arena};
    zr_append_printable(&printable, relative_path);
    unit->relative_path = zr_built_text(&printable);
    unit->tree = qz_parse_source(loader->scratch, &program->atoms, unit->source, program->diagnostics);
    zr_arena_free(loader->scratch);
    PUSH(program->arena, &program->units, unit);
    PUSH(program->arena, &loader->open_files, (OpenFile){.unit = unit, .statement = block_statements(unit->tree)});
    return unit;
}

static void report_cycle(Loader *loader, const Unit *importer, const Node *path, const Unit *imported) {
    Diagnostics *diagnostics = loader->program->diagnostics;
    TextBuilder chain = {.arena = loader->program->arena};
    if (diagnostics->error_count < MOST_DIAGNOSTICS) {
        FOR_EACH(OpenFile, open, &loader->open_files) {
            if (chain.bytes.count || open->unit == imported)
                zr_append_format(&chain, "%.*s -> ", SHOW(open->unit->source->path));
        }
    }
    zr_append(&chain, imported->source->path);
    zr_report_error(diagnostics, importer->source, path->span, "these imports form a cycle: %s",
                    zr_built_text(&chain).bytes);
    zr_report_help(diagnostics, "move what the files share into one that imports none of them");
}

static const char *read_file(Loader *loader, SourceFile *file) {
    const Importer *importer = &loader->program->options->importer;
    if (memchr(file->path.bytes, 0, file->path.size)) return "a path cannot hold a zero byte";
    if (!importer->read) return "importing files is not allowed here";
    return importer->read(importer->context, loader->scratch, file);
}

// A symbolic link may have led to the importer. An import is then sought beside the real file first, and only then at
// `plain_path`, beside the link. The plain path also stays wherever it leads to the same file, for the sake of
// messages.
static Text locate(Loader *loader, const Unit *importer, Text written, Text plain_path) {
    const Importer *files = &loader->program->options->importer;
    if (!files->identify || !importer->identity.size) return plain_path;
    Text real_path = qz_path_join(loader->scratch, importer->identity, written);
    Text found = files->identify(files->context, loader->scratch, real_path);
    bool is_elsewhere = found.size && !text_equals(found, files->identify(files->context, loader->scratch, plain_path));
    return is_elsewhere ? zr_text_copy(loader->program->arena, real_path) : plain_path;
}

// Saved bytecode is the same wherever the files lie. So it names each by the imports that lead there from the entry
// file, whatever links are on the way, and one that is imported by an absolute path by its name alone.
static Text name_in_bytecode(Loader *loader, const Unit *importer, Text written) {
    if (path_is_absolute(written)) return path_file_name(written);
    return qz_path_join(loader->program->arena, importer->relative_path, written);
}

// Returns NULL after an error.
static Unit *find_unit(Loader *loader, const Unit *importer, const Node *path) {
    ResolvedProgram *program = loader->program;
    Text written = path->atom->text;
    Text plain_path = qz_path_join(program->arena, importer->source->path, written);
    SourceFile file = {.path = locate(loader, importer, written, plain_path)};
    Text key = file.path;
    uint32_t index = zr_table_get(&loader->paths, key);
    if (index != NO_INDEX) return program->units.items[index];

    const char *refusal = read_file(loader, &file);
    if (refusal) {
        zr_report_error(program->diagnostics, importer->source, path->span, "cannot import `%s`: %s", key.bytes,
                        refusal);
        if (qz_find_member(program, program->library, path->atom))
            zr_report_help(program->diagnostics, "`%s` is built in, and needs no import", written.bytes);
        else if (!path_extension(written).size)
            zr_report_help(program->diagnostics, "a path is written in full, as in \"%s.qz\"", written.bytes);
        return NULL;
    }
    index = *identity_entry(loader, file);
    if (index == NO_INDEX) {
        bool needs_own_path = program->options->runs_here && !text_equals(file.path, plain_path); // for its traces
        index =
            open_unit(loader, file, needs_own_path ? file.path : name_in_bytecode(loader, importer, written))->index;
    }
    *zr_table_entry(program->arena, &loader->paths, key) = index;
    return program->units.items[index];
}

static Namespace *find_host_module(Loader *loader, Atom *name) {
    ResolvedProgram *program = loader->program;
    uint32_t *index = zr_table_entry(program->arena, &loader->hosts, name->text);
    if (*index == NO_INDEX) {
        *index = loader->host_modules.count;
        program->has_outside_classes = true;
        PUSH(program->arena, &loader->host_modules, qz_new_namespace(program, NAMESPACE_HOST, name));
    }
    return loader->host_modules.items[*index];
}

static Namespace *follow_import(Loader *loader, const Unit *importer, const Node *path) {
    ResolvedProgram *program = loader->program;
    if (strncmp(path->atom->text.bytes, "host:", strlen("host:")) == 0) return find_host_module(loader, path->atom);
    uint32_t known_count = program->units.count;
    Unit *unit = find_unit(loader, importer, path);
    if (unit && (unit->top_level || unit->index >= known_count)) return &unit->namespace;
    if (unit) report_cycle(loader, importer, path, unit);
    return qz_new_namespace(program, NAMESPACE_MISSING, NULL);
}

// Follows the next import of the innermost file, or resolves the file if none is left.
static void take_step(Loader *loader) {
    uint32_t innermost = loader->open_files.count - 1;
    OpenFile *open = &loader->open_files.items[innermost];
    Node *statement = open->statement;
    while (statement && statement->kind != NODE_IMPORT) statement = statement->next;
    if (!statement) {
        qz_resolve(loader->program, open->unit, open->imports);
        loader->open_files.count--;
        return;
    }
    open->statement = statement->next;
    Namespace *namespace = follow_import(loader, open->unit, import_path(statement));
    PUSH(loader->program->arena, &loader->open_files.items[innermost].imports, namespace);
}

ResolvedProgram *qz_load_program(Arena *arena, Arena *source_arena, SourceFile entry, const CompileOptions *options,
                                 Diagnostics *diagnostics) {
    ResolvedProgram *program = ARENA_NEW(arena, ResolvedProgram);
    *program =
        (ResolvedProgram){.arena = arena, .options = options, .diagnostics = diagnostics, .atoms = {.arena = arena}};
    PUSH(arena, &program->functions, NULL);
    qz_define_library(program);

    uint32_t earlier_errors = diagnostics->error_count;
    Loader loader = {.program = program, .source_arena = source_arena, .scratch = zr_arena_child(arena)};
    if (!entry.path.size) entry.path = TEXT("<source>");
    open_unit(&loader, entry, path_file_name(entry.path));
    while (loader.open_files.count) take_step(&loader);
    ASSERT_SAYING(program->run_order.count == program->units.count, "each file is resolved once");
    zr_arena_free(loader.scratch);
    if (options->warns && diagnostics->error_count == earlier_errors) qz_report_warnings(program);
    return program;
}
