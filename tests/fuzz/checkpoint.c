/* Fuzzes the checkpoint reader, and the series and frames as they take in what it reads.
 *
 * Random bytes would never get past the checksums. So an input is tried three ways: as a file, as
 * the parts of a file with sound checksums, and as the data of parts that are all in order. */
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "output/checkpoint.h"
#include "output/frames.h"
#include "output/series.h"

static const Digest FINGERPRINT = {"0123456789abcdef0123456789abcdef"};

/* No file can be opened in it, so nothing here touches the disk. */
static const Directory NOWHERE = {.fd = -1, .path = "nowhere"};

typedef struct {
    Series *series;
    Frames *frames;
    double field[4];
} Subject;

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

static void show_subject(void *owner, const StateVisitor *visitor) {
    Subject *subject = owner;
    series_visit_state(subject->series, visitor);
    frames_visit_state(subject->frames, visitor);
    state_visit(visitor, "field", subject->field, sizeof subject->field);
}

static Subject create_subject(void) {
    static const IpdSpec JOB = {.spec.body_count = 1};
    static const char *const NAMES[] = {"t", "step"};
    return (Subject){.series = series_create(&NOWHERE, NAMES, 2, 1000),
                     .frames = frames_create(&NOWHERE, &JOB, 1)};
}

static void destroy_subject(Subject *subject) {
    series_destroy(subject->series);
    frames_destroy(subject->frames);
}

static CheckpointVerdict load(const void *bytes, size_t size) {
    FILE *file = fmemopen((void *)bytes, size, "r");
    if (!file)
        return CHECKPOINT_DAMAGED;
    Subject subject = create_subject();
    CheckpointVerdict verdict =
        checkpoint_read(file, &(CheckpointState){show_subject, &subject, FINGERPRINT});
    if (verdict == CHECKPOINT_LOADED) {
        series_is_intact(subject.series);
        frames_are_intact(subject.frames);
        series_publish(subject.series, INT64_MAX, &(IpdError){0});
        series_drop_after(subject.series, 0);
    }
    destroy_subject(&subject);
    fclose(file);
    return verdict;
}

static void show_nothing(void *owner, const StateVisitor *visitor) {
    (void)owner;
    (void)visitor;
}

static void load_as_parts(Input input) {
    char *bytes;
    size_t size;
    uint32_t checksum;
    FILE *file = open_memstream(&bytes, &size);
    checkpoint_write(file, &(CheckpointState){show_nothing, NULL, FINGERPRINT});
    fseek(file, -(long)sizeof checksum, SEEK_CUR);
    fwrite(input.data, 1, input.size, file);
    fflush(file);
    checksum = (uint32_t)crc32_z(0, (const Bytef *)bytes, size);
    fwrite(&checksum, sizeof checksum, 1, file);
    fclose(file);
    load(bytes, size);
    free(bytes);
}

/* Fills parts from the input. A part that outruns it marks the input as spent. */
static void take_from_input(void *context, const char *name, void *data, size_t bytes) {
    (void)name;
    Input *input = context;
    if (!input->data || bytes > input->size) {
        input->data = NULL;
        return;
    }
    memcpy(data, input->data, bytes);
    input->data += bytes;
    input->size -= bytes;
}

/* Whatever state was written must load again. */
static void load_as_data(Input input) {
    Subject subject = create_subject();
    show_subject(&subject, &(StateVisitor){take_from_input, &input});
    if (input.data) {
        char *bytes;
        size_t size;
        FILE *file = open_memstream(&bytes, &size);
        checkpoint_write(file, &(CheckpointState){show_subject, &subject, FINGERPRINT});
        fclose(file);
        if (load(bytes, size) != CHECKPOINT_LOADED)
            abort();
        free(bytes);
    }
    destroy_subject(&subject);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    load(data, size);
    load_as_parts((Input){data, size});
    load_as_data((Input){data, size});
    return 0;
}
