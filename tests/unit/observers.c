/* The simulator's start, its time, and what it tells its observers. */
#include "tests/unit/details.h"

typedef struct {
    vk_observer observer;
    unsigned pins, outputs, pictures, bytes, events[VK_EVENT_RUN_ENDS + 1];
    vk_time first_output, last_output, last_picture;
    vk_outputs latest;
    vk_picture picture;
} watcher;

static void count_pins(void *context, const vk_sim *sim) {
    (void)sim;
    ((watcher *)context)->pins++;
}

static void count_bytes(void *context, const vk_sim *sim) {
    (void)sim;
    ((watcher *)context)->bytes++;
}

static void count_events(void *context, const vk_sim *sim, const vk_event *event) {
    (void)sim;
    ((watcher *)context)->events[event->kind]++;
}

static void count_outputs(void *context, vk_time time, vk_outputs outputs) {
    watcher *seen = context;
    if (seen->outputs++ == 1)
        seen->first_output = time;
    seen->last_output = time;
    seen->latest = outputs;
}

static void count_pictures(void *context, vk_time time, const vk_picture *picture) {
    watcher *seen = context;
    seen->pictures++;
    seen->last_picture = time;
    seen->picture = *picture;
}

static void watch(watcher *seen, vk_observer hooks) {
    *seen = (watcher){.observer = hooks};
    seen->observer.context = seen;
    vk_sim_observe(&rig.sim, &seen->observer);
}

TEST(a_new_observer_is_told_how_things_stand) {
    watcher seen;
    rig_start("chip=vk1640 warm=yes");
    rig_send("c0 3f 06");
    rig_wait(600 * VK_US - rig.now); /* GRID2's slot is from 512 us on */
    watch(&seen,
          (vk_observer){.pins = count_pins, .outputs = count_outputs, .picture = count_pictures});
    ck_assert(seen.pins == 1 && seen.outputs == 1 && seen.pictures == 1);
    ck_assert(seen.latest.grid == 2 && seen.latest.seg == 0x06 && seen.picture.rows[0] == 0x3F);
}

TEST(an_observer_hears_of_each_sample_each_byte_and_each_new_picture) {
    watcher seen;
    rig_start("chip=vk1638 warm=yes");
    watch(&seen, (vk_observer){.pins = count_pins,
                               .byte = count_bytes,
                               .picture = count_pictures,
                               .event = count_events});
    rig_drive(VK_DIO, '0');
    ck_assert_uint_eq(seen.pins, 2);
    rig_send("40; c0 3f; c0 3f; c1 80");
    ck_assert(seen.bytes == 7 && seen.pictures == 2 && seen.events[VK_EVENT_REGS_CHANGED] == 2);
    rig_key("K3:KS1", true);
    rig_key("K3:KS1", true);
    ck_assert(seen.pictures == 2 && seen.events[VK_EVENT_KEYS_CHANGED] == 1);
    rig_key("K3:KS7", true); /* it connects SEG7 to SEG1 */
    ck_assert(seen.pictures == 3 && seen.picture.rows[0] == 0x7F);
}

LOOP_TEST(any_one_of_several_observers_can_leave, 3) {
    watcher seen[3];
    rig_start("chip=vk1638");
    for (int i = 0; i < 3; i++)
        watch(&seen[i], (vk_observer){.byte = count_bytes});
    vk_sim_unobserve(&rig.sim, &seen[round].observer);
    rig_send("40");
    for (int i = 0; i < 3; i++)
        ck_assert_uint_eq(seen[i].bytes, i != round);
}

/* Each of VK1640's slots is 512 us. Its GRID is active from 32 us to 480 us into the slot. */
TEST(outputs_are_told_at_each_change_but_only_in_the_span_that_is_asked_for) {
    watcher seen;
    rig_start("chip=vk1640 warm=yes");
    watch(&seen, (vk_observer){.outputs = count_outputs,
                               .outputs_from = 5120 * VK_US,
                               .outputs_until = 6144 * VK_US});
    rig_wait(VK_SECOND);
    ck_assert_int_eq(seen.first_output, (5120 + 32) * VK_US);
    ck_assert_int_eq(seen.last_output, (5632 + 480) * VK_US);
    ck_assert_uint_eq(seen.outputs, 1 + 4);
}

TEST(a_byte_changes_the_outputs_at_once) {
    watcher seen;
    rig_start("chip=vk1640 warm=yes");
    watch(&seen, (vk_observer){.outputs = count_outputs});
    rig_begin();
    rig_bytes("c0 3f");
    ck_assert(seen.latest.seg == 0x3F && seen.last_output == rig.now);
}

static size_t fast_samples(void) {
    vk_sample samples[40];
    rig_send("40");
    rig_begin();
    rig_bytes("c0");
    for (size_t i = 0; i < VK_COUNT(samples); i++) {
        rig.now += 5 * VK_US;
        samples[i] = (vk_sample){rig.now, vk_pins_with(rig.sim.pins, VK_CLK, i % 2)};
    }
    size_t fast = vk_sim_feed(&rig.sim, samples, VK_COUNT(samples));
    rig_end();
    return fast;
}

