#include "sim/engine/board/digit_wiring.h"

#include "sim/base/array.h"

#include <pthread.h>

typedef VK_ARRAY(vk_digit_wiring) wiring_list;

static wiring_list *builtin_by_part; /* NULL if memory ran out */

static vk_digit_wiring unwired(unsigned count) {
    vk_digit_wiring wiring = {.count = count};
    memset(wiring.bit, VK_NO_BIT, sizeof wiring.bit);
    return wiring;
}

static uint8_t ram_bit(const vk_part *part, unsigned grid, unsigned seg) {
    if (grid >= part->grid_pins || !(part->seg_mask[0] >> seg & 1))
        return VK_NO_BIT;
    return (uint8_t)(8 * grid * part->bytes_per_grid + seg);
}

vk_digit_wiring vk_digit_wiring_of(const vk_board *board) {
    vk_digit_wiring wiring = unwired(board->digit_count);
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->kind == VK_LED_SEGMENT)
            wiring.bit[led->group][led->segment] = ram_bit(board->part, led->grid, led->seg);
    }
    return wiring;
}

vk_digit_wiring vk_digit_wiring_transposed(const vk_board *board) {
    vk_digit_wiring wiring = unwired(board->digit_count);
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->kind == VK_LED_SEGMENT)
            wiring.bit[led->group][led->segment] = ram_bit(board->part, led->seg, led->grid);
    }
    return wiring;
}

vk_digit_wiring vk_digit_wiring_reversed(const vk_digit_wiring *wiring) {
    vk_digit_wiring reversed = *wiring;
    for (unsigned digit = 0; digit < wiring->count; digit++)
        memcpy(reversed.bit[digit], wiring->bit[wiring->count - 1 - digit], sizeof *wiring->bit);
    return reversed;
}

vk_digit_wiring vk_digit_wiring_by_address(const vk_part *part, unsigned first, unsigned step) {
    vk_digit_wiring wiring = unwired(0);
    for (unsigned address = first; address < part->ram_size; address += step, wiring.count++) {
        for (unsigned segment = 0; segment <= VK_POINT; segment++)
            wiring.bit[wiring.count][segment] = (uint8_t)(8 * address + segment);
    }
    return wiring;
}

/* A module's driver also runs on a relative that has the same bus and RAM. */
static bool takes_same_driver(const vk_part *a, const vk_part *b) {
    return strcmp(a->bus.name, b->bus.name) == 0 && a->ram_size == b->ram_size &&
           a->bytes_per_grid == b->bytes_per_grid;
}

static void add_to_each_part(const vk_board *parsed, const char *name, vk_board *fitted) {
    for (size_t i = 0; i < vk_part_count; i++) {
        vk_error unused;
        if (parsed->part && !takes_same_driver(parsed->part, &vk_parts[i]))
            continue;
        *fitted = *parsed;
        if (!vk_board_fit(fitted, &vk_parts[i], &unused))
            continue;
        vk_digit_wiring wiring = vk_digit_wiring_of(fitted);
        wiring.name = name;
        if (!VK_PUSH(builtin_by_part[i], wiring))
            return;
    }
}

/* This puts a module before its later versions. */
static int by_name(const void *a, const void *b) {
    return strcmp(((const vk_digit_wiring *)a)->name, ((const vk_digit_wiring *)b)->name);
}

static void parse_builtin_boards(void) {
    static vk_board parsed;
    static vk_board fitted;
    builtin_by_part = calloc(vk_part_count, sizeof *builtin_by_part);
    for (int generic = 0; builtin_by_part && generic <= 1; generic++) {
        for (size_t i = 0; i < vk_builtin_board_count; i++) {
            const vk_builtin_board *file = &vk_builtin_boards[i];
            vk_error unused;
            if (vk_board_parse(&parsed, file->text, file->name, &unused) && parsed.digit_count &&
                (parsed.part == NULL) == generic)
                add_to_each_part(&parsed, file->name, &fitted);
        }
        for (size_t i = 0; !generic && i < vk_part_count; i++) {
            wiring_list *modules = &builtin_by_part[i];
            if (modules->count)
                qsort(modules->at, modules->count, sizeof *modules->at, by_name);
        }
    }
}

const vk_digit_wiring *vk_builtin_wirings(const vk_part *part, size_t *count) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, parse_builtin_boards);
    *count = builtin_by_part ? builtin_by_part[part - vk_parts].count : 0;
    return *count ? builtin_by_part[part - vk_parts].at : NULL;
}

vk_digits vk_digit_wiring_read(const vk_digit_wiring *wiring, const uint8_t *ram) {
    vk_digits digits = {.count = wiring->count};
    for (unsigned digit = 0; digit < wiring->count; digit++) {
        for (unsigned segment = 0; segment <= VK_POINT; segment++) {
            unsigned bit = wiring->bit[digit][segment];
            if (bit != VK_NO_BIT)
                digits.at[digit] |= (uint8_t)((ram[bit / 8] >> bit % 8 & 1) << segment);
        }
    }
    return digits;
}

static void find_bits(const vk_digit_wiring *wiring, uint8_t masks[VK_MAX_RAM]) {
    for (unsigned digit = 0; digit < wiring->count; digit++) {
        for (unsigned segment = 0; segment <= VK_POINT; segment++) {
            unsigned bit = wiring->bit[digit][segment];
            if (bit != VK_NO_BIT)
                masks[bit / 8] |= (uint8_t)(1U << bit % 8);
        }
    }
}

bool vk_digit_wiring_covers(const vk_digit_wiring *other, const vk_digit_wiring *wiring,
                            const uint8_t *ram) {
    uint8_t needed[VK_MAX_RAM] = {0};
    uint8_t read[VK_MAX_RAM] = {0};
    find_bits(wiring, needed);
    find_bits(other, read);
    for (unsigned address = 0; address < VK_MAX_RAM; address++) {
        if (ram[address] & needed[address] & ~read[address])
            return false;
    }
    return true;
}
