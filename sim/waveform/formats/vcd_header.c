/* Reads the declarations of a VCD file.
 * It reads tokens, not lines, because different tools put line breaks in different places. */
#include "sim/waveform/formats/vcd.h"

#include <ctype.h>
#include <strings.h>

enum { MAX_DEPTH = 1000, MAX_DECLARATION = 16384, MAX_SCOPE = 65536 };
enum { MAX_QUOTED_BYTES = 40 }; /* how much of a token an error message shows */

/* The hash table of codes. It is very sparse while it is small enough to fit in the cache. */
enum {
    FIRST_SLOTS = 64,
    GROWTH_FACTOR = 4,
    SMALL_TABLE_CODES = 8192,
    SMALL_TABLE_SLOTS_PER_CODE = 8,
    LARGE_TABLE_SLOTS_PER_CODE = 2
};

#define FS_PER_NS UINT64_C(1000000)
#define FS_PER_SECOND UINT64_C(1000000000000000)

typedef struct {
    char scope[MAX_SCOPE];
    size_t scope_ends[MAX_DEPTH];
    size_t depth;
    char text[MAX_DECLARATION]; /* the words of the current block */
} header;

#define HEADER_FAIL(wave, error, ...)                                                              \
    VK_FAIL_AT(&(wave)->input, (wave)->input.at, error, __VA_ARGS__)

static bool grow_codes(vk_vcd *vcd) {
    vk_vcd old = *vcd;
    vcd->code_slots = old.code_slots ? GROWTH_FACTOR * old.code_slots : FIRST_SLOTS;
    vcd->codes = calloc(vcd->code_slots, sizeof *vcd->codes);
    for (size_t i = 0; vcd->codes && i < old.code_slots; i++) {
        if (old.codes[i].key)
            *vk_vcd_slot(vcd, old.codes[i].key) = old.codes[i];
    }
    free(old.codes);
    return vcd->codes != NULL;
}

static char *next_word(char **text) {
    char *word = strsep(text, " ");
    return word && *word ? word : NULL;
}

/* Removes a range such as [7:0] from the name, and stores it in `shape`.
 * A single index such as [3] stays in the name, because it identifies one bit of a split bus. */
static void take_range(char *name, vk_signal *shape) {
    char *open = strrchr(name, '[');
    if (!open || open == name || !vk_ends_with(open, "]"))
        return;
    char *gap = open[-1] == ' ' ? open - 1 : open;
    char *rest = NULL;
    long left = strtol(open + 1, &rest, 10);
    if (*rest != ':') {
        memmove(gap, open, strlen(open) + 1);
        return;
    }
    long right = strtol(rest + 1, NULL, 10);
    shape->right_index = (int32_t)right;
    shape->ascending = left < right;
    *gap = 0;
}

static bool declare_code(vk_wave *wave, const char *text, vk_signal *shape, vk_error *error) {
    vk_vcd *vcd = wave->reader;
    size_t slots_per_code = vcd->code_count < SMALL_TABLE_CODES ? SMALL_TABLE_SLOTS_PER_CODE
                                                                : LARGE_TABLE_SLOTS_PER_CODE;
    if (slots_per_code * (vcd->code_count + 1) > vcd->code_slots && !grow_codes(vcd))
        return VK_NO_MEMORY(error);
    uint64_t key = vk_vcd_key((vk_token){text, strlen(text)});
    vk_vcd_code *code = vk_vcd_slot(vcd, key);
    if (!code->key) {
        if (wave->line_count + shape->line_count > VK_MAX_LINES)
            return HEADER_FAIL(wave, error,
                               "the signals are past the limit of %d bits in total; "
                               "dump only the chip's pins",
                               VK_MAX_LINES);
        *code = (vk_vcd_code){key, wave->line_count, (uint16_t)shape->line_count, false};
        wave->line_count += shape->line_count;
        vcd->code_count++;
        if (!text[1] && code->line_count == 1)
            vcd->short_codes[(unsigned char)text[0]] = (int32_t)code->first_line;
    }
    shape->first_line = code->first_line;
    shape->line_count = VK_MIN(shape->line_count, code->line_count);
    return true;
}

static bool declare_variable(vk_wave *wave, header *head, vk_error *error) {
    char *name = head->text;
    const char *kind = next_word(&name);
    const char *size = next_word(&name);
    const char *code = next_word(&name);
    uint64_t width = 0;
    if (!kind || !size || !code || !name || !vk_parse_count(size, UINT32_MAX, &width))
        return HEADER_FAIL(wave, error, "$var needs a kind, a width, a code and a name");
    bool has_bits = !vk_is_one_of(kind, "real realtime shortreal real_parameter string");
    vk_signal shape = {.width = (uint32_t)width,
                       .line_count = has_bits ? (uint32_t)VK_MIN(width, VK_MAX_VECTOR_BITS) : 0};
    take_range(name, &shape);
    /* Saleae and ChronoVu name their channels Channel_N. Nothing else identifies their files. */
    wave->sampled |=
        vk_starts_with(name, "Channel_") && isdigit((unsigned char)name[strlen("Channel_")]);
    return declare_code(wave, code, &shape, error) &&
           vk_wave_add_signal(wave, head->scope, name, shape, error);
}

