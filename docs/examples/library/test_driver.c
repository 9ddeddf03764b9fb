/* Tests driver.c as it would run on an ESP32. */
#include "driver.h"

#include <stdio.h>
#include <string.h>
#include <vksim/vksim.h>

static vksim *chip;

void pin_write(pin which, bool high) {
    vksim_write(chip, (vksim_pin)which, high);
}

void pin_input(pin which) {
    vksim_release(chip, (vksim_pin)which);
}

bool pin_read(pin which) {
    return vksim_read(chip, (vksim_pin)which);
}

void delay_us(unsigned microseconds) {
    vksim_wait_ns(chip, microseconds * UINT64_C(1000));
}

static void show_a_key(vksim *under_test, void *unused) {
    (void)unused;
    chip = under_test;
    panel_begin();
    vksim_press(chip, "S3", true);
    delay_us(20000);
    panel_show(panel_key());
}

int main(void) {
    vksim *board = vksim_new("tm1638", "led-and-key");
    vksim_set_call_ns(board, VKSIM_ESP32_CALL_NS);
    show_a_key(board, NULL);
    bool passed = strcmp(vksim_text(board), "3       ") == 0 && vksim_passed(board);
    fputs(vksim_report(board), stdout);
    printf("a pin call may be as short as %ld ns\n",
           (long)vksim_fastest_call_ns(board, show_a_key, NULL));
    vksim_free(board);
    return !passed;
}
