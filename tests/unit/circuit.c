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

static void build(const char *settings, const uint32_t lines[][VK_PINS]) {
    vk_setup setup = {0};
    vk_error error = {""};
    vk_string list = vk_printable(settings);
    for (char *rest = list.text, *value; (value = strsep(&rest, " "));) {
        const char *name = strsep(&value, "=");
        ck_assert_msg(vk_setup_set(&setup, name, value, &error), "%s", error.text);
    }
    vk_circuit_close(&circuit);
    ck_assert_msg(vk_circuit_build(&circuit, &setup, &error) &&
                      vk_circuit_power_on_live(&circuit, &error),
                  "%s", error.text);
    for (size_t i = 0; i < circuit.modules.count; i++)
        memcpy(circuit.modules.at[i]->line, lines[i], sizeof lines[i]);
    vk_circuit_note_wiring(&circuit);
    vk_setup_free(&setup);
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
