/* A line on standard error that redraws itself. Away from a terminal it draws nothing. */
#ifndef IPD_CLI_PROGRESS_BAR_H
#define IPD_CLI_PROGRESS_BAR_H

#include <stdbool.h>

typedef struct {
    bool on_terminal, drawn;
    double next_draw;
} ProgressBar;

ProgressBar progress_bar_start(void);

/* Whether it is time to draw again. Cheap enough to ask at every step. */
bool progress_bar_is_due(ProgressBar *bar);
/* `fraction` and `seconds_left` are negative while unknown. */
void progress_bar_draw(ProgressBar *bar, double fraction, const char *label, double seconds_left);
/* Call it before printing anything else. */
void progress_bar_erase(ProgressBar *bar);

#endif
