/* Packs a cloud's lists of neighbours into bundles. */
#include <math.h>
#include <string.h>

#include "solid/bonds.h"

/* Below this, det K over (tr K / d)^d is rounding: the neighbours lie in a line or a plane. */
#define FLAT_SHAPE 1e-9

static size_t block_end(const Cloud *cloud, size_t block) {
    return (block + 1) * BLOCK < cloud->count ? (block + 1) * BLOCK : cloud->count;
}

/* ---- On a lattice ------------------------------------------------------------------------- */

/* The stencil is a cube of sites, `radius` each way from the point. */
typedef struct {
    const Cloud *cloud;
    int radius;
    size_t size;
    size_t *newest; /* for each bond of the stencil, 1 + its latest bundle */
    int32_t *reach; /* and that bundle's reach */
} Packer;

static size_t stencil_index(const Packer *packer, size_t l, size_t m) {
    size_t index = 0;
    for (int a = 0; a < packer->cloud->dim; a++) {
        int offset = packer->cloud->site[a][m] - packer->cloud->site[a][l];
        index = index * (size_t)(2 * packer->radius + 1) + (size_t)(offset + packer->radius);
    }
    return index;
}

static StencilBond stencil_bond(const Cloud *cloud, size_t l, size_t m) {
    StencilBond bond = {0};
    double weight = cloud_bond_weight(cloud, l, m);
    for (int a = 0; a < cloud->dim; a++) {
        double xi = (cloud->site[a][m] - cloud->site[a][l]) * cloud->spacing;
        bond.moment[a] = weight * xi;
        bond.length2 += xi * xi;
    }
    return bond;
}

/* Sorts the bonds of a block into bundles from `first` on, and returns where those end. It only
 * counts while there is nowhere to put them. */
static size_t pack_lattice_block(const Packer *packer, size_t block, size_t first, Bonds *bonds) {
    const Cloud *cloud = packer->cloud;
    size_t end = first;
    for (size_t l = block * BLOCK; l < block_end(cloud, block); l++) {
        for (size_t b = cloud->first_bond[l]; b < cloud->first_bond[l + 1]; b++) {
            size_t m = (size_t)cloud->neighbour[b], s = stencil_index(packer, l, m);
            int32_t reach = cloud->neighbour[b] - (int32_t)l;
            if (packer->newest[s] <= first || packer->reach[s] != reach) {
                packer->newest[s] = ++end;
                packer->reach[s] = reach;
            }
            if (!bonds->bundles)
                continue;
            size_t bundle = packer->newest[s] - 1;
            bonds->bundles[bundle] = (LatticeBundle){reach, (int32_t)s};
            bonds->initial[bundle] |= (uint8_t)(1U << l % BLOCK);
            if (bonds->stencil[s].length2 == 0)
                bonds->stencil[s] = stencil_bond(cloud, l, m);
        }
    }
    return end;
}

static void sweep_lattice(const Packer *packer, Bonds *bonds) {
    memset(packer->newest, 0, packer->size * sizeof *packer->newest);
    for (size_t block = 0; block < bonds->count / BLOCK; block++)
        bonds->first_bundle[block + 1] =
            pack_lattice_block(packer, block, bonds->first_bundle[block], bonds);
}

static void pack_lattice(const Cloud *cloud, Arena *arena, Bonds *bonds) {
    Packer packer = {.cloud = cloud, .radius = (int)cloud->horizon + 1, .size = 1};
    for (int a = 0; a < cloud->dim; a++)
        packer.size *= (size_t)(2 * packer.radius + 1);
    packer.newest = ARENA_ARRAY(arena, size_t, packer.size);
    packer.reach = ARENA_ARRAY(arena, int32_t, packer.size);
    if (arena->failed)
        return;
    sweep_lattice(&packer, bonds);
    size_t bundles = bonds->first_bundle[bonds->count / BLOCK];
    bonds->stencil = ARENA_ARRAY(arena, StencilBond, packer.size);
    bonds->bundles = ARENA_ARRAY(arena, LatticeBundle, bundles);
    bonds->initial = ARENA_ARRAY(arena, uint8_t, bundles);
    if (!arena->failed)
        sweep_lattice(&packer, bonds);
}

/* ---- Off a lattice: a point's n-th bond goes into its block's n-th bundle ------------------ */

static void list_bonds_of(const Cloud *cloud, size_t l, Bonds *bonds) {
    size_t bundle = bonds->first_bundle[l / BLOCK], lane = l % BLOCK;
    for (size_t b = cloud->first_bond[l]; b < cloud->first_bond[l + 1]; b++, bundle++) {
        size_t m = (size_t)cloud->neighbour[b];
        double weight = cloud_bond_weight(cloud, l, m) * cloud->volume[m], length2 = 0;
        for (int a = 0; a < cloud->dim; a++) {
            double xi = cloud->position[a][m] - cloud->position[a][l];
            bonds->moment[(bundle * cloud->dim + a) * BLOCK + lane] = weight * xi;
            length2 += xi * xi;
        }
        if (bonds->length2)
            bonds->length2[bundle * BLOCK + lane] = length2;
        bonds->far_end[bundle * BLOCK + lane] = cloud->neighbour[b];
        bonds->initial[bundle] |= (uint8_t)(1U << lane);
    }
}

