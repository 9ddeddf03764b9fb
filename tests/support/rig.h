/* A chip with its rules for the unit suites, with a live host whose every edge a test can place.
 * The host shares no code with `vksim gen`. */
#ifndef RIG_H
#define RIG_H

#include "sim/base/units.h"
#include "sim/engine/rules/checker.h"
#include "sim/engine/settings.h"
#include "tests/support/suite.h"

typedef struct {
    vk_time low, high; /* of CLK */
    vk_time setup;     /* from a change of data to the rise of CLK */
    vk_time lead;      /* from the start of a frame to the first fall of CLK */
    vk_time tail;      /* from the last rise of CLK to the end of the frame */
    vk_time gap;       /* between frames */
    vk_time read_wait;
} rig_pace;

typedef struct {
    vk_setup setup;
    vk_board board;
    vk_sim sim;
    vk_checker checker;
    rig_pace pace;
    char one; /* how the host makes a line high: '1', or 'z' for open drain */
    vk_time now;
    vk_time owed; /* before the host's next move */
} rig_state;

extern rig_state rig;

/* Powers a new chip on at time 0. The settings are as "chip=vk1638 warm=yes". */
void rig_start(const char *settings, ...) VK_PRINTF(1, 2);

/* Starts the simulator and the rules again, from these levels. */
void rig_restart(vk_pins first);

/* Even phases, and a microsecond or more around them. */
void rig_phases(vk_time phase);

/* `level` is '0', '1', 'z', 'x', or 'w' for a weak high. With `setup.resolution`, the edge is seen
 * at the next sample. */
void rig_drive(vk_pin pin, char level);
void rig_wait(vk_time time);
void rig_key(const char *name, bool down);

void rig_begin(void);
void rig_end(void);

/* A fall of CLK, the data, and a rise. */
void rig_clock(char data);

/* The first `count` bits of `byte`, in the chip's order. */
void rig_bits(unsigned byte, unsigned count);

/* A ninth clock. True if the line was low in it. */
bool rig_ack(void);

/* Bytes in hex, each with its ninth clock where the bus has one. */
void rig_bytes(const char *hex);

/* Whole frames, as "40; c0 3f 06; 8f". */
void rig_send(const char *frames, ...) VK_PRINTF(1, 2);

/* The mode with most grids, zeros in all RAM, and the top brightness. */
void rig_clear(void);

/* Eight clocks with the line released. */
unsigned rig_read_byte(void);

/* A whole key read; the reply in hex. */
vk_short_string rig_read(unsigned command, unsigned count);

/* These judge a copy as if the run ended now, so the test can go on. */

vk_short_string rig_ram(void);
vk_short_string rig_text(void);
vk_light rig_light(void);
vk_short_string rig_lit(void); /* each grid's lit SEG pins in hex, less the dark grids at the end */

/* "clk-rate:error flicker:warning", by name. */
vk_string rig_findings(void);

/* The rule's gravest finding. The test fails if there is none. */
vk_finding rig_finding(const char *rule);

/* Its message, fix and place. */
vk_string rig_advice(const char *rule);

/* The strings live only as long as the expression that makes them, so a function compares them. */
void rig_same(const char *actual, const char *expected, const char *file, int line);
void rig_holds(const char *text, const char *part, const char *file, int line);

#define assert_is(string, expected) rig_same((string).text, expected, __FILE__, __LINE__)
#define assert_has(string, part) rig_holds((string).text, part, __FILE__, __LINE__)
#define assert_findings(expected) assert_is(rig_findings(), expected)
#define assert_says(rule, part) assert_has(rig_advice(rule), part)

/* A small seeded generator, for property tests. */
unsigned rig_random(uint32_t *state, unsigned below);

#endif
