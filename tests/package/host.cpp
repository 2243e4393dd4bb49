// A host in C++. It stretches a bar, and checks the force against Hooke's law.
#include <ecbem/ecbem.h>

#include <cmath>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>

// The library has a function of this name inside. A static link must not see it.
extern "C" void arena_free()
{
    throw std::logic_error("the library called the host's arena_free");
}

namespace
{

const double LENGTH = 10;
const double HEIGHT = 2;
const double YOUNG = 70000;
const double STRETCH = 0.01;

template <typename Handle> using owner = std::unique_ptr<Handle, void (*)(Handle *)>;

void check(ecbem_status status)
{
    if (status != ECBEM_OK) {
        throw std::runtime_error(ecbem_status_name(status));
    }
}

owner<ecbem_subdomain> make_bar()
{
    ecbem_geometry *drawing = nullptr;
    check(ecbem_geometry_create(&drawing));
    const owner<ecbem_geometry> geometry(drawing, ecbem_geometry_destroy);
    check(ecbem_geometry_begin_body(drawing, "bar"));
    check(ecbem_geometry_add_line(drawing, "bottom", 0, 0));
    check(ecbem_geometry_add_line(drawing, "grip", LENGTH, 0));
    check(ecbem_geometry_add_line(drawing, nullptr, LENGTH, HEIGHT));
    check(ecbem_geometry_add_line(drawing, "wall", 0, HEIGHT));

    ecbem_subdomain *bar = nullptr;
    check(ecbem_subdomain_create(drawing, "bar", &bar));
    owner<ecbem_subdomain> subdomain(bar, ecbem_subdomain_destroy);
    check(ecbem_subdomain_set_plane(bar, ECBEM_PLANE_STRESS));
    check(ecbem_subdomain_set_isotropic(bar, YOUNG, 0.3));
    check(ecbem_subdomain_add_condition(bar, "wall", ECBEM_CONDITION_UX, 0, nullptr));
    check(ecbem_subdomain_add_condition(bar, "bottom", ECBEM_CONDITION_UY, 0, nullptr));
    check(ecbem_subdomain_add_condition(bar, "grip", ECBEM_CONDITION_UX, STRETCH, nullptr));
    return subdomain;
}

double grip_force()
{
    ecbem_solver *model = nullptr;
    check(ecbem_solver_create(&model));
    const owner<ecbem_solver> solver(model, ecbem_solver_destroy);
    check(ecbem_solver_add_subdomain(model, make_bar().get()));
    check(ecbem_solver_step(model, 1));
    double force[2] = {};
    check(ecbem_solver_get_edge_force(model, 1, "grip", force));
    return force[0];
}

} // namespace

// The argument is the version that the headers and the library must have.
int main(int argc, char **argv)
{
    try {
        const std::string headers = std::to_string(ECBEM_VERSION_MAJOR) + "." +
                                    std::to_string(ECBEM_VERSION_MINOR) + "." +
                                    std::to_string(ECBEM_VERSION_PATCH);
        if (argc != 2 || headers != argv[1] || headers != ecbem_version()) {
            throw std::runtime_error("the versions differ");
        }
        const double force = grip_force();
        const double expected = YOUNG * HEIGHT * STRETCH / LENGTH;
        std::cout << "force " << force << ", expected " << expected << '\n';
        return std::fabs(force - expected) < 1e-6 * expected ? 0 : 1;
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
