/* Ramps. */
#include "spec/forms.h"

static json_t *read_table_point(const Node *node, const Field *field, void *target) {
    if (json_array_size(node->value) != 2)
        return fault(node, "%s is not a pair. Give [time, value].", shown(node->value).text);
    return read_items(node, field, read_number, sizeof(double), target);
}

static void finish_ramp(const Node *node, json_t *clean, void *target) {
    const Ramp *ramp = target;
    if (!has(clean, "points"))
        return;
    Node points = node_member(node, "points"), period = node_member(node, "period");
    for (size_t i = 1; i < ramp->point_count; i++) {
        Node point = node_item(&points, i);
        if (ramp->points[i][0] - ramp->points[i - 1][0] < SMALLEST_NUMBER)
            fault(&point, "%s is not later than the point before it, at %.9g. Times must rise.",
                  shown(point.value).text, ramp->points[i - 1][0]);
    }
    double span = ramp->points[ramp->point_count - 1][0] - ramp->points[0][0];
    if (has(clean, "period") && ramp->period < span * (1 - 1e-9))
        fault(&period, "%s is shorter than the table, whose times span %.9g. Give at least that.",
              shown(period.value).text, span);
}

static const char *const RAMP_TYPES[] = {"", "linear", "cubic", "sine", "table", NULL};
static const Field TABLE_POINT = {.read = read_table_point, .range = ANY_NUMBER};

static const Field RAMP_FIELDS[] = {
    {WORD("type", Ramp, type, RAMP_TYPES), .needed = "linear, cubic, sine or table"},
    {NUMBER("time", Ramp, time), .range = POSITIVE, .only = ~TAG(RAMP_TABLE),
     .needed = "the time that it takes to reach full strength"},
    {LIST("points", Ramp, points, point_count, &TABLE_POINT, 1, MAX_TABLE_POINTS),
     .only = TAG(RAMP_TABLE), .needed = "a list of [time, value]"},
    {NUMBER("period", Ramp, period), .range = POSITIVE, .only = TAG(RAMP_TABLE)},
    {0},
};

const Form RAMP_FORM = {RAMP_FIELDS, .tagged = true, .finish = finish_ramp};
