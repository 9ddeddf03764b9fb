/* Writes the benchmark's inputs, and prints what a run of each must find, as JSON.
 *
 * The traffic is for a VK1638, at 500 kHz. The host writes random bytes and reads the keys, again
 * and again. This file uses no code of the simulator, so that the check is independent. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum { STB, CLK, DIO, OTHERS = 2000, CHUNK = 4000000 };

typedef struct writer {
    void (*change)(struct writer *w, uint64_t ns, unsigned pin);
    FILE *stream;
    uint64_t now, random;
    unsigned levels;
    uint8_t ram[16];
    uint8_t *samples;
    uint64_t sample_count, megahertz;
} writer;

static uint32_t next_random(writer *w) {
    w->random = w->random * UINT64_C(6364136223846793005) + 1;
    return (uint32_t)(w->random >> 32);
}

static void set(writer *w, uint64_t after, unsigned pin, unsigned level) {
    if ((w->levels >> pin & 1) == level)
        return;
    w->levels ^= 1U << pin;
    w->change(w, w->now + after, pin);
}

static void frame(writer *w, uint8_t command, const uint8_t *bytes, size_t count) {
    set(w, 0, STB, 0);
    w->now += 1000;
    for (size_t bit = 0; bit < 8 * (count + 1); bit++) {
        set(w, 0, CLK, 0);
        set(w, 250, DIO, (bit < 8 ? command : bytes[bit / 8 - 1]) >> bit % 8 & 1);
        set(w, 1000, CLK, 1);
        w->now += bit == 7 ? 3000 : 2000;
    }
    set(w, 500, STB, 1);
    w->now += 2500;
}

static void refresh(writer *w, uint64_t times) {
    while (times--) {
        for (size_t i = 0; i < sizeof w->ram; i++)
            w->ram[i] = (uint8_t)next_random(w);
        frame(w, 0x40, NULL, 0);
        frame(w, 0xC0, w->ram, sizeof w->ram);
        frame(w, 0x8F, NULL, 0);
        frame(w, 0x42, (const uint8_t[4]){0}, 4);
    }
}

static void vcd_change(writer *w, uint64_t ns, unsigned pin) {
    fprintf(w->stream, "#%" PRIu64 "\n%u%c\n", ns, w->levels >> pin & 1, "scd"[pin]);
}

/* A VCD identifier: the signal's number in base 94, written with the printable ASCII characters. */
static void put_code(FILE *stream, unsigned signal) {
    do
        fputc((int)('!' + signal % 94), stream);
    while (signal /= 94);
}

/* Every fourth signal is a vector of 8, 16 or 32 bits. */
static unsigned width_of(unsigned signal) {
    return signal % 4 ? 1 : 8U << signal / 4 % 3;
}

/* About twenty other signals change with each edge. A quarter of them are vectors. */
static void busy_vcd_change(writer *w, uint64_t ns, unsigned pin) {
    fprintf(w->stream, "#%" PRIu64 "000\n%u", ns, w->levels >> pin & 1);
    put_code(w->stream, OTHERS + pin);
    for (unsigned left = 10 + next_random(w) % 20; left--;) {
        unsigned signal = next_random(w) % OTHERS;
        uint32_t value = next_random(w);
        fputs(width_of(signal) > 1 ? "\nb" : "\n", w->stream);
        for (unsigned bit = width_of(signal); bit--;)
            fputc(value >> bit & 1 ? '1' : '0', w->stream);
        fputs(width_of(signal) > 1 ? " " : "", w->stream);
        put_code(w->stream, signal);
    }
    fputc('\n', w->stream);
}

