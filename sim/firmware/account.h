/* The account of a program's run, beside what the displays' rules found: where the program has
 * stopped, which parts and inputs it missed, and what may be wrong with the pins. */
#ifndef VK_ACCOUNT_H
#define VK_ACCOUNT_H

#include "sim/firmware/wiring.h"

/* After the circuit has finished. Fails if a module got no frame and no error explains that. */
bool vk_give_account(vk_wiring *wiring, const char *name, vk_error *error);

/* The parts of account.c. */

typedef struct {
    vk_string message; /* "" if there is nothing to say */
    vk_string place, fix;
    vk_time time;
} vk_statement;

/* activity.c. `missing_part` may be the reason for a stop. */
vk_statement vk_state_activity(const vk_wiring *wiring, const vk_activity *activity, vk_time from,
                               const vk_statement *missing_part);

vk_statement vk_state_restarts(const vk_wiring *wiring);
vk_statement vk_state_covered_nack(const vk_wiring *wiring);

/* Whether the pin that the program polls, or else its interrupt's, is an attached part's. */
bool vk_waits_on_part(const vk_wiring *wiring, vk_time from);

/* missing.c */
vk_statement vk_state_missing_part(const vk_wiring *wiring);

/* "pin 2 (high), A0 (mid-scale), the serial port", or "" if the user has supplied them all. */
vk_string vk_unsupplied_inputs(const vk_wiring *wiring, const vk_activity *activity);

/* Remarks on each --drive and --serial that had no effect. */
void vk_remark_on_unused_inputs(const vk_wiring *wiring);

/* wiring_advice.c */

/* What may be wrong with a module's pins, or "". */
vk_string vk_pin_advice(const vk_wiring *wiring, const vk_module *module);

/* The pins that changed, and `advice` or else the usual next step. */
vk_string vk_explain_silent_pins(const vk_wiring *wiring, const vk_module *module,
                                 const char *advice);

#endif
