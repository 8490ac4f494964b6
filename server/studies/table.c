#include "studies/table.h"

#include "jobs/reduction.h"
#include "util/exact_json.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Service *service;
    Study study;
    TableFormat format;
    json_t *varied, *results, *columns; /* lists of names */
    size_t next_row;
} Table;

json_t *table_result_columns(Service *service, const Study *study) {
    json_t *names = json_pack("{sn sn sn}", POINTS_COLUMN, WALL_SECONDS_COLUMN, FIRST_BREAK_COLUMN);
    for (size_t i = 0; i < study->case_count; i++) {
        reduction_foresee(service, study->cases[i].job, names);
        if (UNENDED_STATES & STATE_BIT(study->cases[i].state))
            continue;
        json_t *reduction = reduction_get(service, study->cases[i].job);
        json_object_update(names, reduction);
        json_decref(reduction);
    }
    return names;
}

/* Takes the object. */
static json_t *keys_of(json_t *object) {
    json_t *keys = json_array(), *value;
    const char *key;
    json_object_foreach(object, key, value) {
        json_array_append_new(keys, json_string(key));
    }
    json_decref(object);
    return keys;
}

/* ---- CSV ---------------------------------------------------------------------------------- */

/* Quoted as in RFC 4180. An apostrophe keeps a spreadsheet from taking it for a formula. */
static void add_text_field(Buffer *out, const char *text) {
    char first = text[strspn(text, " \n")];
    bool is_formula = first && strchr("=+-@\t\r", first);
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    buffer_printf(out, "%s%s", quote, is_formula ? "'" : "");
    for (const char *c = text; *c; c++) {
        buffer_add(out, c, 1);
        if (*c == '"')
            buffer_add(out, c, 1);
    }
    buffer_add_text(out, quote);
}

static void add_field(Buffer *out, const json_t *value) {
    if (json_is_string(value)) {
        add_text_field(out, json_string_value(value));
    } else if (json_is_number(value)) {
        exact_json_add(out, value);
    } else if (!json_is_null(value)) {
        char *text = exact_json_text(value);
        add_text_field(out, text);
        free(text);
    }
}

/* With no row, the header. */
static void add_line(Buffer *out, const json_t *columns, const json_t *row) {
    for (size_t i = 0; i < json_array_size(columns); i++) {
        const json_t *name = json_array_get(columns, i);
        buffer_add_text(out, i ? "," : "");
        add_field(out, row ? json_object_get(row, json_string_value(name)) : name);
    }
    buffer_add_text(out, "\n");
}

/* ---- Rows --------------------------------------------------------------------------------- */

/* It has a member for each column. NULL if the database cannot be read. */
static json_t *row_of(const Table *table, const Case *each) {
    json_t *reduction = reduction_get(table->service, each->job);
    if (!reduction)
        return NULL;
    json_t *row = json_pack("{sI}", "job", (json_int_t)each->job);
    json_object_update_new(row, exact_json_parse(each->values));
    json_object_set_new(row, "state", json_string(job_state_name(each->state)));
    bool ended = !(UNENDED_STATES & STATE_BIT(each->state)); /* as of the state that is shown */
    for (size_t i = 0; i < json_array_size(table->results); i++) {
        const char *name = json_string_value(json_array_get(table->results, i));
        bool known = ended || strcmp(name, POINTS_COLUMN) == 0;
        json_object_set(row, name,
                        (known ? json_object_get(reduction, name) : NULL) ?: json_null());
    }
    json_decref(reduction);
    return row;
}

static void add_head(const Table *table, Buffer *out) {
    if (table->format == TABLE_CSV) {
        add_line(out, table->columns, NULL);
        return;
    }
    buffer_add_text(out, "{\"columns\":");
    buffer_add_json(out, table->columns);
    buffer_add_text(out, ",\"varied\":");
    buffer_add_json(out, table->varied);
    buffer_add_text(out, ",\"results\":");
    buffer_add_json(out, table->results);
    buffer_add_text(out, ",\"rows\":[");
}

static bool add_row(const Table *table, size_t index, Buffer *out) {
    json_t *row = row_of(table, &table->study.cases[index]);
    if (!row)
        return false;
    if (table->format == TABLE_CSV) {
        add_line(out, table->columns, row);
    } else {
        buffer_add_text(out, index ? ",\n" : "\n");
        exact_json_add(out, row);
    }
    json_decref(row);
    return true;
}

static SourceState read_table(void *self, Buffer *out) {
    Table *table = self;
    if (table->next_row == 0)
        add_head(table, out);
    while (table->next_row < table->study.case_count) {
        if (!add_row(table, table->next_row++, out))
            return SOURCE_BROKEN;
        if (out->size >= SOURCE_PIECE)
            return SOURCE_MORE;
    }
    buffer_add_text(out, table->format == TABLE_JSON ? "]}\n" : "");
    return SOURCE_END;
}

static void close_table(void *self) {
    Table *table = self;
    json_decref(table->columns);
    json_decref(table->results);
    json_decref(table->varied);
    study_free(&table->study);
    free(table);
}

Source table_open(Service *service, Study study, TableFormat format) {
    Table *table = allocate(sizeof *table);
    *table = (Table){.service = service,
                     .study = study,
                     .format = format,
                     .varied = keys_of(exact_json_parse(study.vary)),
                     .results = keys_of(table_result_columns(service, &study)),
                     .columns = json_pack("[s]", "job")};
    json_array_extend(table->columns, table->varied);
    json_array_append_new(table->columns, json_string("state"));
    json_array_extend(table->columns, table->results);
    return (Source){table, read_table, close_table};
}
