// Shows the number of the last key pressed on an LED&KEY board.
// With CXXFLAGS=-DBROKEN it does not release the data pin, so it never reads a key.

const byte STB = 4, CLK = 6, DIO = 7;
const byte GLYPHS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F};

void setup() {
    digitalWrite(STB, HIGH);
    pinMode(STB, OUTPUT);
    pinMode(CLK, OUTPUT);
    pinMode(DIO, OUTPUT);
    show(0);
    command(0x8F);
}

void loop() {
    byte key = readKey();
    if (key)
        show(key);
    delay(20);
}

void command(byte code) {
    digitalWrite(STB, LOW);
    shiftOut(DIO, CLK, LSBFIRST, code);
    digitalWrite(STB, HIGH);
}

void show(byte number) {
    command(0x40);
    digitalWrite(STB, LOW);
    shiftOut(DIO, CLK, LSBFIRST, 0xC0);
    for (byte address = 0; address < 16; address++)
        shiftOut(DIO, CLK, LSBFIRST, address ? 0 : GLYPHS[number]);
    digitalWrite(STB, HIGH);
}

byte readKey() {
    byte key = 0;
    digitalWrite(STB, LOW);
    shiftOut(DIO, CLK, LSBFIRST, 0x42);
#ifndef BROKEN
    pinMode(DIO, INPUT);
#endif
    for (byte i = 0; i < 4; i++) {
        byte bits = shiftIn(DIO, CLK, LSBFIRST);
        if (bits & 0x11)
            key = bits & 1 ? i + 1 : i + 5;
    }
    digitalWrite(STB, HIGH);
    pinMode(DIO, OUTPUT);
    return key;
}
