// Copies key bytes to the display: from a VK1650 over Wire or, with -DOVER_SPI, a VK1638 over SPI.
#include <SPI.h>
#include <Wire.h>

#ifdef OVER_SPI
void setup() {
    digitalWrite(SS, HIGH);
    pinMode(SS, OUTPUT);
    SPI.begin();
    SPI.beginTransaction(SPISettings(500000, LSBFIRST, SPI_MODE3));
    delay(20);
    byte read[] = {0x42, 0xFF, 0xFF, 0xFF, 0xFF}, write[] = {0x40}, on[] = {0x8F};
    frame(read, sizeof read);
    byte data[17] = {0xC0, read[1], 0, read[2]};
    frame(write, 1);
    frame(data, sizeof data);
    frame(on, 1);
    exit(0);
}

void frame(byte *bytes, size_t count) {
    digitalWrite(SS, LOW);
    SPI.transfer(bytes, count);
    digitalWrite(SS, HIGH);
}
#else
void setup() {
    Wire.begin();
    Wire.setClock(50000);
    for (int digit = 0; digit < 4; digit++)
        send(0x34 + digit, 0);
    send(0x24, 0x01);
    delay(120);
    if (Wire.requestFrom(0x27, 1) == 1)
        send(0x34, Wire.read());
    exit(0);
}

void send(int address, int value) {
    Wire.beginTransmission(address);
    Wire.write(value);
    if (Wire.endTransmission() != 0)
        exit(1);
}
#endif

void loop() {}
