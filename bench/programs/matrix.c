#include "size.h"

#include <stdio.h>

static double *matrix(int n, double scale) {
    double *cells = zeroed((size_t)n * n, sizeof *cells);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) cells[i * n + j] = scale * (i - j) / (i + j + 1);
    }
    return cells;
}

static double *multiply(const double *a, const double *b, size_t n) {
    double *product = zeroed(n * n, sizeof *product);
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            double factor = a[i * n + k];
            for (size_t j = 0; j < n; j++) product[i * n + j] += factor * b[k * n + j];
        }
    }
    return product;
}

int main(int argc, char **argv) {
    int n = size_argument(argc, argv, 660);
    double *a = matrix(n, 0.5), *b = matrix(n, -1.5), *product = multiply(a, b, n);
    double sum = 0;
    for (int i = 0; i < n * n; i++) sum += product[i];
    printf("%.6f\n", sum);
    free(a);
    free(b);
    free(product);
    return 0;
}
