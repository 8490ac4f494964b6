#include "spec/room.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "spec/estimate.h"
#include "spec/node.h"

#include "base/threads.h"
#include "ipd.h"

/* INFINITY if the file is missing, or says "max". */
static double limit_in_file(const char *mount, const char *group, const char *name) {
    char path[PATH_MAX], line[32] = "";
    snprintf(path, sizeof path, "%s%s/%s", mount, group, name);
    FILE *file = fopen(path, "re");
    double limit = file && fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    if (file)
        fclose(file);
    return limit > 0 ? limit : INFINITY;
}

/* A group is held to the limit of each group above it too. */
static double group_limit(const char *mount, char *group, const char *name) {
    double limit = limit_in_file(mount, group, name);
    for (char *slash; (slash = strrchr(group, '/'));) {
        *slash = '\0';
        limit = fmin(limit, limit_in_file(mount, group, name));
    }
    return limit;
}

/* A line of /proc/self/cgroup is "0::GROUP" in version 2, and "N:memory:GROUP" in version 1. */
static double control_group_limit(void) {
    double limit = INFINITY;
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file)
        return limit;
    for (char line[PATH_MAX / 2]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *legacy = strstr(line, ":memory:");
        if (strncmp(line, "0::", 3) == 0)
            limit = fmin(limit, group_limit("/sys/fs/cgroup", line + 3, "memory.max"));
        else if (legacy)
            limit = fmin(limit, group_limit("/sys/fs/cgroup/memory", legacy + strlen(":memory:"),
                                            "memory.limit_in_bytes"));
    }
    fclose(file);
    return limit;
}

double machine_memory(void) {
    double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit own;
    if (getrlimit(RLIMIT_AS, &own) == 0)
        memory = fmin(memory, (double)own.rlim_cur);
    return fmin(memory, control_group_limit());
}

IpdMachine ipd_machine(void) {
    return (IpdMachine){cores_available(), (int64_t)machine_memory()};
}

static Phrase bytes_in_words(double bytes) {
    static const char *const UNITS[] = {"kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    for (bytes /= 1000; bytes >= 999.5 && unit + 1 < COUNT_OF(UNITS); unit++)
        bytes /= 1000;
    Phrase words = {""};
    phrase_add(&words, "%.3g %s", bytes, UNITS[unit]);
    return words;
}

bool room_check(const Spec *spec, const CloudSize *sizes, double limit, IpdReport *report) {
    const Domain *domain = &spec->domain;
    double total = estimate_grid_memory(domain), most = total;
    size_t largest = SIZE_MAX;
    for (size_t b = 0; b < spec->body_count; b++) {
        double bytes = estimate_body_memory(domain, &spec->bodies[b], sizes[b]);
        total += bytes;
        largest = bytes > most ? b : largest;
        most = fmax(most, bytes);
    }
    if (total <= limit)
        return true;

    Phrase cause = {""};
    phrase_add(
        &cause,
        "the job is too large for this machine: it needs about %s of memory, and there is %s.",
        bytes_in_words(total).text, bytes_in_words(limit).text);
    if (largest == SIZE_MAX)
        return report_fault(report, pointer_format("/domain/cells"),
                            "%s %d cells along x make %.3g in all. Use fewer: half as many take %s "
                            "of the memory.",
                            cause.text, domain->cells[0], estimate_cells(domain),
                            domain->dim == 2 ? "a quarter" : "an eighth");
    const Body *body = &spec->bodies[largest];
    return report_fault(report, pointer_format("/bodies/%zu", largest),
                        "%s This body has %.3g points and %.3g bonds. Use fewer domain.cells than "
                        "%d, a wider lattice.spacing than %g, or a smaller horizon than %g.",
                        cause.text, sizes[largest].points, sizes[largest].bonds, domain->cells[0],
                        body->lattice.spacing, body->horizon);
}
