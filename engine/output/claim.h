/* Taking a folder for a run: one worker at a time, and never over another run unasked. */
#ifndef IPD_OUTPUT_CLAIM_H
#define IPD_OUTPUT_CLAIM_H

#include "output/inputs.h"

typedef enum {
    HOLDS_NOTHING,
    HOLDS_UNFINISHED, /* this job, to be resumed */
    HOLDS_FINISHED,   /* this job, with nothing left to do */
    HOLDS_UNWANTED,   /* a run to be replaced */
} Holding;

typedef struct {
    Directory folder;
    int lock;
    Holding holds;
    Digest fingerprint; /* that the folder and its checkpoints carry */
} Claim;

/* Makes the folder if need be, locks it, and judges what it holds. No result in it changes. Release
 * the claim whether or not this succeeds. */
bool claim_take(Claim *claim, const char *path, const IpdSpec *job, const IpdRunOptions *options,
                IpdError *error);
void claim_release(Claim *claim);

/* Readies the folder for writing: removes what is unwanted, and stores the job's inputs. */
bool claim_prepare(const Claim *claim, const IpdSpec *job, IpdError *error);

/* Removes all that only a resume would need. */
bool claim_tidy(const Claim *claim, IpdError *error);

#endif
