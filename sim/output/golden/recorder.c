#include "sim/base/outfile.h"
#include "sim/base/units.h"
#include "sim/engine/board/font.h"
#include "sim/output/golden/snapshot.h"
#include "sim/output/terminal.h"

#include <errno.h>

const char *const vk_section_names[VK_COMPARE_LEVELS] = {"display", "timeline", "frames", "edges"};

static vk_short_string time_in_run(const vk_module_recorder *recorder, vk_time time) {
    return vk_time_exact(time - recorder->sim->start);
}

/* Where pictures go: a section's scratch file or, for the last ones, the snapshot itself. */
typedef struct {
    const vk_module_recorder *recorder;
    vk_compare_level section;
    FILE *stream;
} target;

static void write_picture(void *context, const vk_shown *shown) {
    const target *to = context;
    const vk_module_recorder *recorder = to->recorder;
    const vk_board *board = recorder->sim->board;
    const vk_picture *picture = &shown->picture;
    bool drawn = recorder->to_keep && recorder->drawn == to->section;
    fprintf(to->stream, "%sat %s", drawn ? "\n" : "", time_in_run(recorder, shown->start).text);
    if (to->section == VK_COMPARE_TIMED)
        fprintf(to->stream, " busy %s", vk_time_exact(shown->busy / VK_US * VK_US).text);
    fputc('\n', to->stream);
    if (drawn)
        vk_draw_picture(to->stream, board, picture, NULL, "#  ", false);
    if (drawn && board->digit_count)
        fprintf(to->stream, "#  \"%s\"\n", vk_picture_text(picture, board).text);
    fprintf(to->stream, "%s brightness %d grids %d lit",
            vk_picture_keyword(to->section, shown->blur), picture->brightness, picture->grids);
    for (unsigned grid = 0; grid < board->part->grid_pins; grid++)
        fprintf(to->stream, " %02x", picture->rows[grid]);
    fputc('\n', to->stream);
}

static void write_filtered(void *to, vk_time time, const vk_picture *picture, bool blur) {
    write_picture(to, &(vk_shown){.start = time, .picture = *picture, .blur = blur});
}

static void take_filtered(void *context, vk_time time, const vk_picture *picture, bool blur) {
    const vk_module_recorder *recorder = context;
    write_filtered(&(target){recorder, VK_COMPARE_DISPLAY, recorder->sections[VK_COMPARE_DISPLAY]},
                   time, picture, blur);
}

static void take_shown(void *context, const vk_shown *shown) {
    vk_module_recorder *recorder = context;
    recorder->pictures++;
    write_picture(&(target){recorder, VK_COMPARE_TIMED, recorder->sections[VK_COMPARE_TIMED]},
                  shown);
}

static void take_picture(void *context, vk_time time, const vk_picture *picture) {
    vk_module_recorder *recorder = context;
    vk_picture_filter_add(&recorder->filter, time, picture);
}

static void take_frame(void *context, const vk_sim *sim) {
    vk_module_recorder *recorder = context;
    const vk_frame *frame = &sim->frame;
    FILE *stream = recorder->sections[VK_COMPARE_FRAMES];
    vk_rhythm_add(&recorder->rhythm, frame);
    if (!stream || !frame->count)
        return;
    if (!recorder->to_keep)
        fprintf(stream, "at %s\n", vk_time_exact(frame->start).text);
    fprintf(stream, "frame%s\n", vk_frame_bytes(frame).text);
}

static void take_pins(void *context, const vk_sim *sim) {
    vk_module_recorder *recorder = context;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        if (vk_pin_is(sim->pins ^ recorder->levels, pin, VK_PIN_HIGH))
            fprintf(recorder->sections[VK_COMPARE_EDGES], "edge %s %s %d\n",
                    time_in_run(recorder, sim->now).text, vk_pin_name(pin),
                    vk_pin_is(sim->pins, pin, VK_PIN_HIGH));
    }
    recorder->levels = sim->pins;
}

static bool attach_module(vk_module_recorder *recorder, vk_sim *sim, unsigned sections,
                          vk_error *error) {
    recorder->sim = sim;
    recorder->levels = VK_ALL_HIGH;
    for (vk_compare_level section = 0; section < VK_COMPARE_LEVELS; section++) {
        if (!(sections >> section & 1) && !vk_level_has_pictures(section))
            continue;
        recorder->sections[section] = vk_scratch_file(error);
        if (!recorder->sections[section])
            return false;
    }
    recorder->filter = (vk_picture_filter){
        .context = recorder, .emit = take_filtered, .since = sim->now, .blur_since = sim->now};
    recorder->observer = (vk_observer){
        .context = recorder,
        .picture = take_picture,
        .frame = take_frame,
        .pins = recorder->sections[VK_COMPARE_EDGES] ? take_pins : NULL,
    };
    vk_sim_observe(sim, &recorder->observer);
    vk_timeline_attach(&recorder->timeline, sim, take_shown, recorder);
    return true;
}

