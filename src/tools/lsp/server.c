#include "tools/lsp/server.h"

#include "tools/format/format.h"
#include "tools/lsp/request.h"

typedef enum {
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_UNKNOWN_METHOD = -32601,
    ERROR_NOT_INITIALISED = -32002,
    ERROR_REQUEST_FAILED = -32803,
} ErrorCode;

typedef struct {
    Channel *channel;
    Arena *scratch; // freed after each message
    Workspace workspace;
    enum { SERVER_NEW, SERVER_RUNNING, SERVER_SHUT_DOWN } state;
    bool has_ended;
} Server;

// The pattern gives the members of a message.
static void send_message(Server *server, const char *pattern, ...) {
    TextBuilder out = {.arena = server->scratch};
    qz_json_write(&out, "{'jsonrpc':'2.0',");
    va_list arguments;
    va_start(arguments, pattern);
    qz_json_write_list(&out, pattern, arguments);
    va_end(arguments);
    zr_append_byte(&out, '}');
    server->has_ended |= !qz_channel_send(server->channel, zr_built_text(&out));
}

static void send_result(Server *server, Text id, Text result) {
    send_message(server, "'id':%r,'result':%r", id, result.size ? result : TEXT("null"));
}

static void send_error(Server *server, Text id, ErrorCode code, Text message) {
    send_message(server, "'id':%r,'error':{'code':%d,'message':%t}", id, (int)code, message);
}

// ---- Diagnostics

static void send_diagnostics(Server *server, const Document *document, Text list) {
    send_message(server,
                 "'method':'textDocument/publishDiagnostics','params':{'uri':%t,'version':%d,'diagnostics':[%r]}",
                 document->uri, (int)document->version, list);
}

// Where to show an error of another file: at the import of that file, or else at the first.
static Span import_of(const ResolvedProgram *program, const Source *source) {
    Span span = {0};
    FOR_EACH_NODE(import, block_statements(entry_unit(program)->tree)) {
        if (import->kind != NODE_IMPORT) continue;
        if (!span.end) span = import_path(import)->span;
        FOR_EACH(Unit *, unit, &program->units) {
            if ((*unit)->source == source && &(*unit)->namespace == import_identifier(import)->symbol->namespace)
                return import_path(import)->span;
        }
    }
    return span;
}

static void publish(Server *server, Document *document) {
    Arena *arena = server->scratch;
    const ResolvedProgram *program = qz_program_of(&server->workspace, document);
    const Source *source = entry_unit(program)->source;
    TextBuilder list = {.arena = arena};
    bool has_foreign = false; // one error from the imported files is enough
    FOR_EACH(const Diagnostic, diagnostic, &program->diagnostics->list) {
        bool is_own = diagnostic->source == source;
        if (!is_own && has_foreign) continue;
        has_foreign |= !is_own;
        TextBuilder message = {.arena = arena};
        if (!is_own) zr_append_format(&message, "in %.*s: ", SHOW(diagnostic->path));
        zr_append(&message, diagnostic->message);
        if (diagnostic->help.size) zr_append_format(&message, "\n%.*s", SHOW(diagnostic->help));
        Span span = is_own ? diagnostic->span : import_of(program, diagnostic->source);
        if (list.bytes.count) zr_append_byte(&list, ',');
        qz_json_write(&list, "{'range':%r,'severity':%d,'source':'quartz','message':%t}",
                      qz_range_of(arena, source, span), diagnostic->severity == SEVERITY_ERROR ? 1 : 2,
                      zr_built_text(&message));
    }
    send_diagnostics(server, document, zr_built_text(&list));
    document->is_published = true;
}

static void publish_owed(Server *server, bool only_while_idle) {
    FOR_EACH(Document *, document, &server->workspace.documents) {
        if ((*document)->is_published || (only_while_idle && qz_channel_is_ready(server->channel))) continue;
        publish(server, *document);
    }
}

// ---- Notifications

