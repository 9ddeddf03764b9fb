/* Learning a board: random panels are made, shown a text, and compared with what is learned. */
#include "sim/engine/board/learn/learn.h"
#include "sim/engine/board/learn/search.h"
#include "tests/support/rig.h"

typedef struct {
    const vk_part *part;
    uint8_t mode;
    bool anode, has_points;
    unsigned digits;
    uint8_t commons[16], segments[16]; /* shuffled; those past the digits and the point are spare */
    unsigned common_count, segment_count;
    uint8_t tails; /* one bit each for the other form of 6, 7 and 9 */
} panel;

static const struct {
    const char *chip;
    uint8_t mode;
    bool anode;
} kinds[] = {{"vk1638", 0, false}, {"vk1638", 0, true},  {"vk1640", 0, false}, {"vk1640", 0, true},
             {"vk1650", 0, false}, {"tm1637", 0, false}, {"vk1616", 0, false}, {"vk1618", 0, false},
             {"vk1618", 3, true},  {"vk1628", 3, false}, {"vk1628", 3, true},  {"vk1629", 0, true}};

static vk_learned learned;
static vk_board board;
static vk_evidence evidence;
static vk_short_string texts[VK_MAX_SIGHTINGS];

static unsigned shuffled_pins(uint32_t *seed, unsigned mask, uint8_t *pins) {
    unsigned count = 0;
    for (; mask; mask &= mask - 1, count++) {
        unsigned place = rig_random(seed, count + 1);
        pins[count] = pins[place];
        pins[place] = (uint8_t)__builtin_ctz(mask);
    }
    return count;
}

static panel random_panel(uint32_t *seed, int kind) {
    panel made = {.part = vk_part_find(kinds[kind].chip),
                  .mode = kinds[kind].mode,
                  .anode = kinds[kind].anode,
                  .tails = (uint8_t)rig_random(seed, 8)};
    unsigned grids = (1U << vk_mux_grids(made.part, &(vk_regs){.mode = made.mode})) - 1;
    unsigned segs = made.part->seg_mask[made.mode];
    made.common_count = shuffled_pins(seed, made.anode ? segs : grids, made.commons);
    made.segment_count = shuffled_pins(seed, made.anode ? grids : segs, made.segments);
    made.digits = 1 + rig_random(seed, made.common_count);
    made.has_points = made.segment_count > 7 && rig_random(seed, 2);
    evidence = (vk_evidence){.part = made.part};
    return made;
}

static void light(const panel *made, vk_regs *regs, unsigned digit, unsigned segment) {
    vk_led_pins pins = vk_pins_of(made->anode, made->commons[digit], made->segments[segment]);
    regs->ram[pins.grid * made->part->bytes_per_grid + pins.seg / 8] |=
        (uint8_t)(1 << pins.seg % 8);
}

/* A colon is the first spare LED. */
static vk_regs *show(const panel *made, const char *text) {
    vk_sighting *sighting = &evidence.sightings[evidence.count];
    texts[evidence.count] = vk_format_short("%s", text);
    *sighting = (vk_sighting){texts[evidence.count++].text,
                              {.written = 0xFFFF, .on = true, .brightness = 1, .mode = made->mode}};
    for (unsigned digit = 0; *text; digit++) {
        uint8_t glyph = 0;
        ck_assert(vk_font_glyph(*text, &glyph));
        glyph ^= *text == '6' && made->tails & 1 ? 0x01 : 0;
        glyph ^= *text == '7' && made->tails & 2 ? 0x20 : 0;
        glyph ^= *text == '9' && made->tails & 4 ? 0x08 : 0;
        for (text++; *text == '.' || *text == ':'; text++) {
            if (*text == '.')
                glyph |= 0x80;
            else
                light(made, &sighting->regs, made->digits, 0);
        }
        for (unsigned segment = 0; segment < 8; segment++) {
            if (glyph >> segment & 1)
                light(made, &sighting->regs, digit, segment);
        }
    }
    return &sighting->regs;
}

static void show_random_text(const panel *made, uint32_t *seed, bool with_icons) {
    static const char alphabet[] = "01234567890123456789 -AbCdEFHLnoPrtU";
    vk_short_string text = {""};
    for (unsigned digit = 0; digit < made->digits; digit++)
        vk_append(text.text, sizeof text.text, "%c%s%s",
                  alphabet[rig_random(seed, digit ? sizeof alphabet - 1 : 10)],
                  made->has_points && !rig_random(seed, 4) ? "." : "",
                  digit == 1 && made->digits < made->common_count && rig_random(seed, 2) ? ":"
                                                                                         : "");
    vk_regs *regs = show(made, text.text);
    for (unsigned icon = 0; with_icons && icon < 4; icon++) {
        unsigned common = rig_random(seed, made->common_count);
        unsigned pin = rig_random(seed, made->segment_count);
        if (common > made->digits || pin > 7)
            light(made, regs, common, pin);
    }
}

