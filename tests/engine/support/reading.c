#include "reading.h"

#include <stdlib.h>
#include <string.h>

#include "check.h"

const char PLAIN_JOB[] =
    "{'domain': {'size': [2, 1], 'cells': 20},\n"
    " 'fluid': {'density': 1, 'viscosity': 0.01},\n"
    " 'time': {'end': 1},\n"
    " 'bodies': [{'name': 'band', 'shape': {'type': 'box', 'min': [0.8, 0], 'max': [1.2, 1]},\n"
    "             'material': {'model': 'neo_hookean', 'shear_modulus': 200}}],\n"
    " 'probes': [{'name': 'middle', 'at': [1, 0.5]}]}\n";

Reading reading_of_bytes(const char *bytes, size_t size, const IpdSpecOptions *options) {
    Reading reading = {.report = ipd_report_create()};
    reading.status = ipd_spec_read(bytes, size, options, reading.report, &reading.job);
    return reading;
}

Reading reading_of(const char *text, const char *settings) {
    const char *each[16];
    IpdSpecOptions options = {.settings = each};
    char *json = job_text("%s", text), *list = job_text("%s", settings ? settings : "");
    for (char *rest = list; rest && *rest;) {
        assert_true(options.setting_count < COUNT_OF(each));
        each[options.setting_count++] = strsep(&rest, ";");
    }
    Reading reading = reading_of_bytes(json, strlen(json), &options);
    free(json);
    free(list);
    return reading;
}

void reading_free(Reading *reading) {
    ipd_report_destroy(reading->report);
    ipd_spec_destroy(reading->job);
}

const IpdFinding *assert_finding(const Reading *reading, IpdSeverity severity, const char *pointer,
                                 const char *words) {
    for (size_t i = 0; i < ipd_report_count(reading->report, severity); i++) {
        const IpdFinding *finding = ipd_report_finding(reading->report, severity, i);
        if (strcmp(finding->pointer, pointer) == 0 && strstr(finding->detail, words))
            return finding;
    }
    print_report(reading->report);
    fail_msg("nothing at \"%s\" says: %s", pointer, words);
    return NULL;
}

void assert_finding_count(const Reading *reading, IpdSeverity severity, size_t count) {
    if (ipd_report_count(reading->report, severity) != count)
        print_report(reading->report);
    assert_int_equal(ipd_report_count(reading->report, severity), count);
}
