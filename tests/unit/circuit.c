/* Several chips on shared lines, the order of edges at one instant, and the weak high. */
#include "sim/engine/circuit.h"
#include "sim/waveform/gen/host.h"
#include "tests/support/rig.h"

static vk_circuit circuit;

/* A correct host, and the circuit's line for each of its pins. */
typedef struct {
    vk_host host;
    const vk_module *module;
    bool weak; /* as an 8051: it never releases or drives high, but sets a weak high */
} driver;

static vk_error error;

static bool builds(const char *settings) {
    vk_setup setup = {0};
    vk_string list = vk_printable(settings);
    for (char *rest = list.text, *value; (value = strsep(&rest, " ")) && *value;) {
        const char *name = strsep(&value, "=");
        ck_assert_msg(vk_setup_set(&setup, name, value, &error), "%s", error.text);
    }
    vk_circuit_close(&circuit);
    bool built = vk_circuit_build(&circuit, &setup, &error);
    vk_setup_free(&setup);
    return built;
}

static void build(const char *settings, const uint32_t lines[][VK_PINS]) {
    ck_assert_msg(builds(settings) && vk_circuit_power_on_live(&circuit, &error), "%s", error.text);
    for (size_t i = 0; i < circuit.modules.count; i++)
        memcpy(circuit.modules.at[i]->line, lines[i], sizeof lines[i]);
    vk_circuit_note_wiring(&circuit);
}

static void put(void *context, vk_sample sample) {
    const driver *from = context;
    for (vk_pin pin = vk_first_pin(from->host.part); pin < VK_PINS; pin++) {
        vk_pin_state state = vk_pin_get(sample.pins, pin);
        vk_circuit_drive(&circuit, sample.time, from->module->line[pin],
                         state && from->weak ? VK_PIN_WEAK_HIGH : state);
    }
}

static bool get(void *context, vk_time time) {
    const driver *from = context;
    return vk_circuit_read(&circuit, time, from->module->line[VK_DIO]);
}

static vk_host *host_for(size_t index, bool weak) {
    static driver each;
    each = (driver){.module = circuit.modules.at[index], .weak = weak};
    each.host = vk_host_for(each.module->setup.part, &each, put);
    each.host.get = get;
    each.host.now = vk_circuit_now(&circuit) + 100 * VK_MS;
    return &each.host;
}

static void show(vk_host *host, uint8_t byte) {
    uint8_t ram[VK_MAX_RAM] = {byte};
    vk_host_write(host, ram, host->part->ram_size);
    vk_host_brightness(host, 8);
}

static vk_string findings_of(size_t index) {
    static vk_module copy;
    vk_string list = {""};
    vk_circuit_settle(&circuit);
    vk_module_finish_copy(&copy, circuit.modules.at[index], 0);
    for (unsigned i = 0; i < copy.checker.findings.count; i++)
        vk_append(list.text, sizeof list.text, "%s%s", i ? " " : "",
                  vk_rules[copy.checker.findings.at[i].rule].name);
    return list;
}

static const vk_sim *sim_of(size_t index) {
    vk_circuit_settle(&circuit);
    return &circuit.modules.at[index]->sim;
}

TEST(chips_on_one_clock_and_data_line_answer_for_their_own_keys) {
    build("module=vk1638:stb=a,clk=c,dio=d module=vk1638:stb=b,clk=c,dio=d press=K3:KS1 "
          "press=2:K3:KS4",
          (const uint32_t[][VK_PINS]){{0, 2, 3}, {1, 2, 3}});
    /* VK1638 8.1: K3 with KS1 is bit 0 of byte 0, and with KS4 bit 4 of byte 1. */
    static const uint8_t replies[2][4] = {{0x01, 0, 0, 0}, {0, 0x10, 0, 0}};
    for (size_t i = 0; i < 2; i++) {
        uint8_t reply[4];
        vk_host *host = host_for(i, false);
        show(host, (uint8_t)(0x11 << i));
        vk_host_read_keys(host, reply);
        ck_assert_mem_eq(reply, replies[i], sizeof reply);
    }
    for (size_t i = 0; i < 2; i++) {
        ck_assert_uint_eq(sim_of(i)->chip.regs.ram[0], 0x11 << i);
        ck_assert_uint_eq(sim_of(i)->frame_count, 4);
        assert_is(findings_of(i), "");
    }
}

