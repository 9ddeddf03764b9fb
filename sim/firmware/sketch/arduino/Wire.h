/* An I2C master. It drives every edge on the SDA and SCL pins. */
#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

#ifdef VK_ESP
#define BUFFER_LENGTH 128
#else
#define BUFFER_LENGTH 32
#endif
#define I2C_BUFFER_LENGTH BUFFER_LENGTH

class TwoWire : public Stream {
  public:
    bool begin();
    bool begin(int own_address); /* it is never called as a target */
    bool begin(int sda, int scl, uint32_t hertz = 0);
    void end();
    void setClock(uint32_t hertz);

    void beginTransmission(int address);
    using Print::write;
    size_t write(uint8_t value) override;
    size_t write(int value);
    size_t write(unsigned value);
    size_t write(long value);
    size_t write(unsigned long value);

    /* Returns 0 on success, 2 if the address got no ACK, or 3 if a data byte got no ACK. */
    uint8_t endTransmission(bool stop = true);

    uint8_t requestFrom(int address, int count, bool stop = true);
    int available() override;
    int read() override;
    int peek() override;

  private:
    void set(uint8_t pin, bool high, unsigned quarters) const;
    bool clock(bool high) const;
    bool send(int value) const;
    bool start(int address) const;
    void finish() const;

    uint8_t sda_ = SDA, scl_ = SCL;
    uint32_t quarter_ns_ = 2500;
    int address_ = 0;
    uint8_t sent_[BUFFER_LENGTH] = {}, received_[BUFFER_LENGTH] = {};
    uint8_t sent_count_ = 0, received_count_ = 0, next_ = 0;
};

extern TwoWire Wire;

#endif
