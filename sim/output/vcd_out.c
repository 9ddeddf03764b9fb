#include "sim/output/vcd_out.h"

#include "sim/base/units.h"

#include <ctype.h>
#include <inttypes.h>

enum { HOST = 0, INPUTS = VK_PINS, PULL = 2 * VK_PINS, KP, SEGS, GRIDS = SEGS + VK_MAX_SEGS };
enum { NO_LEVEL_YET = '?', LARGE_FILE_BYTES = 50000000, BYTES_BETWEEN_CHECKS = 1 << 18 };

/* A letter for the signal, and after the first module a digit for the module. Returns the length.
 */
static size_t write_code(char *code, const vk_vcd_module *module, unsigned signal) {
    ptrdiff_t index = module - module->out->modules;
    code[0] = (char)('A' + signal);
    code[1] = (char)('1' + index);
    return index ? 2 : 1;
}

static void write_declaration(const vk_vcd_module *module, unsigned signal, const char *name) {
    char code[2];
    int length = (int)write_code(code, module, signal);
    fprintf(module->out->file.stream, "$var wire 1 %.*s %s $end\n", length, code, name);
}

static void declare(vk_vcd_module *module, unsigned signal, const char *name) {
    write_declaration(module, signal, name);
    module->levels[signal] = NO_LEVEL_YET;
}

static void write_stamp(vk_vcd_out *out, vk_time time) {
    int64_t steps = vk_time_ns(time - out->origin);
    if (steps <= out->stamp)
        return;
    int length = fprintf(out->file.stream, "#%" PRId64 "\n", steps);
    out->bytes += (uint64_t)VK_MAX(length, 0);
    out->stamp = steps;
}

static void write_level(const vk_vcd_module *module, unsigned signal) {
    char line[4] = {module->levels[signal]};
    size_t length = 1 + write_code(line + 1, module, signal);
    line[length++] = '\n';
    module->out->bytes += fwrite(line, 1, length, module->out->file.stream);
}

/* A time window begins with the level of every signal. */
static void enter_window(vk_vcd_out *out) {
    out->in_window = true;
    write_stamp(out, out->options.from);
    for (const vk_vcd_module *module = out->modules; module < out->modules + out->count; module++) {
        for (unsigned signal = 0; signal < VK_VCD_SIGNALS; signal++) {
            if (module->levels[signal])
                write_level(module, signal);
        }
    }
}

static void change(vk_vcd_module *module, vk_time time, unsigned signal, int level) {
    vk_vcd_out *out = module->out;
    if (!module->levels[signal] || module->levels[signal] == level || time > out->options.until)
        return;
    if (!out->in_window && time > out->options.from)
        enter_window(out);
    module->levels[signal] = (char)level;
    if (out->in_window) {
        write_stamp(out, time);
        write_level(module, signal);
    }
}

static void declare_chip(vk_vcd_module *module, const char *scope) {
    const vk_part *part = module->part;
    fprintf(module->out->file.stream, "$scope module %s $end\n", scope);
    for (vk_pin pin = vk_first_pin(part); pin < VK_PINS; pin++)
        declare(module, INPUTS + pin, vk_format_short("%s_PIN", vk_pin_name(pin)).text);
    if (part->keys != VK_KEYS_NONE)
        declare(module, PULL, part->split_data ? "DOUT" : "PULL");
    if (part->has_key_flag)
        declare(module, KP, "KP");
    for (unsigned pin = 0; pin < VK_MAX_SEGS; pin++) {
        if (part->seg_mask[0] >> pin & 1)
            declare(module, SEGS + pin, vk_format_short("SEG%u", pin + 1).text);
    }
    for (unsigned pin = 0; pin < part->grid_pins; pin++)
        declare(module, GRIDS + pin, vk_format_short("GRID%u", pin + 1).text);
    fputs("$upscope $end\n", module->out->file.stream);
}

/* The user's name for the line, as one word that no reader takes for a keyword. */
static vk_string line_name(const vk_module *module, vk_pin pin) {
    vk_string name = module->setup.signal[pin];
    for (char *letter = name.text; *letter; letter++) {
        if (*letter == '$' || !isgraph((unsigned char)*letter))
            *letter = '_';
    }
    return name;
}

