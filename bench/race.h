// A race runs commands that do the same work. They take turns, so that a slow spell of the machine falls on all of
// them, and each keeps its best run, since noise only ever adds time.
#ifndef ZR_BENCH_RACE_H
#define ZR_BENCH_RACE_H

#include "bench.h"
#include "process.h"

typedef struct {
    const char *label;
    Command command; // one without words takes no part
    double handicap; // seconds to take off each run
    bool self_timed; // its last line of output is the time to report, in seconds, and is not compared

    // The results: NaN for an entrant that took no part or failed, which carries through to every ratio.
    double seconds, peak_bytes;
} Entrant;

// An entrant that fails, or prints something other than the last entrant did, fails the whole run. So list the peers
// after the commands under test.
void zr_race(Bench *bench, const char *name, Entrant *entrants, int count, int runs);

#endif
