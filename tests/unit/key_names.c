/* Keys by name, and the keys that a reply shows. */
#include "sim/engine/board/keys.h"
#include "tests/support/rig.h"

TEST(a_wire_names_a_strobe_and_a_line_in_either_order) {
    static const char *const refused[] = {"K1",      "K4:KS1",    "K1:KS0",    "K1:KS17",
                                          "K1:SEG1", "KS1:GRID0", "KS1:GRID5", "KS1:X1"};
    vk_board_key key;
    ck_assert(vk_key_parse_wire("k0 : ks16", &key));
    ck_assert(key.k_line == 0 && key.ks == 15 && !key.wired_to_grid);
    ck_assert(vk_key_parse_wire("KS1:K3", &key) && key.k_line == 3 && key.ks == 0);
    ck_assert(vk_key_parse_wire("GRID4:KS7", &key));
    ck_assert(key.k_line == 3 && key.ks == 6 && key.wired_to_grid);
    for (size_t i = 0; i < VK_COUNT(refused); i++)
        ck_assert_msg(!vk_key_parse_wire(refused[i], &key), "%s", refused[i]);
}

static const char *const unknown[][3] = {
    {"chip=vk1640", "K1:KS1", "VK1640 has no keys"},
    {"board=qyf", "S17", "its keys are S1 to S16"},
    {"chip=vk1638", "K0:KS1", "from K1:KS1 to K3:KS8"},
    {"chip=vk1628 board=digits", "KS1:GRID2", "from K1:KS1 to K2:KS10"},
    {"board=tm1650", "K1:KS1", "from KS1:GRID1 to KS7:GRID4"},
};

LOOP_TEST(a_key_that_does_not_exist_is_refused_with_those_that_do, VK_COUNT(unknown)) {
    vk_keys key = 0;
    vk_error error;
    rig_start("%s", unknown[round][0]);
    ck_assert(!vk_key_find(&rig.board, unknown[round][1], &key, &error));
    assert_contains(error.text, unknown[round][2]);
}

TEST(keys_are_listed_by_the_boards_names_and_then_by_their_pins) {
    rig_start("board=led-and-key");
    assert_is(vk_keys_text(&rig.board, vk_key(3, 1) | vk_key(3, 2) | vk_key(1, 1) | vk_key(2, 7)),
              "S2, S5, K1:KS2, K2:KS8");
}

static const struct {
    const char *chip, *reply;
    const char *keys; /* NULL if the chip cannot send it */
} replies[] = {
    {"tm1637", "ff", ""},
    {"tm1637", "f7", "K1:KS1"},
    {"tm1637", "e8", "K2:KS8"},
    {"tm1637", "7c", NULL},
    {"tm1637", "2e", NULL},
    {"vk1650", "2e", ""},
    {"vk1650", "00", NULL},
    {"vk1650", "40", NULL},
    {"vk1650", "ff", NULL},
    {"vk1650", "77", "KS7:GRID4"},
    {"vk1650", "7d", "KS1:GRID2, KS2:GRID2"},
    {"vk1650", "7e", "KS1:GRID3, KS2:GRID3"},
    {"vk1618", "02 10 02 ff ff", "K2:KS1, K2:KS4, K2:KS5"},
    {"vk1618", "00 00 10", NULL},
};

LOOP_TEST(a_reply_is_read_by_the_datasheets_table, VK_COUNT(replies)) {
    uint8_t bytes[8] = {0xFF, 0xFF, 0xFF};
    size_t count = 0;
    vk_keys keys = 1;
    rig_start("chip=%s board=digits", replies[round].chip);
    ck_assert(vk_parse_hex(replies[round].reply, bytes, sizeof bytes, &count));
    ck_assert(vk_keys_in_reply(rig.board.part, bytes, (unsigned)count, &keys) ==
              !!replies[round].keys);
    if (replies[round].keys)
        assert_is(vk_keys_text(&rig.board, keys), replies[round].keys);
}

TEST(a_chain_of_keys_connects_seg_pins_through_every_line_unless_there_are_diodes) {
    vk_keys chain = 0;
    rig_start("chip=vk1629");
    rig.board.diodes = false;
    for (unsigned line = 0; line < 4; line++)
        chain |= vk_key(line, line) | vk_key(line, line + 1);
    ck_assert_uint_eq(vk_keys_connect(&rig.board, chain, 0x10), 0x1F);
    ck_assert_uint_eq(vk_keys_connect(&rig.board, chain, 0x20), 0x20);
    rig.board.diodes = true;
    ck_assert_uint_eq(vk_keys_connect(&rig.board, chain, 0x10), 0x10);
}

TEST(any_two_keys_on_one_line_connect_their_seg_pins) {
    rig_start("chip=vk1629");
    rig.board.diodes = false;
    for (unsigned line = 0; line < 4; line++) {
        for (unsigned ks = 1; ks < 8; ks++)
            ck_assert_uint_eq(vk_keys_connect(&rig.board, vk_key(line, 0) | vk_key(line, ks), 1),
                              1 | 1U << ks);
    }
}
