#include "sim/base/outfile.h"
#include "sim/engine/board/font.h"
#include "sim/output/golden/snapshot.h"
#include "sim/output/terminal.h"

#include <errno.h>
#include <libgen.h>

const char *const vk_section_names[VK_SECTIONS] = {"display", "frames", "edges"};

static void write_picture(FILE *stream, const vk_recorder *recorder, vk_time time,
                          const vk_picture *picture, bool blur) {
    const vk_board *board = recorder->board;
    fprintf(stream, "\nat %s\n", vk_time_exact(time - recorder->start).text);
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
    const vk_recorder *recorder;
} last_pictures;

static void take_last_picture(void *context, vk_time time, const vk_picture *picture, bool blur) {
    const last_pictures *last = context;
    write_picture(last->stream, last->recorder, time, picture, blur);
}

static void take_seen(void *context, vk_time time, const vk_picture *picture, bool blur) {
    const vk_recorder *recorder = context;
    write_picture(recorder->sections[VK_COMPARE_DISPLAY], recorder, time, picture, blur);
}

static void take_picture(void *context, vk_time time, const vk_picture *picture) {
    vk_recorder *recorder = context;
    vk_picture_filter_add(&recorder->seen, time, picture);
}

static void take_frame(void *context, const vk_sim *sim) {
    const vk_recorder *recorder = context;
    const vk_frame *frame = &sim->frame;
    if (frame->count)
        fprintf(recorder->sections[VK_COMPARE_FRAMES], "frame%s\n", vk_frame_bytes(frame).text);
}

static void take_pins(void *context, const vk_sim *sim) {
    vk_recorder *recorder = context;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        if (vk_pin_is(sim->pins ^ recorder->levels, pin, VK_PIN_HIGH))
            fprintf(recorder->sections[VK_COMPARE_EDGES], "edge %s %s %d\n",
                    vk_time_exact(sim->now - recorder->start).text, vk_pin_name(pin),
                    vk_pin_is(sim->pins, pin, VK_PIN_HIGH));
    }
    recorder->levels = sim->pins;
}

bool vk_recorder_attach(vk_recorder *recorder, vk_sim *sim, unsigned sections, bool illustrated,
                        vk_error *error) {
    *recorder = (vk_recorder){.board = sim->board,
                              .illustrated = illustrated,
                              .start = sim->start,
                              .levels = VK_ALL_HIGH};
    for (vk_section section = 0; section < VK_SECTIONS; section++) {
        if (!(sections >> section & 1))
            continue;
        recorder->sections[section] = vk_scratch_file(error);
        if (!recorder->sections[section])
            return false;
    }
    recorder->seen = (vk_picture_filter){
        .context = recorder, .emit = take_seen, .since = sim->now, .blur_since = sim->now};
    recorder->observer = (vk_observer){
        .context = recorder,
        .picture = recorder->sections[VK_COMPARE_DISPLAY] ? take_picture : NULL,
        .frame = recorder->sections[VK_COMPARE_FRAMES] ? take_frame : NULL,
        .pins = recorder->sections[VK_COMPARE_EDGES] ? take_pins : NULL,
    };
    vk_sim_observe(sim, &recorder->observer);
    return true;
}

/* A board file is named from the snapshot's folder, so that both can move together. */
static void write_board_path(FILE *stream, const char *board, const char *snapshot) {
    char *copy = strdup(snapshot);
    char *folder = copy ? realpath(dirname(copy), NULL) : NULL;
    char *file = realpath(board, NULL);
    size_t shared = 0;
    for (size_t i = 0;
         folder && file && (i == 0 || (folder[i - 1] && folder[i - 1] == file[i - 1])); i++)
        shared = file[i] == '/' && (folder[i] == '/' || !folder[i]) ? i : shared;
    fputs("./", stream);
    for (const char *at = folder ? folder + shared : ""; *at; at++)
        fputs(*at == '/' && at[1] ? "../" : "", stream);
    fputs(vk_printable(folder && file ? file + shared + 1 : board).text, stream);
    free(copy);
    free(folder);
    free(file);
}

static void write_settings(FILE *stream, const vk_setup *setup, const char *path) {
    fprintf(stream, "set chip %s\n", setup->part->name);
    for (size_t i = 0; i < setup->given.count; i++) {
        const vk_setting *setting = &setup->given.at[i];
        bool board = strcmp(setting->name, "board") == 0;
        if (strcmp(setting->name, "chip") == 0 || (board && setting->value != setup->board))
            continue;
        fprintf(stream, "set %s ", setting->name);
        if (board && !vk_builtin_board_find(setting->value))
            write_board_path(stream, setting->value, path);
        else
            fputs(vk_printable(setting->value).text, stream);
        fputc('\n', stream);
    }
}

bool vk_recorder_write(const vk_recorder *recorder, const vk_sim *sim, FILE *stream,
                       const char *path, vk_error *error) {
    fprintf(stream, "vksim-snapshot %d\n", VK_SNAPSHOT_FORMAT);
    if (path)
        write_settings(stream, sim->setup, path);
    for (vk_section section = 0; section < VK_SECTIONS; section++) {
        FILE *scratch = recorder->sections[section];
        if (!scratch)
            continue;
        fprintf(stream, "\n[%s]\n", vk_section_names[section]);
        if (!vk_copy_stream(scratch, stream) || fseek(scratch, 0, SEEK_END) != 0)
            return VK_FAIL(error, "cannot write the snapshot: %s", strerror(errno));
        if (section == VK_COMPARE_DISPLAY) {
            vk_picture_filter seen = recorder->seen;
            seen.context = &(last_pictures){stream, recorder};
            seen.emit = take_last_picture;
            vk_picture_filter_finish(&seen, sim->now);
        }
    }
    fputs("\nend\n", stream);
    return fflush(stream) == 0 || VK_FAIL(error, "cannot write the snapshot: %s", strerror(errno));
}

void vk_recorder_close(vk_recorder *recorder) {
    for (vk_section section = 0; section < VK_SECTIONS; section++) {
        if (recorder->sections[section])
            fclose(recorder->sections[section]);
        recorder->sections[section] = NULL;
    }
}
