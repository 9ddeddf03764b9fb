/* The passing of time: keys, slow lines and the multiplexer, between the host's samples. */
#include "sim/engine/board/keys.h"
#include "sim/engine/core/edges.h"

/* Only a recording of the host's own output can show that the host lets go of the data line. */
static bool shows_host_alone(vk_pins pins) {
    return vk_pin_letter(pins, VK_DIO) == 'z';
}

static vk_time rise_time_of(const vk_setup *setup, const vk_part *part) {
    return setup->rise_time == VK_NO_PULL_UP && part->has_pull_ups ? 0 : setup->rise_time;
}

void vk_sim_start(vk_sim *sim, const vk_setup *setup, const vk_board *board, vk_sample first) {
    const vk_part *part = board->part;
    *sim = (vk_sim){.setup = setup,
                    .board = board,
                    .start = first.time,
                    .now = first.time,
                    .pins = first.pins,
                    .levels = first.pins & VK_ALL_HIGH,
                    .host_trace = setup->trace == VK_TRACE_AUTO ? shows_host_alone(first.pins)
                                                                : setup->trace == VK_TRACE_HOST,
                    .clk_rose = VK_LONG_AGO,
                    .clk_fell = VK_LONG_AGO,
                    .data_moved = VK_LONG_AGO,
                    .rising = {VK_NEVER, VK_NEVER, VK_NEVER},
                    .rise_time = rise_time_of(setup, part),
                    .released_at = VK_NEVER,
                    .control_known = !setup->warm,
                    .mode_known = !setup->warm || !part->has_modes};
    vk_power_on power = {.time =
                             setup->has_power_on ? VK_MIN(setup->power_on, first.time) : first.time,
                         .osc_hz = setup->osc_hz,
                         .slow_corner = setup->slow_corner,
                         .seed = setup->seed,
                         .variant = setup->variant,
                         .clk_low = !vk_pin_is(first.pins, VK_CLK, VK_PIN_HIGH),
                         .data_low = !vk_pin_is(first.pins, VK_DIO, VK_PIN_HIGH),
                         .warm = setup->warm};
    vk_chip_power_on(&sim->chip, part, &power);
    sim->out_of_step = !part->bus.has_strobe && !vk_sim_saw_power_on(sim);
    vk_sim_detach(sim);
    vk_sim_update_keys(sim);
}

static vk_outputs present_outputs(vk_sim *sim) {
    vk_chip_run_to(&sim->chip, sim->now);
    return vk_board_outputs(sim->board, &sim->chip);
}

static void note_what_observers_need(vk_sim *sim) {
    sim->traced = false;
    sim->step_from = VK_NEVER;
    sim->step_until = VK_LONG_AGO;
    for (const vk_observer *each = sim->observers; each; each = each->next) {
        sim->traced |= each->pins || each->outputs || (each->event && !each->may_skip);
        if (!each->outputs)
            continue;
        bool always = each->outputs_from == each->outputs_until;
        sim->step_from = VK_MIN(sim->step_from, always ? VK_LONG_AGO : each->outputs_from);
        sim->step_until = VK_MAX(sim->step_until, always ? VK_NEVER : each->outputs_until);
    }
}

void vk_sim_observe(vk_sim *sim, vk_observer *observer) {
    observer->next = sim->observers;
    sim->observers = observer;
    note_what_observers_need(sim);
    if (observer->pins)
        observer->pins(observer->context, sim);
    if (observer->outputs) {
        sim->outputs = present_outputs(sim);
        observer->outputs(observer->context, sim->now, sim->outputs);
    }
    if (observer->picture)
        observer->picture(observer->context, sim->now, &sim->picture);
    vk_sim_reschedule(sim);
}

void vk_sim_unobserve(vk_sim *sim, const vk_observer *observer) {
    for (vk_observer **link = &sim->observers; *link; link = &(*link)->next) {
        if (*link == observer) {
            *link = observer->next;
            break;
        }
    }
    note_what_observers_need(sim);
}

void vk_sim_detach(vk_sim *sim) {
    sim->observers = NULL;
    note_what_observers_need(sim);
}

static bool may_wake(const vk_chip *chip) {
    return chip->regs.asleep && !vk_keyscan_settled(&chip->scan, chip->part, &chip->regs);
}

