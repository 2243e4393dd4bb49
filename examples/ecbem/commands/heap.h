#ifndef COMMANDS_HEAP_H
#define COMMANDS_HEAP_H

/*
 * Asks for huge pages at the start of the heap, where all of a small model then fits. Touching its
 * matrices page by page would take an eighth of the run. It does nothing without glibc.
 */
void prepare_heap(void);

#endif
