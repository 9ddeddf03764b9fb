/* wrong-board: a driver for another module is named, and a correct host never is. */
#include "sim/engine/rules/wrong_board.h"
#include "sim/engine/board/digit_wiring.h"
#include "tests/support/rig.h"

typedef struct {
    uint8_t at[VK_MAX_RAM];
} ram_bytes;

static const char *const digit_boards[] = {"led-and-key",
                                           "lkm1638",
                                           "lkm1638-v1.3",
                                           "qyf",
                                           "qyf-v1.0",
                                           "jy-lm1640",
                                           "tm1637-6digit",
                                           "tm1637-clock",
                                           "tm1637-decimal",
                                           "tm1650",
                                           "tm1650-clock",
                                           "digits chip=vk1638",
                                           "digits chip=vk1628",
                                           "digits chip=vk1616",
                                           "digits chip=vk1640",
                                           "digits-anode chip=vk1638",
                                           "digits-anode chip=vk1618",
                                           "digits-anode chip=vk1629",
                                           "digits-anode chip=vk1640"};

static void start(const char *board) {
    rig_start("board=%s", board);
    rig_clear();
}

static void send(ram_bytes ram) {
    const vk_part *part = rig.board.part;
    for (unsigned address = 0; address < part->ram_size; address++)
        rig_send("%x %x",
                 part->commands == VK_COMMANDS_OPCODES ? 0x68 + 2 * address : 0xC0 + address,
                 ram.at[address]);
}

/* What a driver for this board writes, on the rig's chip. */
static ram_bytes driver_for(const char *name, const char *text) {
    static vk_board board;
    ram_bytes ram = {{0}};
    vk_error error = {""};
    if (strcmp(board.name.text, name) != 0 || board.part != rig.board.part)
        ck_assert(vk_board_load(&board, name, &error) &&
                  vk_board_fit(&board, rig.board.part, &error));
    if (!vk_text_to_ram(&board, text, ram.at, &error))
        ck_abort_msg("%s", error.text);
    return ram;
}

static ram_bytes drawn(const vk_digits *digits) {
    ram_bytes ram = {{0}};
    for (const vk_led *led = rig.board.leds; led < rig.board.leds + rig.board.led_count; led++) {
        if (led->kind == VK_LED_SEGMENT && digits->at[led->group] >> led->segment & 1)
            vk_led_to_ram(&rig.board, led, ram.at);
    }
    return ram;
}

/* The rule's message for this RAM, or "". It skips the bus, so that a test can try many. */
static const char *verdict(ram_bytes ram) {
    static vk_findings findings;
    vk_sim sim = rig.sim;
    memcpy(sim.chip.regs.ram, ram.at, rig.board.part->ram_size);
    vk_findings_start(&findings, 0);
    vk_wrong_board_run_ends(&rig.checker.display, &sim, &findings);
    return findings.count ? findings.at[0].message : "";
}

static void assert_quiet(ram_bytes ram) {
    const char *message = verdict(ram);
    char hex[2 * VK_MAX_RAM + 1];
    vk_hex(hex, ram.at, VK_MAX_RAM);
    if (*message)
        ck_abort_msg("%s: %s", hex, message);
}

static vk_short_string random_text(uint32_t *seed, const char *alphabet, unsigned length) {
    vk_short_string text = {""};
    for (unsigned i = 0; i < length; i++)
        text.text[i] = alphabet[rig_random(seed, (unsigned)strlen(alphabet))];
    return text;
}

