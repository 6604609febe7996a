// The speed of the compiler: `quartz build` on a large generated source, from reading it to writing the bytecode.
#include "engine.h"
#include "report.h"

#include <errno.h>
#include <stdio.h>

enum { LINES = 200000 };

// Ordinary code with no blank line or comment. Each copy has its own number in place of `@`, so that names and
// constants differ.
static const char pattern[] = "export class Account@ {\n"
                              "  init(owner, balance = @) {\n"
                              "    this.owner = owner;\n"
                              "    this.balance = balance;\n"
                              "    this.history = [];\n"
                              "  }\n"
                              "  withdraw(amount) {\n"
                              "    if (amount > this.balance) throw Error(\"account @ lacks ${amount}\");\n"
                              "    this.balance -= amount;\n"
                              "    this.history.push({kind: \"withdrawal\", amount: amount});\n"
                              "    return this.balance;\n"
                              "  }\n"
                              "}\n"
                              "export settle@(names, limit) {\n"
                              "  const accounts = names.map(name => Account@(name));\n"
                              "  var total = 0;\n"
                              "  for (var i = 0; i < len(accounts); i++) {\n"
                              "    const fee = math.floor(limit * 0.25) + i % 7;\n"
                              "    if (fee > 10 && total < limit) {\n"
                              "      total += accounts[i].withdraw(fee);\n"
                              "    } else {\n"
                              "      total -= 1;\n"
                              "    }\n"
                              "  }\n"
                              "  return total;\n"
                              "}\n";

// Returns the number of lines, or 0 on failure. The text goes straight to the file, to keep the harness small.
static int generate(const char *path) {
    FILE *file = fopen(path, "w");
    if (!file) return 0;
    int lines = 0;
    for (int copy = 0; lines < LINES; copy++) {
        for (const char *at = pattern; *at; at++) {
            if (*at == '@') {
                fprintf(file, "%d", copy);
            } else {
                fputc(*at, file);
            }
            lines += *at == '\n';
        }
    }
    return fclose(file) == 0 ? lines : 0;
}

void zr_bench_compiler(Bench *bench) {
    if (!zr_selection_holds(&bench->only, "compiler")) return;
    const char *source = zr_bench_output(bench, "generated.qz"), *module = zr_bench_output(bench, "generated.zirc");
    int lines = generate(source);
    if (lines == 0) {
        zr_bench_fail(bench, "cannot write %s: %s", source, strerror(errno));
        return;
    }
    const char *quartz = zr_built_command(bench, "quartz");
    Entrant builds[] = {
        {.label = "quartz build", .command = {{quartz, "build", source, "-o", module}}},
        {.label = "quartz build -O0", .command = {{quartz, "build", source, "-o", module, "-O0"}}},
    };
    zr_race(bench, "the compiler", builds, 2, bench->runs);

    Grid grid = zr_grid(bench->arena, "command|seconds|lines a second|peak memory in MiB");
    for (int i = 0; i < 2; i++) {
        zr_grid_text(&grid, builds[i].label);
        zr_grid_number(&grid, builds[i].seconds, 3);
        zr_grid_number(&grid, lines / builds[i].seconds, 0);
        zr_grid_number(&grid, builds[i].peak_bytes / (1 << 20), 1);
    }
    zr_report_text(bench, "## Compiler\n\nThe whole process for %d generated lines, none blank or a comment.", lines);
    zr_report_grid(bench, &grid);
    zr_report_target(bench, lines / builds[0].seconds, AT_LEAST, 500000, "lines compiled in a second");
}
