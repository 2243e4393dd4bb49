#include "model/paths/bimaterial.h"

#include "model/model.h"

static const double ZETA_OF_3 = 1.2020569;
/* Over the modulus. Unless it is given, the length is E G / strength^2 for this strength: it then
 * depends on neither the mesh nor the drawing. */
static const double USUAL_STRENGTH = 0.01;
static const double LEAST_BETA = 1e-6;

bimaterial bimaterial_at(const model *meshed, const path_element *piece)
{
    const element *own = &meshed->meshes[piece->part].elements[piece->element];
    const point tangent = mesh_tangent(&meshed->meshes[piece->part], piece->element, 0.5);
    const size_t parts[2] = {piece->part, meshed->twins[piece->part][own->segment].part};
    double across = 0;
    double along = 0;
    double coupled = 0;
    double mismatch = 0;
    for (size_t side = 0; side < 2 && parts[side] != NONE; side++) {
        const material *solid = model_solid(meshed, parts[side]);
        double moduli[2];
        double couplings[2];
        material_surface_moduli(solid, tangent, moduli);
        material_surface_couplings(solid, tangent, couplings);
        across += 1 / moduli[0];
        along += 1 / moduli[1];
        coupled += couplings[0];
        mismatch += side == 0 ? -couplings[1] : couplings[1];
    }
    const double root = sqrt(across * along - coupled * coupled);
    /* Dundurs' beta, for the element's own body on the left of the tip. */
    const double beta = (piece->is_reversed ? -1 : 1) * mismatch / (2 * root);
    const adhesive *glue = &piece->bond->glue;
    const double given = glue->constants[ECBEM_MIXITY_LENGTH];
    const double usual = glue->fracture_energy * across / (2 * USUAL_STRENGTH * USUAL_STRENGTH);
    const bool needs_length = glue->is_rigid && fabs(beta) > LEAST_BETA;
    return (bimaterial){sqrt(across), coupled / sqrt(across), root / sqrt(across),
                        -atanh(beta) / M_PI,
                        given > 0      ? given
                        : needs_length ? usual
                                       : 0};
}

/* With complex tractions and separations, the integral is a real multiple of
 * K^2 advance^(2 i epsilon) Gamma(1/2 + i epsilon)^2 / (Gamma(1 + 2 i epsilon) (1 + 2 i epsilon)).
 * The phase of the gamma functions is taken to the third power of epsilon. */
double bimaterial_double_phase(const bimaterial *pair, double closure[2][2], double advance)
{
    /* P closure inverse(P) */
    double turned[2][2];
    for (size_t i = 0; i < 2; i++) {
        double row[2];
        for (size_t j = 0; j < 2; j++) {
            row[j] = i == 0 ? pair->normal * closure[0][j] + pair->coupled * closure[1][j]
                            : pair->shear * closure[1][j];
        }
        turned[i][0] = row[0] / pair->normal;
        turned[i][1] = (row[1] - pair->coupled * turned[i][0]) / pair->shear;
    }
    const double epsilon = pair->epsilon;
    return atan2(turned[0][1] + turned[1][0], turned[0][0] - turned[1][1]) + atan(2 * epsilon) -
           2 * ZETA_OF_3 * pow(epsilon, 3) + 2 * epsilon * log(4 * pair->length / advance);
}

double bimaterial_mode_ratio(const bimaterial *pair, double double_phase)
{
    const double ratio =
        (1 - cos(double_phase) + pair->coupled / pair->shear * sin(double_phase)) / 2;
    return fmin(fmax(ratio, 0), 1);
}
