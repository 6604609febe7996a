#include "guests/atlas/analysis.h"

GuestPlace zr_atlas_place(const AtlasAnalysis *analysis, uint32_t index) {
    const AtlasProgram *program = analysis->program;
    GuestPlace place = {analysis->routines.items[analysis->sites[index].routine].name, index, {0}};
    if (program->spans.count) place.span = program->spans.items[MIN(index, program->spans.count - 1)];
    return place;
}

bool zr_atlas_refuse(AtlasAnalysis *analysis, uint32_t index, const char *format, ...) {
    if (analysis->failed) return false;
    analysis->failed = true;
    TextBuilder message = {.arena = analysis->arena};
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&message, format, arguments);
    va_end(arguments);
    const AtlasProgram *program = analysis->program;
    GuestPlace place = zr_atlas_place(analysis, index);
    if (program->source)
        zr_report_error(analysis->diagnostics, program->source, place.span, "%s", zr_built_text(&message).bytes);
    else
        zr_report_file_error(analysis->diagnostics, program->path, "%.*s, instruction %u: %s", SHOW(place.function),
                             index, zr_built_text(&message).bytes);
    return false;
}

bool zr_atlas_charge(AtlasAnalysis *analysis, uint32_t index, uint64_t units) {
    analysis->budget -= (int64_t)units;
    if (analysis->budget < 0)
        zr_atlas_refuse(analysis, index, "checking this code would take too long; split it into smaller functions");
    return !analysis->failed;
}

int zr_atlas_successors(const AtlasAnalysis *analysis, uint32_t index, uint32_t successors[2]) {
    const AtlasSite *site = &analysis->sites[index];
    int count = 0;
    if (site->opcode == ATLAS_JMP || site->opcode == ATLAS_JMP_Z) successors[count++] = site->operand;
    bool stops = site->opcode == ATLAS_JMP || site->opcode == ATLAS_RETURN || site->opcode == ATLAS_HALT ||
                 (site->opcode == ATLAS_CALL_INDIRECT && site->operand == NO_INDEX);
    if (!stops) successors[count++] = index + 1;
    return count;
}

uint32_t zr_atlas_pop_count(const AtlasAnalysis *analysis, const AtlasSite *site) {
    if (site->opcode == ATLAS_CALL) return analysis->routines.items[site->operand].arity;
    if (site->opcode == ATLAS_CALL_INDIRECT && site->operand != NO_INDEX) return site->operand + 1;
    return (uint32_t)strlen(atlas_site_form(site)->pops);
}
