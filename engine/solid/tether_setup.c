/* Finding the tethers, their neighbours and their stiffness. */
#include <math.h>
#include <stdlib.h>

#include "solid/tethers.h"

/* A lone point, or one beside a wall, hardly answers a force. Its stiffness stops growing here. */
#define LEAST_RESPONSE 0.05

/* Nearest neighbours are within this of each other, in squared spacings. */
#define NEAREST 1.5

/* r^2 in cells. It is about twice the kernel's second moment, or less where a narrow kernel lets
 * through forces that are finer than the grid. */
static const double BLUR2[] = {[KERNEL_IB4] = 1.25, [KERNEL_CBS43] = 0.55, [KERNEL_CBS32] = 0.1};

/* In squared cells a step; less among points so fine that it would overshoot. */
#define DIFFUSION 0.015

/* The memory's rate of integration, for each step. To move a flat region L cells wide is to move
 * about L/3 times its own mass, and the dashpot outweighs the lag only at a rate under 1.8/L. */
#define GREATEST_RATE 0.08
#define RATE_TIMES_WIDTH 1.2

static int by_point(const void *a, const void *b) {
    const Tether *first = a, *second = b;
    return first->point != second->point ? first->point - second->point
                                         : first->constraint - second->constraint;
}

/* A region that blocks over half of the box's width must push all the fluid along the box. */
static double integration_rate(const Domain *domain, const Cloud *cloud, const PointSet *held) {
    double region2 = 0, box2 = 0;
    bool blocks = false;
    for (int a = 0; a < cloud->dim; a++) {
        double least = INFINITY, greatest = -INFINITY;
        for (size_t i = 0; i < held->count; i++) {
            least = fmin(least, cloud->position[a][held->points[i]]);
            greatest = fmax(greatest, cloud->position[a][held->points[i]]);
        }
        region2 += pow(greatest - least, 2);
        box2 += pow(domain->size[a], 2);
        blocks |= greatest - least > 0.501 * domain->size[a];
    }
    double width = sqrt(blocks ? box2 : region2) / domain->spacing;
    return RATE_TIMES_WIDTH / fmax(width, RATE_TIMES_WIDTH / GREATEST_RATE);
}

static void list_tethers(Tethers *all, const Cloud *cloud) {
    for (size_t c = 0; c < all->body->constraint_count; c++) {
        for (size_t i = 0; i < cloud->held[c].count; i++) {
            int32_t l = cloud->held[c].points[i];
            Tether *tether = &all->tethers[all->count++];
            *tether = (Tether){.point = l, .constraint = (int32_t)c, .volume = cloud->volume[l]};
            for (int a = 0; a < cloud->dim; a++)
                tether->rest[a] = cloud->position[a][l];
            all->first_of_block[l / BLOCK + 1]++;
        }
    }
    qsort(all->tethers, all->count, sizeof(Tether), by_point);
    for (size_t block = 0; block < whole_blocks(cloud->count) / BLOCK; block++)
        all->first_of_block[block + 1] += all->first_of_block[block];
}

/* The squared distance to a nearest neighbour, and 0 to any other point. */
static double nearest_distance2(const Cloud *cloud, int32_t l, int32_t m) {
    double distance2 = 0;
    for (int a = 0; a < cloud->dim; a++)
        distance2 += pow(cloud->position[a][m] - cloud->position[a][l], 2);
    return distance2 < NEAREST * cloud_spacing_at(cloud, l) * cloud_spacing_at(cloud, m) ? distance2
                                                                                         : 0;
}

/* The weight that makes a sum of differences over the nearest neighbours a Laplacian. */
static double laplacian_weight(const Cloud *cloud, int32_t l) {
    double sum = 0;
    for (size_t b = cloud->first_bond[l]; b < cloud->first_bond[l + 1]; b++)
        sum += nearest_distance2(cloud, l, cloud->neighbour[b]);
    return 1 / fmax(sum / (2 * cloud->dim), pow(cloud_spacing_at(cloud, l), 2));
}

static const Tether *find_tether(const Tethers *all, int32_t point, int32_t constraint) {
    const size_t *block = &all->first_of_block[point / BLOCK];
    return bsearch(&(Tether){.point = point, .constraint = constraint}, all->tethers + block[0],
                   block[1] - block[0], sizeof(Tether), by_point);
}

