/* Setting up a solid, and its state. */
#include <math.h>
#include <string.h>

#include "solid/members.h"
#include "solid/motion.h"

/* A point has left once it is this many cells beyond an open side. The margin lets a body be held
 * on the side itself, where its points slip a little either way. */
#define LEAVING_MARGIN 0.5

static void find_open_sides(Solid *solid) {
    const Domain *domain = &solid->spec->domain;
    for (int a = 0; a < solid->dim; a++) {
        double margin[2];
        for (int end = 0; end < 2; end++) {
            SideType type = domain->sides[a][end].type;
            bool open = type == SIDE_PRESSURE || type == SIDE_INFLOW;
            margin[end] = open ? LEAVING_MARGIN * domain->spacing : INFINITY;
            solid->has_open_side |= open;
        }
        solid->open_low[a] = domain->origin[a] - margin[0];
        solid->open_high[a] = domain->origin[a] + domain->size[a] + margin[1];
    }
}

static void build_member(Solid *solid, Member *member, double rule_step) {
    Arena *arena = &solid->arena;
    size_t count = whole_blocks(member->cloud->count);
    member->bonds = bonds_create(member->body, member->cloud, arena);
    member->tissue = tissue_create(member->body, member->cloud, arena);
    member->tethers = tethers_create(solid->spec, member->body, member->cloud, rule_step, arena);
    member->loads = loads_create(member->body, member->cloud, arena);
    member->strain = tensors_create(arena, solid->dim, count);
    member->mobility = scalars_create(arena, count);
    member->free_volume = scalars_create(arena, count);
    member->first_break_time = -1;
    member->fragments_broken = SIZE_MAX;
}

static void start_member(Solid *solid, Member *member) {
    size_t count = member->bonds.count;
    solid->bond_kernels->weigh(&member->bonds, (Span){0, count});
    for (int a = 0; a < solid->dim; a++)
        memcpy(solid->positions.axis[a] + member->first, member->bonds.rest.axis[a],
               count * sizeof(double));
    Vectors held = vectors_from(&solid->force, member->first);
    tethers_mark(&member->tethers, &held);
    for (size_t l = 0; l < count; l++) {
        member->mobility[l] = 1;
        for (int a = 0; a < solid->dim; a++)
            if (held.axis[a][l] == 0)
                member->free_volume[l] = member->bonds.volume[l];
    }
    for (size_t c = member->first_chunk, l = 0; c < member->end_chunk; c++, l += CHUNK)
        solid->chunks[c] =
            (Chunk){.member = member, .span = {l, l + CHUNK < count ? l + CHUNK : count}};
}

static bool build(Solid *solid, Cloud *const *clouds, double rule_step) {
    Arena *arena = &solid->arena;
    size_t bodies = solid->spec->body_count;
    solid->members = ARENA_ARRAY(arena, Member, bodies);
    for (size_t b = 0; b < bodies && !arena->failed; b++) {
        Member *member = &solid->members[b];
        *member = (Member){.body = &solid->spec->bodies[b],
                           .cloud = clouds[b],
                           .first = solid->count,
                           .first_chunk = solid->chunk_count};
        solid->count += whole_blocks(clouds[b]->count);
        member->end_chunk = solid->chunk_count += (clouds[b]->count + CHUNK - 1) / CHUNK;
        build_member(solid, member, rule_step);
    }
    solid->chunks = ARENA_ARRAY(arena, Chunk, solid->chunk_count);
    solid->positions = vectors_create(arena, solid->dim, solid->count);
    solid->midpoints = vectors_create(arena, solid->dim, solid->count);
    solid->force = vectors_create(arena, solid->dim, solid->count);
    solid->surge = vectors_create(arena, solid->dim, solid->count);
    solid->roots = ARENA_ARRAY(arena, int32_t, solid->count);
    solid->root_volumes = ARENA_ARRAY(arena, double, solid->count);
    for (size_t b = 0; b < bodies && !arena->failed; b++)
        start_member(solid, &solid->members[b]);
    return !arena->failed;
}

Solid *solid_create(const Spec *spec, Cloud *const *clouds, double rule_step, Compute compute) {
    Arena arena = {0};
    Solid *solid = ARENA_ARRAY(&arena, Solid, 1);
    if (!solid)
        return NULL;
    *solid = (Solid){
        .arena = arena,
        .spec = spec,
        .dim = spec->domain.dim,
        .threads = compute.threads,
        .bond_kernels = ISA_CHOOSE(compute.isa, &bond_kernels),
        .stress_kernels = ISA_CHOOSE(compute.isa, &stress_kernels),
        .motion_kernels = ISA_CHOOSE(compute.isa, &motion_kernels),
    };
    find_open_sides(solid);
    if (build(solid, clouds, rule_step))
        return solid;
    solid_destroy(solid);
    return NULL;
}

void solid_destroy(Solid *solid) {
    if (solid)
        arena_free(&solid->arena);
}

size_t solid_point_count(const Solid *solid) {
    return solid->count;
}

const Vectors *solid_positions(const Solid *solid) {
    return &solid->positions;
}

size_t solid_locate(const Solid *solid, size_t point, double place[3]) {
    for (int a = 0; a < 3; a++)
        place[a] = a < solid->dim ? solid->positions.axis[a][point] : 0;
    size_t body = 0;
    while (body + 1 < solid->spec->body_count && solid->members[body + 1].first <= point)
        body++;
    return body;
}

/* start_member leaves them in the force. */
const Vectors *solid_held_volumes(Solid *solid) {
    return &solid->force;
}

void solid_tune_tethers(Solid *solid, const Vectors *response) {
    for (size_t b = 0; b < solid->spec->body_count; b++) {
        const Member *member = &solid->members[b];
        Vectors own = vectors_from(response, member->first);
        tethers_tune(&member->tethers, &own, solid->spec->density);
    }
}

void solid_visit_state(Solid *solid, const StateVisitor *visitor) {
    vectors_visit(&solid->positions, solid->count, "solid.positions", visitor);
    vectors_visit(&solid->surge, solid->count, "solid.surge", visitor);
    for (size_t b = 0; b < solid->spec->body_count; b++) {
        Member *member = &solid->members[b];
        tethers_visit_state(&member->tethers, visitor);
        if (!member->bonds.critical_stretch && !solid->has_open_side)
            continue; /* its bonds can never change */
        bonds_visit_state(&member->bonds, visitor);
        state_visit(visitor, "body.mobility", member->mobility,
                    member->bonds.count * sizeof(double));
        state_visit(visitor, "body.first_break_time", &member->first_break_time, sizeof(double));
        if (member->fragments_broken > 0) /* the same count may now mean other bonds */
            member->fragments_broken = SIZE_MAX;
    }
}
