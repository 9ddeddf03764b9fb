/* The cases of a folder: each waveform with the golden of its name, and each golden on the
 * input that it names. */
#ifndef VK_CASES_H
#define VK_CASES_H

#include "sim/base/array.h"
#include "tools/cli/programs.h"

typedef struct {
    char *name;                /* of its waveform or else its golden, inside the folder */
    size_t stem;               /* the length of the name without its extension */
    char *golden;              /* a path */
    char *input;               /* a path; NULL if there is none */
    const vk_program *program; /* that runs the input; NULL for a waveform */
    bool paired;               /* the input is the waveform of the golden's name */
} vk_folder_case;

typedef VK_ARRAY(vk_folder_case) vk_folder_cases;

/* In the order of their names. With `may_be_new`, the folder of goldens need not exist yet.
 * Free the cases whether or not this succeeds. */
bool vk_find_cases(vk_folder_cases *cases, const char *folder, const char *golden_folder,
                   bool may_be_new, vk_error *error);

/* From 0. It depends only on the case's own name, so new cases move no others. */
unsigned vk_shard_of(const vk_folder_case *one, unsigned shards);

void vk_free_case(vk_folder_case *one);

#endif
