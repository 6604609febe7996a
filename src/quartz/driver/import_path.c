#include "quartz/driver/import_path.h"

// `out` is empty or ends in a separator. Takes off its last folder, if that has a name of its own.
static bool leave_folder(TextBuilder *out) {
    if (!out->bytes.count) return false;
    Text folder = path_file_name((Text){out->bytes.items, out->bytes.count - 1});
    if (!folder.size || text_equals(folder, TEXT("..")) || path_has_drive(folder)) return false;
    out->bytes.count -= (uint32_t)folder.size + 1;
    return true;
}

// Appends the folders of `path`, each with a separator after it.
static void append_folders(TextBuilder *out, Text path) {
    for (size_t start = 0, end = 0; end < path.size; end++) {
        if (!is_path_separator(path.bytes[end])) continue;
        Text folder = {path.bytes + start, end - start};
        start = end + 1;
        bool is_root = end == 0 || (end == 1 && !folder.size);
        if (text_equals(folder, TEXT(".")) || (!folder.size && !is_root)) continue;
        if (text_equals(folder, TEXT("..")) && leave_folder(out)) continue;
        zr_append(out, folder);
        zr_append_byte(out, '/');
    }
}

Text qz_path_join(Arena *arena, Text from, Text relative) {
    TextBuilder out = {.arena = arena};
    if (!path_is_absolute(relative)) append_folders(&out, from);
    append_folders(&out, relative);
    zr_append(&out, path_file_name(relative));
    return zr_built_text(&out);
}
