/* The window's place in time, and how things stand there. It knows nothing of pixels. */
#ifndef VK_PLAYER_H
#define VK_PLAYER_H

#include "sim/output/draw/painter.h"
#include "sim/window/show.h"

/* So that a quick click outlasts every chip's scan, and a program's debounce. */
#define VK_SHORTEST_PRESS (120 * VK_MS)

typedef struct {
    vk_show show;
    vk_time time;
    double speed; /* simulated seconds per second */
    bool playing;
    vk_string message; /* of something that went wrong, or "" */

    /* Set by vk_player_look. */
    vk_board_view views[VK_MAX_MODULES];
    vk_playhead at;    /* this and the rest are of the selected module */
    vk_regs earlier;   /* a moment ago, to tell what has just changed */
    vk_module verdict; /* a finished copy */
} vk_player;

/* The first time that is still on every module's tape. */
vk_time vk_player_start(const vk_player *player);

/* For firmware, as far as it has run. */
static inline vk_time vk_player_end(const vk_player *player) {
    return player->show.tape->head->now;
}

/* Lets so much of the viewer's time pass. */
void vk_player_advance(vk_player *player, double seconds);

void vk_player_look(vk_player *player);

/* The stretch of simulated time that the eye blends, at this speed. */
vk_time vk_player_eye(const vk_player *player);

/* These pause. `direction` is 1 or -1. */
void vk_player_seek(vk_player *player, vk_time time);
void vk_player_step_edge(vk_player *player, int direction);
void vk_player_step_frame(vk_player *player, int direction);
void vk_player_step_finding(vk_player *player, int direction);

/* Plays on from as far as the firmware has run. */
void vk_player_go_live(vk_player *player);

void vk_player_toggle(vk_player *player);
void vk_player_change_speed(vk_player *player, int direction);

/* Keys that the user holds on the module before are released. */
void vk_player_select(vk_player *player, size_t module);

/* A key of the selected module. Only firmware can answer it. */
void vk_player_press(vk_player *player, const vk_board_key *key, bool down);

#endif
