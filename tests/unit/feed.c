/* The fast path against the plain one, on legal traffic with random damage. */
#include "sim/waveform/gen/host.h"
#include "tests/support/rig.h"

enum { SAMPLES = 30000, ROUNDS = 160 };

static struct {
    vk_sample at[SAMPLES + 2000];
    size_t count;
    uint32_t random, open_drain;
    unsigned damage; /* one sample in so many */
    bool wire;
    vk_time shift;
} traffic;

static unsigned pick(unsigned below) {
    return rig_random(&traffic.random, below);
}

static void put(void *unused, vk_sample sample) {
    static const uint32_t levels[] = {0, VK_PIN_HIGH, VK_PIN_FLOATING,
                                      VK_PIN_FLOATING | VK_PIN_WEAK, VK_PIN_HIGH | VK_PIN_UNKNOWN};
    vk_time last = traffic.count ? traffic.at[traffic.count - 1].time : 0;
    (void)unused;
    sample.pins |= (sample.pins & traffic.open_drain) * VK_PIN_RELEASED;
    if (traffic.wire && vk_pin_is(sample.pins, VK_DIO, VK_PIN_RELEASED))
        sample.pins = vk_pins_with(sample.pins, VK_DIO, pick(2));
    unsigned fault = pick(traffic.damage);
    if (fault == 0)
        sample.pins = vk_pins_with(sample.pins, pick(VK_PINS), levels[pick(traffic.wire ? 2 : 5)]);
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

static void assert_same_state(vk_sim *fast, vk_sim *plain, size_t sample) {
    vk_chip_run_to(&fast->chip, fast->now);
    vk_chip_run_to(&plain->chip, plain->now);
    size_t size = offsetof(vk_sim, findings.at) + plain->findings.count * sizeof(vk_finding);
    for (size_t i = 0; i < size && memcmp((char *)fast, (char *)plain, size) != 0; i++) {
        if (((char *)fast)[i] != ((char *)plain)[i])
            ck_abort_msg("byte %zu of the state differs after sample %zu", i, sample);
    }
}

LOOP_TEST(feeding_equals_stepping, ROUNDS) {
    static const char *const chips[] = {"vk1638", "vk1640", "vk1650", "tm1637", "vk1618", "vk1629"};
    static vk_sim fast;
    memset(&traffic, 0, sizeof traffic);
    traffic.random = round + 1;
    const char *chip = chips[round % VK_COUNT(chips)];
    rig_start("chip=%s", chip);
    vk_keys keys = vk_part_keys(rig.board.part);
    for (vk_time time = 0; keys && time < 600 * VK_MS; time += (1 + pick(90)) * VK_MS)
        vk_setup_hold(&rig.setup, keys & -keys, pick(2), time);
    traffic.wire = pick(2);
    traffic.open_drain = traffic.wire ? 0 : pick(8);
    traffic.damage = 30U << pick(8);
    make_traffic(rig.board.part);

    rig.setup.trace = (vk_trace)pick(3);
    vk_sim_start(&rig.sim, &rig.setup, &rig.board, (vk_sample){0, VK_ALL_HIGH});
    fast = rig.sim;
    for (size_t done = 0; done < SAMPLES;) {
        size_t count = 1 + pick(300);
        count = VK_MIN(count, SAMPLES - done);
        vk_sim_feed(&fast, traffic.at + done, count);
        for (; count; count--)
            vk_sim_step(&rig.sim, traffic.at[done++]);
        assert_same_state(&fast, &rig.sim, done);
    }
    ck_assert_uint_gt(fast.frame_count, 50);
}
