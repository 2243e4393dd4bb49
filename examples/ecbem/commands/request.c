#include "commands/commands.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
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
    {0},
};

static exit_status print_help(const request *asked)
{
    (void)asked;
    (void)fputs(HELP, stdout);
    return EXIT_SOLVED;
}

static exit_status print_version(const request *asked)
{
    (void)asked;
    (void)printf("ecbem %s\n", ecbem_version());
    return EXIT_SOLVED;
}

static exit_status read_threads(const char *written, size_t *count)
{
    char *end = NULL;
    *count = strtoul(written, &end, 10);
    if (!isdigit((unsigned char)written[0]) || *end != '\0' || *count < 1 || *count > MAX_THREADS) {
        return complain(EXIT_BAD_INPUT, "--threads takes a whole number from 1 to %d, not '%s'",
                        MAX_THREADS, written);
    }
    return EXIT_SOLVED;
}

/* Of `name` and `best`, which may be NULL, the one that starts most like `written`, if any does. */
static const char *nearer(const char *written, const char *name, const char *best)
{
    size_t length = 0;
    while (name[length] != '\0' && name[length] == written[length]) {
        length++;
    }
    return length > 0 && (best == NULL || strncmp(best, written, length) != 0) ? name : best;
}

static exit_status refuse_word(const char *kind, const char *written, const char *dashes,
                               const char *meant)
{
    return meant == NULL
               ? complain(EXIT_BAD_INPUT, "unknown %s '%s'; see 'ecbem --help'", kind, written)
               : complain(EXIT_BAD_INPUT, "unknown %s '%s'; did you mean '%s%s'?", kind, written,
                          dashes, meant);
}

static exit_status refuse_option(const char *written)
{
    const char *meant = NULL;
    for (const struct option *each = OPTIONS; each->name != NULL; each++) {
        meant = nearer(written + strspn(written, "-"), each->name, meant);
    }
    return refuse_word("option", written, "--", meant);
}

static exit_status take_option(request *asked, int code, const char *written)
{
    switch (code) {
    case ':':
        return complain(EXIT_BAD_INPUT, "%s needs a value; see 'ecbem --help'", written);
    case '?':
        return refuse_option(strncmp(written, "--", 2) == 0 ? written
                                                            : (char[]){'-', (char)optopt, '\0'});
    case 'o':
        asked->out = optarg;
        return optarg[0] == '\0' ? complain(EXIT_BAD_INPUT, "--out is empty; name a folder")
                                 : EXIT_SOLVED;
    case 'j':
        return read_threads(optarg, &asked->threads);
    case 's':
    case 'k':
        asked->settings[asked->setting_count++] = code == 's' ? optarg : "output.vtk=true";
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
    return EXIT_SOLVED;
}

/* `given` holds the codes of the options on the command line. */
static exit_status take_command(request *asked, const struct verb *verb, const char *given,
                                char **operands)
{
    for (const struct option *each = OPTIONS; each->name != NULL; each++) {
        if (strchr(given, each->val) != NULL && strchr(verb->options, each->val) == NULL) {
            return complain(EXIT_BAD_INPUT, "'%s' does not take --%s; see 'ecbem --help'",
                            verb->name, each->name);
        }
    }
    if (operands[0] == NULL || operands[1] != NULL) {
        return complain(EXIT_BAD_INPUT, "'%s' takes one file, as in 'ecbem %s %s'", verb->name,
                        verb->name, verb->operand);
    }
    asked->action = verb->action;
    asked->path = operands[0];
    return EXIT_SOLVED;
}

static exit_status find_command(request *asked, const char *given, char **words)
{
    const char *meant = NULL;
    for (const struct verb *each = VERBS; each->name != NULL; each++) {
        if (strcmp(words[0], each->name) == 0) {
            return take_command(asked, each, given, words + 1);
        }
        meant = nearer(words[0], each->name, meant);
    }
    return refuse_word("command", words[0], "", meant);
}

exit_status read_request(int count, char **arguments, request *asked)
{
    char given[sizeof OPTIONS / sizeof *OPTIONS] = "";
    for (int code = 0; (code = getopt_long(count, arguments, ":o:s:j:qh", OPTIONS, NULL)) != -1;) {
        const exit_status status = take_option(asked, code, arguments[optind - 1]);
        if (status != EXIT_SOLVED) {
            return status;
        }
        given[strcspn(given, (char[]){(char)code, '\0'})] = (char)code;
    }
    if (asked->action != NULL) {
        return EXIT_SOLVED;
    }
    if (optind >= count) {
        return complain(EXIT_BAD_INPUT,
                        "name a command, as in 'ecbem run CASE.yaml'; see 'ecbem --help'");
    }
    return find_command(asked, given, arguments + optind);
}
