#include "geometry/crossings.h"

void crossings_add(Crossings *crossings, double at) {
    if (!(at > 0 && at < 1) || crossings->count == MAX_CROSSINGS)
        return;
    int i = crossings->count++;
    for (; i > 0 && crossings->at[i - 1] > at; i--)
        crossings->at[i] = crossings->at[i - 1];
    crossings->at[i] = at;
}

void crossings_add_root(Crossings *crossings, double start, double end) {
    if ((start < 0) != (end < 0))
        crossings_add(crossings, start / (start - end));
}

void crossings_add_sphere(Crossings *crossings, Vec from, Vec to, double radius) {
    Vec along = vec_sub(to, from);
    double square = vec_dot(along, along);
    if (square == 0)
        return;
    double nearest = -vec_dot(from, along) / square;
    double miss = vec_norm(vec_step(from, nearest, along));
    if (miss >= radius)
        return;
    double half_chord = sqrt((radius - miss) * (radius + miss) / square);
    crossings_add(crossings, nearest - half_chord);
    crossings_add(crossings, nearest + half_chord);
}
