#include "results.h"

#include <math.h>

double zr_ratio(const Result *result, Comparison comparison) {
    const Entrant *ours = &result->on[comparison.ours], *peer = &result->on[comparison.peer];
    return comparison.of_memory ? ours->peak_bytes / peer->peak_bytes : ours->seconds / peer->seconds;
}

static bool takes_part(const Result *result, Comparison comparison) {
    return !comparison.only || strcmp(result->group, comparison.only) == 0;
}

Summary zr_summarise(const Results *results, Comparison comparison) {
    Summary summary = {.mean = NAN, .worst = NAN, .worst_name = ""};
    double logarithms = 0;
    FOR_EACH(const Result, result, results) {
        double ratio = zr_ratio(result, comparison);
        if (isnan(ratio) || !takes_part(result, comparison)) continue;
        logarithms += log(ratio);
        summary.mean = exp(logarithms / ++summary.count);
        if (ratio <= summary.worst) continue;
        summary.worst = ratio;
        summary.worst_name = result->name;
    }
    return summary;
}
