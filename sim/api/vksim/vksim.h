/* libvksim: a VK16xx or TM16xx LED driver to test bit-bang code against. C99 or C++.
 *
 *     vksim *chip = vksim_new("tm1638", "led-and-key");
 *     my_driver_show(chip, "HELLO");         // which calls vksim_write, vksim_read, ...
 *     if (!vksim_passed(chip))
 *         puts(vksim_report(chip));
 *     vksim_free(chip);
 *
 * Time is virtual: it passes only in pin calls and waits. Nothing here prints, exits or uses a
 * global, so threads may each have chips of their own.
 *
 * A call that goes wrong (an unknown key, say) leaves its message in vksim_error. From then on the
 * chip does nothing and does not pass, so a test need not check each call.
 *
 * Text and findings that a call returns belong to the chip, and last until it is next driven,
 * asked for the same thing again, or freed. */
#ifndef VKSIM_H
#define VKSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct vksim vksim;

/* On a two-wire chip, SCL is CLK, SDA and DIN are DIO, and STB leads nowhere. */
typedef enum { VKSIM_STB, VKSIM_CLK, VKSIM_DIO } vksim_pin;

/* What one pin call takes. */
enum {
    VKSIM_UNO_CALL_NS = 4400, /* digitalWrite on a 16 MHz AVR; the default */
    VKSIM_ESP32_CALL_NS = 50  /* about that of a 240 MHz ESP32 */
};

/* ---- Making a chip ---- */

/* `board` is a built-in name or a file. Either name may be NULL if the other settles it. The chip
 * is powered at time 0, with all pins released. Returns NULL only if memory runs out. */
vksim *vksim_new(const char *chip, const char *board);
void vksim_free(vksim *chip);

/* Before the first pin call, wait or press. The names and values are those of `vksim run`: "rc",
 * "supply", "logic", "osc", "press", "power-on", "seed", "variant", "strict" ("yes"), "allow"
 * and "trace". Also, "record" set to "no" saves 16 bytes per edge, but vksim_save_vcd and goldens
 * then fail. */
bool vksim_set(vksim *chip, const char *name, const char *value);

/* At any time. A read takes at least 1 ns. */
void vksim_set_call_ns(vksim *chip, uint32_t nanoseconds);

/* Connects `pin` of two chips, before either is driven. They then keep one time, and a call on that
 * pin of either drives both. Each keeps its own settings, such as "rc", and its own call time. */
bool vksim_share(vksim *chip, vksim *other, vksim_pin pin);

/* NULL while all is well. */
const char *vksim_error(const vksim *chip);

/* ---- Driving it: each pin call takes its time, then acts ----
 *
 * With a call time of 0, writes to different pins happen at one instant. As in a waveform file,
 * they then take effect in this order: STB falls, CLK falls, DIO moves, CLK rises, STB rises.
 * Only the start and the stop of a two-wire frame keep the order of their calls. */

void vksim_write(vksim *chip, vksim_pin pin, bool high);

/* Makes the pin an input, so that its pull-up raises it. */
void vksim_release(vksim *chip, vksim_pin pin);

/* As an 8051's 1: the line rises at once, and the chip can still pull it low. */
void vksim_weak_high(vksim *chip, vksim_pin pin);

bool vksim_read(vksim *chip, vksim_pin pin);
void vksim_wait_ns(vksim *chip, uint64_t nanoseconds);
uint64_t vksim_time_ns(const vksim *chip);

typedef enum { VKSIM_LOW, VKSIM_HIGH, VKSIM_RELEASED, VKSIM_WEAK_HIGH } vksim_level;

/* What the host does to each pin, from this time on. */
typedef struct {
    uint64_t time_ns; /* on the clock of vksim_time_ns */
    vksim_level stb, clk, dio;
} vksim_sample;

/* Drives the pins from samples that carry their own times, as from another simulator or a capture.
 * Times must not go back. The pins of one sample change at one instant, in the order above.
 * If the samples are of the wire, with the chip's replies on it, set "trace" to "wire" first. */
bool vksim_feed(vksim *chip, const vksim_sample *samples, size_t count);

/* `key` is "S1" or "K3:KS1". The chip's scan takes up to 20 ms to see it (VK1650: 80 ms). */
bool vksim_press(vksim *chip, const char *key, bool down);

/* ---- Looking at it, at any time, as if it were left running from here ---- */

/* What the digits read, a lit point as '.' after its digit. The board must have digits. */
const char *vksim_text(vksim *chip);

/* The byte at an address, or -1 if it was never written. */
int vksim_ram(vksim *chip, unsigned address);

/* The share of time, 0 to 1, that the LED on these pins is lit. Both count from 1. Each grid
 * has only its turn, so a VK1638 at full brightness gives about 0.1. */
double vksim_light(vksim *chip, unsigned seg, unsigned grid);

/* One picture that a person would have seen, as in `vksim timeline`. */
typedef struct {
    int64_t start_ns, end_ns; /* the last picture ends at the present time */
    int brightness;           /* 1 to 8; 0 when dark */
    bool blur;                /* changes too fast to see, with every LED that they lit */
    const char *text;         /* as from vksim_text; NULL on a board with no digits */
    uint16_t lit[16];         /* each grid's lit SEG pins, SEG1 lowest */
} vksim_picture;

/* The pictures so far, from the first that lights anything. NULL past the last.
 * Each call replaces the picture and the text of the call before, so copy what you keep. */
size_t vksim_picture_count(vksim *chip);
const vksim_picture *vksim_picture_at(vksim *chip, size_t index);

typedef struct {
    const char *rule;     /* "clk-width" */
    const char *severity; /* "error", "warning" or "note" */
    const char *message, *fix;
    uint64_t count;
    int64_t first_ns, worst_ns, limit_ns; /* the last two are 0 unless the rule measures a time */
    const char *follows;                  /* the rule that caused this finding, or NULL */
} vksim_finding;

/* A cause comes just before what follows from it. Otherwise errors come first. NULL past the
 * last. */
const vksim_finding *vksim_finding_at(vksim *chip, size_t index);

/* How often a rule has fired. */
uint64_t vksim_count(vksim *chip, const char *rule);

/* A frame came, with no error (under "strict", no warning), and nothing differs from a golden. */
bool vksim_passed(vksim *chip);

/* What `vksim run` and `vksim run --json` would print. */
const char *vksim_report(vksim *chip);
const char *vksim_json(vksim *chip);

bool vksim_save_png(vksim *chip, const char *path);
bool vksim_save_vcd(vksim *chip, const char *path);

/* As `vksim check` and its --update. `compare` is "timed", "display", "frames" or "edges", and
 * `tolerance` is as "2us" or "5%". With NULL, the snapshot's own holds. Its `expect` lines are
 * checked too. A difference goes into the report. The check is true only if the chip passes too. */
bool vksim_check_golden(vksim *chip, const char *path, const char *compare, const char *tolerance);
bool vksim_save_golden(vksim *chip, const char *path, const char *compare);

/* ---- How fast may the processor be? ---- */

/* Runs `driver` on fresh chips set up as `like` is, and returns the shortest pin call with which
 * it passes: 0 if its own delays suffice, -1 if no call of up to 1 ms helps or a call goes wrong.
 * Slower is taken to be never worse. The chips share no pin, and `driver` must not free them. */
int64_t vksim_fastest_call_ns(const vksim *like, void (*driver)(vksim *chip, void *context),
                              void *context);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
