/* The seven-segment font, and text on a board's digits. */
#include "sim/engine/board/font.h"
#include "sim/engine/board/legibility.h"
#include "tests/support/rig.h"

/*   aaa
 *  f   b    Each entry is a character and its segments.
 *   ggg
 *  e   c
 *   ddd   */
static const char usual[] =
    "0abcdef 1bc 2abdeg 3abcdg 4bcfg 5acdfg 6acdefg 7abc 8abcdefg 9abcdfg Aabcefg aabcdeg bcdefg "
    "Cadef cdeg dbcdeg Eadefg eabdefg Faefg Gacdef Hbcefg hcefg Ief ie Jbcde Kacefg Ldef Maceg "
    "Nabcef nceg ocdeg Pabefg qabcfg reg tdefg Ubcdef ucde Wbdfg Ybcdfg -g _d =dg \"bf 'b ]abcd "
    "*abfg ^abf ~a /beg ?abeg";
static const char only_drawn[] =
    "Oabcdef Sacdfg Zabdeg gabcdfg Vbcdef vcde Xbcefg [adef Reg Bcdefg";
static const char only_read[] = "7abcf Jbcd ic raef Rabef Mace 'f";

static uint8_t segments_named(const char *letters) {
    uint8_t segments = 0;
    for (; *letters; letters++)
        segments |= (uint8_t)(1 << (*letters - 'a'));
    return segments;
}

LOOP_TEST(each_character_has_its_segments, 3) {
    static const char *const lists[] = {usual, only_drawn, only_read};
    vk_string list = vk_printable(lists[round]);
    for (char *rest = list.text, *entry; (entry = strsep(&rest, " "));) {
        uint8_t segments = segments_named(entry + 1);
        uint8_t drawn = 0;
        ck_assert(vk_font_glyph(*entry, &drawn));
        ck_assert_msg((drawn == segments) == (lists[round] != only_read), "%s", entry);
        ck_assert_msg((vk_font_letter(segments) == *entry) == (lists[round] != only_drawn), "%s",
                      entry);
    }
}

TEST(a_character_may_be_drawn_in_several_ways) {
    static const char *const ways[][2] = {
        {"1", "06"}, {"7", "07 27"}, {"6", "7d 7c"}, {"9", "6f 67"}, {"#", ""}};
    for (size_t i = 0; i < VK_COUNT(ways); i++) {
        uint8_t variants[VK_MAX_VARIANTS];
        uint8_t expected[VK_MAX_VARIANTS];
        size_t count = 0;
        vk_parse_hex(ways[i][1], expected, sizeof expected, &count);
        ck_assert_uint_eq(vk_font_variants(*ways[i][0], variants), count);
        ck_assert_mem_eq(variants, expected, count);
    }
}

TEST(texts_look_alike_apart_from_case_and_the_spaces_at_their_ends) {
    ck_assert(vk_text_looks_like("  5t0P", "STOP  ") && vk_text_looks_like("Hi ", " hI"));
    ck_assert(!vk_text_looks_like("12", "123") && !vk_text_looks_like("5", "O"));
}

static const char *const texts[][3] = {
    /* clang-format off */
    {"board=tm1637-decimal", "1.2", "86 5b 00 00"},
    {"board=tm1637-decimal", ".1..", "80 86 80 00"},
    {"board=tm1637-clock", "12:34", "06 db 4f 66"},
    {"board=tm1637-clock", "1:", "tm1637-clock has no ':' after digit 1"},
    {"board=tm1637-clock", "12.", "tm1637-clock has no '.' after digit 2"},
    {"board=tm1637-clock", "12345", "'12345' needs more than the 4 digits of tm1637-clock"},
    {"board=tm1637-clock", "1#", "seven segments cannot show character 2 of '1#'"},
    /* On VK1618, segment g is SEG13, which is also GRID6. */
    {"board=digits chip=vk1618", "-1  1", "00 10 06 00"},
    {"board=digits chip=vk1618", "-    1", "'-    1' needs 6 grids and SEG13, but that pin is a GRID pin in that mode"},
    {"board=digits chip=vk1618", "1.   1", "'1.   1' needs 5 grids and SEG14, but that pin is a GRID pin in that mode"},
    {"board=digits chip=vk1618", "1  1.", "06 00 00 00"},
    /* clang-format on */
};