static const struct {
    const char *board, *driver, *text, *says;
} wrong_drivers[] = {
    {"qyf", "led-and-key", "31415926", "\"31415926\" on led-and-key"},
    {"qyf-v1.0", "led-and-key", "HELLO", "\"HELL0\" on led-and-key"},
    {"qyf", "led-and-key", "     25.4", "\"25.4\" on led-and-key"},
    {"qyf", "led-and-key", "12-30-45", "\"12-30-45\" on led-and-key"},
    {"led-and-key", "qyf", "27182818", "\"27182818\" on qyf"},
    {"lkm1638", "qyf-v1.0", "27182818", "\"27182818\" on qyf-v1.0"},
    {"lkm1638", "qyf-v1.0", "  1234", "\"1234\" on qyf-v1.0"},
    {"lkm1638", "qyf", "PLAY", "\"PLAY\" on qyf or qyf-v1.0"},
    {"digits chip=vk1628", "digits-anode", "2024", "\"2024\" on digits-anode"},
    {"digits-anode chip=vk1628", "digits", "9876", "\"9876\" on digits"},
    {"jy-lm1640", "digits-anode", "PLAY 123", "\"PLAY 123\" on digits-anode"},
    {"digits-anode chip=vk1640", "digits", "1013.25", "\"1013.25\" on jy-lm1640"},
    {"qyf", "qyf-v1.0", "12345678",
     "\"56781234\", but the same RAM reads \"12345678\" on qyf-v1.0"},
    {"qyf-v1.0", "qyf", "HELLO", "\"HELL0\" on qyf"},
    {"digits chip=vk1640", "digits-anode", "62951413", "from right to left on digits-anode"},
    {"tm1637-6digit", "digits", "123456", "\"123456\" on digits"},
};

LOOP_TEST(a_driver_for_another_board_is_named, VK_COUNT(wrong_drivers)) {
    start(wrong_drivers[round].board);
    send(driver_for(wrong_drivers[round].driver, wrong_drivers[round].text));
    assert_says("wrong-board", wrong_drivers[round].says);
    assert_says("wrong-board", "--board");
    ck_assert(rig_finding("wrong-board").severity == VK_NOTE);
}

static const struct {
    const char *board, *bytes, *says, *fix;
} wrong_addresses[] = {
    {"led-and-key", "06 5b 4f 66 6d 7d 07 7f", "\"12345678\" with one address", "even address"},
    {"led-and-key", "06 5b 4f 40", "\"123-\" with one address", "even address"},
    {"led-and-key", "06 db 4f e6 6d fd", "\"12.34.56.\" with one address", "even address"},
    {"lkm1638", "76 79 38 38 3f", "\"HELL0\" with one address", "even address"},
    {"digits chip=vk1616", "66 5b", "\"42\" with one address", "even address"},
    {"digits chip=vk1628", "00 5b 00 3f 00 66", "\"204\" at the odd addresses", "even address"},
    {"qyf", "06 5b 4f 66 6d 7d 07 7f", "\"12345678\" with one address", "common-anode"},
    {"jy-lm1640", "5b 00 3f 00 5b 00 7d", "\"2026\" with two addresses", "0, 1, 2"},
    {"jy-lm1640", "5b 01 3f 00 5b 01 7d", "\"2026\" with two addresses", "0, 1, 2"},
    {"tm1637-decimal", "06 03 4f 00 66 03", "\"134\" with two addresses", "0, 1, 2"},
    {"tm1637-clock", "06 00 5b 00 4f", "\"123\" with two addresses", "0, 1, 2"},
};

LOOP_TEST(a_wrong_step_between_addresses_is_named, VK_COUNT(wrong_addresses)) {
    start(wrong_addresses[round].board);
    rig_send("c0 %s", wrong_addresses[round].bytes);
    assert_says("wrong-board", wrong_addresses[round].says);
    assert_says("wrong-board", wrong_addresses[round].fix);
}

LOOP_TEST(a_driver_with_two_addresses_for_each_digit_may_light_any_lamps, 2) {
    start("jy-lm1640");
    ram_bytes digits = driver_for("digits", round ? "PLAY" : "2026");
    for (unsigned lamps = 0; lamps < 256; lamps++) {
        ram_bytes ram = {{0}};
        for (size_t digit = 0; digit < 4; digit++) {
            ram.at[2 * digit] = digits.at[digit];
            ram.at[2 * digit + 1] = lamps >> 2 * digit & 3;
        }
        assert_contains(verdict(ram), round ? "\"PLAY\" with two" : "\"2026\" with two");
    }
}

