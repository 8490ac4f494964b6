#include "cli/units.h"

#include <math.h>
#include <stdio.h>

Amount amount_of_time(double seconds) {
    static const struct {
        double seconds;
        const char *name;
    } UNITS[] = {{86400, "d"}, {3600, "h"}, {60, "min"}, {1, "s"}};

    Amount amount;
    double whole = round(seconds);
    for (size_t i = 0; UNITS[i].seconds > 1; i++) {
        if (whole >= UNITS[i].seconds) {
            double rest = fmod(whole, UNITS[i].seconds);
            snprintf(amount.text, sizeof amount.text, "%g %s %g %s",
                     floor(whole / UNITS[i].seconds), UNITS[i].name,
                     floor(rest / UNITS[i + 1].seconds), UNITS[i + 1].name);
            return amount;
        }
    }
    snprintf(amount.text, sizeof amount.text, "%.*f s", seconds < 9.95, seconds);
    return amount;
}

Amount amount_of_bytes(double bytes) {
    static const char *const UNITS[] = {"B", "kB", "MB", "GB", "TB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < sizeof UNITS / sizeof *UNITS; unit++)
        bytes /= 1000;
    Amount amount;
    snprintf(amount.text, sizeof amount.text, "%.*f %s", unit > 0 && bytes < 9.95, bytes,
             UNITS[unit]);
    return amount;
}
