#include "base/simd_math.h"
#include "solid/motion.h"

SPECIALIZED Vec moving(const Run *run, size_t l, Vec velocity) {
    return vec_load(run->mobility + l) * velocity;
}

static void predict(const Run *shared, const double *x, double dt, double *to) {
    const Run run = *shared;
    for (size_t l = 0; l < run.count; l += LANES)
        vec_store(to + l, vec_load(x + l) + dt * moving(&run, l, vec_load(run.velocity + l)));
}

static void damp(const Run *shared, double damping, double *force) {
    const Run run = *shared;
    for (size_t l = 0; l < run.count; l += LANES) {
        Vec drag = damping * vec_load(run.volume + l) * moving(&run, l, vec_load(run.velocity + l));
        vec_store(force + l, vec_load(force + l) - drag);
    }
}

static Advance advance(const Run *shared, const double *mean_velocity, double dt, double *x,
                       double *surge) {
    const Run run = *shared;
    Vec square = {0}, overlap = {0}, least = vec_all(INFINITY), greatest = -least;
    for (size_t l = 0; l < run.count; l += LANES) {
        Vec mean = vec_load(mean_velocity + l);
        Vec now = moving(&run, l, mean - vec_load(run.velocity + l));
        Vec weighted = now * vec_load(run.volume + l);
        square += weighted * now;
        overlap += weighted * vec_load(surge + l);
        vec_store(surge + l, now);

        Vec moved = vec_load(x + l) + dt * moving(&run, l, mean);
        VecMask mobile = vec_load(run.mobility + l) > 0;
        vec_store(x + l, moved);
        least = vec_select(mobile, vec_min(moved, least), least);
        greatest = vec_select(mobile, vec_max(moved, greatest), greatest);
    }
    return (Advance){vec_sum(square), vec_sum(overlap), -vec_greatest(-least),
                     vec_greatest(greatest)};
}

const MotionKernels ISA_NAME(motion_kernels) = {predict, damp, advance};
