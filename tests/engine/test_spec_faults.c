/* Each mistake gets one fault or warning, at its place, with the value and the remedy. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/reading.h"

/* Settings that spoil PLAIN_JOB, and what must be said of that. */
typedef struct {
    const char *settings, *pointer, *words;
} Case;

#define SIDE "domain.boundaries."
#define BODY "bodies.0."
#define POLYGON BODY "shape={'type': 'polygon', 'vertices': "
#define SQUARE POLYGON "[[0.5, 0], [1.5, 0], [1.5, 1], [0.5, 1]], 'holes': "
#define IN_3D                                                                                      \
    "domain.size=[2, 1, 1];probes=[];" BODY                                                        \
    "shape={'type': 'ball', 'center': [1, 0.5, 0.5], 'radius': 0.2};"

static void assert_each(IpdSeverity severity, const Case *cases, size_t count) {
    for (const Case *c = cases; c < cases + count; c++) {
        Reading reading = reading_of(PLAIN_JOB, c->settings);
        assert_finding(&reading, severity, c->pointer, c->words);
        assert_finding_count(&reading, severity, 1);
        assert_int_equal(reading.status, severity == IPD_FAULT ? IPD_BAD_SPEC : IPD_OK);
        reading_free(&reading);
    }
}

TEST(a_plain_job_has_no_fault_and_no_warning) {
    Reading reading = reading_of(PLAIN_JOB, NULL);
    assert_finding_count(&reading, IPD_FAULT, 0);
    assert_finding_count(&reading, IPD_WARNING, 0);
    reading_free(&reading);
}

TEST(wrong_keys_and_types_are_named) {
    static const Case cases[] = {
        {"fluid={'density': 1, 'viscocity': 1}", "/fluid/viscocity", "mean \"viscosity\"?"},
        {BODY "material.poisson_ratio=0.3", "/bodies/0/material/poisson_ratio",
         "mean \"numerical_poisson_ratio\"?"},
        {BODY "Horizon=3", "/bodies/0/Horizon", "mean \"horizon\"?"},
        {"fluid.a/b~c=1", "/fluid/a~1b~0c", "keys here are density, viscosity"},
        {BODY "shape.radius=1", "/bodies/0/shape/radius", "unknown key for \"box\""},
        {SIDE "z_min={}", "/domain/boundaries/z_min", "left out in 2D"},
        {"time={}", "/time/end", "is missing"},
        {"fluid=null", "/fluid", "is missing"},
        {"fluid=water", "/fluid", "\"water\" is not an object"},
        {BODY "loads={}", "/bodies/0/loads", "is not a list"},
        {"fluid.density=1 kg/m3", "/fluid/density", "no unit"},
        {"fluid.density=true", "/fluid/density", "true is not a number"},
        {"fluid.density=nan", "/fluid/density", "is not a number"},
        {"fluid.density=0x10", "/fluid/density", "is not a number"},
        {"fluid.viscosity=0,01", "/fluid/viscosity", "decimal comma"},
        {"probes.0.at=[1, 0,5]", "/probes/0/at", "decimal comma"},
        {"probes.0.at=[1, 0.5, 0]", "/probes/0/at", "makes this job 2D"},
        {"probes.0.fluid=1", "/probes/0/fluid", "neither true nor false"},
        {BODY "material.model=neo_hookian", "/bodies/0/material/model", "mean \"neo_hookean\"?"},
        {"coupling.kernel=gauss", "/coupling/kernel", "\"ib4\", \"cbs32\" or \"cbs43\""},
        {"version=2", "/version", "newer ipd"},
    };
    assert_each(IPD_FAULT, cases, COUNT_OF(cases));
}

