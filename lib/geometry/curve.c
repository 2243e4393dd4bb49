#include "geometry/curve.h"

#include <float.h>

enum {
    LENGTH_PANELS = 16, /* along a whole cubic */
    MOST_NEWTON_STEPS = 30
};

/* Three Gauss points on [0, 1]: exact for the area under a cubic. */
static const double GAUSS_POINTS[3] = {0.11270166537925831148, 0.5, 0.88729833462074168852};
static const double GAUSS_WEIGHTS[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};

static point turned_left(point a)
{
    return (point){-a.y, a.x};
}

static point combine(double factor_a, point a, double factor_b, point b)
{
    return point_add(point_scale(factor_a, a), point_scale(factor_b, b));
}

static point chord_of(const curve *path)
{
    return point_subtract(path->end, path->start);
}

static point first_radius(const curve *arc)
{
    return point_subtract(arc->start, arc->centre);
}

/* Anticlockwise. Using the chord keeps the digits of a flat arc. */
static double sweep_of(const curve *arc)
{
    const point radius = first_radius(arc);
    return atan2(point_cross(radius, chord_of(arc)),
                 point_dot(radius, point_subtract(arc->end, arc->centre)));
}

curve curve_arc(point start, point end, point centre)
{
    const point along = point_unit(point_subtract(end, start));
    const point to_middle =
        combine(0.5, point_subtract(start, centre), 0.5, point_subtract(end, centre));
    const point shift = point_scale(point_dot(to_middle, along), along);
    return (curve){CURVE_ARC, start, end, .centre = point_add(centre, shift)};
}

/* The Bezier point next to `near`, of the cubic through the thirds `first` and `second`. */
static point cubic_control(point near, point first, point second, point far)
{
    const point inner = combine(3, point_subtract(first, near), -1.5, point_subtract(second, near));
    return point_add(near, combine(1, inner, 1.0 / 3, point_subtract(far, near)));
}

static point parabola_control(point near, point middle, point far)
{
    return point_add(
        near, combine(4.0 / 3, point_subtract(middle, near), -1.0 / 3, point_subtract(far, near)));
}

curve curve_through(point start, point end, size_t count, const point *through)
{
    curve path = {.kind = CURVE_CUBIC, .start = start, .end = end};
    if (count == 1) {
        path.controls[0] = parabola_control(start, through[0], end);
        path.controls[1] = parabola_control(end, through[0], start);
    } else {
        path.controls[0] = cubic_control(start, through[0], through[1], end);
        path.controls[1] = cubic_control(end, through[1], through[0], start);
    }
    return path;
}

curve curve_reversed(const curve *path)
{
    return (curve){
        path->kind, path->end, path->start, path->centre, {path->controls[1], path->controls[0]}};
}

curve curve_moved(const curve *path, point shift)
{
    return (curve){path->kind,
                   point_add(path->start, shift),
                   point_add(path->end, shift),
                   point_add(path->centre, shift),
                   {point_add(path->controls[0], shift), point_add(path->controls[1], shift)}};
}

curve curve_part(const curve *path, double from, double to)
{
    curve part = *path;
    part.start = curve_at(path, from);
    part.end = curve_at(path, to);
    if (path->kind == CURVE_CUBIC) {
        const double third = (to - from) / 3;
        part.controls[0] = combine(1, part.start, third, curve_velocity(path, from));
        part.controls[1] = combine(1, part.end, -third, curve_velocity(path, to));
    }
    return part;
}

/* From the start, which loses no digits far from the origin. */
static point offset_at(const curve *path, double t)
{
    if (path->kind == CURVE_LINE) {
        return point_scale(t, chord_of(path));
    }
    if (path->kind == CURVE_ARC) {
        const point radius = first_radius(path);
        const double half = t * sweep_of(path) / 2;
        return point_scale(2 * sin(half),
                           combine(cos(half), turned_left(radius), -sin(half), radius));
    }
    const double s = 1 - t;
    const point inner = combine(3 * s * s * t, point_subtract(path->controls[0], path->start),
                                3 * s * t * t, point_subtract(path->controls[1], path->start));
    return combine(1, inner, t * t * t, chord_of(path));
}

point curve_at(const curve *path, double t)
{
    return t == 1 ? path->end : point_add(path->start, offset_at(path, t));
}

/* The sides of a cubic's control polygon. */
static void legs_of(const curve *cubic, point legs[3])
{
    legs[0] = point_subtract(cubic->controls[0], cubic->start);
    legs[1] = point_subtract(cubic->controls[1], cubic->controls[0]);
    legs[2] = point_subtract(cubic->end, cubic->controls[1]);
}

