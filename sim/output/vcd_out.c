#include "sim/output/vcd_out.h"

#include <inttypes.h>

enum { HOST = 0, INPUTS = VK_PINS, PULL = 2 * VK_PINS, KP, SEGS, GRIDS = SEGS + VK_MAX_SEGS };

static char code_of(unsigned signal) {
    return (char)('A' + signal);
}

static void declare(vk_vcd_out *out, unsigned signal, vk_short_string name) {
    fprintf(out->file.stream, "$var wire 1 %c %s $end\n", code_of(signal), name.text);
    out->levels[signal] = '?';
}

static void stamp(vk_vcd_out *out, vk_time time) {
    int64_t steps = vk_time_ns(time - out->origin);
    if (steps > out->stamp)
        fprintf(out->file.stream, "#%" PRId64 "\n", steps);
    out->stamp = VK_MAX(out->stamp, steps);
}

static void change(vk_vcd_out *out, vk_time time, unsigned signal, int level) {
    if (!out->levels[signal] || out->levels[signal] == level)
        return;
    out->levels[signal] = (char)level;
    stamp(out, time);
    fwrite((char[]){(char)level, code_of(signal), '\n'}, 1, 3, out->file.stream);
}

static void declare_chip(vk_vcd_out *out) {
    const vk_part *part = out->part;
    fputs("$scope module chip $end\n", out->file.stream);
    for (vk_pin pin = vk_first_pin(part); pin < VK_PINS; pin++)
        declare(out, INPUTS + pin, vk_format_short("%s_PIN", vk_pin_name(pin)));
    if (part->keys != VK_KEYS_NONE)
        declare(out, PULL, vk_format_short(part->split_data ? "DOUT" : "PULL"));
    if (part->has_key_flag)
        declare(out, KP, vk_format_short("KP"));
    for (unsigned pin = 0; pin < VK_MAX_SEGS; pin++) {
        if (part->seg_mask[0] >> pin & 1)
            declare(out, SEGS + pin, vk_format_short("SEG%u", pin + 1));
    }
    for (unsigned pin = 0; pin < part->grid_pins; pin++)
        declare(out, GRIDS + pin, vk_format_short("GRID%u", pin + 1));
    fputs("$upscope $end\n", out->file.stream);
}

static bool begin(vk_vcd_out *out, const char *path, const vk_part *part, const vk_sim *sim,
                  vk_error *error) {
    /* VCD has no negative times. */
    *out = (vk_vcd_out){.part = part, .stamp = -1, .origin = sim ? VK_MIN(sim->start, 0) : 0};
    if (!vk_outfile_open(&out->file, path, error))
        return false;
    FILE *stream = out->file.stream;
    fprintf(stream, "$version vksim " VKSIM_VERSION ", %s $end\n", part->name);
    if (sim && sim->setup->resolution)
        fprintf(stream, "$comment From channels at %.0f Hz $end\n",
                (double)VK_SECOND / (double)sim->setup->resolution);
    fputs("$timescale 1ns $end\n$scope module host $end\n", stream);
    for (vk_pin pin = vk_first_pin(part); pin < VK_PINS; pin++)
        declare(out, HOST + pin, vk_format_short("%s", vk_pin_name(pin)));
    fputs("$upscope $end\n", stream);
    if (sim)
        declare_chip(out);
    fputs("$enddefinitions $end\n", stream);
    return true;
}

bool vk_vcd_out_open(vk_vcd_out *out, const char *path, const vk_part *part, vk_error *error) {
    return begin(out, path, part, NULL, error);
}

void vk_vcd_out_sample(void *out, vk_sample sample) {
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        change(out, sample.time, HOST + pin, vk_pin_letter(sample.pins, pin));
}

bool vk_vcd_out_close(vk_vcd_out *out, vk_time end, vk_error *error) {
    stamp(out, end);
    return vk_outfile_commit(&out->file, error);
}

static void take_pins(void *context, const vk_sim *sim) {
    bool split = sim->chip.part->split_data;
    vk_vcd_out_sample(context, (vk_sample){sim->now, sim->pins});
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        change(context, sim->now, INPUTS + pin,
               '0' + (pin == VK_DIO && !split ? vk_sim_wire(sim)
                                              : vk_pin_is(sim->levels, pin, VK_PIN_HIGH)));
    change(context, sim->now, PULL, '0' + (sim->chip.bus.pull != split));
}

static void take_outputs(void *context, vk_time time, vk_outputs outputs) {
    vk_vcd_out *out = context;
    bool inverted = out->part->grid_is_anode;
    for (unsigned pin = 0; pin < VK_MAX_SEGS; pin++) {
        change(out, time, SEGS + pin, '0' + ((outputs.seg >> pin & 1) != inverted));
        change(out, time, GRIDS + pin, '0' + ((outputs.grid >> pin & 1) == inverted));
    }
    change(out, time, KP, outputs.seg & VK_KP_LOW ? '0' : '1');
}

bool vk_vcd_out_attach(vk_vcd_out *out, const char *path, vk_sim *sim, vk_error *error) {
    if (!begin(out, path, sim->chip.part, sim, error))
        return false;
    out->observer = (vk_observer){.context = out, .pins = take_pins, .outputs = take_outputs};
    vk_sim_observe(sim, &out->observer);
    return true;
}

bool vk_vcd_out_finish(vk_vcd_out *out, const vk_sim *sim, vk_error *error) {
    vk_chip chip = sim->chip;
    vk_time end = sim->now + 2 * vk_chip_cycle_time(&chip);
    vk_chip_run_to(&chip, sim->now);
    for (vk_time time; (time = vk_chip_next_event(&chip)) < end;) {
        vk_chip_run_to(&chip, time);
        take_outputs(out, time, vk_board_outputs(sim->board, &chip));
    }
    return vk_vcd_out_close(out, end, error);
}
