#include "tests/support/recording.h"

sample_list recording;

static void add(sample_list *list, vk_time time, vk_pins pins) {
    if (list->count && list->at[list->count - 1].time == time)
        list->count--;
    if (!VK_PUSH(*list, ((vk_sample){time, pins})))
        abort();
}

static void replace_with(sample_list list) {
    free(recording.at);
    recording = list;
}

static void take_pins(void *context, const vk_sim *sim) {
    (void)context;
    if (!recording.count || recording.at[recording.count - 1].pins != sim->pins)
        add(&recording, sim->now, sim->pins);
}

void recording_start(void) {
    static vk_observer recorder;
    recording.count = 0;
    recorder = (vk_observer){.pins = take_pins};
    vk_sim_observe(&rig.sim, &recorder);
}

void recording_swap(vk_pin one, vk_pin other) {
    for (vk_sample *at = recording.at; at < recording.at + recording.count; at++)
        at->pins = vk_pins_with(vk_pins_with(at->pins, one, vk_pin_get(at->pins, other)), other,
                                vk_pin_get(at->pins, one));
}

void recording_invert(vk_pin pin) {
    for (vk_sample *at = recording.at; at < recording.at + recording.count; at++)
        at->pins = vk_pins_with(at->pins, pin, !vk_pin_is(at->pins, pin, VK_PIN_HIGH));
}

void recording_hold(vk_pin pin, vk_pin_state state) {
    for (vk_sample *at = recording.at; at < recording.at + recording.count; at++)
        at->pins = vk_pins_with(at->pins, pin, state);
}

static bool moves(size_t index, vk_pin pin) {
    return index &&
           vk_pin_is(recording.at[index].pins ^ recording.at[index - 1].pins, pin, VK_PIN_HIGH);
}

/* A change of one pin, to be merged into the recording. */
typedef struct {
    vk_time time;
    vk_pin_state state;
} change;

typedef VK_ARRAY(change) change_list;

static void add_change(change_list *changes, vk_time time, vk_pin_state state) {
    if (!VK_PUSH(*changes, ((change){time, state})))
        abort();
}

/* The pin does only what `changes` say, after its first state. */
static void replace_pin(vk_pin pin, change_list changes) {
    sample_list merged = {0};
    vk_pins pins = recording.at[0].pins;
    size_t next = 0;
    for (size_t i = 0; i < recording.count || next < changes.count;) {
        if (i == recording.count ||
            (next < changes.count && changes.at[next].time <= recording.at[i].time)) {
            pins = vk_pins_with(pins, pin, changes.at[next].state);
            add(&merged, changes.at[next++].time, pins);
        } else {
            pins = vk_pins_with(recording.at[i].pins, pin, vk_pin_get(pins, pin));
            add(&merged, recording.at[i++].time, pins);
        }
    }
    free(changes.at);
    replace_with(merged);
}

void recording_ring(vk_pin pin, size_t first, size_t step, vk_time width) {
    change_list changes = {0};
    size_t edges = 0;
    for (size_t i = 1; i < recording.count; i++) {
        vk_sample now = recording.at[i];
        if (!moves(i, pin))
            continue;
        add_change(&changes, now.time, vk_pin_get(now.pins, pin));
        if (edges++ != first)
            continue;
        add_change(&changes, now.time + width, vk_pin_get(recording.at[i - 1].pins, pin));
        add_change(&changes, now.time + 2 * width, vk_pin_get(now.pins, pin));
        first += step;
    }
    ck_assert_uint_gt(changes.count, edges);
    replace_pin(pin, changes);
}

void recording_move_data_to_rise(vk_time delay) {
    change_list changes = {0};
    for (size_t i = 1; i < recording.count; i++) {
        vk_sample now = recording.at[i];
        bool clk = vk_pin_is(now.pins, VK_CLK, VK_PIN_HIGH);
        if (clk && moves(i, VK_CLK))
            add_change(&changes, now.time + delay, vk_pin_get(now.pins, VK_DIO));
        else if (clk && moves(i, VK_DIO)) /* a start or a stop */
            add_change(&changes, now.time, vk_pin_get(now.pins, VK_DIO));
    }
    replace_pin(VK_DIO, changes);
}

static vk_pins pins_at(vk_time time) {
    size_t index = 0;
    while (index + 1 < recording.count && recording.at[index + 1].time <= time)
        index++;
    return recording.at[index].pins;
}

static void add_rest(sample_list *list, vk_time time) {
    add(list, time, pins_at(time));
    for (size_t i = 0; i < recording.count; i++) {
        if (recording.at[i].time > time)
            add(list, recording.at[i].time, recording.at[i].pins);
    }
}

void recording_gap(vk_time from, vk_time to) {
    sample_list kept = {0};
    for (size_t i = 0; i < recording.count && recording.at[i].time < from; i++)
        add(&kept, recording.at[i].time, recording.at[i].pins);
    add(&kept, from, (vk_pins)VK_ALL_HIGH * VK_PIN_UNRECORDED);
    add_rest(&kept, to);
    replace_with(kept);
}

void recording_cut_before(vk_time time) {
    sample_list kept = {0};
    add_rest(&kept, time);
    replace_with(kept);
}

const vk_module *recording_play(const char *settings) {
    enum { BLOCK = 20000 }; /* about as a file is read */
    static vk_module module;
    vk_error error = {""};
    vk_string list = vk_printable(settings);
    vk_module_close(&module);
    bool ok = vk_setup_merge(&module.setup, &rig.setup, &error);
    for (char *rest = list.text, *value; ok && (value = strsep(&rest, " "));) {
        const char *name = strsep(&value, "=");
        ok = !value || vk_setup_set(&module.setup, name, value, &error);
    }
    module.setup.resolution = rig.setup.resolution;
    module.setup.live = rig.setup.live;
    module.setup.crossed = rig.setup.crossed;
    if (!ok || !vk_module_load_board(&module, &error) || !vk_module_fit_board(&module, &error) ||
        !vk_module_power_on(&module, recording.at[0], &error))
        ck_abort_msg("%s", error.text);
    for (size_t done = 1; done < recording.count; done += BLOCK)
        vk_module_feed(&module, recording.at + done, VK_MIN(recording.count - done, BLOCK));
    vk_sim_wait(&module.sim, rig.now);
    vk_module_finish(&module);
    return &module;
}

vk_string findings_in_order(const vk_findings *findings) {
    vk_string list = {""};
    for (const vk_finding *each = findings->at; each < findings->at + findings->count; each++)
        vk_append(list.text, sizeof list.text, "%s%s%s:%s", *list.text ? " " : "",
                  each->follows == VK_RULES ? "" : ">", vk_rules[each->rule].name,
                  vk_severity_name(each->severity));
    return list;
}

vk_string first_advice(const vk_findings *findings) {
    vk_string advice = {""};
    if (findings->count)
        vk_append(advice.text, sizeof advice.text, "%s; %s", findings->at[0].message,
                  findings->at[0].fix);
    return advice;
}
