/* A waiting frame is named for the count of steps taken, which going back does not wind back, and
 * it is not removed if it is dropped. So whatever happens after a checkpoint, each frame that the
 * checkpoint counts is either still waiting or has been published. */
#include "output/frames.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/number.h"
#include "output/document.h"
#include "output/fields.h"
#include "output/layout.h"
#include "output/list.h"

/* The files of a frame. A job without bodies has only the first. */
static const struct {
    const char *name, *extension;
    void (*write)(Fields *fields, Simulation *sim, FILE *file);
} PARTS[] = {{"grid", "vti", fields_write_grid}, {"points", "vtp", fields_write_points}};

typedef struct {
    double time;
    int64_t step, steps_taken;
} Frame;

struct Frames {
    const Directory *folder;
    Arena arena;
    Fields *fields;
    size_t parts;
    List all;                    /* of Frame; the published come first */
    uint64_t published, durable; /* each counts from the first frame */
    size_t listed;               /* more than those published while a resumed run catches up */
};

Frames *frames_create(const Directory *folder, const IpdSpec *job, int threads) {
    Frames *frames = malloc(sizeof *frames);
    if (!frames)
        return NULL;
    *frames = (Frames){.folder = folder,
                       .parts = job->spec.body_count > 0 ? 2 : 1,
                       .all = {sizeof(Frame), .limit = (size_t)job->spec.frames + 1}};
    if (job->spec.frames == 0 || (frames->fields = fields_create(&frames->arena, job, threads)))
        return frames;
    frames_destroy(frames);
    return NULL;
}

void frames_destroy(Frames *frames) {
    if (!frames)
        return;
    arena_free(&frames->arena);
    list_free(&frames->all);
    free(frames);
}

static const Frame *frame_at(const Frames *frames, size_t index) {
    return list_item(&frames->all, index);
}

static FileName published_name(size_t index, size_t part) {
    return file_name(FRAME_FOLDER "/%s_%06zu.%s", PARTS[part].name, index, PARTS[part].extension);
}

static FileName waiting_name(const Frame *frame, size_t part) {
    return file_name(CHECKPOINT_FOLDER "/%s_%" PRId64 ".pending", PARTS[part].name,
                     frame->steps_taken);
}

/* Where a file is now. A killed run may have published what a restored state has as waiting. */
static FileName current_name(const Frames *frames, size_t index, size_t part) {
    FileName waiting = waiting_name(frame_at(frames, index), part);
    bool waits = index >= frames->published && directory_has(frames->folder, waiting.text);
    return waits ? waiting : published_name(index, part);
}

bool frames_add(Frames *frames, Simulation *sim, IpdError *error) {
    SimulationClock clock = simulation_clock(sim);
    Frame frame = {clock.time, clock.step, clock.steps_taken};
    for (size_t part = 0; part < frames->parts; part++) {
        FileName name = waiting_name(&frame, part);
        FILE *file = directory_begin(frames->folder, name.text, error);
        if (!file)
            return false;
        PARTS[part].write(frames->fields, sim, file);
        if (!directory_commit(frames->folder, name.text, file, DISK_SOON, error))
            return false;
    }
    Frame *added = list_add(&frames->all);
    if (!added)
        return error_set(error, IPD_NO_MEMORY, "Memory ran out while a frame was listed.");
    *added = frame;
    return true;
}

void frames_drop_after(Frames *frames, int64_t step) {
    List *all = &frames->all;
    while (all->count > frames->published && frame_at(frames, all->count - 1)->step > step)
        all->count--;
    if (frames->durable > all->count)
        frames->durable = all->count;
}

/* ---- The indexes --------------------------------------------------------------------------- */

static void print_index(const Frames *frames, FILE *file) {
    fputs("{\"frames\": [", file);
    for (size_t index = 0; index < frames->published; index++) {
        char time[NUMBER_TEXT];
        number_format(time, frame_at(frames, index)->time);
        fprintf(file, "%s\n{\"index\": %zu, \"t\": %s, \"step\": %" PRId64, index ? "," : "", index,
                time, frame_at(frames, index)->step);
        for (size_t part = 0; part < frames->parts; part++)
            fprintf(file, ", \"%s\": \"%s\"", PARTS[part].name, published_name(index, part).text);
        fputc('}', file);
    }
    fputs("\n]}\n", file);
}

