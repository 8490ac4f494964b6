#include "studies/convergence.h"

#include "jobs/reduction.h"
#include "studies/richardson.h"
#include "studies/table.h"
#include "util/exact_json.h"

#include <float.h>
#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define REFINED_PATH "domain.cells"

/* Only the finest grids of a longer ladder are looked at. */
enum { MAX_RUNGS = 32 };

/* What rounding may leave in a result after many steps, as a share of its size. */
static const double ROUNDING = 1e-10;

/* Columns that tell of the run and not of the physics, or that only a request by name gets. */
#define UNUSUAL                                                                                    \
    "@(t|step|dt|max_divergence|tether_slip|" POINTS_COLUMN "|" WALL_SECONDS_COLUMN                \
    "|*.broken_bonds|*" EXTREME_SUFFIX "|*" EXTREME_TIME_SUFFIX ")"

typedef struct {
    int64_t job;
    double cells;
    json_t *reduction;
} Rung;

typedef struct {
    Service *service;
    json_t *columns; /* a list of names */
    json_t *ladders; /* from the other values, as text, to a list of [cells, job] */
    void *next;      /* of the ladders */
    bool begun, has_entries;
} Report;

/* ---- One verdict -------------------------------------------------------------------------- */

/* Enough to show the error's leading digits. */
static int digits_for(const Extrapolation *found) {
    return (int)fmin(fmax(3 + log10(fabs(found->limit) / found->error), 4), DBL_DIG);
}

static json_t *sentence_for(const Extrapolation *found, const Grid *grids, size_t count) {
    static const char *const OBSTACLES[] = {
        [TREND_OSCILLATES] = "it swings up and down",
        [TREND_STALLS] = "its changes grow, or hardly shrink",
        [TREND_ABRUPT] = "its last change is too small for any order, which may be chance",
    };
    if (found->trend == TREND_TOO_FEW)
        return json_sprintf("It takes three finished grids with this result to judge "
                            "convergence, and there %s %zu.",
                            count == 1 ? "is" : "are", count);
    if (found->trend == TREND_SETTLED)
        return json_sprintf("It is %.6g on the three finest grids, to within rounding.",
                            found->limit);
    if (found->trend != TREND_CONVERGES)
        return json_sprintf("It does not yet converge: %s. The three finest grids differ by up "
                            "to %.2g. Add a finer one.",
                            OBSTACLES[found->trend], found->spread);
    return json_sprintf("It converges at order %.2f towards %.*g. The finest grid gives %.*g, with "
                        "an estimated error of %.2g.%s",
                        found->order, digits_for(found), found->limit, digits_for(found),
                        grids[count - 1].value, found->error,
                        found->doubtful ? " The order has yet to settle, so that error is widened."
                                        : "");
}

/* The size against which rounding is judged: the most that the quantity reached. For a component
 * it is the whole vector's, since one that symmetry holds at zero is nothing but rounding. */
static double scale_of(const json_t *reduction, const char *column) {
    double scale = fabs(json_number_value(json_object_get(reduction, column)));
    Path extreme = path_of("%s" EXTREME_SUFFIX, column);
    scale = fmax(scale, fabs(json_number_value(json_object_get(reduction, extreme.text))));
    if (fnmatch("*.[uvf][xyz]", column, 0) != 0)
        return scale;
    for (const char *axis = "xyz"; *axis; axis++) {
        extreme.text[strlen(column) - 1] = *axis;
        scale = fmax(scale, fabs(json_number_value(json_object_get(reduction, extreme.text))));
    }
    return scale;
}