static void learn(void) {
    vk_error error = {""};
    if (!vk_learn(&evidence, &learned, &error) ||
        !vk_board_parse(&board, learned.file, "learned", &error) ||
        !vk_board_fit(&board, evidence.part, &error))
        ck_abort_msg("%s, '%s': %s", evidence.part->name, texts[0].text, error.text);
    for (unsigned i = 0; i < evidence.count; i++) {
        vk_picture picture = vk_picture_of(&board, &evidence.sightings[i].regs, 0);
        if (!vk_text_looks_like(vk_picture_text(&picture, &board).text, texts[i].text))
            ck_abort_msg("'%s' is not shown by\n%s", texts[i].text, learned.file);
        for (unsigned grid = 0; grid < picture.grids; grid++)
            ck_assert_uint_eq(picture.rows[grid],
                              vk_mux_row(evidence.part, &evidence.sightings[i].regs, grid));
    }
}

/* Whether a sentence that begins so has `name` in its list. */
static bool is_called_guess(const char *start, const char *name) {
    for (unsigned i = 0; i < learned.guesses.count; i++) {
        vk_string sentence = learned.guesses.at[i];
        if (!vk_starts_with(sentence.text, start))
            continue;
        *strstr(sentence.text, " on ") = 0;
        for (char *rest = sentence.text, *word; (word = strsep(&rest, ", "));) {
            if (strcmp(word, name) == 0)
                return true;
        }
    }
    return false;
}

static void assert_right_or_called_guess(const panel *made) {
    if (strstr(learned.file, "guess: common") || strstr(learned.file, "guess: every pin"))
        return;
    for (const vk_led *led = board.leds; led < board.leds + board.led_count; led++) {
        if (led->kind != VK_LED_SEGMENT)
            continue;
        bool segment_is_guess =
            led->segment == VK_POINT
                ? strstr(learned.file, "guess: the points") != NULL
                : is_called_guess("guess: segment", (char[]){(char)('a' + led->segment), 0});
        if (((made->anode ? led->seg : led->grid) != made->commons[led->group] &&
             !is_called_guess("guess: digit", vk_format_short("%d", led->group + 1).text)) ||
            ((made->anode ? led->grid : led->seg) != made->segments[led->segment] &&
             !segment_is_guess))
            ck_abort_msg("%s is wrong in\n%s", vk_led_text(&board, led).text, learned.file);
    }
    for (const vk_led *led = board.leds; led < board.leds + board.led_count; led++) {
        if (led->kind != VK_LED_COLON || strstr(learned.file, "guess: the colon"))
            continue;
        vk_led_pins pins = vk_pins_of(made->anode, made->commons[made->digits], made->segments[0]);
        ck_assert_msg(led->seg == pins.seg && led->grid == pins.grid, "%s", learned.file);
    }
}

LOOP_TEST(what_is_not_called_a_guess_is_right, VK_COUNT(kinds)) {
    uint32_t seed = (uint32_t)round;
    unsigned settled = 0;
    for (unsigned i = 0; i < 300; i++) {
        panel made = random_panel(&seed, round);
        for (unsigned text = 0; text <= i % 3; text++)
            show_random_text(&made, &seed, i % 2);
        learn();
        assert_right_or_called_guess(&made);
        settled += !strstr(learned.file, "guess");
    }
    /* Calling everything a guess would pass the check above. */
    ck_assert_uint_ge(settled, 30);
}

LOOP_TEST(the_text_that_it_asks_for_settles_the_order, VK_COUNT(kinds)) {
    uint32_t seed = 100 + (uint32_t)round;
    unsigned asked = 0;
    for (unsigned i = 0; i < 200; i++) {
        panel made = random_panel(&seed, round);
        show_random_text(&made, &seed, false);
        learn();
        const char *advice = strstr(learned.file, "to settle the order");
        if (!advice)
            continue;
        vk_string sentence = {""};
        vk_copy(sentence.text, strcspn(advice, "\n") + 1, advice);
        for (char *rest = sentence.text; strsep(&rest, "\"") && rest;)
            show(&made, strsep(&rest, "\""));
        learn();
        ck_assert_msg(!strstr(learned.file, "to settle the order"), "%s", learned.file);
        assert_right_or_called_guess(&made);
        asked++;
    }
    ck_assert_uint_ge(asked, 20);
}

static panel usual_panel(const char *chip, unsigned digits) {
    panel made = {.part = vk_part_find(chip), .digits = digits};
    for (uint8_t pin = 0; pin < 16; pin++)
        made.commons[pin] = made.segments[pin] = pin;
    evidence = (vk_evidence){.part = made.part};
    return made;
}

