#include "size.h"

#include <math.h>
#include <stdio.h>

enum { COUNT = 5 };

typedef struct {
    double mass, x, y, z, vx, vy, vz;
} Body;

static Body body(double mass, double radius, double tilt) {
    double speed = radius > 0 ? 1 / sqrt(radius) : 0;
    return (Body){.mass = mass, .x = radius, .z = radius * tilt, .vy = speed, .vz = speed * tilt};
}

static void advance(Body *bodies, double dt) {
    for (Body *a = bodies; a < bodies + COUNT; a++) {
        for (Body *b = a + 1; b < bodies + COUNT; b++) {
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            double squared = dx * dx + dy * dy + dz * dz;
            double pull = dt / (squared * sqrt(squared));
            double on_a = b->mass * pull, on_b = a->mass * pull;
            a->vx -= dx * on_a;
            a->vy -= dy * on_a;
            a->vz -= dz * on_a;
            b->vx += dx * on_b;
            b->vy += dy * on_b;
            b->vz += dz * on_b;
        }
        a->x += dt * a->vx;
        a->y += dt * a->vy;
        a->z += dt * a->vz;
    }
}

static double energy(const Body *bodies) {
    double total = 0;
    for (const Body *a = bodies; a < bodies + COUNT; a++) {
        total += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
        for (const Body *b = a + 1; b < bodies + COUNT; b++) {
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            total -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz);
        }
    }
    return total;
}

int main(int argc, char **argv) {
    int steps = size_argument(argc, argv, 2200000);
    Body bodies[COUNT] = {body(1, 0, 0), body(0.001, 5.2, 0.02), body(0.0003, 9.5, -0.04), body(0.00004, 19.2, 0.01),
                          body(0.00005, 30.1, -0.03)};
    printf("%.14f\n", energy(bodies));
    for (int step = 0; step < steps; step++) advance(bodies, 0.01);
    printf("%.14f\n", energy(bodies));
    return 0;
}
