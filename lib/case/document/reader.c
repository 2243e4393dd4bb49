#include "case/document/reader.h"

#include "case/document/bounds.h"
#include "case/document/spelling.h"
#include "core/utf8.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool has_kind(reader *in, const node *value, node_kind kind, const char *expected)
{
    static const char *const found[] = {
        [NODE_SCALAR] = "a single value", [NODE_LIST] = "a list", [NODE_MAP] = "keys with values"};
    if (value == NULL || !reading(in)) {
        return false;
    }
    if (value->kind == NODE_SCALAR && value->scalar[0] == '\0' && !value->quoted) {
        refuse(in->file, value, "there is no value; expected %s", expected);
    } else if (value->kind != kind) {
        refuse(in->file, value, "expected %s, but found %s", expected, found[value->kind]);
    }
    return reading(in);
}

static int find_keyword(const char *word, const char *const *keywords)
{
    for (int i = 0; keywords[i] != NULL; i++) {
        if (strcasecmp(word, keywords[i]) == 0) {
            return i;
        }
    }
    return -1;
}

#define IN_PLANE "the model lies in the plane of x and y"

/* A longer list of keys would wrap over several lines of a terminal. */
enum {
    MOST_LISTED_KEYS = 8
};

/* Keys from three dimensions or from other programs, for which the nearest spelling is no help.
 * Each is refused so where the key `beside` is allowed. */
static const struct foreign_keys {
    const char *beside;
    const char *const *keys;
    const char *advice;
} FOREIGN[] = {
    {"shear_12", WORDS("shear_21", "shear_31", "shear_32"), "give shear_ij with i below j"},
    {"poisson_12", WORDS("poisson_21", "poisson_31", "poisson_32"),
     "give poisson_ij with i below j, which is poisson_ji times young_i over young_j"},
    {"ux", WORDS("uz", "tz", "fz", "mean_uz"), IN_PLANE "; 'plane' says what happens along z"},
    {"ux", WORDS("rx", "ry", "rz", "ur3", "rotation", "mx", "my", "moment"),
     IN_PLANE ", so an edge takes the moment 'mz' or the rotation 'mean_rz'"},
    {"ux", WORDS("u1", "u2", "encastre", "fixed"),
     "give the displacements 'ux' and 'uy', which are both 0 on a clamped edge"},
    {"ux", WORDS("force", "cload"), "give the total force on an edge as 'fx' and 'fy'"},
    {"ux", WORDS("temperature"), "give the change of temperature as 'heating'"},
    {"ux", WORDS("amplitude"), "give it as 'history', a table of [time, factor]"},
    {"poisson", WORDS("e", "modulus", "nu", "elastic"),
     "give Young's modulus as 'young', and Poisson's ratio as 'poisson'"},
    {"law", WORDS("gc", "gic", "g1c", "giic", "g2c", "toughness"),
     "give G_Ic as 'fracture_energy', and G_IIc as 'fracture_energy_2'"},
    {"law", WORDS("knn", "kss", "penalty"),
     "give 'normal_stiffness' and 'tangential_stiffness', as traction per separation"},
    {"law", WORDS("strength"), "give 'normal_strength' and 'shear_strength'"},
    {"law", WORDS("viscosity"), "no viscous regularisation is needed; remove it"},
    {"poisson", WORDS("density"),
     "nothing has inertia here; for weight, add the condition {body_force: [0, -density * g]}"},
};

static const char *suggest_keyword(const reader *in, const char *word, const char *const *keywords)
{
    if (strchr(word, ':') != NULL) {
        return "put a space after the colon";
    }
    for (const struct foreign_keys *each = FOREIGN; each < FOREIGN + COUNT(FOREIGN); each++) {
        if (find_keyword(word, each->keys) >= 0 && find_keyword(each->beside, keywords) >= 0) {
            return each->advice;
        }
    }
    spelling guess = {.written = word};
    for (; *keywords != NULL; keywords++) {
        spelling_consider(&guess, *keywords);
    }
    if (guess.count > MOST_LISTED_KEYS && spelling_match(&guess) == NULL) {
        return "look up the keys of this section in doc/case-files.md";
    }
    return spelling_advice(&guess, in->file->memory, "");
}