LOOP_TEST(the_fast_path_is_off_while_an_observer_needs_every_edge, 4) {
    static const vk_observer hooks[] = {{.pins = count_pins},
                                        {.outputs = count_outputs},
                                        {.event = count_events},
                                        {.byte = count_bytes}};
    watcher seen;
    watcher other;
    rig_start("chip=vk1638");
    watch(&seen, hooks[round]);
    watch(&other, (vk_observer){.picture = count_pictures});
    ck_assert((fast_samples() > 0) == (round == 3));
    vk_sim_unobserve(&rig.sim, &seen.observer);
    ck_assert_uint_gt(fast_samples(), 0);
    watch(&seen, hooks[round]);
    vk_sim_detach(&rig.sim);
    ck_assert_uint_gt(fast_samples(), 0);
}

/* VK1650 scans its keys every 40 ms, and needs two scans. */
LOOP_TEST(a_key_that_wakes_vk1650_shows_a_picture_with_no_help_from_the_host, 2) {
    watcher seen;
    rig_start("chip=vk1650 warm=yes");
    watch(&seen, (vk_observer){.picture = count_pictures});
    rig_key("KS1:GRID1", round);
    rig_send("68 3f; 48 05");
    rig_key("KS1:GRID1", true);
    ck_assert(vk_picture_dark(&seen.picture));
    rig_wait(VK_SECOND);
    ck_assert(seen.picture.rows[0] == 0x3F && seen.last_picture == 80 * VK_MS);
}

TEST(a_press_lasts_from_its_first_instant_to_just_before_its_last) {
    rig_start("chip=vk1638 press=K3:KS1@10ms..20ms press=K3:KS2@20ms..");
    rig_wait(10 * VK_MS - 1);
    ck_assert_uint_eq(rig.sim.keys, 0);
    rig_wait(1);
    ck_assert_uint_eq(rig.sim.keys, vk_key(3, 0));
    rig_wait(10 * VK_MS - 1);
    ck_assert_uint_eq(rig.sim.keys, vk_key(3, 0));
    rig_wait(1);
    ck_assert_uint_eq(rig.sim.keys, vk_key(3, 1));
}

TEST(letting_a_key_go_leaves_other_keys_and_other_presses_alone) {
    vk_time next = 0;
    rig_start("chip=vk1638 press=K3:KS1@1ms..2ms press=K3:KS1@8ms..9ms press=K3:KS2");
    rig_wait(5 * VK_MS);
    rig_key("K3:KS1", true);
    rig_key("K3:KS1", false);
    for (vk_time ms = 1; ms < 10; ms++)
        ck_assert_uint_eq(vk_setup_keys_at(&rig.setup, ms * VK_MS, &next),
                          vk_key(3, 1) | (ms == 1 || ms == 8 ? vk_key(3, 0) : 0));
}

LOOP_TEST(the_oscillator_runs_from_power_on_or_from_the_first_sample, 3) {
    static const char *const settings[] = {"", "power-on=-600us", "power-on=600us"};
    watcher seen;
    rig_start("chip=vk1640 warm=yes %s", settings[round]);
    rig_wait(100 * VK_US);
    watch(&seen, (vk_observer){.outputs = count_outputs});
    ck_assert_uint_eq(seen.latest.grid, round == 1 ? 2 : 1);
}

TEST(the_first_levels_are_no_edges) {
    rig_start("chip=vk1640");
    rig_restart(vk_pins_with(VK_ALL_HIGH, VK_CLK, VK_PIN_LOW));
    drive_after(VK_US, VK_DIO, '0'); /* with CLK low, this is no start */
    ck_assert_uint_eq(rig.sim.frame.number, 0);
    rig_restart(vk_pins_with(VK_ALL_HIGH, VK_DIO, VK_PIN_LOW));
    ck_assert(!vk_bus_wire(&rig.sim.chip.bus));
}

LOOP_TEST(a_trace_is_the_wire_until_its_first_z_unless_the_user_says, 3) {
    static const char *const settings[] = {"", "trace=wire", "trace=host"};
    rig_start("chip=vk1638 %s", settings[round]);
    rig_restart(VK_ALL_HIGH);
    ck_assert(rig.sim.host_trace == (round == 2));
    rig_drive(VK_DIO, 'z');
    rig_drive(VK_DIO, '1');
    ck_assert(rig.sim.host_trace == (round != 1));
}

static const struct {
    const char *settings, *frames;
    bool control_known, mode_known, on;
} lessons[] = {
    {"chip=vk1618", "40", true, true, false},
    {"chip=vk1618 warm=yes", "40; c0 03 8f", false, false, true},
    {"chip=vk1618 warm=yes", "8f", true, false, true},
    /* The first mode command may have been a change, which turns the display off. */
    {"chip=vk1618 warm=yes", "8f; 01", false, true, true},
    {"chip=vk1618 warm=yes", "01; 8f; 01", true, true, true},
    {"chip=vk1618 warm=yes", "01; 02", false, true, false},
    {"chip=vk1638 warm=yes", "40", false, true, true},
    {"chip=vk1650 warm=yes", "68 01; 80", false, true, true},
    {"chip=vk1650 warm=yes", "48 00", true, true, false},
};

