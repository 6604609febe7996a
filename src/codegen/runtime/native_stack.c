// The C side of running code: calling it, and walking its frames.
//
// Frames have no frame pointer and are not linked. Below each lies the address to which its call returns; that leads to
// the unit, which knows the size of the frame and thereby where the next one starts.
#include "codegen/runtime/code_space.h"

typedef struct CodeSegment {
    struct CodeSegment *outer;
    uint64_t *outer_top;
    void *data;
} CodeSegment;

static CodeLink *link_of(const CodeSpace *space, void *context) {
    return (CodeLink *)((char *)context + space->options.link_offset);
}

static bool is_entry(const CodeSpace *space, const void *address) {
    const CodeUnit *unit = zr_find_unit(space, (uintptr_t)address + 1);
    return unit && unit->code == address;
}

uint64_t zr_code_call(CodeSpace *space, void *context, const void *entry, const uint64_t *arguments, uint32_t count,
                      void *segment_data) {
    ASSERT(count <= MOST_NATIVE_ARGUMENTS && is_entry(space, entry));
    uint64_t words[MOST_NATIVE_ARGUMENTS] = {0};
    for (uint32_t i = 0; i < count; i++) words[i] = arguments[i];
    CodeLink *link = link_of(space, context);
    CodeSegment segment = {link->segment, link->top, segment_data};
    link->segment = &segment;
    link->top = NULL;
    uint64_t result = ((EnterRoutine)space->environment.routines[ROUTINE_ENTER])(context, entry, words);
    ASSERT(link->segment == &segment);
    link->segment = segment.outer;
    link->top = segment.outer_top;
    return result;
}

// ---- Walking

static const SafepointRecord *find_safepoint(const CodeUnit *unit, uintptr_t address) {
    uintptr_t offset = address - (uintptr_t)unit->code;
    uint32_t low = 0, high = unit->safepoint_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (unit->safepoints[middle].offset == offset) return &unit->safepoints[middle];
        if (unit->safepoints[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

// Moves on to the frame at `next`. Returns false if that is where C entered the segment.
static bool read_frame(CodeFrame *frame) {
    if (!frame->next) return false;
    uintptr_t address = (uintptr_t)frame->next[-1];
    CodeUnit *unit = frame->unit;
    if (!unit || address - (uintptr_t)unit->code > unit->instruction_size) unit = zr_find_unit(frame->space, address);
    const SafepointRecord *record = unit ? find_safepoint(unit, address) : NULL;
    ASSERT_SAYING(unit, "a frame returns into code that has been freed");
    ASSERT_SAYING(record || !unit->safepoint_count, "a frame is walked that is not at a safepoint");
    if (!record) return false;
    frame->unit = unit;
    frame->data = record->data;
    frame->segment_data = frame->segment->data;
    frame->has_exited = record->is_exit;
    frame->root_count = record->place_count;
    frame->roots = unit->places + record->first_place;
    frame->base = frame->next;
    frame->next += unit->frame_words + 1;
    return true;
}

CodeFrame zr_code_walk(const CodeSpace *space, void *context) {
    const CodeLink *link = link_of(space, context);
    return (CodeFrame){.space = space, .segment = link->segment, .next = link->top};
}

bool zr_code_next_frame(CodeFrame *frame) {
    frame->starts_segment = !frame->unit;
    for (; frame->segment; frame->segment = frame->segment->outer) {
        if (read_frame(frame)) return true;
        frame->next = frame->segment->outer_top;
        frame->starts_segment = true;
    }
    return false;
}

CodeRoot zr_code_root(const CodeFrame *frame, uint32_t index) {
    ASSERT(index < frame->root_count);
    uint32_t place = frame->roots[index];
    return (CodeRoot){place & PLACE_TYPE_MASK, frame->base - TARGET_SAVE_AREA + (place >> PLACE_INDEX_SHIFT)};
}
