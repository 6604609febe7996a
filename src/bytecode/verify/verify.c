// Checks that every index in a module points at something of the right kind, and that its layout can hold it.
#include "bytecode/verify/verify.h"

#include "base/text/utf8.h"
#include "bytecode/verify/stack_depths.h"

enum { SPARE_STEPS = 1 << 24 };

// ---- Checks that several parts need

static bool is_version_1(const Verifier *verifier) { return verifier->module->layout != LAYOUT_V2; }

static bool refuse_in_layout(Verifier *verifier, const char *feature) {
    return zr_refuse(verifier, "layout %s cannot hold %s", zr_layout_name(verifier->module->layout), feature);
}

static bool check_limit(Verifier *verifier, const char *what, uint64_t value, uint32_t most) {
    return value <= most ||
           zr_refuse(verifier, "%s is %llu, above the limit of %u", what, (unsigned long long)value, most);
}

static bool check_below(Verifier *verifier, const char *noun, uint32_t index, uint32_t count) {
    if (index < count) return true;
    if (count == 0) return zr_refuse(verifier, "%s %u does not exist; there are none", noun, index);
    return zr_refuse(verifier, "%s %u does not exist; the last is %u", noun, index, count - 1);
}

static bool check_index(Verifier *verifier, ModuleList list, uint32_t index) {
    uint32_t count = zr_list_count(verifier->module, list);
    return index < count || check_below(verifier, zr_list_noun(list), index, count);
}

static bool check_name(Verifier *verifier, uint32_t name) {
    if (!check_index(verifier, LIST_CONSTANTS, name)) return false;
    if (!is_string_constant(verifier->module, name))
        return zr_refuse(verifier, "constant %u serves as a name but is no string", name);
    return true;
}

static bool check_utf8(Verifier *verifier, const char *what, Text text) {
    size_t valid = zr_utf8_valid_size(text);
    return valid == text.size ||
           zr_refuse(verifier, "%s is not UTF-8 at its byte %llu", what, (unsigned long long)valid);
}

// Only NewClosure supplies captures, so a function that is reached in any other way must have none.
static bool check_plain_function(Verifier *verifier, uint32_t index) {
    if (!check_index(verifier, LIST_FUNCTIONS, index)) return false;
    return verifier->module->functions.items[index].capture_count == 0 ||
           zr_refuse(verifier, "function %u has captures, so only NewClosure may name it", index);
}

// ---- Instructions

static bool check_operand(Verifier *verifier, const ModuleFunction *function, OperandKind kind, uint32_t operand) {
    if (is_version_1(verifier) &&
        !check_limit(verifier, "an operand", operand, kind == OPERAND_ARGUMENTS ? UINT8_MAX : UINT16_MAX))
        return false;
    switch (kind) {
    case OPERAND_NAME: return check_name(verifier, operand);
    case OPERAND_TARGET:
        return operand <= function->code.count ||
               zr_refuse(verifier, "the jump to %u leaves the code, which ends at %u", operand, function->code.count);
    case OPERAND_LOCAL: return check_below(verifier, "local", operand, function->local_count);
    case OPERAND_LOCAL_PAIR:
        return check_below(verifier, "local", operand, function->local_count) &&
               check_below(verifier, "local", operand + 1, function->local_count);
    case OPERAND_CAPTURE: return check_below(verifier, "capture", operand, function->capture_count);
    case OPERAND_COUNT:
    case OPERAND_ARGUMENTS: return check_limit(verifier, "the count", operand, MOST_SLOTS);
    case OPERAND_GLOBAL:
        while (is_version_1(verifier) && verifier->module->globals.count <= operand)
            PUSH(verifier->arena, &verifier->module->globals, (ModuleGlobal){.name = NO_INDEX});
        return check_index(verifier, LIST_GLOBALS, operand);
    default: return check_index(verifier, zr_operand_list(kind), operand);
    }
}

