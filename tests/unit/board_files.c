/* The board file: what it may say, what it must not, and how a board is fitted to its chip. */
#include "tests/support/rig.h"

#include <fcntl.h>
#include <unistd.h>

#define HEAD "[board]\nformat = 1\n"
#define LAMP "[led L]\nat = 5, 5\nseg = 1\ngrid = 1\n"
#define DIGIT "[digit]\nat = 9, 9\n"

static vk_board board;
static vk_error error;

static bool parses(const char *text) {
    error.text[0] = 0;
    return vk_board_parse(&board, text, "a/my.board", &error);
}

static void fit(const char *text, const char *chip) {
    ck_assert_msg(parses(text) && vk_board_fit(&board, vk_part_find(chip), &error), "%s",
                  error.text);
}

static const char *const refused[][2] = {
    /* clang-format off */
    {"", "my.board:1: the board has no LED"},
    {"format = 1", ":1: a board file must begin with [board]"},
    {"hello", "start a comment with #"},
    {LAMP, ":1: a board file must have exactly one [board]"},
    {HEAD HEAD, ":3: a board file must have exactly one [board]"},
    {"[board]\n" LAMP, ":1: this [board] is missing 'format'"},
    {"[board]\nformat = 0", "reads board format 1, not '0'"},
    {"[board]\r\nformat = 2", ":2: this vksim reads board format 1"},
    {"[board]\r\rformat = 2", ":3:"},
    {HEAD "hello", ":3: 'hello' should be 'name = value'"},
    {HEAD "format = 1", "'format' is given twice"},
    {HEAD "at = 1, 1", "[board] has no setting 'at'"},
    {HEAD "[led", "']' after this section's name is missing"},
    {HEAD "[lamp]", "there is no section [lamp]"},
    {HEAD "chip = vk1", "there is no chip 'vk1'"},
    {HEAD "name = \xff panel", "is not plain text"},
    {HEAD "diodes = maybe", "should be yes or no"},
    {HEAD "min_grids = 0", "from 1 to 16"},
    {HEAD "min_grids = 17", "from 1 to 16"},
    {HEAD "size = 4.9, 5", "at least 5 mm"},
    {HEAD "size = 5, 4.9", "at least 5 mm"},
    {HEAD "size = 5", "two lengths from 0 to 2000"},
    {HEAD "size = 5, 5, 5", "two lengths"},
    {HEAD "size = 5, 2000.1", "two lengths"},
    {HEAD "size = -1, 5", "two lengths"},
    {HEAD "colour = pink", "is not a colour"},
    {HEAD "colour = x112233", "is not a colour"},
    {HEAD "pcb = #1122", "is not a colour"},
    {HEAD "pcb = #11223344", "is not a colour"},
    {HEAD LAMP "size = 0.4", "a length from 0.5"},
    {HEAD LAMP "size = 3 x", "a length from 0.5"},
    {HEAD "[led]\nat = 1, 1\nseg = 1\n[led]", ":3: this [led] is missing 'grid'"},
    {HEAD "[led]\nat = 1, 1\nseg = 1 2\ngrid = 1", "exactly one SEG pin"},
    {HEAD "[colon]\nat = 1, 1\nseg = 1\ngrid = 1 2", "exactly one SEG pin"},
    {HEAD DIGIT "seg = 0", "up to 16 SEG pins"},
    {HEAD DIGIT "seg = 17", "up to 16 SEG pins"},
    {HEAD DIGIT "seg = +1", "up to 16 SEG pins"},
    {HEAD DIGIT "seg = 1-", "up to 16 SEG pins"},
    {HEAD DIGIT "seg = 0-1", "up to 16 SEG pins"},
    {HEAD DIGIT "seg = none-3", "up to 16 SEG pins"},
    {HEAD DIGIT "grid = 1, 1-16", "up to 16 GRID pins"},
    {HEAD DIGIT "seg = 1-6\ngrid = 1", "7 or 8 pins"},
    {HEAD DIGIT "seg = 1-9\ngrid = 1", "7 or 8 pins"},
    {HEAD DIGIT "seg = 1-8\ngrid = 1 2", "7 or 8 pins"},
    {HEAD DIGIT "seg = 1-6 1\ngrid = 1", "entries 1 and 7"},
    {HEAD DIGIT "grid = 1-7 7\nseg = 1", "entries 7 and 8"},
    {HEAD "[matrix]\ncolumns = 1-8", "must list GRID pins"},
    {HEAD "[matrix]\ncolumns = SEG1-8\nrows = SEG9", "must list GRID pins"},
    {HEAD "[key]\nat = 1, 1\nwire = K1:KS1", "each key needs a name"},
    {HEAD "[key A]\nwire = K1", "a key's two pins"},
    {HEAD "[key A]\nat = 1, 1\nwire = K1:KS1\n[key a]\nat = 1, 1\nwire = K1:KS2", "already a key named a"},
    /* clang-format on */
};

