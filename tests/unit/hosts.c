/* Two properties of the rules, over seeded random hosts on every chip:
 *
 * 1. A correct host, at any legal timing, has no error and no warning.
 * 2. The same host with one fault gets that fault's rule first. */
#include "tests/support/recording.h"

enum { CORRECT_HOSTS_PER_PART = 40, HOSTS_PER_FAULT_AND_PART = 4, PARTS = 23 };

/* From the datasheets' timing tables, in ns. */
typedef struct {
    int phase, period, read_period, setup, hold, around, read_wait;
} limits;

static const vk_part *part;
static limits least;
static uint32_t seed;

static limits limits_of(const char *name) {
    if (vk_is_one_of(name, "vk1650 vk1q60"))
        return (limits){100, 250, 250, 30, 10, 100, 100};
    if (vk_is_one_of(name, "tm1637 vk1651"))
        return (limits){400, 2000, 4000, 100, 100, 400, 1000};
    if (vk_is_one_of(name, "vk1628 vk1668 vk1620 vk1629a"))
        return (limits){500, 1000, 1000, 100, 100, 1000, 1000};
    return (limits){400, 1000, 1000, 100, 100, 1000, 1000};
}

static unsigned below(unsigned count) {
    return rig_random(&seed, count);
}

/* Often exactly the limit, often a little more, and sometimes far more. */
static vk_time at_least(int ns) {
    static const unsigned most_extra_ns[] = {1, 1, 50, 500, 20000};
    return (ns + (int)below(most_extra_ns[below(VK_COUNT(most_extra_ns))])) * VK_NS;
}

static void choose_pace(int period) {
    rig_pace *pace = &rig.pace;
    pace->low = at_least(least.phase);
    pace->high = at_least(least.phase);
    *(below(2) ? &pace->low : &pace->high) += VK_MAX(period * VK_NS - pace->low - pace->high, 0);
    vk_time setup = at_least(least.setup);
    pace->setup = VK_MIN(setup, pace->low);
    pace->lead = at_least(least.around);
    pace->tail = at_least(least.around);
    pace->gap = at_least(least.around);
    pace->read_wait = pace->high + at_least(least.read_wait);
}

static bool has_opcodes(void) {
    return part->commands == VK_COMMANDS_OPCODES;
}

static unsigned wired_bytes(void) {
    return part->grid_pins * (unsigned)part->bytes_per_grid;
}

/* Each byte lights an LED, so the display never goes dark by chance. */
static void write_digits(void) {
    unsigned address = below(wired_bytes());
    unsigned count = 1 + below(wired_bytes() - address);
    vk_short_string data = {""};
    if (has_opcodes()) {
        rig_send("%x %x", 0x68 + 2 * address, below(256) | 1);
        return;
    }
    bool fixed = below(3) == 0;
    for (unsigned i = 0; i < (fixed ? 1 : count); i++)
        vk_append(data.text, sizeof data.text, " %x", below(256) | 1);
    rig_send("%x; %x%s", fixed ? 0x44 : 0x40, 0xC0 + address, data.text);
}

static void set_brightness(void) {
    if (has_opcodes())
        rig_send("48 %x1", below(8));
    else
        rig_send("%x", 0x88 + below(8));
}

static unsigned read_command(void) {
    return has_opcodes() ? 0x4F : 0x42;
}

static void do_something_correct(void) {
    unsigned choice = below(8);
    choose_pace(choice < 2 ? least.read_period : least.period);
    if (choice < 2 && part->keys != VK_KEYS_NONE)
        rig_read(read_command(), 1 + below(part->key_bytes));
    else if (choice == 2)
        set_brightness();
    else if (choice == 3)
        rig_wait(below(200) * VK_MS);
    else
        write_digits();
}

static void work_for_a_while(void) {
    for (unsigned steps = 2 + below(6); steps; steps--)
        do_something_correct();
}

typedef enum { PUSH_PULL, OPEN_DRAIN, EITHER } drive;