static bool check_has_parent(Verifier *verifier, uint32_t class) {
    return verifier->module->classes.items[class].parent_kind != PARENT_NONE ||
           zr_refuse(verifier, "class %u has no parent", class);
}

static bool check_instruction(Verifier *verifier, const ModuleFunction *function, const Bytecode *instruction) {
    const Module *module = verifier->module;
    const uint32_t *operands = instruction->operands;
    if (!layout_has_opcode(module->layout, instruction->opcode)) return refuse_in_layout(verifier, "this instruction");
    for (int i = 0; i < opcode_operand_count(instruction->opcode); i++)
        if (!check_operand(verifier, function, zr_opcodes[instruction->opcode].operands[i], operands[i])) return false;
    switch (instruction->opcode) {
    case OP_CALL:
    case OP_PUSH_FUNCTION: return check_plain_function(verifier, operands[0]);
    case OP_CALL_SUPER: return check_has_parent(verifier, operands[2]);
    case OP_GET_SUPER: return check_has_parent(verifier, operands[1]);
    case OP_ASSIGN_GLOBAL:
        return !module->globals.items[operands[0]].is_constant ||
               zr_refuse(verifier, "global %u is constant", operands[0]);
    default: return true;
    }
}

// ---- Functions

static bool check_signature(Verifier *verifier, uint32_t index) {
    const ModuleFunction *function = &verifier->module->functions.items[index];
    if (function->name != NO_INDEX && !check_name(verifier, function->name)) return false;
    if (!check_limit(verifier, "the number of parameters", function->parameter_count, MOST_SLOTS) ||
        !check_limit(verifier, "the number of optional parameters", function->optional_count,
                     function->parameter_count) ||
        !check_limit(verifier, "the number of captures", function->capture_count, MOST_SLOTS) ||
        !check_limit(verifier, "the number of locals", function->local_count, MOST_SLOTS) ||
        !check_limit(verifier, "the number of instructions", function->code.count, MOST_INSTRUCTIONS))
        return false;
    if (is_version_1(verifier)) {
        if (function->optional_count) return refuse_in_layout(verifier, "optional parameters");
        if (function->capture_count) return refuse_in_layout(verifier, "captures");
        return function->handlers.count == 0 || refuse_in_layout(verifier, "handlers");
    }
    if (index == 0 && (function->parameter_count || function->capture_count))
        return zr_refuse(verifier, "the entry can have neither parameters nor captures");
    uint32_t least = function->parameter_count + (function->optional_count > 0);
    return function->local_count >= least ||
           zr_refuse(verifier, "its parameters need %u locals, but it has %u", least, function->local_count);
}

static bool check_handlers(Verifier *verifier, const ModuleFunction *function) {
    for (uint32_t i = 0; i < function->handlers.count; i++) {
        const Handler *handler = &function->handlers.items[i];
        if (handler->start >= handler->end) return zr_refuse(verifier, "handler %u covers no instruction", i);
        if (handler->end > function->code.count) return zr_refuse(verifier, "handler %u reaches beyond the code", i);
        if (handler->target >= function->code.count)
            return zr_refuse(verifier, "the target of handler %u is no instruction", i);
        if (i > 0 && handler->start < handler[-1].end)
            return zr_refuse(verifier, "handler %u starts before the previous one ends", i);
    }
    return true;
}

static bool check_variable(Verifier *verifier, const ModuleFunction *function, const VariableInfo *variable) {
    if (!check_utf8(verifier, "the name of a variable", variable->name)) return false;
    if (variable->start > variable->end || variable->end > function->code.count)
        return zr_refuse(verifier, "a variable lives from %u to %u, which is no part of the code", variable->start,
                         variable->end);
    switch (variable->place) {
    case PLACE_LOCAL: return check_below(verifier, "a variable's local", variable->index, function->local_count);
    case PLACE_CAPTURE: return check_below(verifier, "a variable's capture", variable->index, function->capture_count);
    default: return check_below(verifier, "a variable's global", variable->index, verifier->module->globals.count);
    }
}

