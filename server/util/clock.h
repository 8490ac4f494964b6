/* The two clocks: the calendar for records, and a steady one for intervals. */
#ifndef IPD_UTIL_CLOCK_H
#define IPD_UTIL_CLOCK_H

#include <stdint.h>

#define MILLISECONDS_PER_DAY INT64_C(86400000)

/* Milliseconds since 1970. */
typedef int64_t Timestamp;

typedef struct {
    char text[32];
} TimestampText;

Timestamp timestamp_now(void);
TimestampText timestamp_text(Timestamp timestamp); /* RFC 3339, in UTC */

double steady_seconds(void);
void sleep_seconds(double seconds);

#endif
