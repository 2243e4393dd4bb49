/* Materials, and the subdomains that are made of them. */
#include "case/sections.h"

#include <math.h>

#define ORTHOTROPIC_KEYS \
    "young_1", "young_2", "young_3", "poisson_12", "poisson_13", "poisson_23", "shear_12"
#define PLY_KEYS "shear_13", "shear_23", "ply_angle"
#define EXPANSION_KEYS "expansion_1", "expansion_2", "expansion_3"

static void read_orthotropic(reader *in, const node *material, ecbem_subdomain *subdomain)
{
    static const char *const keys[] = {ORTHOTROPIC_KEYS};
    double young[3];
    double poisson[3];
    for (size_t i = 0; i < 3; i++) {
        young[i] = read_positive(in, require_key(in, material, keys[i]));
        poisson[i] = read_number(in, require_key(in, material, keys[3 + i]));
    }
    const double shear = read_positive(in, require_key(in, material, "shear_12"));
    const double angle = read_number(in, node_field(material, "angle")) * M_PI / 180;
    check_subdomain(in, material, subdomain,
                    ecbem_subdomain_set_orthotropic(subdomain, young, poisson, shear, angle));
}

static void read_isotropic(reader *in, const node *material, ecbem_subdomain *subdomain)
{
    const node *modulus = require_key(in, material, "young");
    const node *ratio = require_key(in, material, "poisson");
    const double young = read_positive(in, modulus);
    const double poisson = read_number(in, ratio);
    /* The first call can fail for the modulus alone, so each failure finds its key. */
    check_subdomain(in, modulus, subdomain, ecbem_subdomain_set_isotropic(subdomain, young, 0));
    check_subdomain(in, ratio, subdomain, ecbem_subdomain_set_isotropic(subdomain, young, poisson));
}

static bool has_any_key(const node *map, const char *const *keywords)
{
    while (*keywords != NULL && node_field(map, *keywords) == NULL) {
        keywords++;
    }
    return *keywords != NULL;
}

static void read_ply(reader *in, const node *material, ecbem_subdomain *subdomain)
{
    const double shear_13 = read_positive(in, require_key(in, material, "shear_13"));
    const double shear_23 = read_positive(in, require_key(in, material, "shear_23"));
    const double angle = read_number(in, node_field(material, "ply_angle")) * M_PI / 180;
    check_subdomain(in, material, subdomain,
                    ecbem_subdomain_set_ply(subdomain, shear_13, shear_23, angle));
}

static void read_material(reader *in, const node *material, ecbem_subdomain *subdomain)
{
    static const char *const axes[] = {EXPANSION_KEYS, NULL};
    allow_keys(in, material,
               WORDS("young", "poisson", "yield_strength", "expansion", ORTHOTROPIC_KEYS, "angle",
                     PLY_KEYS, EXPANSION_KEYS));
    exclude_keys(in, material, "young", WORDS(ORTHOTROPIC_KEYS, "angle", PLY_KEYS));
    exclude_keys(in, material, "poisson", WORDS(ORTHOTROPIC_KEYS, "angle", PLY_KEYS));
    exclude_keys(in, material, "expansion", axes);
    if (has_any_key(material, WORDS(ORTHOTROPIC_KEYS))) {
        read_orthotropic(in, material, subdomain);
    } else {
        read_isotropic(in, material, subdomain);
    }
    if (has_any_key(material, WORDS(PLY_KEYS))) {
        read_ply(in, material, subdomain);
    }
    double expansion[3];
    for (size_t i = 0; i < 3; i++) {
        expansion[i] =
            read_number(in, has_any_key(material, axes) ? require_key(in, material, axes[i])
                                                        : node_field(material, "expansion"));
    }
    check_subdomain(in, material, subdomain, ecbem_subdomain_set_expansion(subdomain, expansion));
    const node *strength = node_field(material, "yield_strength");
    if (strength != NULL) {
        check_subdomain(in, strength, subdomain,
                        ecbem_subdomain_set_yield_strength(subdomain, read_positive(in, strength)));
    }
}

/* Mistakes in a material that no body uses are found by trying it on a triangle. */
static void try_material(reader *in, const node *material)
{
    ecbem_geometry *geometry = NULL;
    ecbem_subdomain *subdomain = NULL;
    if (ecbem_geometry_create(&geometry) != ECBEM_OK ||
        ecbem_geometry_begin_body(geometry, material->key) != ECBEM_OK ||
        ecbem_geometry_add_line(geometry, NULL, 0, 0) != ECBEM_OK ||
        ecbem_geometry_add_line(geometry, NULL, 1, 0) != ECBEM_OK ||
        ecbem_geometry_add_line(geometry, NULL, 0, 1) != ECBEM_OK ||
        ecbem_subdomain_create(geometry, material->key, &subdomain) != ECBEM_OK ||
        ecbem_subdomain_set_plane(subdomain, ECBEM_PLANE_STRESS) != ECBEM_OK) {
        failure_lack_memory(in->file->why);
    }
    read_material(in, material, subdomain);
    ecbem_subdomain_destroy(subdomain);
    ecbem_geometry_destroy(geometry);
}

void read_solids(reader *in, const case_file *problem, ecbem_subdomain **subdomains)
{
    const node *root = in->file->root;
    const node *materials = require_key(in, root, "materials");
    const size_t material_count = read_section(in, materials);
    bool has_warned = false;
    for (size_t i = 0; i < problem->record.body_count && reading(in); i++) {
        const node *body = node_named(node_field(root, "bodies"), problem->record.bodies[i]);
        const node *material = read_reference(in, require_key(in, body, "material"), "materials");
        const node *cracks = node_field(body, "cracks");
        check_geometry(in, cracks != NULL ? cracks : body, problem->geometry,
                       ecbem_subdomain_create(problem->geometry, body->key, &subdomains[i]));
        const node *plane = node_field(node_field(body, "plane") != NULL ? body : root, "plane");
        const ecbem_plane kind = (ecbem_plane)read_keyword(in, plane, PLANES);
        check_subdomain(in, plane, subdomains[i], ecbem_subdomain_set_plane(subdomains[i], kind));
        const node *width = node_field(body, "width");
        const double own_width = width != NULL ? read_positive(in, width) : problem->record.width;
        if (width != NULL) {
            check_subdomain(in, width, subdomains[i],
                            ecbem_subdomain_set_width(subdomains[i], own_width));
        }
        has_warned = has_warned || warn_of_section(in, problem, body, kind, own_width);
        read_material(in, material, subdomains[i]);
    }
    for (size_t i = 0; i < material_count && reading(in); i++) {
        if (!materials->items[i]->used) {
            try_material(in, materials->items[i]);
            report_unused(in, materials->items[i]);
        }
    }
}
