/* One line that stays at rest while the others carry traffic. */
#include "sim/engine/causes/causes.h"

enum { SET_UP_EDGES = 2 }; /* a pin that is made an output may go low and then high */

/* Two frames, with three bytes between them. */
static const unsigned edges_of_traffic[VK_PINS] = {[VK_STB] = 4, [VK_CLK] = 48, [VK_DIO] = 6};

typedef struct {
    unsigned edges[VK_PINS];
    size_t last_edge[VK_PINS]; /* the index of its sample */
} activity;

static activity activity_in(const vk_excerpt *excerpt) {
    activity seen = {.edges = {0}};
    for (size_t i = 1; i < excerpt->samples.count; i++) {
        for (vk_pin pin = 0; pin < VK_PINS; pin++) {
            if (!vk_excerpt_moves(excerpt, i, pin))
                continue;
            seen.edges[pin]++;
            seen.last_edge[pin] = i;
        }
    }
    return seen;
}

static unsigned edges_after(const vk_excerpt *excerpt, size_t index, vk_pin pin) {
    unsigned edges = 0;
    for (size_t i = index + 1; i < excerpt->samples.count; i++)
        edges += vk_excerpt_moves(excerpt, i, pin);
    return edges;
}

/* The simulator counts edges until the first frame ends, and it knows when DIO last moved. */
static bool rests_after_excerpt(const vk_inquiry *inquiry, vk_pin pin) {
    const vk_sim *sim = inquiry->sim;
    const vk_excerpt *excerpt = inquiry->excerpt;
    if (!excerpt->closed)
        return true;
    if (!sim->frame_count)
        return sim->edges[pin] <= SET_UP_EDGES;
    return pin == VK_DIO && sim->chip.part->bus.has_strobe &&
           sim->data_moved <= excerpt->samples.at[excerpt->samples.count - 1].time;
}

/* A short recording may lie inside one frame, where a working line stays low. */
static bool may_be_inside_a_frame(const vk_inquiry *inquiry, const activity *seen, vk_pin pin) {
    const vk_sim *sim = inquiry->sim;
    vk_time last_clock = inquiry->excerpt->samples.at[seen->last_edge[VK_CLK]].time;
    bool marks_frames = pin == (sim->chip.part->bus.has_strobe ? VK_STB : VK_DIO);
    bool host_has_finished = sim->now - last_clock >= VK_STALL && !sim->setup->timeless;
    unsigned edges_of_longest_frame = 2 * VK_ACK_CLOCK * (1U + sim->chip.part->ram_size);
    return marks_frames && !vk_pin_is(sim->pins, pin, VK_PIN_HIGH) && !host_has_finished &&
           seen->edges[VK_CLK] <= edges_of_longest_frame;
}

static bool is_stuck(const vk_inquiry *inquiry, const activity *seen, vk_pin pin) {
    if (seen->edges[pin] > SET_UP_EDGES || !rests_after_excerpt(inquiry, pin) ||
        may_be_inside_a_frame(inquiry, seen, pin))
        return false;
    for (vk_pin other = vk_first_pin(inquiry->sim->chip.part); other < VK_PINS; other++) {
        if (other != pin &&
            edges_after(inquiry->excerpt, seen->last_edge[pin], other) < edges_of_traffic[other])
            return false;
    }
    /* A two-wire driver has no use for STB. Then the chip is wrong, and not the line. */
    return pin != VK_STB || !vk_is_two_wire_traffic(inquiry);
}

static const char *state_of(vk_pins pins, vk_pin pin) {
    if (vk_pin_get(pins, pin) == VK_PIN_FLOATING)
        return "released";
    if (vk_pin_is(pins, pin, VK_PIN_UNKNOWN))
        return "at x";
    return vk_pin_is(pins, pin, VK_PIN_HIGH) ? "high" : "low";
}

bool vk_find_stuck_line(const vk_inquiry *inquiry) {
    const vk_sim *sim = inquiry->sim;
    if (inquiry->excerpt->moved || sim->had_gap || inquiry->plain.varied)
        return false;
    activity seen = activity_in(inquiry->excerpt);
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        if (!is_stuck(inquiry, &seen, pin))
            continue;
        VK_REPORT(inquiry->findings, VK_RULE_STUCK_LINE,
                  vk_time_place(inquiry->excerpt->samples.at[seen.last_edge[pin]].time),
                  "%s stays %s while the other line%s traffic\n"
                  "check that the firmware uses this pin and makes it an output%s",
                  vk_pin_name(pin), state_of(sim->pins, pin),
                  sim->chip.part->bus.has_strobe ? "s carry" : " carries",
                  sim->setup->live ? "" : "; then check its wire, its pull-up and the probe");
        vk_blame(inquiry, VK_RULE_STUCK_LINE, pin == VK_CLK ? 0 : VK_RULES_OF_SPEED);
        return true;
    }
    return false;
}
