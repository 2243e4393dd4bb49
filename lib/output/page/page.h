/* The report's page, with its style and scripts inside it. embed.py writes the definitions. */
#ifndef OUTPUT_PAGE_PAGE_H
#define OUTPUT_PAGE_PAGE_H

#include <stddef.h>

typedef struct page_part {
    const unsigned char *bytes;
    size_t count;
} page_part;

extern const page_part PAGE_BEFORE_RESULTS;
extern const page_part PAGE_AFTER_RESULTS;

#endif
