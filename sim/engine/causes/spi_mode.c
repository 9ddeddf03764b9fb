/* Data that moves at the edge which samples it, clock after clock. */
#include "sim/engine/causes/causes.h"

/* An SPI block moves its data within this time of its own clock edge. Code needs longer. */
#define SPI_DELAY (25 * VK_NS)

enum { FEWEST_MOVES = 6 };

typedef struct {
    unsigned at_rise, elsewhere;
    vk_time shortest; /* from a rise to a move */
    vk_time first;
} data_moves;

static data_moves count_moves(const vk_inquiry *inquiry) {
    const vk_excerpt *excerpt = inquiry->excerpt;
    bool three_wire = inquiry->sim->chip.part->bus.has_strobe;
    /* The half sample allows for rounded time stamps. */
    vk_time near = VK_MAX(SPI_DELAY, inquiry->sim->setup->resolution * 3 / 2);
    data_moves moves = {.shortest = VK_NEVER, .first = VK_NEVER};
    vk_time rose = VK_LONG_AGO;
    for (size_t i = 1; i < excerpt->samples.count; i++) {
        vk_sample sample = excerpt->samples.at[i];
        bool clk = vk_pin_is(sample.pins, VK_CLK, VK_PIN_HIGH);
        if (clk && vk_excerpt_moves(excerpt, i, VK_CLK))
            rose = sample.time;
        if (!vk_excerpt_moves(excerpt, i, VK_DIO) ||
            (three_wire && vk_pin_is(sample.pins, VK_STB, VK_PIN_HIGH)))
            continue;
        if (clk && sample.time - rose <= near) {
            moves.at_rise++;
            moves.shortest = VK_MIN(moves.shortest, sample.time - rose);
            moves.first = VK_MIN(moves.first, sample.time);
        } else if (three_wire || !clk) { /* otherwise it is a start or a stop */
            moves.elsewhere++;
        }
    }
    return moves;
}

bool vk_find_spi_mode(const vk_inquiry *inquiry) {
    const vk_sim *sim = inquiry->sim;
    data_moves moves = count_moves(inquiry);
    /* In a slow recording, a correct host's data may share a sample with the rise. */
    vk_time limit = sim->chip.part->limits->min_ns[VK_DATA_SETUP] * VK_NS;
    bool certain = moves.shortest + sim->setup->resolution <= limit && !sim->setup->timeless;
    if (!certain || moves.at_rise < FEWEST_MOVES || moves.at_rise < 2 * moves.elsewhere)
        return false;
    VK_REPORT(inquiry->findings, VK_RULE_SPI_MODE, vk_time_place(moves.first),
              "DIO moves at the rise of CLK, where the chip samples it (%u of %u times). An SPI "
              "block does this in mode 1 or 2\n"
              "use SPI mode 3, with the %s bit first. In bit-bang code, set the data just after "
              "CLK falls",
              moves.at_rise, moves.at_rise + moves.elsewhere,
              sim->chip.part->bus.high_bit_first ? "high" : "low");
    vk_rule_set of_data = VK_RULE_BIT(VK_RULE_DATA_SETUP) | VK_RULE_BIT(VK_RULE_DATA_HOLD) |
                          VK_RULE_BIT(VK_RULE_START_TIMING) | VK_RULE_BIT(VK_RULE_STOP_TIMING);
    vk_blame(inquiry, VK_RULE_SPI_MODE, VK_RULES_OF_SPEED & ~of_data);
    return true;
}
