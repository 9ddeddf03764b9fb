/* Arduino's Print: the base class of every text output. */
#ifndef Print_h
#define Print_h

#include <stdint.h>
#include <string.h>

#include "WString.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print;

class Printable {
  public:
    virtual size_t printTo(Print &out) const = 0;
};

class Print {
  public:
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    virtual void flush() {}
    size_t write(const char *bytes, size_t count);
    size_t write(const char *text);

    size_t print(const char *text);
    size_t print(const __FlashStringHelper *text);
    size_t print(const String &text);
    size_t print(const Printable &thing);
    size_t print(char letter);
    size_t print(unsigned char value, int base = DEC);
    size_t print(int value, int base = DEC);
    size_t print(unsigned value, int base = DEC);
    size_t print(long value, int base = DEC);
    size_t print(unsigned long value, int base = DEC);
    size_t print(long long value, int base = DEC);
    size_t print(unsigned long long value, int base = DEC);
    size_t print(double value, int decimals = 2);
    size_t printf(const char *format, ...) __attribute__((format(printf, 2, 3)));

    size_t println();
    size_t println(const char *text); /* a variable-length array cannot match the template */
    template <class... T> size_t println(const T &...parts) {
        size_t count = print(parts...);
        return count + println();
    }
};

#endif
