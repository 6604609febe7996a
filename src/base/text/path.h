// Taking paths apart, without asking the file system.
#ifndef ZR_BASE_TEXT_PATH_H
#define ZR_BASE_TEXT_PATH_H

#include "base/text/text.h"

static inline bool is_path_separator(char character) {
#ifdef _WIN32
    if (character == '\\') return true;
#endif
    return character == '/';
}

static inline bool path_has_drive(Text path) {
    return is_path_separator('\\') && path.size > 1 && path.bytes[1] == ':';
}

static inline bool path_is_absolute(Text path) {
    return path_has_drive(path) || (path.size && is_path_separator(path.bytes[0]));
}

// All up to the last separator, with it. Empty if there is none.
static inline Text path_folder(Text path) {
    while (path.size && !is_path_separator(path.bytes[path.size - 1])) path.size--;
    return path;
}

static inline Text path_file_name(Text path) { return text_from(path, path_folder(path).size); }

// The file name from its last dot on. Empty if it has none, or only starts with one.
static inline Text path_extension(Text path) {
    Text name = path_file_name(path);
    for (size_t at = name.size; at-- > 1;)
        if (name.bytes[at] == '.') return text_from(name, at);
    return text_from(name, name.size);
}

#endif
