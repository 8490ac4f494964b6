#include "fluid/images.h"

#include "base/isa.h"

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

static void list_images(AxisImages *axis) {
    const Line *line = &axis->line;
    for (int layer = 0; layer <= GHOSTS; layer++) {
        int below = line_first(line) - 1 - layer, above = line_end(line) + layer;
        if (below >= -GHOSTS)
            axis->images[axis->count++] = line_image(line, below);
        if (above <= line->cells + GHOSTS)
            axis->images[axis->count++] = line_image(line, above);
    }
}

Images images_describe(const Domain *domain, const Grid *grid, int quantity, Arena *arena) {
    Images images = {.grid = grid};
    for (int a = 0; a < 3; a++) {
        AxisImages *axis = &images.axes[a];
        const Line *line = &axis->line;
        axis->line = sides_line(domain, quantity, a);
        axis->shapes[PROFILE_UNIFORM] = tabulate_shape(line, PROFILE_UNIFORM, arena);
        axis->shapes[PROFILE_PARABOLIC] = tabulate_shape(line, PROFILE_PARABOLIC, arena);
        if (a < grid->dim)
            list_images(axis);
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
SPECIALIZED void reflect(double *to, const double *from, double sign, int count, ptrdiff_t stride) {
    if (sign == 0) {
        for (int i = 0; i < count; i++)
            to[i * stride] = 0;
        return;
    }
#pragma omp simd
    for (int i = 0; i < count; i++)
        to[i * stride] = sign * from[i * stride];
}

typedef struct {
    const Images *images;
    double *field;
    const Given *given;
    Depth depth;
} Fill;

static const Image *end_of_images(const Fill *fill, int a) {
    const AxisImages *axis = &fill->images->axes[a];
    return axis->images + (fill->depth == NEAREST_GHOSTS && axis->count > 2 ? 2 : axis->count);
}

static void finish_layer(const Fill *fill, int a, const Image *image, CellBox box) {
    if (fill->given && (fill->given->side[a][0] != 0 || fill->given->side[a][1] != 0))
        add_given(fill->images, fill->field, fill->given, 1, a, image,
                  cell_box_layer(box, a, image->index));
}

static void fill_along_x(const Fill *fill, CellBox box) {
    const Grid *grid = fill->images->grid;
    const Image *first = fill->images->axes[0].images, *end = end_of_images(fill, 0);
    for (int k = box.low[2]; k < box.high[2]; k++) {
        for (const Image *image = first; image < end; image++) {
            double *to = fill->field + grid_index(grid, image->index, box.low[1], k);
            reflect(to, to + (image->source - image->index), image->sign, box.high[1] - box.low[1],
                    grid->stride[1]);
        }
    }
    for (const Image *image = first; image < end; image++)
        finish_layer(fill, 0, image, box);
}

/* Fills the ghost rows, along y or z, whose sources are in `box`. */
static void fill_rows(const Fill *fill, int a, CellBox box) {
    const ptrdiff_t *stride = fill->images->grid->stride;
    const int other = 3 - a;
    for (const Image *image = fill->images->axes[a].images; image < end_of_images(fill, a);
         image++) {
        if (!holds(&box, a, image->source))
            continue;
        for (int k = box.low[other]; k < box.high[other]; k++) {
            double *row = fill->field + box.low[0] + k * stride[other];
            reflect(row + image->index * stride[a], row + image->source * stride[a], image->sign,
                    box.high[0] - box.low[0], 1);
        }
        finish_layer(fill, a, image, box);
    }
}

void images_fill(const Images *images, double *field, const Given *given, Depth depth,
                 CellBox box) {
    const Fill fill = {images, field, given, depth};
    fill_along_x(&fill, box);
    box.low[0] = -GHOSTS;
    box.high[0] = images->grid->cells[0] + GHOSTS + 1;
    fill_rows(&fill, 1, box);
    fill_rows(&fill, 2, box);
    for (const Image *image = images->axes[1].images; image < end_of_images(&fill, 1); image++)
        if (holds(&box, 1, image->source) && !holds(&box, 1, image->index))
            fill_rows(&fill, 2, cell_box_layer(box, 1, image->index));
}

void images_add_given(const Images *images, double *field, const Given *given, double factor,
                      CellBox box) {
    for (int a = 0; a < images->grid->dim; a++) {
        const Line *line = &images->axes[a].line;
        for (int end = 0; end < 2; end++) {
            int beside = end ? line_end(line) - 1 : line_first(line);
            Image image = line_image(line, beside + 2 * end - 1);
            if (holds(&box, a, beside))
                add_given(images, field, given, factor, a, &image, cell_box_layer(box, a, beside));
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
            move_layer(grid, field, cell_box_layer(before, a, image->index),
                       (image->source - image->index) * grid->stride[a], image->sign, 0);
            extent = cell_box_union(extent, cell_box_layer(before, a, image->source));
        }
        /* A face on an open side is its own image, and stands for half a cell. */
        for (int face = 0; face <= axis->line.cells; face += axis->line.cells)
            if (line_weight(&axis->line, face) < 1 && holds(&extent, a, face))
                move_layer(grid, field, cell_box_layer(extent, a, face), 0, 1, 1);
    }
    return extent;
}
