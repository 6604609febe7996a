// What an input sees in place of the operating system. It can reach no real file, whatever paths it makes up, and
// clock and chance are the same in every run. The linker sends the calls here; CMakeLists.txt lists them.
#ifndef TESTS_FUZZ_WORLD_H
#define TESTS_FUZZ_WORLD_H

#include "base/text/text.h"

typedef struct {
    bool is_entered; // otherwise files are real, for the driver's own use
    Text program;    // the contents of any main.qz; every other .qz file is the same small module
    Text input;      // what is yet to be read from standard input
    bool has_idled;  // every other look at the input finds that nothing has come yet
    double seconds;  // only sleeping moves the clock
} World;

extern World zr_world;

#endif