static const struct {
    const char *text;
    bool is_named;
} spaced_texts[] = {
    {"1 2 3 4", true},  {"        1 2 3 4", true}, /* it ends at the last even address */
    {"1 2 3 1", true},  {"  1 2 3 4", false},      {"1 2 3", false},
    {"0 1 1 0", false}, {"1 2   3 4", false},      {"1 2 3 4        5", false},
};

LOOP_TEST(blanks_between_characters_are_named_only_if_they_are_unlikely_to_be_meant,
          VK_COUNT(spaced_texts)) {
    start("jy-lm1640");
    const char *message = verdict(driver_for("jy-lm1640", spaced_texts[round].text));
    ck_assert_int_eq(*message != 0, spaced_texts[round].is_named);
}

TEST(a_count_or_hello_is_known_in_any_order_but_not_backwards) {
    start("tm1637-6digit");
    assert_contains(verdict(driver_for("digits", "012345")), "shows \"210543\", but");
    assert_contains(verdict(driver_for("digits", "12345")), "reads \"12345\" on digits");
    assert_contains(verdict(driver_for("digits", "HELLO")), "reads \"HELL0\" on digits");
    assert_quiet(driver_for("digits", "1234"));
    assert_quiet(driver_for("digits", "234567"));
    assert_quiet(driver_for("digits", "456123")); /* it shows as 654321 */
}

TEST(ram_that_was_never_written_is_not_read_as_text) {
    rig_start("board=qyf allow=uninitialised-ram");
    rig_send("44; c0 4f; c2 06; c4 66; c6 06; c8 6d; 8f");
    assert_says("wrong-board", "reads \"31415\" on led-and-key or lkm1638;");
    rig_wait(50 * VK_MS);
    rig_send("80");
    assert_says("wrong-board", "reads \"31415\" on led-and-key or lkm1638;");
    ck_assert_int_gt(rig_finding("wrong-board").first, 50 * VK_MS); /* when it went dark */
}

TEST(a_board_of_your_own_is_tried_transposed) {
    vk_string file = {"[board]\nformat=1\n"};
    vk_error error;
    ram_bytes ram = {{0}};
    start("digits chip=vk1638");
    for (int anode = 1; anode >= 0; anode--) {
        vk_copy(file.text, sizeof file.text, "[board]\nformat=1\n");
        for (int digit = 1; digit <= 6; digit++)
            vk_append(file.text, sizeof file.text, "[digit]\nat=8,8\n%s=3,1,6,7,4,2,5\n%s=%d\n",
                      anode ? "grid" : "seg", anode ? "seg" : "grid", digit);
        ck_assert(vk_board_parse(&rig.board, file.text, "mine", &error) &&
                  vk_board_fit(&rig.board, rig.setup.part, &error));
        ck_assert(!anode || vk_text_to_ram(&rig.board, "402517", ram.at, &error));
    }
    assert_contains(verdict(ram), "\"402517\" with SEG and GRID exchanged");
}

TEST(another_wiring_must_read_only_those_lit_bits_that_the_board_shows) {
    const vk_part *part = vk_part_find("vk1638");
    vk_digit_wiring odd = vk_digit_wiring_by_address(part, 1, 2);
    vk_digit_wiring all = vk_digit_wiring_by_address(part, 0, 1);
    ram_bytes ram = {{0xFF, 0xFF}};
    ck_assert(vk_digit_wiring_covers(&odd, &odd, ram.at));
    ck_assert(vk_digit_wiring_covers(&all, &odd, ram.at));
    ck_assert(!vk_digit_wiring_covers(&odd, &all, ram.at));
}

/* VK1628 has SEG8, and no GRID8. */
TEST(a_transposed_led_has_no_bit_if_the_chip_lacks_its_grid) {
    start("digits chip=vk1628");
    vk_digit_wiring wiring = vk_digit_wiring_transposed(&rig.board);
    ck_assert_uint_eq(wiring.bit[1][6], 8 * 12 + 1);
    ck_assert_uint_eq(wiring.bit[1][VK_POINT], VK_NO_BIT);
}