/* A line is written once. If modules spell it in two ways, as PB1 and 9, it gets both names. */
static void declare_line(vk_vcd_module *module, vk_pin pin) {
    vk_string name = line_name(module->module, pin);
    for (const vk_vcd_module *earlier = module->out->modules; earlier < module; earlier++) {
        for (vk_pin its_pin = 0; its_pin < VK_PINS; its_pin++) {
            if (earlier->module->line[its_pin] != module->module->line[pin])
                continue;
            if (strcmp(line_name(earlier->module, its_pin).text, name.text) != 0)
                write_declaration(earlier, HOST + its_pin, name.text);
            return;
        }
    }
    declare(module, HOST + pin, name.text);
}

static void declare_host(vk_vcd_out *out) {
    fputs("$timescale 1ns $end\n$scope module host $end\n", out->file.stream);
    for (vk_vcd_module *each = out->modules; each < out->modules + out->count; each++) {
        for (vk_pin pin = vk_first_pin(each->part); pin < VK_PINS; pin++) {
            if (out->count == 1)
                declare(each, HOST + pin, vk_pin_name(pin));
            else
                declare_line(each, pin);
        }
    }
    fputs("$upscope $end\n", out->file.stream);
}

static void write_header(vk_vcd_out *out) {
    FILE *stream = out->file.stream;
    const vk_module *first = out->modules[0].module;
    fputs("$version vksim " VKSIM_VERSION, stream);
    for (size_t i = 0; i < out->count; i++)
        fprintf(stream, ", %s", out->modules[i].part->name);
    fputs(" $end\n", stream);
    if (first && first->setup.resolution)
        fprintf(stream, "$comment From channels at %.0f Hz $end\n",
                (double)VK_SECOND / (double)first->setup.resolution);
    declare_host(out);
    for (size_t i = 0; first && i < out->count; i++)
        declare_chip(&out->modules[i],
                     out->count == 1 ? "chip" : vk_format_short("chip%zu", i + 1).text);
    fputs("$enddefinitions $end\n", stream);
}

bool vk_vcd_out_open(vk_vcd_out *out, const vk_file_guard *guard, const char *path,
                     const vk_part *part, vk_error *error) {
    *out = (vk_vcd_out){.options = VK_VCD_WHOLE_RUN,
                        .stamp = -1,
                        .in_window = true,
                        .count = 1,
                        .modules = {{.out = out, .part = part}}};
    if (!vk_outfile_open(&out->file, guard, path, error))
        return false;
    write_header(out);
    return true;
}

static void take_host_pins(vk_vcd_module *module, vk_sample sample) {
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        change(module, sample.time, HOST + pin, vk_pin_letter(sample.pins, pin));
}

void vk_vcd_out_sample(void *out, vk_sample sample) {
    take_host_pins(((vk_vcd_out *)out)->modules, sample);
}

bool vk_vcd_out_close(vk_vcd_out *out, vk_time end, vk_error *error) {
    write_stamp(out, end);
    return vk_outfile_commit(&out->file, error);
}

/* A reader puts the edges of one instant in its own order. If the chip had them in another, as
 * in a start with no delay, the later one is written 1 ns late. */
static void keep_order_of_edges(vk_vcd_out *out, vk_sample host) {
    if (host.pins == out->host.pins)
        return;
    bool reordered =
        vk_next_edge(out->host_before, host.pins) != vk_next_edge(out->host_before, out->host.pins);
    if (host.time == out->host.time && reordered && out->in_window &&
        host.time <= out->options.until)
        write_stamp(out, out->origin + (out->stamp + 1) * VK_NS);
    out->host_before = out->host.pins;
    out->host = host;
}

static void take_pins(void *context, const vk_sim *sim) {
    vk_vcd_module *module = context;
    bool split = sim->chip.part->split_data;
    /* Among several chips, a chip's own inputs also show the others' pulls. */
    vk_pins host = module->out->count == 1 ? sim->pins : module->module->host_pins;
    if (module->out->count == 1)
        keep_order_of_edges(module->out, (vk_sample){sim->now, host});
    take_host_pins(module, (vk_sample){sim->now, host});
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        bool high =
            pin == VK_DIO && !split ? vk_sim_wire(sim) : vk_pin_is(sim->levels, pin, VK_PIN_HIGH);
        change(module, sim->now, INPUTS + pin, '0' + high);
    }
    /* PULL is 1 while the chip pulls. DOUT is a real pin, and is 0 then. */
    change(module, sim->now, PULL, '0' + (sim->chip.bus.pull != split));
}

