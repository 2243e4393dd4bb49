/* Handles of the library that belong to a pool. */
#include "case/sections.h"

typedef struct held_subdomains {
    size_t count;
    ecbem_subdomain *items[];
} held_subdomains;

static void release_geometry(void *object)
{
    ecbem_geometry_destroy(*(ecbem_geometry **)object);
}

ecbem_geometry *new_geometry(pool *memory)
{
    ecbem_geometry **held = pool_hold(memory, sizeof(ecbem_geometry *), release_geometry);
    if (ecbem_geometry_create(held) != ECBEM_OK) {
        out_of_memory(memory);
    }
    return *held;
}

static void release_interfaces(void *object)
{
    ecbem_interfaces_destroy(*(ecbem_interfaces **)object);
}

ecbem_interfaces *new_interfaces(pool *memory)
{
    ecbem_interfaces **held = pool_hold(memory, sizeof(ecbem_interfaces *), release_interfaces);
    if (ecbem_interfaces_create(held) != ECBEM_OK) {
        out_of_memory(memory);
    }
    return *held;
}

static void release_subdomains(void *object)
{
    const held_subdomains *held = object;
    for (size_t i = 0; i < held->count; i++) {
        ecbem_subdomain_destroy(held->items[i]);
    }
}

ecbem_subdomain **new_subdomains(pool *memory, size_t count)
{
    held_subdomains *held =
        pool_hold(memory, sizeof *held + count * sizeof(ecbem_subdomain *), release_subdomains);
    held->count = count;
    return held->items;
}
