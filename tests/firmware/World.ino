// Tries each kind of input in turn, and prints what it finds. It is the same on every board.
#include <EEPROM.h>
#include <Wire.h>

#include "Tm1637.h"

#ifdef ESP8266
const byte CLK = D5, DIO = D6, EDGES = D3, LEVEL = D4, SENSOR = D7;
#else
const byte CLK = 12, DIO = 13, EDGES = INTERRUPT_PIN, LEVEL = 4, SENSOR = 5;
#endif

Tm1637 display(CLK, DIO);
volatile byte falls;
volatile unsigned long lastFall;

void onFall() {
    falls++;
    lastFall = millis();
}

void waitUntil(unsigned long time) {
    delay(time - millis());
}

void report(const char *name, long value) {
    Serial.print(name);
    Serial.print('=');
    Serial.print(value);
    Serial.print(' ');
}

int readClock(byte address) {
    Wire.beginTransmission(0x68);
    Wire.write(address);
    Wire.endTransmission(false);
    Wire.requestFrom(0x68, 1);
    return Wire.read();
}

// The second 16 of the sensor's 40 bits.
long readTemperature() {
    unsigned long bits = 0;
    pinMode(SENSOR, OUTPUT);
    delay(2);
    pinMode(SENSOR, INPUT_PULLUP);
    delayMicroseconds(50);
    pulseIn(SENSOR, HIGH, 500);
    for (byte bit = 0; bit < 32; bit++)
        bits = bits << 1 | (pulseIn(SENSOR, HIGH, 500) > 48);
    return bits & 0xFFFF;
}

void setup() {
    Serial.begin(9600);
    while (!Serial) {
    }
    Wire.begin();
    pinMode(EDGES, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(EDGES), onFall, FALLING);
    display.show(1);
    report("open", digitalRead(LEVEL));
    report("middle", analogRead(KNOB));
    while (falls < 2) { // only the interrupt ends this
    }
    report("fall", (lastFall + 5) / 10);
    waitUntil(250);
    report("held", digitalRead(LEVEL));
    report("quarter", analogRead(KNOB));
    report("number", Serial.parseInt());
    report("tenths", readTemperature());
    waitUntil(1100);
    report("year", readClock(6));
#if defined(ESP32) || defined(ESP8266)
    EEPROM.begin(16);
#endif
    EEPROM.put(2, int16_t(0x1234));
    report("stored", EEPROM.read(3) + EEPROM.read(4));
    display.show(falls);
}

void loop() {}