static bool check_debug_data(Verifier *verifier, const ModuleFunction *function) {
    if (function->positions.count) {
        if (function->positions.count != function->code.count)
            return zr_refuse(verifier, "it has %u positions for %u instructions", function->positions.count,
                             function->code.count);
        if (!check_below(verifier, "file", function->file, verifier->module->files.count)) return false;
    }
    FOR_EACH(const VariableInfo, variable, &function->variables)
        if (!check_variable(verifier, function, variable)) return false;
    return true;
}

static bool check_body(Verifier *verifier, uint32_t index) {
    ModuleFunction *function = &verifier->module->functions.items[index];
    if (is_version_1(verifier)) {
        uint32_t needed = zr_locals_needed(function);
        function->local_count = MAX(function->local_count, needed);
    }
    if (!check_handlers(verifier, function) || !check_debug_data(verifier, function)) return false;
    for (uint32_t i = 0; i < function->code.count; i++) {
        verifier->refusal->instruction = i;
        if (!check_instruction(verifier, function, &function->code.items[i])) return false;
    }
    return zr_verify_stack(verifier, function);
}

// ---- Classes

static bool check_method_function(Verifier *verifier, uint32_t index, bool is_static) {
    if (!check_plain_function(verifier, index)) return false;
    const ModuleFunction *function = &verifier->module->functions.items[index];
    return is_static || function->parameter_count > function->optional_count ||
           zr_refuse(verifier, "function %u has no required parameter for the instance", index);
}

static bool check_member_name(Verifier *verifier, uint32_t name) {
    return check_name(verifier, name) &&
           (!is_version_1(verifier) || check_limit(verifier, "the index of a name", name, UINT16_MAX));
}

static bool check_ancestors(Verifier *verifier, uint32_t index) {
    const ModuleClass *classes = verifier->module->classes.items, *class = &classes[index];
    if (class->parent_kind == PARENT_NONE) return true;
    if (is_version_1(verifier)) return refuse_in_layout(verifier, "a class with a parent");
    if (class->parent_kind == PARENT_IMPORT) return check_index(verifier, LIST_IMPORTS, class->parent);
    if (class->parent >= index) return zr_refuse(verifier, "its parent, class %u, must come before it", class->parent);
    uint32_t count = 0;
    for (; class->parent_kind == PARENT_CLASS; class = &classes[class->parent]) count++;
    return check_limit(verifier, "the number of ancestors", count + (class->parent_kind == PARENT_IMPORT),
                       MOST_ANCESTORS);
}

static bool check_class(Verifier *verifier, uint32_t index) {
    const ModuleClass *class = &verifier->module->classes.items[index];
    if (is_version_1(verifier)) {
        if (verifier->module->layout != LAYOUT_V1_CLASSES) return refuse_in_layout(verifier, "classes");
        if (!check_limit(verifier, "the number of methods", class->methods.count, UINT16_MAX)) return false;
    }
    if (!check_member_name(verifier, class->name) || !check_ancestors(verifier, index)) return false;
    if (class->constructor != NO_INDEX) {
        if (!is_version_1(verifier)) return refuse_in_layout(verifier, "a constructor other than the method \"init\"");
        if (!check_method_function(verifier, class->constructor, false)) return false;
    }
    FOR_EACH(const ModuleMethod, method, &class->methods) {
        if (method->is_static && is_version_1(verifier)) return refuse_in_layout(verifier, "static methods");
        if (!check_member_name(verifier, method->name) ||
            !check_method_function(verifier, method->function, method->is_static))
            return false;
    }
    return true;
}

// ---- The other lists

