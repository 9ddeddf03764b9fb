/* What the cores of the ESP32 and the ESP8266 add to Arduino's. Arduino.h includes it. */
#ifndef VK_ARDUINO_ESP_H
#define VK_ARDUINO_ESP_H

#include <algorithm>

/* They are functions here. The two types may differ, since some that are the same on the board
 * are not on this computer. */
template <class A, class B> constexpr auto min(A a, B b) -> decltype(a + b) {
    return b < a ? b : a;
}
template <class A, class B> constexpr auto max(A a, B b) -> decltype(a + b) {
    return a < b ? b : a;
}
#define _min(a, b) min(a, b)
#define _max(a, b) max(a, b)

#ifdef ESP32
void analogReadResolution(uint8_t bits);
#endif

/* A restart or a deep sleep ends the run. */
struct EspClass {
    uint32_t getCycleCount() const {
        return uint32_t(micros() * clockCyclesPerMicrosecond());
    }
    uint32_t getCpuFreqMHz() const {
        return clockCyclesPerMicrosecond();
    }
    void restart() const {
        exit(0);
    }
    void deepSleep(uint64_t /* microseconds */) const {
        exit(0);
    }
    void wdtEnable(uint32_t /* milliseconds */ = 0) const {}
    void wdtDisable() const {}
    void wdtFeed() const {}
};

static const EspClass ESP;

#endif