static void begin_busy_vcd(writer *w) {
    static const char *const names[] = {"STB", "CLK", "DIO"};
    fputs("$timescale 1ps $end\n$scope module top $end\n", w->stream);
    for (unsigned signal = 0; signal < OTHERS + 3; signal++) {
        fprintf(w->stream, "$var wire %u ", signal < OTHERS ? width_of(signal) : 1);
        put_code(w->stream, signal);
        if (signal < OTHERS)
            fprintf(w->stream, " net%u $end\n", signal);
        else
            fprintf(w->stream, " %s $end\n", names[signal - OTHERS]);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", w->stream);
    for (unsigned pin = STB; pin <= DIO; pin++)
        busy_vcd_change(w, 0, pin);
}

static void csv_change(writer *w, uint64_t ns, unsigned pin) {
    (void)pin;
    fprintf(w->stream, "%" PRIu64 ".%09" PRIu64 ",%u,%u,%u\n", ns / 1000000000, ns % 1000000000,
            w->levels & 1, w->levels >> 1 & 1, w->levels >> 2);
}

static bool write_text(writer *w, const char *kind, const char *path, uint64_t refreshes) {
    w->stream = fopen(path, "w");
    if (!w->stream)
        return false;
    if (strcmp(kind, "csv") == 0) {
        w->change = csv_change;
        fputs("Time [s],STB,CLK,DIO\n0.000000000,1,1,1\n", w->stream);
    } else if (strcmp(kind, "busy-vcd") == 0) {
        w->change = busy_vcd_change;
        begin_busy_vcd(w);
    } else {
        w->change = vcd_change;
        fputs("$timescale 1ns $end\n$scope module host $end\n$var wire 1 s STB $end\n"
              "$var wire 1 c CLK $end\n$var wire 1 d DIO $end\n$upscope $end\n"
              "$enddefinitions $end\n#0\n1s\n1c\n1d\n",
              w->stream);
    }
    refresh(w, refreshes);
    w->change(w, w->now, STB);
    return fclose(w->stream) == 0;
}

static void fill_samples(writer *w, uint64_t count, unsigned levels) {
    memset(w->samples + w->sample_count, (int)levels, count - w->sample_count);
    w->sample_count = count;
}

/* The pin has already changed in `levels`. The samples before the edge get its old level. */
static void sample_change(writer *w, uint64_t ns, unsigned pin) {
    fill_samples(w, ns * w->megahertz / 1000, w->levels ^ 1U << pin);
}

static bool add_entry(zip_t *zip, const char *name, const void *bytes, size_t size) {
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, bytes, size, 0), 0);
    return index >= 0 && zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 6) == 0;
}

/* An idle capture repeats one chunk, which holds one refresh. */
static bool write_sigrok(writer *w, bool idle, const char *path, uint64_t refreshes) {
    char metadata[256];
    char name[32];
    w->megahertz = idle ? 24 : 4;
    w->change = sample_change;
    w->samples = malloc(CHUNK + refreshes * 2000);
    zip_t *zip = w->samples ? zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL) : NULL;
    if (!zip)
        return false;
    refresh(w, idle ? 1 : refreshes);
    fill_samples(w, idle ? CHUNK : w->now * w->megahertz / 1000, w->levels);
    snprintf(metadata, sizeof metadata,
             "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=3\n"
             "samplerate=%" PRIu64 " MHz\ntotal analog=0\nprobe1=STB\nprobe2=CLK\nprobe3=DIO\n"
             "unitsize=1\n",
             w->megahertz);
    bool ok =
        add_entry(zip, "version", "2", 1) && add_entry(zip, "metadata", metadata, strlen(metadata));
    for (uint64_t i = 0; ok && (idle ? i < refreshes : i * CHUNK < w->sample_count); i++) {
        uint64_t first = idle ? 0 : i * CHUNK;
        snprintf(name, sizeof name, "logic-1-%" PRIu64, i + 1);
        ok = add_entry(zip, name, w->samples + first,
                       w->sample_count - first < CHUNK ? w->sample_count - first : CHUNK);
    }
    return zip_close(zip) == 0 && ok;
}

int main(int argc, char **argv) {
    writer w = {.now = 10000, .random = 1638, .levels = 7};
    if (argc != 4) {
        fputs("usage: bench-inputs vcd|busy-vcd|csv|sr|idle-sr REFRESHES FILE\n", stderr);
        return 2;
    }
    uint64_t refreshes = strtoull(argv[2], NULL, 10);
    bool ok = strstr(argv[1], "sr") ? write_sigrok(&w, *argv[1] == 'i', argv[3], refreshes)
                                    : write_text(&w, argv[1], argv[3], refreshes);
    free(w.samples);
    if (!ok) {
        perror(argv[3]);
        return 2;
    }
    printf("[%" PRIu64 ",\"", 4 * refreshes);
    for (size_t i = 0; i < sizeof w.ram; i++)
        printf("%02x", w.ram[i]);
    puts("\"]");
    return 0;
}
