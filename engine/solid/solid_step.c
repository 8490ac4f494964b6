/* The solid's part of a step, chunk by chunk. */
#include <math.h>

#include "solid/members.h"
#include "solid/motion.h"

/* The arguments of one pass over the chunks. */
typedef struct {
    Solid *solid;
    const Vectors *x, *velocity, *mean_velocity;
    double dt;
} Pass;

static void run_pass(Pass *pass, RangeTask *task) {
    parallel_for(pass->solid->threads, pass->solid->chunk_count, task, pass);
}

/* A chunk's first point, among all the solid's. */
static size_t chunk_start(const Chunk *chunk) {
    return chunk->member->first + chunk->span.first;
}

static Run chunk_run(const Chunk *chunk, const Vectors *velocity, int a) {
    return (Run){
        .count = chunk->span.end - chunk->span.first,
        .volume = chunk->member->bonds.volume + chunk->span.first,
        .mobility = chunk->member->mobility + chunk->span.first,
        .velocity = velocity->axis[a] + chunk_start(chunk),
    };
}

static void predict_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Pass *pass = context;
    const Solid *solid = pass->solid;
    for (const Chunk *chunk = solid->chunks + begin; chunk < solid->chunks + end; chunk++) {
        for (int a = 0; a < solid->dim; a++) {
            Run run = chunk_run(chunk, pass->velocity, a);
            solid->motion_kernels->predict(&run, solid->positions.axis[a] + chunk_start(chunk),
                                           pass->dt, solid->midpoints.axis[a] + chunk_start(chunk));
        }
    }
}

const Vectors *solid_predict(Solid *solid, const Vectors *velocity, double dt) {
    run_pass(&(Pass){.solid = solid, .velocity = velocity, .dt = dt}, predict_chunks);
    return &solid->midpoints;
}

static void stress_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Pass *pass = context;
    const Solid *solid = pass->solid;
    for (Chunk *chunk = solid->chunks + begin; chunk < solid->chunks + end; chunk++) {
        const Member *member = chunk->member;
        Vectors x = vectors_from(pass->x, member->first);
        chunk->broke =
            solid->bond_kernels->deform(&member->bonds, &x, true, chunk->span, &member->strain);
        chunk->stress = solid->stress_kernels->stress(&member->tissue, &member->bonds.inverse_shape,
                                                      chunk->span, &member->strain);
        tethers_read(&member->tethers, &x, member->mobility, chunk->span);
    }
}

static void force_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Pass *pass = context;
    const Solid *solid = pass->solid;
    for (Chunk *chunk = solid->chunks + begin; chunk < solid->chunks + end; chunk++) {
        const Member *member = chunk->member;
        Vectors force = vectors_from(&solid->force, member->first);
        solid->bond_kernels->pull(&member->bonds, &member->strain, chunk->span, &force);
        chunk->tethers = tethers_pull(&member->tethers, chunk->span, &force);
        loads_push(&member->loads, member->mobility, chunk->span, &force);
        for (int a = 0; a < solid->dim && member->body->damping > 0; a++) {
            Run run = chunk_run(chunk, pass->velocity, a);
            solid->motion_kernels->damp(&run, member->body->damping,
                                        force.axis[a] + chunk->span.first);
        }
    }
}

/* Notes a body's first break, and how its tethers fared. */
static void review_member(const Solid *solid, Member *member, double time) {
    TetherPulse tethers = {0};
    for (size_t c = member->first_chunk; c < member->end_chunk; c++) {
        tethers = tether_pulse_join(tethers, solid->chunks[c].tethers);
        if (solid->chunks[c].broke && member->first_break_time < 0)
            member->first_break_time = time;
    }
    tethers_judge(&member->tethers, tethers, time);
}

const Vectors *solid_force(Solid *solid, const Vectors *x, const Vectors *velocity, double time,
                           double dt) {
    for (size_t b = 0; b < solid->spec->body_count; b++) {
        tethers_prepare(&solid->members[b].tethers, time, dt);
        loads_prepare(&solid->members[b].loads, time);
    }
    Pass pass = {.solid = solid, .x = x, .velocity = velocity};
    run_pass(&pass, stress_chunks);
    run_pass(&pass, force_chunks);
    for (size_t b = 0; b < solid->spec->body_count; b++)
        review_member(solid, &solid->members[b], time);
    return &solid->force;
}

