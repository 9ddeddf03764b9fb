/* Turns SDL's events into actions on the scene. */
#ifndef VK_WINDOW_INPUT_H
#define VK_WINDOW_INPUT_H

#include "sim/window/scene.h"

#include <SDL.h>

typedef struct {
    enum { VK_GRAB_NOTHING, VK_GRAB_KEY, VK_GRAB_TIMELINE, VK_GRAB_SCOPE, VK_GRAB_BUTTON } what;
    vk_action action; /* of the button */
    vk_board_key key;
    double x;
    vk_time time;
} vk_grab;

/* `points` is how many of the scene's points make one unit of the pointer's place. */
void vk_take_input(vk_scene *scene, vk_grab *grab, const SDL_Event *event, double points);

#endif
