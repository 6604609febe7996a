// The judge says what a program should do, without any part of our compiler or machine: the program is translated to
// JavaScript, and Node.js runs that on the prelude in prelude/.
#ifndef TESTS_GENERATOR_JUDGE_JUDGE_H
#define TESTS_GENERATOR_JUDGE_JUDGE_H

#include "system.h"

// The program's output shows something that the docs leave open, such as the wording of an error of the engine.
enum { STATUS_UNSPECIFIED = -3 };

// The program must be valid. Syntax that the translator does not know ends the test program.
Text zr_translate_program(Arena *arena, Text program);

// Runs all the programs in one process, for which it writes them to `folder`. The `errors` of each outcome are words
// that the report of an uncaught error must hold. If Node.js fails, so does each program from there on.
Outcome *zr_ask_judge(Arena *arena, const Text *programs, size_t count, const char *folder, double seconds);

#endif
