/* Fills a figure with a lattice of points, and bonds them.
 *
 * Every point has the same stencil of possible neighbours, so bonds are looked up by site. */
#include "geometry/builder.h"
#include "geometry/sites.h"

enum { ESTIMATE_SAMPLES = 4096 };

typedef struct {
    size_t count;
    int (*steps)[3]; /* in the order of the sites */
} Stencil;

static double first_site(const Builder *builder, int axis) {
    double offset = builder->body->lattice.offset[axis];
    offset -= floor(offset + TOLERANCE);
    return builder->figure.bounds.min.at[axis] + offset * builder->spacing;
}

static double sites_along(const Builder *builder, int axis) {
    double room = builder->figure.bounds.max.at[axis] - first_site(builder, axis);
    return greater(floor((room + builder->tolerance) / builder->spacing) + 1, 0);
}

static double sites_in_all(const Builder *builder) {
    double count = 1;
    for (int axis = 0; axis < builder->dim; axis++)
        count *= sites_along(builder, axis);
    return count;
}

/* The part of its bounds that a figure fills, sampled with Roberts's additive sequence. */
static double part_filled(const Figure *figure) {
    static const double STRIDES[3] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    Vec size = box_size(figure->bounds);
    int inside = 0;
    for (int sample = 0; sample < ESTIMATE_SAMPLES; sample++) {
        Vec x = figure->bounds.min;
        for (int axis = 0; axis < 3; axis++) {
            double turns = 0.5 + sample * STRIDES[axis];
            x.at[axis] += (turns - floor(turns)) * size.at[axis];
        }
        inside += figure_contains(figure, x);
    }
    return greater(inside, 1) / ESTIMATE_SAMPLES;
}

static CloudSize estimate(const Builder *builder) {
    double points = sites_in_all(builder) * part_filled(&builder->figure);
    double neighbours = neighbours_within(builder->body->horizon, builder->dim);
    return (CloudSize){points, points * lesser(neighbours, points) / 2, true};
}

/* Numbers the sites of one row that lie in the figure. */
static void mark_row(const Figure *figure, Sites *sites, int j, int k, int32_t *count) {
    for (int i = 0; i < sites->count[0];) {
        double distance =
            figure_distance(figure, site_position(sites, i, j, k), LOOK_AHEAD * sites->spacing);
        double alike = (fabs(distance) - 2 * figure->tolerance) / sites->spacing;
        int end = i + 1 + (int)clamp(alike, 0, sites->count[0] - i - 1);
        for (; i < end && distance <= figure->tolerance; i++)
            sites->point[site_index(sites, i, j, k)] = ++*count;
        i = end;
    }
}

static bool find_sites(Builder *builder, Sites *sites, int32_t *count) {
    double total = sites_in_all(builder);
    if (!(total < INT32_MAX))
        return report_fault(builder->report, BODY_POINTER(builder, "/lattice/spacing"),
                            "a spacing of %g puts %.3g lattice sites in the box around this body, "
                            "and the most is 2.1e9. Use a larger spacing or fewer cells.",
                            builder->spacing, total);
    *sites = (Sites){.spacing = builder->spacing, .count = {1, 1, 1}};
    for (int axis = 0; axis < builder->dim; axis++) {
        sites->origin.at[axis] = first_site(builder, axis);
        sites->count[axis] = total > 0 ? (int)sites_along(builder, axis) : 0;
    }
    sites->point = ARENA_ARRAY(&builder->scratch, int32_t, (size_t)total);
    if (!sites->point)
        return false;
    for (int k = 0; k < sites->count[2]; k++)
        for (int j = 0; j < sites->count[1]; j++)
            mark_row(&builder->figure, sites, j, k, count);
    return *count > 0 ||
           report_fault(builder->report, BODY_POINTER(builder, "/shape"),
                        "this shape holds no point of a lattice with a spacing of %g. Make it "
                        "larger, or use more cells.",
                        builder->spacing);
}

