#include "tools/debug/adapter.h"

#include "base/files/filesystem.h"
#include "base/files/read_file.h"
#include "base/os/platform.h"
#include "base/process/process.h"
#include "base/text/path.h"
#include "tools/debug/inspect.h"
#include "tools/protocol/json.h"
#include "tools/run/outcome.h"
#include "vm/objects/array.h"

// A reference to variables is 1 + 2 * frame for the locals, one more for the top level, or FIRST_HANDLE + a handle.
enum { FIRST_HANDLE = 1 + 2 * MOST_DEBUG_FRAMES, MOST_PARTS = 10000, EVALUATION_SECONDS = 5 };

typedef struct {
    Arena *arena;
    Channel *channel;
    const DebugAdapterOptions *options;
    Debugger debugger;
    Arena *incoming, *outgoing; // each holds one message
    int sequence;
    int line_shift, column_shift; // 1 if the client counts from 0
    bool is_configured, is_running, is_disconnected;
    ResumeMode resume_mode; // RESUME_NOT_YET until a request ends the stop
} Adapter;

typedef struct {
    Arena *arena;
    const Json *arguments;
    TextBuilder body; // the members of the response's body; or the message, after a refusal
    const char *then; // an event to follow the response, or NULL
} Request;

static void send(Adapter *adapter, const char *pattern, ...) {
    TextBuilder out = {.arena = adapter->outgoing};
    qz_json_write(&out, "{'seq':%d,", ++adapter->sequence);
    va_list arguments;
    va_start(arguments, pattern);
    qz_json_write_list(&out, pattern, arguments);
    va_end(arguments);
    zr_append_byte(&out, '}');
    if (!qz_channel_send(adapter->channel, zr_built_text(&out))) adapter->is_disconnected = true;
    zr_arena_free(adapter->outgoing);
}

typedef struct {
    Adapter *adapter;
    bool is_error;
    Text text;
} Output;

static void send_output(void *context) {
    const Output *output = context;
    send(output->adapter, "'type':'event','event':'output','body':{'category':%s,'output':%t}",
         output->is_error ? "stderr" : "stdout", output->text);
}

static bool write_for_program(void *context, bool is_error, Text text) {
    Output output = {context, is_error, text};
    return (!text.size || zr_arena_protect(output.adapter->arena, send_output, &output)) &&
           !output.adapter->is_disconnected;
}

PRINTF_LIKE(2, 3) static bool refuse(Request *request, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&request->body, format, arguments);
    va_end(arguments);
    return false;
}

// ---- Setting up

static bool initialize(Adapter *adapter, Request *request) {
    const Json *lines = qz_json_get(request->arguments, "linesStartAt1");
    const Json *columns = qz_json_get(request->arguments, "columnsStartAt1");
    adapter->line_shift = lines && lines->kind == JSON_FALSE;
    adapter->column_shift = columns && columns->kind == JSON_FALSE;
    qz_json_write(&request->body, "'supportsConfigurationDoneRequest':true,'supportsEvaluateForHovers':true,"
                                  "'exceptionBreakpointFilters':[{'filter':'uncaught','label':'Uncaught errors',"
                                  "'default':true}]");
    return true;
}

static void take_arguments(Adapter *adapter, const Json *first) {
    Arena *arena = adapter->arena;
    VECTOR(const char *) words = {0};
    for (const Json *word = first; word; word = word->next)
        PUSH(arena, &words, zr_text_copy(arena, word->kind == JSON_STRING ? word->string : word->source).bytes);
    adapter->debugger.session.vm->options.arguments = words.items;
    adapter->debugger.session.vm->options.argument_count = words.count;
}

// Breakpoints can be checked only against a loaded program, so the client is asked for them after this.
static bool launch(Adapter *adapter, Request *request) {
    Arena *arena = adapter->arena;
    Debugger *debugger = &adapter->debugger;
    Text folder = qz_json_text(request->arguments, "cwd");
    SourceFile file = {.path = zr_text_copy(arena, qz_json_text(request->arguments, "program"))};
    if (debugger->files) return refuse(request, "a program has been launched already");
    if (!file.path.size) return refuse(request, "`program` must name a file");
    int error = folder.size ? zr_change_folder(folder.bytes) : 0;
    if (error) return refuse(request, "cannot enter %s: %s", folder.bytes, strerror(error));
    error = zr_read_file(arena, file.path.bytes, &file.bytes);
    if (error) return refuse(request, "cannot read %s: %s", file.path.bytes, strerror(error));

    file.identity = zr_full_path(arena, file.path.bytes);
    Diagnostics diagnostics = {.arena = request->arena};
    if (qz_debug_load(debugger, file, &diagnostics) != STATUS_OK) {
        qz_explain_failure(&request->body, &debugger->session, &diagnostics, false);
        return false;
    }
    take_arguments(adapter, qz_json_items(request->arguments, "args"));
    debugger->resume_mode = qz_json_is_true(request->arguments, "stopOnEntry") ? RESUME_NOT_YET : RESUME_CONTINUE;
    if (qz_json_is_true(request->arguments, "noDebug")) {
        debugger->session.vm->options.watcher = NULL;
        debugger->session.vm->options.on_uncaught = NULL;
    }
    request->then = "initialized";
    return true;
}

