/* Small firmware that bit-bangs a chip, for `vksim demo`, with bugs that can be switched on. */
#ifndef VK_DEMO_H
#define VK_DEMO_H

#include "sim/firmware/firmware.h"
#include "sim/waveform/gen/host.h"
#include "sim/window/demo/programs.h"

typedef enum {
    VK_BUG_NONE,
    VK_BUG_FAST_CLOCK,
    VK_BUG_DIRTY_RAM,
    VK_BUG_CLEAR_FIRST,
    VK_BUG_MISSING_STOP,
    VK_BUGS
} vk_bug;

typedef struct {
    const char *name, *label;
} vk_bug_info;

extern const vk_bug_info vk_bugs[VK_BUGS];

typedef struct {
    vk_firmware firmware; /* must stay first: `run` finds the demo from its address */
    vk_circuit circuit;
    vk_module *module; /* its only one */
    const vk_demo_program *program;
    vk_bug bug;
    vk_host host;
    vk_demo_state state;
    uint64_t turns; /* of the main loop */
} vk_demo;

/* NULL names choose the first program, and no bug. */
bool vk_demo_find(const char *program_name, const char *bug_name, const vk_demo_program **program,
                  vk_bug *bug, vk_error *error);

/* Powers the board afresh. `demo` is zeroed, or was started before; close its circuit at the end.
 */
bool vk_demo_start(vk_demo *demo, const vk_demo_program *program, vk_bug bug,
                   const vk_setup *settings, vk_error *error);

#endif