static Text apply_changes(Arena *arena, Text text, const Json *change) {
    Arena *halves[] = {zr_arena_child(arena), zr_arena_child(arena)};
    for (unsigned half = 0; change; change = change->next, half ^= 1) {
        const Json *range = qz_json_get(change, "range");
        size_t start = range ? qz_offset_of(text, qz_json_get(range, "start")) : 0;
        size_t end = range ? qz_offset_of(text, qz_json_get(range, "end")) : text.size;
        zr_arena_free(halves[half]);
        TextBuilder out = {.arena = halves[half]};
        zr_append(&out, (Text){text.bytes, start});
        zr_append(&out, qz_json_text(change, "text"));
        zr_append(&out, text_from(text, MAX(start, end)));
        text = zr_built_text(&out);
    }
    return text;
}

static void take_notification(Server *server, Text method, const Json *parameters) {
    Workspace *workspace = &server->workspace;
    Text uri = qz_json_text(parameters, "textDocument.uri");
    int32_t version = qz_json_integer(parameters, "textDocument.version", 0);
    Document *document = qz_find_document(workspace, uri);
    const Json *changes = qz_json_items(parameters, "contentChanges");
    if (text_equals(method, TEXT("textDocument/didOpen")) && uri.size) {
        qz_set_document(workspace, server->scratch, uri, version, qz_json_text(parameters, "textDocument.text"));
        document = qz_find_document(workspace, uri);
        if (qz_channel_is_ready(server->channel)) publish(server, document); // it need not wait for a pause
    } else if (text_equals(method, TEXT("textDocument/didChange")) && document && changes) {
        Text text = apply_changes(server->scratch, document->file.bytes, changes);
        qz_set_document(workspace, server->scratch, uri, version, text);
    } else if (text_equals(method, TEXT("textDocument/didClose")) && document) {
        send_diagnostics(server, document, TEXT(""));
        qz_close_document(workspace, document);
    } else if (text_equals(method, TEXT("textDocument/didSave")) ||
               text_equals(method, TEXT("workspace/didChangeWatchedFiles"))) {
        qz_forget_imports(workspace);
    }
}

// ---- Requests

// One edit, from the first line that changes to the last. What does not parse is left alone.
static void answer_formatting(Request *request) {
    Diagnostics ignored = {.arena = request->arena};
    Text old = request->unit->source->text, new;
    if (!qz_format(request->arena, request->document->file, &ignored, &new) || text_equals(old, new)) return;
    size_t start = 0, kept_end = 0, shorter = MIN(old.size, new.size);
    for (size_t at = 0; at < shorter && old.bytes[at] == new.bytes[at]; at++)
        if (old.bytes[at] == '\n') start = at + 1;
    for (size_t back = 1; start + back <= shorter && old.bytes[old.size - back] == new.bytes[new.size - back]; back++)
        if (old.bytes[old.size - back] == '\n') kept_end = back - 1;
    Span span = {(uint32_t)start, (uint32_t)(old.size - kept_end)};
    qz_json_write(&request->result, "[{'range':%r,'newText':%t}]",
                  qz_range_of(request->arena, request->unit->source, span),
                  (Text){new.bytes + start, new.size - kept_end - start});
}

static const struct {
    const char *method;
    void (*answer)(Request *request);
} answers[] = {
    {"textDocument/completion", qz_answer_completion},
    {"textDocument/definition", qz_answer_definition},
    {"textDocument/documentSymbol", qz_answer_symbols},
    {"textDocument/formatting", answer_formatting},
    {"textDocument/hover", qz_answer_hover},
    {"textDocument/prepareRename", qz_answer_prepare_rename},
    {"textDocument/references", qz_answer_references},
    {"textDocument/rename", qz_answer_rename},
};

static void answer_about_document(Server *server, Text id, const Json *parameters, void (*answer)(Request *request)) {
    Request request = {server->scratch, &server->workspace, parameters, .result = {.arena = server->scratch}};
    request.document = qz_find_document(request.workspace, qz_json_text(parameters, "textDocument.uri"));
    if (request.document) {
        request.program = qz_program_of(request.workspace, request.document);
        request.unit = entry_unit(request.program);
        request.offset = qz_offset_of(request.unit->source->text, qz_json_get(parameters, "position"));
        answer(&request);
    } else {
        request.refusal = TEXT("the document is not open");
    }
    if (request.refusal.size)
        send_error(server, id, ERROR_REQUEST_FAILED, request.refusal);
    else
        send_result(server, id, zr_built_text(&request.result));
}

