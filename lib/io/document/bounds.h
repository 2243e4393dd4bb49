/* What a case file may hold. doc/case-files.md lists these limits. */
#ifndef IO_DOCUMENT_BOUNDS_H
#define IO_DOCUMENT_BOUNDS_H

enum {
    FORMAT_VERSION = 1,
    MAX_FILE_BYTES = 8 << 20,
    MAX_NESTING = 32,
    MAX_VALUES = 1000000, /* with aliases expanded */
    MAX_VALUE_BYTES = 4096,
    MAX_NAME_BYTES = 200,
    MAX_ENTRIES = 2000,      /* in one section, and anchors in one file */
    MAX_PLACEMENTS = 500000, /* conditions times the bodies that each may act on */
    MAX_EDGES = 100000,
    MAX_ELEMENTS = 1000000, /* on one edge */
    MAX_STEPS = 1000000
};

#endif
