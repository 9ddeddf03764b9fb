/* The datasheets' limits on the time between edges. Only edges inside a frame are measured. */
#include "sim/engine/core/sim.h"

/* clang-format off */
const vk_interval_info vk_intervals[VK_INTERVALS] = {
    [VK_CLK_LOW] = {"clk_low", "CLK low", VK_RULE_CLK_WIDTH, "CLK was low for", "after CLK falls"},
    [VK_CLK_HIGH] = {"clk_high", "CLK high", VK_RULE_CLK_WIDTH, "CLK was high for", "after CLK rises"},
    [VK_CLK_PERIOD] = {"clk_period", "CLK period", VK_RULE_CLK_RATE, "the clock period was", "in each clock"},
    [VK_DATA_SETUP] = {"data_setup", "data setup", VK_RULE_DATA_SETUP, "the time from a change of data to the rise of CLK was", "between setting the bit and raising CLK"},
    [VK_DATA_HOLD] = {"data_hold", "data hold", VK_RULE_DATA_HOLD, "after CLK rose, the data was held for", "after CLK rises, before the data changes"},
    [VK_STB_HIGH] = {"stb_high", "STB high", VK_RULE_STB_WIDTH, "between frames, STB was high for", "after STB rises"},
    [VK_CLK_TO_STB] = {"clk_to_stb", "CLK to STB", VK_RULE_CLK_TO_STB, "the time from the last rise of CLK to the rise of STB was", "before raising STB"},
    [VK_READ_WAIT] = {"read_wait", "read wait", VK_RULE_READ_WAIT, "the wait after the read command was", "after the command's last rise of CLK, before CLK falls"},
    [VK_START_SETUP] = {"start_setup", "start setup", VK_RULE_START_TIMING, "before the start, CLK was high for", "between raising CLK and lowering the data line"},
    [VK_START_HOLD] = {"start_hold", "start hold", VK_RULE_START_TIMING, "after the start, CLK stayed high for", "between lowering the data line and lowering CLK"},
    [VK_STOP_SETUP] = {"stop_setup", "stop setup", VK_RULE_STOP_TIMING, "before the stop, CLK was high for", "between raising CLK and raising the data line"},
    [VK_STOP_HOLD] = {"stop_hold", "stop hold", VK_RULE_STOP_TIMING, "after the stop, the lines stayed high for", "after the stop"},
};
/* clang-format on */

static vk_time limit_of(const vk_sim *sim, vk_interval interval) {
    return sim->chip.part->limits->min_ns[interval] * VK_NS;
}

/* A file stores a sample's time to 1 ns, so a length that near to whole samples is taken as such.
 * A sample's own length is rounded too, by up to a picosecond. */
static vk_time in_whole_samples(vk_time length, vk_time sample) {
    vk_time whole = sample ? (length + sample / 2) / sample * sample : length;
    return llabs(whole - length) <= VK_MIN(VK_NS, sample / 8) ? whole : length;
}

/* VK_SEVERITIES if the length is legal. */
static vk_severity weigh(const vk_sim *sim, vk_interval interval, vk_time length, vk_time limit) {
    vk_time sample = sim->setup->resolution;
    vk_time rounding = sample ? VK_MIN(limit / sample + 1, sample / 8) : 0;
    length = in_whole_samples(length, sample);
    if (length + rounding >= limit)
        return VK_SEVERITIES;
    if (length + sample > limit + rounding)
        return VK_NOTE;
    return sim->chip.part->limits->borrowed >> interval & 1 ? VK_WARNING : VK_ERROR;
}

static void describe_doubt(const vk_sim *sim, vk_finding *finding, vk_interval interval) {
    vk_finding_describe(
        finding,
        "%s %s against a limit of %s, but one sample is %s, so it may be legal\n"
        "record at %s or more to decide",
        vk_intervals[interval].happened, vk_time_text(finding->worst).text,
        vk_time_text(finding->limit).text, vk_time_text(sim->setup->resolution).text,
        vk_rate_text((double)VK_SECOND / (double)(finding->limit - finding->worst)).text);
}

static const char *consequence(const vk_sim *sim, const vk_finding *finding, vk_interval interval) {
    if (interval == VK_READ_WAIT)
        return ", or the first key bit can be wrong";
    if (finding->limit > limit_of(sim, interval))
        return " while it sends key bits";
    if (interval <= VK_CLK_PERIOD && sim->timing.hurried_reads >> finding->rule & 1)
        return ", or keys can read wrong even while the picture is right";
    return "";
}

