/* The EEPROM. It is erased at the start of each run. */
#ifndef EEPROM_h
#define EEPROM_h

#include "Arduino.h"

class EEPROMClass {
  public:
    /* An ESP has none until begin() gives a size, and writes its flash at commit(). */
    bool begin(size_t size);
    bool commit() const {
        return size_;
    }
    bool end() const {
        return commit();
    }

    uint16_t length() const {
        return size_;
    }
    uint8_t &operator[](int address);
    uint8_t read(int address) {
        return (*this)[address];
    }
    void write(int address, uint8_t value);
    void update(int address, uint8_t value);

    template <class T> T &get(int address, T &value) {
        for (size_t i = 0; i < sizeof value; i++)
            reinterpret_cast<uint8_t *>(&value)[i] = read(address + int(i));
        return value;
    }
    template <class T> const T &put(int address, const T &value) {
        for (size_t i = 0; i < sizeof value; i++)
            update(address + int(i), reinterpret_cast<const uint8_t *>(&value)[i]);
        return value;
    }

  private:
#ifdef VK_ESP
    uint16_t size_ = 0;
#else
    uint16_t size_ = 1024;
#endif
    bool is_erased_ = false;
    uint8_t bytes_[4096] = {};
    uint8_t outside_ = 0;
};

extern EEPROMClass EEPROM;

#endif
