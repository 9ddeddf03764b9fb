#include "Arduino.h"
#include "simulator.h"

HardwareSerial Serial;

void HardwareSerial::begin(unsigned long baud, int /* format */) {
    if (baud)
        byte_ns_ = 10 * UINT64_C(1000000000) / baud;
    is_open_ = true;
    vk_sketch_open_serial();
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
    vk_sketch_print(value);
    return 1;
}

void HardwareSerial::flush() {
    drain_to(0);
}

/* This takes simulated time, so that time advances while a sketch polls it. */
int HardwareSerial::available() {
#ifdef VK_ESP
    constexpr uint8_t room = 255;
#else
    constexpr uint8_t room = 63;
#endif
    delayMicroseconds(1);
    for (int next = 0; is_open_ && (next = vk_sketch_receive(byte_ns_)) >= 0;) {
        if (count_ < room)
            received_[uint8_t(first_ + count_++)] = uint8_t(next);
    }
    return count_;
}

int HardwareSerial::peek() {
    return available() ? received_[first_] : -1;
}

int HardwareSerial::read() {
    if (!available())
        return -1;
    count_--;
    return received_[first_++];
}
