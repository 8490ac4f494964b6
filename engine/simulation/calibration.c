/* Times a few steps of a small job, to carry the estimates' costs over to this machine. */
#include <math.h>

#include "simulation/simulation.h"

static const char JOB[] =
    "{\"domain\": {\"size\": [1, 1], \"cells\": 64,"
    "  \"boundaries\": {\"y_max\": {\"type\": \"wall\", \"velocity\": [1, 0]}}},"
    " \"fluid\": {\"density\": 1, \"viscosity\": 0.001}, \"time\": {\"end\": 1},"
    " \"bodies\": [{\"shape\": {\"type\": \"box\", \"min\": [0.375, 0.375], \"max\": [0.625, "
    "0.625]},"
    "  \"material\": {\"model\": \"neo_hookean\", \"shear_modulus\": 1}}]}";

/* Its quickest step on the machine that the costs in spec/estimate.c come from. */
#define REFERENCE_SECONDS 55e-6

enum { STEPS = 24 };

/* The quickest is one that no other process interrupted. */
static double quickest_step(Simulation *sim) {
    double quickest = INFINITY;
    for (int step = 0; step < STEPS; step++) {
        IpdError why;
        double start = clock_seconds();
        simulation_step(sim, &why);
        quickest = fmin(quickest, clock_seconds() - start);
    }
    return quickest;
}

double ipd_calibrate(void) {
    IpdReport *report = ipd_report_create();
    IpdSpec *job = NULL;
    Simulation *sim = NULL;
    IpdError error;
    if (report && ipd_spec_read(JOB, sizeof JOB - 1, NULL, report, &job) == IPD_OK)
        sim = simulation_create(job, (Compute){1, isa_best()}, &error);
    double slowness = sim ? quickest_step(sim) / REFERENCE_SECONDS : 1;
    simulation_destroy(sim);
    ipd_spec_destroy(job);
    ipd_report_destroy(report);
    return exp2(round(2 * log2(slowness)) /
                2); /* coarsely, so that it seldom varies between calls */
}