point curve_velocity(const curve *path, double t)
{
    if (path->kind == CURVE_LINE) {
        return chord_of(path);
    }
    if (path->kind == CURVE_ARC) {
        const point radius = first_radius(path);
        const double sweep = sweep_of(path);
        return point_scale(sweep,
                           combine(cos(t * sweep), turned_left(radius), -sin(t * sweep), radius));
    }
    point legs[3];
    legs_of(path, legs);
    return point_scale(3, point_between(point_between(legs[0], legs[1], t),
                                        point_between(legs[1], legs[2], t), t));
}

point curve_tangent(const curve *path, double t)
{
    return point_unit(curve_velocity(path, t));
}

double curve_curvature(const curve *path, double t)
{
    if (path->kind == CURVE_LINE) {
        return 0;
    }
    if (path->kind == CURVE_ARC) {
        return copysign(1 / point_norm(first_radius(path)), sweep_of(path));
    }
    point legs[3];
    legs_of(path, legs);
    const point acceleration =
        combine(6, point_between(legs[1], legs[2], t), -6, point_between(legs[0], legs[1], t));
    const point velocity = curve_velocity(path, t);
    const double speed = point_norm(velocity);
    return point_cross(velocity, acceleration) / (speed * speed * speed);
}

double curve_length(const curve *path, double from, double to)
{
    if (path->kind != CURVE_CUBIC) {
        return point_norm(curve_velocity(path, 0)) * (to - from);
    }
    const double step = (to - from) / LENGTH_PANELS;
    double length = 0;
    for (size_t panel = 0; panel < LENGTH_PANELS; panel++) {
        for (size_t i = 0; i < 3; i++) {
            const double t = from + step * ((double)panel + GAUSS_POINTS[i]);
            length += GAUSS_WEIGHTS[i] * point_norm(curve_velocity(path, t));
        }
    }
    return length * step;
}

double curve_parameter(const curve *path, double share)
{
    if (path->kind != CURVE_CUBIC || share <= 0 || share >= 1) {
        return share;
    }
    const double wanted = share * curve_length(path, 0, 1);
    double low = 0;
    double high = 1;
    double t = share;
    for (size_t i = 0; i < MOST_NEWTON_STEPS; i++) {
        const double excess = curve_length(path, 0, t) - wanted;
        if (fabs(excess) <= 16 * DBL_EPSILON * wanted) {
            break;
        }
        *(excess > 0 ? &high : &low) = t;
        t -= excess / point_norm(curve_velocity(path, t));
        if (t < low || t > high) {
            t = (low + high) / 2;
        }
    }
    return t;
}

double curve_swept_area(const curve *path, point pole)
{
    double twice = point_cross(point_subtract(path->start, pole), chord_of(path));
    if (path->kind == CURVE_ARC) {
        const point radius = first_radius(path);
        const double sweep = sweep_of(path);
        twice += point_dot(radius, radius) * (sweep - sin(sweep));
    } else if (path->kind == CURVE_CUBIC) {
        for (size_t i = 0; i < 3; i++) {
            const double t = GAUSS_POINTS[i];
            twice += GAUSS_WEIGHTS[i] * point_cross(offset_at(path, t), curve_velocity(path, t));
        }
    }
    return twice / 2;
}

point curve_moment(const curve *path)
{
    point sum = {0, 0};
    for (size_t panel = 0; panel < LENGTH_PANELS; panel++) {
        for (size_t i = 0; i < 3; i++) {
            const double t = ((double)panel + GAUSS_POINTS[i]) / LENGTH_PANELS;
            sum = combine(1, sum,
                          GAUSS_WEIGHTS[i] / LENGTH_PANELS * point_norm(curve_velocity(path, t)),
                          curve_at(path, t));
        }
    }
    return sum;
}

double curve_bulge(const curve *path)
{
    if (path->kind == CURVE_LINE) {
        return 0;
    }
    if (path->kind == CURVE_ARC) {
        const point radius = first_radius(path);
        const point half = point_scale(0.5, chord_of(path));
        return point_dot(half, half) / (point_norm(radius) + point_norm(point_add(radius, half)));
    }
    return fmax(point_distance_to_chord(path->controls[0], path->start, path->end),
                point_distance_to_chord(path->controls[1], path->start, path->end));
}

double curve_kink(const curve *before, const curve *after)
{
    return point_angle(curve_velocity(before, 1), curve_velocity(after, 0));
}
