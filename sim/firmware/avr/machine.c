/* The run loop: one instruction at a time, with a look at the ports and the calls after each. */
#include "sim/firmware/avr/machine.h"

#include "sim/base/units.h"

#include <avr_watchdog.h>

enum { SLEEP_CYCLES = 64 }; /* the time step while the program waits for the watchdog */

static unsigned stack_pointer(const avr_t *core) {
    return core->data[R_SPL] + core->data[R_SPH] * 256U;
}

vk_origin vk_avr_origin(const vk_avr *machine, avr_cycle_count_t cycle) {
    vk_origin origin = {vk_avr_time(machine, cycle), 1, {machine->pc}};
    for (unsigned i = machine->depth; i-- && origin.depth < VK_CALL_DEPTH;)
        origin.calls[origin.depth++] = machine->stack[i].pc;
    return origin;
}

vk_string vk_avr_describe(const void *processor, const vk_origin *origin) {
    const vk_avr *machine = processor;
    return vk_debug_info_text(machine->debug, origin->calls, origin->depth);
}

/* A quick test that is true for all calls and returns, and for some other instructions. */
static bool may_call_or_return(unsigned opcode) {
    return (opcode & 0xFC00) == 0x9400 || vk_op_is_rcall(opcode);
}

/* All instructions that can write a port register have opcodes from 0x8000 to 0xBFFF. */
static bool may_write_port(unsigned opcode) {
    return (opcode & 0xC000) == 0x8000;
}

static void push_call(vk_avr *machine, unsigned sp_before) {
    if (machine->depth == VK_AVR_STACK)
        return;
    machine->stack[machine->depth].pc = machine->pc;
    machine->stack[machine->depth++].sp = sp_before;
}

/* Keeps a list of the active calls, because return addresses cannot be found on the AVR's stack. */
static void follow_calls(vk_avr *machine, unsigned opcode, unsigned sp_before) {
    bool call = vk_op_is_call(opcode);
    if (!call && !vk_op_is_return(opcode))
        return;
    unsigned sp = call ? sp_before : stack_pointer(machine->core);
    /* The stack grows down. A call has ended once the stack pointer is back at its old value. */
    while (machine->depth && machine->stack[machine->depth - 1].sp <= sp)
        machine->depth--;
    if (call)
        push_call(machine, sp);
    if (opcode == VK_OP_RETI)
        vk_avr_update_pin_interrupts(machine);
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

static bool report_crash(const vk_avr *machine, vk_error *error) {
    vk_origin origin = vk_avr_origin(machine, machine->core->cycle);
    vk_string place = vk_avr_describe(machine, &origin);
    return VK_FAIL(error,
                   "the program crashed at %s, at address 0x%x%s%s; has its stack or an array "
                   "overflowed, and was it built for %s?",
                   vk_time_text(origin.time).text, machine->pc, *place.text ? " in " : "",
                   place.text, machine->core->mmcu);
}

bool vk_avr_watchdog_is_armed(const vk_avr *machine) {
    const avr_watchdog_t *watchdog = vk_avr_peripheral(machine, "watchdog", 0);
    return watchdog && avr_regbit_get(machine->core, watchdog->wde);
}

/* On a reset, libsimavr clears its registers and timers. This clears vksim's own state. */
static void follow_reset(vk_avr *machine) {
    machine->twi = (vk_avr_twi){.io = machine->twi.io};
    machine->spi.busy = false;
    machine->usb.is_attached = machine->usb.has_request = false;
    machine->sleep.is_asleep = false;
    machine->depth = machine->port_read.instructions_left = 0;
    vk_avr_reset_clock(machine);
    vk_avr_update_pin_interrupts(machine);
    for (vk_avr_port *port = machine->ports; port < machine->ports + machine->port_count; port++) {
        *port = (vk_avr_port){.machine = machine, .io = port->io, .first_pin = port->first_pin};
        vk_avr_drive_port(port);
    }
    vk_wiring_flush(&machine->wiring,
                    &(vk_origin){.time = vk_avr_time(machine, machine->core->cycle)});
}

/* With interrupts off, only the watchdog ends a sleep or a jump to itself. */
static bool has_halted(const vk_avr *machine, unsigned opcode) {
    avr_t *core = machine->core;
    bool loops_forever =
        opcode == VK_OP_JUMP_TO_ITSELF && !core->sreg[S_I] && !core->cycle_timers.timer;
    if (core->state != cpu_Done && !loops_forever)
        return false;
    if (!vk_avr_watchdog_is_armed(machine))
        return true;
    if (core->state == cpu_Done) {
        core->state = cpu_Sleeping;
        core->cycle += SLEEP_CYCLES;
    }
    return false;
}

/* libsimavr takes no time to enter a handler. The part takes four cycles, or five if its addresses
 * have three bytes. */
static void follow_interrupt(vk_avr *machine, unsigned handlers_before) {
    avr_t *core = machine->core;
    core->cycle += 2U + core->address_size;
    push_call(machine, stack_pointer(core) + core->address_size);
    if (!handlers_before)
        machine->interrupted_depth = machine->depth;
}

/* Returns the instruction's opcode, or 0 if the core was not running. */
static unsigned step(vk_avr *machine, vk_time now) {
    avr_t *core = machine->core;
    bool running = core->state == cpu_Running && core->pc < core->flashend;
    unsigned opcode = running ? vk_avr_word(core, core->pc) : 0;
    unsigned sp = stack_pointer(core);
    unsigned handlers = core->interrupts.running_ptr;
    if (running) {
        machine->pc = core->pc;
        machine->visits[core->pc / 2] = (now | 3) - !handlers;
    }
    if (machine->port_read.instructions_left)
        vk_avr_follow_port_read(machine, opcode);
    /* The watchdog resets the core by replacing its run function. */
    if (core->run != avr_callback_run_raw) {
        core->run(core);
        follow_reset(machine);
        return 0;
    }
    if (opcode == VK_OP_SLEEP)
        vk_avr_run_sleep_instruction(machine);
    else
        core->run(core);
    if (may_write_port(opcode) && ports_changed(machine)) {
        vk_origin origin = vk_avr_origin(machine, core->cycle);
        vk_wiring_flush(&machine->wiring, &origin);
    }
    if (may_call_or_return(opcode))
        follow_calls(machine, opcode, sp);
    if (machine->sleep.is_asleep && core->state == cpu_Running)
        vk_avr_wake(machine);
    if (core->interrupts.running_ptr > handlers)
        follow_interrupt(machine, handlers);
    return opcode;
}

bool vk_avr_run(vk_firmware *firmware, vk_error *error) {
    vk_avr *machine = (vk_avr *)firmware;
    avr_t *core = machine->core;
    vk_avr_feed_uart(machine, vk_avr_time(machine, core->cycle));
    for (;;) {
        vk_time now = vk_avr_time(machine, core->cycle);
        if (now >= vk_avr_next_stop(machine)) {
            if (now >= firmware->until)
                return true;
            vk_wiring_advance(&machine->wiring, now);
            vk_avr_feed_uart(machine, now);
        }
        unsigned opcode = step(machine, now);
        if (core->state == cpu_Crashed)
            return report_crash(machine, error);
        if (has_halted(machine, opcode)) {
            firmware->halted = true;
            return true;
        }
    }
}
