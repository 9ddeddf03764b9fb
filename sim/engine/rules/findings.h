/* What the rules found: one entry for each rule and severity, however often it fired. */
#ifndef VK_FINDINGS_H
#define VK_FINDINGS_H

#include "models/chip.h"
#include "sim/base/text.h"
#include "sim/engine/rules/rule.h"

enum { VK_MAX_FINDINGS = VK_RULES + 2 * VK_INTERVALS }; /* a timing rule has three severities */

typedef struct {
    vk_time time;
    uint64_t frame; /* from 1; 0 outside a frame */
    int64_t clock;  /* of the frame, from 0; -1 for the frame as a whole */
} vk_place;

typedef struct {
    vk_rule rule;
    vk_severity severity;
    uint64_t count;
    vk_time first;
    vk_place place;       /* of the worst case, or of the first */
    vk_time worst, limit; /* both 0 unless the rule measures a time */
    char message[256];
    char fix[192];
    char origin[256]; /* the firmware's source lines, where they are known */
} vk_finding;

typedef struct {
    uint8_t slot[VK_RULES][VK_SEVERITIES]; /* 1 + the index, or 0 */
    unsigned count;
    vk_finding at[VK_MAX_FINDINGS];
} vk_findings;

/* Counts one case, and returns its entry. */
vk_finding *vk_findings_count(vk_findings *findings, vk_rule rule, vk_severity severity,
                              vk_place place);

/* `format` gives the message, a line end, and the fix. */
void vk_finding_describe(vk_finding *finding, const char *format, ...) VK_PRINTF(2, 3);

/* Of every severity. */
uint64_t vk_findings_of(const vk_findings *findings, vk_rule rule);

unsigned vk_findings_with(const vk_findings *findings, vk_severity severity);

/* Errors first, then by time. */
void vk_findings_sort(vk_findings *findings);

/* "at 1.2 ms, frame 3, byte 2, bit 7" */
vk_string vk_place_text(vk_place place, const vk_part *part);

/* "VK1638 datasheet, section 13.3"; empty if there is nothing to cite. */
vk_short_string vk_finding_source(const vk_finding *finding, const vk_part *part);

/* "VK1638" */
vk_short_string vk_part_label(const vk_part *part);

#endif
