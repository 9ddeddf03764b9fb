#include "tests/support/rig.h"

#include "sim/engine/board/font.h"
#include "sim/engine/board/keys.h"

#include <stdarg.h>

rig_state rig;

static vk_string started_as;

static bool three_wire(void) {
    return rig.board.part->bus.has_strobe;
}

static unsigned bit_of_clock(unsigned clock) {
    return rig.board.part->bus.high_bit_first ? 7 - clock : clock;
}

void rig_start(const char *settings, ...) {
    vk_error error = {""};
    va_list arguments;
    va_start(arguments, settings);
    vsnprintf(started_as.text, sizeof started_as.text, settings, arguments);
    va_end(arguments);
    vk_string list = started_as;
    vk_setup_free(&rig.setup);
    for (char *rest = list.text, *value; (value = strsep(&rest, " "));) {
        const char *name = strsep(&value, "=");
        if (value && !vk_setup_set(&rig.setup, name, value, &error))
            ck_abort_msg("%s", error.text);
    }
    if (!vk_board_load(&rig.board, rig.setup.board, &error))
        ck_abort_msg("%s", error.text);
    if (!rig.setup.part)
        rig.setup.part = rig.board.part;
    if (!vk_board_fit(&rig.board, rig.setup.part, &error) ||
        !vk_setup_find_keys(&rig.setup, &rig.board, &error))
        ck_abort_msg("%s", error.text);
    rig.one = '1';
    rig.now = 0;
    rig.owed = 10 * VK_US;
    rig_phases(5 * VK_US);
    rig_restart(vk_pins_with(VK_ALL_HIGH, VK_DIO, VK_PIN_FLOATING));
}

void rig_restart(vk_pins first) {
    vk_sim_start(&rig.sim, &rig.setup, &rig.board, (vk_sample){0, first});
    vk_checker_start(&rig.checker, &rig.sim);
}

void rig_phases(vk_time phase) {
    vk_time around = VK_MAX(phase, VK_US);
    rig.pace = (rig_pace){phase, phase, phase, around, around, around, around};
}

void rig_drive(vk_pin pin, char level) {
    vk_time sample = VK_MAX(rig.setup.resolution, 1);
    vk_pin_state flags = level == 'x'   ? VK_PIN_HIGH | VK_PIN_UNKNOWN
                         : level == 'w' ? VK_PIN_WEAK_HIGH
                         : level == 'z' ? VK_PIN_FLOATING
                         : level == '1' ? VK_PIN_HIGH
                                        : 0;
    vk_sim_step(&rig.sim, (vk_sample){(rig.now + sample - 1) / sample * sample,
                                      vk_pins_with(rig.sim.pins, pin, flags)});
}

void rig_wait(vk_time time) {
    rig.now += time;
    vk_sim_wait(&rig.sim, rig.now);
}

void rig_key(const char *name, bool down) {
    vk_keys key = 0;
    vk_error error = {""};
    if (!vk_key_find(&rig.board, name, &key, &error) ||
        !vk_setup_hold(&rig.setup, key, down, rig.now))
        ck_abort_msg("%s: %s", started_as.text, error.text);
    vk_sim_update_keys(&rig.sim);
}

void rig_begin(void) {
    rig_wait(rig.owed);
    rig_drive(three_wire() ? VK_STB : VK_DIO, '0');
    rig.owed = rig.pace.lead;
}

void rig_end(void) {
    if (!three_wire())
        rig_clock('0');
    rig_wait(rig.pace.tail);
    rig_drive(three_wire() ? VK_STB : VK_DIO, rig.one);
    rig.owed = rig.pace.gap;
}

void rig_clock(char data) {
    rig_wait(rig.owed);
    rig_drive(VK_CLK, '0');
    if (data == 'z' && rig.one != 'z')
        rig_drive(VK_DIO, data);
    rig_wait(rig.pace.low - rig.pace.setup);
    rig_drive(VK_DIO, data);
    rig_wait(rig.pace.setup);
    rig_drive(VK_CLK, rig.one);
    rig.owed = rig.pace.high;
}

void rig_bits(unsigned byte, unsigned count) {
    for (unsigned clock = 0; clock < count; clock++)
        rig_clock((char)(byte >> bit_of_clock(clock) & 1 ? rig.one : '0'));
}

bool rig_ack(void) {
    rig_clock('z');
    return !vk_sim_read(&rig.sim);
}

void rig_bytes(const char *hex) {
    for (char *end = NULL;; hex = end) {
        unsigned byte = (unsigned)strtoul(hex, &end, 16);
        if (end == hex)
            return;
        rig_bits(byte, 8);
        if (rig.board.part->bus.has_ack)
            rig_ack();
    }
}

void rig_send(const char *frames, ...) {
    vk_string list;
    va_list arguments;
    va_start(arguments, frames);
    vsnprintf(list.text, sizeof list.text, frames, arguments);
    va_end(arguments);
    for (char *rest = list.text, *frame; (frame = strsep(&rest, ";"));) {
        rig_begin();
        rig_bytes(frame);
        rig_end();
    }
}

