#include "sim/engine/live.h"

static bool make_hardware(vk_live *live, vk_error *error) {
    if (!live->board_text)
        return vk_setup_hardware(&live->setup, &live->board, error);
    return vk_board_parse(&live->board, live->board_text, "built-in", error) &&
           vk_setup_bind(&live->setup, &live->board, error);
}

bool vk_live_start(vk_live *live, vk_error *error) {
    if (!make_hardware(live, error))
        return false;
    live->setup.trace = VK_TRACE_HOST;
    vk_sim_start(&live->sim, &live->setup, &live->board, (vk_sample){0, VK_ALL_FLOATING});
    return !live->taped || vk_tape_attach(&live->tape, &live->sim) || VK_NO_MEMORY(error);
}

void vk_live_put(vk_live *live, vk_sample sample) {
    if (sample.pins == live->sim.pins)
        return;
    sample.time = VK_MAX(sample.time, live->sim.now);
    if (live->taped && !live->tape_full && vk_tape_feed(&live->tape, &sample, 1))
        return;
    live->tape_full = live->taped;
    vk_sim_step(&live->sim, sample);
}

bool vk_live_read(vk_live *live, vk_time time, vk_pin pin) {
    vk_sim_wait(&live->sim, time);
    return pin == VK_DIO ? vk_sim_read(&live->sim) : vk_pin_is(live->sim.levels, pin, VK_PIN_HIGH);
}

bool vk_live_hold(vk_live *live, vk_keys key, bool down) {
    bool ok = vk_setup_hold(&live->setup, key, down, live->sim.now);
    vk_sim_update_keys(&live->sim);
    return ok;
}

void vk_live_close(vk_live *live) {
    vk_tape_free(&live->tape);
    vk_setup_free(&live->setup);
}

bool vk_firmware_run(vk_firmware *firmware, vk_time until, vk_error *error) {
    vk_error *failure = &firmware->failure;
    firmware->until = until;
    if (!*failure->text && (firmware->halted || firmware->run(firmware, failure))) {
        vk_sim_wait(&firmware->live->sim, firmware->until);
        if (!firmware->live->tape_full || VK_NO_MEMORY(failure))
            return true;
    }
    firmware->halted = true;
    *error = *failure;
    return false;
}

static void stop_now(void *context, const vk_sim *sim) {
    vk_firmware *firmware = context;
    firmware->until = sim->now;
}

bool vk_firmware_end_frame(vk_firmware *firmware, vk_error *error) {
    vk_sim *sim = &firmware->live->sim;
    vk_observer stopper = {.context = firmware, .frame = stop_now};
    if (!sim->chip.bus.open || firmware->halted)
        return !*firmware->failure.text || vk_firmware_run(firmware, sim->now, error);
    vk_sim_observe(sim, &stopper);
    bool ok = vk_firmware_run(firmware, sim->now + 100 * VK_MS, error);
    sim->observers = stopper.next;
    return ok;
}
