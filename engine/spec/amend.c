/* Settings applied to a spec that is to be checked elsewhere. */
#include "spec/json_text.h"
#include "spec/settings.h"
#include "spec/syntax.h"

char *ipd_json_amend(const char *text, size_t size, const char *const *settings,
                     size_t setting_count, IpdReport *report) {
    Arena arena = {0};
    Reader reader = {.report = report, .arena = &arena};
    Node root = {.reader = &reader};
    bool sound = syntax_parse(text, size, report, &root.value) == IPD_OK;
    for (size_t i = 0; sound && i < setting_count; i++)
        setting_apply(&root, settings[i]);
    char *amended = sound && !reader.faults && !arena.failed ? json_text(root.value) : NULL;
    json_decref(root.value);
    arena_free(&arena);
    return amended;
}
