// What a name is, in a line of code and a few words: for hovering, and for the list of completions.
#include "tools/lsp/manual.h"
#include "tools/lsp/request.h"

static Text written(const Unit *unit, Span span) {
    return (Text){unit->source->text.bytes + span.start, span.end - span.start};
}

static Text without_indent(Text line) {
    while (line.size && (*line.bytes == ' ' || *line.bytes == '\t')) line = text_from(line, 1);
    return line;
}

// The `//` lines just above a place.
static Text comment_above(Arena *arena, const Unit *unit, Span span) {
    uint32_t end = zr_source_locate(unit->source, span.start).line, line = end;
    while (line > 1 && text_has_prefix(without_indent(zr_source_line(unit->source, line - 1)), TEXT("//"))) line--;
    TextBuilder out = {.arena = arena};
    for (; line < end; line++) {
        zr_append(&out, without_indent(text_from(without_indent(zr_source_line(unit->source, line)), strlen("//"))));
        if (line + 1 < end) zr_append_byte(&out, '\n');
    }
    return zr_built_text(&out);
}

static Text parameters_of(const ResolvedFunction *function) {
    return function ? written(function->unit, callable_parameters(function->node)->span) : TEXT("");
}

Description qz_describe_function(Arena *arena, const ResolvedFunction *function) {
    const char *prefix = function->node->is_static ? "static " : "";
    Text parameters = parameters_of(function);
    return (Description){zr_text_format(arena, "%s%s%.*s", prefix, function->name->text.bytes, SHOW(parameters)),
                         comment_above(arena, function->unit, function->node->span)};
}

static Text class_signature(Arena *arena, const Symbol *symbol) {
    Text parameters = parameters_of(symbol->class->init);
    const Symbol *parent = symbol->class->parent;
    return zr_text_format(arena, "class %s%.*s%s%s", symbol->name->text.bytes, SHOW(parameters),
                          parent ? " extends " : "", parent ? parent->name->text.bytes : "");
}

static Text variable_signature(Arena *arena, const Symbol *symbol) {
    enum { LONGEST_VALUE = 60 };
    Text value = symbol->initializer ? written(symbol->unit, symbol->initializer->span) : TEXT("");
    if (value.size > LONGEST_VALUE || memchr(value.bytes, '\n', value.size)) value = TEXT("…");
    const char *kind = symbol->is_parameter ? "(parameter)" : symbol->is_constant ? "const" : "var";
    return zr_text_format(arena, "%s %s%s%.*s", kind, symbol->name->text.bytes, value.size ? " = " : "", SHOW(value));
}

static Description describe_entry(Arena *arena, const ManualEntry *entry) {
    bool has_prefix = strcmp(entry->owner, "core") != 0;
    return (Description){
        zr_text_format(arena, "%s%s%s", has_prefix ? entry->owner : "", has_prefix ? "." : "", entry->signature),
        text_of(entry->summary)};
}

static Description describe_external(Arena *arena, const Symbol *symbol) {
    const char *owner = symbol->kind == SYMBOL_MODULE ? "core" : symbol->namespace->name->text.bytes;
    const ManualEntry *entry = qz_find_in_manual(owner, symbol->name->text);
    if (entry) return describe_entry(arena, entry);
    return (Description){symbol->name->text, zr_text_format(arena, "From `%s`.", owner)};
}

Description qz_describe_symbol(Arena *arena, const Symbol *symbol) {
    if (!symbol->unit) return describe_external(arena, symbol);
    if (symbol->kind == SYMBOL_FUNCTION) return qz_describe_function(arena, symbol->function);
    Text summary = symbol->is_parameter ? TEXT("") : comment_above(arena, symbol->unit, symbol->declaration);
    if (symbol->kind == SYMBOL_CLASS) return (Description){class_signature(arena, symbol), summary};
    if (symbol->kind == SYMBOL_VARIABLE) return (Description){variable_signature(arena, symbol), summary};
    ASSERT(symbol->kind == SYMBOL_MODULE);
    return (Description){zr_text_format(arena, "(module) %s", symbol->name->text.bytes), summary};
}

// ---- Hovering

static void add_description(TextBuilder *out, Description description) {
    if (out->bytes.count) zr_append(out, TEXT("\n\n---\n"));
    zr_append_format(out, "```quartz\n%.*s\n```", SHOW(description.signature));
    if (description.summary.size) zr_append_format(out, "\n%.*s", SHOW(description.summary));
}

// Every method of the name, the library's too.
static void add_candidates(Request *request, TextBuilder *out, Text name) {
    enum { MOST_CANDIDATES = 5 };
    unsigned count = 0;
    FOR_EACH(ResolvedClass *, class, &request->program->classes) {
        const ResolvedFunction *method = qz_find_method(*class, name, false);
        if (method && method->class == *class && count++ < MOST_CANDIDATES)
            add_description(out, qz_describe_function(request->arena, method));
    }
    for (const ManualEntry *entry = qz_manual; entry->owner; entry++)
        if (is_method_entry(entry) && text_equals(entry_name(entry), name))
            add_description(out, describe_entry(request->arena, entry));
}

void qz_answer_hover(Request *request) {
    Mention mention = qz_mention_at(request->unit, request->offset);
    if (!mention.node) return;
    TextBuilder out = {.arena = request->arena};
    const ResolvedFunction *method = mention.symbol ? NULL : qz_likely_method(mention);
    if (mention.symbol)
        add_description(&out, qz_describe_symbol(request->arena, mention.symbol));
    else if (method)
        add_description(&out, qz_describe_function(request->arena, method));
    else if (mention.node->kind == NODE_MEMBER && call_after(mention.node))
        add_candidates(request, &out, mention.node->atom->text);
    if (out.bytes.count)
        qz_json_write(&request->result, "{'contents':{'kind':'markdown','value':%t},'range':%r}", zr_built_text(&out),
                      qz_range_of(request->arena, request->unit->source, mention.span));
}
