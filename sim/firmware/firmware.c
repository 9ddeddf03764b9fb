#include "sim/firmware/firmware.h"

#include "sim/base/progress.h"

#define USUAL_LENGTH (2 * VK_SECOND)
#define TIME_TO_ANSWER_A_KEY (500 * VK_MS)
#define TIME_TO_END_A_PICTURE (100 * VK_MS)
#define LONGEST_FRAME (100 * VK_MS)
#define STRETCH (20 * VK_MS) /* between looks at the progress and at a halt */

bool vk_firmware_start(vk_firmware *firmware, vk_error *error) {
    return !firmware->start || firmware->start(firmware, error);
}

bool vk_firmware_run(vk_firmware *firmware, vk_time until, vk_error *error) {
    vk_error *failure = &firmware->failure;
    firmware->until = until;
    bool ok = !*failure->text && (firmware->halted || firmware->run(firmware, failure));
    if (ok) {
        vk_circuit_wait(firmware->circuit, firmware->until);
        ok = !vk_circuit_tape_full(firmware->circuit) || VK_NO_MEMORY(failure);
    }
    if (!ok) {
        firmware->halted = true;
        *error = *failure;
    }
    return ok;
}

static void stop_now(void *context, const vk_sim *sim) {
    vk_firmware *firmware = context;
    firmware->until = sim->now;
}

bool vk_firmware_end_frame(vk_firmware *firmware, vk_error *error) {
    vk_circuit *circuit = firmware->circuit;
    vk_observer stopper = {.context = firmware, .frame = stop_now};
    /* This also gives a failure that came earlier. */
    bool ok = !*firmware->failure.text || vk_firmware_run(firmware, vk_circuit_now(circuit), error);
    for (size_t i = 0; ok && !firmware->halted && i < circuit->modules.count; i++) {
        vk_sim *sim = &circuit->modules.at[i]->sim;
        if (!sim->chip.bus.open)
            continue;
        vk_sim_observe(sim, &stopper);
        ok = vk_firmware_run(firmware, sim->now + LONGEST_FRAME, error);
        vk_sim_unobserve(sim, &stopper);
    }
    return ok;
}

/* The latest time that an expectation names, or 0. */
static vk_time last_expected(const vk_test_setup *test) {
    vk_time last = 0;
    for (size_t i = 0; i < test->expectations.count; i++) {
        const vk_expectation *expectation = &test->expectations.at[i];
        last = VK_MAX(last, expectation->to == VK_NEVER ? expectation->from : expectation->to);
    }
    return last;
}

vk_time vk_firmware_usual_length(const vk_setup *settings, vk_time keep_at) {
    vk_time length = keep_at == VK_NEVER ? USUAL_LENGTH : VK_MAX(USUAL_LENGTH, keep_at);
    for (size_t i = 0; i < settings->presses.count; i++) {
        const vk_press *press = &settings->presses.at[i];
        vk_time last_change = press->to == VK_NEVER ? press->from : press->to;
        length = VK_MAX(length, last_change + TIME_TO_ANSWER_A_KEY);
    }
    length = VK_MAX(length, settings->test.last_input + TIME_TO_ANSWER_A_KEY);
    vk_time expected = last_expected(&settings->test);
    if (expected >= length)
        length = expected + TIME_TO_END_A_PICTURE;
    return VK_MIN(length, VK_TIME_LIMIT);
}

bool vk_firmware_play(vk_firmware *firmware, vk_time length, vk_time keep_at, vk_error *error) {
    vk_circuit *circuit = firmware->circuit;
    bool ends_at_halt = length == VK_NEVER;
    vk_time end = ends_at_halt ? vk_firmware_usual_length(&circuit->settings, keep_at) : length;
    vk_progress progress = vk_progress_start("firmware", true);
    vk_time now = vk_circuit_now(circuit);
    bool ok = true;
    circuit->expected_end = end;
    vk_time end_if_halted = ends_at_halt ? last_expected(&circuit->settings.test) : end;
    while (ok && now < (firmware->halted ? end_if_halted : end)) {
        vk_time until = firmware->halted ? end_if_halted : VK_MIN(end, now + STRETCH);
        ok = vk_firmware_run(firmware, VK_MIN(until, keep_at), error);
        now = vk_circuit_now(circuit);
        if (now >= keep_at) {
            vk_circuit_keep_chips(circuit);
            keep_at = VK_NEVER;
        }
        vk_progress_show(&progress, (double)now / (double)end, now);
    }
    vk_progress_end(&progress);
    return ok && vk_firmware_end_frame(firmware, error);
}
