#include "sim/base/input.h"

#include "sim/base/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    BLOCK = VK_INPUT_BLOCK,
    PAGE = 4096,
    BUFFER = PAGE + VK_MAX_LINE + 2 * BLOCK + 2 * VK_INPUT_SLACK
};

struct vk_unpacker {
    z_stream gzip;
    iconv_t to_utf8;
    bool gzipped;
    bool in_member;    /* a gzip file is a series of streams, called members; one is unfinished */
    bool wide;         /* the text is UTF-16 or UTF-32 */
    size_t wide_count; /* bytes in `wide_bytes` that are not converted yet */
    uint64_t unpacked; /* zlib's own count starts again at each member */
    unsigned char packed[BLOCK];
    char wide_bytes[BLOCK];
};

/* There are three layers: read_file reads the bytes, read_unpacked decompresses them, and read_text
 * converts them to UTF-8. The first two return fewer than `size` bytes only at the end. */
static bool read_file(vk_input *input, void *into, size_t size, size_t *got, vk_error *error) {
    for (*got = 0; *got < size;) {
        ssize_t count = read(input->descriptor, (char *)into + *got, size - *got);
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0)
            return VK_FAIL(error, "%s: cannot read: %s", input->name.text, strerror(errno));
        if (count == 0)
            break;
        *got += (size_t)count;
    }
    input->file_read += *got;
    return true;
}

static bool read_unpacked(vk_input *input, char *into, size_t size, size_t *got, vk_error *error) {
    vk_unpacker *unpacker = input->unpacker;
    if (!unpacker || !unpacker->gzipped)
        return read_file(input, into, size, got, error);
    z_stream *gzip = &unpacker->gzip;
    gzip->next_out = (Bytef *)into;
    gzip->avail_out = (uInt)size;
    while (gzip->avail_out) {
        if (!gzip->avail_in) {
            if (!read_file(input, unpacker->packed, BLOCK, got, error))
                return false;
            gzip->next_in = unpacker->packed;
            gzip->avail_in = (uInt)*got;
        }
        if (!gzip->avail_in && !unpacker->in_member)
            break;
        int status = inflate(gzip, Z_NO_FLUSH);
        unpacker->in_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END) {
            inflateReset(gzip); /* another member may follow */
        } else if (status == Z_BUF_ERROR) {
            input->cut = true;
            break;
        } else if (status != Z_OK) {
            return VK_FAIL(error, "%s: damaged gzip data before byte %" PRIu64 ": %s",
                           input->name.text, input->file_read, gzip->msg ? gzip->msg : "unknown");
        }
    }
    *got = size - gzip->avail_out;
    unpacker->unpacked += *got;
    if (unpacker->unpacked > VK_MAX_UNPACKED)
        return VK_FAIL(error, "%s: unpacks to more than the limit of 64 GiB", input->name.text);
    return true;
}

/* Appends to the window, and notes the end of the file. */
static bool read_text(vk_input *input, vk_error *error) {
    vk_unpacker *unpacker = input->unpacker;
    size_t got = 0;
    if (!unpacker || !unpacker->wide) {
        if (!read_unpacked(input, input->end, BLOCK, &got, error))
            return false;
        input->end += got;
        input->ended = got < BLOCK;
        return true;
    }
    size_t wanted = BLOCK - unpacker->wide_count;
    if (!read_unpacked(input, unpacker->wide_bytes + unpacker->wide_count, wanted, &got, error))
        return false;
    input->ended = got < wanted;
    unpacker->wide_count += got;
    char *from = unpacker->wide_bytes;
    size_t room = (size_t)2 * BLOCK;
    if (iconv(unpacker->to_utf8, &from, &unpacker->wide_count, &input->end, &room) == (size_t)-1 &&
        errno != EINVAL)
        return VK_FAIL_AT(input, input->end, error, "broken UTF-16; save the file as UTF-8");
    memmove(unpacker->wide_bytes, from, unpacker->wide_count);
    return true;
}

/* The inner loop has a fixed length and an 8-bit sum, so that the compiler vectorises it. */
static uint64_t count_line_feeds(const char *at, const char *end) {
    enum { CHUNK = 192 };
    uint64_t lines = 0;
    for (; end - at >= CHUNK; at += CHUNK) {
        uint8_t in_chunk = 0;
        for (int i = 0; i < CHUNK; i++)
            in_chunk = (uint8_t)(in_chunk + (at[i] == '\n'));
        lines += in_chunk;
    }
    for (; at < end; at++) {
        if (*at == '\n')
            lines++;
    }
    return lines;
}