LOOP_TEST(a_mistake_is_refused_with_its_line_and_its_cause, VK_COUNT(refused)) {
    ck_assert(!parses(refused[round][0]));
    assert_contains(error.text, refused[round][1]);
}

LOOP_TEST(a_board_has_at_most_512_leds_32_digits_and_64_keys, 3) {
    static const char *const sections[] = {"[led %d]\nat=1,1\nseg=1\ngrid=1\n",
                                           "[digit %d]\nat=1,1\nseg=1-8\ngrid=1\n",
                                           "[key %d]\nat=1,1\nwire=K1:KS1\n"};
    static const int most[] = {511, 32, 64}; /* beside the first lamp */
    static char text[32768];
    vk_copy(text, sizeof text, HEAD LAMP);
    for (int i = 0; i < most[round]; i++)
        vk_append(text, sizeof text, sections[round], i);
    ck_assert_msg(parses(text), "%s", error.text);
    vk_append(text, sizeof text, sections[round], -1);
    ck_assert(!parses(text));
    assert_contains(error.text, "at most");
}

LOOP_TEST(a_line_has_at_most_190_bytes_unless_it_is_a_comment, 3) {
    vk_string text = {""};
    vk_append(text.text, sizeof text.text, HEAD "%cbout=%0*d\n" LAMP, round == 2 ? ';' : 'a',
              round ? 185 : 184, 0);
    ck_assert(parses(text.text) == (round != 1));
    ck_assert_uint_eq(strlen(board.about.text), round ? 0 : 184);
}

TEST(comments_quotes_and_tabs_are_taken_as_people_write_them) {
    static const char *const abouts[][2] = {
        {"a  # b", "a"},        {"a\t#b", "a"},     {"a#b", "a#b"},     {"  #1 # b", "#1"},
        {"\"a # b\"", "a # b"}, {"\"a\" # b", "a"}, {"a # \"b\"", "a"}, {"'a'", "a"},
        {"\"\"", ""},           {"\"", "\""},       {"\"a'", "\"a'"},   {"aba", "aba"}};
    for (size_t i = 0; i < VK_COUNT(abouts); i++) {
        vk_string text = {""};
        vk_append(text.text, sizeof text.text, "# mine\n" HEAD "about %c %s\n" LAMP, "=:"[i % 2],
                  abouts[i][0]);
        ck_assert_msg(parses(text.text), "%s", error.text);
        assert_is(board.about, abouts[i][1]);
    }
}

TEST(what_a_file_leaves_out_has_a_default) {
    fit(HEAD LAMP DIGIT
        "seg = 1-7\ngrid = 2\n[colon]\nat = 0, 0\nseg = 8\ngrid = 2\n"
        "[matrix]\nat = 1, 1\ncolumns = GRID3\nrows = SEG1\n[key A]\nat = 1, 1\nwire = K1:KS1",
        "vk1638");
    assert_is(board.name, "my.board");
    ck_assert(!board.diodes && !board.fit && !board.labels && board.led_count == 10);
    ck_assert(board.leds[0].size == 3 && board.leds[1].size == 9.2F && board.leds[8].size == 9.2F);
    ck_assert(board.leds[9].size == 4 && board.keys[0].size == 6);
    ck_assert_str_eq(board.leds[8].name, "colon");
    ck_assert(board.leds[8].kind == VK_LED_COLON && board.leds[8].group == 0);
    ck_assert(board.leds[0].colour >> 16 == 0xFF && board.pcb >> 16 < 0x30); /* red on black */
    ck_assert(board.main[0] == 0 && board.main[1] == 0x7F && board.main[2] == 1);
}

