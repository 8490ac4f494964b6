/* The routes. A new one is a handler, a line here, a row in routes.c and a path in openapi.json. */
#ifndef IPD_HTTP_ROUTES_H
#define IPD_HTTP_ROUTES_H

#include "http/request.h"
#include "jobs/control.h"

/* The items in a page of a list. A page of very long ones ends early. */
enum { DEFAULT_PAGE = 50, MAX_PAGE = 1000 };
#define MAX_PAGE_BYTES (4 * MEBIBYTE)

/* Sets the request's route and caller, or answers it and returns false. */
bool route_request(Request *request);

/* route_jobs.c */
void handle_submit(Request *request);
void handle_list_jobs(Request *request);
void handle_job(Request *request);
void handle_cancel(Request *request);
void handle_pause(Request *request);
void handle_resume(Request *request);
void handle_delete(Request *request);

/* Reads the Idempotency-Key, or answers a wrong one and returns false. */
bool request_idempotency(Request *request, Idempotency *repeat);

/* route_studies.c */
void handle_submit_study(Request *request);
void handle_check_study(Request *request);
void handle_list_studies(Request *request);
void handle_study(Request *request);
void handle_study_request(Request *request);
void handle_study_table(Request *request);
void handle_study_convergence(Request *request);
void handle_cancel_study(Request *request);
void handle_retry_study(Request *request);
void handle_delete_study(Request *request);

/* route_series.c */
void handle_series(Request *request);
void handle_displacement(Request *request);
void handle_volume_change(Request *request);
void handle_damage(Request *request);

/* route_results.c */
void handle_job_spec(Request *request);
void handle_log(Request *request);
void handle_frames(Request *request);
void handle_frame(Request *request);
void handle_archive(Request *request);

/* route_specs.c */
void handle_check(Request *request);
void handle_upload(Request *request);
void handle_file(Request *request);
void handle_delete_file(Request *request);

/* Checks the body. Unless it is a sound spec, answers and returns false. */
bool request_check_spec(Request *request, size_t preview_points, Verdict *verdict);

/* A problem with two JSON lists of findings. `subject` is what has them, such as "spec". */
void reply_findings(Request *request, unsigned status, const char *subject, const char *faults,
                    const char *warnings);

/* route_assets.c */
void handle_examples(Request *request);
void handle_example(Request *request);
void handle_study_examples(Request *request);
void handle_study_example(Request *request);
void handle_schema(Request *request);
void handle_openapi(Request *request);
void handle_dashboard(Request *request);

/* route_service.c */
void handle_health(Request *request);
void handle_status(Request *request);
void handle_events(Request *request);
void handle_session(Request *request);
void handle_sign_in(Request *request);
void handle_sign_out(Request *request);

/* metrics.c */
void handle_metrics(Request *request);

#endif
