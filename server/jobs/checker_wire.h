/* What passes between the daemon and a checking helper: parcels, each a length and its bytes.
 *
 * A question is a QuestionHead, the spec, and each setting. An answer is an AnswerHead and each of
 * the verdict's texts. The program on disk may be replaced under a running daemon, so a head whose
 * size is not the expected one is refused. */
#ifndef IPD_JOBS_CHECKER_WIRE_H
#define IPD_JOBS_CHECKER_WIRE_H

#include "jobs/checker.h"

typedef struct {
    size_t setting_count, preview_points;
} QuestionHead;

typedef struct {
    IpdStatus status;
    JobNeeds needs;
} AnswerHead;

bool parcel_send(int socket, const void *data, size_t size);

/* Followed by a zero byte, and for the caller to free. NULL if the other side has gone. `size` may
 * be NULL. */
char *parcel_receive(int socket, size_t *size);

bool parcel_receive_head(int socket, void *head, size_t size);

#endif
