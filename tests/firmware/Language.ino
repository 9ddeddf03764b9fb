// What libraries and sketches expect of the Arduino core. It prints a line for each surprise.
#include <Panel.h>
#include <arduino.h>

#define EXPECT(condition) ((condition) || Serial.println(F("wrong: " #condition)))

Panel panel; // its constructor moves pins
const char first[] PROGMEM = "one";
const char *const table[] PROGMEM = {first};

struct Collector : Print {
    String text;
    size_t write(uint8_t letter) override {
        return text.concat(char(letter));
    }
};

void setup() {
    EXPECT(defined_later('{') == '|');
    strings();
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

int takes_a_late_type(Late late, const char *text) {
    return late.number + strlen(text);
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
    text = "  x ";
    text.trim();
    EXPECT(text == "x" && String(-1, HEX) == "ffffffff" && String(10, BIN) == "1010");
}
