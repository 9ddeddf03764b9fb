/* An AVR on libsimavr, with its pins connected to a circuit. */
#ifndef VK_AVR_MACHINE_H
#define VK_AVR_MACHINE_H

#include "sim/firmware/avr/image.h"
#include "sim/firmware/elf/debug_info.h"
#include "sim/firmware/firmware.h"
#include "sim/firmware/wiring.h"

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <sim_avr.h>

enum { VK_AVR_PORTS = VK_MCU_PINS / 8, VK_AVR_STACK = 64 };

typedef struct vk_avr vk_avr;

/* A pin's number is eight times its port, from A, plus its bit. */
typedef struct {
    int scl, sda, sck, mosi, miso; /* VK_NO_PIN on a part that we do not know */
    bool uno;                      /* its pins have Arduino's numbers */
} vk_avr_layout;

typedef struct {
    vk_avr *machine;
    avr_ioport_t *io;
    int first_pin;
    uint8_t direction, latch; /* as last seen */
    uint8_t twi_pins, twi_low;
    uint8_t spi_pins, spi_high;
} vk_avr_port;

typedef struct {
    avr_twi_t *io;
    enum { VK_TWI_IDLE, VK_TWI_START, VK_TWI_BYTE, VK_TWI_STOP } doing;
    unsigned step;
    unsigned out, in; /* nine bits, the first highest */
    bool holds_bus, at_address, reading;
    vk_origin begun;
} vk_avr_twi;

typedef struct {
    avr_spi_t *io;
    bool busy;
    unsigned step;
    uint8_t out, in, received;
    vk_origin begun;
} vk_avr_spi;

struct vk_avr {
    vk_firmware firmware; /* must stay first: `run` finds the machine from its address */
    vk_wiring wiring;
    vk_debug_info *debug; /* or NULL */
    avr_t *core;
    double cycle_time;
    vk_avr_layout layout;
    vk_avr_port ports[VK_AVR_PORTS];
    unsigned port_count;
    vk_avr_twi twi;
    vk_avr_spi spi;
    uint32_t pc; /* of the instruction under way */
    struct {
        uint32_t pc;
        unsigned sp; /* before the call */
    } stack[VK_AVR_STACK];
    unsigned depth;
};

/* machine.c; `machine` is zeroed, and `circuit` is powered. `mcu` may be NULL. */
bool vk_avr_load(vk_avr *machine, vk_circuit *circuit, const char *path, const char *mcu,
                 double hertz, vk_error *error);
void vk_avr_close(vk_avr *machine);

/* Where the program is, at this cycle. */
vk_origin vk_avr_origin(const vk_avr *machine, avr_cycle_count_t cycle);

static inline vk_time vk_avr_time(const vk_avr *machine, avr_cycle_count_t cycle) {
    return (vk_time)((double)(int64_t)cycle * machine->cycle_time);
}

/* The nth of libsimavr's peripherals of a kind, or NULL. */
void *vk_avr_peripheral(const vk_avr *machine, const char *kind, unsigned nth);

/* Takes a register from libsimavr's own peripheral. With no handler it is plain memory. */
void vk_avr_claim(vk_avr *machine, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write);

/* ports.c */
bool vk_avr_connect_ports(vk_avr *machine, vk_error *error);
vk_avr_port *vk_avr_port_of(vk_avr *machine, int pin);
void vk_avr_drive_port(vk_avr_port *port);

/* What a peripheral reads from a pin. */
bool vk_avr_sample(vk_avr *machine, int pin, const vk_origin *origin);

static inline void vk_avr_put_bit(uint8_t *bits, int pin, bool set) {
    *bits = (uint8_t)((*bits & ~(1 << pin % 8)) | set << pin % 8);
}

/* twi.c and spi.c: masters that move their pins, which libsimavr's do not. */
void vk_avr_attach_twi(vk_avr *machine);
void vk_avr_attach_spi(vk_avr *machine);

#endif
