/* The constants and macros in which the boards differ. */
#ifndef VK_ARDUINO_BOARD_H
#define VK_ARDUINO_BOARD_H

#include "pin_names.h"

#define VK_PIN_CONSTANT(name, number) name = (number),
#define NOT_AN_INTERRUPT (-1)

#if defined(ESP32)
#define VK_ESP
enum { VK_ESP32_PINS(VK_PIN_CONSTANT) };
#define INPUT 0x01
#define OUTPUT 0x03
#define INPUT_PULLUP 0x05
#define INPUT_PULLDOWN 0x09
#define OUTPUT_OPEN_DRAIN 0x13
#define VK_INPUT_PULLDOWN INPUT_PULLDOWN
#define NUM_DIGITAL_PINS 40
#define VK_USUAL_CLOCK 240000000L

#elif defined(ESP8266)
#define VK_ESP
enum { VK_ESP8266_PINS(VK_PIN_CONSTANT) };
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define OUTPUT_OPEN_DRAIN 3
#define INPUT_PULLDOWN_16 4
#define VK_INPUT_PULLDOWN INPUT_PULLDOWN_16
#define NUM_DIGITAL_PINS 17
#define VK_USUAL_CLOCK 80000000L

#else
enum { VK_UNO_PINS(VK_PIN_CONSTANT) };
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define VK_ON_LOW 0
#define EXTERNAL 0
#define DEFAULT 1
#define INTERNAL 3
#define LED_BUILTIN 13
#define VK_USUAL_CLOCK 16000000L
#define digitalPinToInterrupt(pin) ((pin) == 2 ? 0 : (pin) == 3 ? 1 : NOT_AN_INTERRUPT)
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define abs(x) ((x) < 0 ? -(x) : (x))
#define round(x) ((long)((x) < 0 ? (x)-0.5 : (x) + 0.5))
#endif

#ifdef VK_ESP
#define RISING 1
#define FALLING 2
#define CHANGE 3
#define ONLOW 4
#define ONHIGH 5
#define VK_ON_LOW ONLOW
#define LED_BUILTIN 2
#define BUILTIN_LED LED_BUILTIN
#define digitalPinToInterrupt(pin) (pin)
/* These place code and data in RAM. */
#define IRAM_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR
#define ARDUINO_ISR_ATTR
#define DRAM_ATTR
#define RTC_DATA_ATTR
#endif

#define LSBFIRST 0
#define MSBFIRST 1
#ifndef F_CPU
#define F_CPU VK_USUAL_CLOCK
#endif

#endif