LOOP_TEST(a_warm_chips_settings_are_unknown_until_the_host_sends_them, VK_COUNT(lessons)) {
    rig_start("%s", lessons[round].settings);
    rig_send("%s", lessons[round].frames);
    ck_assert(rig.sim.control_known == lessons[round].control_known);
    ck_assert(rig.sim.mode_known == lessons[round].mode_known);
    ck_assert(rig.sim.chip.regs.on == lessons[round].on);
}

TEST(edges_at_one_instant_have_one_order) {
    static const struct {
        vk_pin pin;
        bool rises;
    } order[] = {{VK_STB, false}, {VK_CLK, false}, {VK_DIO, false},
                 {VK_DIO, true},  {VK_CLK, true},  {VK_STB, true}};
    for (unsigned levels = 0; levels < 64; levels++) {
        vk_pins from = 0;
        vk_pins to = 0;
        for (vk_pin pin = 0; pin < VK_PINS; pin++) {
            from = vk_pins_with(from, pin, levels >> pin & 1);
            to = vk_pins_with(to, pin, levels >> (3 + pin) & 1);
        }
        for (size_t i = 0; i < VK_COUNT(order); i++) {
            vk_pin pin = order[i].pin;
            if (vk_pin_get(from, pin) == order[i].rises || vk_pin_get(to, pin) != order[i].rises)
                continue;
            ck_assert_int_eq(vk_next_edge(from, to), pin);
            from = vk_pins_toggled(from, pin);
        }
        ck_assert_int_eq(vk_next_edge(from, to), VK_PINS);
    }
}

TEST(each_state_of_a_pin_has_its_letter_and_its_inverse) {
    static const struct {
        vk_pin_state state, inverted;
        char letter;
        bool yields;
    } states[] = {{VK_PIN_LOW, VK_PIN_HIGH, '0', false},
                  {VK_PIN_HIGH, VK_PIN_LOW, '1', false},
                  {VK_PIN_FLOATING, VK_PIN_LOW, 'z', true},
                  {VK_PIN_WEAK_HIGH, VK_PIN_LOW, 'z', true},
                  {VK_PIN_PULLED_UP, VK_PIN_LOW, '1', true},
                  {VK_PIN_HIGH | VK_PIN_UNKNOWN, VK_PIN_HIGH | VK_PIN_UNKNOWN, 'x', false},
                  {VK_PIN_UNRECORDED, VK_PIN_UNRECORDED, 'x', true}};
    for (size_t i = 0; i < VK_COUNT(states); i++) {
        vk_pins pins = vk_pins_with(VK_ALL_FLOATING, VK_CLK, states[i].state);
        ck_assert_int_eq(vk_pin_letter(pins, VK_CLK), states[i].letter);
        ck_assert(vk_pin_yields(pins, VK_CLK) == states[i].yields);
        ck_assert_uint_eq(vk_pins_inverted(pins, vk_pins_with(0, VK_CLK, VK_PIN_HIGH)),
                          vk_pins_with(VK_ALL_FLOATING, VK_CLK, states[i].inverted));
    }
}

TEST(a_stop_by_release_is_due_1_us_later) {
    rig_start("chip=tm1637");
    rig.one = 'z';
    rig_send("40");
    ck_assert(rig.sim.chip.bus.open);
    ck_assert_int_eq(rig.sim.alarm, rig.now + VK_US);
    rig_wait(VK_US);
    ck_assert(!rig.sim.chip.bus.open);
}

/* With 10 kohm and 1 nF, a released line takes 12 us to rise. */
TEST(an_observer_hears_of_a_slow_line_when_it_arrives) {
    watcher seen;
    rig_start("chip=vk1638 rc=10k,1nF");
    rig_drive(VK_CLK, '0');
    rig_drive(VK_CLK, 'z');
    watch(&seen, (vk_observer){.pins = count_pins});
    rig_wait(12 * VK_US);
    ck_assert_uint_eq(seen.pins, 1);
    rig_wait(VK_US);
    ck_assert_uint_eq(seen.pins, 2);
}

TEST(an_observer_hears_of_both_ends_of_a_gap) {
    watcher seen;
    rig_start("chip=vk1638");
    watch(&seen, (vk_observer){.pins = count_pins});
    vk_sim_step(&rig.sim, (vk_sample){VK_US, (vk_pins)VK_ALL_HIGH * VK_PIN_UNRECORDED});
    vk_sim_step(&rig.sim, (vk_sample){VK_MS, VK_ALL_HIGH});
    ck_assert_uint_eq(seen.pins, 3);
}
