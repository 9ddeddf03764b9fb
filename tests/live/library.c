/* libvksim, through its public header alone. */
#include "tests/support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <vksim/vksim.h>

#define SEND(chip, ...) frame(chip, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void send(vksim *chip, unsigned byte) {
    for (int bit = 0; bit < 8; bit++) {
        vksim_write(chip, VKSIM_CLK, false);
        vksim_write(chip, VKSIM_DIO, byte >> bit & 1);
        vksim_write(chip, VKSIM_CLK, true);
    }
}

static void frame(vksim *chip, const uint8_t *bytes, size_t count) {
    vksim_write(chip, VKSIM_STB, false);
    for (size_t i = 0; i < count; i++)
        send(chip, bytes[i]);
    vksim_write(chip, VKSIM_STB, true);
}

static void show(vksim *chip, uint8_t segments) {
    SEND(chip, 0x40);
    SEND(chip, 0xC0, segments, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    SEND(chip, 0x8F);
}

/* Samples `after_fall` ns into each low phase. */
static uint32_t read_keys(vksim *chip, unsigned after_fall) {
    uint32_t bits = 0;
    vksim_write(chip, VKSIM_STB, false);
    send(chip, 0x42);
    vksim_release(chip, VKSIM_DIO);
    for (int bit = 0; bit < 32; bit++) {
        vksim_write(chip, VKSIM_CLK, false);
        vksim_set_call_ns(chip, after_fall);
        bits |= (uint32_t)vksim_read(chip, VKSIM_DIO) << bit;
        vksim_set_call_ns(chip, 1000);
        vksim_write(chip, VKSIM_CLK, true);
    }
    vksim_write(chip, VKSIM_STB, true);
    return bits;
}

TEST(a_written_digit_shows_as_text_ram_and_light) {
    vksim *chip = vksim_new(NULL, "led-and-key");
    ck_assert_int_eq(vksim_ram(chip, 0), -1);
    show(chip, 0x06);
    ck_assert_str_eq(vksim_text(chip), "1       ");
    ck_assert_int_eq(vksim_ram(chip, 0), 6);
    /* 14/16 of a slot, and a cycle is eight grid slots and one for the keys. */
    ck_assert_double_eq_tol(vksim_light(chip, 2, 1), 14.0 / 16 / 9, 1e-6);
    ck_assert_double_eq(vksim_light(chip, 1, 1), 0);
    ck_assert_double_eq(vksim_light(chip, 0, 99), 0);
    ck_assert(vksim_passed(chip));
    ck_assert_ptr_null(vksim_finding_at(chip, 0));
    ck_assert_uint_eq(vksim_time_ns(chip), (19 * 8 * 3 + 6) * VKSIM_UNO_CALL_NS);
    assert_contains(vksim_json(chip), "\"frame_count\": 3");
    show(chip, 0x5B);
    ck_assert_str_eq(vksim_text(chip), "2       ");
    vksim_free(chip);
}

/* S2 is bit 0 of the second byte, and the chip's bit is valid 300 ns after CLK falls. */
LOOP_TEST(an_early_sample_gets_the_bit_before, 2) {
    vksim *chip = vksim_new("tm1638", "led-and-key");
    show(chip, 0);
    vksim_press(chip, "S2", true);
    vksim_wait_ns(chip, 20000000);
    ck_assert_uint_eq(read_keys(chip, 300 - round), round ? 0x201 : 0x100);
    ck_assert_uint_eq(vksim_count(chip, "early-sample"), round ? 32 : 0);
    ck_assert_int_eq(vksim_passed(chip), !round);
    if (round) {
        const vksim_finding *finding = vksim_finding_at(chip, 0);
        ck_assert_str_eq(finding->rule, "early-sample");
        ck_assert_str_eq(finding->severity, "error");
        ck_assert_int_eq(finding->worst_ns, 299);
        ck_assert_int_eq(finding->limit_ns, 300);
    }
    vksim_press(chip, "S2", false);
    vksim_wait_ns(chip, 20000000);
    ck_assert_uint_eq(read_keys(chip, 300), 0);
    vksim_free(chip);
}

/* A scan is two cycles of 9 slots of 256 ticks: 4.6 ms at 1 MHz, and 23 ms at 200 kHz. */
LOOP_TEST(a_slow_oscillator_sees_a_key_later, 2) {
    vksim *chip = vksim_new("tm1638", "led-and-key");
    ck_assert(vksim_set(chip, "osc", round ? "slow" : "fast"));
    vksim_press(chip, "S1", true);
    vksim_wait_ns(chip, 4700000);
    ck_assert_uint_eq(read_keys(chip, 500), !round);
    vksim_free(chip);
}

TEST(two_chips_share_clock_and_data) {
    vksim *left = vksim_new(NULL, "led-and-key");
    vksim *right = vksim_new(NULL, "led-and-key");
    ck_assert(vksim_share(left, right, VKSIM_CLK) && vksim_share(left, right, VKSIM_DIO));
    show(left, 0x06);
    show(right, 0x5B);
    vksim_press(right, "S1", true);
    vksim_wait_ns(left, 20000000);
    ck_assert_uint_eq(read_keys(left, 500), 0);
    ck_assert_uint_eq(read_keys(right, 500), 1);
    ck_assert_uint_eq(vksim_time_ns(left), vksim_time_ns(right));
    /* With both selected, one call reaches both. */
    vksim_write(right, VKSIM_STB, false);
    SEND(left, 0xC2, 0x07);
    vksim_write(right, VKSIM_STB, true);
    ck_assert_str_eq(vksim_text(left), "17      ");
    ck_assert_str_eq(vksim_text(right), "27      ");
    ck_assert(vksim_passed(left) && vksim_passed(right));
    vksim_free(left);
    show(right, 0x7F);
    ck_assert_str_eq(vksim_text(right), "8       ");
    vksim_free(right);
}

static void show_eight(vksim *chip, void *command) {
    show(chip, 0x7F);
    SEND(chip, *(uint8_t *)command);
}

/* One call is all that separates two frames, and STB must stay high for 1 us. */
TEST(the_sweep_finds_the_fastest_legal_call) {
    vksim *chip = vksim_new(NULL, "led-and-key");
    ck_assert_int_eq(vksim_fastest_call_ns(chip, show_eight, &(uint8_t){0x8F}), 1000);
    ck_assert_int_eq(vksim_fastest_call_ns(chip, show_eight, &(uint8_t){0x48}), -1);
    /* Then CLK's 400 ns high phase decides. */
    vksim_set(chip, "allow", "stb-width,clk-to-stb");
    ck_assert_int_eq(vksim_fastest_call_ns(chip, show_eight, &(uint8_t){0x8F}), 400);
    vksim_free(chip);
}

static void poll_for_a_key(vksim *chip, void *unused) {
    (void)unused;
    show(chip, 0x7F);
    vksim_press(chip, "S1", true);
    for (bool down = false; !down;) {
        vksim_write(chip, VKSIM_STB, false);
        send(chip, 0x42);
        vksim_release(chip, VKSIM_DIO);
        for (int bit = 0; bit < 32; bit++) {
            vksim_write(chip, VKSIM_CLK, false);
            down |= vksim_read(chip, VKSIM_DIO) && bit == 0 && vksim_time_ns(chip) > 1000000;
            vksim_write(chip, VKSIM_CLK, true);
        }
        vksim_write(chip, VKSIM_STB, true);
    }
}

TEST(the_sweep_ends_for_a_driver_that_polls_with_no_delay) {
    vksim *chip = vksim_new(NULL, "led-and-key");
    ck_assert_int_eq(vksim_fastest_call_ns(chip, poll_for_a_key, NULL), 1000);
    vksim_free(chip);
}

TEST(polling_a_slow_line_lets_it_rise_even_when_calls_are_free) {
    vksim *chip = vksim_new("tm1650", NULL);
    vksim_set(chip, "rc", "1k,1nF");
    vksim_set_call_ns(chip, 0);
    vksim_write(chip, VKSIM_CLK, false);
    vksim_release(chip, VKSIM_CLK);
    for (int i = 0; i < 5000 && !vksim_read(chip, VKSIM_CLK); i++)
        ;
    ck_assert_uint_eq(vksim_time_ns(chip), 1204);
    vksim_free(chip);
}

TEST(a_mistake_on_one_chip_spares_those_that_share_its_pins) {
    vksim *good = vksim_new(NULL, "led-and-key");
    vksim *bad = vksim_new(NULL, "led-and-key");
    vksim_share(good, bad, VKSIM_CLK);
    ck_assert(!vksim_set(bad, "press", "S99"));
    show(good, 0x06);
    ck_assert(vksim_passed(good) && !vksim_passed(bad));
    vksim_free(good);
    vksim_free(bad);
}

TEST(a_chip_that_had_no_frame_does_not_pass) {
    vksim *chip = vksim_new("vk1640", NULL);
    ck_assert(!vksim_passed(chip));
    assert_contains(vksim_report(chip), "no frame");
    vksim_free(chip);
}

TEST(a_chip_needs_a_name) {
    vksim *chip = vksim_new(NULL, NULL);
    assert_contains(vksim_error(chip), "vksim_new needs");
    vksim_free(chip);
}

LOOP_TEST(a_mistake_sticks_and_fails_the_chip, 8) {
    static const char *const causes[] = {"no such chip", "no such board", "S9",
                                         "before",       "no setting",    "no rule",
                                         "34 days",      "no such golden"};
    vksim *chip = vksim_new(round == 0 ? "max7219" : "tm1638", round == 1 ? "x" : "led-and-key");
    if (round == 4)
        vksim_set(chip, "colour", "red");
    show(chip, 0x06);
    if (round == 2)
        vksim_press(chip, "S9", true);
    if (round == 3)
        vksim_set(chip, "strict", "yes");
    if (round == 5)
        vksim_count(chip, "clk-widht");
    if (round == 6)
        vksim_wait_ns(chip, UINT64_MAX);
    if (round == 7)
        ck_assert(!vksim_check_golden(chip, SOURCE_DIR "/absent.golden", NULL, NULL));
    assert_contains(vksim_error(chip), causes[round]);
    assert_contains(vksim_report(chip), causes[round]);
    ck_assert(!vksim_passed(chip));
    ck_assert_str_eq(vksim_text(chip), "");
    vksim_free(chip);
}

static bool file_holds(const char *path, const char *part) {
    static char bytes[1 << 16];
    FILE *file = fopen(path, "r");
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return memmem(bytes, size, part, strlen(part));
}

TEST(goldens_waveforms_and_pictures_are_saved) {
    char path[] = "library-XXXXXX";
    close(mkstemp(path));
    unlink(path);
    vksim *chips[3];
    for (int i = 0; i < 3; i++) {
        chips[i] = vksim_new(NULL, "led-and-key");
        vksim_set_call_ns(chips[i], 1000 * (i + 1));
        show(chips[i], i == 2 ? 0x07 : 0x06);
    }
    ck_assert(vksim_save_golden(chips[0], path, NULL));
    vksim *idle = vksim_new(NULL, "led-and-key");
    ck_assert(!vksim_save_golden(idle, path, NULL));
    assert_contains(vksim_error(idle), "no frame");
    vksim_free(idle);
    ck_assert(vksim_check_golden(chips[1], path, "frames", NULL));
    ck_assert(!vksim_check_golden(chips[2], path, NULL, NULL));
    ck_assert(!vksim_passed(chips[2]) && !vksim_error(chips[2]));
    assert_contains(vksim_report(chips[2]), "expected");

    ck_assert(vksim_save_vcd(chips[0], path) && file_holds(path, "GRID8"));
    ck_assert(vksim_check_golden(chips[0], path, "edges", NULL));
    ck_assert(!vksim_check_golden(chips[1], path, "edges", "1us"));
    ck_assert(vksim_save_png(chips[0], path) && file_holds(path, "IHDR"));
    unlink(path);
    for (int i = 0; i < 3; i++)
        vksim_free(chips[i]);
}

TEST(any_number_of_chips_can_share_a_bus) {
    enum { CHIPS = 20 };
    vksim *chips[CHIPS];
    for (int i = 0; i < CHIPS; i++)
        chips[i] = vksim_new("tm1638", NULL);
    /* First in pairs, so that whole groups are then connected. */
    for (int step = 1; step <= 2; step++) {
        for (int i = 0; i + step < CHIPS; i += 2)
            ck_assert(vksim_share(chips[i + step], chips[i], VKSIM_CLK) &&
                      vksim_share(chips[i], chips[i + step], VKSIM_DIO));
    }
    for (int i = 0; i < CHIPS; i++) {
        vksim_write(chips[i], VKSIM_STB, false);
        send(chips[0], 0xC0);
        send(chips[CHIPS - 1], i);
        vksim_write(chips[i], VKSIM_STB, true);
    }
    for (int i = 0; i < CHIPS; i++) {
        ck_assert_int_eq(vksim_ram(chips[i], 0), i);
        vksim_free(chips[i]);
    }
}

/* With a call time of 0, the data is written before CLK falls, but at the same instant. A waveform
 * cannot show that order, so the library must not depend on it. */
TEST(writes_at_one_instant_take_effect_together) {
    vksim *chip = vksim_new("tm1640", NULL);
    vksim_set_call_ns(chip, 0);
    vksim_wait_ns(chip, 5000);
    vksim_write(chip, VKSIM_DIO, false);
    for (int bit = 0; bit < 9; bit++) {
        vksim_wait_ns(chip, 5000);
        vksim_write(chip, VKSIM_DIO, 0x8F >> bit & 1);
        vksim_write(chip, VKSIM_CLK, false);
        vksim_wait_ns(chip, 5000);
        vksim_write(chip, VKSIM_CLK, true);
    }
    vksim_wait_ns(chip, 5000);
    vksim_write(chip, VKSIM_DIO, true);
    ck_assert_msg(vksim_passed(chip), "%s", vksim_report(chip));
    assert_contains(vksim_json(chip), "\"frame_count\": 1");
    vksim_free(chip);
}

TEST(keys_can_be_read_through_a_weak_high) {
    vksim *chip = vksim_new(NULL, "led-and-key");
    uint32_t bits = 0;
    show(chip, 0);
    vksim_press(chip, "S2", true);
    vksim_wait_ns(chip, 20000000);
    vksim_write(chip, VKSIM_STB, false);
    send(chip, 0x42);
    vksim_weak_high(chip, VKSIM_DIO);
    for (int bit = 0; bit < 32; bit++) {
        vksim_write(chip, VKSIM_CLK, false);
        vksim_write(chip, VKSIM_CLK, true);
        bits |= (uint32_t)vksim_read(chip, VKSIM_DIO) << bit;
    }
    vksim_write(chip, VKSIM_STB, true);
    ck_assert_uint_eq(bits, 0x100);
    ck_assert_ptr_null(vksim_finding_at(chip, 0));
    vksim_free(chip);
}

TEST(a_picture_never_replaces_the_board_file) {
    char path[] = "/tmp/vksim-test-XXXXXX";
    static const char board[] =
        "[board]\nformat = 1\nname = one\n[led one]\nseg = 1\ngrid = 1\nat = 5, 5\n";
    int descriptor = mkstemp(path);
    ck_assert_int_eq(write(descriptor, board, sizeof board - 1), sizeof board - 1);
    vksim *chip = vksim_new("tm1638", path);
    vksim *later = vksim_new("tm1638", path);
    ck_assert(!vksim_save_png(chip, path));
    assert_contains(vksim_error(chip), "is an input too");
    vksim_free(chip);

    /* Once the board file is deleted, a new file is likely to get its inode. */
    char other[] = "/tmp/vksim-test-XXXXXX";
    close(descriptor);
    unlink(path);
    close(mkstemp(other));
    ck_assert(vksim_save_png(later, other));
    unlink(other);
    vksim_free(later);
}

/* VK1640's datasheet sets no least time inside a start or a stop. */
TEST(a_start_and_a_stop_need_no_delay_and_their_waveform_agrees) {
    static const uint8_t frames[][2] = {{0xC0, 0x3F}, {0xC1, 0x06}};
    char path[] = "library-XXXXXX";
    vksim *chip = vksim_new("tm1640", NULL);
    vksim_set_call_ns(chip, 0);
    for (int frame = 0; frame < 2; frame++) {
        vksim_wait_ns(chip, 5000);
        vksim_write(chip, VKSIM_DIO, false);
        for (int bit = 0; bit <= 16; bit++) {
            vksim_write(chip, VKSIM_CLK, false);
            vksim_write(chip, VKSIM_DIO, bit < 16 && frames[frame][bit / 8] >> bit % 8 & 1);
            vksim_wait_ns(chip, 5000);
            vksim_write(chip, VKSIM_CLK, true);
            vksim_wait_ns(chip, bit < 16 ? 5000 : 0);
        }
        vksim_write(chip, VKSIM_DIO, true);
    }
    ck_assert_int_eq(vksim_ram(chip, 0), 0x3F);
    ck_assert_int_eq(vksim_ram(chip, 1), 0x06);
    close(mkstemp(path));
    ck_assert(vksim_save_vcd(chip, path));
    ck_assert_msg(vksim_check_golden(chip, path, "frames", NULL), "%s", vksim_report(chip));
    unlink(path);
    vksim_free(chip);
}

TEST(a_saved_golden_names_the_stored_options_that_it_drops) {
    static const char old[] = "vksim-snapshot 1\nset chip vk1638\nset strict yes\n[display]\nend\n";
    char path[] = "library-XXXXXX";
    int descriptor = mkstemp(path);
    ck_assert_int_eq(write(descriptor, old, sizeof old - 1), sizeof old - 1);
    close(descriptor);
    vksim *chip = vksim_new(NULL, "led-and-key");
    show(chip, 0x06);
    ck_assert(vksim_save_golden(chip, path, NULL));
    assert_contains(vksim_report(chip), "'set strict yes' does not apply");
    ck_assert_ptr_null(strstr(vksim_report(chip), "set chip"));
    unlink(path);
    vksim_free(chip);
}

TEST(the_pictures_so_far_can_be_read_at_any_time) {
    vksim *chip = vksim_new("tm1638", "led-and-key");
    ck_assert(!vksim_picture_count(chip) && !vksim_picture_at(chip, 0));
    show(chip, 0x06);
    vksim_wait_ns(chip, 600000000);
    show(chip, 0x00);
    ck_assert_uint_eq(vksim_picture_count(chip), 2);
    /* That dark state turns out to be only the clear before a redraw. */
    show(chip, 0x5B);
    vksim_wait_ns(chip, 100000000);
    ck_assert_uint_eq(vksim_picture_count(chip), 2);
    vksim_picture first = *vksim_picture_at(chip, 0);
    ck_assert_str_eq(first.text, "1       ");
    ck_assert_int_eq((first.end_ns - first.start_ns) / 10000000, 60);
    const vksim_picture *second = vksim_picture_at(chip, 1);
    ck_assert(second->lit[0] == 0x5B && second->brightness == 8 && !second->blur);
    ck_assert_int_eq(second->start_ns, first.end_ns);
    ck_assert_int_eq(second->end_ns, (int64_t)vksim_time_ns(chip));
    ck_assert(!vksim_picture_at(chip, 2));
    assert_contains(vksim_report(chip), "timeline");
    vksim_free(chip);
}

/* One frame from `start`, with this long for each phase of CLK. Data changes as CLK falls. */
static bool feed_frame(vksim *chip, uint64_t start, uint64_t phase, uint64_t bytes, int count) {
    vksim_sample samples[2 + 2 * 64] = {{start, VKSIM_LOW, VKSIM_HIGH, VKSIM_HIGH}};
    size_t next = 1;
    for (int bit = 0; bit < 8 * count; bit++) {
        vksim_level data = bytes >> bit & 1 ? VKSIM_HIGH : VKSIM_LOW;
        samples[next++] = (vksim_sample){start += phase, VKSIM_LOW, VKSIM_LOW, data};
        samples[next++] = (vksim_sample){start += phase, VKSIM_LOW, VKSIM_HIGH, data};
    }
    samples[next++] = (vksim_sample){start + 2000, VKSIM_HIGH, VKSIM_HIGH, VKSIM_HIGH};
    return vksim_feed(chip, samples, next);
}

LOOP_TEST(timed_samples_drive_the_chip_and_are_judged, 2) {
    vksim *chip = vksim_new("tm1638", "led-and-key");
    show(chip, 0);
    ck_assert(feed_frame(chip, 5000000, round ? 399 : 500, 0x4FC0, 2));
    ck_assert_str_eq(vksim_text(chip), "3       ");
    ck_assert_uint_eq(vksim_time_ns(chip), 5000000 + 32 * (round ? 399 : 500) + 2000);
    ck_assert_int_eq(vksim_count(chip, "clk-width") > 0, round);
    ck_assert_int_eq(vksim_passed(chip), !round);
    vksim_free(chip);
}

LOOP_TEST(samples_of_the_wire_may_hold_the_reply, 2) {
    vksim *chip = vksim_new("tm1638", NULL);
    ck_assert(vksim_set(chip, "trace", round ? "wire" : "host"));
    ck_assert(feed_frame(chip, 1000, 2000, 0x0142, 5));
    ck_assert_int_eq(vksim_count(chip, "driven-read") > 0, !round);
    vksim_free(chip);
}

LOOP_TEST(a_wrong_sample_is_named, 3) {
    static const char *const causes[] = {"sample 1 is at 9 ns", "sample 1 has no level for CLK",
                                         "34 days"};
    vksim *chip = vksim_new("tm1638", NULL);
    const uint64_t times[] = {9, 10, UINT64_MAX};
    vksim_sample samples[] = {{10, VKSIM_HIGH, VKSIM_HIGH, VKSIM_RELEASED},
                              {times[round], VKSIM_HIGH, round == 1 ? 4 : VKSIM_LOW, VKSIM_LOW}};
    ck_assert(!vksim_feed(chip, samples, 2));
    assert_contains(vksim_error(chip), causes[round]);
    vksim_free(chip);
}

static vksim *splash(uint64_t milliseconds) {
    vksim *chip = vksim_new("tm1638", "led-and-key");
    show(chip, 0x7F);
    vksim_wait_ns(chip, milliseconds * 1000000);
    show(chip, 0x06);
    return chip;
}

TEST(a_golden_keeps_the_level_timed) {
    char path[] = "/tmp/vksim-timed-XXXXXX";
    close(mkstemp(path));
    vksim *chips[] = {splash(600), splash(20), splash(20), splash(550)};
    ck_assert(vksim_save_golden(chips[0], path, "timed"));
    ck_assert(!vksim_check_golden(chips[1], path, NULL, NULL));
    assert_contains(vksim_report(chips[1]), "ms against the golden's 600 ms");
    ck_assert(vksim_check_golden(chips[2], path, "display", NULL));
    assert_contains(vksim_report(chips[2]), "times were ignored and differ");
    ck_assert(vksim_check_golden(chips[3], path, NULL, "10%"));
    for (size_t i = 0; i < 4; i++)
        vksim_free(chips[i]);
    unlink(path);
}
