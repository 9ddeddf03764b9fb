/* The built-in boards against the modules' wiring, as their public drivers have it. */
#include "sim/engine/board/font.h"
#include "tests/support/rig.h"

static void write_ram(unsigned address, unsigned byte) {
    rig_send("%x %x",
             rig.board.part->commands == VK_COMMANDS_OPCODES ? 0x68 + 2 * address : 0xC0 + address,
             byte);
}

static void start(const char *settings) {
    rig_start("board=%s", settings);
    rig_clear();
}

/* The one LED that this bit lights, or NULL. */
static const vk_led *led_at(unsigned address, unsigned bit) {
    const vk_led *found = NULL;
    write_ram(address, 1U << bit);
    vk_light light = rig_light();
    write_ram(address, 0);
    for (const vk_led *led = rig.board.leds; led < rig.board.leds + rig.board.led_count; led++) {
        if (light.duty[led->grid][led->seg] > 0) {
            ck_assert_ptr_null(found);
            found = led;
        }
    }
    return found;
}

static const vk_led *assert_led(unsigned address, unsigned bit, vk_led_kind kind) {
    const vk_led *led = led_at(address, bit);
    ck_assert_msg(led && led->kind == kind, "%s: address %u, bit %u", rig.board.name.text, address,
                  bit);
    return led;
}

static const struct {
    const char *board;
    const char *addresses; /* of the digits from the left, in hex */
    unsigned segments;
} plain[] = {
    {"led-and-key", "02468ace", 8},
    {"lkm1638", "02468ace", 8},
    {"lkm1638-v1.3", "02468ace", 8},
    {"jy-lm1640", "0123456789abcdef", 8},
    {"tm1650", "0123", 8},
    {"tm1650-clock", "0123", 7},
    {"tm1637-clock", "0123", 7},
    {"tm1637-decimal", "0123", 8},
    {"tm1637-6digit", "210543", 8},
    {"digits chip=vk1638", "02468ace", 8},
    {"digits chip=vk1616", "0246", 7},
    {"digits chip=tm1637", "012345", 8},
};

LOOP_TEST(a_byte_a_digit, VK_COUNT(plain)) {
    float left = 0;
    start(plain[round].board);
    ck_assert_uint_eq(rig.board.digit_count, strlen(plain[round].addresses));
    for (unsigned digit = 0; digit < rig.board.digit_count; digit++) {
        unsigned address = (unsigned)strtoul((char[]){plain[round].addresses[digit], 0}, NULL, 16);
        for (unsigned bit = 0; bit < plain[round].segments; bit++) {
            const vk_led *led = assert_led(address, bit, VK_LED_SEGMENT);
            ck_assert(led->group == digit && led->segment == bit && (bit || led->x > left));
            left = led->x;
        }
    }
}

LOOP_TEST(qyf_has_a_byte_a_segment, 2) {
    start(round ? "qyf-v1.0" : "qyf");
    for (unsigned segment = 0; segment < 8; segment++) {
        float left = 0;
        for (unsigned digit = 0; digit < 8; digit++) {
            const vk_led *led =
                assert_led(2 * segment, (7 - digit) ^ (round ? 4 : 0), VK_LED_SEGMENT);
            ck_assert(led->group == digit && led->segment == segment && led->x > left);
            left = led->x;
        }
    }
    ck_assert_uint_eq(rig.board.led_count, 64);
}

static const struct {
    const char *chip;
    unsigned digits, segments;
} anodes[] = {{"vk1638", 10, 8}, {"vk1640", 8, 8},  {"vk1618", 5, 7},
              {"vk1628", 10, 7}, {"vk1624", 11, 7}, {"vk1629", 16, 8}};

LOOP_TEST(digits_anode_has_a_grid_a_segment, VK_COUNT(anodes)) {
    start(vk_format_short("digits-anode chip=%s", anodes[round].chip).text);
    ck_assert_uint_eq(rig.board.digit_count, anodes[round].digits);
    ck_assert_uint_eq(rig.board.led_count, anodes[round].digits * anodes[round].segments);
    for (unsigned digit = 0; digit < anodes[round].digits; digit++) {
        for (unsigned segment = 0; segment < anodes[round].segments; segment++) {
            unsigned address = segment * rig.board.part->bytes_per_grid + digit / 8;
            const vk_led *led = assert_led(address, digit % 8, VK_LED_SEGMENT);
            ck_assert(led->group == digit && led->segment == segment);
        }
    }
}

TEST(digits_anode_needs_seven_grids) {
    vk_error error;
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        ck_assert(vk_board_load(&rig.board, "digits-anode", &error));
        ck_assert(vk_board_fit(&rig.board, part, &error) == (part->grid_pins >= 7));
        if (part->grid_pins < 7)
            assert_contains(error.text, "needs 7 grids");
    }
}

TEST(without_min_grids_a_fitted_digit_may_lose_segments) {
    vk_error error;
    ck_assert(vk_board_parse(
        &rig.board, "[board]\nformat=1\nfit=yes\n[digit]\nat=8,8\nseg=1\ngrid=1-8", "old", &error));
    ck_assert(vk_board_fit(&rig.board, vk_part_find("tm1637"), &error));
    ck_assert_uint_eq(rig.board.led_count, 6);
    ck_assert(!vk_board_parse(&rig.board, "[board]\nformat=1\nmin_grids=17", "new", &error));
    assert_contains(error.text, "new:3: '17' should be a number of grids");
}

static char colour_at(unsigned address, unsigned bit) {
    const vk_led *led = led_at(address, bit);
    return (char)(!led ? '-' : led->colour >> 16 > (led->colour >> 8 & 0xFF) ? 'r' : 'g');
}

