#include "commands/commands.h"
#include "input/spelling.h"

#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_THREADS = 1024
};

static const char HELP[] =
    "Predicts how glued elastic bodies come apart, by boundary elements in two dimensions.\n"
    "\n"
    "Usage: ecbem run CASE.yaml [OPTION]...   solve a case and write its results\n"
    "       ecbem check CASE.yaml [--set ...] validate and describe a case, without solving it\n"
    "       ecbem inspect MESH.msh            list a Gmsh mesh's bodies and edges, as JSON\n"
    "\n"
    "  -o, --out DIR        the folder of the results; CASE-results by default\n"
    "  -s, --set KEY=VALUE  change a value of the case, as in --set solve.steps=50; may repeat\n"
    "  -j, --threads N      use at most N threads; every core by default\n"
    "      --resume         continue from the checkpoint in DIR, if there is one\n"
    "      --vtk            also write a series for ParaView, as --set output.vtk=true does\n"
    "  -q, --quiet          print only warnings and errors\n"
    "  -h, --help           print this help\n"
    "      --version        print the version\n"
    "\n"
    "Ctrl-C ends a run after the current step, and writes the results so far.\n"
    "Exit status: 0 solved; 2 bad input or usage; 3 no equilibrium or no convergence;\n"
    "1 anything else. 'man ecbem' shows a whole case file.\n";

static const struct option OPTIONS[] = {
    {"out", required_argument, NULL, 'o'},
    {"set", required_argument, NULL, 's'},
    {"threads", required_argument, NULL, 'j'},
    {"resume", no_argument, NULL, 'r'},
    {"vtk", no_argument, NULL, 'k'},
    {"quiet", no_argument, NULL, 'q'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {0},
};

static const struct verb {
    const char *name;
    command *action;
    const char *operand;
    const char *options; /* the codes of those that it takes */
} VERBS[] = {
    {"run", run_case, "CASE.yaml", "osjrkq"},
    {"check", check_case, "CASE.yaml", "sq"},
    {"inspect", inspect_mesh, "MESH.msh", ""},
};

static void print_help(const request *asked, pool *memory, failure *why)
{
    (void)asked, (void)memory, (void)why;
    (void)fputs(HELP, stdout);
}

static void print_version(const request *asked, pool *memory, failure *why)
{
    (void)asked, (void)memory, (void)why;
    print_line(stdout, "ecbem %s", ecbem_version());
}

static size_t read_threads(const char *written, failure *why)
{
    char *end = NULL;
    const size_t count = strtoul(written, &end, 10);
    if (!isdigit((unsigned char)written[0]) || *end != '\0' || count < 1 || count > MAX_THREADS) {
        fail(why, EXIT_BAD_INPUT, "--threads takes a whole number from 1 to %d, not '%s'",
             MAX_THREADS, written);
    }
    return count;
}

static void refuse_option(pool *memory, const char *written, failure *why)
{
    spelling guess = {.written = pool_copy(memory, written, strcspn(written, "="))};
    for (const struct option *each = OPTIONS; each->name != NULL; each++) {
        spelling_consider(&guess, pool_print(memory, "--%s", each->name));
    }
    fail(why, EXIT_BAD_INPUT, "unknown option '%s'; %s", written,
         spelling_advice(&guess, memory, ""));
}

static void take_option(request *asked, int code, failure *why)
{
    switch (code) {
    case 'o':
        if (optarg[0] == '\0') {
            fail(why, EXIT_BAD_INPUT, "--out is empty; name a folder");
        }
        asked->out = optarg;
        break;
    case 's':
    case 'k':
        asked->settings[asked->setting_count++] = code == 's' ? optarg : "output.vtk=true";
        break;
    case 'j':
        asked->threads = read_threads(optarg, why);
        break;
    case 'r':
        asked->resume = true;
        break;
    case 'q':
        asked->quiet = true;
        break;
    default:
        asked->action = code == 'h' ? print_help : print_version;
    }
}

static const struct verb *find_verb(pool *memory, const char *name, failure *why)
{
    spelling guess = {.written = name};
    for (size_t i = 0; i < COUNT(VERBS); i++) {
        if (strcmp(name, VERBS[i].name) == 0) {
            return &VERBS[i];
        }
        spelling_consider(&guess, VERBS[i].name);
    }
    fail(why, EXIT_BAD_INPUT, "unknown command '%s'; %s", name,
         spelling_advice(&guess, memory, ""));
    return NULL;
}

/* `given` holds the codes of the options on the command line. */
static void take_command(request *asked, const struct verb *verb, const char *given,
                         char **operands, failure *why)
{
    for (const struct option *each = OPTIONS; each->name != NULL; each++) {
        if (strchr(given, each->val) != NULL && strchr(verb->options, each->val) == NULL) {
            fail(why, EXIT_BAD_INPUT, "'%s' does not take --%s; see 'ecbem --help'", verb->name,
                 each->name);
        }
    }
    if (operands[0] == NULL || operands[1] != NULL) {
        fail(why, EXIT_BAD_INPUT, "'%s' takes one file, as in 'ecbem %s %s'", verb->name,
             verb->name, verb->operand);
    }
    asked->action = verb->action;
    asked->path = operands[0];
}

request read_request(pool *memory, int count, char **arguments, failure *why)
{
    request asked = {.settings = POOL_NEW(memory, const char *, (size_t)count)};
    char given[COUNT(OPTIONS)] = "";
    for (int code = 0; (code = getopt_long(count, arguments, ":o:s:j:qh", OPTIONS, NULL)) != -1;) {
        const char *written = arguments[optind - 1];
        if (code == ':') {
            fail(why, EXIT_BAD_INPUT, "%s needs a value; see 'ecbem --help'", written);
        } else if (code == '?') {
            const bool is_long = strncmp(written, "--", 2) == 0;
            refuse_option(memory, is_long ? written : pool_print(memory, "-%c", optopt), why);
        } else {
            take_option(&asked, code, why);
            given[strcspn(given, (char[]){(char)code, '\0'})] = (char)code;
        }
    }
    if (asked.action != NULL) {
        return asked;
    }
    if (optind >= count) {
        fail(why, EXIT_BAD_INPUT,
             "name a command, as in 'ecbem run CASE.yaml'; see 'ecbem --help'");
        return asked;
    }
    const struct verb *verb = find_verb(memory, arguments[optind], why);
    if (verb != NULL) {
        take_command(&asked, verb, given, arguments + optind + 1, why);
    }
    return asked;
}
