/* The factored transform of fourier.h, and elimination, with a line in each lane. */
#include <cblas.h>

#include "fluid/fourier.h"
#include "fluid/grid.h"
#include "fluid/lanes.h"

/* One row of 2 LANES lines: the first half are the real part. */
typedef struct {
    Vec re, im;
} Row;

enum { ROW_WIDTH = 2 * LANES };

SPECIALIZED Row plus(Row a, Row b) {
    return (Row){a.re + b.re, a.im + b.im};
}

SPECIALIZED Row minus(Row a, Row b) {
    return (Row){a.re - b.re, a.im - b.im};
}

SPECIALIZED Row scaled(Row a, double factor) {
    return (Row){factor * a.re, factor * a.im};
}

SPECIALIZED Row times_i(Row a) {
    return (Row){-a.im, a.re};
}

SPECIALIZED Row times(Row a, Phasor factor) {
    return (Row){factor.re * a.re - factor.im * a.im, factor.re * a.im + factor.im * a.re};
}

/* y = the Fourier transform of x. An odd radix is folded about its first row. */
SPECIALIZED void butterfly(const int radix, const FourierStage *stage, const Row *x, Row *y) {
    if (radix == 2) {
        y[0] = plus(x[0], x[1]);
        y[1] = minus(x[0], x[1]);
    } else if (radix == 4) {
        y[0] = plus(plus(x[0], x[2]), plus(x[1], x[3]));
        y[1] = minus(minus(x[0], x[2]), times_i(minus(x[1], x[3])));
        y[2] = minus(plus(x[0], x[2]), plus(x[1], x[3]));
        y[3] = plus(minus(x[0], x[2]), times_i(minus(x[1], x[3])));
    } else {
        const int half = radix / 2 + 1;
        Row sums[MAX_RADIX / 2 + 1], differences[MAX_RADIX / 2 + 1];
        y[0] = x[0];
        for (int t = 1; t < half; t++) {
            sums[t] = plus(x[t], x[radix - t]);
            differences[t] = minus(x[t], x[radix - t]);
            y[0] = plus(y[0], sums[t]);
        }
        for (int k = 1; k < half; k++) {
            const double *cosines = stage->cosines + k * half, *sines = stage->sines + k * half;
            Row even = x[0], odd = {0};
            for (int t = 1; t < half; t++) {
                even = plus(even, scaled(sums[t], cosines[t]));
                odd = plus(odd, scaled(differences[t], sines[t]));
            }
            y[k] = minus(even, times_i(odd));
            y[radix - k] = plus(even, times_i(odd));
        }
    }
}

SPECIALIZED void butterflies(const int radix, const FourierStage *stage, Row *rows, int length) {
    const ptrdiff_t span = stage->span;
    for (Row *block = rows; block < rows + length; block += radix * span) {
        for (ptrdiff_t j = 0; j < span; j++) {
            const Phasor *twiddles = stage->twiddles + j * (radix - 1);
            Row x[MAX_RADIX], y[MAX_RADIX];
            for (int t = 0; t < radix; t++)
                x[t] = block[j + t * span];
            butterfly(radix, stage, x, y);
            if (j > 0)
                for (int k = 1; k < radix; k++)
                    y[k] = times(y[k], twiddles[k - 1]);
            for (int k = 0; k < radix; k++)
                block[j + k * span] = y[k];
        }
    }
}

/* The same as an odd butterfly, for all of a single block at once. */
static void dense_stage(const FourierStage *stage, Row *rows, Row *spare) {
    const int radix = stage->radix, half = radix / 2 + 1, span = stage->span;
    const int width = span * ROW_WIDTH;
    /* The evens have the blocks from 0 to half - 1, and the odds follow, from 1 on. */
    Row *spare_odds = spare + (half - 1) * span, *odds = rows + (half - 1) * span;
    for (int j = 0; j < span; j++)
        spare[j] = rows[j];
    for (int t = 1; t < half; t++) {
        for (int j = 0; j < span; j++) {
            Row a = rows[t * span + j], b = rows[(radix - t) * span + j];
            spare[t * span + j] = plus(a, b);
            spare_odds[t * span + j] = minus(a, b);
        }
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, half, width, half, 1, stage->cosines,
                half, (const double *)spare, width, 0, (double *)rows, width);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, half - 1, width, half - 1, 1,
                stage->sines + half + 1, half, (const double *)(spare_odds + span), width, 0,
                (double *)(odds + span), width);
    for (int j = 0; j < span; j++)
        spare[j] = rows[j];
    for (int k = 1; k < half; k++) {
        for (int j = 0; j < span; j++) {
            const Phasor *twiddles = stage->twiddles + j * (radix - 1);
            Row even = rows[k * span + j], odd = times_i(odds[k * span + j]);
            spare[k * span + j] = times(minus(even, odd), twiddles[k - 1]);
            spare[(radix - k) * span + j] = times(plus(even, odd), twiddles[radix - k - 1]);
        }
    }
}

/* Two arrays of rows: one that is being transformed, and one that is free. */
typedef struct {
    Row *rows, *spare;
} Workspace;

static Workspace run_stages(const FourierPlan *plan, Workspace work) {
    for (const FourierStage *s = plan->stages; s < plan->stages + plan->stage_count; s++) {
        switch (s->radix) {
        case 2:
            butterflies(2, s, work.rows, plan->length);
            break;
        case 3:
            butterflies(3, s, work.rows, plan->length);
            break;
        case 4:
            butterflies(4, s, work.rows, plan->length);
            break;
        case 5:
            butterflies(5, s, work.rows, plan->length);
            break;
        case 7:
            butterflies(7, s, work.rows, plan->length);
            break;
        default:
            if (s->radix <= MAX_RADIX) {
                butterflies(s->radix, s, work.rows, plan->length);
            } else {
                dense_stage(s, work.rows, work.spare);
                work = (Workspace){work.spare, work.rows};
            }
        }
    }
    return work;
}

