// One call of json.parse and one of json.stringify, on three kinds of document.
#include "engine.h"
#include "report.h"

#include <errno.h>
#include <stdio.h>

enum { DOCUMENT_BYTES = 20 * 1000 * 1000 };

// Each writes one element of a document, with a number that is scrambled from its index.
static void write_record(FILE *file, unsigned index, unsigned noise) {
    fprintf(file,
            "{\"id\":%u,\"name\":\"user %x\",\"active\":%s,\"score\":%u.%02u,\"tags\":[\"t%u\",\"group%u\"],"
            "\"address\":{\"street\":\"%u Long Road\",\"zip\":\"%05u\",\"floor\":null}%s}",
            index, noise, noise % 3 ? "true" : "false", noise % 1000, noise % 97, noise % 50, noise % 7, noise % 900,
            noise % 99991, noise % 5 ? "" : ",\"note\":\"said \\\"later\\\"\\n\"");
}

static void write_point(FILE *file, unsigned index, unsigned noise) {
    fprintf(file, "[%.17g, %.17g, %u]", noise / 11930464.7 - 180, noise % 1000003 / 5555.57 - 90, index % 9000);
}

static void write_entry(FILE *file, unsigned index, unsigned noise) {
    fprintf(file, "\n  \"message.%x.%u\": \"Größe %u: the file was saved to the caf\\u00e9's folder — %.*s\"", noise,
            index, noise % 1000, (int)(noise % 60), "and it can be opened again from the list of recent documents");
}

static const struct {
    const char *name, *brackets;
    void (*write)(FILE *file, unsigned index, unsigned noise);
} documents[] = {{"records", "[]", write_record}, {"numbers", "[]", write_point}, {"dictionary", "{}", write_entry}};

static bool generate(const char *path, size_t document) {
    FILE *file = fopen(path, "w");
    if (!file) return false;
    for (unsigned index = 0; ftell(file) < DOCUMENT_BYTES && !ferror(file); index++) {
        fputc(index ? ',' : documents[document].brackets[0], file);
        documents[document].write(file, index, index * 2654435761U);
    }
    fputc(documents[document].brackets[1], file);
    return fclose(file) == 0;
}

static Entrant timed_entrant(Bench *bench, Engine engine, const char *function, const char *path) {
    Entrant entrant = zr_engine_entrant(bench, engine, "json/time");
    entrant.handicap = 0;
    entrant.self_timed = true;
    entrant.command.words[2] = function;
    entrant.command.words[3] = path;
    return entrant;
}

static void race_function(Bench *bench, Grid *grid, const char *function, const char *document, const char *path) {
    const char *name = zr_text_format(bench->arena, "`json.%s`, %s", function, document).bytes;
    Entrant both[] = {timed_entrant(bench, QUARTZ, function, path), timed_entrant(bench, NODE, function, path)};
    zr_race(bench, name, both, 2, bench->runs);
    zr_grid_text(grid, name);
    zr_grid_number(grid, both[0].seconds * 1e3, 0);
    zr_grid_number(grid, both[1].seconds * 1e3, 0);
    zr_report_target(bench, both[0].seconds / both[1].seconds, AT_MOST, 1.5, "%s, `quartz` / `node`", name);
}

void zr_bench_json(Bench *bench) {
    if (!zr_selection_holds(&bench->only, "json")) return;
    const char *path = zr_bench_output(bench, "document.json");
    Grid grid = zr_grid(bench->arena, "call|quartz in ms|node in ms");
    for (size_t i = 0; i < COUNT_OF(documents); i++) {
        if (!generate(path, i)) {
            zr_bench_fail(bench, "cannot write %s: %s", path, strerror(errno));
            return;
        }
        race_function(bench, &grid, "parse", documents[i].name, path);
        race_function(bench, &grid, "stringify", documents[i].name, path);
    }
    remove(path);
    zr_report_text(bench, "## JSON\n\nThe first call in a process, timed from inside, on generated documents of 20 MB: "
                          "an array of records, an array of coordinates, and one object of messages.");
    zr_report_grid(bench, &grid);
}
