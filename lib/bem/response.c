#include "bem/response.h"

ecbem_status response_create(const boundary_problem *problem, size_t derived_count, arena *pool,
                             m_operator *condensed, message *why)
{
    const size_t unknowns = boundary_unknown_count(problem);
    const size_t loads = problem->load_count;
    index_list ports;
    TRY(boundary_list_part(problem, ECBEM_PART_CONTACT, pool, &ports, why));
    *condensed = (m_operator){.problem = problem, .port_count = ports.count, .ports = ports.at};
    TRY_ALLOCATE(why, pool, condensed->port_of, unknowns);
    for (size_t i = 0; i < unknowns; i++) {
        condensed->port_of[i] = NONE;
    }
    for (size_t k = 0; k < ports.count; k++) {
        condensed->port_of[ports.at[k]] = k;
    }
    TRY(matrix_create(pool, ports.count, ports.count, &condensed->stiffness, why));
    TRY(matrix_create(pool, ports.count, loads, &condensed->port_loads, why));
    TRY(matrix_create(pool, loads, loads, &condensed->load_energy, why));

    TRY_ALLOCATE(why, pool, condensed->response, 1);
    m_response *response = condensed->response;
    TRY_ALLOCATE(why, pool, response->traction_rules, boundary_traction_count(problem));
    response->displacement_sources = arena_copy(pool, condensed->port_of, unknowns, sizeof(size_t));
    if (response->displacement_sources == NULL) {
        return OUT_OF_MEMORY(why);
    }
    return matrix_create(pool, ports.count + loads, derived_count, &response->derivation, why);
}

static double source_value(const m_operator *condensed, size_t source, const double *input)
{
    const size_t size = m_operator_input_size(condensed);
    if (source < size) {
        return input[source];
    }
    const size_t ports = condensed->port_count;
    const double *column = matrix_at(condensed->response->derivation, 0, source - size);
    return dense_dot(ports, column, input) +
           dense_dot(condensed->problem->load_count, column + ports, input + 2 * ports);
}

void m_operator_recover(const m_operator *condensed, const double *input, boundary_state *state)
{
    const boundary_problem *problem = condensed->problem;
    const m_response *response = condensed->response;
    const double *amplitudes = input + 2 * condensed->port_count;
    state->heating = dense_dot(problem->load_count, problem->heating, amplitudes);
    dense_apply(1, problem->displacements, AS_IS, amplitudes, 0, state->displacements);
    dense_apply(1, problem->tractions, AS_IS, amplitudes, 0, state->tractions);
    for (size_t i = 0; i < boundary_unknown_count(problem); i++) {
        if (response->displacement_sources[i] != NONE) {
            state->displacements[i] =
                source_value(condensed, response->displacement_sources[i], input);
        }
    }
    for (size_t i = 0; i < boundary_traction_count(problem); i++) {
        const traction_rule *rule = &response->traction_rules[i];
        for (size_t k = 0; k < rule->count; k++) {
            state->tractions[i] +=
                rule->factors[k] * source_value(condensed, rule->sources[k], input);
        }
    }
}

static void add_source(const m_operator *condensed, size_t source, double weight,
                       double *functional)
{
    const size_t size = m_operator_input_size(condensed);
    if (source < size) {
        functional[source] += weight;
        return;
    }
    const size_t ports = condensed->port_count;
    const double *column = matrix_at(condensed->response->derivation, 0, source - size);
    dense_add(ports, weight, column, functional);
    dense_add(condensed->problem->load_count, weight, column + ports, functional + 2 * ports);
}

/* Adds the sum of the nodal displacements times `weights`. */
static void add_displacements(const m_operator *condensed, const double *weights,
                              double *functional)
{
    const boundary_problem *problem = condensed->problem;
    const size_t *sources = condensed->response->displacement_sources;
    dense_apply(1, problem->displacements, TRANSPOSED, weights, 1,
                functional + 2 * condensed->port_count);
    for (size_t i = 0; i < boundary_unknown_count(problem); i++) {
        if (weights[i] != 0 && sources[i] != NONE) {
            add_source(condensed, sources[i], weights[i], functional);
        }
    }
}

static void add_traction(const m_operator *condensed, size_t index, double weight,
                         double *functional)
{
    const boundary_problem *problem = condensed->problem;
    for (size_t load = 0; load < problem->load_count; load++) {
        functional[2 * condensed->port_count + load] +=
            weight * *matrix_at(problem->tractions, index, load);
    }
    const traction_rule *rule = &condensed->response->traction_rules[index];
    for (size_t k = 0; k < rule->count; k++) {
        add_source(condensed, rule->sources[k], weight * rule->factors[k], functional);
    }
}

ecbem_status m_operator_add_edge_integrals(const m_operator *condensed, const char *edge,
                                           matrix functionals, double *length, message *why)
{
    const boundary_mesh *mesh = condensed->problem->mesh;
    arena scratch = {0};
    matrix weights;
    TRY(matrix_create(&scratch, boundary_unknown_count(condensed->problem), 2, &weights, why));
    for (size_t e = 0; e < mesh->element_count; e++) {
        if (!segment_has_name(&mesh->outline->segments[mesh->elements[e].segment], edge)) {
            continue;
        }
        for (size_t l = 0; l <= mesh->order; l++) {
            const double weight = mesh_weight(mesh, e, l);
            *length += weight;
            for (size_t c = 0; c < 2; c++) {
                *matrix_at(weights, 2 * mesh_node(mesh, e, l) + c, c) += weight;
                add_traction(condensed, traction_index(mesh, e, l, c), weight,
                             matrix_at(functionals, 0, c));
            }
        }
    }
    for (size_t c = 0; c < 2; c++) {
        add_displacements(condensed, matrix_at(weights, 0, c), matrix_at(functionals, 0, 2 + c));
    }
    arena_free(&scratch);
    return ECBEM_OK;
}

ecbem_status m_operator_add_load_work(const m_operator *condensed, matrix functionals, message *why)
{
    const boundary_problem *problem = condensed->problem;
    arena scratch = {0};
    matrix forces;
    TRY(boundary_prescribed_forces(problem, &scratch, &forces, why));
    for (size_t load = 0; load < problem->load_count; load++) {
        add_displacements(condensed, matrix_at(forces, 0, load), matrix_at(functionals, 0, load));
    }
    arena_free(&scratch);
    return ECBEM_OK;
}