bool vk_recorder_attach(vk_recorder *recorder, vk_circuit *circuit, unsigned sections, bool to_keep,
                        vk_error *error) {
    bool timed = circuit->settings.test.level == VK_COMPARE_TIMED;
    *recorder = (vk_recorder){.circuit = circuit};
    for (size_t i = 0; i < circuit->modules.count; i++) {
        recorder->modules[i].to_keep = to_keep;
        recorder->modules[i].drawn = timed ? VK_COMPARE_TIMED : VK_COMPARE_DISPLAY;
        if (!attach_module(&recorder->modules[i], &circuit->modules.at[i]->sim, sections, error))
            return false;
    }
    return true;
}

vk_short_string vk_section_heading(vk_compare_level section, size_t module) {
    return module ? vk_format_short("[%s %zu]", vk_section_names[section], module + 1)
                  : vk_format_short("[%s]", vk_section_names[section]);
}

/* A run that was stopped at a set time, or in a frame, may end in the middle of a new picture. */
static bool was_stopped(const vk_circuit *circuit, const vk_sim *sim) {
    bool timed_out = sim->setup->live && circuit->expected_end != VK_LONG_AGO &&
                     sim->now >= circuit->expected_end;
    return timed_out || (sim->frame.cut && sim->frame.kind == VK_EXPECT_DATA);
}

static void finish_section(const vk_circuit *circuit, target *to) {
    const vk_module_recorder *recorder = to->recorder;
    const vk_sim *sim = recorder->sim;
    if (to->section == VK_COMPARE_DISPLAY) {
        vk_picture_filter filter = recorder->filter;
        filter.context = to;
        filter.emit = write_filtered;
        vk_picture_filter_finish(&filter, sim->now);
    } else if (to->section == VK_COMPARE_TIMED) {
        vk_timeline_finish(&recorder->timeline, was_stopped(circuit, sim), write_picture, to);
        fprintf(to->stream, "\nuntil %s\n", time_in_run(recorder, sim->now).text);
    }
}

static void write_rhythm(FILE *stream, const vk_module_recorder *recorder) {
    const vk_rhythm *rhythm = &recorder->rhythm;
    vk_time period = vk_loop_period(rhythm, recorder->pictures + 1);
    if (period)
        fprintf(stream, "loop %s\n", vk_time_exact(period / VK_US * VK_US).text);
    if (rhythm->reads_keys)
        fprintf(stream, "keys read until %s\n", time_in_run(recorder, rhythm->last_read).text);
}

/* The section with the drawings comes first, for the reader of a diff. */
static bool write_sections(const vk_recorder *all, size_t module, FILE *stream) {
    const vk_module_recorder *recorder = &all->modules[module];
    bool timed = recorder->drawn == VK_COMPARE_TIMED;
    const vk_compare_level order[VK_COMPARE_LEVELS] = {
        recorder->drawn, timed ? VK_COMPARE_DISPLAY : VK_COMPARE_TIMED, VK_COMPARE_FRAMES,
        VK_COMPARE_EDGES};
    for (const vk_compare_level *section = order; section < order + VK_COMPARE_LEVELS; section++) {
        FILE *scratch = recorder->sections[*section];
        if (!scratch)
            continue;
        fprintf(stream, "\n%s\n", vk_section_heading(*section, module).text);
        if (*section == VK_COMPARE_TIMED)
            write_rhythm(stream, recorder);
        if (!vk_copy_stream(scratch, stream) || fseek(scratch, 0, SEEK_END) != 0)
            return false;
        finish_section(all->circuit, &(target){recorder, *section, stream});
    }
    return true;
}

bool vk_recorder_write(const vk_recorder *recorder, FILE *stream, const char *path,
                       vk_error *error) {
    bool ok = true;
    if (!path)
        fprintf(stream, "vksim-snapshot %d\n", VK_SNAPSHOT_FORMAT);
    else if (!vk_write_settings(stream, recorder->circuit, path, error))
        return false;
    for (size_t i = 0; ok && i < recorder->circuit->modules.count; i++)
        ok = write_sections(recorder, i, stream);
    fputs("\nend\n", stream);
    return (ok && fflush(stream) == 0) ||
           VK_FAIL(error, "cannot write the snapshot: %s", strerror(errno));
}

void vk_recorder_close(vk_recorder *recorder) {
    for (size_t i = 0; i < VK_MAX_MODULES; i++) {
        for (vk_compare_level section = 0; section < VK_COMPARE_LEVELS; section++) {
            if (recorder->modules[i].sections[section])
                fclose(recorder->modules[i].sections[section]);
            recorder->modules[i].sections[section] = NULL;
        }
    }
}
