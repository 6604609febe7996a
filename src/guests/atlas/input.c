#include "guests/atlas/input.h"

#include "base/streams/standard_input.h"
#include "base/text/utf8.h"
#include "guests/atlas/formatting.h"

typedef struct {
    AtlasMachine *machine;
    int64_t paid;
} Reading;

// More than the line may have been gathered and paid for meanwhile.
static bool pay_for(Reading *reading, size_t size) {
    GuestRun *run = reading->machine->run;
    run->reserve += reading->paid;
    reading->paid = (int64_t)size;
    return guest_spend(run, reading->paid);
}

static bool may_go_on(void *context, size_t gathered) {
    Reading *reading = context;
    GuestRun *run = reading->machine->run;
    run->options.write(run->options.write_context, false, TEXT(""));
    if (!guest_has_room(run, gathered)) return zr_guest_out_of_memory(run);
    return pay_for(reading, gathered) && zr_guest_check_clock(run);
}

static char *make_room(void *context, size_t size) {
    Reading *reading = context;
    return pay_for(reading, size) ? zr_atlas_extend_text(reading->machine, size) : NULL;
}

static uint64_t refuse(GuestRun *run, const char *reason) {
    return zr_guest_stop(run, GUEST_FAILED, "cannot read standard input: %s", reason);
}

uint64_t zr_atlas_read_line(AtlasMachine *machine, const AtlasType *type) {
    GuestRun *run = machine->run;
    if (!run->options.may_read) return zr_guest_stop(run, GUEST_FAILED, "input: the sandbox allows no input");
    machine->text_size = 0;
    InputRequest request = {.may_go_on = may_go_on, .make_room = make_room, .context = &(Reading){machine, 0}};
    InputStatus status = zr_take_input(&request);
    if (status == INPUT_GIVEN_UP) return 0;
    if (status == INPUT_FAILED) return refuse(run, request.fault);
    Text line = formatted_text(machine);
    size_t valid = zr_utf8_valid_size(line);
    if (valid == line.size) return object_value(zr_atlas_string(machine, type, line));
    char reason[LONGEST_REFUSAL];
    zr_describe_stray_byte(line, valid, request.lines_before, reason);
    return refuse(run, reason);
}
