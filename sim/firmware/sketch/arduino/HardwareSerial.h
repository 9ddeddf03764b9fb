/* The serial port. Its output goes to standard error. It never receives any input. */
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

    /* No input ever arrives, so each read function below waits for the whole timeout. */
    void setTimeout(unsigned long milliseconds);
    long parseInt() const;
    float parseFloat() const;
    String readString() const;
    String readStringUntil(char end) const;
    size_t readBytes(void *bytes, size_t count) const;
    size_t readBytesUntil(char end, void *bytes, size_t count) const;

  private:
    void drain_to(unsigned bytes) const;

    uint64_t byte_ns_ = 1000, idle_at_ = 0;
    unsigned long timeout_ = 1000;
};

extern HardwareSerial Serial;

#endif
