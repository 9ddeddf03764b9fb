#include "sim/firmware/avr/machine.h"

#include "sim/base/units.h"

#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_uart.h>
#include <avr_watchdog.h>
#include <ctype.h>

enum { SLEEP_CYCLES = 64 };

void *vk_avr_peripheral(const vk_avr *machine, const char *kind, unsigned nth) {
    for (avr_io_t *io = machine->core->io_port; io; io = io->next) {
        if (io->kind && strcmp(io->kind, kind) == 0 && nth-- == 0)
            return io;
    }
    return NULL;
}

void vk_avr_claim(vk_avr *machine, avr_io_addr_t address, avr_io_read_t read,
                  avr_io_write_t write) {
    avr_t *core = machine->core;
    core->io[AVR_DATA_TO_IO(address)].r.c = read;
    core->io[AVR_DATA_TO_IO(address)].r.param = machine;
    core->io[AVR_DATA_TO_IO(address)].w.c = write;
    core->io[AVR_DATA_TO_IO(address)].w.param = machine;
}

static unsigned stack_pointer(const avr_t *core) {
    return core->data[R_SPL] + core->data[R_SPH] * 256U;
}

vk_origin vk_avr_origin(const vk_avr *machine, avr_cycle_count_t cycle) {
    vk_origin origin = {vk_avr_time(machine, cycle), 1, {machine->pc}};
    for (unsigned i = machine->depth; i-- && origin.depth < VK_CALL_DEPTH;)
        origin.calls[origin.depth++] = machine->stack[i].pc;
    return origin;
}

/* Keeps a record of the calls under way, since the AVR's stack cannot be walked. */
static void follow_calls(vk_avr *machine, unsigned opcode, unsigned sp_before) {
    bool call = (opcode & 0xFE0E) == 0x940E || (opcode & 0xFFEF) == 0x9509 ||
                ((opcode & 0xF000) == 0xD000 && opcode != 0xD000); /* rcall .+0 makes room */
    bool back = (opcode & 0xFFEF) == 0x9508;
    unsigned sp = call ? sp_before : stack_pointer(machine->core);
    while ((call || back) && machine->depth && machine->stack[machine->depth - 1].sp <= sp)
        machine->depth--;
    if (call && machine->depth < VK_AVR_STACK) {
        machine->stack[machine->depth].pc = machine->pc;
        machine->stack[machine->depth++].sp = sp;
    }
}

/* libsimavr tells of no change of direction, so the registers are watched instead. */
static bool ports_changed(vk_avr *machine) {
    const uint8_t *data = machine->core->data;
    bool changed = false;
    for (vk_avr_port *port = machine->ports; port < machine->ports + machine->port_count; port++) {
        if (data[port->io->r_ddr] == port->direction && data[port->io->r_port] == port->latch)
            continue;
        port->direction = data[port->io->r_ddr];
        port->latch = data[port->io->r_port];
        vk_avr_drive_port(port);
        changed = true;
    }
    return changed;
}

static vk_string describe(const void *processor, const vk_origin *origin) {
    const vk_avr *machine = processor;
    return vk_debug_info_text(machine->debug, origin->calls, origin->depth);
}

static bool report_crash(const vk_avr *machine, vk_error *error) {
    vk_origin origin = vk_avr_origin(machine, machine->core->cycle);
    vk_string place = describe(machine, &origin);
    return VK_FAIL(error, "the program crashed at %s, at address 0x%x%s%s; was it built for %s?",
                   vk_time_text(origin.time).text, machine->pc, *place.text ? " in " : "",
                   place.text, machine->core->mmcu);
}

static bool watchdog_is_armed(const vk_avr *machine) {
    const avr_watchdog_t *watchdog = vk_avr_peripheral(machine, "watchdog", 0);
    return watchdog && avr_regbit_get(machine->core, watchdog->wde);
}

/* While INT0 or INT1 is low, enabled or not, libsimavr would look at it on every cycle. They are an
 * Uno's pins 2 and 3, where many a display is. */
static void stop_polling_levels(avr_t *core) {
    for (unsigned i = 0; i < EXTINT_COUNT; i++)
        avr_extint_set_strict_lvl_trig(core, (uint8_t)i, 0);
}

/* libsimavr clears the registers and timers, but not what we keep for them. */
static void follow_reset(vk_avr *machine) {
    machine->twi = (vk_avr_twi){.io = machine->twi.io};
    machine->spi = (vk_avr_spi){.io = machine->spi.io};
    machine->depth = 0;
    stop_polling_levels(machine->core);
    for (vk_avr_port *port = machine->ports; port < machine->ports + machine->port_count; port++) {
        *port = (vk_avr_port){.machine = machine, .io = port->io, .first_pin = port->first_pin};
        vk_avr_drive_port(port);
    }
    vk_wiring_flush(&machine->wiring,
                    &(vk_origin){.time = vk_avr_time(machine, machine->core->cycle)});
}

