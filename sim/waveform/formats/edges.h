/* Shared code for formats that store each channel separately.
 * Each channel has a cursor that steps through its edges. The edges are merged in time order. */
#ifndef VK_EDGES_H
#define VK_EDGES_H

#include "sim/waveform/formats/reader.h"

#include <zip.h>

enum { VK_MAX_CURSORS = 64 };

#define VK_SALEAE_MAGIC UINT64_C(0x3E4541454C41533C) /* "<SALEAE>" */

typedef struct vk_cursor vk_cursor;

/* Moves the cursor to its next time and level. After the last edge, sets the time to VK_NEVER. */
typedef bool vk_cursor_step(vk_wave *wave, vk_cursor *cursor, vk_error *error);

struct vk_cursor {
    vk_time time;
    bool level;
    bool in_gap; /* nothing is recorded from `time` until `resumes_at` */
    bool begun;
    vk_time resumes_at, chunk_end;
    unsigned channel, version;
    uint64_t sample, end_sample;
    uint64_t items_left, blocks_left, block;
    VK_ARRAY(uint8_t) runs;
    size_t runs_used;
    /* Bytes come from a zip entry or, if `entry` is NULL, from `offset` in a plain file. */
    zip_file_t *entry;
    int descriptor;
    bool owns_descriptor;
    uint64_t offset;
    size_t used, filled;
    uint8_t buffer[16384];
};

typedef struct {
    zip_t *zip;
    vk_cursor_step *step;
    size_t count;
    vk_cursor *cursors[VK_MAX_CURSORS];
} vk_edges;

/* Makes the wave read through cursors. Takes ownership of `zip`, which may be NULL. */
bool vk_edges_begin(vk_wave *wave, zip_t *zip, vk_cursor_step *step, vk_error *error);

/* Adds a channel and returns its cursor, or NULL on failure.
 * By default, the cursor reads from the wave's own file. */
vk_cursor *vk_edges_add(vk_wave *wave, const char *name, vk_error *error);

/* Makes the cursor read from this zip entry. */
bool vk_cursor_enter(vk_wave *wave, vk_cursor *cursor, const char *entry, vk_error *error);

/* Refills the buffer if it is empty. Afterwards, `used == filled` means the end of the data. */
bool vk_cursor_fill(vk_wave *wave, vk_cursor *cursor, vk_error *error);

/* Reads a little-endian number of up to 8 bytes. Running out of bytes is an error. */
bool vk_cursor_number(vk_wave *wave, vk_cursor *cursor, unsigned size, uint64_t *number,
                      vk_error *error);
bool vk_cursor_real(vk_wave *wave, vk_cursor *cursor, double *real, vk_error *error);
bool vk_cursor_skip(vk_wave *wave, vk_cursor *cursor, uint64_t size, vk_error *error);

#endif
