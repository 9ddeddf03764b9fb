#include "sim/window/player.h"

static const double speeds[] = {1e-6, 1e-5,   1e-4, 1e-3, 1 / 300., 0.01, 1 / 30.,
                                0.1,  1 / 3., 1,    3,    10,       100};

vk_time vk_player_start(const vk_player *player) {
    const vk_circuit *circuit = player->show.circuit;
    vk_time start = VK_LONG_AGO;
    for (size_t i = 0; i < circuit->modules.count; i++)
        start = VK_MAX(start, vk_tape_start(&circuit->modules.at[i]->tape));
    return start;
}

vk_time vk_player_eye(const vk_player *player) {
    return (vk_time)((double)VK_EYE * VK_MIN(player->speed, 1));
}

static bool sees_multiplexer(const vk_player *player) {
    return vk_player_eye(player) < vk_chip_cycle_time(&player->show.tape->head->chip);
}

/* Many files end at their last write, so slow motion goes on a little with the chip left alone. */
static vk_time last_time(const vk_player *player) {
    bool lingers = !player->show.firmware && sees_multiplexer(player);
    return vk_player_end(player) + 8 * vk_chip_cycle_time(&player->show.tape->head->chip) * lingers;
}

static void run_firmware(vk_player *player, vk_time until) {
    vk_firmware *firmware = player->show.firmware;
    vk_error error;
    if (!firmware || until <= vk_player_end(player) || vk_firmware_run(firmware, until, &error))
        return;
    player->message = vk_printable(error.text);
    player->playing = false;
}

void vk_player_advance(vk_player *player, double seconds) {
    if (!player->playing)
        return;
    vk_time step = (vk_time)(seconds * player->speed * (double)VK_SECOND);
    /* Firmware that is slower than asked slows the show, and not the window. */
    vk_time most = player->show.firmware && !player->show.demo ? 25 * VK_MS : VK_TIME_LIMIT;
    vk_time until = VK_MIN(player->time + step, vk_player_end(player) + most);
    run_firmware(player, VK_MIN(until, VK_TIME_LIMIT));
    player->time = VK_MIN(until, last_time(player));
    player->playing &= player->time == until;
}

/* A window of whole display cycles does not beat against the multiplexer. */
static void expose(vk_player *player, const vk_tape *tape, vk_light *light) {
    vk_time cycle = vk_chip_cycle_time(&player->at.sim.chip);
    vk_time eye = vk_player_eye(player);
    vk_time window = eye < cycle ? eye : (eye + cycle / 2) / cycle * cycle;
    vk_time from = VK_MAX(player->time - window, vk_player_start(player));
    vk_exposure exposure = {.start = from, .since = from};
    vk_observer observer = {.context = &exposure, .outputs = vk_exposure_add};
    vk_tape_seek(tape, &player->at, from);
    vk_sim_observe(&player->at.sim, &observer);
    vk_tape_play(tape, &player->at, player->time);
    vk_sim_detach(&player->at.sim);
    vk_exposure_finish(&exposure, player->time, light);
}

static void recall_earlier(vk_player *player) {
    const vk_sim *sim = &player->at.sim;
    vk_playhead then;
    vk_time time = player->playing ? player->time - 12 * vk_player_eye(player) : sim->frame.start;
    vk_tape_seek(player->show.tape, &then, VK_MAX(time, vk_player_start(player)));
    player->earlier = then.sim.chip.regs;
}

/* Leaves `at` on this module. */
static void look_at_module(vk_player *player, size_t index) {
    const vk_module *module = player->show.circuit->modules.at[index];
    vk_board_view *view = &player->views[index];
    vk_tape_seek(&module->tape, &player->at, player->time);
    if (player->playing || sees_multiplexer(player))
        expose(player, &module->tape, &view->light);
    else
        vk_light_settled(&view->light, &module->board, &player->at.sim.chip);
    view->board = &module->board;
    view->down = player->at.sim.keys;
}

void vk_player_look(vk_player *player) {
    const vk_show *show = &player->show;
    player->time = VK_MAX(VK_MIN(player->time, last_time(player)), vk_player_start(player));
    for (size_t i = 0; i < show->circuit->modules.count; i++) {
        if (i != show->selected)
            look_at_module(player, i);
    }
    look_at_module(player, show->selected);
    recall_earlier(player);
    /* Firmware has not ended, so a frame that is under way is not cut. */
    if (show->firmware)
        vk_module_finish_copy(&player->verdict, vk_show_module(show),
                              UINT64_C(1) << VK_RULE_CUT_FRAME);
    else
        player->verdict = *vk_show_module(show);
}

void vk_player_seek(vk_player *player, vk_time time) {
    player->time = VK_MAX(VK_MIN(time, vk_player_end(player)), vk_player_start(player));
    player->playing = false;
}