/* A rule may have two intervals, such as the phases of CLK, and the fix must mend both. */
static void describe(const vk_sim *sim, vk_finding *finding, vk_interval interval) {
    vk_string happened = {""};
    vk_string waits = {""};
    unsigned broken = 0;
    for (vk_interval each = 0; each < VK_INTERVALS; each++) {
        const vk_interval_info *info = &vk_intervals[each];
        vk_time least = each == VK_CLK_PERIOD ? finding->worst : sim->timing.least[each];
        if (info->rule != finding->rule ||
            weigh(sim, each, least, finding->limit) != finding->severity)
            continue;
        const char *joint = broken++ ? ", and " : "";
        vk_append(happened.text, sizeof happened.text, "%s%s %s", joint, info->happened,
                  vk_time_text(least).text);
        vk_append(waits.text, sizeof waits.text, "%s%s longer %s", joint,
                  vk_time_text(finding->limit - least).text, info->wait);
    }
    vk_finding_describe(
        finding, "%s; the chip needs %s%s%s%s\nwait %s", happened.text,
        vk_time_text(finding->limit).text, broken > 1 ? " for each" : "",
        finding->severity == VK_WARNING ? " (a limit borrowed from a relative's sheet)" : "",
        consequence(sim, finding, interval), waits.text);
}

/* `news`: no such interval was as short before. */
static void judge(vk_sim *sim, vk_measurement measured, vk_time limit, bool news) {
    vk_rule rule = vk_intervals[measured.interval].rule;
    vk_severity severity = weigh(sim, measured.interval, measured.length, limit);
    vk_finding *finding =
        severity == VK_SEVERITIES ? NULL : vk_sim_count(sim, rule, severity, measured.place);
    if (!finding)
        return;
    bool worst = limit - measured.length > finding->limit - finding->worst;
    if (worst) {
        finding->worst = measured.length;
        finding->limit = limit;
        finding->place = measured.place;
    }
    if (severity == VK_NOTE) {
        if (worst)
            describe_doubt(sim, finding, measured.interval);
        return;
    }
    if (sim->chip.bus.replying && !(sim->timing.hurried_reads >> rule & 1)) {
        sim->timing.hurried_reads |= 1U << rule;
        news = true;
    }
    if (worst || news)
        describe(sim, finding, measured.interval);
}

static void take(vk_sim *sim, vk_measurement measured) {
    vk_timing_watch *timing = &sim->timing;
    vk_interval interval = measured.interval;
    vk_time limit = limit_of(sim, interval);
    bool news = measured.length < timing->least[interval];
    timing->least[interval] = VK_MIN(timing->least[interval], measured.length);
    timing->alert[interval] = VK_MAX(timing->least[interval], limit);
    judge(sim, measured, limit, news);
}

/* Pins that settle make frames of one clock, and a stop has a clock with no bit in it. So such a
 * measurement is held until the next clock. */
static void note_short(vk_sim *sim, vk_interval interval, vk_time length) {
    vk_timing_watch *timing = &sim->timing;
    bool of_clock = interval <= VK_DATA_HOLD;
    vk_measurement measured = {interval, length,
                               of_clock ? vk_sim_place(sim) : vk_sim_frame_place(sim)};
    bool may_be_stop =
        interval == VK_DATA_SETUP && !sim->chip.part->bus.has_strobe && sim->chip.bus.bits == 0;
    if (!sim->frame.number || (sim->frame.clocks >= 2 && !may_be_stop))
        take(sim, measured);
    else if (timing->held_count < VK_COUNT(timing->held))
        timing->held[timing->held_count++] = measured;
}

static void measure(vk_sim *sim, vk_interval interval, vk_time since) {
    if (sim->now - since < sim->timing.alert[interval])
        note_short(sim, interval, sim->now - since);
}

void vk_timing_start(vk_sim *sim) {
    vk_timing_watch *timing = &sim->timing;
    for (vk_interval interval = 0; interval < VK_INTERVALS; interval++) {
        timing->least[interval] = VK_TIME_LIMIT;
        timing->alert[interval] = sim->setup->timeless ? 0 : VK_TIME_LIMIT;
    }
    timing->rise = timing->fall = timing->data = VK_LONG_AGO;
    timing->idle_rise = timing->start = timing->end = VK_LONG_AGO;
}

void vk_timing_open(vk_sim *sim) {
    vk_timing_watch *timing = &sim->timing;
    if (sim->chip.part->bus.has_strobe) {
        measure(sim, VK_STB_HIGH, timing->end);
    } else {
        measure(sim, VK_STOP_HOLD, timing->end);
        measure(sim, VK_START_SETUP, VK_MAX(timing->rise, timing->idle_rise));
        timing->start = timing->data = sim->now;
    }
    timing->rise = timing->fall = timing->end = VK_LONG_AGO;
}