void vk_sim_reschedule(vk_sim *sim) {
    sim->alarm = VK_MIN(sim->next_key, sim->released_at + VK_LEAST_RISE_TIME);
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        sim->alarm = VK_MIN(sim->alarm, sim->rising[pin]);
    if (sim->now < sim->step_from)
        sim->alarm = VK_MIN(sim->alarm, sim->step_from);
    bool stepping = sim->now >= sim->step_from && sim->now <= sim->step_until;
    if (!stepping && !may_wake(&sim->chip))
        return;
    vk_outputs outputs = present_outputs(sim);
    if (outputs.seg != sim->outputs.seg || outputs.grid != sim->outputs.grid)
        VK_NOTIFY(sim, outputs, sim->now, outputs)
    sim->outputs = outputs;
    sim->alarm = VK_MIN(sim->alarm, vk_chip_next_event(&sim->chip));
}

static void update_picture(vk_sim *sim) {
    vk_picture picture = vk_picture_of(sim->board, &sim->chip.regs, sim->chip.scan.held);
    if (vk_picture_same(&picture, &sim->picture))
        return;
    sim->picture = picture;
    VK_NOTIFY(sim, picture, sim->now, &picture)
}

void vk_sim_regs_changed(vk_sim *sim, const vk_regs *before) {
    if (vk_picture_update(&sim->picture, sim->board, before, &sim->chip.regs, sim->chip.scan.held))
        VK_NOTIFY(sim, picture, sim->now, &sim->picture)
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_REGS_CHANGED, .before = before});
}

void vk_sim_set_keys(vk_sim *sim, vk_keys keys) {
    if (keys != sim->keys) {
        sim->keys = keys;
        vk_chip_set_keys(&sim->chip, sim->now, vk_keys_seen(sim->board, keys));
        update_picture(sim);
        vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_KEYS_CHANGED});
    }
    vk_sim_reschedule(sim);
}

void vk_sim_update_keys(vk_sim *sim) {
    vk_sim_set_keys(sim, vk_setup_keys_at(sim->setup, sim->now, &sim->next_key));
}

static inline void after_edges(vk_sim *sim) {
    if (sim->chip.bus.pull || sim->pulled_before_change)
        vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_CHIP_PULLS});
    sim->pulled_before_change = sim->chip.bus.pull;
    if (sim->traced)
        VK_NOTIFY(sim, pins, sim)
    /* Otherwise an edge cannot change what is due next. */
    if (sim->traced || sim->rise_time || sim->chip.regs.asleep)
        vk_sim_reschedule(sim);
}

void vk_sim_run_to_alarm(vk_sim *sim) {
    vk_regs before = sim->chip.regs;
    sim->now = sim->alarm;
    vk_chip_run_to(&sim->chip, sim->now);
    if (before.asleep != sim->chip.regs.asleep)
        vk_sim_regs_changed(sim, &before);
    if (sim->next_key <= sim->now)
        vk_sim_update_keys(sim);
    if (sim->rise_time)
        vk_lines_arrive(sim);
    else if (sim->released_at + VK_LEAST_RISE_TIME <= sim->now)
        vk_sim_take_held_stop(sim);
    after_edges(sim);
    vk_sim_reschedule(sim);
}

void vk_sim_step(vk_sim *sim, vk_sample sample) {
    vk_pins before = sim->pins;
    vk_sim_wait(sim, sample.time);
    sim->pins = sample.pins;
    if (!sim->host_trace && sim->setup->trace == VK_TRACE_AUTO)
        sim->host_trace = shows_host_alone(sample.pins);
    if (sample.pins & VK_ALL_HIGH * VK_PIN_UNKNOWN || sim->in_gap) {
        if (vk_gap_takes_sample(sim)) {
            after_edges(sim);
            return;
        }
    }
    if (sim->rise_time)
        vk_lines_drive(sim, before);
    else
        vk_sim_apply(sim, sample.pins & VK_ALL_HIGH);
    after_edges(sim);
}

bool vk_sim_read(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_HOST_READS});
    bool too_early = bus->open && sim->now - sim->clk_fell < vk_sim_output_delay(sim);
    bool pulled = too_early ? sim->pulled_before_fall : bus->pull;
    bool host_high = vk_pin_is(sim->levels, VK_DIO, VK_PIN_HIGH) || sim->chip.part->split_data;
    return host_high && !pulled;
}

void vk_sim_finish(vk_sim *sim) {
    /* A line that was released just before the end still arrives. */
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (sim->rising[pin] != VK_NEVER && sim->rise_time != VK_NO_PULL_UP)
            vk_sim_wait(sim, sim->rising[pin]);
    }
    vk_sim_take_held_stop(sim);
    vk_chip_run_to(&sim->chip, sim->now);
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_RUN_ENDS});
    if (sim->chip.bus.open)
        vk_sim_end_frame(sim, true);
}
