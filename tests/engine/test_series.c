/* The series file: when rows are due, when they appear, and what a second pass does to them. */
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "output/layout.h"
#include "output/schedule.h"
#include "output/series.h"
#include "support/folder.h"

static const char *const NAMES[] = {"step", "tip \"A\".ux"};
#define HEADER "step,\"tip \"\"A\"\".ux\"\n"

/* Rows of {step, step / 10}. */
static void add_rows(Series *series, int first, int last) {
    for (int step = first; step <= last; step++)
        memcpy(series_add_row(series, step), (double[]){step, step / 10.0}, 2 * sizeof(double));
}

static void publish(Series *series, int64_t step) {
    assert_true(series_publish(series, step, &(IpdError){0}));
}

static void assert_file_is(const Directory *folder, const char *expected) {
    char text[256];
    folder_read(folder, SERIES_FILE, text, sizeof text);
    assert_string_equal(text, expected);
}

static Series *series_over(const Directory *folder, const char *left_behind) {
    folder_write(folder, SERIES_FILE, left_behind, strlen(left_behind));
    return series_create(folder, NAMES, 2, SIZE_MAX);
}

TEST(rows_appear_only_once_settled_and_never_if_taken_back) {
    Series *series = series_create(*state, NAMES, 2, SIZE_MAX);
    add_rows(series, 0, 4);
    publish(series, 1);
    assert_file_is(*state, HEADER "0,0\n1,0.1\n");
    series_drop_after(series, 2);
    add_rows(series, 7, 7);
    publish(series, 7);
    assert_file_is(*state, HEADER "0,0\n1,0.1\n2,0.2\n7,0.7\n");
    assert_int_equal(series_rows(series), 4);
    series_destroy(series);
}

TEST(a_second_pass_keeps_what_is_there_and_completes_a_torn_row) {
    Series *series = series_over(*state, HEADER "0,0\n1,0.1\n2,0.");
    add_rows(series, 0, 3);
    publish(series, 0);
    assert_file_is(*state, HEADER "0,0\n1,0.1\n2,0.");
    publish(series, 3);
    assert_file_is(*state, HEADER "0,0\n1,0.1\n2,0.2\n3,0.3\n");
    assert_false(series_was_rewritten(series));
    series_destroy(series);
}

TEST(a_second_pass_replaces_rows_from_the_first_that_differs) {
    Series *series = series_over(*state, HEADER "0,0\n1,0.10001\n2,0.2\n3,0.3\n");
    add_rows(series, 0, 2);
    publish(series, 2);
    assert_file_is(*state, HEADER "0,0\n1,0.1\n2,0.2\n");
    assert_true(series_was_rewritten(series));
    series_destroy(series);
}

TEST(the_end_cuts_off_what_an_earlier_run_left) {
    Series *series = series_over(*state, HEADER "0,0\n1,0.1\n");
    add_rows(series, 0, 0);
    publish(series, 0);
    assert_true(series_end(series, &(IpdError){0}));
    assert_file_is(*state, HEADER "0,0\n");
    series_destroy(series);
}

TEST(many_rows_at_once_all_arrive_and_damage_to_them_is_noticed) {
    enum { ROWS = 30000 };
    static char text[16 * ROWS];
    Series *series = series_create(*state, NAMES, 2, SIZE_MAX);
    add_rows(series, 1, ROWS);
    publish(series, ROWS);
    size_t size = folder_read(*state, SERIES_FILE, text, sizeof text);
    const char *line = text + strlen(HEADER);
    for (long step = 1; step <= ROWS; step++, line = strchr(line, '\n') + 1)
        assert_int_equal(strtol(line, NULL, 10), step);
    assert_ptr_equal(line, text + size);

    assert_true(series_is_intact(series));
    text[size / 2] ^= 1;
    folder_write(*state, SERIES_FILE, text, size);
    assert_false(series_is_intact(series));
    series_destroy(series);
}

TEST(numbers_read_back_to_the_bit) {
    uint64_t seed = 1;
    char text[NUMBER_TEXT];
    for (int i = 0; i < 20000; i++) {
        double value = ldexp(random_between(&seed, -1, 1), (int)random_between(&seed, -1074, 1024));
        size_t length = number_format(text, value);
        assert_int_equal(length, strlen(text));
        assert_true(strtod(text, NULL) == value);
    }
    number_format(text, -0.0);
    assert_string_equal(text, "0");
}

TEST(a_step_that_divides_the_interval_gives_evenly_spaced_rows) {
    SimulationClock before = {0};
    for (int step = 1; step <= 100000; step++) {
        SimulationClock after = {.time = before.time + 1e-4, .finished = step == 100000};
        assert_int_equal(schedule_due(before, after, 10, 1000), step % 100 == 0);
        assert_false(schedule_due(before, after, 10, 0));
        before = after;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FOLDER_TEST(rows_appear_only_once_settled_and_never_if_taken_back),
        FOLDER_TEST(a_second_pass_keeps_what_is_there_and_completes_a_torn_row),
        FOLDER_TEST(a_second_pass_replaces_rows_from_the_first_that_differs),
        FOLDER_TEST(the_end_cuts_off_what_an_earlier_run_left),
        FOLDER_TEST(many_rows_at_once_all_arrive_and_damage_to_them_is_noticed),
        cmocka_unit_test(numbers_read_back_to_the_bit),
        cmocka_unit_test(a_step_that_divides_the_interval_gives_evenly_spaced_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
