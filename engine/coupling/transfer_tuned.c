/* The transfers, a row of faces at a time.
 *
 * The weights are found with one point in each lane. The grid is then read or written with one
 * face in each lane, four along x being neighbours in memory. A transpose joins the two views. */
#include "coupling/footprints.h"

/* A row is one vector of four faces, or two vectors of two. */
#if LANES >= 4
enum { PIECE = 4 };
typedef double Piece __attribute__((vector_size(32), aligned(8)));

SPECIALIZED void transpose(Piece m[PIECE]) {
    Piece even01 = __builtin_shufflevector(m[0], m[1], 0, 4, 2, 6);
    Piece odd01 = __builtin_shufflevector(m[0], m[1], 1, 5, 3, 7);
    Piece even23 = __builtin_shufflevector(m[2], m[3], 0, 4, 2, 6);
    Piece odd23 = __builtin_shufflevector(m[2], m[3], 1, 5, 3, 7);
    m[0] = __builtin_shufflevector(even01, even23, 0, 1, 4, 5);
    m[1] = __builtin_shufflevector(odd01, odd23, 0, 1, 4, 5);
    m[2] = __builtin_shufflevector(even01, even23, 2, 3, 6, 7);
    m[3] = __builtin_shufflevector(odd01, odd23, 2, 3, 6, 7);
}
#else
enum { PIECE = 2 };
typedef double Piece __attribute__((vector_size(16), aligned(8)));

SPECIALIZED void transpose(Piece m[PIECE]) {
    Piece first = {m[0][0], m[1][0]}, second = {m[0][1], m[1][1]};
    m[0] = first;
    m[1] = second;
}
#endif

static CellBox reach(const Grid *grid, const Vectors *at, Span span) {
    double least[3] = {0}, greatest[3] = {0};
    for (int a = 0; a < grid->dim; a++) {
        Vec low = vec_all(INFINITY), high = vec_all(0);
        for (size_t l = span.first; l < span.end; l += LANES) {
            Vec s = places_in_cells(grid, a, at->axis[a] + l);
            low = vec_min(low, s);
            high = vec_max(high, s);
        }
        least[a] = -vec_greatest(-low);
        greatest[a] = vec_greatest(high);
    }
    return kernel_reach(grid->dim, least, greatest);
}

SPECIALIZED size_t batch_size(size_t first, size_t end) {
    return end - first < BATCH ? end - first : BATCH;
}

/* The rows under point p, summed with their weights across x. */
SPECIALIZED Piece sum_rows(const int dim, const int c, const Footprints *prints, size_t p,
                           const double *corner, const ptrdiff_t stride[3]) {
    const double(*wy)[BATCH] = prints->weight[1][c == 1], (*wz)[BATCH] = prints->weight[2][c == 2];
    const int depth = dim == 3 ? KERNEL_WIDTH : 1;
    Piece sum = {0};
    UNROLL for (int k = 0; k < depth; k++) {
        const double *row = corner + k * stride[2];
        Piece plane = *(const Piece *)row * wy[0][p];
        UNROLL for (int j = 1; j < KERNEL_WIDTH; j++) {
            plane += *(const Piece *)(row + j * stride[1]) * wy[j][p];
        }
        sum = dim == 3 ? sum + plane * wz[k][p] : plane;
    }
    return sum;
}

SPECIALIZED void interpolate_component(const int dim, const int c, const Grid *grid,
                                       const Footprints *prints, size_t count, const double *field,
                                       double *restrict values) {
    const ptrdiff_t stride[3] = {1, grid->stride[1], grid->stride[2]};
    for (size_t p = 0; p < count; p += PIECE) {
        Piece total = {0};
        UNROLL for (int i = 0; i < KERNEL_WIDTH; i += PIECE) {
            Piece sums[PIECE];
            UNROLL for (int n = 0; n < PIECE; n++) {
                sums[n] =
                    sum_rows(dim, c, prints, p + n, field + prints->corner[c][p + n] + i, stride);
            }
            transpose(sums);
            UNROLL for (int n = 0; n < PIECE; n++) {
                total += sums[n] * *(const Piece *)&prints->weight[0][c == 0][i + n][p];
            }
        }
        *(Piece *)(values + p) = total;
    }
}

SPECIALIZED void interpolate_in(const int dim, const Grid *grid, KernelType kernel,
                                const Faces *field, const Vectors *at, Span span,
                                const Vectors *values) {
    for (size_t first = span.first; first < span.end; first += BATCH) {
        size_t count = batch_size(first, span.end);
        Footprints prints;
        footprints_find(dim, grid, kernel, at, first, count, &prints);
        UNROLL for (int c = 0; c < dim; c++) {
            interpolate_component(dim, c, grid, &prints, count, field->axis[c],
                                  values->axis[c] + first);
        }
    }
}

