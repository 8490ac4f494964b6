/* What each kind of side means for the velocity and for the pressure. */
#ifndef IPD_FLUID_SIDES_H
#define IPD_FLUID_SIDES_H

#include "fluid/line.h"
#include "spec/spec.h"

/* A quantity is a component of velocity, named by its axis, or the pressure. */
enum { PRESSURE = 3, QUANTITIES };

/* The values that the sides give to one quantity, by axis and end. Of a profile, the mean. */
typedef struct {
    double side[3][2];
} Given;

/* In 2D, the line along z is one periodic cell. */
Line sides_line(const Domain *domain, int quantity, int axis);

Given sides_given(const Domain *domain, int quantity, double time);
Given sides_given_change(const Domain *domain, int quantity, double from, double to);
bool given_is_zero(const Given *given);

#endif
