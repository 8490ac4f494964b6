#include "fluid/images.h"

/* A parabola that is zero at both ends, scaled so that its values on the cells average 1. */
static double parabola(const Line *line, int index) {
    double n = line->cells, x = index + 0.5;
    return x * (n - x) / (n * n / 6 + 1.0 / 12);
}

static const double *tabulate_shape(const Line *line, InflowProfile profile, Arena *arena) {
    double *shape = ARENA_ARRAY(arena, double, (size_t)line->cells + 2 * (size_t)GHOSTS + 1);
    if (!shape)
        return NULL;
    shape += GHOSTS;
    bool curved = profile == PROFILE_PARABOLIC && line->ends[0] != END_WRAPS;
    for (int i = -GHOSTS; i <= line->cells + GHOSTS; i++) {
        Image image = line_image(line, i);
        shape[i] = image.sign * (curved ? parabola(line, image.source) : 1);
    }
    return shape;
}

Images images_describe(const Domain *domain, const Grid *grid, int quantity, Arena *arena) {
    Images images = {.grid = grid};
    for (int a = 0; a < 3; a++) {
        AxisImages *axis = &images.axes[a];
        const Line *line = &axis->line;
        axis->line = sides_line(domain, quantity, a);
        axis->shapes[PROFILE_UNIFORM] = tabulate_shape(line, PROFILE_UNIFORM, arena);
        axis->shapes[PROFILE_PARABOLIC] = tabulate_shape(line, PROFILE_PARABOLIC, arena);
        for (int i = -GHOSTS; a < grid->dim && i <= line->cells + GHOSTS; i++)
            if (i < line_first(line) || i >= line_end(line))
                axis->images[axis->count++] = line_image(line, i);
        for (int end = 0; end < 2; end++)
            if (domain->sides[a][end].type == SIDE_INFLOW)
                images.profiles[a][end] = domain->sides[a][end].profile;
    }
    return images;
}

CellBox images_interior(const Images *images) {
    CellBox box;
    for (int a = 0; a < 3; a++) {
        box.low[a] = line_first(&images->axes[a].line);
        box.high[a] = line_end(&images->axes[a].line);
    }
    return box;
}

static CellBox layer_of(CellBox box, int axis, int index) {
    box.low[axis] = index;
    box.high[axis] = index + 1;
    return box;
}

static bool holds(const CellBox *box, int axis, int index) {
    return box->low[axis] <= index && index < box->high[axis];
}

/* Adds `factor` times the image's share of the given values to a layer across `axis`. */
static void add_given(const Images *images, double *field, const Given *given, double factor,
                      int axis, const Image *image, CellBox layer) {
    const int b = axis == 0 ? 1 : 0, c = axis == 2 ? 1 : 2;
    const ptrdiff_t *stride = images->grid->stride;
    for (int end = 0; end < 2; end++) {
        double mean = factor * image->given[end] * given->side[axis][end];
        if (mean == 0)
            continue;
        InflowProfile profile = images->profiles[axis][end];
        const double *along = images->axes[b].shapes[profile];
        const double *across = images->axes[c].shapes[profile];
        for (int k = layer.low[c]; k < layer.high[c]; k++) {
            double *row = field + layer.low[axis] * stride[axis] + k * stride[c];
            for (int j = layer.low[b]; j < layer.high[b]; j++)
                row[j * stride[b]] += mean * across[k] * along[j];
        }
    }
}

/* A given face may hold anything, even a NaN, before it is filled. */
static inline double reflected(double sign, double value) {
    return sign == 0 ? 0 : sign * value;
}