static void add_folder(Workspace *workspace, Text uri) {
    Text path = qz_path_of_uri(workspace->arena, uri);
    bool is_known = workspace->folders.count && text_equals(workspace->folders.items[0], path); // as the root
    if (uri.size && !is_known) PUSH(workspace->arena, &workspace->folders, path);
}

static void initialise(Server *server, Text id, const Json *parameters) {
    add_folder(&server->workspace, qz_json_text(parameters, "rootUri"));
    for (const Json *folder = qz_json_items(parameters, "workspaceFolders"); folder; folder = folder->next)
        add_folder(&server->workspace, qz_json_text(folder, "uri"));
    bool can_prepare = qz_json_is_true(parameters, "capabilities.textDocument.rename.prepareSupport");
    server->state = SERVER_RUNNING;
    send_message(server,
                 "'id':%r,'result':{'serverInfo':{'name':'quartz'},'capabilities':{"
                 "'textDocumentSync':{'openClose':true,'change':2,'save':true},"
                 "'completionProvider':{'triggerCharacters':['.']},'definitionProvider':true,"
                 "'documentFormattingProvider':true,'documentSymbolProvider':true,'hoverProvider':true,"
                 "'referencesProvider':true,'renameProvider':%r}}",
                 id, can_prepare ? TEXT("{\"prepareProvider\":true}") : TEXT("true"));
}

static void answer_request(Server *server, Text id, Text method, const Json *parameters) {
    bool initialises = text_equals(method, TEXT("initialize"));
    if (server->state == SERVER_NEW && initialises) {
        initialise(server, id, parameters);
    } else if (server->state == SERVER_NEW) {
        send_error(server, id, ERROR_NOT_INITIALISED, TEXT("`initialize` must come first"));
    } else if (server->state == SERVER_SHUT_DOWN || initialises) {
        send_error(server, id, ERROR_INVALID_REQUEST, TEXT("it is too late for this request"));
    } else if (text_equals(method, TEXT("shutdown"))) {
        publish_owed(server, false);
        server->state = SERVER_SHUT_DOWN;
        send_result(server, id, TEXT(""));
    } else {
        size_t i = 0;
        while (i < COUNT_OF(answers) && !text_equals(method, text_of(answers[i].method))) i++;
        if (i < COUNT_OF(answers))
            answer_about_document(server, id, parameters, answers[i].answer);
        else
            send_error(server, id, ERROR_UNKNOWN_METHOD, TEXT("there is no such method"));
    }
}

static void take_message(Server *server, Text text) {
    const Json *message = qz_json_read(server->scratch, text);
    const Json *id = qz_json_get(message, "id"), *parameters = qz_json_get(message, "params");
    Text method = qz_json_text(message, "method");
    if (!message)
        send_error(server, TEXT("null"), ERROR_PARSE, TEXT("this is not JSON"));
    else if (!method.size)
        send_error(server, id ? id->source : TEXT("null"), ERROR_INVALID_REQUEST, TEXT("the message has no method"));
    else if (id)
        answer_request(server, id->source, method, parameters);
    else if (text_equals(method, TEXT("exit")))
        server->has_ended = true;
    else if (server->state == SERVER_RUNNING)
        take_notification(server, method, parameters);
}

bool qz_serve_language(Arena *arena, Channel *channel) {
    Server server = {channel, zr_arena_child(arena), .workspace = {.arena = arena}};
    Text message;
    while (!server.has_ended && qz_channel_receive(channel, server.scratch, &message)) {
        take_message(&server, message);
        if (server.state == SERVER_RUNNING) publish_owed(&server, true);
        zr_arena_free(server.scratch);
    }
    if (server.state == SERVER_RUNNING) publish_owed(&server, false);
    return server.state == SERVER_SHUT_DOWN;
}