TEST(numbers_out_of_range_or_out_of_reason_are_refused) {
    static const Case cases[] = {
        {"fluid.density=-1", "/fluid/density", "-1 is out of range. It must be a number above 0"},
        {"fluid.density=1e308", "/fluid/density", "too large"},
        {"fluid.density='1e999'", "/fluid/density", "too large"},
        {"fluid.viscosity=1e-320", "/fluid/viscosity", "too small"},
        {"domain.cells=20.5", "/domain/cells", "20.5 is not whole"},
        {"domain.cells=1e12", "/domain/cells", "out of range"},
        {"domain.cells=1e9;bodies=[];probes=[]", "/domain/cells", "too large for this machine"},
        {"domain.size=[2, 1e25]", "/domain/cells", "too many"},
        {BODY "lattice.spacing=1e-9", "/bodies/0", "too large for this machine"},
        {"domain.origin=[1e20, 0]", "/domain/origin", "rounding"},
        {"time.end=1e15", "/time/end", "steps, and the limit is"},
        {"time.step=1e-20", "/time/step", "1e+20 steps"},
        {"output.samples=0", "/output/samples", "from 1"},
        {BODY "horizon=1", "/bodies/0/horizon", "above 1"},
        {BODY "material.numerical_poisson_ratio=0.5", "/bodies/0/material/numerical_poisson_ratio",
         "from -1 up to, but not, 0.5"},
        {BODY "material={'model': 'mooney_rivlin', 'c1': 0, 'c2': 0}", "/bodies/0/material/c1",
         "no stiffness"},
        {BODY "material.fibers=[{'direction': [0, 0], 'k1': 1, 'k2': 1}]",
         "/bodies/0/material/fibers/0/direction", "no direction"},
        {BODY "failure.critical_stretch=0.3", "/bodies/0/failure/critical_stretch",
         "a 30% strain is 1.3"},
        {BODY "failure={'critical_stretch': 2, 'softening_from': 3}",
         "/bodies/0/failure/softening_from", "from 1 up to 2"},
        {BODY "failure.softening_from=1.5", "/bodies/0/failure/softening_from",
         "needs a critical_stretch"},
    };
    assert_each(IPD_FAULT, cases, COUNT_OF(cases));
}

TEST(a_box_that_cannot_hold_the_flow_is_refused) {
    static const Case cases[] = {
        {"domain.cells=21", "/domain/cells", "10.5 cells along y"},
        {"domain.cells=21", "/domain/cells", "22 cells along x would fit"},
        {"domain.cells=[20, 20]", "/domain/cells", "takes 10 along y"},
        {"domain.size=[2, 0.1]", "/domain/cells", "at least 2"},
        {"domain.size=[2]", "/domain/size", "2 numbers, for 2D, or of 3"},
        {SIDE "x_min.velocity=[1, 0]", "/domain/boundaries/x_min/velocity", "through itself"},
        {SIDE "y_max.type=periodic", "/domain/boundaries/y_max", "in pairs"},
        {SIDE "x_min={'type': 'inflow', 'mean_speed': 1}", "/domain/boundaries/x_min",
         "no way out"},
        {SIDE "x_min={'type': 'inflow', 'mean_speed': 1};" SIDE "x_max.type=presure",
         "/domain/boundaries/x_max/type", "mean \"pressure\"?"},
        {SIDE "x_max={'type': 'inflow', 'mean_speed': -1};" SIDE
              "x_min={'type': 'pressure', 'value': 0}",
         "/domain/boundaries/x_max/mean_speed", "into the box"},
        {SIDE "x_min.ramp={'type': 'table', 'points': [[0, 0], [1, 1], [1, 2]]}",
         "/domain/boundaries/x_min/ramp/points/2", "must rise"},
        {SIDE "x_min.ramp={'type': 'table', 'points': [[0, 0], [2, 1]], 'period': 1}",
         "/domain/boundaries/x_min/ramp/period", "shorter than the table"},
    };
    assert_each(IPD_FAULT, cases, COUNT_OF(cases));
}

