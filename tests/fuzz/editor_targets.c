// The targets for the language server and the debug adapter.
//
// An input is the file main.qz, a zero byte, and lines. A line that starts with `{` is given the header of a message,
// since a mutation would seldom get its length right. Any other goes to the server as it is.
#include "base/files/filesystem.h"
#include "stdlib/standard.h"
#include "target.h"
#include "tools/debug/adapter.h"
#include "tools/lsp/server.h"
#include "tools/protocol/json.h"
#include "world.h"

enum { LARGEST_PROGRAM = 900, PLACES_ASKED_ABOUT = 3 };

// Takes what comes before the first `separator` off the text, and that too.
static Text take_until(Text *text, char separator) {
    const char *end = text->size ? memchr(text->bytes, separator, text->size) : NULL;
    Text taken = {text->bytes, end ? (size_t)(end - text->bytes) : text->size};
    if (text->size) *text = text_from(*text, taken.size + (end != NULL));
    return taken;
}

static void set_up_world(Arena *arena, Text input) {
    TextBuilder stream = {.arena = arena};
    zr_world.program = take_until(&input, 0);
    while (input.size) {
        Text line = take_until(&input, '\n');
        bool is_message = text_has_prefix(line, TEXT("{"));
        if (is_message) zr_append_format(&stream, "Content-Length: %u\r\n\r\n", (unsigned)line.size);
        zr_append(&stream, line);
        if (!is_message) zr_append_byte(&stream, '\n');
    }
    zr_world.input = zr_built_text(&stream);
}

static bool is_small_program(ProjectFile file) {
    return has_extension(file, ".qz") && file.bytes.size && file.bytes.size <= LARGEST_PROGRAM;
}

// ---- The language server

static void test_lsp(Arena *arena, Text input) {
    set_up_world(arena, input);
    qz_serve_language(arena, &(Channel){.input = STANDARD_INPUT});
}

static void ask_about(TextBuilder *out, const Source *source, uint32_t variant) {
    static const char *const methods[] = {"completion", "definition", "documentSymbol", "formatting",
                                          "hover",      "references", "prepareRename",  "rename"};
    LineColumn place = zr_source_locate(source, (uint32_t)(variant * 37 % (source->text.size + 1)));
    qz_json_write(out,
                  "{'id':2,'method':'textDocument/%r','params':{'textDocument':{'uri':'file:///a.qz'},"
                  "'position':{'line':%d,'character':%d},'newName':'b','context':{'includeDeclaration':true}}}\n",
                  text_of(methods[variant % COUNT_OF(methods)]), (int)place.line - 1, (int)place.column - 1);
}

static void sow_lsp(Seeds *seeds, ProjectFile file) {
    const Source *source = is_small_program(file) ? zr_source_of(seeds->arena, file.bytes) : NULL;
    if (!source) return;
    TextBuilder out = {.arena = seeds->arena};
    zr_append(&out, TEXT("import \"a.qz\" as a; a.f(a.x);\0"));
    qz_json_write(&out,
                  "{'id':1,'method':'initialize','params':{'rootUri':'file:///'}}\n"
                  "{'method':'textDocument/didOpen','params':{'textDocument':{'uri':'file:///a.qz','text':%t}}}\n",
                  file.bytes);
    uint32_t variant = seeds->list.count * PLACES_ASKED_ABOUT;
    for (uint32_t i = 0; i < PLACES_ASKED_ABOUT; i++) ask_about(&out, source, variant + i);
    qz_json_write(&out, "{'method':'textDocument/didChange','params':{'textDocument':{'uri':'file:///a.qz'},"
                        "'contentChanges':[{'range':{'start':{'line':1,'character':3},'end':{'line':1,'character':5}},"
                        "'text':'.'}]}}\n");
    ask_about(&out, source, variant * 3);
    if (variant % 16 == 0)
        qz_json_write(&out, "{'method':'textDocument/didClose','params':{'textDocument':{'uri':'file:///a.qz'}}}\n"
                            "{'id':3,'method':'shutdown'}\nContent-Length: 18\r\n\r\n {'method':'exit'}");
    add_seed(seeds, zr_built_text(&out));
}

const Target zr_lsp_target = {"lsp", test_lsp, sow_lsp};

// ---- The debug adapter

static void test_dap(Arena *arena, Text input) {
    set_up_world(arena, input);
    DebugAdapterOptions options = {
        .machine = {.allocator = zr_system_allocator(), .library = zr_standard_library(), .max_memory = 8 << 20},
        .fuel = 5000};
    qz_serve_debug_adapter(arena, &(Channel){.input = STANDARD_INPUT}, &options);
}

static void sow_dap(Seeds *seeds, ProjectFile file) {
    static const char *const steps[] = {"next", "stepIn", "continue", "stepOut", "pause"};
    static const char *const expressions[] = {"[1, {a: Map()}, \"b\"]", "this", "x = i + 1", "(() => n)()"};
    if (!is_small_program(file)) return;
    TextBuilder out = {.arena = seeds->arena};
    uint32_t variant = seeds->list.count;
    zr_append(&out, file.bytes);
    zr_append_byte(&out, 0);
    qz_json_write(&out,
                  "{'seq':1,'command':'initialize','arguments':{'linesStartAt1':true}}\n"
                  "{'command':'launch','arguments':{'program':'main.qz','cwd':'/','args':['a'],'stopOnEntry':%b}}\n"
                  "{'command':'setBreakpoints','arguments':{'source':{'path':'main.qz'},"
                  "'breakpoints':[{'line':%d},{'line':7}]}}\n"
                  "{'command':'setExceptionBreakpoints','arguments':{'filters':['uncaught']}}\n"
                  "{'command':'configurationDone'}\n",
                  variant % 2 == 0, (int)(variant % 9));
    for (uint32_t i = 0; i < 3; i++)
        qz_json_write(&out,
                      "{'command':%s}\n{'command':'stackTrace'}\n{'command':'scopes','arguments':{'frameId':1}}\n"
                      "{'command':'variables','arguments':{'variablesReference':%d}}\n"
                      "{'command':'evaluate','arguments':{'expression':%s}}\n"
                      "{'command':'variables','arguments':{'variablesReference':2001,'start':0,'count':9}}\n",
                      steps[(variant + i) % COUNT_OF(steps)], (int)(1 + i % 2),
                      expressions[(variant + i) % COUNT_OF(expressions)]);
    qz_json_write(&out, "{'command':'continue'}\n{'command':'threads'}\n{'command':'disconnect'}\n");
    add_seed(seeds, zr_built_text(&out));
}

const Target zr_dap_target = {"dap", test_dap, sow_dap};