/* It only counts while there is nowhere to put the links. */
static size_t link_tethers(Tethers *all, const Cloud *cloud) {
    const double h = all->spacing;
    size_t count = 0;
    for (Tether *tether = all->tethers; tether < all->tethers + all->count; tether++) {
        int32_t l = tether->point;
        tether->first_link = count;
        for (size_t b = cloud->first_bond[l]; b < cloud->first_bond[l + 1]; b++) {
            int32_t m = cloud->neighbour[b];
            const Tether *other = find_tether(all, m, tether->constraint);
            if (!other || nearest_distance2(cloud, l, m) == 0)
                continue;
            if (all->links) {
                double w = h * h * fmin(laplacian_weight(cloud, l), laplacian_weight(cloud, m));
                all->links[count] = (TetherLink){(size_t)(other - all->tethers), {w, w, w}};
                all->diffusion = fmin(all->diffusion, 1 / (4 * cloud->dim * w));
            }
            count++;
        }
    }
    return all->tethers[all->count].first_link = count;
}

Tethers tethers_create(const Spec *spec, const Body *body, const Cloud *cloud, double rule_step,
                       Arena *arena) {
    size_t count = 0;
    for (size_t c = 0; c < body->constraint_count; c++)
        count += cloud->held[c].count;
    Tethers all = {
        .body = body,
        .dim = cloud->dim,
        .rule_step = rule_step,
        .spacing = spec->domain.spacing,
        .blur2 = BLUR2[spec->kernel],
        .diffusion = DIFFUSION,
        .tethers = ARENA_ARRAY(arena, Tether, count + 1),
        .first_of_block = ARENA_ARRAY(arena, size_t, whole_blocks(cloud->count) / BLOCK + 1),
        .states = ARENA_ARRAY(arena, TetherState, count),
        .readings = ARENA_ARRAY(arena, TetherReading, count),
        .poses = ARENA_ARRAY(arena, Pose, body->constraint_count),
        .rates = ARENA_ARRAY(arena, double, body->constraint_count),
        .shares = ARENA_ARRAY(arena, double, body->constraint_count),
    };
    if (arena->failed)
        return all;
    list_tethers(&all, cloud);
    for (size_t c = 0; c < body->constraint_count; c++)
        all.rates[c] = integration_rate(&spec->domain, cloud, &cloud->held[c]);
    size_t links = link_tethers(&all, cloud);
    all.links = ARENA_ARRAY(arena, TetherLink, links);
    link_tethers(&all, cloud);
    return all;
}

void tethers_mark(const Tethers *all, const Vectors *force) {
    for (const Tether *tether = all->tethers; tether < all->tethers + all->count; tether++)
        for (int a = 0; a < all->dim; a++)
            if (tether_holds(all, tether, a))
                force->axis[a][tether->point] = tether->volume;
}

/* Constraints that hold the same point on the same axis share one spring's worth of stiffness. */
static int sharers(const Tethers *all, int32_t point, int a) {
    const size_t *block = &all->first_of_block[point / BLOCK];
    int count = 0;
    for (size_t t = block[0]; t < block[1]; t++)
        count += all->tethers[t].point == point && tether_holds(all, &all->tethers[t], a);
    return count;
}

/* A link is as strong as its stiffer or smaller end allows. The forces then derive from an energy,
 * and so can feed no oscillation. */
static void balance_links(const Tethers *all, const Tether *tether) {
    for (size_t n = tether->first_link; n < tether[1].first_link; n++) {
        const Tether *other = &all->tethers[all->links[n].other];
        for (int a = 0; a < all->dim; a++)
            if (other->stiffness[a] > 0)
                all->links[n].weight[a] *= fmin(1, other->volume / tether->volume *
                                                       tether->stiffness[a] / other->stiffness[a]);
    }
}

void tethers_tune(const Tethers *all, const Vectors *response, double density) {
    for (Tether *tether = all->tethers; tether < all->tethers + all->count; tether++) {
        double factor = all->body->constraints[tether->constraint].stiffness;
        for (int a = 0; a < all->dim; a++) {
            if (!tether_holds(all, tether, a))
                continue;
            double m = fmax(response->axis[a][tether->point], LEAST_RESPONSE);
            double k = 2 * density / (all->rule_step * all->rule_step * m);
            tether->stiffness[a] = factor * k / sharers(all, tether->point, a);
            tether->compliance[a] = 1 / tether->stiffness[a];
        }
    }
    for (size_t t = 0; t < all->count; t++)
        balance_links(all, &all->tethers[t]);
}
