/**
 * @file
 * The whole interface of libecbem. Include this header and link with `pkg-config --libs ecbem`.
 *
 * @mainpage libecbem
 *
 * Draw bodies in an ::ecbem_geometry, give each a material and conditions in an ::ecbem_subdomain,
 * glue them in an ::ecbem_interfaces, and hand both to an ::ecbem_solver.
 *
 * These rules hold for every function.
 *
 * - **Units** are any consistent set. Angles are in radians.
 * - **Errors.** A call that fails returns a status other than #ECBEM_OK, leaves a message on its
 *   first argument and leaves every handle usable. A NULL handle or output, a number that is not
 *   finite and an unknown name or enumerator give #ECBEM_ERROR_ARGUMENT. Any call may give
 *   #ECBEM_ERROR_MEMORY. Each function lists its other errors.
 * - **Ownership.** The library copies the strings, arrays and handles that it is given, so handles
 *   can be destroyed in any order. A string that it returns belongs to the handle, and lasts until
 *   the next call that changes that handle.
 * - **Threads.** One thread at a time may use a handle. Different handles share nothing.
 * - **Arguments** come in one order: handle, step, name, selector, inputs, outputs. A count stands
 *   before its array.
 */
#ifndef ECBEM_ECBEM_H
#define ECBEM_ECBEM_H

#include <ecbem/base.h>
#include <ecbem/formulas.h>
#include <ecbem/geometry.h>
#include <ecbem/interfaces.h>
#include <ecbem/results.h>
#include <ecbem/solver.h>
#include <ecbem/subdomain.h>

#endif
