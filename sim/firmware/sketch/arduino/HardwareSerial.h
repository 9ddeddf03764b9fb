/* The serial port. It keeps to its baud rate, behind buffers of 64 bytes (an ESP receives 256). */
#ifndef HardwareSerial_h
#define HardwareSerial_h

#include "Stream.h"

#define SERIAL_8N1 0x06

class HardwareSerial : public Stream {
  public:
    void begin(unsigned long baud, int format = SERIAL_8N1);
    void end() {}
    operator bool() const {
        return true;
    }

    using Print::write;
    size_t write(uint8_t value) override;
    template <class Whole, class = decltype(Whole() % 2)> size_t write(Whole value) {
        return write(uint8_t(value));
    }
    void flush() override;

    int available() override;
    int read() override;
    int peek() override;

  private:
    void drain_to(unsigned bytes) const;

    uint64_t byte_ns_ = 1000, idle_at_ = 0;
    bool is_open_ = false;
    uint8_t received_[256] = {}; /* a ring */
    uint8_t first_ = 0, count_ = 0;
};

extern HardwareSerial Serial;

#endif