static void start_host(int round, drive kind) {
    ck_assert_uint_eq(vk_part_count, PARTS);
    part = &vk_parts[round % PARTS];
    least = limits_of(part->name);
    seed = (uint32_t)round * 2654435761U;
    bool holds_key = part->keys != VK_KEYS_NONE && below(2);
    const char *key = has_opcodes() ? "KS2:GRID1" : "";
    vk_short_string on_k = vk_format_short("K%d:KS2", __builtin_ctz(part->key_lines | 8U));
    rig_start("chip=%s seed=%d%s%s", part->name, round, holds_key ? " press=" : "",
              holds_key ? (*key ? key : on_k.text) : "");
    if (kind == OPEN_DRAIN || (kind == EITHER && below(2))) {
        rig.one = 'z';
        rig_restart(VK_ALL_FLOATING);
    }
    recording_start();
    choose_pace(least.period);
    rig_clear();
    write_digits();
    work_for_a_while();
}

static void assert_no_blame(const vk_module *module) {
    const vk_findings *findings = &module->checker.findings;
    ck_assert_msg(!vk_findings_rules(findings, VK_WARNING), "%s: %s: %s", part->name,
                  findings_in_order(findings).text, first_advice(findings).text);
    ck_assert_uint_eq(module->sim.frame_count, rig.sim.frame_count);
}

LOOP_TEST(a_correct_host_is_never_blamed, PARTS *CORRECT_HOSTS_PER_PART) {
    start_host(round, EITHER);
    work_for_a_while();
    rig_wait(VK_MS);
    ck_assert(!vk_findings_rules(&rig.checker.findings, VK_WARNING));
    assert_no_blame(recording_play(""));

    /* The same, as an analyser sees it with at least two samples in each phase. */
    vk_time sample = (least.phase / (2 + (int)below(8))) * VK_NS;
    size_t kept = 0;
    for (size_t i = 0; i < recording.count; i++) {
        vk_sample seen = {(recording.at[i].time + sample - 1) / sample * sample,
                          recording.at[i].pins & VK_ALL_HIGH};
        kept -= kept && recording.at[kept - 1].time == seen.time;
        recording.at[kept++] = seen;
    }
    recording.count = kept;
    rig.setup.resolution = sample;
    assert_no_blame(recording_play(""));
}

/* ---- Faults in what the host does ---- */

static vk_time under(int ns) {
    return (ns - 1 - (int)below((unsigned)ns / 2)) * VK_NS;
}

static void send_control(void) {
    rig_send(has_opcodes() ? "48 51" : "8a");
}

static void begin_write(void) {
    if (!has_opcodes())
        rig_send("40");
    rig_begin();
    rig_bytes(has_opcodes() ? "68" : "c0");
}

static void short_phase(void) {
    *(below(2) ? &rig.pace.low : &rig.pace.high) = under(least.phase);
    rig.pace.setup = VK_MIN(rig.pace.setup, rig.pace.low);
    send_control();
}

static void short_period(void) {
    rig.pace.low = rig.pace.high = rig.pace.setup = least.phase * VK_NS;
    send_control();
}

static void late_data(void) {
    rig.pace.setup = under(least.setup);
    send_control();
}

static void early_change(void) {
    begin_write();
    rig_bits(0x01, 1);
    rig_wait(under(least.hold));
    rig_drive(VK_DIO, '0');
    rig_bits(0x00, 7);
    rig_end();
}

static void short_gap(void) {
    rig.pace.gap = under(least.around);
    send_control();
    send_control();
}

static void short_tail(void) {
    rig.pace.tail = under(least.around);
    send_control();
}

static void short_lead(void) {
    rig.pace.lead = under(least.around);
    send_control();
}

static void no_read_wait(void) {
    rig.pace.read_wait = under(least.read_wait);
    rig_read(read_command(), 1);
}

static void cut_byte(void) {
    begin_write();
    rig_bits(below(256), 2 + below(5));
    rig_end();
}

static void odd_command(void) {
    rig_send("%x", below(2) ? 0x41 : 0x45);
}

static void test_mode(void) {
    rig_send("48; 40");
}

static void reserved_bit(void) {
    rig_send(has_opcodes() ? "48 81" : "9f");
}

static void frame_for_a_sensor(void) {
    rig_send("%x %x", 0xE0 + 2 * below(8), below(256));
}

static void address_past_ram(void) {
    rig_send("40; d0 01");
}

static void two_commands_in_a_frame(void) {
    rig_send(has_opcodes() ? "68 01 01" : "40; c0; 40 8f");
}

