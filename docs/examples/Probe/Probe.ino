// Asks a real module the questions that its datasheet leaves open. See docs/real-chips.md.
// Choose the chip below, upload, and open the serial monitor at 9600 baud.
// Power the module from the board's logic voltage: 5 V on an Uno.

enum Chip { TM1638, TM1637, TM1640, TM1650, TM1628, TM1618 };

#ifndef CHIP
#define CHIP TM1638
#endif

const byte STB_PIN = 4, CLK_PIN = 6, DIO_PIN = 7;
const unsigned long MS_PER_QUESTION = 20000;

// A line with 10 nF and only the board's own 50 kohm pull-up needs 0.6 ms to rise.
const unsigned BUS_STEP_US = 1000;

const bool HAS_MODES = CHIP == TM1628 || CHIP == TM1618;
const bool HAS_STB = CHIP == TM1638 || HAS_MODES;
const bool HAS_ACK = CHIP == TM1637 || CHIP == TM1650;
const bool HIGH_BIT_FIRST = CHIP == TM1650;
const byte RAM_BYTES = CHIP == TM1637 ? 6 : HAS_MODES ? 14 : 16;
const byte BYTES_PER_DIGIT = HAS_STB ? 2 : 1;
const byte KEY_BYTES = CHIP == TM1638 ? 4 : CHIP == TM1628 ? 5 : CHIP == TM1618 ? 3 : 1;

const byte FOUR_GRIDS = 0x00, SEVEN_GRIDS = 0x03;
const byte AUTO_INCREMENT = 0x40, FIXED_ADDRESS = 0x44;
const byte DISPLAY_OFF = 0x80, DISPLAY_ON = 0x8A, ADDRESS = 0xC0;
const byte READ_KEYS = CHIP == TM1650 ? 0x4F : 0x42;
const byte TM1650_SETTINGS = 0x48, TM1650_DIGIT = 0x68, TM1650_OFF = 0x00, TM1650_ON = 0x31;

// These glyphs need only SEG1 to SEG5, which TM1618 has too.
// A chip that takes one of them as a command does not enter its test mode.
const byte GLYPH_1 = 0x06, GLYPH_7 = 0x07, GLYPH_J = 0x1E;

enum Predictor { NOBODY, MODEL, VARIANT };

bool frameIsOpen = false;
bool printsBytes = false;
byte questionNumber = 0;

// ---- The bus ----

// Only DIO can be driven from both ends.
// The board never drives it high, so no answer of the chip can cause a short circuit.
void setData(bool high) {
    if (high) {
        pinMode(DIO_PIN, INPUT_PULLUP);
    } else {
        digitalWrite(DIO_PIN, LOW);
        pinMode(DIO_PIN, OUTPUT);
    }
    delayMicroseconds(BUS_STEP_US);
}

void setOutput(byte pin, bool high) {
    digitalWrite(pin, high ? HIGH : LOW);
    delayMicroseconds(BUS_STEP_US);
}

void takeOutput(byte pin) {
    pinMode(pin, INPUT_PULLUP);
    digitalWrite(pin, HIGH);
    pinMode(pin, OUTPUT);
}

// Returns the level of DIO in this clock. CLK stays high afterwards.
bool clockBit(bool high) {
    setOutput(CLK_PIN, false);
    setData(high);
    setOutput(CLK_PIN, true);
    return digitalRead(DIO_PIN) == HIGH;
}

byte clockEightBits(byte value) {
    byte seen = 0;
    for (byte i = 0; i < 8; i++) {
        byte mask = HIGH_BIT_FIRST ? 0x80 >> i : 1 << i;
        if (clockBit(value & mask))
            seen |= mask;
    }
    return seen;
}

void printByte(byte value) {
    if (!printsBytes)
        return;
    Serial.print(value < 0x10 ? F(" 0") : F(" "));
    Serial.print(value, HEX);
}

// Returns true if the chip acknowledged the byte.
bool sendByte(byte value) {
    printByte(value);
    clockEightBits(value);
    return HAS_ACK && !clockBit(true);
}

byte readByte() {
    byte value = clockEightBits(0xFF);
    printByte(value);
    if (HAS_ACK)
        clockBit(true);
    return value;
}

void startFrame() {
    if (HAS_STB) {
        setOutput(STB_PIN, false);
    } else {
        if (frameIsOpen)
            clockBit(true);
        setData(false);
    }
    if (printsBytes)
        Serial.print(F(" <"));
    frameIsOpen = true;
}

void stopFrame() {
    if (HAS_STB) {
        setOutput(STB_PIN, true);
    } else {
        // A chip that is still sending holds DIO low and hides the stop. More clocks free it.
        for (byte tries = 0; tries < 18; tries++) {
            clockBit(false);
            setData(true);
            if (digitalRead(DIO_PIN) == HIGH)
                break;
        }
    }
    if (printsBytes)
        Serial.print(F(" >"));
    frameIsOpen = false;
}

