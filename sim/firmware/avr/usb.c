/* The USB port of an ATmega32U4, as far as a Leonardo's Serial needs it. A computer is there from
 * the start: it resets the port, configures it and opens a terminal. Bulk endpoints then carry the
 * serial text, with no delay. Descriptors, frames and suspend are not modelled. */
#include "sim/firmware/avr/machine.h"

enum { UDINT = 0xE1, UDIEN, UDADDR };
enum { UEINTX = 0xE8, UENUM, UECONX = 0xEB, UECFG0X, UECFG1X, UESTA0X, UESTA1X };
enum { UEIENX = 0xF0, UEDATX, UEBCLX };
enum { GENERAL_VECTOR = 10, ENDPOINT_VECTOR = 11 };
enum { EORST_BIT = 3, RXSTP_BIT = 3 };
enum { TXINI = 0x01, RXOUTI = 0x04, RXSTPI = 0x08, RWAL = 0x20, FIFOCON = 0x80 }; /* in UEINTX */
enum { TYPE_AND_DIRECTION = 0xC1, BULK_OUT = 0x80, BULK_IN = 0x81 };              /* in UECFG0X */
enum { CFGOK = 0x80, ENDPOINT_SIZE = 64, REQUEST_SIZE = 8 };

static const uint8_t requests[][REQUEST_SIZE] = {
    {0x00, 0x09, 1}, /* SET_CONFIGURATION 1 */
    {0x21, 0x22, 3}, /* SET_CONTROL_LINE_STATE, with DTR and RTS on */
};

static unsigned endpoint(const vk_avr *machine) {
    return machine->core->data[UENUM] % VK_COUNT(machine->usb.types);
}

static unsigned endpoint_type(const vk_avr *machine) {
    return machine->usb.types[endpoint(machine)] & TYPE_AND_DIRECTION;
}

static unsigned bytes_waiting(const vk_avr *machine) {
    const vk_serial *serial = &machine->wiring.world.serial;
    vk_time now = vk_avr_time(machine, machine->core->cycle);
    unsigned count = 0;
    if (!endpoint(machine))
        return machine->usb.has_request ? REQUEST_SIZE - machine->usb.read : 0;
    while (endpoint_type(machine) == BULK_OUT && count < ENDPOINT_SIZE &&
           serial->taken + count < serial->input.count &&
           serial->input.at[serial->taken + count].time <= now)
        count++;
    return count;
}

static void send_next_request(vk_avr *machine) {
    vk_avr_usb *usb = &machine->usb;
    usb->read = 0;
    usb->has_request = usb->request < VK_COUNT(requests);
    if (usb->has_request)
        avr_raise_interrupt(machine->core, &usb->setup_vector);
    else
        machine->wiring.world.serial.is_open = true;
}

static uint8_t read_register(avr_t *core, avr_io_addr_t address, void *context) {
    vk_avr *machine = context;
    vk_avr_usb *usb = &machine->usb;
    unsigned waiting = bytes_waiting(machine);
    switch (address) {
    case UEINTX:
        if (!endpoint(machine))
            return TXINI | (usb->has_request ? RXSTPI : 0);
        if (endpoint_type(machine) == BULK_OUT)
            return waiting ? RXOUTI | RWAL | FIFOCON : 0;
        return TXINI | RWAL | FIFOCON;
    case UEDATX:
        if (!waiting)
            return 0;
        return endpoint(machine) ? vk_serial_take(&machine->wiring.world.serial)
                                 : requests[usb->request][usb->read++];
    case UEBCLX:
        if (endpoint_type(machine) == BULK_OUT)
            machine->wiring.last_serial_read = vk_avr_time(machine, core->cycle);
        return (uint8_t)waiting;
    case UESTA0X:
        return CFGOK;
    default:
        return core->data[address];
    }
}

static void write_register(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    vk_avr *machine = context;
    vk_avr_usb *usb = &machine->usb;
    core->data[address] = value;
    if (address == UDIEN && value >> EORST_BIT & 1 && !usb->is_attached) {
        usb->is_attached = true;
        usb->request = 0;
        avr_raise_interrupt(core, &usb->reset_vector);
    } else if (address == UEIENX && value >> RXSTP_BIT & 1 && !endpoint(machine)) {
        send_next_request(machine);
    } else if (address == UEINTX && !(value & RXSTPI) && !endpoint(machine) && usb->has_request) {
        usb->request++;
        send_next_request(machine);
    } else if (address == UECFG0X) {
        usb->types[endpoint(machine)] = value;
    } else if (address == UEDATX && endpoint_type(machine) == BULK_IN) {
        vk_serial_print(&machine->wiring.world.serial, value);
    }
}

void vk_avr_attach_usb(vk_avr *machine) {
    vk_avr_usb *usb = &machine->usb;
    if (!machine->family->has_usb)
        return;
    usb->reset_vector = (avr_int_vector_t){.vector = GENERAL_VECTOR,
                                           .enable = AVR_IO_REGBIT(UDIEN, EORST_BIT),
                                           .raised = AVR_IO_REGBIT(UDINT, EORST_BIT),
                                           .raise_sticky = 1};
    usb->setup_vector =
        (avr_int_vector_t){.vector = ENDPOINT_VECTOR, .enable = AVR_IO_REGBIT(UEIENX, RXSTP_BIT)};
    avr_register_vector(machine->core, &usb->reset_vector);
    avr_register_vector(machine->core, &usb->setup_vector);
    for (unsigned address = UDINT; address <= UEBCLX; address++)
        vk_avr_claim(machine, (avr_io_addr_t)address, read_register, write_register);
}
