// The target for both readers of JSON: that of the library, and that of the editor protocols.
#include "base/text/utf8.h"
#include "finding.h"
#include "target.h"
#include "tiers.h"
#include "tools/protocol/json.h"
#include "vm/objects/string.h"
#include "vm/objects/string_builder.h"

static void check_strings(Arena *arena, const Json *json) {
    for (; json; json = json->next) {
        check_strings(arena, json->first);
        if (json->kind != JSON_STRING) continue;
        require(zr_utf8_valid_size(json->string) == json->string.size, "a string that was read is UTF-8");
        TextBuilder out = {.arena = arena};
        qz_json_write(&out, "%t", json->string);
        const Json *again = qz_json_read(arena, zr_built_text(&out));
        require(again && text_equals(again->string, json->string), "a string that was written is read back");
    }
}

static bool call_json(ZrVm *vm, const char *name, Value *value) {
    Roots roots;
    add_roots(vm, &roots, value, 1);
    Value function = vm->options.library.import(vm, TEXT("json"), text_of(name));
    bool is_done = zr_vm_call(vm, function, value, 1, value) == STATUS_OK;
    remove_roots(vm, &roots);
    return is_done;
}

// Parses and writes again. Empty if either fails.
static Text rewrite(Arena *arena, ZrVm *vm, Text text) {
    Value value = zr_new_string_mended(vm, text);
    bool is_done = call_json(vm, "parse", &value) && call_json(vm, "stringify", &value);
    return is_done ? zr_text_copy(arena, string_text(value)) : TEXT("");
}

static size_t count_openings(Text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++) count += text.bytes[i] == '[' || text.bytes[i] == '{';
    return count;
}

static void test_json(Arena *arena, Text input) {
    check_strings(arena, qz_json_read(arena, input));
    VmOptions options = zr_confined_options();
    options.stress = input.size % 8 ? 0 : STRESS_COLLECT | STRESS_VERIFY;
    ZrVm *vm = zr_vm_new(&options);
    Text once = rewrite(arena, vm, input);
    if (once.size) {
        require_same(once, rewrite(arena, vm, once), "what json.stringify writes, json.parse reads back");
        require(count_openings(once) >= MOST_JSON_DEPTH || qz_json_read(arena, once), "the tools read it too");
    }
    zr_vm_free(vm);
}

// Whatever stands between single quotes in a test of JSON, and whole files of it.
static void sow_json(Seeds *seeds, ProjectFile file) {
    if (has_extension(file, ".json")) add_seed(seeds, file.bytes);
    if (!strstr(file.path.bytes, "json")) return;
    const char *end = file.bytes.bytes;
    for (const char *start; (start = strchr(end, '\'')) && (end = strchr(start + 1, '\'')); end++)
        add_seed(seeds, (Text){start + 1, (size_t)(end - start - 1)});
}

const Target zr_json_target = {"json", test_json, sow_json};
