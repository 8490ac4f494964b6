#include "solid/measures.h"

#include <math.h>

#include "solid/fragments.h"
#include "solid/members.h"

/* Leaves F, at the present positions, in the member's `strain`. */
static void find_gradients(const Solid *solid, const Chunk *chunk) {
    const Member *member = chunk->member;
    Vectors x = vectors_from(&solid->positions, member->first);
    solid->bond_kernels->deform(&member->bonds, &x, false, chunk->span, &member->strain);
}

static Tally tally_chunk(const Solid *solid, const Chunk *chunk) {
    const Member *member = chunk->member;
    double jacobian[CHUNK], energy[CHUNK], damage[CHUNK];
    find_gradients(solid, chunk);
    solid->stress_kernels->observe(&member->tissue, &member->strain, chunk->span, jacobian, energy);
    Tally tally = {.broken_ends = bonds_damage(&member->bonds, chunk->span, damage)};
    for (size_t l = chunk->span.first, i = 0; l < chunk->span.end; l++, i++) {
        double volume = member->bonds.volume[l];
        tally.volume += volume;
        tally.free_volume += member->free_volume[l];
        tally.free_swelling += member->free_volume[l] * (jacobian[i] - 1);
        tally.strain_energy += volume * energy[i];
        tally.damage += volume * damage[i];
        tally.greatest_damage =
            damage[i] > tally.greatest_damage ? damage[i] : tally.greatest_damage;
        for (int a = 0; a < solid->dim; a++)
            tally.moment[a] += volume * solid->positions.axis[a][member->first + l];
    }
    return tally;
}

static void tally_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Solid *solid = context;
    for (size_t c = begin; c < end; c++)
        solid->chunks[c].tally = tally_chunk(solid, &solid->chunks[c]);
}

static Tally tally_member(const Solid *solid, const Member *member) {
    Tally sum = {0};
    for (size_t c = member->first_chunk; c < member->end_chunk; c++) {
        const Tally *part = &solid->chunks[c].tally;
        sum.volume += part->volume;
        sum.free_volume += part->free_volume;
        sum.free_swelling += part->free_swelling;
        sum.strain_energy += part->strain_energy;
        sum.damage += part->damage;
        sum.greatest_damage = fmax(sum.greatest_damage, part->greatest_damage);
        sum.broken_ends += part->broken_ends;
        for (int a = 0; a < 3; a++)
            sum.moment[a] += part->moment[a];
    }
    return sum;
}

static BodyMeasures measure_member(const Solid *solid, Member *member, double time) {
    Tally tally = tally_member(solid, member);
    size_t broken = tally.broken_ends / 2;
    if (member->fragments_broken != broken) {
        member->fragments = fragments_count(&member->bonds, solid->roots, solid->root_volumes);
        member->fragments_broken = broken;
    }
    BodyMeasures measures = {
        .volume_change = tally.free_volume > 0 ? tally.free_swelling / tally.free_volume : 0,
        .damage_max = tally.greatest_damage,
        .damage_mean = tally.damage / tally.volume,
        .broken_bonds = (double)broken,
        .fragments = (double)member->fragments,
        .strain_energy = fmax(tally.strain_energy, 0), /* at rest it may round below */
    };
    for (int a = 0; a < solid->dim; a++)
        measures.centroid[a] = tally.moment[a] / tally.volume;
    Vectors x = vectors_from(&solid->positions, member->first);
    tethers_measure(&member->tethers, &x, member->mobility, time, &measures.slip,
                    measures.reaction);
    return measures;
}

void solid_measure(Solid *solid, double time, BodyMeasures *measures) {
    parallel_for(solid->threads, solid->chunk_count, tally_chunks, solid);
    for (size_t b = 0; b < solid->spec->body_count; b++)
        measures[b] = measure_member(solid, &solid->members[b], time);
}