LOOP_TEST(the_picture_before_a_dark_end_counts, 2) {
    start("qyf");
    send(driver_for("digits", "20261224"));
    rig_wait(50 * VK_MS);
    if (round)
        rig_clear();
    else
        rig_send("80");
    assert_says("wrong-board", "\"20261224\"");
    send(driver_for("qyf", "1"));
    rig_send("8f");
    assert_findings("");
}

TEST(the_picture_before_a_dark_end_has_its_odd_addresses_too) {
    start("digits-anode chip=vk1629");
    rig_send("c0 4f 06 66 06 6d 6f 5b 7d");
    rig_wait(50 * VK_MS);
    rig_send("80");
    assert_says("wrong-board", "\"31415926\" with one address");
}

LOOP_TEST(most_numbers_from_a_wrong_driver_are_named, 4) {
    static const char *const pairs[][2] = {{"qyf", "digits"},
                                           {"led-and-key", "qyf-v1.0"},
                                           {"digits chip=vk1640", "digits-anode"},
                                           {"digits-anode chip=vk1628", "digits"}};
    uint32_t seed = 1;
    unsigned named = 0;
    start(pairs[round][0]);
    for (unsigned i = 0; i < 1000; i++) {
        vk_short_string text = random_text(&seed, "0123456789", 4 + rig_random(&seed, 4));
        named += strstr(verdict(driver_for(pairs[round][1], text.text)), text.text) != NULL;
    }
    printf("%s on %s: %u of 1000 named\n", pairs[round][1], pairs[round][0], named);
    fflush(stdout);
    ck_assert_uint_ge(named, 850);
}

TEST(two_characters_are_too_few_to_name_another_board) {
    start("qyf");
    for (int number = 0; number < 100; number++)
        assert_quiet(driver_for("led-and-key", vk_format_short("%02d", number).text));
}

