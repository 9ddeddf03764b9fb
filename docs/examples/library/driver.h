/* A TM1638 driver, and the four functions that it needs from a board. */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdbool.h>

typedef enum { PIN_STB, PIN_CLK, PIN_DIO } pin;

void pin_write(pin which, bool high);
void pin_input(pin which);
bool pin_read(pin which);
void delay_us(unsigned microseconds);

void panel_begin(void);
void panel_show(unsigned digit); /* 0 to 8, on the first digit */
unsigned panel_key(void);        /* 1 to 8, or 0 if no key is pressed */

#endif
