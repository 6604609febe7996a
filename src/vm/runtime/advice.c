#include "vm/runtime/advice.h"

#include "base/text/spelling.h"
#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/class.h"
#include "vm/objects/map.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"
#include "vm/runtime/error.h"

// Only so many names are tried, since the error may be caught in a loop.
enum { MOST_CANDIDATES = 100, LONGEST_SHOWN_NAME = 200 };

enum { STRINGS = 1, ARRAYS = 2, TABLES = 4, FIBERS = 8, OTHERS = 16, ALL_TYPES = 31 };

typedef struct {
    uint8_t types;
    char names[39], instead[28];
} Habit;

static const Habit habits[] = {
    {STRINGS | ARRAYS | TABLES, "length size len", "len(x)"},
    {ALL_TYPES, "toString", "str(x)"},
    {STRINGS | ARRAYS, "includes has", "contains"},
    {STRINGS | ARRAYS, "index find", "indexOf"},
    {STRINGS | ARRAYS, "at charAt get", "x[index]"},
    {STRINGS | ARRAYS, "substring substr sub sublist", "slice"},
    {STRINGS, "toUpperCase", "upper"},
    {STRINGS, "toLowerCase", "lower"},
    {STRINGS, "charCodeAt codePointAt codeUnitAt byte", "codeAt"},
    {STRINGS, "strip", "trim"},
    {STRINGS, "lstrip trimLeft", "trimStart"},
    {STRINGS, "rstrip trimRight", "trimEnd"},
    {STRINGS, "rjust zfill padLeft", "padStart"},
    {STRINGS, "ljust padRight", "padEnd"},
    {STRINGS, "replaceAll gsub", "replace"},
    {STRINGS, "match", "re.find(pattern, x)"},
    {STRINGS, "format", "\"text ${value}\""},
    {STRINGS, "join", "pieces.join(separator)"},
    {ARRAYS, "append add", "push"},
    {ARRAYS, "extend addAll", "concat"},
    {ARRAYS, "shift", "removeAt(0)"},
    {ARRAYS, "unshift", "insert(0, value)"},
    {ARRAYS, "remove splice", "removeAt(index)"},
    {ARRAYS, "copy clone", "slice()"},
    {ARRAYS, "any", "some"},
    {ARRAYS, "all", "every"},
    {ARRAYS, "where", "filter"},
    {TABLES, "get", "x[key]"},
    {TABLES, "set put", "x[key] = value"},
    {TABLES, "has hasOwnProperty containsKey", "has(x, key)"},
    {TABLES, "remove delete pop", "remove(x, key)"},
    {TABLES, "keys", "keys(x)"},
    {TABLES, "values", "values(x)"},
    {TABLES, "items entries forEach", "for (key in x)"},
    {FIBERS, "next call send", "resume"},
    {FIBERS, "done status", "isDone()"},
};

typedef struct {
    char text[LONGEST_SHOWN_NAME + 32]; // empty, or what a message goes on with
} Advice;

static Text shown(Value string) {
    Text text = string_text(string);
    return (Text){text.bytes, MIN(text.size, (size_t)LONGEST_SHOWN_NAME)};
}

static unsigned type_bit(Value value) {
    if (is_string(value)) return STRINGS;
    if (is_array(value)) return ARRAYS;
    if (is_record(value) || is_map(value)) return TABLES;
    return is_kind(value, KIND_FIBER) ? FIBERS : value == VALUE_NIL ? 0 : OTHERS;
}

static const Habit *find_habit(Value receiver, Text name) {
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if ((habits[i].types & type_bit(receiver)) && zr_is_among(name, habits[i].names)) return &habits[i];
    return NULL;
}

static void consider_keys(ZrVm *vm, Spelling *spelling, Value container, int *budget) {
    Value key, value;
    uint64_t cursor = 0;
    while (container != VALUE_NIL && (*budget)-- > 0 && zr_next_entry(vm, container, &cursor, &key, &value))
        zr_spelling_consider(spelling, shown(key));
}

static const Class *class_behind(ZrVm *vm, Value receiver) {
    return is_kind(receiver, KIND_CLASS) ? as_class(receiver) : class_of(vm, receiver);
}

