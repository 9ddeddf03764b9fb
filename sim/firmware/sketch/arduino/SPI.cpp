#include "SPI.h"
#include "pin_table.h"

SPIClass SPI;

void SPIClass::set(uint8_t pin, bool high) const {
    vk_arduino_pin_at(pin).spi_level = high;
    vk_arduino_drive(pin);
}

/* SPI sets only the level of SCK and MOSI. Whether they are outputs is still up to pinMode. */
void SPIClass::take_pins(bool taken) {
    is_on_ = vk_arduino_pin_at(sck_).is_spi = vk_arduino_pin_at(mosi_).is_spi = taken;
    set(sck_, settings_.mode & SPI_MODE2);
    vk_arduino_drive(mosi_);
}

void SPIClass::begin() {
#ifndef VK_ESP
    /* An AVR stays the master only while SS is an output or high. */
    if (!vk_arduino_pin_at(SS).output)
        digitalWrite(SS, HIGH);
    pinMode(SS, OUTPUT);
    take_pins(true);
#endif
    pinMode(sck_, OUTPUT);
    pinMode(mosi_, OUTPUT);
    take_pins(true);
}

#ifdef ESP32
void SPIClass::begin(int sck, int miso, int mosi, int /* ss */) {
    sck_ = uint8_t(sck);
    miso_ = uint8_t(miso);
    mosi_ = uint8_t(mosi);
    begin();
}
#endif

/* An AVR's pins stay outputs, and go back to their latches. */
void SPIClass::end() {
    vk_sketch_call();
    take_pins(false);
#ifdef VK_ESP
    pinMode(sck_, INPUT);
    pinMode(mosi_, INPUT);
#endif
}

void SPIClass::beginTransaction(SPISettings settings) {
    settings_ = settings;
    setDataMode(settings.mode);
#ifndef VK_ESP
    take_pins(true); /* it writes the whole control register, with the enable bit */
#endif
}

void SPIClass::setBitOrder(uint8_t order) {
    settings_.order = order;
}

void SPIClass::setDataMode(uint8_t mode) {
    settings_.mode = mode;
    vk_sketch_call();
    set(sck_, mode & SPI_MODE2);
}

void SPIClass::setClockDivider(uint8_t divider) {
#ifdef VK_ESP
    setFrequency(16000000U / max(divider, 1U)); /* their cores give the same rates as an Uno */
#else
    setFrequency(uint32_t(F_CPU / max(divider, 1)));
#endif
}

void SPIClass::setFrequency(uint32_t hertz) {
    settings_.hertz = hertz;
}

/* The rate is the fastest that the divider can give without going over the one asked for. */
uint64_t SPIClass::half_clock_ns() const {
#ifdef VK_ESP
    constexpr uint64_t source = 80000000;
    uint64_t divider = (source - 1) / max(settings_.hertz, 1U) + 1;
#else
    constexpr uint64_t source = F_CPU;
    uint64_t divider = 2;
    while (divider < 128 && source / divider > settings_.hertz)
        divider *= 2;
#endif
    return divider * 500000000 / source;
}

uint8_t SPIClass::transfer(uint8_t value) {
    /* An AVR waits for the end of a byte that never began. */
    while (!is_on_)
        vk_sketch_wait(1000000);
    vk_sketch_note_spi(mosi_, miso_);
    uint64_t half_ns = half_clock_ns();
    bool idle = settings_.mode & SPI_MODE2;
    bool late = settings_.mode & SPI_MODE1; /* bits are sampled on the second edge */
    int received = 0;
    for (int i = 0; i < 8; i++) {
        int place = settings_.order == LSBFIRST ? i : 7 - i;
        if (late)
            vk_sketch_wait(half_ns);
        set(sck_, idle != late);
        set(mosi_, bitRead(value, place));
        vk_sketch_wait(half_ns);
        received |= vk_sketch_sense(miso_) << place;
        set(sck_, idle == late);
        if (!late)
            vk_sketch_wait(half_ns);
    }
    set(sck_, idle);
    return uint8_t(received);
}

uint16_t SPIClass::transfer16(uint16_t value) {
    int first_shift = settings_.order == LSBFIRST ? 0 : 8;
    int received = transfer(uint8_t(value >> first_shift)) << first_shift;
    return uint16_t(received | transfer(uint8_t(value >> (8 - first_shift))) << (8 - first_shift));
}

void SPIClass::transfer(void *bytes, size_t count) {
    for (auto *each = static_cast<uint8_t *>(bytes); count--; each++)
        *each = transfer(*each);
}
