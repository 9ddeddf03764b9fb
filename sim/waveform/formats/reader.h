/* Functions shared by the format readers.
 * To add a format, declare its open function here and add a row in wave.c. */
#ifndef VK_READER_H
#define VK_READER_H

#include "sim/waveform/formats/wave.h"

bool vk_vcd_open(vk_wave *wave, vk_error *error);
bool vk_csv_open(vk_wave *wave, vk_error *error);
bool vk_zip_open(vk_wave *wave, vk_error *error);
bool vk_kingst_open(vk_wave *wave, vk_error *error);
bool vk_saleae_binary_open(vk_wave *wave, vk_error *error);
bool vk_saleae_folder_open(vk_wave *wave, const char *path, vk_error *error);
bool vk_saleae_folder_guard(vk_file_guard *guard, const char *path, vk_error *error);

/* Adds a signal named `scope`.`name`, and copies its other fields from `shape`.
 * The caller must already have reserved the signal's lines. */
bool vk_wave_add_signal(vk_wave *wave, const char *scope, const char *name, vk_signal shape,
                        vk_error *error);

/* Adds a one-bit signal on the next line. */
bool vk_wave_add_channel(vk_wave *wave, const char *name, vk_error *error);

/* Makes a channel name from the file name, for a file that does not name its channel. */
vk_string vk_wave_own_name(const char *path);

/* Sets the sample rate, for formats that count samples.
 * Uses the user's rate or the rate stated in the file. If there is neither, uses 1 MHz. */
bool vk_wave_set_rate(vk_wave *wave, double stated, vk_error *error);

/* The time of a sample. Call vk_wave_set_rate first. */
bool vk_wave_sample_time(const vk_wave *wave, uint64_t sample, vk_time *time, vk_error *error);

enum { VK_MAX_ANALOG_LINE = 128 };

/* sigrok-cli writes analog channels among the lines of a VCD, as "A0: -1.25 V DC". Returns the
 * length of the line at `text` if it is such a line, or else 0. */
size_t vk_sigrok_analog_line(const char *text);

/* Records a warning that the file is truncated. */
void vk_wave_warn_cut(vk_wave *wave);

static inline void vk_batch_add(vk_batch *batch, vk_time time, uint32_t line, unsigned level) {
    batch->at[batch->count++] = (vk_change){time, line, level};
}

/* The level that a VCD or CSV character stands for, or VK_NO_LEVEL. */
vk_level vk_level_of(char letter);

#endif
