/* Each kind of mistake has a quick test that a correct picture fails.
 * Other boards are looked at only after it, because the window judges every frame. */
#include "sim/engine/rules/wrong_board.h"

#include "sim/engine/board/digit_wiring.h"
#include "sim/engine/board/legibility.h"

#include <ctype.h>

enum {
    /* Another reading must be this many times as likely as the picture on the board. */
    ODDS_AGAINST_TEXT = 1024,
    ODDS_AGAINST_DRAWING = 8,
    ODDS_AGAINST_SMALL_DRAWING = 128, /* a half-written picture may read as a short text */
    ODDS_AGAINST_STRAY_BYTES = 8,     /* lower, because bits that reach no LED are a sign already */

    ODDS_OF_A_RIVAL = 4, /* a reading that is this near to the best one is given too */
    MAX_READINGS = 24,
    MAX_READINGS_GIVEN = 3,
    SHORT_TEXT = 3, /* characters */
    MIN_TEST_TEXT = 5,
    LAMP_BITS = 0x03 /* of an odd address, on TM1638 modules */
};

static const char use_other_board[] =
    "if that is your module, name it with --board; if not, use a driver that is made for yours";
static const char use_even_addresses[] =
    "write each digit to an even address: 0, 2, 4 and so on; an odd address holds SEG9 and up";
static const char use_every_address[] =
    "write the digits to addresses 0, 1, 2 and so on; this chip has one address for each grid";

typedef struct {
    const vk_board *board;
    uint8_t ram[VK_MAX_RAM]; /* 0 where it was never written */
    vk_digit_wiring wiring;
    vk_digits shown;
} suspect;

typedef struct {
    vk_digits text; /* trimmed */
    double chance;
    const char *how, *name; /* together, as "on " and "qyf" */
    const char *fix;
    const char *second_name; /* of another board with the same text, or NULL */
} reading;

typedef struct {
    reading at[MAX_READINGS]; /* the likeliest first */
    unsigned count;
} reading_list;

static bool same_digits(const vk_digits *a, const vk_digits *b) {
    return a->count == b->count && memcmp(a->at, b->at, a->count) == 0;
}

/* Adds the reading if it is new plain text, and leaves out none of the segments that are lit now.
 */
static void try_wiring(const suspect *picture, const vk_digit_wiring *wiring, const char *how,
                       const char *fix, reading_list *list) {
    vk_digits digits = vk_digit_wiring_read(wiring, picture->ram);
    vk_digits shown = vk_digits_trimmed(&picture->shown);
    reading added = {.text = vk_digits_trimmed(&digits),
                     .how = how,
                     .name = wiring->name ? wiring->name : "",
                     .fix = fix};
    if (added.text.count < 2 || list->count == MAX_READINGS || same_digits(&added.text, &shown) ||
        !vk_digits_are_plain(&added.text) ||
        !vk_digit_wiring_covers(wiring, &picture->wiring, picture->ram))
        return;
    for (reading *old = list->at; old < list->at + list->count; old++) {
        if (!same_digits(&old->text, &added.text))
            continue;
        if (!old->second_name && strcmp(old->how, how) == 0)
            old->second_name = wiring->name;
        return;
    }
    added.chance = vk_chance_as_text(&added.text);
    unsigned place = list->count++;
    /* The margin keeps rounding from reordering equal chances. */
    for (; place && list->at[place - 1].chance * 1.01 < added.chance; place--)
        list->at[place] = list->at[place - 1];
    list->at[place] = added;
}

static void try_builtin_boards(const suspect *picture, reading_list *list) {
    size_t count = 0;
    const vk_digit_wiring *wirings = vk_builtin_wirings(picture->board->part, &count);
    for (size_t i = 0; i < count; i++)
        try_wiring(picture, &wirings[i], "on ", use_other_board, list);
}

static bool is_common_anode(const vk_digit_wiring *wiring) {
    return wiring->bit[0][0] % 8 == wiring->bit[0][1] % 8;
}

/* Common-anode modules often have their first digit on the highest SEG pin. */
static void try_reversed_anodes(const suspect *picture, reading_list *list) {
    size_t count = 0;
    const vk_digit_wiring *wirings = vk_builtin_wirings(picture->board->part, &count);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(wirings[i].name, "digits-anode") != 0)
            continue;
        vk_digit_wiring reversed = vk_digit_wiring_reversed(&wirings[i]);
        try_wiring(picture, &reversed, "from right to left on ", use_other_board, list);
    }
}

