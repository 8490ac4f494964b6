#include "spec/machine.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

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
