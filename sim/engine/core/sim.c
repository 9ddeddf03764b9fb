/* The passing of time: keys, slow lines and the multiplexer, between the host's samples. */
#include "sim/engine/board/keys.h"
#include "sim/engine/core/edges.h"

static bool floats(uint32_t pins) {
    return vk_pin_letter(pins, VK_DIO) == 'z';
}

void vk_sim_start(vk_sim *sim, const vk_setup *setup, const vk_board *board, vk_sample first) {
    const vk_part *part = board->part;
    memset(sim, 0, offsetof(vk_sim, findings.at));
    sim->setup = setup;
    sim->board = board;
    sim->now = sim->start = first.time;
    sim->pins = first.pins;
    sim->levels = first.pins & VK_ALL_HIGH;
    sim->host_trace =
        setup->trace == VK_TRACE_AUTO ? floats(first.pins) : setup->trace == VK_TRACE_HOST;
    sim->control_known = !setup->warm;
    sim->mode_known = !setup->warm || !part->has_modes;
    sim->bus.clash_since = VK_NEVER;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        sim->rising[pin] = VK_NEVER;

    vk_time powered = setup->has_power_on ? VK_MIN(setup->power_on, first.time) : first.time;
    vk_power_on power = {.time = powered,
                         .osc_hz = setup->osc_hz,
                         .seed = setup->seed,
                         .variant = setup->variant,
                         .clk_low = !vk_pin_is(first.pins, VK_CLK, VK_PIN_HIGH),
                         .data_low = !vk_pin_is(first.pins, VK_DIO, VK_PIN_HIGH),
                         .warm = setup->warm};
    vk_chip_power_on(&sim->chip, part, &power);
    vk_timing_start(sim);
    vk_display_start(sim);
    vk_sim_update_keys(sim);
}

static vk_outputs present_outputs(vk_sim *sim) {
    vk_chip_run_to(&sim->chip, sim->now);
    return vk_board_outputs(sim->board, &sim->chip);
}

void vk_sim_observe(vk_sim *sim, vk_observer *observer) {
    observer->next = sim->observers;
    sim->observers = observer;
    sim->traced |= observer->pins != NULL;
    sim->stepped |= observer->outputs != NULL;
    sim->outputs = present_outputs(sim);
    if (observer->pins)
        observer->pins(observer->context, sim);
    if (observer->outputs)
        observer->outputs(observer->context, sim->now, sim->outputs);
    if (observer->picture)
        observer->picture(observer->context, sim->now, &sim->display.picture);
    vk_sim_reschedule(sim);
}

void vk_sim_detach(vk_sim *sim) {
    sim->observers = NULL;
    sim->traced = sim->stepped = false;
}

static bool may_wake(const vk_chip *chip) {
    return chip->regs.asleep && !vk_keyscan_settled(&chip->scan, chip->part, &chip->regs);
}

void vk_sim_reschedule(vk_sim *sim) {
    sim->alarm = sim->next_key;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        sim->alarm = VK_MIN(sim->alarm, sim->rising[pin]);
    if (!sim->stepped && !may_wake(&sim->chip))
        return;
    vk_outputs outputs = present_outputs(sim);
    if (outputs.seg != sim->outputs.seg || outputs.grid != sim->outputs.grid)
        VK_NOTIFY(sim, outputs, sim->now, outputs)
    sim->outputs = outputs;
    sim->alarm = VK_MIN(sim->alarm, vk_chip_next_event(&sim->chip));
}

void vk_sim_update_keys(vk_sim *sim) {
    vk_keys keys = vk_setup_keys_at(sim->setup, sim->now, &sim->next_key);
    if (keys != sim->keys) {
        sim->keys = keys;
        vk_chip_set_keys(&sim->chip, sim->now, vk_keys_seen(sim->board, keys));
        vk_display_keys(sim);
    }
    vk_sim_reschedule(sim);
}

static void after_edges(vk_sim *sim) {
    if (sim->chip.bus.pull || sim->bus.clash_since != VK_NEVER)
        vk_replies_drive(sim);
    if (sim->traced)
        VK_NOTIFY(sim, pins, sim)
    vk_sim_reschedule(sim);
}

void vk_sim_wait(vk_sim *sim, vk_time until) {
    while (sim->alarm <= until) {
        vk_regs before = sim->chip.regs;
        sim->now = sim->alarm;
        vk_chip_run_to(&sim->chip, sim->now);
        if (before.asleep != sim->chip.regs.asleep)
            vk_display_changed(sim, &before);
        if (sim->next_key <= sim->now)
            vk_sim_update_keys(sim);
        if (sim->setup->rise_time)
            vk_lines_arrive(sim);
        after_edges(sim);
    }
    sim->now = VK_MAX(sim->now, until);
}

void vk_sim_step(vk_sim *sim, vk_sample sample) {
    vk_sim_wait(sim, sample.time);
    sim->pins = sample.pins;
    sim->host_trace |= floats(sample.pins) && sim->setup->trace == VK_TRACE_AUTO;
    if (sim->setup->rise_time)
        vk_lines_drive(sim);
    else
        vk_sim_apply(sim, sample.pins & VK_ALL_HIGH);
    after_edges(sim);
}

bool vk_sim_read(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    bool key_bit = bus->replying && sim->frame.clocks >= (bus->ack_slot ? 9U : 8U) &&
                   bus->bits != (bus->clk ? VK_ACK_CLOCK : VK_BYTE_BITS);
    if (key_bit && !bus->pull && sim->rising[VK_DIO] != VK_NEVER)
        vk_lines_late(sim, VK_DIO, "when the host read it");
    return vk_replies_sample(sim);
}

void vk_sim_finish(vk_sim *sim) {
    /* A line that was released just before the end still arrives. */
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (sim->rising[pin] != VK_NEVER)
            vk_sim_wait(sim, sim->rising[pin]);
    }
    vk_chip_run_to(&sim->chip, sim->now);
    sim->pins = vk_pins_with(sim->pins, VK_DIO, VK_PIN_FLOATING);
    vk_replies_drive(sim);
    vk_framing_finish(sim);
    if (sim->chip.bus.open)
        vk_sim_end_frame(sim, true);
    vk_commands_finish(sim);
    vk_display_finish(sim);
    vk_findings_sort(&sim->findings);
}

bool vk_sim_failed(const vk_sim *sim) {
    return vk_findings_with(&sim->findings, VK_ERROR) ||
           (sim->setup->strict && vk_findings_with(&sim->findings, VK_WARNING));
}

vk_finding *vk_sim_count(vk_sim *sim, vk_rule rule, vk_severity severity, vk_place place) {
    if (sim->setup->allowed >> rule & 1)
        return NULL;
    vk_finding *finding = vk_findings_count(&sim->findings, rule, severity, place);
    VK_NOTIFY(sim, finding, finding, place)
    return finding;
}
