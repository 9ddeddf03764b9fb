// Stops, or only seems to, in the way that a letter on the serial port chooses.
#include "Tm1637.h"

Tm1637 display(8, 9);
volatile bool never, ticked, pressed;

#ifdef __AVR__
#include <avr/sleep.h>
#include <avr/wdt.h>

volatile bool hits[2];
volatile byte which;

ISR(TIMER1_OVF_vect) {
    ticked = true;
}

void startTicks() {
    TCCR1A = 0;
    TCCR1B = _BV(CS12); // 1.05 s
    TIMSK1 = _BV(TOIE1);
}
#endif

void onPress() {
    pressed = true;
}

void showThree() {
    display.show(3);
}

void setup() {
    Serial.begin(9600);
    delay(5);
    int way = Serial.read();
    display.show(1);
    if (way == 'f')
        while (!never) { // flag
        }
    if (way == 'h')
        for (;;) {
        }
    if (way == 'e')
        exit(3); // exit
    if (way == 'p')
        while (digitalRead(5)) // pin
            delay(10);
    if (way == 's')
        while (!Serial.available()) { // serial
        }
    if (way == 'l')
        for (;;)
            delay(400); // long
    if (way == 'c') {
        attachInterrupt(digitalPinToInterrupt(3), onPress, FALLING);
        for (bool seen = false; !seen;) {
            noInterrupts();
            seen = pressed;
            interrupts();
            delayMicroseconds(10);
        }
    }
    if (way == 'd')
        delay(60000);
    if (way == 'i') {
        attachInterrupt(digitalPinToInterrupt(3), onPress, FALLING);
        while (!pressed) { // interrupt
        }
    }
    if (way == 'w') {
        attachInterrupt(digitalPinToInterrupt(3), showThree, FALLING);
        for (;;) {
        }
    }
#ifdef __AVR__
    for (unsigned count = 2; way == 't'; count++) {
        startTicks();
        while (!ticked) {
        }
        ticked = false;
        display.show(count);
    }
    if (way == 'm') {
        startTicks();
        noInterrupts();
        while (!ticked) { // masked
        }
    }
    if (way == 'k') {
        noInterrupts();
        for (unsigned long began = millis(); millis() - began < 20;) { // clock
        }
    }
    if (way == 'r') {
        wdt_enable(WDTO_60MS);
        while (!never) { // reset
        }
    }
    if (way == 'b') { // after the reset there is no letter, and the sketch needs over 16 ms
        wdt_enable(WDTO_15MS);
        for (;;) {
        }
    }
    if (way == 'v')
        TIMSK2 = _BV(TOIE2);
    if (way == 'a') {
        attachInterrupt(
            digitalPinToInterrupt(3), [] { hits[which] = true; }, FALLING);
        while (!hits[0]) { // array
        }
    }
    if (way == 'z') {
        attachInterrupt(digitalPinToInterrupt(2), onPress, FALLING);
        set_sleep_mode(SLEEP_MODE_PWR_DOWN);
        sleep_mode(); // sleep
    }
#endif
    delay(20);
    display.show(2);
}

void loop() {}
