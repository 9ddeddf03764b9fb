#include "models/part.h"

#define BIT(n) (1U << (n))
#define ALL_BORROWED 0xFFFF

/* clang-format off */
#define THREE_WIRE_LIMITS(phase_ns)                                                          \
    .min_ns = {[VK_CLK_LOW] = (phase_ns), [VK_CLK_HIGH] = (phase_ns), [VK_CLK_PERIOD] = 1000, \
               [VK_DATA_SETUP] = 100, [VK_DATA_HOLD] = 100, [VK_STB_HIGH] = 1000,            \
               [VK_CLK_TO_STB] = 1000, [VK_READ_WAIT] = 1000},                               \
    .pull_delay_ns = 100, .release_delay_ns = 300
#define VK1640_LIMITS                                                                        \
    .min_ns = {[VK_CLK_LOW] = 400, [VK_CLK_HIGH] = 400, [VK_CLK_PERIOD] = 1000,              \
               [VK_DATA_SETUP] = 100, [VK_DATA_HOLD] = 100}
#define VK1650_LIMITS                                                                        \
    .min_ns = {[VK_CLK_LOW] = 100, [VK_CLK_HIGH] = 100, [VK_CLK_PERIOD] = 250,               \
               [VK_DATA_SETUP] = 30, [VK_DATA_HOLD] = 10, [VK_START_SETUP] = 100,            \
               [VK_START_HOLD] = 100, [VK_STOP_SETUP] = 100, [VK_STOP_HOLD] = 100},          \
    .pull_delay_ns = 30, .release_delay_ns = 40, .reset_ms = 60, .key_response_ms = 80
#define TM1637_LIMITS                                                                        \
    .min_ns = {[VK_CLK_LOW] = 400, [VK_CLK_HIGH] = 400, [VK_CLK_PERIOD] = 2000,              \
               [VK_DATA_SETUP] = 100, [VK_DATA_HOLD] = 100, [VK_READ_WAIT] = 1000},          \
    .read_period_ns = 4000, .pull_delay_ns = 100, .release_delay_ns = 300

static const vk_limits vk1638_limits = {THREE_WIRE_LIMITS(400)};
static const vk_limits vk1640_limits = {VK1640_LIMITS};
static const vk_limits tm1637_limits = {TM1637_LIMITS};
static const vk_limits tm1628_limits = {THREE_WIRE_LIMITS(500)};
/* The VK1616 and VK1618 datasheets give only the clock rate. VK1650's gives all other limits. */
static const vk_limits vk1618_limits = {THREE_WIRE_LIMITS(400), .borrowed = ALL_BORROWED ^ BIT(VK_CLK_PERIOD)};
static const vk_limits vk1650_limits = {VK1650_LIMITS, .borrowed = BIT(VK_CLK_PERIOD)};
static const vk_limits like_vk1638 = {THREE_WIRE_LIMITS(400), .borrowed = ALL_BORROWED};
static const vk_limits like_tm1628 = {THREE_WIRE_LIMITS(500), .borrowed = ALL_BORROWED};
static const vk_limits like_vk1640 = {VK1640_LIMITS, .borrowed = ALL_BORROWED};
static const vk_limits like_vk1650 = {VK1650_LIMITS, .borrowed = ALL_BORROWED};

/*                                              RAM    bus      commands keys   timing  levels */
static const char *const vk1638_sections[] = {"7.2", "9.1",   "10",    "8",   "13.3", "13.2"};
static const char *const vk1640_sections[] = {"7.2", "8.1",   "9",     "9.1", "12.3", "12.2"};
static const char *const vk1650_sections[] = {"7.2", "8.1",   "8.2",   "7.3", "11.3", "11.2"};
static const char *const vk1616_sections[] = {"7.2", "8.1",   "9",     "9.2", "12.3", "12.2"};
static const char *const vk1618_sections[] = {"3.2", "3.4.1", "3.4.3", "3.3", "6.3",  "6.2"};

#define THREE_WIRE_BUS .bus = {.name = "three-wire", .has_strobe = true}
/* The departures from the datasheet are inferred from drivers and bug reports for TM1640. */
#define VK1640_BUS                                                                           \
    .bus = {.name = "two-wire"}, .ignores_restart = true, .fixed_mode_advances = true,       \
    .data_needs_address = true, .variants = VK_VARIANT_LITERAL

