#include "stdlib/system/input.h"

#include "base/streams/standard_input.h"
#include "stdlib/support/kept.h"
#include "stdlib/system/conversion.h"
#include "stdlib/system/waiting.h"

#define INPUT_NAME "standard input"

typedef struct {
    StringBuilder text;
    size_t gathered; // by the reader, in memory of its own
    bool has_flushed;
} Reading;

// What the reader has gathered counts toward memory and fuel meanwhile, so that an endless line meets a limit.
static bool may_go_on(void *context, size_t gathered) {
    Reading *reading = context;
    ZrVm *vm = reading->text.vm;
    if (!reading->has_flushed && !flush_output(vm)) return false;
    reading->has_flushed = true;
    size_t growth = gathered - MIN(gathered, reading->gathered);
    if (gathered > MOST_STRING_BYTES || !zr_count_memory(vm, (ptrdiff_t)growth)) return zr_out_of_memory(vm), false;
    uint64_t paid = reading->gathered / BYTES_PER_FUEL;
    reading->gathered += growth;
    return charge(vm, reading->gathered / BYTES_PER_FUEL - paid) && zr_check_clock(vm);
}

// How much is gathered at a time depends on the writer's pace, and the fuel that a program uses must not.
static void refund(ZrVm *vm, size_t gathered, bool refunds_fuel) {
    zr_count_memory(vm, -(ptrdiff_t)gathered);
    if (refunds_fuel) refund_fuel(&vm->fuel, gathered / BYTES_PER_FUEL);
}

static char *make_room(void *reading, size_t size) { return zr_make_room(&((Reading *)reading)->text, size); }

Value zr_read_from_input(ZrVm *vm, bool wants_all) {
    Reading reading;
    start_builder(vm, &reading.text);
    reading.gathered = 0;
    reading.has_flushed = false;
    InputRequest request = {wants_all, vm->kept[KEPT_HAS_READ] != VALUE_TRUE, may_go_on, make_room, &reading, 0, NULL};
    InputStatus status = zr_take_input(&request);
    vm->kept[KEPT_HAS_READ] = boolean_value(!request.is_first);
    if (reading.gathered) refund(vm, reading.gathered, status != INPUT_GIVEN_UP);
    if (status == INPUT_GIVEN_UP) return VALUE_FAILED;
    if (status == INPUT_FAILED) return zr_raise_unreadable(vm, INPUT_NAME, request.fault);
    if (status == INPUT_ENDED && !wants_all) return VALUE_NIL;
    Value text = zr_checked_string(vm, builder_text(&reading.text), INPUT_NAME, request.lines_before);
    zr_discard_builder(&reading.text);
    return text;
}