/* Runs firmware on until it moves a pin, or for a second, and then to the end of that frame. */
static void await_traffic(vk_player *player) {
    const vk_tape *tape = player->show.tape;
    for (int ms = 0; ms < 1000 && (vk_tape_after(tape, player->time) == tape->count ||
                                   (tape->head->chip.bus.open && ms < 100));
         ms++)
        run_firmware(player, vk_player_end(player) + VK_MS);
}

void vk_player_step_edge(vk_player *player, int direction) {
    const vk_tape *tape = player->show.tape;
    if (direction > 0)
        await_traffic(player);
    size_t index = vk_tape_after(tape, player->time - (direction < 0)) - (direction < 0);
    vk_player_seek(player, index < tape->count ? vk_tape_at(tape, index).time : player->time);
}

static void note_frame(void *end, const vk_sim *sim) {
    *(vk_time *)end = sim->now;
}

static vk_time next_frame_end(const vk_tape *tape, vk_time time) {
    vk_playhead playhead;
    vk_time end = time;
    vk_observer observer = {.context = &end, .frame = note_frame};
    vk_tape_seek(tape, &playhead, time);
    vk_sim_observe(&playhead.sim, &observer);
    while (end == time && playhead.next < tape->count)
        vk_tape_play(tape, &playhead, vk_tape_at(tape, playhead.next).time);
    return end;
}

/* At or before `time`; the tape's start if there is none. */
static vk_time last_frame_end(const vk_tape *tape, vk_time time) {
    vk_playhead playhead;
    vk_time start = vk_tape_start(tape);
    vk_time end = start;
    size_t index = vk_tape_after(tape, time);
    for (size_t back = 1024; end == start && back / 4 <= VK_MAX(index, 256); back *= 4) {
        vk_observer observer = {.context = &end, .frame = note_frame};
        vk_tape_seek(tape, &playhead, back < index ? vk_tape_at(tape, index - back).time : start);
        vk_sim_observe(&playhead.sim, &observer);
        vk_tape_play(tape, &playhead, time);
    }
    return end;
}

void vk_player_step_frame(vk_player *player, int direction) {
    const vk_tape *tape = player->show.tape;
    if (direction > 0)
        await_traffic(player);
    vk_player_seek(player, direction > 0 ? next_frame_end(tape, player->time)
                                         : last_frame_end(tape, player->time - 1));
}

void vk_player_step_finding(vk_player *player, int direction) {
    const vk_tape *tape = player->show.tape;
    size_t count = tape->marks.count;
    size_t index = vk_tape_mark_after(tape, player->time - (direction < 0)) - (direction < 0);
    if (index >= count) /* past either end, so go round */
        index = direction > 0 ? 0 : count - 1;
    if (count)
        vk_player_seek(player, tape->marks.at[index].time);
    else if (player->verdict.checker.findings.count)
        vk_player_seek(player, player->verdict.checker.findings.at[0].place.time);
}

void vk_player_toggle(vk_player *player) {
    player->playing = !player->playing;
    if (player->playing && !player->show.firmware && player->time >= last_time(player))
        player->time = vk_player_start(player);
    if (player->playing || sees_multiplexer(player))
        return;
    /* Stop on the traffic that was just seen, not in the silence after it. */
    vk_time frame_end = last_frame_end(player->show.tape, player->time);
    if (player->time - frame_end < 3 * vk_player_eye(player))
        player->time = frame_end;
}

void vk_player_change_speed(vk_player *player, int direction) {
    for (size_t i = 0; i < VK_COUNT(speeds); i++) {
        double speed = speeds[direction > 0 ? i : VK_COUNT(speeds) - 1 - i];
        if ((speed - player->speed) * direction > 0) {
            player->speed = speed;
            return;
        }
    }
}

void vk_player_go_live(vk_player *player) {
    player->time = vk_player_end(player);
    player->playing = true;
}

void vk_player_press(vk_player *player, const vk_board_key *key, bool down) {
    if (!player->show.firmware) {
        player->message = vk_printable("A recording cannot answer a key; --press holds one.");
        return;
    }
    vk_module *module = vk_show_module(&player->show);
    vk_keys bit = vk_key(key->k_line, key->ks);
    vk_time time = module->sim.now;
    for (size_t i = 0; i < module->setup.presses.count && !down; i++) {
        const vk_press *press = &module->setup.presses.at[i];
        if (press->key == bit && press->to == VK_NEVER && press->from <= module->sim.now)
            time = VK_MAX(time, press->from + VK_SHORTEST_PRESS);
    }
    vk_module_hold(module, bit, down, time);
    if (down)
        vk_player_go_live(player);
}

void vk_player_select(vk_player *player, size_t module) {
    vk_module *before = vk_show_module(&player->show);
    if (module == player->show.selected)
        return;
    for (size_t i = 0; i < before->setup.presses.count; i++) {
        vk_press press = before->setup.presses.at[i];
        bool from_window = !*press.name.text;
        if (from_window && press.to == VK_NEVER)
            vk_module_hold(before, press.key, false, before->sim.now);
    }
    vk_show_select(&player->show, module);
}
