#include "report.h"

#include <math.h>
#include <stdio.h>

typedef struct GridCell {
    Text text;
    bool is_number, is_missing;
} GridCell;

typedef struct {
    int width; // 0 for a column that is left out
    bool to_the_right;
} Column;

void zr_grid_text(Grid *grid, const char *text) { PUSH(grid->arena, &grid->cells, (GridCell){.text = text_of(text)}); }

void zr_grid_number(Grid *grid, double number, int decimals) {
    Text text = isnan(number) ? TEXT("-") : zr_text_format(grid->arena, "%.*f", decimals, number);
    PUSH(grid->arena, &grid->cells, (GridCell){text, true, isnan(number)});
}

void zr_grid_end_row(Grid *grid) {
    while (grid->cells.count % grid->columns != 0) zr_grid_number(grid, NAN, 0);
}

Grid zr_grid(Arena *arena, const char *headings) {
    Grid grid = {.arena = arena};
    do {
        Text heading = {headings, strcspn(headings, "|")};
        PUSH(arena, &grid.cells, (GridCell){.text = heading});
        headings += heading.size;
    } while (*headings++);
    grid.columns = grid.cells.count;
    return grid;
}

// Ends a block of the report that began at `start`, and prints it.
static void end_block(Bench *bench, size_t start) {
    zr_append_byte(&bench->report, '\n');
    fputs(zr_built_text(&bench->report).bytes + start, stdout);
    fflush(stdout);
}

void zr_report_text(Bench *bench, const char *format, ...) {
    size_t start = bench->report.bytes.count;
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&bench->report, format, arguments);
    va_end(arguments);
    zr_append_byte(&bench->report, '\n');
    end_block(bench, start);
}

static Column measure_column(const Grid *grid, uint32_t index) {
    Column column = {.width = (int)grid->cells.items[index].text.size};
    bool has_content = false;
    for (uint32_t i = index + grid->columns; i < grid->cells.count; i += grid->columns) {
        const GridCell *cell = &grid->cells.items[i];
        if ((int)cell->text.size > column.width) column.width = (int)cell->text.size;
        column.to_the_right |= cell->is_number;
        has_content |= !cell->is_missing;
    }
    return has_content ? column : (Column){0};
}

static void write_row(TextBuilder *out, const GridCell *cells, const Column *columns, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        int width = columns[i].to_the_right ? columns[i].width : -columns[i].width;
        if (width != 0) zr_append_format(out, "| %*.*s ", width, SHOW(cells[i].text));
    }
    zr_append(out, TEXT("|\n"));
}

static void write_rule(TextBuilder *out, const Column *columns, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (columns[i].width == 0) continue;
        zr_append_byte(out, '|');
        for (int dash = 0; dash <= columns[i].width; dash++) zr_append_byte(out, '-');
        zr_append_byte(out, columns[i].to_the_right ? ':' : '-');
    }
    zr_append(out, TEXT("|\n"));
}

void zr_report_grid(Bench *bench, const Grid *grid) {
    if (grid->cells.count == grid->columns) return;
    size_t start = bench->report.bytes.count;
    Column *columns = ARENA_ARRAY(bench->arena, Column, grid->columns);
    for (uint32_t i = 0; i < grid->columns; i++) columns[i] = measure_column(grid, i);
    for (uint32_t first = 0; first < grid->cells.count; first += grid->columns) {
        write_row(&bench->report, grid->cells.items + first, columns, grid->columns);
        if (first == 0) write_rule(&bench->report, columns, grid->columns);
    }
    end_block(bench, start);
}

void zr_report_target(Bench *bench, double figure, Bound bound, double goal, const char *format, ...) {
    if (isnan(figure)) return;
    TextBuilder description = {.arena = bench->arena};
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(&description, format, arguments);
    va_end(arguments);

    Grid *grid = bench->targets;
    zr_grid_text(grid, zr_built_text(&description).bytes);
    zr_grid_number(grid, figure, goal < 100 ? 2 : 0);
    zr_grid_text(grid, zr_text_format(bench->arena, "at %s %.10g", bound == AT_MOST ? "most" : "least", goal).bytes);
    zr_grid_text(grid, (bound == AT_MOST ? figure <= goal : figure >= goal) ? "yes" : "**no**");
}

void zr_report_begin(Bench *bench) {
    bench->report = (TextBuilder){.arena = bench->arena};
    bench->targets = ARENA_NEW(bench->arena, Grid);
    *bench->targets = zr_grid(bench->arena, "target|measured|goal|met");
    zr_report_text(bench, "# Benchmark results");
}

void zr_report_end(Bench *bench) {
    if (bench->targets->cells.count > bench->targets->columns) zr_report_text(bench, "## Targets");
    zr_report_grid(bench, bench->targets);
    if (bench->failed) zr_report_text(bench, "**Some commands failed or disagreed, and are left out above.**");
    Text report = zr_built_text(&bench->report);
    zr_bench_write(bench, "benchmarks.md", (Text){report.bytes, report.size - 1});
}
