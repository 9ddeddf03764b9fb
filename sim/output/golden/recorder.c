#include "sim/base/outfile.h"
#include "sim/base/units.h"
#include "sim/engine/board/font.h"
#include "sim/output/golden/snapshot.h"
#include "sim/output/terminal.h"

#include <errno.h>

const char *const vk_section_names[VK_SECTIONS] = {"display", "frames", "edges"};

static void write_picture(FILE *stream, const vk_module_recorder *recorder, vk_time time,
                          const vk_picture *picture, bool blur) {
    const vk_board *board = recorder->sim->board;
    fprintf(stream, "\nat %s\n", vk_time_exact(time - recorder->sim->start).text);
    if (recorder->illustrated) {
        vk_draw_picture(stream, board, picture, NULL, "#  ", false);
        if (board->digit_count)
            fprintf(stream, "#  \"%s\"\n", vk_picture_text(picture, board).text);
    }
    fprintf(stream, "%s brightness %d grids %d lit", blur ? "blur" : "picture", picture->brightness,
            picture->grids);
    for (unsigned grid = 0; grid < board->part->grid_pins; grid++)
        fprintf(stream, " %02x", picture->rows[grid]);
    fputc('\n', stream);
}

typedef struct {
    FILE *stream;
    const vk_module_recorder *recorder;
} last_pictures;

static void take_last_picture(void *context, vk_time time, const vk_picture *picture, bool blur) {
    const last_pictures *last = context;
    write_picture(last->stream, last->recorder, time, picture, blur);
}

static void take_filtered(void *context, vk_time time, const vk_picture *picture, bool blur) {
    const vk_module_recorder *recorder = context;
    write_picture(recorder->sections[VK_COMPARE_DISPLAY], recorder, time, picture, blur);
}

static void take_picture(void *context, vk_time time, const vk_picture *picture) {
    vk_module_recorder *recorder = context;
    vk_picture_filter_add(&recorder->filter, time, picture);
}

static void take_frame(void *context, const vk_sim *sim) {
    const vk_module_recorder *recorder = context;
    const vk_frame *frame = &sim->frame;
    if (frame->count)
        fprintf(recorder->sections[VK_COMPARE_FRAMES], "frame%s\n", vk_frame_bytes(frame).text);
}

static void take_pins(void *context, const vk_sim *sim) {
    vk_module_recorder *recorder = context;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        if (vk_pin_is(sim->pins ^ recorder->levels, pin, VK_PIN_HIGH))
            fprintf(recorder->sections[VK_COMPARE_EDGES], "edge %s %s %d\n",
                    vk_time_exact(sim->now - recorder->sim->start).text, vk_pin_name(pin),
                    vk_pin_is(sim->pins, pin, VK_PIN_HIGH));
    }
    recorder->levels = sim->pins;
}

static bool attach_module(vk_module_recorder *recorder, vk_sim *sim, unsigned sections,
                          vk_error *error) {
    recorder->sim = sim;
    recorder->levels = VK_ALL_HIGH;
    for (vk_section section = 0; section < VK_SECTIONS; section++) {
        if (!(sections >> section & 1))
            continue;
        recorder->sections[section] = vk_scratch_file(error);
        if (!recorder->sections[section])
            return false;
    }
    recorder->filter = (vk_picture_filter){
        .context = recorder, .emit = take_filtered, .since = sim->now, .blur_since = sim->now};
    recorder->observer = (vk_observer){
        .context = recorder,
        .picture = recorder->sections[VK_COMPARE_DISPLAY] ? take_picture : NULL,
        .frame = recorder->sections[VK_COMPARE_FRAMES] ? take_frame : NULL,
        .pins = recorder->sections[VK_COMPARE_EDGES] ? take_pins : NULL,
    };
    vk_sim_observe(sim, &recorder->observer);
    return true;
}

bool vk_recorder_attach(vk_recorder *recorder, vk_circuit *circuit, unsigned sections,
                        bool illustrated, vk_error *error) {
    *recorder = (vk_recorder){.circuit = circuit};
    for (size_t i = 0; i < circuit->modules.count; i++) {
        recorder->modules[i].illustrated = illustrated;
        if (!attach_module(&recorder->modules[i], &circuit->modules.at[i]->sim, sections, error))
            return false;
    }
    return true;
}

vk_short_string vk_section_heading(vk_section section, size_t module) {
    return module ? vk_format_short("[%s %zu]", vk_section_names[section], module + 1)
                  : vk_format_short("[%s]", vk_section_names[section]);
}

static bool write_sections(const vk_module_recorder *recorder, size_t module, FILE *stream) {
    for (vk_section section = 0; section < VK_SECTIONS; section++) {
        FILE *scratch = recorder->sections[section];
        if (!scratch)
            continue;
        fprintf(stream, "\n%s\n", vk_section_heading(section, module).text);
        if (!vk_copy_stream(scratch, stream) || fseek(scratch, 0, SEEK_END) != 0)
            return false;
        if (section == VK_COMPARE_DISPLAY) {
            vk_picture_filter filter = recorder->filter;
            filter.context = &(last_pictures){stream, recorder};
            filter.emit = take_last_picture;
            vk_picture_filter_finish(&filter, recorder->sim->now);
        }
    }
    return true;
}

bool vk_recorder_write(const vk_recorder *recorder, FILE *stream, const char *path,
                       vk_error *error) {
    bool ok = true;
    fprintf(stream, "vksim-snapshot %d\n", VK_SNAPSHOT_FORMAT);
    if (path)
        vk_write_settings(stream, recorder->circuit, path);
    for (size_t i = 0; ok && i < recorder->circuit->modules.count; i++)
        ok = write_sections(&recorder->modules[i], i, stream);
    fputs("\nend\n", stream);
    return (ok && fflush(stream) == 0) ||
           VK_FAIL(error, "cannot write the snapshot: %s", strerror(errno));
}

void vk_recorder_close(vk_recorder *recorder) {
    for (size_t i = 0; i < VK_MAX_MODULES; i++) {
        for (vk_section section = 0; section < VK_SECTIONS; section++) {
            if (recorder->modules[i].sections[section])
                fclose(recorder->modules[i].sections[section]);
            recorder->modules[i].sections[section] = NULL;
        }
    }
}