/* The layouts of a driver that is wrong about how many addresses a grid has. */
static void try_other_addresses(const suspect *picture, reading_list *list) {
    const vk_part *part = picture->board->part;
    const char *fix = is_common_anode(&picture->wiring) ? "use a driver for common-anode digits"
                      : part->bytes_per_grid == 2       ? use_even_addresses
                                                        : use_every_address;
    if (part->bytes_per_grid == 2) {
        vk_digit_wiring packed = vk_digit_wiring_by_address(part, 0, 1);
        vk_digit_wiring odd = vk_digit_wiring_by_address(part, 1, 2);
        try_wiring(picture, &packed, "with one address for each digit", fix, list);
        try_wiring(picture, &odd, "at the odd addresses", fix, list);
        return;
    }
    /* Such a driver may light lamps at the odd addresses. */
    suspect without_lamps = *picture;
    for (unsigned address = 1; address < VK_MAX_RAM; address += 2)
        without_lamps.ram[address] &= (uint8_t)~LAMP_BITS;
    vk_digit_wiring spaced = vk_digit_wiring_by_address(part, 0, 2);
    try_wiring(&without_lamps, &spaced, "with two addresses for each digit", fix, list);
}

/* The digits are no text, as with a common-cathode driver on a common-anode board. */
static bool is_scrambled(const suspect *picture, reading_list *list) {
    if (vk_digits_are_plain(&picture->shown) || vk_digits_are_graphic(&picture->shown))
        return false;
    vk_digit_wiring transposed = vk_digit_wiring_transposed(picture->board);
    try_builtin_boards(picture, list);
    try_reversed_anodes(picture, list);
    /* A built-in board's transposed form is among those already. */
    if (!vk_builtin_board_find(picture->board->source.text))
        try_wiring(
            picture, &transposed, "with SEG and GRID exchanged",
            "use a driver that is made for your module, or exchange seg and grid in the board",
            list);
    try_other_addresses(picture, list);
    const reading *best = list->at;
    if (!list->count || best->text.count < SHORT_TEXT)
        return false;
    int odds = best->text.count == SHORT_TEXT ? ODDS_AGAINST_SMALL_DRAWING : ODDS_AGAINST_DRAWING;
    return best->chance >= ODDS_AGAINST_TEXT * vk_chance_as_text(&picture->shown) &&
           best->chance >= odds * vk_chance_as_drawing(&picture->shown);
}

/* The odd addresses hold characters that reach no LED. The digits may still be readable. */
static bool spills_into_odd_addresses(const suspect *picture, reading_list *list) {
    const vk_board *board = picture->board;
    double chance_of_odd_bytes = 1;
    bool has_character = false;
    bool repeats_even_bytes = true; /* as when a host fills all RAM with one byte */
    for (size_t grid = 0; board->part->bytes_per_grid == 2 && grid < VK_MAX_RAM / 2; grid++) {
        uint8_t byte = picture->ram[2 * grid + 1];
        repeats_even_bytes &= byte == picture->ram[2 * grid];
        /* Many drivers switch a lamp on with 0xFF. */
        if (byte == 0xFF || !(byte & ~(board->wired[grid] >> 8)))
            continue;
        chance_of_odd_bytes /= 256;
        has_character |= isalnum((unsigned char)vk_font_letter(byte & 0x7F)) != 0;
    }
    if (!has_character || repeats_even_bytes)
        return false;
    try_other_addresses(picture, list);
    const vk_digits *shown = &picture->shown;
    double as_drawing = vk_digits_are_plain(shown) ? 0 : vk_chance_as_drawing(shown);
    double as_meant = (vk_chance_as_text(shown) + as_drawing) * chance_of_odd_bytes;
    return list->count && list->at[0].chance >= ODDS_AGAINST_STRAY_BYTES * as_meant;
}

/* Every second digit is blank. That may be meant, as in "1 2 3" or "0 1 1 0".
 * So the text must be varied, touch one end of the RAM, and be long or too long for the board. */
static bool skips_odd_addresses(const suspect *picture, reading_list *list) {
    const vk_board *board = picture->board;
    bool runs_off_board = false;
    bool is_aligned = picture->ram[0] || picture->ram[VK_MAX_RAM - 2];
    if (board->part->bytes_per_grid != 1 || !is_aligned)
        return false;
    for (unsigned address = 0; address < VK_MAX_RAM; address += 2) {
        if (picture->ram[address + 1] & ~LAMP_BITS)
            return false;
        runs_off_board |= picture->ram[address] && !board->wired[address];
    }
    try_other_addresses(picture, list);
    const vk_digits *text = &list->at[0].text;
    return list->count && (text->count > SHORT_TEXT || runs_off_board) &&
           vk_digits_variety(text) >= 3 && !memchr(text->at, 0, text->count);
}

/* The characters, with points and blanks left out, in the order of their codes. */
static vk_digits_text sorted_characters(const char *text) {
    vk_digits_text sorted = {""};
    size_t count = 0;
    for (; *text; text++) {
        if (*text == ' ' || *text == '.')
            continue;
        size_t place = count++;
        for (; place && sorted.text[place - 1] > *text; place--)
            sorted.text[place] = sorted.text[place - 1];
        sorted.text[place] = *text;
    }
    return sorted;
}

