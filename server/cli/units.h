/* Quantities, rounded for people. */
#ifndef IPD_CLI_UNITS_H
#define IPD_CLI_UNITS_H

typedef struct {
    char text[32];
} Amount;

/* "0.4 s", "12 s", "3 min 20 s", "2 h 5 min", "3 d 4 h" */
Amount amount_of_time(double seconds);
/* "640 B", "1.2 MB", "38 GB" */
Amount amount_of_bytes(double bytes);

#endif
