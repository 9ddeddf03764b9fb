// A clock with a TM1637 and a DS3231. A button shows the seconds, and a knob sets the brightness.
// A line such as "0730" on the serial port sets the time.
#include <Wire.h>

#include "Tm1637.h"

const byte BUTTON = 2, KNOB = A0, RTC = 0x68;
enum { SECONDS, MINUTES, HOURS };

Tm1637 display(8, 9);

void setup() {
    pinMode(BUTTON, INPUT_PULLUP);
    Serial.begin(9600);
    Wire.begin();
    Wire.beginTransmission(RTC);
    if (Wire.endTransmission() != 0) {
        Serial.println("There is no clock.");
        while (true) {
        }
    }
    Serial.println("Send HHMM to set the time.");
}

void loop() {
    if (Serial.available())
        setTime(Serial.readStringUntil('\n').toInt());
    byte brightness = analogRead(KNOB) / 128;
    if (digitalRead(BUTTON) == LOW)
        display.show(readClock(SECONDS), false, brightness);
    else
        display.show(readClock(HOURS) * 100 + readClock(MINUTES), true, brightness);
    delay(50);
}

byte readClock(byte field) {
    Wire.beginTransmission(RTC);
    Wire.write(field);
    Wire.endTransmission();
    Wire.requestFrom(RTC, byte(1));
    byte bcd = Wire.read();
    return bcd / 16 * 10 + bcd % 16;
}

void setTime(int hoursAndMinutes) {
    Wire.beginTransmission(RTC);
    Wire.write(SECONDS);
    Wire.write(0);
    Wire.write(toBcd(hoursAndMinutes % 100));
    Wire.write(toBcd(hoursAndMinutes / 100));
    Wire.endTransmission();
    Serial.println("The time is set.");
}

byte toBcd(byte value) {
    return value / 10 * 16 + value % 10;
}
