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

struct vksim {
    vk_chip_group *group;
    vksim *next;
    vk_module *module; /* in the group's circuit */
    vk_error error;    /* empty while all is well */
    vk_time call_time;
    bool records;
    vk_file_guard guard;

    /* The verdict so far. */
    bool judged;
    uint64_t judged_at; /* the group's `calls` then */
    vk_module finished;
    vk_report verdict;
    vk_difference difference;
    vk_digits_text text;
    vksim_finding findings[VK_MAX_FINDINGS];
    char *report, *json;
};

static inline bool vk_handle_ok(const vksim *chip) {
    return chip && !*chip->error.text;
}

#endif