/* The line endings from the start of the window up to `end`. */
static uint64_t count_lines(const vk_input *input, const char *end) {
    if (!input->has_lone_cr)
        return count_line_feeds(input->begin, end);
    uint64_t lines = 0;
    bool after_cr = input->begins_after_cr;
    for (const char *at = input->begin; at < end; at++) {
        lines += *at == '\r' || (*at == '\n' && !after_cr);
        after_cr = *at == '\r';
    }
    return lines;
}

uint64_t vk_input_line_at(const vk_input *input, const char *at) {
    return input->lines_before + count_lines(input, at) + 1;
}

void vk_input_place(const vk_input *input, const char *at, vk_error *error) {
    vk_error_prefix(error, "%s:%" PRIu64, input->name.text, vk_input_line_at(input, at));
}

bool vk_input_refill(vk_input *input, vk_error *error) {
    size_t kept = (size_t)(input->end - input->at);
    if (kept >= VK_MAX_LINE)
        return VK_FAIL_AT(input, input->at, error, "a line is longer than the limit of 4 MiB");
    input->lines_before += count_lines(input, input->at);
    if (input->at > input->begin)
        input->begins_after_cr = input->at[-1] == '\r';
    /* Place the kept bytes so that they end at a page boundary. On some processors, the kernel
     * copies three times as fast to the start of a page. */
    char *first = input->buffer + VK_INPUT_SLACK;
    size_t padding = (PAGE - ((uintptr_t)first + kept) % PAGE) % PAGE;
    input->begin = first + padding;
    memmove(input->begin, input->at, kept);
    memset(input->begin - VK_INPUT_SLACK, 0, VK_INPUT_SLACK);
    input->at = input->begin;
    input->end = input->begin + kept;
    bool ok = input->ended || read_text(input, error);
    memset(input->end, 0, VK_INPUT_SLACK);
    return ok;
}

