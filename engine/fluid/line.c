#include "fluid/line.h"

#include <math.h>

Image line_image(const Line *line, int index) {
    const int n = line->cells;
    Image image = {.index = index, .source = index, .sign = 1};
    if (line->ends[0] == END_WRAPS) {
        image.source = (index % n + n) % n;
        return image;
    }
    /* On a short line, an image may have to be reflected in both ends, again and again. */
    while (image.source < line_first(line) || image.source >= line_end(line)) {
        int end = image.source >= n;
        int mirrored = 2 * end * n - image.source - !line->on_faces;
        if (mirrored == image.source) {
            image.given[end] += image.sign;
            image.sign = 0;
            image.source -= end;
            break;
        }
        if (line->ends[end] == END_ODD) {
            image.given[end] += 2 * image.sign;
            image.sign = -image.sign;
        }
        image.source = mirrored;
    }
    return image;
}

Mode line_mode(const Line *line, int k) {
    const double n = line->cells;
    Mode mode = {.norm = n / 2};
    if (line->ends[0] == END_WRAPS) {
        /* Hartley's basis, cosine plus sine, keeps a periodic line real. */
        mode.waves = k;
        mode.period = n;
        mode.shift = 0.125;
    } else {
        mode.waves = k + 0.5 * ((line->ends[0] == END_ODD) + (line->ends[1] == END_ODD));
        mode.period = 2 * n;
        mode.shift = line->ends[0] == END_ODD ? 0.25 : 0;
        if (mode.waves == 0 || mode.waves == n)
            mode.norm = n;
    }
    double sine = sin(M_PI * fmin(mode.waves, mode.period - mode.waves) / mode.period);
    mode.decay = 4 * sine * sine;
    return mode;
}

double mode_angle(const Mode *mode, double x) {
    return 2 * M_PI * (remainder(mode->waves * x, mode->period) / mode->period - mode->shift);
}
