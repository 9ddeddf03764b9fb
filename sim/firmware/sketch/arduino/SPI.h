/* An SPI master. It drives every edge on the SCK and MOSI pins, and samples MISO. */
#ifndef VK_ARDUINO_SPI_H
#define VK_ARDUINO_SPI_H

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST

enum { SPI_MODE0 = 0x00, SPI_MODE1 = 0x04, SPI_MODE2 = 0x08, SPI_MODE3 = 0x0C };
enum {
    SPI_CLOCK_DIV2 = 2,
    SPI_CLOCK_DIV4 = 4,
    SPI_CLOCK_DIV8 = 8,
    SPI_CLOCK_DIV16 = 16,
    SPI_CLOCK_DIV32 = 32,
    SPI_CLOCK_DIV64 = 64,
    SPI_CLOCK_DIV128 = 128
};

struct SPISettings {
    constexpr SPISettings(uint32_t hertz = 4000000, uint8_t order = MSBFIRST,
                          uint8_t mode = SPI_MODE0)
        : hertz(hertz), order(order), mode(mode) {}
    uint32_t hertz;
    uint8_t order, mode;
};

class SPIClass {
  public:
    void begin();
#ifdef ESP32
    void begin(int sck, int miso, int mosi, int ss = -1);
#endif
    void end();
    void beginTransaction(SPISettings settings);
    void endTransaction() {}
    void setBitOrder(uint8_t order);
    void setDataMode(uint8_t mode);
    void setClockDivider(uint8_t divider);
    void setFrequency(uint32_t hertz);
    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    void transfer(void *bytes, size_t count);

  private:
    void take_pins(bool taken);
    void set(uint8_t pin, bool high) const;
    uint64_t half_clock_ns() const;

    SPISettings settings_;
    bool is_on_ = false;
    uint8_t sck_ = SCK, mosi_ = MOSI, miso_ = MISO;
};

extern SPIClass SPI;

#endif
