/* Connects libsimavr's UARTs to the serial text. All of them print, and the first receives. */
#include "sim/firmware/avr/machine.h"

#define RETRY_TIME VK_MS /* while the receiver is off */

enum { UPM1 = 0x20 }; /* in UCSRC: there is a parity bit */

/* libsimavr always counts a parity bit, and misses a format that is set after the rate. */
static void correct_byte_time(avr_t *core, avr_uart_t *uart) {
    if (!uart->udrc.vector) /* a LIN block */
        return;
    unsigned divider = avr_regbit_get(core, uart->ubrrl) + 256U * avr_regbit_get(core, uart->ubrrh);
    unsigned bits = 1U + 5 + avr_regbit_get(core, uart->ucsz) + avr_regbit_get(core, uart->ucsz2) +
                    !!(core->data[uart->r_ucsrc] & UPM1) + 1 + avr_regbit_get(core, uart->usbs);
    /* Where UBRRH and UCSRC share an address, libsimavr's figure from the rate's write must do. */
    if (uart->ubrrh.reg != uart->r_ucsrc)
        uart->cycles_per_byte = (divider + 1) * (avr_regbit_get(core, uart->u2x) ? 8 : 16) * bits;
}

static void print(avr_irq_t *irq, uint32_t byte, void *context) {
    vk_avr *machine = context;
    avr_uart_t *uart = NULL;
    for (unsigned i = 0; (uart = vk_avr_peripheral(machine, "uart", i)); i++) {
        if (irq == uart->io.irq + UART_IRQ_OUTPUT)
            correct_byte_time(machine->core, uart);
    }
    vk_serial_print(&machine->wiring.world.serial, (uint8_t)byte);
}

void vk_avr_feed_uart(vk_avr *machine, vk_time now) {
    vk_serial *serial = &machine->wiring.world.serial;
    avr_uart_t *uart = machine->uart;
    bool is_open = uart && avr_regbit_get(machine->core, uart->rxen) && !machine->usb.is_attached;
    serial->is_open |= is_open;
    if (machine->next_serial > now && machine->uart_is_receiving)
        return;
    machine->uart_is_receiving = false;
    machine->next_serial = vk_serial_next(serial);
    if (machine->next_serial > now)
        return;
    if (!is_open || (machine->sleep.is_asleep && machine->sleep.mode)) {
        machine->next_serial = now + RETRY_TIME;
        return;
    }
    correct_byte_time(machine->core, uart);
    avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, vk_serial_take(serial));
    machine->uart_is_receiving = true;
    machine->next_serial = vk_avr_time(machine, machine->core->cycle + uart->cycles_per_byte);
}

void vk_avr_attach_uarts(vk_avr *machine) {
    avr_uart_t *uart = NULL;
    for (unsigned i = 0; (uart = vk_avr_peripheral(machine, "uart", i)); i++) {
        uart->flags = 0; /* or it would print by itself, and wait in real time when it is polled */
        avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, print, machine);
        if (!machine->uart || uart->name < machine->uart->name)
            machine->uart = uart;
    }
}
