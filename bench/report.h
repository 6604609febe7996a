// The report is Markdown with aligned tables, so that the same text serves the terminal and the docs. It is printed
// as it grows. A figure that was not measured is NaN, and shows as a dash.
#ifndef ZR_BENCH_REPORT_H
#define ZR_BENCH_REPORT_H

#include "bench.h"

// A table, filled row by row.
typedef struct Grid {
    Arena *arena;
    VECTOR(struct GridCell) cells;
    uint32_t columns;
} Grid;

// `headings` are separated by `|`.
Grid zr_grid(Arena *arena, const char *headings);
void zr_grid_text(Grid *grid, const char *text);
void zr_grid_number(Grid *grid, double number, int decimals);
void zr_grid_end_row(Grid *grid);

// A paragraph, or a heading if it starts with `#`.
void zr_report_text(Bench *bench, const char *format, ...) PRINTF_LIKE(2, 3);

// Columns of numbers that hold only dashes are left out.
void zr_report_grid(Bench *bench, const Grid *grid);

typedef enum { AT_MOST, AT_LEAST } Bound;

// Adds a row to the table of targets, unless the figure is NaN. A missed target does not fail the run.
void zr_report_target(Bench *bench, double figure, Bound bound, double goal, const char *format, ...) PRINTF_LIKE(5, 6);

void zr_report_begin(Bench *bench);

// Adds the table of targets, and writes the report to its file.
void zr_report_end(Bench *bench);

#endif
