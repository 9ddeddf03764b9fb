#include "Arduino.h"

int Stream::wait_and_peek() {
    unsigned long start = millis();
    int next = peek();
    for (; next < 0 && millis() - start < timeout_; next = peek())
        delayMicroseconds(10);
    return next;
}

int Stream::wait_and_read() {
    return wait_and_peek() < 0 ? -1 : read();
}

bool Stream::find(const char *text) {
    String seen;
    for (int next = 0; !seen.endsWith(text); seen += char(next)) {
        next = wait_and_read();
        if (next < 0)
            return false;
    }
    return true;
}

/* Skips what comes before the number, and leaves what comes after it. */
String Stream::read_number(bool with_point) {
    String number;
    for (int next = wait_and_peek(); next >= 0; next = wait_and_peek()) {
        bool belongs = isdigit(next) || (next == '-' && !number.length()) ||
                       (next == '.' && with_point && number.indexOf('.') < 0);
        if (belongs)
            number += char(next);
        else if (number.length())
            break;
        read();
    }
    return number;
}

long Stream::parseInt() {
    return read_number(false).toInt();
}

float Stream::parseFloat() {
    return read_number(true).toFloat();
}

String Stream::readString() {
    String text;
    for (int next = wait_and_read(); next >= 0; next = wait_and_read())
        text += char(next);
    return text;
}

String Stream::readStringUntil(char end) {
    String text;
    for (int next = wait_and_read(); next >= 0 && char(next) != end; next = wait_and_read())
        text += char(next);
    return text;
}

size_t Stream::readBytes(void *bytes, size_t count) {
    size_t taken = 0;
    for (; taken < count && wait_and_peek() >= 0; taken++)
        static_cast<char *>(bytes)[taken] = char(read());
    return taken;
}

size_t Stream::readBytesUntil(char end, void *bytes, size_t count) {
    size_t taken = 0;
    while (taken < count) {
        int next = wait_and_read();
        if (next < 0 || char(next) == end)
            break;
        static_cast<char *>(bytes)[taken++] = char(next);
    }
    return taken;
}
