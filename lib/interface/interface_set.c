#include "interface/interface_set.h"

#include "core/host.h"
#include "interface/parameters.h"

ecbem_status ecbem_interfaces_create(ecbem_interfaces **interfaces)
{
    REQUIRE_HANDLE(interfaces);
    arena pool = {0};
    *interfaces = arena_allocate(&pool, 1, sizeof **interfaces);
    if (*interfaces == NULL) {
        return ECBEM_ERROR_MEMORY;
    }
    (*interfaces)->pool = pool;
    return ECBEM_OK;
}

void ecbem_interfaces_destroy(ecbem_interfaces *interfaces)
{
    if (interfaces != NULL) {
        arena_free(&interfaces->pool);
    }
}

const char *ecbem_interfaces_message(const ecbem_interfaces *interfaces)
{
    return interfaces == NULL ? "" : interfaces->why.text;
}

static interface_entry *entry_named(const ecbem_interfaces *interfaces, const char *name)
{
    const size_t index = name_table_find(&interfaces->names, name);
    return index == NONE ? NULL : &interfaces->entries[index];
}

ecbem_status interface_entry_find(ecbem_interfaces *interfaces, const char *name,
                                  interface_entry **entry)
{
    REQUIRE_HANDLE(interfaces);
    TRY(require_name(&interfaces->why, "the interface", name));
    *entry = entry_named(interfaces, name);
    if (*entry == NULL) {
        return FAIL(&interfaces->why, ECBEM_ERROR_ARGUMENT,
                    "no interface is named '%s'; add it first", name);
    }
    return ECBEM_OK;
}

static ecbem_status copy_names(interface_entry *entry, arena *pool, message *why)
{
    TRY_COPY_TEXT(why, pool, entry->name, entry->name);
    TRY_COPY_TEXT(why, pool, entry->first, entry->first);
    TRY_COPY_TEXT(why, pool, entry->second, entry->second);
    return ECBEM_OK;
}

ecbem_status interface_entries_copy(const ecbem_interfaces *from, arena *pool,
                                    interface_entry **entries, message *why)
{
    TRY_ALLOCATE(why, pool, *entries, from->count);
    for (size_t i = 0; i < from->count; i++) {
        (*entries)[i] = from->entries[i];
        TRY(copy_names(&(*entries)[i], pool, why));
    }
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_add(ecbem_interfaces *interfaces, const char *name, ecbem_law kind,
                                  const char *first, const char *second)
{
    REQUIRE_HANDLE(interfaces);
    message *why = &interfaces->why;
    TRY(require_name(why, "the interface", name));
    TRY(require_enumerator(why, "law", (int)kind, (int)LAW_COUNT - 1));
    TRY(require_name(why, "the interface's first side", first));
    if (second != NULL) {
        TRY(require_name(why, "the interface's second side", second));
    }
    if (entry_named(interfaces, name) != NULL) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "an interface is already named '%s'; choose another name", name);
    }
    interface_entry entry = {.name = name, .first = first, .second = second, .law = LAWS[kind]};
    TRY_GROW(why, &interfaces->pool, interfaces->entries, interfaces->count + 1);
    TRY(copy_names(&entry, &interfaces->pool, why));
    TRY(name_table_add(&interfaces->names, name, &interfaces->pool, &entry.name, why));
    interfaces->entries[interfaces->count++] = entry;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_set_parameter(ecbem_interfaces *interfaces, const char *name,
                                            ecbem_parameter parameter, double value)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    RETURN_IN_DEFAULT_ARITHMETIC(parameter_set(entry, parameter, value, &interfaces->why));
}

ecbem_status ecbem_interfaces_get_parameter(ecbem_interfaces *interfaces, const char *name,
                                            ecbem_parameter parameter, double *value)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    REQUIRE_POINTER(&interfaces->why, value);
    RETURN_IN_DEFAULT_ARITHMETIC(parameter_get(entry, parameter, value, &interfaces->why));
}

ecbem_status ecbem_interfaces_set_damage_profile(ecbem_interfaces *interfaces, const char *name,
                                                 ecbem_profile profile, void *context)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    REQUIRE_POINTER(&interfaces->why, profile);
    TRY(parameter_require_used(entry, ECBEM_INITIAL_DAMAGE, &interfaces->why));
    entry->damage_profile = profile;
    entry->damage_context = context;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_set_spaces(ecbem_interfaces *interfaces, const char *name,
                                         ecbem_space damage, ecbem_space slip)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    message *why = &interfaces->why;
    TRY(require_enumerator(why, "space of damage", (int)damage, ECBEM_SPACE_DISCONTINUOUS_LINEAR));
    TRY(require_enumerator(why, "space of slip", (int)slip, ECBEM_SPACE_DISCONTINUOUS_LINEAR));
    entry->damage_space = damage;
    entry->slip_space = slip;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_check(ecbem_interfaces *interfaces, const char *name)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    adhesive glue;
    RETURN_IN_DEFAULT_ARITHMETIC(interface_entry_resolve(entry, &glue, &interfaces->why));
}
