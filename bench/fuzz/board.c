/* A board file, loaded and then fitted to a chip. */
#include "sim/engine/board/board.h"
#include "bench/fuzz/fuzz.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static vk_board board;
    const char *path = fuzz_file(data, size);
    vk_error error;
    if (!vk_board_load(&board, path, &error) ||
        !vk_board_fit(&board, board.part ? board.part : &vk_parts[size % vk_part_count], &error)) {
        fuzz_check_error(&error, path);
        return 0;
    }
    for (const vk_led *led = board.leds; led < board.leds + board.led_count; led++) {
        assert(led->seg < VK_MAX_SEGS && led->grid < VK_MAX_GRIDS && led->size > 0);
        assert(led->kind != VK_LED_SEGMENT || led->group < board.digit_count);
        assert(*vk_led_text(&board, led).text);
    }
    return 0;
}
