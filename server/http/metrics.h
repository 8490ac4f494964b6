/* Counts of requests, for Prometheus. */
#ifndef IPD_HTTP_METRICS_H
#define IPD_HTTP_METRICS_H

#include <stdatomic.h>

enum { STATUS_CODES = 600, LATENCY_BUCKETS = 9 };

typedef struct {
    atomic_llong by_status[STATUS_CODES];
    atomic_llong by_latency[LATENCY_BUCKETS];
    atomic_llong microseconds;
} Metrics;

void metrics_count(Metrics *metrics, unsigned status, double seconds);

#endif
