/* A study's table: a row for each job, with its varied values and its results. */
#ifndef IPD_STUDIES_TABLE_H
#define IPD_STUDIES_TABLE_H

#include "jobs/service.h"
#include "store/study_rows.h"
#include "util/source.h"

typedef enum { TABLE_CSV, TABLE_JSON } TableFormat;

/* An object from the result columns, in order, to some job's value, or to null if none has one. */
json_t *table_result_columns(Service *service, const Study *study);

/* Takes the study. Rows are made as they are read, so memory does not grow with their number. */
Source table_open(Service *service, Study study, TableFormat format);

#endif
