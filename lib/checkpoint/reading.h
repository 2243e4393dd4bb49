/* What the parts of the reader of checkpoints share. */
#ifndef CHECKPOINT_READING_H
#define CHECKPOINT_READING_H

#include "checkpoint/checkpoint.h"

/* The estimate of a step that was solved without a tolerance. */
#define UNKNOWN_ERROR (-1.0)

typedef struct checkpoint_reader {
    word_file file;
    arena scratch;
    const description *given;
    uint64_t version;
    double tolerance; /* of the run that wrote it, or 0 */
    bool is_fixed;    /* its mesh */
} checkpoint_reader;

static inline ecbem_status checkpoint_malformed(message *why)
{
    return FAIL(why, ECBEM_ERROR_FORMAT, "its contents do not fit together");
}

/* Reads the number of items that follow, each of at least `words`. There is one at least. */
ecbem_status checkpoint_get_count(word_file *file, size_t words, size_t *count, message *why);

/* Adds a mesh to the solution. It holds, even if this version would mesh the model otherwise. */
ecbem_status checkpoint_get_mesh(checkpoint_reader *in, solution *run, message *why);
/* The steps on those meshes, and the words of the loads. */
ecbem_status checkpoint_get_history(checkpoint_reader *in, solution *run, message *why);

/* Gives every step this estimate, if the solver has a tolerance. */
void checkpoint_note_errors(const solution *run, double error);

/* All that follows the fingerprints in a file of format 1 or 2, but for its checksum. */
ecbem_status checkpoint_get_earlier(checkpoint_reader *in, solution *run, uint64_t *flags,
                                    message *why);
/* Works out what those formats lack, once the mesh is assembled. */
ecbem_status checkpoint_complete_earlier(checkpoint_reader *in, solution *run, message *why);

/* Refuses a file that was written with another tolerance or way of following. */
ecbem_status checkpoint_check_settings(const checkpoint_reader *in, uint64_t follow, message *why);

#endif