LOOP_TEST(where_the_text_says_little_the_usual_order_is_taken, 5) {
    static const char *const shown[] = {"1111", "8888", "  25", "0.00 ", "7  7"};
    panel made = usual_panel("vk1638", 4);
    show(&made, shown[round]);
    learn();
    for (const vk_led *led = board.leds; led < board.leds + board.led_count; led++)
        ck_assert_msg(led->grid == led->group && led->seg == led->segment, "%s", learned.file);
    assert_contains(learned.file, "# guess: digits ");
    assert_contains(learned.file, "57\" and then \"3016\"");
}

TEST(equal_digits_follow_the_direction_of_the_others) {
    panel made = usual_panel("tm1637", 6);
    for (uint8_t digit = 0; digit < 6; digit++)
        made.commons[digit] = 5 - digit;
    show(&made, "245700");
    learn();
    assert_contains(learned.file, "guess: digits 5, 6 on GRID2, GRID1;");
}

TEST(a_short_text_may_be_at_either_end) {
    panel made = usual_panel("vk1638", 6);
    show(&made, "245701");
    show(&made, "    36");
    show(&made, "Err   ");
    evidence.sightings[1].text = "36";
    evidence.sightings[2].text = "Err";
    learn();
    assert_contains(learned.file, "\"    36\"");
    assert_contains(learned.file, "\"Err   \"");
}

TEST(a_point_may_be_on_a_spare_grid) {
    panel made = usual_panel("vk1638", 4);
    show(&made, "2457")->ram[10] = 0x04;
    texts[0] = vk_format_short("24.57");
    learn();
    assert_contains(learned.file, "seg = 1, 2, 3, 4, 5, 6, 7, 3\ngrid = 2, 2, 2, 2, 2, 2, 2, 6\n");
}

TEST(noise_in_unwritten_ram_is_no_lamp) {
    vk_error error;
    panel made = usual_panel("vk1640", 4);
    vk_regs *regs = show(&made, "2457");
    regs->written = 0x000F;
    memset(regs->ram + 4, 0x5B, 12);
    ck_assert(vk_learn(&evidence, &learned, &error));
    assert_is(learned.summary, "4 common-cathode digits, 0 colons, 0 lamps");
    ck_assert_ptr_null(strstr(learned.file, "guess"));
}

TEST(a_search_with_too_many_answers_stops_and_says_so) {
    panel made = usual_panel("vk1640", 16);
    show(&made, "5555555555555555");
    /* The search takes these for three kinds of digit, and tries every order. */
    texts[0] = vk_format_short("5Ss5Ss5Ss5Ss5Ss5");
    learn();
    assert_contains(learned.file, "the search stopped early");
}

LOOP_TEST(a_text_that_cannot_fit_has_its_cause, 5) {
    static const char *const cases[][2] = {{"8888", "needs at least 28 lit LEDs"},
                                           {"2447", "no wiring of VK1638 shows '2447'"},
                                           {"24:57", "no lit LED is left for a point or colon"},
                                           {"24#7", "character 3"},
                                           {"  ", "blank"}};
    vk_error error = {""};
    panel made = usual_panel("vk1638", 4);
    show(&made, "2457");
    evidence.sightings[0].text = cases[round][0];

    ck_assert(!vk_learn(&evidence, &learned, &error));
    assert_contains(error.text, cases[round][1]);
}

static vk_string guesses_that_begin(const char *start) {
    vk_string list = {""};
    for (unsigned i = 0; i < learned.guesses.count; i++) {
        if (vk_starts_with(learned.guesses.at[i].text, start))
            vk_append(list.text, sizeof list.text, "%s|", learned.guesses.at[i].text);
    }
    return list;
}

TEST(the_manuals_clock_has_each_of_its_guesses_once) {
    panel made = usual_panel("tm1637", 4);
    show(&made, "1200");
    learn();
    assert_is(guesses_that_begin("guess: digit"),
              "guess: digits 3, 4 on GRID3, GRID4; they may be in another order|");
    assert_is(guesses_that_begin("guess: segment"),
              "guess: segments a, d, e on SEG1, SEG4, SEG5; they may be in another order|");
    assert_has(guesses_that_begin("to settle"), "shows \"2457\" and then \"3016\", and add");
    assert_has(guesses_that_begin("no text has a point"), "the digits have none");
    ck_assert_uint_eq(learned.guesses.count, 4);
}

TEST(the_file_begins_with_its_texts_and_then_its_guesses) {
    panel made = usual_panel("tm1637", 4);
    show(&made, "24:57");
    show(&made, "3016");
    learn();
    assert_is(learned.summary, "4 common-cathode digits, 1 colon, 0 lamps");
    ck_assert_msg(vk_starts_with(learned.file, "# learned from the text \"24:57\"\n"
                                               "# learned from the text \"3016\"\n"
                                               "# no text has a point"),
                  "%s", learned.file);
}

