/* Prints the seconds of the unit, for the benchmarks that time whole processes. */
#include "unit.h"

#include <stdio.h>

int main(void)
{
    return printf("%g\n", cholesky_seconds()) < 0;
}