void rig_clear(void) {
    const vk_part *part = rig.board.part;
    if (part->commands == VK_COMMANDS_OPCODES) {
        rig_send("68 00; 6a 00; 6c 00; 6e 00; 48 01");
        return;
    }
    if (part->has_modes)
        rig_send("%x", part->grid_pins - 4);
    rig_send("40; c0%.*s; 8f", 2 * part->ram_size, " 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0");
}

unsigned rig_read_byte(void) {
    unsigned byte = 0;
    for (unsigned clock = 0; clock < 8; clock++) {
        rig_clock('z');
        byte |= (unsigned)vk_sim_read(&rig.sim) << bit_of_clock(clock);
    }
    return byte;
}

vk_short_string rig_read(unsigned command, unsigned count) {
    bool acks = rig.board.part->bus.has_ack;
    vk_short_string reply = {""};
    rig_begin();
    rig_bits(command, 8);
    rig.owed = rig.pace.read_wait;
    if (acks)
        rig_ack();
    for (unsigned i = 0; i < count; i++) {
        vk_append(reply.text, sizeof reply.text, "%s%02x", i ? " " : "", rig_read_byte());
        if (acks)
            rig_ack();
    }
    rig_end();
    return reply;
}

typedef struct {
    vk_sim sim;
    vk_checker checker;
} checked_sim;

static const checked_sim *finished(void) {
    static checked_sim copy;
    copy.sim = rig.sim;
    copy.checker = rig.checker;
    vk_checker_watch_copy(&copy.checker, &copy.sim);
    vk_sim_finish(&copy.sim);
    return &copy;
}

vk_short_string rig_ram(void) {
    const vk_regs *regs = &finished()->sim.chip.regs;
    vk_short_string ram = {""};
    for (unsigned address = 0; regs->written >> address; address++)
        vk_append(ram.text, sizeof ram.text, regs->written >> address & 1 ? "%s%02x" : "%s..",
                  address ? " " : "", regs->ram[address]);
    return ram;
}

vk_light rig_light(void) {
    vk_light light;
    vk_light_settled(&light, &rig.board, &finished()->sim.chip);
    return light;
}

static vk_picture seen(void) {
    vk_light light = rig_light();
    return vk_picture_seen(&light, &rig.board);
}

vk_short_string rig_text(void) {
    vk_picture picture = seen();
    return vk_format_short("%s", vk_picture_text(&picture, &rig.board).text);
}

vk_short_string rig_lit(void) {
    vk_picture picture = seen();
    vk_short_string lit = {""};
    unsigned grids = VK_MAX_GRIDS;
    while (grids && !picture.rows[grids - 1])
        grids--;
    for (unsigned grid = 0; grid < grids; grid++)
        vk_append(lit.text, sizeof lit.text, "%s%x", grid ? " " : "", picture.rows[grid]);
    return lit;
}

static int by_text(const void *a, const void *b) {
    return strcmp(((const vk_short_string *)a)->text, ((const vk_short_string *)b)->text);
}

vk_string rig_findings(void) {
    const vk_findings *findings = &finished()->checker.findings;
    vk_short_string names[VK_MAX_FINDINGS];
    vk_string list = {""};
    for (unsigned i = 0; i < findings->count; i++)
        names[i] = vk_format_short("%s:%s", vk_rules[findings->at[i].rule].name,
                                   vk_severity_name(findings->at[i].severity));
    qsort(names, findings->count, sizeof *names, by_text);
    for (unsigned i = 0; i < findings->count; i++)
        vk_append(list.text, sizeof list.text, "%s%s", i ? " " : "", names[i].text);
    return list;
}

vk_finding rig_finding(const char *rule) {
    const vk_findings *findings = &finished()->checker.findings;
    for (unsigned i = 0; i < findings->count; i++) {
        if (strcmp(vk_rules[findings->at[i].rule].name, rule) == 0)
            return findings->at[i];
    }
    ck_abort_msg("%s: no %s among \"%s\"", started_as.text, rule, rig_findings().text);
    abort();
}

vk_string rig_advice(const char *rule) {
    vk_finding finding = rig_finding(rule);
    vk_string advice = {""};
    vk_append(advice.text, sizeof advice.text, "%s; %s; %s", finding.message, finding.fix,
              vk_place_text(finding.place, rig.board.part).text);
    return advice;
}

void rig_same(const char *actual, const char *expected, const char *file, int line) {
    if (strcmp(actual, expected) != 0)
        ck_abort_msg("%s:%d: %s: \"%s\" should be \"%s\"", vk_base_name(file), line,
                     started_as.text, actual, expected);
}

void rig_holds(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part))
        ck_abort_msg("%s:%d: %s: \"%s\" lacks \"%s\"", vk_base_name(file), line, started_as.text,
                     text, part);
}

unsigned rig_random(uint32_t *state, unsigned below) {
    *state = *state * 1664525U + 1013904223U;
    return (*state >> 8) % below;
}
