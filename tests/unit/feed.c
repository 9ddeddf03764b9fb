/* The fast path against the plain one, and a run with rules against one without, on legal traffic
 * with random damage. */
#include "sim/waveform/gen/host.h"
#include "tests/support/rig.h"

enum { SAMPLES = 30000, ROUNDS = 160 };

static struct {
    vk_sample at[SAMPLES + 2000];
    size_t count;
    uint32_t random;
    vk_pins open_drain; /* VK_PIN_HIGH for each such pin */
    unsigned damage;    /* one sample in so many */
    bool wire;
    vk_time shift;
} traffic;

static unsigned pick(unsigned below) {
    return rig_random(&traffic.random, below);
}

static void put(void *unused, vk_sample sample) {
    static const vk_pin_state levels[] = {VK_PIN_LOW,       VK_PIN_HIGH,
                                          VK_PIN_FLOATING,  VK_PIN_PULLED_UP,
                                          VK_PIN_WEAK_HIGH, VK_PIN_HIGH | VK_PIN_UNKNOWN};
    vk_time last = traffic.count ? traffic.at[traffic.count - 1].time : 0;
    (void)unused;
    sample.pins |= (sample.pins & traffic.open_drain) * VK_PIN_RELEASED;
    if (traffic.wire && vk_pin_is(sample.pins, VK_DIO, VK_PIN_RELEASED))
        sample.pins = vk_pins_with(sample.pins, VK_DIO, pick(2));
    unsigned fault = pick(traffic.damage);
    if (fault == 0)
        sample.pins = vk_pins_with(sample.pins, pick(VK_PINS),
                                   levels[pick(traffic.wire ? 2 : VK_COUNT(levels))]);
    if (fault == 1 || fault == 2)
        traffic.shift = last + pick(1200) * VK_NS / (1 + pick(8)) - sample.time;
    sample.time += traffic.shift;
    if (fault != 3)
        traffic.at[traffic.count++] = sample;
}

static void make_traffic(const vk_part *part) {
    vk_host host = vk_host_for(part, NULL, put);
    uint8_t bytes[VK_MAX_RAM];
    host.half = (200 + pick(3000)) * VK_NS;
    while (traffic.count < SAMPLES) {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)pick(256);
        vk_host_write(&host, bytes, 1 + pick(part->ram_size));
        vk_host_brightness(&host, pick(9));
        vk_host_frame(&host, bytes, 1 + pick(3), NULL, 0);
        if (part->commands == VK_COMMANDS_OPCODES && !pick(4))
            vk_host_frame(&host, (uint8_t[]){VK_OP_SETTINGS, 0x05}, 2, NULL, 0); /* sleep */
        vk_host_read_keys(&host, bytes);
        host.now += pick(4) ? 0 : pick(30) * VK_MS;
    }
}

