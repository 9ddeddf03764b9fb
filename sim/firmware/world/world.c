#include "sim/firmware/world/world.h"

static void find_next(vk_world *world) {
    world->next = world->next_drive;
    for (unsigned i = 0; i < world->device_count; i++)
        world->next = VK_MIN(world->next, world->devices[i].device.next);
}

static void apply_drive(vk_world *world, const vk_drive *drive, vk_time now) {
    if (now >= drive->to)
        return;
    world->next_drive = VK_MIN(world->next_drive, now < drive->from ? drive->from : drive->to);
    if (now >= drive->from) {
        world->pins[drive->pin].is_held = true;
        world->pins[drive->pin].volts = drive->volts;
    }
}

static void apply_drives(vk_world *world, vk_time now) {
    world->next_drive = VK_NEVER;
    for (int pin = 0; pin < VK_MCU_PINS; pin++)
        world->pins[pin].is_held = false;
    for (size_t i = 0; i < world->drives.count; i++)
        apply_drive(world, &world->drives.at[i], now);
    for (int pin = 0; pin < VK_MCU_PINS; pin++) {
        for (vk_hand hand = 0; hand < VK_HANDS; hand++)
            apply_drive(world, &world->pins[pin].by_hand[hand], now);
    }
}

void vk_world_step(vk_world *world) {
    if (world->next == world->next_drive)
        apply_drives(world, world->next);
    for (unsigned i = 0; i < world->device_count; i++) {
        vk_device *device = &world->devices[i].device;
        if (device->next == world->next)
            device->step(device);
    }
    find_next(world);
}

void vk_world_show_levels(vk_world *world, unsigned index, unsigned levels, vk_time now) {
    vk_device *device = &world->devices[index].device;
    unsigned before = device->levels;
    if (levels == before)
        return;
    device->levels = levels;
    device->hear(device, before, now);
    find_next(world);
}

bool vk_world_pulls_low(const vk_world *world, int pin) {
    for (unsigned i = 0; world->pins[pin].has_device && i < world->device_count; i++) {
        const vk_device *device = &world->devices[i].device;
        for (unsigned own = 0; own < VK_DEVICE_PINS; own++) {
            if (device->pins[own] == pin && device->pulls >> own & 1)
                return true;
        }
    }
    return false;
}

void vk_world_hold(vk_world *world, vk_hand hand, vk_drive hold, vk_time now) {
    world->pins[hold.pin].by_hand[hand] = hold;
    world->pins[hold.pin].is_driven = true;
    world->next_drive = VK_MIN(world->next_drive, now);
    find_next(world);
}

static bool add_drive(vk_world *world, char *text, const vk_world_host *host, vk_error *error) {
    const double overdrive = 0.5; /* what an input's protection diode allows */
    vk_drive_setting setting;
    int number = VK_NO_PIN;
    if (!vk_read_drive(&setting, text, error) ||
        !host->find_pin(host->context, setting.pin.text, &number, error))
        return false;
    vk_drive drive = {number, setting.value * (setting.is_voltage ? 1 : world->supply),
                      setting.from, setting.to};
    if (drive.volts > world->supply + overdrive)
        return VK_FAIL(error, "the processor runs on %g V, so an input cannot take that",
                       world->supply);
    /* A pin that is only ever raised must be low in between, or the drive would do nothing. */
    vk_world_pin *pin = &world->pins[number];
    pin->rests_low = drive.volts >= world->supply / 2 && (pin->rests_low || !pin->is_driven);
    pin->is_driven = true;
    return VK_PUSH(world->drives, drive) || VK_NO_MEMORY(error);
}

static bool add_serial_text(vk_world *world, char *text, vk_error *error) {
    vk_serial_setting setting;
    return vk_read_serial(&setting, text, error) &&
           (vk_serial_send(&world->serial, text, setting.count, setting.time) ||
            VK_NO_MEMORY(error));
}