static void pack_lists(const Cloud *cloud, Arena *arena, Bonds *bonds) {
    size_t bundles = 0;
    for (size_t block = 0; block < bonds->count / BLOCK; block++) {
        size_t longest = 0;
        for (size_t l = block * BLOCK; l < block_end(cloud, block); l++)
            if (cloud->first_bond[l + 1] - cloud->first_bond[l] > longest)
                longest = cloud->first_bond[l + 1] - cloud->first_bond[l];
        bonds->first_bundle[block + 1] = bundles += longest;
    }
    const size_t lanes = bundles * BLOCK, moments = lanes * (size_t)cloud->dim;
    bonds->far_end = ARENA_ARRAY(arena, int32_t, lanes);
    bonds->moment = ARENA_ARRAY(arena, double, moments);
    bonds->length2 = bonds->critical_stretch ? ARENA_ARRAY(arena, double, lanes) : NULL;
    bonds->initial = ARENA_ARRAY(arena, uint8_t, bundles);
    for (size_t l = 0; l < cloud->count && !arena->failed; l++)
        list_bonds_of(cloud, l, bonds);
}

/* ---- Either way ---------------------------------------------------------------------------- */

static const Failure *zone_failure(const Body *body, size_t zone) {
    return zone == 0 ? &body->failure : &body->zones[zone - 1].failure;
}

static void take_strengths(const Body *body, const Cloud *cloud, Arena *arena, Bonds *bonds) {
    for (size_t z = 0; z <= body->zone_count; z++) {
        const Failure *failure = zone_failure(body, z);
        if (isfinite(failure->critical_stretch) && !bonds->critical_stretch)
            bonds->critical_stretch = scalars_create(arena, bonds->count);
        if (failure->softening_from < failure->critical_stretch && !bonds->softening_from)
            bonds->softening_from = scalars_create(arena, bonds->count);
    }
    for (size_t l = 0; l < cloud->count; l++) {
        const Failure *failure = zone_failure(body, cloud->zone ? cloud->zone[l] : 0);
        if (bonds->critical_stretch)
            bonds->critical_stretch[l] = failure->critical_stretch;
        if (bonds->softening_from)
            bonds->softening_from[l] = failure->softening_from;
    }
}

/* The points that fill up the last block sit on the last real one. */
static void take_points(const Cloud *cloud, Bonds *bonds) {
    memcpy(bonds->volume, cloud->volume, cloud->count * sizeof(double));
    for (int a = 0; a < cloud->dim; a++)
        for (size_t l = 0; l < bonds->count; l++)
            bonds->rest.axis[a][l] = cloud->position[a][l < cloud->count ? l : cloud->count - 1];
}

static void start_intact(Arena *arena, Bonds *bonds) {
    size_t bundles = bonds->first_bundle[bonds->count / BLOCK], lanes = bundles * BLOCK;
    bonds->unbroken = ARENA_ARRAY(arena, uint8_t, bundles);
    bonds->live = ARENA_ARRAY(arena, uint8_t, bundles);
    bonds->health = bonds->softening_from ? ARENA_ARRAY(arena, double, lanes) : NULL;
    if (arena->failed || !bonds->initial)
        return;
    memcpy(bonds->unbroken, bonds->initial, bundles);
    memcpy(bonds->live, bonds->initial, bundles);
    for (size_t b = 0; bonds->health && b < lanes; b++)
        bonds->health[b] = 1;
}

static void note_first_shapes(const Cloud *cloud, Bonds *bonds) {
    for (size_t l = 0; l < cloud->count; l++) {
        double trace = 0, determinant = bonds_shape_determinant(bonds, l, &trace);
        bool flat = determinant <= FLAT_SHAPE * pow(trace / cloud->dim, cloud->dim);
        bonds->least_determinant[l] = flat ? INFINITY : LEAST_SHAPE_SHARE * determinant;
        for (size_t b = cloud->first_bond[l]; b < cloud->first_bond[l + 1]; b++)
            bonds->family_volume[l] += cloud->volume[cloud->neighbour[b]];
    }
}

Bonds bonds_create(const Body *body, const Cloud *cloud, Arena *arena) {
    size_t count = whole_blocks(cloud->count);
    Bonds bonds = {
        .dim = cloud->dim,
        .count = count,
        .rest = vectors_create(arena, cloud->dim, count),
        .volume = scalars_create(arena, count),
        .first_bundle = ARENA_ARRAY(arena, size_t, count / BLOCK + 1),
        .inverse_shape = tensors_create(arena, cloud->dim, count),
        .moment_sum = vectors_create(arena, cloud->dim, count),
        .least_determinant = scalars_create(arena, count),
        .family_volume = scalars_create(arena, count),
    };
    take_strengths(body, cloud, arena, &bonds);
    if (arena->failed)
        return bonds;
    take_points(cloud, &bonds);
    (cloud->site[0] ? pack_lattice : pack_lists)(cloud, arena, &bonds);
    start_intact(arena, &bonds);
    if (!arena->failed)
        note_first_shapes(cloud, &bonds);
    return bonds;
}