void sendFrame(byte command) {
    startFrame();
    sendByte(command);
    stopFrame();
}

void sendFrame(byte command, byte data) {
    startFrame();
    sendByte(command);
    sendByte(data);
    stopFrame();
}

// ---- The display and the keys ----

// Digits count from 0 at the left.
byte commandForDigit(byte digit) {
    return CHIP == TM1650 ? TM1650_DIGIT + 2 * digit : ADDRESS + BYTES_PER_DIGIT * digit;
}

void switchDisplay(bool on) {
    if (CHIP == TM1650)
        sendFrame(TM1650_SETTINGS, on ? TM1650_ON : TM1650_OFF);
    else
        sendFrame(on ? DISPLAY_ON : DISPLAY_OFF);
}

void clearRam() {
    if (CHIP == TM1650) {
        for (byte digit = 0; digit < 4; digit++)
            sendFrame(commandForDigit(digit), 0);
        return;
    }
    sendFrame(AUTO_INCREMENT);
    startFrame();
    sendByte(ADDRESS);
    for (byte address = 0; address < RAM_BYTES; address++)
        sendByte(0);
    stopFrame();
}

// The display reads "17" if the address increments.
void sendTwoDigitsInOneFrame() {
    startFrame();
    sendByte(commandForDigit(0));
    sendByte(GLYPH_1);
    if (BYTES_PER_DIGIT == 2)
        sendByte(0);
    sendByte(GLYPH_7);
    stopFrame();
}

// Returns the first key byte, and leaves the frame open after the last one.
byte readKeyBytes() {
    startFrame();
    sendByte(READ_KEYS);
    byte first = readByte();
    for (byte i = 1; i < KEY_BYTES; i++)
        readByte();
    return first;
}

bool showsAKey(byte firstKeyByte) {
    if (CHIP == TM1650)
        return firstKeyByte & 0x40;
    return firstKeyByte != (CHIP == TM1637 ? 0xFF : 0x00);
}

// ---- The conversation ----

// Takes all input, so that a line end of two characters counts once.
bool userPressedEnter() {
    bool pressed = false;
    delay(20);
    while (Serial.read() >= 0) {
        pressed = true;
        delay(5);
    }
    return pressed;
}

void waitForUser() {
    unsigned long began = millis();
    while (millis() - began < MS_PER_QUESTION && !userPressedEnter()) {
    }
}

bool waitForKey() {
    unsigned long began = millis();
    while (millis() - began < MS_PER_QUESTION && !userPressedEnter()) {
        byte first = readKeyBytes();
        stopFrame();
        if (showsAKey(first))
            return true;
    }
    return false;
}

void printQuestion(const __FlashStringHelper *question) {
    Serial.print(F("\nQuestion "));
    Serial.print(++questionNumber);
    Serial.print(F(": "));
    Serial.println(question);
}

void beginPrintingBytes() {
    Serial.print(F("  Frames:"));
    printsBytes = true;
}

// Uses only commands of the datasheet, so that one answer does not change the next.
void resetDisplay() {
    if (frameIsOpen)
        stopFrame();
    if (HAS_MODES)
        sendFrame(SEVEN_GRIDS);
    clearRam();
    switchDisplay(true);
}

void ask(const __FlashStringHelper *question) {
    resetDisplay();
    printQuestion(question);
    beginPrintingBytes();
}

Predictor modelIf(bool predicted) {
    return predicted ? MODEL : NOBODY;
}

void explain(const char *sight, Predictor predictor, const __FlashStringHelper *meaning) {
    if (printsBytes)
        Serial.println();
    printsBytes = false;
    Serial.print(F("  ["));
    Serial.print(sight);
    Serial.print(F("] "));
    Serial.print(meaning);
    if (predictor == MODEL)
        Serial.print(F(" <- the model"));
    if (predictor == VARIANT)
        Serial.print(CHIP == TM1650 ? F(" <- --variant strict-ack") : F(" <- --variant literal"));
    Serial.println();
}

void letUserLook() {
    Serial.print(F("  Look at the digits now, "));
    Serial.print(millis() / 1000 + 1);
    Serial.println(F(" s after reset."));
    waitForUser();
}

void reportAnswer(const char *answer) {
    Serial.print(F("  Your chip answered ["));
    Serial.print(answer);
    Serial.println(F("]."));
    waitForUser();
}

// ---- Questions for every chip ----