static void retire_leavers(const Solid *solid, const Chunk *chunk, int a) {
    const double *x = solid->positions.axis[a] + chunk->member->first;
    for (size_t l = chunk->span.first; l < chunk->span.end; l++)
        if (x[l] < solid->open_low[a] || x[l] > solid->open_high[a])
            chunk->member->mobility[l] = 0;
}

static void advance_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Pass *pass = context;
    const Solid *solid = pass->solid;
    for (Chunk *chunk = solid->chunks + begin; chunk < solid->chunks + end; chunk++) {
        size_t start = chunk_start(chunk);
        chunk->surge = chunk->surge_overlap = 0;
        chunk->leaving = false;
        Advance moved[3];
        for (int a = 0; a < solid->dim; a++) {
            Run run = chunk_run(chunk, pass->velocity, a);
            moved[a] = solid->motion_kernels->advance(&run, pass->mean_velocity->axis[a] + start,
                                                      pass->dt, solid->positions.axis[a] + start,
                                                      solid->surge.axis[a] + start);
            chunk->surge += moved[a].surge;
            chunk->surge_overlap += moved[a].surge_overlap;
        }
        for (int a = 0; a < solid->dim; a++) {
            if (moved[a].least < solid->open_low[a] || moved[a].greatest > solid->open_high[a]) {
                retire_leavers(solid, chunk, a);
                chunk->leaving = true;
            }
        }
    }
}

static void release_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Solid *solid = ((const Pass *)context)->solid;
    for (const Chunk *chunk = solid->chunks + begin; chunk < solid->chunks + end; chunk++)
        for (size_t l = chunk->span.first; l < chunk->span.end; l += BLOCK)
            if (bonds_release(&chunk->member->bonds, l / BLOCK, chunk->member->mobility))
                solid->bond_kernels->weigh(&chunk->member->bonds, (Span){l, l + BLOCK});
}

void solid_advance(Solid *solid, const Vectors *velocity, const Vectors *mean_velocity, double dt) {
    Pass pass = {.solid = solid, .velocity = velocity, .mean_velocity = mean_velocity, .dt = dt};
    run_pass(&pass, advance_chunks);
    bool leaving = false;
    for (size_t c = 0; c < solid->chunk_count && solid->has_open_side; c++)
        leaving |= solid->chunks[c].leaving;
    if (leaving)
        run_pass(&pass, release_chunks);
}

static size_t chunk_middle(const Chunk *chunk) {
    return chunk->member->first + (chunk->span.first + chunk->span.end) / 2;
}

/* A body that can fail strains and inverts points as a matter of course. Any other should not. */
static void add_distress(const Solid *solid, const Member *member, SolidPulse *pulse) {
    size_t inverted = 0;
    const Chunk *worst = &solid->chunks[member->first_chunk];
    for (const Chunk *chunk = worst; chunk < solid->chunks + member->end_chunk; chunk++) {
        inverted += chunk->stress.inverted;
        worst = chunk->stress.inverted > worst->stress.inverted ? chunk : worst;
        if (chunk->stress.stretch2 > pulse->stretch2) {
            pulse->stretch2 = chunk->stress.stretch2;
            pulse->most_stretched = chunk_middle(chunk);
        }
    }
    double share = (double)inverted / (double)member->cloud->count;
    if (share > pulse->inverted) {
        pulse->inverted = share;
        pulse->most_inverted = chunk_middle(worst);
    }
}

SolidPulse solid_pulse(const Solid *solid) {
    SolidPulse pulse = {0};
    double greatest_surge = 0;
    for (const Chunk *chunk = solid->chunks; chunk < solid->chunks + solid->chunk_count; chunk++) {
        pulse.modulus =
            chunk->stress.modulus > pulse.modulus ? chunk->stress.modulus : pulse.modulus;
        pulse.surge += chunk->surge;
        pulse.surge_overlap += chunk->surge_overlap;
        if (chunk->surge > greatest_surge) {
            greatest_surge = chunk->surge;
            pulse.most_surging = chunk_middle(chunk);
        }
    }
    for (size_t b = 0; b < solid->spec->body_count; b++) {
        pulse.slack |= solid->members[b].tethers.guard.tripped;
        if (!solid->members[b].bonds.critical_stretch)
            add_distress(solid, &solid->members[b], &pulse);
    }
    return pulse;
}
