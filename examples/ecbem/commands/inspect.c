/* ecbem inspect: the names that a case file can use from a Gmsh mesh. */
#include "base/json.h"
#include "commands/commands.h"

static void add_entry(json *to, const char *name, const char *key, double value)
{
    json_open(to, name, '{');
    json_number(to, key, value);
    json_close(to, '}');
}

static ecbem_status add_bodies(json *to, ecbem_geometry *geometry, double *total)
{
    size_t count = 0;
    ecbem_status status = ecbem_geometry_get_body_count(geometry, &count);
    for (size_t i = 0; i < count && status == ECBEM_OK; i++) {
        const char *name = "";
        double area = 0;
        (void)ecbem_geometry_get_body_name(geometry, i, &name);
        status = ecbem_geometry_get_body_area(geometry, name, &area);
        add_entry(to, name, "area", area);
        *total += area;
    }
    return status;
}

static ecbem_status add_edges(json *to, ecbem_geometry *geometry)
{
    size_t count = 0;
    ecbem_status status = ecbem_geometry_get_edge_count(geometry, &count);
    for (size_t i = 0; i < count && status == ECBEM_OK; i++) {
        const char *name = "";
        double length = 0;
        (void)ecbem_geometry_get_edge_name(geometry, i, &name);
        status = ecbem_geometry_get_edge_length(geometry, NULL, name, &length);
        add_entry(to, name, "length", length);
    }
    return status;
}

void inspect_mesh(const request *asked, pool *memory, failure *why)
{
    (void)memory;
    ecbem_geometry *geometry = NULL;
    if (ecbem_geometry_create(&geometry) != ECBEM_OK) {
        out_of_memory();
    }
    text out = {0};
    double area = 0;
    ecbem_status status = ecbem_geometry_read_gmsh(geometry, asked->path);
    json to = {&out, .indented = true};
    json_open(&to, NULL, '{');
    json_open(&to, "bodies", '{');
    status = status == ECBEM_OK ? add_bodies(&to, geometry, &area) : status;
    json_close(&to, '}');
    json_open(&to, "edges", '{');
    status = status == ECBEM_OK ? add_edges(&to, geometry) : status;
    json_close(&to, '}');
    json_number(&to, "area", area);
    json_close(&to, '}');
    if (status == ECBEM_OK) {
        (void)fwrite(out.bytes, 1, out.length, stdout);
    } else {
        fail(why, exit_status_of(status), "%s", ecbem_geometry_message(geometry));
    }
    text_release(&out);
    ecbem_geometry_destroy(geometry);
}
