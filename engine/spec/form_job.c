/* The top level of a spec, and its probes. */
#include <string.h>

#include "spec/forms.h"
#include "spec/spelling.h"

enum { FORMAT_VERSION = 1 };

/* ---- Names -------------------------------------------------------------------------------- */

static bool starts_formula(const char *name) {
    static const char *const SIGNS[] = {"=", "+", "-", "@", "＝", "＋", "－", "＠"};
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (strncmp(name, SIGNS[i], strlen(SIGNS[i])) == 0)
            return true;
    return false;
}

json_t *read_column_name(const Node *node, const Field *field, void *target) {
    json_t *clean = read_line(node, field, target);
    if (!clean)
        return NULL;
    const char *name = *(const char **)target, *separator = strpbrk(name, ".,\"");
    const char *owner = json_string_value(json_object_get(node->reader->names, name));
    Phrase found = shown(clean);
    json_decref(clean);
    if (separator)
        return fault(node,
                     "%s holds '%c'. A name becomes part of column names, so it may hold no "
                     "dot, comma or double quote.",
                     found.text, *separator);
    if (starts_formula(name))
        return fault(node,
                     "%s would start a formula in a spreadsheet. A name becomes part of "
                     "column names, so it may not begin with =, +, - or @.",
                     found.text);
    if (name[0] == ' ' || name[strlen(name) - 1] == ' ')
        return fault(node, "%s begins or ends with a space. Leave the space out.", found.text);
    if (owner)
        return fault(node,
                     "%s is already the name of %s. Names become column names, so they must "
                     "be unique among bodies and probes.",
                     found.text, owner);
    json_object_set_new(node->reader->names, name, json_string(node_pointer(node->parent).text));
    return json_string(name);
}

/* ---- Probes ------------------------------------------------------------------------------- */

static json_t *read_probe_body(const Node *node, const Field *field, void *target) {
    const Spec *spec = node->reader->spec;
    const char *name = NULL;
    json_t *clean = read_line(node, field, &name);
    if (!clean)
        return NULL;
    for (size_t i = 0; i < spec->body_count; i++) {
        if (spec->bodies[i].name && strcmp(spec->bodies[i].name, name) == 0) {
            *(int *)target = (int)i;
            return clean;
        }
    }
    json_decref(clean);
    Nearest nearest = {.typed = name};
    for (size_t i = 0; i < spec->body_count && node->reader->faults < REPORT_LIMIT; i++)
        if (spec->bodies[i].name)
            nearest_offer(&nearest, spec->bodies[i].name);
    if (nearest.word)
        return fault(node, "%s is not the name of a body. Did you mean %s?",
                     shown(node->value).text, shown_text(nearest.word).text);
    return fault(node,
                 "%s is not the name of a body. Name one, or leave \"body\" out to follow "
                 "the nearest.",
                 shown(node->value).text);
}

static void finish_probe(const Node *node, json_t *clean, void *target) {
    Probe *probe = target;
    const Spec *spec = node->reader->spec;
    Node at = node_member(node, "at"), body = node_member(node, "body");
    if (!body.value)
        probe->body = -1;
    if (!has(clean, "at") || !has(clean, "fluid") || (body.value && !has(clean, "body")))
        return;
    if (probe->fluid && body.value)
        fault(&body,
              "%s is given for a fluid probe, which stays where it is. Leave out \"body\" "
              "or \"fluid\".",
              shown(body.value).text);
    else if (probe->fluid && spec->domain.spacing > 0 && !domain_holds(&spec->domain, probe->at))
        fault(&at, "%s is outside the box, %s. Put the probe inside it.", shown(at.value).text,
              domain_in_words(&spec->domain).text);
    else
        node->reader->sound_probe[node->index] = true;
}

static const Field PROBE_FIELDS[] = {
    {FIELD("name", read_column_name, Probe, name), .range = FROM_TO(1, MAX_NAME),
     .needed = "a name for its columns"},
    {VECTOR("at", Probe, at), .needed = "its place at the start"},
    {FIELD("body", read_probe_body, Probe, body), .range = FROM_TO(1, MAX_NAME)},
    {FIELD("fluid", read_flag, Probe, fluid), .fallback = "false"},
    {0},
};

static const Form PROBE_FORM = {PROBE_FIELDS, .finish = finish_probe};

/* ---- Sections ----------------------------------------------------------------------------- */

