#include "size.h"

#include <math.h>
#include <stdio.h>

static double entry(int i, int j) {
    int denominator = (i + j) * (i + j + 1) / 2 + i + 1;
    return 1.0 / denominator;
}

static void multiply(const double *vector, double *result, int n) {
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++) sum += entry(i, j) * vector[j];
        result[i] = sum;
    }
}

static void multiply_transposed(const double *vector, double *result, int n) {
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++) sum += entry(j, i) * vector[j];
        result[i] = sum;
    }
}

static double dot(const double *a, const double *b, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) sum += a[i] * b[i];
    return sum;
}

int main(int argc, char **argv) {
    int n = size_argument(argc, argv, 2200);
    double *u = zeroed((size_t)n * 3, sizeof *u), *v = u + n, *scratch = v + n;
    for (int i = 0; i < n; i++) u[i] = 1;
    for (int round = 0; round < 10; round++) {
        multiply(u, scratch, n);
        multiply_transposed(scratch, v, n);
        multiply(v, scratch, n);
        multiply_transposed(scratch, u, n);
    }
    printf("%.12f\n", sqrt(dot(u, v, n) / dot(v, v, n)));
    free(u);
    return 0;
}