LOOP_TEST(lamps_are_at_the_odd_addresses, 3) {
    static const char *const boards[][2] = {
        {"led-and-key", "r-"}, {"lkm1638", "rg"}, {"lkm1638-v1.3", "gr"}};
    float left = 0;
    start(boards[round][0]);
    for (unsigned address = 1; address < 16; address += 2) {
        const vk_led *led = assert_led(address, 0, VK_LED_LAMP);
        assert_is(vk_format_short("%c%c", colour_at(address, 0), colour_at(address, 1)),
                  boards[round][1]);
        assert_contains(led->name, vk_format_short("LED%u", address / 2 + 1).text);
        ck_assert(led->x > left && (!round || assert_led(address, 1, VK_LED_LAMP)->x == led->x));
        left = led->x;
    }
}

LOOP_TEST(a_clock_has_a_colon_and_no_points, 2) {
    static const unsigned digits[] = {0x06, 0x5B, 0x4F, 0x66};
    start(round ? "tm1650-clock" : "tm1637-clock");
    for (unsigned address = 0; address < 4; address++)
        write_ram(address, 0x80 | digits[address]);
    assert_is(rig_text(), "12:34");
    assert_says("unwired-data", "address 0, 2-3 ");
}

LOOP_TEST(matrices, 3) {
    static const char *const boards[] = {"panel-8x16", "matrix chip=vk1640", "d1-mini-matrix"};
    bool shield = round == 2;
    unsigned width = shield ? 8 : 16;
    start(boards[round]);
    ck_assert_uint_eq(rig.board.led_count, 8 * width);
    const vk_led *corner = assert_led(shield ? 7 : 0, 0, VK_LED_PIXEL);
    for (unsigned x = 0; x < width; x++) {
        for (unsigned y = 0; y < 8; y++) {
            const vk_led *led = assert_led(shield ? 7 - y : x, shield ? x : y, VK_LED_PIXEL);
            ck_assert(led->column == x && led->row == y);
            ck_assert((led->x > corner->x) == (x > 0) && (led->y > corner->y) == (y > 0));
        }
    }
}

LOOP_TEST(keys_read_at_their_byte_and_bit, 5) {
    static const char in_a_row[] = "0010203004142434";
    static const char four_by_four[] = "02061216222632360105111521253135";
    static const char *const boards[] = {"led-and-key", "lkm1638", "lkm1638-v1.3", "qyf",
                                         "qyf-v1.0"};
    const char *places = round < 3 ? in_a_row : four_by_four;
    start(boards[round]);
    ck_assert_uint_eq(rig.board.key_count, strlen(places) / 2);
    ck_assert(rig.board.diodes == (round < 3));
    for (size_t key = 0; key < rig.board.key_count; key++) {
        const vk_board_key *button = &rig.board.keys[key];
        unsigned bytes[4] = {0};
        bytes[places[2 * key] - '0'] = 1U << (places[2 * key + 1] - '0');
        assert_is(vk_format_short("S%zu", key + 1), button->name);
        ck_assert(!key || button->x > button[-1].x || button->y > button[-1].y);
        rig_key(button->name, true);
        rig_wait(20 * VK_MS);
        assert_is(
            rig_read(0x42, 4),
            vk_format_short("%02x %02x %02x %02x", bytes[0], bytes[1], bytes[2], bytes[3]).text);
        rig_key(button->name, false);
    }
}

TEST(everything_lies_on_its_board) {
    for (size_t i = 0; i < vk_builtin_board_count; i++) {
        const vk_builtin_board *file = &vk_builtin_boards[i];
        rig_start("board=%s %s", file->name, strstr(file->text, "\nchip") ? "" : "chip=vk1629");
        assert_is(rig.board.name, file->name);
        unsigned outside = 0;
        for (const vk_led *led = rig.board.leds; led < rig.board.leds + rig.board.led_count;
             led++) {
            float across = 0;
            float down = 0;
            vk_led_extent(led, &across, &down);
            outside += led->x < across || led->x + across > rig.board.width || led->y < down ||
                       led->y + down > rig.board.height;
        }
        ck_assert_msg(!outside, "%s", file->name);
    }
}

TEST(a_board_that_the_chip_cannot_drive_is_refused) {
    vk_error error;
    ck_assert(vk_board_load(&rig.board, "led-and-key", &error));
    ck_assert(!vk_board_fit(&rig.board, vk_part_find("tm1637"), &error));
    assert_contains(error.text, "GRID7, which TM1637 lacks");
    ck_assert(vk_board_load(&rig.board, "qyf", &error));
    ck_assert(!vk_board_fit(&rig.board, vk_part_find("vk1640"), &error));
    assert_contains(error.text, "cannot scan the key S1");
}

TEST(the_hex_digits_have_their_usual_segments) {
    start("jy-lm1640");
    rig_send("c0 3f 06 5b 4f 66 6d 7d 07 7f 6f 77 7c 39 5e 79 f1");
    assert_is(rig_text(), "0123456789AbCdEF.");
}

TEST(a_character_that_can_be_drawn_is_read_back_as_itself) {
    for (int code = ' '; code <= '~'; code++) {
        char letter = (char)code;
        uint8_t segments = 0;
        bool drawn = vk_font_glyph(letter, &segments);
        ck_assert_msg(drawn || !strchr("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_ ", letter), "%c",
                      letter);
        ck_assert_msg(!drawn || vk_text_looks_like((char[]){vk_font_letter(segments), 0},
                                                   (char[]){letter, 0}),
                      "%c", letter);
    }
    ck_assert(!vk_text_looks_like("12.3", "123") && !vk_text_looks_like("1 2", "12"));
    ck_assert(!vk_text_looks_like("123", "12") && !vk_text_looks_like("8", "0"));
}
