// A timer on an LED&KEY board. It greets, and then counts seconds from a press of S1.

const byte STB = 4, CLK = 6, DIO = 7;
const unsigned long TICK_MS = 1000;
const byte DIGITS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
const byte HELLO[8] = {0x76, 0x79, 0x38, 0x38, 0x3F};

bool running = false;
unsigned long startedAt = 0, shownSeconds = 0;

void setup() {
    digitalWrite(STB, HIGH);
    pinMode(STB, OUTPUT);
    pinMode(CLK, OUTPUT);
    pinMode(DIO, OUTPUT);
    show(HELLO);
    command(0x8F);
    delay(600);
    showSeconds(0);
}

void loop() {
    if (isS1Down() && !running) {
        running = true;
        startedAt = millis();
    }
    unsigned long seconds = running ? (millis() - startedAt) / TICK_MS : 0;
    if (seconds != shownSeconds)
        showSeconds(seconds);
    delay(10);
}

void showSeconds(unsigned long seconds) {
    const byte segments[8] = {DIGITS[seconds / 10 % 10], DIGITS[seconds % 10]};
    show(segments);
    shownSeconds = seconds;
}

void show(const byte *segments) {
    command(0x40);
    digitalWrite(STB, LOW);
    shiftOut(DIO, CLK, LSBFIRST, 0xC0);
    for (byte digit = 0; digit < 8; digit++) {
        shiftOut(DIO, CLK, LSBFIRST, segments[digit]);
        shiftOut(DIO, CLK, LSBFIRST, 0); // the LED above it
    }
    digitalWrite(STB, HIGH);
}

void command(byte code) {
    digitalWrite(STB, LOW);
    shiftOut(DIO, CLK, LSBFIRST, code);
    digitalWrite(STB, HIGH);
}

bool isS1Down() {
    digitalWrite(STB, LOW);
    shiftOut(DIO, CLK, LSBFIRST, 0x42);
    pinMode(DIO, INPUT);
    byte first = shiftIn(DIO, CLK, LSBFIRST);
    for (byte rest = 0; rest < 3; rest++)
        shiftIn(DIO, CLK, LSBFIRST);
    digitalWrite(STB, HIGH);
    pinMode(DIO, OUTPUT);
    return first & 1;
}