TEST(every_setting_reaches_its_field) {
    fit(HEAD
        "name = Mine\nchip = tm1637\nsize = 5 x 2000\ncolor = #123456\npcb = #abcdef\n"
        "diodes = true\nfit = no\nlabels = false\nmin_grids = 6\n"
        "[ LED  Power on ]\nat = 6,5; 12\nsize = 0,5\nseg = SEG2\ngrid = GRID3\n"
        "[led]\nat = 1.5,2\nseg = 1\ngrid = 1\ncolour = GREEN\n[led]\nat=1,1\nseg=none\ngrid=1\n"
        "[led]\nat=1,1\nseg=1\ngrid=none\n[key Up]\nat = 3 4\nsize = 7\nwire = KS2 : K1",
        "tm1637");
    const vk_led *led = board.leds;
    assert_is(board.name, "Mine");
    ck_assert(board.width == 5 && board.height == 2000 && board.pcb == 0xABCDEF);
    ck_assert(board.diodes && board.min_grids == 6 && board.led_count == 2);
    ck_assert(led->x == 6.5F && led->y == 12 && led->size == 0.5F && led->colour == 0x123456);
    assert_is(vk_led_text(&board, led), "Power on: SEG2, GRID3, address 2, bit 1");
    ck_assert(led[1].x == 1.5F && led[1].y == 2 && (led[1].colour >> 8 & 0xFF) >= 0xF0);
    const vk_board_key *key = board.keys;
    ck_assert(key->x == 3 && key->y == 4 && key->size == 7 && key->k_line == 1 && key->ks == 1);
    ck_assert(board.main[0] == 1 && board.main[2] == 2); /* it has only lamps */
    ck_assert(parses(HEAD "size = 2000, 5\n" LAMP));
}

TEST(a_list_of_pins_runs_either_way_and_may_have_holes) {
    fit(HEAD DIGIT "seg = 1-8\ngrid = 1\n" DIGIT "seg = SEG10-8, none; 1 2-3 16\ngrid = 2\n" DIGIT
                   "seg = 1-7\ngrid = 1-7\n",
        "vk1629");
    static const uint8_t segs[] = {9, 8, 7, 0, 1, 2, 15};
    for (size_t i = 0; i < VK_COUNT(segs); i++)
        ck_assert_uint_eq(board.leds[8 + i].seg, segs[i]);
    assert_is(vk_led_text(&board, &board.leds[8]),
              "digit 2, segment a: SEG10, GRID2, address 3, bit 1");
    assert_is(vk_led_text(&board, &board.leds[14]),
              "digit 2, point: SEG16, GRID2, address 3, bit 7");
    assert_is(vk_led_text(&board, &board.leds[21]),
              "digit 3, segment g: SEG7, GRID7, address 12, bit 6");
}

TEST(a_matrix_has_its_grids_in_its_columns_or_in_its_rows) {
    fit(HEAD "[matrix]\nat = 10, 20\npitch = 3\ncolumns = GRID1-2\nrows = SEG1-3\n"
             "[matrix]\nat = 10, 40\nrows = GRID3-4\ncolumns = SEG1-3\n",
        "vk1640");
    const vk_led *first = &board.leds[5];
    const vk_led *second = &board.leds[11];
    assert_is(vk_led_text(&board, first), "column 2, row 3: SEG3, GRID2, address 1, bit 2");
    assert_is(vk_led_text(&board, second), "column 3, row 2: SEG3, GRID4, address 3, bit 2");
    ck_assert(first->x == 13 && first->y == 26 && first->group == 0 && second->group == 1);
}

LOOP_TEST(a_board_with_no_size_has_4_mm_beside_its_last_part, 3) {
    static const char *const texts[] = {HEAD "[led]\nat = 1, 1\nseg = 1\ngrid = 1",
                                        HEAD "[led]\nat = 20, 30\nsize = 4\nseg = 1\ngrid = 1",
                                        HEAD LAMP "[key A]\nat = 20, 30\nsize = 10\nwire = K1:KS1"};
    /* The least is 10 by 6 mm, and a key has its label below it. */
    static const float sizes[][2] = {{10, 6}, {22, 32}, {25, 38}};
    fit(texts[round], "vk1638");
    ck_assert_float_eq_tol(board.width, sizes[round][0] + 4, 0.01);
    ck_assert_float_eq_tol(board.height, sizes[round][1] + 4, 0.01);
}

TEST(a_digit_is_as_large_as_its_package_and_a_colon_is_narrow) {
    float across = 0;
    float down = 0;
    vk_led_extent(&(vk_led){.kind = VK_LED_SEGMENT, .size = 10}, &across, &down);
    ck_assert(across > 3 && across < 5 && down > 5 && down < 8);
    vk_led_extent(&(vk_led){.kind = VK_LED_COLON, .size = 10}, &across, &down);
    ck_assert(across > 0 && across < 1 && down > 5 && down < 8);
}

