/* The host's process: settings that the library sets aside while it works, and the clock. */
#ifndef CORE_HOST_H
#define CORE_HOST_H

#include <fenv.h>
#include <locale.h>

typedef struct host_locale {
    locale_t previous;
    locale_t plain;
} host_locale;

/* Gives this thread alone the C locale, for printf and strtod. */
host_locale host_use_c_locale(void);
void host_restore_locale(host_locale host);

/* Gives this thread round-to-nearest without traps, and returns the mode and flags that it had. */
fenv_t host_use_default_arithmetic(void);
void host_restore_arithmetic(const fenv_t *host);

/* The body of a public function that computes: returns the status of `call`, made in that mode. */
#define RETURN_IN_DEFAULT_ARITHMETIC(call)                  \
    do {                                                    \
        const fenv_t host_ = host_use_default_arithmetic(); \
        const ecbem_status result_ = (call);                \
        host_restore_arithmetic(&host_);                    \
        return result_;                                     \
    } while (0)

double host_seconds(void);

#endif
