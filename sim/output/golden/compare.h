/* Finds the first difference between two snapshots. */
#ifndef VK_COMPARE_H
#define VK_COMPARE_H

#include "sim/engine/remarks.h"
#include "sim/output/difference.h"
#include "sim/output/golden/cursor.h"

typedef struct {
    vk_compare_level level;
    vk_tolerance tolerance;
    const vk_board *board;
    size_t module, module_count; /* which module is compared, from 0, and how many the run has */
    vk_side expected, actual;
} vk_comparison;

/* compare.c: the levels that go record by record, which are all but `timed`. */
bool vk_compare_records(const vk_comparison *how, vk_difference *difference, vk_error *error);

/* Fails if the golden, as far as it has been read, has modules that the run would leave
 * unchecked. */
bool vk_compares_every_module(const vk_comparison *how, const vk_snapshot *golden, vk_error *error);

/* compare_timed.c. What could not be compared goes into `caveats`. */
bool vk_compare_timed(const vk_comparison *how, vk_difference *difference, vk_remarks *caveats,
                      vk_error *error);

/* picture_difference.c: a difference with both pictures and their captions, and no summary yet.
 * Either record may be past its end. */
vk_difference vk_difference_of_pictures(const vk_record *expected, const vk_record *actual,
                                        const vk_board *board);

/* Adds to the summary how the two pictures differ. */
void vk_name_picture_difference(vk_difference *difference, const vk_board *board);

#endif