static bool find_device_pins(const vk_attach_setting *setting, const vk_world_host *host,
                             int pins[VK_DEVICE_PINS], vk_error *error) {
    bool is_clock = vk_device_is_clock(setting->kind);
    const char *names[] = {is_clock ? setting->scl.text : setting->pin.text, setting->sda.text,
                           setting->sqw.text};
    pins[VK_RTC_SCL] = host->scl;
    pins[VK_RTC_SDA] = is_clock ? host->sda : VK_NO_PIN;
    pins[VK_RTC_SQW] = VK_NO_PIN;
    for (unsigned i = 0; i < VK_DEVICE_PINS; i++) {
        if (*names[i] && !host->find_pin(host->context, names[i], &pins[i], error))
            return false;
    }
    if (is_clock && (pins[VK_RTC_SCL] == VK_NO_PIN || pins[VK_RTC_SDA] == VK_NO_PIN))
        return VK_FAIL(error, "this processor has no I2C pins of its own; add scl=PIN,sda=PIN");
    return (pins[0] != pins[1] && pins[0] != pins[2] && (!is_clock || pins[1] != pins[2])) ||
           VK_FAIL(error, "scl, sda and sqw must be different pins, and the first two are the "
                          "board's I2C pins unless you name others");
}

static void remark_on_defaults(const vk_attach_setting *setting, vk_remarks *remarks) {
    const char *name = vk_device_names[setting->kind];
    char time[32];
    strftime(time, sizeof time, "%Y-%m-%dT%H:%M:%S", &setting->time);
    if (vk_device_is_clock(setting->kind) && !setting->has_time)
        vk_remark(remarks, "the %s starts at %s; time= sets that", name, time);
    if (!vk_device_is_clock(setting->kind) && !setting->has_celsius && !setting->has_humidity)
        vk_remark(remarks, "the %s measures celsius=%g,humidity=%g", name, setting->celsius,
                  setting->humidity);
}

static bool add_device(vk_world *world, char *text, const vk_world_host *host, vk_remarks *remarks,
                       vk_error *error) {
    vk_any_device *added = &world->devices[world->device_count];
    vk_attach_setting setting;
    if (!vk_read_attach(&setting, text, error))
        return false;
    if (vk_device_is_clock(setting.kind))
        vk_rtc_start(&added->rtc, &setting);
    else
        vk_dht_start(&added->dht, &setting);
    added->device.levels = (1U << VK_DEVICE_PINS) - 1;
    added->device.remarks = remarks;
    if (!find_device_pins(&setting, host, added->device.pins, error))
        return false;
    for (const int *pin = added->device.pins; pin < added->device.pins + VK_DEVICE_PINS; pin++) {
        if (*pin != VK_NO_PIN && world->pins[*pin].has_device)
            return VK_FAIL(error, "another part is on that pin already");
        if (*pin != VK_NO_PIN)
            world->pins[*pin].has_device = true;
    }
    world->device_count++;
    remark_on_defaults(&setting, remarks);
    return true;
}

static bool take_setting(vk_world *world, const vk_setting *setting, const vk_world_host *host,
                         vk_remarks *remarks, vk_error *error) {
    if (!vk_is_one_of(setting->name, "drive serial attach"))
        return true;
    char *text = strdup(setting->value);
    bool ok = false;
    if (!text)
        return VK_NO_MEMORY(error);
    if (vk_is_one_of(setting->name, "drive"))
        ok = add_drive(world, text, host, error);
    else if (vk_is_one_of(setting->name, "serial"))
        ok = add_serial_text(world, text, error);
    else
        ok = add_device(world, text, host, remarks, error);
    free(text);
    return ok || VK_FAIL_IN(error, "--%s %.400s", setting->name, setting->value);
}

bool vk_world_open(vk_world *world, const vk_setup *settings, const vk_world_host *host,
                   vk_remarks *remarks, vk_error *error) {
    world->supply = settings->logic > 0 ? settings->logic : host->supply;
    for (size_t i = 0; i < settings->given.count; i++) {
        if (!take_setting(world, &settings->given.at[i], host, remarks, error))
            return false;
    }
    apply_drives(world, 0);
    find_next(world);
    return true;
}

void vk_world_close(vk_world *world) {
    free(world->drives.at);
    free(world->serial.input.at);
    *world = (vk_world){.next = VK_NEVER};
}
