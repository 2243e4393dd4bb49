/* CMocka, and the assertions that all tests share. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>
#include <ecbem/ecbem.h>

#define assert_ok(call) assert_int_equal((call), ECBEM_OK)
#define assert_near(actual, expected, tolerance) \
    check_near((actual), (expected), (tolerance), #actual, __FILE__, __LINE__)
#define assert_relative(actual, expected, share) \
    assert_near((actual), (expected), (share)*fabs((double)(expected)))
#define assert_between(actual, least, most) \
    assert_near((double)(actual), ((least) + (most)) / 2.0, ((most) - (least)) / 2.0)
#define assert_mentions(text, words) check_mentions((text), (words), __FILE__, __LINE__)

static inline void check_near(double actual, double expected, double tolerance, const char *what,
                              const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        print_error("%s is %.12g, expected %.12g within %.3g\n", what, actual, expected, tolerance);
        _fail(file, line);
    }
}

static inline void check_mentions(const char *text, const char *words, const char *file, int line)
{
    if (strstr(text, words) == NULL) {
        print_error("\"%s\" does not mention \"%s\"\n", text, words);
        _fail(file, line);
    }
}

/* SplitMix64: uniform in [from, to), and the same on every machine. */
static inline double random_between(uint64_t *seed, double from, double to)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return from + (to - from) * ldexp((double)((z ^ (z >> 31)) >> 11), -53);
}

#endif
