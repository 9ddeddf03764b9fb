/* The setting "module", NAME:stb=A,clk=B,dio=C, and how a circuit's settings are shared out among
 * its modules. */
#ifndef VK_MODULE_SETTING_H
#define VK_MODULE_SETTING_H

#include "sim/engine/settings.h"

#include <limits.h>

typedef struct {
    char name[PATH_MAX];       /* a board, a board file or a chip */
    const vk_part *part;       /* from "chip=", or NULL */
    vk_short_string chip;      /* its name, as the user wrote it */
    vk_string signal[VK_PINS]; /* empty where none is given */
} vk_module_setting;

bool vk_module_setting_parse(vk_module_setting *module, const char *text, vk_error *error);

/* The module at `index`, which must be below the setup's `module_count`. */
vk_module_setting vk_module_setting_at(const vk_setup *setup, unsigned index);

/* A name that is both, as tm1650, is taken as the board. */
bool vk_module_name_is_chip(const char *name);

/* Fills a zeroed setup for one module. It gets the circuit's settings and then its own, which so
 * take priority. A press is for the first module, unless it is written as 2:S1. */
bool vk_setup_for_module(vk_setup *setup, const vk_setup *circuit, unsigned index, vk_error *error);

#endif
