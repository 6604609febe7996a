// Each panel shows three engines, as multiples of the time of the middle one.
#include "results.h"

#include <math.h>

enum { BARS = 3, BAR_HEIGHT = 9, ROW_HEIGHT = 36, TOP = 76, NAME_WIDTH = 116, PANEL_WIDTH = 390, UNIT = 110 };

// A longer bar is cut here, and only its label tells its length.
enum { LONGEST = 3 };

typedef struct {
    const char *title;
    Engine engines[BARS];
} Panel;

static const Panel panels[] = {
    {"Native code", {QUARTZ, LUAJIT, NODE}},
    {"Interpreters", {QUARTZ_NO_JIT, LUAJIT_JOFF, LUA}},
};

static const char *const colours[BARS] = {"#c2337a", "#4a7fb5", "#b8bcc2"};

static int row_top(uint32_t row) { return TOP + (int)row * ROW_HEIGHT; }

static void draw_text(TextBuilder *svg, int x, int y, const char *style, const char *text) {
    zr_append_format(svg, "<text x=\"%d\" y=\"%d\"%s>%s</text>\n", x, y, style, text);
}

static void draw_box(TextBuilder *svg, int x, int y, int width, int height, const char *colour) {
    zr_append_format(svg, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n", x, y, width, height,
                     colour);
}

static void draw_bar(TextBuilder *svg, int left, uint32_t row, int bar, double ratio) {
    if (isnan(ratio)) return;
    int top = row_top(row) + bar * BAR_HEIGHT, width = (int)lround(fmin(ratio, LONGEST) * UNIT);
    draw_box(svg, left, top, width, BAR_HEIGHT - 1, colours[bar]);
    if (ratio > LONGEST) draw_box(svg, left + width - 10, top, 3, BAR_HEIGHT - 1, "#fff");
    const char *label = zr_text_format(svg->arena, "%.2f", ratio).bytes;
    draw_text(svg, left + width + 4, top + BAR_HEIGHT - 1, " font-size=\"9\"", label);
}

static void draw_panel(TextBuilder *svg, int left, const Panel *panel, const Results *results) {
    Engine baseline = panel->engines[1];
    Text title = zr_text_format(svg->arena, "%s: time relative to %s", panel->title, zr_engine_label(baseline));
    draw_text(svg, left, 24, " font-weight=\"bold\"", title.bytes);
    for (int mark = 0; mark <= LONGEST; mark++) {
        draw_box(svg, left + mark * UNIT, TOP - 6, 1, row_top(results->count + 1) - TOP, "#e3e5e8");
    }
    for (int bar = 0; bar < BARS; bar++) {
        draw_box(svg, left + bar * (UNIT + 10), 40, 10, 10, colours[bar]);
        draw_text(svg, left + bar * (UNIT + 10) + 15, 49, "", zr_engine_label(panel->engines[bar]));
        Comparison comparison = {.ours = panel->engines[bar], .peer = baseline};
        draw_bar(svg, left, 0, bar, zr_summarise(results, comparison).mean);
        for (uint32_t i = 0; i < results->count; i++) {
            draw_bar(svg, left, i + 1, bar, zr_ratio(&results->items[i], comparison));
        }
    }
}

Text zr_draw_chart(Arena *arena, const Results *results) {
    TextBuilder svg = {.arena = arena};
    int width = NAME_WIDTH + 2 * PANEL_WIDTH, height = row_top(results->count + 1) + 8;
    zr_append_format(&svg,
                     "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
                     "font-family=\"sans-serif\" font-size=\"12\" fill=\"#24292f\">\n"
                     "<title>The time of each benchmark program. Shorter is faster.</title>\n",
                     width, height, width, height);
    draw_box(&svg, 0, 0, width, height, "#fff");
    for (uint32_t row = 0; row <= results->count; row++) {
        const char *name = row == 0 ? "geometric mean" : results->items[row - 1].name;
        draw_text(&svg, NAME_WIDTH - 8, row_top(row) + 17, " text-anchor=\"end\"", name);
    }
    for (int i = 0; i < 2; i++) draw_panel(&svg, NAME_WIDTH + i * PANEL_WIDTH, &panels[i], results);
    zr_append(&svg, TEXT("</svg>\n"));
    return zr_built_text(&svg);
}
