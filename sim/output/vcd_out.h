/* Writes a VCD in steps of 1 ns. The scope `host` has the host's pins, which `vksim run` can read
 * again. The scope `chip` has every pin of the chip, at its real polarity. With several modules,
 * the host's lines keep the names that the user gave, and the chips are `chip1`, `chip2`, ... */
#ifndef VK_VCD_OUT_H
#define VK_VCD_OUT_H

#include "sim/base/outfile.h"
#include "sim/engine/circuit.h"

enum { VK_VCD_SIGNALS = 2 * VK_PINS + 2 + VK_MAX_SEGS + VK_MAX_GRIDS }; /* of one module */

typedef struct vk_vcd_out vk_vcd_out;

typedef struct {
    vk_vcd_out *out;
    const vk_part *part;
    const vk_module *module;     /* NULL if only the host's pins are written */
    char levels[VK_VCD_SIGNALS]; /* the latest; 0 for a signal that is not declared */
    vk_observer observer;
} vk_vcd_module;

typedef struct {
    vk_time from, until; /* only this part of the run is written */

    /* Is called once, early, if the file will be large. May be NULL. */
    void (*warn_of_size)(const char *path, double bytes);
} vk_vcd_options;

#define VK_VCD_WHOLE_RUN ((vk_vcd_options){.from = VK_LONG_AGO, .until = VK_NEVER})

struct vk_vcd_out {
    vk_outfile file;
    vk_vcd_options options;
    const vk_circuit *circuit;
    vk_time origin;
    int64_t stamp;       /* the last one written */
    bool in_window;      /* time has passed `from` */
    vk_sample host;      /* with one module: the host's latest pins, and their time */
    vk_pins host_before; /* the host's pins before those */
    uint64_t bytes, next_size_check;
    size_t count;
    vk_vcd_module modules[VK_MAX_MODULES];
};

/* For the host's pins alone. */
bool vk_vcd_out_open(vk_vcd_out *out, const vk_file_guard *guard, const char *path,
                     const vk_part *part, vk_error *error);
void vk_vcd_out_sample(void *out, vk_sample sample);
bool vk_vcd_out_close(vk_vcd_out *out, vk_time end, vk_error *error);

/* For every pin of a circuit that is powered and connected. The end adds two display cycles, so
 * that the last picture is there. */
bool vk_vcd_out_attach(vk_vcd_out *out, const vk_file_guard *guard, const char *path,
                       vk_circuit *circuit, vk_vcd_options options, vk_error *error);

/* After the run, and before the next: fails if the run ended before the window. */
bool vk_vcd_out_check_window(const vk_vcd_out *out, vk_error *error);
bool vk_vcd_out_finish(vk_vcd_out *out, vk_error *error);

#endif
