/* The inputs and parts around a program, against their datasheets. The test is the processor. */
#include "sim/base/units.h"
#include "sim/firmware/wiring.h"
#include "tests/support/suite.h"

#include <stdarg.h>

enum { SCL = 1, SDA = 2, SQW = 3, SENSOR = 4, INPUT = 5 };
enum { CONTROL = 0x0E, STATUS = 0x0F };

static vk_circuit circuit;
static vk_wiring wiring;
static vk_origin now;
static vk_error error;
static vk_time edges[100];
static unsigned edge_count;

static int find_pin(const void *processor, const char *name) {
    (void)processor;
    return vk_arduino_pin(name, (vk_arduino_numbers){.count = 10});
}

static vk_short_string name_pin(const void *processor, int pin) {
    (void)processor;
    return vk_format_short("%d", pin);
}

static void note_edge(void *processor, int pin, bool level) {
    (void)processor, (void)pin, (void)level;
    edges[edge_count++ % VK_COUNT(edges)] = wiring.now;
}

/* Takes pairs of a setting's name and its value, and then NULL. */
static bool open_world(const char *name, ...) {
    vk_setup setup = {.part = NULL};
    va_list values;
    bool ok = vk_setup_set(&setup, "chip", "tm1637", &error);
    va_start(values, name);
    for (; ok && name; name = va_arg(values, const char *))
        ok = vk_setup_set(&setup, name, va_arg(values, const char *), &error);
    va_end(values);
    vk_wiring_close(&wiring);
    vk_circuit_close(&circuit);
    wiring =
        (vk_wiring){&circuit,          .find = find_pin, .name = name_pin, .examples = "0 to 9",
                    .hear = note_edge, .scl = SCL,       .sda = SDA,       .supply = 5};
    now.time = edge_count = 0;
    ok = ok && vk_circuit_build(&circuit, &setup, &error) &&
         vk_circuit_power_on_live(&circuit, &error) && vk_wiring_open(&wiring, &error);
    vk_setup_free(&setup);
    return ok;
}

static void pass(vk_time length) {
    now.time += length;
    vk_wiring_advance(&wiring, now.time);
}

static bool level_at(vk_time time, int pin) {
    pass(time - now.time);
    return vk_wiring_read(&wiring, pin, &now);
}

static void set(int pin, bool high) {
    vk_wiring_set(&wiring, pin, high ? VK_PIN_FLOATING : VK_PIN_LOW);
    vk_wiring_flush(&wiring, &now);
    pass(2 * VK_US);
}

/* Eight bits and the ACK, the first highest. Returns what SDA showed. */
static unsigned exchange(unsigned bits) {
    unsigned seen = 0;
    for (int bit = 8; bit >= 0; bit--) {
        set(SDA, bits >> bit & 1);
        set(SCL, true);
        seen = seen << 1 | vk_wiring_sample(&wiring, SDA, &now);
        set(SCL, false);
    }
    return seen;
}

static bool start(unsigned address_byte) {
    set(SDA, true), set(SCL, true), set(SDA, false), set(SCL, false);
    return !(exchange(address_byte << 1 | 1) & 1);
}

static void stop(void) {
    set(SDA, false), set(SCL, true), set(SDA, true);
}

static void write_registers(unsigned address, const char *hex) {
    uint8_t bytes[16];
    size_t count = 0;
    ck_assert(vk_parse_hex(hex, bytes, sizeof bytes, &count) && start(0xD0));
    ck_assert_uint_eq(exchange(address << 1 | 1) & 1, 0);
    for (size_t i = 0; i < count; i++)
        ck_assert_uint_eq(exchange(bytes[i] * 2U + 1) & 1, 0);
    stop();
}

/* `pause` comes after the first byte. */
static vk_short_string read_slowly(unsigned address, size_t count, vk_time pause) {
    uint8_t bytes[24];
    vk_short_string hex;
    write_registers(address, "");
    ck_assert(start(0xD1));
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(exchange(0x1FE | (i + 1 == count)) >> 1);
        pass(i ? 0 : pause);
    }
    stop();
    vk_hex(hex.text, bytes, count);
    return hex;
}

#define assert_registers(address, hex)                                                             \
    ck_assert_str_eq(read_slowly(address, strlen(hex) / 2, 0).text, hex)

TEST(a_ds3231_has_its_power_on_values) {
    ck_assert(open_world("attach", "ds3231:time=2026-01-04T12:34:56,celsius=-3.25", NULL));
    assert_registers(0, "56341207040126");     /* a Sunday */
    assert_registers(CONTROL, "1c0800fcc056"); /* and after 0x12 comes 0x00 */
    ck_assert(!start(0xAE));
}