void allow_keys(reader *in, const node *map, const char *const *keywords)
{
    if (map == NULL || node_is_empty(map) ||
        !has_kind(in, map, NODE_MAP, "keys with values, as in {key: value}")) {
        return;
    }
    for (size_t i = 0; i < map->count && reading(in); i++) {
        const node *item = map->items[i];
        const node *first = node_field(map, item->key);
        if (find_keyword(item->key, keywords) < 0) {
            refuse(in->file, item, "unknown key; %s", suggest_keyword(in, item->key, keywords));
        } else if (first != item) {
            refuse(in->file, item,
                   "duplicate key, first given as '%s' on line %zu; keep one of "
                   "the two",
                   first->key, first->line);
        }
    }
}

node *require_key(reader *in, const node *map, const char *keyword)
{
    node *item = node_field(map, keyword);
    if (item == NULL && map != NULL) {
        refuse(in->file, map, "the key '%s' is missing; add it", keyword);
    }
    return item;
}

void exclude_keys(reader *in, const node *map, const char *first, const char *const *others)
{
    for (; node_field(map, first) != NULL && *others != NULL; others++) {
        const node *other = node_field(map, *others);
        if (other != NULL) {
            refuse(in->file, other, "this cannot stand together with '%s'; remove one of the two",
                   first);
        }
    }
}

static size_t count_within(reader *in, const node *value, size_t limit)
{
    if (value->count > limit) {
        refuse(in->file, value, "there are %zu entries, beyond the limit of %zu; use fewer",
               value->count, limit);
    }
    return reading(in) ? value->count : 0;
}

size_t read_list(reader *in, const node *list, size_t limit)
{
    if (list == NULL || node_is_empty(list) ||
        !has_kind(in, list, NODE_LIST, "a list, in [ ] or with '- ' before each item")) {
        return 0;
    }
    return count_within(in, list, limit);
}

static void check_name(reader *in, const node *at, const char *name)
{
    if (name[0] == '\0' || strlen(name) > MAX_NAME_BYTES) {
        refuse(in->file, at, "a name must have 1 to %d bytes", MAX_NAME_BYTES);
    }
    for (size_t length = 0; *name != '\0' && reading(in); name += length) {
        uint32_t code = 0;
        length = utf8_decode(name, &code);
        if (length == 0 || is_control_code(code)) {
            refuse(in->file, at, "the name holds a control character; remove it");
        }
    }
}

size_t read_section(reader *in, const node *map)
{
    if (map == NULL || node_is_empty(map) ||
        !has_kind(in, map, NODE_MAP, "named entries, each written 'name: ...'")) {
        return 0;
    }
    for (size_t i = 0; i < map->count; i++) {
        check_name(in, map->items[i], map->items[i]->key);
    }
    return count_within(in, map, MAX_ENTRIES);
}

size_t one_or_more(reader *in, const node *value)
{
    if (value == NULL || value->kind != NODE_LIST) {
        return value != NULL;
    }
    if (value->count == 0) {
        refuse(in->file, value, "the list is empty; fill it or remove the key");
    }
    return count_within(in, value, MAX_ENTRIES);
}

const node *one_of(const node *value, size_t index)
{
    return value->kind == NODE_LIST ? value->items[index] : value;
}

const char *read_text(reader *in, const node *value)
{
    return has_kind(in, value, NODE_SCALAR, "text, in quotes if it holds punctuation")
               ? value->scalar
               : "";
}

const char *read_name(reader *in, const node *value)
{
    if (!has_kind(in, value, NODE_SCALAR, "a name")) {
        return "";
    }
    check_name(in, value, value->scalar);
    return value->scalar;
}