TEST(geometry_that_makes_no_sense_is_refused) {
    static const Case cases[] = {
        {BODY "shape.max=[1.2, 1.1]", "/bodies/0/shape", "outside the box"},
        {BODY "shape.max=[0.8, 1]", "/bodies/0/shape/max", "not above min along x"},
        {BODY "shape.type=cylinder", "/bodies/0/shape/type", "is a 3D shape"},
        {POLYGON "[[0, 0], [1, 0.5], [2, 1]]}", "/bodies/0/shape/vertices", "no area"},
        {POLYGON "[[0, 0], [1, 1], [1, 0], [0, 0.5]]}", "/bodies/0/shape/vertices",
         "the edge from vertex 0 crosses the edge from vertex 2"},
        {SQUARE "[[[1, 0.4], [1.8, 0.4], [1, 0.6]]]}", "/bodies/0/shape/holes/0",
         "crosses the outline"},
        {SQUARE "[[[0, 0.4], [0.2, 0.4], [0, 0.6]]]}", "/bodies/0/shape/holes/0", "lies outside"},
        {SQUARE "[[[0.6, 0.1], [1.4, 0.1], [1, 0.9]], [[0.9, 0.2], [1, 0.4], [1.1, 0.2]]]}",
         "/bodies/0/shape/holes/1", "overlaps hole 0"},
        {BODY "cracks=[{'vertices': [[1, 0], [1, 0]]}]", "/bodies/0/cracks/0/vertices",
         "no length"},
        {IN_3D BODY "cracks=[{'vertices': [[0, 0, 0], [1, 0, 0], [1, 1, 0.1], [0, 1, 0]]}]",
         "/bodies/0/cracks/0/vertices", "not flat"},
        {IN_3D BODY "shape={'type': 'cylinder', 'from': [1, 1, 1], 'to': [1, 1, 1], 'radius': 1}",
         "/bodies/0/shape/to", "two ends"},
        {BODY "constraints=[{'region': {'min': [0, 0], 'max': [0.1, 1]}}]",
         "/bodies/0/constraints/0/region", "holds no point"},
        {BODY "constraints=[{'region': {'min': [1, 1], 'max': [1, 0]}}]",
         "/bodies/0/constraints/0/region/max", "below min along y"},
        {BODY "constraints=[{'region': {'min': [0, 0], 'max': [2, 1]}, 'axes': ['z']}]",
         "/bodies/0/constraints/0/axes/0", "\"x\" or \"y\""},
        {BODY "loads=[{'region': {'min': [0, 0], 'max': [2, 1]}, 'traction': [1, 0]}]",
         "/bodies/0/loads/0/region", "not a flat box"},
        {"probes.0.at=[0.1, 0.5]", "/probes/0/at", "spacings from the nearest point"},
        {"probes.0.at=[3, 0];probes.0.fluid=true", "/probes/0/at", "outside the box"},
        {"bodies=[]", "/probes/0/at", "\"fluid\": true"},
        {"probes.0.body=bnad", "/probes/0/body", "mean \"band\"?"},
        {"probes.0.body=band;probes.0.fluid=true", "/probes/0/body", "fluid probe"},
    };
    assert_each(IPD_FAULT, cases, COUNT_OF(cases));
}

TEST(names_must_be_fit_for_columns) {
    static const Case cases[] = {
        {"probes.0.name=band", "/probes/0/name", "already the name of /bodies/0"},
        {BODY "name=a.b", "/bodies/0/name", "holds '.'"},
        {BODY "name=a,b", "/bodies/0/name", "holds ','"},
        {BODY "name==SUM(A1)", "/bodies/0/name", "formula"},
        {BODY "name=@x", "/bodies/0/name", "formula"},
        {BODY "name=' =1'", "/bodies/0/name", "space"},
        {BODY "name=", "/bodies/0/name", "0 characters"},
        {BODY "name='a\\u0000b'", "/bodies/0/name", "U+0000"},
        {"name='a\\r\\nb'", "/name", "U+000D"},
        {"description='\\u001b[2J'", "/description", "U+001B"},
    };
    assert_each(IPD_FAULT, cases, COUNT_OF(cases));
}

TEST(a_setting_that_cannot_be_applied_says_why) {
    static const Case cases[] = {
        {"domain.cells", "", "PATH=VALUE"},
        {"domain..cells=1", "/domain", "broken path"},
        {"bodies.5.horizon=3", "/bodies", "this list has 1"},
        {"bodies.sheet.horizon=3", "/bodies", "not there"},
        {"domain.cells.0=3", "/domain/cells", "looks inside 20"},
    };
    assert_each(IPD_FAULT, cases, COUNT_OF(cases));
}

TEST(what_is_legal_but_unwise_gets_a_warning) {
    static const Case cases[] = {
        {BODY "material.numerical_poisson_ratio=0.49995",
         "/bodies/0/material/numerical_poisson_ratio", "lock"},
        {BODY "horizon=1.5", "/bodies/0/horizon", "under 2"},
        {BODY "failure.critical_stretch=2", "/bodies/0/horizon", "under 3"},
        {BODY "regions=[{'region': {'min': [0, 0], 'max': [2, 1]}, 'failure': "
              "{'critical_stretch': 2}}]",
         "/bodies/0/horizon", "under 3"},
        {BODY "regions=[{'region': {'min': [0, 0], 'max': [2, 1]}}]", "/bodies/0/regions/0",
         "changes nothing"},
        {BODY "lattice.spacing=2", "/bodies/0/lattice/spacing", "leak"},
        {BODY "shape.max=[0.9, 1]", "/bodies/0/shape", "cells thick"},
        {BODY "shape.max=[1.22, 1]", "/bodies/0/lattice/spacing", "does not divide"},
        {BODY "constraints=[{'region': {'min': [0, 0], 'max': [2, 0]}, 'motion': "
              "{'type': 'translation', 'by': [0.1, 0]}}]",
         "/bodies/0/constraints/0/motion", "no ramp"},
        {"time.step=0.1", "/time/step", "above the stable step"},
        {"time.end=1e10", "/time/end", "days"},
    };
    assert_each(IPD_WARNING, cases, COUNT_OF(cases));
}