TEST(the_clocks_for_one_two_wire_chip_are_no_finding_for_the_other) {
    build("module=tm1637:clk=c,dio=a module=vk1640:clk=c,dio=b",
          (const uint32_t[][VK_PINS]){{VK_NO_LINE, 0, 1}, {VK_NO_LINE, 0, 2}});
    show(host_for(0, false), 0x3F);
    show(host_for(1, false), 0x06);
    ck_assert_uint_eq(sim_of(0)->chip.regs.ram[0], 0x3F);
    ck_assert_uint_eq(sim_of(1)->chip.regs.ram[0], 0x06);
    assert_is(findings_of(0), "");
    assert_is(findings_of(1), "");
}

static void count_lows(void *context, const vk_sim *sim) {
    unsigned *lows = context;
    const vk_module *listener = circuit.modules.at[1];
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        lows[pin] += vk_pin_is(listener->host_pins & ~sim->levels, pin, VK_PIN_HIGH);
}

/* The second round has the lines crossed, so the ACK reaches the other chip's CLK. */
LOOP_TEST(one_chips_ack_is_a_low_for_every_pin_on_that_line, 2) {
    unsigned lows[VK_PINS] = {0};
    vk_observer observer = {.context = lows, .pins = count_lows};
    build("module=tm1637:clk=a,dio=b module=vk1638:stb=s,clk=a,dio=b",
          (const uint32_t[][VK_PINS]){{VK_NO_LINE, 0, 1}, {2, round, !round}});
    vk_sim_observe(&circuit.modules.at[1]->sim, &observer);
    vk_host_brightness(host_for(0, false), 8);
    ck_assert_uint_gt(lows[round ? VK_CLK : VK_DIO], 0);
    ck_assert_uint_eq(lows[round ? VK_DIO : VK_CLK] + lows[VK_STB], 0);
    ck_assert_uint_eq(sim_of(1)->levels, VK_ALL_HIGH);
}

/* Data that moves as CLK falls is legal. Taken in the order of the calls, it would be a start or a
 * stop while CLK is still high. */
LOOP_TEST(lines_driven_at_one_instant_take_effect_in_a_working_hosts_order, 2) {
    vk_time time = VK_MS;
    build("chip=vk1640", (const uint32_t[][VK_PINS]){{VK_STB, VK_CLK, VK_DIO}});
    vk_circuit_drive(&circuit, time, VK_DIO, VK_PIN_LOW);
    for (unsigned bit = 0; bit < 16; bit++) {
        vk_pin_state data = 0xA5C0U >> bit & 1;
        time += 5 * VK_US;
        for (unsigned call = 0; call < 2; call++) {
            bool clock = call == round;
            vk_circuit_drive(&circuit, time, clock ? VK_CLK : VK_DIO, clock ? VK_PIN_LOW : data);
        }
        time += 5 * VK_US;
        vk_circuit_drive(&circuit, time, VK_CLK, VK_PIN_HIGH);
    }
    ck_assert_uint_eq(sim_of(0)->chip.regs.written, 1);
    ck_assert_uint_eq(sim_of(0)->chip.regs.ram[0], 0xA5);
    assert_is(findings_of(0), "display-off cut-frame");
}

TEST(a_pulse_with_no_length_still_reaches_the_chip) {
    build("chip=vk1638", (const uint32_t[][VK_PINS]){{VK_STB, VK_CLK, VK_DIO}});
    vk_circuit_drive(&circuit, VK_MS, VK_STB, VK_PIN_LOW);
    for (unsigned edge = 0; edge < 6; edge++)
        vk_circuit_drive(&circuit, 2 * VK_MS, VK_CLK, edge % 2);
    ck_assert_uint_eq(sim_of(0)->frame.clocks, 3);
    assert_has(findings_of(0), "clk-width");
}

LOOP_TEST(a_weak_high_yields_to_the_chip, 2) {
    uint8_t reply[4];
    build(round ? "chip=tm1637 press=K1:KS1" : "chip=vk1638 press=K3:KS1",
          (const uint32_t[][VK_PINS]){{VK_STB, VK_CLK, VK_DIO}});
    vk_host *host = host_for(0, true);
    show(host, 0x5B);
    vk_host_read_keys(host, reply);
    ck_assert_uint_eq(reply[0], round ? 0xF7 : 0x01);
    ck_assert_uint_eq(sim_of(0)->chip.regs.ram[0], 0x5B);
    assert_is(findings_of(0), "");
}

