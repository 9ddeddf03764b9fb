/* What stands behind the library's `vksim *`. */
#ifndef VK_HANDLE_H
#define VK_HANDLE_H

#include "sim/api/vksim/vksim.h"
#include "sim/output/report.h"

/* Chips that share any pin are in one circuit. It lasts until the last of them is freed. */
typedef struct {
    vk_circuit circuit;
    vksim *first;        /* of its chips, which are linked by `next` */
    uint32_t line_count; /* the numbers below this are taken */
    uint64_t calls;      /* pin calls, waits and presses so far */
} vk_chip_group;

typedef VK_ARRAY(vk_shown) vk_shown_list;

struct vksim {
    vk_chip_group *group;
    vksim *next;
    vk_module *module; /* in the group's circuit */
    vk_error error;    /* empty while all is well */
    vk_time call_time;
    bool records;
    vk_file_guard guard;

    vk_timeline timeline;
    vk_shown_list pictures; /* those that have ended, and after a verdict the rest too */
    size_t ended_pictures;
    vk_digest ended_digest;

    /* The verdict so far. */
    bool judged;
    uint64_t judged_at; /* the group's `calls` then */
    vk_module finished;
    vk_report verdict;
    vk_difference difference;
    vk_digest digest;
    vk_digits_text text, picture_text;
    vksim_picture picture;
    vksim_finding findings[VK_MAX_FINDINGS];
    char *report, *json;
};

static inline bool vk_handle_ok(const vksim *chip) {
    return chip && !*chip->error.text;
}

/* pictures.c: begins the timeline anew, for a chip that has just been powered. */
void vk_handle_watch_pictures(vksim *chip);

/* Brings `pictures` and `digest` up to the present. */
void vk_handle_finish_pictures(vksim *chip);

/* look.c: makes the verdict so far. False after an error. */
bool vk_handle_judge(vksim *chip);

#endif
