#include "sim/window/show.h"

enum { LIVE_BLOCKS = 256 }; /* four million edges, in 80 MB */

void vk_show_select(vk_show *show, size_t module) {
    show->selected = module;
    const vk_board *board = &vk_show_module(show)->board;
    show->tape = &vk_show_module(show)->tape;
    show->about = (vk_string){""};
    if (show->circuit->modules.count > 1)
        vk_append(show->about.text, sizeof show->about.text, "module %zu: ", module + 1);
    vk_append(show->about.text, sizeof show->about.text, "%s on %s",
              vk_part_label(board->part).text, board->name.text);
}

static void show_circuit(vk_show *show, vk_circuit *circuit, const char *title) {
    show->circuit = circuit;
    show->title = vk_printable(title);
    show->version++;
    vk_show_select(show, VK_MIN(show->selected, circuit->modules.count - 1));
}

bool vk_show_run(vk_show *show, vk_run *run, const char *path, vk_loading *loading, void *context,
                 vk_error *error) {
    char *copy = strdup(path);
    struct stat status = {0};
    stat(path, &status);
    if (!(copy || VK_NO_MEMORY(error)) || !vk_circuit_record(&run->circuit, 0, error) ||
        !vk_run_load(run, loading, context, error)) {
        vk_run_close(run);
        free(copy);
        return false;
    }
    vk_show_close(show);
    show->path = copy;
    show->run = run;
    show->firmware = NULL;
    show->demo = NULL;
    show->loaded = show->latest = status;
    show_circuit(show, &run->circuit, vk_base_name(vk_run_name(run)));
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
    struct stat before = show->latest;
    if (!show->watching || !show->path || stat(show->path, &show->latest) != 0 ||
        !same_version(&show->latest, &before) || same_version(&show->latest, &show->loaded))
        return false;
    show->loaded = show->latest;
    return true;
}

bool vk_show_firmware(vk_show *show, vk_firmware *firmware, const char *title, vk_error *error) {
    show->firmware = firmware;
    show_circuit(show, firmware->circuit, title);
    return vk_circuit_record(firmware->circuit, LIVE_BLOCKS, error);
}

bool vk_show_demo(vk_show *show, vk_demo *demo, vk_error *error) {
    vk_short_string title =
        vk_format_short("%s demo", vk_part_label(demo->module->board.part).text);
    bool ok = vk_show_firmware(show, &demo->firmware, title.text, error);
    show->demo = demo;
    show->about = vk_printable(demo->program->about);
    return ok;
}

void vk_show_close(vk_show *show) {
    vk_run_close(show->run);
    free(show->path);
}
