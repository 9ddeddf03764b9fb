/* The text snapshot; docs/goldens.md gives the format. Both sides of a comparison are read in this
 * form, from files, so memory does not grow with the recording. */
#ifndef VK_SNAPSHOT_H
#define VK_SNAPSHOT_H

#include "sim/engine/core/sim.h"
#include "sim/output/golden/picture_filter.h"

enum { VK_SNAPSHOT_FORMAT = 1 };

typedef enum { VK_COMPARE_DISPLAY, VK_COMPARE_FRAMES, VK_COMPARE_EDGES, VK_SECTIONS } vk_section;

extern const char *const vk_section_names[VK_SECTIONS];

/* recorder.c */
typedef struct {
    FILE *sections[VK_SECTIONS]; /* NULL for those that are not recorded */
    const vk_board *board;
    bool illustrated;
    vk_time start;
    uint32_t levels;
    vk_picture_filter seen;
    vk_observer observer;
} vk_recorder;

/* `sections` has a bit for each. Close the recorder whether or not this succeeds. */
bool vk_recorder_attach(vk_recorder *recorder, vk_sim *sim, unsigned sections, bool illustrated,
                        vk_error *error);

/* Writes the snapshot so far; recording may go on. Settings go in if `path` says where it is. */
bool vk_recorder_write(const vk_recorder *recorder, const vk_sim *sim, FILE *stream,
                       const char *path, vk_error *error);

void vk_recorder_close(vk_recorder *recorder);

/* reader.c */
typedef struct {
    bool present; /* false after the last one */
    vk_time time;
    vk_picture picture;
    bool blur;
    vk_pin pin;
    bool level;
    char frame[3 * VK_FRAME_BYTES + 32];
} vk_record;

typedef struct {
    vk_input input;
    vk_section section; /* that is being read; VK_SECTIONS in the settings */
    bool ended;
    unsigned sections_seen;
} vk_snapshot;

bool vk_is_snapshot(const char *path);

/* Reads the first line and the settings, which go into `stored` unless it is NULL. The input is
 * open already; close it whether or not this succeeds. */
bool vk_snapshot_begin(vk_snapshot *snapshot, const char *path, vk_setup *stored, vk_error *error);

/* The next record of one section. Every line on the way is checked. */
bool vk_snapshot_next(vk_snapshot *snapshot, vk_section section, vk_record *record,
                      vk_error *error);

#endif
