#include "util/clock.h"

#include <poll.h>
#include <stdio.h>
#include <time.h>

Timestamp timestamp_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (Timestamp)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

TimestampText timestamp_text(Timestamp timestamp) {
    time_t seconds = timestamp / 1000;
    struct tm date;
    TimestampText out;
    size_t used = strftime(out.text, sizeof out.text, "%FT%T", gmtime_r(&seconds, &date));
    snprintf(out.text + used, sizeof out.text - used, ".%03dZ", (int)(timestamp % 1000));
    return out;
}

double steady_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

void sleep_seconds(double seconds) {
    poll(NULL, 0, (int)(1000 * seconds));
}
