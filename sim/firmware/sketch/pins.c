/* What the Arduino layer does to the pins and the serial port. */
#include "sim/firmware/sketch/state.h"

void vk_sketch_drive(unsigned pin, vk_sketch_level level) {
    vk_sketch *sketch = vk_running_sketch;
    vk_wiring *wiring = &sketch->wiring;
    if (pin >= VK_MCU_PINS)
        return;
    vk_pull pull = level == VK_SKETCH_PULLED_DOWN ? VK_PULL_DOWN : VK_NO_PULL;
    wiring->pins[pin].pull = level == VK_SKETCH_PULLED_UP ? VK_PULL_UP : pull;
    vk_wiring_set(wiring, (int)pin,
                  level >= VK_SKETCH_RELEASED ? VK_PIN_FLOATING : level == VK_SKETCH_HIGH);
    if (!wiring->changed_count)
        return;
    vk_origin origin = vk_sketch_origin(sketch, VK_CALLER());
    vk_wiring_drive(wiring, &origin);
}

int vk_sketch_sense(unsigned pin) {
    vk_origin origin = vk_sketch_origin(vk_running_sketch, VK_CALLER());
    return pin >= VK_MCU_PINS || vk_wiring_sample(&vk_running_sketch->wiring, (int)pin, &origin);
}

int vk_sketch_read(unsigned pin) {
    vk_origin origin = vk_sketch_origin(vk_running_sketch, VK_CALLER());
    return pin >= VK_MCU_PINS || vk_wiring_read(&vk_running_sketch->wiring, (int)pin, &origin);
}

double vk_sketch_measure(unsigned pin, double reference_volts) {
    vk_wiring *wiring = &vk_running_sketch->wiring;
    vk_origin origin = vk_sketch_origin(vk_running_sketch, VK_CALLER());
    double reference = reference_volts > 0 ? reference_volts : wiring->world.supply;
    return pin < VK_MCU_PINS ? vk_wiring_measure(wiring, (int)pin, reference, &origin) : 0;
}

void vk_sketch_move_i2c(unsigned scl, unsigned sda) {
    if (scl < VK_MCU_PINS && sda < VK_MCU_PINS)
        vk_wiring_move_i2c(&vk_running_sketch->wiring, (int)scl, (int)sda);
}

void vk_sketch_note_address(unsigned address, bool answered) {
    vk_origin origin = vk_sketch_origin(vk_running_sketch, VK_CALLER());
    vk_wiring_note_address(&vk_running_sketch->wiring, address, answered, &origin);
}

void vk_sketch_note_covered_nack(void) {
    vk_origin origin = vk_sketch_origin(vk_running_sketch, VK_CALLER());
    vk_wiring_note_covered_nack(&vk_running_sketch->wiring, &origin);
}

void vk_sketch_note_spi(unsigned mosi, unsigned miso) {
    vk_wiring *wiring = &vk_running_sketch->wiring;
    if (mosi >= VK_MCU_PINS || miso >= VK_MCU_PINS)
        return;
    wiring->uses_spi = true;
    wiring->mosi = (int)mosi;
    wiring->miso = (int)miso;
}

void vk_sketch_open_serial(void) {
    vk_running_sketch->wiring.world.serial.is_open = true;
    vk_running_sketch->serial_free = vk_running_sketch->now;
}

void vk_sketch_print(uint8_t byte) {
    vk_serial_print(&vk_running_sketch->wiring.world.serial, byte);
}

int vk_sketch_receive(uint64_t byte_time) {
    vk_sketch *sketch = vk_running_sketch;
    vk_serial *serial = &sketch->wiring.world.serial;
    vk_time start = VK_MAX(vk_serial_next(serial), sketch->serial_free);
    vk_time end = start + (vk_time)byte_time * VK_NS;
    sketch->wiring.last_serial_read = sketch->now;
    if (end > sketch->now)
        return -1;
    sketch->serial_free = end;
    return vk_serial_take(serial);
}
