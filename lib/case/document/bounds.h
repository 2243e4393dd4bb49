/* What a case file may hold. doc/case-files.md lists these limits. */
#ifndef CASE_DOCUMENT_BOUNDS_H
#define CASE_DOCUMENT_BOUNDS_H

enum {
    FORMAT_VERSION = 1,
    MAX_FILE_BYTES = 32 << 20,
    MAX_NESTING = 32,
    MAX_VALUES = 2000000, /* with aliases expanded */
    MAX_VALUE_BYTES = 4096,
    MAX_NAME_BYTES = 200,
    MAX_ENTRIES = 50000, /* in one section */
    MAX_ANCHORS = 2000,
    MAX_PLACEMENTS = 500000, /* conditions times the bodies that each may act on */
    MAX_EDGES = 200000,
    MAX_ELEMENTS = 1000000, /* on one edge */
    MAX_STEPS = 1000000
};

#endif