BodyMeasures solid_measure_body(Solid *solid, size_t body, double time) {
    Member *member = &solid->members[body];
    tally_chunks(solid, member->first_chunk, member->end_chunk, 0);
    return measure_member(solid, member, time);
}

PointMeasures solid_probe(const Solid *solid, const ProbeSite *site) {
    const Member *member = &solid->members[site->body];
    PointMeasures mean = {0};
    double count = (double)site->nearest.count;
    for (size_t i = 0; i < site->nearest.count; i++) {
        size_t l = (size_t)site->nearest.points[i], block = l - l % BLOCK;
        double damage[BLOCK];
        bonds_damage(&member->bonds, (Span){block, block + BLOCK}, damage);
        mean.damage += damage[l - block] / count;
        for (int a = 0; a < solid->dim; a++)
            mean.displacement[a] +=
                (solid->positions.axis[a][member->first + l] - member->bonds.rest.axis[a][l]) /
                count;
    }
    return mean;
}

BodyCensus solid_census(Solid *solid, size_t body) {
    const Member *member = &solid->members[body];
    BodyCensus census = {.first_break_time = member->first_break_time,
                         .worst_slip = sqrt(member->tethers.guard.greatest.slip2),
                         .worst_slip_time = member->tethers.guard.greatest_time};
    for (size_t c = member->first_chunk; c < member->end_chunk; c++)
        find_gradients(solid, &solid->chunks[c]);
    for (size_t l = 0; l < member->cloud->count; l++) {
        if (member->mobility[l] == 0)
            census.retired++;
        else if (member->bonds.inverse_shape.row[0].axis[0][l] == 0)
            census.unbonded++;
        else if (matrix_determinant(matrix_load(&member->strain, solid->dim, l)) <= LEAST_JACOBIAN)
            census.inverted++;
    }
    return census;
}

typedef struct {
    const Solid *solid;
    const Member *member;
    const Vectors *velocity;
    const PointFields *fields;
} Sampling;

static void sample_point(const Sampling *job, size_t l) {
    static const int VOIGT[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}};
    const Member *member = job->member;
    const PointFields *fields = job->fields;
    int dim = job->solid->dim;
    for (int a = 0; a < 3; a++) {
        double x = a < dim ? job->solid->positions.axis[a][member->first + l] : 0;
        fields->position[3 * l + a] = (float)x;
        fields->displacement[3 * l + a] = a < dim ? (float)(x - member->bonds.rest.axis[a][l]) : 0;
        fields->velocity[3 * l + a] =
            a < dim ? (float)(member->mobility[l] * job->velocity->axis[a][member->first + l]) : 0;
    }
    Matrix F = matrix_load(&member->strain, dim, l);
    double J = matrix_determinant(F) > LEAST_JACOBIAN ? matrix_determinant(F) : 1;
    Matrix kirchhoff =
        matrix_product(tissue_respond(&member->tissue, l, F).stress, matrix_transpose(F));
    fields->jacobian[l] = (float)J;
    for (int i = 0; i < 6; i++)
        fields->stress[6 * l + i] = (float)(kirchhoff.at[VOIGT[i][0]][VOIGT[i][1]] / J);
}

static void sample_chunks(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Sampling *job = context;
    for (size_t c = begin; c < end; c++) {
        const Chunk *chunk = &job->solid->chunks[job->member->first_chunk + c];
        double damage[CHUNK];
        find_gradients(job->solid, chunk);
        bonds_damage(&job->member->bonds, chunk->span, damage);
        for (size_t l = chunk->span.first; l < chunk->span.end && l < job->member->cloud->count;
             l++) {
            sample_point(job, l);
            job->fields->damage[l] = (float)damage[l - chunk->span.first];
        }
    }
}

void solid_sample(Solid *solid, size_t body, const Vectors *velocity, const PointFields *fields) {
    const Member *member = &solid->members[body];
    Sampling job = {solid, member, velocity, fields};
    parallel_for(solid->threads, member->end_chunk - member->first_chunk, sample_chunks, &job);
}