static bool check_constant(Verifier *verifier, uint32_t index) {
    const Constant *constant = &verifier->module->constants.items[index];
    if (constant->kind != CONSTANT_STRING) return true;
    return check_utf8(verifier, "the string", constant->string) &&
           check_limit(verifier, "the size of the string", constant->string.size,
                       is_version_1(verifier) ? UINT16_MAX : INT32_MAX);
}

static bool check_import(Verifier *verifier, uint32_t index) {
    const ModuleImport *import = &verifier->module->imports.items[index];
    if (is_version_1(verifier)) return refuse_in_layout(verifier, "imports");
    return check_name(verifier, import->module) && check_name(verifier, import->member);
}

static bool check_global(Verifier *verifier, uint32_t index) {
    uint32_t name = verifier->module->globals.items[index].name;
    return name == NO_INDEX || check_name(verifier, name);
}

static bool check_key_list(Verifier *verifier, uint32_t index) {
    const IndexVector *keys = &verifier->module->key_lists.items[index];
    if (is_version_1(verifier)) return refuse_in_layout(verifier, "key lists");
    FOR_EACH(const uint32_t, key, keys)
        if (!check_name(verifier, *key)) return false;
    return check_limit(verifier, "the number of keys", keys->count, MOST_SLOTS);
}

static bool check_export(Verifier *verifier, uint32_t index) {
    const ModuleExport *export = &verifier->module->exports.items[index];
    if (is_version_1(verifier)) return refuse_in_layout(verifier, "exports");
    if (!check_name(verifier, export->name)) return false;
    return export->kind == EXPORT_FUNCTION ? check_plain_function(verifier, export->index)
                                           : check_index(verifier, zr_export_list(export->kind), export->index);
}

static bool check_each(Verifier *verifier, ModuleList list, bool (*check)(Verifier *verifier, uint32_t index)) {
    for (uint32_t i = 0, count = zr_list_count(verifier->module, list); i < count; i++) {
        *verifier->refusal = (Refusal){.list = list, .index = i, .instruction = NO_INDEX};
        if (!check(verifier, i)) return false;
    }
    return true;
}

static bool check_module(Verifier *verifier) {
    const Module *module = verifier->module;
    if (module->functions.count == 0) return zr_refuse(verifier, "there is no function to start with");
    if (module->unknown_sections.count && is_version_1(verifier)) return refuse_in_layout(verifier, "sections");
    FOR_EACH(const Text, file, &module->files)
        if (!check_utf8(verifier, "the name of a source file", *file)) return false;
    // Bodies come last: what an instruction pops depends on the signatures, classes and key lists that it names.
    return check_each(verifier, LIST_CONSTANTS, check_constant) && check_each(verifier, LIST_IMPORTS, check_import) &&
           check_each(verifier, LIST_GLOBALS, check_global) && check_each(verifier, LIST_KEY_LISTS, check_key_list) &&
           check_each(verifier, LIST_FUNCTIONS, check_signature) && check_each(verifier, LIST_CLASSES, check_class) &&
           check_each(verifier, LIST_EXPORTS, check_export) && check_each(verifier, LIST_FUNCTIONS, check_body);
}

bool zr_verify_quietly(Arena *arena, Module *module, Refusal *refusal) {
    *refusal = (Refusal){.list = LIST_NONE, .instruction = NO_INDEX};
    Verifier verifier = {.arena = arena,
                         .scratch = zr_arena_child(arena),
                         .module = module,
                         .refusal = refusal,
                         .spare_steps = SPARE_STEPS};
    bool is_sound = check_module(&verifier);
    ASSERT_SAYING(is_sound == !refusal->message.bytes, "a check has failed without a cause, or gone on after one");
    zr_arena_free(verifier.scratch);
    return is_sound;
}

bool zr_verify_module(Arena *arena, Module *module, Text path, Diagnostics *diagnostics) {
    Refusal refusal;
    if (zr_verify_quietly(arena, module, &refusal)) return true;
    zr_report_file_error(diagnostics, path, "%.*s", SHOW(refusal.message));
    return false;
}
