#include "http/metrics.h"

#include "http/reply.h"
#include "http/routes.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Upper bounds in seconds; the last bucket has none. */
static const double BOUNDS[LATENCY_BUCKETS - 1] = {0.001, 0.005, 0.01, 0.025, 0.05, 0.25, 1, 5};

void metrics_count(Metrics *metrics, unsigned status, double seconds) {
    size_t bucket = 0;
    while (bucket < COUNT_OF(BOUNDS) && seconds > BOUNDS[bucket])
        bucket++;
    metrics->by_status[status % STATUS_CODES]++;
    metrics->by_latency[bucket]++;
    metrics->microseconds += (long long)(1e6 * seconds);
}

static void describe(Buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void add_requests(Buffer *out, Metrics *metrics) {
    describe(out, "ipd_http_requests_total", "counter", "Requests answered, by status code.");
    for (int status = 0; status < STATUS_CODES; status++)
        if (metrics->by_status[status] > 0)
            buffer_printf(out, "ipd_http_requests_total{code=\"%d\"} %lld\n", status,
                          (long long)metrics->by_status[status]);

    const char *name = "ipd_http_request_duration_seconds";
    describe(out, name, "histogram", "Time from a request's headers to the start of its reply.");
    long long count = 0;
    for (size_t i = 0; i < COUNT_OF(BOUNDS); i++) {
        count += metrics->by_latency[i];
        buffer_printf(out, "%s_bucket{le=\"%g\"} %lld\n", name, BOUNDS[i], count);
    }
    count += metrics->by_latency[LATENCY_BUCKETS - 1];
    buffer_printf(out, "%s_bucket{le=\"+Inf\"} %lld\n%s_count %lld\n%s_sum %.6f\n", name, count,
                  name, count, name, 1e-6 * (double)metrics->microseconds);
}

static void add_jobs(Buffer *out, Service *service) {
    int64_t counts[JOB_DELETED];
    Transaction *tx = store_read(service->store);
    store_count_jobs(tx, counts);
    store_end(tx, NULL);
    describe(out, "ipd_jobs", "gauge", "Jobs, by state.");
    for (JobState state = 0; state < JOB_DELETED; state++)
        buffer_printf(out, "ipd_jobs{state=\"%s\"} %" PRId64 "\n", job_state_name(state),
                      counts[state]);
}

static int64_t resident_bytes(void) {
    char text[128] = "", *resident = NULL; /* pages: the whole size, then the resident ones */
    FILE *file = fopen("/proc/self/statm", "re");
    if (file && !fgets(text, sizeof text, file))
        text[0] = '\0';
    if (file)
        fclose(file);
    strtoll(text, &resident, 10);
    return strtoll(resident, NULL, 10) * sysconf(_SC_PAGESIZE);
}

void handle_metrics(Request *request) {
    Service *service = request->service;
    Resources total = service->settings.resources, used = board_in_use(service->board);
    const struct {
        const char *name, *help;
        int64_t value;
    } gauges[] = {
        {"ipd_cores", "Cores that the scheduler may hand out.", total.cores},
        {"ipd_cores_used", "Cores held by workers.", used.cores},
        {"ipd_memory_bytes", "Memory that the scheduler may hand out.", total.memory_bytes},
        {"ipd_memory_used_bytes", "Memory promised to workers.", used.memory_bytes},
        {"ipd_disk_free_bytes", "Space left for results.",
         disk_space(service->jobs_folder.text).free},
        {"ipd_disk_full", "1 while work waits for space.", service->disk_full},
        {"ipd_live_streams", "Open event and follow streams.", request->http->streams},
        {"process_resident_memory_bytes", "The daemon's own memory.", resident_bytes()},
    };
    Buffer out = {0};
    add_jobs(&out, service);
    for (size_t i = 0; i < COUNT_OF(gauges); i++) {
        describe(&out, gauges[i].name, "gauge", gauges[i].help);
        buffer_printf(&out, "%s %" PRId64 "\n", gauges[i].name, gauges[i].value);
    }
    add_requests(&out, &request->http->metrics);
    reply_buffer(request, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", &out);
}
