/* An ended job's results in a few numbers: its part of a study's table.
 *
 * They are read from the folder once and then kept in the database, so the time that a table takes
 * does not depend on how long the series are. */
#ifndef IPD_JOBS_REDUCTION_H
#define IPD_JOBS_REDUCTION_H

#include "jobs/service.h"

#define WALL_SECONDS_COLUMN "wall_seconds"
#define FIRST_BREAK_COLUMN "first_break_time"
#define POINTS_COLUMN "points"

/* What follows a series column's name. With nothing after it, it names the final value. */
#define EXTREME_SUFFIX ".extreme"
#define EXTREME_TIME_SUFFIX ".extreme_time"

/* An object from column names to numbers. Until the job has ended it holds only the points. NULL
 * if the database cannot be read. */
json_t *reduction_get(Service *service, int64_t id);

/* Adds, as null, each name that the job's series will give and `names` lacks. */
void reduction_foresee(Service *service, int64_t id, json_t *names);

/* Does the reading ahead of any request. */
void reduction_prepare(Service *service, int64_t id);

#endif
