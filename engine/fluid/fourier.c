#include "fluid/fourier.h"

#include <math.h>

#include "fluid/grid.h"

static const int RADICES[] = {MAX_RADIX, 29, 23, 19, 17, 13, 11, 7, 5, 3, 4, 2};

static Phasor polar(double size, double angle) {
    return (Phasor){size * cos(angle), size * sin(angle)};
}

/* exp(-2 pi i part / whole) */
static Phasor root_of_unity(long long part, long long whole) {
    return polar(1, -2 * M_PI * remainder((double)part, (double)whole) / (double)whole);
}

static void add_stage(FourierPlan *plan, int radix, int span, Arena *arena) {
    const size_t half = (size_t)radix / 2 + 1;
    FourierStage stage = {
        radix, span, ARENA_ARRAY(arena, Phasor, (size_t)span * (size_t)(radix - 1)),
        ARENA_ARRAY(arena, double, half *half), ARENA_ARRAY(arena, double, half *half)};
    if (arena->failed)
        return;
    for (long long j = 0; j < span; j++)
        for (int k = 1; k < radix; k++)
            stage.twiddles[j * (radix - 1) + k - 1] = root_of_unity(j * k, radix * span);
    for (size_t entry = 0; entry < half * half; entry++) {
        Phasor root = root_of_unity((long long)(entry / half) * (long long)(entry % half), radix);
        stage.cosines[entry] = root.re;
        stage.sines[entry] = -root.im;
    }
    plan->stages[plan->stage_count++] = stage;
}

/* The factor of a length that no butterfly takes. */
static int dense_factor(int length) {
    for (size_t r = 0; r < COUNT_OF(RADICES); r++)
        while (length > 1 && length % RADICES[r] == 0)
            length /= RADICES[r];
    return length;
}

double fourier_dense_memory(int length) {
    return 2 * pow(dense_factor(length) / 2.0, 2) * sizeof(double);
}

static void factor(FourierPlan *plan, Arena *arena) {
    const int dense = dense_factor(plan->length);
    int span = plan->length;
    if (dense > 1)
        add_stage(plan, dense, span /= dense, arena);
    for (size_t r = 0; r < COUNT_OF(RADICES); r++)
        while (span % RADICES[r] == 0)
            add_stage(plan, RADICES[r], span /= RADICES[r], arena);
}

/* The row in which the stages leave a frequency. */
static int row_of(const FourierPlan *plan, int frequency) {
    int row = 0;
    for (const FourierStage *s = plan->stages; s < plan->stages + plan->stage_count; s++) {
        row += frequency % s->radix * s->span;
        frequency /= s->radix;
    }
    return row;
}

static void add_term(Mix *mix, int from, Phasor factor) {
    mix->from[mix->terms] = from;
    mix->factors[mix->terms++] = factor;
}

/* Samples one period of the line and its images, at every `step`th index. */
static void mix_samples(FourierPlan *plan, const Line *line, int step) {
    const double half_wave = fmod(line_mode(line, 0).waves, 1);
    for (int m = 0; m < plan->length; m++) {
        Image image = line_image(line, m * step);
        if (image.sign == 0)
            continue;
        Phasor turn = polar(image.sign, -2 * M_PI * half_wave * m / plan->length);
        int unknown = image.source - line_first(line);
        add_term(&plan->in[TO_MODES][m], unknown, turn);
        if (plan->out[FROM_MODES][unknown].terms == 0)
            add_term(&plan->out[FROM_MODES][unknown], row_of(plan, m), turn);
    }
}

static void mix_modes(FourierPlan *plan, const Line *line) {
    const int length = plan->length;
    const double samples_per_cell = (double)length / line->cells;
    for (int k = 0; k < plan->count; k++) {
        Mode mode = line_mode(line, k);
        double angle = mode_angle(&mode, line_position(line, 0));
        for (int sign = -1; sign <= 1; sign += 2) {
            int frequency = ((int)floor(sign * mode.waves) + length) % length;
            add_term(&plan->out[TO_MODES][k], row_of(plan, frequency),
                     polar(0.5 / (mode.norm * samples_per_cell), -sign * angle));
            add_term(&plan->in[FROM_MODES][frequency], k, polar(0.5, -sign * angle));
        }
    }
}

const void *fourier_plan(const Line *line, size_t *scratch, Arena *arena) {
    /* Between two ends, a period is twice the line. Every other cell centre of it is an image of
     * each unknown once, but faces need all their samples. */
    const bool wraps = line->ends[0] == END_WRAPS;
    const int length = !wraps && line->on_faces ? 2 * line->cells : line->cells;
    FourierPlan *plan = ARENA_ARRAY(arena, FourierPlan, 1);
    if (!plan)
        return NULL;
    plan->count = line_count(line);
    plan->length = length;
    for (int direction = 0; direction < 2; direction++) {
        plan->in[direction] = ARENA_ARRAY(arena, Mix, (size_t)length);
        plan->out[direction] = ARENA_ARRAY(arena, Mix, (size_t)plan->count);
    }
    factor(plan, arena);
    if (arena->failed)
        return NULL;
    mix_samples(plan, line, !wraps && !line->on_faces ? 2 : 1);
    mix_modes(plan, line);
    *scratch = 2 * (size_t)whole_lines(length) * TRANSFORM_WIDTH;
    return plan;
}
