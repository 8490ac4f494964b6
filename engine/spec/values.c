/* Numbers, vectors, words and text, in any spelling that leaves no doubt. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "spec/form.h"
#include "spec/spelling.h"

/* The string, or NULL if the value is none or holds a NUL. */
static const char *string_of(const json_t *value) {
    const char *text = json_string_value(value);
    return text && strlen(text) == json_string_length(value) ? text : NULL;
}

static bool number_of(const json_t *value, double *number) {
    const char *text = string_of(value);
    if (!text) {
        *number = json_number_value(value);
        return json_is_number(value);
    }
    char *end;
    *number = strtod(text, &end);
    return end != text && !end[strspn(end, " \t")] && !text[strspn(text, "0123456789+-.eE \t")];
}

static Phrase range_in_words(Range range) {
    Phrase words = {""};
    bool has_low = range.low > -LARGEST_NUMBER, has_high = range.high < LARGEST_NUMBER;
    if (has_low)
        phrase_add(&words, range.above ? " above %.10g" : " from %.10g", range.low);
    if (has_high)
        phrase_add(&words, range.below ? " up to, but not, %.10g" : " up to %.10g", range.high);
    else if (has_low && !range.above)
        phrase_add(&words, " up");
    return words;
}

static bool in_range(double number, Range range) {
    return (range.above ? number > range.low : number >= range.low) &&
           (range.below ? number < range.high : number <= range.high);
}

static json_t *refuse_non_number(const Node *node, const char *kind, Range range) {
    const char *text = string_of(node->value);
    if (text && strchr(text, ',') && !text[strspn(text, "0123456789+-.,eE ")])
        return fault(node,
                     "%s has a decimal comma, or a comma between thousands. Write a decimal point, "
                     "as in 0.01, and nothing between thousands.",
                     shown(node->value).text);
    bool has_unit = text && strspn(text, "0123456789+-.") > 0;
    return fault(node, "%s is not a number. Give a %s%s%s.", shown(node->value).text, kind,
                 range_in_words(range).text,
                 has_unit ? ", with no unit: any consistent units work" : "");
}

static json_t *read_in_range(const Node *node, Range range, bool whole, double *target) {
    const char *kind = whole ? "whole number" : "number";
    double number;
    if (!number_of(node->value, &number))
        return refuse_non_number(node, kind, range);
    bool too_small = range.above && number > 0 && number < SMALLEST_NUMBER;
    if (!whole && (too_small || fabs(number) > LARGEST_NUMBER))
        return fault(node,
                     "%s is too %s to compute with. Keep to sizes from %g to %g, in other "
                     "units if need be.",
                     shown(node->value).text, too_small ? "small" : "large", SMALLEST_NUMBER,
                     LARGEST_NUMBER);
    if (!in_range(number, range) || (whole && number != floor(number)))
        return fault(node, "%s is %s. It must be a %s%s.", shown(node->value).text,
                     in_range(number, range) ? "not whole" : "out of range", kind,
                     range_in_words(range).text);
    *target = number == 0 ? 0 : number; /* never -0 */
    return json_real(*target);
}

json_t *read_number(const Node *node, const Field *field, void *target) {
    return read_in_range(node, field->range, false, target);
}

json_t *read_whole(const Node *node, const Field *field, void *target) {
    double number = 0;
    json_t *clean = read_in_range(node, field->range, true, &number);
    *(int *)target = (int)number;
    return clean;
}

json_t *read_degrees(const Node *node, const Field *field, void *target) {
    json_t *clean = read_number(node, field, target);
    *(double *)target *= M_PI / 180;
    return clean;
}

/* [0,5, 1] is how [0.5, 1] comes out with a decimal comma: too many numbers, and all whole. */
static bool may_have_decimal_commas(const json_t *list, size_t dim) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (!json_is_number(item) || fmod(json_number_value(item), 1) != 0)
            return false;
    }
    return json_array_size(list) > dim && json_array_size(list) <= 2 * dim;
}

