/* The Arduino core, for sketches that run on this computer against a simulated chip. It stands in
 * for an Uno, an ESP32 or an ESP8266. docs/host-layer.md says what differs from a real board. */
#ifndef Arduino_h
#define Arduino_h

#include "libc.h"

#include "avr/pgmspace.h"
#include "binary.h"
#include "board.h"

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

#define LOW 0
#define HIGH 1

#define PI M_PI
#define HALF_PI M_PI_2
#define TWO_PI (2 * M_PI)
#define DEG_TO_RAD (M_PI / 180)
#define RAD_TO_DEG (180 / M_PI)

#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define sq(x) ((x) * (x))
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)

#define bit(n) (1UL << (n))
#define _BV(n) (1 << (n))
#define bitRead(value, n) (((value) >> (n)) & 1)
#define bitSet(value, n) ((value) |= bit(n))
#define bitClear(value, n) ((value) &= ~bit(n))
#define bitToggle(value, n) ((value) ^= bit(n))
#define bitWrite(value, n, on) ((on) ? bitSet(value, n) : bitClear(value, n))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

#define isAlpha(c) (isalpha(c) != 0)
#define isAlphaNumeric(c) (isalnum(c) != 0)
#define isDigit(c) (isdigit(c) != 0)
#define isLowerCase(c) (islower(c) != 0)
#define isUpperCase(c) (isupper(c) != 0)
#define isPrintable(c) (isprint(c) != 0)
#define isSpace(c) (isspace(c) != 0)
#define isWhitespace(c) (isblank(c) != 0)
#define isPunct(c) (ispunct(c) != 0)
#define isHexadecimalDigit(c) (isxdigit(c) != 0)

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(us) (clockCyclesPerMicrosecond() * (us))
#define _NOP() vk_arduino_cycles(1)
#define __builtin_avr_delay_cycles(count) vk_arduino_cycles(count)

#define sei() interrupts()
#define cli() noInterrupts()

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);
void yield(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void shiftOut(uint8_t data, uint8_t clock, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data, uint8_t clock, uint8_t order);

/* Analog outputs have no effect. */
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void analogReference(uint8_t source);

void interrupts(void);
void noInterrupts(void);
void attachInterrupt(uint8_t number, void (*handler)(void), int mode);
void detachInterrupt(uint8_t number);
void vk_arduino_cycles(unsigned long count);

unsigned long millis(void);
unsigned long micros(void); /* it does not wrap, since a long has 64 bits here */
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned microseconds);

char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

#ifdef __cplusplus
}

/* The build puts this in place of micros() where that is followed by a minus. The difference is
 * then right also if the earlier time is held in 32 bits, and so has wrapped. */
struct vk_arduino_micros {
    unsigned long count = micros();
    operator unsigned long() const {
        return count;
    }
    template <class Whole, class = decltype(Whole() % 2)>
    unsigned long operator-(Whole earlier) const {
        unsigned long difference = count - static_cast<unsigned long>(earlier);
        return sizeof earlier < sizeof count && count > UINT32_MAX ? uint32_t(difference)
                                                                   : difference;
    }
};

/* tone() makes no sound. */
void tone(uint8_t pin, unsigned hertz, unsigned long milliseconds = 0);
void noTone(uint8_t pin);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us = 1000000);

long random(long above);
long random(long least, long above);
void randomSeed(unsigned long seed);
long map(long value, long from_low, long from_high, long to_low, long to_high);

inline uint16_t makeWord(uint16_t value) {
    return value;
}
inline uint16_t makeWord(byte high, byte low) {
    return (uint16_t)(high << 8 | low);
}
#define word(...) makeWord(__VA_ARGS__)

#include "HardwareSerial.h"
#ifdef VK_ESP
#include "Esp.h"
#endif
#endif

#endif