TEST(every_fault_comes_at_once_even_those_that_need_the_points) {
    Reading reading =
        reading_of(PLAIN_JOB, "fluid.density=0;outptu={};" BODY "material.shear_modulus=soft;" BODY
                              "constraints=[7, {'region': {'min': [0, 0], 'max': [0.1, 1]}}];"
                              "probes.0.at=[0.1, 0.5]");
    assert_finding(&reading, IPD_FAULT, "/fluid/density", "above 0");
    assert_finding(&reading, IPD_FAULT, "/outptu", "\"output\"");
    assert_finding(&reading, IPD_FAULT, "/bodies/0/material/shear_modulus", "\"soft\"");
    assert_finding(&reading, IPD_FAULT, "/bodies/0/constraints/0", "not an object");
    assert_finding(&reading, IPD_FAULT, "/bodies/0/constraints/1/region", "holds no point");
    assert_finding(&reading, IPD_FAULT, "/probes/0/at", "spacings");
    assert_finding_count(&reading, IPD_FAULT, 6);
    reading_free(&reading);
}

static void assert_file_fault(const char *shape, IpdSpecOptions options, const char *pointer,
                              const char *words) {
    char *setting = job_text(BODY "shape={'type': 'file', %s}", shape);
    char *text = job_text("%s", PLAIN_JOB);
    options.settings = (const char *const *)&setting;
    options.setting_count = 1;
    Reading reading = reading_of_bytes(text, strlen(text), &options);
    assert_finding(&reading, IPD_FAULT, pointer, words);
    assert_finding_count(&reading, IPD_FAULT, 1);
    reading_free(&reading);
    free(setting);
    free(text);
}

TEST(a_server_takes_uploads_by_id_and_never_a_path) {
    IpdSpecOptions server = {.file_folder = "uploads"}, command_line = {.path_folder = "."};
    assert_file_fault("'path': 'leaf.msh'", server, "/bodies/0/shape/path", "POST /api/v1/files");
    assert_file_fault("'file': '../leaf.msh'", server, "/bodies/0/shape/file", "hexadecimal");
    assert_file_fault("'file': 'ab\\u0000/x'", server, "/bodies/0/shape/file", "U+0000");
    assert_file_fault("'scale': 2", server, "/bodies/0/shape/file", "missing");
    assert_file_fault("'file': 'ab12'", command_line, "/bodies/0/shape/file", "\"path\"");
}

TEST(the_step_that_a_warning_calls_stable_earns_none) {
    for (int density = 1; density < 10; density++) {
        char settings[64];
        snprintf(settings, sizeof settings, "fluid.density=%d;time.step=1", density);
        Reading reading = reading_of(PLAIN_JOB, settings);
        const char *detail = assert_finding(&reading, IPD_WARNING, "/time/step", "about ")->detail;
        snprintf(settings, sizeof settings, "fluid.density=%d;time.step=%g", density,
                 strtod(strstr(detail, "about ") + strlen("about "), NULL));
        reading_free(&reading);
        reading = reading_of(PLAIN_JOB, settings);
        assert_finding_count(&reading, IPD_WARNING, 0);
        reading_free(&reading);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_job_has_no_fault_and_no_warning),
        cmocka_unit_test(wrong_keys_and_types_are_named),
        cmocka_unit_test(numbers_out_of_range_or_out_of_reason_are_refused),
        cmocka_unit_test(a_box_that_cannot_hold_the_flow_is_refused),
        cmocka_unit_test(geometry_that_makes_no_sense_is_refused),
        cmocka_unit_test(names_must_be_fit_for_columns),
        cmocka_unit_test(a_setting_that_cannot_be_applied_says_why),
        cmocka_unit_test(what_is_legal_but_unwise_gets_a_warning),
        cmocka_unit_test(every_fault_comes_at_once_even_those_that_need_the_points),
        cmocka_unit_test(a_server_takes_uploads_by_id_and_never_a_path),
        cmocka_unit_test(the_step_that_a_warning_calls_stable_earns_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
