#include "sim/window/controls.h"

static void hold(vk_player *player, vk_hand hand, int pin, double share) {
    vk_world *world = &vk_player_wiring(player)->world;
    vk_time now = vk_player_end(player);
    vk_world_hold(world, hand, (vk_drive){pin, share * world->supply, now, VK_NEVER}, now);
    vk_player_go_live(player);
}

void vk_player_push(vk_player *player, int pin, bool down) {
    vk_wiring *wiring = vk_player_wiring(player);
    vk_drive push = wiring->world.pins[pin].by_hand[VK_BUTTON];
    vk_time now = vk_player_end(player);
    if (down) {
        /* A second click may come before the shortest press of the first has ended. */
        bool is_down = now < push.to;
        hold(player, VK_BUTTON, pin, is_down ? push.volts > 0 : !vk_wiring_level(wiring, pin));
        return;
    }
    push.to = VK_MAX(now, push.from + VK_SHORTEST_PRESS);
    vk_world_hold(&wiring->world, VK_BUTTON, push, now);
}

void vk_player_flip(vk_player *player, int pin) {
    hold(player, VK_SWITCH, pin, !vk_wiring_level(vk_player_wiring(player), pin));
}

void vk_player_slide(vk_player *player, int pin, double share) {
    hold(player, VK_SWITCH, pin, VK_MAX(VK_MIN(share, 1), 0));
}

void vk_player_send_line(vk_player *player, const char *text) {
    vk_serial *serial = &vk_player_wiring(player)->world.serial;
    vk_time now = vk_player_end(player);
    if (!vk_serial_send(serial, text, strlen(text), now) || !vk_serial_send(serial, "\n", 1, now))
        player->message = vk_printable("out of memory");
    vk_player_go_live(player);
}
