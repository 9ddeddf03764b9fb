#include "SPI.h"
#include "simulator.h"

SPIClass SPI;

namespace {

void drive(unsigned pin, bool high) {
    vk_sketch_drive(pin, high ? VK_SKETCH_HIGH : VK_SKETCH_LOW);
}

} // namespace

void SPIClass::begin() {
    pinMode(SCK, OUTPUT);
    pinMode(MOSI, OUTPUT);
    setDataMode(settings_.mode);
}

void SPIClass::end() {
    pinMode(SCK, INPUT);
    pinMode(MOSI, INPUT);
}

void SPIClass::beginTransaction(SPISettings settings) {
    settings_ = settings;
    setDataMode(settings.mode);
}

void SPIClass::setBitOrder(uint8_t order) {
    settings_.order = order;
}

void SPIClass::setDataMode(uint8_t mode) {
    settings_.mode = mode;
    digitalWrite(SCK, mode & SPI_MODE2);
}

void SPIClass::setClockDivider(uint8_t divider) {
    settings_.hertz = uint32_t(F_CPU / max(divider, 1));
}

uint8_t SPIClass::transfer(uint8_t value) {
    uint64_t half_ns = 500000000 / max(settings_.hertz, 1);
    bool idle = settings_.mode & SPI_MODE2;
    bool late = settings_.mode & SPI_MODE1; /* bits are sampled on the second edge */
    int received = 0;
    for (int i = 0; i < 8; i++) {
        int place = settings_.order == LSBFIRST ? i : 7 - i;
        if (late)
            vk_sketch_wait(half_ns);
        drive(SCK, idle != late);
        drive(MOSI, bitRead(value, place));
        vk_sketch_wait(half_ns);
        received |= vk_sketch_sense(MISO) << place;
        drive(SCK, idle == late);
        if (!late)
            vk_sketch_wait(half_ns);
    }
    drive(SCK, idle);
    return uint8_t(received);
}

void SPIClass::transfer(void *bytes, size_t count) {
    for (auto *each = static_cast<uint8_t *>(bytes); count--; each++)
        *each = transfer(*each);
}
