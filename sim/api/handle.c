/* Making chips, and setting them up. */
#include "sim/api/handle.h"

enum { FIRST_CALL_NS = 1 << 12, SLOWEST_CALL_NS = 1 << 20 };

static vksim *new_handle(void) {
    vksim *chip = calloc(1, sizeof *chip);
    if (!chip)
        return NULL;
    chip->live.taped = true;
    chip->call_time = VKSIM_UNO_CALL_NS * VK_NS;
    chip->host_pins = VK_ALL_FLOATING;
    chip->next = chip;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        chip->net[pin] = chip;
    return chip;
}

static bool power_on(vksim *chip) {
    vk_tape_free(&chip->live.tape);
    chip->judged = false;
    return vk_live_start(&chip->live, &chip->error);
}

vksim *vksim_new(const char *part, const char *board) {
    vksim *chip = new_handle();
    if (chip && !part && !board)
        vk_error_set(&chip->error, "vksim_new needs a chip's name or a board's");
    if (vk_handle_ok(chip) &&
        (!part || vk_setup_set(&chip->live.setup, "chip", part, &chip->error)) &&
        (!board || vk_setup_set(&chip->live.setup, "board", board, &chip->error)))
        power_on(chip);
    return chip;
}

static void rename_net(vksim *ring, vk_pin pin, const vksim *from, vksim *to) {
    vksim *each = ring;
    do {
        if (each->net[pin] == from)
            each->net[pin] = to = to ? to : each;
    } while ((each = each->next) != ring);
}

void vksim_free(vksim *chip) {
    if (!chip)
        return;
    vksim *before = chip;
    while (before->next != chip)
        before = before->next;
    before->next = chip->next;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        rename_net(before, pin, chip, NULL);
    vk_live_close(&chip->live);
    free(chip->report);
    free(chip->json);
    free(chip);
}

bool vksim_set(vksim *chip, const char *name, const char *value) {
    if (!vk_handle_ok(chip))
        return false;
    if (!name || !value)
        return VK_FAIL(&chip->error, "vksim_set needs a name and a value");
    if (chip->driven)
        return VK_FAIL(&chip->error, "set '%s' before the first pin call, wait or press", name);
    if (vk_is_one_of(name, "record")) {
        chip->live.taped = vk_is_one_of(value, "yes");
        return vk_is_one_of(value, "yes no") ? power_on(chip)
                                             : VK_FAIL(&chip->error, "record: give yes or no");
    }
    if (!vk_is_one_of(name, "rc osc press power-on seed variant strict allow"))
        return VK_FAIL(&chip->error, "there is no setting '%s'; vksim.h lists them", name);
    return vk_setup_set(&chip->live.setup, name, value, &chip->error) && power_on(chip);
}

void vksim_set_call_ns(vksim *chip, uint32_t nanoseconds) {
    if (chip)
        chip->call_time = nanoseconds * VK_NS;
}

bool vksim_share(vksim *chip, vksim *other, vksim_pin pin) {
    if (!vk_handle_ok(chip))
        return false;
    if (!vk_handle_ok(other) || chip->driven || other->driven || (unsigned)pin >= VK_PINS)
        return VK_FAIL(&chip->error, "vksim_share needs a pin, and two chips not yet driven");
    vksim *each = chip->next;
    while (each != chip && each != other)
        each = each->next;
    if (each != other) {
        vksim *next = chip->next;
        chip->next = other->next;
        other->next = next;
    }
    rename_net(chip, (vk_pin)pin, other->net[pin], chip->net[pin]);
    return true;
}

const char *vksim_error(const vksim *chip) {
    return !chip ? "out of memory" : vk_handle_ok(chip) ? NULL : chip->error.text;
}

static bool passes_at(const vksim *like, void (*driver)(vksim *, void *), void *context,
                      uint32_t nanoseconds) {
    vksim *chip = new_handle();
    if (chip)
        chip->live.taped = like->live.taped;
    if (chip && vk_setup_merge(&chip->live.setup, &like->live.setup, &chip->error) &&
        power_on(chip)) {
        vksim_set_call_ns(chip, nanoseconds);
        driver(chip, context);
    }
    bool passed = vksim_passed(chip);
    vksim_free(chip);
    return passed;
}

int64_t vksim_fastest_call_ns(const vksim *like, void (*driver)(vksim *, void *), void *context) {
    if (!vk_handle_ok(like) || !driver)
        return -1;
    /* From slow to fast: a driver that polls for a key may never end when calls are too short. */
    int64_t passes = FIRST_CALL_NS;
    int64_t fails = -1;
    for (; !passes_at(like, driver, context, (uint32_t)passes); passes *= 2) {
        if (passes == SLOWEST_CALL_NS)
            return -1;
        fails = passes;
    }
    while (passes - fails > 1) {
        int64_t middle = fails + (passes - fails) / 2;
        *(passes_at(like, driver, context, (uint32_t)middle) ? &passes : &fails) = middle;
    }
    return passes;
}
