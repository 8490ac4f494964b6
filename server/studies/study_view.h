/* A study as the JSON of schema/openapi.json: once, or again at each change. */
#ifndef IPD_STUDIES_STUDY_VIEW_H
#define IPD_STUDIES_STUDY_VIEW_H

#include "jobs/service.h"
#include "store/study_rows.h"
#include "util/source.h"

typedef enum { STUDY_BRIEF, STUDY_WITH_CASES } StudyDetail;

/* Adds one object, on one line. */
void view_study(Service *service, const Study *study, StudyDetail detail, Buffer *out);

/* A brief view a line, until no job is left to run. It breaks if the study is deleted. */
Source study_follow(Service *service, int64_t id);

#endif
