/* Pins, time and keys. */
#include "sim/api/handle.h"
#include "sim/engine/board/keys.h"

/* A chip that has gone wrong may never have been powered, so it is passed over. */
static vksim *next_working(const vksim *each, const vksim *first) {
    vksim *next = each->next;
    while (next != first && !vk_handle_ok(next))
        next = next->next;
    return next == first ? NULL : next;
}

#define EACH_IN_RING(each, chip)                                                                   \
    for (vksim * (each) = (chip); (each); (each) = next_working(each, chip))

static bool pass_time(vksim *chip, vk_time length) {
    vk_time until = chip->live.sim.now + length;
    if (until > VK_TIME_LIMIT)
        return VK_FAIL(&chip->error, "virtual time has passed its limit of 34 days");
    EACH_IN_RING (each, chip) {
        each->driven = true;
        each->judged = false;
        vk_sim_wait(&each->live.sim, until);
    }
    return true;
}

static bool begin_call(vksim *chip, vksim_pin pin, vk_time least) {
    if (!vk_handle_ok(chip))
        return false;
    if ((unsigned)pin >= VK_PINS)
        return VK_FAIL(&chip->error, "there is no pin %d", (int)pin);
    return pass_time(chip, VK_MAX(chip->call_time, least));
}

/* A chip that is listening sees another's ACK or key bit as it would the host's low. */
static uint32_t pins_at(vksim *chip) {
    const vk_bus *bus = &chip->live.sim.chip.bus;
    EACH_IN_RING (each, chip) {
        if (each->net[VK_DIO] == chip->net[VK_DIO] && each->live.sim.chip.bus.pull && !bus->pull &&
            !bus->replying)
            return vk_pins_with(chip->host_pins, VK_DIO, 0);
    }
    return chip->host_pins;
}

static void drive(vksim *chip, vksim_pin pin, uint32_t flags) {
    if (!begin_call(chip, pin, 0))
        return;
    vk_time now = chip->live.sim.now;
    EACH_IN_RING (each, chip) {
        if (each->net[pin] != chip->net[pin])
            continue;
        each->host_pins = vk_pins_with(each->host_pins, (vk_pin)pin, flags);
        if (pin != VKSIM_DIO)
            vk_live_put(&each->live,
                        (vk_sample){now, vk_pins_with(each->live.sim.pins, (vk_pin)pin, flags)});
    }
    /* The data line comes last, since a clock edge may have changed who pulls it. */
    EACH_IN_RING (each, chip) {
        vk_live_put(&each->live, (vk_sample){now, pins_at(each)});
    }
}

void vksim_write(vksim *chip, vksim_pin pin, bool high) {
    drive(chip, pin, high ? VK_PIN_HIGH : 0);
}

void vksim_release(vksim *chip, vksim_pin pin) {
    drive(chip, pin, VK_PIN_FLOATING);
}

bool vksim_read(vksim *chip, vksim_pin pin) {
    /* Low ends a driver's wait for an ACK, so that a broken test does not hang. Nor does a wait
     * for a slow line, since a read always takes some time. */
    if (!begin_call(chip, pin, VK_NS))
        return false;
    bool high = true;
    bool asked = false;
    EACH_IN_RING (each, chip) {
        const vk_bus *bus = &each->live.sim.chip.bus;
        if (pin == VKSIM_DIO && each->net[pin] == chip->net[pin] && (bus->replying || bus->pull)) {
            high &= vk_live_read(&each->live, chip->live.sim.now, VK_DIO);
            asked = true;
        }
    }
    return asked ? high : vk_live_read(&chip->live, chip->live.sim.now, (vk_pin)pin);
}

void vksim_wait_ns(vksim *chip, uint64_t nanoseconds) {
    if (vk_handle_ok(chip))
        pass_time(chip, (vk_time)VK_MIN(nanoseconds, (uint64_t)VK_TIME_LIMIT / VK_NS + 1) * VK_NS);
}

uint64_t vksim_time_ns(const vksim *chip) {
    return chip ? (uint64_t)(chip->live.sim.now / VK_NS) : 0;
}

bool vksim_press(vksim *chip, const char *name, bool down) {
    vk_keys key = 0;
    return vk_handle_ok(chip) &&
           vk_key_find(&chip->live.board, name ? name : "", &key, &chip->error) &&
           pass_time(chip, 0) &&
           (vk_live_hold(&chip->live, key, down) || VK_NO_MEMORY(&chip->error));
}