static const char *const next_seconds[][2] = {
    /* seconds, minutes, hours, weekday, date, month, year */
    {"59592307280224", "00000001290224"}, {"59592301280225", "00000002010325"},
    {"59592301290224", "00000002010324"}, {"59592301300425", "00000002010525"},
    {"59592301300825", "00000002310825"}, {"59592301311299", "00000002018100"},
    {"59595101010125", "00007201010125"}, /* 11 AM to 12 PM */
    {"59597201010125", "00006101010125"}, /* 12 PM to 1 PM */
    {"59597101010125", "00005202020125"}, /* 11 PM to 12 AM */
    {"09000001010125", "10000001010125"},
};

LOOP_TEST(the_calendar_counts_a_whole_second_after_a_write, VK_COUNT(next_seconds)) {
    ck_assert(open_world("attach", "ds3231", NULL));
    pass(700 * VK_MS);
    write_registers(0, next_seconds[round][0]);
    pass(990 * VK_MS);
    assert_registers(0, next_seconds[round][0]);
    pass(20 * VK_MS);
    assert_registers(0, next_seconds[round][1]);
}

TEST(the_time_does_not_change_within_a_read) {
    ck_assert(open_world("attach", "ds1307:time=2026-01-02T12:59:59", NULL));
    ck_assert_str_eq(read_slowly(0, 3, VK_SECOND).text, "595912");
    assert_registers(0, "000013");
}

TEST(alarms_set_their_flags_and_pull_int_if_enabled) {
    ck_assert(open_world("attach", "ds3231:time=2026-01-02T06:59:57,sqw=3", NULL));
    write_registers(0x07, "58808080"
                          "000745"
                          "06"); /* at second 58; Friday at 07:00; A2IE */
    ck_assert(level_at(1100 * VK_MS, SQW));
    assert_registers(STATUS, "09");
    ck_assert(level_at(2999 * VK_MS, SQW) && !level_at(3001 * VK_MS, SQW));
    write_registers(STATUS, "01");
    assert_registers(STATUS, "01");
    ck_assert(vk_wiring_read(&wiring, SQW, &now));
    write_registers(STATUS, "83");
    assert_registers(STATUS, "01");
}

TEST(the_square_wave_falls_with_each_second) {
    ck_assert(open_world("attach", "ds3231:sqw=3", NULL));
    write_registers(CONTROL, "00");
    ck_assert(level_at(999 * VK_MS, SQW) && !level_at(1001 * VK_MS, SQW));
    ck_assert(!level_at(1499 * VK_MS, SQW) && level_at(1501 * VK_MS, SQW));
    write_registers(CONTROL, "08");
    assert_contains(vk_wiring_remarks(&wiring)->at[1].text, "only at 1 Hz");
}

TEST(a_ds1307_halts_and_has_ram) {
    ck_assert(open_world("attach", "ds1307:sqw=3", NULL));
    ck_assert(!level_at(0, SQW));
    write_registers(0x07, "ec");
    assert_registers(0x07, "80");
    ck_assert(vk_wiring_read(&wiring, SQW, &now));
    write_registers(0x3F, "a5"
                          "90");
    pass(3 * VK_SECOND);
    assert_registers(0x3F, "a590");
    write_registers(0, "10");
    pass(2100 * VK_MS);
    assert_registers(0, "12");
}

/* The bytes of the answer, or "" if there is none. */
static vk_short_string ask_sensor(vk_time start_pulse) {
    vk_short_string hex = {""};
    uint8_t bytes[5] = {0};
    set(SENSOR, false);
    pass(start_pulse - 2 * VK_US);
    vk_time released = now.time;
    set(SENSOR, true);
    edge_count = 0;
    vk_wiring_watch(&wiring, SENSOR, true);
    pass(10 * VK_MS);
    vk_wiring_watch(&wiring, SENSOR, false);
    if (!edge_count)
        return hex;
    ck_assert_uint_eq(edge_count, 84);
    ck_assert(edges[0] - released >= 20 * VK_US && edges[0] - released <= 40 * VK_US);
    ck_assert(edges[1] - edges[0] == 80 * VK_US && edges[2] - edges[1] == 80 * VK_US);
    for (unsigned bit = 0; bit < 40; bit++) {
        const vk_time *low = &edges[2 + 2 * bit];
        vk_time high = low[2] - low[1];
        ck_assert(low[1] - low[0] == 50 * VK_US && (high == 26 * VK_US || high == 70 * VK_US));
        bytes[bit / 8] = (uint8_t)(bytes[bit / 8] << 1 | (high == 70 * VK_US));
    }
    vk_hex(hex.text, bytes, sizeof bytes);
    return hex;
}

