#include "EEPROM.h"

EEPROMClass EEPROM;

bool EEPROMClass::begin(size_t size) {
    size_ = uint16_t(min(size, sizeof bytes_));
    return size_;
}

uint8_t &EEPROMClass::operator[](int address) {
    if (!is_erased_)
        memset(bytes_, 0xFF, sizeof bytes_);
    is_erased_ = true;
    outside_ = 0;
#ifdef VK_ESP
    return address >= 0 && address < size_ ? bytes_[address] : outside_;
#else
    return size_ ? bytes_[unsigned(address) % size_] : outside_; /* an AVR's address wraps round */
#endif
}

void EEPROMClass::write(int address, uint8_t value) {
    (*this)[address] = value;
#ifndef VK_ESP
    delayMicroseconds(3300); /* the ATmega328P's sheet */
#endif
}

void EEPROMClass::update(int address, uint8_t value) {
    if (read(address) != value)
        write(address, value);
}
