/* What the readers of the formats share. A new format is one opener here and a row in wave.c. */
#ifndef VK_READER_H
#define VK_READER_H

#include "sim/waveform/formats/wave.h"

bool vk_vcd_open(vk_wave *wave, vk_error *error);
bool vk_csv_open(vk_wave *wave, vk_error *error);
bool vk_zip_open(vk_wave *wave, vk_error *error);
bool vk_kingst_open(vk_wave *wave, vk_error *error);
bool vk_saleae_binary_open(vk_wave *wave, vk_error *error);
bool vk_saleae_folder_open(vk_wave *wave, const char *path, vk_error *error);

/* Adds a signal named `scope`.`name`, like `shape`, whose lines the caller has set aside. */
bool vk_wave_add_signal(vk_wave *wave, const char *scope, const char *name, vk_signal shape,
                        vk_error *error);

/* Adds a one-bit signal on the next line. */
bool vk_wave_add_channel(vk_wave *wave, const char *name, vk_error *error);

/* The name of a channel in a file that gives none. */
vk_string vk_wave_own_name(const char *path);

/* For formats that count samples: takes the stated rate, the user's or, failing both, 1 MHz. */
bool vk_wave_set_rate(vk_wave *wave, double stated, vk_error *error);

/* The time of a sample, after vk_wave_set_rate. */
bool vk_wave_sample_time(const vk_wave *wave, uint64_t sample, vk_time *time, vk_error *error);

void vk_wave_warn_cut(vk_wave *wave);

static inline void vk_batch_add(vk_batch *batch, vk_time time, uint32_t line, unsigned level) {
    batch->at[batch->count++] = (vk_change){time, line, level};
}

/* The level that a VCD or CSV character stands for, or VK_NO_LEVEL. */
vk_level vk_level_of(char letter);

#endif
