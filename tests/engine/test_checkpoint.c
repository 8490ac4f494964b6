/* The checkpoint format: what it restores, and that nothing unsound gets past it. */
#include "support/check.h"

#include <string.h>
#include <zlib.h>

#include "output/checkpoint.h"
#include "output/list.h"

typedef struct {
    double field[5];
    List items;
    const char *field_name;
} Sample;

typedef struct {
    char bytes[512];
    size_t size;
} Image;

static void show_sample(void *owner, const StateVisitor *visitor) {
    Sample *sample = owner;
    state_visit(visitor, sample->field_name, sample->field, sizeof sample->field);
    list_visit_state(&sample->items, "items", visitor);
}

static CheckpointState state_of(Sample *sample) {
    return (CheckpointState){show_sample, sample, {"0123456789abcdef0123456789abcdef"}};
}

static Sample blank_sample(void) {
    return (Sample){.items = {sizeof(int), .limit = 3}, .field_name = "field"};
}

static Image saved_sample(void) {
    Sample sample = blank_sample();
    sample.field[4] = M_PI;
    for (int i = 0; i < 3; i++)
        *(int *)list_add(&sample.items) = 10 + i;
    Image image = {0};
    FILE *file = fmemopen(image.bytes, sizeof image.bytes, "w");
    CheckpointState saved = state_of(&sample);
    checkpoint_write(file, &saved);
    image.size = (size_t)ftell(file);
    fclose(file);
    list_free(&sample.items);
    return image;
}

static CheckpointVerdict load(Image image, CheckpointState into) {
    FILE *file = fmemopen(image.bytes, image.size, "r");
    CheckpointVerdict verdict = checkpoint_read(file, &into);
    fclose(file);
    return verdict;
}

static void assert_refused_untouched(Image image, CheckpointVerdict expected) {
    Sample sample = blank_sample();
    assert_int_equal(load(image, state_of(&sample)), expected);
    assert_true(sample.field[4] == 0 && sample.items.count == 0);
}

TEST(restores_fixed_and_growing_parts) {
    Sample sample = blank_sample();
    assert_int_equal(load(saved_sample(), state_of(&sample)), CHECKPOINT_LOADED);
    assert_true(sample.field[4] == M_PI);
    assert_int_equal(sample.items.count, 3);
    assert_memory_equal(sample.items.items, ((int[]){10, 11, 12}), 3 * sizeof(int));
    list_free(&sample.items);
}

TEST(any_flipped_bit_is_damage) {
    Image image = saved_sample();
    for (size_t bit = 0; bit < 8 * image.size; bit++) {
        Image flipped = image;
        flipped.bytes[bit / 8] ^= (char)(1 << bit % 8);
        assert_refused_untouched(flipped, CHECKPOINT_DAMAGED);
    }
}

TEST(any_other_length_is_damage) {
    Image image = saved_sample();
    size_t whole = image.size;
    for (image.size = 1; image.size < whole + 16; image.size++)
        if (image.size != whole)
            assert_refused_untouched(image, CHECKPOINT_DAMAGED);
}

TEST(a_newer_version_is_known_from_its_first_sixteen_bytes) {
    Image image = {.bytes = "IPDCKPT\n", .size = 16};
    uint32_t version = CHECKPOINT_VERSION + 1;
    memcpy(image.bytes + 8, &version, sizeof version);
    uint32_t checksum = (uint32_t)crc32(0, (const Bytef *)image.bytes, 12);
    memcpy(image.bytes + 12, &checksum, sizeof checksum);
    assert_refused_untouched(image, CHECKPOINT_NEWER);
}

TEST(another_job_cannot_load_it) {
    Sample sample = blank_sample();
    CheckpointState other = state_of(&sample);
    other.fingerprint.text[31] = '0';
    assert_int_equal(load(saved_sample(), other), CHECKPOINT_FOREIGN);
    assert_true(sample.field[4] == 0);
}

TEST(a_part_of_another_name_or_size_does_not_fit) {
    Sample renamed = blank_sample(), resized = blank_sample();
    renamed.field_name = "fiele";
    resized.items.item_bytes = 1;
    assert_int_equal(load(saved_sample(), state_of(&renamed)), CHECKPOINT_MISFIT);
    assert_int_equal(load(saved_sample(), state_of(&resized)), CHECKPOINT_MISFIT);
    list_free(&resized.items);
}

TEST(a_list_longer_than_its_limit_does_not_fit) {
    Sample sample = blank_sample();
    sample.items.limit = 2;
    assert_int_equal(load(saved_sample(), state_of(&sample)), CHECKPOINT_MISFIT);
    assert_null(sample.items.items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(restores_fixed_and_growing_parts),
        cmocka_unit_test(any_flipped_bit_is_damage),
        cmocka_unit_test(any_other_length_is_damage),
        cmocka_unit_test(a_newer_version_is_known_from_its_first_sixteen_bytes),
        cmocka_unit_test(another_job_cannot_load_it),
        cmocka_unit_test(a_part_of_another_name_or_size_does_not_fit),
        cmocka_unit_test(a_list_longer_than_its_limit_does_not_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
