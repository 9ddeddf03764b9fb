/* The record of each frame, and what `vksim decode` says that it means. */
#include "tests/unit/details.h"

static struct {
    vk_frame at[8];
    unsigned count;
} kept;

static void keep_frame(void *unused, const vk_sim *sim) {
    (void)unused;
    ck_assert_uint_lt(kept.count, VK_COUNT(kept.at));
    kept.at[kept.count++] = sim->frame;
}

static void start(const char *settings) {
    static vk_observer observer;
    rig_start("%s", settings);
    observer = (vk_observer){.frame = keep_frame};
    vk_sim_observe(&rig.sim, &observer);
    kept.count = 0;
}

static vk_string meaning_of(unsigned index) {
    ck_assert_uint_lt(index, kept.count);
    return vk_frame_meaning(&kept.at[index], &rig.board);
}

static const char *const meanings[][3] = {
    {"chip=vk1638", "40", "write mode: auto-increment"},
    {"chip=vk1638", "44", "write mode: fixed address"},
    {"chip=vk1638", "48", "write mode: auto-increment, test mode"},
    {"chip=vk1638", "40 c0", "write mode: auto-increment; 1 extra byte"},
    {"chip=vk1638", "80", "display off, brightness 1"},
    {"chip=vk1638", "8f 00 00", "display on, brightness 8; 2 extra bytes"},
    {"chip=vk1638", "cb", "set address 11"},
    {"chip=vk1638", "c5 3f", "write 1 byte at address 5"},
    {"chip=vk1638", "c0 3f 06", "write 2 bytes at address 0"},
    {"chip=vk1638", "03 00", "unknown command"},
    {"chip=vk1618", "00", "display mode: 4 grids"},
    {"chip=vk1618", "03", "display mode: 7 grids"},
    {"chip=vk1638", "42", "read keys"},
    {"chip=vk1638", "42 00 00 00 00", "read keys: none"},
    {"chip=vk1638", "42 01 00 00 40", "read keys: K1:KS8, K3:KS1"},
    {"chip=vk1638", "42 88", "read keys: no chip sends this"},
    {"board=led-and-key", "42 11 01", "read keys: S1, S2, S5"},
    {"chip=tm1637", "42 ef", "read keys: K2:KS1"},
    {"chip=vk1650", "4f 45", "read keys: KS1:GRID2"},
    {"chip=vk1650", "68 3f", "write GRID1"},
    {"chip=vk1650", "6e 3f", "write GRID4"},
    {"chip=vk1650", "6a", "opcode with no operand: no effect"},
    {"chip=vk1650", "48 01", "display on, brightness 8, 8 segments"},
    {"chip=vk1650", "48 01 7c", "display off, brightness 7, 7 segments, asleep"},
    {"chip=vk1650", "48 11", "display on, brightness 1, 8 segments"},
    {"chip=vk1650", "d0 00", "not for this chip: I2C address 0x68"},
};

LOOP_TEST(a_frame_is_explained_by_the_datasheets_table, VK_COUNT(meanings)) {
    start(vk_format_short("%s trace=wire", meanings[round][0]).text);
    rig_send("%s", meanings[round][1]);
    assert_is(meaning_of(0), meanings[round][2]);
}

TEST(a_frame_keeps_its_times_its_number_and_its_bytes) {
    start("chip=vk1638 press=K3:KS1");
    rig.owed = 20 * VK_MS;
    rig_send("c0 3f");
    ck_assert(kept.at[0].start == 20 * VK_MS && kept.at[0].end == rig.now);
    rig_send("%s", "");
    rig_read(0x42, 2);
    ck_assert(kept.count == 2 && kept.at[0].number == 1 && kept.at[1].number == 2);
    assert_is(vk_frame_bytes(&kept.at[0]), " c0 3f");
    assert_is(vk_frame_bytes(&kept.at[1]), " 42 -> 01 00");
}

/* A recording of VK1629's DIN shows nothing of its DOUT. */
LOOP_TEST(a_reply_is_the_wires_if_the_wire_was_recorded_and_else_the_models, 3) {
    static const char *const settings[] = {"chip=vk1638 trace=wire", "chip=vk1638 trace=host",
                                           "chip=vk1629 trace=wire"};
    start(settings[round]);
    rig_send("42 11");
    assert_is(vk_frame_bytes(&kept.at[0]), round ? " 42 -> 00" : " 42 -> 11");
}

TEST(dropped_bits_and_the_end_of_the_recording_are_told) {
    start("chip=vk1638");
    for (int bytes = 0; bytes < 2; bytes++) {
        rig_begin();
        rig_bytes(bytes ? "c0" : "");
        rig_bits(0, bytes ? 1 : 3);
        rig_end();
    }
    rig_begin();
    rig_bytes("c0");
    vk_sim_finish(&rig.sim);
    assert_is(meaning_of(0), "no whole byte; 3 bits dropped");
    assert_is(meaning_of(1), "set address 0; 1 bit dropped");
    assert_is(meaning_of(2), "set address 0; the recording ends here");
}

TEST(a_byte_that_lacks_only_its_ninth_clock_drops_no_bits) {
    start("chip=tm1637");
    rig_begin();
    rig_bits(0x40, 8);
    drive_after(VK_US, VK_DIO, '1');
    assert_is(meaning_of(0), "write mode: auto-increment");
}

TEST(a_long_frame_comes_in_pieces) {
    start("chip=vk1638 trace=wire");
    rig_begin();
    rig_bytes("42");
    for (int byte = 0; byte < VK_FRAME_BYTES; byte++)
        rig_bytes("88");
    vk_time last_rise = rig.now;
    rig_bytes("77");
    rig_end();
    ck_assert(kept.count == 2 && kept.at[0].count == VK_FRAME_BYTES && !kept.at[0].cut);
    ck_assert(kept.at[0].end == last_rise && kept.at[1].start == last_rise);
    assert_is(meaning_of(1), "more of the frame before");
    assert_is(vk_frame_bytes(&kept.at[1]), " -> 88 77");
    assert_findings("read-overrun:warning");
}

/* VK1640 stays in its frame, so the next byte is its third. */
TEST(after_a_start_inside_a_byte_vk1640_counts_that_bytes_clocks_again) {
    start("chip=vk1640 warm=yes");
    rig_begin();
    rig_bytes("c0 11");
    rig_bits(0xFF, 3);
    rig_begin();
    rig_clock('0');
    rig_clock('x');
    assert_at("undefined-level", "frame 1, byte 3, bit 1");
    rig_bits(0, 6);
    rig_end();
    assert_is(meaning_of(0), "write 2 bytes at address 0; 3 bits dropped");
}

TEST(a_start_before_the_first_byte_begins_a_new_frame_on_vk1640_too) {
    start("chip=vk1640");
    rig_begin();
    rig_clock('1');
    rig_begin();
    vk_time second_start = rig.now;
    rig_bytes("40");
    rig_end();
    ck_assert(kept.count == 1 && kept.at[0].start == second_start);
}
