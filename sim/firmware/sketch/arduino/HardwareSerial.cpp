#include "Arduino.h"
#include "simulator.h"

HardwareSerial Serial;

void HardwareSerial::begin(unsigned long baud, int /* format */) {
    if (baud)
        byte_ns_ = 10 * UINT64_C(1000000000) / baud;
}

void HardwareSerial::drain_to(unsigned bytes) const {
    uint64_t covered = vk_sketch_now() + bytes * byte_ns_;
    if (idle_at_ > covered)
        vk_sketch_wait(idle_at_ - covered);
}

/* As on an Uno, this blocks while the buffer is full. Many loops have no other delay. */
size_t HardwareSerial::write(uint8_t value) {
    drain_to(64);
    idle_at_ = max(idle_at_, vk_sketch_now()) + byte_ns_;
    fputc(value, stderr);
    return 1;
}

void HardwareSerial::flush() {
    drain_to(0);
}

/* This takes simulated time, so that time advances while a sketch polls it. */
int HardwareSerial::available() {
    delayMicroseconds(1);
    return 0;
}

int HardwareSerial::read() {
    return available() - 1;
}

int HardwareSerial::peek() {
    return read();
}

void HardwareSerial::setTimeout(unsigned long milliseconds) {
    timeout_ = milliseconds;
}

long HardwareSerial::parseInt() const {
    delay(timeout_);
    return 0;
}

float HardwareSerial::parseFloat() const {
    return float(parseInt());
}

String HardwareSerial::readString() const {
    delay(timeout_);
    return "";
}

String HardwareSerial::readStringUntil(char /* end */) const {
    return readString();
}

size_t HardwareSerial::readBytes(void * /* bytes */, size_t /* count */) const {
    return readString().length();
}

size_t HardwareSerial::readBytesUntil(char /* end */, void *bytes, size_t count) const {
    return readBytes(bytes, count);
}