void vk_timing_close(vk_sim *sim, bool stop) {
    vk_timing_watch *timing = &sim->timing;
    timing->held_count = 0;
    if (sim->frame.clocks < 2 || !stop)
        return;
    measure(sim, sim->chip.part->bus.has_strobe ? VK_CLK_TO_STB : VK_STOP_SETUP, timing->rise);
    timing->end = sim->now;
}

/* Whether the data line's last change, ahead of this rise, can be the chip's work. */
static bool chip_moved_data(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    bool after_ack = bus->ack_slot && !bus->bits && sim->frame.total_bytes && bus->host_data;
    return bus->replying || bus->bits == VK_BYTE_BITS || (after_ack && !sim->host_trace);
}

void vk_timing_rise(vk_sim *sim) {
    vk_timing_watch *timing = &sim->timing;
    if (sim->frame.clocks >= 2) {
        for (unsigned i = 0; i < timing->held_count; i++)
            take(sim, timing->held[i]);
        timing->held_count = 0;
    }
    measure(sim, VK_CLK_LOW, timing->fall);
    measure(sim, VK_CLK_PERIOD, timing->rise);
    if (!chip_moved_data(sim))
        measure(sim, VK_DATA_SETUP, timing->data);
    /* TM1637 has a lower clock rate for its key bits. */
    vk_time period = sim->now - timing->rise;
    vk_time read_limit = sim->chip.part->limits->read_period_ns * VK_NS;
    bool key_bits = sim->frame.clocks > VK_ACK_CLOCK + 1 && sim->frame.total_bytes == 1;
    if (period < read_limit && period >= limit_of(sim, VK_CLK_PERIOD) && sim->chip.bus.replying &&
        key_bits && !sim->setup->timeless)
        judge(sim, (vk_measurement){VK_CLK_PERIOD, period, vk_sim_place(sim)}, read_limit, false);
    timing->rise = sim->now;
}

void vk_timing_fall(vk_sim *sim) {
    vk_timing_watch *timing = &sim->timing;
    const vk_bus *bus = &sim->chip.bus;
    if (!bus->open) {
        if (!sim->chip.part->bus.has_strobe)
            measure(sim, VK_STOP_HOLD, timing->end);
        return;
    }
    if (!sim->frame.clocks)
        measure(sim, VK_START_HOLD, timing->start);
    measure(sim, VK_CLK_HIGH, timing->rise);
    if (bus->replying && sim->frame.clocks == VK_BYTE_BITS)
        measure(sim, VK_READ_WAIT, timing->rise);
    timing->fall = sim->now;
}

void vk_timing_data(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    uint64_t clocks = sim->frame.clocks;
    sim->timing.data = sim->now;
    if (!bus->open)
        return;
    bool chips_clock = (bus->replying && clocks > VK_BYTE_BITS) ||
                       (bus->ack_slot && (bus->bits == VK_ACK_CLOCK || !bus->bits));
    bool chips_edge = !sim->host_trace && !bus->clk && (bus->replying || bus->bits == VK_BYTE_BITS);
    if (!chips_clock && !chips_edge)
        measure(sim, VK_DATA_HOLD, sim->timing.rise);
}

void vk_timing_command(vk_sim *sim) {
    vk_time limit = sim->chip.part->limits->reset_ms * VK_MS;
    vk_time waited = sim->frame.start - sim->setup->power_on;
    if (!sim->setup->has_power_on || waited >= limit)
        return;
    bool borrowed = limit && !sim->chip.part->sections && waited >= 0;
    vk_place place = {sim->frame.start, sim->frame.number, -1};
    vk_finding *finding =
        vk_sim_count(sim, VK_RULE_POWER_ON_WAIT, borrowed ? VK_WARNING : VK_ERROR, place);
    if (!finding || finding->count > 1)
        return;
    finding->worst = waited;
    finding->limit = limit;
    if (waited < 0)
        vk_finding_describe(finding,
                            "a command came %s before the power\nwait %s longer at start-up",
                            vk_time_text(-waited).text, vk_time_text(limit - waited).text);
    else
        vk_finding_describe(finding,
                            "a command came %s after power-on; the chip's reset can take %s%s\n"
                            "wait %s longer at start-up",
                            vk_time_text(waited).text, vk_time_text(limit).text,
                            borrowed ? " (a limit borrowed from a relative)" : "",
                            vk_time_text(limit - waited).text);
}
