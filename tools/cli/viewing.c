#include "tools/cli/viewing.h"

#include "sim/base/progress.h"
#include "sim/window/gif.h"

#define USUAL_LENGTH (2 * VK_SECOND)

const vk_option *vk_viewing_options(vk_viewing *viewing, const vk_option *own) {
    /* clang-format off */
    const vk_option options[] = {
        {"for", "TIME", "how much simulated time to run or record without a window", &viewing->length, NULL},
        {"gif", "FILE", "record what the window would show, without opening it", &viewing->gif, NULL},
        {"speed", "FACTOR", "simulated seconds a second, such as 0.001", &viewing->speed, NULL},
        {"size", "WxH", "of the window or the GIF, such as 1200x760", &viewing->size, NULL},
        {"panels", "LIST", "those to show: scope,ram,state,findings or none", &viewing->panels, NULL},
    };
    /* clang-format on */
    vk_option *next = viewing->options;
    while (own->name)
        *next++ = *own++;
    memcpy(next, options, sizeof options);
    return viewing->options;
}

static bool read_size(vk_viewing *viewing, vk_error *error) {
    char *end = NULL;
    long width = strtol(viewing->size, &end, 10);
    long height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;
    if (*end || VK_MIN(width, height) < 200 || VK_MAX(width, height) > 8000)
        return VK_FAIL(error, "--size %s: write it as 1200x760, each from 200 to 8000",
                       viewing->size);
    viewing->width = (int)width;
    viewing->height = (int)height;
    return true;
}

static bool read_panels(vk_viewing *viewing, vk_error *error) {
    vk_string copy = vk_printable(viewing->panels);
    viewing->scene.hidden = (1U << VK_PANELS) - 1;
    for (char *list = copy.text, *name; (name = strsep(&list, ","));) {
        vk_panel panel = 0;
        while (panel < VK_PANELS && !vk_is_one_of(name, vk_panel_names[panel]))
            panel++;
        if (panel == VK_PANELS && !vk_is_one_of(name, "none"))
            return VK_FAIL(error, "--panels %s: give some of scope,ram,state,findings, or none",
                           viewing->panels);
        viewing->scene.hidden &= ~(1U << panel);
    }
    return true;
}

bool vk_viewing_check(vk_viewing *viewing, vk_output_options *wanted, const char *input,
                      vk_error *error) {
    vk_player *player = &viewing->scene.player;
    player->speed = 1;
    player->playing = true;
    viewing->length_time = VK_NEVER;
    viewing->window &= !viewing->gif;
    if (viewing->length && !vk_parse_time(viewing->length, &viewing->length_time, error))
        return VK_FAIL_IN(error, "--for");
    if (viewing->length_time <= 0)
        return VK_FAIL(error, "--for %s: give a time above 0", viewing->length);
    if (viewing->speed && !(vk_parse_quantity(viewing->speed, "x", &player->speed) &&
                            player->speed >= 1e-6 && player->speed <= 100))
        return VK_FAIL(error, "--speed %s: give a factor from 0.000001 to 100", viewing->speed);
    return (!viewing->size || read_size(viewing, error)) &&
           (!viewing->panels || read_panels(viewing, error)) &&
           vk_outputs_check_output(wanted, viewing->gif, input, error) &&
           vk_outputs_check(wanted, input, error);
}

bool vk_viewing_gif(vk_viewing *viewing, vk_time until, vk_error *error) {
    return vk_write_gif(viewing->gif, &viewing->scene, until,
                        viewing->width ? viewing->width : VK_SCENE_WIDTH,
                        viewing->width ? viewing->height : VK_SCENE_HEIGHT, error);
}

/* Without --for: long enough for every --press to be answered. */
static vk_time usual_length(const vk_setup *setup) {
    vk_time last = 0;
    for (size_t i = 0; i < setup->presses.count; i++) {
        const vk_press *press = &setup->presses.at[i];
        last = VK_MAX(last, press->to == VK_NEVER ? press->from : press->to);
    }
    return VK_MAX(USUAL_LENGTH, VK_MIN(last + VK_SECOND / 2, VK_TIME_LIMIT));
}

static bool run_unseen(const vk_viewing *viewing, vk_firmware *firmware, vk_time at_time,
                       vk_chip *at, vk_error *error) {
    vk_sim *sim = &firmware->live->sim;
    vk_time end = viewing->length ? viewing->length_time : usual_length(sim->setup);
    vk_progress progress = vk_progress_start("firmware", true);
    bool ok = true;
    if (at_time != VK_NEVER && !viewing->length)
        end = VK_MAX(end, at_time);
    while (ok && sim->now < end && (!firmware->halted || viewing->length)) {
        vk_time until = firmware->halted ? end : VK_MIN(end, sim->now + 20 * VK_MS);
        ok = vk_firmware_run(firmware, at->part ? until : VK_MIN(until, at_time), error);
        if (!at->part && sim->now >= at_time)
            *at = sim->chip;
        vk_progress_show(&progress, (double)sim->now / (double)end, sim->now);
    }
    vk_progress_end(&progress);
    return ok && vk_firmware_end_frame(firmware, error);
}

static bool run_in_window(vk_viewing *viewing, vk_error *error) {
    vk_window *window = vk_window_open(viewing->width, viewing->height, error);
    if (window)
        vk_window_run(window, &viewing->scene);
    vk_window_close(window);
    return window;
}

bool vk_viewing_run(vk_viewing *viewing, const vk_output_options *wanted, vk_firmware *firmware,
                    vk_chip *at, vk_error *error) {
    vk_sim *sim = &firmware->live->sim;
    if (wanted->at && viewing->window)
        return VK_FAIL(error, "--at is for a run without --view");
    if (wanted->at && wanted->at_time > viewing->length_time)
        return VK_FAIL(error, "--at %s comes after the end of --for %s", wanted->at,
                       viewing->length);
    bool ok =
        (viewing->window ? run_in_window(viewing, error) && vk_firmware_end_frame(firmware, error)
                         : run_unseen(viewing, firmware, wanted->at_time, at, error)) &&
        (!viewing->gif || vk_viewing_gif(viewing, sim->now, error));
    if (ok)
        vk_sim_finish(sim);
    return ok;
}