/* The text that people try first on a new display, if `shown` has its characters in any order. */
static vk_short_string test_text_in(const char *shown) {
    static const char *const test_texts[] = {"0123456789", "1234567890", "HELL0"};
    vk_digits_text characters = sorted_characters(shown);
    size_t count = strlen(characters.text);
    for (size_t i = 0; count >= MIN_TEST_TEXT && i < VK_COUNT(test_texts); i++) {
        vk_short_string start = {""};
        vk_copy(start.text, VK_MIN(count + 1, sizeof start.text), test_texts[i]);
        if (strcmp(sorted_characters(start.text).text, characters.text) == 0)
            return start;
    }
    return (vk_short_string){""};
}

static bool is_in_order(const char *shown, const char *text, bool backwards) {
    size_t count = strlen(text);
    size_t matched = 0;
    for (; *shown && matched < count; shown++)
        matched += *shown == text[backwards ? count - 1 - matched : matched];
    return matched == count;
}

/* Digits in the wrong order are still text. Only a well-known text shows the mistake. */
static bool is_out_of_order(const suspect *picture, reading_list *list) {
    vk_digits_text shown = vk_text_of_digits(&picture->shown);
    vk_short_string meant = test_text_in(shown.text);
    if (!*meant.text || is_in_order(shown.text, meant.text, false) ||
        is_in_order(shown.text, meant.text, true))
        return false;
    try_builtin_boards(picture, list);
    for (unsigned i = 0; i < list->count; i++) {
        if (strcmp(vk_text_of_digits(&list->at[i].text).text, meant.text) == 0) {
            list->at[0] = list->at[i];
            list->count = 1;
            return true;
        }
    }
    return false;
}

static void report(const suspect *picture, const reading_list *list, vk_findings *findings,
                   vk_time time) {
    vk_digits shown = vk_digits_trimmed(&picture->shown);
    vk_string message = {""};
    if (!vk_digits_are_plain(&shown))
        vk_append(message.text, sizeof message.text, "the digits on %s are unreadable",
                  picture->board->name.text);
    else
        vk_append(message.text, sizeof message.text, "%s shows \"%s\"", picture->board->name.text,
                  vk_text_of_digits(&shown).text);
    for (unsigned i = 0; i < list->count && i < MAX_READINGS_GIVEN; i++) {
        const reading *other = &list->at[i];
        if (other->chance * ODDS_OF_A_RIVAL < list->at[0].chance)
            break;
        vk_append(message.text, sizeof message.text, ", %s \"%s\" %s%s",
                  i ? "or" : "but the same RAM reads", vk_text_of_digits(&other->text).text,
                  other->how, other->name);
        if (other->second_name)
            vk_append(message.text, sizeof message.text, " or %s", other->second_name);
    }
    VK_REPORT(findings, VK_RULE_WRONG_BOARD, vk_time_place(time), "%s\n%s", message.text,
              list->at[0].fix);
}

static bool judge(suspect *picture, vk_findings *findings, vk_time time) {
    static bool (*const mistakes[])(const suspect *, reading_list *) = {
        spills_into_odd_addresses, is_scrambled, skips_odd_addresses, is_out_of_order};
    reading_list list;
    picture->shown = vk_digit_wiring_read(&picture->wiring, picture->ram);
    for (size_t i = 0; i < VK_COUNT(mistakes); i++) {
        list.count = 0;
        if (mistakes[i](picture, &list)) {
            report(picture, &list, findings, time);
            return true;
        }
    }
    return false;
}

void vk_wrong_board_run_ends(const vk_display_rules *display, const vk_sim *sim,
                             vk_findings *findings) {
    const vk_regs *regs = &sim->chip.regs;
    unsigned bytes_per_grid = sim->chip.part->bytes_per_grid;
    if (!sim->board->digit_count)
        return;
    suspect picture = {.board = sim->board, .wiring = vk_digit_wiring_of(sim->board)};
    for (unsigned address = 0; address < VK_MAX_RAM && vk_regs_lit(regs); address++)
        picture.ram[address] = regs->written >> address & 1 ? regs->ram[address] : 0;
    if (judge(&picture, findings, display->regs_since) || vk_digits_trimmed(&picture.shown).count)
        return;
    for (unsigned address = 0; address < VK_MAX_RAM; address++) {
        unsigned row = display->before_dark.rows[address / bytes_per_grid];
        if (regs->written >> address & 1)
            picture.ram[address] = (uint8_t)(row >> 8 * (address % bytes_per_grid));
    }
    judge(&picture, findings, display->dark_since);
}