static bool set_breakpoints(Adapter *adapter, Request *request) {
    DebugFile *file =
        qz_find_debug_file(&adapter->debugger, request->arena, qz_json_text(request->arguments, "source.path"));
    if (file) memset(file->has_breakpoint, 0, (size_t)file->source->line_starts.count + 1);
    qz_json_write(&request->body, "'breakpoints':[");
    for (const Json *wanted = qz_json_items(request->arguments, "breakpoints"); wanted; wanted = wanted->next) {
        uint32_t line = (uint32_t)qz_json_integer(wanted, "line", -1) + (uint32_t)adapter->line_shift;
        line = file ? qz_line_with_code(file, line) : 0;
        if (line) {
            file->has_breakpoint[line] = true;
            qz_json_write(&request->body, "%,{'verified':true,'line':%d}", (int)line - adapter->line_shift);
        } else {
            qz_json_write(&request->body, "%,{'verified':false,'message':%s}",
                          file ? "there is no code here" : "this file is no part of the program");
        }
    }
    qz_json_write(&request->body, "]");
    return true;
}

static bool set_exception_breakpoints(Adapter *adapter, Request *request) {
    adapter->debugger.stops_on_errors = qz_json_items(request->arguments, "filters") != NULL;
    return true;
}

static bool finish_configuration(Adapter *adapter, Request *request) {
    (void)request;
    return adapter->is_configured = true;
}

static bool list_threads(Adapter *adapter, Request *request) {
    (void)adapter;
    qz_json_write(&request->body, "'threads':[{'id':1,'name':'main'}]");
    return true;
}

static bool pause_program(Adapter *adapter, Request *request) {
    (void)request;
    atomic_store(&adapter->debugger.wants_pause, true);
    return true;
}

static bool disconnect(Adapter *adapter, Request *request) {
    (void)request;
    return adapter->is_disconnected = true;
}

// ---- During a stop

static uint32_t count_argument(const Request *request, const char *name, uint32_t most) {
    int32_t count = qz_json_integer(request->arguments, name, 0);
    return count > 0 ? MIN((uint32_t)count, most) : most;
}

static bool list_frames(Adapter *adapter, Request *request) {
    const Debugger *debugger = &adapter->debugger;
    uint32_t start = (uint32_t)MAX(qz_json_integer(request->arguments, "startFrame", 0), 0);
    uint32_t end = MIN(start + count_argument(request, "levels", MOST_DEBUG_FRAMES), debugger->frames.count);
    qz_json_write(&request->body, "'totalFrames':%d,'stackFrames':[", (int)debugger->frames.count);
    for (uint32_t i = start; i < end; i++) {
        const DebugFrame *frame = &debugger->frames.items[i];
        Text path = debugger->files[frame->file].full_path;
        qz_json_write(&request->body, "%,{'id':%d,'name':%t,'source':{'name':%t,'path':%t},'line':%d,'column':%d}",
                      (int)i + 1, frame->name, path_file_name(path), path,
                      (int)frame->position.line - adapter->line_shift,
                      (int)frame->position.column - adapter->column_shift);
    }
    qz_json_write(&request->body, "]");
    return true;
}

static uint32_t frame_argument(const Request *request) {
    return (uint32_t)qz_json_integer(request->arguments, "frameId", 1) - 1;
}

static bool list_scopes(Adapter *adapter, Request *request) {
    uint32_t frame = frame_argument(request);
    if (frame >= adapter->debugger.frames.count) return refuse(request, "there is no such frame");
    qz_json_write(&request->body,
                  "'scopes':[{'name':'Locals','presentationHint':'locals','variablesReference':%d,'expensive':false},"
                  "{'name':'Top level','variablesReference':%d,'expensive':false}]",
                  (int)(2 * frame + 1), (int)(2 * frame + 2));
    return true;
}

