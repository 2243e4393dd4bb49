/**
 * @file
 * The whole interface of libecbem. Include this header and link with `pkg-config --libs ecbem`.
 *
 * @mainpage libecbem
 *
 * Draw bodies in an ::ecbem_geometry, give each a material and conditions in an ::ecbem_subdomain,
 * glue them in an ::ecbem_interfaces, and hand both to an ::ecbem_solver. Or let
 * ecbem_case_load() make the solver from a case file. An ::ecbem_fit finds the numbers of a case
 * from measured curves.
 *
 * These rules hold for every function.
 *
 * - **Units** are any consistent set. Coordinates, sizes and displacements are lengths; moduli and
 *   tractions are stresses. Angles are in radians. Time only orders the loads,
 *   unless a user law reads it.
 * - **Errors.** A call that fails returns a status other than #ECBEM_OK, leaves a message on its
 *   first argument and leaves every handle usable. Its outputs are then undefined, except that a
 *   new handle is NULL. #ECBEM_ERROR_ARGUMENT answers a NULL handle or output, a number that is out
 *   of range, not finite or beyond 1e40, an unknown name or enumerator, a new name that is taken,
 *   and an array that is too short. Any call may give #ECBEM_ERROR_MEMORY, and can then be made
 *   again. Each function lists its other errors. ecbem_last_message() gives the message of any
 *   failed call.
 * - **Warnings** are of what can be solved but may not be meant. Each handle that has them counts
 *   them with its `get_warning_count()`, and its `get_warning()` gives each text.
 * - **Ownership.** The library copies the strings, arrays and handles that it is given, so handles
 *   can be destroyed in any order. A string that it returns belongs to the handle, and lasts until
 *   the next call that changes that handle; a message lasts until the next call that fails. Arrays
 *   for results belong to the caller.
 * - **Threads.** One thread at a time may use a handle, even to read results. Different handles
 *   share nothing that changes.
 * - **Callbacks** must return, and not throw, jump out or destroy the solver.
 * - **Arguments** come in one order: handle, step, name, selector, inputs, outputs. A count stands
 *   before its array.
 */
#ifndef ECBEM_ECBEM_H
#define ECBEM_ECBEM_H

#include <ecbem/base.h>
#include <ecbem/case.h>
#include <ecbem/fit.h>
#include <ecbem/formulas.h>
#include <ecbem/geometry.h>
#include <ecbem/interfaces.h>
#include <ecbem/results.h>
#include <ecbem/solver.h>
#include <ecbem/subdomain.h>
#include <ecbem/user_law.h>

#endif
