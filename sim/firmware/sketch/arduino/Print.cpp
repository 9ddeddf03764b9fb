#include "Arduino.h"

#include <stdarg.h>

size_t Print::write(const uint8_t *bytes, size_t count) {
    size_t written = 0;
    while (written < count && write(bytes[written]))
        written++;
    return written;
}

size_t Print::write(const char *bytes, size_t count) {
    return write(reinterpret_cast<const uint8_t *>(bytes), count);
}

size_t Print::write(const char *text) {
    return text ? write(text, strlen(text)) : 0;
}

size_t Print::print(const char *text) {
    return write(text);
}

size_t Print::print(const __FlashStringHelper *text) {
    return write(reinterpret_cast<const char *>(text));
}

size_t Print::print(const String &text) {
    return write(text.c_str(), text.length());
}

size_t Print::print(const Printable &thing) {
    return thing.printTo(*this);
}

size_t Print::print(char letter) {
    return write(uint8_t(letter));
}

size_t Print::print(unsigned char value, int base) {
    return print(value + 0UL, base);
}

size_t Print::print(int value, int base) {
    return print(value + 0L, base);
}

size_t Print::print(unsigned value, int base) {
    return print(value + 0UL, base);
}

size_t Print::print(long value, int base) {
    return base == DEC ? print(String(value)) : print(uint32_t(value), base);
}

size_t Print::print(unsigned long value, int base) {
    String text(value, byte(base));
    text.toUpperCase();
    return print(text);
}

size_t Print::print(long long value, int base) {
    return print(long(value), base);
}

size_t Print::print(unsigned long long value, int base) {
    return print(static_cast<unsigned long>(value), base);
}

size_t Print::print(double value, int decimals) {
    return print(String(value, byte(decimals)));
}

size_t Print::printf(const char *format, ...) {
    char *text = nullptr;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        return 0;
    size_t written = write(text, size_t(length));
    free(text);
    return written;
}

size_t Print::println() {
    return write("\r\n");
}

size_t Print::println(const char *text) {
    size_t count = print(text);
    return count + println();
}
