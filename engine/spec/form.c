/* Objects and lists. */
#include "spec/form.h"

#include <string.h>

#include "spec/spelling.h"

/* An object being read. */
typedef struct {
    const Node *node;
    const Form *form;
    unsigned tag;      /* as a bit; 0 if the form has none, or it is not known */
    const char *kind;  /* the tag's word */
    uint64_t misspelt; /* a bit for each field that an unknown key was taken to mean */
} Object;

static bool fits_tag(const Object *object, const Field *field) {
    return !field->only || field->only & object->tag;
}

static bool fits_dim(const Object *object, const Field *field) {
    return !field->only_dim || !node_dim(object->node) || field->only_dim == node_dim(object->node);
}

/* While the tag is not known, any field might be meant. */
static bool is_allowed(const Object *object, const Field *field) {
    return (!object->tag || fits_tag(object, field)) && fits_dim(object, field);
}

static Phrase allowed_keys(const Object *object) {
    Phrase keys = {""};
    for (const Field *field = object->form->fields; field->key; field++)
        if (is_allowed(object, field) && field->key[0] != '$')
            phrase_add(&keys, "%s%s", keys.text[0] ? ", " : "", field->key);
    return keys;
}

static const Field *find_field(const Object *object, const char *key) {
    const Field *found = NULL;
    for (const Field *field = object->form->fields; field->key; field++)
        if (strcmp(field->key, key) == 0 && (!found || is_allowed(object, field)))
            found = field;
    return found;
}

static void refuse_key(Object *object, const Node *member) {
    const Field *elsewhere = find_field(object, member->key);
    Nearest nearest = {.typed = member->key};
    for (const Field *field = object->form->fields; field->key; field++)
        if (is_allowed(object, field) && !node_member(object->node, field->key).value)
            nearest_offer(&nearest, field->key);

    Phrase cause = shown_text(member->key);
    if (!elsewhere)
        phrase_add(&cause, " is an unknown key");
    else if (!fits_dim(object, elsewhere))
        phrase_add(&cause, " is left out in %dD", node_dim(member));
    else
        phrase_add(&cause, " is an unknown key for \"%s\"", object->kind);

    if (nearest.word) {
        object->misspelt |= UINT64_C(1)
                            << (find_field(object, nearest.word) - object->form->fields);
        fault(member, "%s. Did you mean \"%s\"?", cause.text, nearest.word);
    } else {
        fault(member, "%s. The keys here are %s.", cause.text, allowed_keys(object).text);
    }
}

static void check_keys(Object *object) {
    const char *key;
    json_t *value;
    json_object_foreach(object->node->value, key, value) {
        const Field *field = find_field(object, key);
        Node member = node_member(object->node, key);
        bool known = field && (is_allowed(object, field) || json_is_null(value));
        if (!known && object->node->reader->faults < REPORT_LIMIT)
            refuse_key(object, &member);
    }
}

static json_t *default_value(const Node *node, const Field *field) {
    const char *text = field->fallback;
    if (strcmp(text, ZERO_VECTOR) == 0)
        text = node_dim(node) == 3 ? "[0, 0, 0]" : "[0, 0]";
    return json_loads(text, JSON_DECODE_ANY, NULL);
}

/* A misspelt key already has its fault, and needs no second one for the key that is missing. */
static bool is_missing(const Object *object, const Field *field) {
    Node member = node_member(object->node, field->key);
    if (member.value || !field->needed || (field->only_dim && !node_dim(&member)))
        return false;
    if (!(object->misspelt >> (field - object->form->fields) & 1))
        fault(&member, "\"%s\" is missing. Give %s.", field->key, field->needed);
    return true;
}

static bool read_field(const Object *object, const Field *field, json_t *clean, void *target) {
    if (is_missing(object, field))
        return false;
    Node member = node_member(object->node, field->key);
    if (!member.value && !field->fallback)
        return true;
    member.value = member.value ? json_incref(member.value) : default_value(&member, field);
    json_t *value = field->read(&member, field, (char *)target + field->offset);
    json_decref(member.value);
    return value && (json_is_null(value) || json_object_set_new(clean, field->key, value) == 0);
}

json_t *read_form(const Node *node, const Form *form, void *target) {
    Object object = {.node = node, .form = form};
    if (!json_is_object(node->value))
        return fault(node, "%s is not an object. Write {...}, with keys from: %s.",
                     shown(node->value).text, allowed_keys(&object).text);

    json_t *clean = json_object();
    const Field *field = form->fields;
    bool sound = true;
    if (form->tagged && (sound = read_field(&object, field++, clean, target))) {
        int tag = *(int *)((char *)target + form->fields->offset);
        object.tag = TAG(tag);
        object.kind = form->fields->words[tag];
    }
    check_keys(&object);
    for (; field->key; field++)
        if (fits_tag(&object, field) && fits_dim(&object, field))
            sound &= read_field(&object, field, clean, target);

    size_t faults = node->reader->faults;
    if (form->finish)
        form->finish(node, clean, target);
    if (sound && node->reader->faults == faults)
        return clean;
    json_decref(clean);
    return NULL;
}

json_t *read_object(const Node *node, const Field *field, void *target) {
    return read_form(node, field->form, target);
}

json_t *read_items(const Node *node, const Field *field, ReadValue *read, size_t size,
                   void *target) {
    json_t *clean = json_array();
    size_t count = json_array_size(node->value);
    for (size_t i = 0; i < count; i++) {
        Node item = node_item(node, i);
        json_array_append_new(clean, read(&item, field, (char *)target + i * size));
    }
    if (json_array_size(clean) == count)
        return clean;
    json_decref(clean);
    return NULL;
}

bool list_fits(const Node *node, size_t least, size_t most) {
    size_t count = json_array_size(node->value);
    if (!json_is_array(node->value))
        fault(node, "%s is not a list. Write [...], even for one item.", shown(node->value).text);
    else if (count > most)
        fault(node, "%zu items are too many. The limit is %zu.", count, most);
    else if (count < least)
        fault(node, "%s has too few items. Give at least %zu.", shown(node->value).text, least);
    else
        return true;
    return false;
}

json_t *read_list(const Node *node, const Field *field, void *target) {
    const List *list = &field->list;
    const Field *item = list->item;
    size_t count = json_array_size(node->value);
    if (!list_fits(node, list->least, list->most))
        return NULL;
    if (count == 0)
        return json_array();
    char *items = arena_take(node->reader->arena, count, list->item_size);
    if (!items)
        return NULL;
    memcpy(target, &items, sizeof items);
    memcpy((char *)target + list->count_offset, &count, sizeof count);
    return read_items(node, item, item->read, list->item_size, items + item->offset);
}
