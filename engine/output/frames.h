/* A run's frames, and their two indexes.
 *
 * A frame is written at once, beside the checkpoints, and is moved into frames/ when the run can no
 * longer go back past it. */
#ifndef IPD_OUTPUT_FRAMES_H
#define IPD_OUTPUT_FRAMES_H

#include "output/directory.h"
#include "simulation/simulation.h"

typedef struct Frames Frames;

/* Touches no file yet. NULL without memory. */
Frames *frames_create(const Directory *folder, const IpdSpec *job, int threads);
void frames_destroy(Frames *frames);

bool frames_add(Frames *frames, Simulation *sim, IpdError *error);
void frames_drop_after(Frames *frames, int64_t step);

/* Moves the frames up to and including a step into place, and lists them. */
bool frames_publish(Frames *frames, int64_t step, IpdError *error);
/* Makes every frame durable, published or not. */
bool frames_sync(Frames *frames, IpdError *error);
/* No frame will follow, so lists just those published, durably. */
bool frames_end(Frames *frames, IpdError *error);

int64_t frames_published(const Frames *frames);

void frames_visit_state(Frames *frames, const StateVisitor *visitor);
/* Whether the folder has every frame that a restored state counts. */
bool frames_are_intact(const Frames *frames);

#endif