static void write_view(TextBuilder *out, const char *key, const ValueView *view) {
    qz_json_write(out, "%s:%t,'type':%s,'variablesReference':%d", key, view->summary, view->type,
                  view->handle == NO_INDEX ? 0 : FIRST_HANDLE + (int)view->handle);
    if (view->element_count) qz_json_write(out, ",'indexedVariables':%d", (int)view->element_count);
}

static bool list_variables(Adapter *adapter, Request *request) {
    Debugger *debugger = &adapter->debugger;
    uint32_t reference = (uint32_t)qz_json_integer(request->arguments, "variablesReference", 0);
    uint32_t start = (uint32_t)MAX(qz_json_integer(request->arguments, "start", 0), 0), frame = (reference - 1) / 2;
    ValueViews list = {0};
    if (reference >= FIRST_HANDLE) {
        bool wants_names = text_equals(qz_json_text(request->arguments, "filter"), TEXT("named"));
        if (!wants_names || !is_array(qz_held(&debugger->session, reference - FIRST_HANDLE)))
            list =
                qz_view_parts(debugger, reference - FIRST_HANDLE, start, count_argument(request, "count", MOST_PARTS));
    } else if (frame < debugger->frames.count) {
        list = qz_view_variables(debugger, &debugger->frames.items[frame], reference % 2 == 0);
    } else {
        return refuse(request, "there are no such variables");
    }
    qz_json_write(&request->body, "'variables':[");
    FOR_EACH(const ValueView, view, &list) {
        qz_json_write(&request->body, "%,{'name':%t,", view->name);
        write_view(&request->body, "value", view);
        qz_json_write(&request->body, "}");
    }
    qz_json_write(&request->body, "]");
    return true;
}

static bool evaluate(Adapter *adapter, Request *request) {
    Debugger *debugger = &adapter->debugger;
    uint32_t frame = frame_argument(request);
    if (frame >= debugger->frames.count) return refuse(request, "there is no such frame");
    Diagnostics diagnostics = {.arena = request->arena};
    Value result = VALUE_NIL;
    zr_vm_set_timeout(debugger->session.vm, EVALUATION_SECONDS);
    Status status = qz_evaluate(debugger, &debugger->frames.items[frame],
                                qz_json_text(request->arguments, "expression"), &diagnostics, &result);
    zr_vm_set_timeout(debugger->session.vm, 0);
    if (status != STATUS_OK) {
        Text message =
            diagnostics.error_count ? diagnostics.list.items[0].message : zr_vm_failure(debugger->session.vm)->message;
        return refuse(request, "%.*s", SHOW(message));
    }
    ValueView view = qz_view_value(debugger, TEXT(""), result);
    write_view(&request->body, "result", &view);
    return true;
}

// ---- Serving

// A request either does something, or resumes the program.
static const struct {
    const char *command;
    bool needs_stop;
    bool (*perform)(Adapter *adapter, Request *request);
    ResumeMode resume_mode;
} requests[] = {
    {"initialize", .perform = initialize},
    {"launch", .perform = launch},
    {"setBreakpoints", .perform = set_breakpoints},
    {"setExceptionBreakpoints", .perform = set_exception_breakpoints},
    {"configurationDone", .perform = finish_configuration},
    {"threads", .perform = list_threads},
    {"pause", .perform = pause_program},
    {"disconnect", .perform = disconnect},
    {"stackTrace", true, .perform = list_frames},
    {"scopes", true, .perform = list_scopes},
    {"variables", true, .perform = list_variables},
    {"evaluate", true, .perform = evaluate},
    {"continue", true, .resume_mode = RESUME_CONTINUE},
    {"stepIn", true, .resume_mode = RESUME_STEP_IN},
    {"next", true, .resume_mode = RESUME_STEP_OVER},
    {"stepOut", true, .resume_mode = RESUME_STEP_OUT},
};

static bool perform(Adapter *adapter, Text command, Request *request) {
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        if (!text_equals(command, text_of(requests[i].command))) continue;
        if (requests[i].needs_stop && !adapter->debugger.is_stopped)
            return refuse(request, "the program is not stopped");
        adapter->resume_mode = requests[i].resume_mode;
        return !requests[i].perform || requests[i].perform(adapter, request);
    }
    return refuse(request, "the request `%.*s` is not supported", SHOW(command));
}

