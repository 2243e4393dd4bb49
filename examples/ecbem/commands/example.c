/* ecbem example: prints one of the commented cases, or lists them. */
#include "commands/commands.h"
#include "commands/examples.h"

#include <stdio.h>
#include <string.h>

/* A case goes by its name alone too. */
static int name_length(const example *each)
{
    const char *extension = strstr(each->file, ".yaml");
    return (int)(extension != NULL ? (size_t)(extension - each->file) : strlen(each->file));
}

exit_status print_example(const request *asked)
{
    const char *name = asked->operands[0];
    for (const example *each = EXAMPLES; each->file != NULL; each++) {
        const int length = name_length(each);
        if (name == NULL) {
            (void)printf("%-18.*s %s\n", length, each->file, each->title);
        } else if (strcmp(name, each->file) == 0 ||
                   (strncmp(name, each->file, (size_t)length) == 0 && name[length] == '\0')) {
            (void)fwrite(each->bytes, 1, each->count, stdout);
            return EXIT_SOLVED;
        }
    }
    return name == NULL ? EXIT_SOLVED
                        : complain(EXIT_BAD_INPUT,
                                   "there is no example '%s'; 'ecbem example' lists them", name);
}
