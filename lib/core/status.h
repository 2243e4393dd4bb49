/* Messages, and the macros that pass a status up. */
#ifndef CORE_STATUS_H
#define CORE_STATUS_H

#include <ecbem/base.h>

enum {
    MESSAGE_LENGTH = 640
};

typedef struct message {
    char text[MESSAGE_LENGTH];
} message;

/* Formats with a decimal point, whatever the host's locale. */
__attribute__((format(printf, 2, 3))) void message_set(message *why, const char *format, ...);

/* Leaves a message, and has the value of the status. */
#define FAIL(why, status, ...) (message_set((why), __VA_ARGS__), (status))

#define OUT_OF_MEMORY(why) FAIL((why), ECBEM_ERROR_MEMORY, "out of memory")

#define TRY(call)                           \
    do {                                    \
        const ecbem_status tried_ = (call); \
        if (tried_ != ECBEM_OK) {           \
            return tried_;                  \
        }                                   \
    } while (0)

/* Opens a public function, whose handle has a member `why`. */
#define REQUIRE_HANDLE(handle)           \
    do {                                 \
        if ((handle) == NULL) {          \
            return ECBEM_ERROR_ARGUMENT; \
        }                                \
    } while (0)

#define REQUIRE_POINTER(why, pointer)                                                        \
    do {                                                                                     \
        if ((pointer) == NULL) {                                                             \
            return FAIL((why), ECBEM_ERROR_ARGUMENT, "the argument '%s' is NULL", #pointer); \
        }                                                                                    \
    } while (0)

/* Magnitudes are bounded so that no product of inputs overflows. */
ecbem_status require_finite(message *why, const char *what, double value);
ecbem_status require_all_finite(message *why, const char *what, size_t count, const double *values);
ecbem_status require_positive(message *why, const char *what, double value);
ecbem_status require_name(message *why, const char *what, const char *name);
/* For enumerations that run from 0 to `last`. */
ecbem_status require_enumerator(message *why, const char *what, int value, int last);

#endif
