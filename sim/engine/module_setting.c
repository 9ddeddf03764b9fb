#include "sim/engine/module_setting.h"

#include "sim/base/units.h"

/* The colon that ends NAME. A path may hold colons too, and so may a signal's name. So it is the
 * first colon that is followed by a word and "=". */
static const char *end_of_name(const char *text) {
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        if (colon[1 + strcspn(colon + 1, ":=/")] == '=')
            return colon;
    }
    return NULL;
}

static bool parse_item(vk_module_setting *module, char *item, vk_error *error) {
    if (!vk_starts_with(item, "chip="))
        return vk_parse_pins(item, module->signal, error) ||
               VK_FAIL(error, "write it as NAME:stb=A,clk=B,dio=C");
    module->chip = vk_format_short("%s", item + strlen("chip="));
    module->part = vk_part_find(module->chip.text);
    return module->part || VK_FAIL(error, "there is no such chip; 'vksim chips' lists them");
}

bool vk_module_setting_parse(vk_module_setting *module, const char *text, vk_error *error) {
    const char *colon = end_of_name(text);
    size_t length = colon ? (size_t)(colon - text) : strlen(text);
    *module = (vk_module_setting){.part = NULL};
    if (!length || (!colon && strchr(vk_base_name(text), '=')))
        return VK_FAIL(error, "write it as NAME:stb=A,clk=B,dio=C, with a board or a chip as NAME");
    if (length >= sizeof module->name)
        return VK_FAIL(error, "the name is longer than %zu bytes", sizeof module->name - 1);
    memcpy(module->name, text, length);
    if (!colon)
        return true;
    char *list = strdup(colon + 1);
    bool ok = list || VK_NO_MEMORY(error);
    for (char *rest = list, *item; ok && (item = strsep(&rest, ","));)
        ok = parse_item(module, vk_trim(item), error);
    free(list);
    return ok;
}

vk_module_setting vk_module_setting_at(const vk_setup *setup, unsigned index) {
    vk_module_setting module = {.part = NULL};
    vk_error unused; /* the text was checked when it was given */
    unsigned passed = 0;
    for (size_t i = 0; i < setup->given.count; i++) {
        if (strcmp(setup->given.at[i].name, "module") == 0 && passed++ == index)
            vk_module_setting_parse(&module, setup->given.at[i].value, &unused);
    }
    return module;
}

bool vk_module_name_is_chip(const char *name) {
    return !vk_builtin_board_find(name) && vk_part_find(name);
}

static bool take_press(vk_setup *setup, const vk_setup *circuit, unsigned index, const char *press,
                       vk_error *error) {
    size_t digits = strspn(press, "0123456789");
    if (!digits || press[digits] != ':')
        return index > 0 || vk_setup_set(setup, "press", press, error);
    unsigned long number = strtoul(press, NULL, 10);
    if (!number || number > circuit->module_count)
        return VK_FAIL(error, "--press %s: the modules are numbered from 1 to %u", press,
                       circuit->module_count);
    return number != index + 1 || vk_setup_set(setup, "press", press + digits + 1, error);
}

static bool take_own_settings(vk_setup *setup, const vk_module_setting *module, vk_error *error) {
    const char *kind = vk_module_name_is_chip(module->name) ? "chip" : "board";
    if (!vk_setup_set(setup, kind, module->name, error) ||
        (module->part && !vk_setup_set(setup, "chip", module->chip.text, error)))
        return false;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (*module->signal[pin].text)
            setup->signal[pin] = module->signal[pin];
    }
    return true;
}

bool vk_setup_for_module(vk_setup *setup, const vk_setup *circuit, unsigned index,
                         vk_error *error) {
    if (!circuit->module_count)
        return vk_setup_merge(setup, circuit, error);
    bool ok = true;
    for (size_t i = 0; ok && i < circuit->given.count; i++) {
        const vk_setting *setting = &circuit->given.at[i];
        if (strcmp(setting->name, "press") == 0)
            ok = take_press(setup, circuit, index, setting->value, error);
        else if (strcmp(setting->name, "module") != 0)
            ok = vk_setup_set(setup, setting->name, setting->value, error);
    }
    vk_module_setting module = vk_module_setting_at(circuit, index);
    return ok && take_own_settings(setup, &module, error);
}
