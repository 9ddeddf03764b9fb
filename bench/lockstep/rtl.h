/* The Verilated chips, as C sees them. A build is named after its top in rtl/chips, followed by
 * the parameter that is set, if one is: "vk1638", "vk1640-literal", "vk1650-strict_ack". */
#ifndef LS_RTL_H
#define LS_RTL_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { LS_RAM_BYTES = 16 };

typedef enum { LS_STB, LS_CLK, LS_DATA, LS_HOST_PINS } ls_pin;

/* Levels, as a probe would see them. A shared pin is in `seg`, and a missing pin reads 0. */
typedef struct {
    uint16_t seg, grid;
    bool pull; /* the chip holds the data line low, whatever the host does */
    bool line;
} ls_levels;

typedef struct ls_rtl ls_rtl;

bool ls_rtl_exists(const char *build);

/* Registers with no reset start as noise from `seed`. NULL if there is no such build. */
ls_rtl *ls_rtl_open(const char *build, uint32_t seed);
void ls_rtl_close(ls_rtl *rtl);

/* Leaves the host's pins high and no key held. */
void ls_rtl_power_on(ls_rtl *rtl, const uint8_t ram[LS_RAM_BYTES], bool seg_active_low);

void ls_rtl_tick(ls_rtl *rtl);
void ls_rtl_set_pin(ls_rtl *rtl, ls_pin pin, bool level);
void ls_rtl_set_keys(ls_rtl *rtl, uint64_t keys);

/* Stays valid, and up to date, until the chip is closed. */
const ls_levels *ls_rtl_levels(const ls_rtl *rtl);
void ls_rtl_ram(const ls_rtl *rtl, uint8_t ram[LS_RAM_BYTES]);

#ifdef __cplusplus
}
#endif

#endif
