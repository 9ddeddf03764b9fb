#include "sim/firmware/avr/family.h"

#define SMCR                                                                                       \
    { 0x53, 0x01, {0x02, 0x04, 0x08}, false }
#define TINY_MCUCR                                                                                 \
    { 0x55, 0x20, {0x08, 0x10, 0}, false }
#define PORT_A "A0 A1 A2 A3 A4 A5 A6 A7"
#define PORT_F "F0 F1 F2 F3 F4 F5 F6 F7"
#define PORT_K "K0 K1 K2 K3 K4 K5 K6 K7"

/* A Nano's A6 and A7 reach only the ADC. They are numbered as L6 and L7, which that part lacks. */
#define UNO_ANALOG "C0 C1 C2 C3 C4 C5 L6 L7"
#define UNO_PINS                                                                                   \
    .buses = "C5 C4 B5 B3 B4 B2", .adc = UNO_ANALOG,                                               \
    .arduino = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 " UNO_ANALOG, .numbers = {22, 14, 8}
#define MEGA_BUSES "D0 D1 B1 B2 B3 B0"
#define MEGA32_BUSES "C0 C1 B7 B5 B6 B4"

/* clang-format off */
static const vk_avr_family families[] = {
    {"atmega48 atmega88 atmega168 atmega328", UNO_PINS, .sleep = SMCR, .clkpr = 0x61, .ckdiv8 = 0x80},
    {"atmega8", UNO_PINS, .sleep = {0x55, 0x80, {0x10, 0x20, 0x40}, false}},
    {"atmega1280 atmega2560", MEGA_BUSES, PORT_F " " PORT_K,
     "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 " PORT_A
     " C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 " PORT_F " " PORT_K,
     {70, 54, 16}, SMCR, 0x61, 0x80, .has_more_pin_changes = true},
    {"atmega32u4", MEGA_BUSES, "F0 F1 -- -- F4 F5 F6 F7 D4 D6 D7 B4 B5 B6",
     "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6 D5",
     {31, 18, 12}, SMCR, 0x61, 0x80, .has_usb = true},
    {"atmega1281 atmega128rfa1 atmega128rfr2", MEGA_BUSES, PORT_F, "", .sleep = SMCR, .clkpr = 0x61, .ckdiv8 = 0x80},
    {"atmega128", MEGA_BUSES, PORT_F, "", .sleep = {0x55, 0x20, {0x08, 0x10, 0x04}, false}},
    {"atmega164 atmega324 atmega324a atmega644 atmega1284", MEGA32_BUSES, PORT_A, "", .sleep = SMCR, .clkpr = 0x61, .ckdiv8 = 0x80},
    {"atmega16", MEGA32_BUSES, PORT_A, "", .sleep = {0x55, 0x40, {0x10, 0x20, 0x80}, false}},
    {"atmega32", MEGA32_BUSES, PORT_A, "", .sleep = {0x55, 0x80, {0x10, 0x20, 0x40}, false}},
    {"attiny25 attiny45 attiny85", "", "B5 B2 B4 B3", "B0 B1 B2 B3 B4 B5", {6, 0, 0}, TINY_MCUCR, .clkpr = 0x46, .ckdiv8 = 0x80},
    {"attiny13", "", "B5 B2 B4 B3", "", .sleep = TINY_MCUCR, .clkpr = 0x46, .ckdiv8 = 0x10},
    {"attiny24 attiny44 attiny84", "", PORT_A, "", .sleep = TINY_MCUCR, .clkpr = 0x46, .ckdiv8 = 0x80},
    {"attiny2313 attiny2313a attiny4313", "", "", "", .sleep = {0x55, 0x20, {0x10, 0x40, 0}, true}, .clkpr = 0x46, .ckdiv8 = 0x80},
};

static const vk_avr_family any_other = {"", "", "", "", .sleep = SMCR, .clkpr = 0x61, .ckdiv8 = 0x80};
/* clang-format on */

const vk_avr_family *vk_avr_family_of(const char *core) {
    for (size_t i = 0; i < VK_COUNT(families); i++) {
        if (vk_is_one_of(core, families[i].cores))
            return &families[i];
    }
    return &any_other;
}

int vk_avr_listed_pin(const char *list, unsigned index) {
    size_t place = (size_t)index * strlen("D0 ");
    if (place >= strlen(list) || list[place] == '-')
        return VK_NO_PIN;
    return (list[place] - 'A') * 8 + list[place + 1] - '0';
}
