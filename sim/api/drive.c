/* Pins, time and keys. */
#include "sim/api/handle.h"
#include "sim/engine/board/keys.h"

#include <inttypes.h>

/* Counts a call that takes `length`, and gives the time at its end. */
static bool take_time(vksim *chip, vk_time length, vk_time *end) {
    *end = chip->module->sim.now + length;
    chip->group->calls++;
    return *end <= VK_TIME_LIMIT ||
           VK_FAIL(&chip->error, "virtual time has passed its limit of 34 days");
}

static bool begin_pin_call(vksim *chip, vksim_pin pin, vk_time least, vk_time *end) {
    if (!vk_handle_ok(chip))
        return false;
    if ((unsigned)pin >= VK_PINS)
        return VK_FAIL(&chip->error, "there is no pin %d", (int)pin);
    return take_time(chip, VK_MAX(chip->call_time, least), end);
}

/* On two wires, a start and a stop are nothing but the order of two edges. A driver needs no delay
 * between them, so that order must not be lost at a call time of 0. */
static bool may_be_start_or_stop(const vk_module *module, vksim_pin pin) {
    vk_pins rising = module->host_pins & ~module->settled_host_pins;
    if (module->setup.part->bus.has_strobe)
        return false;
    if (!module->sim.chip.bus.open)
        return true;
    return pin == VKSIM_DIO && vk_pin_is(rising, VK_CLK, VK_PIN_HIGH);
}

static void drive(vksim *chip, vksim_pin pin, vk_pin_state state) {
    vk_time time = 0;
    if (!begin_pin_call(chip, pin, 0, &time))
        return;
    if (!chip->call_time && may_be_start_or_stop(chip->module, pin))
        vk_circuit_settle(&chip->group->circuit);
    vk_circuit_drive(&chip->group->circuit, time, chip->module->line[pin], state);
}

void vksim_write(vksim *chip, vksim_pin pin, bool high) {
    drive(chip, pin, high ? VK_PIN_HIGH : VK_PIN_LOW);
}

void vksim_release(vksim *chip, vksim_pin pin) {
    drive(chip, pin, VK_PIN_FLOATING);
}

void vksim_weak_high(vksim *chip, vksim_pin pin) {
    drive(chip, pin, VK_PIN_WEAK_HIGH);
}

bool vksim_read(vksim *chip, vksim_pin pin) {
    /* A broken test must not hang. After an error the line reads low, which ends a driver's wait
     * for an ACK. A read always takes some time, which ends its wait for a slow line. */
    vk_time time = 0;
    return begin_pin_call(chip, pin, VK_NS, &time) &&
           vk_circuit_read(&chip->group->circuit, time, chip->module->line[pin]);
}

void vksim_wait_ns(vksim *chip, uint64_t nanoseconds) {
    vk_time length = (vk_time)VK_MIN(nanoseconds, (uint64_t)VK_TIME_LIMIT / VK_NS + 1) * VK_NS;
    vk_time end = 0;
    /* A wait of 0 does not end the instant. */
    if (vk_handle_ok(chip) && take_time(chip, length, &end) && length)
        vk_circuit_wait(&chip->group->circuit, end);
}

static bool feed_sample(vksim *chip, const vksim_sample *sample, size_t index) {
    static const vk_pin_state states[] = {VK_PIN_LOW, VK_PIN_HIGH, VK_PIN_FLOATING,
                                          VK_PIN_WEAK_HIGH};
    const vksim_level levels[VK_PINS] = {sample->stb, sample->clk, sample->dio};
    vk_circuit *circuit = &chip->group->circuit;
    if (sample->time_ns < vksim_time_ns(chip))
        return VK_FAIL(&chip->error,
                       "vksim_feed: sample %zu is at %" PRIu64
                       " ns, and the chip is already at %" PRIu64 " ns",
                       index, sample->time_ns, vksim_time_ns(chip));
    for (vk_pin pin = vk_first_pin(chip->module->setup.part); pin < VK_PINS; pin++) {
        if ((unsigned)levels[pin] >= VK_COUNT(states))
            return VK_FAIL(&chip->error, "vksim_feed: sample %zu has no level for %s: %d", index,
                           vk_pin_name(pin), (int)levels[pin]);
    }
    vksim_wait_ns(chip, sample->time_ns - vksim_time_ns(chip));
    if (!vk_handle_ok(chip))
        return false;
    vk_circuit_settle(circuit);
    for (vk_pin pin = vk_first_pin(chip->module->setup.part); pin < VK_PINS; pin++)
        vk_circuit_drive(circuit, vk_circuit_now(circuit), chip->module->line[pin],
                         states[levels[pin]]);
    vk_circuit_settle(circuit);
    return true;
}

bool vksim_feed(vksim *chip, const vksim_sample *samples, size_t count) {
    bool ok = vk_handle_ok(chip) &&
              (samples || !count || VK_FAIL(&chip->error, "vksim_feed: the samples are NULL"));
    for (size_t i = 0; ok && i < count; i++)
        ok = feed_sample(chip, &samples[i], i);
    return ok;
}

uint64_t vksim_time_ns(const vksim *chip) {
    return chip && chip->module ? (uint64_t)(chip->module->sim.now / VK_NS) : 0;
}

bool vksim_press(vksim *chip, const char *name, bool down) {
    vk_keys key = 0;
    vk_time now = 0;
    if (!vk_handle_ok(chip) ||
        !vk_key_find(&chip->module->board, name ? name : "", &key, &chip->error) ||
        !take_time(chip, 0, &now))
        return false;
    vk_circuit_settle(&chip->group->circuit);
    return vk_module_hold(chip->module, key, down, now) || VK_NO_MEMORY(&chip->error);
}
