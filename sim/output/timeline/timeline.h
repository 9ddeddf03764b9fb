/* Reduces the states of a display to the pictures that a person would see, in constant memory.
 *
 * - A state that lasts VK_VISIBLE is a picture.
 * - A shorter state is a transition if it lights only what the states before and after it light.
 *   Otherwise it is a picture (a flash) if it lasts one display cycle.
 * - A loop that draws one picture again and again, with short states between, shows that picture.
 * - VK_BLINK or more with none of these is one blur, of every LED that was lit.
 * - The dark time before the first picture is left out. */
#ifndef VK_TIMELINE_H
#define VK_TIMELINE_H

#include "sim/engine/core/sim.h"

typedef struct {
    vk_time start, end;
    vk_time busy; /* how long the host had spent on display data and key reads, by `start` */
    vk_picture picture;
    bool blur;
} vk_shown;

typedef void vk_show_picture(void *context, const vk_shown *shown);

typedef struct {
    const vk_sim *sim;
    vk_show_picture *show; /* gets each picture once its end is known */
    void *context;
    vk_observer observer;

    vk_shown state;   /* of the chip, now */
    bool state_adds;  /* it lights something that the state before it did not */
    vk_shown picture; /* the latest, whose end is not known yet */
    bool has_picture, in_loop;

    /* Of the short states since that picture was last seen. */
    vk_shown flash; /* it waits for the state after it; dark if there is none */
    vk_shown peak;  /* the latest that was built up and then taken down */
    vk_shown leader;
    vk_time lead; /* by which `leader` was shown longer than all others together */
    vk_shown blur;

    vk_time busy, last_write;
    vk_time reading; /* the part of `busy` that came after `last_write` */
} vk_timeline;

void vk_timeline_attach(vk_timeline *timeline, vk_sim *sim, vk_show_picture *show, void *context);

/* Gives `show` the remaining pictures, as if the run ended now. The timeline itself can go on.
 * The last state counts however short it is, unless `only_steady` is set. */
void vk_timeline_finish(const vk_timeline *timeline, bool only_steady, vk_show_picture *show,
                        void *context);

/* Whether `picture` lights only LEDs that `a` or `b` lights. */
bool vk_picture_within(const vk_picture *picture, const vk_picture *a, const vk_picture *b);

#endif
