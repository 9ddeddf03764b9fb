/* The helpers that every reader stands on: numbers, text and input. */
#include "sim/base/input.h"
#include "sim/base/outfile.h"
#include "sim/base/units.h"
#include "sim/waveform/formats/digits.h"
#include "tests/support/suite.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static uint64_t next_random(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return *state ^ *state >> 32;
}

static const struct {
    const char *text;
    vk_time time;
} times[] = {{"0", 0},
             {"250ns", 250 * VK_NS},
             {"1.5 s", 1500 * VK_MS},
             {"-2e-3MS", -2 * VK_US},
             {"10\u00B5s", 10 * VK_US},
             {"1499fs", 1},
             {"1500fs", 2},
             {"0.00000000000000000000000001e26s", VK_SECOND},
             {"3000000s", VK_TIME_LIMIT}};

LOOP_TEST(times_are_read_exactly, VK_COUNT(times)) {
    vk_time time = -1;
    vk_error error;
    ck_assert(vk_parse_time(times[round].text, &time, &error));
    ck_assert_int_eq(time, times[round].time);
}

static const char *const bad_times[][2] = {{"", "not a time"},
                                           {"10", "with a unit"},
                                           {"ms", "not a time"},
                                           {"1,5ms", "not a time"},
                                           {"3000001s", "34 days"},
                                           {"1e9999999999s", "34 days"},
                                           {"99999999999999999999999ps", "34 days"}};

LOOP_TEST(bad_times_say_why, VK_COUNT(bad_times)) {
    vk_time time = 0;
    vk_error error;
    ck_assert(!vk_parse_time(bad_times[round][0], &time, &error));
    assert_contains(error.text, bad_times[round][1]);
}

TEST(exact_times_read_back) {
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        vk_time time = (vk_time)(next_random(&seed) % VK_TIME_LIMIT >> i % 60) * (i % 7 ? 1 : -1);
        vk_time back = 0;
        vk_error error;
        ck_assert(vk_parse_time(vk_time_exact(time).text, &back, &error));
        ck_assert_int_eq(back, time);
    }
}

TEST(quantities_take_prefixes) {
    double value = 0;
    ck_assert(vk_parse_quantity("24mhz", "Hz", &value) && value == 24e6);
    ck_assert(vk_parse_quantity("4.7k", "ohm", &value) && value == 4700);
    ck_assert(vk_parse_quantity("500 mV", "V", &value) && value == 0.5);
    ck_assert(!vk_parse_quantity("24 MV", "Hz", &value));
    ck_assert(!vk_parse_quantity("1e999Hz", "Hz", &value));
}

TEST(counts_are_whole_and_bounded) {
    static const char *const bad[] = {"", "9", "-1", "1.0", "1 ", "18446744073709551624"};
    uint64_t count = 0;
    ck_assert(vk_parse_count("008", 8, &count) && count == 8);
    for (size_t i = 0; i < VK_COUNT(bad); i++)
        ck_assert_msg(!vk_parse_count(bad[i], 8, &count), "'%s' is taken", bad[i]);
}

TEST(only_printable_text_is_kept) {
    ck_assert_str_eq(vk_printable("a\u00E9\u4E2D\U0001F4A1").text, "a\u00E9\u4E2D\U0001F4A1");
    ck_assert_str_eq(vk_printable("\033[2J\n\x7F").text, "?[2J??");
    ck_assert_str_eq(vk_printable("\xC2\x9B \xC0\xAF \xED\xA0\x80 \xE4\xB8").text, "?? ?? ??? ??");
}

LOOP_TEST(a_cut_falls_between_characters, 4) {
    static const char bulb[] = "\U0001F4A1";
    char text[128] = "";
    char copy[64];
    char joined[64] = "";
    memset(text, 'a', 59 + (size_t)round);
    memcpy(text + 59 + round, "\U0001F4A1z", sizeof bulb + 1);
    vk_copy(copy, sizeof copy, text);
    vk_append(joined, sizeof joined, "%s", text);
    ck_assert_uint_eq(strlen(copy), round ? 59 + round : 63);
    ck_assert_str_eq(joined, copy);
    ck_assert_str_eq(vk_format_short("%s", text).text, copy);
}

