/* One or more modules on shared lines. Files, firmware, the library and the window all use it.
 *
 *   host ---+------------+---  line 0: CLK
 *        ---|--+---------|--+  line 1: DIO      A line is low if the host drives it low,
 *        ---|--|--+      |  |  line 2: STB 1    or if a chip on it pulls it low.
 *        ---|--|--|------|--|--+  line 3: STB 2
 *          module 1     module 2
 *
 * The code that drives the circuit chooses the numbers of the lines, and sets each module's `line`.
 * All changes at one instant take effect together, in the order of vk_next_edge. */
#ifndef VK_CIRCUIT_H
#define VK_CIRCUIT_H

#include "sim/engine/module.h"
#include "sim/engine/settings.h"

typedef struct {
    vk_setup settings; /* as given, for all modules together */
    VK_ARRAY(vk_module *) modules;
    bool unsettled;       /* some lines have been driven, and the chips have not seen it yet */
    vk_time expected_end; /* of the run, as far as it is known by now; otherwise VK_LONG_AGO */
} vk_circuit;

/* Makes the modules that the settings name, or else one, and loads their boards. Their pins are
 * not connected yet. `circuit` is zeroed; close it whether or not this succeeds. */
bool vk_circuit_build(vk_circuit *circuit, const vk_setup *settings, vk_error *error);

/* For a recording, whose lines are numbered as in its samples. */
bool vk_circuit_power_on(vk_circuit *circuit, vk_sample first, vk_error *error);

/* For a running program: at time 0, with every line released. */
bool vk_circuit_power_on_live(vk_circuit *circuit, vk_error *error);

/* Moves every module of `other` into `circuit`, with their lines' numbers as they are. Both must be
 * at the same time. False if memory runs out. */
bool vk_circuit_take_modules(vk_circuit *circuit, vk_circuit *other);

/* Takes out a module that is not the only one, and frees it. */
void vk_circuit_remove(vk_circuit *circuit, vk_module *module);

/* Call it after changing which lines the modules are on. */
void vk_circuit_note_wiring(vk_circuit *circuit);

/* Keeps every module's samples from now on. `most_blocks` is as in vk_tape. */
bool vk_circuit_record(vk_circuit *circuit, size_t most_blocks, vk_error *error);

/* Whether memory ran out for any module's tape. */
bool vk_circuit_tape_full(const vk_circuit *circuit);

static inline vk_time vk_circuit_now(const vk_circuit *circuit) {
    return circuit->modules.at[0]->sim.now;
}

/* Samples of a recording. With one module, its lines must be numbered as its pins are. */
void vk_circuit_feed(vk_circuit *circuit, const vk_sample *samples, size_t count);

/* The host changes one line. The chips see it when time moves on, when a line is read, or at
 * vk_circuit_settle. A second change of the same line at one instant is a second sample. */
void vk_circuit_drive(vk_circuit *circuit, vk_time time, uint32_t line, vk_pin_state state);

/* Gives the chips what has been driven so far. */
void vk_circuit_settle(vk_circuit *circuit);

void vk_circuit_wait(vk_circuit *circuit, vk_time until);

/* What the host gets when it samples a line. The rules judge the moment. */
bool vk_circuit_read(vk_circuit *circuit, vk_time time, uint32_t line);

/* The level of a line, for a host that does not use it. No rule looks at this. */
bool vk_circuit_level(vk_circuit *circuit, vk_time time, uint32_t line);

/* Copies each chip as it stands now to its module's `kept`. */
void vk_circuit_keep_chips(vk_circuit *circuit);

/* Ends the run of every module. */
void vk_circuit_finish(vk_circuit *circuit);

/* The option that names the pins, for messages. */
static inline const char *vk_circuit_pins_option(const vk_circuit *circuit) {
    return circuit->settings.module_count ? "--module" : "--pins";
}

/* Puts "module 2" ahead of the error, if there are several. Returns false. */
bool vk_circuit_fail_in(const vk_circuit *circuit, size_t index, vk_error *error);

/* Safe on a zeroed circuit. */
void vk_circuit_close(vk_circuit *circuit);

#endif