/* SEG and GRID never rest, so the file grows evenly with time, and its start tells its size. */
static void check_size(vk_vcd_out *out, vk_time time) {
    vk_time from = VK_MAX(out->options.from, out->circuit->modules.at[0]->sim.start);
    vk_time until = VK_MIN(out->options.until, VK_MAX(out->circuit->expected_end, time));
    double bytes = (double)out->bytes * (double)(until - from) / (double)VK_MAX(time - from, 1);
    out->next_size_check = out->bytes + BYTES_BETWEEN_CHECKS;
    if (bytes > LARGE_FILE_BYTES && out->options.warn_of_size) {
        out->options.warn_of_size(out->file.name, bytes);
        out->next_size_check = UINT64_MAX;
    }
}

static void take_outputs(void *context, vk_time time, vk_outputs outputs) {
    vk_vcd_module *module = context;
    bool inverted = module->part->grid_is_anode;
    for (unsigned pin = 0; pin < VK_MAX_SEGS; pin++) {
        change(module, time, SEGS + pin, '0' + ((outputs.seg >> pin & 1) != inverted));
        change(module, time, GRIDS + pin, '0' + ((outputs.grid >> pin & 1) == inverted));
    }
    change(module, time, KP, outputs.seg & VK_KP_LOW ? '0' : '1');
    if (module->out->bytes >= module->out->next_size_check)
        check_size(module->out, time);
}

bool vk_vcd_out_attach(vk_vcd_out *out, const vk_file_guard *guard, const char *path,
                       vk_circuit *circuit, vk_vcd_options options, vk_error *error) {
    vk_time start = circuit->modules.at[0]->sim.start;
    *out = (vk_vcd_out){.options = options,
                        .circuit = circuit,
                        .origin = VK_MIN(start, 0), /* VCD has no negative times */
                        .stamp = -1,
                        .in_window = options.from <= start,
                        .host = {VK_LONG_AGO, circuit->modules.at[0]->sim.pins},
                        .next_size_check = BYTES_BETWEEN_CHECKS,
                        .count = circuit->modules.count};
    if (options.until < start)
        return VK_FAIL(error, "--vcd-window: the run begins at %s, after the window",
                       vk_time_text(start).text);
    if (!vk_outfile_open(&out->file, guard, path, error))
        return false;
    for (size_t i = 0; i < out->count; i++) {
        const vk_module *module = circuit->modules.at[i];
        out->modules[i] = (vk_vcd_module){.out = out,
                                          .part = module->setup.part,
                                          .module = module,
                                          .observer = {.context = &out->modules[i],
                                                       .pins = take_pins,
                                                       .outputs = take_outputs,
                                                       .outputs_from = options.from,
                                                       .outputs_until = options.until}};
    }
    write_header(out);
    for (size_t i = 0; i < out->count; i++)
        vk_sim_observe(&circuit->modules.at[i]->sim, &out->modules[i].observer);
    return true;
}

/* Runs copies of the chips on, with no host. Returns the time that they reach. */
static vk_time write_last_cycles(vk_vcd_out *out) {
    vk_chip chips[VK_MAX_MODULES] = {{.part = NULL}};
    vk_time end = VK_LONG_AGO;
    for (size_t i = 0; i < out->count; i++) {
        const vk_sim *sim = &out->modules[i].module->sim;
        chips[i] = sim->chip;
        vk_chip_run_to(&chips[i], sim->now);
        end = VK_MAX(end, sim->now + 2 * vk_chip_cycle_time(&chips[i]));
    }
    for (;;) {
        size_t next = 0;
        for (size_t i = 1; i < out->count; i++)
            next = vk_chip_next_event(&chips[i]) < vk_chip_next_event(&chips[next]) ? i : next;
        vk_time time = vk_chip_next_event(&chips[next]);
        if (time >= end)
            return end;
        vk_chip_run_to(&chips[next], time);
        take_outputs(&out->modules[next], time,
                     vk_board_outputs(out->modules[next].module->sim.board, &chips[next]));
    }
}

bool vk_vcd_out_check_window(const vk_vcd_out *out, vk_error *error) {
    vk_time run_end = vk_circuit_now(out->circuit);
    return out->options.from <= run_end ||
           VK_FAIL(error, "--vcd-window: the run ends at %s, before the window",
                   vk_time_text(run_end).text);
}

bool vk_vcd_out_finish(vk_vcd_out *out, vk_error *error) {
    vk_time end = write_last_cycles(out);
    if (!out->in_window)
        enter_window(out);
    return vk_vcd_out_close(out, VK_MIN(end, out->options.until), error);
}