#define WRAPS(evidence) .wrap = (evidence), .variants = VK_VARIANT_LITERAL
/* A slot has 16 phases of 16 ticks. The first is dark, so that one grid is off before the next one
 * lights. The pulse lasts 1, 2, 4, 10, 11, 12, 13 or 14 phases. */
#define COMMON_CORE(hertz)                                                                   \
    .commands = VK_COMMANDS_COMMON, .osc_hz = (hertz), .power_on_brightness = 1,             \
    .pwm = {256, 16, {16, 32, 64, 160, 176, 192, 208, 224}}
#define EIGHT_GRIDS(mask)                                                                    \
    THREE_WIRE_BUS, COMMON_CORE(500000), .ram_size = 16, .bytes_per_grid = 2,                \
    .grid_pins = 8, .grid_slots = 8, .key_slot = true, .seg_mask = {(mask)}
#define FOUR_TO_SEVEN_GRIDS(ram, pins, ...)                                                  \
    THREE_WIRE_BUS, COMMON_CORE(500000), .ram_size = (ram), .bytes_per_grid = 2,             \
    .grid_pins = (pins), .has_modes = true, .key_slot = true, .seg_mask = {__VA_ARGS__}
#define NO_KEYS .keys = VK_KEYS_NONE, .cycles_per_scan = 1
#define BITMAP_KEYS .keys = VK_KEYS_BITMAP, .cycles_per_scan = 2
#define SIXTEEN_SLOTS(grids)                                                                 \
    COMMON_CORE(500000), .ram_size = (grids), .bytes_per_grid = 1,                           \
    .grid_pins = (grids), .grid_slots = 16, .seg_mask = {0xFF}, NO_KEYS
#define VK1638_KEYS(lines)                                                                   \
    BITMAP_KEYS, .ks_count = 8, .key_lines = (lines), .key_bit = {3, 2, 1, 0},               \
    .even_ks_shift = 4, .key_bytes = 4, .max_key_bytes = 4
#define VK1628_CORE                                                                          \
    FOUR_TO_SEVEN_GRIDS(14, 7, 0x3BFF, 0x1BFF, 0x0BFF, 0x03FF),                              \
    BITMAP_KEYS, .ks_count = 10, .key_lines = BIT(1) | BIT(2),                               \
    .key_bit = {[1] = 0, [2] = 1}, .even_ks_shift = 3, .key_bytes = 5, .max_key_bytes = 5
/* Its 7-segment setting is kept as mode 1. The pulse lasts 1 to 8 eighths of a slot. */
#define VK1650_CORE                                                                          \
    .bus = {.name = "I2C-like", .has_ack = true, .high_bit_first = true},                    \
    .variants = VK_VARIANT_STRICT_ACK, .commands = VK_COMMANDS_OPCODES, .osc_hz = 500000,    \
    .power_on_brightness = 8, .pwm = {1000, 0, {125, 250, 375, 500, 625, 750, 875, 1000}},   \
    .ram_size = 4, .bytes_per_grid = 1, .grid_pins = 4, .grid_slots = 4,                     \
    .seg_mask = {0xFF, 0x7F}, .keys = VK_KEYS_CODED, .cycles_per_scan = 5, .ks_count = 7,    \
    .key_lines = 0xF, .key_bytes = 1, .max_key_bytes = 1, .power_on_key_code = 0x2E,         \
    .keys_on_grids = true, .has_key_flag = true, .has_pull_ups = true
#define TM1637_CORE(grids, mask, strobes, lines)                                             \
    .bus = {.name = "two-wire, ACK", .has_ack = true}, .acks_key_byte = true,                \
    COMMON_CORE(450000),                                                                     \
    .ram_size = (grids), .bytes_per_grid = 1, .grid_pins = (grids), .grid_slots = (grids),   \
    .key_slot = true, .seg_mask = {(mask)}, .grid_is_anode = true, .keys = VK_KEYS_ONE_HOT,  \
    .cycles_per_scan = 1, .ks_count = (strobes), .key_lines = (lines), .key_bytes = 1,       \
    .max_key_bytes = 1, .power_on_key_code = 0xFF