LOOP_TEST(text_on_the_right_board_is_quiet, VK_COUNT(digit_boards)) {
    static const char *const alphabets[] = {"0123456789", "0123456789  -", "01 ",
                                            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdehinortu0189 -_=*"};
    uint32_t seed = (uint32_t)round;
    start(digit_boards[round]);
    for (unsigned i = 0; i < 20000; i++) {
        unsigned length = 1 + rig_random(&seed, rig.board.digit_count);
        unsigned first = rig_random(&seed, rig.board.digit_count - length + 1);
        vk_short_string text = random_text(&seed, alphabets[i % VK_COUNT(alphabets)], length);
        vk_digits digits = {0};
        for (unsigned at = 0; at < length; at++) {
            vk_font_glyph(text.text[at], &digits.at[first + at]);
            digits.at[first + at] |= rig_random(&seed, 10) ? 0 : 1 << VK_POINT;
        }
        ram_bytes ram = drawn(&digits);
        for (unsigned address = 1; rig.board.part->bytes_per_grid == 2 && address < 16;
             address += 2)
            ram.at[address] |= rig_random(&seed, 2) && !(rig.board.main[0] >> 8)
                                   ? (i % 3 ? (uint8_t)(i % 3) : 0xFF)
                                   : 0;
        assert_quiet(ram);
    }
}

LOOP_TEST(test_texts_on_the_right_board_are_quiet, 3) {
    static const char *const texts[] = {"123456", "654321", "012345", "HELLO", " HELLO", "1 2 3"};
    static const char *const boards[] = {"qyf", "tm1637-6digit", "jy-lm1640"};
    start(boards[round]);
    for (size_t i = 0; i < VK_COUNT(texts); i++)
        assert_quiet(driver_for(boards[round], texts[i]));
}

/* This covers blank displays, lamp tests, single segments, and bars with any tip. */
LOOP_TEST(fills_and_bars_are_quiet, VK_COUNT(digit_boards)) {
    start(digit_boards[round]);
    for (unsigned pattern = 0; pattern <= 0xFF; pattern++) {
        ram_bytes filled = {{0}};
        for (unsigned count = 1; count <= VK_MAX_RAM; count++) {
            memset(filled.at, (int)pattern, count);
            /* A fill that stops early is also what a driver with the wrong addresses writes. */
            if (count % 2 == 0 || pattern == 0xFF)
                assert_quiet(filled);
        }
        for (unsigned length = 0; length < rig.board.digit_count; length++) {
            vk_digits bar = {0};
            memset(bar.at, (int)pattern, length);
            for (unsigned tip = 0; tip <= 8; tip++) {
                bar.at[length] = (uint8_t)(pattern & 0xFFU << tip);
                assert_quiet(drawn(&bar));
            }
        }
    }
}

static uint8_t snake(unsigned head, unsigned length) {
    unsigned ring = ((1U << length) - 1) << head % 6;
    return (uint8_t)((ring | ring >> 6) & 0x3F);
}

LOOP_TEST(spinners_and_meters_are_quiet, VK_COUNT(digit_boards)) {
    static const uint8_t levels[][4] = {
        {0, 0x08, 0x48, 0x49}, {0, 0x30, 0x36, 0x06}, {0, 0x08, 0x5C, 0x7F}, {0, 0x14, 0x36, 0x3F}};
    uint32_t seed = (uint32_t)round;
    start(digit_boards[round]);
    for (unsigned i = 0; i < 10000; i++) {
        unsigned count = 1 + rig_random(&seed, rig.board.digit_count);
        unsigned head = rig_random(&seed, 6);
        unsigned lag = rig_random(&seed, 6);
        unsigned length = 1 + rig_random(&seed, 5);
        vk_digits spinner = {0};
        vk_digits meter = {0};
        for (unsigned digit = 0; digit < count; digit++) {
            spinner.at[digit] = snake(head + lag * digit, length);
            meter.at[digit] = levels[i % VK_COUNT(levels)][rig_random(&seed, 4)];
        }
        assert_quiet(drawn(&spinner));
        assert_quiet(drawn(&meter));
    }
}

/* Some random pictures are exactly what a wrong driver writes, so the rate cannot be 0. */
LOOP_TEST(random_pictures_are_almost_always_quiet, VK_COUNT(digit_boards)) {
    enum { TRIALS = 20000 };
    uint32_t seed = (uint32_t)round;
    unsigned animations = 0;
    unsigned noise = 0;
    start(digit_boards[round]);
    for (unsigned i = 0; i < TRIALS; i++) {
        unsigned eighths_lit = 1 + rig_random(&seed, 7);
        unsigned count = 1 + rig_random(&seed, rig.board.digit_count);
        vk_digits digits = {0};
        ram_bytes ram;
        for (unsigned led = 0; led < 7 * count; led++)
            digits.at[led / 7] |=
                (uint8_t)((rig_random(&seed, 8000) < 1000 * eighths_lit) << led % 7);
        for (unsigned address = 0; address < VK_MAX_RAM; address++)
            ram.at[address] = (uint8_t)(rig_random(&seed, 1 << 24) >> 16);
        animations += *verdict(drawn(&digits)) != 0;
        noise += *verdict(ram) != 0;
    }
    printf("%s: false alarms in %d pictures: %u for animations, %u for random RAM\n",
           digit_boards[round], TRIALS, animations, noise);
    fflush(stdout);
    ck_assert_uint_le(animations, TRIALS / 2000);
    ck_assert_uint_le(noise, TRIALS / 10000);
}

/* The window also judges a picture that is only partly written. */
LOOP_TEST(a_half_written_number_is_almost_always_quiet, 2) {
    const char *board = round ? "qyf" : "led-and-key";
    uint32_t seed = 1;
    unsigned alarms = 0;
    start(board);
    for (unsigned i = 0; i < 20000; i++) {
        ram_bytes ram = driver_for(board, random_text(&seed, "0123456789", 1 + i % 8).text);
        unsigned written = rig_random(&seed, VK_MAX_RAM);
        memset(ram.at + written, 0, VK_MAX_RAM - written);
        alarms += *verdict(ram) != 0;
    }
    ck_assert_uint_le(alarms, 20);
}