static void long_read(void) {
    rig_read(read_command(), part->max_key_bytes + 1U);
}

static void driven_read(void) {
    rig_begin();
    rig_bytes(has_opcodes() ? "4f 00" : "42 00");
    rig_end();
}

static void read_in_frames_of_its_own(void) {
    rig_send("42");
    for (unsigned i = 0; i < part->key_bytes; i++) {
        rig_begin();
        rig_read_byte();
        rig_end();
    }
}

static void read_inside_a_write(void) {
    begin_write();
    rig_bits(0x3F, part->bus.has_strobe ? below(8) : 2 + below(4));
    if (!part->bus.has_strobe)
        rig_clock(rig.one); /* the other task's start begins with both lines high */
    rig_read(read_command(), part->key_bytes);
    rig_bytes("5b");
    rig_end();
}

static void no_stop(void) {
    begin_write();
    rig_bytes("01");
    rig_clock(rig.one);
    send_control();
}

static void no_start(void) {
    rig_bytes("5a");
    rig_end();
}

static void no_ninth_clock(void) {
    rig_begin();
    rig_bytes(has_opcodes() ? "68" : "");
    rig_bits(has_opcodes() ? 0x06 : 0x40, 8);
    rig_wait(rig.pace.tail);
    rig_drive(VK_DIO, rig.one);
    rig.owed = rig.pace.gap;
}

static void driven_through_ack(void) {
    begin_write();
    rig_bits(0x81, 8);
    rig_clock('1');
    rig_end();
}

static void early_release(void) {
    begin_write();
    rig_bits(has_opcodes() ? 0x06 : 0x07, 8);
    rig_wait(rig.pace.high);
    rig_drive(VK_DIO, 'z');
    rig.owed = under(1000);
    rig_ack();
    rig_end();
}

static void off_and_on(void) {
    rig_send(has_opcodes() ? "68 3f" : "44; c0 3f");
    send_control();
    rig_wait(500 * VK_MS);
    rig_send(has_opcodes() ? "48 50" : "82");
    rig_wait((11 + below(80)) * VK_MS);
    send_control();
    rig_wait(500 * VK_MS);
}

/* ---- Faults in the wiring or the probes ---- */

static vk_pin any_pin(void) {
    return vk_first_pin(part) + below(VK_PINS - vk_first_pin(part));
}

static void stick_a_line(void) {
    recording_hold(any_pin(), below(2));
}

static void swap_two_lines(void) {
    vk_pin one = any_pin();
    recording_swap(one, one == VK_DIO ? vk_first_pin(part) : one + 1);
}

static void invert_all_lines(void) {
    for (vk_pin pin = vk_first_pin(part); pin < VK_PINS; pin++)
        recording_invert(pin);
}

static void invert_data(void) {
    recording_invert(VK_DIO);
}

static void move_data_to_rise(void) {
    recording_move_data_to_rise(below(11) * VK_NS);
}

static void ring_clock(void) {
    recording_ring(VK_CLK, 40 + below(40), below(8), (2 + below(8)) * VK_NS);
}

/* The kinds of chip that a fault can happen on. */
enum {
    THREE_WIRE = 1,
    NO_ACK = 2,
    LOW_BIT_FIRST_ACK = 4,
    OPCODES = 8,
    ACK = LOW_BIT_FIRST_ACK | OPCODES,
    TWO_WIRE = NO_ACK | ACK,
    COMMON = THREE_WIRE | NO_ACK | LOW_BIT_FIRST_ACK,
    ANY = COMMON | OPCODES,
    KEYS = 16,        /* and it must have keys */
    SHARED_DATA = 32, /* and one pin for both directions */
    FAST_PHASES = 64  /* and two legal phases must be shorter than a legal period */
};

