#include "interface/interface_set.h"

#include "core/host.h"
#include "interface/parameters.h"
#include "interface/tables.h"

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

static ecbem_status copy_tables(traction_table tables[2], arena *pool, message *why)
{
    for (size_t mode = 0; mode < 2 && tables[mode].count > 0; mode++) {
        tables[mode].pairs =
            arena_copy(pool, tables[mode].pairs, 2 * tables[mode].count, sizeof(double));
        if (tables[mode].pairs == NULL) {
            return OUT_OF_MEMORY(why);
        }
    }
    return ECBEM_OK;
}

ecbem_status interface_entries_copy(const ecbem_interfaces *from, arena *pool,
                                    interface_entry **entries, message *why)
{
    TRY_ALLOCATE(why, pool, *entries, from->count);
    for (size_t i = 0; i < from->count; i++) {
        (*entries)[i] = from->entries[i];
        TRY(copy_names(&(*entries)[i], pool, why));
        TRY(copy_tables((*entries)[i].tables, pool, why));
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

static ecbem_status set_tables(ecbem_interfaces *interfaces, interface_entry *entry,
                               traction_table tables[2])
{
    TRY(tables_check(entry, tables, &interfaces->why));
    TRY(copy_tables(tables, &interfaces->pool, &interfaces->why));
    entry->tables[0] = tables[0];
    entry->tables[1] = tables[1];
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_set_tables(ecbem_interfaces *interfaces, const char *name,
                                         size_t opening_count, const double *opening,
                                         size_t sliding_count, const double *sliding)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    REQUIRE_POINTER(&interfaces->why, opening);
    REQUIRE_POINTER(&interfaces->why, sliding);
    traction_table tables[2] = {{opening_count, opening}, {sliding_count, sliding}};
    RETURN_IN_DEFAULT_ARITHMETIC(set_tables(interfaces, entry, tables));
}

ecbem_status ecbem_interfaces_set_compression(ecbem_interfaces *interfaces, const char *name,
                                              ecbem_compression compression)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    TRY(require_enumerator(&interfaces->why, "kind of compression", (int)compression,
                           ECBEM_COMPRESSION_ELASTIC));
    if (entry->law->bond != BOND_ADHESIVE) {
        return FAIL(&interfaces->why, ECBEM_ERROR_MODEL,
                    "interface '%s': the %s law has no adhesive to compress", name,
                    entry->law->name);
    }
    entry->compression = compression;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_allow_gap(ecbem_interfaces *interfaces, const char *name)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    if (entry->second == NULL) {
        return FAIL(&interfaces->why, ECBEM_ERROR_MODEL,
                    "interface '%s': the rigid base lies on its edge, and leaves no gap; draw the "
                    "obstacle as a body",
                    name);
    }
    entry->allows_gap = true;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_set_width(ecbem_interfaces *interfaces, const char *name,
                                        double width)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    TRY(require_positive(&interfaces->why, "the width", width));
    entry->width = width;
    return ECBEM_OK;
}

ecbem_status ecbem_interfaces_check(ecbem_interfaces *interfaces, const char *name)
{
    interface_entry *entry = NULL;
    TRY(interface_entry_find(interfaces, name, &entry));
    adhesive glue;
    RETURN_IN_DEFAULT_ARITHMETIC(interface_entry_resolve(entry, &glue, &interfaces->why));
}
