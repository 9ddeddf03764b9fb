#include "sim/engine/core/setup.h"

#include "sim/engine/board/keys.h"

bool vk_setup_find_keys(vk_setup *setup, const vk_board *board, vk_error *error) {
    for (size_t i = 0; i < setup->presses.count; i++) {
        vk_press *press = &setup->presses.at[i];
        if (!vk_key_find(board, press->name.text, &press->key, error))
            return VK_FAIL_IN(error, "--press");
    }
    return true;
}

vk_keys vk_setup_keys_at(const vk_setup *setup, vk_time time, vk_time *next) {
    vk_keys keys = 0;
    *next = VK_NEVER;
    for (size_t i = 0; i < setup->presses.count; i++) {
        const vk_press *press = &setup->presses.at[i];
        if (press->to <= time)
            continue;
        bool down = press->from <= time;
        keys |= down ? press->key : 0;
        *next = VK_MIN(*next, down ? press->to : press->from);
    }
    return keys;
}

bool vk_setup_hold(vk_setup *setup, vk_keys key, bool down, vk_time time) {
    for (size_t i = 0; i < setup->presses.count; i++) {
        vk_press *press = &setup->presses.at[i];
        if (press->key == key && press->from <= time && press->to > time)
            press->to = time;
    }
    vk_press press = {.key = key, .from = time, .to = VK_NEVER};
    return !down || VK_PUSH(setup->presses, press);
}

void vk_setup_free(vk_setup *setup) {
    for (size_t i = 0; i < setup->given.count; i++)
        free(setup->given.at[i].value);
    free(setup->given.at);
    free(setup->presses.at);
    free(setup->test.expectations.at);
    *setup = (vk_setup){0};
}
