/* Making chips, setting them up, and connecting them. */
#include "sim/api/handle.h"

enum { FIRST_CALL_NS = 1 << 12, SLOWEST_CALL_NS = 1 << 20 };

static bool record(vksim *chip) {
    chip->judged = false;
    vk_tape_free(&chip->module->tape);
    chip->module->checker.findings.listener = NULL;
    return !chip->records || vk_module_record(chip->module, 0, &chip->error);
}

/* A chip in a circuit of its own, with lines numbered as its pins are. */
static bool build(vksim *chip, const vk_setup *settings) {
    vk_circuit *circuit = &chip->group->circuit;
    if (!vk_circuit_build(circuit, settings, &chip->error) ||
        !vk_circuit_power_on_live(circuit, &chip->error))
        return false;
    chip->module = circuit->modules.at[0];
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        chip->module->line[pin] = chip->group->line_count++;
    vk_handle_watch_pictures(chip);
    return vk_setup_guard_boards(settings, &chip->guard, &chip->error) && record(chip);
}

static vksim *new_handle(void) {
    vksim *chip = calloc(1, sizeof *chip);
    vk_chip_group *group = calloc(1, sizeof *group);
    if (!chip || !group) {
        free(chip);
        free(group);
        return NULL;
    }
    group->first = chip;
    chip->group = group;
    chip->records = true;
    chip->call_time = VKSIM_UNO_CALL_NS * VK_NS;
    return chip;
}

vksim *vksim_new(const char *part, const char *board) {
    vksim *chip = new_handle();
    vk_setup settings = {0};
    if (chip && !part && !board)
        vk_error_set(&chip->error, "vksim_new needs a chip's name or a board's");
    if (vk_handle_ok(chip) && (!part || vk_setup_set(&settings, "chip", part, &chip->error)) &&
        (!board || vk_setup_set(&settings, "board", board, &chip->error)))
        build(chip, &settings);
    vk_setup_free(&settings);
    return chip;
}

static void leave_group(vksim *chip) {
    vk_chip_group *group = chip->group;
    vksim **link = &group->first;
    while (*link != chip)
        link = &(*link)->next;
    *link = chip->next;
    if (group->first) {
        vk_circuit_remove(&group->circuit, chip->module);
        return;
    }
    vk_circuit_close(&group->circuit);
    free(group);
}

void vksim_free(vksim *chip) {
    if (!chip)
        return;
    leave_group(chip);
    vk_guard_free(&chip->guard);
    free(chip->pictures.at);
    free(chip->report);
    free(chip->json);
    free(chip);
}

bool vksim_set(vksim *chip, const char *name, const char *value) {
    if (!vk_handle_ok(chip))
        return false;
    if (!name || !value)
        return VK_FAIL(&chip->error, "vksim_set needs a name and a value");
    if (chip->group->calls)
        return VK_FAIL(&chip->error, "set '%s' before the first pin call, wait or press", name);
    if (vk_is_one_of(name, "record")) {
        chip->records = vk_is_one_of(value, "yes");
        return vk_is_one_of(value, "yes no") ? record(chip)
                                             : VK_FAIL(&chip->error, "record: give yes or no");
    }
    const vk_setting_info *setting = vk_setting_find(name);
    if (!setting || !(setting->uses & VK_FOR_LIBRARY))
        return VK_FAIL(&chip->error, "there is no setting '%s'; vksim.h lists them", name);
    if (!vk_setup_set(&chip->module->setup, name, value, &chip->error) ||
        !vk_module_power_on(chip->module, (vk_sample){0, VK_ALL_FLOATING}, &chip->error))
        return false;
    vk_handle_watch_pictures(chip);
    return record(chip);
}

void vksim_set_call_ns(vksim *chip, uint32_t nanoseconds) {
    if (chip)
        chip->call_time = nanoseconds * VK_NS;
}

static bool merge_groups(vk_chip_group *group, vk_chip_group *other) {
    if (!vk_circuit_take_modules(&group->circuit, &other->circuit))
        return false;
    while (other->first) {
        vksim *chip = other->first;
        other->first = chip->next;
        for (vk_pin pin = 0; pin < VK_PINS; pin++)
            chip->module->line[pin] += group->line_count;
        chip->group = group;
        chip->next = group->first;
        group->first = chip;
    }
    group->line_count += other->line_count;
    vk_circuit_close(&other->circuit);
    free(other);
    return true;
}

bool vksim_share(vksim *chip, vksim *other, vksim_pin pin) {
    if (!vk_handle_ok(chip))
        return false;
    if (!vk_handle_ok(other))
        return VK_FAIL(&chip->error, "vksim_share: the other chip has failed: %s",
                       vksim_error(other));
    if (chip->group->calls || other->group->calls || (unsigned)pin >= VK_PINS)
        return VK_FAIL(&chip->error, "vksim_share needs a pin, and two chips not yet driven");
    if (chip->group != other->group && !merge_groups(chip->group, other->group))
        return VK_NO_MEMORY(&chip->error);
    uint32_t old_line = other->module->line[pin];
    for (vksim *each = chip->group->first; each; each = each->next) {
        if (each->module->line[pin] == old_line)
            each->module->line[pin] = chip->module->line[pin];
    }
    vk_circuit_note_wiring(&chip->group->circuit);
    return true;
}

const char *vksim_error(const vksim *chip) {
    if (!chip)
        return "out of memory";
    return vk_handle_ok(chip) ? NULL : chip->error.text;
}

static bool passes_at(const vksim *like, void (*driver)(vksim *, void *), void *context,
                      uint32_t nanoseconds) {
    vksim *chip = new_handle();
    if (chip)
        chip->records = like->records;
    if (chip && build(chip, &like->module->setup)) {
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
        if (passes_at(like, driver, context, (uint32_t)middle))
            passes = middle;
        else
            fails = middle;
    }
    return passes;
}
