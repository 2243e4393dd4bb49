/* The constants of an interface's law, complete and checked. */
#ifndef LAWS_ADHESIVE_H
#define LAWS_ADHESIVE_H

#include <ecbem/formulas.h>

enum {
    PARAMETER_COUNT = ECBEM_PLATEAU + 1
};

typedef enum mixity_rule {
    RULE_BENZEGGAGH_KENANE,
    RULE_POWER,
    RULE_HUTCHINSON_SUO
} mixity_rule;

/* Pairs of jump and traction, which follow the origin. */
typedef struct traction_table {
    size_t count;
    const double *pairs;
} traction_table;

/* What the law does not use is 0. */
typedef struct adhesive {
    const struct law *law;
    double constants[PARAMETER_COUNT]; /* as given; those that generic code needs follow by name */
    bool is_rigid;        /* it was given no stiffnesses, and those below stand for infinite ones */
    bool is_compressible; /* its sound normal stiffness takes the place of hard contact */
    double normal_stiffness;
    double tangential_stiffness;
    double fracture_energy;   /* 0 if it never breaks */
    double fracture_energy_2; /* equal to the first unless it is set or a rule implies it */
    mixity_rule rule;
    double rule_constant; /* the exponent, or the mode sensitivity */
    double yield_stress;
    double hardening;
    double normal_strength;
    double shear_strength;
    double friction;
    double gradient_factor;
    double gradient_exponent;
    double initial_damage;
    traction_table tables[2]; /* of opening and of sliding */
    bool is_solid;            /* it stands for the material ahead of a crack, which never breaks */
} adhesive;

/* Mode 0 is opening, and 1 is sliding. */
static inline double adhesive_stiffness(const adhesive *glue, size_t mode)
{
    return mode == 0 ? glue->normal_stiffness : glue->tangential_stiffness;
}

/* Whether it was given one for its rule of mixity. */
static inline bool adhesive_has_exponent(const adhesive *glue)
{
    return glue->constants[ECBEM_BK_EXPONENT] > 0 || glue->constants[ECBEM_POWER_EXPONENT] > 0;
}

/* Multiplies every stress by `factor`, as a wider interface does. */
void adhesive_scale(adhesive *glue, double factor);

bool adhesives_are_equal(const adhesive *a, const adhesive *b);

/* The fracture energy at the mode ratio G_II / (G_I + G_II). */
double adhesive_toughness(const adhesive *glue, double mode_ratio);
bool adhesive_depends_on_mixity(const adhesive *glue);
/* The mode ratio at which a function of it is least. */
double adhesive_ratio_of_least(const adhesive *glue, double (*measure)(const adhesive *, double));
/* Of the elastic opening and sliding; 0 if both vanish. Compression counts as no opening. */
double adhesive_mode_ratio(const adhesive *glue, double opening, double sliding);
/* The angle of the same jumps, from 0 to pi/2. */
double adhesive_mixity(const adhesive *glue, ecbem_mixity measure, double opening, double sliding);

#endif