void askWiring() {
    const byte glyphs[] = {GLYPH_1, GLYPH_7, GLYPH_J, GLYPH_7};
    ask(F("Is the module wired as this sketch expects?"));
    for (byte digit = 0; digit < 4; digit++)
        sendFrame(commandForDigit(digit), glyphs[digit]);
    explain("17J7", MODEL, F("Yes. With other shapes or places, note how each one looks."));
    explain("____", NOBODY, F("No. Check CHIP, the wires and the power before you go on."));
    letUserLook();
}

void askWhenAByteActs() {
    ask(F("Is a byte shown at its eighth rise of CLK?"));
    startFrame();
    sendByte(commandForDigit(0));
    printByte(GLYPH_1);
    clockEightBits(GLYPH_1);
    explain("1___", MODEL, F("Yes."));
    explain("____", NOBODY, F("No. The chip waits for a later edge, or for the frame's end."));
    letUserLook();
}

void askStartInsideFrame() {
    ask(F("Does a start inside a frame begin a new frame?"));
    startFrame();
    sendByte(commandForDigit(0));
    sendByte(GLYPH_1);
    sendFrame(commandForDigit(2), GLYPH_7);
    explain("1_7_", CHIP == TM1640 ? VARIANT : MODEL, F("Yes."));
    explain(CHIP == TM1650 ? "7___" : "1?7_", modelIf(CHIP == TM1640),
            F("No. The second command is stored as data."));
    explain("1___", NOBODY, F("No. The rest of the frame is dropped."));
    letUserLook();
}

void askReadPastKeys() {
    resetDisplay();
    printQuestion(F("What does the chip send after its last key byte?"));
    Serial.println(F("  Hold one key on KS1 (S1 on LED&KEY) until the answer comes."));
    if (!waitForKey()) {
        Serial.println(F("  No key was seen, so this question is skipped."));
        return;
    }
    beginPrintingBytes();
    byte first = readKeyBytes();
    byte extra = readByte();
    stopFrame();
    explain("zeros", modelIf(HAS_STB), F("It holds DIO low."));
    explain("ones", modelIf(!HAS_STB), F("It releases DIO."));
    explain("again", NOBODY, F("It begins again with the first key byte."));
    explain("other", NOBODY, F("It sends something else: see the frame's last byte."));
    reportAnswer(extra == 0       ? "zeros"
                 : extra == 0xFF  ? "ones"
                 : extra == first ? "again"
                                  : "other");
}

// ---- Questions for every chip except TM1650 ----

void askDisplayOnFirst() {
    printQuestion(F("Does 8F work as the first frame after power-on?"));
    beginPrintingBytes();
    sendFrame(0x8F);
    clearRam();
    sendFrame(commandForDigit(0), GLYPH_1);
    explain("1___", MODEL, F("Yes."));
    explain("____", NOBODY, F("No, if the next question lights the digits."));
    letUserLook();
}

void askWrap() {
    const bool modelWraps = CHIP == TM1637 || CHIP == TM1638;
    ask(F("Does auto-increment go on from the last address to 0?"));
    startFrame();
    sendByte(ADDRESS + RAM_BYTES - 1);
    sendByte(0);
    sendByte(GLYPH_1);
    stopFrame();
    explain("1___", modelIf(modelWraps), F("Yes. The address wraps."));
    explain("____", modelWraps ? VARIANT : MODEL, F("No."));
    letUserLook();
}

void askAddressBeyondRam() {
    ask(F("Does address 15, which this chip lacks, go on to 0?"));
    startFrame();
    sendByte(ADDRESS + 15);
    sendByte(0);
    sendByte(GLYPH_1);
    stopFrame();
    explain("____", MODEL, F("No. The data is dropped."));
    explain("1___", NOBODY, F("Yes. The address is a counter of four bits."));
    letUserLook();
}

void askExtraBytesInFixedMode() {
    ask(F("Where do extra bytes go in fixed-address mode?"));
    sendFrame(FIXED_ADDRESS);
    sendTwoDigitsInOneFrame();
    explain("7___", CHIP == TM1640 ? VARIANT : MODEL, F("To the same address."));
    explain("17__", modelIf(CHIP == TM1640), F("To the next addresses."));
    explain("1___", NOBODY, F("Nowhere. They are dropped."));
    letUserLook();
}

void askByteAfterCommand() {
    ask(F("Is a byte after a complete command stored as data?"));
    sendFrame(commandForDigit(0));
    sendFrame(AUTO_INCREMENT, GLYPH_7);
    explain("7___", MODEL, F("Yes."));
    explain("____", CHIP == TM1640 ? VARIANT : NOBODY, F("No."));
    letUserLook();
}

void askTwoCommandsInOneFrame() {
    ask(F("Does 40 8C in one frame turn the display on?"));
    switchDisplay(false);
    sendFrame(commandForDigit(0), GLYPH_1);
    sendFrame(AUTO_INCREMENT, 0x8C);
    explain("____", MODEL, F("No. Only the first byte of a frame is a command."));
    explain("1___", NOBODY, F("Yes. The second byte is a command too."));
    letUserLook();
}

