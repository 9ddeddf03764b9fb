#include "sim/engine/board/learn/sighting.h"

#include "sim/base/array.h"

bool vk_spell(const char *text, vk_spelling *spelling, vk_error *error) {
    *spelling = (vk_spelling){0};
    for (const char *at = text; *at; at++) {
        uint8_t segments = 0;
        uint16_t *marks = *at == '.' ? &spelling->points : *at == ':' ? &spelling->colons : NULL;
        if (!marks && !vk_font_glyph(*at, &segments))
            return VK_FAIL(error,
                           "seven segments cannot show character %td of '%s'; write a degree sign "
                           "as *, and leave icons out",
                           at - text + 1, vk_printable(text).text);
        /* A mark belongs to the digit before it. If it cannot, it has a blank digit of its own. */
        if (!marks || !spelling->count || *marks >> (spelling->count - 1)) {
            if (spelling->count == VK_MAX_LEARNED_DIGITS)
                return VK_FAIL(error, "'%s' has more than %d digits", vk_printable(text).text,
                               VK_MAX_LEARNED_DIGITS);
            spelling->letters[spelling->count++] = marks ? ' ' : *at;
        }
        if (marks)
            *marks |= (uint16_t)(1U << (spelling->count - 1));
    }
    return true;
}

vk_spelling vk_spelling_padded(const vk_spelling *spelling, unsigned count, bool on_left) {
    unsigned shift = on_left && spelling->count ? count - spelling->count : 0;
    vk_spelling padded = {.count = count,
                          .points = (uint16_t)(spelling->points << shift),
                          .colons = (uint16_t)(spelling->colons << shift)};
    memset(padded.letters, ' ', count);
    memcpy(padded.letters + shift, spelling->letters, spelling->count);
    return padded;
}

vk_digits_text vk_spelling_text(const vk_spelling *spelling) {
    vk_digits_text text = {""};
    for (unsigned digit = 0; digit < spelling->count; digit++)
        vk_append(text.text, sizeof text.text, "%c%s%s", spelling->letters[digit],
                  spelling->points >> digit & 1 ? "." : "",
                  spelling->colons >> digit & 1 ? ":" : "");
    return text;
}

static unsigned unwritten_segs(const vk_part *part, const vk_regs *regs, unsigned grid) {
    unsigned segs = 0;
    for (unsigned byte = 0; byte < part->bytes_per_grid; byte++) {
        if (!(regs->written >> (grid * part->bytes_per_grid + byte) & 1))
            segs |= 0xFFU << 8 * byte;
    }
    return segs;
}

vk_panel_leds vk_panel_leds_of(const vk_evidence *evidence) {
    const vk_part *part = evidence->part;
    vk_panel_leds leds = {0};
    for (unsigned grid = 0; grid < part->grid_pins; grid++)
        leds.usable[grid] = part->seg_mask[0];
    for (unsigned i = 0; i < evidence->count; i++) {
        const vk_regs *regs = &evidence->sightings[i].regs;
        unsigned grids = vk_regs_lit(regs) ? VK_MIN(vk_mux_grids(part, regs), part->grid_pins) : 0;
        for (unsigned grid = 0; grid < grids; grid++) {
            unsigned row = vk_mux_row(part, regs, grid);
            if (!evidence->warm)
                leds.usable[grid] &= (uint16_t)~unwritten_segs(part, regs, grid);
            for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++)
                leds.lit[grid][seg] |= (vk_when)((row >> seg & 1) << i);
        }
    }
    return leds;
}

unsigned vk_panel_lit_count(const vk_panel_leds *leds, vk_when when) {
    unsigned count = 0;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++)
            count += leds->usable[grid] >> seg & 1 && leds->lit[grid][seg] & when;
    }
    return count;
}
