// Writes src/stdlib/unicode/case_tables.h from the Unicode Character Database (on Debian, the package unicode-data):
//
//     cc -o case_tables generators/case_tables.c
//     ./case_tables /usr/share/unicode/{UnicodeData,SpecialCasing,DerivedCoreProperties}.txt >
//     src/stdlib/unicode/case_tables.h
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CODE_COUNT = 0x110000, LONGEST_RANGE = 511, LONGEST_LINE = 1024 };

typedef struct {
    const char *name;
    int simple_field, special_field; // the columns of the two files that hold this case
} Case;

static FILE *open_or_exit(const char *path) {
    FILE *file = fopen(path, "r");
    if (file) return file;
    perror(path);
    exit(1);
}

// Where a column starts; they are divided by semicolons.
static const char *field(const char *line, int index) {
    for (; index; index--) {
        line += strcspn(line, ";");
        if (*line) line++;
    }
    return line;
}

static long *read_shifts(const char *path, int column) {
    long *shifts = calloc(CODE_COUNT + 2, sizeof *shifts);
    if (!shifts) exit(1);
    FILE *file = open_or_exit(path);
    for (char line[LONGEST_LINE]; fgets(line, sizeof line, file);) {
        long code = strtol(line, NULL, 16), changed = strtol(field(line, column), NULL, 16);
        if (changed && code >= 0 && code < CODE_COUNT) shifts[code] = changed - code;
    }
    fclose(file);
    return shifts;
}

// Letters come in blocks, as A to Z, or with their two cases taking turns.
static void write_ranges(const char *path, Case letter_case) {
    long *shifts = read_shifts(path, letter_case.simple_field);
    printf("\nstatic const CaseRange %s_ranges[] = {", letter_case.name);
    for (long first = 0, written = 0; first < CODE_COUNT; first++) {
        if (!shifts[first]) continue;
        long stride = shifts[first + 1] ? 1 : 2, count = 1, last = first;
        for (; count < LONGEST_RANGE && shifts[last + stride] == shifts[first]; last += stride, count++)
            if (stride == 2 && shifts[last + 1]) break;
        printf("%s{0x%04lX, %ld, %ld, %ld},", written++ % 4 ? " " : "\n    ", first, count, stride, shifts[first]);
        first = last;
    }
    printf("\n};\n");
    free(shifts);
}

// Those that depend on no language or context. All lie in the first plane.
static void write_expansions(const char *path, Case letter_case) {
    static long expansions[0x10000][3];
    memset(expansions, 0, sizeof expansions);
    FILE *file = open_or_exit(path);
    for (char line[LONGEST_LINE]; fgets(line, sizeof line, file);) {
        long code = strtol(line, NULL, 16);
        if (code <= 0 || code > 0xFFFF || strncmp(field(line, 4), " #", 2) != 0) continue;
        char *rest = line + (field(line, letter_case.special_field) - line);
        for (int i = 0; i < 3; i++) expansions[code][i] = strtol(rest, &rest, 16);
    }
    fclose(file);
    printf("\nstatic const CaseExpansion %s_expansions[] = {", letter_case.name);
    for (long code = 0, written = 0; code <= 0xFFFF; code++) {
        const long *to = expansions[code];
        if (!to[1]) continue;
        printf("%s{0x%04lX, {0x%04lX, 0x%04lX, 0x%04lX}},", written++ % 3 ? " " : "\n    ", code, to[0], to[1], to[2]);
    }
    printf("\n};\n");
}

// The code points that have a property, as runs.
static void write_property(const char *path, const char *property, const char *name) {
    static char has[CODE_COUNT + 1];
    memset(has, 0, sizeof has);
    FILE *file = open_or_exit(path);
    for (char line[LONGEST_LINE]; fgets(line, sizeof line, file);) {
        if (line[0] == '#' || strncmp(field(line, 1), property, strlen(property)) != 0) continue;
        char *rest;
        long first = strtol(line, &rest, 16), last = *rest == '.' ? strtol(rest + 2, NULL, 16) : first;
        for (long code = first; code >= 0 && code <= last && code < CODE_COUNT; code++) has[code] = 1;
    }
    fclose(file);
    printf("\nstatic const CodeRun %s_runs[] = {", name);
    for (long first = 0, written = 0, count; first < CODE_COUNT; first += count ? count : 1) {
        for (count = 0; count < LONGEST_RANGE && has[first + count];) count++;
        if (count) printf("%s{0x%04lX, %ld},", written++ % 7 ? " " : "\n    ", first, count);
    }
    printf("\n};\n");
}

int main(int count, char **arguments) {
    if (count != 4) {
        fprintf(stderr, "usage: case_tables UnicodeData.txt SpecialCasing.txt DerivedCoreProperties.txt\n");
        return 2;
    }
    const Case cases[] = {{"upper", 12, 3}, {"lower", 13, 1}};
    printf("// Written by generators/case_tables.c from the Unicode Character Database, for unicode.c alone.\n");
    printf("// clang-format off\n");
    for (int i = 0; i < 2; i++) {
        write_ranges(arguments[1], cases[i]);
        write_expansions(arguments[2], cases[i]);
    }
    write_property(arguments[3], " Cased ", "cased");
    write_property(arguments[3], " Case_Ignorable ", "case_ignorable");
    return fflush(stdout) != 0;
}
