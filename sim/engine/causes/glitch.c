/* Ringing: just after an edge, the line goes back and forth once more.
 *
 *   ______/-\_/---------\______     Two short phases in a row are a ring.
 *   ______/-------\_/---\______     One alone is a runt, which the host may have made.
 *
 * A runt just after an edge of another line may be crosstalk. */
#include "sim/base/units.h"
#include "sim/engine/causes/causes.h"

enum { HOST_TO_RING = 4 }; /* the host's shortest phase is at least this many times longer */

typedef struct {
    const vk_excerpt *excerpt;
    vk_pin pin;
    size_t next;
    vk_time from, to; /* of the phase */
} phases;

static phases phases_of(const vk_excerpt *excerpt, vk_pin pin) {
    return (phases){excerpt, pin, 1, VK_LONG_AGO, VK_LONG_AGO};
}

static bool next_phase(phases *walk) {
    for (; walk->next < walk->excerpt->samples.count; walk->next++) {
        if (vk_excerpt_moves(walk->excerpt, walk->next, walk->pin)) {
            walk->from = walk->to;
            walk->to = walk->excerpt->samples.at[walk->next++].time;
            return true;
        }
    }
    return false;
}

/* Of CLK and STB. VK_TIME_LIMIT if there is none. */
static vk_time shortest_phase_above(const vk_inquiry *inquiry, vk_time floor) {
    vk_time shortest = VK_TIME_LIMIT;
    for (vk_pin pin = vk_first_pin(inquiry->sim->chip.part); pin <= VK_CLK; pin++) {
        for (phases walk = phases_of(inquiry->excerpt, pin); next_phase(&walk);) {
            if (walk.to - walk.from > floor)
                shortest = VK_MIN(shortest, walk.to - walk.from);
        }
    }
    return shortest;
}

/* The longest of the phases that are far shorter than all others, or 0 if there are none. */
static vk_time longest_short_phase(const vk_inquiry *inquiry) {
    vk_time most = vk_longest_ring(inquiry->sim->setup);
    for (vk_time length = shortest_phase_above(inquiry, 0); length <= most;) {
        vk_time next = shortest_phase_above(inquiry, length);
        if (next >= HOST_TO_RING * length)
            return length;
        length = next;
    }
    return 0;
}

typedef struct {
    unsigned rings, runts;
    vk_time first; /* of the rings */
    bool on[VK_PINS];
} pulses;

static bool follows_other_edge(const phases *walk, vk_time within) {
    const vk_excerpt *excerpt = walk->excerpt;
    for (size_t i = walk->next - 1; i > 0 && excerpt->samples.at[i].time >= walk->from - within;
         i--) {
        for (vk_pin pin = 0; pin < VK_PINS && excerpt->samples.at[i].time <= walk->from; pin++) {
            if (pin != walk->pin && vk_excerpt_moves(excerpt, i, pin))
                return true;
        }
    }
    return false;
}

/* Each short phase that comes just after an edge of another line is counted as a ring. */
static pulses count_crosstalk(const vk_inquiry *inquiry, vk_time longest) {
    pulses found = {.first = VK_NEVER};
    for (vk_pin pin = vk_first_pin(inquiry->sim->chip.part); pin <= VK_CLK; pin++) {
        for (phases walk = phases_of(inquiry->excerpt, pin); next_phase(&walk);) {
            if (walk.to - walk.from > longest)
                continue;
            if (!follows_other_edge(&walk, 2 * longest)) {
                found.runts++;
                continue;
            }
            found.rings++;
            found.first = VK_MIN(found.first, walk.from);
            found.on[pin] = true;
        }
    }
    return found;
}

static pulses count_pulses(const vk_inquiry *inquiry, vk_time longest) {
    pulses found = {.first = VK_NEVER};
    for (vk_pin pin = vk_first_pin(inquiry->sim->chip.part); pin <= VK_CLK; pin++) {
        bool after_short_phase = false;
        for (phases walk = phases_of(inquiry->excerpt, pin); next_phase(&walk);) {
            bool is_short = walk.to - walk.from <= longest;
            if (after_short_phase && is_short) {
                found.rings++;
                found.first = VK_MIN(found.first, walk.from);
                found.on[pin] = true;
            }
            found.runts += after_short_phase && !is_short;
            after_short_phase = is_short && !after_short_phase;
        }
    }
    return found;
}

/* The first of 1, 2, 5, 10, ... ns that is well above the glitches, and so below the host. */
static vk_time filter_for(vk_time longest) {
    vk_time filter = VK_NS;
    for (unsigned step = 0; 2 * filter < 3 * longest; step++)
        filter = step % 3 == 1 ? filter * 5 / 2 : filter * 2;
    return filter;
}

static vk_short_string as_option(vk_time time) {
    bool whole_us = time % VK_US == 0;
    return vk_format_short("%d%s", (int)(time / (whole_us ? VK_US : VK_NS)),
                           whole_us ? "us" : "ns");
}

static const char *names_of(const pulses *found) {
    if (!found->on[VK_STB])
        return "CLK has";
    return found->on[VK_CLK] ? "CLK and STB have" : "STB has";
}

bool vk_find_glitch(const vk_inquiry *inquiry) {
    const vk_setup *setup = inquiry->sim->setup;
    vk_time longest = setup->live || setup->timeless ? 0 : longest_short_phase(inquiry);
    if (!longest)
        return false;
    pulses found = count_pulses(inquiry, longest);
    bool crosstalk = !found.rings || found.rings < found.runts;
    if (crosstalk)
        found = count_crosstalk(inquiry, longest);
    if (!found.rings || found.rings < found.runts)
        return false;
    /* A host's own quick clock, as for an ACK, has the same shape. But the frames need that one. */
    vk_reading reading = {.deglitch = filter_for(longest)};
    vk_sense filtered = vk_try_reading(inquiry->excerpt, inquiry->sim, reading);
    /* A ring of STB makes an empty frame, which breaks no other rule. */
    bool mends = inquiry->plain.fired & ~filtered.fired || found.on[VK_STB];
    if (crosstalk)
        mends = filtered.bad_bytes < inquiry->plain.bad_bytes;
    bool harms = filtered.fired & ~inquiry->plain.fired & VK_RULES_OF_FRAMING &
                 ~VK_RULE_BIT(VK_RULE_CUT_FRAME);
    if (!mends || !filtered.good_bytes || filtered.bad_bytes > inquiry->plain.bad_bytes ||
        (harms && filtered.bad_bytes == inquiry->plain.bad_bytes))
        return false;
    VK_REPORT(inquiry->findings, VK_RULE_GLITCH, vk_time_place(found.first),
              "%s %s%u pulse%s of up to %s just after an edge%s, far shorter than the host's own. "
              "This is %s, often from the probe\n"
              "shorten the probe's ground lead, or give --deglitch %s. If the real display is "
              "wrong too, put 100 ohms in series with the host's pin",
              names_of(&found), inquiry->excerpt->closed ? "at least " : "", found.rings,
              vk_plural(found.rings), vk_time_text(longest).text,
              crosstalk ? " of another line" : "", crosstalk ? "crosstalk" : "ringing",
              as_option(reading.deglitch).text);
    vk_blame(inquiry, VK_RULE_GLITCH, filtered.fired);
    return true;
}
