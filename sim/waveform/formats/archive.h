/* The formats that are zip files. Each opener owns the archive, whether or not it succeeds. */
#ifndef VK_ARCHIVE_H
#define VK_ARCHIVE_H

#include "sim/waveform/formats/edges.h"

#include <ini.h>

bool vk_sigrok_open(vk_wave *wave, zip_t *zip, vk_error *error);
bool vk_dsview_open(vk_wave *wave, zip_t *zip, vk_error *error);
bool vk_saleae_session_open(vk_wave *wave, zip_t *zip, vk_error *error);

/* A small entry as text, to be freed. NULL on failure. */
char *vk_archive_text(vk_wave *wave, zip_t *zip, const char *entry, vk_error *error);

/* What the INI entries of sigrok and DSView have in common. */
typedef struct {
    double sample_rate;
    uint64_t unit_size, samples, blocks, version, device_mode;
    bool analog;
    vk_short_string capture_file;
    vk_short_string probes[VK_MAX_CURSORS + 1]; /* empty where disabled */
    vk_short_string bad_key;
} vk_capture_info;

bool vk_archive_info(vk_wave *wave, zip_t *zip, const char *entry, vk_capture_info *info,
                     vk_error *error);

#endif
