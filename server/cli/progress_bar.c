#include "cli/progress_bar.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/units.h"
#include "util/clock.h"

#define ERASE_TO_END "\033[K"

enum { BAR_WIDTH = 24, DEFAULT_COLUMNS = 80 };
static const double REDRAW_SECONDS = 0.1;

ProgressBar progress_bar_start(void) {
    return (ProgressBar){.on_terminal = isatty(STDERR_FILENO)};
}

bool progress_bar_is_due(ProgressBar *bar) {
    if (!bar->on_terminal)
        return false;
    double now = steady_seconds();
    if (now < bar->next_draw)
        return false;
    bar->next_draw = now + REDRAW_SECONDS;
    return true;
}

static int terminal_columns(void) {
    struct winsize size;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : DEFAULT_COLUMNS;
}

void progress_bar_draw(ProgressBar *bar, double fraction, const char *label, double seconds_left) {
    if (!bar->on_terminal)
        return;
    char gauge[48] = "", left[48] = "", line[256];
    if (fraction >= 0) {
        int percent = (int)(100 * fmin(fraction, 1));
        char cells[BAR_WIDTH + 1] = "";
        memset(cells, '.', BAR_WIDTH);
        memset(cells, '#', (size_t)percent * BAR_WIDTH / 100);
        snprintf(gauge, sizeof gauge, "[%s] %3d%%  ", cells, percent);
    }
    if (seconds_left >= 0)
        snprintf(left, sizeof left, "%s left  ", amount_of_time(seconds_left).text);
    snprintf(line, sizeof line, "%s%s%s", gauge, left, label);
    /* A line that wrapped could not be drawn over. */
    fprintf(stderr, "\r%.*s" ERASE_TO_END, terminal_columns() - 1, line);
    bar->drawn = true;
}

void progress_bar_erase(ProgressBar *bar) {
    if (bar->drawn)
        fputs("\r" ERASE_TO_END, stderr);
    bar->drawn = false;
}
