/* SDL2's functions, loaded when a window opens. So the programs that run firmware start, and run
 * without a window, on a machine that has no SDL. */
#ifndef VK_SDL_H
#define VK_SDL_H

#include <SDL.h>
#include <stdbool.h>

/* clang-format off */
#define VK_SDL_FUNCTIONS(EACH) \
    EACH(CreateRenderer) EACH(CreateTexture) EACH(CreateWindow) \
    EACH(Delay) EACH(DestroyRenderer) EACH(DestroyTexture) \
    EACH(DestroyWindow) EACH(GetCurrentVideoDriver) EACH(GetDisplayUsableBounds) \
    EACH(GetError) EACH(GetPlatform) EACH(GetRendererOutputSize) \
    EACH(GetWindowSize) EACH(Init) EACH(PollEvent) \
    EACH(Quit) EACH(RenderCopy) EACH(RenderPresent) \
    EACH(SetHint) EACH(SetWindowMinimumSize) EACH(SetWindowTitle) \
    EACH(UpdateTexture) EACH(WaitEventTimeout) EACH(free)
/* clang-format on */

/* For SDL_Init, it declares the member `Init`. */
#define VK_SDL_MEMBER(name) __typeof__(SDL_##name) *(name);

typedef struct {
    VK_SDL_FUNCTIONS(VK_SDL_MEMBER)
} vk_sdl;

/* On failure, every member is NULL. The library is never unloaded. */
bool vk_sdl_load(vk_sdl *sdl);

#endif
