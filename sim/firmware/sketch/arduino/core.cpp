/* Pins, time and the main loop. */
#include "Arduino.h"
#include "simulator.h"

namespace {

/* Reading the clock takes simulated time. Otherwise a loop that polls it would never end. */
constexpr uint64_t tick_ns = 1000;

/* As on an AVR, the output latch keeps its value when a pin becomes an output.
 * INPUT clears the latch, and INPUT_PULLUP sets it. */
struct {
    bool output, latch;
} pins[256];

void update(uint8_t pin) {
    vk_sketch_call();
    vk_sketch_drive(pin, !pins[pin].output ? VK_SKETCH_RELEASED
                         : pins[pin].latch ? VK_SKETCH_HIGH
                                           : VK_SKETCH_LOW);
}

} // namespace

void pinMode(uint8_t pin, uint8_t mode) {
    pins[pin].output = mode == OUTPUT;
    if (mode != OUTPUT)
        pins[pin].latch = mode == INPUT_PULLUP;
    update(pin);
}

void digitalWrite(uint8_t pin, uint8_t level) {
    pins[pin].latch = level != LOW;
    update(pin);
}

int digitalRead(uint8_t pin) {
    vk_sketch_call();
    return vk_sketch_sense(pin);
}

void shiftOut(uint8_t data, uint8_t clock, uint8_t order, uint8_t value) {
    for (int i = 0; i < 8; i++) {
        digitalWrite(data, bitRead(value, order == LSBFIRST ? i : 7 - i));
        digitalWrite(clock, HIGH);
        digitalWrite(clock, LOW);
    }
}

uint8_t shiftIn(uint8_t data, uint8_t clock, uint8_t order) {
    int value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock, HIGH);
        value |= digitalRead(data) << (order == LSBFIRST ? i : 7 - i);
        digitalWrite(clock, LOW);
    }
    return uint8_t(value);
}

int analogRead(uint8_t /* pin */) {
    delayMicroseconds(112);
    return 512;
}

void analogWrite(uint8_t /* pin */, int /* value */) {
    vk_sketch_call();
}

void analogReference(uint8_t /* source */) {}

void attachInterrupt(uint8_t /* number */, void (* /* handler */)(), int /* mode */) {}

void detachInterrupt(uint8_t /* number */) {}

void tone(uint8_t /* pin */, unsigned /* hertz */, unsigned long /* milliseconds */) {
    vk_sketch_call();
}

void noTone(uint8_t /* pin */) {
    vk_sketch_call();
}

unsigned long pulseIn(uint8_t /* pin */, uint8_t /* level */, unsigned long timeout_us) {
    delayMicroseconds(unsigned(timeout_us));
    return 0;
}

void vk_arduino_cycles(unsigned long count) {
    vk_sketch_wait((uint32_t(count) * UINT64_C(1000000000) + F_CPU - 1) / F_CPU);
}

unsigned long millis() {
    vk_sketch_wait(tick_ns);
    return uint32_t(vk_sketch_now() / 1000000);
}

unsigned long micros() {
    vk_sketch_call();
    return uint32_t(vk_sketch_now() / 1000);
}

void delay(unsigned long milliseconds) {
    vk_sketch_wait(uint32_t(milliseconds) * UINT64_C(1000000));
}

void delayMicroseconds(unsigned microseconds) {
    vk_sketch_wait(microseconds * UINT64_C(1000));
}

__attribute__((weak)) void yield() {
    vk_sketch_wait(tick_ns);
}

/* The linker redirects the sketch's calls of exit() to this function. */
extern "C" void __wrap_exit(int /* status */) { // NOLINT(bugprone-reserved-identifier)
    vk_sketch_halt();
}

void vk_sketch_main() {
    setup();
    for (;;) {
        loop();
        vk_sketch_wait(tick_ns);
    }
}