/* 10 k and 10 nF take 120 us to reach the threshold. */
TEST(a_weak_high_rises_at_once_but_slowly_after_the_chips_pull) {
    rig_start("chip=tm1637 rc=10k,10nF");
    rig.one = 'w';
    rig_drive(VK_DIO, 'w');
    rig_begin();
    rig_bits(0x8F, 8);
    ck_assert_uint_eq(rig.sim.frame.command, 0x8F);
    rig_clock('w');
    ck_assert(!vk_sim_wire(&rig.sim));
    rig_drive(VK_CLK, '0');
    rig_wait(100 * VK_US);
    rig_drive(VK_STB, '0');
    ck_assert(!vk_sim_wire(&rig.sim));
    rig_wait(30 * VK_US);
    ck_assert(vk_sim_wire(&rig.sim));
}

static const char *const refused[][2] = {
    /* clang-format off */
    {"", "name the chip with --chip"},
    {"board=none", "--board none: there is no such board"},
    {"module=none", "--module none: there is no such board, board file or chip"},
    {"module=qyf:a,b", "--module qyf:a,b: write it as NAME:"},
    {"module=qyf press=2:S1", "--press 2:S1: the modules are numbered"},
    {"module=qyf press=S17", "--press: qyf has no key"},
    {"module=qyf:clk=a,dio=b module=qyf", "module 1: VK1638 needs stb= too; write it as --module qyf:stb=A,clk=B"},
    {"module=tm1637:clk=a,dio=b module=tm1637:clk=a", "module 2: TM1637 needs dio= too; write it as --module tm1637:clk=B"},
    {"module=digits:clk=a,dio=b module=qyf", "module 1: the board digits fits any chip"},
    {"module=tm1637:clk=a,dio=b module=qyf:clk=a,dio=b,chip=tm1637", "module 2: qyf:"},
    /* clang-format on */
};

LOOP_TEST(a_circuit_that_cannot_run_names_the_module_at_fault, 2 * VK_COUNT(refused)) {
    const char *message = refused[round / 2][1];
    ck_assert(!builds(refused[round / 2][0]) ||
              !(round % 2 ? vk_circuit_power_on_live(&circuit, &error)
                          : vk_circuit_power_on(&circuit, (vk_sample){0, 0}, &error)));
    ck_assert_msg(vk_starts_with(error.text, message), "%s", error.text);
}

#define TWO_TM1637S "module=tm1637:clk=a,dio=b module=tm1637:clk=c,dio=d"

LOOP_TEST(a_module_knows_if_it_shares_its_clock_or_has_its_lines_crossed, 4) {
    static const uint32_t second[][2] = {{0, 2}, {1, 0}, {1, 2}, {2, 0}};
    build(TWO_TM1637S, (const uint32_t[][VK_PINS]){
                           {VK_NO_LINE, 0, 1}, {VK_NO_LINE, second[round][0], second[round][1]}});
    for (size_t i = 0; i < 2; i++) {
        const vk_setup *setup = &circuit.modules.at[i]->setup;
        ck_assert(setup->shares_clock == (round == 0) && setup->crossed == (round == 1));
        ck_assert(setup->live && setup->trace == VK_TRACE_HOST);
    }
}

static void feed_line_pair(void *context, vk_sample sample) {
    const uint32_t *line = context;
    vk_pins lines = 0x3333;
    for (vk_pin pin = VK_CLK; pin < VK_PINS; pin++)
        lines = vk_pins_with(lines, line[pin], vk_pin_get(sample.pins, pin));
    vk_circuit_feed(&circuit, &(vk_sample){sample.time, lines}, 1);
}

TEST(a_recording_gives_each_module_its_own_lines) {
    static const uint32_t lines[][VK_PINS] = {{VK_NO_LINE, 0, 1}, {VK_NO_LINE, 0, 3}};
    ck_assert(builds(TWO_TM1637S) && circuit.expected_end == VK_LONG_AGO);
    ck_assert_uint_eq(circuit.modules.at[1]->line[VK_STB], VK_NO_LINE);
    for (size_t i = 0; i < 2; i++)
        memcpy(circuit.modules.at[i]->line, lines[i], sizeof lines[i]);
    ck_assert(vk_circuit_power_on(&circuit, (vk_sample){0, 0x3333}, &error));
    ck_assert(vk_circuit_record(&circuit, 0, &error) && !vk_circuit_tape_full(&circuit));
    vk_host host = vk_host_for(vk_part_find("tm1637"), circuit.modules.at[1]->line, feed_line_pair);
    show(&host, 0x5B);
    vk_circuit_keep_chips(&circuit);
    vk_circuit_finish(&circuit);
    vk_module **modules = circuit.modules.at;
    ck_assert(modules[0]->setup.shares_clock && modules[0]->tape.count && modules[1]->tape.count);
    ck_assert(modules[0]->kept.part && !modules[0]->kept.regs.written);
    ck_assert_uint_eq(modules[1]->kept.regs.ram[0], 0x5B);
    ck_assert_int_eq(modules[0]->sim.now, modules[1]->sim.now);
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_gt(modules[i]->sim.chip.next_tick, modules[i]->sim.now);
        modules[i]->tape_full = true;
        ck_assert(vk_circuit_tape_full(&circuit));
        modules[i]->tape_full = false;
    }
}

