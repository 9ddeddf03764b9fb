/* How to play a waveform file through a circuit. A golden may be such a file. This lets sim/output
 * play one without depending on sim/waveform, which has the only implementation. */
#ifndef VK_WAVEFORM_PLAYER_H
#define VK_WAVEFORM_PLAYER_H

#include "sim/engine/circuit.h"

typedef struct {
    bool (*is_waveform)(const char *path);
    vk_circuit *(*open)(const char *path, const vk_setup *settings, vk_error *error); /* or NULL */
    bool (*play_whole)(vk_circuit *opened, vk_error *error); /* fails if the file is cut short */
    void (*close)(vk_circuit *opened);
} vk_waveform_player;

#endif