/* With interrupts off, only the watchdog ends a sleep or a jump to itself. */
static bool has_halted(const vk_avr *machine, unsigned opcode) {
    const unsigned jump_to_itself = 0xCFFF;
    avr_t *core = machine->core;
    if (core->state != cpu_Done &&
        (opcode != jump_to_itself || core->sreg[S_I] || core->cycle_timers.timer))
        return false;
    if (!watchdog_is_armed(machine))
        return true;
    if (core->state == cpu_Done) {
        core->state = cpu_Sleeping;
        core->cycle += SLEEP_CYCLES;
    }
    return false;
}

static bool run(vk_firmware *firmware, vk_error *error) {
    vk_avr *machine = (vk_avr *)firmware;
    avr_t *core = machine->core;
    while (vk_avr_time(machine, core->cycle) < firmware->until) {
        bool running = core->state == cpu_Running && core->pc < core->flashend;
        unsigned opcode = running ? core->flash[core->pc] + core->flash[core->pc + 1] * 256U : 0;
        unsigned sp = stack_pointer(core);
        machine->pc = core->pc;
        bool resets = core->run != avr_callback_run_raw; /* the watchdog has put in its own */
        core->run(core);
        if (resets) {
            follow_reset(machine);
            continue;
        }
        /* Only a store changes a port, and stores are from 0x8000 to 0xBFFF. */
        if ((opcode & 0xC000) == 0x8000 && ports_changed(machine) && machine->wiring.changed) {
            vk_origin origin = vk_avr_origin(machine, core->cycle);
            vk_wiring_flush(&machine->wiring, &origin);
        }
        if ((opcode & 0xFC00) == 0x9400 || (opcode & 0xF000) == 0xD000)
            follow_calls(machine, opcode, sp);
        if (core->state == cpu_Crashed)
            return report_crash(machine, error);
        if (has_halted(machine, opcode)) {
            firmware->halted = true;
            break;
        }
    }
    return true;
}

static void skip_sleep(avr_t *core, avr_cycle_count_t cycles) {
    (void)core, (void)cycles;
}

static void drop_log(avr_t *core, const int level, const char *format, va_list arguments) {
    (void)core, (void)level, (void)format, (void)arguments;
}

static void print_serial(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    fputc((int)byte, stderr);
}

/* libsimavr sleeps on the wall clock, when the program does and when it polls a UART. */
static void run_flat_out(const vk_avr *machine) {
    machine->core->sleep = skip_sleep;
    avr_uart_t *uart = NULL;
    for (unsigned i = 0; (uart = vk_avr_peripheral(machine, "uart", i)); i++) {
        uart->flags = 0;
        avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, print_serial, NULL);
    }
}

static bool make_core(vk_avr *machine, vk_avr_image *image, const char *path, const char *mcu,
                      vk_error *error) {
    const char *by_default = *image->mcu.text ? image->mcu.text : "atmega328p";
    vk_short_string name = vk_format_short("%s", mcu ? mcu : by_default);
    for (char *letter = name.text; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    avr_global_logger_set(drop_log);
    avr_t *core = machine->core = avr_make_mcu_by_name(name.text);
    if (!core)
        return VK_FAIL(error,
                       "libsimavr has no '%s'; give --mcu with a part that it has, such as "
                       "atmega328p, atmega2560 or attiny85",
                       name.text);
    avr_init(core);
    if (image->flash_size > core->flashend + 1)
        return VK_FAIL(error, "%s: holds %zu bytes of code, and %s has room for %u; check --mcu",
                       path, image->flash_size, name.text, core->flashend + 1);
    avr_loadcode(core, image->flash, (uint32_t)image->flash_size, 0);
    avr_eeprom_desc_t eeprom = {image->eeprom, 0,
                                (uint32_t)VK_MIN(image->eeprom_size, core->e2end + 1)};
    if (eeprom.size)
        avr_ioctl(core, AVR_IOCTL_EEPROM_SET, &eeprom);
    return true;
}

bool vk_avr_load(vk_avr *machine, vk_circuit *circuit, const char *path, const char *mcu,
                 double hertz, vk_error *error) {
    vk_avr_image *image = calloc(1, sizeof *image);
    bool ok = (image || VK_NO_MEMORY(error)) && vk_avr_image_read(image, path, error) &&
              make_core(machine, image, path, mcu, error);
    free(image);
    if (!ok)
        return false;
    machine->firmware = (vk_firmware){.run = run, .circuit = circuit};
    machine->wiring.circuit = circuit;
    machine->wiring.describe = describe;
    machine->debug = vk_debug_info_open(path, false);
    machine->core->frequency = (uint32_t)hertz;
    machine->cycle_time = (double)VK_SECOND / hertz;
    run_flat_out(machine);
    stop_polling_levels(machine->core);
    if (!vk_avr_connect_ports(machine, error))
        return false;
    vk_avr_attach_twi(machine);
    vk_avr_attach_spi(machine);
    return true;
}

void vk_avr_close(vk_avr *machine) {
    vk_debug_info_close(machine->debug);
    if (machine->core)
        avr_terminate(machine->core);
}
