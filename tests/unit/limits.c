/* Each part's timing limits, against the tables of the datasheets. */
#include "tests/support/rig.h"

/* In ns, in the order of vk_interval: CLK low, high and period; data setup and hold; STB high, CLK
 * to STB and the read wait; start setup and hold; stop setup and hold. */
static const vk_limits three_wire = {
    {400, 400, 1000, 100, 100, 1000, 1000, 1000}, .pull_delay_ns = 100, .release_delay_ns = 300};
static const vk_limits tm1628 = {
    {500, 500, 1000, 100, 100, 1000, 1000, 1000}, .pull_delay_ns = 100, .release_delay_ns = 300};
static const vk_limits vk1640 = {.min_ns = {400, 400, 1000, 100, 100}};
static const vk_limits vk1650 = {{100, 100, 250, 30, 10, 0, 0, 0, 100, 100, 100, 100},
                                 .pull_delay_ns = 30,
                                 .release_delay_ns = 40,
                                 .reset_ms = 60,
                                 .key_response_ms = 80};
static const vk_limits tm1637 = {{400, 400, 2000, 100, 100, 0, 0, 1000},
                                 .read_period_ns = 4000,
                                 .pull_delay_ns = 100,
                                 .release_delay_ns = 300};

enum { NONE = 0, RATE = 1 << VK_CLK_PERIOD, ALL = (1 << VK_INTERVALS) - 1 };

static const struct {
    const char *chips;
    const vk_limits *limits;
    unsigned borrowed;
} families[] = {
    {"vk1638", &three_wire, NONE},
    {"vk1616 vk1618", &three_wire, ALL ^ RATE},
    {"vk1s68c vk1q68d vk1624 vk1629 vk1629b vk1629c vk1629d vk6932 vk1s38a", &three_wire, ALL},
    {"vk1628 vk1620 vk1629a", &tm1628, NONE},
    {"vk1668", &tm1628, ALL},
    {"vk1640 vk1640a", &vk1640, NONE},
    {"vk1640b", &vk1640, ALL},
    {"vk1650", &vk1650, RATE},
    {"vk1q60", &vk1650, ALL},
    {"tm1637 vk1651", &tm1637, NONE},
};

TEST(every_part_has_the_limits_of_its_sheet_or_of_its_relative) {
    size_t parts = 0;
    for (size_t i = 0; i < VK_COUNT(families); i++) {
        const vk_limits *sheet = families[i].limits;
        vk_string names = vk_printable(families[i].chips);
        for (char *rest = names.text, *name; (name = strsep(&rest, " ")); parts++) {
            const vk_limits *limits = vk_part_find(name)->limits;
            ck_assert_mem_eq(limits->min_ns, sheet->min_ns, sizeof sheet->min_ns);
            ck_assert_uint_eq(limits->borrowed & ALL, families[i].borrowed);
            ck_assert_uint_eq(limits->read_period_ns, sheet->read_period_ns);
            ck_assert_uint_eq(limits->pull_delay_ns, sheet->pull_delay_ns);
            ck_assert_uint_eq(limits->release_delay_ns, sheet->release_delay_ns);
            ck_assert_uint_eq(limits->reset_ms, sheet->reset_ms);
            ck_assert_uint_eq(limits->key_response_ms, sheet->key_response_ms);
        }
    }
    ck_assert_uint_eq(parts, vk_part_count);
}