/* Field by field, since the padding in a struct may hold anything. */
#define SAME(field)                                                                                \
    if (a->field != b->field)                                                                      \
    ck_abort_msg("%s differs", #field)
#define SAME_ARRAY(field)                                                                          \
    if (memcmp(a->field, b->field, sizeof a->field) != 0)                                          \
    ck_abort_msg("%s differs", #field)

static void assert_same_chip(const vk_chip *a, const vk_chip *b) {
    SAME(next_tick);
    SAME(bus.reply);
    SAME(bus.shift);
    SAME(bus.bits);
    SAME(bus.stb);
    SAME(bus.clk);
    SAME(bus.host_data);
    SAME(bus.open);
    SAME(bus.ack);
    SAME(bus.replying);
    SAME(bus.pull);
    SAME_ARRAY(regs.ram);
    SAME(regs.written);
    SAME(regs.pointer);
    SAME(regs.mode);
    SAME(regs.brightness);
    SAME(regs.fixed);
    SAME(regs.on);
    SAME(regs.asleep);
    SAME(regs.expect);
    SAME(mux.tick);
    SAME(mux.cycle);
    SAME(scan.held);
    SAME(scan.sampled);
    SAME(scan.latched);
    SAME(scan.code);
    SAME(scan.flag);
}

static void assert_same_sim(vk_sim *a, vk_sim *b) {
    vk_chip_run_to(&a->chip, a->now);
    vk_chip_run_to(&b->chip, b->now);
    assert_same_chip(&a->chip, &b->chip);
    SAME(now);
    SAME(alarm);
    SAME(pins);
    SAME(levels);
    SAME(host_trace);
    SAME(pulled_before_fall);
    SAME(pulled_before_change);
    SAME(clk_rose);
    SAME(clk_fell);
    SAME(data_moved);
    SAME_ARRAY(edges);
    SAME(frame.start);
    SAME(frame.number);
    SAME(frame.clocks);
    SAME(frame.total_bytes);
    SAME(frame.lost_bits);
    SAME_ARRAY(frame.bytes);
    SAME(frame_count);
    SAME(reply);
    SAME_ARRAY(picture.rows);
    SAME(picture.brightness);
    SAME(keys);
    vk_picture whole = vk_picture_of(a->board, &a->chip.regs, a->chip.scan.held);
    ck_assert(vk_picture_same(&a->picture, &whole));
}

static void assert_same_finding(const vk_finding *a, const vk_finding *b) {
    SAME(rule);
    SAME(severity);
    SAME(count);
    SAME(first);
    SAME(place.time);
    SAME(place.frame);
    SAME(place.clock);
    SAME(worst);
    if (strcmp(a->message, b->message) != 0 || strcmp(a->fix, b->fix) != 0)
        ck_abort_msg("\"%s\" differs from \"%s\"", a->message, b->message);
}

/* The state of the rules that look at edges inside a byte, and what all rules have found. */
static void assert_same_rules(const vk_checker *a, const vk_checker *b) {
    SAME_ARRAY(timing.least);
    SAME(timing.held_count);
    SAME(timing.hurried_reads);
    SAME_ARRAY(framing.driven_high);
    SAME(framing.masked_stop.frame);
    SAME(replies.clash_since);
    SAME(replies.driven_bit.frame);
    SAME(findings.count);
    for (unsigned i = 0; i < a->findings.count; i++)
        assert_same_finding(&a->findings.at[i], &b->findings.at[i]);
}

static void prepare(unsigned round) {
    static const char *const chips[] = {"vk1638", "vk1640", "vk1650", "tm1637", "vk1618", "vk1629"};
    memset(&traffic, 0, sizeof traffic);
    traffic.random = round + 1;
    rig_start("chip=%s", chips[round % VK_COUNT(chips)]);
    vk_keys keys = vk_part_keys(rig.board.part);
    for (vk_time time = 0; keys && time < 600 * VK_MS; time += (1 + pick(90)) * VK_MS)
        vk_setup_hold(&rig.setup, keys & -keys, pick(2), time);
    traffic.wire = pick(2);
    for (vk_pin pin = 0; pin < VK_PINS && !traffic.wire; pin++)
        traffic.open_drain = vk_pins_with(traffic.open_drain, pin, pick(2));
    traffic.damage = 30U << pick(8);
    make_traffic(rig.board.part);
    rig.setup.trace = (vk_trace)pick(3);
    rig_restart(VK_ALL_HIGH);
}

/* Feeds the traffic to `fed`, and steps the rig through it. Returns the samples of the fast path.
 */
static size_t run_both(vk_sim *fed, const vk_checker *checker) {
    size_t fast = 0;
    for (size_t done = 0; done < SAMPLES;) {
        size_t count = 1 + pick(300);
        count = VK_MIN(count, SAMPLES - done);
        fast += vk_sim_feed(fed, traffic.at + done, count);
        for (; count; count--)
            vk_sim_step(&rig.sim, traffic.at[done++]);
        assert_same_sim(fed, &rig.sim);
        if (checker)
            assert_same_rules(checker, &rig.checker);
    }
    ck_assert_uint_gt(fed->frame_count, 50);
    return fast;
}

LOOP_TEST(feeding_equals_stepping, ROUNDS) {
    static vk_sim fed;
    static vk_checker checker;
    prepare(round);
    fed = rig.sim;
    checker = rig.checker;
    vk_checker_watch_copy(&checker, &fed);
    run_both(&fed, &checker);
}

LOOP_TEST(without_rules_every_picture_and_byte_is_the_same, ROUNDS / 4) {
    static vk_sim fed;
    prepare(round);
    fed = rig.sim;
    vk_sim_detach(&fed);
    ck_assert_uint_gt(run_both(&fed, NULL), 0);
}

LOOP_TEST(most_of_a_correct_hosts_samples_take_the_fast_path, 2) {
    rig_start("chip=%s", round ? "tm1637" : "vk1638");
    memset(&traffic, 0, sizeof traffic);
    traffic.damage = UINT32_MAX;
    vk_host host = vk_host_for(rig.board.part, NULL, put);
    while (traffic.count < SAMPLES)
        vk_host_write(&host, (const uint8_t *)"abcdef", 6);
    ck_assert_uint_gt(vk_sim_feed(&rig.sim, traffic.at, SAMPLES), SAMPLES / 2);
}