LOOP_TEST(a_text_becomes_ram_or_says_why_it_cannot, VK_COUNT(texts)) {
    uint8_t ram[VK_MAX_RAM] = {0};
    vk_error result;
    rig_start("%s", texts[round][0]);
    if (vk_text_to_ram(&rig.board, texts[round][1], ram, &result))
        snprintf(result.text, sizeof result.text, "%02x %02x %02x %02x", ram[0], ram[1], ram[2],
                 ram[3]);
    assert_is(result, texts[round][2]);
}

static vk_digits digits_of(const char *hex) {
    vk_digits digits = {0};
    size_t count = 0;
    memset(digits.at, 0x49, sizeof digits.at); /* so that a look past the end shows */
    vk_parse_hex(hex, digits.at, sizeof digits.at, &count);
    digits.count = (unsigned)count;
    return digits;
}

TEST(dark_digits_are_trimmed_from_both_ends_alone) {
    vk_digits digits = digits_of("00 86 00 5b 00 00");
    digits = vk_digits_trimmed(&digits);
    assert_is(vk_text_of_digits(&digits), "1. 2");
    digits = digits_of("00 00");
    ck_assert_uint_eq(vk_digits_trimmed(&digits).count, 0);
}

static const struct {
    const char *digits;
    bool plain, graphic;
    unsigned variety;
} rows[] = {
    {"3f 6f 00 f7 40", true, false, 4},                                  /* "09 A.-" */
    {"06 5b 4f 55", false, false, 4},                                    /* M is rare */
    {"06 86 5b", true, true, 2},        {"01 02 04 40", false, true, 4}, /* a spinner */
    {"08 1c 5c 7f", false, true, 4},                                     /* levels */
    {"7f 5c 1c 08", false, true, 4},    {"41 48 09", false, true, 3},    /* horizontal bars */
    {"30 06 22 14", false, true, 4},                                     /* vertical bars */
    {"03 0c 30", false, false, 3},
};

LOOP_TEST(digits_are_text_a_graphic_or_neither, VK_COUNT(rows)) {
    vk_digits digits = digits_of(rows[round].digits);
    ck_assert(vk_digits_are_plain(&digits) == rows[round].plain);
    ck_assert(vk_digits_are_graphic(&digits) == rows[round].graphic);
    ck_assert_uint_eq(vk_digits_variety(&digits), rows[round].variety);
}

static double chance_as_text(const char *hex) {
    vk_digits digits = digits_of(hex);
    return vk_chance_as_text(&digits);
}

TEST(a_usual_text_is_likelier_than_an_odd_one) {
    static const char *const pairs[][2] = {
        {"06", "77"},
        {"77", "55"},
        {"55", "49"}, /* 1, A, M, no character */
        {"06", "86"},
        {"06 77 77", "77 06 77"},              /* a point; 1AA, A1A */
        {"06 00 00 06 06", "06 00 06 00 06"}}; /* one gap, two gaps */
    for (size_t i = 0; i < VK_COUNT(pairs); i++)
        ck_assert_double_gt(chance_as_text(pairs[i][0]), chance_as_text(pairs[i][1]));
    ck_assert_double_eq(chance_as_text("00 06 00"), chance_as_text("06"));
    ck_assert_double_eq(chance_as_text("00"), 1);
}

/* Two digits use three segments. From 0 to 6 of those LEDs may be lit, and 4 can be chosen in 15
 * ways. */
TEST(a_drawing_is_any_set_of_the_leds_that_it_uses) {
    vk_digits digits = digits_of("03 00 06");
    ck_assert_double_eq_tol(vk_chance_as_drawing(&digits), 1.0 / 7 / 15, 1e-12);
}