static const Field FLUID_FIELDS[] = {
    {NUMBER("density", Spec, density), .range = POSITIVE, .needed = "the density, above 0"},
    {NUMBER("viscosity", Spec, viscosity), .range = POSITIVE,
     .needed = "the dynamic viscosity, above 0"},
    {0},
};

static const Field TIME_FIELDS[] = {
    {NUMBER("end", Spec, end_time), .range = POSITIVE, .needed = "the time at which the run ends"},
    {NUMBER("step", Spec, fixed_step), .range = POSITIVE},
    {0},
};

static const char *const KERNELS[] = {"ib4", "cbs32", "cbs43", NULL};

static const Field COUPLING_FIELDS[] = {
    {WORD("kernel", Spec, kernel, KERNELS), .fallback = "\"ib4\""},
    {0},
};

static const Field OUTPUT_FIELDS[] = {
    {WHOLE("samples", Spec, samples), .range = FROM_TO(1, MAX_SAMPLES), .fallback = "1000"},
    {WHOLE("frames", Spec, frames), .range = FROM_TO(0, MAX_FRAMES), .fallback = "50"},
    {0},
};

static const Field RESOURCES_FIELDS[] = {
    {WHOLE("threads", Spec, threads), .range = FROM_TO(1, MAX_THREADS)},
    {NUMBER("time_limit", Spec, time_limit), .range = {0, MAX_TIME_LIMIT, .above = true}},
    {0},
};

/* ---- The job ------------------------------------------------------------------------------ */

/* Editors find the schema by this key. It is no part of the job. */
static json_t *skip_schema(const Node *node, const Field *field, void *target) {
    (void)target;
    json_t *clean = read_prose(node, field, NULL);
    json_decref(clean);
    return clean ? json_null() : NULL;
}

static json_t *read_version(const Node *node, const Field *field, void *target) {
    (void)target;
    double version = 0;
    json_t *clean = read_number(node, field, &version);
    if (!clean || version == FORMAT_VERSION)
        return clean;
    json_decref(clean);
    return fault(node,
                 "%s is not a format version that ipd " IPD_VERSION " reads. Give %d, or use "
                 "a newer ipd.",
                 shown(node->value).text, FORMAT_VERSION);
}

static json_t *read_tags(const Node *node, const Field *field, void *target) {
    (void)target;
    const char *tags[MAX_TAGS];
    return list_fits(node, 0, MAX_TAGS) ? read_items(node, field, read_line, sizeof *tags, tags)
                                        : NULL;
}

static const Field BODY = {.read = read_object, .form = &BODY_FORM};
static const Field PROBE = {.read = read_object, .form = &PROBE_FORM};

#define PLAIN_SECTION(name, its_fields) SECTION(name, &(const Form){.fields = (its_fields)})

/* In the order of reading: the domain gives the dimension, and probes refer to bodies. */
static const Field JOB_FIELDS[] = {
    {"$schema", skip_schema, .range = FROM_TO(0, MAX_PATH)},
    {"version", read_version, .range = ANY_NUMBER, .fallback = "1"},
    {FIELD("name", read_line, Spec, name), .range = FROM_TO(0, MAX_TITLE), .fallback = "\"\""},
    {"description", read_prose, .range = FROM_TO(0, MAX_DESCRIPTION), .fallback = "\"\""},
    {"tags", read_tags, .range = FROM_TO(1, MAX_NAME), .fallback = "[]"},
    {OBJECT("domain", Spec, domain, &DOMAIN_FORM),
     .needed = "the box, as in {\"size\": [2, 1], \"cells\": 120}"},
    {PLAIN_SECTION("fluid", FLUID_FIELDS),
     .needed = "the fluid, as in {\"density\": 1, \"viscosity\": 0.01}"},
    {PLAIN_SECTION("time", TIME_FIELDS), .needed = "the length of the run, as in {\"end\": 1}"},
    {PLAIN_SECTION("coupling", COUPLING_FIELDS), .fallback = "{}"},
    {LIST("bodies", Spec, bodies, body_count, &BODY, 0, MAX_BODIES), .fallback = "[]"},
    {LIST("probes", Spec, probes, probe_count, &PROBE, 0, MAX_PROBES), .fallback = "[]"},
    {PLAIN_SECTION("output", OUTPUT_FIELDS), .fallback = "{}"},
    {PLAIN_SECTION("resources", RESOURCES_FIELDS), .fallback = "{}"},
    {0},
};

const Form JOB_FORM = {.fields = JOB_FIELDS};
