// Prints things in which the host layer must agree with the real core. It ends with a frame over
// SPI, whose rate and levels must agree too.
#include <SPI.h>
#include <Wire.h>

void printNumbers() {
    char text[24];
    volatile float half = 2.5;
    snprintf(text, sizeof text, "%d[%4.1f]%s", 7, half, "x");
    Serial.println(text);
    Serial.println(round(half * 3));
    Serial.println(half, 0);
    Serial.println(half / 10, 1);
    Serial.println(dtostrf(-half, 4, 0, text));
}

void command(byte code) {
    digitalWrite(SS, LOW);
    SPI.transfer(code);
    digitalWrite(SS, HIGH);
    delayMicroseconds(5);
}

void setup() {
    Serial.begin(115200);
    printNumbers();
    pinMode(8, OUTPUT);
    Wire.begin(8); // an address, so pin 8 stays low
    Serial.println(digitalRead(8));

    SPI.beginTransaction(SPISettings(900000, LSBFIRST, SPI_MODE0));
    Serial.println(digitalRead(SCK)); // not yet an output, so its pull-up wins
    SPI.beginTransaction(SPISettings(900000, LSBFIRST, SPI_MODE3));
    SPI.begin(); // makes SS a high output
    command(0x40);
    pinMode(MOSI, INPUT);
    command(0x00); // arrives as 0xff
    pinMode(MOSI, OUTPUT);
    SPI.end();
    Serial.println(digitalRead(SCK)); // still an output, and now low
}

void loop() {}