static json_t *real_or_null(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *judge(const char *column, json_t *values, const Rung *rungs, size_t rung_count) {
    static const char *const VERDICTS[] = {
        [TREND_TOO_FEW] = "too_few",           [TREND_SETTLED] = "settled",
        [TREND_OSCILLATES] = "not_converging", [TREND_STALLS] = "not_converging",
        [TREND_ABRUPT] = "not_converging",     [TREND_CONVERGES] = "converges",
    };
    /* A grid without the result, such as one on which nothing broke, voids those before it. */
    size_t count = 0;
    while (count < rung_count && json_object_get(rungs[rung_count - 1 - count].reduction, column))
        count++;
    rungs += rung_count - count;

    Grid grids[MAX_RUNGS] = {0};
    json_t *shown = json_array();
    for (size_t i = 0; i < count; i++) {
        grids[i] =
            (Grid){rungs[i].cells, json_number_value(json_object_get(rungs[i].reduction, column))};
        json_array_append_new(shown, json_pack("{sI sf sf}", "job", (json_int_t)rungs[i].job,
                                               "cells", grids[i].cells, "value", grids[i].value));
    }
    double noise = count ? ROUNDING * scale_of(rungs[count - 1].reduction, column) : 0;
    Extrapolation found = richardson(grids, count, noise);
    return json_pack("{ss sO ss so so so so so}", "column", column, "values", values, "verdict",
                     VERDICTS[found.trend], "order", real_or_null(found.order), "extrapolated",
                     real_or_null(found.limit), "error", real_or_null(found.error), "detail",
                     sentence_for(&found, grids, count), "grids", shown);
}

/* ---- Ladders ------------------------------------------------------------------------------ */

/* Along x. A spec may give a list, and a number as text. */
static double cells_in(const json_t *value) {
    const json_t *first = json_is_array(value) ? json_array_get(value, 0) : value;
    return json_is_string(first) ? strtod(json_string_value(first), NULL)
                                 : json_number_value(first);
}

/* Keeps the ladder in order, with each grid once. */
static void add_rung(json_t *ladder, double cells, int64_t job) {
    size_t at = 0;
    while (at < json_array_size(ladder) && cells_in(json_array_get(ladder, at)) < cells)
        at++;
    if (cells_in(json_array_get(ladder, at)) != cells)
        json_array_insert_new(ladder, at, json_pack("[fI]", cells, (json_int_t)job));
    if (json_array_size(ladder) > MAX_RUNGS)
        json_array_remove(ladder, 0);
}

static json_t *ladders_of(const Study *study) {
    json_t *ladders = json_object();
    for (size_t i = 0; i < study->case_count; i++) {
        json_t *values = exact_json_parse(study->cases[i].values);
        double cells = cells_in(json_object_get(values, REFINED_PATH));
        json_object_del(values, REFINED_PATH);
        char *others = exact_json_text(values);
        if (cells > 0 && !json_object_get(ladders, others))
            json_object_set_new(ladders, others, json_array());
        if (cells > 0 && study->cases[i].state == JOB_FINISHED)
            add_rung(json_object_get(ladders, others), cells, study->cases[i].job);
        free(others);
        json_decref(values);
    }
    return ladders;
}

/* False if the database cannot be read. */
static bool add_ladder(Report *report, const char *others, const json_t *ladder, Buffer *out) {
    Rung rungs[MAX_RUNGS];
    size_t count = json_array_size(ladder);
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        const json_t *pair = json_array_get(ladder, i);
        int64_t job = json_integer_value(json_array_get(pair, 1));
        rungs[i] = (Rung){job, cells_in(pair), reduction_get(report->service, job)};
        ok &= rungs[i].reduction != NULL;
    }
    json_t *values = exact_json_parse(others);
    for (size_t i = 0; ok && i < json_array_size(report->columns); i++) {
        const char *column = json_string_value(json_array_get(report->columns, i));
        json_t *entry = judge(column, values, rungs, count);
        buffer_add_text(out, report->has_entries ? ",\n" : "\n");
        exact_json_add(out, entry);
        json_decref(entry);
        report->has_entries = true;
    }
    json_decref(values);
    for (size_t i = 0; i < count; i++)
        json_decref(rungs[i].reduction);
    return ok;
}

/* ---- The report --------------------------------------------------------------------------- */

static SourceState read_report(void *self, Buffer *out) {
    Report *report = self;
    buffer_add_text(out, report->begun ? "" : "{\"convergence\":[");
    report->begun = true;
    void *ladder = report->next;
    if (!ladder) {
        buffer_add_text(out, "]}\n");
        return SOURCE_END;
    }
    report->next = json_object_iter_next(report->ladders, ladder);
    return add_ladder(report, json_object_iter_key(ladder), json_object_iter_value(ladder), out)
               ? SOURCE_MORE
               : SOURCE_BROKEN;
}

static void close_report(void *self) {
    Report *report = self;
    json_decref(report->ladders);
    json_decref(report->columns);
    free(report);
}

static void choose_usual(json_t *known, json_t *columns) {
    const char *name;
    json_t *sample;
    json_object_foreach(known, name, sample) {
        if (!json_is_null(sample) && fnmatch(UNUSUAL, name, FNM_EXTMATCH) != 0)
            json_array_append_new(columns, json_string(name));
    }
}

static bool choose_named(const json_t *known, const char *names, json_t *columns,
                         Failure *failure) {
    char *copy = copy_text(names);
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        const char *name = strsep(&rest, ",");
        json_array_append_new(columns, json_from_text(name));
        ok = json_object_get(known, name) ||
             failure_set(failure, FAILURE_MALFORMED,
                         "There is no result \"%.200s\". The table's header names them.", name);
    }
    free(copy);
    return ok;
}

bool convergence_open(Service *service, const Study *study, const char *columns, Source *source,
                      Failure *failure) {
    Report *report = allocate(sizeof *report);
    *report = (Report){.service = service, .columns = json_array(), .ladders = ladders_of(study)};
    report->next = json_object_iter(report->ladders);
    json_t *known = table_result_columns(service, study);
    if (!columns)
        choose_usual(known, report->columns);
    bool ok = !columns || choose_named(known, columns, report->columns, failure);
    json_decref(known);
    if (ok)
        *source = (Source){report, read_report, close_report};
    else
        close_report(report);
    return ok;
}
