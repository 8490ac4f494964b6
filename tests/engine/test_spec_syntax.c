/* JSON as people save it gives the same job, and what is not JSON gets its place and its cause. */
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spec/caps.h"
#include "support/check.h"
#include "support/reading.h"

#define REST "'fluid': {'density': 1, 'viscosity': 0.01}, 'time': {'end': 1}"
#define TIDY "{'name': 'Café – 5 µm', 'domain': {'size': [1, 1], 'cells': 32}, " REST "}"

static void assert_same_job(Reading reading, const char *tidy) {
    IpdSpec *expected = job_from_json("%s", tidy);
    assert_finding_count(&reading, IPD_FAULT, 0);
    assert_string_equal(ipd_spec_json(reading.job), ipd_spec_json(expected));
    ipd_spec_destroy(expected);
    reading_free(&reading);
}

static Reading reading_in(const char *encoding, const char *mark) {
    char *text = job_text("%s" TIDY "\r\n", mark), bytes[1024], *in = text, *out = bytes;
    size_t left = strlen(text), room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    free(text);
    return reading_of_bytes(bytes, sizeof bytes - room, NULL);
}

TEST(every_common_encoding_gives_the_same_job) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        assert_same_job(reading_in(encodings[i], ""), TIDY);
        assert_same_job(reading_in(encodings[i], "\uFEFF"), TIDY);
    }
    assert_same_job(reading_in("WINDOWS-1252", ""), TIDY);
}

TEST(comments_trailing_commas_and_odd_spaces_change_nothing) {
    assert_same_job(reading_of("// A job\r\n{'name': 'Café – 5 µm', # it's 'quoted'\r"
                               "/* two\nlines */ 'domain':\u00A0{'size': [1, 1, /* z */], "
                               "'cells': 32,// }\n}, " REST ",} // the end",
                               NULL),
                    TIDY);
}

TEST(what_looks_like_a_comment_in_a_string_is_text) {
    Reading reading = reading_of("{'name': 'http://a/*b*/ \\\" #c,]', 'domain': {'size': [1, 1], "
                                 "'cells': 4}, " REST "}",
                                 NULL);
    assert_finding_count(&reading, IPD_FAULT, 0);
    assert_string_equal(reading.job->spec.name, "http://a/*b*/ \" #c,]");
    reading_free(&reading);
}

