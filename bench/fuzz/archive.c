/* The zip formats. A changed zip fails its checksum before our code sees it, so the input is the
 * entries, each as "\n==NAME\n" and its bytes, and is packed here. */
#include "bench/fuzz/fuzz.h"

#include <string.h>
#include <zlib.h>

enum { MOST_ENTRIES = 32, LARGEST_INPUT = 32768 };

typedef struct {
    size_t size;
    uint8_t at[2 * LARGEST_INPUT + 128 * MOST_ENTRIES];
} bytes;

static void put(bytes *to, const void *data, size_t size) {
    memcpy(to->at + to->size, data, size);
    to->size += size;
}

static void put_number(bytes *to, size_t size, uint64_t number) {
    for (; size; size--, number >>= 8)
        to->at[to->size++] = (uint8_t)number;
}

/* The fields that an entry's own header shares with the directory's. */
static void put_fields(bytes *to, size_t name_size, const uint8_t *body, size_t size) {
    put_number(to, 10, 20); /* version 2.0; no flags, compression or date */
    put_number(to, 4, crc32(0, body, (uInt)size));
    put_number(to, 4, size);
    put_number(to, 4, size);
    put_number(to, 4, name_size);
}

static void put_entry(bytes *zip, bytes *directory, const uint8_t *name, const uint8_t *end) {
    const uint8_t *newline = memchr(name, '\n', (size_t)(end - name));
    size_t name_size = (size_t)((newline ? newline : end) - name);
    const uint8_t *body = newline ? newline + 1 : end;
    put(directory, "PK\1\2\0\0", 6);
    put_fields(directory, name_size, body, (size_t)(end - body));
    put_number(directory, 10, 0);
    put_number(directory, 4, zip->size);
    put(directory, name, name_size);
    put(zip, "PK\3\4", 4);
    put_fields(zip, name_size, body, (size_t)(end - body));
    put(zip, name, name_size);
    put(zip, body, (size_t)(end - body));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bytes zip;
    static bytes directory;
    const uint8_t *end = data + size;
    size_t entries = 0;
    if (size > LARGEST_INPUT)
        return 0;
    zip.size = directory.size = 0;
    for (const uint8_t *at = memmem(data, size, "\n==", 3); at && entries < MOST_ENTRIES;
         entries++) {
        const uint8_t *name = at + 3;
        at = memmem(name, (size_t)(end - name), "\n==", 3);
        put_entry(&zip, &directory, name, at ? at : end);
    }
    size_t directory_at = zip.size;
    put(&zip, directory.at, directory.size);
    put(&zip, "PK\5\6\0\0\0\0", 8);
    put_number(&zip, 2, entries);
    put_number(&zip, 2, entries);
    put_number(&zip, 4, directory.size);
    put_number(&zip, 6, directory_at);
    fuzz_waveform(zip.at, zip.size);
    return 0;
}
