// A host that has chosen a locale with a decimal comma: scripts read and write numbers as everywhere else.
#include "module.h"

#include <locale.h>

static void test_numbers(World *world, ZrVm *vm) {
    CHECK_PRINTS("print(1234.5, 1e-7, (1234.5).toFixed(2), num('0.25'), num('0,25'));",
                 "1234.5 1e-7 1234.50 0.25 nil\n");
    CHECK_PRINTS("print(json.stringify(json.parse('[1.5,2,3.25e300]')));", "[1.5,2,3.25e+300]\n");
    CHECK_THROWS("[1][0.5];", "0.5");
}

int main(void) {
    static const char *const names[] = {"comma", "de_DE.UTF-8", "German"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!setlocale(LC_NUMERIC, names[i])) continue;
        CHECK_TEXT(text_of(localeconv()->decimal_point), ",");
        return run_with_module((void (*const[])(World *, ZrVm *)){test_numbers}, 1);
    }
    return skip_checks("there is no locale with a decimal comma");
}
