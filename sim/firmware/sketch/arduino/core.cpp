/* Pins, time and the main loop. */
#include "Arduino.h"
#include "pin_table.h"

namespace {

/* Reading the clock takes simulated time. Otherwise a loop that polls it would never end. */
constexpr uint64_t tick_ns = 1000;

vk_arduino_pin pins[256];

#if defined(ESP32)
unsigned analog_bits = 12;
#else
unsigned analog_bits = 10;
#endif
double analog_reference; /* in volts; 0 for the supply */

int pin_of_interrupt(uint8_t number) {
#ifdef VK_ESP
    return number;
#else
    return number < 2 ? number + 2 : -1;
#endif
}

} // namespace

vk_arduino_pin &vk_arduino_pin_at(uint8_t pin) {
    return pins[pin];
}

void vk_arduino_drive(uint8_t number) {
    const vk_arduino_pin &pin = pins[number];
    bool high = pin.is_spi ? pin.spi_level : pin.latch;
    if (!pin.output || (pin.open_drain && high))
        vk_sketch_drive(number, pin.pull);
    else
        vk_sketch_drive(number, high ? VK_SKETCH_HIGH : VK_SKETCH_LOW);
}

/* The output latch keeps its value when a pin becomes an output. On an AVR, the latch of an input
 * is its pull-up. */
void pinMode(uint8_t number, uint8_t mode) {
    vk_arduino_pin &pin = pins[number];
    pin.output = mode == OUTPUT;
    pin.pull = mode == INPUT_PULLUP ? VK_SKETCH_PULLED_UP : VK_SKETCH_RELEASED;
#ifdef VK_ESP
    pin.open_drain = mode == OUTPUT_OPEN_DRAIN;
    pin.output |= pin.open_drain;
    pin.is_spi = false; /* it goes back to being a plain pin */
    if (mode == VK_INPUT_PULLDOWN)
        pin.pull = VK_SKETCH_PULLED_DOWN;
#else
    if (mode != OUTPUT)
        pin.latch = mode == INPUT_PULLUP;
#endif
    vk_sketch_call();
    vk_arduino_drive(number);
}

void digitalWrite(uint8_t pin, uint8_t level) {
    pins[pin].latch = level != LOW;
#ifndef VK_ESP
    pins[pin].pull = level != LOW ? VK_SKETCH_PULLED_UP : VK_SKETCH_RELEASED;
#endif
    vk_sketch_call();
    vk_arduino_drive(pin);
}

int digitalRead(uint8_t pin) {
    vk_sketch_call();
    return vk_sketch_read(pin);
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

int analogRead(uint8_t pin) {
#if defined(ESP8266)
    pin = A0; /* it has no other */
#elif !defined(ESP32)
    pin = pin < A0 ? uint8_t(pin + A0) : pin;
#endif
    int steps = 1 << analog_bits;
    int result = int(vk_sketch_measure(pin, analog_reference) * steps);
    delayMicroseconds(112);
    return result < steps ? result : steps - 1;
}

#ifdef ESP32
void analogReadResolution(uint8_t bits) {
    analog_bits = constrain(bits, 1U, 16U);
}
#endif

void analogWrite(uint8_t /* pin */, int /* value */) {
    vk_sketch_call();
}

void analogReference(uint8_t source) {
#ifdef VK_ESP
    (void)source;
#else
    analog_reference = source == INTERNAL ? 1.1 : 0;
#endif
}

void interrupts() {
    vk_sketch_allow_interrupts(true);
}

void noInterrupts() {
    vk_sketch_allow_interrupts(false);
}

void attachInterrupt(uint8_t number, void (*handler)(), int mode) {
    unsigned causes = mode == VK_ON_LOW ? VK_SKETCH_ON_LOW : 0;
    causes |= mode == RISING || mode == CHANGE ? VK_SKETCH_ON_RISE : 0;
    causes |= mode == FALLING || mode == CHANGE ? VK_SKETCH_ON_FALL : 0;
#ifdef VK_ESP
    causes |= mode == ONHIGH ? VK_SKETCH_ON_HIGH : 0;
#endif
    vk_sketch_attach(unsigned(pin_of_interrupt(number)), handler, causes);
}

void detachInterrupt(uint8_t number) {
    vk_sketch_attach(unsigned(pin_of_interrupt(number)), nullptr, 0);
}

void tone(uint8_t /* pin */, unsigned /* hertz */, unsigned long /* milliseconds */) {
    vk_sketch_call();
}

void noTone(uint8_t /* pin */) {
    vk_sketch_call();
}

/* It waits for the end of a pulse that is under way, then for the next, and then for its end. */
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us) {
    uint64_t deadline = vk_sketch_now() + uint32_t(timeout_us) * UINT64_C(1000);
    uint64_t began = 0;
    for (int phase = 0; phase < 3; phase++) {
        began = vk_sketch_now();
        while ((vk_sketch_read(pin) == (level != LOW)) == (phase != 1)) {
            if (vk_sketch_now() >= deadline)
                return 0;
            vk_sketch_wait(tick_ns);
        }
    }
    return (vk_sketch_now() - began) / 1000;
}

void vk_arduino_cycles(unsigned long count) {
    vk_sketch_wait((uint32_t(count) * UINT64_C(1000000000) + F_CPU - 1) / F_CPU);
}

unsigned long millis() {
    vk_sketch_wait(tick_ns);
    return uint32_t(vk_sketch_clock() / 1000000);
}

unsigned long micros() {
    vk_sketch_call();
    return vk_sketch_clock() / 1000;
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
extern "C" void __wrap_exit(int status) { // NOLINT(bugprone-reserved-identifier)
    vk_sketch_exit(status);
}

void vk_sketch_main() {
    setup();
    for (;;) {
        loop();
        vk_sketch_end_loop();
        vk_sketch_wait(tick_ns);
    }
}