static bool place_points(Cloud *cloud, const Sites *sites, size_t count) {
    for (int axis = 0; axis < cloud->dim; axis++)
        cloud->site[axis] = ARENA_ARRAY(&cloud->arena, int32_t, count);
    if (!cloud_reserve(cloud, count))
        return false;
    cloud->spacing = sites->spacing;
    double cell = pow(sites->spacing, cloud->dim);
    for (int k = 0; k < sites->count[2]; k++)
        for (int j = 0; j < sites->count[1]; j++)
            for (int i = 0; i < sites->count[0]; i++) {
                int32_t l = site_point(sites, i, j, k), site[3] = {i, j, k};
                if (l < 0)
                    continue;
                for (int axis = 0; axis < 3 && cloud->site[axis]; axis++) {
                    cloud->site[axis][l] = site[axis];
                    cloud->position[axis][l] = site_position(sites, i, j, k).at[axis];
                }
                cloud->volume[l] = cell;
            }
    return true;
}

static bool make_stencil(Builder *builder, const Sites *sites, Stencil *stencil) {
    double horizon = builder->body->horizon;
    int reach[3];
    size_t most = 1;
    for (int axis = 0; axis < 3; axis++) {
        reach[axis] = (int)lesser(horizon + TOLERANCE, sites->count[axis] - 1);
        most *= 2 * (size_t)reach[axis] + 1;
    }
    *stencil = (Stencil){.steps = arena_take(&builder->scratch, most, sizeof *stencil->steps)};
    if (!stencil->steps)
        return false;
    for (int k = -reach[2]; k <= reach[2]; k++)
        for (int j = -reach[1]; j <= reach[1]; j++)
            for (int i = -reach[0]; i <= reach[0]; i++) {
                double length = vec_norm((Vec){{i, j, k}});
                if (length > 0 && length <= horizon + TOLERANCE) {
                    int *step = stencil->steps[stencil->count++];
                    step[0] = i, step[1] = j, step[2] = k;
                }
            }
    return true;
}

/* The lower point comes first, so that both ends of a bond get the same answer. */
static bool crosses_gap(const Builder *builder, size_t l, size_t m) {
    Vec from = cloud_point(builder->cloud, l < m ? l : m);
    Vec to = cloud_point(builder->cloud, l < m ? m : l);
    return figure_part_of_segment(&builder->figure, from, to) < 1;
}

static size_t bond_point(Builder *builder, const Sites *sites, const Stencil *stencil, size_t l,
                         int32_t *neighbours) {
    const Cloud *cloud = builder->cloud;
    double reach = cloud->horizon * cloud->spacing;
    bool near_gap = !builder->figure.kind->convex &&
                    figure_distance(&builder->figure, cloud_point(cloud, l), reach) > -reach;
    int i = cloud->site[0][l], j = cloud->site[1][l], k = cloud->dim == 3 ? cloud->site[2][l] : 0;
    size_t count = 0;
    for (size_t s = 0; s < stencil->count; s++) {
        const int *step = stencil->steps[s];
        int32_t m = site_point(sites, i + step[0], j + step[1], k + step[2]);
        if (m >= 0 && !(near_gap && crosses_gap(builder, l, (size_t)m)) &&
            !cracks_cut(builder, l, (size_t)m))
            neighbours[count++] = m;
    }
    return count;
}

static bool bond_points(Builder *builder, const Sites *sites) {
    Cloud *cloud = builder->cloud;
    Stencil stencil;
    if (!make_stencil(builder, sites, &stencil))
        return false;
    cloud->neighbour = arena_take(&cloud->arena, cloud->count, stencil.count * sizeof(int32_t));
    if (!cloud->neighbour)
        return false;
    for (size_t l = 0; l < cloud->count; l++) {
        size_t first = cloud->first_bond[l];
        cloud->first_bond[l + 1] =
            first + bond_point(builder, sites, &stencil, l, cloud->neighbour + first);
    }
    return true;
}

static bool build(Builder *builder) {
    Sites sites = {0};
    int32_t count = 0;
    return find_sites(builder, &sites, &count) &&
           place_points(builder->cloud, &sites, (size_t)count) &&
           (builder->body->lattice.uniform_volumes || volumes_clip(builder, &sites)) &&
           bond_points(builder, &sites);
}

const PointSource LATTICE_SOURCE = {estimate, build};
