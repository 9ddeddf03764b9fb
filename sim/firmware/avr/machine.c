#include "sim/firmware/avr/machine.h"

#include "sim/base/units.h"

#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_uart.h>
#include <avr_watchdog.h>
#include <ctype.h>

enum { SLEEP_CYCLES = 64 }; /* the time step while the program waits for the watchdog */

void *vk_avr_peripheral(const vk_avr *machine, const char *kind, unsigned nth) {
    for (avr_io_t *io = machine->core->io_port; io; io = io->next) {
        if (!io->kind || strcmp(io->kind, kind) != 0)
            continue;
        if (nth == 0)
            return io;
        nth--;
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

static bool is_rcall(unsigned opcode) {
    return (opcode & 0xF000) == 0xD000;
}

static bool is_call(unsigned opcode) {
    const unsigned rcall_next = 0xD000;   /* the compiler uses "rcall .+0" to reserve stack space */
    return (opcode & 0xFE0E) == 0x940E || /* call */
           (opcode & 0xFFEF) == 0x9509 || /* icall, eicall */
           (is_rcall(opcode) && opcode != rcall_next);
}

static bool is_return(unsigned opcode) {
    return (opcode & 0xFFEF) == 0x9508; /* ret, reti */
}

/* A quick test that is true for all calls and returns, and for some other instructions. */
static bool may_call_or_return(unsigned opcode) {
    return (opcode & 0xFC00) == 0x9400 || is_rcall(opcode);
}

/* All instructions that can write a port register have opcodes from 0x8000 to 0xBFFF. */
static bool may_write_port(unsigned opcode) {
    return (opcode & 0xC000) == 0x8000;
}

/* Keeps a list of the active calls, because return addresses cannot be found on the AVR's stack. */
static void follow_calls(vk_avr *machine, unsigned opcode, unsigned sp_before) {
    bool call = is_call(opcode);
    if (!call && !is_return(opcode))
        return;
    unsigned sp = call ? sp_before : stack_pointer(machine->core);
    /* The stack grows down. A call has ended once the stack pointer is back at its old value. */
    while (machine->depth && machine->stack[machine->depth - 1].sp <= sp)
        machine->depth--;
    if (call && machine->depth < VK_AVR_STACK) {
        machine->stack[machine->depth].pc = machine->pc;
        machine->stack[machine->depth++].sp = sp;
    }
}

/* libsimavr does not report changes of a pin's direction, so this checks the registers. */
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

/* By default, libsimavr polls INT0 and INT1 on every cycle while they are low, even if they are
 * disabled. That is slow, and displays are often connected there: to pins 2 and 3 of an Uno. */
static void stop_polling_levels(avr_t *core) {
    for (unsigned i = 0; i < EXTINT_COUNT; i++)
        avr_extint_set_strict_lvl_trig(core, (uint8_t)i, 0);
}

/* On a reset, libsimavr clears its registers and timers. This clears vksim's own state. */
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
    bool loops_forever = opcode == jump_to_itself && !core->sreg[S_I] && !core->cycle_timers.timer;
    if (core->state != cpu_Done && !loops_forever)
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
        /* The watchdog resets the core by replacing its run function. */
        bool resets = core->run != avr_callback_run_raw;
        core->run(core);
        if (resets) {
            follow_reset(machine);
            continue;
        }
        if (may_write_port(opcode) && ports_changed(machine) && machine->wiring.changed) {
            vk_origin origin = vk_avr_origin(machine, core->cycle);
            vk_wiring_flush(&machine->wiring, &origin);
        }
        if (may_call_or_return(opcode))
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

/* By default, libsimavr waits in real time when the program sleeps or polls a UART. This turns the
 * waits off, and sends UART output to standard error. */
static void run_at_full_speed(const vk_avr *machine) {
    machine->core->sleep = skip_sleep;
    for (unsigned i = 0;; i++) {
        avr_uart_t *uart = vk_avr_peripheral(machine, "uart", i);
        if (!uart)
            break;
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
    avr_t *core = avr_make_mcu_by_name(name.text);
    machine->core = core;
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
    run_at_full_speed(machine);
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
