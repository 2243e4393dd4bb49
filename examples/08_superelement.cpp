/* A glued joint as the superelement of a host's beam model, in C++. Units are N and mm.
 *
 * The library has the glued end of a strip, and the host continues it with Euler-Bernoulli elements
 * and turns its far end. The two share a deflection and a rotation at the cut. The library gives
 * their forces and their tangent, which the host adds to its own for Newton's method.
 *
 * The strip carries a pure moment, and peels at the constant value sqrt(2 G E I). */
#include "tutorial.h"

#include <array>
#include <utility>

namespace
{

constexpr double YOUNG = 70000, DEPTH = 3, TOUGHNESS = 0.5, ELEMENT = 10;
constexpr double BENDING = YOUNG * DEPTH * DEPTH * DEPTH / 12;
constexpr size_t ELEMENTS = 3, SIZE = 2 * (ELEMENTS + 1), STEPS = 10;
/* The first two unknowns of the host are loads of the library. */
constexpr std::array<const char *, 2> SHARED = {"deflection", "rotation"};

using vector = std::array<double, SIZE>;
using matrix = std::array<vector, SIZE>;

void build_joint()
{
    begin_model();
    check(ecbem_solver_set_tolerance(solver, 0.001));
    check(ecbem_geometry_begin_body(geometry, "strip"));
    check(ecbem_geometry_add_line(geometry, "sole", 0, 0));
    check(ecbem_geometry_add_line(geometry, nullptr, 60, 0));
    check(ecbem_geometry_add_line(geometry, "cut", 70, 0));
    check(ecbem_geometry_add_line(geometry, nullptr, 70, DEPTH));
    check(ecbem_geometry_add_line(geometry, nullptr, 0, DEPTH));
    begin_body("strip", YOUNG, 0);
    check(ecbem_subdomain_add_condition(body, "cut", ECBEM_CONDITION_MEAN_UY, 1, SHARED[0]));
    check(ecbem_subdomain_add_condition(body, "cut", ECBEM_CONDITION_MEAN_RZ, 1, SHARED[1]));
    end_body();
    check(ecbem_interfaces_add(glue, "joint", ECBEM_LAW_BRITTLE, "sole", nullptr));
    check(ecbem_interfaces_set_layer(glue, "joint", 2400, 0.33, 0.2));
    check(ecbem_interfaces_set_parameter(glue, "joint", ECBEM_FRACTURE_ENERGY, TOUGHNESS));
    check(ecbem_solver_set_interfaces(solver, glue));
    check(ecbem_solver_start(solver));
}

void add_beams(const vector &motion, matrix &tangent, vector &forces)
{
    constexpr double l = ELEMENT;
    constexpr double shape[4][4] = {{12, 6 * l, -12, 6 * l},
                                    {6 * l, 4 * l * l, -6 * l, 2 * l * l},
                                    {-12, -6 * l, 12, -6 * l},
                                    {6 * l, 2 * l * l, -6 * l, 4 * l * l}};
    for (size_t k = 0; k < 16 * ELEMENTS; k++) {
        const size_t first = 2 * (k / 16), i = k / 4 % 4, j = k % 4;
        const double entry = BENDING / (l * l * l) * shape[i][j];
        tangent[first + i][first + j] += entry;
        forces[first + i] += entry * motion[first + j];
    }
}

/* Tries step number `step`, and leaves it as the last. */
void add_joint(size_t step, const vector &motion, matrix &tangent, vector &forces)
{
    check(ecbem_solver_set_amplitude(solver, SHARED[0], motion[0]));
    check(ecbem_solver_set_amplitude(solver, SHARED[1], motion[1]));
    check(ecbem_solver_step(solver, 1));
    double own[2][2];
    check(ecbem_solver_get_tangent(solver, 2, SHARED.data(), &own[0][0]));
    for (size_t i = 0; i < 2; i++) {
        double force;
        check(ecbem_solver_get_load_force(solver, step, SHARED[i], &force));
        forces[i] += force;
        tangent[i][0] += own[i][0];
        tangent[i][1] += own[i][1];
    }
}

/* One step of Newton's method, by Gauss-Jordan elimination. The last unknown is prescribed. */
void correct(matrix tangent, vector forces, vector &motion)
{
    for (size_t k = SIZE - 1; k-- > 0;) {
        for (size_t i = 0; i + 1 < SIZE; i++) {
            const double share = i == k ? 0 : tangent[i][k] / tangent[k][k];
            for (size_t j = 0; j < SIZE; j++) {
                tangent[i][j] -= share * tangent[k][j];
            }
            forces[i] -= share * forces[k];
        }
    }
    for (size_t k = 0; k + 1 < SIZE; k++) {
        motion[k] -= forces[k] / tangent[k][k];
    }
}

/* Returns the moment on the far end. */
double balance(size_t step, vector &motion)
{
    for (size_t trial = 1; trial <= 20; trial++) {
        matrix tangent{};
        vector forces{};
        add_beams(motion, tangent, forces);
        add_joint(step, motion, tangent, forces);
        const double moment = forces.back();
        if (trial > 1 && fabs(forces[0]) * ELEMENT + fabs(forces[1]) < 1e-4 * fabs(moment)) {
            printf("step %2zu: %zu trials, moment %.1f, debonded %.1f\n", step, trial, moment,
                   debonded(step, "joint"));
            return moment;
        }
        check(ecbem_solver_take_back(solver));
        correct(tangent, forces, motion);
    }
    return NAN;
}

} // namespace

int main()
{
    build_joint();
    vector motion{}, earlier{};
    double moment = 0;
    for (size_t step = 1; step <= STEPS && !isnan(moment); step++) {
        /* Each step starts from the straight line through the last two. */
        for (size_t k = 0; k < SIZE; k++) {
            motion[k] += motion[k] - std::exchange(earlier[k], motion[k]);
        }
        motion.back() = 0.016 * static_cast<double>(step);
        moment = balance(step, motion);
    }
    compare("moment", moment, sqrt(2 * TOUGHNESS * BENDING), 0.002 * moment);
    end_model();
    return exit_status;
}