/* Several segments are lit in the 5 as the point is, but the other digits account for them. */
TEST(the_point_has_the_one_pin_that_the_segments_leave) {
    panel made = usual_panel("tm1637", 5);
    show(&made, "245.73");
    learn();
    assert_is(guesses_that_begin(""), "");
}

TEST(a_short_text_takes_its_point_and_its_colon_to_the_right) {
    panel made = usual_panel("vk1638", 6);
    show(&made, "245701");
    show(&made, "   3.6:9");
    evidence.sightings[1].text = "3.6:9";
    learn();
    assert_contains(learned.file, "\"   3.6:9\"");
}

LOOP_TEST(a_colon_is_a_guess_if_other_leds_are_lit_with_it, 2) {
    panel made = usual_panel("vk1638", 5);
    show(&made, "24:573")->ram[14] = round ? 0x30 : 0x10;
    learn();
    assert_has(guesses_that_begin("guess: the colon"),
               round ? "after digit 2 on SEG1, GRID6; 2 other LEDs are lit"
                     : "after digit 2 on SEG1, GRID6; 1 other LED is lit");
    assert_has(guesses_that_begin("to settle"), "a colon or a point");
}

LOOP_TEST(the_parts_are_centred_on_the_board_and_do_not_overlap, 5) {
    static const unsigned lamps[] = {0, 1, 9, 16, 17};
    panel made = usual_panel("vk1640", 5);
    vk_regs *regs = show(&made, "24:573");
    for (unsigned lamp = 0; lamp < lamps[round]; lamp++)
        regs->ram[7 + lamp / 2] |= (uint8_t)(0x40 << lamp % 2);
    learn();
    float left = board.width;
    float top = board.height;
    float right = 0;
    float bottom = 0;
    for (const vk_led *led = board.leds; led < board.leds + board.led_count; led++) {
        left = VK_MIN(left, led->x);
        top = VK_MIN(top, led->y);
        right = VK_MAX(right, led->x);
        bottom = VK_MAX(bottom, led->y);
        for (const vk_led *other = board.leds; other < led; other++) {
            float widths[2];
            float heights[2];
            vk_led_extent(led, &widths[0], &heights[0]);
            vk_led_extent(other, &widths[1], &heights[1]);
            ck_assert(led->line == other->line || led->x - other->x >= widths[0] + widths[1] ||
                      led->y - other->y >= heights[0] + heights[1]);
        }
    }
    ck_assert_float_eq(board.width - right, left);
    ck_assert_float_eq(board.height - bottom, top);
    assert_has(learned.summary, vk_format_short("1 colon, %u lamp", lamps[round]).text);
}

TEST(eight_texts_are_all_used) {
    panel made = usual_panel("tm1637", 5);
    for (int text = 0; text < 8; text++)
        show(&made,
             vk_format_short("%d%d %d%d", text, text, 9 - text, text == 7 ? 5 : 9 - text).text);
    learn();
    assert_is(guesses_that_begin("guess: digits"),
              "guess: digits 1, 2 on GRID1, GRID2; they may be in another order|");
}

TEST(the_pin_of_the_points_may_light_an_icon_on_a_digit_that_has_none) {
    panel made = usual_panel("tm1637", 5);
    show(&made, "245.73");
    show(&made, "30168")->ram[0] |= 0x80;
    learn();
    assert_contains(learned.file, "seg = 1, 2, 3, 4, 5, 6, 7\ngrid = 1\n");
    assert_contains(learned.file, "seg = 1, 2, 3, 4, 5, 6, 7, 8\ngrid = 2\n");
    assert_has(learned.summary, "1 lamp");
}

TEST(a_colon_is_taken_from_the_common_pin_of_its_own_digit_first) {
    panel made = usual_panel("tm1637", 5);
    show(&made, "24:573")->ram[1] |= 0x80;
    learn();
    assert_has(guesses_that_begin("guess: the colon"), "after digit 2 on SEG8, GRID2;");
}

TEST(a_guess_names_the_other_pins_that_fit) {
    panel made = usual_panel("tm1637", 5);
    show(&made, "2457 ");
    learn();
    assert_is(guesses_that_begin("guess: digit"), "guess: digit 5 on GRID5; it may be on GRID6|");
}

LOOP_TEST(each_character_in_its_other_form_is_one_surprise, 8) {
    vk_spelling text;
    vk_search_result result;
    vk_error error;
    panel made = usual_panel("vk1638", 8);
    made.tails = (uint8_t)round;
    show(&made, "66779924");
    ck_assert(vk_spell(texts[0].text, &text, &error));
    vk_panel_leds leds = vk_panel_leds_of(&evidence);
    vk_search_wirings(&leds, &text, 1, &result);
    ck_assert_uint_eq(result.best.surprises, (unsigned)__builtin_popcount(made.tails));
}