TEST(numbers_and_words_may_be_spelt_loosely) {
    static const char *const settings[] = {
        "domain.cells=20.0",
        "domain.cells='20'",
        "domain.cells=2e1",
        "fluid.viscosity='0.01'",
        "fluid.viscosity=' .01 '",
        "domain.size=['2', '+1.0']",
        "domain.origin=[-0.0, 0]",
        "bodies.0.material.model=Neo-Hookean",
        "bodies.0.material.model=neo hookean",
        "bodies.0.material.model=NeoHookean",
        "bodies.0.shape.type=BOX",
        "probes.0.fluid='False'",
        "time.step=null",
        "$schema=job.schema.json",
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        assert_same_job(reading_of(PLAIN_JOB, settings[i]), PLAIN_JOB);
}

TEST(a_syntax_error_has_its_line_its_column_and_its_cause) {
    static const struct {
        const char *text;
        int line, column;
        const char *words;
    } cases[] = {
        {"", 1, 1, "empty"},
        {"{\r\n  'a': 1\r\n  'b': 2}", 3, 3, "comma"},
        {"{/* é\n é */ 'é': x}", 2, 12, "double quotes"},
        {"{'viscosity': 0,01}", 1, 16, "0,01 has a decimal comma"},
        {"{'end': -2,5}", 1, 11, "as in -2.5"},
        {"{'size': [1,05, 1]}", 1, 12, "decimal comma"},
        {"{'a': 1, // cgs 'b': 2}", 1, 10, "--data-binary"},
        {"// a job {'a': 1}\n", 1, 1, "curl -d"},
        {"{'a': 1 /* b", 1, 9, "never closed"},
        {"{'a': 1, // b\n 'c': [", 2, 8, "cut off"},
        {"{'a': NaN}", 1, 7, "finite"},
        {"{'a': 1e999}", 1, 7, "too large"},
        {"{“a”: 1}", 1, 2, "curly quote"},
        {"{'a': [1,,]}", 1, 10, "not valid JSON"},
        {"{'a': [,]}", 1, 8, "not valid JSON"},
        {"{'a': 1, 'a': [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", 1, 46, "too deep"},
        {"{} {}", 1, 4, "more after"},
        {"{'a': 1, 'a': 2, x}", 1, 18, "not valid JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Reading reading = reading_of(cases[i].text, NULL);
        const IpdFinding *finding = assert_finding(&reading, IPD_FAULT, "", cases[i].words);
        assert_finding_count(&reading, IPD_FAULT, 1);
        assert_int_equal(reading.status, IPD_BAD_SYNTAX);
        assert_int_equal(finding->line, cases[i].line);
        assert_int_equal(finding->column, cases[i].column);
        reading_free(&reading);
    }
}

TEST(bytes_that_are_not_text_are_named) {
    static const char cut_utf16[] = "\xFF\xFE{\0}", nul[] = "{\"a\": \0}";
    Reading reading = reading_of_bytes(cut_utf16, sizeof cut_utf16 - 1, NULL);
    assert_finding(&reading, IPD_FAULT, "", "not valid UTF-16LE");
    reading_free(&reading);
    reading = reading_of("['µm', 'Zürich', 'Caf\xE9']", NULL);
    assert_int_equal(assert_finding(&reading, IPD_FAULT, "", "not valid UTF-8")->column, 22);
    reading_free(&reading);
    reading = reading_of_bytes(nul, sizeof nul - 1, NULL);
    assert_int_equal(assert_finding(&reading, IPD_FAULT, "", "NUL")->column, 7);
    reading_free(&reading);
}

TEST(each_duplicate_key_is_a_fault_beside_the_others) {
    Reading reading = reading_of("{'domain': {'size': [1, 1], 'cells': 4,\n'c\\u0065lls': 8}, " REST
                                 ", 'probes': [{'name': 'a', 'at': [0, 0], 'fluid': true}, "
                                 "{'name': 'b', 'at': [0, 0], 'fluid': true, 'name': 'c.d'}]}",
                                 NULL);
    assert_int_equal(reading.status, IPD_BAD_SPEC);
    assert_finding(&reading, IPD_FAULT, "/domain/cells", "on line 1, and again at line 2");
    assert_finding(&reading, IPD_FAULT, "/probes/1/name", "duplicate");
    assert_finding(&reading, IPD_FAULT, "/probes/1/name", "holds '.'");
    assert_finding_count(&reading, IPD_FAULT, 3);
    reading_free(&reading);
}

static void assert_refused(const char *head, const char *item, size_t count, const char *tail,
                           const char *pointer, const char *words) {
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs(head, out);
    for (size_t i = 0; i < count; i++)
        fputs(item, out);
    fputs(tail, out);
    fclose(out);
    Reading reading = reading_of(text, NULL);
    assert_finding(&reading, IPD_FAULT, pointer, words);
    reading_free(&reading);
    free(text);
}

TEST(each_limit_is_named_when_it_is_passed) {
    assert_refused("", "[", 1000000, "", "", "The limit is 32 levels");
    assert_refused("{}", "        ", MAX_SPEC_BYTES / 8, "", "", "The limit is 8 MiB");
    assert_refused("{'tags': [", "0,", MAX_VALUES, "]}", "/tags", "The limit is 200000");
    assert_refused("{'bodies': [", "{},", MAX_BODIES + 1, "]}", "/bodies", "The limit is 1000");
    assert_refused("{'probes': [", "{},", MAX_PROBES + 1, "]}", "/probes", "The limit is 1000");
    assert_refused("{'bodies': [{'regions': [", "{},", MAX_ZONES + 1, "]}]}", "/bodies/0/regions",
                   "The limit is 255");
    assert_refused("{'bodies': [{'shape': {'type': 'polygon', 'vertices': [", "[0, 0],",
                   MAX_VERTICES + 1, "]}}]}", "/bodies/0/shape/vertices", "The limit is 10000");
    assert_refused("{'name': '", "é", MAX_TITLE + 1, "'}", "/name", "é... has 1001 characters");
}

TEST(a_spec_whose_clean_form_would_not_read_back_is_refused) {
    char *shape = job_text("{'type': 'ball', 'center': [1, 0.5], 'radius': 0.3}");
    for (int depth = 2; depth + 2 <= MAX_NESTING; depth += 2) {
        char *inner = shape;
        shape = job_text("{'type': 'union', 'shapes': [%s]}", inner);
        free(inner);
    }
    char *setting = job_text("bodies.0.shape=%s", shape);
    Reading reading = reading_of(PLAIN_JOB, setting);
    assert_finding(&reading, IPD_FAULT, "", "nesting is too deep");
    reading_free(&reading);
    free(setting);
    free(shape);
}

TEST(any_json_can_be_cleaned_without_being_a_spec) {
    static const char loose[] =
        "\uFEFF{\"vary\": [0.1, 32.0, 1e-7,], /* c */ \"o\": {\"a\": null},}";
    IpdReport *report = ipd_report_create();
    char *clean = ipd_json_clean(loose, strlen(loose), report);
    assert_string_equal(clean,
                        "{\n  \"vary\": [0.1, 32, 1e-07],\n  \"o\": {\n    \"a\": null\n  }\n}\n");
    free(clean);
    static const char twice[] = "{\"a\": 1, \"a\": 2}";
    assert_null(ipd_json_clean(twice, strlen(twice), report));
    assert_int_equal(ipd_report_count(report, IPD_FAULT), 1);
    ipd_report_destroy(report);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_common_encoding_gives_the_same_job),
        cmocka_unit_test(comments_trailing_commas_and_odd_spaces_change_nothing),
        cmocka_unit_test(what_looks_like_a_comment_in_a_string_is_text),
        cmocka_unit_test(numbers_and_words_may_be_spelt_loosely),
        cmocka_unit_test(a_syntax_error_has_its_line_its_column_and_its_cause),
        cmocka_unit_test(bytes_that_are_not_text_are_named),
        cmocka_unit_test(each_duplicate_key_is_a_fault_beside_the_others),
        cmocka_unit_test(each_limit_is_named_when_it_is_passed),
        cmocka_unit_test(a_spec_whose_clean_form_would_not_read_back_is_refused),
        cmocka_unit_test(any_json_can_be_cleaned_without_being_a_spec),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