static void answer(Adapter *adapter, Arena *arena, const Json *message) {
    Text command = qz_json_text(message, "command");
    Request request = {arena, qz_json_get(message, "arguments"), .body = {.arena = arena}};
    bool success = message ? perform(adapter, command, &request) : refuse(&request, "the message is no JSON");
    send(adapter,
         success ? "'type':'response','request_seq':%d,'command':%t,'success':true,'body':{%r}"
                 : "'type':'response','request_seq':%d,'command':%t,'success':false,'message':%t",
         qz_json_integer(message, "seq", 0), command, zr_built_text(&request.body));
    if (request.then) send(adapter, "'type':'event','event':%s", request.then);
}

// Waits for a request, and answers it.
static void serve(void *context) {
    Adapter *adapter = context;
    Arena *arena = adapter->incoming;
    Text text;
    if (qz_channel_receive(adapter->channel, arena, &text))
        answer(adapter, arena, qz_json_read(arena, text));
    else
        adapter->is_disconnected = true;
    zr_arena_free(arena);
}

static void serve_at_poll(ZrVm *vm, void *context) {
    Adapter *adapter = context;
    if (!adapter->is_running || adapter->debugger.is_stopped) return;
    while (!adapter->is_disconnected && qz_channel_is_ready(adapter->channel))
        if (!zr_arena_protect(adapter->arena, serve, adapter)) adapter->is_disconnected = true;
    if (adapter->is_disconnected) zr_vm_interrupt(vm);
}

static ResumeMode serve_at_stop(Debugger *debugger, StopReason reason) {
    static const char *const reasons[] = {[STOP_ENTRY] = "entry",
                                          [STOP_BREAKPOINT] = "breakpoint",
                                          [STOP_STEP] = "step",
                                          [STOP_PAUSE] = "pause",
                                          [STOP_ERROR] = "exception"};
    Adapter *adapter = debugger->context;
    send(adapter,
         "'type':'event','event':'stopped','body':{'reason':%s,'text':%t,'threadId':1,'allThreadsStopped':true}",
         reasons[reason], reason == STOP_ERROR ? zr_vm_failure(debugger->session.vm)->message : TEXT(""));
    adapter->resume_mode = RESUME_NOT_YET;
    while (adapter->resume_mode == RESUME_NOT_YET && !adapter->is_disconnected) serve(adapter);
    return adapter->is_disconnected ? RESUME_QUIT : adapter->resume_mode;
}

static void run(Adapter *adapter) {
    Session *session = &adapter->debugger.session;
    adapter->is_running = true;
    zr_vm_set_fuel(session->vm, adapter->options->fuel);
    zr_vm_set_timeout(session->vm, adapter->options->timeout);
    Status status = zr_run_program(session->vm, adapter->debugger.loaded.program);
    adapter->is_running = false;
    if (adapter->is_disconnected) return;
    TextBuilder out = {.arena = adapter->arena};
    if (status != STATUS_OK && status != STATUS_HALTED)
        qz_explain_failure(&out, session, &(Diagnostics){.arena = adapter->arena}, false);
    write_for_program(adapter, true, zr_built_text(&out));
    send(adapter, "'type':'event','event':'exited','body':{'exitCode':%d}", (int)zr_exit_status(session->vm, status));
    send(adapter, "'type':'event','event':'terminated'");
}

static void serve_session(void *context) {
    Adapter *adapter = context;
    while (!adapter->is_disconnected && !(adapter->is_configured && adapter->debugger.files)) serve(adapter);
    if (!adapter->is_disconnected) run(adapter);
    while (!adapter->is_disconnected) serve(adapter);
}

void qz_serve_debug_adapter(Arena *arena, Channel *channel, const DebugAdapterOptions *options) {
    Adapter adapter = {.arena = arena,
                       .channel = channel,
                       .options = options,
                       .debugger = {.on_stop = serve_at_stop, .context = &adapter, .stops_on_errors = true},
                       .incoming = zr_arena_child(arena),
                       .outgoing = zr_arena_child(arena)};
    VmOptions machine = options->machine;
    machine.grants &= ~(uint32_t)GRANT_INPUT;
    machine.write = write_for_program;
    machine.on_poll = serve_at_poll;
    machine.write_context = machine.poll_context = &adapter;
    qz_open_debugger(&adapter.debugger, arena, machine, options->compiler);
    qz_work_in_session(&adapter.debugger.session, serve_session, &adapter);
}
