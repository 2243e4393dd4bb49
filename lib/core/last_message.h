/* What ecbem_last_message() gives. entry_points.py writes the calls that set it. */
#ifndef CORE_LAST_MESSAGE_H
#define CORE_LAST_MESSAGE_H

#include <ecbem/base.h>

void last_message_set(const char *text);

#endif
