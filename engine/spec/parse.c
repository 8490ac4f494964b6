#include "spec/parse.h"

#include <stdlib.h>
#include <string.h>

#include "spec/forms.h"
#include "spec/json_text.h"
#include "spec/settings.h"
#include "spec/syntax.h"

static size_t count_values(json_t *value) {
    size_t count = 1;
    for (size_t i = 0; i < json_array_size(value); i++)
        count += count_values(json_array_get(value, i));
    for (void *it = json_object_iter(value); it; it = json_object_iter_next(value, it))
        count += count_values(json_object_iter_value(it));
    return count;
}

/* A run's spec.json must read again, so the limits hold for the clean form too. */
static const char *keep_clean_form(const Node *root, json_t *clean) {
    char *text = json_text(clean);
    const char *kept = text ? arena_copy_text(root->reader->arena, text) : NULL;
    if (kept && (count_values(clean) > MAX_VALUES || strlen(kept) > MAX_SPEC_BYTES))
        fault(root,
              "with its defaults filled in, the spec is too large. The limits are %d values "
              "and %d MiB.",
              MAX_VALUES, MAX_SPEC_BYTES >> 20);
    free(text);
    return kept;
}

IpdStatus spec_parse(Reader *reader, const char *text, size_t size, const char **clean) {
    Node root = {.reader = reader};
    IpdStatus status = syntax_parse(text, size, reader->report, &root.value);
    *clean = NULL;
    if (!root.value)
        return status;
    reader->faults += status != IPD_OK;
    for (size_t i = 0; i < reader->options->setting_count && json_is_object(root.value); i++)
        setting_apply(&root, reader->options->settings[i]);

    reader->names = json_object();
    json_t *tree = read_form(&root, &JOB_FORM, reader->spec);
    if (tree && !reader->faults)
        *clean = keep_clean_form(&root, tree);
    json_decref(tree);
    json_decref(reader->names);
    json_decref(root.value);
    if (reader->arena->failed)
        return IPD_NO_MEMORY;
    return reader->faults ? IPD_BAD_SPEC : *clean ? IPD_OK : IPD_NO_MEMORY;
}
