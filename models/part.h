/* One descriptor a chip. Every difference between the chips is data here; docs/chips.md says
 * which figures come from a datasheet and which are assumed. */
#ifndef VK_PART_H
#define VK_PART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { VK_MAX_RAM = 16, VK_MAX_GRIDS = 16, VK_MAX_SEGS = 16, VK_KEY_LINES = 4, VK_MODES = 4 };

typedef enum {
    VK_BUS_THREE_WIRE, /* STB frames, low bit first */
    VK_BUS_TWO_WIRE,   /* start and stop, low bit first, no ACK */
    VK_BUS_ACK,        /* start and stop, low bit first, ACK */
    VK_BUS_I2C_LIKE,   /* start and stop, high bit first, ACK; opcodes in place of commands */
    VK_BUS_KINDS
} vk_bus_kind;

typedef enum {
    VK_KEYS_NONE,
    VK_KEYS_BITMAP,  /* a bit a key; a scan takes two display cycles */
    VK_KEYS_ONE_HOT, /* TM1637: the code of one key, scanned every cycle */
    VK_KEYS_CODED    /* VK1650: the debounced code of one key */
} vk_key_kind;

typedef enum {
    VK_CLK_LOW,
    VK_CLK_HIGH,
    VK_CLK_PERIOD,
    VK_DATA_SETUP,
    VK_DATA_HOLD,
    VK_STB_HIGH,
    VK_CLK_TO_STB,
    VK_READ_WAIT,
    VK_START_SETUP,
    VK_START_HOLD,
    VK_STOP_SETUP,
    VK_STOP_HOLD,
    VK_INTERVALS
} vk_interval;

typedef struct {
    uint16_t min_ns[VK_INTERVALS]; /* 0: no sheet gives a limit */
    uint16_t borrowed;             /* a bit an interval: the figure is from a relative's sheet */
    uint16_t read_period_ns;       /* a longer clock period for key reads, or 0 */
    uint16_t pull_delay_ns;        /* CLK fall to the data pin low, at most */
    uint16_t release_delay_ns;     /* CLK fall to the data pin released, at most */
    uint8_t reset_ms;              /* the longest power-on reset, or 0 if not given */
} vk_limits;

typedef enum { VK_BASIS_DATASHEET, VK_BASIS_TITAN, VK_BASIS_DRIVERS, VK_BASIS_ASSUMED } vk_basis;

typedef enum {
    VK_TOPIC_RAM,
    VK_TOPIC_BUS,
    VK_TOPIC_COMMANDS,
    VK_TOPIC_KEYS,
    VK_TOPIC_TIMING,
    VK_TOPICS
} vk_topic;

typedef struct {
    const char *name;
    const char *const *sections; /* of its datasheet, by vk_topic; NULL with no sheet at hand */
    const char *assumed;         /* what is guessed about it, or NULL */
    const vk_limits *limits;
    vk_basis basis;
    vk_bus_kind bus;
    vk_key_kind keys;
    uint32_t osc_hz;
    uint16_t seg_mask[VK_MODES]; /* SEG bits that reach a pin, by mode */
    uint8_t rarity;              /* 0: often met; 2: seldom. Weighs the choice of a chip. */
    uint8_t ram_size;
    uint8_t bytes_per_grid;
    uint8_t grid_pins;
    uint8_t grid_slots;            /* where there are no modes */
    uint8_t ks_count;              /* key strobes */
    uint8_t key_lines;             /* bit n: Kn exists (VK1650: GRID n+1) */
    uint8_t key_bit[VK_KEY_LINES]; /* where Kn reads with an odd KS */
    uint8_t even_ks_shift;
    uint8_t key_bytes;     /* that carry data */
    uint8_t max_key_bytes; /* that may be clocked */
    bool has_modes;        /* the mode command selects 4 to 7 grids */
    bool needs_mode_0;     /* only that mode is documented, and it is not the power-on one */
    bool key_slot;         /* a slot with no grid ends each display cycle */
    bool grid_is_anode;    /* GRID is active high and SEG active low */
    bool split_data;       /* DIN and DOUT are two pins */
} vk_part;

extern const vk_part vk_parts[];
extern const size_t vk_part_count;

/* Finds a part by its VK or TM name, in any letter case. NULL if there is none. */
const vk_part *vk_part_find(const char *name);

static inline bool vk_part_acks(const vk_part *part) {
    return part->bus == VK_BUS_ACK || part->bus == VK_BUS_I2C_LIKE;
}

/* Held keys, a bit a switch. `line` is n of Kn (VK1650: GRID - 1); `ks` counts from 0. */
typedef uint64_t vk_keys;

static inline vk_keys vk_key(unsigned line, unsigned ks) {
    return (vk_keys)1 << (16 * line + ks);
}

static inline uint16_t vk_keys_on_line(vk_keys keys, unsigned line) {
    return (uint16_t)(keys >> (16 * line));
}

/* The switches on the strobes in `ks_mask`, on every line. */
static inline vk_keys vk_keys_on_strobes(uint16_t ks_mask) {
    return ks_mask * UINT64_C(0x0001000100010001);
}

/* Every switch that the part can scan. */
vk_keys vk_part_keys(const vk_part *part);

#endif
