// A test is a small program that says in its comments what it should do. Assembly writes `;` in place of `//`.
//
// These may end any line:
//
//   // expect: TEXT                  the next line of standard output; all of the output must be expected
//   // expect error: WORDS           the program is rejected (status 3) with an error on this line that holds WORDS;
//                                    every error must be expected
//   // expect error at 12:5: WORDS   the same for a given line, and if you like a column
//   // expect warning: WORDS         a warning on this line, or `at` another
//   // expect failure: WORDS         the run ends (status 1) with an error on this line, or `at` another
//   // expect stderr: WORDS          standard error holds WORDS; a run that succeeds must otherwise leave it empty
//   // expect status: 4              the exit status, where it is not 0 or implied above
//
// These start a line:
//
//   // options: --fuel 1000          options for the run
//   // arguments: a {folder}/b.txt   arguments for the program; {folder} is the folder that holds the test
//   // input: TEXT                   the next line of standard input
//   // command: check                a subcommand to use in place of `run`; the test then has only the plain mode
//   // skip: collect O0              modes, or kinds of stress, that would be too slow or have no meaning
//   // skip: verify                  the modes that collect at every allocation run it, but without the heap verifier
//   // needs: re                     optional modules without which the test is skipped. One that it calls by name, as
//                                    in `json.parse`, goes without saying
//   // lacks: json                   the test is only for a build without that module
//   // imported                      no test, only a file that others import
//   // file: shapes.qz               in a page of the docs: no test, but a file beside the examples that follow
//
// Every test runs in an empty folder of its own, where it may write.
#ifndef TESTS_RUNNER_EXPECTATIONS_H
#define TESTS_RUNNER_EXPECTATIONS_H

#include "system.h"

typedef enum { REMARK_ERROR, REMARK_WARNING, REMARK_FAILURE } RemarkKind;

// A message about a place in the source.
typedef struct {
    RemarkKind kind;
    unsigned line, column; // an expected column of 0 stands for any
    Text words;
} Remark;

typedef VECTOR(Remark) Remarks;

typedef struct {
    const char *comment; // what opens a comment in the test's language
    unsigned count;      // of comments that expect something
    unsigned bad_line;   // of a comment that starts like an expectation and is none, or 0
    int status;
    TextBuilder output, input;
    Remarks remarks;
    Words error_words, options, arguments, command, skipped_modes, needs, lacks, file;
    bool only_imported;
} Expectations;

Expectations zr_read_expectations(Arena *arena, Text source, const char *comment);

// A line or more for each way in which the program in the file `name` did not do as expected.
Text zr_judge(Arena *arena, Expectations *expected, const char *name, Outcome outcome);

#endif
