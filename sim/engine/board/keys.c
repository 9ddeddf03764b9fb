#include "sim/engine/board/keys.h"

#include "sim/base/units.h"

#include <string.h>
#include <strings.h>

/* A vk_keys has one bit per key, in a group of this many bits for each key line. */
enum { BITS_PER_LINE = 16 };

static vk_keys lowest_key(vk_keys keys) {
    return keys & -keys;
}

/* Parses a name such as KS3. `*index` counts from 0 at `first_number`. */
static bool parse_pin_name(const char *text, const char *prefix, uint64_t first_number,
                           uint64_t last_number, uint8_t *index) {
    uint64_t number = 0;
    if (!vk_starts_with(text, prefix) ||
        !vk_parse_count(text + strlen(prefix), last_number, &number) || number < first_number)
        return false;
    *index = (uint8_t)(number - first_number);
    return true;
}

bool vk_key_parse_wire(const char *text, vk_board_key *key) {
    vk_short_string copy = vk_format_short("%s", text);
    char *second = copy.text;
    const char *first = vk_trim(strsep(&second, ":"));
    if (!second)
        return false;
    second = vk_trim(second);
    bool ks_first = vk_starts_with(first, "KS");
    const char *line = ks_first ? second : first;
    key->wired_to_grid = vk_starts_with(line, "GRID");
    return parse_pin_name(ks_first ? first : second, "KS", 1, VK_MAX_SEGS, &key->ks) &&
           (parse_pin_name(line, "GRID", 1, VK_KEY_LINES, &key->k_line) ||
            parse_pin_name(line, "K", 0, VK_KEY_LINES - 1, &key->k_line));
}

static vk_short_string key_name(const vk_board *board, unsigned line, unsigned ks) {
    for (unsigned i = 0; i < board->key_count; i++) {
        if (board->keys[i].k_line == line && board->keys[i].ks == ks)
            return vk_format_short("%s", board->keys[i].name);
    }
    return board->part->keys_on_grids ? vk_format_short("KS%u:GRID%u", ks + 1, line + 1)
                                      : vk_format_short("K%u:KS%u", line, ks + 1);
}

bool vk_key_find(const vk_board *board, const char *name, vk_keys *key, vk_error *error) {
    const vk_part *part = board->part;
    vk_keys all = vk_part_keys(part);
    vk_board_key wire = {0};
    for (unsigned i = 0; i < board->key_count; i++) {
        if (strcasecmp(board->keys[i].name, name) == 0) {
            *key = vk_key(board->keys[i].k_line, board->keys[i].ks);
            return true;
        }
    }
    if (vk_key_parse_wire(name, &wire) && wire.wired_to_grid == part->keys_on_grids) {
        *key = vk_key(wire.k_line, wire.ks) & all;
        if (*key)
            return true;
    }
    if (!all)
        return VK_FAIL(error, "%s has no keys", vk_part_label(part).text);
    if (board->key_count && !board->labels)
        return VK_FAIL(error, "%s has no key '%s'; its keys are %s to %s", board->name.text, name,
                       board->keys[0].name, board->keys[board->key_count - 1].name);
    unsigned first = (unsigned)__builtin_ctzll(all);
    unsigned last = 63U - (unsigned)__builtin_clzll(all);
    return VK_FAIL(
        error,
        "there is no key '%s'; name it by its pins, from %s to %s, or give a --board that has it",
        name, key_name(board, first / BITS_PER_LINE, 0).text,
        key_name(board, last / BITS_PER_LINE, last % BITS_PER_LINE).text);
}

vk_string vk_keys_text(const vk_board *board, vk_keys keys) {
    vk_string list = {""};
    /* The board's own keys come first, in its order. */
    for (unsigned i = 0; i < board->key_count; i++) {
        vk_keys key = vk_key(board->keys[i].k_line, board->keys[i].ks);
        if (keys & key)
            vk_append(list.text, sizeof list.text, "%s%s", *list.text ? ", " : "",
                      board->keys[i].name);
        keys &= ~key;
    }
    for (; keys; keys &= keys - 1) {
        unsigned index = (unsigned)__builtin_ctzll(keys);
        vk_append(list.text, sizeof list.text, "%s%s", *list.text ? ", " : "",
                  key_name(board, index / BITS_PER_LINE, index % BITS_PER_LINE).text);
    }
    return list;
}

/* For chips that reply with one key code. Returns false if the chip cannot send this code. */
static bool keys_in_code(const vk_part *part, uint8_t code, vk_keys *keys) {
    bool vk1650_codes = part->keys == VK_KEYS_CODED;
    bool no_key_down = vk1650_codes ? code != 0 && code < VK1650_KEY_DOWN : code == TM1637_NO_KEY;
    if (no_key_down)
        return true;
    /* A two-key code means KS1 and KS2 together. Its two low bits give the key line. */
    unsigned line = code & 3;
    if (vk1650_codes && (code & ~3) == VK1650_TWO_KEY_CODE)
        *keys = vk_key(line, 0) | vk_key(line, 1);
    for (vk_keys left = vk_part_keys(part); left; left &= left - 1) {
        unsigned index = (unsigned)__builtin_ctzll(left);
        if (vk_keyscan_code(part, index / BITS_PER_LINE, index % BITS_PER_LINE) == code)
            *keys = lowest_key(left);
    }
    return *keys != 0;
}

bool vk_keys_in_reply(const vk_part *part, const uint8_t *bytes, unsigned count, vk_keys *keys) {
    uint64_t bits = 0;
    *keys = 0;
    if (part->keys != VK_KEYS_BITMAP)
        return keys_in_code(part, bytes[0], keys);
    for (unsigned i = 0; i < count && i < part->key_bytes; i++)
        bits |= (uint64_t)bytes[i] << 8 * i;
    if (!bits)
        return true;
    for (vk_keys left = vk_part_keys(part); left; left &= left - 1) {
        vk_keys key = lowest_key(left);
        uint64_t bit = vk_keyscan_bitmap(part, key);
        if (bits & bit)
            *keys |= key;
        bits &= ~bit;
    }
    return bits == 0; /* a bit that is left over belongs to no key */
}

/* Two held keys on one key line connect two SEG pins, unless there are diodes. Keys that go to
 * GRID pins do so through resistors, so they connect nothing. */
static bool may_connect_seg_pins(const vk_board *board, vk_keys held) {
    bool several_held = held & (held - 1);
    return several_held && !board->diodes && !board->part->keys_on_grids;
}

uint16_t vk_keys_connect(const vk_board *board, vk_keys held, uint16_t segs) {
    if (!may_connect_seg_pins(board, held))
        return segs;
    /* A chain of held keys can pass through all K lines in any order, so each is visited
     * repeatedly. */
    for (unsigned pass = 0; pass < VK_KEY_LINES * VK_KEY_LINES; pass++) {
        uint16_t connected = vk_keys_on_line(held, pass % VK_KEY_LINES);
        if (segs & connected)
            segs |= connected;
    }
    return segs;
}

vk_keys vk_keys_seen(const vk_board *board, vk_keys held) {
    vk_keys seen = 0;
    for (unsigned line = 0; line < VK_KEY_LINES; line++) {
        uint16_t strobes = vk_keys_connect(board, held, vk_keys_on_line(held, line));
        seen |= (vk_keys)strobes << (BITS_PER_LINE * line);
    }
    return seen;
}
