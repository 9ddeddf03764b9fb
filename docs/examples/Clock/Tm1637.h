// A TM1637 with four digits. Its lines are open drain: a pin is either low or an input.
#pragma once

#include <Arduino.h>

class Tm1637 {
  public:
    Tm1637(byte clk, byte dio) : clk_(clk), dio_(dio) {}

    // `brightness` is from 0 to 7.
    void show(unsigned number, bool colon = false, byte brightness = 7) {
        static const byte DIGITS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
        byte data[7] = {0xC0};
        for (byte place = 4; place > 0; place--, number /= 10)
            data[place] = DIGITS[number % 10];
        data[2] |= colon ? 0x80 : 0;
        command(0x40);
        frame(data, sizeof data);
        command(0x88 | brightness);
    }

  private:
    void command(byte code) {
        frame(&code, 1);
    }

    void frame(const byte *bytes, byte count) {
        set(dio_, LOW);
        for (byte i = 0; i < count; i++) {
            for (byte bit = 0; bit < 8; bit++)
                clock(bitRead(bytes[i], bit));
            clock(HIGH); // the chip pulls the line low, as its ACK
        }
        clock(LOW);
        set(dio_, HIGH);
    }

    void clock(bool level) {
        set(clk_, LOW);
        set(dio_, level);
        set(clk_, HIGH);
    }

    void set(byte pin, bool level) {
        pinMode(pin, level ? INPUT : OUTPUT);
        delayMicroseconds(5);
    }

    byte clk_, dio_;
};
