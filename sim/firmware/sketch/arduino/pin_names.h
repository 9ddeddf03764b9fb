/* The named pins of each board, for the sketch and for the simulator's --pins. */
#ifndef VK_ARDUINO_PIN_NAMES_H
#define VK_ARDUINO_PIN_NAMES_H

/* clang-format off */
#define VK_UNO_PINS(PIN)                                                                           \
    PIN(A0, 14) PIN(A1, 15) PIN(A2, 16) PIN(A3, 17) PIN(A4, 18) PIN(A5, 19) PIN(A6, 20) PIN(A7, 21) \
    PIN(SDA, 18) PIN(SCL, 19) PIN(SS, 10) PIN(MOSI, 11) PIN(MISO, 12) PIN(SCK, 13)

/* Of a DevKit. */
#define VK_ESP32_PINS(PIN)                                                                         \
    PIN(A0, 36) PIN(A3, 39) PIN(A4, 32) PIN(A5, 33) PIN(A6, 34) PIN(A7, 35) PIN(A10, 4) PIN(A11, 0) \
    PIN(A12, 2) PIN(A13, 15) PIN(A14, 13) PIN(A15, 12) PIN(A16, 14) PIN(A17, 27) PIN(A18, 25)      \
    PIN(A19, 26) PIN(TX, 1) PIN(RX, 3)                                                             \
    PIN(SDA, 21) PIN(SCL, 22) PIN(SS, 5) PIN(MOSI, 23) PIN(MISO, 19) PIN(SCK, 18)

/* Of a NodeMCU or a D1 mini. */
#define VK_ESP8266_PINS(PIN)                                                                       \
    PIN(D0, 16) PIN(D1, 5) PIN(D2, 4) PIN(D3, 0) PIN(D4, 2) PIN(D5, 14) PIN(D6, 12) PIN(D7, 13)    \
    PIN(D8, 15) PIN(D9, 3) PIN(D10, 1) PIN(A0, 17) PIN(TX, 1) PIN(RX, 3)                           \
    PIN(SDA, 4) PIN(SCL, 5) PIN(SS, 15) PIN(MOSI, 13) PIN(MISO, 12) PIN(SCK, 14)
/* clang-format on */

#endif
