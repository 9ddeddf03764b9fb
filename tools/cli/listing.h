/* What `vksim timeline` does with each picture: it prints it, and keeps it for a contact sheet. */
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
} vk_listing;

/* Takes a copy of standard output, since that is lent to firmware while it runs. */
bool vk_listing_open(vk_listing *listing, vk_error *error);

void vk_listing_attach(vk_listing *listing, vk_watches *watches, const vk_circuit *circuit);

/* Fails if a picture could not be written. */
bool vk_listing_flush(vk_listing *listing, vk_error *error);

/* Safe on a zeroed listing. */
void vk_listing_close(vk_listing *listing);

#endif
