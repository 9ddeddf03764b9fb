/* The `vksim-view` program, which serves `vksim view` and `vksim demo`. */
#include "sim/base/progress.h"
#include "tools/cli/viewing.h"

typedef struct {
    vk_output_options wanted;
    vk_viewing viewing;
    const char *bug;
    vk_demo demo;
} request;

static bool load_unseen(void *progress, const char *name, double share, vk_time reached) {
    (void)name;
    vk_progress_show(progress, share, reached);
    return true;
}

static bool load(request *r, const char *path, vk_window *window, vk_error *error) {
    vk_show *show = &r->viewing.scene.player.show;
    vk_run *run = vk_run_open(path, show->settings, error);
    if (!run || !vk_outputs_attach(&r->wanted, &run->sim, error)) {
        vk_run_close(run);
        return false;
    }
    if (window)
        return vk_show_run(show, run, path, vk_window_loading, window, error);
    vk_progress progress = vk_progress_start(run->source.wave.input.name.text, true);
    bool ok = vk_show_run(show, run, path, load_unseen, &progress, error);
    vk_progress_end(&progress);
    return ok;
}

/* The report is that of `vksim run`, and comes before the window or the GIF. */
static int report_and_show(request *r, vk_window *window) {
    vk_viewing *viewing = &r->viewing;
    vk_player *player = &viewing->scene.player;
    vk_result result;
    vk_error error;
    player->time = r->wanted.at ? r->wanted.at_time : vk_player_start(player);
    player->playing = !r->wanted.at;
    vk_player_look(player);
    vk_result_of_run(&result, player->show.run);
    int status =
        vk_outputs_deliver(&r->wanted, &result, r->wanted.at ? &player->at.sim.chip : NULL);
    fflush(stdout);
    if (status == VK_NOT_RUN)
        return status;
    if (window)
        vk_window_run(window, &viewing->scene);
    vk_time until =
        player->time + VK_MIN(viewing->length_time, vk_player_end(player) - player->time);
    return viewing->gif && !vk_viewing_gif(viewing, until, &error) ? vk_complain(&error) : status;
}

static int view(vk_command_line *line, void *context) {
    request *r = context;
    vk_output_options *wanted = &r->wanted;
    const char *path = line->operands[0];
    vk_window *window = NULL;
    vk_error error;
    wanted->seeks = true;
    r->viewing.window = !wanted->png;
    r->viewing.scene.player.show.settings = &line->setup;
    if (!vk_viewing_check(&r->viewing, wanted, path, &error) ||
        (wanted->golden.path &&
         !vk_golden_settings(&wanted->golden, &line->setup, false, &error)) ||
        (r->viewing.window &&
         !(window = vk_window_open(r->viewing.width, r->viewing.height, &error))))
        return vk_complain(&error);
    int status = load(r, path, window, &error) ? report_and_show(r, window)
                                               : vk_outputs_fail(wanted, path, &error);
    vk_window_close(window);
    return status;
}

static int demo(vk_command_line *line, void *context) {
    request *r = context;
    vk_output_options *wanted = &r->wanted;
    vk_viewing *viewing = &r->viewing;
    const vk_demo_program *program = NULL;
    vk_bug bug = VK_BUG_NONE;
    vk_chip at = {.part = NULL};
    vk_result result;
    vk_error error;
    /* In the window the demo can change, so a report is only for runs without one. */
    viewing->window = !(viewing->length || wanted->png || wanted->vcd || wanted->json ||
                        wanted->junit || wanted->expect_text || wanted->golden.path);
    if (!vk_viewing_check(viewing, wanted, NULL, &error) ||
        !vk_demo_find(line->count ? line->operands[0] : NULL, r->bug, &program, &bug, &error) ||
        !vk_demo_start(&r->demo, program, bug, &line->setup, &error) ||
        !vk_show_demo(&viewing->scene.player.show, &r->demo, &error) ||
        !vk_outputs_attach(wanted, &r->demo.live.sim, &error) ||
        !vk_viewing_run(viewing, wanted, &r->demo.firmware, &at, &error))
        return vk_complain(&error);
    if (viewing->window)
        return VK_PASSED;
    vk_result_of_sim(&result, "demo", &r->demo.live.sim);
    return vk_outputs_deliver(wanted, &result, at.part ? &at : NULL);
}

static int run_view(request *r, char **arguments) {
    const vk_option own[] = {{"watch", NULL, "load the file again when it changes", NULL,
                              &r->viewing.scene.player.show.watching},
                             {.name = NULL}};
    vk_command_line line = {
        "view FILE [options]",
        "Replays a waveform in a window, and prints what 'vksim run' would. ? shows the keys.\n"
        "--at opens it paused at that time. With --png or --gif, no window opens.",
        "  vksim view capture.vcd --board led-and-key --watch\n"
        "  vksim view capture.sr --board qyf --gif bug.gif --at 2s --for 3s",
        "*",
        {vk_viewing_options(&r->viewing, own), vk_output_option_table(&r->wanted)},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, view, r);
}

static int run_demo(request *r, char **arguments) {
    const vk_option own[] = {
        {"bug", "NAME", "fast-clock, dirty-ram, clear-first or missing-stop", &r->bug, NULL},
        {.name = NULL}};
    vk_command_line line = {
        "demo [CHIP] [options]",
        "Opens a live board, with built-in firmware that bit-bangs the chip. ? shows the keys.\n"
        "CHIP is vk1638 (the default), vk1640, vk1650, vk1616, vk1618 or tm1637.\n"
        "With --for or any output, no window opens.",
        "  vksim demo\n"
        "  vksim demo vk1640 --bug clear-first\n"
        "  vksim demo --press S3@1s..1.2s --for 3s --gif demo.gif",
        "press osc seed strict allow",
        {vk_viewing_options(&r->viewing, own), vk_output_option_table(&r->wanted)},
        .most = 1};
    return vk_with_options(&line, arguments, demo, r);
}

int main(int argc, char **argv) {
    static request r;
    if (argc < 2 || !vk_is_one_of(argv[1], "view demo"))
        return vk_complain(&(vk_error){"run this as 'vksim view FILE' or 'vksim demo'"});
    int status = (vk_is_one_of(argv[1], "view") ? run_view : run_demo)(&r, argv + 2);
    vk_outputs_close(&r.wanted);
    vk_scene_close(&r.viewing.scene);
    vk_live_close(&r.demo.live);
    return status;
}
