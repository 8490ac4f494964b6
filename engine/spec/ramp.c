#include "spec/ramp.h"

#include <math.h>

/* The part of a table's range that makes a swing. Less may be the noise of a measured curve. */
static const double LEAST_SWING = 0.1;

static double between(double t0, double value0, double t1, double value1, double t) {
    return t1 > t0 ? value0 + (value1 - value0) * (t - t0) / (t1 - t0) : value1;
}

static double table_value(const Ramp *ramp, double t) {
    const double *first = ramp->points[0], *last = ramp->points[ramp->point_count - 1];
    if (ramp->period > 0) {
        t -= ramp->period * floor((t - first[0]) / ramp->period);
        if (t > last[0])
            return between(last[0], last[1], first[0] + ramp->period, first[1], t);
    }
    if (t <= first[0])
        return first[1];
    if (t >= last[0])
        return last[1];
    size_t low = 0, high = ramp->point_count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(ramp->points[middle][0] <= t ? &low : &high) = middle;
    }
    const double *a = ramp->points[low], *b = ramp->points[high];
    return between(a[0], a[1], b[0], b[1], t);
}

double ramp_value(const Ramp *ramp, double t) {
    if (ramp->type == RAMP_TABLE)
        return table_value(ramp, t);
    if (ramp->type == RAMP_NONE || t >= ramp->time)
        return 1;
    double s = fmax(t, 0) / ramp->time;
    switch (ramp->type) {
    case RAMP_CUBIC:
        return s * s * (3 - 2 * s);
    case RAMP_SINE:
        return sin(M_PI / 2 * s);
    default:
        return s;
    }
}

void ramp_range(const Ramp *ramp, double *least, double *greatest) {
    *least = ramp->type == RAMP_NONE ? 1 : 0;
    *greatest = 1;
    if (ramp->type != RAMP_TABLE)
        return;
    *least = *greatest = ramp->points[0][1];
    for (size_t i = 1; i < ramp->point_count; i++) {
        *least = fmin(*least, ramp->points[i][1]);
        *greatest = fmax(*greatest, ramp->points[i][1]);
    }
}

double ramp_briefest_swing(const Ramp *ramp) {
    if (ramp->type != RAMP_TABLE)
        return INFINITY;
    double low, high; /* since the last turn */
    ramp_range(ramp, &low, &high);
    const double swing = LEAST_SWING * (high - low);
    const size_t count = ramp->point_count, rounds = ramp->period > 0 ? 3 : 1;
    double briefest = INFINITY, last_turn = -INFINITY;
    double t0 = ramp->points[0][0], value0 = low = high = ramp->points[0][1];
    int sense = 0;
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            double t = ramp->points[i][0] + (double)round * ramp->period;
            double value = ramp->points[i][1];
            bool rises = sense <= 0 && value > low + swing;
            if (rises || (sense >= 0 && value < high - swing)) {
                double turn = t0 + (t - t0) * ((rises ? low + swing : high - swing) - value0) /
                                       (value - value0);
                briefest = fmin(briefest, turn - last_turn);
                last_turn = turn;
                sense = rises ? 1 : -1;
                low = high = value;
            }
            low = fmin(low, value);
            high = fmax(high, value);
            t0 = t;
            value0 = value;
        }
    }
    return briefest;
}
