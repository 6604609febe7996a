#include "bytecode/verify/verifier.h"

enum { LONGEST_NAME_SHOWN = 80 };

static void describe_place(TextBuilder *out, const Module *module, const Refusal *place) {
    zr_append_format(out, "%s %u", zr_list_noun(place->list), place->index);
    uint32_t name = zr_item_name(module, place->list, place->index);
    if (is_string_constant(module, name) && module->constants.items[name].string.size <= LONGEST_NAME_SHOWN)
        zr_append_format(out, " (%.*s)", SHOW(module->constants.items[name].string));
    if (place->instruction != NO_INDEX) {
        Opcode opcode = module->functions.items[place->index].code.items[place->instruction].opcode;
        zr_append_format(out, ", instruction %u (%s)", place->instruction, zr_mnemonic(opcode, module->layout));
    }
    zr_append(out, TEXT(": "));
}

bool zr_refuse(Verifier *verifier, const char *format, ...) {
    TextBuilder out = {.arena = verifier->arena};
    if (verifier->refusal->list != LIST_NONE) describe_place(&out, verifier->module, verifier->refusal);
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&out, format, arguments);
    va_end(arguments);
    verifier->refusal->message = zr_built_text(&out);
    return false;
}
