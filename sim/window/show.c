#include "sim/window/show.h"

enum { LIVE_BLOCKS = 256 }; /* four million edges, in 80 MB */

static void close_file(vk_tape *tape, vk_run *run) {
    if (tape)
        vk_tape_free(tape);
    free(tape);
    vk_run_close(run);
}

static vk_string hardware_text(const vk_board *board) {
    vk_string text = {""};
    vk_append(text.text, sizeof text.text, "%s on %s", vk_part_label(board->part).text,
              board->name.text);
    return text;
}

static bool record(vk_tape *tape, vk_run *run, vk_loading *loading, void *context,
                   vk_error *error) {
    const char *name = run->source.wave.input.name.text;
    const vk_sample *samples = NULL;
    size_t count = 0;
    if (!tape || !vk_tape_attach(tape, &run->sim))
        return VK_NO_MEMORY(error);
    while (vk_source_read(&run->source, &samples, &count, error)) {
        if (!count)
            return vk_run_conclude(run, error);
        if (!vk_tape_feed(tape, samples, count))
            return VK_FAIL(error, "%s: is too long to hold in memory; 'vksim run' streams it",
                           name);
        if (!loading(context, name, run->source.progress, run->source.end))
            return VK_FAIL(error, "%s: loading was stopped", name);
    }
    return false;
}

bool vk_show_run(vk_show *show, vk_run *run, const char *path, vk_loading *loading, void *context,
                 vk_error *error) {
    vk_tape *tape = calloc(1, sizeof *tape);
    char *copy = strdup(path);
    struct stat status = {0};
    stat(path, &status);
    if (!record(copy ? tape : NULL, run, loading, context, error)) {
        close_file(tape, run);
        free(copy);
        return false;
    }
    close_file(show->file_tape, show->run);
    free(show->path);
    show->path = copy;
    show->run = run;
    show->tape = show->file_tape = tape;
    show->firmware = NULL;
    show->demo = NULL;
    show->loaded = show->seen = status;
    show->title = vk_printable(vk_base_name(run->source.wave.input.name.text));
    show->about = hardware_text(&run->board);
    show->takes++;
    return true;
}

bool vk_show_file(vk_show *show, const char *path, vk_loading *loading, void *context,
                  vk_error *error) {
    vk_run *run = vk_run_open(path, show->settings ? show->settings : &(vk_setup){0}, error);
    return run && vk_show_run(show, run, path, loading, context, error);
}

static bool same_version(const struct stat *a, const struct stat *b) {
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

bool vk_show_file_changed(vk_show *show) {
    struct stat before = show->seen;
    if (!show->watching || !show->path || stat(show->path, &show->seen) != 0 ||
        !same_version(&show->seen, &before) || same_version(&show->seen, &show->loaded))
        return false;
    show->loaded = show->seen;
    return true;
}

bool vk_show_tape(vk_live *live, vk_error *error) {
    live->taped = true;
    live->tape.most_blocks = LIVE_BLOCKS;
    return vk_tape_attach(&live->tape, &live->sim) || VK_NO_MEMORY(error);
}

void vk_show_firmware(vk_show *show, vk_firmware *firmware, const char *title) {
    show->tape = &firmware->live->tape;
    show->firmware = firmware;
    show->title = vk_printable(title);
    show->about = hardware_text(&firmware->live->board);
    show->takes++;
}

bool vk_show_demo(vk_show *show, vk_demo *demo, vk_error *error) {
    vk_show_firmware(show, &demo->firmware,
                     vk_format_short("%s demo", vk_part_label(demo->live.board.part).text).text);
    show->demo = demo;
    show->about = vk_printable(demo->program->about);
    return vk_show_tape(&demo->live, error);
}

void vk_show_close(vk_show *show) {
    close_file(show->file_tape, show->run);
    free(show->path);
}