TEST(labels_give_each_key_of_the_chip_a_button_beside_the_leds) {
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        vk_keys buttons = 0;
        fit(HEAD "labels = yes\n[led]\nat = 50, 5\nseg = 1\ngrid = 1", part->name);
        for (const vk_board_key *key = board.keys; key < board.keys + board.key_count; key++) {
            vk_short_string name =
                part->keys_on_grids ? vk_format_short("KS%d:GRID%d", key->ks + 1, key->k_line + 1)
                                    : vk_format_short("K%d:KS%d", key->k_line, key->ks + 1);
            assert_is(name, key->name);
            buttons |= vk_key(key->k_line, key->ks);
            ck_assert(key->x > 50 + key->size && key->y > key->size && key->y < board.height);
            if (key > board.keys)
                ck_assert(key->x > key[-1].x + key->size || key->y > key[-1].y + key->size);
        }
        ck_assert_uint_eq(buttons, vk_part_keys(part));
    }
}

/* VK1618 has SEG1 to SEG5 and SEG12 to SEG14, and each grid after the fourth takes the last. */
LOOP_TEST(a_fitted_board_has_the_seg_pins_that_its_grids_leave, 4) {
    static const uint16_t segs[] = {0x381F, 0x181F, 0x081F, 0x001F};
    vk_string text = {""};
    vk_append(text.text, sizeof text.text,
              HEAD "fit = yes\nmin_grids = %d\n[matrix]\nat=1,1\nrows=SEG1-16\ncolumns=GRID1-16",
              4 + round);
    fit(text.text, "vk1618");
    ck_assert(board.wired[0] == segs[round] && board.wired[6] == segs[round] && !board.wired[7]);
}

TEST(a_pin_that_the_chip_lacks_is_named_with_its_line) {
    ck_assert(parses(HEAD "[led]\nat = 1, 1\nseg = 11\ngrid = 1"));
    ck_assert(!vk_board_fit(&board, vk_part_find("vk1638"), &error));
    assert_contains(error.text, "my.board:3: the board uses SEG11, which VK1638 lacks");
    ck_assert(parses(HEAD LAMP "[key A]\nat = 1, 1\nwire = K1:KS1"));
    ck_assert(!vk_board_fit(&board, vk_part_find("vk1650"), &error));
    assert_contains(error.text, "my.board:7: VK1650 cannot scan the key A");
}

TEST(a_name_that_is_no_board_says_where_to_look) {
    ck_assert(vk_board_exists("QYF") && vk_board_exists(SOURCE_DIR) && !vk_board_exists("qy"));
    ck_assert(!vk_board_load(&board, "vk1638", &error));
    assert_contains(error.text, "that is a chip");
    ck_assert(!vk_board_load(&board, "qy", &error));
    assert_contains(error.text, "no such board or file");
}

LOOP_TEST(a_board_file_is_text_of_at_most_1_mib, 3) {
    char path[] = "/tmp/vksim-board-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    ck_assert_ptr_nonnull(file);
    int head = fprintf(file, HEAD LAMP "#%c", round == 2 ? 0 : '#');
    fprintf(file, "%*s", (1 << 20) - head + (round == 1), "");
    fclose(file);
    bool loaded = vk_board_load(&board, path, &error);
    unlink(path);
    ck_assert(loaded == !round);
    if (round)
        assert_contains(error.text, "is not a board file");
}

static int open_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < 256; descriptor++)
        count += fcntl(descriptor, F_GETFD) != -1;
    return count;
}

TEST(a_board_file_is_closed_after_it_is_read) {
    int before = open_descriptors();
    ck_assert(vk_board_load(&board, SOURCE_DIR "/docs/examples/panel.board", &error));
    ck_assert_int_eq(open_descriptors(), before);
}

TEST(seg9_is_the_first_bit_of_a_grids_second_address) {
    fit(HEAD "[led L]\nat = 5, 5\nseg = 9\ngrid = 2", "vk1638");
    assert_is(vk_led_text(&board, board.leds), "L: SEG9, GRID2, address 3, bit 0");
}

TEST(labels_add_no_button_to_a_board_that_has_64_keys) {
    char text[4096] = HEAD "labels = yes\n" LAMP;
    for (int key = 0; key < 64; key++)
        vk_append(text, sizeof text, "[key S%d]\nat = 9, 9\nwire = K1:KS1\n", key);
    fit(text, "vk1638");
    ck_assert_uint_eq(board.key_count, 64);
}

TEST(a_name_that_comes_from_the_files_name_is_printable) {
    ck_assert(vk_board_parse(&board, HEAD LAMP, "a/my\033.board", &error));
    assert_is(board.name, "my?.board");
}
