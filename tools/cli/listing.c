#include "tools/cli/listing.h"

#include "sim/output/report.h"
#include "sim/output/terminal.h"
#include "sim/output/timeline/wording.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static bool cannot_write(vk_error *error) {
    return VK_FAIL(error, "cannot write to standard output: %s", strerror(errno));
}

bool vk_listing_open(vk_listing *listing, vk_error *error) {
    listing->stream = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
    return listing->stream || cannot_write(error);
}

static void print_row(const vk_listing *listing, const vk_sheet_picture *picture) {
    const vk_module *module =
        listing->circuit->modules.at[picture->module ? picture->module - 1 : 0];
    if (!listing->sheet.count)
        fprintf(listing->stream, "%s%s\n", picture->module ? "module" : "",
                vk_timeline_heading().text);
    if (picture->module)
        fprintf(listing->stream, "%6u", picture->module);
    fprintf(listing->stream, "%s\n", vk_timeline_row(&picture->shown, picture->board).text);
    /* Words cannot give the picture on a matrix. */
    if (module->setup.board && !picture->board->digit_count && picture->shown.picture.brightness)
        vk_draw_picture(listing->stream, picture->board, &picture->shown.picture, NULL, "    ",
                        vk_wants_colour(listing->stream));
}

static void take_picture(void *context, unsigned module, const vk_shown *shown) {
    vk_listing *listing = context;
    vk_contact_sheet *sheet = &listing->sheet;
    vk_sheet_picture picture = {&listing->circuit->modules.at[module]->board,
                                listing->circuit->modules.count > 1 ? module + 1 : 0, *shown};
    if (shown->start > listing->to || shown->end < listing->from)
        return;
    if (listing->json)
        vk_print_picture_json(listing->stream, shown, picture.board, picture.module);
    else
        print_row(listing, &picture);
    if (sheet->count < VK_SHEET_PICTURES)
        sheet->at[sheet->count] = picture;
    sheet->count++;
}

void vk_listing_attach(vk_listing *listing, vk_watches *watches, const vk_circuit *circuit) {
    listing->circuit = circuit;
    for (size_t i = 0; i < watches->count; i++) {
        watches->at[i].listener = take_picture;
        watches->at[i].context = listing;
    }
}

static void print_frame(void *context, const vk_sim *sim) {
    const vk_listing *listing = context;
    size_t count = listing->circuit->modules.count;
    size_t module = 0; /* from 1; 0 if there is only one */
    for (size_t i = 0; count > 1 && i < count; i++)
        module = &listing->circuit->modules.at[i]->sim == sim ? i + 1 : module;
    if (listing->json)
        vk_print_frame_json(listing->stream, sim, module);
    else
        vk_print_frame(listing->stream, sim, module);
}

void vk_listing_attach_to_frames(vk_listing *listing, vk_circuit *circuit) {
    listing->circuit = circuit;
    for (size_t i = 0; i < circuit->modules.count; i++) {
        listing->frame_observer[i] = (vk_observer){.context = listing, .frame = print_frame};
        vk_sim_observe(&circuit->modules.at[i]->sim, &listing->frame_observer[i]);
    }
}

static int by_module_and_time(const void *a, const void *b) {
    const vk_sheet_picture *left = a;
    const vk_sheet_picture *right = b;
    if (left->module != right->module)
        return left->module < right->module ? -1 : 1;
    return (left->shown.start > right->shown.start) - (left->shown.start < right->shown.start);
}

bool vk_listing_flush(vk_listing *listing, vk_error *error) {
    vk_contact_sheet *sheet = &listing->sheet;
    qsort(sheet->at, VK_MIN(sheet->count, VK_SHEET_PICTURES), sizeof *sheet->at,
          by_module_and_time);
    return (fflush(listing->stream) == 0 && !ferror(listing->stream)) || cannot_write(error);
}

void vk_listing_close(vk_listing *listing) {
    if (listing->stream)
        fclose(listing->stream);
    listing->stream = NULL;
}
