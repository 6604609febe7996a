#include "race.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    Bench *bench;
    const char *name;
    const char *witness; // the entrant whose output the others must match
    Text expected;
} Race;

// Takes the last line off the output, and reads it as a number.
static double take_own_time(Outcome *outcome) {
    Text *output = &outcome->output;
    if (output->size > 0) output->size--;
    while (output->size > 0 && output->bytes[output->size - 1] != '\n') output->size--;
    double seconds = strtod(output->bytes + output->size, NULL);
    if (!(seconds > 0)) outcome->failure = "its last line is not a time";
    return seconds;
}

static bool agrees(Race *race, const Entrant *entrant, Text output) {
    if (!race->witness) {
        race->witness = entrant->label;
        race->expected = output;
    }
    if (text_equals(output, race->expected)) return true;
    zr_bench_fail(race->bench, "%s: the outputs differ\n-- %s:\n%.*s-- %s:\n%.*s", race->name, entrant->label,
                  SHOW(output), race->witness, SHOW(race->expected));
    return false;
}

static bool run_once(Race *race, Entrant *entrant) {
    Outcome outcome = zr_run_command(race->bench->arena, &entrant->command);
    double seconds = (race->bench->cpu_clock ? outcome.cpu_seconds : outcome.wall_seconds) - entrant->handicap;
    if (entrant->self_timed && !outcome.failure) seconds = take_own_time(&outcome);
    if (outcome.failure) {
        zr_bench_fail(race->bench, "%s on %s: %s", race->name, entrant->label, outcome.failure);
        return false;
    }
    entrant->seconds = fmin(entrant->seconds, seconds);
    entrant->peak_bytes = fmin(entrant->peak_bytes, outcome.peak_bytes);
    return agrees(race, entrant, outcome.output);
}

void zr_race(Bench *bench, const char *name, Entrant *entrants, int count, int runs) {
    Race race = {.bench = bench, .name = name};
    fprintf(stderr, "running %s\n", name);
    for (int i = 0; i < count; i++) entrants[i].seconds = entrants[i].peak_bytes = NAN;
    for (int run = 0; run < runs; run++) {
        for (int i = count - 1; i >= 0; i--) {
            Entrant *entrant = &entrants[i];
            if (!entrant->command.words[0] || run_once(&race, entrant)) continue;
            *entrant = (Entrant){.label = entrant->label, .seconds = NAN, .peak_bytes = NAN};
        }
    }
}