static void print_collection(const Frames *frames, FILE *file) {
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
          file);
    for (size_t index = 0; index < frames->published; index++) {
        char time[NUMBER_TEXT];
        number_format(time, frame_at(frames, index)->time);
        for (size_t part = 0; part < frames->parts; part++)
            fprintf(file, "<DataSet timestep=\"%s\" part=\"%zu\" name=\"%s\" file=\"%s\"/>\n", time,
                    part, PARTS[part].name, published_name(index, part).text);
    }
    fputs("</Collection>\n</VTKFile>\n", file);
}

static bool write_indexes(Frames *frames, Durability durability, IpdError *error) {
    static const struct {
        const char *name;
        void (*print)(const Frames *frames, FILE *file);
    } INDEXES[] = {{COLLECTION_FILE, print_collection}, {FRAME_INDEX_FILE, print_index}};

    for (size_t i = 0; i < COUNT_OF(INDEXES); i++) {
        FILE *file = directory_begin(frames->folder, INDEXES[i].name, error);
        if (!file)
            return false;
        INDEXES[i].print(frames, file);
        if (!directory_commit(frames->folder, INDEXES[i].name, file, durability, error))
            return false;
    }
    frames->listed = frames->published;
    return true;
}

static size_t count_listed(const Directory *folder) {
    json_t *index = document_load(folder, FRAME_INDEX_FILE);
    size_t count = json_array_size(json_object_get(index, "frames"));
    json_decref(index);
    return count;
}

/* ---- Publishing ---------------------------------------------------------------------------- */

static bool publish_next(Frames *frames, IpdError *error) {
    size_t index = frames->published;
    if (!directory_make(frames->folder, FRAME_FOLDER, error))
        return false;
    for (size_t part = 0; part < frames->parts; part++)
        if (!directory_rename(frames->folder, current_name(frames, index, part).text,
                              published_name(index, part).text, error))
            return false;
    frames->published++;
    return true;
}

bool frames_publish(Frames *frames, int64_t step, IpdError *error) {
    while (frames->published < frames->all.count &&
           frame_at(frames, frames->published)->step <= step)
        if (!publish_next(frames, error))
            return false;
    if (frames->listed == 0 && frames->published > 0)
        frames->listed = count_listed(frames->folder);
    return frames->published <= frames->listed || write_indexes(frames, DISK_CACHED, error);
}

bool frames_sync(Frames *frames, IpdError *error) {
    for (; frames->durable < frames->all.count; frames->durable++)
        for (size_t part = 0; part < frames->parts; part++)
            if (!directory_sync(frames->folder, current_name(frames, frames->durable, part).text,
                                error))
                return false;
    return directory_sync(frames->folder, CHECKPOINT_FOLDER, error) &&
           (frames->published == 0 || directory_sync(frames->folder, FRAME_FOLDER, error));
}

bool frames_end(Frames *frames, IpdError *error) {
    return frames->published == 0 || write_indexes(frames, DISK_DURABLE, error);
}

int64_t frames_published(const Frames *frames) {
    return (int64_t)frames->published;
}

/* ---- Checkpoints --------------------------------------------------------------------------- */

void frames_visit_state(Frames *frames, const StateVisitor *visitor) {
    state_visit(visitor, "frames.published", &frames->published, sizeof frames->published);
    state_visit(visitor, "frames.durable", &frames->durable, sizeof frames->durable);
    list_visit_state(&frames->all, "frames.all", visitor);
}

bool frames_are_intact(const Frames *frames) {
    size_t count = frames->all.count;
    if (frames->all.failed || frames->published > count || frames->durable > count)
        return false;
    for (size_t index = 0; index < count; index++)
        for (size_t part = 0; part < frames->parts; part++)
            if (!directory_has(frames->folder, current_name(frames, index, part).text))
                return false;
    return true;
}
