/* One display in a circuit: a chip on its board, with the rules watching it. */
#ifndef VK_MODULE_H
#define VK_MODULE_H

#include "sim/engine/causes/excerpt.h"
#include "sim/engine/remarks.h"
#include "sim/engine/rules/checker.h"
#include "sim/engine/tape.h"

#define VK_NO_LINE UINT32_MAX

typedef struct {
    vk_sim sim;
    uint32_t line[VK_PINS];    /* of the circuit, that each pin is connected to; or VK_NO_LINE */
    vk_pins host_pins;         /* what the host does to those lines, without any chip's pull */
    vk_pins settled_host_pins; /* the same, as the chips last saw it */
    vk_pins next_pins;         /* the circuit's working copy, while the lines settle */

    vk_excerpt excerpt;
    vk_tape tape;
    bool tape_full; /* memory ran out, and the run went on without the tape */

    vk_setup setup;
    vk_checker checker;
    vk_board board;

    /* For the report. */
    bool from_file;
    vk_string signal[VK_PINS]; /* their names in that file */
    vk_remarks remarks;        /* about the input */
    vk_string bus_hint;        /* from vk_find_causes */
    vk_chip kept;              /* from vk_circuit_keep_chips; until then its `part` is NULL */
} vk_module;

/* The steps before a run, in their order. The setup takes the board's chip, if it has none. A
 * waveform's chip may also be chosen between the first two steps. */
bool vk_module_load_board(vk_module *module, vk_error *error);
bool vk_module_fit_board(vk_module *module, vk_error *error);

/* May be repeated, for a fresh chip with no tape. If it fails, the chip stays as it was. */
bool vk_module_power_on(vk_module *module, vk_sample first, vk_error *error);

/* Keeps the samples from now on. `most_blocks` is as in vk_tape. */
bool vk_module_record(vk_module *module, size_t most_blocks, vk_error *error);

/* Gives samples of its own three pins to the chip, and to the tape if there is one. */
void vk_module_feed(vk_module *module, const vk_sample *samples, size_t count);

/* The same for one sample, at the present time. */
static inline void vk_module_step(vk_module *module, vk_pins pins) {
    vk_sample sample = {module->sim.now, pins};
    if (module->tape.head || !module->excerpt.closed)
        vk_module_feed(module, &sample, 1);
    else
        vk_sim_step(&module->sim, sample);
}

/* Holds a key from `time` on, or releases it. False if memory runs out. */
bool vk_module_hold(vk_module *module, vk_keys key, bool down, vk_time time);

/* Ends the run. If it went badly, this also looks for the cause. */
void vk_module_finish(vk_module *module);

/* The verdict if the run ended now, without the rules in `allowed`. The module itself can go on.
 * The copy borrows from it, and must not be closed. */
void vk_module_finish_copy(vk_module *copy, const vk_module *module, uint64_t allowed);

/* A copy that stands at the start of the module's tape, with no observers. It too only borrows. */
void vk_module_rewind_copy(vk_module *copy, const vk_module *module);

/* Brings such a copy to the module's time, and finishes it. */
void vk_module_replay(vk_module *copy, const vk_module *module);

/* The module's own three pins, out of a sample of all lines. */
static inline vk_pins vk_module_pins_in(const vk_module *module, vk_pins lines) {
    vk_pins pins = VK_ALL_HIGH;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (module->line[pin] != VK_NO_LINE)
            pins = vk_pins_with(pins, pin, vk_pin_get(lines, module->line[pin]));
    }
    return pins;
}

/* Whether a frame has come, or an error says why none has. */
static inline bool vk_module_has_verdict(const vk_module *module) {
    return module->sim.frame_count || vk_findings_with(&module->checker.findings, VK_ERROR);
}

void vk_module_close(vk_module *module);

#endif
