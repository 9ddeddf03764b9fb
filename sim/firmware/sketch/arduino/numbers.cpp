/* Conversion of numbers to text, and Arduino's arithmetic helpers. */
#include "Arduino.h"

char *ultoa(unsigned long value, char *text, int base) {
    unsigned radix = base >= 2 && base <= 36 ? unsigned(base) : 10;
    size_t length = 1;
    for (unsigned long rest = value; rest >= radix; rest /= radix)
        length++;
    for (text[length] = 0; length--; value /= radix)
        text[length] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % radix];
    return text;
}

char *ltoa(long value, char *text, int base) {
    if (value >= 0 || base != 10)
        return ultoa(value < 0 ? uint32_t(value) : static_cast<unsigned long>(value), text, base);
    *text = '-';
    return ultoa(0 - static_cast<unsigned long>(value), text + 1, base) - 1;
}

char *utoa(unsigned value, char *text, int base) {
    return ultoa(value, text, base);
}

char *itoa(int value, char *text, int base) {
    return ltoa(value, text, base);
}

char *dtostrf(double value, signed char width, unsigned char decimals, char *text) {
    char *digits = nullptr;
    /* A board rounds a tie away from zero, and this computer's printf rounds it to even. */
    double past_tie = value == 0 ? value : nextafter(value, 2 * value);
    int length = asprintf(&digits, "%*.*f", width, decimals, past_tie);
    *text = 0;
    if (length >= 0) {
        memcpy(text, digits, size_t(length) + 1);
        free(digits);
    }
    return text;
}

long random(long above) {
    return above > 0 ? random() % above : 0;
}

long random(long least, long above) {
    return least + random(above - least);
}

void randomSeed(unsigned long seed) {
    srandom(unsigned(seed));
}

long map(long value, long from_low, long from_high, long to_low, long to_high) {
    return to_low + (value - from_low) * (to_high - to_low) / (from_high - from_low);
}