const vk_part vk_parts[] = {
    {"vk1638", .sections = vk1638_sections, .limits = &vk1638_limits, EIGHT_GRIDS(0x03FF), VK1638_KEYS(0xE),
     WRAPS(VK_WRAP_INFERRED),
     .seen_speeds = "one TM1638 worked at 2.5 MHz; on another, key reads failed at 1.6 MHz through a 10 kohm pull-up"},
    {"vk1640", .sections = vk1640_sections, .limits = &vk1640_limits, VK1640_BUS, SIXTEEN_SLOTS(16)},
    {"vk1650", .sections = vk1650_sections, .limits = &vk1650_limits, VK1650_CORE,
     .seen_speeds = "a TM1650 worked at 400 kHz"},
    {"vk1616", .sections = vk1616_sections, .limits = &vk1618_limits, .needs_mode_0 = true,
     FOUR_TO_SEVEN_GRIDS(14, 4, 0x7F, 0x7F, 0x7F, 0x7F), NO_KEYS},
    {"vk1618", .sections = vk1618_sections, .limits = &vk1618_limits,
     FOUR_TO_SEVEN_GRIDS(14, 7, 0x381F, 0x181F, 0x081F, 0x001F),
     BITMAP_KEYS, .ks_count = 5, .key_lines = BIT(2), .key_bit = {[2] = 1},
     .even_ks_shift = 3, .key_bytes = 3, .max_key_bytes = 5},

    {"tm1637", .basis = VK_BASIS_TITAN, .limits = &tm1637_limits, TM1637_CORE(6, 0xFF, 8, BIT(1) | BIT(2)),
     WRAPS(VK_WRAP_SEEN),
     .seen_speeds = "TM1637s worked at 300 kHz and with steps of 1 us; they failed with pulses of 50 ns, and with steps of 5 to 10 us on modules with large capacitors"},
    {"vk1651", .basis = VK_BASIS_TITAN, .limits = &tm1637_limits, .rarity = 2, TM1637_CORE(4, 0x7F, 7, BIT(1))},
    {"vk1628", .basis = VK_BASIS_TITAN, .limits = &tm1628_limits, .rarity = 1, VK1628_CORE,
     .seen_speeds = "a TM1628 read its keys at 45 kHz; faster reads failed, and so did any read with no pull-up"},
    {"vk1668", .basis = VK_BASIS_TITAN, .limits = &like_tm1628, .rarity = 2, VK1628_CORE},
    {"vk1s68c", .basis = VK_BASIS_ASSUMED, .limits = &like_vk1638, .rarity = 2, VK1628_CORE,
     .assumed = "its bus, RAM map and key layout are taken from TM1628"},
    {"vk1q68d", .basis = VK_BASIS_ASSUMED, .limits = &like_vk1638, .rarity = 2, VK1628_CORE,
     .assumed = "its bus, RAM map and key layout are taken from TM1628"},
    {"vk1620", .basis = VK_BASIS_TITAN, .limits = &tm1628_limits, .rarity = 2,
     FOUR_TO_SEVEN_GRIDS(12, 6, 0x30FF, 0x10FF, 0x00FF, 0x00FF), NO_KEYS},
    {"vk1624", .basis = VK_BASIS_DRIVERS, .limits = &like_vk1638, .rarity = 2,
     FOUR_TO_SEVEN_GRIDS(14, 7, 0x3FFF, 0x1FFF, 0x0FFF, 0x07FF), NO_KEYS,
     .assumed = "it is taken to power on with 7 grids"},
    {"vk1629", .basis = VK_BASIS_DRIVERS, .limits = &like_vk1638, .rarity = 2, .split_data = true,
     EIGHT_GRIDS(0xFFFF), VK1638_KEYS(0xF), .assumed = "its key layout comes from drivers alone"},
    {"vk1629a", .basis = VK_BASIS_TITAN, .limits = &tm1628_limits, .rarity = 2, EIGHT_GRIDS(0xFFFF), NO_KEYS,
     .seen_speeds = "Titan's own demo for TM1629A holds STB high for only 0.8 to 0.9 us"},
    {"vk1629b", .basis = VK_BASIS_ASSUMED, .limits = &like_vk1638, .rarity = 2,
     EIGHT_GRIDS(0x3FFF), VK1638_KEYS(0x3), .assumed = "the bits of its keys are a guess"},
    {"vk1629c", .basis = VK_BASIS_DRIVERS, .limits = &like_vk1638, .rarity = 2,
     EIGHT_GRIDS(0x7FFF), VK1638_KEYS(0x1), .assumed = "its key layout comes from an untested driver"},
    {"vk1629d", .basis = VK_BASIS_DRIVERS, .limits = &like_vk1638, .rarity = 2,
     EIGHT_GRIDS(0x0FFF), VK1638_KEYS(0xF), .assumed = "its key layout comes from an untested driver"},
    {"vk1640a", .sections = vk1640_sections, .limits = &vk1640_limits, .rarity = 2, VK1640_BUS, SIXTEEN_SLOTS(16)},
    {"vk1640b", .basis = VK_BASIS_ASSUMED, .limits = &like_vk1640, .rarity = 2, VK1640_BUS, SIXTEEN_SLOTS(12),
     .assumed = "its 12 grids are taken to be addresses 0 to 11"},
    {"vk6932", .basis = VK_BASIS_DRIVERS, .limits = &like_vk1638, .rarity = 2, THREE_WIRE_BUS, SIXTEEN_SLOTS(16),
     .assumed = "its RAM map comes from an untested driver for TA6932"},
    {"vk1s38a", .basis = VK_BASIS_ASSUMED, .limits = &like_vk1638, .rarity = 2,
     EIGHT_GRIDS(0x00FF), VK1638_KEYS(0xE), .assumed = "it is taken to be a VK1638 with 8 SEG pins"},
    {"vk1q60", .basis = VK_BASIS_ASSUMED, .limits = &like_vk1650, .rarity = 2, VK1650_CORE,
     .assumed = "it is taken to be a VK1650 in another package"},
};