const node *read_reference(reader *in, const node *reference, const char *section)
{
    const char *name = read_name(in, reference);
    if (reference == NULL || !reading(in)) {
        return NULL;
    }
    const node *map = node_field(in->file->root, section);
    node *definition = node_named(map, name);
    if (definition != NULL) {
        definition->used = true;
        return definition;
    }
    spelling guess = {.written = name};
    for (size_t i = 0, count = read_section(in, map); i < count; i++) {
        spelling_consider(&guess, map->items[i]->key);
    }
    refuse(in->file, reference, "there is no '%s' under '%s'; %s", name, section,
           spelling_advice(&guess, in->file->memory, "define it there"));
    return NULL;
}

int read_keyword(reader *in, const node *value, const char *const *keywords)
{
    if (!has_kind(in, value, NODE_SCALAR, "a keyword")) {
        return 0;
    }
    const int index = find_keyword(value->scalar, keywords);
    if (index < 0) {
        refuse(in->file, value, "unknown value '%.80s'; %s", value->scalar,
               suggest_keyword(in, value->scalar, keywords));
    }
    return index < 0 ? 0 : index;
}

bool read_flag(reader *in, const node *value, bool otherwise)
{
    if (value == NULL) {
        return otherwise;
    }
    return read_keyword(in, value, WORDS("false", "true", "no", "yes", "off", "on")) % 2 == 1;
}

formula *read_profile(reader *in, const node *value, double *constant)
{
    *constant = 0;
    if (!has_kind(in, value, NODE_SCALAR, "a number")) {
        return NULL;
    }
    /* Most formulas are one number, whose code is not worth keeping. */
    arena scratch = arena_beside(in->file->memory);
    formula compiled = formula_compile(in->file, &in->known, value, &scratch);
    formula *varying = NULL;
    if (reading(in) && compiled.varies) {
        varying = arena_copy(in->file->memory, &compiled, 1, sizeof compiled);
        arena_adopt(in->file->memory, &scratch);
    } else if (reading(in)) {
        *constant = formula_evaluate(0, 0, &compiled);
    }
    arena_free(&scratch);
    if (!isfinite(*constant)) {
        refuse(in->file, value, "'%.80s' is out of range; write a finite number", value->scalar);
        *constant = 0;
    }
    return varying;
}

double read_number(reader *in, const node *value)
{
    double number = 0;
    if (read_profile(in, value, &number) != NULL) {
        refuse(in->file, value, "this cannot vary with x or y; write a number");
    }
    return number;
}

double read_positive(reader *in, const node *value)
{
    const double number = read_number(in, value);
    if (value != NULL && number <= 0) {
        refuse(in->file, value, "%g is out of range; it must be positive", number);
    }
    return number;
}

size_t read_count(reader *in, const node *value, size_t least, size_t most)
{
    const double number = read_number(in, value);
    if (number >= (double)least && number <= (double)most && number == floor(number)) {
        return (size_t)number;
    }
    if (value != NULL) {
        refuse(in->file, value, "%.12g is out of range; it must be a whole number from %zu to %zu",
               number, least, most);
    }
    return least;
}

void read_pair(reader *in, const node *value, const char *form, double pair[2])
{
    pair[0] = pair[1] = 0;
    if (!has_kind(in, value, NODE_LIST, form)) {
        return;
    }
    if (value->count != 2) {
        refuse(in->file, value, "expected the two numbers %s, but found %zu; %s", form,
               value->count,
               value->count > 2 ? "write a decimal point in place of any decimal comma"
                                : "put a comma between them");
        return;
    }
    pair[0] = read_number(in, value->items[0]);
    pair[1] = read_number(in, value->items[1]);
}

double *read_pairs(reader *in, const node *list, size_t limit, const char *form, size_t *count)
{
    const size_t listed = read_list(in, list, limit);
    double *pairs = ARENA_NEW(in->file->memory, double, 2 * listed);
    for (*count = 0; *count < listed && reading(in); ++*count) {
        read_pair(in, list->items[*count], form, pairs + 2 * *count);
    }
    return pairs;
}
