#include "io/output/units.h"

const char *unit_label(const results *found, unit kind)
{
    const char *force = found->problem->units.force;
    const char *length = found->problem->units.length;
    if (kind <= UNIT_LENGTH || force[0] == '\0' || length[0] == '\0') {
        return kind == UNIT_FORCE ? force : kind == UNIT_LENGTH ? length : "";
    }
    return pool_print(found->memory, "%s%s%s%s", force, kind == UNIT_ENERGY ? " " : "/", length,
                      kind == UNIT_STRESS ? "²" : "");
}

const char *unit_suffix(const results *found, unit kind)
{
    const char *label = unit_label(found, kind);
    return label[0] == '\0' ? "" : pool_print(found->memory, " %s", label);
}
