/* The part table: one row for each chip. Every difference between the chips is a field here, so
 * other code asks what a part does, and never which part it is.
 *
 * docs/chips.md says which figures come from a datasheet and which are assumed. */
#ifndef VK_PART_H
#define VK_PART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    VK_MAX_RAM = 16,
    VK_MAX_GRIDS = 16,
    VK_MAX_SEGS = 16,
    VK_KEY_LINES = 4,
    VK_MODES = 4,
    VK_BRIGHTNESS_LEVELS = 8
};

typedef struct {
    const char *name;
    bool has_strobe;     /* STB marks a frame. Without it, a start and a stop condition do. */
    bool has_ack;        /* each byte has a ninth clock, in which the chip may pull the line low */
    bool high_bit_first; /* otherwise the low bit goes first */
} vk_bus_format;

/* decoder.h lists both sets. */
typedef enum { VK_COMMANDS_COMMON, VK_COMMANDS_OPCODES } vk_command_set;

/* One grid's time slot, in oscillator ticks. */
typedef struct {
    uint16_t slot_ticks;
    uint16_t pulse_start;                       /* GRID becomes active this far into the slot */
    uint16_t pulse_ticks[VK_BRIGHTNESS_LEVELS]; /* and stays active this long, dimmest first */
} vk_pwm;

typedef enum {
    VK_KEYS_NONE,
    VK_KEYS_BITMAP,  /* one bit for each key */
    VK_KEYS_ONE_HOT, /* as TM1637: the code of one key */
    VK_KEYS_CODED    /* as VK1650: the code of one key, debounced */
} vk_key_kind;

/* Whether auto-increment goes on from the last address to 0. No datasheet says so. */
typedef enum {
    VK_WRAP_UNKNOWN,  /* the model does not wrap */
    VK_WRAP_INFERRED, /* a public driver works only if it does */
    VK_WRAP_SEEN      /* on a real chip */
} vk_wrap;

/* Behaviour that no datasheet settles. The default is the one that public drivers need. */
enum {
    VK_VARIANT_LITERAL = 1,   /* frame and address exactly as the datasheet says */
    VK_VARIANT_STRICT_ACK = 2 /* do not acknowledge an unknown opcode */
};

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
    uint16_t min_ns[VK_INTERVALS]; /* 0: no datasheet gives a limit */
    uint16_t borrowed;         /* one bit per interval: the limit is from a relative's datasheet */
    uint16_t read_period_ns;   /* a longer clock period for key reads, or 0 */
    uint16_t pull_delay_ns;    /* from the fall of CLK until the data pin is low, at most */
    uint16_t release_delay_ns; /* from the fall of CLK until the data pin is released, at most */
    uint8_t reset_ms;          /* the longest power-on reset, or 0 if not given */
    uint8_t key_response_ms;   /* the longest time until a key can be read, or 0 if not given */
} vk_limits;

typedef enum { VK_BASIS_DATASHEET, VK_BASIS_TITAN, VK_BASIS_DRIVERS, VK_BASIS_ASSUMED } vk_basis;

typedef enum {
    VK_TOPIC_RAM,
    VK_TOPIC_BUS,
    VK_TOPIC_COMMANDS,
    VK_TOPIC_KEYS,
    VK_TOPIC_TIMING,
    VK_TOPIC_LEVELS,
    VK_TOPICS
} vk_topic;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the fields are grouped by block */
typedef struct {
    const char *name;
    const char *const *sections; /* of its datasheet, by vk_topic; NULL if we have none */
    const char *assumed;         /* what is guessed about it, or NULL */
    const char *seen_speeds;     /* what real chips were reported to stand, or NULL */
    vk_basis basis;
    uint8_t rarity;   /* 0 is common and 2 is rare. A guess prefers a common chip. */
    uint8_t variants; /* the VK_VARIANT_ bits that apply to it */

    /* Bus */
    vk_bus_format bus;
    const vk_limits *limits;
    bool has_pull_ups;    /* inside the chip, on CLK and the data pin */
    bool split_data;      /* DIN and DOUT are two pins */
    bool acks_key_byte;   /* the chip also acknowledges the byte that it has sent */
    bool ignores_restart; /* a start inside a frame restarts only the count of bits */

    /* Decoder and RAM */
    vk_command_set commands;
    uint8_t ram_size;
    uint8_t bytes_per_grid;
    uint8_t power_on_brightness;
    bool has_modes;           /* the mode command selects 4 to 7 grids */
    bool needs_mode_0;        /* only mode 0 is documented, but it powers on in another */
    bool fixed_mode_advances; /* the address moves on even in fixed-address mode */
    bool data_needs_address;  /* its datasheet stores data only after an address command */
    vk_wrap wrap;

    /* Multiplexer */
    uint32_t osc_hz;
    vk_pwm pwm;
    uint16_t seg_mask[VK_MODES]; /* the SEG bits that reach a pin, in each mode */
    uint8_t grid_pins;
    uint8_t grid_slots; /* for a part without modes */
    bool key_slot;      /* a slot with no grid ends each display cycle */
    bool grid_is_anode; /* GRID is active high and SEG active low */

    /* Keyscan */
    vk_key_kind keys;
    uint8_t cycles_per_scan;       /* display cycles in one scan of the keys */
    uint8_t ks_count;              /* key strobe pins */
    uint8_t key_lines;             /* bit n is set if key line n exists */
    uint8_t key_bit[VK_KEY_LINES]; /* the bit in which line n reads with KS1, KS3, ... */
    uint8_t even_ks_shift;         /* with KS2, KS4, ... it reads this many bits higher */
    uint8_t key_bytes;             /* that carry data */
    uint8_t max_key_bytes;         /* that the host may clock out */
    uint8_t power_on_key_code;     /* of a part that reports one key */
    bool keys_on_grids;            /* key line n is the pin GRID n+1. Otherwise it is Kn. */
    bool has_key_flag;             /* in mode 1, SEG8 is the KP pin, which tells of a new key */
} vk_part;

extern const vk_part vk_parts[];
extern const size_t vk_part_count;

/* Another maker's chip, which is simulated as its nearest relative. */
typedef struct {
    const char *name, *relative;
    const char *differs; /* what is known to differ, or NULL */
} vk_clone;

extern const vk_clone vk_clones[];
extern const size_t vk_clone_count;

/* In any letter case. NULL if there is none. */
const vk_clone *vk_clone_find(const char *name);

/* Finds a part by its VK or TM name, or by a clone's, in any letter case. NULL if there is none. */
const vk_part *vk_part_find(const char *name);

/* A set of keys, with one bit for each switch: 16 strobes on each of the four key lines.
 * `line` and `ks` count from 0. */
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
