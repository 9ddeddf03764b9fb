/* The formats that are zip files.
 * Each open function takes ownership of the archive, even if it fails. */
#ifndef VK_ARCHIVE_H
#define VK_ARCHIVE_H

#include "sim/waveform/formats/edges.h"

#include <ini.h>

bool vk_sigrok_open(vk_wave *wave, zip_t *zip, vk_error *error);
bool vk_dsview_open(vk_wave *wave, zip_t *zip, vk_error *error);
bool vk_saleae_session_open(vk_wave *wave, zip_t *zip, vk_error *error);

/* Reads a small zip entry as text. The caller frees it. Returns NULL on failure. */
char *vk_archive_text(vk_wave *wave, zip_t *zip, const char *entry, vk_error *error);

/* The capture settings, which both sigrok and DSView store in an INI entry. */
typedef struct {
    double sample_rate;
    uint64_t unit_size, samples, blocks, version, device_mode;
    bool analog;
    vk_short_string capture_file;
    vk_short_string probes[VK_MAX_CURSORS + 1]; /* names; empty for a disabled probe */
    vk_short_string bad_key;
} vk_capture_info;

bool vk_archive_info(vk_wave *wave, zip_t *zip, const char *entry, vk_capture_info *info,
                     vk_error *error);

#endif