const vk_clone vk_clones[] = {
    {"aip1618", "vk1618", NULL},
    {"aip1628", "vk1628", NULL},
    {"aip1637", "tm1637", NULL},
    {"aip1638", "vk1638", NULL},
    {"aip1640", "vk1640", NULL},
    {"aip650", "vk1650", NULL},
    {"aip650e", "vk1650", NULL},
    {"ch455", "vk1650", "any command wakes it from sleep"},
    {"fd628", "vk1628", NULL},
    {"fd650", "vk1650", "FD650B reads its keys only with 0x4F"},
    {"fd650b", "vk1650", "it reads its keys only with 0x4F"},
    {"hd2015", "vk1650", NULL},
    {"pt6964", "vk1628", NULL},
    {"tm1623", "vk1628", NULL},
};
/* clang-format on */

const size_t vk_part_count = sizeof vk_parts / sizeof vk_parts[0];
const size_t vk_clone_count = sizeof vk_clones / sizeof vk_clones[0];

static bool same_letter(char typed, char lower) {
    return typed == lower || (lower >= 'a' && typed == lower - 'a' + 'A');
}

/* What follows `prefix` in `text`, or NULL if the text does not begin with it. */
static const char *after(const char *text, const char *prefix) {
    for (; *prefix; prefix++, text++) {
        if (!same_letter(*text, *prefix))
            return NULL;
    }
    return text;
}

static bool equal(const char *text, const char *name) {
    const char *rest = after(text, name);
    return rest && !*rest;
}

const vk_clone *vk_clone_find(const char *name) {
    for (size_t i = 0; i < vk_clone_count; i++) {
        if (equal(name, vk_clones[i].name))
            return &vk_clones[i];
    }
    return NULL;
}

const vk_part *vk_part_find(const char *name) {
    static const char *const makers[] = {"vk", "tm", "ta"};
    static const char *const packages[][2] = {{"1628a", "1628"}, {"1668b", "1668"}};
    const vk_clone *clone = vk_clone_find(name);
    const char *number = NULL;
    if (clone)
        name = clone->relative;
    for (size_t i = 0; i < sizeof makers / sizeof makers[0] && !number; i++)
        number = after(name, makers[i]);
    if (!number)
        return NULL;
    for (size_t i = 0; i < sizeof packages / sizeof packages[0]; i++) {
        if (equal(number, packages[i][0]))
            number = packages[i][1];
    }
    for (size_t i = 0; i < vk_part_count; i++) {
        if (equal(number, vk_parts[i].name + 2))
            return &vk_parts[i];
    }
    return NULL;
}

vk_keys vk_part_keys(const vk_part *part) {
    vk_keys keys = 0;
    for (unsigned line = 0; line < VK_KEY_LINES; line++) {
        if (part->key_lines & BIT(line))
            keys |= vk_key(line, part->ks_count) - vk_key(line, 0);
    }
    return keys;
}
