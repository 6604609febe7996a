// Reads a file's header and finds its layout. The three layouts of version 1 share a header, so each is tried in turn.
#include "bytecode/binary/container.h"
#include "bytecode/binary/file.h"
#include "bytecode/binary/parse.h"
#include "bytecode/verify/verify.h"

bool zr_has_module_magic(Text bytes) { return text_has_prefix(bytes, MODULE_MAGIC); }

bool zr_has_module_header(Text bytes) {
    return zr_has_module_magic(bytes) && bytes.size >= MODULE_HEADER_SIZE &&
           (uint8_t)bytes.bytes[MODULE_HEADER_SIZE - 1] < '\t';
}

// A module that parses and is then refused counts as having got further than any that does not parse.
static Module *parse_and_verify(Arena *arena, Text bytes, Layout layout, ParseFault *fault) {
    Module *module = zr_parse_module(arena, bytes, layout, fault);
    Refusal refusal;
    if (!module || zr_verify_quietly(arena, module, &refusal)) return module;
    *fault = (ParseFault){refusal.message, SIZE_MAX};
    return NULL;
}

// The constants come first in every layout, so they are the same.
static bool mean_the_same(const Module *a, const Module *b) {
    if (a->classes.count || b->classes.count) return false;
    for (uint32_t i = 0; i < a->functions.count; i++) {
        const ModuleFunction *one = &a->functions.items[i], *other = &b->functions.items[i];
        if (one->parameter_count != other->parameter_count || one->code.count != other->code.count) return false;
        if (one->code.count && memcmp(one->code.items, other->code.items, one->code.count * sizeof(Bytecode)) != 0)
            return false;
    }
    return true;
}

// The layout that fits, or else the one that gets furthest. `rival` is set if another fits with a different meaning.
static Layout detect_layout(Arena *scratch, Text bytes, Layout *rival) {
    const Module *found = NULL;
    Layout best = LAYOUT_V1;
    size_t furthest = 0;
    for (Layout layout = LAYOUT_V1; layout < LAYOUT_COUNT; layout++) {
        Arena *attempt = zr_arena_child(scratch);
        ParseFault fault = {0};
        const Module *module = parse_and_verify(attempt, bytes, layout, &fault);
        if (module && found && !mean_the_same(found, module)) *rival = layout;
        if (!found && (module || fault.offset > furthest)) {
            found = module;
            best = layout;
            furthest = fault.offset;
        }
        if (!module) zr_arena_free(attempt);
    }
    return best;
}

// Returns the version, or 0 after reporting an error.
static int read_version(Text path, Text bytes, Diagnostics *diagnostics) {
    if (bytes.size < MODULE_HEADER_SIZE && text_has_prefix(MODULE_MAGIC, bytes)) {
        zr_report_file_error(diagnostics, path, "the file %s", bytes.size ? "ends inside its header" : "is empty");
        return 0;
    }
    if (!zr_has_module_magic(bytes)) {
        zr_report_file_error(diagnostics, path, "this is not Zircon bytecode, which starts with the bytes ZRCN");
        return 0;
    }
    int version = (uint8_t)bytes.bytes[MODULE_HEADER_SIZE - 1];
    if (version == 1 || version == 2) return version;
    zr_report_file_error(diagnostics, path, "the bytecode has version %d, but this release reads versions 1 and 2",
                         version);
    return 0;
}

// Returns LAYOUT_COUNT after reporting an error.
static Layout choose_layout(Arena *arena, Text path, Text bytes, const Layout *wanted, Diagnostics *diagnostics) {
    int version = read_version(path, bytes, diagnostics);
    if (!version) return LAYOUT_COUNT;
    if (wanted && (*wanted == LAYOUT_V2) != (version == 2)) {
        zr_report_file_error(diagnostics, path, "the bytecode has version %d, so its layout is not %s", version,
                             zr_layout_name(*wanted));
        return LAYOUT_COUNT;
    }
    if (wanted || version == 2) return wanted ? *wanted : LAYOUT_V2;

    Arena *scratch = zr_arena_child(arena);
    Layout rival = LAYOUT_COUNT, layout = detect_layout(scratch, bytes, &rival);
    zr_arena_free(scratch);
    if (rival == LAYOUT_COUNT) return layout;
    zr_report_file_error(diagnostics, path, "the layout is ambiguous: %s and %s both fit, and give different programs",
                         zr_layout_name(layout), zr_layout_name(rival));
    zr_report_help(diagnostics, "choose one, as with `--format %s`", zr_layout_name(layout));
    return LAYOUT_COUNT;
}

Module *zr_read_module(Arena *arena, Text path, Text bytes, const Layout *layout, Diagnostics *diagnostics) {
    Layout chosen = choose_layout(arena, path, bytes, layout, diagnostics);
    if (chosen == LAYOUT_COUNT) return NULL;
    ParseFault fault = {0};
    Module *module = parse_and_verify(arena, bytes, chosen, &fault);
    if (!module)
        zr_report_file_error(diagnostics, path, "%.*s (layout %s)", SHOW(fault.message), zr_layout_name(chosen));
    return module;
}
