#include "sim/waveform/formats/archive.h"

#include <fcntl.h>
#include <unistd.h>

enum { MAX_TEXT_ENTRY = 4 << 20 };

char *vk_archive_text(vk_wave *wave, zip_t *zip, const char *entry, vk_error *error) {
    zip_stat_t status = {0};
    if (zip_stat(zip, entry, 0, &status) == 0 && status.size > MAX_TEXT_ENTRY) {
        (void)VK_WAVE_FAIL(wave, error, "its %s is past the limit of 4 MiB", entry);
        return NULL;
    }
    zip_file_t *file = zip_fopen(zip, entry, 0);
    char *text = file ? malloc(status.size + 1) : NULL;
    /* Ask for one extra byte. The read then reaches the end, where libzip checks the checksum. */
    int64_t size = text ? zip_fread(file, text, status.size + 1) : -1;
    if (size >= 0 && (uint64_t)size == status.size) {
        text[size] = 0;
    } else {
        const char *cause = "its size differs from the stated size";
        if (size < 0)
            cause = file ? zip_file_strerror(file) : zip_strerror(zip);
        (void)VK_WAVE_FAIL(wave, error, "cannot read %s in it: %s", entry, cause);
        free(text);
        text = NULL;
    }
    if (file)
        zip_fclose(file);
    return text;
}

static bool take_key(vk_capture_info *info, const char *key, const char *value) {
    const struct {
        const char *key;
        uint64_t *count;
    } counts[] = {{"unitsize", &info->unit_size},
                  {"total samples", &info->samples},
                  {"total blocks", &info->blocks},
                  {"version", &info->version},
                  {"device mode", &info->device_mode}};
    uint64_t probe = 0;
    for (size_t i = 0; i < VK_COUNT(counts); i++) {
        if (strcmp(key, counts[i].key) == 0)
            return vk_parse_count(value, UINT64_MAX, counts[i].count);
    }
    if (strcmp(key, "samplerate") == 0)
        return vk_parse_quantity(value, "Hz", &info->sample_rate);
    if (strcmp(key, "capturefile") == 0)
        info->capture_file = vk_format_short("%s", value);
    if (vk_starts_with(key, "probe")) {
        const char *number = key + strlen("probe");
        /* A probe with no name is named after its number. */
        if (vk_parse_count(number, VK_MAX_CURSORS, &probe))
            info->probes[probe] = vk_format_short("%s", *value ? value : number);
    }
    info->analog |= vk_starts_with(key, "analog");
    return true;
}

static int on_key(void *user, const char *section, const char *key, const char *value) {
    vk_capture_info *info = user;
    bool wanted_section =
        strcmp(section, "device 1") == 0 || vk_is_one_of(section, "version header");
    if (wanted_section && value && !take_key(info, key, value))
        info->bad_key = vk_format_short("%s = %s", key, value);
    return 1; /* tells inih that there was no error */
}

/* Removes the indentation from every line.
 * sigrok indents some keys, and inih would read them as a continuation of the previous line. */
static void unindent(char *text) {
    char *to = text;
    for (bool line_start = true; *text; text++) {
        if (line_start && (*text == ' ' || *text == '\t'))
            continue;
        line_start = *text == '\n';
        *to++ = *text;
    }
    *to = 0;
}

bool vk_archive_info(vk_wave *wave, zip_t *zip, const char *entry, vk_capture_info *info,
                     vk_error *error) {
    char *text = vk_archive_text(wave, zip, entry, error);
    if (!text)
        return false;
    *info = (vk_capture_info){0};
    unindent(text);
    ini_parse_string(text, on_key, info);
    free(text);
    if (*info->bad_key.text)
        return VK_WAVE_FAIL(wave, error, "cannot understand '%s' in its %s", info->bad_key.text,
                            entry);
    return true;
}

static bool unpacks_within_limit(zip_t *zip) {
    uint64_t bytes_left = VK_MAX_UNPACKED;
    for (int64_t i = zip_get_num_entries(zip, 0); i-- > 0;) {
        zip_stat_t status;
        if (zip_stat_index(zip, (uint64_t)i, 0, &status) != 0)
            continue;
        if (status.size > bytes_left)
            return false;
        bytes_left -= status.size;
    }
    return true;
}

bool vk_zip_open(vk_wave *wave, vk_error *error) {
    if (!vk_input_make_seekable(&wave->input, error))
        return false;
    int descriptor = fcntl(wave->input.descriptor, F_DUPFD_CLOEXEC, 0);
    zip_t *zip = zip_fdopen(descriptor, 0, NULL);
    if (!zip) {
        close(descriptor);
        return VK_WAVE_FAIL(wave, error,
                            "is a zip file that is damaged or cut short; save the "
                            "capture again");
    }
    const char *problem = "is a zip file, but not from sigrok, DSView or Saleae; unpack it and "
                          "give the waveform inside";
    if (!unpacks_within_limit(zip))
        problem = "unpacks to more than the limit of 64 GiB";
    else if (zip_name_locate(zip, "metadata", 0) >= 0)
        return vk_sigrok_open(wave, zip, error);
    else if (zip_name_locate(zip, "header", 0) >= 0)
        return vk_dsview_open(wave, zip, error);
    else if (zip_name_locate(zip, "meta.json", 0) >= 0)
        return vk_saleae_session_open(wave, zip, error);
    else if (zip_name_locate(zip, "xl/workbook.xml", 0) >= 0 ||
             zip_name_locate(zip, "content.xml", 0) >= 0)
        problem = "is a spreadsheet; save it as CSV";
    zip_discard(zip);
    return VK_WAVE_FAIL(wave, error, "%s", problem);
}