static const char *wide_encoding(const vk_input *input) {
    const unsigned char *head = (const unsigned char *)input->at;
    if (memcmp(head, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (memcmp(head, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (memcmp(head, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (memcmp(head, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    /* Without a byte-order mark, ASCII text in UTF-16 has a 0 in every second byte. */
    unsigned zeros = 0; /* bit n is set if byte n is 0 */
    for (unsigned i = 0; i < 8; i++) {
        if (head[i] == 0)
            zeros |= 1U << i;
    }
    if (zeros == 0xAA)
        return "UTF-16LE";
    return zeros == 0x55 ? "UTF-16BE" : NULL;
}

/* The first bytes have shown that the file needs decoding. This moves them from the window to the
 * new layer's input buffer, and reads them again through that layer. */
static bool read_again(vk_input *input, void *layer, vk_error *error) {
    memcpy(layer, input->at, (size_t)(input->end - input->at));
    input->end = input->at;
    input->ended = false;
    return vk_input_refill(input, error);
}

static bool ensure_unpacker(vk_input *input, vk_error *error) {
    if (!input->unpacker)
        input->unpacker = calloc(1, sizeof *input->unpacker);
    return input->unpacker || VK_NO_MEMORY(error);
}

static bool detect_gzip(vk_input *input, vk_error *error) {
    if (memcmp(input->at, "\x1F\x8B", 2) != 0)
        return true;
    if (!ensure_unpacker(input, error))
        return false;
    vk_unpacker *unpacker = input->unpacker;
    /* Adding 16 tells zlib to expect a gzip header. */
    if (inflateInit2(&unpacker->gzip, 16 + MAX_WBITS) != Z_OK)
        return VK_NO_MEMORY(error);
    unpacker->gzipped = true;
    unpacker->gzip.next_in = unpacker->packed;
    unpacker->gzip.avail_in = (uInt)(input->end - input->at);
    return read_again(input, unpacker->packed, error);
}

static bool detect_wide(vk_input *input, vk_error *error) {
    const char *encoding = wide_encoding(input);
    if (!encoding)
        return true;
    if (!ensure_unpacker(input, error))
        return false;
    vk_unpacker *unpacker = input->unpacker;
    unpacker->to_utf8 = iconv_open("UTF-8", encoding);
    if ((intptr_t)unpacker->to_utf8 == -1)
        return VK_FAIL(error, "%s: is in %s; save it as UTF-8", input->name.text, encoding);
    unpacker->wide = true;
    unpacker->wide_count = (size_t)(input->end - input->at);
    return read_again(input, unpacker->wide_bytes, error);
}

static bool holds_lone_cr(const vk_input *input) {
    const char *at = input->at;
    while ((at = strchr(at, '\r'))) {
        at++;
        if (*at && *at != '\r' && *at != '\n')
            return true;
    }
    return false;
}

static bool fill_first_window(vk_input *input, vk_error *error) {
    input->begin = input->at = input->end = input->buffer;
    input->ended = input->begins_after_cr = false;
    input->lines_before = input->file_read = 0;
    if (!vk_input_refill(input, error) || !detect_gzip(input, error) || !detect_wide(input, error))
        return false;
    while (memcmp(input->at, "\xEF\xBB\xBF", 3) == 0) /* UTF-8's byte-order mark */
        input->at += 3;
    input->has_lone_cr = holds_lone_cr(input);
    return true;
}

bool vk_input_adopt(vk_input *input, int descriptor, const char *name, vk_error *error) {
    struct stat status;
    *input = (vk_input){.name = vk_printable(name), .buffer = malloc(BUFFER)};
    if (!input->buffer)
        return VK_NO_MEMORY(error);
    input->descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        input->file_size = (uint64_t)status.st_size;
    if (fill_first_window(input, error))
        return true;
    vk_input_close(input);
    return false;
}

bool vk_input_open(vk_input *input, const char *path, vk_error *error) {
    if (strcmp(path, "-") == 0)
        return vk_input_adopt(input, STDIN_FILENO, "standard input", error);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        *input = (vk_input){0};
        return VK_FAIL(error, "%s: cannot open: %s; check the path", path, strerror(errno));
    }
    bool ok = vk_input_adopt(input, descriptor, path, error);
    close(descriptor);
    return ok;
}

static void free_unpacker(vk_input *input) {
    if (input->unpacker && input->unpacker->gzipped)
        inflateEnd(&input->unpacker->gzip);
    if (input->unpacker && input->unpacker->wide)
        iconv_close(input->unpacker->to_utf8);
    free(input->unpacker);
    input->unpacker = NULL;
}

void vk_input_close(vk_input *input) {
    if (input->buffer)
        close(input->descriptor);
    free_unpacker(input);
    free(input->buffer);
    free(input->line.at);
    *input = (vk_input){.name = input->name};
}

bool vk_input_line(vk_input *input, char **line, vk_error *error) {
    char *stop = NULL;
    for (;;) {
        stop = input->at + strcspn(input->at, "\r\n");
        if (stop < input->end && !*stop)
            return VK_FAIL_AT(input, stop, error, "this is not a text file");
        /* One more byte is needed, to tell CR from CR LF. */
        if (stop + 1 < input->end || input->ended)
            break;
        if (!vk_input_refill(input, error))
            return false;
    }
    return vk_input_take_line(input, (size_t)(stop - input->at), line, error);
}

bool vk_input_take_line(vk_input *input, size_t length, char **line, vk_error *error) {
    char *stop = input->at + length;
    if (!VK_RESERVE(input->line, length + 1))
        return VK_NO_MEMORY(error);
    memcpy(input->line.at, input->at, length);
    input->line.at[length] = 0;
    *line = input->at < input->end ? input->line.at : NULL;
    input->line_start = input->at;
    input->line_ended = stop < input->end;
    size_t ending_length = stop[0] == '\r' && stop[1] == '\n' ? 2 : 1;
    input->at = VK_MIN(input->end, stop + ending_length);
    return true;
}

static bool copy_to_scratch(vk_input *input, FILE *scratch, vk_error *error) {
    for (uint64_t total = 0;;) {
        size_t size = (size_t)(input->end - input->at);
        total += size;
        if (total > VK_MAX_SPOOLED)
            return VK_FAIL(error,
                           "%s: is past the limit of 4 GiB for this format through a pipe "
                           "or gzip; give the plain file",
                           input->name.text);
        if (fwrite(input->at, 1, size, scratch) != size || fflush(scratch) != 0)
            return VK_FAIL(error, "%s: cannot copy it to a scratch file: %s", input->name.text,
                           strerror(errno));
        input->at = input->end;
        if (input->ended) {
            input->file_size = total;
            return true;
        }
        if (!vk_input_refill(input, error))
            return false;
    }
}

bool vk_input_make_seekable(vk_input *input, vk_error *error) {
    if (input->file_size && !input->unpacker)
        return true;
    FILE *scratch = vk_scratch_file(error);
    if (!scratch)
        return false;
    bool ok = copy_to_scratch(input, scratch, error);
    free_unpacker(input);
    dup3(fileno(scratch), input->descriptor, O_CLOEXEC);
    fclose(scratch);
    return ok && vk_input_rewind(input, error);
}

bool vk_input_rewind(vk_input *input, vk_error *error) {
    lseek(input->descriptor, 0, SEEK_SET);
    free_unpacker(input);
    return fill_first_window(input, error);
}