static void consider_members(ZrVm *vm, Spelling *spelling, Value receiver) {
    int budget = MOST_CANDIDATES;
    if (is_record(receiver)) consider_keys(vm, spelling, receiver, &budget);
    for (const Class *owner = class_behind(vm, receiver); owner; owner = owner->parent)
        consider_keys(vm, spelling, is_record(receiver) ? owner->methods : owner->static_methods, &budget);
    if (!is_reference(receiver) && !is_number(receiver)) return;
    Kind kind = is_number(receiver) ? KIND_NUMBER : as_object(receiver)->kind;
    const char *method;
    for (uint32_t i = 0; (method = vm->options.library.method_name(kind, i)) != NULL; i++)
        zr_spelling_consider(spelling, text_of(method));
}

// A name from another language may be misspelt too.
static Advice advise(ZrVm *vm, Value receiver, Value name) {
    Spelling spelling = {.written = shown(name)};
    // Comparing it with one name takes time by the square of its size.
    owe(vm, MOST_CANDIDATES * (2 + spelling.written.size * spelling.written.size / BYTES_PER_FUEL));
    consider_members(vm, &spelling, receiver);
    const Habit *habit = NULL;
    if (!class_behind(vm, receiver)) {
        Text member = spelling.nearest;
        for (size_t i = 0; i < COUNT_OF(habits) && !member.size; i++)
            if (habits[i].types & type_bit(receiver)) zr_spelling_consider_words(&spelling, habits[i].names);
        habit = find_habit(receiver, spelling.written);
        if (!habit && !member.size) habit = find_habit(receiver, spelling.nearest);
    }
    Advice advice = {""};
    if (habit)
        snprintf(advice.text, sizeof advice.text, "; write `%s`", habit->instead);
    else if (spelling.nearest.size)
        snprintf(advice.text, sizeof advice.text, "; did you mean `%.*s`?", SHOW(spelling.nearest));
    return advice;
}

// A class keeps static methods and those of its instances apart, which is easy to forget.
static const char *explain_mix_up(ZrVm *vm, Value receiver, Value name) {
    bool is_class = !is_record(receiver);
    if (zr_find_method(vm, class_behind(vm, receiver), name, !is_class) == VALUE_ABSENT) return NULL;
    return is_class ? "; that method is called on an instance" : "; that method is static, so call it on the class";
}

Value zr_raise_missing_member(ZrVm *vm, Value receiver, Value name) {
    Advice advice = advise(vm, receiver, name);
    const Class *class = class_behind(vm, receiver);
    if (!class) {
        const char *rest = is_map(receiver) && !*advice.text ? "; a map's entries are read as `map[key]`" : advice.text;
        return zr_raise(vm, "%s has no property or method `%.*s`%s", zr_describe_type(receiver, vm), SHOW(shown(name)),
                        rest);
    }
    const char *rest = explain_mix_up(vm, receiver, name);
    if (!rest) rest = advice.text;
    if (!*rest && is_record(receiver) && class->init == VALUE_ABSENT && !zr_field_count(vm, as_record(receiver)))
        rest = "; it has no fields, and no method named `init` to set them";
    return zr_raise(vm, "%.*s has no %s `%.*s`%s", SHOW(shown(reference_value(class->name))),
                    is_record(receiver) ? "field or method" : "static method", SHOW(shown(name)), rest);
}

Value zr_raise_uncallable_member(ZrVm *vm, Value receiver, Value name, Value found) {
    Advice advice = {""};
    if (found == VALUE_NIL && !class_behind(vm, receiver)) advice = advise(vm, receiver, name);
    return zr_raise(vm, "`%.*s` is %s, not a function, so it cannot be called%s", SHOW(shown(name)),
                    zr_describe_type(found, vm), advice.text);
}

Value zr_raise_unsettable_member(ZrVm *vm, Value receiver, Value name) {
    const char *advice = is_map(receiver)                ? "; write `map[key] = value`"
                         : is_kind(receiver, KIND_CLASS) ? "; for what instances share, declare a variable beside it"
                                                         : "";
    return zr_raise(vm, "cannot set the property `%.*s` of %s%s", SHOW(shown(name)), zr_describe_type(receiver, vm),
                    advice);
}
