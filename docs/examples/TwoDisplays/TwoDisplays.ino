// Two LED&KEY boards that share CLK and DIO. Each shows its own number, and then the number of a
// key that is down on it.
// With CXXFLAGS=-DBROKEN it does not release the data pin when it reads the second board.

const byte STB[] = {4, 5}, CLK = 6, DIO = 7;
const byte GLYPHS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F};

void send(byte board, byte command, const byte *data, byte count) {
    digitalWrite(STB[board], LOW);
    shiftOut(DIO, CLK, LSBFIRST, command);
    for (byte i = 0; i < count; i++)
        shiftOut(DIO, CLK, LSBFIRST, data[i]);
    digitalWrite(STB[board], HIGH);
}

byte readKey(byte board) {
    byte key = 0;
    digitalWrite(STB[board], LOW);
    shiftOut(DIO, CLK, LSBFIRST, 0x42);
#ifdef BROKEN
    if (board == 0)
#endif
        pinMode(DIO, INPUT);
    for (byte i = 0; i < 4; i++) {
        byte bits = shiftIn(DIO, CLK, LSBFIRST);
        if (bits & 0x11)
            key = i + (bits & 1 ? 1 : 5);
    }
    digitalWrite(STB[board], HIGH);
    pinMode(DIO, OUTPUT);
    return key;
}

void setup() {
    for (byte pin : STB) {
        digitalWrite(pin, HIGH);
        pinMode(pin, OUTPUT);
    }
    pinMode(CLK, OUTPUT);
    pinMode(DIO, OUTPUT);
}

void loop() {
    for (byte board = 0; board < 2; board++) {
        byte key = readKey(board);
        byte ram[16] = {GLYPHS[board + 1], 0, byte(key ? GLYPHS[key] : 0)};
        send(board, 0x40, nullptr, 0);
        send(board, 0xC0, ram, sizeof ram);
        send(board, 0x8F, nullptr, 0);
    }
    delay(20);
}
