/* The printf of an Arduino AVR board has no floating point, and prints "?" in place of a number.
 * For the Uno, the linker sends the sketch's calls here. */
#include "Arduino.h"

#include <stdarg.h>

#ifndef VK_ESP

namespace {

/* The number itself stays unread. That is safe on x86-64 and AArch64, which pass the first eight
 * floating-point arguments apart from the others. */
String without_floats(const char *format) {
    String changed;
    while (*format) {
        size_t length = *format == '%' ? strspn(format + 1, "-+ #0123456789.lh") + 2 : 1;
        length = strnlen(format, length);
        if (*format == '%' && strchr("eEfFgG", format[length - 1])) {
            char padded[256];
            long width = strtol(format + 1 + strspn(format + 1, "+ #"), nullptr, 10);
            dtostrf(0, static_cast<signed char>(constrain(width, -127, 127)), 0, padded);
            *strchr(padded, '0') = '?';
            changed += static_cast<const char *>(padded);
        } else {
            changed += String(format, unsigned(length));
        }
        format += length;
    }
    return changed;
}

} // namespace

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
extern "C" {

int __real_vsnprintf(char *text, size_t size, const char *format, va_list arguments);

int __wrap_vsnprintf(char *text, size_t size, const char *format, va_list arguments) {
    return __real_vsnprintf(text, size, without_floats(format).c_str(), arguments);
}

int __wrap_snprintf(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = __wrap_vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}

int __wrap_sprintf(char *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsprintf(text, without_floats(format).c_str(), arguments);
    va_end(arguments);
    return length;
}
}
// NOLINTEND(bugprone-reserved-identifier)

#endif
