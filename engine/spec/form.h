/* Reading a spec from tables.
 *
 * A Form lists the fields of one kind of object. Reading a value does three things at once: it
 * reports what is wrong, stores what is right in a C struct, and returns the value's clean form. A
 * default is JSON that goes the same way as a value from the user, so the clean form always reads
 * back to the same bits. */
#ifndef IPD_SPEC_FORM_H
#define IPD_SPEC_FORM_H

#include "spec/caps.h"
#include "spec/node.h"

typedef struct Field Field;

/* Returns a new reference to the clean value: NULL after a fault, and `null` to leave it out. */
typedef json_t *ReadValue(const Node *node, const Field *field, void *target);

typedef struct {
    double low, high;
    bool above, below; /* that end is left out */
} Range;

// clang-format off
#define FROM_TO(least, most) {.low = (least), .high = (most)}
#define ANY_NUMBER FROM_TO(-LARGEST_NUMBER, LARGEST_NUMBER)
#define NOT_NEGATIVE FROM_TO(0, LARGEST_NUMBER)
#define POSITIVE {.low = 0, .high = LARGEST_NUMBER, .above = true}
// clang-format on

typedef struct {
    const Field *fields; /* up to one with no key */
    bool tagged;         /* the first field is a word that decides which others apply */
    /* Checks the fields against each other, and derives what follows from them. It runs even after
     * faults: `clean` holds just the fields that were read well. */
    void (*finish)(const Node *node, json_t *clean, void *target);
} Form;

typedef struct {
    const Field *item;
    size_t item_size;
    size_t least, most;
    ptrdiff_t count_offset; /* from the pointer to the items, to their count */
} List;

struct Field {
    const char *key;
    ReadValue *read;
    size_t offset;
    const char *needed;   /* what to give, if the field must be given */
    const char *fallback; /* the default, as JSON; ZERO_VECTOR stands for one of any dimension */
    unsigned only;        /* in a tagged form: a bit for each tag that takes the field; 0 for all */
    int only_dim;         /* the one dimension that takes the field, or 0 */
    Range range;          /* of a number or a vector's components, or of a text's length */
    const char *const *words; /* by enum value, up to NULL; "" for a value that has no word */
    const Form *form;
    List list;
};

#define ZERO_VECTOR "zero"
#define TAG(value) (1U << (value))

/* The start of a row, for each kind of field. */
#define FIELD(name, reader, type, member)                                                          \
    .key = (name), .read = (reader), .offset = offsetof(type, member)
#define NUMBER(name, type, member) FIELD(name, read_number, type, member)
#define WHOLE(name, type, member) FIELD(name, read_whole, type, member)
#define VECTOR(name, type, member) FIELD(name, read_vector, type, member), .range = ANY_NUMBER
#define WORD(name, type, member, choices) FIELD(name, read_word, type, member), .words = (choices)
#define OBJECT(name, type, member, its_form)                                                       \
    FIELD(name, read_object, type, member), .form = (its_form)
/* An object whose fields belong to the struct of its parent. */
#define SECTION(name, its_form) .key = (name), .read = read_object, .form = (its_form)
#define LIST(name, type, member, count, its_item, least, most)                                     \
    FIELD(name, read_list, type, member),                                                          \
        .list = {its_item, sizeof *((type *)0)->member, least, most,                               \
                 (ptrdiff_t)offsetof(type, count) - (ptrdiff_t)offsetof(type, member)}

/* form.c */
json_t *read_form(const Node *node, const Form *form, void *target);
ReadValue read_object, read_list;

/* Whether a value is a list of a length within bounds. Reports a fault if not. */
bool list_fits(const Node *node, size_t least, size_t most);

/* In a Form's `finish`: whether a field was read well. */
static inline bool has(const json_t *clean, const char *key) {
    return json_object_get(clean, key);
}

/* values.c, with the type of the target. */
ReadValue read_number;    /* double */
ReadValue read_whole;     /* int */
ReadValue read_degrees;   /* double, in radians */
ReadValue read_vector;    /* double[3] */
ReadValue read_direction; /* double[3], of unit length */
ReadValue read_flag;      /* bool */
ReadValue read_word;      /* an enum */
ReadValue read_line;      /* const char *, without control characters */
ReadValue read_prose;     /* none: it is only checked, and may hold tabs and line ends */

/* Reads each item of a list, whose length the caller has checked, into an array. */
json_t *read_items(const Node *node, const Field *field, ReadValue *read, size_t size,
                   void *target);

#endif
