/* The text snapshot; docs/snapshots.md gives the format. Both sides of a comparison are read in
 * this form, from files, so memory does not grow with the recording. */
#ifndef VK_SNAPSHOT_H
#define VK_SNAPSHOT_H

#include "sim/base/input.h"
#include "sim/engine/circuit.h"
#include "sim/output/golden/picture_filter.h"
#include "sim/output/golden/rhythm.h"
#include "sim/output/timeline/timeline.h"

enum { VK_SNAPSHOT_FORMAT = 2 };

/* Each level of comparison has a section. */
extern const char *const vk_section_names[VK_COMPARE_LEVELS];

static inline bool vk_level_has_pictures(vk_compare_level level) {
    return level == VK_COMPARE_DISPLAY || level == VK_COMPARE_TIMED;
}

/* The word that begins a picture's line. */
static inline const char *vk_picture_keyword(vk_compare_level section, bool blur) {
    if (section == VK_COMPARE_TIMED)
        return blur ? "seen-blur" : "seen";
    return blur ? "blur" : "picture";
}

/* recorder.c */
typedef struct {
    FILE *sections[VK_COMPARE_LEVELS]; /* NULL for those that are not recorded */
    const vk_sim *sim;
    bool to_keep;           /* it will be a golden, and is not just for one comparison */
    vk_compare_level drawn; /* the section of a golden whose pictures are drawn in comments */
    uint64_t pictures;      /* of the timeline, so far */
    vk_rhythm rhythm;
    vk_pins levels;
    vk_picture_filter filter;
    vk_timeline timeline;
    vk_observer observer;
} vk_module_recorder;

typedef struct {
    const vk_circuit *circuit;
    vk_module_recorder modules[VK_MAX_MODULES];
} vk_recorder;

/* Both kinds of pictures are always recorded. `sections` has one bit for each other section.
 * Close the recorder whether or not this succeeds. */
bool vk_recorder_attach(vk_recorder *recorder, vk_circuit *circuit, unsigned sections, bool to_keep,
                        vk_error *error);

/* Writes the snapshot so far; recording may go on. Settings go in if `path` says where it is. */
bool vk_recorder_write(const vk_recorder *recorder, FILE *stream, const char *path,
                       vk_error *error);

/* Safe on a zeroed recorder. */
void vk_recorder_close(vk_recorder *recorder);

/* "[display]" for the first module, which is 0, and "[display 2]" for the next. */
vk_short_string vk_section_heading(vk_compare_level section, size_t module);

/* stored_settings.c. `path` is the snapshot's. */
bool vk_read_setting(vk_setup *stored, const char *path, const char *name, const char *value,
                     vk_error *error);

/* To be freed; NULL if memory runs out. `part` is a module's chip, if that is known. */
char *vk_setting_line(vk_setting setting, const vk_part *part, const char *snapshot);

/* Whether a check of their folder pairs the two: NAME.vcd beside NAME.golden. */
bool vk_pairs_with_golden(const char *input, const char *golden);

/* The length of a waveform's path without its extension, or 0 for another kind of file. */
size_t vk_waveform_stem(const char *path);

/* header.c: the version and the settings, for the snapshot that will replace `path`. */
bool vk_write_settings(FILE *stream, const vk_circuit *circuit, const char *path, vk_error *error);

/* Whether an update stores "compare" and "tolerance". The levels `frames` and `edges` are stored
 * only in place of another level, so that a plain check of a new snapshot compares pictures. */
bool vk_stores_level(const vk_setup *settings, const vk_setup *stored);

/* reader.c */
typedef struct {
    bool present;   /* false after the last one */
    vk_shown shown; /* its `start` is also the time of a frame or an edge */
    vk_pin pin;
    bool level;
    char frame[3 * VK_FRAME_BYTES + 32];
} vk_record;

/* What has been read so far about one module. */
typedef struct {
    unsigned sections; /* one bit for each */
    vk_time until;     /* the end of the run, or 0 */
    bool reads_keys;
    vk_time last_read;   /* of the keys; 0 if that is not known */
    vk_time loop_period; /* or 0 */
} vk_stored_module;

typedef struct {
    vk_input input;
    unsigned version;
    vk_compare_level section; /* that is being read */
    size_t module;            /* whose section that is, from 0 */
    bool ended;
    bool cut_short; /* the file ended with no line 'end' */
    vk_stored_module modules[VK_MAX_MODULES];
} vk_snapshot;

bool vk_is_snapshot(const char *path);

/* Reads the first line and the settings, which go into `stored` unless it is NULL. The input is
 * open already; close it whether or not this succeeds. If there is no section, `ended` is set. */
bool vk_snapshot_begin(vk_snapshot *snapshot, const char *path, vk_setup *stored, vk_error *error);

/* Opens the file, and does the same. */
bool vk_snapshot_open(vk_snapshot *snapshot, const char *path, vk_setup *stored, vk_error *error);

/* As many settings as can be read; none from a file that is no snapshot. To be freed. */
vk_setup vk_snapshot_settings(const char *path);

/* The next record of one section of one module. Every line on the way is checked. */
bool vk_snapshot_next(vk_snapshot *snapshot, vk_compare_level section, size_t module,
                      vk_record *record, vk_error *error);

/* Whether any line that is still unread is a setting. The input then stands at that line. */
bool vk_snapshot_has_more_settings(vk_input *input);

/* If the line is a setting, this splits it, in place. */
bool vk_split_setting(char *line, const char **name, const char **value);

#endif
