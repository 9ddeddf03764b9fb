/* Rules about what a person would see. */
#ifndef VK_RULES_DISPLAY_H
#define VK_RULES_DISPLAY_H

#include "sim/engine/rules/findings.h"

typedef struct {
    vk_time regs_since; /* when RAM or a display setting last changed */

    /* display-off */
    bool was_on;
    vk_place first_data, off_by_mode; /* frame 0: there is none */

    /* uninitialised-ram */
    uint16_t wired_addresses[VK_MODES];
    uint16_t exposed; /* addresses that show power-on noise */
    vk_time exposed_since;
    bool exposed_reported;

    /* ghosting */
    bool ghost_reported;

    /* flicker */
    vk_picture picture; /* the present one, which has been up since `since` */
    vk_picture drawn, before_dark;
    vk_time since, dark_since, dark_for;
    vk_time flicker_for, redrawn_at; /* a gap, which counts if the picture after it is whole */
    bool switched_off;               /* the display went dark by its switch, not by its RAM */
    vk_time blink_since, blink_for;  /* the last such gap, if it may be part of a blink; or 0 */
    bool blinking;                   /* that gap has a twin, so it is no flicker */
} vk_display_rules;

void vk_display_start(vk_display_rules *rules, const vk_sim *sim);
void vk_display_byte(vk_display_rules *rules, const vk_sim *sim);
void vk_display_regs_changed(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings,
                             const vk_regs *before);
void vk_display_keys_changed(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_display_gap(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_display_run_ends(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings);

#endif