static void interpolate(const Grid *grid, KernelType kernel, const Faces *field, const Vectors *at,
                        Span span, const Vectors *values) {
    const Grid local = *grid; /* which no store can alias */
    if (local.dim == 2)
        interpolate_in(2, &local, kernel, field, at, span, values);
    else
        interpolate_in(3, &local, kernel, field, at, span, values);
}

/* For each point, its force times its four weights along x. */
SPECIALIZED void weigh_rows(const double (*wx)[BATCH], const double *forces, double scale,
                            size_t count, double (*rows)[KERNEL_WIDTH]) {
    for (size_t p = 0; p < count; p += PIECE) {
        Piece density = *(const Piece *)(forces + p) * scale;
        UNROLL for (int i = 0; i < KERNEL_WIDTH; i += PIECE) {
            Piece m[PIECE];
            UNROLL for (int n = 0; n < PIECE; n++) m[n] = density * *(const Piece *)&wx[i + n][p];
            transpose(m);
            UNROLL for (int n = 0; n < PIECE; n++) * (Piece *)&rows[p + n][i] = m[n];
        }
    }
}

SPECIALIZED void add_rows(const int dim, const int c, const Grid *grid, const Footprints *prints,
                          size_t p, const double row[KERNEL_WIDTH], Slab slab, double *field) {
    const int outer = slab.axis, inner = 3 - outer;
    const ptrdiff_t outer_stride = grid->stride[outer], inner_stride = grid->stride[inner];
    const double(*w_outer)[BATCH] = prints->weight[outer][c == outer];
    const double(*w_inner)[BATCH] = prints->weight[inner][c == inner];
    const int depth = dim == 3 ? KERNEL_WIDTH : 1;
    const int64_t first_layer = prints->layer[outer][c == outer][p] - slab.low;
    double *corner = field + prints->corner[c][p];
    UNROLL for (int i = 0; i < KERNEL_WIDTH; i += PIECE) {
        Piece plane[KERNEL_WIDTH] = {*(const Piece *)(row + i)};
        if (dim == 3) {
            UNROLL for (int j = KERNEL_WIDTH - 1; j >= 0; j--) plane[j] = plane[0] * w_inner[j][p];
        }
        UNROLL for (int k = 0; k < KERNEL_WIDTH; k++) {
            if ((uint64_t)(first_layer + k) >= (uint64_t)(slab.high - slab.low))
                continue;
            const double weight = w_outer[k][p];
            UNROLL for (int j = 0; j < depth; j++) {
                *(Piece *)(corner + i + j * inner_stride + k * outer_stride) += plane[j] * weight;
            }
        }
    }
}

SPECIALIZED void spread_in(const int dim, const Grid *grid, KernelType kernel, const Vectors *at,
                           const Vectors *forces, Span span, Slab slab, const Faces *field) {
    const double h = grid->spacing, scale = 1 / (dim == 2 ? h * h : h * h * h);
    for (size_t first = span.first; first < span.end; first += BATCH) {
        size_t count = batch_size(first, span.end);
        Footprints prints;
        _Alignas(CACHE_LINE) double rows[3][BATCH][KERNEL_WIDTH];
        footprints_find(dim, grid, kernel, at, first, count, &prints);
        UNROLL for (int c = 0; c < dim; c++) {
            weigh_rows(prints.weight[0][c == 0], forces->axis[c] + first, scale, count, rows[c]);
        }
        /* A load that partly overlaps a recent store must wait for it, so take points far apart. */
        for (size_t lane = 0; lane < BLOCK; lane++) {
            for (size_t p = lane; p < count; p += BLOCK) {
                UNROLL for (int c = 0; c < dim; c++) {
                    add_rows(dim, c, grid, &prints, p, rows[c][p], slab, field->axis[c]);
                }
            }
        }
    }
}

static void spread(const Grid *grid, KernelType kernel, const Vectors *at, const Vectors *forces,
                   Span span, Slab slab, const Faces *field) {
    const Grid local = *grid;
    const Slab across_y = {1, slab.low, slab.high}, across_z = {2, slab.low, slab.high};
    if (local.dim == 2)
        spread_in(2, &local, kernel, at, forces, span, across_y, field);
    else if (slab.axis == 1)
        spread_in(3, &local, kernel, at, forces, span, across_y, field);
    else
        spread_in(3, &local, kernel, at, forces, span, across_z, field);
}

static void average(const double *restrict a, const double *restrict b, int count,
                    double *restrict mean) {
    int i = 0;
    for (; i + LANES <= count; i += LANES)
        vec_store(mean + i, 0.5 * (vec_load(a + i) + vec_load(b + i)));
    for (; i < count; i++)
        mean[i] = 0.5 * (a[i] + b[i]);
}

const Transfer ISA_NAME(transfer) = {reach, interpolate, spread, average};
