/* The parsers of the settings in vk_test_setup, for the table in settings.c. */
#ifndef VK_TEST_SETTINGS_H
#define VK_TEST_SETTINGS_H

#include "sim/engine/core/setup.h"

extern const char *const vk_level_names[VK_COMPARE_LEVELS];

bool vk_parse_compare(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_tolerance(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_expect(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_for(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_call_time(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_freq(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_define(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_command(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_path(vk_setup *setup, char *text, vk_error *error);

#endif
