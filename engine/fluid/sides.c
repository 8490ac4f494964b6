#include "fluid/sides.h"

#include "spec/ramp.h"

static const struct {
    End normal, tangential, pressure;
} ENDS[] = {
    [SIDE_WALL] = {END_ODD, END_ODD, END_EVEN},
    [SIDE_INFLOW] = {END_ODD, END_ODD, END_EVEN},
    [SIDE_SLIP] = {END_ODD, END_EVEN, END_EVEN},
    [SIDE_PRESSURE] = {END_EVEN, END_ODD, END_ODD},
    [SIDE_PERIODIC] = {END_WRAPS, END_WRAPS, END_WRAPS},
};

Line sides_line(const Domain *domain, int quantity, int axis) {
    if (axis >= domain->dim)
        return (Line){.cells = 1, .ends = {END_WRAPS, END_WRAPS}};
    Line line = {.cells = domain->cells[axis], .on_faces = quantity == axis};
    for (int end = 0; end < 2; end++) {
        SideType type = domain->sides[axis][end].type;
        if (quantity == PRESSURE)
            line.ends[end] = ENDS[type].pressure;
        else
            line.ends[end] = line.on_faces ? ENDS[type].normal : ENDS[type].tangential;
    }
    return line;
}

static double full_value(const Side *side, int quantity, int axis, int end) {
    if (quantity == PRESSURE)
        return side->type == SIDE_PRESSURE ? side->pressure : 0;
    if (quantity != axis)
        return side->type == SIDE_WALL ? side->velocity[quantity] : 0;
    return side->type == SIDE_INFLOW ? (1 - 2 * end) * side->mean_speed : 0;
}

Given sides_given(const Domain *domain, int quantity, double time) {
    Given given = {0};
    for (int axis = 0; axis < domain->dim; axis++) {
        for (int end = 0; end < 2; end++) {
            const Side *side = &domain->sides[axis][end];
            double value = full_value(side, quantity, axis, end);
            if (value != 0)
                given.side[axis][end] = value * ramp_value(&side->ramp, time);
        }
    }
    return given;
}

Given sides_given_change(const Domain *domain, int quantity, double from, double to) {
    Given before = sides_given(domain, quantity, from), change = sides_given(domain, quantity, to);
    for (int axis = 0; axis < 3; axis++)
        for (int end = 0; end < 2; end++)
            change.side[axis][end] -= before.side[axis][end];
    return change;
}

bool given_is_zero(const Given *given) {
    for (int axis = 0; axis < 3; axis++)
        if (given->side[axis][0] != 0 || given->side[axis][1] != 0)
            return false;
    return true;
}
