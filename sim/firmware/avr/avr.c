/* Makes libsimavr's core, and puts vksim's own peripherals on it. */
#include "sim/base/units.h"
#include "sim/firmware/avr/machine.h"

#include <avr_eeprom.h>
#include <ctype.h>
#include <fcntl.h>
#include <unistd.h>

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

void vk_avr_write_register(avr_t *core, avr_io_addr_t address, uint8_t value) {
    int io = AVR_DATA_TO_IO(address);
    core->io[io].w.c(core, address, value, core->io[io].w.param);
}

void vk_avr_follow_register(vk_avr *machine, avr_io_addr_t address, avr_irq_notify_t notify) {
    if (address)
        avr_irq_register_notify(avr_iomem_getirq(machine->core, address, NULL, AVR_IOMEM_IRQ_ALL),
                                notify, machine);
}

static void drop_log(avr_t *core, const int level, const char *format, va_list arguments) {
    (void)core, (void)level, (void)format, (void)arguments;
}

/* libsimavr prints a line for each port that a part lacks. */
static void init_silently(avr_t *core) {
    fflush(stdout);
    int output = dup(STDOUT_FILENO);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    avr_init(core);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(output);
    close(nowhere);
}

/* Letters after the number mostly name a later process or a lower voltage, as in atmega8a. So a
 * part that libsimavr lacks runs on its twin without them. */
static avr_t *make_part_or_twin(const char *part, vk_remarks *remarks) {
    vk_short_string name = vk_format_short("%s", part);
    for (char *letter = name.text; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    avr_t *core = avr_make_mcu_by_name(name.text);
    for (size_t length = strlen(name.text);
         !core && length && strchr("ablpv", name.text[length - 1]);) {
        name.text[--length] = 0;
        core = avr_make_mcu_by_name(name.text);
        if (core)
            vk_remark(remarks, "%s runs as its twin %s; anything that it adds is not modelled",
                      part, name.text);
    }
    return core;
}

static bool make_core(vk_avr *machine, vk_avr_image *image, const vk_avr_program *program,
                      vk_error *error) {
    const char *by_default = *image->mcu.text ? image->mcu.text : "atmega328p";
    const char *part = program->part ? program->part : by_default;
    vk_remarks *remarks = vk_wiring_remarks(&machine->wiring);
    avr_global_logger_set(drop_log);
    avr_t *core = make_part_or_twin(part, remarks);
    machine->core = core;
    if (!core)
        return VK_FAIL(error,
                       "libsimavr has no '%s'; give --mcu with a board or a part that it has, such "
                       "as uno, mega, atmega328p, atmega2560 or attiny85",
                       part);
    init_silently(core);
    if (image->flash_size > core->flashend + 1)
        return VK_FAIL(error, "%s: holds %zu bytes of code, and %s has room for %u; check --mcu",
                       program->path, image->flash_size, part, core->flashend + 1);
    avr_loadcode(core, image->flash, (uint32_t)image->flash_size, 0);
    avr_eeprom_desc_t eeprom = {image->eeprom, 0,
                                (uint32_t)VK_MIN(image->eeprom_size, core->e2end + 1)};
    if (eeprom.size)
        avr_ioctl(core, AVR_IOCTL_EEPROM_SET, &eeprom);
    if (!program->part || program->rate_is_assumed)
        vk_remark(remarks, "runs on %s at %s (--mcu and --freq set these)", part,
                  vk_rate_text(program->hertz).text);
    machine->family = vk_avr_family_of(core->mmcu);
    machine->visits = calloc(core->flashend / 2 + 1, sizeof *machine->visits);
    vk_avr_attach_clock(machine, program->hertz, image->low_fuse);
    return machine->visits || VK_NO_MEMORY(error);
}

static bool connect(vk_avr *machine, vk_error *error) {
    vk_wiring *wiring = &machine->wiring;
    wiring->processor = machine;
    wiring->describe = vk_avr_describe;
    wiring->look = vk_avr_look;
    wiring->supply = 5;
    machine->watchdog = vk_avr_peripheral(machine, "watchdog", 0);
    vk_avr_attach_ports(machine);
    vk_avr_name_pins(machine);
    if (!vk_wiring_open(wiring, error))
        return false;
    vk_avr_attach_sleep(machine);
    vk_avr_attach_pin_interrupts(machine);
    vk_avr_attach_twi(machine);
    vk_avr_attach_spi(machine);
    vk_avr_attach_adc(machine);
    vk_avr_attach_uarts(machine);
    vk_avr_attach_usb(machine);
    return true;
}

/* An RTOS keeps the stacks of its tasks among the variables. */
static unsigned end_of_variables(const vk_debug_info *debug) {
    uint32_t end = vk_debug_info_address(debug, "__heap_start");
    end = end ? end : vk_debug_info_address(debug, "_end");
    return end < VK_AVR_RAM_IN_ELF || vk_debug_info_address(debug, "pxCurrentTCB")
               ? 0
               : end - VK_AVR_RAM_IN_ELF;
}

static void close_machine(vk_firmware *firmware) {
    vk_avr *machine = (vk_avr *)firmware;
    vk_debug_info_close(machine->debug);
    vk_wiring_close(&machine->wiring);
    if (machine->core)
        avr_terminate(machine->core);
    free(machine->core);
    free(machine->visits);
    free(machine);
}

vk_firmware *vk_avr_load(const vk_avr_program *program, vk_circuit *circuit, vk_error *error) {
    vk_avr *machine = calloc(1, sizeof *machine);
    vk_avr_image *image = calloc(1, sizeof *image);
    if (!machine || !image) {
        free(machine);
        free(image);
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    machine->firmware = (vk_firmware){
        .circuit = circuit, .wiring = &machine->wiring, .run = vk_avr_run, .close = close_machine};
    machine->wiring.circuit = circuit;
    machine->is_arduino = program->is_arduino;
    machine->debug = vk_debug_info_open(program->path, false);
    machine->end_of_variables = end_of_variables(machine->debug);
    bool ok = vk_avr_image_read(image, program->path, error) &&
              make_core(machine, image, program, error) && connect(machine, error);
    free(image);
    if (!ok)
        close_machine(&machine->firmware);
    return ok ? &machine->firmware : NULL;
}