/* A start and a byte of zeros on these lines, up to the fall of CLK at which the ACK begins. */
static vk_time send_up_to_the_ack(uint32_t clk, uint32_t dio) {
    vk_time time = VK_MS;
    vk_circuit_drive(&circuit, time, dio, VK_PIN_LOW);
    for (unsigned edge = 0; edge < 17; edge++)
        vk_circuit_drive(&circuit, time += 5 * VK_US, clk, edge % 2);
    vk_circuit_drive(&circuit, time, dio, VK_PIN_FLOATING);
    return time;
}

TEST(a_line_is_low_if_the_host_or_any_chip_on_it_pulls_it_low) {
    build(TWO_TM1637S, (const uint32_t[][VK_PINS]){{VK_NO_LINE, 0, 1}, {VK_NO_LINE, 2, 3}});
    vk_time time = send_up_to_the_ack(2, 3) + VK_US;
    for (uint32_t line = 0; line < 5; line++) {
        ck_assert(vk_circuit_level(&circuit, time, line) == (line != 2 && line != 3));
        ck_assert(vk_circuit_read(&circuit, time, line) == (line != 2 && line != 3));
    }
    ck_assert_int_eq(vk_circuit_now(&circuit), time);
}

TEST(a_chip_that_is_taken_out_no_longer_pulls_its_line) {
    static vk_circuit first;
    build("chip=tm1637", (const uint32_t[][VK_PINS]){{VK_NO_LINE, 0, 1}});
    first = circuit;
    circuit = (vk_circuit){.unsettled = false};
    build("chip=vk1640", (const uint32_t[][VK_PINS]){{VK_NO_LINE, 2, 1}});
    ck_assert(vk_circuit_take_modules(&circuit, &first) && circuit.modules.count == 2);
    vk_circuit_close(&first);
    send_up_to_the_ack(0, 1);
    ck_assert(!vk_sim_wire(sim_of(0)));
    vk_circuit_remove(&circuit, circuit.modules.at[1]);
    ck_assert(circuit.modules.count == 1 && vk_sim_wire(sim_of(0)));
}

/* With 10 kohm and 1 nF, a released CLK takes 12 us to rise. */
TEST(time_passes_for_every_chip_and_for_its_slow_lines) {
    build(TWO_TM1637S " rc=10k,1nF",
          (const uint32_t[][VK_PINS]){{VK_NO_LINE, 0, 1}, {VK_NO_LINE, 2, 3}});
    vk_circuit_drive(&circuit, VK_MS, 2, VK_PIN_LOW);
    vk_circuit_drive(&circuit, 2 * VK_MS, 2, VK_PIN_FLOATING);
    ck_assert(!vk_circuit_level(&circuit, 2 * VK_MS + 12 * VK_US, 2));
    ck_assert(vk_circuit_level(&circuit, 2 * VK_MS + 13 * VK_US, 2));
    ck_assert_int_eq(sim_of(0)->now, sim_of(1)->now);
}

static void count_reads(void *reads, const vk_sim *sim, const vk_event *event) {
    (void)sim;
    *(unsigned *)reads += event->kind == VK_EVENT_HOST_READS;
}

TEST(a_read_of_one_chips_ack_is_not_shown_to_the_rules_of_another) {
    static unsigned reads;
    static vk_observer counter = {.context = &reads, .event = count_reads};
    build(TWO_TM1637S, (const uint32_t[][VK_PINS]){{VK_NO_LINE, 0, 1}, {VK_NO_LINE, 2, 1}});
    vk_sim_observe(&circuit.modules.at[1]->sim, &counter);
    ck_assert(vk_circuit_read(&circuit, VK_US, 1));
    ck_assert_uint_eq(reads, 1);
    ck_assert(!vk_circuit_read(&circuit, send_up_to_the_ack(0, 1) + VK_US, 1));
    ck_assert_uint_eq(reads, 1);
}
