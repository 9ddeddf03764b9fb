/* The text snapshot; docs/goldens.md gives the format. Both sides of a comparison are read in this
 * form, from files, so memory does not grow with the recording. */
#ifndef VK_SNAPSHOT_H
#define VK_SNAPSHOT_H

#include "sim/base/input.h"
#include "sim/engine/circuit.h"
#include "sim/output/golden/picture_filter.h"

enum { VK_SNAPSHOT_FORMAT = 1 };

typedef enum { VK_COMPARE_DISPLAY, VK_COMPARE_FRAMES, VK_COMPARE_EDGES, VK_SECTIONS } vk_section;

extern const char *const vk_section_names[VK_SECTIONS];

/* recorder.c */
typedef struct {
    FILE *sections[VK_SECTIONS]; /* NULL for those that are not recorded */
    const vk_sim *sim;
    bool illustrated;
    vk_pins levels;
    vk_picture_filter filter;
    vk_observer observer;
} vk_module_recorder;

typedef struct {
    const vk_circuit *circuit;
    vk_module_recorder modules[VK_MAX_MODULES];
} vk_recorder;

/* `sections` has one bit for each. Close the recorder whether or not this succeeds. */
bool vk_recorder_attach(vk_recorder *recorder, vk_circuit *circuit, unsigned sections,
                        bool illustrated, vk_error *error);

/* Writes the snapshot so far; recording may go on. Settings go in if `path` says where it is. */
bool vk_recorder_write(const vk_recorder *recorder, FILE *stream, const char *path,
                       vk_error *error);

/* Safe on a zeroed recorder. */
void vk_recorder_close(vk_recorder *recorder);

/* "[display]" for the first module, which is 0, and "[display 2]" for the next. */
vk_short_string vk_section_heading(vk_section section, size_t module);

/* stored_settings.c: the lines that begin with "set". `path` is the snapshot's. */
void vk_write_settings(FILE *stream, const vk_circuit *circuit, const char *path);
bool vk_read_setting(vk_setup *stored, const char *path, const char *name, const char *value,
                     vk_error *error);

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
    vk_section section; /* that is being read */
    size_t module;      /* whose section that is, from 0 */
    bool ended;
    bool cut_short;                         /* the file ended with no line 'end' */
    unsigned sections_seen[VK_MAX_MODULES]; /* one bit for each */
} vk_snapshot;

bool vk_is_snapshot(const char *path);

/* Reads the first line and the settings, which go into `stored` unless it is NULL. The input is
 * open already; close it whether or not this succeeds. */
bool vk_snapshot_begin(vk_snapshot *snapshot, const char *path, vk_setup *stored, vk_error *error);

/* The next record of one section of one module. Every line on the way is checked. */
bool vk_snapshot_next(vk_snapshot *snapshot, vk_section section, size_t module, vk_record *record,
                      vk_error *error);

/* Whether any line that is still unread begins with "set". The input then stands at that line. */
bool vk_snapshot_has_more_settings(vk_input *input);

#endif