void askUnusedBits() {
    ask(F("Are bits 5 and 4 of an address command ignored?"));
    sendFrame(commandForDigit(1), GLYPH_7);
    sendFrame(commandForDigit(0) | 0x30, GLYPH_1);
    explain("17__", MODEL, F("Yes."));
    explain("_7__", NOBODY, F("No. The data is dropped."));
    explain("____", NOBODY, F("No. The display goes dark."));
    letUserLook();
}

void askMissingModeCommand() {
    ask(F("What does a mode command do? This chip has none."));
    sendFrame(commandForDigit(1), GLYPH_1);
    sendFrame(commandForDigit(0));
    sendFrame(FOUR_GRIDS, GLYPH_7);
    explain("_1__", MODEL, F("Nothing. Its whole frame is dropped."));
    explain("71__", NOBODY, F("Nothing, but the byte after it is stored."));
    explain("____", NOBODY, F("It turns the display off."));
    letUserLook();
}

void askFixedModeAfterRead() {
    ask(F("Does a key read end fixed-address mode?"));
    sendFrame(FIXED_ADDRESS);
    readKeyBytes();
    stopFrame();
    sendTwoDigitsInOneFrame();
    explain("17__", MODEL, F("Yes, unless your chip increments in fixed-address mode too."));
    explain("7___", NOBODY, F("No."));
    explain("____", NOBODY, F("The chip takes no data until the next write command."));
    letUserLook();
}

// ---- Questions for TM1650 ----

void askDarkAtPowerOn() {
    printQuestion(F("Is the display off after power-on?"));
    beginPrintingBytes();
    clearRam();
    sendFrame(commandForDigit(0), GLYPH_1);
    explain("____", MODEL, F("Yes, if the next question lights the digits."));
    explain("1___", NOBODY, F("No. It needs no settings byte."));
    letUserLook();
}

void askSecondOperand() {
    ask(F("Where does a second data byte go?"));
    sendTwoDigitsInOneFrame();
    explain("7___", MODEL, F("To the same digit."));
    explain("17__", NOBODY, F("To the next digit."));
    explain("1___", NOBODY, F("Nowhere. It is dropped."));
    letUserLook();
}

void askOtherSettingsOpcode() {
    ask(F("Does opcode 4A write the settings, as 48 does?"));
    switchDisplay(false);
    sendFrame(commandForDigit(0), GLYPH_1);
    sendFrame(0x4A, TM1650_ON);
    explain("1___", MODEL, F("Yes."));
    explain("____", NOBODY, F("No."));
    letUserLook();
}

void askForeignOpcode() {
    ask(F("Does the chip acknowledge 78, the I2C address of an OLED?"));
    startFrame();
    bool acknowledged = sendByte(0x78);
    stopFrame();
    explain("yes", MODEL, F("It cannot share an I2C bus safely."));
    explain("no", VARIANT, F("It ignores this address."));
    reportAnswer(acknowledged ? "yes" : "no");
}

// ---- The order of the questions ----

void questionTm1650() {
    askDarkAtPowerOn();
    askWiring();
    askSecondOperand();
    askOtherSettingsOpcode();
    askForeignOpcode();
}

void questionOtherChip() {
    askDisplayOnFirst();
    askWiring();
    askWrap();
    if (RAM_BYTES < 16)
        askAddressBeyondRam();
    askExtraBytesInFixedMode();
    askByteAfterCommand();
    askTwoCommandsInOneFrame();
    askUnusedBits();
    if (!HAS_MODES)
        askMissingModeCommand();
    if (CHIP != TM1640)
        askFixedModeAfterRead();
}

void setup() {
    if (HAS_STB)
        takeOutput(STB_PIN);
    takeOutput(CLK_PIN);
    setData(true);

    Serial.begin(9600);
    Serial.println(F("Each question lists what the first four digits may show, as [17__]."));
    Serial.println(F("_ is a dark digit, and ? is any other shape. < is a start, and > a stop."));
    Serial.println(F("Write down what you see, above all if it is not in the list."));
    Serial.println(F("Question 1 needs a module that has had no frame since power-on."));
    Serial.println(F("If it has had one, unplug the board, plug it in, and come back at once."));
    Serial.println(F("Press Enter to go on, or wait."));
    waitForUser();

    if (CHIP == TM1650)
        questionTm1650();
    else
        questionOtherChip();
    if (!HAS_STB)
        askStartInsideFrame();
    askWhenAByteActs();
    if (CHIP != TM1640)
        askReadPastKeys();

    resetDisplay();
    Serial.println(F("\nThat was the last question."));
}

void loop() {
    delay(1000);
}