static const struct {
    const char *rule;
    unsigned chips;
    drive drive;
    void (*in_host)(void);
    void (*in_recording)(void);
} faults[] = {
    {"clk-width", ANY, EITHER, short_phase, NULL},
    {"clk-rate", ANY | FAST_PHASES, EITHER, short_period, NULL},
    {"data-setup", ANY, EITHER, late_data, NULL},
    {"data-hold", THREE_WIRE, EITHER, early_change, NULL},
    {"stb-width", THREE_WIRE, EITHER, short_gap, NULL},
    {"clk-to-stb", THREE_WIRE, EITHER, short_tail, NULL},
    {"start-timing", OPCODES, EITHER, short_lead, NULL},
    {"stop-timing", OPCODES, EITHER, short_tail, NULL},
    {"stop-timing", OPCODES, EITHER, short_gap, NULL},
    {"read-wait", THREE_WIRE | LOW_BIT_FIRST_ACK | KEYS, EITHER, no_read_wait, NULL},
    {"partial-byte", ANY, EITHER, cut_byte, NULL},
    {"unknown-command", COMMON, EITHER, odd_command, NULL},
    {"test-mode", COMMON, EITHER, test_mode, NULL},
    {"reserved-bits", ANY, EITHER, reserved_bit, NULL},
    {"foreign-frame", OPCODES, EITHER, frame_for_a_sensor, NULL},
    {"address-range", COMMON, EITHER, address_past_ram, NULL},
    {"extra-bytes", ANY, EITHER, two_commands_in_a_frame, NULL},
    {"read-overrun", ANY | KEYS, EITHER, long_read, NULL},
    {"driven-read", ANY | KEYS | SHARED_DATA, EITHER, driven_read, NULL},
    {"cut-read", THREE_WIRE | KEYS, EITHER, read_in_frames_of_its_own, NULL},
    {"interleaved", ANY | KEYS, EITHER, read_inside_a_write, NULL},
    {"missing-stop", TWO_WIRE, EITHER, no_stop, NULL},
    {"missing-start", TWO_WIRE, EITHER, no_start, NULL},
    {"missing-ack", ACK, EITHER, no_ninth_clock, NULL},
    {"bus-contention", ACK, PUSH_PULL, driven_through_ack, NULL},
    {"release-race", ACK, EITHER, early_release, NULL},
    {"flicker", ANY, EITHER, off_and_on, NULL},
    {"stuck-line", ANY, EITHER, NULL, stick_a_line},
    {"swapped-lines", ANY, EITHER, NULL, swap_two_lines},
    {"inverted-line", ANY, EITHER, NULL, invert_all_lines},
    {"inverted-line", ANY, EITHER, NULL, invert_data},
    {"spi-mode", ANY, EITHER, NULL, move_data_to_rise},
    {"glitch", ANY, EITHER, NULL, ring_clock},
};

static bool can_happen_on(const vk_part *chip, unsigned chips) {
    limits its = limits_of(chip->name);
    unsigned kind = chip->bus.has_ack ? LOW_BIT_FIRST_ACK : NO_ACK;
    if (chip->bus.has_strobe)
        kind = THREE_WIRE;
    else if (chip->bus.high_bit_first)
        kind = OPCODES;
    return chips & kind && !(chips & KEYS && chip->keys == VK_KEYS_NONE) &&
           !(chips & SHARED_DATA && chip->split_data) &&
           !(chips & FAST_PHASES && 2 * its.phase >= its.period);
}

static void inject(size_t fault, int round) {
    start_host(round, faults[fault].drive);
    rig_wait(VK_MS);
    rig_phases(5 * VK_US);
    if (faults[fault].in_host)
        faults[fault].in_host();
    rig_wait(VK_MS);
    work_for_a_while();
    rig_wait(20 * VK_MS);
    if (faults[fault].in_recording)
        faults[fault].in_recording();
    const vk_findings *findings = &recording_play("")->checker.findings;
    ck_assert_msg(findings->count && findings->at[0].rule == vk_rule_find(faults[fault].rule),
                  "%s, host %d: %s is not first in \"%s\"", part->name, round, faults[fault].rule,
                  findings_in_order(findings).text);
}

LOOP_TEST(one_fault_gives_its_own_rule_first, VK_COUNT(faults)) {
    unsigned chips = 0;
    for (int host = 0; host < PARTS * HOSTS_PER_FAULT_AND_PART; host++) {
        if (!can_happen_on(&vk_parts[host % PARTS], faults[round].chips))
            continue;
        chips += host < PARTS;
        inject((size_t)round, round * PARTS * HOSTS_PER_FAULT_AND_PART + host);
    }
    ck_assert_uint_gt(chips, 1);
}
