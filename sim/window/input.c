#include "sim/window/input.h"

#include "sim/window/controls.h"

static vk_action action_of_key(SDL_Keysym key) {
    bool shift = key.mod & KMOD_SHIFT;
    int direction = shift ? -1 : 1;
    const struct {
        SDL_Keycode code;
        vk_action action;
    } keys[] = {
        {SDLK_SPACE, {VK_DO_PLAY, 0}},
        {SDLK_LEFT, {shift ? VK_DO_EDGE : VK_DO_FRAME, -1}},
        {SDLK_RIGHT, {shift ? VK_DO_EDGE : VK_DO_FRAME, 1}},
        {SDLK_UP, {VK_DO_SPEED, 1}},
        {SDLK_DOWN, {VK_DO_SPEED, -1}},
        {SDLK_HOME, {VK_DO_SEEK, VK_LONG_AGO}},
        {SDLK_END, {VK_DO_SEEK, VK_NEVER}},
        {SDLK_n, {VK_DO_FINDING, direction}},
        {SDLK_m, {VK_DO_MODULE, direction}},
        {SDLK_TAB, {VK_DO_DEMO, direction}},
        {SDLK_b, {VK_DO_BUG, direction}},
        {SDLK_s, {VK_DO_PANEL, VK_SCOPE}},
        {SDLK_r, {VK_DO_PANEL, VK_RAM}},
        {SDLK_c, {VK_DO_PANEL, VK_STATE}},
        {SDLK_f, {VK_DO_PANEL, VK_FINDINGS}},
        {SDLK_i, {VK_DO_PANEL, VK_INPUTS}},
        {SDLK_t, {VK_DO_PANEL, VK_SERIAL}},
        {SDLK_F1, {VK_DO_HELP, 0}},
    };
    for (size_t i = 0; i < VK_COUNT(keys) && !(key.mod & (KMOD_ALT | KMOD_CTRL | KMOD_GUI)); i++) {
        if (keys[i].code == key.sym)
            return keys[i].action;
    }
    return (vk_action){VK_DO_NOTHING, 0};
}

static void take_key(vk_scene *scene, const SDL_KeyboardEvent *event) {
    const vk_board *board = scene->player.show.tape->head->board;
    bool down = event->type == SDL_KEYDOWN;
    SDL_Scancode place = event->keysym.scancode;
    unsigned digit =
        (unsigned)place - (place >= SDL_SCANCODE_KP_1 ? SDL_SCANCODE_KP_1 : SDL_SCANCODE_1);
    vk_action action = action_of_key(event->keysym);
    if (digit < VK_MIN(board->key_count, 9) && !event->repeat)
        vk_player_press(&scene->player, &board->keys[digit], down);
    else if (down && action.kind)
        vk_scene_do(scene, action);
}

/* These sit on other keys in other layouts, so they are taken as typed. */
static void take_text(vk_scene *scene, char typed) {
    if (typed == '?')
        vk_scene_do(scene, (vk_action){VK_DO_HELP, 0});
    else if (typed == '+' || typed == '=' || typed == '-')
        vk_scene_do(scene, (vk_action){VK_DO_ZOOM, typed == '-' ? -1 : 1});
}

static void erase_character(char *text) {
    size_t length = strlen(text);
    while (length && (text[--length] & 0xC0) == 0x80) /* a later byte of UTF-8 */
        ;
    text[length] = 0;
}

static void type_line(vk_scene *scene, const SDL_Event *event) {
    char *typed = scene->typed.text;
    SDL_Keycode key = event->type == SDL_KEYDOWN ? event->key.keysym.sym : SDLK_UNKNOWN;
    if (event->type == SDL_TEXTINPUT) {
        vk_append(typed, sizeof scene->typed.text, "%s", event->text.text);
    } else if (key == SDLK_BACKSPACE) {
        erase_character(typed);
    } else if (key == SDLK_RETURN || key == SDLK_KP_ENTER) {
        vk_player_send_line(&scene->player, typed);
        *typed = 0;
    } else if (key == SDLK_ESCAPE) {
        scene->is_typing = false;
    }
}

static void drag(vk_scene *scene, const vk_grab *grab) {
    if (grab->what == VK_GRAB_BUTTON && grab->action.kind == VK_DO_SLIDE)
        vk_scene_do(scene, grab->action);
    if (grab->what == VK_GRAB_TIMELINE)
        vk_player_seek(&scene->player, vk_scene_timeline_time(scene));
    if (grab->what == VK_GRAB_SCOPE && scene->traces.width > 0)
        vk_player_seek(&scene->player,
                       grab->time + (vk_time)((grab->x - scene->x) / scene->traces.width *
                                              (double)vk_scene_span(scene)));
}

static void press(vk_scene *scene, vk_grab *grab) {
    const vk_board_key *key = vk_scene_key(scene);
    vk_box timeline = scene->timeline;
    timeline.x -= 8; /* the knob overhangs */
    timeline.width += 16;
    *grab = (vk_grab){.x = scene->x, .time = scene->player.time};
    scene->is_typing = false;
    if (scene->help) {
        scene->help = false;
        return;
    }
    vk_player_select(&scene->player, vk_scene_module(scene));
    if (key) {
        grab->what = VK_GRAB_KEY;
        grab->key = *key;
        vk_player_press(&scene->player, key, true);
    } else if (vk_box_holds(timeline, scene->x, scene->y)) {
        grab->what = VK_GRAB_TIMELINE;
    } else if (vk_box_holds(scene->traces, scene->x, scene->y)) {
        grab->what = VK_GRAB_SCOPE;
    } else {
        grab->what = VK_GRAB_BUTTON;
        grab->action = vk_scene_button(scene);
        vk_scene_do(scene, grab->action);
    }
    drag(scene, grab);
}

static void take_wheel(vk_scene *scene, int turn) {
    if (!vk_box_holds(scene->findings, scene->x, scene->y))
        vk_scene_do(scene, (vk_action){VK_DO_ZOOM, turn});
    else if (turn < 0)
        scene->scroll++;
    else if (scene->scroll)
        scene->scroll--;
}

void vk_take_input(vk_scene *scene, vk_grab *grab, const SDL_Event *event, double points) {
    bool types = event->type == SDL_KEYDOWN || event->type == SDL_TEXTINPUT;
    if (types && scene->is_typing && vk_player_wiring(&scene->player)) {
        type_line(scene, event);
    } else if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) {
        take_key(scene, &event->key);
    } else if (event->type == SDL_TEXTINPUT) {
        take_text(scene, event->text.text[0]);
    } else if (event->type == SDL_MOUSEWHEEL && event->wheel.y) {
        take_wheel(scene, event->wheel.y);
    } else if (event->type == SDL_MOUSEMOTION) {
        scene->x = event->motion.x * points;
        scene->y = event->motion.y * points;
        drag(scene, grab);
    } else if (event->type == SDL_MOUSEBUTTONDOWN && event->button.button == SDL_BUTTON_LEFT) {
        scene->x = event->button.x * points;
        scene->y = event->button.y * points;
        press(scene, grab);
    } else if (event->type == SDL_MOUSEBUTTONUP && event->button.button == SDL_BUTTON_LEFT) {
        if (grab->what == VK_GRAB_KEY)
            vk_player_press(&scene->player, &grab->key, false);
        if (grab->what == VK_GRAB_BUTTON && grab->action.kind == VK_DO_PUSH &&
            vk_player_wiring(&scene->player))
            vk_player_push(&scene->player, (int)grab->action.argument, false);
        grab->what = VK_GRAB_NOTHING;
    }
}