static void fill_along_x(const Images *images, double *field, const Given *given, CellBox box) {
    const AxisImages *axis = &images->axes[0];
    const ptrdiff_t pitch = images->grid->stride[1];
    for (const Image *image = axis->images; image < axis->images + axis->count; image++) {
        const double sign = image->sign;
        for (int k = box.low[2]; k < box.high[2]; k++) {
            double *to = field + grid_index(images->grid, image->index, 0, k);
            const double *from = field + grid_index(images->grid, image->source, 0, k);
            for (int j = box.low[1]; j < box.high[1]; j++)
                to[j * pitch] = reflected(sign, from[j * pitch]);
        }
        if (given)
            add_given(images, field, given, 1, 0, image, layer_of(box, 0, image->index));
    }
}

/* Fills the ghost rows, along y or z, whose sources are in `box`. */
static void fill_rows(const Images *images, double *field, const Given *given, int a, CellBox box) {
    const AxisImages *axis = &images->axes[a];
    const ptrdiff_t *stride = images->grid->stride;
    const int other = 3 - a;
    for (const Image *image = axis->images; image < axis->images + axis->count; image++) {
        if (!holds(&box, a, image->source))
            continue;
        const double sign = image->sign;
        for (int k = box.low[other]; k < box.high[other]; k++) {
            double *to = field + image->index * stride[a] + k * stride[other];
            const double *from = field + image->source * stride[a] + k * stride[other];
#pragma omp simd
            for (int i = box.low[0]; i < box.high[0]; i++)
                to[i] = reflected(sign, from[i]);
        }
        if (given)
            add_given(images, field, given, 1, a, image, layer_of(box, a, image->index));
    }
}

void images_fill(const Images *images, double *field, const Given *given, CellBox box) {
    fill_along_x(images, field, given, box);
    box.low[0] = -GHOSTS;
    box.high[0] = images->grid->cells[0] + GHOSTS + 1;
    fill_rows(images, field, given, 1, box);
    fill_rows(images, field, given, 2, box);
    const AxisImages *y = &images->axes[1];
    for (const Image *image = y->images; image < y->images + y->count; image++)
        if (holds(&box, 1, image->source) && !holds(&box, 1, image->index))
            fill_rows(images, field, given, 2, layer_of(box, 1, image->index));
}

void images_add_given(const Images *images, double *field, const Given *given, double factor,
                      CellBox box) {
    for (int a = 0; a < images->grid->dim; a++) {
        const Line *line = &images->axes[a].line;
        for (int end = 0; end < 2; end++) {
            int beside = end ? line_end(line) - 1 : line_first(line);
            Image image = line_image(line, beside + 2 * end - 1);
            if (holds(&box, a, beside))
                add_given(images, field, given, factor, a, &image, layer_of(box, a, beside));
        }
    }
}

/* field[layer + offset] += factor * field[layer], and then field[layer] *= kept. */
static void move_layer(const Grid *grid, double *field, CellBox layer, ptrdiff_t offset,
                       double factor, double kept) {
    for (int k = layer.low[2]; k < layer.high[2]; k++) {
        for (int j = layer.low[1]; j < layer.high[1]; j++) {
            double *row = field + grid_index(grid, 0, j, k);
            for (int i = layer.low[0]; i < layer.high[0]; i++) {
                row[i + offset] += factor * row[i];
                row[i] *= kept;
            }
        }
    }
}

CellBox images_fold(const Images *images, double *field, CellBox extent) {
    const Grid *grid = images->grid;
    for (int a = 0; a < grid->dim; a++) {
        const AxisImages *axis = &images->axes[a];
        const CellBox before = extent;
        for (const Image *image = axis->images; image < axis->images + axis->count; image++) {
            if (!holds(&before, a, image->index))
                continue;
            move_layer(grid, field, layer_of(before, a, image->index),
                       (image->source - image->index) * grid->stride[a], image->sign, 0);
            extent = cell_box_union(extent, layer_of(before, a, image->source));
        }
        /* A face on an open side is its own image, and stands for half a cell. */
        for (int face = 0; face <= axis->line.cells; face += axis->line.cells)
            if (line_weight(&axis->line, face) < 1 && holds(&extent, a, face))
                move_layer(grid, field, layer_of(extent, a, face), 0, 1, 1);
    }
    return extent;
}
