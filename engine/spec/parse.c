#include "spec/parse.h"

#include <stdlib.h>
#include <string.h>

#include "spec/forms.h"
#include "spec/json_text.h"
#include "spec/settings.h"
#include "spec/syntax.h"

/* A run's spec.json must read again, so the limits hold for the clean form too. Defaults and
 * settings can take it past them. */
static const char *keep_clean_form(const Node *root, json_t *clean) {
    char *text = json_text(clean);
    const char *kept = text ? arena_copy_text(root->reader->arena, text) : NULL;
    json_t *again = NULL;
    IpdReport *report = kept ? ipd_report_create() : NULL;
    if (report)
        syntax_parse(kept, strlen(kept), report, &again);
    if (report && ipd_report_count(report, IPD_FAULT))
        fault(root, "once the defaults are filled in, %s",
              ipd_report_finding(report, IPD_FAULT, 0)->detail);
    json_decref(again);
    ipd_report_destroy(report);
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