SPECIALIZED Bundle bundle_of(Row *rows) {
    return (Bundle){(double *)rows, ROW_WIDTH, 1, ROW_WIDTH};
}

/* Both bundles have their lines side by side. */
SPECIALIZED void mix(const Mix *mixes, int count, Bundle from, Bundle to) {
    for (const Mix *m = mixes; m < mixes + count; m++, to.first += to.along) {
        Row sum = {0};
        for (int t = 0; t < 2 && t < m->terms; t++) {
            const double *source = from.first + m->from[t] * from.along;
            Row row = {vec_load_first(source, from.width),
                       vec_load_first(source + LANES, from.width - LANES)};
            sum = t ? plus(sum, times(row, m->factors[t])) : times(row, m->factors[t]);
        }
        vec_store_first(to.first, sum.re, to.width);
        vec_store_first(to.first + LANES, sum.im, to.width - LANES);
    }
}

/* Lays lines that run along x side by side, in whole blocks of LANES rows. */
static void turn_in(Bundle lines, int count, Row *rows) {
    for (int first = 0; first < ROW_WIDTH; first += LANES) {
        for (int i = 0; i < count; i += LANES) {
            const double *from = lines.first + first * lines.across + i;
            Vec block[LANES];
            for (int l = 0; l < LANES; l++)
                block[l] = first + l < lines.width
                               ? vec_load_first(from + l * lines.across, count - i)
                               : vec_all(0);
            vec_transpose(block);
            for (int l = 0; l < LANES; l++)
                vec_store((double *)&rows[i + l] + first, block[l]);
        }
    }
}

static void turn_out(const Row *rows, int count, Bundle lines) {
    for (int first = 0; first < lines.width; first += LANES) {
        for (int i = 0; i < count; i += LANES) {
            double *to = lines.first + first * lines.across + i;
            Vec block[LANES];
            for (int l = 0; l < LANES; l++)
                block[l] = vec_load((const double *)&rows[i + l] + first);
            vec_transpose(block);
            for (int l = 0; l < LANES; l++)
                if (first + l < lines.width)
                    vec_store_first(to + l * lines.across, block[l], count - i);
        }
    }
}

static void transform_rows(const FourierPlan *plan, Direction direction, Bundle lines,
                           Workspace work) {
    const bool along_x = lines.across != 1;
    if (along_x)
        turn_in(lines, plan->count, work.spare);
    mix(plan->in[direction], plan->length, along_x ? bundle_of(work.spare) : lines,
        bundle_of(work.rows));
    work = run_stages(plan, work);
    mix(plan->out[direction], plan->count, bundle_of(work.rows),
        along_x ? bundle_of(work.spare) : lines);
    if (along_x)
        turn_out(work.spare, plan->count, lines);
}

static void transform(const void *opaque, Direction direction, Bundle bundle, double *scratch) {
    const FourierPlan *plan = opaque;
    const Workspace work = {(Row *)scratch, (Row *)scratch + whole_lines(plan->length)};
    for (int l = 0; l < bundle.width; l += ROW_WIDTH) {
        Bundle lines = bundle;
        lines.first += l * bundle.across;
        lines.width = bundle.width - l < ROW_WIDTH ? bundle.width - l : ROW_WIDTH;
        transform_rows(plan, direction, lines, work);
    }
}

/* Rows lie too far apart for the processor to foresee, and many are in another core's cache. */
enum { LOOK_AHEAD = 6 };

static void eliminate(const Tridiagonal *matrix, const double *shifts, double scale, Bundle bundle,
                      double *scratch) {
    const int count = matrix->count, vectors = parts_of(bundle.width, LANES);
    Vec *ratios = (Vec *)scratch;
    Vec ratio[ELIMINATION_WIDTH / LANES] = {0}, last[ELIMINATION_WIDTH / LANES] = {0};
    for (int i = 0; i < count; i++) {
        const double below = matrix->below[i], middle = matrix->middle[i], above = matrix->above[i];
        double *x = bundle.first + i * bundle.along;
        for (int v = 0, left = bundle.width; v < vectors; v++, left -= LANES, x += LANES) {
            if (i + LOOK_AHEAD < count)
                __builtin_prefetch(x + LOOK_AHEAD * bundle.along, 1);
            Vec pivot = vec_load(shifts + v * LANES) + middle - below * ratio[v];
            Vec inverse = 1 / pivot;
            if (i == count - 1)
                inverse = vec_select(pivot > 0, inverse, vec_all(0));
            *ratios++ = ratio[v] = above * inverse;
            last[v] = (scale * vec_load_first(x, left) + below * last[v]) * inverse;
            vec_store_first(x, last[v], left);
        }
    }
    for (int i = count - 2; i >= 0; i--) {
        double *x = bundle.first + i * bundle.along;
        ratios = (Vec *)scratch + i * vectors;
        for (int v = 0, left = bundle.width; v < vectors; v++, left -= LANES, x += LANES) {
            last[v] = vec_load_first(x, left) + ratios[v] * last[v];
            vec_store_first(x, last[v], left);
        }
    }
}

const Transforms ISA_NAME(transforms) = {fourier_plan, transform, eliminate};
