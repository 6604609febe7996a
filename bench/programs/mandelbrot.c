#include "size.h"

#include <stdio.h>

enum { LIMIT = 200 };

static int escape_time(double cx, double cy) {
    double x = 0, y = 0;
    for (int step = 0; step < LIMIT; step++) {
        double xx = x * x, yy = y * y;
        if (xx + yy > 4) return step;
        y = 2 * x * y + cy;
        x = xx - yy + cx;
    }
    return LIMIT;
}

int main(int argc, char **argv) {
    int size = size_argument(argc, argv, 900);
    long long inside = 0, steps = 0;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            int taken = escape_time(2.5 * column / size - 2, 2.5 * row / size - 1.25);
            steps += taken;
            if (taken == LIMIT) inside++;
        }
    }
    printf("%lld points inside, %lld steps\n", inside, steps);
    return 0;
}
