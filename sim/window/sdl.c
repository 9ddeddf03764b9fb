#include "sim/window/sdl.h"

#include <dlfcn.h>

/* `member` is the address of a function pointer. */
static bool find(void *library, const char *name, void *member) {
    *(void **)member = dlsym(library, name);
    return *(void **)member;
}

#define FIND(name) complete &= find(library, "SDL_" #name, &loaded.name);

bool vk_sdl_load(vk_sdl *sdl) {
    void *library = dlopen("libSDL2-2.0.so.0", RTLD_NOW);
    vk_sdl loaded;
    bool complete = true;
    *sdl = (vk_sdl){.Init = NULL};
    if (!library)
        return false;
    VK_SDL_FUNCTIONS(FIND)
    if (complete)
        *sdl = loaded;
    return complete;
}
