// The targets without libFuzzer, in any build: a pass of seeded mutations, which is the same every time.
#include "base/files/read_file.h"
#include "finding.h"
#include "random.h"
#include "target.h"

static const char usage[] = "usage, in the project's root:\n"
                            "  fuzz_seeded COUNT LAST_INPUT     try COUNT inputs on each target\n"
                            "  fuzz_seeded TARGET FILE          try one input\n"
                            "  fuzz_seeded --list               name the targets\n"
                            "  fuzz_seeded --sow TARGET FOLDER  write a target's seeds\n";

static Text some_seed(const Seeds *seeds, uint64_t *random) {
    return seeds->list.items[random_below(random, seeds->list.count)];
}

// Replaces a few bytes by one that is near the first, by any other, or by a piece of some seed.
static Text mutate(Arena *arena, Text input, const Seeds *seeds, uint64_t *random) {
    size_t start = random_below(random, (uint32_t)input.size), dropped = 1;
    TextBuilder out = {.arena = arena};
    zr_append(&out, (Text){input.bytes, start});
    uint32_t way = random_below(random, 4);
    if (way < 2) {
        zr_append_byte(&out, (uint8_t)(input.bytes[start] + random_below(random, 5) - 2));
    } else if (way == 2) {
        zr_append_byte(&out, (uint8_t)random_below(random, 256));
    } else {
        Text piece = some_seed(seeds, random);
        piece = text_from(piece, random_below(random, (uint32_t)piece.size));
        piece.size = random_below(random, (uint32_t)MIN(piece.size, 24));
        zr_append(&out, piece);
        dropped = random_below(random, 2) ? piece.size : random_below(random, 8);
    }
    zr_append(&out, text_from(input, MIN(start + dropped, input.size)));
    return zr_built_text(&out);
}

static void save(const char *path, Text contents) {
    FILE *file = fopen(path, "wb");
    bool is_written = file && (!contents.size || fwrite(contents.bytes, contents.size, 1, file) == 1);
    require(is_written && fclose(file) == 0, "the driver can write its files");
}

// In a block of its exact size, so that AddressSanitizer sees a read past the end.
static void try_copy(const Target *target, Text input) {
    char *copy = malloc(MAX(input.size, 1));
    require(copy, "there is memory for an input");
    zr_try_input(target, (Text){memcpy(copy, input.bytes, input.size), input.size});
    free(copy);
}

// Each input is saved before it is tried, so a crash leaves the one that caused it.
static void run_pass(Arena *arena, const Target *target, uint32_t count, const char *last_input) {
    Seeds seeds = zr_gather_seeds(arena, target);
    printf("%s: %u inputs from %u seeds, each kept as %s\n", target->name, count, seeds.list.count, last_input);
    fflush(stdout);
    for (uint32_t i = 1; i <= count; i++) {
        uint64_t random = random_start(i);
        Text input = some_seed(&seeds, &random);
        for (uint32_t changes = 1 + random_below(&random, 2); changes; changes--)
            input = mutate(arena, input, &seeds, &random);
        save(last_input, input);
        try_copy(target, input);
    }
}

static void write_seeds(Arena *arena, const Target *target, const char *folder) {
    Seeds seeds = zr_gather_seeds(arena, target);
    for (uint32_t i = 0; i < seeds.list.count; i++)
        save(zr_text_format(arena, "%s/seed-%u", folder, i).bytes, seeds.list.items[i]);
}

int main(int count, char **arguments) {
    Arena arena = zr_arena(zr_system_allocator());
    uint32_t inputs = count == 3 ? (uint32_t)strtoul(arguments[1], NULL, 10) : 0;
    Text input;
    if (inputs) {
        for (const Target *const *target = zr_targets; *target; target++)
            run_pass(&arena, *target, inputs, arguments[2]);
    } else if (count == 3 && zr_read_file(&arena, arguments[2], &input) == 0) {
        try_copy(zr_target_named(arguments[1]), input);
    } else if (count == 2 && strcmp(arguments[1], "--list") == 0) {
        for (const Target *const *target = zr_targets; *target; target++) puts((*target)->name);
    } else if (count == 4 && strcmp(arguments[1], "--sow") == 0) {
        write_seeds(&arena, zr_target_named(arguments[2]), arguments[3]);
    } else {
        fputs(usage, stderr);
        return 2;
    }
    zr_arena_free(&arena);
    return 0;
}
