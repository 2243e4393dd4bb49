/* write_series PATH ORDER: writes steps 0, 2 and 3, in the locale of the environment. */
#include "model.h"

#include <locale.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    assert_int_equal(argc, 3);
    assert_non_null(setlocale(LC_ALL, ""));
    assert_string_equal(localeconv()->decimal_point, ",");
    ecbem_solver *solver = ring_and_block(strtoul(argv[2], NULL, 10));
    assert_ok(ecbem_solver_run(solver, 0.75, 3, NULL, NULL));
    assert_ok(ecbem_solver_write_vtk(solver, argv[1], 2));
    assert_string_equal(localeconv()->decimal_point, ",");
    ecbem_solver_destroy(solver);
    return 0;
}