static bool enter_scope(vk_wave *wave, header *head, vk_error *error) {
    char *name = head->text;
    size_t length = strlen(head->scope);
    next_word(&name);
    size_t new_size = length + (name ? strlen(name) : 0) + 2; /* 2 for the dot and the NUL */
    if (head->depth == MAX_DEPTH || new_size > MAX_SCOPE)
        return HEADER_FAIL(wave, error, "scopes are nested past the limit of %d deep or %d bytes",
                           MAX_DEPTH, MAX_SCOPE);
    head->scope_ends[head->depth++] = length;
    if (name)
        vk_append(head->scope, sizeof head->scope, "%s%s", length ? "." : "", name);
    return true;
}

static bool take_timescale(vk_wave *wave, const char *text, vk_error *error) {
    vk_vcd *vcd = wave->reader;
    vk_decimal number;
    vk_time step_fs = 0;
    int unit = 0;
    const char *rest = vk_scan_decimal(text, '.', &number);
    if (rest && *rest == ' ')
        rest++;
    /* unit + 3 multiplies by 1000, so the result is in femtoseconds instead of picoseconds. */
    if (!rest || !vk_time_unit(rest, &unit) || !vk_decimal_time(number, unit + 3, &step_fs) ||
        step_fs <= 0)
        return HEADER_FAIL(wave, error, "'%s' is not a timescale such as '1 ns'", text);
    vcd->step_fs = (uint64_t)step_fs;
    return true;
}

static void take_comment(vk_wave *wave, const char *text) {
    static const char *const instruments[] = {"sigrok", "Saleae",    "ChronoVu",
                                              "DSView", "WaveForms", "Kingst"};
    for (size_t i = 0; i < VK_COUNT(instruments); i++)
        wave->sampled |= strcasestr(text, instruments[i]) != NULL;
    vk_vcd *vcd = wave->reader;
    vcd->from_sigrok |= strcasestr(text, "sigrok") != NULL;
    const char *rate = strstr(text, "channels at ");
    double hertz = 0;
    if (rate && vk_parse_quantity(rate + strlen("channels at "), "Hz", &hertz) && hertz >= 1) {
        wave->sample_rate = hertz;
        wave->sampled = true;
    }
}

static bool take_block(vk_wave *wave, header *head, const char *keyword, vk_error *error) {
    bool truncated = strlen(head->text) + 1 >= sizeof head->text;
    if (truncated && vk_is_one_of(keyword, "$var $scope"))
        return HEADER_FAIL(wave, error, "%s is longer than the limit of %d bytes", keyword,
                           MAX_DECLARATION);
    if (strcasecmp(keyword, "$var") == 0)
        return declare_variable(wave, head, error);
    if (strcasecmp(keyword, "$scope") == 0)
        return enter_scope(wave, head, error);
    if (strcasecmp(keyword, "$timescale") == 0)
        return take_timescale(wave, head->text, error);
    if (strcasecmp(keyword, "$upscope") == 0 && head->depth)
        head->scope[head->scope_ends[--head->depth]] = 0;
    if (vk_is_one_of(keyword, "$comment $version"))
        take_comment(wave, head->text);
    return true;
}

static bool read_declarations(vk_wave *wave, header *head, vk_error *error) {
    bool has_keyword = false;
    for (bool closed = true; closed;) {
        vk_token token;
        if (!vk_vcd_token(wave, &token, error))
            return false;
        if (!token.size)
            break;
        /* Some tools write their own lines before the header, such as sigrok-cli's META. */
        if (*token.at != '$' && wave->signals.count)
            return HEADER_FAIL(wave, error,
                               "'%.*s' is not valid among the declarations; is "
                               "$enddefinitions missing?",
                               (int)VK_MIN(token.size, MAX_QUOTED_BYTES), token.at);
        if (*token.at != '$' || vk_vcd_token_is(token, "$end"))
            continue;
        has_keyword = true;
        vk_short_string keyword =
            vk_format_short("%.*s", (int)VK_MIN(token.size, MAX_QUOTED_BYTES), token.at);
        if (!vk_vcd_block(wave, head->text, sizeof head->text, &closed, error))
            return false;
        if (strcasecmp(keyword.text, "$enddefinitions") == 0)
            return true;
        if (closed && !take_block(wave, head, keyword.text, error))
            return false;
    }
    if (!has_keyword)
        return VK_WAVE_FAIL(wave, error, "has no VCD header; export the pins as VCD or CSV");
    return HEADER_FAIL(wave, error, "the file ends inside its VCD header; record it again");
}

static void release(void *reader) {
    vk_vcd *vcd = reader;
    free(vcd->codes);
    free(vcd);
}

bool vk_vcd_open(vk_wave *wave, vk_error *error) {
    vk_vcd *vcd = calloc(1, sizeof *vcd);
    if (!vcd)
        return VK_NO_MEMORY(error);
    wave->format = "vcd";
    wave->reader = vcd;
    wave->read = vk_vcd_read;
    wave->release = release;
    memset(vcd->short_codes, -1, sizeof vcd->short_codes);
    header *head = calloc(1, sizeof *head);
    bool ok = head ? read_declarations(wave, head, error) : VK_NO_MEMORY(error);
    free(head);
    if (wave->hints.time_step) {
        vcd->step_fs = (uint64_t)wave->hints.time_step * 1000; /* picoseconds to femtoseconds */
    } else if (!vcd->step_fs || vcd->step_fs == FS_PER_SECOND) {
        /* Icarus writes 1 s when the design sets no timescale. */
        wave->timeless = true;
        vcd->step_fs = VK_MAX(vcd->step_fs, FS_PER_NS);
    }
    vcd->axis = vk_time_axis_of(vcd->step_fs, -3, '.'); /* a femtosecond is 10^-3 picoseconds */
    return ok;
}
