/* What the user can do to a running program's inputs from the window. It knows nothing of pixels.
 */
#ifndef VK_CONTROLS_H
#define VK_CONTROLS_H

#include "sim/firmware/wiring.h"
#include "sim/window/player.h"

/* NULL for a file or a demo, which have no inputs. */
static inline vk_wiring *vk_player_wiring(const vk_player *player) {
    return player->show.firmware ? player->show.firmware->wiring : NULL;
}

/* A button gives its pin the other level while it is down. */
void vk_player_push(vk_player *player, int pin, bool down);

/* A switch gives it the other level from now on. */
void vk_player_flip(vk_player *player, int pin);

/* `share` is of the supply, from 0 to 1. */
void vk_player_slide(vk_player *player, int pin, double share);

/* Sends the text and a line feed to the serial port. */
void vk_player_send_line(vk_player *player, const char *text);

#endif