json_t *read_vector(const Node *node, const Field *field, void *target) {
    size_t dim = (size_t)node_dim(node), count = json_array_size(node->value);
    if (dim ? count == dim : count == 2 || count == 3)
        return read_items(node, field, read_number, sizeof(double), target);
    const char *hint = may_have_decimal_commas(node->value, dim ? dim : 3)
                           ? " If a comma in it is a decimal comma, write a point."
                           : "";
    if (!dim)
        return fault(node, "%s is not a list of 2 numbers, for 2D, or of 3, for 3D.%s",
                     shown(node->value).text, hint);
    return fault(node,
                 "%s is not a list of %zu numbers. domain.size makes this job %zuD: give %s.%s",
                 shown(node->value).text, dim, dim, dim == 2 ? "[x, y]" : "[x, y, z]", hint);
}

json_t *read_direction(const Node *node, const Field *field, void *target) {
    double *direction = target;
    json_t *clean = read_vector(node, field, direction);
    double length = hypot(hypot(direction[0], direction[1]), direction[2]);
    if (clean && length < SMALLEST_NUMBER) {
        json_decref(clean);
        return fault(node, "%s has no direction. Give a vector that is not zero.",
                     shown(node->value).text);
    }
    for (int a = 0; a < 3 && clean; a++)
        direction[a] /= length;
    return clean;
}

json_t *read_flag(const Node *node, const Field *field, void *target) {
    (void)field;
    const char *text = string_of(node->value);
    bool flag = text ? spelling_same(text, "true") : json_is_true(node->value);
    if (!flag && !(text ? spelling_same(text, "false") : json_is_false(node->value)))
        return fault(node, "%s is neither true nor false.", shown(node->value).text);
    *(bool *)target = flag;
    return json_boolean(flag);
}

json_t *read_word(const Node *node, const Field *field, void *target) {
    const char *text = string_of(node->value);
    Nearest nearest = {.typed = text ? text : ""};
    for (int i = 0; field->words[i]; i++) {
        if (spelling_same(nearest.typed, field->words[i])) {
            *(int *)target = i;
            return json_string(field->words[i]);
        }
    }
    Phrase choices = {""};
    for (const char *const *word = field->words; *word; word++) {
        if (!**word)
            continue;
        nearest_offer(&nearest, *word);
        phrase_add(&choices, "%s\"%s\"", !choices.text[0] ? "" : word[1] ? ", " : " or ", *word);
    }
    if (nearest.word && text)
        return fault(node, "%s is not one of %s. Did you mean \"%s\"?", shown(node->value).text,
                     choices.text, nearest.word);
    return fault(node, "%s is not one of %s.", shown(node->value).text, choices.text);
}

/* C0, DEL, and C1, which is U+0080 to U+009F. */
static bool is_control(const unsigned char *c) {
    return c[0] < 0x20 || c[0] == 0x7F || (c[0] == 0xC2 && c[1] < 0xA0);
}

/* A number is taken as its digits, since `--set name=42` cannot say that it means text. */
static json_t *read_text(const Node *node, Range length, const char *allowed_controls,
                         const char **target) {
    Phrase found = shown(node->value);
    bool is_number = json_is_number(node->value);
    if (!is_number && !json_is_string(node->value))
        return fault(node, "%s is not text. Write it in double quotes.", found.text);
    const char *text = is_number ? found.text : json_string_value(node->value);
    size_t size = is_number ? strlen(text) : json_string_length(node->value), characters = 0;
    for (size_t i = 0; i < size; i++) {
        const unsigned char *c = (const unsigned char *)text + i;
        if (is_control(c) && (!*c || !strchr(allowed_controls, *c)))
            return fault(node, "%s holds the control character U+%04X. Leave it out.", found.text,
                         *c == 0xC2 ? c[1] : c[0]);
        characters += (*c & 0xC0) != 0x80;
    }
    if (!in_range((double)characters, length))
        return fault(node, "%s has %zu characters. It must have%s.", found.text, characters,
                     range_in_words(length).text);
    if (target && !(*target = arena_copy_text(node->reader->arena, text)))
        return NULL;
    return json_string(text);
}

json_t *read_line(const Node *node, const Field *field, void *target) {
    return read_text(node, field->range, "", target);
}

json_t *read_prose(const Node *node, const Field *field, void *target) {
    (void)target;
    return read_text(node, field->range, "\t\r\n", NULL);
}
