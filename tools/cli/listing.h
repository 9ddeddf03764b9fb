/* The lists that are printed during a run: the pictures of `vksim timeline`, which are also kept
 * for a contact sheet, and the frames of `vksim decode`. */
#ifndef VK_LISTING_H
#define VK_LISTING_H

#include "sim/output/draw/png.h"
#include "sim/output/timeline/watch.h"

typedef struct {
    /* Set by the caller. */
    bool json;
    vk_time from, to; /* pictures that are up at no moment between these are left out */

    FILE *stream;
    const vk_circuit *circuit;
    vk_contact_sheet sheet;
    vk_observer frame_observer[VK_MAX_MODULES];
} vk_listing;

/* Takes a copy of standard output, since that is lent to firmware while it runs. */
bool vk_listing_open(vk_listing *listing, vk_error *error);

void vk_listing_attach(vk_listing *listing, vk_watches *watches, const vk_circuit *circuit);

void vk_listing_attach_to_frames(vk_listing *listing, vk_circuit *circuit);

/* Fails if a line could not be written. */
bool vk_listing_flush(vk_listing *listing, vk_error *error);

/* Safe on a zeroed listing. */
void vk_listing_close(vk_listing *listing);

#endif