TEST(a_dht22_sends_tenths_with_a_sign) {
    ck_assert(open_world("attach", "dht22:pin=4,celsius=35.1,humidity=65.2", NULL));
    ck_assert_str_eq(ask_sensor(VK_MS).text, "028c015fee");
    ck_assert_str_eq(ask_sensor(20 * VK_MS).text, "028c015fee");
    ck_assert_str_eq(ask_sensor(500 * VK_US).text, "");
    ck_assert(open_world("attach", "dht22:pin=4,celsius=-10.1,humidity=0", NULL));
    ck_assert_str_eq(ask_sensor(VK_MS).text, "00008065e5");
}

TEST(a_dht11_needs_a_long_start_and_sends_whole_units) {
    ck_assert(open_world("attach", "dht11:pin=4,celsius=24,humidity=53", NULL));
    ck_assert_str_eq(ask_sensor(VK_MS).text, "");
    assert_contains(vk_wiring_remarks(&wiring)->at[0].text, "shorter than 18 ms");
    ck_assert_str_eq(ask_sensor(18 * VK_MS).text, "350018004d");
}

TEST(a_later_drive_overrules_an_earlier_one) {
    ck_assert(open_world("drive", "5=0@1s..4s", "drive", "5=1@2s..3s", NULL));
    vk_wiring_watch(&wiring, INPUT, true);
    pass(5 * VK_SECOND);
    ck_assert_uint_eq(edge_count, 4);
    for (unsigned i = 0; i < 4; i++)
        ck_assert(edges[i] == (i + 1) * VK_SECOND);
}

TEST(a_pin_that_is_only_raised_rests_low_unless_it_has_a_pull_up) {
    ck_assert(open_world("drive", "5=1@1s..2s", NULL));
    ck_assert(!level_at(0, INPUT) && level_at(VK_SECOND, INPUT) && !level_at(2 * VK_SECOND, INPUT));
    wiring.pins[INPUT].pull = VK_PULL_UP;
    ck_assert(level_at(3 * VK_SECOND, INPUT));
}

TEST(serial_text_is_queued_by_its_time) {
    ck_assert(open_world("serial", "b@c\\n@2s", "serial", "\\x00\\\\@1s", NULL));
    vk_serial *serial = &wiring.world.serial;
    const char expected[] = "\0\\b@c\n";
    for (size_t i = 0; i + 1 < sizeof expected; i++) {
        ck_assert(vk_serial_next(serial) == (i < 2 ? 1 : 2) * VK_SECOND);
        ck_assert_uint_eq(vk_serial_take(serial), (uint8_t)expected[i]);
    }
    ck_assert(vk_serial_next(serial) == VK_NEVER);
}

TEST(the_programs_text_cannot_control_a_terminal) {
    char text[16] = "";
    vk_serial serial = {.echo = fmemopen(text, sizeof text, "w"), .echo_is_terminal = true};
    for (const char *at = "a\033[2J\r\n"; *at; at++)
        vk_serial_print(&serial, (uint8_t)*at);
    fclose(serial.echo);
    ck_assert_str_eq(text, "a?[2J\r\n");
}

static const char *const refused[][3] = {
    {"drive", "5", "PIN=LEVEL"},
    {"drive", "5=0@1s", "FROM..TO"},
    {"drive", "5=2", "with its unit"},
    {"drive", "5=-1V", "with its unit"},
    {"drive", "5=0@2s..1s", "end after it begins"},
    {"drive", "5=5.6V", "runs on 5 V"},
    {"drive", "10=0", "there is no pin '10'"},
    {"serial", "a@b", "\\x40"},
    {"serial", "\\q", "after a backslash"},
    {"serial", "\\x4", "after a backslash"},
    {"serial", "@1s", "give the text"},
    {"attach", "ds18b20", "the parts are"},
    {"attach", "dht22", "dht22:pin=7"},
    {"attach", "dht11:pin=4,celsius=-1", "from 0 to 50"},
    {"attach", "ds1307:celsius=20", "time sqw scl sda"},
    {"attach", "ds3231:time=2026-02-29T00:00:00", "no such date"},
    {"attach", "ds3231:time=1999-01-01T00:00:00", "2000 to 2099"},
    {"attach", "ds3231:time=noon", "time=2026"},
    {"attach", "ds3231:sqw=2", "different pins"},
    {"define", "1x", "NAME=VALUE"},
};

LOOP_TEST(a_bad_setting_is_refused_with_its_cause, VK_COUNT(refused)) {
    ck_assert(!open_world(refused[round][0], refused[round][1], NULL));
    assert_contains(error.text, refused[round][2]);
}

TEST(serial_text_has_a_limit) {
    static char text[VK_MAX_SERIAL_BYTES + 1];
    memset(text, 'a', VK_MAX_SERIAL_BYTES);
    ck_assert(open_world("serial", text, NULL));
    ck_assert(!open_world("serial", text, "serial", "a", NULL));
    assert_contains(error.text, "at most 65536 bytes");
}
