#include "sim/waveform/gen/script.h"

#include "sim/base/input.h"
#include "sim/base/units.h"
#include "sim/engine/board/font.h"

enum { MAX_FRAME_BYTES = 1024 };

/* The fewest grids that show everything in `ram`. Fewer grids leave more pins to work as SEG. */
static unsigned grids_needed(const vk_part *part, const uint8_t *ram) {
    unsigned used = part->ram_size;
    while (used && !ram[used - 1])
        used--;
    if (part->needs_mode_0)
        return 4; /* the grids of mode 0 */
    return (used + part->bytes_per_grid - 1) / part->bytes_per_grid;
}

static bool show_picture(vk_script *script, bool is_text, const char *argument, vk_error *error) {
    const vk_part *part = script->host.part;
    uint8_t ram[VK_MAX_RAM] = {0};
    size_t count = 0;
    if (is_text && !vk_text_to_ram(script->board, argument, ram, error))
        return false;
    if (!is_text && !vk_parse_hex(argument, ram, part->ram_size, &count))
        return VK_FAIL(error, "'%.60s' should be up to %d bytes in hex, as 3f06", argument,
                       part->ram_size);
    vk_host_mode(&script->host, grids_needed(part, ram));
    vk_host_write(&script->host, ram, part->ram_size);
    vk_host_brightness(&script->host, script->brightness);
    return true;
}

/* `argument` is hex bytes, and may end with "read" and a number of bytes. */
static bool send_frame(vk_host *host, const char *argument, vk_error *error) {
    uint8_t bytes[MAX_FRAME_BYTES];
    uint8_t reply[MAX_FRAME_BYTES];
    size_t count = 0;
    uint64_t reads = 0;
    const char *read = strcasestr(argument, "read");
    char *hex = strndup(argument, read ? (size_t)(read - argument) : strlen(argument));
    bool ok = hex && vk_parse_hex(hex, bytes, MAX_FRAME_BYTES, &count) && count;
    free(hex);
    if (ok && read) {
        const char *number = read + strlen("read");
        ok = vk_parse_count(number + strspn(number, " \t"), MAX_FRAME_BYTES, &reads);
    }
    if (!ok && count == MAX_FRAME_BYTES && !read)
        return VK_FAIL(error, "a frame has at most %d bytes", MAX_FRAME_BYTES);
    if (!ok)
        return VK_FAIL(
            error,
            "'%.60s' should be a frame's bytes in hex, as 'c0 3f 06' or '42 read 4', or a step: "
            "text, ram, brightness, keys, wait, clock",
            argument);
    vk_host_frame(host, bytes, count, reply, reads);
    return true;
}

bool vk_script_step(vk_script *script, const char *step_name, const char *argument,
                    vk_error *error) {
    vk_host *host = &script->host;
    uint8_t reply[VK_MAX_RAM];
    uint64_t number = 0;
    vk_time time = 0;
    double rate = 0;
    if (vk_is_one_of(step_name, "text ram"))
        return show_picture(script, vk_is_one_of(step_name, "text"), argument, error);
    if (vk_is_one_of(step_name, "brightness")) {
        if (!vk_parse_count(argument, 8, &number))
            return VK_FAIL(error, "a brightness is 1 to 8, or 0 for off, not '%s'", argument);
        script->brightness = (unsigned)number;
    } else if (vk_is_one_of(step_name, "keys")) {
        if (host->part->keys == VK_KEYS_NONE)
            return VK_FAIL(error, "%s has no keys to read", host->part->name);
        vk_host_read_keys(host, reply);
    } else if (vk_is_one_of(step_name, "wait")) {
        if (!vk_parse_time(argument, &time, error))
            return false;
        if (time < 0)
            return VK_FAIL(error, "a wait cannot be negative");
        host->now += time;
    } else if (vk_is_one_of(step_name, "clock")) {
        if (!vk_parse_quantity(argument, "Hz", &rate) || rate < 1 || rate > 100e6)
            return VK_FAIL(error, "'%s' should be a rate from 1Hz to 100MHz", argument);
        double half_period_ns = (double)VK_SECOND / rate / 2 / VK_NS;
        host->half = (vk_time)(half_period_ns + 0.5) * VK_NS;
    } else if (!send_frame(host, argument, error)) {
        return false;
    }
    const vk_time margin = 100000 * VK_SECOND; /* more than the longest frame at 1 Hz */
    return host->now < VK_TIME_LIMIT - margin || VK_FAIL(error, "the script runs past 33 days");
}

static bool run_line(vk_script *script, char *line, vk_error *error) {
    uint64_t format = 0;
    line[strcspn(line, "#")] = 0;
    line = vk_trim(vk_plain_spaces(line));
    size_t size = strcspn(line, " \t");
    vk_short_string step_name = vk_format_short("%.*s", (int)VK_MIN(size, 32), line);
    char *argument = vk_trim(line + size);
    size_t length = strlen(argument);
    if (vk_is_one_of(step_name.text, "vksim-script"))
        return (vk_parse_count(argument, VK_SCRIPT_FORMAT, &format) && format) ||
               VK_FAIL(error, "this vksim reads script format %d, not '%s'; a newer one may",
                       VK_SCRIPT_FORMAT, argument);
    if (length >= 2 && *argument == '"' && argument[length - 1] == '"') {
        argument[length - 1] = 0;
        argument++;
    }
    if (!*line)
        return true;
    if (vk_is_one_of(step_name.text, "text ram brightness keys wait clock"))
        return vk_script_step(script, step_name.text, argument, error);
    return vk_script_step(script, "send", line, error);
}

bool vk_script_run(vk_script *script, const char *path, vk_error *error) {
    vk_input input = {0};
    char *line = NULL;
    bool ok = vk_input_open(&input, path, error);
    while (ok) {
        ok = vk_input_line(&input, &line, error);
        if (!ok || !line)
            break;
        ok = run_line(script, line, error);
        if (!ok)
            vk_input_place(&input, input.line_start, error);
    }
    vk_input_close(&input);
    return ok;
}