TEST(hex_is_read_as_people_write_it) {
    uint8_t bytes[3];
    size_t count = 0;
    ck_assert(vk_parse_hex("0xC0, 3f06 ", bytes, 3, &count) && count == 3);
    ck_assert_mem_eq(bytes, "\xC0\x3F\x06", 3);
    ck_assert(!vk_parse_hex("c0 3", bytes, 3, &count));
    ck_assert(!vk_parse_hex("00000000", bytes, 3, &count));
}

static void put_ascii(FILE *file, const char *text, bool wide) {
    for (; *text; text++)
        fwrite((char[]){*text, 0}, 1, wide ? 2 : 1, file);
}

/* Each round moves the window's edge along a CRLF or, in UTF-16, a surrogate pair. */
LOOP_TEST(lines_cross_the_windows_edge, 16) {
    bool wide = round & 1;
    size_t padding = VK_INPUT_BLOCK / (wide ? 2 : 1) - (size_t)round / 2;
    vk_input input;
    vk_error error;
    char *line = NULL;
    FILE *file = vk_scratch_file(&error);
    ck_assert(file);
    for (size_t i = 0; i < padding; i++)
        put_ascii(file, "a", wide);
    put_ascii(file, "\r\n", wide);
    fputs(wide ? "\x3D\xD8\xA1\xDC" : "\U0001F4A1", file);
    put_ascii(file, "\nlast", wide);
    ck_assert(fflush(file) == 0 && lseek(fileno(file), 0, SEEK_SET) == 0);
    ck_assert(vk_input_adopt(&input, fileno(file), "lines", &error));

    ck_assert(vk_input_line(&input, &line, &error) && strlen(line) == padding);
    ck_assert(vk_input_line(&input, &line, &error) && input.line_ended);
    ck_assert_str_eq(line, "\U0001F4A1");
    ck_assert(vk_input_line(&input, &line, &error) && !input.line_ended);
    ck_assert_str_eq(line, "last");
    ck_assert_uint_eq(vk_input_line_at(&input, input.line_start), 3);
    ck_assert(vk_input_line(&input, &line, &error) && !line);
    vk_input_close(&input);
    fclose(file);
}

static size_t files_in(const char *folder) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, NULL);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    return (size_t)count - 2; /* . and .. */
}

TEST(a_file_is_replaced_whole_or_not_at_all_and_has_no_name_until_then) {
    char folder[] = "/tmp/vksim-test-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    vk_short_string path = vk_format_short("%s/file", folder);
    int descriptor = creat(path.text, 0640);
    ck_assert(descriptor >= 0 && write(descriptor, "old", 3) == 3 && close(descriptor) == 0);
    /* The last round is as on a file system that has no nameless files. */
    static const char *const rounds[][2] = {{"lost", "old"}, {"new", "new"}, {"copied", "copied"}};
    for (size_t round = 0; round < VK_COUNT(rounds); round++) {
        vk_outfile file;
        vk_input input;
        vk_error error;
        struct stat status;
        ck_assert(vk_outfile_open(&file, &(vk_file_guard){0}, path.text, &error));
        ck_assert(fputs(rounds[round][0], file.stream) >= 0 && fflush(file.stream) == 0);
        ck_assert_uint_eq(files_in(folder), 1);
        file.beside_target &= round < 2;
        ck_assert(!round || vk_outfile_commit(&file, &error));
        vk_outfile_discard(&file);
        ck_assert_uint_eq(files_in(folder), 1);
        ck_assert(stat(path.text, &status) == 0 && (status.st_mode & 0777) == 0640);
        ck_assert(vk_input_open(&input, path.text, &error));
        ck_assert_str_eq(input.at, rounds[round][1]);
        vk_input_close(&input);
    }
    unlink(path.text);
    rmdir(folder);
}
