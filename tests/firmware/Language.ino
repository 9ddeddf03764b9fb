// What libraries and sketches expect of the Arduino core. It prints a line for each surprise.
#include <Panel.h>
#include <arduino.h>

#define EXPECT(condition) ((condition) || Serial.println(F("wrong: " #condition)))

Panel panel; // its constructor moves pins
const char first[] PROGMEM = "one";
const char *const table[] PROGMEM = {first};

// Names that this computer's C library has, and an AVR's has not.
int index = 1, y0, y1, gamma, select;
enum mode_t { PLAIN };

void (*const steps[])() = {strings, stubs}; // before any function

typedef struct __attribute__((packed)) {
    int number;
} Packed;

struct Collector : Print {
    String text;
    size_t write(uint8_t letter) override {
        return text.concat(char(letter));
    }
};

void setup() {
    EXPECT(defined_later('{') == '|');
    EXPECT(twice(2) == 4 && with_c_linkage() == index && unpack(Packed{7}) == 7 && late() == 3);
    steps[0]();
    Collector out;
    out.print(255, HEX);
    out.print(-7);
    out.print(byte(5), BIN);
    out.println(3.14159, 3);
    char sized_late[out.text.length()];
    strcpy(sized_late, "!");
    out.println(sized_late);
    out.text += sized_late;
    EXPECT(out.text == "FF-71013.142\r\n!\r\n!");
    EXPECT(B101 == 5 && B00000101 == 5 && B11111111 == 255 && word(1, 2) == 258);
    EXPECT(map(5, 0, 10, 0, 100) == 50 && constrain(9, 1, 4) == 4 && min(1, 2L) == 1);
    EXPECT(strcmp((const char *)pgm_read_word(&table[0]), "one") == 0);
    for (unsigned long began = millis(); millis() - began < 5;)
        ;
    EXPECT(micros() / 1000 == 5);
    steps[1]();
    printf("printed\n");
    panel.begin();
    while (1)
        ;
}

void loop() {}

char defined_later(char letter) {
    return letter + 1;
}

struct Late {
    int number;
};

int late() {
    return takes_a_late_type(Late{1}, "{\"");
}

int takes_a_late_type(Late late, const char *text) {
    return late.number + strlen(text);
}

template <class T> T twice(T value) {
    return value + value;
}

extern "C" int with_c_linkage() {
    return 1;
}

int __attribute__((noinline)) unpack(Packed packed) {
    return packed.number;
}

void stubs() {
    tone(3, 440);
    noTone(3);
    attachInterrupt(digitalPinToInterrupt(2), abort, FALLING);
    Serial.setTimeout(10);
    unsigned long began = millis();
    EXPECT(!pulseIn(2, HIGH, 3000) && !Serial.parseInt() && Serial.readStringUntil('\n') == "");
    __builtin_avr_delay_cycles(16000);
    EXPECT(millis() - began == 24);
    began = micros();
    for (int i = 0; i < 1000; i++)
        Serial.available();
    EXPECT(micros() - began >= 1000);
}

static void strings() {
    String text = String("ab") + 12 + 'c' + String(1.5, 1);
    EXPECT(text == "ab12c1.5" && text.substring(2, 4).toInt() == 12 && text.indexOf('c') == 4);
    text.replace("12", "-");
    text.remove(4);
    text.toUpperCase();
    EXPECT("<" + text == "<AB-C" && text.endsWith("-C") && text[9] == 0);
    text.concat('\0');
    text += text;
    EXPECT(text.length() == 10 && text.charAt(5) == 'A');
    text = 42;
    EXPECT(text && 1 + text + '4' == "1424" && text.lastIndexOf('2', 0) == -1 && text >= "42");
    text = "  x ";
    text.trim();
    EXPECT(text == "x" && String(-1, HEX) == "ffffffff" && String(10, BIN) == "1010");
}
