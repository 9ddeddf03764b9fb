#include "Wire.h"
#include "simulator.h"

/* Wire is initialised before any constructor runs, because libraries use it in their constructors.
 */
TwoWire Wire;

bool TwoWire::begin() {
    end();
    return true;
}

bool TwoWire::begin(int /* own_address */) {
    return begin();
}

/* An ESP's core takes -1 for the usual pin. */
bool TwoWire::begin(int sda, int scl, uint32_t hertz) {
    sda_ = sda < 0 ? sda_ : uint8_t(sda);
    scl_ = scl < 0 ? scl_ : uint8_t(scl);
    vk_sketch_move_i2c(scl_, sda_);
    setClock(hertz);
    return begin();
}

void TwoWire::end() {
    set(scl_, true, 1);
    set(sda_, true, 1);
}

void TwoWire::setClock(uint32_t hertz) {
    if (hertz)
        quarter_ns_ = max(250000000 / hertz, 1U);
}

/* Sets a line, then waits for `quarters` quarters of a clock period.
 * Like real I2C hardware, it first waits until a released SCL is really high. */
void TwoWire::set(uint8_t pin, bool high, unsigned quarters) const {
    vk_sketch_drive(pin, high ? VK_SKETCH_RELEASED : VK_SKETCH_LOW);
    while (high && pin == scl_ && !vk_sketch_sense(pin))
        vk_sketch_wait(quarter_ns_);
    vk_sketch_wait(uint64_t{quarters} * quarter_ns_);
}

bool TwoWire::clock(bool high) const {
    set(sda_, high, 1);
    set(scl_, true, 2);
    bool level = vk_sketch_sense(sda_);
    set(scl_, false, 1);
    return level;
}

bool TwoWire::send(int value) const {
    for (int i = 7; i >= 0; i--)
        clock(bitRead(value, i));
    return !clock(true);
}

bool TwoWire::start(int address) const {
    set(sda_, true, 1);
    set(scl_, true, 2);
    set(sda_, false, 2);
    set(scl_, false, 1);
    bool answered = send(address);
    vk_sketch_note_address(unsigned(address) >> 1, answered);
    return answered;
}

void TwoWire::finish() const {
    set(sda_, false, 1);
    set(scl_, true, 2);
    set(sda_, true, 2);
}

void TwoWire::beginTransmission(int address) {
    address_ = address;
    sent_count_ = 0;
}

size_t TwoWire::write(uint8_t value) {
    if (sent_count_ == BUFFER_LENGTH)
        return 0;
    sent_[sent_count_++] = value;
    return 1;
}

size_t TwoWire::write(int value) {
    return write(uint8_t(value));
}

size_t TwoWire::write(unsigned value) {
    return write(uint8_t(value));
}

size_t TwoWire::write(long value) {
    return write(uint8_t(value));
}

size_t TwoWire::write(unsigned long value) {
    return write(uint8_t(value));
}

uint8_t TwoWire::endTransmission(bool stop) {
    uint8_t status = start(address_ << 1) ? 0 : 2;
    for (unsigned i = 0; i < sent_count_ && !status; i++)
        status = send(sent_[i]) ? 0 : 3;
    sent_count_ = 0;
    if (stop || status)
        finish();
    return status;
}

uint8_t TwoWire::requestFrom(int address, int count, bool stop) {
    bool answered = start(address << 1 | 1);
    count = answered ? min(count, BUFFER_LENGTH) : 0;
    for (next_ = received_count_ = 0; received_count_ < count; received_count_++) {
        int value = 0;
        for (int i = 0; i < 8; i++)
            value = value << 1 | clock(true);
        received_[received_count_] = uint8_t(value);
        bool is_last = received_count_ + 1 == count;
        if (!clock(is_last) && is_last)
            vk_sketch_note_covered_nack();
    }
    if (stop || !answered)
        finish();
    return received_count_;
}

int TwoWire::available() {
    return received_count_ - next_;
}

int TwoWire::peek() {
    return available() ? received_[next_] : -1;
}

int TwoWire::read() {
    return available() ? received_[next_++] : -1;
}
