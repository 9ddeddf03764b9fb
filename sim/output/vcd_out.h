/* Writes a VCD in steps of 1 ns: the host's pins in the scope `host`, which `vksim run` can read
 * again, and optionally every pin of the chip, at its real polarity, in the scope `chip`. */
#ifndef VK_VCD_OUT_H
#define VK_VCD_OUT_H

#include "sim/base/outfile.h"
#include "sim/engine/core/sim.h"

enum { VK_VCD_SIGNALS = 2 * VK_PINS + 2 + VK_MAX_SEGS + VK_MAX_GRIDS };

typedef struct {
    vk_outfile file;
    const vk_part *part;
    vk_time origin;
    int64_t stamp;
    char levels[VK_VCD_SIGNALS]; /* as last written; 0 for a signal that is not declared */
    vk_observer observer;
} vk_vcd_out;

/* For the host's pins alone. */
bool vk_vcd_out_open(vk_vcd_out *out, const char *path, const vk_part *part, vk_error *error);
void vk_vcd_out_sample(void *out, vk_sample sample);
bool vk_vcd_out_close(vk_vcd_out *out, vk_time end, vk_error *error);

/* For every pin. The end adds two display cycles, so that the last picture is there. */
bool vk_vcd_out_attach(vk_vcd_out *out, const char *path, vk_sim *sim, vk_error *error);
bool vk_vcd_out_finish(vk_vcd_out *out, const vk_sim *sim, vk_error *error);

#endif
