#include "sim/engine/rules/findings.h"

#include "sim/base/units.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* The entries are left alone: they are large, and most runs use few of them. */
void vk_findings_start(vk_findings *findings, uint64_t allowed) {
    memset(findings->slot, 0, sizeof findings->slot);
    findings->count = 0;
    findings->cases = 0;
    findings->allowed = allowed;
    findings->listener = NULL;
}

vk_finding *vk_findings_count(vk_findings *findings, vk_rule rule, vk_severity severity,
                              vk_place place) {
    if (findings->allowed >> rule & 1)
        return NULL;
    uint8_t *slot = &findings->slot[rule][severity];
    if (!*slot) {
        findings->at[findings->count++] =
            (vk_finding){.rule = rule, .severity = severity, .first = place.time, .place = place};
        *slot = (uint8_t)findings->count;
    }
    vk_finding *finding = &findings->at[*slot - 1];
    finding->count++;
    findings->cases++;
    if (findings->listener)
        findings->listener(findings->listener_context, finding, place);
    return finding;
}

void vk_finding_describe(vk_finding *finding, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *fix = strchrnul(text, '\n');
    if (*fix)
        *fix++ = 0;
    vk_copy(finding->message, sizeof finding->message, text);
    vk_copy(finding->fix, sizeof finding->fix, fix);
    vk_make_printable(finding->message);
    vk_make_printable(finding->fix);
}

uint64_t vk_findings_of(const vk_findings *findings, vk_rule rule) {
    uint64_t count = 0;
    for (unsigned i = 0; i < findings->count; i++)
        count += findings->at[i].rule == rule ? findings->at[i].count : 0;
    return count;
}

unsigned vk_findings_with(const vk_findings *findings, vk_severity severity) {
    unsigned count = 0;
    for (unsigned i = 0; i < findings->count; i++)
        count += findings->at[i].severity == severity;
    return count;
}

static int by_severity_and_time(const void *left, const void *right) {
    const vk_finding *a = left;
    const vk_finding *b = right;
    if (a->severity != b->severity)
        return a->severity < b->severity ? -1 : 1;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (int)a->rule - (int)b->rule;
}

void vk_findings_sort(vk_findings *findings) {
    qsort(findings->at, findings->count, sizeof *findings->at, by_severity_and_time);
    for (unsigned i = 0; i < findings->count; i++)
        findings->slot[findings->at[i].rule][findings->at[i].severity] = (uint8_t)(i + 1);
}

vk_string vk_place_text(vk_place place, const vk_part *part) {
    vk_string text = {""};
    vk_append(text.text, sizeof text.text, "at %s", vk_time_text(place.time).text);
    if (!place.frame)
        return text;
    vk_append(text.text, sizeof text.text, ", frame %" PRIu64, place.frame);
    if (place.clock < 0)
        return text;
    int clocks = part->bus.has_ack ? VK_ACK_CLOCK : VK_BYTE_BITS;
    int bit = (int)(place.clock % clocks);
    vk_append(text.text, sizeof text.text, ", byte %" PRId64, place.clock / clocks + 1);
    if (bit == VK_BYTE_BITS)
        vk_append(text.text, sizeof text.text, ", ACK");
    else
        vk_append(text.text, sizeof text.text, ", bit %d",
                  part->bus.high_bit_first ? 7 - bit : bit);
    return text;
}

vk_short_string vk_finding_source(const vk_finding *finding, const vk_part *part) {
    vk_topic topic = vk_rules[finding->rule].topic;
    if (topic == VK_TOPICS || (!part->sections && part->basis != VK_BASIS_TITAN))
        return (vk_short_string){""};
    if (!part->sections)
        return vk_format_short("Titan's TM%s datasheet", vk_part_label(part).text + 2);
    return vk_format_short("%.6s datasheet, section %s", vk_part_label(part).text,
                           part->sections[topic]);
}
