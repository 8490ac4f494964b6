#include "bodies.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "check.h"

static char *spec_around(int dim, const char *format, va_list arguments) {
    char *body = NULL;
    assert_true(vasprintf(&body, format, arguments) >= 0);
    char *spec = job_text("{'domain': {%s, 'cells': 20}, 'fluid': {'density': 1, 'viscosity': 1},"
                          " 'time': {'end': 1}, 'bodies': [{'name': 'body', %s,"
                          " 'material': {'model': 'neo_hookean', 'shear_modulus': 1}}]}",
                          dim == 2 ? "'origin': [-2, -2], 'size': [4, 4]"
                                   : "'origin': [-2, -2, -2], 'size': [4, 4, 4]",
                          body);
    free(body);
    return spec;
}

const Cloud *body_cloud(int dim, const char *format, ...) {
    static IpdSpec *job;
    va_list arguments;
    va_start(arguments, format);
    char *spec = spec_around(dim, format, arguments);
    va_end(arguments);
    IpdSpec *next = job_from_json("%s", spec);
    free(spec);
    ipd_spec_destroy(job);
    job = next;
    return job->clouds[0];
}

void assert_spec_earns(IpdSeverity severity, const char *pointer, const char *words, char *spec) {
    IpdReport *report = ipd_report_create();
    IpdSpec *job = NULL;
    ipd_spec_read(spec, strlen(spec), &(IpdSpecOptions){.path_folder = "."}, report, &job);
    bool earned = false;
    for (size_t i = 0; i < ipd_report_count(report, severity); i++) {
        const IpdFinding *finding = ipd_report_finding(report, severity, i);
        earned |= strcmp(finding->pointer, pointer) == 0 && strstr(finding->detail, words);
    }
    bool as_expected = earned && (severity == IPD_FAULT) == !job;
    if (!as_expected) {
        print_error("expected \"%s\" at %s, and got:\n", words, pointer);
        print_report(report);
    }
    ipd_spec_destroy(job);
    ipd_report_destroy(report);
    free(spec);
    assert_true(as_expected);
}

void assert_body_earns(IpdSeverity severity, const char *pointer, const char *words, int dim,
                       const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *spec = spec_around(dim, format, arguments);
    va_end(arguments);
    assert_spec_earns(severity, pointer_format("/bodies/0%s", pointer).text, words, spec);
}

/* The file is in memory, so nothing is left behind. */
static const char *scratch_path(void) {
    static char path[32];
    if (!path[0])
        (void)snprintf(path, sizeof path, "/proc/self/fd/%d", memfd_create("scratch", 0));
    return path;
}

FILE *scratch_open(void) {
    FILE *file = fopen(scratch_path(), "wb");
    assert_non_null(file);
    return file;
}

void scratch_write(const void *bytes, size_t size) {
    FILE *file = scratch_open();
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

const char *scratch_shape(void) {
    static char shape[96];
    (void)snprintf(shape, sizeof shape, "'shape': {'type': 'file', 'path': '%s'}", scratch_path());
    return shape;
}

size_t point_at(const Cloud *cloud, double x, double y, double z) {
    for (size_t l = 0; l < cloud->count; l++)
        if (vec_distance(cloud_point(cloud, l), (Vec){{x, y, z}}) < 1e-4 * cloud->spacing)
            return l;
    fail_msg("there is no point at (%g, %g, %g)", x, y, z);
    return 0;
}

bool are_bonded(const Cloud *cloud, size_t l, size_t m) {
    for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++)
        if ((size_t)cloud->neighbour[bond] == m)
            return true;
    return false;
}

static double sum_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

double total_volume(const Cloud *cloud) {
    return sum_of(cloud->volume, cloud->count);
}

double total_area(const PointSet *loaded) {
    return sum_of(loaded->areas, loaded->count);
}

void assert_bonds_are_mutual(const Cloud *cloud) {
    for (size_t l = 0; l < cloud->count; l++)
        for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++) {
            size_t m = (size_t)cloud->neighbour[bond];
            assert_true(m != l && are_bonded(cloud, m, l));
            assert_true(cloud_bond_weight(cloud, l, m) == cloud_bond_weight(cloud, m, l));
            assert_true(bond == cloud->first_bond[l] || (size_t)cloud->neighbour[bond - 1] < m);
        }
}

size_t bonds_across(const Cloud *cloud, double at, double low, double high) {
    size_t count = 0;
    for (size_t l = 0; l < cloud->count; l++)
        for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++) {
            Vec a = cloud_point(cloud, l), b = cloud_point(cloud, (size_t)cloud->neighbour[bond]);
            if (a.at[0] < at && b.at[0] > at) {
                double y = vec_between(a, b, (at - a.at[0]) / (b.at[0] - a.at[0])).at[1];
                count += y > low && y < high;
            }
        }
    return count;
}
